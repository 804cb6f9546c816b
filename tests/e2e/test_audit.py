"""What a run folder offers a vendor and an auditor: JUnit, the manifest, exports and the diff."""
import csv
import hashlib
import io
import json
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from datetime import datetime

import made_up_run
from made_up_run import CRYPTOGRAM, HOSTILE, KEY, PIN, PIN_INSTRUCTIONS, PRIVATE
from support import ROOT, ProgramTest, having, read_trace

FORMATS = ("text", "csv", "pcapng", "html", "junit")
SOME = ("--simulate", "--only", "*_J_43", "--only", "*_L_1", "--only", "LDS_G_1")
FAULTY = (*SOME, "--fault", "roles-ignored")
STORED_CHIP = ROOT / "tests/e2e/stored/1/chip"
STORED_FILES = ROOT / "tests/e2e/stored/run-0.2.0/files"
# Of the made-up run's report.html and junit.xml. See src/report/layout.c.
LAYOUTS = {1: "6d8890fc2600c073", 2: "7d5b8c7e4adb18c9"}


def tool(*arguments, **options):
    return subprocess.run([*map(str, arguments)], capture_output=True, text=True, **options)


def messages(folder):
    return [event for event in read_trace(folder) if event["event"] in ("command", "response")]


class AuditTest(ProgramTest):
    def export(self, folder, form, *arguments):
        self.exported = self.fresh(form)
        self.call("audit", "export", folder, "--format", form, "--out", self.exported, *arguments)
        return self.exported.read_bytes()

    def rows(self, folder, *arguments):
        text = self.export(folder, "csv", *arguments).decode()
        return list(csv.DictReader(io.StringIO(text, newline=""), strict=True))

    def packets(self, folder, fields, *arguments):
        self.export(folder, "pcapng", *arguments)
        done = tool("tshark", "-n", "-r", self.exported, "-T", "fields", check=True,
                    *(f"-e{field}" for field in fields.split()))
        return [line.split("\t") for line in done.stdout.splitlines()]


class JUnit(AuditTest):
    def test_each_verdict_has_its_element_and_the_counts_add_up(self):
        results = self.results(*FAULTY, status=1)
        root = ElementTree.parse(self.out / "junit.xml").getroot()
        tags = {"pass": [], "fail": ["failure"], "not-run": ["skipped"],
                "not-applicable": ["skipped"]}
        self.assertEqual({case.get("name"): [child.tag for child in case if child.tag[:3] != "sys"]
                          for case in root.iter("testcase")},
                         {case["id"]: tags[case["verdict"]] for case in results["cases"]})
        for holder in (root, *root):
            for count, tag in (("tests", "testcase"), ("failures", "failure"),
                               ("errors", "error"), ("skipped", "skipped")):
                if holder is not root or count != "skipped":  # which its schema lacks
                    self.assertEqual(int(holder.get(count)), len(list(holder.iter(tag))))
        self.assertRegex(root.find(".//failure").text, r"BAC, step 2: .*\n.*6300.*\n.*9000")

    def test_subjects_doubts_findings_and_hostile_text(self):
        root = ElementTree.fromstring(self.export(made_up_run.write(self.fresh()), "junit"))
        self.assertEqual([suite.get("name")[:40] for suite in root],
                         [f"{PRIVATE}.bin", HOSTILE[:40]])
        self.assertEqual(root.find(".//*[@name='SOAP_1']/error").get("type"), "inconclusive")
        self.assertIn("FINDING by the control replay", root.find(".//system-out").text)

    def test_a_run_that_ended_early_is_not_green(self):
        content = dict(made_up_run.results(), stopped="the card is gone")
        content["cases"] = content["cases"][:2]
        folder = made_up_run.write(self.fresh(), content)
        root = ElementTree.fromstring(self.export(folder, "junit"))
        self.assertEqual((root.get("errors"), root.find(".//error").get("message")),
                         ("1", "the card is gone"))
        self.assertIn(b"The run ended early.", self.export(folder, "html"))

    def test_the_layout_number_changes_with_the_reports(self):
        folder = made_up_run.write(self.fresh())
        digest = hashlib.sha256(self.export(folder, "html") + self.export(folder, "junit"))
        layout = json.loads(self.call("lds", STORED_FILES, "--json").stdout)["report"]["layout"]
        self.assertEqual(digest.hexdigest()[:16], LAYOUTS[layout])


