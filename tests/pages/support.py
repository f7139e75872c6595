"""What the tests of the views share."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
POLYC = os.environ.get("POLYC", ROOT / "build/bin/polyc")
TASKS = ROOT / "examples/tasks"
EXTENSIONS = ["gr8", "mml", "ced", "lpis", "grc"]

MARKUP = "</script></template><img src=x onerror=alert(1)><!-- {{data}} &amp;"
ENDLESS = "begin while (1) { 1! } end\n"

PROJECTOR = (1280, 720)
PHONE = (390, 780)
# Gives the cards and controls that stick out of the window's side, or of their card's.
SPILLING = """
    [...document.querySelectorAll('.card, .card > header > *, .bar button')].filter((element) => {
        const box = element.parentElement.closest('.card') ?? document.documentElement;
        return element.getBoundingClientRect().right > box.getBoundingClientRect().right + 1;
    }).map((element) => element.id || element.outerHTML)"""


class ViewTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def polyc(self, *arguments, status=0, env=None):
        done = subprocess.run([POLYC, *arguments], capture_output=True, encoding="utf-8", env=env,
                              stdin=subprocess.DEVNULL, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def program_with_markup(self):
        """Has markup in its file's name, a function's name, a value's name and its output."""
        return self.write("<b onclick='x'>&.pir", f"""
            text @text = "{MARKUP}"
            public function void @"{MARKUP}\\"];\\\\N"(ptr %"{MARKUP}") {{
                runtime print_text(%"{MARKUP}")
                return
            }}
            public function i32 @_main() {{
                call @"{MARKUP}\\"];\\\\N"(@text)
                return 0
            }}""")
