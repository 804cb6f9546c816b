"""make install, and what it installs, with nothing that points at the checkout."""
import functools
import json
import re
import shlex
import shutil
import subprocess

from install_support import (ENVIRONMENT, attempt, configured, files_in, first_column,
                             lasting_folder, libraries_of, make_in, output_of)
from support import DEMO, HANG_SECONDS, ROOT, ProgramTest, catalogue, verdicts

RELEASED_FUNCTIONS = """
    reply_fail reply_put reply_stop run_add_only run_add_skip run_add_suite run_allow_irreversible
    run_case_count run_case_id run_case_reason run_case_verdict run_error run_free run_new
    run_perform run_set_certificates run_set_ledger run_set_transport verdict_name version"""


class Installed(ProgramTest):
    def setUp(self):
        super().setUp()
        self.prepare()

    @classmethod
    @functools.cache
    def prepare(cls):
        top = lasting_folder()
        cls.prefix = top / "my tools"
        make_in(cls.prefix, "install")
        cls.program = cls.prefix / "bin/emrtdtest"
        cls.libraries = cls.prefix / "lib/any-linux"
        cls.data = cls.prefix / "share/emrtdtest"
        cls.manual = cls.prefix / "share/man/man1/emrtdtest.1"
        cls.commands = first_column(output_of(cls.program, "--help"))
        cls.example = top / "example"
        cls.flags = shlex.split(cls.package("--cflags", "--libs"))
        output_of(*shlex.split(f"{configured('CC')} {configured('SANITIZER_FLAGS')}"),
                  *configured("WARNING_FLAGS").split(), "-o", cls.example,
                  cls.prefix / "share/doc/emrtdtest/examples/tcp_emulator.c", *cls.flags)

    @classmethod
    def package(cls, *questions):
        return output_of("pkg-config", *questions, "libemrtd",
                         PKG_CONFIG_PATH=str(cls.libraries / "pkgconfig"))

    def test_the_demo_runs_from_any_folder_and_after_a_move(self):
        moved = shutil.copytree(self.prefix, self.fresh("moved"), symlinks=True)
        results = json.loads(output_of(moved / "bin/emrtdtest", "demo", "--json", cwd=self.scratch))
        self.assertEqual(set(verdicts(results).values()), {"pass", "not-applicable"})
        self.assertEqual(list(verdicts(results)), [case["id"] for case in catalogue(DEMO)])
        suite = moved / "share/emrtdtest/suites/eac1/ISO7816_H.xml"
        suite.unlink()
        self.assertIn(suite.name, attempt(moved / "bin/emrtdtest", "list").stderr)

    def test_every_resource_is_installed_for_all_to_read(self):
        for folder in ("certsets", "ics", "suites"):
            self.assertEqual(files_in(self.data / folder), files_in(ROOT / folder))
        self.assertEqual([path for path in self.data.rglob("*") if not path.stat().st_mode & 4], [])

    def test_uninstall_removes_what_was_installed_and_no_more(self):
        copy = shutil.copytree(self.prefix, self.fresh("copy"), symlinks=True)
        (copy / "share/emrtdtest/ics/mine.xml").touch()
        make_in(copy, "uninstall")
        self.assertEqual(files_in(copy), {"share/emrtdtest/ics/mine.xml"})

    def test_the_library_exports_what_the_headers_declare(self):
        headers = sorted((self.prefix / "include/emrtd").iterdir())
        self.assertEqual({path.name for path in headers}, files_in(ROOT / "include/emrtd"))
        declared = set(re.findall(r"^(?!typedef)\w.*?\b(emrtd_\w+)\(",
                                  "".join(path.read_text() for path in headers), re.M))
        symbols = output_of("nm", "-D", "--defined-only", self.libraries / "libemrtd.so")
        self.assertEqual(set(re.findall(r" [^A] (\w+)", symbols)), declared)
        self.assertLessEqual({f"emrtd_{name}" for name in RELEASED_FUNCTIONS.split()}, declared)
        page = (self.prefix / "share/man/man3/libemrtd.3").read_text()
        self.assertEqual(set(re.findall(r"\bemrtd_\w+", page)), declared)
        for header in headers:
            for compiler, language in (("CC", "-xc -std=c99"), ("CXX", "-xc++")):
                output_of(*shlex.split(f"{configured(compiler)} {language} -Wpedantic -Werror"),
                          "-fsyntax-only", *shlex.split(self.package("--cflags")), header)

    def test_the_library_needs_no_reader_and_no_optional_library(self):
        self.assertEqual(libraries_of(self.libraries / "libemrtd.so") &
                         {"crypto", "pcsclite", "curl", "sqlite3", "dmtx", "stdc"}, {"crypto"})
        self.assertEqual(f"emrtdtest {self.package('--modversion')}",
                         output_of(self.program, "--version"))

    def run_example(self, *globs, served=()):
        ics, chip, self.out = self.data / "ics/demo.xml", self.fresh("chip"), self.fresh("run")
        output_of(self.program, "chip", "create", chip, "--ics", ics)
        with subprocess.Popen([self.example, "0", ics, self.out, *globs], text=True,
                              env=ENVIRONMENT | {"LD_LIBRARY_PATH": str(self.libraries)},
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as example:
            port = example.stderr.readline().split()[-1]
            output_of(self.program, "chip", "serve", chip, "--port", port, *served)
            shown, complaints = example.communicate(timeout=HANG_SECONDS)
        self.assertEqual(complaints, "")
        return example.returncode, {line.split()[1]: line.split()[0] for line in shown.splitlines()}

    def test_the_example_gets_the_verdicts_of_the_program(self):
        status, shown = self.run_example("LDS_*", "ISO7816_[HL]_*")
        wanted = verdicts(self.results("--chip", self.chip(), "--only", "LDS_*",
                                       "--only", "ISO7816_[HL]_*"))
        self.assertEqual((status, shown), (0, {case: verdict for case, verdict in wanted.items()
                                               if verdict != "not-run"}))

    def test_the_example_finds_a_fault_and_leaves_evidence(self):
        status, shown = self.run_example("ISO7816_H_3", served=("--fault", "plain-errors"))
        self.assertEqual((status, shown["ISO7816_H_3"]), (1, "fail"))
        audit = json.loads(output_of(self.program, "audit", "verify", self.out, "--json"))
        self.assertTrue(audit["verified"] and audit["replayed"])
        self.assertIn("emulator over TCP", (self.out / "report.html").read_text())

    def rendered(self, page):
        done = attempt("groff", "-man", "-ww", "-Tascii", "-rLL=300n", "-P-cbou", page)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def test_the_manual_has_every_command_and_option(self):
        self.rendered(self.prefix / "share/man/man3/libemrtd.3")
        parts = re.split(r"^ {0,3}(\S.*)\n", self.rendered(self.manual), flags=re.M)
        sections = dict(zip(parts[1::2], parts[2::2]))
        self.assertIn("certs generate", self.commands)
        for command in self.commands:
            for line in output_of(self.program, *command.split(), "--help").splitlines():
                if "--help" not in line:
                    self.assertIn(" ".join(line.removeprefix("Usage:").split()),
                                  " ".join(sections[command].split()))

    def completions(self, line):
        script = ('. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                  'compopt() { echo $2; };'
                  '_emrtdtest "$1" "${@: -1}" "${@: -2:1}"; printf "%s\\n" "${COMPREPLY[@]}"')
        return output_of("bash", "-c", script, "bash",
                         self.prefix / "share/bash-completion/completions/emrtdtest", self.program,
                         *line.split(" ")).split()

    def test_completion(self):
        self.assertEqual(set(self.completions("")) - {"help", "--help", "--version"},
                         {command.split()[0] for command in self.commands})
        for line, wanted in (
                ("au", "audit"), ("chip cr", "create"), ("run --irr", "--irreversible"),
                ("chip faults --", "--json --help"), ("chip create folder --fr", "--from"),
                ("run --ics ", "default"), ("run --samples ", "default"), ("certs im", "import"),
                ("help au", "audit"), ("help chip cr", "create"), ("help run ", ""),
                ("report a --rev", "--review"), ("help sh", "shell show"),
                ("run --only II_15", "II_15"), ("demo --verb", "--verbose"),
                ("run --out = ", "dirnames"), ("lds --json ", "default"), ("run --customer ", ""),
                ("demo --fault plain-e", "plain-errors"), ("no such --", ""),
                ("run --only ISO7816_N_", "ISO7816_N_1"), ("seal verify --trust ", "default")):
            with self.subTest(line):
                self.assertEqual(self.completions(line), wanted.split())
