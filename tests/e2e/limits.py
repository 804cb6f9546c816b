"""An input beyond each stated limit, and the caps on memory and time under which it is tried."""
import os
import resource
import shutil
import struct
import subprocess
import zlib
from pathlib import Path

from pki_objects import (
    DSA, EC, ROOT, bits, certificate, integer, master_list_content, octets, oid, rsa_info, seq,
    signed_list, tlv)
from support import DEMO, PROGRAM

KIB, MIB, GIB = 1 << 10, 1 << 20, 1 << 30
HAS_ASAN = b"__asan_init" in Path(PROGRAM).read_bytes()
HAS_GCOV = b".gcda" in Path(PROGRAM).read_bytes()
SMALL_ICS = Path(__file__).resolve().parents[1] / "fuzz" / "bac.xml"


def capped(memory, seconds, stack=None):
    """For subprocess. ASan reserves terabytes of addresses, so there only the time is capped."""
    def apply():
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        if not HAS_ASAN:
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
        if stack and not HAS_ASAN:  # each thread gets as much
            resource.setrlimit(resource.RLIMIT_STACK, (stack, stack))

    return {"preexec_fn": apply, "env": dict(os.environ, MALLOC_ARENA_MAX="1")}


def nested(depth, tag=0x30):
    value = b""
    for _ in range(depth):
        value = tlv(tag, value)
    return value


def png(side, rows=b""):
    chunks = ((b"IHDR", struct.pack(">2I5B", side, side, 1, 0, 0, 0, 0)),
              (b"IDAT", zlib.compress(rows)), (b"IEND", b""))
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in chunks)


def biometric_group(count):
    return tlv(0x63, b"\x7f" + tlv(0x61, b"\2\1\xff", b"\x7f\x60\0" * count))


def empty_entries(count):
    return signed_list("ML", payload=master_list_content(*[seq()] * count))


def field_info(algorithm, p):
    """A DSA or DH key whose numbers are all as long as p."""
    return seq(seq(algorithm, seq(*[integer(p)] * 3)), bits(integer(p - 2)))


