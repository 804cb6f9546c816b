"""The final report of a product, and what any report on a chip offers a certifier."""
import base64
import hashlib
import json
import os
import re
import shutil
import struct
import subprocess
import xml.etree.ElementTree as ElementTree
import zlib

from support import QUICK, ROOT, ProgramTest, case_of, catalogue, having

STORED = ROOT / "tests/e2e/stored"
FAILING = "ISO7816_H_3"
FAULTY = ("--only", FAILING, "--fault", "plain-errors")
HOSTILE = "<img src=x onerror=alert(1)>"
REVIEW = f"""<review format="1" by="Bench 2" date="24.03.2026">
  <accepted-deviation case="{FAILING.lower()}" by="Head of the laboratory">
    Mended in the next mask &lt;img src=x onerror=alert(1)&gt;</accepted-deviation>
  <comment>Prüfung bei 23 °C.</comment>
</review>"""


def png(width=1, height=1):
    def chunk(content):
        size, check = struct.pack(">I", len(content) - 4), struct.pack(">I", zlib.crc32(content))
        return size + content + check
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + struct.pack(">IIB4x", width, height, 8))
            + chunk(b"IDAT" + zlib.compress(b"\0\x80")) + chunk(b"IEND"))


def rehash(folder):
    names = sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())
    (folder / "manifest.sha256").write_text("".join(
        f"{hashlib.sha256((folder / name).read_bytes()).hexdigest()}  {name}\n"
        for name in names if name != "manifest.sha256"))


def words(folder):
    return re.sub(r"<[^>]*>", "", (folder / "report.html").read_text())


class ReportTest(ProgramTest):
    default_ics = QUICK

    def sample(self, name, *arguments, status=0, changes=()):
        ics = self.statement(("DEMO-0001", name), *changes)
        self.found = self.results("--simulate", *arguments, ics=ics, status=status)
        return self.out

    def saved(self, text, name="file.xml"):
        path = self.fresh(name)
        path.write_text(text)
        return path

    def merged(self, *arguments, status=0):
        self.final = self.fresh("final")
        done = self.call("report", *arguments, "--json", "--out", self.final, status=status)
        self.assertEqual(done.stdout, (self.final / "results.json").read_text())
        return json.loads(done.stdout)

    def not_merged(self, *arguments):
        folder = self.fresh("final")
        message = self.refused("report", *arguments, "--out", folder)
        self.assertFalse(folder.exists())
        return message

    def audit(self, folder, status=0):
        return self.call("audit", "verify", folder, status=status).stdout


