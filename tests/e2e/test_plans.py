"""A plan, a profile and a case are XML alone."""
import json
import os
import shutil

from lab_support import LabTest
from support import QUICK, ROOT, case_of, having, ids_matching, verdicts

READ = '<given><open/></given><read-binary n="1" sfi="DG1" le="1" expect="9000"/>'


def case(name, profiles=""):
    return f'<case id="{name}" profiles="{profiles}"><purpose>Test.</purpose>{READ}</case>'


class Plans(LabTest):
    default_ics = QUICK

    def setUp(self):
        super().setUp()
        self.data = self.fresh("data")
        self.data.mkdir()
        for name in ("certsets", "ics"):
            (self.data / name).symlink_to(ROOT / name)
        shutil.move(self.copy_of(ROOT / "suites"), self.data / "suites")

    def call(self, *arguments, **options):
        return super().call(*arguments, env=dict(os.environ, EMRTD_DATA_DIR=str(self.data)),
                            **options)

    def add_plan(self, profiles, *cases, name="extra", attributes="", rules="",
                 application="ePassport", folder_name="extra"):
        folder = self.data / "suites" / folder_name
        folder.mkdir(exist_ok=True)
        lines = "".join(f'<profile name="{key}" if="{value}"/>' for key, value in profiles.items())
        (folder / "plan.xml").write_text(
            f'<plan format="1" name="{name}" standard="Ours" application="{application}" '
            f'{attributes}>\n{lines}{rules}<suite file="T.xml"/></plan>')
        (folder / "T.xml").write_text(f'<suite format="1" standard="Ours">{"".join(cases)}</suite>')

    def listed(self, *arguments):
        return json.loads(self.call("list", "--json", *arguments).stdout)

    def test_profiles_are_conditions_on_the_statement(self):
        conditions = {"AES": ("access/pace[@cipher='AES-128']", "pass"),
                      "DES": ("access/pace[@cipher='3DES']", "not-applicable"),
                      "Long": ("yes(commands/@extended-length)", "pass"),
                      "KeyId": ("yes(chip-authentication/@explicit-key-selection)",
                                "not-applicable"),
                      "Both": ("$BAC and $PACE", "pass"),
                      "PaceOnly": ("$PACE and not($BAC)", "not-applicable")}
        self.add_plan({name: text for name, (text, _) in conditions.items()},
                      *(case(name, name) for name in conditions))
        results = self.results("--simulate", "--plan", "extra")
        self.assertEqual(verdicts(results), {name: due for name, (_, due) in conditions.items()})
        self.assertEqual(case_of(results, "DES")["reason"], "the ICS does not declare DES")

    def test_a_statement_names_its_plans_and_the_option_takes_precedence(self):
        self.add_plan({}, case("X_1"))
        both = self.statement(("</ics>", "<plans>extra\n eac1</plans></ics>"))
        for ics, options, plans in ((QUICK, [], {"eac1"}), (both, [], {"eac1", "extra"}),
                                    (both, ["--plan", "extra"], {"extra"})):
            self.assertEqual({each["plan"] for each in self.listed("--ics", ics, *options)}, plans)
        results = self.results("--simulate", "--only", "X_1", "--only", "LDS_E_1", ics=both)
        self.assertEqual(having(results, "pass"), ["LDS_E_1", "X_1"])
        self.call("audit", "verify", self.out)

    def test_there_is_no_limit_on_profiles(self):
        names = [f"Profile_{number}" for number in range(200)]
        self.add_plan({name: "$BAC" for name in names} | {"Last": "$RSA"},
                      case("T_1", " ".join(names)), case("T_2", " ".join([*names, "Last"])))
        results = self.results("--simulate", "--plan", "extra")
        self.assertEqual(verdicts(results), {"T_1": "pass", "T_2": "not-applicable"})
        self.assertEqual(case_of(results, "T_1")["profiles"], names)

    def test_a_statement_gets_a_plan_only_if_it_is_named_or_a_default(self):
        before = self.listed("--ics", QUICK)
        self.add_plan({}, case("T_1"))
        self.assertEqual(self.listed("--ics", QUICK), before)
        self.assertIn(("T_1", "extra"), [(each["id"], each["plan"]) for each in self.listed()])
        self.add_plan({}, case("T_1"), attributes='default="true"')
        self.assertIn("T_1", [each["id"] for each in self.listed("--ics", QUICK)])

    def test_one_run_takes_two_plans_and_spares_the_sample_to_the_last(self):
        self.add_plan({}, case("T_1"))
        results = self.results("--simulate", "--plan", "extra", "--plan", "eac1", "--only", "T_1",
                               "--only", "LDS_F_*", "--only", "ISO7816_M_2")
        self.assertEqual(having(results, "pass"), [*ids_matching("LDS_F_*"), "T_1", "ISO7816_M_2"])

    def test_a_run_is_resumed_by_the_plan_that_its_folder_keeps(self):
        self.add_plan({"AES": "access/pace"}, case("T_1"), case("T_2", "AES"))
        self.results("--chip", self.chip(), "--plan", "extra")
        trace = self.out / "trace.jsonl"
        trace.write_text("".join(trace.read_text().splitlines(keepends=True)[:-4]))
        shutil.rmtree(self.data / "suites" / "extra")
        self.assertEqual(verdicts(self.resume()), {"T_1": "pass", "T_2": "pass"})

    def test_a_profile_that_the_sample_has_and_the_statement_denies_is_not_passed_over(self):
        self.add_plan({"Iris": "$DG4 and $TA"}, case("T_1", "Iris"))
        results = self.results("--chip", self.chip(), "--plan", "extra", status=3,
                               ics=self.statement(('dg4="yes"', 'dg4="no"')))
        self.assertIn("but the sample has it", case_of(results, "T_1")["reason"])

    def test_a_plan_takes_the_procedures_of_another_alone_or_beside_it(self):
        given = ('<given><open/><chip-authentication/><read-trust-points/>'
                 '<perform procedure="authorise"/></given>')
        reads_dg3 = case("T_1").replace("<given><open/></given>", given).replace("DG1", "DG3")
        self.add_plan({}, reads_dg3, name="before", folder_name="before",
                      rules='<suite file="procedures.xml" from="eac1"/>')
        self.assertIn("T_1", [each["id"] for each in self.listed()])
        for more in ((), ("--plan", "eac1")):
            results = self.results("--simulate", "--plan", "before", *more, "--only", "T_1")
            self.assertEqual(having(results, "pass"), ["T_1"])
            self.assertTrue(self.verify(self.out)["verified"])

    def test_a_plan_cannot_change_a_chip_unasked(self):
        link = '<verify-certificate n="1" name="LINK_CERT_7" expect="9000"/>'
        helper = f'<{{0}} id="link"><purpose>Test.</purpose>{link}</{{0}}>'.format
        for cases in ((case("T_1").replace(READ, link),),
                      (helper("procedure"),
                       case("T_1").replace("<open/>", '<open/><perform procedure="link"/>')),
                      (helper("control"), case("T_1").replace('profiles=""', 'controls="link"'))):
            self.add_plan({}, *cases)
            self.assertIn("changed for good",
                          self.refused("run", "--ics", QUICK, "--simulate", "--plan", "extra"))

    def test_what_is_for_one_application_does_not_run_on_another(self):
        self.add_plan({"TA": "$TA"}, case("T_1"), application="eSign",
                      rules="<rules>LDS_F_1</rules>")
        self.assertIn("the rules are not for the eSign application", self.refused(
            "run", "--ics", ROOT / "ics" / "esign.xml", "--simulate", "--plan", "extra"))
        self.add_plan({"eSign": "$BAC"},
                      '<case id="T_1" profiles="eSign" irreversible="true"><purpose>Test.</purpose>'
                      '<set-pin n="1" expect="9000"/></case>')
        results = self.results("--simulate", "--plan", "extra", status=3)
        self.assertIn("needs a statement with eSign", case_of(results, "T_1")["reason"])

    def test_mistakes_are_named(self):
        slow = "count(//*[//*[//*[//*[//*[//*[//*]]]]]]) > count(//*[count(//*[count(//*[count(" \
               "//*[count(//*[count(//*)])])])])])"
        for profiles, options, message in (
                ({"A": "$BAC or $PAKE"}, {}, "plan.xml:2: there is no feature $PAKE"),
                ({"A": "access["}, {}, "plan.xml:2: the condition of A is not XPath"),
                ({"A": "no(files)"}, {}, "plan.xml:2: the condition of A cannot be evaluated"),
                ({"A": slow}, {}, "plan.xml:2: the condition of A cannot be evaluated"),
                ({"B": "$BAC"}, {}, "T.xml: T_1: there is no profile A"),
                ({"A": "$BAC"}, {"rules": '<suite file="ISO7816_N.xml" from="esign"/>'}, "_N.xml"),
                ({"A": "$BAC"}, {"name": "other"}, 'the plan needs name="extra"'),
                ({"A": "$BAC"}, {"rules": "<rules>LDS_Z_1</rules>"}, "LDS_Z_1: there is no such")):
            self.add_plan(profiles, case("T_1", "A"), **options)
            refusal = self.refused("run", "--ics", QUICK, "--simulate", "--plan", "extra")
            self.assertIn(message, refusal)
            self.assertEqual(len(refusal.splitlines()), 1)
        self.assertIn(", eac1 (", self.refused("list", "--ics", QUICK, "--plan", "eac"))
        self.assertIn("is for the eSign application",
                      self.refused("list", "--ics", QUICK, "--plan", "esign"))
