"""The debugging information as a file: its form, its names, and the ways to ask for it."""

import os
import re

from support import BACKENDS, POLYC, PROGRAMS, DebuggerTest


class Files(DebuggerTest):
    def test_readelf_has_no_complaint(self):
        for source in sorted(PROGRAMS.glob("tour.*")):
            for flags in (["-O0"], ["-O2"], ["-O2", "--check"]):
                for backend in BACKENDS:
                    with self.subTest(source=source.name, flags=flags, backend=backend):
                        self.build(source.name, *flags, backend=backend)
                        dump = self.call("readelf", "--wide", "--enable-checks", "--sections",
                                         "--debug-dump", "program")
                        self.assertIn("DW_TAG_subprogram", dump)
                        self.assertEqual(re.findall(r"(?i)warning.*|error:.*|corrupt.*", dump), [])

    def test_g_alone_means_level_0(self):
        def executable(*flags):
            self.call(POLYC, "build", *flags, "tour.mml", "-o", "program")
            return (self.folder / "program").read_bytes()
        self.assertEqual(executable("-g"), executable("-g", "-O0"))
        self.assertEqual(executable("-O2", "-g"), executable("-g", "-O2"))
        self.assertNotEqual(executable("-g"), executable("-g", "-O2"))
        self.assertNotIn(b".debug_info", executable())

    def test_no_other_program_is_needed(self):
        self.call(POLYC, "build", "-g", "tour.mml", "-o", "program", env={"PATH": ""})
        self.assertIn("n=3", self.gdb("break sum", "run"))

    def test_sources_are_found_from_another_folder(self):
        self.build("tour.mml")
        self.assertIn("\t  if (n == 0) return 0;\n", self.gdb("break sum", "run", folder="/"))

    def test_with_an_object_file(self):
        (self.folder / "other.asm").write_text("global other\nother: ret\n", encoding="utf-8")
        for backend, form in zip(BACKENDS, ("-felf64", "-felf32")):
            with self.subTest(backend=backend):
                self.call("yasm", form, "other.asm", "-o", "other.o")
                self.build("tour.mml", "other.o", backend=backend)
                self.assertIn("#1  0x... in main () at tour.mml:",
                              self.gdb("break sum", "run", "backtrace"))

    def test_no_temporary_name_shows(self):
        temporary = self.folder / "scratch"
        temporary.mkdir()
        (self.folder / "other.asm").write_text("global other\nother: ret\n", encoding="utf-8")
        self.call("yasm", "-felf64", "other.asm", "-o", "other.o")
        for flags in ([], ["other.o"], ["--assembler", "yasm"]):
            with self.subTest(flags=flags):
                self.call(POLYC, "build", "-g", "tour.mml", *flags, "-o", "program",
                          env={**os.environ, "TMPDIR": str(temporary)})
                names = self.call("strings", "--all", "program")
                self.assertIn("tour.mml", names)
                self.assertEqual(re.findall(r"scratch|program\.asm|program\.o\b", names), [])
