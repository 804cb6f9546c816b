"""<template> in suites."""
from support import QUICK, ProgramTest, case_of, having

ROWS = '<row n="1" file="DG1" tag="61"/><row n="2" file="DG2" twice="yes"/>'
CASE = """<case id="X_{n}" clause="4.{n}"><purpose>Reads {file} &amp; more.</purpose>
<given><open/></given>
<read-binary n="1" sfi="{file}" le="1" expect="9000" data-start="{tag}"/>
<read-binary only-with="twice" n="2" le="2" expect="9000"/></case>"""


class Templates(ProgramTest):
    default_ics = QUICK

    def suite(self, content):
        path = self.fresh("suite.xml")
        path.write_text(f'<suite format="1" standard="Ours">\n<template>{content}</template>'
                        '</suite>')
        return path

    def test_each_case_is_made_for_each_row_and_audited_from_the_template(self):
        suite = self.suite(ROWS + CASE + CASE.replace("X_", "Y_"))
        results = self.results("--simulate", "--suite", suite)
        self.assertEqual(having(results, "pass"), ["X_1", "X_2", "Y_1", "Y_2"])
        first, second = (case_of(results, name) for name in ("X_1", "X_2"))
        self.assertEqual((second["purpose"], second["clause"]), ("Reads DG2 & more.", "4.2"))
        self.assertEqual([["61" in step["expected"] for step in case["passes"][0]["steps"]]
                          for case in (first, second)], [[True], [False, False]])
        suite.unlink()
        self.call("audit", "verify", self.out)

    def test_mistakes_are_named_with_their_line(self):
        large = f'<row n="{"1" * 100000}"/><case><purpose>{"{n}" * 100}</purpose></case>'
        for content, message in (
                (ROWS + CASE.replace("{tag}", "{tga}"), ':4: no row of the template has "tga"'),
                (ROWS + CASE.replace("{tag}", "{tag"), ":4: a { has no }"),
                (ROWS + CASE.replace('"twice"', '"once"'), ':5: no row of the template has "once"'),
                (ROWS.replace("61", "6x") + CASE, ":4: Element 'read-binary'"),
                (ROWS.replace("DG2", "DG99") + CASE, ':4: there is no file "DG99"'),
                (ROWS + CASE.replace("X_{n}", "X_1"), "X_1: the suites hold this id twice"),
                (ROWS, ":2: a template needs a <row> and a <case>"),
                (CASE, ":2: a template needs a <row> and a <case>"),
                (ROWS + "<template/>", ":2: a template cannot hold another"),
                ("<row><case/></row>" + CASE, ":2: a <row> has attributes only"),
                ("<row/>" * 1001 + CASE, "the limit of 1000 rows"),
                (large, ":2: the templates give more than the limit of 8 MiB")):
            with self.subTest(message):
                self.assertIn(message, self.refused("run", "--ics", QUICK, "--simulate", "--suite",
                                                    self.suite(content)))
