"""The answer to each request, mostly on text that has errors."""

from harness.lsp_client import span
from support import ServerTest, edited, text_in

GRACE = """var total: int;
// Adds *two* numbers.
// Twice.
def add(a, b: int; scale: int): int {
    var sum = a + b: int;
    return sum * scale;
}
def main(): int {
    var here: int;
    %s
    return 0;
}
"""
MML = """/**
 * Applies f.
 */
auto twice = (int<int, int> f, int x) -> int { return f(x, x); };
begin
  %s
end
"""
GR8 = """!! The larger one.
define small function max-of on small a, huge b as
  return a
define public small function covfefe as
  small outer
  if outer above 0 then
    small inner
    %s
"""
CEDILHA = "int f(int n, real v[]);\nint mainha() {\n  %s\n}\nint f(int n, real v[]) { tome n; }\n"
LPIS = "VAR m[2][3], row;\nFUNCTION f VAR k; BEGIN RETURN k; END\nBEGINNING\n  %s\nEND\n"


class Diagnostics(ServerTest):
    def test_a_range_a_code_and_a_note(self):
        found = self.open("lpis", "VAR count, count;\nBEGINNING END")[0]
        self.assertEqual((found["range"], found["severity"], found["code"]),
                         (span(0, 11, 16), 1, "redeclared-variable"))
        self.assertEqual(found["relatedInformation"][0]["location"],
                         {"uri": self.uri, "range": span(0, 4, 9)})

    def test_an_unused_variable_is_a_faded_warning(self):
        found = self.open("mml", "begin int idle; end")[0]
        self.assertEqual((found["severity"], found["tags"]), (2, [1]))
        self.start({}, "-w")
        self.assertEqual(self.open("mml", "begin int idle; end"), [])

    def test_a_quick_fix_repairs_the_program(self):
        found = self.open("lpis", "VAR n;\nBEGINNING\n  READ n\n  WRITE n;\nEND\n")
        asked = {"range": found[0]["range"], "context": {"diagnostics": found}}
        action, = self.ask("codeAction", **asked)
        self.assertEqual((action["title"], action["kind"]), ("Insert ';'", "quickfix"))
        self.assertEqual(self.ask("codeAction", range=span(0, 0, 0), context={}), [])
        self.assertEqual(self.ask("codeAction", **{**asked, "context": {"only": ["source"]}}), [])
        repaired = edited(self.text, action["edit"]["changes"][self.uri])
        self.assertEqual(self.client.change(self.uri, repaired), [])


class Hover(ServerTest):
    def hover(self, extension, marked):
        self.open(extension, marked)
        return self.ask("hover")["contents"]["value"]

    def test_markdown_with_the_comment_as_text(self):
        self.assertEqual(self.hover("grc", GRACE % "here = a‸dd(1, "),
                         "```grace\ndef add(a, b: int; scale: int): int\n```\n\n"
                         "Global function add: `def(int, int, int): int`\n\n"
                         "Adds \\*two\\* numbers.\nTwice.")

    def test_each_language_has_its_own_spelling(self):
        self.start({})
        for extension, marked, first, last in [
            ("mml", MML % "‸twice(", "auto twice = (int<int, int> f, int x) -> int", "Applies f."),
            ("gr8", GR8 % "post use 1 for max-‸of plus",
             "define small function max-of on small a, huge b as", "The larger one."),
            ("ced", CEDILHA % "f‸(", "int f(int n, real v[])",
             "Global function f: int(int, real[])"),
            ("lpis", LPIS % "WRITE ‸m[", "VAR m[2][3], row;", "Global variable m: integer[2][3]"),
            ("lpis", LPIS % "WRITE ‸f +", "FUNCTION f", "Global function f: FUNCTION"),
            ("grc", GRACE.replace("* scale", "* ‸scale") % "",
             "def add(a, b: int; scale: int): int", "Parameter scale of add: int"),
            ("grc", "// Both.\nvar a, ‸b: int;", "var a, b: int;", "Both."),
            ("vm", "pushi 1 STO‸REG 0 nonsense", "storeg n", "Stack: v →"),
        ]:
            lines = self.hover(extension, marked).split("\n")
            self.assertEqual((lines[0], lines[-1]), (first, last))

    def test_nothing_for_an_unknown_name(self):
        self.open("grc", GRACE % "here = ‸sum;")
        self.assertIsNone(self.ask("hover"))


