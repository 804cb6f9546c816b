"""The archives that earlier releases wrote. tests/e2e/stored/README.md describes them."""
import json
import tarfile
from pathlib import Path

from lab_support import LabTest
from support import ROOT, SETS

STORED = ROOT / "tests" / "e2e" / "stored"
ARCHIVES = sorted(STORED.glob("*/*.tar.xz"))
# The other examples differ from these only in their algorithms, and take long.
CHEAP = [archive for archive in ARCHIVES if archive.stat().st_size < 350_000]


def name_of(archive):
    return archive.name.removesuffix(".tar.xz")


def archive_named(name, release="0.2.0"):
    return STORED / release / f"{name}.tar.xz"


def for_each(archives):
    """Turns each method check_X(self, archive) of a class into a test for each archive."""
    def add_tests(test_class):
        for name, method in list(vars(test_class).items()):
            for archive in archives if name.startswith("check_") else ():
                setattr(test_class,
                        f"test_{name.removeprefix('check_')}_{archive.parent.name}_"
                        f"{name_of(archive)}".replace(".", "_").replace("-", "_"),
                        lambda self, method=method, archive=archive: method(self, archive))
        return test_class
    return add_tests


def results_of(folder):
    return json.loads((folder / "results.json").read_text())


def is_cut_off(folder):
    return not (folder / "manifest.sha256").exists()


class StoredTest(LabTest):
    def unpack(self, archive):
        """The archive's run folder, which is also left in self.out."""
        target = self.fresh(name_of(archive))
        with tarfile.open(archive) as tar:
            tar.extraction_filter = getattr(tarfile, "data_filter", None)
            tar.extractall(target)
        self.out, = target.glob("**/run")
        return self.out

    def resume_stored(self, **options):
        """The paths in the trace are those of another machine, so chip and set are given anew."""
        with open(self.out / "trace.jsonl") as trace:
            settings = next(event for event in map(json.loads, trace)
                            if event["event"] == "settings")
        return self.resume("--chip", self.out.parent / "chip",
                           "--certs", SETS / Path(settings["certificates"]).name, **options)
