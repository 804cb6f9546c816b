"""Objects for every case of Part 5, each with the steps that it must fail: those and no others."""
import dataclasses
import hashlib

from pki_objects import (
    DSA, EC, ECDSA_SHA256, FALSE, LIST_TYPES, NEXT_KEY, NULL, PSS, ROOT, ROOT_KEY, RSA, RSA_SHA256,
    SHA1, SHA256, SHA384, SIGNER_KEY, TRUE, alt_name, attribute, bits, certificate, children,
    content, crl, dsa_keys, ec_key, generalized, integer, key_id, master_list_content, name, named,
    number_of, octets, oid, points, printable, pss_key, pss_parameters, revoked, rsa_info, seq,
    set_of, signed_list, teletex, tlv, uri, utc, utf8)

DS, LINK = certificate("DS"), certificate("CSCA-Link")
FORGED = bits(bytes(127) + b"\7")
OTHER = oid("2.999.3")


@dataclasses.dataclass
class Sample:
    fails: str  # such as "CERT_SER_2.1 CERT_SER_2.2"
    profile: str
    der: bytes
    issuers: tuple = (ROOT,)
    finding: str = ""  # a step that a blocked case names
    forced: bool = False  # it is too broken for its profile to be detected


def cert(fails, profile="DS", issuers=(ROOT,), forced=False, finding="", **changes):
    issuers = () if profile == "CSCA-Root" else issuers
    return Sample(fails, profile, certificate(profile, **changes), issuers, finding, forced)


def list_of_revoked(fails, issuers=(ROOT,), forced=False, finding="", **changes):
    return Sample(fails, "CRL", crl(**changes), issuers, finding, forced)


def steps(case, numbers):
    return " ".join(f"{case}.{number}" for number in numbers)


def not_der(case, profile, der):
    inside = content(der)
    yield Sample(f"{case}.1", profile, b"\x30\x80" + inside + b"\0\0")
    yield Sample(f"{case}.1", profile, b"\x30\x84" + len(inside).to_bytes(4, "big") + inside)
    yield Sample(steps(case, "12"), profile, der + b"\0")
    yield Sample(steps(case, "12"), profile, der[:-1])


def bad_algorithms(case):
    yield f"{case}.1", seq(oid("1.2.840.113549.1.1.5"), NULL)
    yield f"{case}.2", seq(ECDSA_SHA256, NULL)
    yield f"{case}.3", seq(PSS, pss_parameters(digest=None))
    yield f"{case}.3", seq(PSS, pss_parameters(mask=SHA1))
    yield f"{case}.3", seq(PSS, pss_parameters(salt=20))
    yield f"{case}.3", seq(PSS, pss_parameters(trailer=1))
    yield f"{case}.4", seq(RSA_SHA256)


def bad_times(case, make):
    """`make` builds a sample around a time."""
    yield make(f"{case}.3", generalized("20491231235959Z"))
    yield make(f"{case}.4", utc("230229000000Z"))
    yield make(steps(case, "367"), generalized("20300101000000.5Z"))


def times_that_are_not_der(der_case, case, make):
    yield make(f"{der_case}.1", utc("230101000000+0100"), finding=f"{case}.1")
    yield make(f"{der_case}.1", utc("2301010000Z"), finding=f"{case}.2")


def envelopes():
    for kind, make, check in (("CERT", cert, "CERT_SIGV_2.1"),
                              ("CRL", list_of_revoked, "CRL_SIGV_1.1")):
        yield from not_der(f"{kind}_CERT_1", make("").profile, make("").der)
        for number, part in enumerate(("body", "algorithm", "signature"), 1):
            yield make(f"{kind}_CERT_2.{number}", outer={part: None}, forced=part == "body")
        yield make(f"{kind}_CERT_2.3", outer={"extra": NULL})
        yield make(check, outer={"signature": FORGED})
        for fails, algorithm in bad_algorithms(f"{kind}_ALG_1"):
            yield make(f"{fails} {check * (fails[-1] != '4')}", algorithm=algorithm)
        yield make(f"{kind}_SIG_2.1", algorithm=seq(RSA_SHA256),
                   outer={"algorithm": ROOT_KEY.algorithm})
        for case, field in (("VER", "version"), ("SIG", "algorithm"), ("ISS", "issuer"),
                            ("EXT", "extensions")):
            yield make(f"{kind}_{case}_1.1", **{field: None})
    yield cert("CERT_CERT_2.1", extra=NULL)
    yield cert("CERT_CERT_1.1", critical={"bku": tlv(1, b"\1")})
    yield cert("CERT_SIGV_1.1", "CSCA-Root", outer={"signature": FORGED})
    yield cert("CERT_EXT_1.1", extensions=tlv(0xA3, seq(seq(OTHER))))


