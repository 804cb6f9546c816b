"""read, lds and probe on what issued documents, other chips and other programs have."""
import hashlib
import json
import shutil

import pki_objects as pki
from lab_support import MRZ, LabTest
from pki_objects import NULL, attribute, children, content, integer, octets, oid, seq, tlv
from support import QUICK, case_of, having, read_trace, verdicts

PASSIVE, ACTIVE, CHIP = (f"{kind}_AUTHENTICATION" for kind in ("PASSIVE", "ACTIVE", "CHIP"))
SECURITY_OBJECT = oid("2.23.136.1.1.1")
SERIAL = integer(2 ** 159 - 1)
FULL = QUICK.parent / "passport.xml"


class WithoutNull:
    """An RSA key whose DigestInfo lacks the NULL."""

    def __init__(self, key):
        self.key, self.algorithm, self.info = key, key.algorithm, key.info

    def sign(self, message):
        info = seq(seq(pki.SHA256), octets(hashlib.sha256(message).digest()))
        padded = int.from_bytes(b"\1" + b"\xff" * (125 - len(info)) + b"\0" + info, "big")
        secret = pow(65537, -1, (self.key.p - 1) * (self.key.q - 1))
        return pow(padded, secret, self.key.n).to_bytes(128, "big")


def findings(results, *names):
    return [control["observed"] for case in results["cases"] for control in case.get("controls", [])
            if control["outcome"] == "finding" and (not names or control["name"] in names)]


def reversed_name(name):
    return seq(*reversed(children(name)))


class Reading(LabTest):
    default_ics = QUICK

    def read(self, *arguments, status=0):
        self.out = self.fresh("read")
        return json.loads(self.call("read", "--json", "--out", self.out, *arguments,
                                    status=status).stdout)

    def read_chip(self, chip, *arguments, status=0):
        return self.read("--mrz", MRZ, "--chip", chip, *arguments, status=status)

    def read_faulty(self, fault, status=0, ics=QUICK):
        results = self.read("--ics", ics, "--simulate", "--fault", fault, status=status)
        self.assertTrue(self.verify(self.out)["verified"])
        return results

    def assert_one(self, found, pattern):
        self.assertEqual(len(found), 1, found)
        self.assertRegex(found[0], pattern)


