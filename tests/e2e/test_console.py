"""What a person at the console gets: help, short ids, colour, progress and lines to paste."""
import contextlib
import json
import os
import pty
import re
import shlex
import subprocess

from install_support import first_column
from support import (HANG_SECONDS, PROGRAM, QUICK, QUICK_PASSPORT, ROOT, ProgramTest, having,
                     read_trace)

FAILING = ("--fault", "plain-errors", "--only", "ISO7816_H_[37]")
COLOUR = re.compile("\x1b\\[[0-9;]*m")


def as_shown(output):
    """What stays on a terminal, where a carriage return lets a line be written over."""
    lines = []
    for written in COLOUR.sub("", output).split("\r\n"):
        line = ""
        for piece in written.split("\r"):
            line = piece + line[len(piece):]
        lines.append(line.rstrip())
    return "\n".join(lines)


def without_time(text):
    return re.sub(r"in [\d.]+ s|Results and trace: .*|audit export \S+", "", text)


class ConsoleTest(ProgramTest):
    default_ics = QUICK

    def on_terminal(self, *arguments, **variables):
        ours, theirs = pty.openpty()
        environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | variables
        output = b""
        with subprocess.Popen([PROGRAM, *map(str, arguments)], cwd=self.scratch, env=environment,
                              stdout=theirs, stderr=theirs):
            os.close(theirs)
            with contextlib.suppress(OSError):
                while piece := os.read(ours, 65536):
                    output += piece
        os.close(ours)
        return output.decode()

    def pasted(self, title, text, status):
        line = re.search(f"{title}: (.*)", text)[1]
        done = subprocess.run(["bash", "-c", line], cwd=self.scratch, text=True,
                              capture_output=True, timeout=HANG_SECONDS)
        self.assertEqual(done.returncode, status, line + done.stderr)
        return done.stdout


class Help(ConsoleTest):
    def test_help_is_grouped_and_takes_a_command(self):
        overview = self.call("help").stdout
        self.assertEqual(overview, self.call("--help").stdout)
        groups = re.findall(r"^\S.*:\n((?:  .*\n)+)", overview, re.M)
        self.assertEqual(first_column("".join(groups)), first_column(overview))
        self.assertLess(max(group.count("\n") for group in groups), 10)
        for command in ("run", "chip create"):
            self.assertEqual(self.call("help", *command.split()).stdout,
                             self.call(*command.split(), "--help").stdout)
        for text in (self.call("help", "chip").stdout, self.call("chip", "-h").stdout,
                     self.refused("chip")):
            self.assertEqual(first_column(text),
                             [name for name in first_column(overview) if name.startswith("chip ")])

    def test_a_slip_gets_a_suggestion(self):
        for typed, meant in (
                ("rnu --ics x", "run"), ("help rnu", "run"), ("cert generate", "certs generate"),
                ("audit verfy x", "audit verify"), ("export x", "audit export"),
                ("--verison", "--version"), ("run --sim", "--simulate"), ("run -ics x", "--ics"),
                ("run --irreversable", "--irreversible"), ("demo --only K4", "ISO7816_K_4"),
                ("demo --fault plain_error", "plain-errors"),
                (f"list --ics '{QUICK}' --plan doc9330", "doc9303")):
            with self.subTest(typed):
                self.assertIn(f"Did you mean '{meant}'?", self.refused(*shlex.split(typed)))
        self.assertNotIn("Did you mean", self.refused("frobnicate"))


class ShortIds(ConsoleTest):
    def test_a_run_takes_them_and_its_folder_verifies(self):
        done = self.call("run", "--ics", QUICK, "--simulate", "--only", "k_4", "--only", "H_[17]",
                         "--skip", "H_1", "--json", "--out", "out")
        self.assertEqual(having(json.loads(done.stdout), "pass"),
                         ["LDS_H_7", "ISO7816_H_7", "ISO7816_K_4"])
        self.assertIn("--skip 'H_1' stands for LDS_H_1 and ISO7816_H_1", done.stderr)
        self.assertNotIn("k_4", done.stderr)
        audit = json.loads(self.call("audit", "verify", "out", "--json").stdout)
        self.assertTrue(audit["replayed"])

    def test_one_in_doubt_never_selects_an_irreversible_case(self):
        self.assertIn("ISO7816_N_1 changes the chip for good; give the whole id",
                      self.refused("list", "--ics", QUICK_PASSPORT, "--only", "N_1"))
        self.assertRegex(self.call("list", "--ics", QUICK, "--only", "N_1").stdout,
                         "ISO7816_N_1 +--irreversible")