def certificate_fields():
    for case, field in (("SER", "serial"), ("VAL", "validity"), ("SUB", "subject"),
                        ("PKI", "key_info")):
        yield cert(f"CERT_{case}_1.1", **{field: None})
    yield cert("CERT_SER_1.1", serial=octets(b"\1"))
    yield cert("CERT_VER_2.1", version=tlv(0xA0, integer(0)))
    for number, serial in ((1, 0), (1, -5), (2, 2 ** 159)):
        yield cert(f"CERT_SER_2.{number}", serial=integer(serial))
    yield cert("CERT_CERT_1.1", serial=tlv(2, b"\0\1"), finding="CERT_SER_2.3")
    yield cert("CERT_IUID_1.1", issuer_id=tlv(0x81, b"\0\1"))
    yield cert("CERT_SUID_1.1", subject_id=tlv(0x82, b"\0\1"))

    def ending(fails, time, **more):
        return cert(fails, validity=seq(utc("200101000000Z"), time), **more)
    yield from bad_times("CERT_VAL_2", ending)
    yield from times_that_are_not_der("CERT_CERT_1", "CERT_VAL_2", ending)
    yield ending("CERT_VAL_2.5", utc("500101000000Z"))
    yield ending("CERT_VAL_3.2", generalized("20500101000001Z"))
    yield cert("CERT_VAL_3.1", validity=seq(utc("191231235959Z"), utc("491231235959Z")))


def names():
    flaws = [dict(c=None), dict(c=printable("QQ")), dict(c=printable("nl")), dict(c=utf8("NL")),
             dict(cn=None), dict(o=teletex("State")), dict(serial=utf8("1"))]
    for number, flaw in enumerate(flaws, 1):
        other_country = number <= 3
        yield cert(f"CERT_SUB_2.{number} {'CERT_SUB_2.8' * other_country}",
                   subject=named("Signer", **flaw))
        yield cert(f"CERT_ISS_2.{number} CERT_ISS_5.1 "
                   + "CERT_ISS_4.1 CERT_SUB_2.8" * other_country, issuer=named("CSCA", **flaw))
    for number, index in enumerate((0, 2, 3, 6, 5), 1):
        yield list_of_revoked(f"CRL_ISS_2.{number} CRL_ISS_3.1",
                              issuer=named("CSCA", **flaws[index]))
    for string in (printable("a@b"), tlv(0x0C, b"\xc3\x28"), utf8(""), utf8("o" * 65),
                   tlv(0x0C, b"\xf8\x88\x80\x80\x80"), tlv(0x0C, b"\xf4\x90\x80\x80")):
        yield cert("CERT_SUB_2.6", subject=named("Signer", o=string))
    yield cert("", subject=named("Signer", o=utf8("ö" * 64)))
    uid, email = oid("0.9.2342.19200300.100.1.1"), oid("1.2.840.113549.1.9.1")
    shown, unstructured = oid("2.16.840.1.113730.3.1.241"), oid("1.2.840.113549.1.9.2")
    for fails, kind, tag in (("6", uid, 0x16), ("", uid, 0x0C), ("6", email, 0x0C),
                             ("", email, 0x16), ("6", shown, 0x16), ("", shown, 0x13),
                             ("6", unstructured, 0x04), ("", unstructured, 0x16),
                             ("", unstructured, 0x0C)):
        yield cert(steps("CERT_SUB_2", fails),
                   subject=seq(content(named("Signer")), set_of(seq(kind, tlv(tag, b"a")))))
    belgian = content(name(c=printable("BE")))
    yield cert("CERT_SUB_2.8", subject=seq(content(named("Signer")), belgian))
    yield cert("CERT_ISS_4.1 CERT_ISS_5.1", issuer=seq(content(named("CSCA")), belgian))
    yield cert("CERT_ISS_3.1", "CSCA-Root", issuer=named("", cn=printable("CSCA")))
    yield cert("CERT_SAN_3.1", ext={"san": seq(tlv(0x81, b"a@example.org"))})
    for stray in (utf8("a@example.org"), tlv(0xA4, NULL)):
        yield cert("CERT_SAN_3.1", ext={"san": seq(stray, content(alt_name()))})
    yield cert("", ext={"san": alt_name(locality=utf8("NLD"), st=teletex("NLD"))})
    yield cert("", ext={"san": alt_name(locality=tlv(0x1E, "NLD".encode("utf-16-be")),
                                        st=tlv(0x1C, "NLD".encode("utf-32-be")))})
    office, plain = content(alt_name(cn=utf8("office"))), content(alt_name())
    yield from (cert("", ext={"san": seq(*both)}) for both in ((office, plain), (plain, office)))
    for numbers, flaw in (("2", dict(locality=printable("NL"))),
                          ("2", dict(locality=printable("BEL"))),
                          ("12", dict(locality=octets(b"NLD"))), ("13", dict(st=octets(b"NLD"))),
                          ("3", dict(st=printable("BEL"))), ("4", dict(o=printable("State")))):
        yield cert(steps("CERT_SAN_3", numbers), ext={"san": alt_name(**flaw)})
    wrong = alt_name(locality=printable("NL"))
    yield cert("", issuers=(certificate("CSCA-Root", ext={"san": wrong}),), ext={"ian": wrong},
               finding="CERT_IAN_4.2")
    yield cert("CERT_IAN_3.1", "CSCA-Root", ext={"ian": alt_name("other@example.org")})
    yield cert("CERT_IAN_4.1", ext={"ian": alt_name("other@example.org")})