class SignedDocuments(Reading):
    def setUp(self):
        super().setUp()
        self.folder = self.chip()
        self.csca = self.fresh("csca.cer")
        self.csca.write_bytes(pki.ROOT)

    def sign(self, kind=SECURITY_OBJECT, signed_kind=None, key=pki.SIGNER_KEY, signer=None,
             attributes=None, **changes):
        hashes = [seq(integer(number), octets(hashlib.sha256(path.read_bytes()).digest()))
                  for number in range(1, 17)
                  if (path := self.folder / f"DG{number}.bin").exists()]
        self.payload = seq(integer(0), seq(pki.SHA256), seq(*hashes))
        (self.folder / "EF_SOD.bin").write_bytes(tlv(0x77, pki.signed_list(
            "ML", key, signer or pki.certificate("DS"), self.payload, inner={"type": kind},
            attributes={"type": attribute(3, signed_kind or kind), **(attributes or {})},
            **changes)))

    def signed(self, status=0, **changes):
        self.sign(**changes)
        return self.read_chip(self.folder, "--csca", self.csca, status=status)

    def test_each_habit_of_a_signer_passes_with_a_finding_that_names_it(self):
        issuer = pki.named("CSCA")
        self.assertEqual(findings(self.signed(), "signature"), [])
        sha384 = attribute(4, octets(hashlib.sha384(self.payload).digest()))

        def named(name, serial=SERIAL):
            return {"info": {"version": integer(1), "sid": seq(name, serial)}}

        for changes, finding in (
                (named(reversed_name(issuer)), "issuer in another order"),
                (named(issuer.replace(pki.utf8("CSCA"), pki.teletex("CSCA"))
                       .replace(pki.printable("CSCA"), pki.teletex("CSCA"))), "string type"),
                (named(issuer, integer(5)), "serial number 05"),
                ({"info": {"sid": tlv(0x80, b"other")}}, "key identifier 6F74686572"),
                ({"kind": oid("1.3.27.1.1.1")}, r"content type 1\.3\.27\.1\.1\.1"),
                ({"signed_kind": oid("1.2.840.113549.1.7.1")}, "but signs"),
                ({"digests": pki.set_of(seq(pki.SHA1))}, "digestAlgorithms lack"),
                ({"info": {"digest": seq(pki.SHA384)}, "attributes": {"digest": sha384},
                  "digests": pki.set_of(seq(pki.SHA384))}, "SHA-384 as .* SHA-256 in"),
                ({"key": WithoutNull(pki.SIGNER_KEY)}, "of EF.SOD has .* without the NULL"),
                ({"signer": pki.certificate("DS", by=WithoutNull(pki.ROOT_KEY))},
                 "signer's certificate has .* without the NULL"),
                ({"signer": pki.certificate("DS", issuer=reversed_name(issuer))},
                 "another order than the CSCA")):
            with self.subTest(finding):
                results = self.signed(**changes)
                self.assertEqual(having(results, "pass"), [PASSIVE, ACTIVE, CHIP])
                self.assert_one(findings(results, "signature"), finding)

    def test_leniency_accepts_no_forgery(self):
        odd = {"version": integer(1), "sid": seq(reversed_name(pki.named("CSCA")), SERIAL)}
        forger = pki.certificate("DS", pki.NEXT_KEY, by=pki.NEXT_KEY)
        for changes, cause in (
                ({"key": pki.NEXT_KEY}, "does not verify"),
                ({"key": WithoutNull(pki.NEXT_KEY)}, "does not verify"),
                ({"attributes": {"digest": attribute(4, octets(bytes(32)))}}, "signed digest"),
                ({"attributes": {"digest": None}}, "signed digest"),
                ({"key": pki.NEXT_KEY, "signer": pki.certificate("DS") + forger}, "no given key")):
            with self.subTest(cause):
                self.assertIn(cause, case_of(self.signed(1, info=odd, **changes),
                                             PASSIVE)["reason"])

    def test_master_lists_that_are_bare_or_lack_the_null_are_used_and_named(self):
        self.sign()
        bare = pki.master_list_content(pki.ROOT)
        for data, finding in ((bare, "csca.cer: the master list is bare"),
                              (pki.signed_list("ML", WithoutNull(pki.SIGNER_KEY)), "the NULL")):
            self.csca.write_bytes(data)
            results = self.read_chip(self.folder, "--csca", self.csca)
            self.assertNotIn("signer", case_of(results, PASSIVE)["reason"])
            self.assert_one(findings(results, "CSCAs"), finding)
            self.assertTrue(self.verify(self.out)["verified"])
        for data, cause in ((bare[:-9], "cut short"), (pki.signed_list("DL"), "content type")):
            self.csca.write_bytes(data)
            self.assertIn(cause, self.refused("read", "--mrz", MRZ, "--chip", self.folder,
                                              "--csca", self.csca))

    def test_an_ldif_may_end_its_lines_in_any_way(self):
        self.sign()
        encoded = pki.openssl("base64", message=pki.ROOT).strip().replace(b"\n", b"\n ")
        for end in (b"\r", b"\r\n"):
            self.csca.write_bytes((b"version: 1\n\ndn: c=NL\ncACertificate;binary:: " + encoded
                                   + b"\n").replace(b"\n", end))
            self.assertNotIn("signer", case_of(self.read_chip(self.folder, "--csca", self.csca),
                                               PASSIVE)["reason"])

    def test_defects_of_well_signed_files_are_findings(self):
        self.assertEqual(findings(self.read_chip(self.folder)), [])

        def change(name, edit):
            (self.folder / name).write_bytes(edit((self.folder / name).read_bytes()))

        size = len((self.folder / "DG14.bin").read_bytes())
        change("DG14.bin", lambda old: tlv(0x6E, content(old), bytes(4)))
        change("DG1.bin", lambda old: old.replace(b"SPECIMEN", b"SOMEBODY"))
        change("EF_COM.bin", lambda old: tlv(0x60, content(old)[:old.index(b"\x5c") - 2], tlv(
            0x5C, content(old[old.index(b"\x5c"):]), b"\x6c")))
        results = self.signed()
        self.assertEqual(having(results, "pass"), [PASSIVE, ACTIVE, CHIP])
        self.assert_one(findings(results, "encoding"), f"DG14 has 4 bytes after .* offset {size}")
        self.assert_one(findings(results, "files"), "EF.COM lists DG12, which the chip lacks")
        self.assertIn("DG12 was not read", results["deviations"][0])
        self.assertRegex(str(findings(results)), "typed.*SOMEBODY")

    def test_a_key_on_a_binary_curve_is_not_supported(self):
        for form, name in (("explicit", "characteristic-two"), ("named_curve", "sect283k1")):
            info = seq(oid("0.4.0.127.0.7.2.2.1.2"), pki.ec_key("sect283k1", form).info)
            (self.folder / "DG14.bin").write_bytes(tlv(0x6E, pki.set_of(info)))
            (self.folder / "DG15.bin").unlink(missing_ok=True)
            case = case_of(self.signed(status=3), CHIP)
            self.assertEqual(case["verdict"], "inconclusive")
            self.assertRegex(case["reason"], f"{name}.* not supported")
            self.assertIn("GF(2^283)", case["reason"])
        self.assertRegex(self.call("probe", "--chip", self.folder, "--mrz", MRZ).stdout,
                         "CHECK: .*sect283k1")


