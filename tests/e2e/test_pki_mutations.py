"""Each node of a sound object is mutated in each way, and no mutant passes without a word."""
import collections
import hashlib
import json
import random
import re
import subprocess

from pki_objects import (
    FALSE, NULL, PSS, ROOT, ROOT_KEY, SHA256, attribute, certificate, children, content, crl,
    ec_key, integer, key_id, name, named, octets, oid, points, printable, pss_parameters, revoked,
    seq, set_of, signed_list, tlv, uri, utf8)
from support import PROGRAM, ProgramTest, having

SIGNATURE_CASES = {"ML_SIG_2", "DL_SIG_2", "TR03129_SD_10"}  # which any change fails
BSI = "0.4.0.127.0.7"
LOCALITY = content(name(locality=printable("NLD")))
ALT_NAME = seq(tlv(0xA4, seq(LOCALITY)))
PLAIN = dict(ope=None, pie=None, cep=None, san=ALT_NAME, ian=ALT_NAME,
             cdp=points(uri("http://a.nl/")))
PERIOD = tlv(0x80, b"20200101000000Z"), tlv(0x81, b"20230101000000Z")


def extensions(sound, *ids):
    listed = children(children(children(children(sound)[0])[-1])[0])
    return [each for each in listed if children(each)[0] in map(oid, ids)]


def is_one_value(data):
    try:
        return data[0] in (2, 3, 4, 5, 0x30) and tlv(data[0], content(data)) == data
    except IndexError:
        return False


def parts_of(node):
    """What comes before the nodes inside, and those. Strings count if they hold a value."""
    if node[0] & 0x20:
        return b"", children(node)
    prefix = content(node)[:node[0] == 3]
    inside = content(node)[len(prefix):]
    return prefix, [inside] if node[0] in (3, 4) and is_one_value(inside) else []


def mutants_of_node(node, source, der):
    """Pairs of a kind and what stands in place of the node."""
    value, (prefix, parts) = content(node), parts_of(node)
    foreign = source.choice((0x40, 0xC0)) | source.randrange(1, 31)
    yield "tag", bytes([foreign | node[0] & 0x20]) + node[1:]
    yield "form", bytes([node[0] ^ 0x20]) + node[1:]
    yield "missing", b""
    if der:
        yield "length", source.choice(
            [bytes([node[0], 0x83]) + len(value).to_bytes(3, "big") + value]
            + [bytes([node[0], 0x80]) + value + b"\0\0"] * bool(node[0] & 0x20))
    if node[0] == 2:
        yield "padded", tlv(2, b"\xff" if value[0] > 127 else b"\0", value)
    if parts or node[0] & 0x20:
        at = source.randint(0, len(parts))
        yield "extra", tlv(node[0], prefix, *parts[:at], tlv(foreign), *parts[at:])
    if node[0] == 0x30 and [part[0] for part in parts] == [6, 4]:
        yield "default", seq(parts[0], FALSE, parts[1])
    if node == pss_parameters():
        yield "default", pss_parameters(trailer=1)


def mutants(node, source, der, whole):
    """Triples of a kind, the node that was mutated, and the outermost node with that change."""
    yield from ((kind, node, changed) for kind, changed in mutants_of_node(node, source, der))
    prefix, parts = parts_of(node)
    for at, part in enumerate([] if node in whole else parts):
        for kind, mutated, changed in mutants(part, source, der, whole):
            yield kind, mutated, tlv(node[0], prefix, *parts[:at], changed, *parts[at + 1:])


