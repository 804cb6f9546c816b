"""The pki command: its inputs, how it relates them, its limits, and real objects."""
import base64
import collections
import csv
import hashlib
import json
import textwrap

from pki_objects import (NEXT_KEY, NULL, ROOT, SIGNER_KEY, RsaKey, alt_name, certificate, crl,
                         ec_key, generalized, integer, master_list_content, name, named, oid,
                         openssl, printable, rsa_info, seq, signed_list, utc, utf8)
from support import DATA, ROOT as SOURCE, ProgramTest, case_of, having, needs_data

DS = certificate("DS")
PKI = DATA / "pki"


def pem(der, label="CERTIFICATE"):
    lines = textwrap.wrap(base64.b64encode(der).decode(), 64)
    return "\n".join([f"-----BEGIN {label}-----", *lines, f"-----END {label}-----", ""])


def ldif(country, attribute, der):
    line = f"{attribute}:: {base64.b64encode(der).decode()}"
    folded = "\n ".join(line[start:start + 70] for start in range(0, len(line), 70))
    return f"dn: cn=C\\=XX\\,c=XX,o=any,\n c={country},dc=pkd\n{folded}\n\n"


def profiles(results):
    return [subject["profile"] for subject in results["subjects"]]


def failed_steps(results):
    found = collections.defaultdict(set)
    for case in results["cases"]:
        found[case["subject"]] |= {f"{case['id']}.{step['step']}" for run in case["passes"]
                                   for step in run["steps"] if step["verdict"] == "fail"}
    return found


class PkiTest(ProgramTest):
    def file(self, data, name="object"):
        path = self.fresh(name)
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return path

    def judged(self, *arguments, status=0):
        return json.loads(self.call("pki", "--json", *arguments, status=status).stdout)


