"""At -O2, gdb must show the frames, lines and values that it shows at -O0, or no value at all."""

import json
import os

from support import BACKENDS, HERE, POLYC, PROGRAMS, DebuggerTest

SEEDS = int(os.environ.get("POLYC_SEEDS", 1))
LANGUAGES = {"gr8": "gr8", "mml": "mml", "cedilha": "ced", "lpis": "lpis", "grace": "grc"}


class Optimised(DebuggerTest):
    def snapshots(self, source, *flags, backend):
        self.build(source, *flags, backend=backend)
        shown = self.gdb(f"source {HERE / 'snapshots.py'}")
        path = self.folder / "snapshots.json"
        self.assertTrue(path.exists(), shown[-2000:])
        snapshots = json.loads(path.read_text(encoding="utf-8"))
        path.unlink()
        return snapshots

    def compare(self, source, backend):
        """Gives the names of the variables that had a value at -O2."""
        plain = self.snapshots(source, backend=backend)
        optimised = self.snapshots(source, "-O2", backend=backend)
        self.assertEqual(len(plain), len(optimised))
        known = set()
        for all_frames, frames in zip(plain, optimised):
            for (_, _, expected), (function, _, variables) in self.match(all_frames, frames):
                for name, value in variables.items():
                    if value is not None and expected[name] is not None:
                        self.assertEqual(expected[name], value, f"{name} in {function}")
                        known.add(name.split(":")[0])
        return known

    def match(self, all_frames, frames):
        """Pairs the frames. Only a function's calls of itself may be gone, by becoming a loop."""
        pairs = []
        for index, frame in enumerate(all_frames):
            if len(pairs) < len(frames) and frames[len(pairs)][:2] == frame[:2]:
                pairs.append((frame, frames[len(pairs)]))
            else:
                self.assertTrue(index > 0 and all_frames[index - 1][0] == frame[0],
                                [[it[:2] for it in each] for each in (all_frames, frames)])
        self.assertEqual(len(pairs), len(frames))
        return pairs

    def test_variables_that_passes_move_or_leave_stale(self):
        for backend in BACKENDS:
            with self.subTest(backend=backend):
                known = self.compare(PROGRAMS / "optimised.grc", backend)
                self.assertLessEqual({"limit", "primes", "depth", "label"}, known)

    def test_generated_programs(self):
        for seed in range(1, SEEDS + 1):
            for index, (language, extension) in enumerate(LANGUAGES.items()):
                backend = BACKENDS[(seed + index) % 2]
                with self.subTest(language=language, seed=seed, backend=backend):
                    source = f"generated.{extension}"
                    self.call(POLYC, "generate", "--lang", language, "--seed", str(seed), "--rich",
                              "-o", source)
                    self.compare(source, backend)

    def test_a_breakpoint_in_an_inlined_function(self):
        self.build("optimised.grc", "-O2")
        self.assertNotIn(" show\n", self.call("nm", "program"))
        self.assertRegex(self.gdb("break show", "run", "backtrace"),
                         r"#0  show \(.*\) at optimised.grc:\d+\n#1  (0x\.\.\. in )?\w+ \(")

    def test_the_code_is_that_of_a_build_without_g(self):
        for backend in BACKENDS:
            self.build("optimised.grc", "-O2", backend=backend)
            self.call(POLYC, "build", "-w", "--backend", backend, "optimised.grc", "-o", "plain")
            code = [self.call("readelf", "-x", ".text", name) for name in ("program", "plain")]
            self.assertEqual(*code)
