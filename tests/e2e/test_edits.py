"""<edit>, and BAC and PACE as one step a message."""
import re

from lab_support import LabTest, commands, ledger_of
from support import EXAMPLES, QUICK, ROOT, case_of, catalogue, having, read_trace

BAC = ['<select n="{n}" file="application" send="plain" expect="9000"/>',
       '<bac-challenge n="{n}" expect="9000"/>', '<bac-authenticate n="{n}" expect="9000"/>']
PACE = [f'<pace-{name} n="{{n}}" expect="9000"/>'
        for name in ("set-at", "nonce", "mapping", "key", "token")]
SELECT = '<select n="{n}" file="application" expect="9000"/>'
READ = '<read-binary n="{n}" sfi="DG1" le="1" expect="9000" data-start="61"/>'
OPEN = '<given><open/></given>'
REFUSED = 'expect="error" answer="errors-either-way"'


def case(name, *steps, given="", attributes=""):
    numbered = "".join(step.format(n=n) for n, step in enumerate(steps, 1))
    return f'<case id="{name}" {attributes}><purpose>Test.</purpose>{given}{numbered}</case>\n'


def edited(name, edit, attributes="", expect=REFUSED):
    return f'<{name} n="{{n}}" {attributes} {expect}><edit {edit}/></{name}>'


def read_with(edit, **expect):
    return edited("read-binary", edit, 'sfi="DG1" le="1"', **expect)


