"""Builds programs with -g, and runs gdb on them."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PROGRAMS = HERE / "programs"
POLYC = os.environ.get("POLYC", ROOT / "build/bin/polyc")
BACKENDS = ["x86-64", "x86"]
PROMPT = "(gdb) "


class DebuggerTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        shutil.copytree(PROGRAMS, self.folder, dirs_exist_ok=True)

    def call(self, *words, folder=None, env=None):
        """Gives both streams. The command must succeed."""
        done = subprocess.run(words, cwd=folder or self.folder, env=env, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8",
                              errors="replace", timeout=300, check=False)
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout

    def build(self, *arguments, backend="x86-64", output="program"):
        self.call(POLYC, "build", "-g", "-w", "--backend", backend, *arguments, "-o", output)

    def require_kernel_support(self, program="program"):
        try:
            subprocess.run([self.folder / program], stdin=subprocess.DEVNULL, capture_output=True,
                           timeout=300, check=False)
        except OSError:
            self.skipTest("this kernel does not run the program")

    def gdb(self, *commands, program="program", folder=None):
        """The session as a user would see it, but with each address as 0x..."""
        self.require_kernel_support(program)
        words = ["gdb", "-nx", "-batch", "-iex", "set debuginfod enabled off"]
        for command in commands:
            shown = (PROMPT + command).replace("\\", "\\\\")
            words += ["-ex", f"echo {shown}\\n", "-ex", command]
        text = self.call(*words, "-ex", "echo", self.folder / program, folder=folder,
                         env={**os.environ, "LC_ALL": "C.UTF-8"})
        # gdb says this where it may not turn off address randomisation.
        text = re.sub(r"(?m)^(warning: Error disabling.*)?\n", "", text)
        return re.sub(r"process \d+", "process ...", re.sub(r"0x[0-9a-f]{2,}", "0x...", text))

    def replay(self, session):
        """Types the commands of a recorded session again."""
        return self.gdb(*re.findall(rf"(?m)^{re.escape(PROMPT)}(.*)$", session))
