"""The speed of the compiler, from source to assembly, and how its cost grows with the source."""

from pathlib import Path

from . import enlarge
from .measure import PROGRAMS, Bench, Command, at_least, at_most, fastest, print_row

LARGE = PROGRAMS / "large"


def translation(bench: Bench, source: Path, level: str) -> Command:
    return Command([bench.polyc, "--emit", "x86-64", level, source, "-o", bench.folder / "out.asm"])


def large_sources(bench: Bench) -> list[Path]:
    return [LARGE / f"large.{name}" for name in ("gr8", "mml") if name in bench.languages]


def check_large(bench: Bench, source: Path, level: str) -> None:
    given, answer = (LARGE / "large.in").read_text(), (LARGE / "large.out").read_text()
    Command([bench.polyc, "run", level, source], given, answer).run()


def compile_time(bench: Bench) -> None:
    sources = large_sources(bench)
    if not sources:
        return
    print("\nSource to assembly, on the large program")
    commands = {
        "gcc -O2 -S": Command(["gcc", "-O2", "-S", LARGE / "large.c",
                               "-o", bench.folder / "out.s"]),
        "tcc -c": Command(["tcc", "-c", LARGE / "large.c", "-o", bench.folder / "out.o"]),
    }
    for source in sources:
        for level in ("-O2", "-O0"):
            check_large(bench, source, level)
            commands[f"{source.name} {level}"] = translation(bench, source, level)

    seconds = dict(zip(commands, fastest(list(commands.values()), bench.repeats)))
    peak = 0.0
    for name, command in commands.items():
        megabytes = command.megabytes()
        verdict = ""
        if name.endswith("-O2"):
            ratio = seconds["gcc -O2 -S"] / seconds[name]
            verdict = f"   {ratio:.1f} times as fast as gcc ({at_least(ratio, 15)})"
        elif name.endswith("-O0"):
            ratio = seconds[name] / seconds["tcc -c"]
            verdict = f"   {ratio:.1f} times as long as tcc ({at_most(ratio, 6)})"
        if verdict:
            peak = max(peak, megabytes)
        print_row(name, [f"{seconds[name]:.3f} s", f"{megabytes:.0f} MB", verdict])
    print(f"polyc needs at most {peak:.0f} MB ({at_most(peak, 150)}).")


def check_enlarged(bench: Bench, source: Path, given: str) -> None:
    """Only the compiler's cost is measured, but it has to be that of a right translation."""
    answer = Command([bench.polyc, "run", "--backend", "ir", "-O0", source], given).run().stdout
    Command([bench.polyc, "run", source], given, answer).run()


def scaling(bench: Bench) -> None:
    print("\nTen times the source")
    print_row("", ["lines", "time", "tenfold", "ratio", "memory", "tenfold", "ratio"], 28)
    worst = 0.0
    for language, shape, make in enlarge.SHAPES:
        if language not in bench.languages:
            continue
        sources = [bench.folder / f"{make.__name__}{copies}.{language}" for copies in (1, 10)]
        for source, copies in zip(sources, (1, 10)):
            source.write_text(make(language, copies))
        check_enlarged(bench, sources[0], (LARGE / "large.in").read_text())
        lines = sources[0].read_text().count("\n")
        for level in ("-O2", "-O0"):
            commands = [translation(bench, source, level) for source in sources]
            time, tenfold_time = fastest(commands, bench.repeats)
            memory, tenfold_memory = (command.megabytes() for command in commands)
            worst = max(worst, tenfold_time / time, tenfold_memory / memory)
            print_row(f"{language}, {shape}, {level}", [
                str(lines),
                f"{time:.3f} s", f"{tenfold_time:.3f} s", f"{tenfold_time / time:.1f}",
                f"{memory:.0f} MB", f"{tenfold_memory:.0f} MB", f"{tenfold_memory / memory:.1f}",
            ], 28)
    if worst:
        print(f"The worst ratio is {worst:.1f} ({at_most(worst, 13)}).")
