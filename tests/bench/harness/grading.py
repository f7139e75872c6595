"""What `polyc grade` costs beyond the commands that it must run.

The commands are as cheap as real ones can be: polyc on a program of a few lines. The time of the
commands alone is taken by a shell that starts them, and leaves out that shell's own time.
"""

import csv
import os
import shlex
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .measure import Bench, Command, Failure, print_row

PROGRAM = """VAR n, sum;
BEGINNING
  READ n;
  sum = {};
  WHILE (n > 0) {{ sum = sum + n; n = n - 1; }}
  WRITE sum;
END
"""

# Runs the command for each test in each of the folders given, and prints its children's times.
LOOP = """command=$1 suite=$2
shift 2
for folder; do
    cd "$folder"
    for source in "$suite"/*.lpis; do
        /bin/sh -c "$command" sh "$source" || exit
    done
done >/dev/null
times
"""


def write_class(folder: Path, size: int) -> list[Path]:
    """Writes `size` tests, and returns the folders of as many submissions."""
    (folder / "suite").mkdir(parents=True, exist_ok=True)
    for number in range(size):
        stem = folder / "suite" / f"sum{number}"
        stem.with_suffix(".lpis").write_text(PROGRAM.format(number))
        stem.with_suffix(".in").write_text("10\n")
        stem.with_suffix(".out").write_text(str(number + 55))
    submissions = [folder / "class" / f"group{number}" for number in range(size)]
    for submission in submissions:
        submission.mkdir(parents=True, exist_ok=True)
    return submissions


def seconds_alone(command: str, suite: Path, submissions: list[Path], cores: int) -> float:
    """The commands run on all cores, as they do under the grader."""
    def share(core: int) -> float:
        words = ["/bin/sh", "-c", LOOP, "sh", command, str(suite)]
        times = Command([*words, *submissions[core::cores]]).run().stdout.split()[2:]
        return sum(60 * float(part.split("m")[0]) + float(part.split("m")[1][:-1])
                   for part in times)

    with ThreadPoolExecutor(cores) as pool:
        return sum(pool.map(share, range(cores)))


def overhead(bench: Bench) -> None:
    size = 20 if bench.small else 100
    cores = len(os.sched_getaffinity(0))
    folder = bench.folder / "grade"
    submissions = write_class(folder, size)
    compiler = f"{shlex.quote(str(bench.polyc))} --emit vm"
    grade = Command([bench.polyc, "grade", folder / "suite", "--submissions", folder / "class",
                     "--produces", "vm", "--compiler", compiler + " {source}",
                     "--csv", folder / "marks.csv", "--html", folder / "marks.html",
                     "--gradescope", folder / "results"])

    # Half of the commands run before the grader and half after, so that drift cancels out.
    alone = seconds_alone(compiler + ' "$1"', folder / "suite", submissions[::2], cores)
    start = time.monotonic()
    graded = grade.seconds()
    elapsed = time.monotonic() - start
    alone += seconds_alone(compiler + ' "$1"', folder / "suite", submissions[1::2], cores)
    with open(folder / "marks.csv", encoding="utf-8-sig", newline="") as marks:
        if [row["passed"] for row in csv.DictReader(marks)] != [str(size)] * size:
            raise Failure("polyc grade did not give full marks to right compilers")

    print(f"\npolyc grade, {size} submissions by {size} tests: CPU time against the commands alone")
    print_row("", ["grade", "commands", "ratio", "cores"])
    print_row("VM code", [f"{graded:.2f} s", f"{alone:.2f} s", f"{graded / alone:.2f}",
                          f"{graded / elapsed:.1f} of {cores}"])
