"""A folder of src/ includes only itself and the folders in rows above its own, and only base and
link use what Windows lacks."""
import ctypes.util
import functools
import re
import subprocess
import unittest

from support import ROOT

ROWS = ["base", "crypto", "formats", "link results ics certset", "terminal chip rules", "pki",
        "runner seal service", "report", "cli api"]


class Layers(unittest.TestCase):
    def test_includes_point_upwards(self):
        row_of = {folder: row for row, folders in enumerate(ROWS) for folder in folders.split()}
        for path in (ROOT / "src").glob("*/**/*.[ch]"):
            own = path.relative_to(ROOT / "src").parts[0]
            included = re.findall(r'#include "(?:src/)?(\w+)/', path.read_text())
            for other in set(included) - {own, "emrtd"}:
                self.assertLess(row_of[other], row_of[own], f"{path} includes {other}")


# Threads and signals are ISO C too, but what we need of them is not.
ISO_HEADERS = """assert complex ctype errno float inttypes limits math setjmp stdarg stdatomic
    stdbool stddef stdint stdio stdlib string time""".split()
# Libraries that Windows has too.
LIBRARY_HEADERS = re.compile(r"(openssl|libxml|curl|gnutls|emrtd)/.*|"
                             r"(jansson|sqlite3|microhttpd|png|jpeglib|jerror|openjpeg|dmtx)\.h")
POSIX_NAMES = re.compile(r"(ssize|off|pid|mode|locale|sigset|socklen)_t|pthread_\w+|M_PI\w*|"
                         r"STD(IN|OUT|ERR)_FILENO|PATH_MAX|environ")
STRING = r'"(?:\\.|[^"\\])*"'
NOT_CODE = re.compile(rf"/\*.*?\*/|//[^\n]*|{STRING}|'(?:\\.|[^'\\])*'", re.DOTALL)
LIBC = ctypes.CDLL(ctypes.util.find_library("c"))


@functools.cache
def iso_names():
    """In strict mode the system's headers declare nothing else."""
    source = "".join(f"#include <{name}.h>\n" for name in ISO_HEADERS)
    text = subprocess.check_output(["cc", "-std=c11", "-E", "-P", "-dD", "-"], input=source,
                                   text=True)
    return set(re.findall(r"\w+", text))


def declared_in(text):
    """Functions and pointers to them, since a few of ours share a name with one of libc."""
    code = NOT_CODE.sub(" ", text)
    return {*re.findall(r"^\w[\w *]*[ *](\w+)\(", code, re.MULTILINE),
            *re.findall(r"\(\*(\w+)\)\(", code)}


def system_uses(text, shared=frozenset()):
    """The headers, calls and names in C source that are neither ISO C nor a portable library's."""
    code = NOT_CODE.sub(" ", text)
    calls = set(re.findall(r"(?<![\w.])(?<!->)(\w+)\(", code))
    found = {name for name in calls - iso_names() - shared - declared_in(text)
             if hasattr(LIBC, name)}
    found |= set(filter(POSIX_NAMES.fullmatch, re.findall(r"\w+", code)))
    found |= {name for name in re.findall(r"#\s*include <(.*?)>", text)
              if name.removesuffix(".h") not in ISO_HEADERS and not LIBRARY_HEADERS.fullmatch(name)}
    return found | set(re.findall(r'fopen\([^;]*?, ("[rwa][b+x]*e\w*")\)', text))


class Portability(unittest.TestCase):
    def test_system_calls_stay_in_base_and_link(self):
        paths = [path for path in (ROOT / "src").glob("*/**/*.[ch]")
                 if path.relative_to(ROOT / "src").parts[0] not in ("base", "link")]
        shared = {name for path in paths if path.suffix == ".h"
                  for name in declared_in(path.read_text())}
        found = {str(path.relative_to(ROOT)): system_uses(path.read_text(), shared)
                 for path in paths}
        self.assertTrue(found)
        self.assertFalse({path: names for path, names in found.items() if names},
                         "put these behind a function in src/base or src/link")

    def test_each_kind_of_system_use_is_seen(self):
        for source, name in [("#include <unistd.h>", "unistd.h"),
                             ("#include <sys/stat.h>", "sys/stat.h"),
                             ("\tchar *whole = realpath(path, NULL);", "realpath"),
                             ("\treturn memmem(a, 1, b, 1);", "memmem"),
                             ("\tif (x>getpid())", "getpid"),
                             ("\tssize_t count;", "ssize_t"),
                             ('\tin = fopen(path, "re");', '"re"')]:
            self.assertEqual(system_uses(source), {name}, source)

    def test_portable_code_passes(self):
        self.assertEqual(set(), system_uses("""#include <stdio.h>
#include <openssl/evp.h>
static void send(void) { puts("fork()"); link->close(link); /* stat(path) */ send(); }"""))