def rollovers():
    renaming = dict(subject=named("CSCA 2"), ext={"nch": NULL})
    yield cert("", "CSCA-Link", **renaming)
    yield cert("CERT_NCH_1.1", "CSCA-Link", twice="nch", **renaming)
    yield cert("CERT_NCH_2.1", "CSCA-Link", critical={"nch": TRUE}, **renaming)
    yield cert("CERT_NCH_5.1", "CSCA-Link", ext={"nch": NULL})
    yield cert("CERT_NCH_6.1", "CSCA-Link", subject=named("CSCA 2"))
    for case, ext, right, wrong in (("CERT_NCH_3", {"nch": NULL}, "CSCA 2", "CSCA"),
                                    ("CERT_NCH_4", {}, "CSCA", "CSCA 2")):
        for fails, own, linked, contact in (("", right, right, "a"), ("1", right, wrong, "a"),
                                            ("2", right, right, "b"), ("3", wrong, wrong, "a")):
            link = certificate("CSCA-Link", subject=named(linked),
                               ext={**ext, "san": alt_name(contact)})
            yield cert(steps(case, fails), "CSCA-Root-New", (ROOT, link), subject=named(own),
                       issuer=named(own), ext={"san": alt_name("a"), "ian": alt_name("a")})


def extension_rules():
    for case, profile in dict(AKI="DS", SKI="CSCA-Link", BKU="DS", PKU="DS", SAN="DS", IAN="DS",
                              BAC="CSCA-Root", EKU="MLS", CDP="DS", DTL="DS").items():
        yield cert(f"CERT_{case}_1.1", profile, ext={case.lower(): None}, forced=case == "EKU")
        yield cert(f"CERT_{case}_1.1", profile, twice=case.lower())
    for case, profile in dict(AKI_2="CSCA-Root", SKI_2="DS", PKU_2="MLS", CEP_1="DS", CDP_2="COMM",
                              PIE_1="DS", OPE_1="DS").items():
        yield cert("", profile, ext={case[:3].lower(): None})
        yield cert(f"CERT_{case}.1", profile, twice=case[:3].lower())
    for case in "AKI_3 SKI_3 PKU_3 CEP_2 SAN_2 IAN_2 CDP_3 PIE_2 DTL_2 OPE_2".split():
        yield cert(f"CERT_{case}.1", critical={case[:3].lower(): FALSE})
    yield cert("CERT_OPE_2.1", critical={"ope": TRUE})
    for case, profile, flag in (("BKU", "DS", FALSE), ("BAC", "CSCA-Root", None),
                                ("EKU", "COMM", None)):
        yield cert(f"CERT_{case}_2.1", profile, critical={case.lower(): flag})
    for profile, ext in (("DS", {"bac": seq(TRUE)}), ("DS", {"eku": seq(OTHER)}),
                         ("DS", {"nch": NULL}), ("MLS", {"dtl": NULL}),
                         ("CSCA-Root", {"netscape": NULL})):
        yield cert("CERT_EXT_2.1", profile, ext=ext)


