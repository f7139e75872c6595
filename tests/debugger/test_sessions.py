"""Replays recorded sessions on both targets.

Each file in sessions/ starts with `$ ARGUMENTS` for `polyc build -g`, and the rest is what gdb must
show. POLYC_UPDATE_GOLDENS=1 rewrites that, to be reviewed as a diff.
"""

import os
import re

from support import BACKENDS, HERE, ROOT, DebuggerTest


class Sessions(DebuggerTest):
    def test_recorded_sessions(self):
        paths = sorted((HERE / "sessions").glob("*.txt"))
        self.assertTrue(paths)
        for path in paths:
            for backend in BACKENDS:
                with self.subTest(session=path.name, backend=backend):
                    heading, expected = path.read_text(encoding="utf-8").split("\n", 1)
                    self.build(*heading.split()[1:], backend=backend)
                    shown = self.replay(expected)
                    if "POLYC_UPDATE_GOLDENS" in os.environ and backend == BACKENDS[0]:
                        path.write_text(f"{heading}\n{shown}", encoding="utf-8")
                    else:
                        self.assertEqual(expected, shown)

    def test_the_session_in_the_manual(self):
        page = (ROOT / "docs/debugging.md").read_text(encoding="utf-8")
        source, session = re.search(r"(?s)```grace\n(.*?)```.*?```\n(\(gdb\).*?)```", page).groups()
        (self.folder / "largest.grc").write_text(source, encoding="utf-8")
        self.build("largest.grc")
        self.assertEqual(re.sub(r"0x[0-9a-f]+", "0x...", session), self.replay(session))
