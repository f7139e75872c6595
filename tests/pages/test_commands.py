"""`compare` and `--emit cfg`, as a terminal or a script sees them."""

import json
import subprocess
from xml.etree import ElementTree

from support import ENDLESS, EXTENSIONS, MARKUP, TASKS, ViewTest


class Compare(ViewTest):
    def figures(self, *arguments, status=0):
        return json.loads(self.polyc("compare", "--json", *arguments, status=status).stdout)

    def test_five_languages_agree_on_the_shared_input(self):
        result = self.figures(*(TASKS / f"gcd.{extension}" for extension in EXTENSIONS))
        self.assertIs(result["outputs_agree"], True)
        self.assertEqual([(each["ending"], each["output_group"]) for each in result["programs"]],
                         [("ended", "A")] * 5)
        for each in result["programs"]:
            self.assertLess(each["executed_ir_optimised"], each["executed_ir_lowered"])

    def test_the_figures_are_those_of_the_other_commands(self):
        path = TASKS / "fizzbuzz.mml"
        figures = self.figures(path)["programs"][0]
        self.assertEqual(figures["lines"], len(path.read_text().splitlines()))
        self.assertEqual(figures["tokens"], self.polyc("--emit", "tokens", path).stdout.count("\n"))
        for key, level in (("ir_lowered", "-O0"), ("ir_optimised", "-O2")):
            lines = self.polyc("--emit", "ir", level, path).stdout.splitlines()
            self.assertEqual(figures[key], sum(line.startswith(" ") and "= slot" not in line
                                               for line in lines))
        for key, backend in (("executed_ir_lowered", "ir"), ("executed_vm", "vm")):
            stats = self.polyc("run", "--backend", backend, "--stats", path).stderr
            self.assertEqual(stats, f"{figures[key]} instructions executed\n")

    def test_nothing_is_said_of_loops(self):
        self.assertEqual(self.polyc("compare", TASKS / "gcd.lpis", TASKS / "gcd.mml").stderr, "")

    def test_different_outputs_get_different_letters(self):
        paths = [TASKS / "hello.gr8", TASKS / "fizzbuzz.gr8", TASKS / "hello.grc"]
        result = self.figures(*paths)
        self.assertIs(result["outputs_agree"], False)
        self.assertEqual([each["output_group"] for each in result["programs"]], ["A", "B", "A"])
        self.assertIn("The outputs differ", self.polyc("compare", *paths).stdout)

    def test_a_program_that_does_not_end_is_cut_off(self):
        path = self.write("endless.mml", "begin while (1) { } end\n")
        self.assertIn("cut off at the step limit", self.polyc("compare", path).stdout)
        result = self.figures(path, self.write("loud.mml", ENDLESS), "--max-steps", "1000")
        self.assertIsNone(result["outputs_agree"])
        self.assertEqual([(each["ending"], each["executed_vm"]) for each in result["programs"]],
                         [("step-limit", None)] * 2)

    def test_a_flood_of_output_is_cut_off(self):
        path = self.write("flood.mml", ENDLESS.replace("1!", f'"{"x" * 1000}"!'))
        self.assertEqual(self.figures(path)["programs"][0]["ending"], "output-limit")

    def test_a_run_time_error_is_located(self):
        result = self.figures(self.write("zero.mml", "begin\nint z = 0;\n1 / z!!\nend\n"))
        self.assertEqual(result["programs"][0]["ending"], "run-time-error")
        self.assertRegex(result["remarks"][0], r"zero.mml:3:\d+: run-time error: division by zero")

    def test_a_faulty_program_does_not_stop_the_others(self):
        result = self.figures(self.write("bad.mml", "begin x!! end\n"),
                              self.write("library.mml", "public int n = 1;\n"),
                              TASKS / "hello.mml", status=1)
        self.assertEqual([each["ending"] for each in result["programs"]],
                         ["not-compiled", "not-compiled", "ended"])

    def test_no_input_is_overwritten(self):
        path = self.write("a.mml", ENDLESS)
        for command in ("explain", "compare"):
            self.polyc(command, path, "-o", path, status=2)
        self.assertEqual(path.read_text(), ENDLESS)


class Graph(ViewTest):
    def test_names_reach_the_picture_as_text(self):
        graph = self.polyc("--emit", "cfg", "-O0", self.program_with_markup()).stdout
        svg = subprocess.run(["dot", "-Tsvg"], input=graph.encode(), capture_output=True,
                             check=True)
        texts = [text.text for text in ElementTree.fromstring(svg.stdout).findall(".//{*}text")]
        self.assertIn(MARKUP + '"];\\N', texts)
        self.assertIn(f'runtime print_text(%"{MARKUP}")', texts)