def extension_values():
    web = uri("http://example.org/a.crl")
    for fails, value in (
            ("AKI_4.1", seq(tlv(0x82, b"\1"))), ("AKI_5.1", seq(tlv(0x80, b"other"))),
            ("SKI_4.1", octets()), ("SKI_4.1", integer(1)), ("BKU_3.1", tlv(3, b"\0")),
            ("BKU_3.1", tlv(3, b"\0\x80")), ("BKU_3.2", tlv(3, b"\6\xc0")), ("PKU_4.1", seq()),
            ("PKU_4.2", seq(tlv(0x80, b"200101000000Z"))), ("PKU_4.2", seq(utc("200101000000Z"))),
            ("CEP_3.1", seq()), ("CEP_3.2", seq(seq())), ("CDP_4.1", seq()),
            ("CDP_4.2", seq(seq())), ("CDP_4.3", points(web, rest=tlv(0x81, b"\6\x40"))),
            ("CDP_4.4", points(web, rest=tlv(0xA2, web))),
            ("CDP_5.1", seq(seq(tlv(0xA0, tlv(0xA1, seq()))))),
            ("CDP_5.2", points(web, tlv(0x82, b"example.org"))),
            ("CDP_5.3", points(uri("ftp://example.org/a"))), ("CDP_5.3", points(uri("http:///a"))),
            ("CDP_5.3", points(uri("ldap://example.org/cn=a b"))),
            ("DTL_3.1", seq(integer(1), set_of(printable("P")))), ("DTL_3.1", seq(integer(0)))):
        yield cert(f"CERT_{fails}", ext={fails[:3].lower(): value})
    for numbers, value in (("1", seq(integer(0))), ("12", seq(FALSE, integer(0))), ("3", seq(TRUE)),
                           ("4", seq(TRUE, integer(1)))):
        yield cert(steps("CERT_BAC_3", numbers), "CSCA-Link", ext={"bac": value})
    yield cert("", "COMM", ext={"bku": tlv(3, b"\3\x28")})
    yield cert("CERT_EKU_3.1", "MLS", ext={"eku": seq(oid("2.23.136.1.1.8"))}, forced=True)
    yield cert("CERT_EKU_4.1", "DLS", ext={"eku": seq(oid("2.23.136.1.1.3"))}, forced=True)


def extension_syntax():
    policy, notice = oid("2.999.2"), oid("1.3.6.1.5.5.7.2.2")
    key = content(seq(tlv(0x80, key_id(ROOT_KEY))))
    for fails, value in (
            ("PIE_1.1", b"junk"), ("OPE_1.1", b"junk"), ("IAN_1.1", seq()),
            ("AKI_4.1", seq(key, tlv(0xA1, named("CSCA")))),
            ("AKI_4.1", seq(key, tlv(0x82, b"\0\1"))), ("CEP_3.2", seq(seq(policy, seq()))),
            ("CEP_3.2", seq(seq(policy, seq(integer(1))))),
            ("CEP_3.2", seq(seq(policy, seq(seq(notice, seq(printable("a"))))))),
            ("CDP_5.2", points(tlv(0xA4, seq(set_of(integer(1)))))),
            ("CDP_5.3", points(uri("ldap://h/c=NL?a?nonsense"))),
            ("DTL_3.1", seq(integer(0), set_of(printable("P<"))))):
        yield cert(f"CERT_{fails}", ext={fails[:3].lower(): value})
    yield cert("", ext={"cdp": points(uri("http://a.nl:/x"))})
    yield cert("CERT_EKU_1.1", "COMM", ext={"eku": b"junk"})
    for value in (b"junk", b""):
        yield cert("CERT_NCH_1.1", "CSCA-Link", subject=named("CSCA 2"), ext={"nch": value})
    spoc = seq(oid("1.2.203.7064.1.1.369791.1"))
    yield from (cert("", "COMM", ext={"eku": purposes}) for purposes in (spoc, seq(OTHER)))
    yield cert("CERT_EKU_2.1", "COMM", ext={"eku": spoc}, critical={"eku": None})


def rsa_keys():
    n, p, q = SIGNER_KEY.n, SIGNER_KEY.p, SIGNER_KEY.q
    carmichael = 1171 * 2341 * 3511
    yield cert("CERT_PKI_2.1", key_info=rsa_info(n, algorithm=seq(oid("1.3.101.112"))))
    for fails, info in (
            ("1.1", rsa_info(n, algorithm=seq(RSA))), ("1.2", rsa_info(-n)),
            ("2.1", rsa_info(n, algorithm=seq(PSS, pss_parameters(trailer=1)))),
            ("2.1", rsa_info(n, algorithm=seq(PSS, seq()))), ("2.2", seq(seq(PSS), bits(NULL))),
            ("3.1", rsa_info(n, 65536)), ("3.2", rsa_info(p)), ("3.2", rsa_info(p ** 2)),
            ("3.2", rsa_info(q ** 3)), ("3.3", rsa_info(n * 751)), ("3.3", rsa_info(p * 3))):
        yield cert(f"CERT_RSA_{fails}", key_info=info)
    for modulus in (n * 757, p * p * q, carmichael):
        yield cert("", key_info=rsa_info(modulus, 3, seq(PSS)))


