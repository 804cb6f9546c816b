"""A run without --out writes into the working folder."""
import os
import subprocess

from support import DEMO, HANG_SECONDS, PROGRAM, ProgramTest


class WorkingFolder(ProgramTest):
    def test_one_that_cannot_be_written_gets_a_hint(self):
        self.scratch.chmod(0o500)
        self.addCleanup(self.scratch.chmod, 0o700)
        # Permissions do not stop root.
        folder = "/proc" if os.access(self.scratch, os.W_OK) else self.scratch
        done = subprocess.run([PROGRAM, "run", "--ics", DEMO, "--simulate"],
                              cwd=folder, text=True, capture_output=True, timeout=HANG_SECONDS)
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertRegex(done.stderr, "emrtdtest-run-.*: .*--out DIR")
