"""Defect lists and black lists: built, read by OpenSSL, and judged with and without flaws."""
import hashlib
import json
import subprocess

from service_support import ServiceTest, tlv, use_python_with
from support import DATA, QUICK, case_of, having, ids_matching, needs_data, verdicts

use_python_with("cryptography")
from cryptography import x509  # noqa: E402
from cryptography.hazmat.primitives import hashes, serialization  # noqa: E402
from cryptography.hazmat.primitives.asymmetric import ec  # noqa: E402

BSI, PKCS = bytes.fromhex("04007f0007"), bytes.fromhex("2a864886f70d01")
DEFECTS, BLACK = BSI + b"\3\1\5", BSI + b"\3\2\2"
SHA256 = tlv(6, bytes.fromhex("608648016503040201"))
ZERO = tlv(2, b"\0")
HASHES = [bytes([number]) * 32 for number in (1, 2)]


def sequence(*parts):
    return tlv(0x30, *parts)


def indefinite(tag, *parts):
    return bytes([tag, 0x80]) + b"".join(parts) + b"\0\0"


def in_pieces(value):
    return indefinite(0x24, tlv(4, value[:3]), indefinite(0x24, tlv(4, value[3:])))


def black(entries=HASHES, kind=0, base=b"", version=ZERO, wrap=tlv, string=lambda v: tlv(4, v)):
    sector = wrap(0x30, string(b"sector"), wrap(0x30, *map(string, entries)))
    return wrap(0x30, version, tlv(2, bytes([kind])), string(b"list"), base, wrap(0x30, sector))


def known(category, number, parameter=b""):
    return sequence(tlv(6, DEFECTS + bytes([category, number])), parameter)


def defects(*entries, signer=tlv(0x80, b"key"), digest=b"", version=ZERO):
    return sequence(version, SHA256, tlv(0x31, sequence(signer, digest, tlv(0x31, *entries))))


def issued_in(country):
    return sequence(sequence(tlv(0x31, sequence(tlv(6, b"\x55\4\6"), tlv(0x13, country)))), ZERO)