def pss_signatures():
    key = pss_key()
    root = certificate("CSCA-Root", key)
    yield from (Sample("", "CSCA-Root", root, ()), cert("", issuers=(root,), by=key),
                list_of_revoked("", (root,), by=key))
    yield from (Sample("", kind, signed_list(kind, key)) for kind in LIST_TYPES)
    yield cert("CERT_ALG_3.1 CERT_SIGV_2.1", issuers=(root,), by=key, algorithm=ROOT_KEY.algorithm)
    for number, change in enumerate((dict(digest=SHA384), dict(mask=SHA384), dict(salt=None)), 1):
        algorithm = seq(PSS, pss_parameters(**change))
        yield cert(f"CERT_ALG_2.{number} CERT_SIGV_1.1", "CSCA-Root", key=key, algorithm=algorithm)
        yield cert(f"CERT_ALG_3.{number} CERT_SIGV_2.1", issuers=(root,), by=key,
                   algorithm=algorithm)
        yield list_of_revoked(f"CRL_ALG_2.{number} CRL_SIGV_1.1", (root,), by=key,
                              algorithm=algorithm)
        for kind in LIST_TYPES:
            yield Sample(f"{kind}_ALG_3.{number + 1} {kind}_SIG_2.3", kind,
                         signed_list(kind, key, info={"algorithm": algorithm}))
    spelled = dict(algorithm=seq(PSS, pss_parameters(trailer=1)))
    yield cert("CERT_ALG_1.3", "CSCA-Root", key=key, finding="CERT_ALG_2.4", **spelled)
    yield cert("CERT_ALG_1.3", issuers=(root,), by=key, finding="CERT_ALG_3.4", **spelled)
    yield list_of_revoked("CRL_ALG_1.3", (root,), by=key, finding="CRL_ALG_2.4", **spelled)
    for kind in LIST_TYPES:
        yield Sample(f"{kind}_ALG_2.3", kind, signed_list(kind, key, info=spelled),
                     finding=f"{kind}_ALG_3.5")
    for number, change in enumerate((dict(digest=OTHER), dict(mask=OTHER)), 2):
        info = seq(seq(PSS, pss_parameters(**change)), children(key.info)[1])
        yield Sample(f"ML_ALG_3.1 ML_ALG_3.{number}", "ML",
                     signed_list("ML", key, certificate("MLS", key, key_info=info)))
    info = seq(seq(PSS, pss_parameters(trailer=1)), children(key.info)[1])
    for kind in LIST_TYPES:
        yield Sample(f"{kind}_ALG_3.1", kind,
                     signed_list(kind, key, certificate(kind + "S", key, key_info=info)))


def dsa():
    key, second = dsa_keys(2)
    algorithm, value = children(second.info)
    p, q, g = map(number_of, children(children(algorithm)[1]))
    root = certificate("CSCA-Root", key)
    under = dict(issuers=(root,), by=key)

    def info(*parameters, y=None):
        return seq(seq(DSA, seq(*map(integer, parameters)) if parameters else None),
                   value if y is None else bits(integer(y)))
    yield from (Sample("", "CSCA-Root", root, ()), cert("", key=second),
                cert("", key=second, **under), cert("", key_info=info(), **under))
    heir = certificate("DLS", second, key, key_info=info())
    yield Sample("", "DL", signed_list("DL", second, heir), (root,))
    yield cert("CERT_SIGV_2.1", outer={"signature": bits(key.sign(b"other"))}, **under)
    yield cert("CERT_DSA_1.1", key_info=seq(algorithm, bits(NULL)))
    yield cert("CERT_DSA_2.1", "CSCA-Link", key_info=info())
    yield cert("CERT_DSA_3.1", key_info=info(p, q), **under)
    yield cert("CERT_DSA_4.1", key_info=info())
    for numbers, parameters in (("1", (23, 11, 4)), ("24", (p, q + 1, g)), ("3", (p, q, 1)),
                                ("4", (p, q, p - 1))):
        yield cert(steps("CERT_DSA_5", numbers), key_info=info(*parameters))
    for number, y in ((1, 1), (2, p - 2)):
        yield cert(f"CERT_DSA_6.{number}", key_info=info(p, q, g, y=y))
        yield cert(f"CERT_DSA_7.{number}", key_info=info(y=y), **under)


def curve_of(key):
    """The key's base point and order, and a function that writes the key with changes."""
    algorithm, value = children(key.info)
    version, field, curve, base, order, cofactor = children(children(algorithm)[1])
    a, b = children(curve)[:2]

    def info(version=version, field=field, a=a, b=b, base=content(base), order=order,
             cofactor=cofactor, point=content(value)[1:]):
        return seq(seq(EC, seq(version, field, seq(a, b), octets(base), order, cofactor)),
                   bits(point))
    return content(base), number_of(order), info