class Merging(ReportTest):
    def test_a_failure_stands_beside_its_retest_and_its_review_and_no_edit_passes(self):
        failed = self.sample("A", *FAULTY, "--customer", "Vendor", status=1)
        failure = case_of(self.found, FAILING)
        retest = self.sample("B", "--only", FAILING, "--only", "LDS_F_1")
        final = self.merged(retest, failed, retest, "--review", self.saved(REVIEW), status=1)
        self.assertEqual(case_of(final, FAILING), failure)
        self.assertEqual(case_of(final, "LDS_F_1"), case_of(self.found, "LDS_F_1"))
        self.assertEqual([(each["run"], each["sample"], each["verdict"])
                          for each in final["decisions"][FAILING]["attempts"]],
                         [(1, "A", "fail"), (2, "B", "pass")])
        self.assertEqual(final["open"], having(final, "not-run"))
        self.assertEqual((final["conformity"]["result"], final["simulated"],
                          final["report"]["customer"]), ("does-not-conform", True, "Vendor"))
        self.assertIn("Run 1, on A: The simulated chip was given the defect plain-errors.",
                      final["deviations"])
        self.assertEqual([(note["kind"], note["cases"], note["by"]) for note in final["review"]],
                         [("accepted-deviation", [FAILING], "Head of the laboratory"),
                          ("comment", [], "Bench 2")])
        for said in ("Decided by run 2 on the sample B", "Run 2 on B: pass", "Prüfung bei 23 °C",
                     "Accepted deviation by Head of the laboratory, 24.03.2026"):
            self.assertIn(said, words(self.final))
        self.assertNotIn(HOSTILE, (self.final / "report.html").read_text())
        test = ElementTree.parse(self.final / "junit.xml").find(f".//testcase[@name='{FAILING}']")
        self.assertIsNotNone(test.find("failure"))
        self.assertIn(HOSTILE, test.find("system-out").text)
        shutil.rmtree(failed)
        shutil.rmtree(retest)
        self.audit(self.final)
        self.assert_edits_show()

    def assert_edits_show(self):
        for name, old, new, problem in (
                ("results.json", '"A", "verdict": "fail"', '"A", "verdict": "pass"', FAILING),
                ("results.json", '"does-not-conform"', '"conforms"', '"conformity"'),
                ("inputs/review.xml", "23 °C", "24 °C", '"review"'),
                ("report.html", "Accepted deviation", "Passed", "report.html is not"),
                ("runs/1-A/results.json", '"verdict": "fail"', '"verdict": "pass"',
                 "runs/1-A: results.json gives"),
                ("runs/1-A", None, None, "than the runs lead to")):
            with self.subTest(name=name, old=old):
                copy = self.copy_of(self.final)
                if old:
                    self.assertIn(old, (copy / name).read_text())
                    (copy / name).write_text((copy / name).read_text().replace(old, new))
                else:
                    shutil.rmtree(copy / name)
                for folder in (*(copy / "runs").iterdir(), copy):
                    rehash(folder)
                self.assertRegex(self.audit(copy, status=1), "PROBLEM: .*" + re.escape(problem))

    def test_only_sound_runs_of_one_product_are_merged(self):
        first = self.sample("A", "--only", "LDS_F_1", "--report-id", "R-1")
        for old, new, named in (("Specimen passport", "Other", "the product"),
                                ('cipher="AES-128"', 'cipher="AES-256"', "PACE")):
            other = self.sample("B", "--only", "LDS_F_1", changes=[(old, new)])
            self.assertRegex(self.not_merged(first, other),
                             f"different products: for {named}.*merge only runs with the corrected")
        (other / "files/EF_CVCA.bin").write_bytes(bytes(36))
        rehash(other)
        self.assertIn("does not verify", self.not_merged(other))
        self.assertIn("already", self.not_merged(first, "--report-id", "R-1"))
        self.assertIn("not a run folder", self.not_merged(self.scratch / "absent"))
        self.assertIn("lies in the run", self.refused("report", first, "--out", first / "a/b"))
        for note, cause in (('<comment by="A">x</comment>', "needs date"),
                            ('<comment by="A" date="31.2.2026">x</comment>', "is no date"),
                            ('<comment by="A" date="1.2.2026" case="X_1">x</comment>', "no case")):
            review = self.saved(f'<review format="1">\n{note}</review>')
            self.assertRegex(self.not_merged(first, "--review", review), f"file.xml:2: .*{cause}")

    def test_a_run_on_several_samples_is_verified_compared_and_merged(self):
        def run(*arguments, status):
            folder = self.fresh("several")
            self.call("run", "--simulate", "--out", folder, *arguments, status=status,
                      *(f"--ics={self.statement(('DEMO-0001', name))}" for name in "AB"))
            return folder
        sound, faulty = run("--only", FAILING, "--report-id", "R", status=0), run(*FAULTY, status=1)
        self.assertIn("2-B: The reports are those", self.audit(sound))
        diff = json.loads(self.call("audit", "diff", sound, faulty, "--json", status=1).stdout)
        self.assertEqual([(case["id"], case["subject"], case["after"]) for case in diff["cases"]],
                         [(FAILING, "A", "fail"), (FAILING, "B", "fail")])
        final = self.merged(sound)
        self.assertCountEqual([each["report"] for each in final["runs"]], ["R-1", "R-2"])
        self.assertEqual(final["conformity"]["result"], "undecided")
        shutil.rmtree(faulty / "1-A")
        self.assertIn("no folder of sample 1", self.audit(faulty, status=3))
        (sound / "2-B/trace.jsonl").unlink()
        self.assertIn("PROBLEM: 2-B: trace.jsonl", self.audit(sound, status=1))

    def test_findings_a_draft_and_a_plan_without_a_run_carry_over(self):
        clean = self.sample("A", "--only", "ISO7816_M_3")
        draft = self.statement(("<passwords>", "<plans>eac1 doc9303</plans>"
                                "<!-- CHECK: a guess --><passwords>"))
        chip = self.chip()
        state = json.loads((chip / "state.json").read_text())
        state["trust_points"][0]["expiry"] = "2099-12-31"
        (chip / "state.json").write_text(json.dumps(state))
        self.results("--chip", chip, "--irreversible", "--plan", "eac1", "--only", "ISO7816_M_3",
                     ics=draft)
        final = self.merged(clean, self.out)
        self.assertEqual((final["findings"], final["draft"], final["open_plans"]),
                         (1, True, ["doc9303"]))
        self.assertEqual(final["decisions"]["ISO7816_M_3"]["sample"], "A")
        self.assertIn("in run 2, on DEMO-0001", words(self.final))
        self.assertIn("printed steps: 1.", final["conformity"]["statement"])
        junit = ElementTree.parse(self.final / "junit.xml")
        self.assertIn("draft", junit.find(".//property[@name='draft']").get("value"))

    def test_a_run_of_release_0_2_0_is_merged(self):
        earlier = json.loads((STORED / "run-0.2.0/results.json").read_text())
        final = self.merged(STORED / "run-0.2.0")
        self.assertEqual(final["cases"], earlier["cases"])
        self.assertIn("Terminal Authentication", [each["use"] for each in final["algorithms"]])
        self.audit(self.final)


