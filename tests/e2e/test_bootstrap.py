"""What bootstrap calls, with stand-ins for the package manager and the build tools."""
import os
import shutil

from install_support import attempt
from support import ROOT, ProgramTest


class Bootstrap(ProgramTest):
    def setUp(self):
        super().setUp()
        self.source, self.tools = self.scratch / "My Projects", self.scratch / "tools"
        self.log, self.missing = self.scratch / "log", self.scratch / "missing"
        for folder in (self.source / "build-aux", self.source / "build", self.tools):
            folder.mkdir(parents=True)
        for name in ("bootstrap", "debian-packages.txt"):
            shutil.copy(ROOT / name, self.source)
        (self.source / "build-aux/ltmain.sh").touch()
        self.script(self.tools / "dpkg-query", f'grep -qx -e "$4" {self.missing} || echo installed')
        self.script(self.tools / "sudo", 'exec "$@"')
        self.script(self.tools / "apt-get", f'[ $1 = update ] || echo "apt-get $*" >>{self.log}')
        self.script(self.tools / "make", f'for last; do :; done; echo "make $last" >>{self.log}')
        self.script(self.source / "configure", f'touch Makefile; echo "$0 $*" >>{self.log}')
        self.script(self.source / "build/emrtdtest", 'echo "$@"; exit 3')

    @staticmethod
    def script(path, text):
        path.write_text(f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)

    def calls_of(self, *arguments, missing=(), flags=""):
        self.log.write_text("")
        self.missing.write_text("\n".join(missing))
        self.done = attempt(self.source / "bootstrap", *arguments, BUILD_DIR="",
                            CONFIGURE_FLAGS=flags, PATH=f"{self.tools}:{os.environ['PATH']}")
        return self.log.read_text().splitlines()

    def test_the_demo_is_built_and_run_where_the_path_has_a_space(self):
        self.assertEqual(self.calls_of("demo", "--json"), ["../configure --quiet", "make all"])
        self.assertEqual((self.done.returncode, self.done.stdout), (3, "demo --json\n"))

    def test_only_missing_packages_of_the_chosen_parts_are_installed(self):
        calls = self.calls_of("build", missing=("libssl-dev", "libdmtx-dev", "tshark"),
                              flags="--disable-seals")
        self.assertEqual(calls[0], "apt-get install -y -qq --no-install-recommends libssl-dev")

    def test_only_other_flags_start_the_build_afresh(self):
        self.calls_of("build")
        self.assertEqual(self.calls_of("build"), ["make all"])
        self.assertEqual(self.calls_of("build", missing=["iso-codes"])[1:],
                         ["../configure --quiet", "make all"])
        self.assertEqual(self.calls_of("build", flags="--enable-werror"),
                         ["make clean", "../configure --quiet --enable-werror", "make all"])

    def test_a_clone_gets_its_scripts_before_it_is_configured(self):
        self.script(self.tools / "autoreconf", f'echo "autoreconf $*" >>{self.log}')
        self.calls_of("build")
        (self.source / "build-aux/ltmain.sh").unlink()
        self.assertEqual(self.calls_of("build"),
                         ["autoreconf --install", "../configure --quiet", "make all"])

    def check_with(self, **counts):
        """The status and output of "check", where Automake's driver ends with these counts."""
        summary = self.fresh("summary")
        summary.write_text("".join(f"# {name}: {count}\n" for name, count in counts.items()))
        self.script(self.tools / "make", 'case "$*" in *" check "*) echo "PASS: a"; echo "FAIL: b";'
                    f' test ! -s {summary} || cp {summary} "$3/test-suite.log"; esac')
        self.calls_of("check")
        return self.done.returncode, self.done.stdout.splitlines()

    def test_check_shows_failures_and_ends_with_the_totals(self):
        self.assertEqual(self.check_with(TOTAL=10, PASS=5, SKIP=2, FAIL=2, ERROR=1),
                         (1, ["FAIL: b", "5 passed, 3 failed, 2 skipped"]))
        self.assertEqual(self.check_with(TOTAL=0, PASS=0)[0], 1)
        self.assertEqual(self.check_with(TOTAL=1, PASS=1)[0], 0)
        self.assertEqual(self.check_with(), (2, ["FAIL: b"]))  # not the totals of the last run