def curve_info(field, size):
    element = b"\1" * ((size + 7) // 8)
    point = b"\4" + element * 2
    return seq(seq(EC, seq(integer(1), field, seq(octets(element), octets(element)), octets(point),
                           integer(2 ** (size - 1) + 1), integer(1))), bits(point))


def prime_curve(size):
    return curve_info(seq(oid("1.2.840.10045.1.1"), integer(2 ** size - 1)), size)


def binary_curve(size):
    return curve_info(seq(oid("1.2.840.10045.1.2"),
                          seq(integer(size), oid("1.2.840.10045.1.2.3.2"), integer(1))), size)


class Inputs:
    """Makes files and folders in an empty folder."""

    def __init__(self, scratch):
        self.scratch, self.run, self.count = scratch, scratch / "run", 0
        subprocess.run([PROGRAM, "run", "--ics", SMALL_ICS, "--simulate", "--only", "LDS_L_1",
                        "--out", self.run], stdout=subprocess.DEVNULL, check=True)

    def file(self, content, name="input", size=None, folder=None):
        """Beyond its content the file is a hole, so that it takes no room."""
        self.count += 1
        path = (folder or self.scratch / str(self.count)) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        os.truncate(path, size or len(content))
        return path

    def hole(self, size, name="input"):
        return self.file(b"", name, size)

    def chip_with(self, name, content):
        folder = self.scratch / f"chip{self.count}"
        subprocess.run([PROGRAM, "chip", "create", folder, "--ics", DEMO],
                       stdout=subprocess.DEVNULL, check=True)
        return self.file(content, name, folder=folder).parent

    def run_with(self, name, content=b"", size=None):
        self.count += 1
        folder = shutil.copytree(self.run, self.scratch / str(self.count))
        self.file(content, name, size, folder)
        return folder


def beyond_sizes(make):
    yield "limit of 1024 KiB", 2, "list", "--ics", make.hole(MIB + 1)
    yield "limit of 1024 KiB", 2, "list", "--ics", "/dev/zero"
    yield "limit of 1024 KiB", 2, "run", "--ics", DEMO, "--chip", make.hole(MIB + 1,
                                                                            "chip.json").parent
    yield "limit of 4096 KiB", 2, "lds", make.hole(4 * MIB + 1, "DG3.bin").parent
    yield "limit of", 2, "certs", "show", make.hole(GIB)
    yield "limit of 64 KiB", 2, "lds", make.file(b"", "DG3.bin").parent, "--out", "out", \
        "--sign-key", make.hole(64 * KIB + 1), "--sign-cert", make.file(ROOT)
    yield "limit of 32768 KiB", 2, "read", "--ics", DEMO, "--simulate", "--csca", \
        make.hole(32 * MIB + 1)
    yield "limit of 256 MiB", 2, "pki", make.hole(256 * MIB + 1)
    for command in ("seal check", "lists show"):
        yield "limit of 262144 KiB", 2, *command.split(), make.hole(256 * MIB + 1)
    yield "limit of 4096", 2, "seal", "check", make.file(b"\xdc", size=4097)
    yield "megapixels", 2, "seal", "check", make.file(png(10001))


def beyond_run_folders(make):
    yield "limit of 262144 KiB", 2, "audit", "export", make.run_with("results.json",
                                                                     size=256 * MIB + 1)
    yield "limit of 1048576 KiB", 2, "run", "--resume", make.run_with("trace.jsonl", size=GIB + 1)
    yield "at most 1 MiB", 1, "audit", "verify", make.run_with("trace.jsonl", b" " * MIB + b"{}\n")
    yield "limit of 16384 KiB", 2, "audit", "verify", make.run_with("manifest.sha256",
                                                                    size=16 * MIB + 1)
    yield "deep", 2, "audit", "export", make.run_with("a/" * 16 + "file")
    yield "depth", 2, "audit", "export", make.run_with("results.json", b"[" * MIB)


def beyond_structures(make):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    yield "256 levels", 2, "list", "--ics", make.file(b"<a>" * 300000)
    yield "limit of 256 attributes", 2, "list", "--ics", make.file(
        b"<ics %s/>" % b"".join(b"a%x =''\n" % number for number in range(100000)))
    yield "DOCTYPE", 2, "list", "--ics", make.file(
        f'<!DOCTYPE ics [<!ENTITY e0 "a">{entities}]><ics>&e9;</ics>'.encode())
    yield "limit of 255", 1, "lds", make.file(biometric_group(MIB), "DG3.bin").parent
    yield "limit of 16", 1, "lds", make.file(nested(1000, 0x66), "EF_ATR_INFO.bin").parent
    pace = seq(bytes.fromhex("060a04007f00070202040202 020102 02010d"))
    yield "limit of 64", 3, "run", "--ics", DEMO, "--only", "*_J_1", "--chip", make.chip_with(
        "EF_CardAccess.bin", tlv(0x31, pace * 65))
    yield "limit of 64", 2, "pki", make.file(b"\x30\x80" * MIB)
    yield "limit of 100000 objects in one run", 2, "pki", make.file(empty_entries(100001))
    yield "long.ml: its 20001 entries pass the limit of 20000", 2, "pki", "--entries", \
        make.file(empty_entries(20001), "long.ml")
    yield "second.ml: its 10001 entries pass the limit of 20000", 2, "pki", "--entries", \
        make.file(empty_entries(10000)), make.file(empty_entries(10001), "second.ml")
    yield "limit of 100000 objects in one file", 2, "pki", make.file(
        b"-----BEGIN X-----MAA=-----END X-----" * 100001)
    yield "limit of 16", 2, "pki", make.file(ROOT, "a/" * 16 + "file").parents[16]


def beyond_keys(make):
    def signer(info):
        return make.file(certificate("DS", key_info=info))

    huge = 2 ** 16384 + 1
    for info in (rsa_info(huge), field_info(DSA, huge), prime_curve(16385), binary_curve(16385)):
        yield "a key of 16385 bits, beyond the limit of 16384", 2, "pki", signer(info)
    for info in (prime_curve(662), binary_curve(662)):
        yield "limit of 661 bits", 3, "pki", signer(info)
    # Part 5 allows no DH key of any size, so its numbers are never read.
    yield "CERT_PKI_2", 1, "pki", signer(field_info(oid("1.2.840.10046.2.1"), 2 ** MIB + 1))
    # An entry is not refused, and so must not be computed with.
    huge = 2 ** MIB + 1
    entries = make.file(signed_list("ML", payload=master_list_content(ROOT, *(
        certificate("CSCA-Root", key_info=info)
        for info in (rsa_info(huge), field_info(DSA, huge), prime_curve(MIB))))))
    for words in ("limit of 16384 bits", "got 1048577/1048577 bits", "limit of 661 bits"):
        yield words, 1, "pki", "--entries", "--json", entries


def beyond_memory(make):
    """Within the limits, but not within the cap. No verdict on the input may come of that."""
    yield "out of memory", 3, "audit", "export", make.run_with(
        "results.json", b'{"format":1,"cases":[' + b"{}," * 2 * MIB + b"{}]}")
    yield "allocate memory", 2, "audit", "export", make.run_with("trace.jsonl", size=150 * MIB)


def beyond(make):
    """The words that name the limit, the exit status, and the arguments."""
    for group in (beyond_sizes, beyond_run_folders, beyond_structures, beyond_keys):
        yield from group(make)
    if not HAS_ASAN and not HAS_GCOV:  # gcov needs memory to write its counts
        yield from beyond_memory(make)