class Manifest(AuditTest):
    def lab(self, name, *arguments):
        key, certificate = self.fresh("key"), self.fresh("certificate")
        tool("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
             "-nodes", "-subj", f"/CN={name}", "-keyout", key, "-out", certificate, *arguments,
             check=True)
        return key, certificate

    def openssl_accepts(self, root):
        return tool("openssl", "cms", "-verify", "-binary", "-inform", "DER", "-in", "manifest.p7s",
                    "-content", "manifest.sha256", "-CAfile", root, "-purpose", "any",
                    cwd=self.out).returncode == 0

    def test_sha256sum_finds_every_file_and_an_edit(self):
        self.results(*SOME)
        listed = tool("sha256sum", "--strict", "-c", "manifest.sha256", cwd=self.out, check=True)
        self.assertCountEqual([*re.findall("(.*): OK", listed.stdout), "manifest.sha256"],
                              [str(path.relative_to(self.out)) for path in self.out.rglob("*")
                               if path.is_file()])
        for name, form in (("report.html", "html"), ("junit.xml", "junit")):
            self.assertEqual((self.out / name).read_bytes(), self.export(self.out, form))
        (self.out / "inputs/ics.xml").write_text("edited")
        self.assertIn("inputs/ics.xml: FAILED",
                      tool("sha256sum", "-c", "manifest.sha256", cwd=self.out).stdout)

    def test_openssl_accepts_the_signature_with_its_chain_until_the_manifest_changes(self):
        root_key, root = self.lab("Root")
        issuer_key, issuer = self.lab("Issuer", "-CA", root, "-CAkey", root_key)
        key, certificate = self.lab("Lab", "-CA", issuer, "-CAkey", issuer_key)
        certificate.write_text(issuer.read_text() + certificate.read_text())
        self.results(*SOME, "--sign-key", key, "--sign-cert", certificate)
        self.assertTrue(self.openssl_accepts(root))
        other = self.lab("Root")[1]
        self.assertFalse(self.openssl_accepts(other))
        for trusted in (root, issuer):
            self.assertIn("signed by CN=Lab.",
                          self.call("audit", "verify", self.out, "--signer", trusted).stdout)
        self.assertIn("nor certified by it",
                      self.call("audit", "verify", self.out, "--signer", other, status=1).stdout)
        with open(self.out / "manifest.sha256", "a") as manifest:
            manifest.write("\n")
        self.assertFalse(self.openssl_accepts(root))
        self.assertIn("does not fit the manifest",
                      self.call("audit", "verify", self.out, status=1).stdout)
        (self.out / "manifest.p7s").unlink()
        self.assertIn("no signature",
                      self.call("audit", "verify", self.out, "--signer", root, status=1).stdout)

    def test_a_key_that_cannot_sign_is_refused_before_anything_is_run(self):
        (key, certificate), (_, other) = self.lab("Lab"), self.lab("Other")
        for arguments, message in (((), "go together"), (("--sign-cert", key), "no X.509"),
                                   (("--sign-cert", other), "no certificate for the key")):
            self.assertIn(message, self.refused("demo", "--out", "unused", "--sign-key", key,
                                                *arguments))
        self.assertFalse((self.scratch / "unused").exists())
        self.assertIn("needs --out", self.refused("lds", STORED_CHIP, "--sign-key", key,
                                                  "--sign-cert", certificate))


