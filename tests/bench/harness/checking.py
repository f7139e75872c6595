"""What `--check` costs: each kernel with its checks, against the same source without them."""

from pathlib import Path
from statistics import geometric_mean

from . import kernels
from .measure import PROGRAMS, Bench, Command, at_most, fastest

GOAL = 1.5


def cost(bench: Bench) -> None:
    size = ".small" if bench.small else ""

    def ratio(source: Path) -> float:
        given = (PROGRAMS / f"{source.stem}{size}.in").read_text()
        answer = (PROGRAMS / f"{source.stem}{size}.out").read_text()
        programs = [kernels.build_with_polyc(bench, source, "x86-64", check)
                    for check in (True, False)]
        checked, plain = fastest([Command([each], given, answer) for each in programs],
                                 bench.repeats)
        return checked / plain

    ratios = kernels.tabulate(bench, "x86-64: CPU time with --check, relative to without it", ratio)
    if ratios:
        mean = geometric_mean(ratios)
        print(f"The geometric mean of all is {mean:.2f} ({at_most(mean, GOAL)}).")
