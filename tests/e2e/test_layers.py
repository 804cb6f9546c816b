"""A folder of src/ includes only itself and the folders in rows above its own."""
import re
import unittest

from support import ROOT

ROWS = ["base", "crypto", "formats", "link results ics certset", "terminal chip rules", "pki",
        "runner seal service", "report", "cli api"]


class Layers(unittest.TestCase):
    def test_includes_point_upwards(self):
        row_of = {folder: row for row, folders in enumerate(ROWS) for folder in folders.split()}
        for path in (ROOT / "src").glob("*/**/*.[ch]"):
            own = path.relative_to(ROOT / "src").parts[0]
            included = re.findall(r'#include "(?:src/)?(\w+)/', path.read_text())
            for other in set(included) - {own, "emrtd"}:
                self.assertLess(row_of[other], row_of[own], f"{path} includes {other}")
