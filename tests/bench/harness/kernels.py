"""The speed of compiled code: each kernel in each language, against its twins in C or Lua."""

import re
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Callable

from .measure import EXTENSIONS, PROGRAMS, Bench, Command, Failure, Words, fastest

TITLES = {"gr8": "GR8", "mml": "MML", "cedilha": "Ç", "lpis": "LPIS", "grace": "Grace"}

# A kernel is a path without an extension. A row has one ratio for each of its languages.
Row = dict[str, float]


def sources_of(bench: Bench, kernel: Path) -> dict[str, Path]:
    sources = {name: kernel.with_suffix(f".{EXTENSIONS[name]}") for name in bench.languages}
    return {name: source for name, source in sources.items() if source.exists()}


def checked(words: Words, kernel: Path, small: bool) -> Command:
    """The command that runs a kernel on its input, and wants its answer."""
    size = ".small" if small else ""
    return Command(words, kernel.with_suffix(f"{size}.in").read_text(),
                   kernel.with_suffix(f"{size}.out").read_text())


def print_table(bench: Bench, title: str, kernels: list[Path],
                measure: Callable[[Path], Row]) -> None:
    """Prints a row for each kernel as it is measured, in Markdown."""
    def print_cells(label: str, cells: list[str]) -> None:
        print(f"| {label:18} |" + "".join(f" {cell:>8} |" for cell in cells), flush=True)

    def print_ratios(label: str, row: Row, mark: str = "") -> None:
        print_cells(f"{mark}{label}{mark}", [f"{mark}{row[name]:.2f}{mark}" if name in row else ""
                                             for name in bench.languages])

    kernels = [kernel for kernel in kernels if sources_of(bench, kernel)]
    if not kernels:
        return
    print(f"\n{title}\n")
    print_cells("Kernel", [TITLES[name] for name in bench.languages])
    print("|---" * (len(bench.languages) + 1) + "|")
    rows = []
    for kernel in kernels:
        try:
            rows.append(measure(kernel))
            print_ratios(kernel.name, rows[-1])
        except Failure as failure:
            bench.failures.append(str(failure))
            print_cells(kernel.name, ["FAILED"])
    if len(rows) < len(kernels):
        return
    columns = {name: [row[name] for row in rows if name in row] for name in bench.languages}
    print_ratios("Geometric mean",
                 {name: geometric_mean(column) for name, column in columns.items() if column}, "**")
    ratios = [ratio for row in rows for ratio in row.values()]
    print(f"\nThe geometric mean of all is {geometric_mean(ratios):.2f}, "
          f"and the worst is {max(ratios):.2f}.")


def tabulate(bench: Bench, title: str, kernels: list[Path],
             pair: Callable[[Path], list[Command]]) -> None:
    """For each source, the time of the first of two commands relative to the second."""
    def ratio(source: Path) -> float:
        first, second = fastest(pair(source), bench.repeats)
        return first / second

    print_table(bench, title, kernels, lambda kernel: {
        name: ratio(source) for name, source in sources_of(bench, kernel).items()})


@dataclass
class Contest:
    title: str
    kernels: list[Path]
    small: bool
    # Builds the twins that a source is held against, and says how to run each. The fastest counts.
    twins: Callable[[Path], list[Words]]
    ours: Callable[[Path], Words]  # Likewise for the source itself.


def race(bench: Bench, contest: Contest, kernel: Path) -> Row:
    sources = sources_of(bench, kernel)
    ours = {name: tuple(contest.ours(source)) for name, source in sources.items()}
    twins = {name: [tuple(words) for words in contest.twins(source)]
             for name, source in sources.items()}
    # A twin that serves several languages runs only once in each round.
    runners = list(dict.fromkeys(words for name in sources for words in [*twins[name], ours[name]]))
    commands = [checked(words, kernel, contest.small) for words in runners]
    times = dict(zip(runners, fastest(commands, bench.repeats)))
    return {name: times[ours[name]] / min(times[twin] for twin in twins[name]) for name in sources}


def hold(bench: Bench, contest: Contest) -> None:
    print_table(bench, contest.title, contest.kernels, lambda kernel: race(bench, contest, kernel))


