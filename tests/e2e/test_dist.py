"""The tarball's content, and a build of it with the core libraries alone."""
import functools
import json
import re
import shutil
from pathlib import Path

from install_support import (BUILD, attempt, configured, files_in, first_column, lasting_folder,
                             libraries_of, output_of)
from support import ROOT, ProgramTest, having

FOLDERS = "certsets completion doc examples ics include src suites tests".split()


def is_source(name):
    """A build inside the source tree leaves its own files there."""
    return not re.search(r"\.(o|lo|a|dirstamp|log|trs)$|/\.(libs|deps)/|^tests/([^/.]*$|quick/)",
                         name)


class Distribution(ProgramTest):
    def setUp(self):
        super().setUp()
        self.prepare()

    @classmethod
    @functools.cache
    def prepare(cls):
        top = lasting_folder()
        cls.source = top / "source"
        output_of("make", "-s", "-C", BUILD, "distdir", f"distdir={cls.source}")
        output_of("chmod", "-R", "u+w", cls.source)

    def test_the_tarball_lacks_no_file(self):
        wanted = {f"{folder}/{name}" for folder in FOLDERS for name in files_in(ROOT / folder)}
        self.assertEqual(set(filter(is_source, wanted)) - files_in(self.source), set())

    def test_the_tarball_has_nothing_that_a_build_makes(self):
        self.assertEqual([name for name in files_in(self.source) if not is_source(name)], [])

    def borrow_objects(self):
        """Compiling all again would take minutes. Only sources that ask what is there differ."""
        for name in files_in(self.source):
            made = BUILD / Path(name).with_suffix(".o")
            if name.startswith("src/") and name.endswith(".c") and made.exists() and \
                    not re.search("HAVE_|iso_3166", (self.source / name).read_text()):
                (self.scratch / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(made, self.scratch / made.relative_to(BUILD))
                yield f"--old-file={made.relative_to(BUILD)}"

    def test_the_core_alone_works_and_says_what_it_lacks(self):
        finder = self.scratch / "pkg-config"
        absent = "*dmtx*|*curl*|*iso-codes*|*libeac*|*libopenjp2*|*libedit*"
        finder.write_text(f'#!/bin/sh\ncase "$*" in {absent}) exit 1; esac\nexec pkg-config "$@"\n')
        finder.chmod(0o755)
        sanitizers = ["--enable-sanitizers"] if configured("SANITIZER_FLAGS") else []
        done = attempt(self.source / "configure", "--quiet", "--disable-dependency-tracking",
                       "--enable-werror", *sanitizers, f"PKG_CONFIG={finder}", "CXX=false",
                       f"CC={configured('CC')}", f"CFLAGS={configured('CFLAGS')}", cwd=self.scratch)
        self.assertEqual(re.findall('lacks .*"(.*)"', done.stderr), ["pki", "seal", "service"],
                         done.stderr)
        # Not the target "all", which calls make again without these options.
        borrowed = list(self.borrow_objects())
        output_of("make", "-s", *borrowed, "iso_3166.inc", "all-am", cwd=self.scratch)

        program = self.scratch / "emrtdtest"
        self.assertFalse(libraries_of(program) & {"curl", "sqlite3", "dmtx", "png16", "stdc"})
        overview = output_of(program, "--help")
        for word in ("pki", "seal", "service"):
            self.assertNotIn(word, [command.split()[0] for command in first_column(overview)])
            self.assertRegex(overview, f"This build lacks .*'{word}'")
            done = attempt(program, word, "check", "file")
            self.assertEqual(done.returncode, 2)
            self.assertRegex(done.stderr, f"this build lacks .*'{word}'.*configure it with")
        results = output_of(program, "demo", "--only", "ISO7816_L_1", "--json", cwd=self.scratch)
        self.assertIn("ISO7816_L_1", having(json.loads(results), "pass"))

        done = attempt("make", "-s", *borrowed, "whole-build", cwd=self.scratch)
        self.assertEqual((done.returncode, done.stderr.count("This build lacks")), (2, 6))
