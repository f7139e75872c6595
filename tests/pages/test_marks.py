"""The page of `grade`, in a browser."""

from harness.browser import Browser
from support import MARKUP, ViewTest

NAMES = ["<img src=x>", "=1+1"]


class Marks(ViewTest):
    def setUp(self):
        super().setUp()
        self.browser = Browser()
        self.addCleanup(self.browser.close)
        (self.folder / "suite").mkdir()
        for number in "12":
            self.write(f"suite/\"{number}\".mml", "")
            self.write(f"suite/\"{number}\".out", number)
        for name in NAMES:
            (self.folder / "class" / name).mkdir(parents=True)
            self.write(f"class/{name}/message", MARKUP)
        self.polyc("grade", self.folder / "suite", "--submissions", self.folder / "class",
                   "--compiler", "cat message >&2; echo start pushi 1 writei stop",
                   "--produces", "vm", "--html", self.folder / "marks.html")
        self.browser.open(self.folder / "marks.html")

    def test_names_and_messages_stay_text(self):
        self.assertEqual(self.browser.each("tbody th"), [*NAMES, '"2".mml'])
        self.assertIn(MARKUP, self.browser.each("pre")[0])
        self.assertEqual(self.browser.each("img, script"), [])

    def test_a_red_cell_opens_its_failure(self):
        self.assertEqual(self.browser.each("details", "open"), [False, False])
        self.browser.click("tr:last-child .cells a")
        self.assertEqual(self.browser.each("details", "open"), [False, True])
        self.assertIn('"2".mml wrong output', self.browser.each(":target")[0])
