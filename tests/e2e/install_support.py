"""Using the build under test as a packager would."""
import atexit
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from support import HANG_SECONDS, PROGRAM

BUILD = Path(PROGRAM).parent
# A user's: nothing points at the checkout, and no outer make passes its variables on.
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if not name.startswith(("EMRTD", "MAKE", "MFLAGS", "DESTDIR"))}


def lasting_folder():
    """For all tests of a file."""
    folder = Path(tempfile.mkdtemp(prefix="emrtdtest-"))
    atexit.register(shutil.rmtree, folder)
    return folder


def attempt(*command, cwd=None, **variables):
    return subprocess.run(list(map(str, command)), cwd=cwd, env=ENVIRONMENT | variables, text=True,
                          capture_output=True, timeout=HANG_SECONDS)


def output_of(*command, **options):
    done = attempt(*command, **options)
    assert done.returncode == 0, f"{str(command)[:500]}\n{done.stdout[-1000:]}{done.stderr[-3000:]}"
    return done.stdout


def make_in(prefix, target, libdir="lib/any-linux"):
    """All folders are named, so that none that the build was configured with takes effect."""
    folders = dict(bindir="bin", libdir=libdir, includedir="include", datadir="share",
                   mandir="share/man", docdir="share/doc/emrtdtest")
    output_of("make", "-s", "-C", BUILD, target, f"prefix={prefix}",
              *(f"{name}={prefix}/{folder}" for name, folder in folders.items()))


def configured(name):
    return re.search(rf"^{name} = (.*)", (BUILD / "Makefile").read_text(), re.M).group(1)


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*")
            if not path.is_dir() and "__pycache__" not in path.parts}


def first_column(help_text):
    return re.findall(r"^  (\S.*?)  ", help_text, re.M)


def libraries_of(binary):
    return set(re.findall(r"NEEDED.*\[lib(\w+)", output_of("readelf", "-d", binary, LC_ALL="C")))