class ChipsByOthers(Reading):
    def test_a_chip_that_refuses_an_sfi_is_read_after_select(self):
        for fault in ("sfi-read-ends-session", "dg14-sfi-read-ends-session"):
            results = self.read_faulty(fault)
            self.assertEqual(having(results, "pass"), [PASSIVE, ACTIVE, CHIP])
            self.assert_one(findings(results), "by its SFI in plain")
            self.assertNotIn("hash", case_of(results, PASSIVE)["reason"])
            run = self.results("--simulate", "--fault", fault, "--only", "LDS_[EFG]_*", "--only",
                               "*_K_19")
            self.assertEqual({check["outcome"] for check in run["checks"]}, {"ok"})
            self.assertLessEqual({"LDS_E_1", "LDS_F_1", "LDS_G_1", "ISO7816_K_19"},
                                 set(having(run, "pass")))

    def test_a_plain_6a82_counts_when_a_new_session_says_so_again(self):
        chip = self.chip(ics=self.statement(
            ("</ics>", '<simulation quirks="absent-file-ends-session"/></ics>')))
        for name in ("DG14.bin", "DG4.bin"):
            (chip / name).unlink()
        results = self.read_chip(chip, status=1)
        self.assertIn("EF.COM lists DG14, which the chip lacks", str(findings(results, "files")))
        self.assertTrue((self.out / "files" / "DG15.bin").exists())
        self.assertEqual({repeat["confirmed"] for repeat in results["repeats"]}, {True})
        draft = self.call("probe", "--chip", chip, "--mrz", MRZ).stdout
        for part in ("CHECK: DG14 could not be read", "CHECK: EF.COM lists DG4", 'dg3="yes"',
                     'dg4="no"', "<plans>doc9303</plans>"):
            self.assertIn(part, draft)

    def test_a_file_that_cannot_be_selected_yet_is_there(self):
        chip = self.chip(ics=self.statement(
            ("</ics>", '<simulation quirks="protected-select-refused"/></ics>')))
        self.assertIn('dg3="yes"', self.call("probe", "--chip", chip, "--mrz", MRZ).stdout)
        (chip / "EF_COM.bin").write_bytes(tlv(0x60, tlv(0x5C, b"\x61\x75")))
        self.assertRegex(self.call("probe", "--chip", chip, "--mrz", MRZ).stdout,
                         '(?s)CHECK: the sample does not show if it has .*DG3.*dg3="yes"')
        (chip / "EF_COM.bin").unlink()
        self.assertIn('dg3="yes"', self.call("probe", "--chip", chip, "--mrz", MRZ).stdout)

    def test_files_of_the_master_file_are_not_saved_under_other_names(self):
        self.read_faulty("master-file-stays-selected", status=1, ics=FULL)
        self.assertEqual(sorted(path.stem for path in (self.out / "files").iterdir()),
                         ["EF_ATR_INFO", "EF_CardAccess", "EF_CardSecurity", "EF_DIR"])

    def test_a_reader_without_extended_length_gets_short_reads(self):
        ics = self.statement(("<commands", '<commands read-size="1000"'),
                             ("</ics>", '<simulation quirks="reader-refuses-extended"/></ics>'))
        results = self.results("--simulate", "--only", "LDS_E_[12]", ics=ics)
        self.assertEqual(having(results, "pass"), ["LDS_E_1", "LDS_E_2"])

    def test_a_clone_fails_also_with_certificates(self):
        self.assertEqual(having(self.read_faulty("ca-keeps-counter", status=1), "fail"), [CHIP])

    def test_a_group_that_stays_shut_is_named(self):
        results = self.read_faulty("dg3-refused-after-ta")
        self.assertRegex(case_of(results, PASSIVE)["reason"],
                         "NOT CHECKED: the document signer, .*; the hash of DG3$")
        self.assert_one(findings(results), "DG3 was refused after a successful Terminal")

    def test_a_failed_pace_and_a_lack_of_access_control_are_findings(self):
        self.assert_one(findings(self.read_faulty("pace-refused")), "offers PACE, but .*6A87")
        results = self.read_faulty("no-access-control", status=1)
        self.assertEqual(verdicts(results)[PASSIVE], "pass")
        self.assert_one(findings(results, "access"), "open to anyone")
        self.assertIn("open to anyone", self.results("--simulate", "--fault", "no-access-control",
                                                     "--only", "LDS_E_1", status=3)["stopped"])

    def test_the_advice_after_pace_does_not_blame_the_mrz(self):
        chip = self.chip(ics=self.statement(
            ('bac="yes"', 'bac="no"'), ('"generic"', '"chip-authentication"')))
        (chip / "EF_CardSecurity.bin").unlink()
        stopped = self.read_chip(chip, status=3)["stopped"]
        self.assertIn("PACE has succeeded, so the MRZ is right", stopped)
        self.assertNotIn("check the MRZ", stopped)

    def test_a_run_reads_no_file_twice(self):
        """After its head, EF.SOD is read at each offset once, though K_19 has two passes."""
        self.results("--simulate", "--only", "*LDS_*", "--only", "*_K_19", ics=FULL)
        pieces = [event["plain"] for event in read_trace(self.out)
                  if event["event"] == "decrypted" and len(event["plain"]) > 200]
        self.assertGreater(len(pieces), 10)
        self.assertEqual(len(pieces), len(set(pieces)))