class Terminal(ConsoleTest):
    def test_colour_and_progress_leave_the_lines_of_a_pipe(self):
        run = ("run", "--ics", QUICK, "--simulate", *FAILING)
        piped = self.call(*run, status=1).stdout
        shown = self.on_terminal(*run)
        self.assertIn("\x1b[1;31mFAIL\x1b[0m", shown)
        self.assertRegex(shown, r"\r1 of 2 cases, 1 failed, about \d+ s left")
        self.assertEqual(without_time(as_shown(shown)), without_time(piped))
        self.assertNotRegex(piped, "\x1b| of 2 cases")
        self.assertNotIn("\x1b", self.on_terminal(*run, NO_COLOR="1"))
        self.assertNotRegex(self.on_terminal(*run, TERM="dumb"), "\x1b| of 2 cases")
        self.assertEqual(having(json.loads(self.on_terminal(*run, "--json")), "fail"),
                         ["ISO7816_H_3"])

    def test_each_of_several_samples_has_one_block(self):
        second = self.statement(("DEMO-0001", "SECOND"))
        shown = self.on_terminal("run", "--ics", QUICK, "--ics", second, "--simulate", *FAILING)
        names = re.findall(r"^\[(.*?)\] ", as_shown(shown), re.M)
        self.assertEqual(len(names), as_shown(shown).count("\n"))
        self.assertEqual(names, sorted(names, key=names.index))
        self.assertEqual(names.count("SECOND"), len(names) / 2)
        self.assertIn("0 of 2 samples", shown)
        self.assertIn("[SECOND] \x1b[1;31mFAIL", shown)


class Failure(ConsoleTest):
    def test_verbose_shows_every_apdu_and_no_key(self):
        text = self.call("run", "--ics", QUICK, "--simulate", "--only", "ISO7816_H_3",
                         "--verbose", "--keep-biometrics", "--out", "out").stdout
        trace = read_trace(self.scratch / "out")
        for name in ("wire", "plain"):
            self.assertEqual(re.findall(rf"^ +{name} +(\w+)", text, re.M),
                             [event[name] for event in trace if name in event])
        self.assertRegex(text, r"ISO7816_H_3, BAC, step 1\n +-> READ BINARY\n +plain +00B0830001\n"
                               r".*\n +<- 6982 \(security status not satisfied\)")
        keys = [event[name] for event in trace if event["event"] == "session-keys"
                for name in ("encryption", "mac")]
        self.assertTrue(keys)
        self.assertEqual([key for key in keys if key in text], [])

    def test_verbose_shows_a_fingerprint_only_on_request(self):
        run = ("run", "--ics", QUICK, "--simulate", "--only", "LDS_G_1", "--verbose")
        start_of_dg3 = "(?m)^ +plain +6382"
        self.assertNotRegex(self.call(*run).stdout, start_of_dg3)
        self.assertRegex(self.call(*run, "--keep-biometrics").stdout, start_of_dg3)

    def test_verbose_shows_no_pin_and_leaves_json_alone(self):
        done = self.call("run", "--ics", ROOT / "ics/esign.xml", "--simulate", "--only", "S_1",
                         "--verbose", "--json")
        self.assertEqual(having(json.loads(done.stdout), "pass"), ["ESIGN_ISO7816_S_1"])
        self.assertRegex(done.stderr, r"-> CHANGE REFERENCE DATA \[data withheld\]\n"
                                      r" +plain +\w{8}\n +wire +\w{8}\n")

    def test_its_lines_repeat_it_and_make_an_excerpt_whatever_the_paths(self):
        ics = self.statement().rename(self.scratch / "it's $HOME; *.xml")
        chip = self.chip().rename(self.scratch / "line\nend")
        text = self.call("run", "--ics", ics, "--chip", chip, "--plan", "eac1", "--no-controls",
                         *FAILING, "--out=-a b", status=1).stdout
        self.assertRegex(text, "Repeat: .* --plan eac1 .* --no-controls")
        self.assertRegex(self.pasted("Repeat", text, 1), r"Failed: ISO7816_H_3\n(.*\n)*.* 0 pass")
        self.pasted("For the vendor", text, 0)
        excerpt = (self.scratch / "DEMO-0001-ISO7816_H_3.txt").read_text()
        self.assertIn("00B0830001", excerpt)
        self.assertRegex(excerpt, r"fail: READ BINARY.*\n +expected .*secure messaging\n"
                                  r" +observed +6982 .* in plain\n")
        self.assertEqual(re.findall("^== (.*)", excerpt, re.M), ["ISO7816_H_3"])

    def test_an_excerpt_has_the_certificates_but_nothing_of_the_holder(self):
        out = self.scratch / "run"
        self.call("run", "--ics", QUICK, "--simulate", "--plan", "eac1", "--plan", "doc9303",
                  "--only", "ISO7816_M_3", "--only", "DOC9303_LDS_B_*", "--out", out)
        whole = self.call("audit", "export", out).stdout
        excerpt = self.call("audit", "export", out, "--for-vendor").stdout
        for private in ("UT0000001", "800101", b"SPECIMEN".hex().upper()):
            self.assertIn(private, whole)
            self.assertNotIn(private, excerpt)
        self.assertRegex(excerpt, r"content of EF.CVCA\n +expected .*\n +observed +withheld")
        self.assertRegex(excerpt, r"decrypted +002A00BE\w{200}")
        self.assertEqual(set(re.findall(r"wire +(0082\w*)", excerpt)), {"00820000"})
        self.assertEqual({len(each) for each in re.findall(r"wire +(0C\w+)", excerpt)}, {8})

    def test_the_line_for_an_irreversible_case_does_not_spend_the_sample(self):
        text = self.call("run", "--ics", QUICK, "--chip", self.chip(), "--irreversible",
                         "--fault", "expiry-ignored", "--only", "M_1", status=1).stdout
        self.assertIn("then add --irreversible", text)
        self.assertRegex(self.pasted("Repeat", text, 3), "not-run +ISO7816_M_1 .*--irreversible")