class Navigation(ServerTest):
    def lines(self, method, **more):
        return [each["range"]["start"]["line"] for each in self.ask(method, **more)]

    def test_a_prototype_is_the_declaration_but_not_the_definition(self):
        self.open("ced", CEDILHA % "‸f(1,")
        self.assertEqual(self.ask("definition"), {"uri": self.uri, "range": span(4, 4, 5)})
        self.assertEqual(self.ask("declaration")["range"], span(0, 4, 5))
        self.assertEqual(self.lines("references", context={"includeDeclaration": True}), [0, 2, 4])
        self.assertEqual(self.lines("references", context={"includeDeclaration": False}), [2])

    def test_a_name_in_broken_text_is_the_innermost(self):
        self.open("mml", "int x;\nbegin\n{ int x;\nx = x;\n‸x + ; }\nx!\nend")
        self.assertEqual(self.lines("references"), [2, 3, 3, 4])
        self.assertEqual([each["kind"] for each in self.ask("documentHighlight")], [1, 3, 2, 2])

    def test_a_name_whose_declaration_did_not_parse(self):
        self.open("grc", GRACE % "var lost = * / : int;\nwrite ‸lost;")
        self.assertEqual(self.ask("definition")["range"], span(9, 8, 12))
        self.assertIn("var lost", self.ask("hover")["contents"]["value"])
        self.assertIn("errors", self.respond("rename", newName="found")["error"]["message"])
        self.open("grc", GRACE % "write unknown, ‸unknown;")
        self.assertIsNone(self.ask("definition"))

    def test_labels_follow_the_dialect(self):
        code = "Loop: pushi 0\njz ‸loop\nwrong\njump Loop\n"
        self.assertEqual(self.open("vm", code)[0]["code"], "unknown-instruction")
        self.assertEqual(self.lines("references"), [0, 1, 3])
        self.assertEqual(self.renamed("L1"), "L1: pushi 0\njz L1\nwrong\njump L1\n")
        self.start({}, "--dialect", "vms")
        self.open("vm", code)
        self.assertIsNone(self.ask("definition"))

    def test_the_outline(self):
        def names(symbols):
            return [(each["name"], *names(each["children"])) for each in symbols]

        self.open("grc", GRACE % "def inner() { var deep: int; } here +")
        self.assertEqual(names(self.ask("documentSymbol")),
                         [("total",), ("add", ("sum",)), ("main", ("here",), ("inner", ("deep",)))])
        self.open("mml", MML % "int n;")
        self.assertEqual(names(self.ask("documentSymbol")), [("twice",), ("begin", ("n",))])
        self.start({})
        self.open("lpis", LPIS % "")
        self.assertIn(("k", "f"), [(each["name"], each["containerName"])
                                   for each in self.ask("documentSymbol")])


class Rename(ServerTest):
    def test_refusals(self):
        for extension, marked, name, reason in [
            ("grc", GRACE % "‸here = total;", "total", "capture 'total' on line 10"),
            ("grc", GRACE % "here = ‸total + ;", "here", "capture 'total' on line 10"),
            ("grc", GRACE % "‸here = unknown;", "unknown", "capture 'unknown'"),
            ("grc", GRACE % "‸total = 1;", "add", "clash on line 4"),
            ("ced", CEDILHA % "int ‸x;", "f", "clash"),
            ("grc", GRACE % "‸here = 1;", "while", "cannot be a name in Grace"),
            ("grc", GRACE % "‸here = 1;", "a b", "cannot be a name"),
            ("grc", GRACE % "‸here = 1;", "", "cannot be a name"),
            ("mml", MML % "int ‸x;", "a_b", "cannot be a name in MML"),
            ("grc", GRACE % "‸main();", "start", "program starts there"),
            ("gr8", "define small function ‸f as\n  return 1\n", "covfefe", "program starts"),
            ("mml", "foreign int<> ‸argc; begin end", "n", "does not define it"),
            ("mml", "public int ‸shared = 1;", "n", "exported"),
            ("grc", GRACE % "‸unknown = 1;", "n", "not declared"),
            ("vm", "‸a: nop b: stop", "B", "clash"),
            ("vm", "‸a: nop", "a_b", "cannot be a name"),
        ]:
            with self.subTest(marked=marked, name=name):
                self.open(extension, marked)
                error = self.respond("rename", newName=name)["error"]
                self.assertEqual(error["code"], -32803)
                self.assertIn(reason, error["message"])

    def test_a_name_may_be_shared_where_nothing_is_captured(self):
        self.open("grc", GRACE % 'write "here", ‸here; here + ; // here')
        self.assertEqual(self.ask("prepareRename"),
                         {"range": span(9, 18, 22), "placeholder": "here"})
        self.assertEqual(self.renamed("sum"), GRACE.replace("here", "sum")
                         % 'write "here", sum; sum + ; // here')


