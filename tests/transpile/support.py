"""What the tests of the transpiler share."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
POLYC = os.environ.get("POLYC", ROOT / "build/bin/polyc")
CORPUS = Path(os.environ.get("POLYC_CORPUS", ROOT / "../shared/corpus"))
EXTENSIONS = {"gr8": ".gr8", "mml": ".mml", "cedilha": ".ced", "lpis": ".lpis", "grace": ".grc",
              "c": ".c"}
LANGUAGES = list(EXTENSIONS)[:-1]
UBSAN = ["-std=c99", "-pedantic", "-fsanitize=undefined,float-cast-overflow",
         "-fno-sanitize-recover=all"]


def polyc(*arguments, stdin=b""):
    return subprocess.run([POLYC, *arguments], input=stdin, capture_output=True, check=False)


def programs_in(*folders):
    return sorted(path for folder in folders for path in folder.iterdir()
                  if path.suffix in list(EXTENSIONS.values())[:-1])


def input_of(program):
    path = program.with_suffix(".in")
    return path.read_bytes() if path.exists() else b""


class TranspileTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def transpile(self, program, target, *flags):
        """The new file, or None if the target lacks something that the program needs."""
        result = self.folder / (program.name + EXTENSIONS[target])
        done = polyc("transpile", "-w", "--to", target, *flags, program, "-o", result)
        self.notes = done.stderr.decode(errors="replace")
        if done.returncode == 0:
            return result
        self.assertEqual(done.returncode, 1, self.notes)
        self.assertRegex(self.notes, r":\d+:\d+: error: .* \[not-portable\]")
        self.assertNotIn("would refuse the translation", self.notes)
        return None

    def behaviour(self, program, stdin=b"", strict=False, gcc_flags=()):
        """The output and the status."""
        if program.suffix == ".c":
            executable = self.folder / "executable"
            built = subprocess.run(["gcc", *gcc_flags, program, "-o", executable],
                                   capture_output=True, check=False)
            self.assertEqual(built.stderr.decode(errors="replace"), "")
            done = subprocess.run([executable], input=stdin, capture_output=True, check=False,
                                  timeout=120)
            self.assertNotIn(b"runtime error:", done.stderr)
        else:
            has_subprograms = program.suffix == ".lpis" and program.read_bytes().count(b"END\n") > 1
            flags = ["--strict"] if strict and not has_subprograms else []
            done = polyc("run", "-w", *flags, "--backend", "ir", program, stdin=stdin)
            self.assertNotIn(b": error:", done.stderr)
        return done.stdout, done.returncode

    def check_everywhere(self, program, *, targets=tuple(EXTENSIONS), inputs=None):
        """Each exact translation behaves as the program does. Gives the targets that took it."""
        inputs = inputs or [input_of(program)]
        expected = [self.behaviour(program, stdin) for stdin in inputs]
        taken = []
        for target in targets:
            with self.subTest(program=program.name, target=target):
                if result := self.transpile(program, target, "--exact"):
                    taken.append(target)
                    self.assertEqual([self.behaviour(result, stdin, strict=True, gcc_flags=UBSAN)
                                      for stdin in inputs], expected)
        return taken
