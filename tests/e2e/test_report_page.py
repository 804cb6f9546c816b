"""report.html in a browser: on the screen and in print."""
import atexit
import functools
import hashlib
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import made_up_run
from browser import Browser
from support import PROGRAM, QUICK, ROOT, ProgramTest, having, read_trace
from test_final_report import rehash

PARTICULARS = {"laboratory": "Prüfstelle Utopia, 1 Harbour Road", "customer": "Chip & Co",
               "operator": "Bench 2", "authorised-by": "Head of the laboratory",
               "received": "2026-02-03", "report-id": "TR-2026-17", "deviation": "Tested at 31 °C"}
ONLY = [f"--only={glob}" for glob in ("*_J_1", "*_J_43", "LDS_E_2", "ISO7816_H_[34]")]
IDS = ".case > summary > b"


@functools.cache
def shared_folder():
    folder = tempfile.mkdtemp(prefix="emrtdtest-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


@functools.cache
def shared_browser():
    browser = Browser(shared_folder() / "profile")
    atexit.register(browser.close)
    return browser


@functools.cache
def shared_run():
    out = shared_folder() / "run"
    done = subprocess.run(
        [PROGRAM, "run", "--ics", QUICK, "--json", "--out", out, "--simulate", "--fault",
         "roles-ignored", *ONLY, *(f"--{name}={text}" for name, text in PARTICULARS.items())],
        capture_output=True, check=False)
    return out, json.loads(done.stdout)


@functools.cache
def shared_excerpt():
    """Without the cases that were not run, the page is drawn sooner."""
    out, found = shared_run()
    page = shared_folder() / "excerpt.html"
    subprocess.run([PROGRAM, "audit", "export", out, "--format=html", *ONLY, "--out", page],
                   check=True)
    return page, {"cases": [case for case in found["cases"] if case["passes"]]}


def several_subjects():
    """Two seals and a list with an entry, which have the same cases."""
    content = made_up_run.results()
    content["subjects"] = [
        {"name": "sound.png", "profile": "ETD", "state": None, "detected": True,
         "header_version": 4, "bytes": "DC03" * 60,
         "features": [{"tag": 2, "name": "MRZ", "value": "8A1B" * 24, "text": "I<UTO" + "<" * 67}]},
        {"name": "forged.png", "status": "INVALID", "sub_indication": "INVALID_SIGNATURE"},
        {"name": "list.ml"}, {"name": "list.ml#entry-1", "entry_of": "list.ml"}]
    content["cases"] = [
        made_up_run.case(f"SEAL_{n}", subject["name"], verdict, [made_up_run.step(1, verdict)])
        for subject, first in zip(content["subjects"], ("pass", "fail", "pass", "fail"))
        for n, verdict in ((1, first), (10, "pass"))]
    return content


class PageTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.browser = shared_browser()
        self.browser.resize(1200, 600)

    def open(self, path, anchor=""):
        self.browser.open(path, anchor)
        fetched = [event["request"]["url"] for event
                   in self.browser.seen("Network.requestWillBeSent")]
        self.assertEqual([url for url in fetched if not url.startswith("data:")],
                         [self.browser.address])

    def tearDown(self):
        self.assertEqual(self.browser.seen("Runtime.exceptionThrown", "Log.entryAdded"), [])

    def open_run(self, anchor=""):
        self.out = shared_run()[0]
        page, self.found = shared_excerpt()
        self.open(page, anchor)

    def open_made_up(self, content=None, anchor=""):
        page = self.fresh("report.html")
        self.call("audit", "export", made_up_run.write(self.fresh(), content), "--format", "html",
                  "--out", page)
        self.open(page, anchor)

    def assert_at_the_top(self, selector):
        """Just below the toolbar, and not under it."""
        self.browser.settle()
        gap = self.browser.boxes(selector)[0]["top"] - self.browser.boxes("#toolbar")[0]["bottom"]
        self.assertTrue(0 <= gap < 120, f"{selector} is {gap} px below the toolbar")

    def assert_opened(self, anchor):
        self.assertTrue(self.browser.value(f"document.getElementById('{anchor}').open"))
        self.assert_at_the_top(f'[id="{anchor}"]')

    def paper(self):
        return re.sub(r"\s+", " ", "".join(self.browser.pages()))


class Page(PageTest):
    def test_failures_come_first_and_the_filters_narrow_the_cases(self):
        self.open_run()
        browser = self.browser
        self.assertEqual(browser.shown(".unit > b")[0], "ISO7816_J")
        self.assertEqual(browser.shown(IDS)[0], "ISO7816_J_43")
        self.assertCountEqual(browser.shown(IDS), [case["id"] for case in self.found["cases"]])
        browser.enter("verdict", "pass")
        self.assertEqual(browser.shown(IDS), having(self.found, "pass"))
        browser.enter("unit", "LDS_E")
        self.assertEqual(browser.shown(IDS), ["LDS_E_2"])
        browser.click(".cells .fail")
        self.assertEqual(len(browser.shown(IDS)), len(self.found["cases"]))
        browser.enter("search", "is_cert_10 CANNOT")
        self.assertEqual(browser.shown(IDS), ["ISO7816_J_43"])

    def test_a_step_opens_to_its_apdus_and_their_trees(self):
        self.open_run()
        self.assertEqual(self.browser.shown(".message"), [])
        self.browser.unfold("#ISO7816_J_43 .step.fail")
        command, response, decrypted = [
            event for event in read_trace(self.out) if "verdict" not in event
            and (event.get("case"), event.get("pass"), event.get("step"))
            == ("ISO7816_J_43", "BAC", 2)]
        self.assertEqual(self.browser.shown(".message code"),
                         [command["wire"], command["plain"], response["wire"], decrypted["plain"]])
        self.assertEqual(self.browser.shown(".tree > ul > li > b"),
                         ["87", "8E", "7F4E", "5F37", "99", "8E"])
        self.assertEqual(self.browser.shown(".tree li li li > b"), ["06", "86", "06", "53"])
        self.assertIn('= "DETESTISDE010"', self.browser.shown(".tree")[1])
        self.assertIn("= 0.4.0.127.0.7.3.1.2.1", self.browser.shown(".tree")[1])
        self.browser.value("new Promise(function wait(done) {document.querySelector('noscript') ? "
                           "requestIdleCallback(() => wait(done)) : done()})")
        self.assertEqual(self.browser.value("document.querySelectorAll('.command').length"),
                         sum(event["event"] == "command" and event["case"] != "checks"
                             for event in read_trace(self.out)))

    def test_paper_has_every_particular_and_case_whatever_the_screen_shows(self):
        self.out, self.found = shared_run()
        self.open(self.out / "report.html")
        self.browser.value("document.querySelector('.case[open]').open = false")
        self.browser.enter("search", "nothing has this")
        pages = self.browser.pages()
        for number, page in enumerate(pages, 1):
            self.assertRegex(page, rf"Test report TR-2026-17\s+Page {number} of {len(pages)}")
        self.assertIn("End of report TR-2026-17", pages[-1])
        text = re.sub(r"\s+", " ", "".join(pages))
        hashes = [hashlib.sha256(path.read_bytes()).hexdigest() for path in (
            self.out / "inputs/ics.xml", self.out / "inputs/suites/ISO7816_J.xml",
            QUICK.parent / "set/IS_CERT_10.cvcert", self.out / "trace.jsonl")]
        for wanted in (*PARTICULARS.values(), *hashes, "DEMO-0001", "roles-ignored", "Observed",
                       *(self.found[name] for name in ("reader", "atr", "tool")),
                       self.found["started"][:10], self.found["cases"][0]["standard"],
                       *(f"{case['verdict']} {case['id']} " for case in self.found["cases"])):
            self.assertIn(wanted, text)
        self.assertNotIn("All verdicts", text)
        self.assertNotIn("Copy link", text)
        sent = {event["step"]: event["wire"] for event in read_trace(self.out) if event["event"]
                == "command" and (event.get("case"), event.get("pass")) == ("ISO7816_J_43", "BAC")
                and "step" in event}
        self.assertIn(f"→wire{sent[2]}→decrypted", text.replace(" ", ""))
        self.assertNotIn(sent[1], text.replace(" ", ""))

    def test_paper_has_the_failed_steps_of_a_run_with_very_many_failures(self):
        content = made_up_run.results()
        steps = [made_up_run.step(1, "fail"), made_up_run.step(2, "pass", "sound")]
        content["cases"] = [made_up_run.case(f"PIN_{n}", "", "fail", steps) for n in range(101)]
        self.open_made_up(content)
        self.assertEqual(self.browser.shown(".step"), [])
        text = self.paper()
        self.assertIn("← decrypted 63C2", text)
        self.assertNotIn("observed sound", text)

    def test_other_peoples_text_stays_text_and_findings_stand_out(self):
        self.open_made_up()
        browser = self.browser
        self.assertEqual(browser.value("document.querySelectorAll('img, script, style').length"), 2)
        self.assertIn(made_up_run.HOSTILE.split("\x1b")[0], browser.shown("dd")[0])
        self.assertEqual(browser.shown(IDS), ["TEXT_1", "SOAP_1", "PIN_1", "PIN_2"])
        self.assertEqual(browser.shown("header .finding"), ["1 finding"])
        self.assertIn("replay: it was accepted", browser.shown("#findings li")[0])
        browser.unfold(".controls .step")
        self.assertEqual(browser.shown(".command > b"), ["VERIFY [data withheld]"])
        browser.unfold("[id$=SOAP_1] .step")
        self.assertIn('<Body who="ERIKSSON">1 &amp; 2</Body>\n', browser.shown("pre")[0])
        browser.enter("search", "holder")
        self.assertEqual(browser.shown(".subject > dl > div > dt"), ["Holder", "Features"])

    def test_a_large_run_details_its_failures_and_names_the_rest(self):
        content = made_up_run.results()
        content["subjects"] = [{"name": f"certificate {n}"} for n in range(30)]
        content["cases"] = [
            made_up_run.case(f"CERT_{n}", subject["name"], "fail" if n < 4 else "pass")
            for subject in content["subjects"] for n in range(70)]
        self.open_made_up(content)
        self.assertEqual(self.browser.shown(IDS), ["CERT_0", "CERT_1", "CERT_2", "CERT_3"] * 30)
        self.assertEqual(self.browser.shown(".source"), [])
        self.browser.unfold(".subject")
        self.assertEqual(json.dumps(self.browser.shown(".ids")).count("CERT_"), 70)
        self.assertEqual(self.browser.shown("#matches"), ["120 of 2100 cases shown"])
        self.browser.jump("#subject-7/CERT_50")
        self.assert_opened("subject-7")


class Links(PageTest):
    def old_anchor(self, case_id):
        return f"#c{[case['id'] for case in self.found['cases']].index(case_id)}"

    def test_a_link_opens_its_case_in_a_new_a_loaded_and_a_filtered_page(self):
        self.open_run("#ISO7816_H_3")
        self.assert_opened("ISO7816_H_3")
        self.browser.jump(self.old_anchor("ISO7816_J_1"))
        self.assert_opened("ISO7816_J_1")
        # The last is the link that was followed before the filter was chosen.
        for anchor in (self.old_anchor("ISO7816_H_4"), "#iso7816_h_4", *["#ISO7816_H_4"] * 2):
            self.browser.value("ISO7816_H_4.open = false")
            self.browser.enter("verdict", "fail")
            self.browser.jump(anchor)
            self.assert_opened("ISO7816_H_4")
        self.browser.unfold("#ISO7816_H_4")  # which closes it
        self.browser.click(".cells [href$=ISO7816_H_4]")
        self.assert_opened("ISO7816_H_4")
        self.open_run(self.old_anchor("LDS_E_2"))
        self.assert_opened("LDS_E_2")

    def test_a_link_to_no_case_says_so(self):
        self.open_run("#ISO7816_Z_9%")
        self.assertEqual(self.browser.shown("#no-match"), ["No case in this list matches."])

    def test_the_control_copies_a_link_that_tells_subjects_apart(self):
        self.open_made_up(several_subjects())
        self.browser.ask("Browser.grantPermissions",
                         permissions=["clipboardReadWrite", "clipboardSanitizedWrite"])
        self.browser.value("window.clipboard = navigator.clipboard")
        for anchor in ("subject-3/SEAL_1", "subject-1/SEAL_10"):
            self.browser.click(f'[id="{anchor}"] .copy')
            self.assertEqual(self.browser.value("clipboard.readText()"),
                             f"{self.browser.address}#{anchor}")
            self.browser.value("delete Navigator.prototype.clipboard")  # as over plain HTTP
        self.browser.jump("#subject-3/SEAL_1")
        self.assert_opened("subject-3/SEAL_1")
        self.assertEqual(self.browser.shown(".linked em"), ["list.ml"])
        self.browser.jump("#SEAL_1")
        self.assertEqual(self.browser.shown(IDS), ["SEAL_1"] * 4)
        self.assert_opened("subject-2/SEAL_1")

    def test_without_the_script_a_link_opens_its_case_and_all_can_be_read(self):
        self.browser.ask("Emulation.setScriptExecutionDisabled", value=True)
        self.addCleanup(self.browser.ask, "Emulation.setScriptExecutionDisabled", value=False)
        self.open_run("#ISO7816_H_3")
        self.assertTrue(self.browser.shown("#ISO7816_H_3 .step"))
        self.browser.value("document.querySelector('#ISO7816_H_3 .aside').open = true")
        self.assertTrue(self.browser.shown(".aside code"))
        self.assertEqual(self.browser.shown("#toolbar, .copy, #ISO7816_H_4 .step"), [])
        self.assertCountEqual(self.browser.shown(IDS), [case["id"] for case in self.found["cases"]])


class Toolbar(PageTest):
    def test_a_filter_shows_its_cases_from_wherever_it_is_chosen(self):
        self.open_run()
        for place in ("0", "document.body.scrollHeight"):
            self.browser.enter("verdict", "")
            self.browser.value(f"scrollTo(0, {place})")
            self.browser.enter("verdict", "fail")
            self.assert_at_the_top(".case")

    def test_back_and_reload_restore_the_filter_with_its_cases(self):
        def assert_filtered():
            self.assertEqual(browser.value("document.getElementById('verdict').value"), "fail")
            self.assertEqual(browser.shown(IDS), having(self.found, "fail"))

        self.open_run()
        browser = self.browser
        browser.enter("verdict", "fail")
        browser.click(".cells .pass")
        self.assertEqual(len(browser.shown(IDS)), len(self.found["cases"]))
        browser.back()
        assert_filtered()
        browser.load("Page.reload")
        assert_filtered()
        history = browser.ask("Page.getNavigationHistory")
        browser.load("Page.navigate", url="about:blank")
        browser.load("Page.navigateToHistoryEntry",
                     entryId=history["entries"][history["currentIndex"]]["id"])
        browser.settle()
        assert_filtered()

    def test_subjects_are_not_counted_as_cases(self):
        self.open_made_up(several_subjects())
        self.browser.enter("verdict", "fail")
        self.assertEqual(self.browser.shown("#matches"), ["2 of 8 cases shown"])

    def test_bytes_are_found_however_they_are_spaced_and_each_hit_is_shown(self):
        self.open_run()
        browser = self.browser
        wanted = {event["case"] for event in read_trace(self.out) if "case" in event
                  and event.get("plain", "").startswith("00B08400")}
        self.assertTrue(0 < len(wanted) < len(self.found["cases"]))
        for query in ("00B08400", "00 B0 84 00", "00:b0:84:00", "0x00, 0xB0, 0x84, 0x00",
                      "'00B0 8400'"):
            browser.enter("search", query)
            self.assertCountEqual(browser.shown(IDS), wanted)
            for case_id in wanted:
                self.assertIn("00B08400", " ".join(browser.shown(f"#{case_id} code")))
        self.assertEqual(set(browser.value(
            "[...CSS.highlights.get('hit')].map(hit => hit.startContainer.data"
            ".slice(hit.startOffset, hit.endOffset))")), {"00B08400"})
        browser.enter("search", "00 84 00 00 08")  # GET CHALLENGE, before the steps
        self.assertIn("0084000008", browser.shown("#ISO7816_H_3 .aside code"))
        browser.enter("search", "0B 08 40 00")  # the same digits, from the middle of a byte
        self.assertEqual(browser.shown(IDS), [])
        browser.enter("search", "")
        self.assertEqual(browser.shown(".message"), [])

    def test_beyond_the_first_hits_a_case_shows_its_own_when_it_is_opened(self):
        content = made_up_run.results()
        content["cases"] = [
            made_up_run.case("MANY_1", "", "fail", [made_up_run.step(1, "fail", "verify " * 200)]),
            made_up_run.case("PIN_1", "", "pass", [made_up_run.step(1, "pass")])]
        self.open_made_up(content)
        self.browser.enter("search", "verify")
        self.assertEqual(self.browser.shown(".message"), [])
        self.browser.unfold("#PIN_1")
        self.assertIn("VERIFY [data withheld]", self.browser.shown(".message > b"))

    def test_the_keyboard_reaches_the_search_at_once_and_the_cases_from_there(self):
        self.open_run()
        browser = self.browser
        browser.press("Tab", 9)
        self.assertEqual(browser.value("document.activeElement.id"), "search")
        browser.enter("search", "LDS_E_2")
        browser.press("Enter", 13)
        self.assertEqual(browser.value("document.activeElement.parentElement.id"), "LDS_E_2")
        browser.press("/", 191)
        self.assertEqual(browser.value("document.activeElement.id"), "search")

    def test_copied_bytes_keep_their_label_and_direction(self):
        self.open_run()
        self.browser.unfold("#ISO7816_J_43 .step.fail")
        copied = self.browser.value("getSelection().selectAllChildren(document.querySelector("
                                    "'.step.fail')); getSelection().toString()")
        self.assertEqual(re.findall(r"(?m)^(. \w+) +([0-9A-F]+)$", copied), list(zip(
            ("→ wire", "→ decrypted", "← wire", "← decrypted"), self.browser.shown(".message code"),
            strict=True)))


class Subjects(PageTest):
    def test_each_file_has_its_verdict_on_the_first_screen(self):
        self.open_made_up(several_subjects())
        lines = self.browser.shown(".subject-verdict")
        self.assertEqual([" ".join(line.split()) for line in lines], [
            "fail forged.png 1 fail, 1 pass: INVALID INVALID_SIGNATURE Failed: SEAL_1",
            "pass sound.png 2 pass", "pass list.ml 2 pass Its entries: 1 fail"])
        self.assertLess(self.browser.boxes("#verdicts")[0]["bottom"], 600)
        self.browser.click("#verdicts span a")
        self.assert_opened("subject-2/SEAL_1")

    def test_contents_are_words_on_the_screen_and_on_paper(self):
        self.open_made_up(several_subjects())
        words = "Profile ETD Profile was detected yes Header version 4 Bytes DC03"
        self.assertIn(words, self.paper())
        self.assertEqual(self.browser.shown(".subject > dl"), [])
        self.browser.click("#verdicts [href$=subject-1]")
        text = " ".join(self.browser.shown("#subject-1 > dl")[0].split())
        self.assertIn(words, text)
        self.assertIn("MRZ (tag 2) I<UTO<<<", text)
        self.assertEqual(self.browser.shown("#legend dt"), ["ETD"])

    def test_the_legend_explains_each_profile_of_the_shipped_plans(self):
        names = {name for plan in ROOT.glob("suites/*/plan.xml")
                 for name in re.findall('<profile name="(.*?)"', plan.read_text())}
        content = made_up_run.results()
        content["sample"] = {"profiles": ["CA_KAT", made_up_run.HOSTILE]}
        content["cases"][1]["reason"] = "the ICS does not declare " + " ".join(names - {"CA_KAT"})
        self.open_made_up(content)
        self.assertCountEqual(self.browser.shown("#legend dt"), names)
        self.assertIn("MSE:Set KAT", self.browser.value("document.querySelector('abbr').title"))


class Telephone(PageTest):
    def assert_readable(self, selector):
        """With every fold open, nothing is off the screen and no column is narrow."""
        self.browser.resize(390)
        self.browser.value("document.querySelectorAll('.subject, .case.item[open] details')"
                           ".forEach(fold => fold.open = true)")
        self.browser.settle()
        self.assertEqual(self.browser.value(
            "[...document.querySelectorAll('body *')].filter(e => e.checkVisibility() && "
            "e.getBoundingClientRect().right > document.documentElement.clientWidth)"
            ".map(e => e.outerHTML.slice(0, 80))"), [])
        self.assertGreater(min(box["width"] for box in self.browser.boxes(selector)), 180)

    def test_steps_and_messages_fit(self):
        self.open_run()
        self.assert_readable(".step > .row > span:not(:first-child, .badge), .message code")

    def test_the_values_of_a_seal_fit(self):
        self.open_made_up(several_subjects())
        self.assert_readable(".subject dd")

    def test_a_final_report_fits_and_links_to_its_cases(self):
        self.call("report", shared_run()[0], "--out", final := self.fresh(), status=1)
        self.open(final / "report.html")
        self.assert_readable(".listing td, .listing th")
        self.browser.click("#decisions a")
        self.assert_opened("ISO7816_J_43")

    def test_the_contents_of_a_sample_fit_and_its_portrait_is_drawn(self):
        self.call("read", "--ics", QUICK, "--simulate", "--out", run := self.fresh())
        self.open(run / "report.html")
        self.assert_readable("#contents dd")
        self.assertTrue(self.browser.value("document.querySelector('.portrait').naturalWidth"))


class LaterRelease(ProgramTest):
    def test_it_reads_this_layout_and_notices_an_edited_verdict_or_link(self):
        def problems(page):
            (out / "report.html").write_text(page)
            rehash(out)
            done = subprocess.run([Path(PROGRAM).parent / "tests" / "later-release", "audit",
                                   "verify", out, "--json"], capture_output=True, check=False)
            return " ".join(json.loads(done.stdout)["problems"])

        for name in "AB":
            subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "group:P-256",
                            "-noenc", "-subj", f"/C=NL/CN={name}", "-keyout", "key", "-out", name],
                           cwd=self.scratch, check=True, capture_output=True)
        self.call("pki", "A", "B", "--out", out := self.fresh(), status=1)
        page = (out / "report.html").read_text()
        self.assertEqual(problems(page), "")
        self.assertIn("the verdict on a subject",
                      problems(page.replace('"badge fail">fail', '"badge pass">pass', 1)))
        self.assertIn("a unit", problems(re.sub('(<a class="fail" [^>]*?href=")[^"]*',
                                                r"\1#subject-1/CERT_VER_1", page, count=1)))
