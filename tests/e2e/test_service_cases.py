"""`service test`: every case passes against our server, and fails under a named fault."""
import json
import re
import subprocess

from service_support import TODAY, Mock, ServiceTest, envelope, message
from support import HANG_SECONDS, PROGRAM, case_of, having, read_trace, verdicts

ROLES = ("cvca", "dv", "tcc")


class Cases(ServiceTest):
    def setUp(self):
        super().setUp()
        self.pki = self.init()
        self.call("service", "rollover", self.pki, "--date", TODAY)
        self.options = ["--pki", self.pki, "--date", TODAY,
                        "--callback", self.callback_url(self.pki)]

    def examine(self, server, role, *options, status=0):
        return json.loads(self.call("service", "test", f"{server.url}/{role}", "--role", role,
                                    "--json", *options, status=status).stdout)

    def failing(self, server, role, ids):
        """A wrong messageID shows only when the wait is over, so a short one is tried first."""
        for seconds in (1, 30):
            done = subprocess.run(
                [PROGRAM, "service", "test", f"{server.url}/{role}", "--json", *self.options,
                 "--timeout", str(seconds), *(f"--only={each}" for each in ids)],
                capture_output=True, timeout=HANG_SECONDS)
            self.assertIn(done.returncode, (0, 1, 3), done.stderr)
            results = json.loads(done.stdout)
            if not having(results, "inconclusive"):
                break
        return set(having(results, "fail"))

    def with_foreign_cvca(self):
        self.options += ["--foreign", self.abroad(self.pki).pki / "cvca.cvcert"]

    def test_each_passes_and_each_fails_under_a_fault(self):
        self.with_foreign_cvca()
        server, roles_of = self.serve(self.pki), {}
        for role in ROLES:
            results = self.examine(server, role, *self.options)
            self.assertEqual(set(verdicts(results).values()), {"pass", "not-applicable"})
            for case_id in having(results, "pass"):
                roles_of.setdefault(case_id, []).append(role)
        self.assertEqual(set(roles_of), set(verdicts(results)))
        server.stop()
        faults = json.loads(self.call("service", "faults", "--json").stdout)
        self.assertEqual({each for fault in faults for each in fault["detected_by"]}, set(roles_of))
        for fault in faults:
            server = self.serve(self.pki, "--fault", fault["name"])
            for role in ROLES:
                ids = {each for each in fault["detected_by"] if role in roles_of[each]}
                if ids:
                    with self.subTest(fault=fault["name"], role=role):
                        self.assertEqual(self.failing(server, role, ids), ids)
            server.stop()

    def test_reports_and_a_trace_of_every_step(self):
        out = self.fresh("run")
        done = self.call("service", "test", f"{self.serve(self.pki).url}/dv", *self.options,
                         "--out", out)
        self.assertIn("not BSI's", done.stdout)
        self.assertIn("not by BSI", (out / "report.html").read_text())
        self.call("audit", "verify", out)
        results = json.loads((out / "results.json").read_text())
        traced = {event.get("case") for event in read_trace(out)
                  if event["event"] == "soap-request"}
        self.assertEqual(set(having(results, "pass")) - traced,
                         {"TR03129_BLACK_02", "TR03129_CA_02"})  # which judge earlier answers
        self.call("certs", "request", "--holder", "UTNEXT00001", "--authority",
                  self.pki / "dv.cvcert", "--signer", out / "newest.cvcert",
                  "--signer-key", out / "newest.pkcs8", "--out", self.fresh())

    def test_a_case_that_lacks_an_input_is_inconclusive(self):
        server, lacking = self.serve(self.pki), {}
        bare = ("--tls", self.pki / "clients/lab", "--date", TODAY)
        for role in ROLES:
            results = self.examine(server, role, *bare, status=3)
            self.assertEqual(having(results, "not-run"), [])
            for case_id in having(results, "inconclusive"):
                option = re.search(r"needs .* \((--[\w-]+)", case_of(results, case_id)["reason"])
                lacking.setdefault(option.group(1), set()).add(case_id.removeprefix("TR03129_"))
        self.assertEqual(lacking, {
            "--callback": {f"CALLBACK_0{n}" for n in range(1, 7)},
            "--csca": {"MASTER_01", "DEFECT_01", "BLACK_01"},
            "--cvca": {"CA_02", "CHAIN_01", *(f"SIGN_0{n}" for n in (1, 2, 3, 5, 6))},
            "--delta-base": {"BLACK_06"}, "--expired": {"REQUEST_05"},
            "--foreign": {"FOREIGN_01", "FOREIGN_03", "FOREIGN_04"}})
        late = self.examine(server, "dv", "--pki", self.pki, "--date", "2040-01-01", "--only",
                            "*CA_02", status=3)
        self.assertIn("it has expired", case_of(late, "TR03129_CA_02")["reason"])
        self.examine(server, "dv", "--pki", self.pki, "--date", TODAY, "--skip", "*CALLBACK*")

    def test_the_services_own_cvca_is_told_from_a_foreign_one(self):
        foreign = self.init("--country", "XA", "--curve", "secp224r1")
        self.call("service", "peer", self.pki, foreign / "cvca.cvcert")
        server = self.serve(self.pki)
        bare = ("--tls", self.pki / "clients/lab", "--date", TODAY, "--only", "*REQUEST_01")
        self.examine(server, "dv", *bare)
        self.examine(server, "cvca", *bare, "--foreign", foreign / "cvca.cvcert")
        results = self.examine(server, "cvca", *bare, status=3)
        self.assertIn("--cvca", case_of(results, "TR03129_REQUEST_01")["reason"])

    def test_a_service_that_only_calls_back(self):
        server = self.serve(self.pki, "--answer", "callback-only")
        self.examine(server, "dv", *self.options)
        results = self.examine(server, "dv", "--pki", self.pki, "--date", TODAY, status=3)
        self.assertIn("--callback", case_of(results, "TR03129_MASTER_01")["reason"])

    def test_what_a_service_may_do_fails_nothing(self):
        server = self.serve(self.pki, "--answer", "sync", "--insecure-http", "--schema-codes")
        self.call("service", "publish", self.pki, "--withdraw", "master")
        self.call("service", "register", self.pki, "anonymous", "--key", "XX*")
        found = verdicts(self.examine(server, "cvca", *self.options, status=3))
        self.assertEqual([found[f"TR03129_{name}"] for name in
                          ("CALLBACK_02", "ACCESS_01", "MASTER_01", "REQUEST_01", "REQUEST_08")],
                         ["not-applicable"] * 2 + ["inconclusive"] * 3)

    def test_a_service_that_refuses_everything_passes_nothing(self):
        fault = envelope("<s:Fault><faultcode>s:Server</faultcode>"
                         "<faultstring>no</faultstring></s:Fault>")
        for status, body in ((404, b""), (403, b""), (500, fault), (200, b"<html/>"),
                             (200, message("GetMasterListResponse", "<Result/>"))):
            url = self.mock(lambda _: (status, {}, body)).url
            results = json.loads(self.call("service", "test", url, "--role", "dv", "--json",
                                           status=3 if status // 100 == 4 else 1).stdout)
            self.assertEqual(having(results, "pass"), [])

    def test_a_gateway_that_fails_decides_nothing(self):
        server = self.serve(self.pki, "--insecure-http")

        def gateway(body):
            status, reply = server.post("/dv", body)
            return (200, {}, reply) if status == 200 else (503, {}, b"")

        results = json.loads(self.call("service", "test", self.mock(gateway).url, "--role", "dv",
                                       "--only", "*SOAP*", "--json", status=3).stdout)
        self.assertEqual(having(results, "inconclusive"), ["TR03129_SOAP_01", "TR03129_SOAP_02"])

    def test_a_certificate_that_is_not_valid_yet_fails(self):
        results = self.examine(self.serve(self.pki, date="2030-06-17"), "dv", *self.options,
                               "--only", "*REQUEST_01", status=1)
        self.assertIn("not valid yet", case_of(results, "TR03129_REQUEST_01")["reason"])

    def test_cases_for_another_role_alone_judge_nothing(self):
        self.examine(self.serve(self.pki), "dv", *self.options, "--only", "*SIGN*", status=3)

    def test_a_service_that_hangs_up_is_inconclusive(self):
        results = json.loads(self.call("service", "test", self.mock(lambda body: None).url,
                                       "--role", "tcc", "--json", status=3).stdout)
        self.assertEqual(having(results, "pass") + having(results, "fail"), [])

    def test_the_service_gets_no_request_that_the_trace_lacks(self):
        class DropsSecondRequest(Mock.Handler):
            protocol_version = "HTTP/1.1"
            answered = False

            def do_POST(self):
                if not self.answered:
                    self.answered = True
                    return super().do_POST()
                self.server.bodies.put(self.rfile.read(int(self.headers["Content-Length"])))
                self.close_connection = True

        mock, out = self.mock(lambda body: (404, {}, b"")), self.fresh("run")
        mock.RequestHandlerClass = DropsSecondRequest
        self.call("service", "test", mock.url, "--role", "dv", "--out", out, status=3)
        events = [event["event"] for event in read_trace(out)]
        self.assertGreater(events.count("soap-request"), 1)
        self.assertEqual(mock.bodies.qsize(), events.count("soap-request"))
        self.assertEqual(mock.bodies.qsize(), events.count("soap-response"))
