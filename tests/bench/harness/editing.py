"""How soon the language server answers an edit, and whether its memory grows as edits go on."""

import re
import subprocess
import time
from pathlib import Path
from statistics import median

from .lsp_client import Client, span
from .measure import EXTENSIONS, Bench, Command, Failure, print_row

TIMED_ROUNDS = 40
ALL_EDITS = 10_000


def long_program(bench: Bench, language: str, lines: int) -> Path:
    """The first generated program with enough lines, as the size goes up."""
    source = bench.folder / f"{lines}.{EXTENSIONS[language]}"
    size = lines // 20
    while True:
        Command([bench.polyc, "generate", "--lang", language, "--seed", "1", "--size", str(size),
                 "-o", source]).run()
        if source.read_text().count("\n") >= lines:
            return source
        size += 1 + size // 25


class Typist:
    """Has a file open, and types at the end of a line in its middle."""

    def __init__(self, bench: Bench, source: Path) -> None:
        self.client = Client([bench.polyc, "lsp"])
        self.client.initialise()
        self.uri = source.as_uri()
        lines = source.read_text().splitlines()
        self.line = len(lines) // 2
        self.column = len(lines[self.line])
        self.client.open(self.uri, source.read_text())

    def edit(self, text: str, replaced: int) -> float:
        """Gives the seconds until the diagnostics have come."""
        start = time.perf_counter()
        found = self.client.change(self.uri, text,
                                   span(self.line, self.column, self.column + replaced))
        seconds = time.perf_counter() - start
        if any(diagnostic["severity"] == 1 for diagnostic in found) != (text == "$"):
            raise Failure(f"{self.uri}: wrong diagnostics after typing {text!r}: {found[:1]}")
        return seconds

    def megabytes(self) -> float:
        status = Path(f"/proc/{self.client.process.pid}/status").read_text()
        return int(re.findall(r"VmRSS:\s*(\d+)", status)[0]) * 1024 / 1e6


def check_seconds(bench: Bench, source: Path, status: int) -> float:
    start = time.perf_counter()
    done = subprocess.run([bench.polyc, "check", source], capture_output=True, check=False)
    if done.returncode != status:
        raise Failure(f"polyc check {source}: status {done.returncode}")
    return time.perf_counter() - start


def answer_times(bench: Bench, source: Path) -> float:
    """Each round breaks the program and repairs it. Gives the worse of the two ratios."""
    typist = Typist(bench, source)
    lines = source.read_text().splitlines()
    lines[typist.line] += "$"
    broken = source.with_stem("broken")
    broken.write_text("\n".join(lines) + "\n")
    rounds = [(typist.edit("$", 0), check_seconds(bench, broken, 1),
               typist.edit("", 1), check_seconds(bench, source, 0)) for _ in range(TIMED_ROUNDS)]
    typist.client.stop()
    times: list[float] = [median(column) for column in zip(*rounds)]
    ratio = max(times[0] / times[1], times[2] / times[3])
    print_row(source.suffix[1:], [str(len(lines)), *(f"{1000 * each:.1f} ms" for each in times),
                                  f"{ratio:.2f}"])
    return ratio


def memory_growth(bench: Bench, source: Path) -> None:
    typist = Typist(bench, source)
    readings = []
    for pair in range(1, ALL_EDITS // 2 + 1):
        typist.edit("$", 0)
        typist.edit("", 1)
        if pair % 50 == 0:
            typist.client.request("textDocument/documentSymbol",
                                  {"textDocument": {"uri": typist.uri}})
            readings.append(typist.megabytes())
    typist.client.stop()
    ratio = readings[-1] / readings[0]
    print(f"The server has {readings[0]:.1f} MB after 100 edits, and "
          f"{readings[-1]:.1f} MB after {ALL_EDITS:,}: a ratio of {ratio:.2f}.")


def editing(bench: Bench) -> None:
    print("\nFrom an edit to its diagnostics, against polyc check: the median of elapsed times")
    print_row("", ["lines", "breaking", "check", "repair", "check", "ratio"])
    worst = max(answer_times(bench, long_program(bench, language, 2000))
                for language in bench.languages)
    print(f"The worst ratio is {worst:.2f}.")
    # A shorter file keeps this quick, and makes a small leak stand out more.
    memory_growth(bench, long_program(bench, bench.languages[0], 200))
