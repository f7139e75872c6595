"""Runs commands, checks what they print, and takes their CPU time and memory."""

import resource
import shlex
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional, Sequence, Union

PROGRAMS = Path(__file__).resolve().parent.parent
ROOT = PROGRAMS.parent.parent
EXTENSIONS = {"gr8": "gr8", "mml": "mml", "cedilha": "ced", "lpis": "lpis", "grace": "grc"}
TIME_LIMIT = 300  # Seconds.

Words = Sequence[Union[str, Path]]


class Failure(Exception):
    """A command failed or gave a wrong answer, so its time means nothing."""


@dataclass
class Bench:
    polyc: Path
    folder: Path
    languages: list[str]
    kernels: list[Path]  # Each is the path of its files, without an extension.
    array_kernels: list[Path]
    cpus: list[str]
    repeats: int
    level: str
    small: bool
    qemu: bool
    failures: list[str] = field(default_factory=list)
    built: set[Path] = field(default_factory=set)  # The twins that this run has compiled.


@dataclass
class Command:
    words: Words
    input: str = ""
    answer: Optional[str] = None

    def run(self, wrapper: Words = ()) -> "subprocess.CompletedProcess[str]":
        words = [str(word) for word in self.words]
        try:
            result = subprocess.run([*wrapper, *words], input=self.input, capture_output=True,
                                    text=True, errors="replace", timeout=TIME_LIMIT, check=False)
        except (OSError, subprocess.TimeoutExpired) as error:
            raise Failure(f"{shlex.join(words)}: {error}") from error
        if result.returncode != 0:
            raise Failure(f"{shlex.join(words)}: status {result.returncode}\n{result.stderr[:500]}")
        if self.answer is not None and result.stdout != self.answer:
            raise Failure(f"{shlex.join(words)}: printed {result.stdout[:60]!r}, "
                          f"not {self.answer[:60]!r}")
        return result

    def seconds(self) -> float:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        self.run()
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    def megabytes(self) -> float:
        """Peak resident memory, by GNU time: a child of Python would inherit Python's peak."""
        return int(self.run(["time", "--format=%M"]).stderr.split()[-1]) * 1024 / 1e6


def fastest(commands: Sequence[Command], repeats: int) -> list[float]:
    """Each command's least time. They take turns, so a busy spell slows them all alike."""
    rounds = [[command.seconds() for command in commands] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds)]


def print_row(label: str, cells: Sequence[str], label_width: int = 16) -> None:
    print(label.ljust(label_width) + "".join(cell.rjust(10) for cell in cells), flush=True)
