"""This polyc against another: its code, its VM, and the time and memory of its compiling."""

from dataclasses import replace
from pathlib import Path

from . import checking, compiling, editing, grading, kernels, playground
from .measure import Bench, Command, fastest, print_row


def kernel_command(bench: Bench, source: Path, section: str) -> Command:
    if section == "vm":
        return kernels.checked(kernels.build_for_vm(bench, source), source, small=True)
    emulator = kernels.i386_emulator(bench) if section == "x86" else []
    program = kernels.build_with_polyc(bench, source, "x86" if section == "x86" else "x86-64")
    return kernels.checked([*emulator, program], source, bench.small)


def compare_code(bench: Bench, other: Bench, section: str) -> None:
    chosen = {"arrays": bench.array_kernels, "vm": kernels.kernels_for_vm(bench)}
    kernels.tabulate(
        bench, f"{section}: CPU time relative to the other polyc's code",
        chosen.get(section, bench.kernels),
        lambda source: [kernel_command(each, source, section) for each in (bench, other)])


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
    elif section == "playground":  # The other polyc has no page.
        playground.playground(bench)
    elif section == "check":  # The other polyc need not have the flag.
        checking.cost(bench)
    else:
        compare_code(bench, other, section)
