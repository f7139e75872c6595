"""The speed of the compiler, from source to executable, and how its cost grows with the source."""

from pathlib import Path

from . import enlarge
from .measure import EXTENSIONS, PROGRAMS, ROOT, Bench, Command, fastest, print_row

LARGE = PROGRAMS / "large"
TASKS = ROOT / "examples/tasks"
HELLO_IN_C = '#include <stdio.h>\nint main(void) { puts("Hello, world!"); return 0; }\n'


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
    print("\nSource to executable, on the large program")
    twin, program = LARGE / "large.c", bench.folder / "large"
    slow = {"gcc -O2": Command(["gcc", "-O2", twin, "-o", program])}
    quick = {"tcc": Command(["tcc", twin, "-o", program])}
    for source in sources:
        for level in ("-O2", "-O0"):
            check_large(bench, source, level)
            quick[f"{source.name} {level}"] = Command(
                [bench.polyc, "build", level, source, "-o", program])

    # What takes milliseconds needs more runs before one of them is undisturbed.
    seconds = dict(zip(slow, fastest(list(slow.values()), bench.repeats)))
    seconds.update(zip(quick, fastest(list(quick.values()), 10 * bench.repeats)))
    for name, command in (slow | quick).items():
        ratio = ""
        if name.startswith("large") and name.endswith("-O2"):
            ratio = f"   {seconds['gcc -O2'] / seconds[name]:.1f} times as fast as gcc"
        elif name.endswith("-O0"):
            ratio = f"   {seconds[name] / seconds['tcc']:.2f} times as long as tcc"
        print_row(name, [f"{seconds[name]:.4f} s", f"{command.megabytes():.0f} MB", ratio])
    start_up(bench)


def start_up(bench: Bench) -> None:
    print("\nTo compile and run a program that says hello")
    greeting = "Hello, world!\n"
    twin = bench.folder / "hello.c"
    twin.write_text(HELLO_IN_C)
    commands = {"tcc -run": Command(["tcc", "-run", twin], answer=greeting)}
    for language in bench.languages:
        source = TASKS / f"hello.{EXTENSIONS[language]}"
        commands[source.name] = Command([bench.polyc, "run", source], answer=greeting)
    times = fastest(list(commands.values()), 30 * bench.repeats)
    for name, time in zip(commands, times):
        print_row(name, [f"{1000 * time:.2f} ms", f"{time / times[0]:.2f}"])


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
            commands = [Command([bench.polyc, "build", level, source, "-o", bench.folder / "long"])
                        for source in sources]
            time, tenfold_time = fastest(commands, bench.repeats)
            memory, tenfold_memory = (command.megabytes() for command in commands)
            worst = max(worst, tenfold_time / time, tenfold_memory / memory)
            print_row(f"{language}, {shape}, {level}", [
                str(lines),
                f"{time:.3f} s", f"{tenfold_time:.3f} s", f"{tenfold_time / time:.1f}",
                f"{memory:.0f} MB", f"{tenfold_memory:.0f} MB", f"{tenfold_memory / memory:.1f}",
            ], 28)
    if worst:
        print(f"The worst ratio is {worst:.1f}.")
