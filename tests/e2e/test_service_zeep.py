"""zeep, driven by the WSDLs, calls every operation; and the schemas check what we send."""
import copy
import re

from service_support import TODAY, ServiceTest, receipt, use_python_with
from support import DATA, needs_data, read_trace

use_python_with("zeep")
import requests  # noqa: E402
import zeep  # noqa: E402
from lxml import etree  # noqa: E402

WSDL = "{http://schemas.xmlsoap.org/wsdl/}"
XSD = "http://www.w3.org/2001/XMLSchema"
NOW = {"callbackIndicator": "callback_not_possible", "messageID": {}, "responseURL": {}}
FILES = {"WS_DV_PassiveAuth": "dv", "WS_IS_PassiveAuth": "tcc", "WS_DV_RestrictedID": "dv",
         "WS_DV_TerminalAuth": "dv", "WS_IS_termcontr_TerminalAuth": "tcc",
         "WS_CVCA_TerminalAuth": "cvca"}


def wsdl_path(name):
    return next(path for folder in ("v1.1", "v1.0-cvca")
                for path in (DATA / "wsdl" / folder).rglob(f"{name}.wsdl"))


def mended(path):
    """The CVCA's WSDL imports by a server's URL, and names a type that its schema lacks."""
    return path.read_bytes().replace(b"dvca?xsd=", b"").replace(
        b"RequestForeignCertificateResult", b"RequestCertificateResult")


class Transport(zeep.Transport):
    def load(self, url):
        assert url.startswith(str(DATA)), url
        return mended(DATA / url)


def schemas():
    """By the qualified name of each rpc element, a schema made of its parts in the WSDL."""
    found = {}
    for path in map(wsdl_path, FILES):
        root = etree.fromstring(mended(path))
        [types] = path.parent.glob("*.xsd")
        namespace, declared = root.get("targetNamespace"), {}
        for each in root.iter(f"{WSDL}message"):
            name = each.get("name").replace("_Req", "").replace("_Res", "Response")
            parts = "".join(f'<element name="{part.get("name")}" type="{part.get("type")}"/>'
                            for part in each.iter(f"{WSDL}part"))
            declared[name] = (f'<element name="{name}"><complexType><sequence>{parts}'
                              '</sequence></complexType></element>')
        schema = etree.XMLSchema(etree.fromstring(
            f'<schema xmlns="{XSD}" xmlns:xsd="{XSD}" xmlns:ns="{root.nsmap["ns"]}" '
            f'targetNamespace="{namespace}"><import namespace="{root.nsmap["ns"]}" '
            f'schemaLocation="{types.as_uri()}"/>{"".join(declared.values())}</schema>'))
        found.update({f"{{{namespace}}}{name}": schema for name in declared})
    return found


