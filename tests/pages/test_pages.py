"""The pages of `explain` and `compare`, in a browser."""

import re

from harness.browser import Browser
from support import ENDLESS, EXTENSIONS, MARKUP, PHONE, PROJECTOR, ROOT, SPILLING, TASKS, ViewTest

CODE_PANES = ["source", "tokens", "tree", "ir", "i386", "x64", "vm"]
ALL_PANES = "#panes=graph," + ",".join(CODE_PANES)
PROGRAM = """begin
  int total = 0;
  int n = input;
  while (n > 0) {
    total = total + n * 12345;
    n = n - 1;
  }
  total!!
end
"""


class PageTest(ViewTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def tearDown(self):
        self.browser.evaluate("new Promise((done) => requestAnimationFrame(done))")
        errors, self.browser.errors = self.browser.errors, []
        self.assertEqual(errors, [])

    def show(self, *arguments, view="", scheme="light", size=PROJECTOR, **options):
        self.polyc(*arguments, "-o", self.folder / "page.html", **options)
        self.browser.open(self.folder / "page.html", view, size, scheme)

    def text(self, selector):
        return "\n".join(self.browser.each(selector))

    def lit_lines(self, selector):
        return set(self.browser.each(f"{selector} .row.lit", "dataset.line"))


class Explain(PageTest):
    def setUp(self):
        super().setUp()
        self.program = self.write("total.mml", PROGRAM)

    def test_a_source_line_lights_every_pane(self):
        self.show("explain", "-O1", self.program, view=ALL_PANES)
        self.browser.click('#source [data-line="5"]')
        for pane in CODE_PANES:
            self.assertEqual(self.lit_lines(f"#{pane}"), {"5"}, pane)
            self.assertIn("12345", self.text(f"#{pane} .lit"), pane)
        self.assertIn("12345", self.text("#graph rect.lit + text"))
        self.browser.press("Escape")
        self.assertEqual(self.browser.each(".lit"), [])

    def test_every_pane_leads_back_to_the_source(self):
        self.show("explain", self.program, view=ALL_PANES)
        for pane in [*CODE_PANES, "graph"]:
            self.browser.press("Escape")
            self.browser.click(f'#{pane} [data-line="8"]')
            self.assertEqual(self.text("#source .lit .text"), "  total!!", pane)

    def test_the_steps_go_from_the_lowered_ir_to_the_optimised(self):
        self.show("explain", self.program)
        shown = self.text("#ir .text")
        self.assertEqual(shown + "\n", self.polyc("--emit", "ir", "-O0", self.program).stdout)
        steps = len(self.browser.each("#pass option"))
        self.assertGreater(steps, 2)
        for _ in range(steps - 1):
            self.browser.click("#next-pass")
            self.assertRegex(self.text("#summary"), r"^[\w-]+: \w+ .*\.$")
            self.assertTrue(self.browser.each("#ir .added, #ir .removed"))
            # Undoing the marked change gives the step before, but for the numbering.
            before = self.text("#ir .row:not(.added) .text")
            self.assertEqual(*(re.sub(r"[.\d]+", "", each).split() for each in (before, shown)))
            shown = self.text("#ir .row:not(.removed) .text")
        self.assertEqual(shown + "\n", self.polyc("--emit", "ir", self.program).stdout)
        self.assertIn("%total", shown)

    def test_passes_that_change_nothing_are_folded(self):
        self.show("explain", "--passes", "ssa,ssa", self.program, view="#pass=1")
        self.assertEqual(self.browser.each("#pass option"), ["as lowered", "1. after ssa"])
        self.assertEqual(self.browser.each("#folded dt"), ["ssa"])

    def test_the_keyboard_is_enough(self):
        self.show("explain", self.program)
        for _ in range(20):
            if not self.browser.each("#source .code:focus"):
                self.browser.press("Tab")
        self.browser.press("ArrowDown", "ArrowDown", "ArrowDown", "9", "]", "]", "[")
        self.assertEqual(self.lit_lines("#vm"), {"3"})
        self.assertEqual(self.browser.each("#pass", "selectedIndex"), [1])
        self.browser.press("c", "?")
        self.assertEqual(self.browser.each("#ir .removed"), [])
        self.assertEqual(self.browser.each("#keys", "open"), [True])

    def test_the_theme_follows_the_system_and_the_key(self):
        background = "getComputedStyle(document.body).backgroundColor"
        self.show("explain", self.program)
        light = self.browser.evaluate(background)
        self.show("explain", self.program, scheme="dark")
        self.assertNotEqual(self.browser.evaluate(background), light)
        self.browser.press("t")
        self.assertEqual(self.browser.evaluate(background), light)

    def test_a_faulty_program_shows_the_stages_reached(self):
        self.show("explain", self.write("bad.mml", PROGRAM.replace("total!!", "totl!!")), status=1)
        self.assertIn("undeclared-variable", self.text(".diagnostics"))
        self.assertIn("errors stopped", self.text("#ir"))
        self.browser.click(".diagnostics button")
        self.assertIn("totl", self.text("#tree .lit"))

    def test_an_empty_or_binary_file_still_gives_a_page(self):
        self.show("explain", self.write("empty.pir", ""), view=ALL_PANES)
        self.assertIn("no main function", self.text("#vm"))
        self.show("explain", self.write("binary.mml", "\x7fELF\0\0\1\0\0"), status=1)
        self.assertIn("binary-file", self.text(".diagnostics"))

    def test_without_graphviz_the_rest_is_shown(self):
        self.show("explain", self.program, view=ALL_PANES + "&line=5", env={"PATH": self.folder})
        self.assertIn("Graphviz is not installed", self.text("#graph"))
        self.assertEqual(self.lit_lines("#ir"), {"5"})

    def test_markup_stays_text(self):
        path = self.program_with_markup()
        self.show("explain", path, view=ALL_PANES)
        self.assertEqual(self.text("h1"), str(path))
        for pane in ("source", "ir", "graph"):
            self.assertIn(MARKUP, self.text(f"#{pane}"))
        self.assertEqual(self.browser.each("img, [onclick]"), [])

    def test_no_pane_is_cut_off(self):
        for view in ("#", "#panes=source,ir,graph,x64", ALL_PANES):
            for size in (PROJECTOR, PHONE):
                self.show("explain", self.program, view=view + "&line=5", size=size)
                self.assertEqual(self.browser.evaluate(SPILLING), [], (view, size))
        self.browser.click("#show-tree")
        self.assertEqual(self.browser.each(".card:not([hidden])", "id"), ["source", "tree"])

    def test_an_instruction_says_what_it_does(self):
        self.show("explain", self.program, view="#panes=ir,x64,vm")
        for pane, line, words in (("ir", 6, "Reads the value at the address %n"),
                                  ("x64", 3, "reads an integer"), ("vm", 8, "Pushes the global")):
            self.browser.hover(f'#{pane} [data-line="{line}"]:has(.keyword)')
            self.assertIn(words, self.text(".caption:not([hidden])"), pane)

    def test_each_loop_has_a_remark_that_leads_to_it(self):
        self.show("explain", "-O1", self.program)
        self.assertEqual(self.text(".remarks summary"), "Vectorised: 0 of 1 loop")
        self.browser.click(".remarks summary")
        self.browser.click(".remarks button")
        self.assertEqual(self.lit_lines("#ir"), {"4"})

    def test_every_instruction_has_a_meaning(self):
        def names(header):
            return re.findall(r'X\(\w+, +"([\w ]+)"', (ROOT / header).read_text())

        leaves = {"constant", "parameter", "copy", "erased"}  # These are never printed.
        lines = {
            "ir": [f"%1 = {name} i32 %2" for name in names("ir/opcode.hpp") if name not in leaves],
            "x86": [name + ("e" if name in ("j", "set", "cmov") else "") + " eax, ebx"
                    for name in names("backends/x86/final/mnemonic.hpp")],
        }
        scripts = "".join((ROOT / "tools/views/assets" / name).read_text()
                          for name in ("glossary.js", "meanings.js"))
        scripts = re.sub(r"(?m)^import [^;]*;|^export ", "", scripts)
        self.show("explain", self.program)
        unexplained = self.browser.evaluate(f"""{{ {scripts}
            [...Object.entries({lines}).flatMap(
                 ([form, lines]) => lines.filter((line) => !meaningOf(form, line))),
             ...{names("ir/routine.hpp")}.filter((name) => !ROUTINE_MEANINGS[name])];
        }}""")
        self.assertGreater(min(map(len, lines.values())), 30)
        self.assertEqual(unexplained, [])

    def test_vm_code_has_its_labels_and_its_graph(self):
        self.show("explain", ROOT / "examples/low-level/factorial.vm",
                  view="#line=15&panes=source,symbols,graph,vm")
        self.assertRegex(self.text("#symbols .row"), r"27:1 +base +15")
        self.assertEqual(self.browser.each("#function option"), ["entry", "factorial"])
        self.assertEqual(self.text("#graph rect.lit + text"), "jz base")
        self.assertEqual(len(self.browser.each("#graph .edge")), 2)
        self.assertRegex(self.text("#vm .lit .text"), r"jz base +// code#11")

    def test_faulty_and_empty_vm_code(self):
        self.show("explain", self.write("bad.vm", "start jump nowhere"), status=1)
        self.assertIn("nowhere", self.text(".diagnostics"))
        self.assertEqual(len(self.browser.each("#tokens .row")), 3)
        for text in ("", "end:", "pushi 0 jz end end:", f'pushs "{MARKUP}" writes'):
            self.show("explain", self.write("a.vm", text))
            self.assertTrue(self.browser.each("#graph .node"), text)
        self.assertIn(MARKUP, self.text("#graph").replace("\xa0", " "))

    def test_a_long_program_draws_only_what_is_near(self):
        body = "".join(f"n = n * 3 + {number};\n" for number in range(5000, 6000))
        self.show("explain", self.write("long.mml", f"begin int n = input;\n{body}n!! end\n"))
        self.browser.click('#source [data-line="1"]')
        self.browser.press("End", "ArrowUp")
        self.assertIn("5999", self.text("#ir .lit"))
        self.assertLess(len(self.browser.each("#ir .row")), 500)


class Compare(PageTest):
    def test_each_column_follows_its_own_line_through_the_forms(self):
        self.show("compare", *(TASKS / f"gcd.{extension}" for extension in EXTENSIONS))
        self.assertEqual(self.text("#verdict"), "The outputs agree.")
        self.assertEqual(self.browser.each(".program pre"), [(TASKS / "gcd.out").read_text()] * 5)
        self.browser.click('.series-0 .part [data-line="3"]')
        self.assertEqual(self.lit_lines(".series-1"), set())
        for form in ("IR as lowered", "IR optimised", "i386", "x86-64", "VM"):
            self.assertIn(form, self.text(".series-0 .part h4"))
            self.assertEqual(self.lit_lines(".series-0 .part + .part"), {"3"}, form)
            self.browser.press("]")

    def test_one_program_is_shown_in_every_language_with_its_lines_lit_together(self):
        self.show("compare", TASKS / "sort.gr8")
        self.assertEqual(len(self.browser.each(".translation")), 6)
        self.assertIn("LPIS has no arrays whose length", self.text(".translation.series-3"))
        self.browser.click('.translation.series-0 [data-line="6"]')
        self.assertIn("int value = v[i];", self.text(".translation.series-1 .lit"))
        self.assertIn("int value = v[i];", self.text(".translation.series-5 .lit"))

    def test_five_programs_fit_a_projector_and_a_phone(self):
        for size in (PROJECTOR, PHONE):
            self.show("compare", *(TASKS / f"gcd.{each}" for each in EXTENSIONS), size=size)
            self.assertEqual(self.browser.evaluate(SPILLING), [], size)

    def test_the_bars_are_as_long_as_their_figures(self):
        self.show("compare", self.write("a.mml", "begin\nend\n"),
                  self.write("b.mml", "begin end\n"))
        self.assertEqual(self.browser.each(".chart:first-child tr"), ["a.mml2", "b.mml1"])
        self.assertEqual(self.browser.each(".chart:first-child .track div", "style.width"),
                         ["100%", "50%"])

    def test_faulty_endless_and_hostile_programs(self):
        self.show("compare", "--max-steps", "1000", self.program_with_markup(),
                  self.write("endless.mml", ENDLESS), self.write("bad.mml", "begin x!! end"),
                  status=1)
        self.assertEqual(self.text(".series-0 pre"), MARKUP)
        self.assertIn("step limit", self.text("#verdict"))
        self.assertIn("undeclared-variable", self.text(".series-2 .diagnostics"))
        self.assertEqual(self.browser.each("img, [onclick]"), [])
