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
