"""The test PKI issues, rolls over, forwards and transforms. Python's cryptography checks it."""
import datetime
import hashlib
import shutil

from service_support import GET_MASTER_LIST, TODAY, ServiceTest, tlv, use_python_with
from support import DATA, ROOT, SETS, needs_data

use_python_with("cryptography")
from cryptography import x509  # noqa: E402
from cryptography.hazmat.primitives import hashes, serialization  # noqa: E402
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa, utils  # noqa: E402

CURVE = ec.BrainpoolP256R1()


def objects(data):
    """Tag to value and whole object, for one level of TLV."""
    found = {}
    while data:
        at = 2 if data[0] & 0x1F == 0x1F else 1
        count = data[at] - 0x80 if data[at] > 0x80 else 0
        size = int.from_bytes(data[at + 1:at + 1 + count], "big") if count else data[at]
        end = at + 1 + count + size
        found[int.from_bytes(data[:at], "big")] = (data[end - size:end], data[:end])
        data = data[end:]
    return found


class Certificate:
    def __init__(self, data):
        parts = objects(objects(bytes.fromhex(data) if isinstance(data, str) else data)[0x7F21][0])
        self.body, self.signature = parts[0x7F4E][1], parts[0x5F37][0]
        self.fields = {tag: value for tag, (value, _) in objects(parts[0x7F4E][0]).items()}
        self.key = {tag: value for tag, (value, _) in objects(self.fields[0x7F49]).items()}
        self.holder, self.authority = self.fields[0x5F20].decode(), self.fields[0x42].decode()

    def verify(self, signature, data):
        half = len(signature) // 2
        curve = {32: CURVE, 48: ec.BrainpoolP384R1()}[half]
        ec.EllipticCurvePublicKey.from_encoded_point(curve, self.key[0x86]).verify(
            utils.encode_dss_signature(int.from_bytes(signature[:half], "big"),
                                       int.from_bytes(signature[half:], "big")),
            data, ec.ECDSA(hashes.SHA256()))


def verified_chain(root, outcome):
    chain = [Certificate(root.read_bytes()), *map(Certificate, outcome["certificateSeq"])]
    for issuer, subject in zip(chain, chain[1:]):
        assert subject.authority == issuer.holder
        issuer.verify(subject.signature, subject.body)
    return chain[1:]


class PkiTest(ServiceTest):
    def setUp(self):
        super().setUp()
        self.pki = self.init()
        self.cvca = self.pki / "cvca.cvcert"

    def ask(self, server, request, code, *options, role="cvca", name="RequestCertificate", **rest):
        path = request / "request.cvreq" if request.is_dir() else request
        return self.send(server, role, name, f"certReq=@{path}", *options, code=code, **rest)

    def enrol(self, server, holder, authority, role="cvca"):
        """Options to sign the next request with."""
        request = self.request(holder, authority)
        self.ask(server, request, "ok_cert_available", role=role)
        return ["--signer", self.out / f"1-{holder}.cvcert", "--signer-key", request / "key.pkcs8"]

    def damaged(self, request):
        data = (request / "request.cvreq").read_bytes()
        path = self.fresh("damaged.cvreq")
        path.write_bytes(data[:-1] + bytes([data[-1] ^ 1]))
        return path


