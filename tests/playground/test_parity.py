"""The compiler in the page makes and prints just what the native one does."""

import json
import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from playground import PlaygroundTest
from support import EXTENSIONS, POLYC, ROOT

CORPUS = Path(os.environ.get("POLYC_CORPUS", ROOT / "../shared/corpus"))
MOST_STEPS = 5_000_000

ASK_PAGE = """async ({file, bytes, level, dialect, input, engines}) => {
    const {compiler} = await started;
    const opened = await compiler.ask('open', {file, bytes});
    const program = {...(await started).program, file, level, dialect, ...opened};
    const runs = {};
    for (const engine of engines) {
        await compiler.ask('start', {program, engine, input, arguments: []});
        await compiler.ask('aim', {stride: 'breakpoint', backwards: false, breakpoints: []});
        const state = await compiler.ask('work', {milliseconds: 25000, glimpse: 0, shown: 1 << 22});
        runs[engine] = [state.status, state.output, `${state.errors}${state.steps}`];
    }
    return JSON.stringify({stages: await compiler.ask('explain', {program}), runs});
}"""


def programs_in(folder):
    return sorted(path for extension in [*EXTENSIONS, "pir", "vm"]
                  for path in folder.rglob(f"*.{extension}"))


def natively(path, level):
    """Gives what to ask the page, and what it must answer."""
    dialect = "vms" if "vms" in path.parts else "ewvm"
    given = path.with_suffix(".in")
    text = given.read_text(errors="replace") if given.exists() else ""

    def polyc(*arguments):
        # Without a PATH there is no Graphviz to wait for.
        done = subprocess.run([POLYC, *arguments, f"-O{level}", "--dialect", dialect, path.name],
                              input=text.encode(), capture_output=True, cwd=path.parent,
                              env={"PATH": "/nonexistent"}, check=False)
        return done.returncode, *(it.decode(errors="replace") for it in (done.stdout, done.stderr))

    status, page, messages = polyc("explain")
    stages = json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])
    runs = {}
    engines = ["vm"] if path.suffix == ".vm" else ["ir", "vm"]
    for engine in engines if status == 0 and not stages["notWhole"] else []:
        status, output, errors = polyc("run", "--backend", engine, "--stats",
                                       "--max-steps", str(MOST_STEPS))
        errors = errors.removeprefix(messages).removesuffix(" instructions executed\n")
        if not errors.endswith(str(MOST_STEPS)):
            runs[engine] = [status, output, errors]
    request = {"file": path.name, "bytes": list(path.read_bytes()),
               "level": level, "dialect": dialect, "input": text, "engines": list(runs)}
    return request, stages, runs


def without_drawings(stages):
    stages.pop("vmHelp", None)
    stages["graphs"] = {version: [(each["name"], each["lines"]) for each in pictures]
                        for version, pictures in stages["graphs"].items()}
    return stages


class Parity(PlaygroundTest):
    def compare(self, paths, level):
        self.assertGreater(len(paths), 10)
        differences = []
        with ThreadPoolExecutor(1) as pool:
            answers = pool.map(lambda path: natively(path, level), paths)
            for path, (request, stages, runs) in zip(paths, answers):
                page = json.loads(self.browser.evaluate(f"({ASK_PAGE})({json.dumps(request)})"))
                wanted = without_drawings(stages) | {"runs": runs}
                got = without_drawings(page["stages"]) | {"runs": page["runs"]}
                differences += [f"{path}: {part}" for part in wanted if got[part] != wanted[part]]
        self.assertEqual(differences, [])

    def test_the_examples(self):
        for level in "012":
            self.compare(programs_in(ROOT / "examples"), level)

    def test_the_vectorised_kernels(self):
        self.compare(programs_in(ROOT / "tests/bench/arrays"), "2")

    def test_the_corpus(self):
        if not CORPUS.is_dir():
            self.skipTest("there is no corpus")
        self.compare(programs_in(CORPUS), "2")
