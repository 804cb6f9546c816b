"""`read` with a defect list, and with a control centre that holds the terminal's key."""
import base64
import json
import subprocess

from lab_support import MRZ, ledger_of, state_of
from service_support import ServiceTest, message
from support import DEMO, QUICK, SETS, case_of, read_trace, verdicts

PASSIVE, TERMINAL = "PASSIVE_AUTHENTICATION", "TERMINAL_AUTHENTICATION"
TCC = "uri:EAC-PKI-TermContr-Protocol/1.1"


class ReadTest(ServiceTest):
    def read(self, *options, status=0):
        self.out = self.fresh("read")
        return json.loads(self.call("read", "--chip", self.sample, "--json", "--out", self.out,
                                    *options, status=status).stdout)


class DefectLists(ReadTest):
    default_ics = QUICK

    def setUp(self):
        super().setUp()
        self.pki, self.sample = self.init(), self.chip()
        self.csca = self.pki / "signers/csca/cert.pem"
        self.signer = self.signer_of_sample()

    def signer_of_sample(self):
        self.read("--ics", QUICK)
        [sod] = (self.out / "files").glob("*SOD*")
        signer = self.fresh("signer.pem")
        subprocess.run(["openssl", "cms", "-verify", "-noverify", "-inform", "DER", "-signer",
                        signer], input=sod.read_bytes()[4:], check=True, capture_output=True)
        return signer

    def apply(self, known, *options, status, signer=None):
        made = self.build_list(self.pki, {"list": "defect", "description": "Internal", "defects": [
            {"certificate": str(signer or self.signer), "known": known}]})
        return self.read("--ics", QUICK, "--defect-list", made, "--defect-csca", self.csca,
                         *options, status=status)

    def test_what_each_defect_does_to_the_verdicts(self):
        harmless = [{"type": name} for name in ("SODInvalid", "eIDIntegrity", "PowerDownReq",
                                                "0.4.0.127.0.7.3.1.5.3.9")]
        for known, status, changed in (
                (harmless, 0, {}),
                ([{"type": "CertRevoked", "status": 1}], 1, {PASSIVE: "fail"}),
                ([{"type": "0.4.0.127.0.7.3.1.5.1.9"}], 1, {PASSIVE: "fail"}),
                ([{"type": "0.4.0.127.0.7.3.1.5.2.9"}], 1, {PASSIVE: "fail"}),
                ([{"type": "0.4.0.127.0.7.3.1.5.4.9"}], 3, {PASSIVE: "inconclusive"}),
                ([{"type": "ChipAuthKeyRevoked"}], 3, {"CHIP_AUTHENTICATION": "inconclusive"}),
                ([{"type": "ActiveAuthKeyRevoked"}], 3, {"ACTIVE_AUTHENTICATION": "inconclusive"})):
            found = verdicts(self.apply(known, status=status))
            self.assertEqual({name: verdict for name, verdict in found.items()
                              if verdict != "pass"}, changed, known)
        self.call("audit", "verify", self.out)

    def test_a_malformed_data_group_is_ignored(self):
        [stored] = self.sample.rglob("*DG2*")
        stored.write_bytes(stored.read_bytes()[:-8] + bytes(8))
        for number, status, cause in ((2, 3, "manual inspection"), (3, 1, "DG2 does not match")):
            results = self.apply([{"type": "ePassportDGMalformed", "data_groups": [number]}],
                                 status=status)
            self.assertIn(cause, case_of(results, PASSIVE)["reason"])

    def test_a_replacement_certificate_is_used(self):
        self.read("--ics", QUICK, "--csca", self.csca, status=1)
        self.apply([{"type": "CertReplaced", "file": str(self.signer)}], "--csca", self.csca,
                   status=0)
        self.apply([{"type": "CertReplaced", "file": str(self.csca)}], status=1)

    def test_the_hash_tells_signers_of_one_name_and_number_apart(self):
        twin, self.sample = self.signer, self.chip()
        self.apply([{"type": "CertRevoked", "status": 0}], signer=twin, status=0)

    def test_a_list_must_come_from_the_named_csca(self):
        made = self.build_list(self.pki, {"list": "defect", "description": "", "defects": []})
        read = ["read", "--ics", QUICK, "--chip", self.sample, "--defect-list", made]
        self.assertIn("--defect-csca", self.refused(*read))
        self.assertIn("not certified", self.refused(*read, "--defect-csca", self.signer))
        made.write_bytes(made.read_bytes()[:-1] + bytes([made.read_bytes()[-1] ^ 1]))
        self.assertIn("does not verify", self.refused(*read, "--defect-csca", self.csca))