class Issuing(PkiTest):
    def test_a_cvca_certifies_dvs_and_a_dv_terminals(self):
        server = self.serve(self.pki)
        for role, issuer, holder, chat, expiry in (("cvca", "cvca", "UTHOME00001", 0x83, "300915"),
                                                   ("cvca", "cvca", "XAAWAY00001", 0x43, "300915"),
                                                   ("dv", "dv", "UTDESK00001", 0x03, "300715")):
            root = self.pki / f"{issuer}.cvcert"
            request = self.request(holder, root)
            [issued] = verified_chain(root, self.ask(server, request, "ok_cert_available",
                                                     role=role))
            asked = Certificate((request / "request.cvreq").read_bytes())
            asked.verify(asked.signature, asked.body)
            self.assertEqual(issued.key, {6: asked.key[6], 0x86: asked.key[0x86]})
            self.assertEqual((issued.holder, issued.fields[0x7F4C][-1]), (holder, chat))
            self.assertEqual(issued.fields[0x5F24], bytes(map(int, expiry)))

    def test_the_outer_signature_covers_request_and_reference(self):
        signer = self.enrol(self.serve(self.pki), "UTHOME00001", self.cvca)
        request = self.request("UTHOME00002", self.cvca, *signer) / "request.cvreq"
        parts = objects(objects(request.read_bytes())[0x67][0])
        self.assertEqual(parts[0x42][0], b"UTHOME00001")
        Certificate(signer[1].read_bytes()).verify(parts[0x5F37][0],
                                                   parts[0x7F21][1] + parts[0x42][1])

    def test_each_refusal_at_once_and_by_callback(self):
        server = self.serve(self.pki)
        url = self.callback_url(self.pki)
        signer = self.enrol(server, "UTHOME00001", self.cvca)
        expired = ["--signer", self.pki / "expired/cvca.cvcert",
                   "--signer-key", self.pki / "expired/cvca.pkcs8"]
        other_curve = self.init("--curve", "brainpoolP384r1") / "cvca.cvcert"
        for request, code in (
                (self.damaged(self.request("UTNEW00001", self.cvca)), "inner_signature"),
                (self.damaged(self.request("UTHOME00002", self.cvca, *signer)), "outer_signature"),
                (self.request("UTHOME00002", self.cvca), "outer_signature"),
                (self.request("UTOLDDV00002", self.cvca, *expired), "expired"),
                (self.request("UTNEW00001", other_curve), "domain_parameters"),
                (self.request("UTHOME00001", self.cvca, *signer), "request_not_accepted"),
                (self.request("UTNEW00001", self.cvca, *signer), "request_not_accepted"),
                (self.cvca, "syntax")):
            self.ask(server, request, f"failure_{code}")
            outcome = self.ask(server, request, f"failure_{code}", "--callback", url)
            self.assertEqual(outcome["acknowledged"], "ok_syntax")

    def test_a_certificate_signs_until_the_end_of_its_last_day(self):
        signer = self.enrol(self.serve(self.pki), "UTHOME00001", self.cvca)
        for date, code in (("2030-09-16", "failure_expired"), ("2030-09-15", "ok_cert_available")):
            self.ask(self.serve(self.pki, date=date),
                     self.request("UTHOME00002", self.cvca, *signer), code)

    def test_a_repeated_request_gets_the_same_certificate(self):
        server, request = self.serve(self.pki), self.request("UTHOME00001", self.cvca)
        self.assertEqual(self.ask(server, request, "ok_cert_available"),
                         self.ask(server, request, "ok_cert_available"))

    def test_an_expired_pki_issues_nothing_and_keeps_its_names(self):
        server = self.serve(self.pki, date="2034-01-01")
        self.ask(server, self.request("UTHOME00001", self.cvca), "failure_internal_error")
        self.send(server, "dv", "GetCACertificates", code="failure_internal_error")
        self.call("service", "rollover", self.pki, "--date", "2034-01-01")
        self.ask(server, self.request("UTHOME00001", self.cvca), "ok_cert_available")
        self.ask(server, self.request("UTOLDTERM00009", self.cvca), "failure_request_not_accepted")

    def test_a_request_that_comes_again_is_authenticated_again(self):
        server = self.serve(self.pki)
        signer = self.enrol(server, "UTHOME00001", self.cvca)
        request = self.request("UTHOME00002", self.cvca, *signer)
        (bare := self.fresh("bare.cvreq")).write_bytes(
            objects(objects((request / "request.cvreq").read_bytes())[0x67][0])[0x7F21][1])
        for _ in range(2):
            self.ask(server, self.damaged(request), "failure_outer_signature")
            self.ask(server, bare, "failure_outer_signature")
            self.ask(server, request, "ok_cert_available")

    def test_the_old_schemas_codes_can_be_kept_to(self):
        other_curve = self.init("--curve", "brainpoolP384r1") / "cvca.cvcert"
        self.ask(self.serve(self.pki, "--schema-codes"), self.request("UTNEW00001", other_curve),
                 "failure_request_not_accepted")

    @needs_data
    def test_requests_that_others_made(self):
        server = self.serve(self.pki)
        for name, code in (("openscdp-is/UTISDVCAOD/UTISDVCAOD00001.cvreq", "ok_cert_available"),
                           ("ejbca/absp.req", "failure_outer_signature")):
            self.ask(server, DATA / "cvc" / name, code)

    def test_rollover_while_serving(self):
        server, root = self.serve(self.pki), self.pki / "root.cvcert"
        for date in ("2030-06-01", TODAY):
            self.call("service", "rollover", self.pki, "--date", date)
        links = ["UTLABCVCA00002", "UTLABCVCA00003"]
        outcome = self.send(server, "tcc", "GetCertificateChain", "keyCAR=UTLABCVCA00001",
                            code="ok_cert_available")
        self.assertEqual([each.holder for each in verified_chain(root, outcome)],
                         [*links, "UTOWNDV00003", "UTOWNTCC00003"])
        outcome = self.ask(server, self.request("UTHOME00001", root), "ok_cert_available")
        self.assertEqual([each.holder for each in verified_chain(root, outcome)],
                         [*links, "UTHOME00001"])
        outcome = self.send(self.serve(self.pki, date="2033-05-20"), "cvca", "GetCACertificates",
                            code="ok_cert_available")
        self.assertEqual([each.holder for each in verified_chain(root, outcome)], links)

    def test_a_folder_of_format_1_is_served(self):
        pki = self.copy_of(ROOT / "tests/e2e/stored/service-1")
        server = self.serve(pki, "--insecure-http")
        self.ask(server, self.request("UTHOME00001", pki / "cvca.cvcert"), "ok_cert_available")
        self.send(server, "dv", "GetCACertificates", code="ok_cert_available")
        self.send(server, "dv", "GetBlackList", code="ok_list_available")
        self.assertEqual(len(self.show(self.out / "blackList.bin")["sectors"][0]["entries"]), 4)


