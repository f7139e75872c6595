"""tidy.py BUILD FILE...: runs clang-tidy on every file, in a fraction of the usual time.

clang-tidy spends most of its time on the system headers, again for each file. So files with like
flags are joined into batches, leaving out of each those whose private names clash with it. A batch
with findings only says where to look: those files are then checked alone, and that is the verdict.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby
from pathlib import Path

Flags = tuple[str, ...]
Batch = list[Path]

SEARCH_FLAGS = ("-I", "-D")
ONLY_GCC = ("-maccumulate-outgoing-args", "-fno-tree-slp-vectorize")  # Flags that clang lacks.
ONLY_PARSE = "--checks=-*,readability-redundant-control-flow"  # It refuses to run with none.


class Tidy:
    def __init__(self, build: Path) -> None:
        self.build = build
        self.flags: dict[Path, Flags] = {}
        for entry in json.loads((build / "compile_commands.json").read_text()):
            words = shlex.split(entry["command"])
            flags = [word for word in words[1 : words.index("-o")] if word not in ONLY_GCC]
            if "-include" in flags:  # gcc's precompiled header, which clang cannot read.
                del flags[flags.index("-include") : flags.index("-include") + 2]
            self.flags[Path(entry["file"]).resolve()] = tuple(flags)

    def flags_of(self, file: Path) -> Flags:
        """The examples are built outside the tree, so they have no compile command."""
        return self.flags.get(file, ("-std=c++20", f"-I{Path.cwd()}"))

    def dialect(self, file: Path) -> Flags:
        """The flags that the files of a batch must share."""
        flags = self.flags_of(file)
        return tuple(flag for flag in flags if not flag.startswith(SEARCH_FLAGS + ("-O", "-W")))

    def run(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        command = ["clang-tidy", "--quiet", "--extra-arg=-Qunused-arguments", *arguments]
        return subprocess.run(command, capture_output=True, text=True, errors="replace")

    def suspects(self, batch: Batch, *options: str) -> Batch:
        """The files that clang-tidy objects to when they are joined."""
        texts = [file.read_text() for file in batch]
        owners = [file for file, text in zip(batch, texts) for _ in range(text.count("\n") + 1)]
        given = {flag for file in batch for flag in self.flags.get(file, ())}
        search = {flag for flag in given if flag.startswith(SEARCH_FLAGS)}
        search |= {f"-iquote{file.parent}" for file in batch} | {f"-I{Path.cwd()}"}
        with tempfile.NamedTemporaryFile("w", suffix=".cpp", dir=self.build) as joined:
            joined.write("\n".join(texts))
            joined.flush()
            flags = [*self.dialect(batch[0]), *sorted(search), "-w", "-ferror-limit=0"]
            done = self.run("--config-file=.clang-tidy", *options, joined.name, "--", *flags)
        if done.returncode == 0:
            return []
        blamed: set[Path] = set()
        for finding in re.split(r"^(?=\S.*: error: )", done.stdout, flags=re.MULTILINE)[1:]:
            place = re.search(re.escape(Path(joined.name).name) + r":(\d+):", finding)
            if not place:
                return batch  # It is in a header, which any of them may have included.
            blamed.add(owners[int(place[1]) - 1])
        return sorted(blamed) or batch

    def findings_alone(self, file: Path) -> str:
        done = self.run(str(file), "--", *self.flags_of(file))
        return "" if done.returncode == 0 else done.stdout or done.stderr or f"{file}: failed\n"

    def to_check_alone(self, files: Batch) -> Batch:
        if len(files) < 2:
            return files
        clashing = self.suspects(files, ONLY_PARSE)
        if clashing == files:  # Files of one folder are likelier to agree.
            folders = [list(group) for _, group in groupby(files, lambda file: file.parent)]
            if len(folders) == 1:
                return files
            return [file for folder in folders for file in self.to_check_alone(folder)]
        agreeing = [file for file in files if file not in clashing]
        return self.suspects(agreeing) + self.to_check_alone(clashing)


def main() -> int:
    tidy = Tidy(Path(sys.argv[1]).resolve())
    groups: dict[tuple[str, Flags], Batch] = {}
    for name in sorted(sys.argv[2:]):
        file = Path(name).resolve()
        groups.setdefault((Path(name).parts[0], tidy.dialect(file)), []).append(file)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        batches = sorted((sorted(group) for group in groups.values()), key=len, reverse=True)
        alone = [file for files in pool.map(tidy.to_check_alone, batches) for file in files]
        findings = "".join(pool.map(tidy.findings_alone, alone))
    print(f"{findings}clang-tidy: {len(sys.argv) - 2} files, {len(alone)} of them checked alone")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())
