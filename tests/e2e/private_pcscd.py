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


def start(folder, with_reader=True):
    assert is_available()
    folder.mkdir()
    if with_reader:
        (folder / "vpcd").write_text(
            f'FRIENDLYNAME "Virtual PCD"\nDEVICENAME /dev/null:{PORT}\nLIBPATH {DRIVER}\n')
    remove_remains()
    daemon = subprocess.Popen(["pcscd", "--foreground", "--critical", "--config", folder],
                              env=ENVIRONMENT, stdout=subprocess.DEVNULL)
    wait_for(SOCKET.exists, "pcscd")
    return daemon


def remove_remains():
    assert is_available()
    for remains in SOCKET.parent.iterdir():
        remains.unlink()


def wait_for_card(program):
    wait_for(lambda: b"card present" in subprocess.run([program, "readers"],
                                                       capture_output=True).stdout, "the card")
