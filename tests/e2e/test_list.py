"""The one catalogue."""
import json

from support import DEMO, ROOT, ProgramTest, ids_matching


class Catalogue(ProgramTest):
    def test_one_list_holds_every_standard_and_a_statement_narrows_it(self):
        def ids(*arguments):
            listed = json.loads(self.call("list", "--json", *arguments).stdout)
            return [case["id"] for case in listed]

        self.assertEqual(len(ids()), len(set(ids())))
        self.assertCountEqual(ids("--only", "CERT_*", "--only", "ISO7816_M_5"),
                              ids_matching("CERT_*", "ISO7816_M_[345]"))
        self.assertIn("VDS-Verifier-VISA-VT-02", ids())
        self.assertEqual(ids("--ics", DEMO), ids_matching("LDS_*", "ISO7816_*"))

    def test_no_case_of_a_release_is_lost(self):
        released = (ROOT / "tests/e2e/stored/case-ids.txt").read_text().split()
        self.assertEqual(set(released) - set(ids_matching("*")), set())
