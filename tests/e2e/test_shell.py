"""shell: typed commands and steps, the guard on what changes a chip, and the folder."""
import json
import os
import pty
import re
import select
import subprocess
import unittest

from support import HANG_SECONDS, PROGRAM, QUICK, ROOT, SETS, ProgramTest, read_trace

CARD = ROOT / "ics" / "esign.xml"
CONFIG = (QUICK.parents[2] / "config.h").read_text()
VERIFY = "00 20 00 81 06 393837363534"


def sent(folder):
    """The commands of the typed lines, in plain."""
    return [event.get("plain", event.get("wire")) for event in read_trace(folder)
            if event["event"] == "command" and event.get("pass", "").startswith("line")]


def verify_certificate(name, folder=QUICK.parent / "set"):
    """PSO:Verify Certificate in hex, from the file: 7F21 and a length, then what is sent."""
    file = (folder / f"{name}.cvcert").read_bytes()
    content = file[3 + (file[2] & 0x7F if file[2] > 0x80 else 0):]
    length = f"{len(content):02X}" if len(content) < 256 else f"00{len(content):04X}"
    return f"002A00BE{length}{content.hex()}"


class ShellTest(ProgramTest):
    default_ics = QUICK

    def shell(self, lines, *options, status=0, ics=QUICK):
        self.out = self.fresh("shell")
        subject = [] if "--chip" in options else ["--simulate"]
        return self.call("shell", "--ics", ics, "--out", self.out, *subject, *options,
                         input="\n".join(lines), status=status)

    def history(self, chip):
        self.ledger = json.loads(next(chip.rglob("ledger.json")).read_text())
        return [entry["outcome"] for entry in self.ledger["history"]]


class Commands(ShellTest):
    def test_a_session_leaves_a_folder_that_can_be_checked(self):
        shown = self.shell(["open", "read dg1", "ca", "00 B0 83 00 01", "ta", "00:b0:83:00:01",
                            "plain", "00B0810001", "reset", "read EF.CardAccess"]).stdout
        self.assertIn("<- 6982 (security status not satisfied), protected", shown)
        self.assertIn("-> 00B0830001 READ BINARY, protected\n<- 63 9000 (success)", shown)
        self.assertIn("-> 00B0810001 READ BINARY\n", shown)
        self.assertIn("00B0830001", self.call("audit", "export", self.out).stdout)
        self.assertIn("SPECIMEN", self.call("show", self.out).stdout)
        self.assertIn("record of a shell", self.call("audit", "verify", self.out).stdout)

        (self.out / "files" / "DG1.bin").write_bytes(b"\x61\x03\x5F\x1F\x00")
        self.assertIn("DG1.bin is not what the trace shows",
                      self.call("audit", "verify", self.out, status=1).stdout)

    def test_words_and_xml_give_the_same_command(self):
        self.shell(["\ufeffopen\r", "read-binary sfi=DG1 le=4 expect=9000 edit at=plain p2=02",
                    '<read-binary n="1" sfi="DG1" le="4"', '  expect="9000">  # as in a suite',
                    "  <!-- the offset -->", '  <edit at="plain" p2="02"/>', "</read-binary>",
                    "00B0810004 data-size=4 edit at=plain p2=02"])
        self.assertEqual(sent(self.out)[-3:], ["00B0810204"] * 3)

    def test_a_pasted_case_passes(self):
        self.shell(["<given><open/><chip-authentication/><read-trust-points/></given>",
                    "set-dst key=trust-point expect=9000",
                    "verify-certificate name=DV_CERT_1 expect=9000",
                    "get-challenge expect=6988 answer=plain edit at=sm counter=+1"])

    def test_an_expectation_decides_the_status(self):
        done = self.shell(["open", "select file=DG1 expect=6A82"], status=1)
        self.assertRegex(done.stderr, "line 2: .*expected 6A82")

    def test_each_mistake_is_named_and_the_shell_goes_on(self):
        mistakes = {"selct": "select", "select": "'file' is required", "ca": "type open first",
                    "select file=DG99": "no file", "00 B0 8": "two hex digits", "read": "DG1",
                    "00 A4 02 0C 03 0101": "Lc", "select file='DG1": "quote", "a\0b": "zero",
                    "<nothing/>": "no step", "x\x1b[2J": r"\x1B", "0" * 300000: "limit",
                    "verify-certificate name=NONE": "NONE", "set-pin": "eSign"}
        done = self.shell([*mistakes, '<select file="DG1"', "00 84 00 00 08"], status=2)
        for number, (words, line) in enumerate(zip([*mistakes.values(), "no end"],
                                                   done.stderr.splitlines(), strict=True), 1):
            self.assertRegex(line, rf"line {number + (words == 'no end')}: .*{re.escape(words)}")
        self.assertEqual(sent(self.out), ["0084000008"])

    def test_every_step_is_safe_on_a_sample_that_does_not_open(self):
        names = self.shell(["help"]).stdout.split("Steps:")[1].split("Trace:")[0].split()
        self.assertIn("pace-token", names)
        done = self.shell(names, "--chip", self.chip(ics=ROOT / "ics" / "esign.xml"), status=2)
        self.assertIn("cannot be opened", done.stderr)

    def test_a_glitch_is_not_repeated(self):
        self.shell(["0084000008"])
        count = sum(event["event"] == "command" for event in read_trace(self.out))
        self.shell(["0084000008"], "--glitch", f"reader-error@{count}", status=3)
        self.assertEqual(sent(self.out), ["0084000008"])

    @unittest.skipUnless("#define HAVE_EDITING" in CONFIG, "needs libedit")
    def test_a_terminal_completes_and_recalls(self):
        ours, its = pty.openpty()
        self.addCleanup(os.close, ours)
        self.out = self.fresh("shell")
        with subprocess.Popen([PROGRAM, "shell", "--ics", QUICK, "--simulate", "--out", self.out],
                              stdin=its, stdout=its, stderr=its,
                              env=dict(os.environ, HOME=str(self.scratch), TERM="vt100")) as shell:
            os.close(its)
            shown = b""
            for prompts, keys in enumerate((b"get-ch\tl\t4\n", b"\x1b[A\n", b"quit\n"), 1):
                while len(re.findall(rb"\n[^\n]*emrtd> ", shown)) < prompts:
                    self.assertTrue(select.select([ours], [], [], HANG_SECONDS)[0], shown)
                    shown += os.read(ours, 4096)
                os.write(ours, keys)
            self.assertEqual(shell.wait(HANG_SECONDS), 0)
        self.assertEqual(sent(self.out), ["0084000004"] * 2)
        self.assertEqual(list(self.scratch.iterdir()), [self.out])