class Inputs(PkiTest):
    def test_every_form_of_a_file_gives_the_same_object(self):
        text, bare = pem(ROOT), base64.b64encode(ROOT)
        forms = [ROOT, text, text.replace("\n", "\r\n"), text.replace("\n", " "), bare,
                 ROOT.hex(" "), bare.rstrip(b"="), base64.encodebytes(ROOT),
                 text.encode("utf-16"), text.encode("utf-8-sig"),
                 f"0 s: Dear colleague,\n{text}dn: c=NL",
                 pem(b"secret", "PRIVATE KEY") + text, pem(ROOT + seq(), "TRUSTED CERTIFICATE"),
                 openssl("crl2pkcs7", "-nocrl", "-certfile", "c", files={"c": text.encode()})]
        results = self.judged("--state", "nld", *map(self.file, forms))
        self.assertEqual([subject["sha256"] for subject in results["subjects"]],
                         [hashlib.sha256(ROOT).hexdigest().upper()] * len(forms))

    def test_a_bundle_holds_several_kinds_that_find_each_other(self):
        bundle = pem(DS) + pem(crl(), "X509 CRL") + pem(signed_list("DL"), "CMS") + pem(ROOT)
        results = self.judged("--state", "NL", self.file(bundle))
        self.assertEqual(profiles(results), ["DS", "CRL", "DL", "CSCA-Root"])

    def test_an_ldif_gives_the_state_of_each_entry(self):
        text = "version: 1\n\n" + ldif("NL", "pkdMasterListContent", signed_list("ML")) \
            + ldif("NL", "certificateRevocationList;binary", crl()) \
            + ldif("BE", "userCertificate;binary", DS)
        results = self.judged(self.file(text.replace("\n", "\r\n")), status=1)
        self.assertEqual(profiles(results), ["ML", "CRL", "DS"])
        self.assertEqual(having(results, "fail"), ["CERT_ISS_4", "CERT_SAN_3"])

    def test_a_folder_passes_over_other_files_aloud_and_does_not_keep_them(self):
        folder, out = self.fresh(), self.fresh("out")
        (folder / "inner").mkdir(parents=True)
        (folder / "inner" / "loop").symlink_to(folder)
        for path, data in (("inner/ds.cer", DS), ("root.cer", ROOT), ("notes.txt", b"Hello!"),
                           ("key.pem", pem(b"secret", "PRIVATE KEY").encode())):
            (folder / path).write_bytes(data)
        done = self.call("pki", "--state", "NL", "--out", out, folder, folder / "root.cer")
        self.assertRegex(done.stderr, r"passed over .*key.pem.*\n.*passed over .*notes.txt")
        self.assertIn("ds.cer: certificate, profile DS (detected)", done.stdout)
        self.assertEqual(sorted(path.read_bytes() for path in (out / "inputs").iterdir()),
                         sorted([DS, ROOT]))
        self.call("audit", "verify", out)

    def test_the_signer_of_a_security_object_is_judged(self):
        results = self.judged(SOURCE / "tests/e2e/stored/1/chip/EF_SOD.bin", status=1)
        self.assertEqual(profiles(results), ["DS"])
        self.assertEqual(case_of(results, "CERT_CERT_2")["verdict"], "pass")

    def test_the_signer_is_found_however_its_issuer_is_spelled(self):
        for issuer in (named("", cn=printable("CSCA")), name(cn=utf8("CSCA"), c=printable("NL"))):
            signed = signed_list("DL", signer=DS, inner={"type": oid("2.23.136.1.1.1")},
                                 info={"sid": seq(issuer, integer(2 ** 159 - 1))})
            self.assertEqual(profiles(self.judged("--state=NL", "--issuer", self.file(ROOT),
                                                  self.file(signed))), ["DS"])

    def test_a_bare_master_list_supplies_issuers_and_is_not_judged(self):
        bare = self.file(master_list_content(ROOT, certificate("CSCA-Link")))
        self.judged("--state=NL", "--issuer", bare, self.file(DS))
        self.assertIn("the content of a master list", self.refused("pki", bare))

    def test_unusable_input_is_refused_with_file_and_cause(self):
        deep = NULL
        for _ in range(64):
            deep = seq(deep)
        self.call("pki", "--profile", "ds", self.file(deep), status=1)
        for data, cause in (
                (b"", "empty"), ("Hello!", "neither PEM"), (bytes(99), "no certificate"),
                ("\n" + pem(DS)[:-40], "line 2: the PEM block has no end"),
                (pem(DS).replace("M", "?", 1), "line 1: the PEM block is not base64"),
                ("dn: c=NL\nuserCertificate:< file:///a\n", "line 2: the LDIF value"),
                (seq(deep), "limit of 64"), (b"\x30\x80" * 10 ** 6, "limit of 64"),
                (certificate("DS", ext={"ope": seq(deep)}), "limit of 64"),
                (certificate("DS", key_info=rsa_info(2 ** 16384 + 1)), "16385 bits"),
                (certificate("DS", ext={"eku": seq(oid("2.23.136.1.1.11.1"))}), "bar code")):
            path = self.file(data)
            self.assertRegex(self.refused("pki", path), f"{path.name}: .*{cause}")
        with path.open("wb") as file:
            file.truncate(256 * 2 ** 20 + 1)
        self.assertIn(f"{path.name}: larger than the limit of 256 MiB", self.refused("pki", path))
        self.assertIn("CSCA-Link", self.refused("pki", "--profile", "Link", path))
        self.assertIn("XXA", self.refused("pki", "--state", "XXA", path))

    def test_text_in_an_object_cannot_steer_the_terminal(self):
        hostile = certificate("DS", subject=named("\x1b[2J", c=printable("\x1b]")))
        self.assertNotIn("\x1b", self.call("pki", "--all", self.file(hostile), status=1).stdout)