class ForeignCredentials(PkiTest):
    def test_a_registered_certificate_of_any_ca_serves_within_its_dates(self):
        server, key = self.serve(self.pki), ec.generate_private_key(ec.SECP256R1())
        name, pem = x509.Name.from_rfc4514_string("CN=Desk"), serialization.Encoding.PEM
        folder = shutil.copytree(self.pki / "clients/lab", self.pki / "clients/desk")
        (folder / "key.pem").write_bytes(key.private_bytes(
            pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()))
        for last_year, status in ((9999, 200), (2001, 403)):
            (folder / "cert.pem").write_bytes(x509.CertificateBuilder(
                name, name, key.public_key(), 1, datetime.datetime(2000, 1, 1),
                datetime.datetime(last_year, 1, 1)).sign(key, hashes.SHA256()).public_bytes(pem))
            self.call("service", "register", self.pki, "desk", "--allow", "dv/*",
                      "--certificate", folder / "cert.pem")
            self.assertEqual(server.post("/dv", GET_MASTER_LIST, client="desk")[0], status)


class Forwarding(PkiTest):
    def ask_abroad(self, server, request, code, *options, reference="XALABCVCA00001"):
        return self.ask(server, request, code, f"foreignCAR={reference}", *options,
                        name="RequestForeignCertificate")

    def test_the_ca_certificates_include_the_valid_foreign_ones(self):
        def foreign_holders(server, role):
            outcome = self.send(server, role, "GetCACertificates", code="ok_cert_available")
            holders = [Certificate(each).holder for each in outcome["certificateSeq"]]
            return [holder for holder in holders if holder.startswith("XA")]

        home, abroad = self.serve(self.pki), self.abroad(self.pki)
        root = abroad.pki / "root.cvcert"
        self.assertEqual(foreign_holders(home, "cvca"), ["XALABCVCA00001"])
        self.call("service", "rollover", abroad.pki, "--date", TODAY)
        self.ask_abroad(home, self.request("UTHOME00001", root), "ok_cert_available")
        self.assertEqual(foreign_holders(home, "dv"), ["XALABCVCA00001", "XALABCVCA00002"])
        self.call("service", "rollover", self.pki, "--date", "2040-01-01")
        self.assertEqual(foreign_holders(self.serve(self.pki, date="2040-01-01"), "cvca"), [])
        self.call("service", "peer", self.pki, root, "--remove")
        self.assertEqual(foreign_holders(home, "cvca"), [])

    def test_another_instance_issues(self):
        home, abroad = self.serve(self.pki), self.abroad(self.pki)
        foreign = abroad.pki / "cvca.cvcert"
        national = self.enrol(home, "UTHOME00001", self.cvca)
        first = self.request("UTHOME00002", foreign, *national)
        [issued] = verified_chain(foreign, self.ask_abroad(home, first, "ok_cert_available"))
        self.assertEqual((issued.holder, issued.fields[0x7F4C][-1]), ("UTHOME00002", 0x43))
        signer = ["--signer", self.out / "1-UTHOME00002.cvcert",
                  "--signer-key", first / "key.pkcs8"]
        outcome = self.ask_abroad(home, self.request("UTHOME00003", foreign, *signer),
                                  "ok_cert_available", "--callback", self.callback_url(self.pki))
        self.assertEqual(outcome["acknowledged"], "ok_request_forwarded")
        verified_chain(foreign, outcome)

    def test_each_refusal(self):
        home, abroad = self.serve(self.pki, "--answer", "syntax"), self.abroad(self.pki)
        foreign, url = abroad.pki / "cvca.cvcert", self.callback_url(self.pki)
        sound = self.request("UTHOME00001", foreign)
        expired = self.request("UTOLDDV00002", foreign,
                               "--signer", self.pki / "expired/cvca.cvcert",
                               "--signer-key", self.pki / "expired/cvca.pkcs8")
        self.call("service", "register", abroad.pki, "spoc", "--key", "UTHOME*")
        for options in ([], ["--callback", url]):
            self.ask_abroad(home, sound, "failure_foreignCAR_unknown", *options,
                            reference="XBLABCVCA00001")
            for request, code in ((self.damaged(sound), "inner_signature"), (expired, "expired"),
                                  (self.damaged(expired), "outer_signature"),
                                  (self.request("UTHOME00001", self.cvca), "domain_parameters"),
                                  (self.request("UTELSE00001", foreign),
                                   "request_not_accepted_foreign")):
                self.ask_abroad(home, request, f"failure_{code}", *options)
        self.call("service", "register", abroad.pki, "spoc", "--remove")
        self.ask_abroad(home, sound, "failure_not_forwarded", "--callback", url)


