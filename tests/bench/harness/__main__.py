"""Measures polyc against gcc, clang, tcc and Lua, or another polyc, as ratios taken in one run.

Every answer is checked, and a wrong one makes the exit status 1.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable

from . import against, checking, compiling, editing, grading, kernels, playground
from .measure import EXTENSIONS, PROGRAMS, ROOT, Bench, Failure

SECTIONS: dict[str, Callable[[Bench], None]] = {
    "x86-64": kernels.x86_64,
    "x86": kernels.i386,
    "arrays": kernels.arrays,
    "check": checking.cost,
    "vm": kernels.vm,
    "compile": compiling.compile_time,
    "scaling": compiling.scaling,
    "grade": grading.overhead,
    "lsp": editing.editing,
    "playground": playground.playground,
}
KERNELS = sorted(path.with_suffix("") for path in PROGRAMS.glob("*.c"))
ARRAY_KERNELS = sorted(path.with_suffix("") for path in PROGRAMS.glob("arrays/*.c"))


def add_choice(parser: argparse.ArgumentParser, flags: list[str], choices: list[str]) -> None:
    def parse(text: str) -> list[str]:
        for name in text.split(","):
            if name not in choices:
                raise argparse.ArgumentTypeError(f"'{name}' is not one of {', '.join(choices)}")
        return text.split(",")

    description = f"any of {', '.join(choices)} (default: all)"
    parser.add_argument(*flags, type=parse, default=choices, metavar="A,B", help=description)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    add_choice(parser, ["-s", "--sections"], list(SECTIONS))
    add_choice(parser, ["-l", "--languages"], list(EXTENSIONS))
    add_choice(parser, ["-k", "--kernels"], [kernel.name for kernel in KERNELS + ARRAY_KERNELS])
    add_choice(parser, ["--cpu"], ["avx2", "sse2"])
    parser.add_argument("-r", "--repeats", type=int, default=3, metavar="N",
                        help="take the fastest of N runs (default: 3)")
    parser.add_argument("-O", dest="level", choices="012", default="2",
                        help="the level at which polyc builds the kernels (default: 2)")
    parser.add_argument("--small", action="store_true", help="use the small inputs for native code")
    parser.add_argument("--qemu", action="store_true",
                        help="emulate i386 even where the kernel runs it")
    parser.add_argument("--polyc", type=Path, metavar="FILE",
                        help="measure this binary, rather than building one")
    parser.add_argument("--against", type=Path, metavar="FILE",
                        help="measure against this other polyc, rather than the peers")
    parser.add_argument("--keep", type=Path, metavar="FOLDER",
                        help="leave the executables and the generated sources there")
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    if arguments.polyc is None:
        if subprocess.call([ROOT / "scripts/polyc", "--version"]) != 0:
            return 2
    with tempfile.TemporaryDirectory() as temporary:
        bench = Bench(
            polyc=(arguments.polyc or ROOT / "build/bin/polyc").resolve(),
            folder=(arguments.keep or Path(temporary)).resolve(),
            languages=arguments.languages,
            kernels=[kernel for kernel in KERNELS if kernel.name in arguments.kernels],
            array_kernels=[kernel for kernel in ARRAY_KERNELS if kernel.name in arguments.kernels],
            cpus=arguments.cpu,
            repeats=arguments.repeats,
            level=arguments.level,
            small=arguments.small,
            qemu=arguments.qemu,
        )
        bench.folder.mkdir(parents=True, exist_ok=True)
        for section in arguments.sections:
            try:
                if arguments.against:
                    against.compare(bench, arguments.against.resolve(), section)
                else:
                    SECTIONS[section](bench)
            except Failure as failure:
                bench.failures.append(str(failure))
    for message in bench.failures:
        print(f"FAILED: {message}", file=sys.stderr)
    return 1 if bench.failures else 0


try:
    sys.exit(main())
except KeyboardInterrupt:
    sys.exit(130)
