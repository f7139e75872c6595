"""What the tests of the playground share. `scripts/playground --test` runs them."""

import json
import time

from harness.browser import Browser
from support import PROJECTOR, ROOT, ViewTest

PAGE = ROOT / "build/playground.html"
PATIENCE_SECONDS = 60


class PlaygroundTest(ViewTest):
    """Each test starts as a first visit does."""

    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        super().setUp()
        self.visit()

    def tearDown(self):
        self.browser.evaluate("localStorage.clear()")
        errors, self.browser.errors = self.browser.errors, []
        self.assertEqual(errors, [])

    def visit(self, view="", size=PROJECTOR, page=PAGE):
        self.browser.open(page, view, size)
        self.settle()

    def settle(self):
        """Waits until the compiler has answered, and any program has come to rest."""
        self.browser.evaluate("""started.then(async (page) => {
            await page.settled;
            await Promise.all([page.otherLevel.refresh(), page.otherLanguage.refresh()]);
            await page.transport.runner.moves;
        })""")

    def wait_for(self, selector, words=""):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not any(words in text for text in self.browser.each(selector)):
            self.assertLess(time.monotonic(), deadline, f"no {selector} has '{words}'")
            time.sleep(0.05)

    def text(self, selector):
        return "\n".join(self.browser.each(selector))

    def click(self, *selectors):
        for selector in selectors:
            self.browser.click(selector)
            self.settle()

    def press(self, *keys):
        for key in keys:
            self.browser.press(key)
            self.settle()

    def choose(self, menu, value):
        self.browser.evaluate(f"""{{
            const menu = document.querySelector({json.dumps(menu)});
            menu.value = {json.dumps(value)};
            menu.dispatchEvent(new Event('change', {{bubbles: true}}));
        }}""")
        self.assertEqual(self.browser.each(menu, "value"), [value])
        self.settle()

    def line(self, number):
        return f".cm-line:nth-child({number})"

    def retype(self, number, text):
        """Replaces a line, but for its indentation."""
        self.click(self.line(number))
        self.browser.press("End", "Shift Home")
        self.browser.type(text)
        self.settle()

    def enter(self, language, text):
        self.choose("#language", language)
        self.fill(".cm-content", text)

    def fill(self, selector, text):
        self.browser.each(selector, "focus()")
        self.browser.press("Ctrl a")
        self.browser.each(selector, "select?.()")
        self.browser.type(text)
        self.settle()

    def set_breakpoint(self, line):
        self.click(f".breakpoints .cm-gutterElement:nth-child({line})")

    def open_panes(self):
        return self.browser.each("#panes .card:not([hidden])", "id")

    def source(self):
        return self.browser.evaluate("started.then((page) => page.editor.text)")

    def variables(self, box="#state"):
        return dict(zip(self.browser.each(f"{box} .name"), self.browser.each(f"{box} .held")))

    def link(self):
        """Gives the end of the link, from its # on."""
        self.click("#link")
        self.wait_for("#sharing[open]")
        address = self.browser.each("#address", "value")[0]
        self.press("Escape")
        return address[address.index("#"):]