class Relations(PkiTest):
    def test_what_is_missing_makes_cases_inconclusive_and_says_so(self):
        results = self.judged(self.file(DS), status=3)
        self.assertEqual(having(results, "inconclusive"), [
            "CERT_ALG_3", "CERT_SIGV_2", "CERT_ISS_4", "CERT_ISS_5", "CERT_VAL_3", "CERT_AKI_5",
            "CERT_IAN_4"])
        self.assertIn("issuer is missing", case_of(results, "CERT_SIGV_2")["reason"])
        self.assertIn("--state", case_of(results, "CERT_ISS_4")["reason"])
        results = self.judged("--profile", "CSCA-Root-New", self.file(ROOT), status=3)
        self.assertIn("link certificate", case_of(results, "CERT_NCH_4")["reason"])
        self.assertFalse(results["subjects"][0]["detected"])

    def test_another_root_of_the_same_name_fails_nothing(self):
        other = self.file(certificate("CSCA-Root", NEXT_KEY))
        self.judged("--state", "NL", "--issuer", other, self.file(DS), status=3)

    def test_of_two_roots_with_one_key_the_one_that_fits_is_taken(self):
        short = certificate("CSCA-Root", validity=seq(utc("200101000000Z"), utc("210101000000Z")))
        self.judged("--state", "NL", "--issuer", self.file(pem(short) + pem(ROOT)), self.file(DS))

    def test_a_master_list_supplies_issuers_but_must_hold_its_own(self):
        self.judged("--state", "NL", "--issuer", self.file(signed_list("ML")), self.file(DS))
        lacking = signed_list("ML", payload=master_list_content())
        results = self.judged("--issuer", self.file(ROOT), self.file(lacking), status=1)
        self.assertEqual(having(results, "inconclusive"), ["ML_SIG_2"])

    def test_a_flawed_root_blocks_what_it_signed_and_is_named(self):
        key = ec_key("prime256v1", "named_curve")
        root = self.file(certificate("CSCA-Root", key), "root")
        signed = signed_list("DL", signer=certificate("DLS", by=key))
        results = self.judged("--issuer", root, self.file(signed), status=3)
        self.assertIn(f"{root}, CERT_ECDSA_1 failed", case_of(results, "DL_SIG_2")["reason"])

    def test_the_codes_of_doc_9303_are_known(self):
        for state, code in (("DE", dict(locality="D")), ("UN", dict(locality="UNO")),
                            ("KS", dict(locality="RKS")), ("CN", dict(locality="CHN", st="HKG"))):
            names = alt_name(**{key: printable(value) for key, value in code.items()})
            subject = named("CSCA", c=printable(state))
            self.judged("--state", state, self.file(certificate(
                "CSCA-Root", issuer=subject, subject=subject, ext={"san": names, "ian": names})))

    def test_a_failure_names_field_offset_and_both_values(self):
        time = generalized("20300101000000Z")
        der = certificate("CSCA-Root", validity=seq(utc("200101000000Z"), time))
        step = case_of(self.judged(self.file(der), status=1), "CERT_VAL_2")["passes"][0]["steps"][2]
        self.assertEqual((step["action"], step["expected"], step["observed"]), (
            "validity", "UTCTime for a date before 2050",
            f'notAfter as GeneralizedTime "20300101000000Z" at offset {der.index(time)}'))

    def test_an_rsa_exponent_of_1_passes_as_printed_and_is_a_finding(self):
        signer = self.file(certificate("DS", key_info=rsa_info(SIGNER_KEY.n, 1)))
        case = case_of(self.judged("--state=NL", "--issuer", self.file(ROOT), signer), "CERT_RSA_3")
        self.assertEqual((case["verdict"], case["controls"][0]["outcome"]), ("pass", "finding"))

    def test_entries_are_summed_up_by_country_and_case(self):
        subject = name(c=printable("be"))
        foreign = certificate("CSCA-Root", RsaKey("other"), issuer=subject, subject=subject)
        path = self.file(signed_list("ML", payload=master_list_content(ROOT, foreign)))
        summary = self.judged("--entries", path, status=1)["subjects"][0]
        self.assertEqual(summary["by_country"], {
            "NL": {"certificates": 1, "failing": 0},
            "BE": {"certificates": 1, "failing": 1,
                   "cases": {"CERT_ISS_2": 1, "CERT_SUB_2": 1, "CERT_SAN_3": 1}}})
        self.assertEqual(summary["by_case"]["CERT_ISS_2"], {"pass": 1, "fail": 1})
        self.assertRegex(self.call("pki", "--entries", path, status=1).stdout,
                         r"(?s)\n  BE +1 +1  CERT_ISS_2 .*\n  CERT_SAN_3 +1 +0 +1\n")


# What each of ICAO's codes means in Part 5.
ICAO_CODES = {
    "CDP.14": {"CERT_CDP_1.1"}, "IAN.14": {"CERT_IAN_1.1"}, "SAN.14": {"CERT_SAN_1.1"},
    "DTL.14": {"CERT_DTL_1.1"}, "SIG.42": {"CERT_ALG_1.1"}, "ISS.34": {"CERT_ISS_2.5"},
    "SUB.34": {"CERT_SUB_2.5"}, "SUB.11": {"CERT_SUB_2.4", "CERT_SUB_2.6"},
    "SAN.69": {"CERT_SAN_3.2"}, "IAN.69": {"CERT_IAN_4.1"}, "BAC.15": {"CERT_EXT_2.1"},
    "BAC.25": {"CERT_EXT_2.1"}, "EXT.22": {"CERT_EXT_2.1"}}