class OtherDumpers(Reading):
    def loaded(self, folder):
        out = self.fresh()
        self.call("lds", folder, "--out", out)
        return {path.name: path.read_bytes() for path in (out / "files").iterdir()}

    def test_files_are_known_by_any_usual_name_and_else_by_tag(self):
        chip = self.chip(ics=FULL)
        identifiers = {"EF_COM": 0x11E, "EF_SOD": 0x11D, "EF_CardAccess": 0x11C, "EF_DIR": 0x2F00,
                       "EF_ATR_INFO": 0x2F01, **{f"DG{n}": 0x100 + n for n in range(1, 17)}}
        wanted = self.loaded(chip)
        self.assertEqual(set(wanted), {path.name for path in chip.glob("*.bin")})
        by_name = ("EF_DIR", "EF_ATR_INFO")
        for rename in (
                lambda stem: f"{identifiers[stem]:04x}.bin" if stem in identifiers else "MF_011D",
                lambda stem: f"ef{identifiers.get(stem, 0x11D):04X}." + (
                    "bin" if stem in identifiers else "dat"),
                lambda stem: stem.replace("DG", "EF_DG").upper() + ".BIN",
                lambda stem: stem.replace("DG", "Datagroup").replace("EF_COM", "Common"),
                lambda stem: stem if stem in by_name else "x" + stem.encode().hex()):
            folder = self.fresh()
            folder.mkdir()
            for name, data in wanted.items():
                (folder / rename(name[:-4])).write_bytes(data)
            (folder / "notes.txt").write_text("a sample from the second batch, unused\n")
            (folder / "EF_SOD.DER").write_bytes(content(wanted["EF_SOD.bin"]) + NULL)
            if not any(folder.glob("x*")):
                self.assertEqual(self.loaded(folder), wanted)
            (folder / "EF_SOD.DER").unlink()
            self.assertEqual(self.loaded(folder), wanted)
        shutil.copy(chip / "DG2.bin", folder / "another")
        self.assertIn("name the same file, DG2", self.refused("lds", folder))

    def test_a_run_folder_stands_for_its_files(self):
        self.read_chip(self.chip())
        self.assertEqual(self.loaded(self.out), self.loaded(self.out / "files"))
