"""Holds report.html of a full passport against its target for time: bench_page.py BUILD_DIR."""
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measuring import PROGRAM, SOURCE, report
from browser import Browser  # measuring has put tests/e2e on the path

RUNS = 5
BUDGET_SECONDS = 1


def seconds_to_open(browser: Browser, page: Path) -> float:
    """From the request to the first frame after the script has run."""
    browser.load("Page.navigate", url="about:blank")
    start = time.perf_counter()
    browser.open(page)
    browser.settle()
    return time.perf_counter() - start


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        page = Path(name) / "run" / "report.html"
        subprocess.run([PROGRAM, "run", "--ics", SOURCE / "ics" / "passport.xml", "--simulate",
                        "--out", page.parent], check=True, stdout=subprocess.DEVNULL)
        browser = Browser(Path(name) / "profile")
        try:
            browser.resize(1200)
            seconds = statistics.median(seconds_to_open(browser, page) for _ in range(RUNS))
        finally:
            browser.close()
        met = report(f"opening a full passport's page of {page.stat().st_size / 1e6:.1f} MB in "
                     f"Chromium, median of {RUNS}", f"{seconds:.2f} s", f"{BUDGET_SECONDS} s",
                     seconds <= BUDGET_SECONDS)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