def curve_flaws(curve, case, point_case, outsider):
    key = ec_key(curve)
    root = certificate("CSCA-Root", key)
    base, order, info = curve_of(key)
    off_curve, too_large = base[:-1] + bytes([base[-1] ^ 1]), b"\4" + b"\xff" * (len(base) - 1)
    yield from (Sample("", "CSCA-Root", root, ()), cert("", issuers=(root,), by=key))
    yield cert("CERT_SIGV_1.1", "CSCA-Root", key=key, outer={"signature": bits(key.sign(b"x"))})
    for numbers, change in (("2", dict(base=too_large)), ("4", dict(base=off_curve)),
                            ("34", dict(a=octets(b"\0"), b=octets(b"\0"))),
                            ("56", dict(order=integer(order + 1))),
                            ("7", dict(cofactor=integer(9)))):
        yield cert(steps(case, numbers), key_info=info(**change))
    for number, point in ((2, too_large), (3, off_curve), (4, outsider)):
        yield cert(f"{point_case}.{number}", key_info=info(point=point))


def prime_curves():
    key = ec_key("brainpoolP256r1")
    base, _, info = curve_of(key)
    compressed, prime_field = b"\2" + base[1:33], oid("1.2.840.10045.1.1")
    yield cert("", "CSCA-Root", key=key)
    yield cert("CERT_ECDSA_1.1", "CSCA-Root", key=ec_key("prime256v1", "named_curve"))
    for number, change in enumerate((dict(version=integer(2)), dict(field=seq(OTHER, NULL)),
                                     dict(cofactor=None), dict(base=compressed),
                                     dict(point=compressed)), 2):
        yield cert(f"CERT_ECDSA_1.{number}", key_info=info(**change))
    yield cert("CERT_ECDSA_1.6", key_info=info(point=b"\0"))
    yield cert("CERT_ECDSA_2.1", key_info=info(field=seq(prime_field, NULL)))
    p = number_of(children(children(children(children(key.info)[0])[1])[1])[1])
    yield cert("CERT_ECDSA_4.1", key_info=info(field=seq(prime_field, integer(p + 1))))
    # secp128r2 has the cofactor 4, and so a point of order 2: (x, 0) with x^3 + ax + b = 0.
    yield from curve_flaws("secp128r2", "CERT_ECDSA_4", "CERT_ECDSA_6",
                           bytes.fromhex("04 EA1E91CC9229E872D1E910CE3EDCB319") + bytes(16))


class NormalBasisKey:
    """K-163 in its normal basis of type 4, from FIPS 186-4, D.1.3.1. Key and nonce are 1."""
    algorithm = seq(ECDSA_SHA256)
    x = 0x05679B353CAA46825FEA2D3713BA450DA0C2A4541
    y = 0x235B7C6710050689906BAC3D9DEC76A835591EDB2
    n = 5846006549323611672814741753598448348329118574063
    one = octets((2 ** 163 - 1).to_bytes(21, "big"))
    base = b"\4" + x.to_bytes(21, "big") + y.to_bytes(21, "big")
    field = seq(oid("1.2.840.10045.1.2"), seq(integer(163), oid("1.2.840.10045.1.2.3.1"), NULL))
    info = seq(seq(EC, seq(integer(1), field, seq(one, one), octets(base), integer(n), integer(2))),
               bits(base))

    def sign(self, message):
        digest = int.from_bytes(hashlib.sha256(message).digest(), "big") >> 256 - 163
        return seq(integer(self.x % self.n), integer((digest + self.x) % self.n))


def binary_curves():
    def field(*parts):
        return seq(oid("1.2.840.10045.1.2"), seq(*parts))
    trinomial, pentanomial = (oid(f"1.2.840.10045.1.2.3.{arc}") for arc in (2, 3))
    # With b = 1, the point (0, 1) has the order 2.
    yield from curve_flaws("sect163k1", "CERT_ECDSA_5", "CERT_ECDSA_7", b"\4" + bytes(41) + b"\1")
    key, normal = ec_key("sect233r1"), NormalBasisKey()
    info = curve_of(key)[2]
    yield from (cert("", "CSCA-Root", key=key), cert("", "CSCA-Root", key=normal))
    yield cert("CERT_SIGV_1.1", "CSCA-Root", key=normal,
               outer={"signature": bits(normal.sign(b"other"))})
    for fails, parts in (("3.1", [integer(233)]), ("3.2", [integer(233), OTHER, NULL]),
                         ("3.3", [integer(233), pentanomial, integer(74)]),
                         ("5.1", [integer(0), trinomial, integer(74)]),
                         ("5.8", [integer(233), trinomial, integer(73)])):
        yield cert(f"CERT_ECDSA_{fails}", key_info=info(field=field(*parts)))
    needless = field(integer(233), pentanomial, seq(*map(integer, (1, 4, 9))))
    yield cert(steps("CERT_ECDSA_5", "48"), key_info=info(field=needless))