class Exports(AuditTest):
    def test_the_table_and_the_text_have_every_apdu_in_order(self):
        results = self.results(*FAULTY, status=1)
        rows, sent = self.rows(self.out, "--keep-biometrics"), messages(self.out)
        self.assertEqual([(row["case"], row["wire"]) for row in rows
                          if row["event"] in ("command", "response")],
                         [(event.get("case", ""), event["wire"]) for event in sent])
        self.assertEqual([row["plain"] for row in rows if row["plain"]],
                         [event["plain"] for event in read_trace(self.out) if "plain" in event])
        self.assertEqual([(row["case"], row["verdict"]) for row in rows
                          if row["event"] == "verdict"],
                         [(case["id"], case["verdict"]) for case in results["cases"]])
        failed = next(n for n, row in enumerate(rows) if row["verdict"] == "fail")
        self.assertEqual([(row["step"], row["summary"][:10]) for row in rows[failed - 2:failed]],
                         [("2", "PSO:Verify"), ("2", "9000 (succ")])
        self.assertEqual(re.findall(r"wire +(\w+)", self.call("audit", "export", self.out).stdout),
                         [event["wire"] for event in sent])

    def test_tshark_decodes_the_chosen_cases(self):
        self.results(*SOME)
        sent = [event for event in messages(self.out) if event.get("case") == "ISO7816_J_43"]
        packets = [packet for packet in self.packets(
            self.out, "exported_pdu.exported_pdu iso7816.apdu.ins iso7816.apdu.sw1 "
            "frame.time_epoch frame.comment", "--only", "*j_43") if "power cycle" not in packet[4]]
        self.assertEqual([packet[0].upper() for packet in packets], [each["wire"] for each in sent])
        self.assertEqual([packet[1:3] for packet in packets[:2]], [["0xa4", ""], ["", "0x90"]])
        for event, (_, _, _, time, comment) in zip(sent, packets):
            moment = datetime.fromisoformat(event["time"].replace("Z", "+00:00"))
            self.assertAlmostEqual(float(time), moment.timestamp(), places=5)
            self.assertRegex(comment, f"^ISO7816_J_43, {event['pass']}.*{event.get('plain', '')}")

    def test_soap_messages_and_a_torn_line(self):
        folder = made_up_run.write(self.fresh())
        self.assertIn(["<Envelope>,<Body who=\"ERIKSSON\">"], self.packets(folder, "xml.tag"))
        text = self.export(folder, "text").decode()
        for wanted in ("\n       <Body who", "HTTP 500", "soap-error: ", "line 23 of the trace is"):
            self.assertIn(wanted, text)

    def test_text_steers_neither_a_terminal_nor_a_spreadsheet(self):
        folder = made_up_run.write(self.fresh())
        self.assertNotIn(b"\x1b", self.export(folder, "text"))
        self.assertEqual(self.rows(folder)[-1]["subject"][:40], "'" + HOSTILE[:39])

    def test_pins_and_what_would_reveal_them_are_in_no_report(self):
        folder = made_up_run.write(self.fresh())
        for form in FORMATS:
            content = self.export(folder, form)
            for secret in (PIN, CRYPTOGRAM, KEY):
                self.assertNotIn(secret.encode(), content.upper(), form)
                self.assertNotIn(bytes.fromhex(secret), content, form)
        self.assertEqual([row["plain"] for row in self.rows(folder) if row["event"] == "command"],
                         [*(f"00{ins}0081" for ins in PIN_INSTRUCTIONS), ""])

    def test_wrong_calls_and_damaged_folders_are_named(self):
        folder, plain = made_up_run.write(self.fresh()), self.fresh()
        self.call("lds", STORED_FILES, "--out", plain)
        self.assertIn("LDS_G_1", self.export(plain, "text").decode())
        for arguments, message in (
                ((folder, "--format", "pdf"), "csv, pcapng"), (("absent",), "results.json: No"),
                ((folder, "--only", "PIN*", "--only", "X"), "--only 'X' matches no case"),
                ((folder, "--out", folder / "trace.jsonl"), "lies in the run folder"),
                ((folder, "--out", "/dev/full"), "No space left"),
                ((plain, "--format", "pcapng"), "no message was exchanged")):
            self.assertIn(message, self.refused("audit", "export", *arguments))
        (folder / "trace.jsonl").write_text('{"format": 99}\n')
        self.assertIn("trace.jsonl: format 99 needs", self.refused("audit", "export", folder))
        for content, message in (({"cases": [{"id": "A", "verdict": "fine"}]}, "case 1: \"fine\""),
                                 ({"cases": [7]}, "no id"), ({}, "no list of cases")):
            (folder / "results.json").write_text(json.dumps({"format": 1, **content}))
            self.assertIn(message, self.refused("audit", "diff", plain, folder))


