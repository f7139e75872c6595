"""Follows docs/first-lesson.md, and sees that each of its parts shows what it says."""

from harness.browser import Browser
from playground import PlaygroundTest


class Lesson(PlaygroundTest):
    def lit(self, pane):
        return [text.strip() for text in self.browser.each(f"#{pane} .lit:not(.removed) .text")]

    def test_1_one_program(self):
        self.click("#run")
        self.assertEqual(self.text("#output"), "21\n")
        self.fill("#input", "48 18")
        self.click("#run")
        self.assertEqual(self.text("#output"), "6\n")
        self.choose("#example", "gcd.lpis")
        self.assertEqual(self.browser.each("#input", "value"), ["1071\n462\n"])

    def test_2_step_by_step(self):
        self.set_breakpoint(7)
        self.click("#run")
        self.assertEqual(self.variables(), {"a": "1071", "b": "462", "rest": "147"})
        self.click("#next-breakpoint", "#next-breakpoint")
        self.assertEqual(self.variables(), {"a": "147", "b": "21", "rest": "0"})
        self.click("#back-breakpoint")
        self.assertEqual(self.variables(), {"a": "462", "b": "147", "rest": "21"})
        self.click("#back-line")
        self.assertEqual(self.text(".cm-line.next").strip(), "rest = a % b;")
        self.click("#next-instruction", "#next-instruction")
        self.assertIn("rem", self.text("#ir .next"))
        self.assertIn("It is given 462, 147.", self.text("#next"))

    def test_3_from_text_to_a_tree(self):
        self.click("#show-ir", "#show-x64", "#show-tokens", "#show-tree", self.line(6))
        self.assertEqual(len(self.lit("tokens")), 6)
        self.assertNotIn(";", self.text("#tree .text"))
        depths = {row.strip("│ "): row.count("│") for row in self.lit("tree")}
        self.assertEqual([row for row, depth in depths.items() if depth == max(depths.values())],
                         ["name a", "name b"])

    def test_4_from_a_tree_to_blocks(self):
        self.click("#show-x64", "#show-graph", self.line(6))
        self.assertRegex(" ".join(self.lit("ir")), r"load .* load .* rem .* store [^=]*$")
        self.wait_for("#graph rect.lit + text", "rem")
        self.assertEqual(len(self.browser.each("#graph .edge path[stroke-dasharray]")), 1)

    def test_5_making_it_better(self):
        def go_to(name):
            for _ in self.browser.each("#pass option"):
                if not self.text("#summary").startswith(f"{name}:"):
                    self.click("#next-pass")
            self.assertTrue(self.text("#summary").startswith(f"{name}:"))
            return self.text("#ir .row:not(.removed) .text")

        self.assertNotRegex(go_to("ssa"), "load|store")
        self.click(self.line(7))
        self.assertEqual(self.lit("ir"), [])
        self.assertEqual(go_to("rotate").count("branch"), 2)
        self.click(self.line(6))
        self.browser.hover("#x64 .lit:not(:has(+ .lit))")
        self.assertIn("remainder", self.text("#x64 .caption"))
        self.click("#show-other")
        self.assertRegex(" ".join(self.lit("other")), r"\[")
        self.assertNotRegex(" ".join(self.lit("x64")), r"\[")

    def test_6_calls_and_the_stack(self):
        self.choose("#language", "grace")
        self.set_breakpoint(3)
        self.click("#run", *["#next-breakpoint"] * 3)
        self.assertEqual(self.browser.each(".box h3", "firstChild.data"), ["gcd"] * 4 + ["main"])
        self.assertEqual(self.variables(".innermost"), {"a": "21", "b": "0"})
        self.choose("#engine", "vm")
        self.choose("#level", "0")
        self.click("#run", *["#next-breakpoint"] * 3)
        self.assertEqual(self.browser.each(".box h3", "firstChild.data").count("gcd"), 4)
        self.assertIn("1071", self.browser.each("#state .held"))
        self.choose("#level", "2")
        self.assertNotIn("call", self.browser.each("#vm .keyword"))

    def test_7_when_a_program_is_wrong(self):
        self.retype(6, "rest = a mod b;")
        self.assertIn("%", self.text("#problems .hint"))
        self.assertTrue(self.browser.each(".cm-lintRange-error"))
        self.click(".repair")
        self.assertEqual(self.text("#problems"), "")
        self.assertIn("rest = a % b;", self.source())

        self.retype(8, "b = a;")
        self.browser.click("#run")
        self.wait_for("#progress", "Running")
        self.click("#stop")
        self.assertIn("Paused", self.text("#progress"))
        self.assertEqual(self.variables()["b"], "462")

        self.choose("#language", "grace")
        self.choose("#example", "primes.grc")
        self.fill(".cm-content", self.source().replace("n < 50", "n <= 50"))
        self.assertEqual(self.text("#problems"), "")
        self.click("#run")
        self.assertRegex(self.text("#errors"), r"primes.grc:7:\d+: .* 50 is outside 'composite'")

    def test_8_the_link_opens_in_a_fresh_page(self):
        self.retype(10, "WRITE a * 2;")
        self.fill("#input", "48 18")
        self.set_breakpoint(10)
        self.click("#show-x64", "#show-vm", "#next-pass", "#next-pass", self.line(6))
        view, text = self.link(), self.source()

        self.browser = Browser()
        self.addCleanup(self.browser.close)
        self.visit(view)
        self.assertEqual(self.source(), text)
        self.assertEqual(self.open_panes(), ["source", "console", "ir", "vm"])
        self.assertEqual(self.browser.each("#pass", "selectedIndex"), [2])
        self.assertEqual(set(self.browser.each("#vm .lit", "dataset.line")), {"6"})
        self.click("#run")
        self.assertIn("line 10", self.text("#progress"))
        self.click("#next-breakpoint")
        self.assertEqual(self.text("#output"), "12\n")
