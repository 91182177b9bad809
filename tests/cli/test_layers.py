"""The architecture page lists the folders in an order in which each uses only earlier ones."""

import re
import unittest

from harness import ROOT


class Layers(unittest.TestCase):
    def test_includes_point_one_way(self):
        page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
        order = re.findall(r"^\| `src/(\w+)/`", page, re.M)
        self.assertEqual(sorted(order), sorted(path.name for path in (ROOT / "src").iterdir()))
        for place, folder in enumerate(order):
            for path in (ROOT / "src" / folder).rglob("*.[ch]"):
                used = re.findall(r'^#include "(\w+)/', path.read_text(encoding="utf-8"), re.M)
                self.assertLessEqual(set(used), set(order[: place + 1]), path)