class Redaction(AuditTest):
    def test_no_five_bytes_of_any_data_key_or_cryptogram_remain(self):
        self.results(*FAULTY, "--operator", PRIVATE, status=1)
        secrets = [bytes.fromhex(event[name]) for event in read_trace(self.out)
                   for name in ("wire", "plain", "bytes", "encryption", "mac", "atr")
                   if name in event and event[name][:4] != "00A4" and len(event[name]) > 20]
        secrets += [hashlib.sha256((self.out / "inputs/ics.xml").read_bytes()).digest()]
        pieces = {secret[at:at + 5] for secret in secrets for at in range(4, len(secret) - 6)}
        pieces = {piece for piece in pieces if len(set(piece)) == 5 and max(piece) > 0x7F}

        def leaks(content):
            spelt = [bytes.fromhex(run.decode()) for run in re.findall(rb"(?i)(?:[\dA-F]{2}){5,}",
                                                                       content)]
            return pieces & {part[at:at + 5] for part in (content, *spelt)
                             for at in range(len(part))}

        self.assertGreater(len(leaks(self.export(self.out, "text"))), 1000)
        for form in FORMATS:
            content = self.export(self.out, form, "--redact")
            self.assertEqual(leaks(content), set(), form)
            self.assertNotRegex(content, rb"SPECIMEN|UT0000001|DEMO-0001|ERIKSSON")

    def test_headers_status_words_and_verdicts_remain(self):
        self.results(*FAULTY, status=1)
        for whole, redacted in zip(self.rows(self.out), self.rows(self.out, "--redact")):
            part = slice(8) if whole["event"] == "command" else slice(-4, None)
            for name in ("case", "step", "event", "verdict"):
                self.assertEqual(redacted[name], whole[name])
            if whole["event"] != "power-cycle":
                self.assertEqual(redacted["wire"][part], whole["wire"][part])
        packets = self.packets(self.out, "iso7816.apdu.ins _ws.malformed", "--redact")
        self.assertEqual(len(packets), len(messages(self.out)))
        self.assertIn(["0xb0", ""], packets)
        self.assertEqual({packet[1] for packet in packets}, {""})

    def test_names_fields_bodies_and_unknown_fields_stay_out(self):
        folder = made_up_run.write(self.fresh())
        for form in FORMATS:
            content = self.export(folder, form, "--redact")
            for private in (PRIVATE, PRIVATE[-2:].encode().hex(), "onerror", PIN, KEY):
                self.assertNotIn(private.upper().encode(), content.upper(), form)
        self.assertEqual([(row["subject"], row["verdict"]) for row in self.rows(folder, "--redact")
                          if row["event"] in ("verdict", "control")],
                         [("subject 1", "finding"), ("subject 1", "pass"), ("subject 1", "not-run"),
                          ("subject 1", "inconclusive"), ("subject 2", "fail")])


class Diff(AuditTest):
    def diff(self, *folders, status=1):
        return json.loads(self.call("audit", "diff", *folders, "--json", status=status).stdout)

    def test_two_builds_differ_in_what_the_defect_touches_and_two_runs_in_nothing(self):
        self.results(*SOME)
        good = self.out
        self.results(*SOME, ics=self.statement(("DEMO-0001", "DEMO-0002")))
        text = self.call("audit", "diff", good, self.out).stdout
        for wanted in ("DEMO-0001 -> DEMO-0002", "inputs/ics.xml differs", "No verdict, step or"):
            self.assertIn(wanted, text)
        failed = having(self.results(*FAULTY, status=1), "fail")
        self.assertEqual([(case["id"], case["before"], case["after"])
                          for case in self.diff(good, self.out)["cases"]],
                         [(case_id, "pass", "fail") for case_id in failed])
        self.assertRegex(self.call("audit", "diff", good, self.out, status=1).stdout,
                         r"J_43: pass -> fail\n +BAC, step 2\n +- pass: 6985.*\n +\+ fail: 9000")

    def test_other_answers_controls_and_subjects_show_without_another_verdict(self):
        content = made_up_run.results()
        content["cases"][0]["controls"][0]["outcome"] = "held"
        content["cases"][2]["passes"][0]["steps"][0]["observed"] = "another answer"
        content["cases"][3]["subject"] = "renamed"
        content["cases"].reverse()
        cases = self.diff(made_up_run.write(self.fresh()),
                          made_up_run.write(self.fresh(), content))["cases"]
        self.assertEqual([(case["id"], case["before"], case["after"],
                           [step["name"] for step in case["steps"]]) for case in cases],
                         [("TEXT_1", None, "fail", []),
                          ("SOAP_1", "inconclusive", "inconclusive", [f"{PRIVATE}, step 1"]),
                          ("PIN_1", "pass", "pass", ["control: replay"]),
                          ("TEXT_1", "fail", None, [])])
