"""The speed of compiled code: each kernel in each language, against its twin in C or Lua."""

from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Callable, Optional

from .measure import (EXTENSIONS, PROGRAMS, Bench, Command, Failure, Words, at_most, fastest,
                      print_row)


@dataclass
class Contest:
    title: str
    size: str  # What stands between a kernel's name and `.in`.
    twin: Callable[[str], Words]  # Builds a kernel's twin, and says how to run it.
    ours: Callable[[Path], Words]  # Likewise for one of its sources.
    mean_goals: dict[str, float]
    worst_goal: Optional[float]


def race(bench: Bench, contest: Contest, kernel: str) -> tuple[float, dict[str, float]]:
    """The twin's seconds, and each language's ratio to them."""
    given = (PROGRAMS / f"{kernel}{contest.size}.in").read_text()
    answer = (PROGRAMS / f"{kernel}{contest.size}.out").read_text()
    sources = {name: PROGRAMS / f"{kernel}.{EXTENSIONS[name]}" for name in bench.languages}
    ours = {name: contest.ours(source) for name, source in sources.items() if source.exists()}
    if not ours:
        return 0, {}
    commands = [Command(words, given, answer) for words in [contest.twin(kernel), *ours.values()]]
    twin, *times = fastest(commands, bench.repeats)
    return twin, {name: time / twin for name, time in zip(ours, times)}


def hold(bench: Bench, contest: Contest) -> None:
    def row(label: str, first: str, ratios: dict[str, float]) -> None:
        cells = [f"{ratios[name]:.2f}" if name in ratios else "-" for name in bench.languages]
        print_row(label, [first, *cells])

    print(f"\n{contest.title}")
    print_row("", ["twin", *bench.languages])
    columns: dict[str, list[float]] = {}
    failures_before = len(bench.failures)
    for kernel in bench.kernels:
        try:
            twin, ratios = race(bench, contest, kernel)
        except Failure as failure:
            bench.failures.append(str(failure))
            print_row(kernel, ["FAILED"])
            continue
        if ratios:
            row(kernel, f"{twin:.3f} s", ratios)
        for name, ratio in ratios.items():
            columns.setdefault(name, []).append(ratio)
    if not columns or len(bench.failures) > failures_before:
        return

    means = {name: geometric_mean(column) for name, column in columns.items()}
    row("geometric mean", "", means)
    row("goal", "", contest.mean_goals)
    verdicts = {name: "met" if means[name] <= contest.mean_goals[name] else "MISSED"
                for name in means}
    print_row("", ["", *(verdicts.get(name, "") for name in bench.languages)])
    if contest.worst_goal is not None:
        worst = max(max(column) for column in columns.values())
        print(f"The worst ratio is {worst:.2f} ({at_most(worst, contest.worst_goal)}).")


def tabulate(bench: Bench, title: str, ratio: Callable[[Path], float]) -> list[float]:
    """Prints a ratio for each kernel in each language, and gives them all."""
    print(f"\n{title}")
    print_row("", bench.languages)
    columns: dict[str, list[float]] = {}
    for kernel in bench.kernels:
        cells = []
        for language in bench.languages:
            source = PROGRAMS / f"{kernel}.{EXTENSIONS[language]}"
            if source.exists():
                columns.setdefault(language, []).append(ratio(source))
            cells.append(f"{columns[language][-1]:.2f}" if source.exists() else "-")
        print_row(kernel, cells)
    print_row("geometric mean", [f"{geometric_mean(columns[name]):.2f}" if name in columns else "-"
                                 for name in bench.languages])
    return [each for column in columns.values() for each in column]


def build_with_gcc(bench: Bench, kernel: str, backend: str, flags: Words) -> Path:
    program = bench.folder / f"{kernel}.c.{backend}"
    Command(["gcc", "-O2", *flags, PROGRAMS / f"{kernel}.c", "-o", program]).run()
    return program


def build_with_polyc(bench: Bench, source: Path, backend: str, check: bool = False) -> Path:
    program = bench.folder / f"{source.name}.{backend}{'.checked' if check else ''}"
    flags = ["--backend", backend, f"-O{bench.level}", *(["--check"] if check else [])]
    Command([bench.polyc, "build", *flags, source, "-o", program]).run()
    return program


def build_for_vm(bench: Bench, source: Path) -> Words:
    """Gives the command that runs the code."""
    code = bench.folder / f"{source.name}.vm"
    Command([bench.polyc, "--emit", "vm", f"-O{bench.level}", source, "-o", code]).run()
    return [bench.polyc, "run", code]


def x86_64(bench: Bench) -> None:
    hold(bench, Contest(
        title="x86-64: CPU time relative to gcc -O2",
        size=".small" if bench.small else "",
        twin=lambda kernel: [build_with_gcc(bench, kernel, "x86-64", [])],
        ours=lambda source: [build_with_polyc(bench, source, "x86-64")],
        mean_goals=dict.fromkeys(EXTENSIONS, 1.10) | {"cedilha": 1.25},
        worst_goal=2.0,
    ))


def i386_emulator(bench: Bench) -> Words:
    """What to put before an i386 program to run it: nothing, if the kernel will."""
    try:
        Command([build_with_polyc(bench, PROGRAMS / "fib.mml", "x86")], "1").run()
    except Failure:
        return ["qemu-i386"]
    return ["qemu-i386"] if bench.qemu else []


def i386(bench: Bench) -> None:
    # Static, or the twins alone would pay for emulating the dynamic linker.
    flags = ["-m32", "-msse2", "-mfpmath=sse", "-static"]
    emulator = i386_emulator(bench)
    hold(bench, Contest(
        title=f"i386{', under qemu' if emulator else ''}: CPU time relative to gcc -m32 -O2",
        size=".small",
        twin=lambda kernel: [*emulator, build_with_gcc(bench, kernel, "x86", flags)],
        ours=lambda source: [*emulator, build_with_polyc(bench, source, "x86")],
        mean_goals=dict.fromkeys(EXTENSIONS, 1.25),
        worst_goal=None,
    ))


def vm(bench: Bench) -> None:
    hold(bench, Contest(
        title="Stack VM: CPU time relative to Lua 5.4",
        size=".small",
        twin=lambda kernel: ["lua5.4", PROGRAMS / f"{kernel}.lua"],
        ours=lambda source: build_for_vm(bench, source),
        mean_goals=dict.fromkeys(EXTENSIONS, 1.0),
        worst_goal=2.0,
    ))

    primes_below_half_a_million = 41538
    sieve = build_for_vm(bench, PROGRAMS / f"sieve.{EXTENSIONS[bench.languages[0]]}")
    short, long = (
        Command(sieve, str(rounds), f"{rounds * primes_below_half_a_million}\n").megabytes()
        for rounds in (1, 10))
    print(f"The sieve takes {short:.1f} MB, and {long:.1f} MB for ten times the instructions: "
          f"a ratio of {long / short:.2f}.")
