"""The playground's files, links, limits and layout."""

import base64
import gzip
import json
import threading
import time
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

from playground import PAGE, PlaygroundTest
from support import MARKUP, PHONE, PROJECTOR, SPILLING


def link_to(work):
    return "#work=" + base64.urlsafe_b64encode(gzip.compress(json.dumps(work).encode())).decode()


class Keeping(PlaygroundTest):
    def open_file(self, name, content):
        (self.folder / name).write_bytes(content)
        chooser = self.browser.send("Runtime.evaluate", expression="document.all.file")
        self.browser.send("DOM.setFileInputFiles", files=[str(self.folder / name)],
                          objectId=chooser["result"]["objectId"])

    def test_the_page_is_one_small_file(self):
        self.assertLessEqual(PAGE.stat().st_size, 4 << 20)
        asked = []

        class Host(SimpleHTTPRequestHandler):
            def log_request(self, *_):
                asked.append(self.path)

        with HTTPServer(("127.0.0.1", 0), partial(Host, directory=PAGE.parent)) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            self.addCleanup(server.shutdown)
            self.visit(page=f"http://127.0.0.1:{server.server_port}/{PAGE.name}")
            self.click("#show-graph", "#run")
            self.wait_for("#graph .node")
            server.shutdown()
        self.assertEqual(self.text("#output"), "21\n")
        self.assertEqual(asked, ["/playground.html"])

    def test_work_survives_a_reload_an_example_and_a_link(self):
        self.retype(10, "WRITE 12345;")
        text = self.source()
        self.browser.reload()
        self.settle()
        self.assertEqual(self.source(), text)
        self.choose("#example", "hello.lpis")
        self.visit(link_to({"language": "mml", "text": "begin end"}))
        self.assertEqual(self.source(), "begin end")
        self.assertIn("gcd.lpis", self.text("#example [label='Your work']"))
        self.visit()
        self.assertEqual(self.source(), text)

    def test_a_file_is_opened_in_its_encoding_and_saved(self):
        self.open_file("olá.mml", 'begin\r\n"olá"!!\r\nend\r\n'.encode("utf-16"))
        self.wait_for("#source h2", "olá.mml")
        self.click("#run")
        self.assertEqual(self.text("#output"), "olá\n")
        saved = self.folder / "saved/olá.mml"
        self.browser.send("Browser.setDownloadBehavior", behavior="allow",
                          downloadPath=str(saved.parent))
        self.click("#save")
        for _ in range(600):
            time.sleep(0 if saved.exists() else 0.1)
        self.assertEqual(saved.read_text(encoding="utf-8"), 'begin\n"olá"!!\nend\n')

    def test_a_binary_or_huge_file_is_refused(self):
        text = self.source()
        self.open_file("a.mml", b"\x7fELF\0\0\1\0\0")
        self.wait_for("#announcement", "not source text")
        self.open_file("b.mml", b" " * (2 << 20))
        self.wait_for("#announcement", "1 MiB")
        self.assertEqual(self.source(), text)

    def test_a_bad_link_does_no_harm(self):
        cut, huge = link_to({"text": "x" * 300})[:-20], link_to({"text": " " * 10**7})
        for view in (cut, huge, "#work=%%"):
            self.visit(view)
            self.assertIn("damaged", self.text("#announcement"))
            self.assertIn("WHILE", self.source())
        self.visit(link_to({"language": "cobol", "text": 5, "level": "9", "line": -3, "pass": 99,
                            "breakpoints": [0, "x", 10**9], "engine": {}, "otherOutput": "?"}))
        self.assertEqual(self.source(), "")
        self.assertEqual(self.browser.each("#level", "value"), ["2"])

    def test_markup_stays_text(self):
        program = self.program_with_markup()
        self.visit(link_to({"language": "ir", "file": program.name, "text": program.read_text(),
                            "input": MARKUP, "panes": "source,console,graph,state,ir"}))
        self.wait_for("#graph", "onerror")
        self.click("#next-line", "#next-line")
        self.assertIn(MARKUP, self.text("#state"))
        self.click("#run")
        self.assertEqual(self.text("#output"), MARKUP)
        self.assertEqual(self.text("#source h2"), program.name)
        self.assertEqual(self.browser.each("img[src], [onclick]"), [])


