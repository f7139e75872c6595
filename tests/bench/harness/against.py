"""This polyc against another: its code, its VM, and the time and memory of its compiling."""

from dataclasses import replace
from pathlib import Path

from . import checking, compiling, editing, grading, kernels
from .measure import PROGRAMS, Bench, Command, fastest, print_row


def kernel_command(bench: Bench, source: Path, backend: str) -> Command:
    size = "" if backend == "x86-64" and not bench.small else ".small"
    given = (PROGRAMS / f"{source.stem}{size}.in").read_text()
    answer = (PROGRAMS / f"{source.stem}{size}.out").read_text()
    if backend == "vm":
        return Command(kernels.build_for_vm(bench, source), given, answer)
    emulator = kernels.i386_emulator(bench) if backend == "x86" else []
    return Command([*emulator, kernels.build_with_polyc(bench, source, backend)], given, answer)


def compare_code(bench: Bench, other: Bench, backend: str) -> None:
    def ratio(source: Path) -> float:
        commands = [kernel_command(each, source, backend) for each in (bench, other)]
        ours, theirs = fastest(commands, bench.repeats)
        return ours / theirs

    kernels.tabulate(bench, f"{backend}: CPU time relative to the other polyc's code", ratio)


def compare_compiling(bench: Bench, other: Bench) -> None:
    print("\nSource to assembly, on the large program, relative to the other polyc")
    print_row("", ["time", "other", "ratio", "memory", "other", "ratio"])
    for source in compiling.large_sources(bench):
        for level in ("-O2", "-O0"):
            compiling.check_large(bench, source, level)
            commands = [compiling.translation(each, source, level) for each in (bench, other)]
            time, other_time = fastest(commands, bench.repeats)
            memory, other_memory = (command.megabytes() for command in commands)
            print_row(f"{source.name} {level}", [
                f"{time:.3f} s", f"{other_time:.3f} s", f"{time / other_time:.2f}",
                f"{memory:.1f} MB", f"{other_memory:.1f} MB", f"{memory / other_memory:.2f}",
            ])


def compare(bench: Bench, other_polyc: Path, section: str) -> None:
    other = replace(bench, polyc=other_polyc, folder=bench.folder / "other")
    other.folder.mkdir(exist_ok=True)
    if section == "compile":
        compare_compiling(bench, other)
    elif section == "scaling":  # Its ratios are between two sizes, so each polyc gets a table.
        for each in (bench, other):
            print(f"\n{each.polyc}", end="")
            compiling.scaling(each)
    elif section == "grade":  # Its ratio is to the commands that it runs, whatever the other does.
        grading.overhead(bench)
    elif section == "lsp":  # Its ratio is to this polyc's own `check`.
        editing.editing(bench)
    elif section == "check":  # The other polyc need not have the flag.
        checking.cost(bench)
    else:
        compare_code(bench, other, section)