# What Part 5 finds beyond them; doc/pki.md explains each.
BEYOND_ICAO = {
    "CN": {"CERT_PKU_1.1"}, "IT": {"CERT_PKU_1.1", "CERT_SAN_3.1"}, "US": {"CERT_SAN_3.1"},
    "OM": {"CERT_DTL_3.1"},
    "DE": {"CERT_ALG_1.2", "CERT_SAN_1.1", "CERT_SAN_3.1", "CERT_IAN_1.1", "CERT_CDP_1.1",
           "CERT_DTL_1.1"}}


@needs_data
class RealObjects(PkiTest):
    def test_icao_s_own_findings(self):
        results = self.judged(PKI / "pkd/icaopkd-003-excerpt.ldif", PKI / "pkd/issuers", status=1)
        by_hash = {subject["sha256"].lower(): subject for subject in results["subjects"]}
        failed, beyond = failed_steps(results), collections.defaultdict(set)
        rows = list(csv.reader((PKI / "pkd/index.tsv").read_text().splitlines(), delimiter="\t"))
        self.assertEqual(len(rows), 1 + 42)
        for file, country, issuer, codes in rows[1:]:
            signer = by_hash[hashlib.sha256((PKI / "pkd/ds" / file).read_bytes()).hexdigest()]
            self.assertEqual((signer["profile"], signer["root"]),
                             ("DS", str(PKI / "pkd/issuers" / issuer)))
            for role, found in ((":DSC.", failed[signer["name"]]),
                                (":CSCA.", failed[signer["root"]])):
                meanings = [ICAO_CODES[code[-6:]] for code in codes.split() if role in code]
                for meaning in meanings:
                    self.assertTrue(meaning & found, (file, role, meaning))
                if found.difference(*meanings):
                    beyond[country] |= found.difference(*meanings)
        self.assertEqual(beyond, BEYOND_ICAO)

    def test_every_file_gets_verdicts_and_known_signatures_verify(self):
        folders = [PKI / folder for folder in ("crl", "csca", "ds", "masterlist", "pkd/ds")]
        results = self.judged(*folders, status=1)
        self.assertEqual({subject["name"] for subject in results["subjects"]},
                         {str(path) for folder in folders for path in folder.iterdir()})
        verdicts = collections.defaultdict(set)
        for case in results["cases"]:
            if "SIGV" in case["id"] or case["id"] == "ML_SIG_2":
                verdicts[case["verdict"]].add(case["subject"].rpartition("/")[2])
        self.assertEqual(verdicts["fail"], {"ICAO_2023-03.ml"})
        self.assertEqual(verdicts["inconclusive"], {"dsc_de_0142fd5cf927.cer", "test_wrong.ml"})
        self.assertIn("without the NULL", json.dumps(results))

    def test_defect_and_black_lists_go_to_their_own_cases(self):
        files = [PKI / "defectlist/DE_defectlist.der", *sorted(PKI.glob("blacklist/*.der"))]
        results = self.judged(*files, status=1)
        self.assertEqual(profiles(results), ["defect-list"] + ["black-list"] * 8)
        self.assertEqual({case["subject"] for case in results["cases"]
                          if case["verdict"] == "pass"}, set(map(str, files)))

    def test_entries_of_a_master_list(self):
        results = self.judged("--entries", PKI / "masterlist/DE_2026-05-28.ml", status=1)
        summary, failed = results["subjects"][0], failed_steps(results)
        counts = collections.Counter(step for steps in failed.values() for step in steps)
        self.assertEqual(failed[summary["name"]], set())
        # The counts that the data's provenance gives, which another parser made.
        self.assertEqual((summary["entries"], len(summary["by_country"])), (588, 112))
        self.assertEqual([counts["CERT_ALG_1.1"], counts["CERT_SUB_2.3"], counts["CERT_SER_2.1"],
                          summary["by_case"]["CERT_ECDSA_6"]["pass"]], [34, 11, 2, 160])
        self.assertEqual(counts["CERT_SIGV_1.1"] + counts["CERT_SIGV_2.1"], 0)
