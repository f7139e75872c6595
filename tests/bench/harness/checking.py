"""What `--check` costs: each kernel with its checks, against the same source without them."""

from pathlib import Path

from . import kernels
from .measure import Bench, Command


def cost(bench: Bench) -> None:
    def pair(source: Path) -> list[Command]:
        programs = [kernels.build_with_polyc(bench, source, "x86-64", "--check"),
                    kernels.build_with_polyc(bench, source, "x86-64")]
        return [kernels.checked([each], source, bench.small) for each in programs]

    kernels.tabulate(bench, "x86-64: CPU time with --check, relative to without it", bench.kernels,
                     pair)