def crls():
    make = list_of_revoked
    yield make("", entries=None, ext={"ian": None, "ope": None})
    yield make("", entries=seq(revoked(tlv(2, b"\0\5"))))
    yield make("CRL_CERT_1.1", entries=seq(revoked(tlv(2))))
    yield make("CRL_CERT_1.1", version=tlv(2, b"\0\1"))
    yield make("CRL_IAN_1.1", ext={"ian": b"junk"})
    yield make("CRL_EXT_3.1", ext={"pie": seq()})
    yield make("CRL_VER_2.1", version=integer(2))
    yield make("CRL_TUP_1.1 CRL_NUP_1.1", this_update=None, next_update=None)
    yield make("CRL_NUP_1.1", next_update=None)
    yield make("CRL_NUP_2.5", next_update=utc("500101000000Z"))
    for case, change in (("CRL_TUP_2", lambda time: dict(this_update=time)),
                         ("CRL_NUP_2", lambda time: dict(next_update=time)),
                         ("CRL_REC_3", lambda time: dict(entries=seq(revoked(),
                                                                     revoked(date=time))))):
        def around(fails, time, **more):
            return make(fails, **change(time), **more)
        yield from bad_times(case, around)
        yield from times_that_are_not_der("CRL_CERT_1", case, around)
    for number, entries in ((1, seq()), (1, seq(revoked(None))), (2, seq(revoked(date=None))),
                            (3, seq(revoked(), revoked(extensions=seq(seq(OTHER, octets())))))):
        yield make(f"CRL_REC_1.{number}", entries=entries)
    for fails, ext in (("EXT_2.1", {"delta": integer(1)}), ("AKI_1.1", {"aki": None}),
                       ("AKI_3.1", {"aki": seq()}), ("AKI_4.1", {"aki": seq(tlv(0x80, b"x"))}),
                       ("CRN_1.1", {"crn": None}), ("CRN_3.1", {"crn": integer(-1)}),
                       ("CRN_3.2", {"crn": integer(2 ** 159)}),
                       ("CRN_3.3", {"crn": tlv(2, b"\0\1")})):
        yield make(f"CRL_{fails}", ext=ext)
    yield make("CRL_EXT_3.1", twice="ope")
    yield make("CRL_IAN_1.1", twice="ian")
    for fails, key in dict(EXT_3="ope", AKI_2="aki", IAN_2="ian", CRN_2="crn").items():
        yield make(f"CRL_{fails}.{1 + (key == 'ope')}", critical={key: FALSE})