class Mutations(ProgramTest):
    def complaints(self, profile, objects):
        """The cases that fail for each object, or have a finding."""
        folder = self.fresh()
        folder.mkdir()
        for number, der in enumerate(objects):
            (folder / f"{number}.der").write_bytes(der)
        said = self.call("pki", "--state=NL", f"--profile={profile}", folder, status=1).stdout
        found, number = collections.defaultdict(set), None
        for stem, case in re.findall(r"^\S*/(\d+)\.der: |^(?:FAIL|pass) +(\w+)", said, re.M):
            number = int(stem) if stem else number
            found[number] |= {case} - {""} - SIGNATURE_CASES
        self.assertEqual(len(found), len(objects))
        return found

    def check(self, profile, sound, optional=(), der=True, whole=(), padded=()):
        """`optional` may be left out. The nodes in `whole` are objects with cases of their own."""
        changes = [change for change in mutants(sound, random.Random(profile), der, whole)
                   if change[2]]
        found = self.complaints(profile, [sound] + [changed for _, _, changed in changes])
        self.assertEqual(found[0], set())
        silent = {(kind, node.hex()) for number, (kind, node, _) in enumerate(changes, 1)
                  if not found[number]}
        self.assertEqual(silent, {("missing", node.hex()) for node in optional}
                         | {("padded", node.hex()) for node in padded})

    def test_a_document_signer(self):
        issuer, serial = tlv(0xA1, tlv(0x82, b"a.nl")), tlv(0x82, b"\1")
        text = utf8("Notice")
        qualifiers = seq(seq(oid("1.3.6.1.5.5.7.2.2"), seq(text)))
        values = dict(aki=seq(tlv(0x80, key_id(ROOT_KEY)), issuer, serial), ski=None,
                      cep=seq(seq(oid("2.999.2"), qualifiers)),
                      pie=seq(seq(oid("1.3.6.1.5.5.7.48.2"), uri("http://a.nl/"))))
        sound = certificate("DS", ext=PLAIN | values, algorithm=seq(PSS, pss_parameters()))
        self.check("DS", sound, [
            issuer, serial, text, qualifiers, printable("P"), *PERIOD,
            *extensions(sound, "2.5.29.32", "1.3.6.1.5.5.7.1.1"),
            LOCALITY])

    def test_a_link_with_a_curve(self):
        sound = certificate("CSCA-Link", ec_key("brainpoolP256r1"), subject=named("CSCA 2"),
                            ext=PLAIN | {"nch": NULL})
        self.check("CSCA-Link", sound, [*PERIOD, LOCALITY])

    def test_a_crl(self):
        sound = crl(entries=seq(revoked()), ext=dict(ope=None, ian=None))
        self.check("CRL", sound, [seq(revoked()), content(name(cn=utf8("CSCA")))],
                   padded=[integer(7)])

    def test_a_master_list(self):
        signer = certificate("MLS")
        self.check("ML", signed_list("ML", signer=signer), whole=(signer, ROOT))

    def test_a_deviation_list(self):
        signer, numbers = certificate("DLS"), tlv(0xA5, printable("X1"))
        parameters = tlv(0xA0, integer(2))
        description = seq(oid("2.23.136.1.1.7.2.1"), parameters)
        deviation = seq(seq(numbers), set_of(description))
        sound = signed_list("DL", signer=signer, payload=seq(integer(0), set_of(deviation)))
        self.check("DL", sound, [deviation, description, parameters, numbers, printable("X1")],
                   whole=(signer,))

    def check_other_list(self, profile, kind, payload, optional):
        signer = certificate("DLS")
        described = seq(oid(f"{BSI}.3.1.6"), set_of(utf8("Any")))
        sound = signed_list("DL", signer=signer, payload=payload, inner={"type": kind},
                            attributes={"type": attribute(3, kind), "described": described})
        # The case on the signature is the one that asks for these two attributes.
        signed = attribute(3, kind), attribute(4, octets(hashlib.sha256(payload).digest()))
        self.check(profile, sound, [*optional, *signed, NULL], der=False, whole=(signer,))

    def test_a_defect_list(self):
        known, issuer = seq(oid(f"{BSI}.3.1.5.1.1"), tlv(10, b"\3")), name(c=printable("NL"))
        defect = seq(seq(issuer, integer(7)), set_of(known))
        self.check_other_list("defect-list", oid(f"{BSI}.3.1.5"),
                              seq(integer(0), SHA256, set_of(defect)),
                              [defect, known, content(issuer)])

    def test_a_black_list(self):
        entry = octets(b"\xEE" * 32)
        sector = seq(octets(b"sector"), seq(entry))
        self.check_other_list("black-list", oid(f"{BSI}.3.2.2"),
                              seq(integer(0), integer(0), octets(b"list"), seq(sector)),
                              [sector, entry])

    def test_the_security_infos_of_dg14(self):
        sfid, key_number = octets(b"\x1c"), integer(5)
        file_id = seq(octets(b"\1\x1c"), sfid)
        terminal = seq(oid(f"{BSI}.2.2.2"), integer(1), file_id)
        key = seq(oid(f"{BSI}.2.2.1.2"), ec_key("brainpoolP256r1").info, key_number)
        sound, folder = set_of(terminal, key), self.fresh()
        folder.mkdir()

        def fails(infos):
            (folder / "DG14.bin").write_bytes(tlv(0x6E, infos))
            done = subprocess.run([PROGRAM, "lds", "--json", folder], capture_output=True)
            return any(case.startswith("LDS_E") for case in having(json.loads(done.stdout), "fail"))
        self.assertFalse(fails(sound))
        silent = {(kind, node) for kind, node, changed
                  in mutants(sound, random.Random("DG14"), False, ()) if not fails(changed)}
        self.assertEqual(silent, {("missing", node)
                                  for node in (sfid, key_number, file_id, terminal)})