class Editing(PlaygroundTest):
    def test_colours_and_errors_are_placed_after_wide_characters(self):
        self.enter("mml", 'begin "😀é"!! /* 😀 */ nn!! end')
        self.assertEqual(self.text(".cm-line .string"), '"😀é"')
        self.assertEqual(self.text(".cm-line .comment"), "/* 😀 */")
        self.assertEqual(self.text(".cm-lintRange-error"), "nn")

    def test_names_are_described_and_completed(self):
        self.choose("#language", "grace")
        self.browser.hover(f"{self.line(3)} .parameter")
        self.wait_for(".hover", "Parameter b of gcd")
        self.retype(9, "write gc")
        self.press("Ctrl Space")
        self.wait_for(".cm-tooltip-autocomplete", "gcd")

    def test_a_translation_runs_alike(self):
        self.click("#show-translation")
        self.choose("#other-language", "mml")
        self.click(self.line(6))
        self.assertIn("%", self.text("#translation .lit"))
        self.click("#edit-translation", "#run")
        self.assertEqual(self.text("#source h2"), "gcd.mml")
        self.assertEqual(self.text("#output"), "21\n")
        self.choose("#example", "functions.mml")
        self.assertIn("Line", self.text("#translation .notice"))

    def test_the_options_reach_the_compiler(self):
        self.enter("grace", "var a[99]: int;\ndef main(): int {\nvar i, n: int; read n;\n"
                            "for (i = 0; i < 99; i += 1) a[i] = n * i;\nreturn a[n];\n}")
        self.assertEqual(self.text(".remarks summary"), "Vectorised: 1 of 1 loop")
        self.assertNotIn("ymm", self.text("#x64"))
        self.choose("#cpu", "avx2")
        self.assertIn("ymm", self.text("#x64"))

    def test_deep_nesting_gets_a_message_and_the_page_lives_on(self):
        deep = ["(" * 9000 + "1" + ")" * 9000 + "!!", "n" + " + n" * 29000 + "!!"]
        messages = []
        for statement in deep:
            self.enter("mml", f"begin int n = input; {statement} end")
            messages.append(self.text("#problems"))
            self.assertIn("nested too deeply", messages[-1])
            self.click("#run")
            self.assertIn("nested too deeply", self.text("#errors"))
        self.assertIn("for a browser", messages[-1])
        self.enter("mml", "begin 6 * 7!! end")
        self.click("#run")
        self.assertEqual((self.text("#problems"), self.text("#output")), ("", "42\n"))


class Running(PlaygroundTest):
    def test_a_flood_is_cut_and_can_be_stopped(self):
        self.enter("mml", f'begin while (1) {{ "{"x" * 999}"!! }} end')
        for engine in ("ir", "vm"):
            self.choose("#engine", engine)
            self.browser.click("#run")
            self.wait_for(".omitted", "earlier bytes")
            self.click("#stop")
            self.assertIn("Paused", self.text("#progress"))
            self.assertLessEqual(len(self.text("#output")), 100_000)

    def test_an_edit_ends_an_endless_run(self):
        self.enter("mml", "begin while (1) { } end")
        self.browser.click("#run")
        self.wait_for("#progress", "Running")
        self.fill(".cm-content", "begin 1!! end")
        self.assertEqual(self.text("#progress"), "")
        self.click("#run")
        self.assertEqual(self.text("#output"), "1\n")

    def test_endless_recursion_is_an_error(self):
        self.enter("grace", "def f(n: int): int { return 1 + f(n + 1); }\n"
                            "def main(): int { write f(0); return 0; }")
        self.choose("#level", "0")
        for engine in ("ir", "vm"):
            self.choose("#engine", engine)
            self.click("#run")
            self.assertRegex(self.text("#errors"), "stack overflow|bytes of memory")

    def test_going_back_takes_back_the_output(self):
        self.choose("#example", "fibonacci.lpis")
        self.click("#run")
        whole = self.text("#output")
        self.click(*["#back-line"] * 12)
        self.assertTrue(0 < len(self.text("#output")) < len(whole))
        self.click("#back-breakpoint")
        self.assertEqual(self.text("#output"), "")

    def test_the_heap_is_drawn_with_its_pointers(self):
        self.choose("#language", "vm")
        self.choose("#example", "list.vm")
        self.set_breakpoint(22)
        self.click("#run")
        self.assertEqual(self.browser.each(".heap .held"),
                         ["3", "0", "2", "block#0[0]", "1", "block#1[0]"])
        self.assertEqual(len(self.browser.each(".memory path")), 3)
        self.assertIn("pushg 0", self.text("#vm .next"))


class Layout(PlaygroundTest):
    def test_nothing_is_cut_off(self):
        for size in (PROJECTOR, PHONE):
            self.visit(size=size)
            for button in ("#run", "#back-line", "#show-graph", "#show-other", "#show-translation"):
                self.click(button)
                self.assertEqual(self.browser.evaluate(SPILLING), [], (size, button))
                self.assertEqual(self.browser.each("html", "scrollHeight"), [size[1]])

    def test_the_keyboard_is_enough(self):
        for _ in range(40):
            if not self.browser.each(".cm-content:focus"):
                self.browser.press("Tab")
        self.press(*["ArrowDown"] * 6, "F9", "Ctrl Enter", "F8", "F8", "Shift F8")
        self.assertIn("line 8", self.text("#progress"))
        self.press("Escape", "Tab")
        self.assertEqual(self.browser.each("#input:focus", "id"), ["input"])
        self.press("t", "Tab", "t")
        self.assertEqual(self.browser.each("html", "dataset.theme"), ["dark"])
        self.assertIn("t", self.browser.each("#input", "value")[0])
