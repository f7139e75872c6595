"""How large the playground is, how soon it is ready, and how soon it answers an edit."""

import json
import subprocess
from statistics import median

from .browser import Browser
from .editing import long_program
from .measure import ROOT, Bench, Failure, print_row

PAGE = ROOT / "build/playground.html"
PROJECTOR = (1280, 720)
STARTS = 5
EDITS = 20

# Each time runs until the browser has drawn the result.
DRAWN = "await new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
READY = f"(async () => {{ await started; {DRAWN}; return performance.now(); }})()"
EDIT = """(async () => {
    const page = await started, {view} = page.editor;
    const from = view.state.doc.line(view.state.doc.lines >> 1).to, start = performance.now();
    view.dispatch({changes: %s, selection: {anchor: from - 1}});
    await page.settled;
    %s;
    return [performance.now() - start, document.querySelector('#x64').dataset.state];
})()"""


def milliseconds_to_start() -> float:
    """Each start has a new browser, which has nothing cached."""
    browser = Browser()
    try:
        browser.open(PAGE, size=PROJECTOR)
        return float(browser.evaluate(READY))
    finally:
        browser.close()


def milliseconds_to_answer(browser: Browser, change: str, wanted: str) -> float:
    time, state = browser.evaluate(EDIT % (change, DRAWN))
    if state != wanted:
        raise Failure(f"the playground's x86-64 pane is {state} after the edit {change}")
    return float(time)


def edit(bench: Bench, browser: Browser, language: str) -> None:
    """Each round breaks the program and repairs it. Only the repair goes through every stage."""
    text = long_program(bench, language, 200).read_text()
    program = json.dumps({"language": language, "text": text})
    browser.evaluate(f"started.then((page) => (page.programs.replace({program}), page.settled))")
    rounds = [(milliseconds_to_answer(browser, "{from, insert: '$'}", "stale"),
               milliseconds_to_answer(browser, "{from: from - 1, to: from}", "reached"))
              for _ in range(EDITS)]
    breaking, repairing = zip(*rounds)
    times = [median(breaking), median(repairing), max(repairing)]
    print_row(language, [str(text.count("\n")), *(f"{each:.0f} ms" for each in times)])


def playground(bench: Bench) -> None:
    if subprocess.call([ROOT / "scripts/playground"]) != 0:
        raise Failure("the playground could not be built")
    start = median(milliseconds_to_start() for _ in range(STARTS))
    print(f"\nThe playground has {PAGE.stat().st_size / (1 << 20):.2f} MiB, and is ready "
          f"{start:.0f} ms after it is opened in Chromium.")
    print("From an edit until every pane is drawn again: the median of elapsed times")
    print_row("", ["lines", "breaking", "repair", "slowest"])
    browser = Browser()
    try:
        browser.open(PAGE, size=PROJECTOR)
        for language in bench.languages:
            edit(bench, browser, language)
    finally:
        browser.close()