class ControlCentre(PkiTest):
    PARTS = {"idPICC": b"L898902C<3", "challengePICC": bytes(range(8)), "hashPK": bytes(32),
             "auxPCD": tlv(0x67, b"aux")}
    DATA = b"".join(PARTS.values())

    def signatures(self, server, name):
        for parts in ([f"hashTBS={hashlib.sha256(self.DATA).hexdigest()}"],
                      [f"{part}={value.hex()}" for part, value in self.PARTS.items()]):
            yield bytes.fromhex(self.send(server, "tcc", "GetTASignature", f"keyCHR={name}", *parts,
                                          code="ok_signature_available")["Signature"])

    def test_both_alternatives(self):
        terminal = Certificate((self.pki / "terminal.cvcert").read_bytes())
        for signature in self.signatures(self.serve(self.pki), terminal.holder):
            terminal.verify(signature, self.DATA)

    def test_under_a_vendors_rsa_cvca(self):
        pki = self.init("--cvca", SETS / "rsa/CVCA_CERT_00.cvcert",
                        "--key", SETS / "rsa/CVCA_KEY_00.pkcs8")
        terminal = Certificate((pki / "terminal.cvcert").read_bytes())
        key = rsa.RSAPublicNumbers(*(int.from_bytes(terminal.key[tag], "big")
                                     for tag in (0x82, 0x81))).public_key()
        for signature in self.signatures(self.serve(pki), terminal.holder):
            key.verify(signature, self.DATA, padding.PKCS1v15(), hashes.SHA256())

    def test_only_a_terminals_key_signs_and_only_a_whole_hash(self):
        server = self.serve(self.pki)
        for name, size, code in (("UTLABCVCA00001", 32, "CHR_unknown"),
                                 ("UTOWNDV00001", 32, "CHR_unknown"),
                                 ("UTOWNTCC00001", 31, "syntax")):
            self.send(server, "tcc", "GetTASignature", f"keyCHR={name}", f"hashTBS={'00' * size}",
                      code=f"failure_{code}")
        self.send(server, "tcc", "GetCertificateChain", "keyCAR=UTOWNDV00001",
                  code="failure_CAR_unknown")


