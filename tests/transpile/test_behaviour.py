"""A translation does what its source does."""

import itertools
import os
import re
import unittest
from pathlib import Path

from support import (CORPUS, EXTENSIONS, LANGUAGES, ROOT, UBSAN, TranspileTest, input_of, polyc,
                     programs_in)

FIRST_SEED = int(os.environ.get("POLYC_FIRST_SEED", "1"))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("POLYC_SEEDS", "20")))


class Programs(TranspileTest):
    def test_the_awkward_programs_reach_the_targets_that_their_names_list(self):
        for program in programs_in(Path(__file__).parent / "programs"):
            with self.subTest(program=program.name):
                refused = program.stem.split("-not-")[1:]
                self.assertEqual(self.check_everywhere(program),
                                 [target for target in EXTENSIONS if target not in refused])

    def test_every_program_of_the_languages_suites_goes_to_c(self):
        for program in programs_in(*(ROOT / "tests/programs" / name for name in LANGUAGES)):
            if not program.with_suffix(".args").exists():
                self.assertIn("c", self.check_everywhere(program), program)

    def test_exact_reading_agrees_on_any_input(self):
        inputs = [b"", b"12", b" +7\r\n-3", b"-2147483648 2147483647", b"2147483648", b"-", b"1x 2",
                  b"5 -2147483649", b"007 \xff", b"99999999999999999999"]
        program = self.folder / "read.lpis"
        program.write_text("VAR a; BEGINNING READ a; WRITE a; READ a; WRITE a; END")
        taken = self.check_everywhere(program, targets=LANGUAGES, inputs=inputs)
        self.assertEqual(taken, LANGUAGES)
        self.assertEqual(self.check_everywhere(program, targets=["c"], inputs=inputs[:7]), ["c"])


class Kernels(TranspileTest):
    def test_each_kernel_answers_keeps_its_names_and_stays_short(self):
        for source in programs_in(ROOT / "tests/bench"):
            symbols = polyc("-w", "--emit", "symbols", source).stdout.decode()
            text = source.read_text()
            for target, extension in EXTENSIONS.items():
                twin = source.with_suffix(extension)
                if twin == source or not twin.exists():
                    continue
                with self.subTest(source=source.name, target=target):
                    result = self.transpile(source, target)
                    self.assertIsNotNone(result, self.notes)
                    lines = result.read_text().count("\n")
                    self.assertLessEqual(lines, 1.5 * twin.read_text().count("\n"))
                    names = words_of(symbols) & words_of(text) & words_of(twin.read_text())
                    self.assertLessEqual(names - {"int", "main", "void", "double"},
                                         words_of(result.read_text()))
                    self.assertEqual(self.answer(result, source.with_suffix(".small.in")),
                                     source.with_suffix(".small.out").read_bytes())

    def answer(self, program, size):
        if program.suffix == ".c":
            return self.behaviour(program, size.read_bytes())[0]
        return polyc("run", "-w", "--strict", "-O0", program, stdin=size.read_bytes()).stdout


def words_of(text):
    return set(re.findall(r"[A-Za-z]\w*", text))


class Generated(TranspileTest):
    def generate(self, language, seed, *flags):
        program = self.folder / f"seed{seed}{EXTENSIONS[language]}"
        polyc("generate", "--lang", language, "--seed", str(seed), *flags, "-o", program)
        return program

    def test_a_program_agrees_after_a_trip_through_two_other_languages_and_in_c(self):
        """The seed picks the route. If that is refused, the next one is taken."""
        routes = list(itertools.permutations(LANGUAGES, 3))
        for seed in SEEDS:
            start = seed * 13 % len(routes)
            language = routes[start][0]
            program = self.generate(language, seed)
            with self.subTest(program=program.name):
                expected = self.behaviour(program)
                trips = (self.trip(program, route[1:]) for route in routes[start:] + routes[:start]
                         if route[0] == language)
                result = next(filter(None, trips))
                self.assertEqual(self.behaviour(result, strict=True), expected, result.name)
                in_c = self.transpile(result, "c", "--exact")
                self.assertEqual(self.behaviour(in_c, gcc_flags=UBSAN), expected, in_c.name)

    def trip(self, program, targets):
        """No analysis sees every test that keeps a value of Ç in 32 bits, so that may be noted."""
        for target in targets:
            result = self.transpile(program, target, "--exact")
            if not result and program.suffix == ".ced":
                result = self.transpile(program, target)
            if not (program := result):
                return None
        return program

    def test_a_rich_program_agrees_wherever_it_goes(self):
        for seed in SEEDS[::2]:
            program = self.generate(LANGUAGES[seed % 5], seed, "--rich")
            self.assertIn("c", self.check_everywhere(program), program.name)

    def test_a_program_settles_in_its_own_language(self):
        generated = [self.generate(language, SEEDS[0], "--rich") for language in LANGUAGES]
        written = programs_in(ROOT / "examples/tasks", ROOT / "examples/specialities",
                              Path(__file__).parent / "programs",
                              *(ROOT / "tests/programs" / name for name in LANGUAGES))
        for program in generated + written:
            with self.subTest(program=program.name):
                own = next(name for name in LANGUAGES if EXTENSIONS[name] == program.suffix)
                once = self.transpile(program, own)
                self.assertEqual(self.transpile(once, own).read_bytes(), once.read_bytes())


@unittest.skipUnless(CORPUS.is_dir(), "the corpus is absent")
class Corpus(TranspileTest):
    def test_every_course_test_of_gr8_goes_to_mml(self):
        course = CORPUS / "gr8/course"
        report = polyc("transpile", "--to", "mml", "--exact", course, "-o", self.folder).stdout
        self.assertEqual(report.decode(),
                         f"{len(programs_in(course))} programs translated to MML, 0 left out\n")
        done = polyc("test", "--strict", "--ignore-whitespace", "--backends", "ir", self.folder)
        self.assertEqual(done.returncode, 0, done.stdout)

    def test_the_programs_go_to_c(self):
        """Every eighth one, unless POLYC_WHOLE_CORPUS is set."""
        folders = ["gr8/course", "gr8/students", "mml/course", "mml/students", "grace/students",
                   "lpis/report", "cedilha/names", "cedilha/syntax"]
        step = 1 if "POLYC_WHOLE_CORPUS" in os.environ else 8
        for program in programs_in(*(CORPUS / name for name in folders))[::step]:
            if polyc("check", "-w", program).returncode == 0:
                with self.subTest(program=str(program)):
                    self.check_in_c(program)

    def check_in_c(self, program):
        result = self.transpile(program, "c", "--exact")
        self.assertIsNotNone(result, self.notes)
        stdin = input_of(program)
        done = polyc("run", "-w", "--backend", "ir", "--max-steps", "3000000", program, stdin=stdin)
        # A program that does not end, does not link or goes outside an array has no behaviour.
        if not re.search(rb"step limit|: error:|outside|overflow", done.stderr):
            self.assertEqual(self.behaviour(result, stdin), (done.stdout, done.returncode))