class Guard(ShellTest):
    def test_nothing_irreversible_is_sent_unasked(self):
        link = verify_certificate("LINK_CERT_7")
        lines = ["verify-certificate name=LINK_CERT_7 expect=6A80", link, f"plain {link}",
                 "1" + link[1:], link.replace("002A00BE", "002A00BF") + " edit at=sm p2=BE",
                 "verify-certificate name=IS_CERT_6a", verify_certificate("IS_CERT_6a"),
                 "002A00BE027F4E", VERIFY, "002C0381", "00E62100", "00D6000001FF", "80E40000",
                 "0022C1A403830103", "select file=DG1 edit at=wire ins=20"]
        done = self.shell(["open", "ca", *lines, verify_certificate("DV_CERT_1"), "00200081"],
                          status=2)
        self.assertEqual(done.stderr.count("--irreversible"), len(lines), done.stderr)
        self.assertEqual({event["pass"] for event in read_trace(self.out)
                          if event["event"] == "command"} - {"start", "line 1", "line 2"},
                         {f"line {len(lines) + 3}", f"line {len(lines) + 4}"})

    def test_a_link_certificate_in_hex_is_in_the_ledger_with_its_key(self):
        chip = self.chip()
        self.shell(["open", "ca", "set-dst key=trust-point",
                    verify_certificate("LINK_CERT_7") + " expect=9000", "read EF.CVCA"],
                   "--chip", chip, "--irreversible")
        self.assertEqual(self.history(chip), ["taken"])
        self.assertIn(self.ledger["state"]["trust_points"][0].encode(),
                      (self.out / "files" / "EF_CVCA.bin").read_bytes()[:18])
        self.assertEqual(len(list(chip.rglob("LINK_CERT_7-*.pkcs8"))), 1)

    def test_a_link_certificate_of_another_set_is_in_the_ledger(self):
        chip = self.chip()
        self.shell(["open", "ca", "set-dst key=trust-point",
                    verify_certificate("LINK_CERT_7", SETS / "ecdsa") + " expect=error"],
                   "--chip", chip, "--irreversible")
        self.assertEqual(self.history(chip), ["refused"])
        self.assertEqual(next(chip.rglob("SHELL-*.cvcert")).read_bytes(),
                         (SETS / "ecdsa" / "LINK_CERT_7.cvcert").read_bytes())

    def test_a_signature_card(self):
        chip = self.chip(ics=CARD)
        done = self.shell(["open PIN", "open", "set-pin", VERIFY], "--chip", chip, ics=CARD,
                          status=2)
        self.assertEqual(done.stderr.count("--irreversible"), 3)

        done = self.shell(["open PIN", "set-pin expect=9000", "open", VERIFY + " expect=63CX"],
                          "--chip", chip, "--irreversible", ics=CARD)
        self.assertEqual(self.history(chip), ["taken", "refused"])
        self.assertEqual(self.ledger["state"]["wrong_tries"], 1)
        self.call("audit", "verify", self.out)
        for text in (done.stdout, json.dumps(self.ledger), (self.out / "report.html").read_text()):
            self.assertNotIn(VERIFY.split()[-1], text.replace(" ", ""))