class Lists(ServiceTest):
    def setUp(self):
        super().setUp()
        self.pki = self.init()
        self.csca = self.pki / "signers/csca/cert.pem"
        folder = self.pki / "signers/lists"
        self.signer = x509.load_pem_x509_certificate((folder / "cert.pem").read_bytes())
        self.key = serialization.load_pem_private_key((folder / "key.pem").read_bytes(), None)

    def signed(self, content, kind=BLACK, description=b"Sector", wrap=tlv, **changes):
        """A SignedData that owes nothing to the program."""
        attributes = {"type": (PKCS + b"\x09\3", tlv(6, kind)),
                      "digest": (PKCS + b"\x09\4", tlv(4, hashlib.sha256(content).digest())),
                      "time": (PKCS + b"\x09\5", tlv(0x17, b"300615120000Z")),
                      "described": (BSI + b"\3\1\6", tlv(0x0C, description))}
        signed = sorted(sequence(tlv(6, oid), tlv(0x31, changes.get(name, value)))
                        for name, (oid, value) in attributes.items()
                        if changes.get(name) != b"")
        key_id = self.signer.extensions.get_extension_for_class(x509.SubjectKeyIdentifier)
        parts = {"version": tlv(2, b"\3"), "algorithms": tlv(0x31, sequence(SHA256)),
                 "enclosed": wrap(0xA0, in_pieces(content) if wrap != tlv else tlv(4, content)),
                 "certificates": tlv(0xA0, self.signer.public_bytes(serialization.Encoding.DER)),
                 "crls": b"", "signer_version": tlv(2, b"\3"), "stray": b"", **changes}
        signer = sequence(parts["signer_version"], tlv(0x80, key_id.value.digest),
                          sequence(SHA256), tlv(0xA0, *signed),
                          sequence(tlv(6, bytes.fromhex("2a8648ce3d040302"))),
                          tlv(4, self.key.sign(tlv(0x31, *signed), ec.ECDSA(hashes.SHA256()))))
        path = self.fresh("list.der")
        path.write_bytes(wrap(0x30, tlv(6, PKCS + b"\7\2"), wrap(0xA0, wrap(
            0x30, parts["version"], parts["algorithms"],
            wrap(0x30, tlv(6, kind), parts["enclosed"]),
            parts["certificates"], parts["crls"], tlv(0x31, signer), parts["stray"]))))
        return path

    def judge(self, *arguments, status=0):
        return json.loads(self.call("pki", "--json", *arguments, status=status).stdout)

    def test_each_case_fails_on_its_flaw_and_passes_without(self):
        def with_defects(content, description=b"Internal"):
            return self.signed(content, DEFECTS, description)

        point = b"\4" + bytes(64)
        sound = [self.signed(black()), self.signed(black([])),
                 self.signed(black([point], 1, tlv(4, b"old")), description=b"Master"),
                 self.signed(black([b"\xEE" * 128, b"\xEE" * 127]), description=b"Master"),
                 self.signed(black(wrap=indefinite, string=in_pieces), wrap=indefinite),
                 with_defects(defects(known(4, 3), known(1, 99), digest=tlv(4, HASHES[0])),
                              b"Commercial"),
                 with_defects(defects(known(1, 1, tlv(10, b"\x20")), signer=issued_in(b"UT")),
                              b"External")]
        results = self.judge("--issuer", self.csca, *sound)
        all_ids = set(verdicts(results))
        self.assertEqual(set(having(results, "pass")), all_ids)
        self.assertEqual(self.show(sound[4]), self.show(sound[0]))
        flawed = [
            ("SD_01", self.signed(black(), stray=tlv(5))),
            ("SD_02", self.signed(black(), version=tlv(2, b"\1"))),
            ("SD_03", self.signed(black(), algorithms=tlv(0x31))),
            ("SD_04 BL_01 BL_02", self.signed(black(), enclosed=b"")),
            ("SD_05", self.signed(black(), certificates=b"")),
            ("SD_06", self.signed(black(), crls=tlv(0xA1))),
            ("SD_07", self.signed(black(), signer_version=tlv(2, b"\1"))),
            ("SD_08", self.signed(black(), time=b"")),
            ("SD_09", self.signed(black(), described=tlv(0x13, b"Sector"))),
            ("SD_09", self.signed(black(), description=b"\xff\xfe")),
            ("SD_10", self.signed(black(), digest=tlv(4, bytes(32)))),
            ("BL_01 BL_02", self.signed(black(version=tlv(2, b"\xff")))),
            ("BL_02", self.signed(black() + b"\0")),
            ("BL_03", self.signed(black(kind=3, base=tlv(4, b"old")))),
            ("BL_04", self.signed(black(base=tlv(4, b"old")))),
            ("BL_04", self.signed(black(kind=2))),
            ("BL_05", self.signed(black([bytes(32), bytes(20)]))),
            ("BL_05", self.signed(black([b"\2" + bytes(32)]), description=b"Master")),
            ("BL_05", self.signed(black([point]))),
            *(("BL_05", self.signed(black([key]), description=b"Master")) for key in (
                b"\4", b"\xEE" * 120, tlv(4, point), sequence(tlv(4, bytes(124))))),
            ("DL_02", with_defects(defects(signer=sequence(sequence(ZERO), ZERO)))),
            ("DL_02", with_defects(defects(signer=sequence(sequence(), tlv(2))))),
            ("DL_01 DL_02", with_defects(defects(version=b""))),
            ("DL_02", with_defects(defects(signer=tlv(4, b"key")))),
            ("DL_03", with_defects(defects(digest=tlv(4, bytes(20))))),
            ("DL_05", with_defects(defects(known(4, 2)), b"Commercial")),
            ("DL_06", with_defects(defects(signer=issued_in(b"XA")), b"External")),
            *(("DL_04", with_defects(defects(entry))) for entry in (
                known(1, 1), known(1, 1, tlv(10, b"\5")), known(1, 2, sequence()),
                known(1, 3, tlv(5)), known(2, 1, tlv(0x31, tlv(2, b"\x11"))),
                known(4, 1, sequence()), known(1, 99, sequence(tlv(2)))))]
        results = self.judge(*(path for _, path in flawed), status=1)
        for ids, path in flawed:
            failed = {case["id"] for case in results["cases"]
                      if case["verdict"] == "fail" and case["subject"] in (str(path), path.name)}
            self.assertEqual(failed, {f"TR03129_{each}" for each in ids.split()}, path.name)
        other = self.judge("--issuer", self.pki / "tls/server/ca.pem", sound[0], status=1)
        self.assertEqual(set(having(results, "fail") + having(other, "fail")), all_ids)

    def test_an_issuer_whose_key_cannot_be_read_fails_nothing_in_any_order(self):
        csca = x509.load_pem_x509_certificate(self.csca.read_bytes())
        ec_key = bytes.fromhex("2a8648ce3d0201")
        (unread := self.fresh()).write_bytes(
            csca.public_bytes(serialization.Encoding.DER).replace(ec_key, ec_key[:-1] + b"\x09"))
        issuers = [f"--issuer={path}" for path in (unread, self.pki / "tls/server/ca.pem")]
        for order in (issuers, issuers[::-1]):
            self.assertEqual(having(self.judge(*order, self.signed(black()), status=3),
                                    "inconclusive"), ["TR03129_SD_11"])
        self.assertIn("could not be verified", self.refused(
            "read", "--ics", QUICK, "--chip", self.chip(ics=QUICK), "--defect-csca", unread,
            "--defect-list", self.signed(defects(), DEFECTS)))

    def test_all_eleven_defects_are_built_as_the_appendix_has_them(self):
        security_object = self.signed(black())
        csca = x509.load_pem_x509_certificate(self.csca.read_bytes())
        wanted = [
            ("CertRevoked", {"status": 4}, known(1, 1, tlv(10, b"\4"))),
            ("CertReplaced", {"file": str(self.csca)},
             known(1, 2, csca.public_bytes(serialization.Encoding.DER))),
            ("ChipAuthKeyRevoked", {}, known(1, 3)), ("ActiveAuthKeyRevoked", {}, known(1, 4)),
            ("ePassportDGMalformed", {"data_groups": [2]}, known(2, 1, tlv(0x31, tlv(2, b"\2")))),
            ("SODInvalid", {}, known(2, 2)),
            ("eIDDGMalformed", {"data_groups": [21]}, known(3, 1, tlv(0x31, tlv(2, b"\x15")))),
            ("eIDIntegrity", {}, known(3, 2)),
            ("CardSecurityMalformed", {"file": security_object.name},
             known(4, 1, security_object.read_bytes())),
            ("ChipSecurityMalformed", {}, known(4, 2)), ("PowerDownReq", {}, known(4, 3))]
        self.check_built(defects(*(encoded for _, _, encoded in wanted)), {
            "list": "defect", "description": "Internal", "defects": [{
                "key_id": b"key".hex(),
                "known": [{"type": name, **parameters} for name, parameters, _ in wanted]}]})

    def test_a_black_list_is_built_from_json_and_from_lines(self):
        lines = self.fresh("entries.txt")
        lines.write_bytes(f"{HASHES[0].hex()}\r\n\r\n".encode("utf-16"))
        self.check_built(black(kind=2, base=tlv(4, b"old")), {
            "list": "black", "description": "Sector", "type": "removed", "id": b"list".hex(),
            "base": b"old".hex(),
            "sectors": [{"id": b"sector".hex(), "file": lines.name, "entries": [HASHES[1].hex()]}]})

    def test_any_line_end_parts_the_entries_and_counts_once(self):
        lines = self.fresh("entries.txt")
        description = {"list": "black", "description": "Sector", "type": "complete", "id": "01",
                       "sectors": [{"id": "02", "file": lines.name}]}
        for end in ("\n", "\r\n", "\r"):
            with self.subTest(end=end):
                lines.write_bytes(f"AA BB{end}CC DD{end}".encode())
                shown = self.show(self.build_list(self.pki, description))
                self.assertEqual(shown["sectors"][0]["entries"], ["AABB", "CCDD"])
                lines.write_bytes(f"AA{end}{end}no hex".encode())
                self.assertIn("entries.txt:3: ", self.build_list(self.pki, description, status=2))

    def test_an_entries_file_without_entries_is_refused(self):
        lines = self.fresh("entries.txt")
        for text in (b"", b"\r\n"):
            lines.write_bytes(text)
            self.assertIn("holds no entry", self.build_list(self.pki, {
                "list": "black", "description": "Sector", "type": "complete", "id": "01",
                "sectors": [{"id": "02", "file": lines.name}]}, status=2))

    def content_by_openssl(self, path):
        return subprocess.run(["openssl", "cms", "-verify", "-inform", "DER", "-in", path,
                               "-CAfile", self.csca, "-purpose", "any", "-binary"],
                              check=True, capture_output=True).stdout

    def check_built(self, content, description):
        made = self.build_list(self.pki, description)
        self.assertEqual(self.content_by_openssl(made), content)
        self.judge("--issuer", self.csca, made)
        again = self.build_list(self.pki, self.show(made))
        self.assertEqual(self.content_by_openssl(again), content)

    def test_a_wrong_description_names_the_place(self):
        for entry, cause in (({"type": "Revoked"}, "CertRevoked"),
                             ({"type": "CertRevoked"}, "StatusCode"),
                             ({"type": "CertRevoked", "staus": 1}, "unknown here: staus"),
                             ({"type": "ePassportDGMalformed", "data_groups": [17]}, "1 to 16"),
                             ({"type": "CertReplaced", "file": "nowhere.cer"}, "nowhere.cer")):
            said = self.build_list(self.pki, {"list": "defect", "description": "", "defects": [
                {"key_id": "01", "known": [entry]}]}, status=2)
            self.assertIn("list.json: defects[0]: known[0]: ", said)
            self.assertIn(cause, said)

    @needs_data
    def test_the_german_defect_list(self):
        path = DATA / "pki/defectlist/DE_defectlist.der"
        [csca] = (DATA / "pki").rglob("DE_CSCA07_root.cer")
        self.assertEqual(set(having(self.judge("--issuer", csca, path), "pass")),
                         set(ids_matching("TR03129_SD_*", "TR03129_DL_*"))
                         - {"TR03129_DL_05", "TR03129_DL_06"})  # it is described as Internal
        self.assertEqual(len(self.show(path)["defects"]), 5)

    @needs_data
    def test_black_lists_that_others_made(self):
        folder = DATA / "pki/blacklist"
        paths = sorted(folder.glob("*.der"))
        self.assertEqual(len(paths), 8)
        for path in paths:
            results = self.judge("--issuer", folder / "signer.pem", path, status=1)
            self.assertEqual(having(results, "fail"), ["TR03129_SD_09"])  # none has a description
            version = case_of(results, "TR03129_BL_01")
            if "v2" in path.name:
                self.assertIn("v2(1), a later list version", version["reason"])
            else:
                self.assertCountEqual(having(results, "pass") + having(results, "fail"),
                                      ids_matching("TR03129_SD_*", "TR03129_BL_*"))
        listed = self.show(folder / "blacklistv2-delta-5x2-error.der")
        self.assertEqual([len(sector["entries"]) for sector in listed["sectors"]], [10, 5])