class Certifier(ReportTest):
    def lab(self, logo):
        path = self.fresh("logo")
        path.write_bytes(logo)
        return self.saved('<lab format="1"><name>Lab &lt;b&gt;</name><address>1 Harbour Road\n'
                          '  Utopia City</address><accreditation>UT-17</accreditation>'
                          f'<logo file="{path.name}"/></lab>')

    def test_a_report_has_the_method_and_the_item_but_no_password(self):
        folder = self.sample("A", "--only", "ISO7816_II_1", "--only", "LDS_E_1",
                             "--only", "ISO7816_H_3", "--fault", "check-digit-left-out")
        found, page = self.found, words(folder)
        self.assertIn({"use": "Migration target", "algorithm": "RSA-PSS with SHA-256",
                       "bits": 1024}, found["algorithms"])
        self.assertIn({"item": "access", "values": {"bac": "yes"}}, found["statement"])
        self.assertIn({"id": "ISO7816_K", "title": "Terminal Authentication"}, found["units"])
        self.assertRegex(page, r"2 cases follow version 1\.4\.1 .*: LDS_E_1, ISO7816_II_1\.")
        for said in ("1024 bits", "bac: yes", "Migration policies", "Conformity is not confirmed"):
            self.assertIn(said, page)
        self.assertIn("could not be carried out: ISO7816_H_3.", found["conformity"]["statement"])
        for password in ("500540", "UT00000018"):
            self.assertNotIn(password, page + json.dumps(found))

    def test_a_report_that_is_issued_again_has_its_own_id(self):
        earlier = self.results("--chip", self.chip(), "--only", "ISO7816_M_1", "--only", "LDS_F_1")
        done = self.call("run", "--resume", self.out, "--irreversible", "--json")
        report = json.loads(done.stdout)["report"]
        self.assertNotEqual(report["id"], earlier["report"]["id"])
        self.assertIn("replaces the report " + earlier["report"]["id"], words(self.out))

    def test_every_unit_of_a_plan_has_a_title(self):
        titled = set(re.findall(r'{ "(\w+)",', (ROOT / "src/report/certifier/units.c").read_text()))
        ids = [case["id"] for case in catalogue() if re.search("ISO7816|LDS|DATA", case["id"])]
        self.assertEqual({name.rsplit("_", 1)[0] for name in ids} - titled, set())

    def test_dg3_and_dg4_are_left_out_unless_they_are_asked_for(self):
        chosen = ("--only", "LDS_G_1", "--only", "LDS_H_1")
        plain, kept = self.sample("A", *chosen), self.sample("A", *chosen, "--keep-biometrics")

        def export(folder, *arguments):
            return self.call("audit", "export", folder, "--format", "csv", *arguments).stdout
        self.merged(kept)
        for folder, text, is_kept in ((plain, words(plain), False), (kept, words(kept), True),
                                      (kept, words(self.final), False), (kept, export(kept), False),
                                      (plain, export(plain, "--keep-biometrics"), True)):
            for name in ("DG3", "DG4"):
                content = (folder / f"files/{name}.bin").read_bytes()
                for piece in (content[100:112], content[-12:]):
                    self.assertEqual(piece.hex().upper() in text, is_kept, name)
        self.audit(kept)

    def test_the_pdf_has_a_title_page_with_the_lab_and_numbered_pages(self):
        run = self.sample("A", "--only", "LDS_F_1", "--lab", self.lab(png()))
        self.assertEqual(self.found["report"]["laboratory"], "Lab <b>, 1 Harbour Road, Utopia City")
        folder = self.scratch / "final #1 100%"
        self.call("report", run, "--pdf", "--authorised-by", "Head of it", "--out", folder)
        self.assertIn("data:image/png;base64," + base64.b64encode(png()).decode(),
                      (folder / "report.html").read_text())
        pages = subprocess.run(["pdftotext", "-layout", folder / "report.pdf", "-"], check=True,
                               capture_output=True, text=True).stdout.split("\f")[:-1]
        for said in ("Lab <b>", "UT-17", "Final test report", "Signature", "Head of it"):
            self.assertIn(said, pages[0])
        self.assertNotIn("Samples and runs", pages[0])
        for number, page in enumerate(pages, 1):
            self.assertIn(f"Page {number} of {len(pages)}", page)
        self.audit(folder)

    def test_without_a_working_chromium_the_message_says_so(self):
        call = ("lds", STORED / "1/chip", "--pdf", "--out", self.scratch / "run")
        absent = self.call(*call, status=2, env=dict(os.environ, PATH="", EMRTD_CHROMIUM=""))
        self.assertIn("Chromium, which is not installed", absent.stderr)
        broken = self.call(*call, status=2, env=dict(os.environ, EMRTD_CHROMIUM="false"))
        self.assertIn("wrote no PDF", broken.stderr)
        self.audit(self.scratch / "run")

    def test_a_logo_is_a_png_or_jpeg_of_a_modest_size(self):
        for logo, cause in ((b"<svg onload='alert(1)'/>", "neither PNG nor JPEG"),
                            (png()[:40], "no whole image"), (b"\xff\xd8\xff\xe0", "no whole image"),
                            (png(60000, 60000), "60000 by 60000"),
                            (png() + bytes(1 << 19), "logo")):
            self.assertIn(cause, self.refused("lds", STORED / "1/chip", "--lab", self.lab(logo)))

    def test_the_date_of_receipt_is_a_day_in_any_usual_spelling(self):
        def message(date):
            return self.refused("report", "absent", "--out", "final", "--received", date)
        for date in ("2026-02-03", "2026/2/3", "3.2.2026", "03.02.26", "12/31/2026", "20260203",
                     "3 Feb 2026", "February 3rd, 2026", "3. März 2026", "3-FEB-26", "2028-02-29",
                     "2026-02-03T10:15:00+01:00", "Tue Feb  3 10:00:00 CET 2026", "2026年2月3日"):
            self.assertNotIn("no date", message(date), date)
        for date in (" ", "yesterday", "2026-02-29", "2026-13-01", "30.02.26", "13/13/2026", "2026",
                     "2026-02", "1.2.3", "2026-02-03x", "31 April 2026", "99999999", "1-2-2026-4"):
            self.assertIn("no date", message(date), date)