class BlackLists(PkiTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve(self.pki)
        self.chip = ec.derive_private_key(0x1234567, CURVE)
        point = self.chip.public_key().public_numbers()
        self.point = f"04{point.x:064x}{point.y:064x}"

    def complete(self, role="dv", client="lab"):
        self.send(self.server, role, "GetBlackList", code="ok_list_available", client=client)
        return self.show(self.out / "blackList.bin")

    def agreed(self, listed, role="dv", client="lab"):
        """What the chip computes with the key of the list's sector."""
        sector = listed["sectors"][0]["id"]
        key = bytes.fromhex(self.send(self.server, role, "GetSectorPublicKey", f"sectorID={sector}",
                                      code="ok_PK_available", client=client)["sectorPK"])
        self.assertEqual(hashlib.sha256(key).hexdigest().upper(), sector)
        point = objects(objects(key)[0x7F49][0])[0x86][0]
        return self.chip.exchange(ec.ECDH(),
                                  ec.EllipticCurvePublicKey.from_encoded_point(CURVE, point))

    def test_each_sector_lists_what_the_chip_computes_there(self):
        self.call("service", "register", self.pki, "shop", "--allow", "dv/*", "--sector", "shops")
        self.call("service", "revoke", self.pki, self.point)
        identifiers = set()
        for client in ("lab", "shop"):
            listed = self.complete(client=client)
            identifier = hashlib.sha256(self.agreed(listed, client=client)).hexdigest().upper()
            self.assertIn(identifier, listed["sectors"][0]["entries"])
            identifiers.add(identifier)
        self.assertEqual(len(identifiers), 2)
        self.send(self.server, "dv", "GetSectorPublicKey", f"sectorID={listed['sectors'][0]['id']}",
                  code="failure_sectorID_unknown")
        master = self.complete("cvca")
        self.assertIn(self.agreed(master, "cvca").hex().upper(),
                      [entry[2:66] for entry in master["sectors"][0]["entries"]])

    def test_deltas_at_once_and_by_callback(self):
        url = self.callback_url(self.pki)

        def delta(base, code="ok_list_available"):
            outcomes = [self.send(self.server, "dv", "GetBlackList", f"deltaBase={base}", *options,
                                  code=code) for options in ([], ["--callback", url])]
            self.assertEqual(outcomes[1]["acknowledged"], "ok_reception_ack")
            return [self.show(path)["sectors"][0]["entries"]
                    for path in sorted(self.out.glob("deltaList*"))]

        before = self.complete()
        delta(before["id"], "ok_no_update_needed")
        delta("00", "failure_deltaBase_unknown")
        self.call("service", "revoke", self.pki, self.point)
        during = self.complete()
        identifier = hashlib.sha256(self.agreed(during)).hexdigest().upper()
        self.assertEqual(delta(before["id"]), [[identifier], []])
        self.call("service", "revoke", self.pki, self.point, "--remove")
        self.assertEqual(delta(during["id"]), [[], [identifier]])
        self.assertEqual(delta(before["id"]), [[], []])
        for _ in range(15):
            self.call("service", "revoke", self.pki, self.point)
        self.assertEqual(delta(during["id"]), [[], []])
        delta(before["id"], "ok_complete_list")

    def test_a_wrong_key_changes_nothing(self):
        versions = self.status(self.pki)["black_lists"]
        self.assertIn("no uncompressed point",
                      self.refused("service", "revoke", self.pki, self.point, "04" + "11" * 64))
        self.assertEqual(self.status(self.pki)["black_lists"], versions)

    def test_an_authentication_terminals_certificate_names_its_sector(self):
        pki = self.init("--eid")
        sector = next(each["id"] for each in self.status(pki)["sectors"]
                      if each["name"] == "terminals")
        terminal = Certificate((pki / "terminal.cvcert").read_bytes())
        self.assertTrue(terminal.fields[0x65].endswith(tlv(0x80, bytes.fromhex(sector))))