def lists(kind):
    def make(fails, forced=False, finding="", **changes):
        return Sample(" ".join(f"{kind}_{step}" for step in fails.split()), kind,
                      signed_list(kind, **changes), forced=forced,
                      finding=finding and f"{kind}_{finding}")

    def signed_at(fails, time, **more):
        return make(fails, attributes={"time": attribute(5, time)}, **more)
    signer, list_type = certificate(kind + "S"), LIST_TYPES[kind]
    by_serial = seq(named("CSCA"), integer(2 ** 159 - 1))
    yield from not_der(f"{kind}_CIN_1", kind, signed_list(kind))
    yield from bad_times("SAT_3", signed_at)
    yield from times_that_are_not_der("CIN_1", "SAT_3", signed_at)
    yield signed_at("SAT_4.1", utc("191231235959Z"))
    yield signed_at("SAT_4.2", generalized("20500101000001Z"))
    yield make("CIN_2.2", outer={"data": None}, forced=True)
    for issuer in (named("CSCA"), named("", cn=printable(" csca"))):
        yield make("", info={"version": integer(1), "sid": seq(issuer, children(by_serial)[1])})
    for fails, algorithm in bad_algorithms("ALG_2"):
        yield make(f"{fails} {'SIG_2.3' * (fails[-1] != '4')}", info={"algorithm": algorithm})
    for fails, changes in (
            ("CIN_2.1", dict(outer={"type": None})), ("CTY_1.1", dict(outer={"type": OTHER})),
            ("VER_1.1", dict(version=None)), ("VER_2.1", dict(version=integer(1))),
            ("DALG_1.1", dict(digests=None)), ("DALG_2.2", dict(digests=set_of(seq(SHA384)))),
            ("DALG_2.1", dict(digests=set_of(seq(SHA256), seq(SHA384)))),
            ("DALG_2.3", dict(digests=set_of(seq(SHA256, NULL)))),
            ("ECI_1.1", dict(inner_data=None)), ("ECT_1.1", dict(inner={"type": None})),
            ("ECT_2.1", dict(inner={"type": OTHER})), ("ECO_1.1", dict(inner={"content": None})),
            ("SCE_1.1", dict(certificates=None)), ("SCE_2.1", dict(signer=ROOT)),
            ("SCE_2.1", dict(signer=signer * 2)), ("SCE_2.2", dict(signer=DS)),
            ("SCE_1.1", dict(signer=integer(1) + signer)),
            ("SCE_1.1", dict(certificates=set_of(signer, crl(), tag=0xA0))),
            ("SID_1.1", dict(info={"sid": seq(seq(NULL), integer(1))})),
            ("CRL_1.1", dict(crls=tlv(0xA1, crl()))), ("SIN_1.1", dict(infos=None)),
            ("SIN_2.1", dict(signers=2)), ("SIN_2.1", dict(signers=0)),
            ("SIV_1.1", dict(info={"version": None})), ("SIV_2.1", dict(info={"sid": by_serial})),
            ("SID_1.1", dict(info={"sid": None})), ("SDA_1.1", dict(info={"digest": None})),
            ("SDA_2.1 SIG_2.2", dict(info={"digest": seq(SHA1)})),
            ("SDA_2.2", dict(info={"digest": seq(SHA256, NULL)})),
            ("SAT_1.1 SIG_2.2 SIG_2.3", dict(info={"attributes": None})),
            ("SAT_2.1", dict(attributes={"time": None})),
            ("SAT_5.1 SIG_2.2", dict(attributes={"digest": None})),
            ("SAT_5.2 SIG_2.2", dict(attributes={"digest": attribute(4, octets(), octets())})),
            ("SAT_6.1", dict(attributes={"again": attribute(3, list_type)})),
            ("SAT_1.1", dict(attributes={"type": b"\x31" + attribute(3, list_type)[1:]})),
            ("SAT_6.2", dict(attributes={"type": attribute(3, list_type, OTHER)})),
            ("SAT_7.1", dict(attributes={"type": attribute(3, OTHER)})),
            ("ALG_1.1", dict(info={"algorithm": None})),
            ("ALG_2.1", dict(info={"algorithm": seq(RSA, NULL)})),
            ("SIG_1.1", dict(info={"signature": None})),
            ("SIG_2.1", dict(signer=certificate(kind + "S", outer={"signature": FORGED}))),
            ("SIG_2.2", dict(attributes={"digest": attribute(4, octets(bytes(32)))})),
            ("SIG_2.3", dict(info={"signature": octets(SIGNER_KEY.sign(b"other"))}))):
        yield make(fails, **changes)
    yield make("USA_1.1" * (kind == "DL"), info={"unsigned": tlv(0xA1, attribute(7, NULL))})
    yield make("USA_1.1" if kind == "DL" else "SIN_2.1", info={"unsigned": tlv(0xA1, NULL)})


def master_list_contents():
    link_to_root = certificate("CSCA-Link", ROOT_KEY, NEXT_KEY)
    for number, payload in (("", master_list_content(link_to_root, ROOT)),
                            ("1", master_list_content(ROOT, version=integer(1))),
                            ("2", master_list_content(link_to_root)),
                            ("3", master_list_content(ROOT, seq(seq(), NULL))),
                            ("3", master_list_content(ROOT, crl())),
                            ("3", master_list_content(ROOT, seq(seq(), seq(RSA), FORGED))),
                            ("3", seq(integer(0), tlv(0x31, *sorted((ROOT, LINK), reverse=True))))):
        yield Sample(steps("ML_ECO_2", number), "ML", signed_list("ML", payload=payload))


def perfect():
    yield from map(cert, [""] * 6, ("CSCA-Root", "CSCA-Link", "DS", "MLS", "DLS", "COMM"))
    yield cert("", "CSCA-Root-New", (ROOT, LINK))
    yield list_of_revoked("")
    yield from (Sample("", kind, signed_list(kind)) for kind in LIST_TYPES)


def all_samples():
    for group in (perfect(), envelopes(), certificate_fields(), names(), rollovers(),
                  extension_rules(), extension_values(), extension_syntax(), rsa_keys(),
                  pss_signatures(), dsa(), prime_curves(), binary_curves(), crls(), lists("ML"),
                  lists("DL"), master_list_contents()):
        yield from group