class Typing(ServerTest):
    def names(self, extension, marked):
        self.open(extension, marked)
        return [item["label"] for item in self.ask("completion") if item["kind"] != 14]

    def test_completion_has_what_is_in_scope(self):
        for extension, marked, names in [
            ("grc", GRACE % "here = 1 + ‸\n var later: int;", ["here", "total", "add", "main"]),
            ("grc", GRACE.split("%")[0] + "‸", ["here", "total", "add", "main"]),
            ("mml", MML % "int twice; { int gone; } ‸", ["twice"]),
            ("gr8", GR8 % "post ‸", ["inner", "outer", "max-of", "covfefe"]),
            ("gr8", GR8 % "post 1\n    ‸", ["inner", "outer", "max-of", "covfefe"]),
            ("gr8", GR8 % "post 1\n  ‸", ["outer", "max-of", "covfefe"]),
            ("lpis", LPIS % "‸", ["m", "row", "f"]),
            ("vm", "a: jz ‸\nb: stop", ["a", "b"]),
        ]:
            with self.subTest(marked):
                self.assertEqual(self.names(extension, marked), names)

    def test_completion_inside_a_declaration_that_is_lost(self):
        self.assertIn("count", self.names("ced", "int f(int count {\n  tome ‸\n}\n"))

    def test_completion_replaces_the_whole_word(self):
        self.open("gr8", GR8 % "post max-o‸")
        items = {item["label"]: item for item in self.ask("completion")}
        self.assertEqual(text_in(self.text, items["max-of"]["textEdit"]["range"]), "max-o")
        self.assertEqual(items["max-of"]["documentation"], "The larger one.")
        self.assertIn("sweeping", items)

    def test_no_completion_in_comments_and_strings(self):
        for line in ("// h‸", 'write "h‸";', 'write "h‸'):
            self.open("grc", GRACE % line)
            self.assertEqual(self.ask("completion"), [])

    def test_only_polycs_rules_offer_its_instructions(self):
        for first, has_them in [("", False), ("// polyc-rules: 1", True)]:
            self.open("vm", f"{first}\n‸")
            labels = [item["label"] for item in self.ask("completion")]
            self.assertEqual(("pushi" in labels, "ladd" in labels), (True, has_them))

    def test_signature_help_lights_the_parameter(self):
        for extension, marked, parameter in [
            ("grc", GRACE % "add(‸", "a"),
            ("grc", GRACE % "add(add(1, 2, 3), (4 + ‸", "b: int"),
            ("grc", GRACE % 'add(1, ",", ‸)', "scale: int"),
            ("mml", MML % "twice(‸", "int<int, int> f"),
            ("mml", MML % "twice((int a, int b) -> int { return a; }, ‸", "int x"),
            ("mml", MML % "[int<double>] t; t[0](‸1);", "double"),
            ("mml", MML.replace("(x, x)", "(x, ‸") % "", "int"),
            ("ced", CEDILHA % "f(1, ‸", "real v[]"),
            ("gr8", GR8 % "post use ‸ for max-of", "small a"),
            ("gr8", GR8 % "post use (use 1, 2 for max-of), ‸ for max-of", "huge b"),
        ]:
            with self.subTest(marked):
                self.open(extension, marked)
                found = self.ask("signatureHelp")
                signature, = found["signatures"]
                start, end = signature["parameters"][found["activeParameter"]]["label"]
                self.assertEqual(signature["label"][start:end], parameter)

    def test_no_signature_outside_a_call(self):
        for line in ("add(1, 2, 3)‸", "if (‸", "add(1; ‸"):
            self.open("grc", GRACE % line)
            self.assertIsNone(self.ask("signatureHelp"))

    def test_semantic_tokens(self):
        self.open("mml", '/* a\n😀 */ auto f = (int p) -> int { g = "s"; p + ; };')
        types = self.offered["semanticTokensProvider"]["legend"]["tokenTypes"]
        data = self.ask("semanticTokens/full")["data"]
        line, column, found = 0, 0, []
        for down, right, length, kind, _ in zip(*[iter(data)] * 5):
            line, column = line + down, right if down else column + right
            found.append(f"{text_in(self.text, span(line, column, column + length))}:{types[kind]}")
        self.assertEqual(" ".join(found),
                         "/* a:comment 😀 */:comment auto:type f:function =:operator int:type "
                         'p:parameter ->:operator int:type =:operator "s":string p:parameter '
                         "+:operator")
        self.assertEqual(self.ask("semanticTokens/range", range=span(1, 11, 12))["data"],
                         [1, 11, 1, types.index("function"), 1])