@needs_data
class Zeep(ServiceTest):
    def setUp(self):
        super().setUp()
        self.pki = self.init()
        self.schemas, self.validated = schemas(), set()

    def validate(self, body):
        content = copy.deepcopy(etree.fromstring(body)[-1][0])
        self.schemas[content.tag].assertValid(content)
        self.validated.add(content.tag)

    def client(self, server, name):
        session, credentials = requests.Session(), self.pki / "clients/lab"
        self.addCleanup(session.close)
        session.trust_env = False
        session.verify = str(credentials / "ca.pem")
        session.cert = (str(credentials / "cert.pem"), str(credentials / "key.pem"))
        session.hooks["response"].append(lambda response, **_: self.validate(response.content))
        client = zeep.Client(str(wsdl_path(name)), transport=Transport(session=session))
        [binding] = client.wsdl.bindings
        return client.create_service(binding, f"{server.url}/{FILES[name]}")

    def new_request(self, holder, authority):
        return (self.request(holder, authority) / "request.cvreq").read_bytes()

    def test_every_operation_of_every_wsdl(self):
        server, abroad = self.serve(self.pki), self.abroad(self.pki)
        passive, terminal, restricted, dv, tcc, cvca = (self.client(server, name) for name in FILES)
        master = passive.GetMasterList(**NOW).masterList
        defects = passive.GetDefectList(**NOW).defectList
        for receiver in (passive, terminal):
            self.assertEqual([receiver.SendMasterList({}, "ok_list_available", master),
                              receiver.SendDefectList({}, "ok_list_available", defects)],
                             ["ok_received_correctly"] * 2)

        status = self.status(self.pki)
        delta = restricted.GetBlackList(**NOW, deltaIndicator="delta_list", deltaBase={
            "deltaBase": bytes.fromhex(status["black_lists"][0]["id"])})
        self.assertEqual(restricted.SendBlackList({}, delta.returnCode, delta.deltaListAddedItems,
                                                  delta.deltaListRemovedItems, {}),
                         "ok_received_correctly")
        complete = restricted.GetBlackList(**NOW, deltaIndicator="complete_list", deltaBase={})
        self.assertEqual(complete.completeListURL.string, f"{server.url}/dv/blacklist")
        key = restricted.GetSectorPublicKey(bytes.fromhex(status["sectors"][1]["id"]))
        self.assertEqual(key.sectorPK[:2], b"\x7f\x49")

        for service, name in ((cvca, "cvca"), (dv, "dv")):
            own = self.pki / f"{name}.cvcert"
            given = service.GetCACertificates(**NOW).certificateSeq.certificate
            national = [each for each in given if re.search(rb"(?s)\x5f\x20.UT", each)]
            self.assertEqual((given[:len(national)], national[-1]), (national, own.read_bytes()))
            request = self.new_request(f"UT{name}00001", own)
            issued = service.RequestCertificate(**NOW, certReq=request)
            self.assertIn(f"UT{name}00001".encode(), issued.certificateSeq.certificate[0])
        foreign = cvca.RequestForeignCertificate(
            **NOW, foreignCAR="XALABCVCA00001",
            certReq=self.new_request("UTAWAY00001", abroad.pki / "cvca.cvcert"))
        self.assertIn(b"XALABCVCA00001", foreign.certificateSeq.certificate[0])
        for receiver in (dv, tcc):
            self.assertEqual(receiver.SendCertificates({}, "ok_cert_available",
                                                       issued.certificateSeq),
                             "ok_received_correctly")

        chain = tcc.GetCertificateChain(b"UTLABCVCA00001")
        self.assertEqual(len(chain.certificateSeq.certificate), 2)
        part = {"binary": bytes(32)}
        for parts in ([part, {}, {}, {}, {}], [{}, part, part, part, part]):
            self.assertEqual(len(tcc.GetTASignature(*parts, b"UTOWNTCC00001").Signature), 64)
        self.assertEqual(self.validated,
                         {name for name in self.schemas if name.endswith("Response")})

    def test_callbacks_to_zeeps_requests(self):
        mock = self.mock(receipt)
        self.call("service", "register", self.pki, "lab", "--callback", mock.url)
        passive = self.client(self.serve(self.pki), "WS_DV_PassiveAuth")
        result = passive.GetDefectList("callback_possible", {"messageID": "7"},
                                       {"string": mock.url})
        self.assertEqual(result.returnCode, "ok_syntax")
        self.validate(body := mock.next_body())
        self.assertRegex(body, b"SendDefectList.*>7<")

    def test_all_that_we_send_is_valid(self):
        """A run of the cases has our client's requests and our server's results and callbacks."""
        foreign = self.abroad(self.pki).pki / "cvca.cvcert"
        server, url = self.serve(self.pki, "--schema-codes"), self.callback_url(self.pki)
        for role in ("cvca", "dv", "tcc"):
            out = self.fresh("run")
            self.call("service", "test", f"{server.url}/{role}", "--pki", self.pki, "--date",
                      TODAY, "--callback", url, "--foreign", foreign, "--out", out,
                      "--skip", "*SOAP*", "--skip", "*PARAM_01", "--skip", "*ACCESS*",
                      "--skip", "*FOREIGN_02",  # no schema has the codes of that message
                      status=3 if role == "cvca" else 0)
            for event in read_trace(out):
                if re.match(r"<\?xml", event.get("body", "")):
                    self.validate(event["body"].encode())
        self.assertEqual(self.validated, set(self.schemas))