def twin_in_c(bench: Bench, source: Path) -> Path:
    """Ç's integers have 64 bits, so its twin is the others' with `long long` for every `int`."""
    twin = source.with_suffix(".c")
    if source.suffix != ".ced":
        return twin
    wide = bench.folder / f"{source.stem}.wide.c"
    text = re.sub(r"\bint\b(?! main\b)", "long long", twin.read_text())
    wide.write_text(text.replace("%d", "%lld"))
    return wide


def build_twin(bench: Bench, source: Path, compiler: Words, label: str) -> Path:
    twin = twin_in_c(bench, source)
    program = bench.folder / f"{twin.name}.{compiler[0]}.{label}"
    if program not in bench.built:
        Command([*compiler, twin, "-o", program]).run()
        bench.built.add(program)
    return program


def build_with_polyc(bench: Bench, source: Path, backend: str, *flags: str) -> Path:
    program = bench.folder / ".".join([source.name, backend, *(flag.strip("-") for flag in flags)])
    Command([bench.polyc, "build", "--backend", backend, f"-O{bench.level}", *flags, source,
             "-o", program]).run()
    return program


def build_for_vm(bench: Bench, source: Path) -> Words:
    """Gives the command that runs the code."""
    code = bench.folder / f"{source.name}.vm"
    Command([bench.polyc, "--emit", "vm", f"-O{bench.level}", source, "-o", code]).run()
    return [bench.polyc, "run", code]


def x86_64(bench: Bench) -> None:
    hold(bench, Contest(
        title="x86-64: CPU time relative to gcc -O2",
        kernels=bench.kernels,
        small=bench.small,
        twins=lambda source: [[build_twin(bench, source, ["gcc", "-O2"], "x86-64")]],
        ours=lambda source: [build_with_polyc(bench, source, "x86-64")],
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
    gcc = ["gcc", "-O2", "-m32", "-msse2", "-mfpmath=sse", "-static"]
    emulator = i386_emulator(bench)
    hold(bench, Contest(
        title=f"i386{', under qemu' if emulator else ''}: CPU time relative to gcc -m32 -O2",
        kernels=bench.kernels,
        small=bench.small,
        twins=lambda source: [[*emulator, build_twin(bench, source, gcc, "x86")]],
        ours=lambda source: [*emulator, build_with_polyc(bench, source, "x86")],
    ))


def arrays_with(bench: Bench, cpu: str) -> None:
    flags = ["-O3", *(["-march=x86-64-v3"] if cpu == "avx2" else []), "-ffp-contract=off"]
    hold(bench, Contest(
        title=f"Arrays, --cpu {cpu}: CPU time relative to the faster of gcc and clang at "
              + " ".join(flags),
        kernels=bench.array_kernels,
        small=bench.small,
        twins=lambda source: [[build_twin(bench, source, [compiler, *flags], cpu)]
                              for compiler in ("gcc", "clang")],
        ours=lambda source: [build_with_polyc(bench, source, "x86-64", "--cpu", cpu)],
    ))


def arrays(bench: Bench) -> None:
    for cpu in bench.cpus:
        if cpu in Path("/proc/cpuinfo").read_text().split():
            arrays_with(bench, cpu)
        else:
            print(f"\nArrays, --cpu {cpu}: skipped, since this processor lacks it")


def kernels_for_vm(bench: Bench) -> list[Path]:
    """Those with a twin in Lua. The small inputs of the others are too small to time."""
    return [kernel for kernel in bench.kernels if kernel.with_suffix(".lua").exists()]


def vm(bench: Bench) -> None:
    hold(bench, Contest(
        title="Stack VM: CPU time relative to Lua 5.4",
        kernels=kernels_for_vm(bench),
        small=True,
        twins=lambda source: [["lua5.4", source.with_suffix(".lua")]],
        ours=lambda source: build_for_vm(bench, source),
    ))

    primes_below_half_a_million = 41538
    sieve = build_for_vm(bench, PROGRAMS / f"sieve.{EXTENSIONS[bench.languages[0]]}")
    short, long = (
        Command(sieve, str(rounds), f"{rounds * primes_below_half_a_million}\n").megabytes()
        for rounds in (1, 10))
    print(f"The sieve takes {short:.1f} MB, and {long:.1f} MB for ten times the instructions: "
          f"a ratio of {long / short:.2f}.")
