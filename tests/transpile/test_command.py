"""What `transpile` says, and what it does with a folder."""

import json

from support import ROOT, TranspileTest, polyc

TASKS = ROOT / "examples/tasks"


class Folders(TranspileTest):
    def write_suite(self):
        files = {"sum.gr8": "define small function covfefe as\n  post input plus 1\n  return 3\n",
                 "sum.in": "4\n", "sum.out": "5\n", "sum.status": "3\n",
                 "deep/real.mml": "begin 0.5!! end\n", "deep/expected/real.out": "5E-1\n",
                 "deep/value.mml": "begin\n  auto f = (int<> g) -> int { return g(); };\nend\n",
                 "reject/wrong.mml": "begin x; end\n", "broken.mml": "begin\n  x;\nend\n"}
        for name, text in files.items():
            (self.folder / "suite" / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / "suite" / name).write_text(text)
        return self.folder / "suite"

    def test_a_suite_passes_in_its_new_language_and_the_rest_is_listed(self):
        suite, new = self.write_suite(), self.folder / "new"
        report = polyc("transpile", "--to", "cedilha", suite, "-o", new).stdout.decode()
        self.assertIn("value.mml:2: Ç has no functions as values", report)
        self.assertIn("wrong.mml: it is a program to be refused", report)
        self.assertIn("broken.mml:2: error: ", report)
        self.assertIn("sum.gr8:2: note: Ç stops with an error at the end of the input", report)
        self.assertTrue(report.endswith("2 programs translated to Ç, 3 left out\n"))
        self.assertEqual({str(path.relative_to(new)) for path in new.rglob("*.*")},
                         {"sum.ced", "sum.in", "sum.out", "sum.status", "deep/real.ced",
                          "deep/expected/real.out"})
        self.assertIn(b"2 passed", polyc("test", "--strict", "--backends", "ir", new).stdout)

    def test_a_suite_is_not_written_into_itself(self):
        suite = self.write_suite()
        for flags in ([], ["-o", suite], ["-o", suite / "deep"]):
            self.assertEqual(polyc("transpile", "--to", "mml", suite, *flags).returncode, 2)


class Comparing(TranspileTest):
    def test_one_file_is_shown_in_every_language_with_the_origins_of_its_lines(self):
        data = json.loads(polyc("compare", "--json", TASKS / "primes.gr8").stdout)
        self.assertEqual([each["language"] for each in data["translations"]],
                         ["mml", "cedilha", "lpis", "grace", "c"])
        for each in data["translations"]:
            lines = dict(zip(each["text"].splitlines(), each["origins"], strict=True))
            self.assertEqual([origin for line, origin in lines.items() if "Primes:" in line], [8])

    def test_the_table_has_a_row_or_a_reason_for_each_language(self):
        table = polyc("compare", TASKS / "sort.gr8").stdout.decode()
        for text in ("sort.mml", "sort.ced", "The outputs agree", ":15: LPIS has no arrays"):
            self.assertIn(text, table)