class ControlCentre(ReadTest):
    def setUp(self):
        super().setUp()
        self.pki = self.init("--cvca", SETS / "ecdsa/CVCA_CERT_00.cvcert",
                             "--key", SETS / "ecdsa/CVCA_KEY_00.pkcs8")
        self.sample = self.chip()

    def through(self, server, *options, status=0):
        results = self.read("--ics", DEMO, "--tcc", f"{server.url}/tcc",
                            "--tls", server.pki / "clients/lab", *options, status=status)
        self.assertEqual(bool(list((self.out / "files").glob("*DG3*"))), status == 0)
        self.call("audit", "verify", self.out)
        return case_of(results, TERMINAL)

    def test_the_bench_signs_nothing(self):
        server = self.serve(self.pki)
        self.assertEqual(self.through(server)["verdict"], "pass")
        self.assertNotIn("signature", {event["event"] for event in read_trace(self.out)})
        self.assertIn("GetTASignature: ok_signature_available", server.log.read_text())

    def test_a_link_certificate_needs_permission(self):
        self.call("service", "rollover", self.pki, "--date", "2027-01-01")
        server = self.serve(self.pki)
        self.assertIn("--irreversible", self.through(server, status=3)["reason"])
        self.assertNotIn(b"CVCA00002", next((self.out / "files").glob("*CVCA*")).read_bytes())
        self.assertFalse((self.sample / "ledgers").exists())
        before, no_folder = state_of(self.sample), self.fresh("file")
        no_folder.write_text("")
        self.assertIn("ledger cannot be kept", self.through(
            server, "--irreversible", "--ledger", no_folder, status=3)["reason"])
        self.assertEqual(state_of(self.sample), before)
        self.through(server, "--irreversible")
        self.assertIn(b"CVCA00002", next((self.out / "files").glob("*CVCA*")).read_bytes())
        self.assert_on_record("UTTESTCVCA00002")

    def assert_on_record(self, link):
        ledger = ledger_of(self.sample)
        self.assertEqual(state_of(self.sample)["current_date"], "2027-01-01")
        self.assertEqual(ledger["state"], {"current_date": "2027-01-01",
                                           "trust_points": [link, "UTTESTCVCA00001"]})
        change = ledger["history"][0]
        self.assertEqual((change["action"], change["outcome"]), (link, "taken"))
        sent = next(event for event in read_trace(self.out)
                    if event["event"] == "command" and event.get("plain", "").startswith("002A"))
        self.assertLessEqual(change["time"], sent["time"])
        self.assertRegex(self.refused("certs", "renew", "--ics", DEMO, "--chip", self.sample,
                                      "--out", "unused"), "CENTRE-.*name it with --key")

    def test_a_foreign_dvs_certificate_can_move_the_date_too(self):
        """Without the sample's set, nothing tells that this one is as old as the trust point."""
        chain = "".join(
            "<t:certificate>%s</t:certificate>"
            % base64.b64encode((SETS / f"ecdsa/{name}.cvcert").read_bytes()).decode()
            for name in ("DV_CERT_2", "IS_CERT_2a"))
        reply = message("GetCertificateChainResponse",
                        "<Result><t:returnCode>ok_cert_available</t:returnCode>"
                        f"<t:certificateSeq>{chain}</t:certificateSeq></Result>", TCC)
        url = self.mock(lambda body: (200, {}, reply)).url
        for sample, cause in ((("--mrz", MRZ), "--irreversible"),
                              (("--ics", DEMO), "the control centre: ")):
            results = self.read(*sample, "--tcc", url, status=3)
            self.assertIn(cause, case_of(results, TERMINAL)["reason"])
        done = self.call("read", "--chip", self.sample, "--mrz", MRZ, "--tcc", url,
                         "--irreversible", "--out", self.fresh(), status=3)
        self.assertIn("without --ics", done.stderr)
        self.assertEqual({change["action"] for change in ledger_of(self.sample)["history"]},
                         {"DETESTDVDE002"})

    def test_a_centres_failure_is_not_the_samples(self):
        for server, cause in ((self.serve(self.pki, "--fault", "damages-signatures"), "signature"),
                              (self.serve(self.pki, "--fault", "damages-chains"), "chain"),
                              (self.serve(self.init()), "failure_CAR_unknown")):
            self.assertIn(cause, self.through(server, status=3)["reason"])