class Edits(LabTest):
    default_ics = QUICK

    def suite(self, *cases):
        path = self.fresh("suite.xml")
        path.write_text(f'<suite format="1" standard="Ours">\n{"".join(cases)}</suite>')
        return path

    def passes(self, *cases, **options):
        results = self.results("--simulate", "--suite", self.suite(*cases), **options)
        self.assertTrue(self.verify(self.out)["verified"])
        return results

    def sent(self, case_id):
        return [event for event in commands(self.out) if event.get("case") == case_id]

    def test_the_messages_of_each_protocol_open_every_example_as_a_precondition_does(self):
        for ics in (path for path in EXAMPLES if catalogue(path)[0]["plan"] == "eac1"):
            with self.subTest(ics.name):
                bac, pace = 'profiles="BAC"', 'profiles="PACE" each="pace-info"'
                results = self.passes(
                    case("B_1", *BAC, READ, attributes=bac),
                    case("B_2", READ, given='<given><open protocol="BAC"/></given>',
                         attributes=bac),
                    case("P_1", *PACE, SELECT, READ, attributes=pace),
                    case("P_2", READ, given=OPEN, attributes=pace), ics=ics)
                self.assertTrue(having(results, "pass"))
                for unit, instructions in (("B", "A4 84 82"), ("P", "22 86")):
                    by_steps, by_open = ([event["wire"][:8] for event in self.sent(f"{unit}_{n}")
                                          if event["wire"][2:4] in instructions] for n in (1, 2))
                    self.assertEqual(by_steps, by_open)

    def test_pace_takes_the_can_and_runs_inside_a_session(self):
        by_can = [PACE[0].replace("expect", 'password="CAN" expect'), *PACE[1:]]
        self.passes(case("P_1", *by_can, SELECT, READ), case("P_2", *PACE, SELECT, given=OPEN))
        self.assertIn("830102", self.sent("P_1")[0]["wire"])
        self.assertTrue(all("plain" in event for event in self.sent("P_2") if "step" in event))

    def test_a_sound_chip_refuses_each_spoilt_message_and_the_case_can_tell(self):
        spoilt = [
            (*BAC[:2], edited("bac-authenticate", 'at="plain" change="last-byte"')),
            (*BAC[:2], edited("bac-authenticate", 'at="wire" lc="+2"')),
            (edited("pace-set-at", 'at="plain" object="80" change="remove"'),),
            (PACE[0], edited("pace-nonce", 'at="plain" object="7C" tag="7D"')),
            (*PACE[:2], edited("pace-mapping", 'at="plain" object="7C/81" change="last-byte"')),
            (*PACE[:3], edited("pace-key", 'at="plain" object="7C/83" cut="1"')),
            (*PACE[:4], edited("pace-token", 'at="plain" object="7C/85" change="first-byte"'))]
        self.passes(*(case(f"X_{i}", *steps) for i, steps in enumerate(spoilt)))
        sound = [[re.sub("<edit.*?/>", "", step) for step in steps] for steps in spoilt]
        results = self.passes(*(case(f"X_{i}", *steps) for i, steps in enumerate(sound)), status=1)
        self.assertEqual(len(having(results, "fail")), len(spoilt))

    def test_each_message_can_be_sent_out_of_turn(self):
        names = ("bac-authenticate", "pace-mapping", "pace-key", "pace-token")
        self.passes(*(case(f"X_{name}", f'<{name} n="{{n}}" {REFUSED}/>') for name in names))

    def test_an_error_in_secure_messaging_ends_the_session(self):
        ended = f'<read-binary n="{{n}}" sfi="DG1" le="1" {REFUSED}/>'
        edits = {'at="sm" counter="+1"': "counter +1",
                 'at="sm" object="97" tag="96"': "object 97 under the tag 96 under the MAC",
                 'at="wire" object="8E" change="remove"': "object 8E left out on the wire",
                 'at="wire" p2="01"': "P2 01 on the wire"}
        results = self.passes(*(case(f"X_{i}", read_with(edit), ended, given=OPEN)
                                for i, edit in enumerate(edits)))
        self.assertEqual([event["action"] for event in read_trace(self.out)
                          if event["event"] == "step" and event["step"] == 1
                          and event["case"].startswith("X_")],
                         [f"READ BINARY of DG1 by SFI, {words}" for words in edits.values()])
        self.assertEqual(len(having(results, "pass")), len(edits))

    def test_the_session_goes_on_after_an_edit_that_the_chip_takes(self):
        gives = 'expect="9000" data-size="{}"'.format
        self.passes(case("X_1", read_with('at="plain" le="3"', expect=gives(3)),
                         read_with('at="sm" object="97" value="02"', expect=gives(2)), READ,
                         given=OPEN))

    def test_an_edit_that_finds_no_object_sends_nothing_and_fails_no_chip(self):
        results = self.passes(case("X_1", read_with('at="plain" object="7C" change="remove"'),
                                   given=OPEN), status=3)
        self.assertIn("the command has no object 7C", case_of(results, "X_1")["reason"])
        self.assertEqual([event for event in self.sent("X_1") if "step" in event], [])

    def test_an_edited_command_of_an_irreversible_case_goes_into_the_ledger(self):
        chip = self.chip()
        self.results("--chip", chip, "--irreversible", "--suite", self.suite(case(
            "X_1", read_with('at="plain" p1="FF"'), given=OPEN, attributes='irreversible="true"')))
        self.assertEqual([change["case"] for change in ledger_of(chip)["history"]], ["X_1"])

    def test_a_card_that_takes_an_edited_pin_command_is_no_longer_known(self):
        ics = ROOT / "ics" / "esign.xml"
        chip = self.chip(ics=ics)
        given = ('<given><gap password="PIN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/>'
                 '<select-esign/></given>')
        self.results("--chip", chip, "--irreversible", "--suite", self.suite(case(
            "X_1", edited("set-pin", 'at="plain" append="37"', expect='expect="9000"'),
            given=given, attributes='profiles="eSign" irreversible="true"')), ics=ics)
        self.assertEqual(ledger_of(chip)["state"]["esign_pin"], "unknown")

    def test_an_answer_that_the_edited_command_asks_for_is_no_failure(self):
        in_plain = edited("get-challenge", 'at="wire" cla="00" value="" le="8"',
                          expect='expect="9000" answer="plain" data-size="8"')
        short = edited("bac-challenge", 'at="plain" le="4"', expect='expect="9000" data-size="4"')
        ics = self.statement(("</ics>", '<simulation quirks="short-challenge-given"/></ics>'))
        self.passes(case("X_1", in_plain, given=OPEN), case("X_2", BAC[0], short), ics=ics)

    def test_the_report_says_what_the_token_step_leaves_unchecked(self):
        results = self.passes(case("P_1", *PACE, attributes='each="pace-info"'),
                              ics=ROOT / "ics" / "mappings.xml")
        passes = case_of(results, "P_1")["passes"]
        noted = ["EF.CardSecurity" in (each.get("reason") or "") for each in passes]
        self.assertEqual(noted, ["chip-authentication" in each["name"] for each in passes])
        self.assertIn(True, noted)

    def test_pace_takes_the_can_of_a_signature_card(self):
        self.passes(case("P_1", PACE[0].replace("expect", 'password="CAN" expect'), *PACE[1:]),
                    ics=ROOT / "ics" / "esign.xml")

    def test_mistakes_are_named_with_their_line(self):
        for step, message in (
                (read_with('at="plain" counter="+1"'), 'use at="sm"'),
                (read_with('at="sm" lc="3"'), 'use at="wire"'),
                (read_with('at="plain" tag="81"'), "name the object"),
                (read_with('at="plain" object="54" p1="00"'), "no part of an object"),
                (read_with('at="plain"'), "changes nothing"),
                (read_with('at="plain" object="01/02/03/04/05" cut="1"'), "object"),
                (read_with('at="plain" mac="wrong"'), "Allowed: at, cla"),
                (edited("liveness", 'at="sm" p1="00"', 'send="plain"'), 'nothing at="sm"'),
                (read_with('at="sm" object="97" length="+1" tag="96"'), "an <edit> of its own"),
                (edited("apdu", 'at="plain" ins="FE"', 'bytes="002000810131"'), "be changed"),
                (edited("verify-pin", 'at="plain" ins="B0"'), "cannot be changed")):
            refusal = self.refused("run", "--ics", QUICK, "--simulate", "--suite",
                                   self.suite(case("X_1", step)))
            self.assertIn("suite.xml:2: ", refusal)
            self.assertIn(message, refusal)

    def test_the_schema_for_editors_and_the_manual_have_every_step_type(self):
        schema = self.call("list", "--schema").stdout
        self.assertEqual(schema, (ROOT / "suites" / "suite.xsd").read_text(), "run: make schema")
        manual = "".join((ROOT / "doc" / name).read_text() for name in ("suites.md", "esign.md"))
        names = re.findall(r'<xs:element name="(.*?)"', schema.split("make schema")[1])
        self.assertEqual([name for name in names if not re.search(f"[`<]{name}[` />]", manual)], [])
