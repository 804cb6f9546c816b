"""A pcscd with a virtual reader, in namespaces where it can meet no other."""
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

PORT = 35963
DRIVER = Path("/usr/lib/pcsc/drivers/serial/libifdvpcd.so")
SOCKET = Path("/run/pcscd/pcscd.comm")
MARK = "EMRTD_IN_PRIVATE_NAMESPACE"
ENVIRONMENT = dict(os.environ, PATH=os.environ["PATH"] + ":/usr/sbin:/sbin")
ENTER = ["unshare", "-Urmn", "sh", "-c",
         f'PATH="$PATH:/usr/sbin:/sbin" && ip link set lo up && mount -t tmpfs none /run && '
         f'mkdir /run/pcscd && unset PCSCLITE_CSOCK_NAME && '
         f'XDG_STATE_HOME=/run/state {MARK}=1 exec "$@"', "sh"]


def restart_in_namespace():
    """Starts this script again in namespaces of its own, unless the system forbids them."""
    if MARK in os.environ or not shutil.which(ENTER[0]):
        return
    if subprocess.run([*ENTER, "true"], capture_output=True).returncode == 0:
        os.execvp(ENTER[0], [*ENTER, sys.executable, "-B", *sys.argv])


def is_available():
    return MARK in os.environ and DRIVER.exists()


def wait_for(condition, what):
    deadline = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited a minute for {what}")
        time.sleep(0.02)


def stop(process):
    process.kill()
    process.communicate()


def build_mock(folder):
    """Beside it lies vpcd's driver under its soname, which the package does not install."""
    driver = folder.with_suffix(".so")
    driver.with_name(f"{DRIVER.name}.0").symlink_to(DRIVER)
    flags = subprocess.check_output(["pkg-config", "--cflags", "libpcsclite"], text=True).split()
    subprocess.check_call(["cc", "-shared", "-fPIC", "-D_GNU_SOURCE", *flags, "-o", driver,
                           Path(__file__).with_name("mock_reader.c"), "-Wl,--no-as-needed", DRIVER,
                           f"-Wl,-rpath,{driver.parent}"])
    return driver


def start(folder, with_reader=True, **limits):
    """The limits are those of mock_reader.c, in bytes: declared, command and answer."""
    assert is_available()
    folder.mkdir()
    driver = build_mock(folder) if limits else DRIVER
    settings = {f"MOCK_{name.upper()}": str(size) for name, size in limits.items()}
    if with_reader:
        (folder / "vpcd").write_text(
            f'FRIENDLYNAME "Virtual PCD"\nDEVICENAME /dev/null:{PORT}\nLIBPATH {driver}\n')
    remove_remains()
    daemon = subprocess.Popen(["pcscd", "--foreground", "--critical", "--config", folder],
                              env=ENVIRONMENT | settings, stdout=subprocess.DEVNULL)
    wait_for(SOCKET.exists, "pcscd")
    return daemon


def remove_remains():
    assert is_available()
    for remains in SOCKET.parent.iterdir():
        remains.unlink()


def wait_for_card(program, count=1):
    def cards():
        return subprocess.run([program, "readers"], capture_output=True).stdout.count(b"present")

    wait_for(lambda: cards() == count, "the card")
