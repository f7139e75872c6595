"""What must hold of any program: typing it never goes wrong, and renaming never changes it."""

import os
import random
import subprocess
import tempfile
from pathlib import Path

from harness.lsp_client import framed
from support import EXAMPLES, EXTENSIONS, POLYC, ServerTest, end_of, lines_of, units

SEEDS = int(os.environ.get("POLYC_SEEDS", "1"))
REQUESTS = ["hover", "definition", "declaration", "references", "documentHighlight", "completion",
            "signatureHelp", "prepareRename", "rename", "codeAction", "documentSymbol",
            "semanticTokens/full", "semanticTokens/range"]


class Typing(ServerTest):
    def check_ranges(self, value, widths):
        if isinstance(value, list):
            for item in value:
                self.check_ranges(item, widths)
        elif isinstance(value, dict) and "start" in value:
            start, end = ((value[side]["line"], value[side]["character"])
                          for side in ("start", "end"))
            self.assertTrue(start <= end and start[1] <= widths[start[0]]
                            and end[1] <= widths[end[0]], value)
        elif isinstance(value, dict) and "data" in value:
            self.check_tokens(value["data"], widths)
        elif isinstance(value, dict):
            for item in value.values():
                if isinstance(item, (dict, list)):
                    self.check_ranges(item, widths)

    def check_tokens(self, data, widths):
        line, column, taken = 0, 0, 0
        for down, right, length in zip(data[0::5], data[1::5], data[2::5]):
            line, column = line + down, right if down else column + right
            self.assertTrue(length > 0 and column + length <= widths[line]
                            and (down > 0 or right >= taken), (line, column, length))
            taken = length

    def type_between(self, before, typed, after):
        """Types one character at a time, and asks everything at the cursor after each."""
        self.client.change(self.uri, before + after)
        for character in typed:
            place = end_of(before)
            before += character
            cursor = end_of(before)
            widths = [units(line) for line in lines_of(before + after)]
            try:
                found = self.client.change(self.uri, character, {"start": place, "end": place})
                self.check_ranges(found, widths)
                params = {"textDocument": {"uri": self.uri}, "position": cursor, "newName": "other"}
                line = {"range": {"start": {**cursor, "character": 0}, "end": cursor}}
                self.client.write(b"".join(
                    framed({"id": name, "method": f"textDocument/{name}",
                            "params": params if name.endswith("full") else params | line})
                    for name in REQUESTS))
                for response in [self.client.receive() for _ in REQUESTS]:
                    if "error" in response:
                        self.assertIn(response["id"], ("rename", "prepareRename"))
                        self.assertEqual(response["error"]["code"], -32803)
                    self.check_ranges(response.get("result"), widths)
            except Exception as error:
                raise AssertionError(f"in {self.uri}:\n{before}‸{after}") from error

    def type_program(self, extension, text, chance):
        """From nothing; and then a stretch of it again, with mistakes, into the finished text."""
        self.open(extension, "")
        self.type_between("", text, "")
        start = chance.randrange(len(text))
        slips = [chance.choice("(){};,\"'\n\rç😀") if chance.random() < 0.1 else character
                 for character in text[start:start + 100]]
        self.type_between(text[:start], slips, text[start + 100:])

    def test_examples_typed_one_character_at_a_time(self):
        for seed in range(SEEDS):
            chance = random.Random(seed)
            for extension in EXTENSIONS:
                # The first seed, which every run has, keeps to the shorter examples.
                example = chance.choice([path for path in EXAMPLES if path.suffix == f".{extension}"
                                         and 200 < path.stat().st_size < 500 * (seed + 1)])
                self.type_program(extension, example.read_text(), chance)
            code = subprocess.check_output([POLYC, "--emit", "vm", example], text=True)
            self.type_program("vm", code[:250], chance)


class Renaming(ServerTest):
    def definitions(self):
        """Where each symbol is declared, as its semantic token shows."""
        data = self.ask("semanticTokens/full")["data"]
        line, column = 0, 0
        for down, right, modifiers in zip(data[0::5], data[1::5], data[4::5]):
            line, column = line + down, right if down else column + right
            if modifiers & 1:
                yield {"line": line, "character": column}

    def write_variants(self, example, folder):
        """Renames each symbol to a new name, and to another's name if that is allowed."""
        self.open(example.suffix[1:], example.read_text())
        places = list(self.definitions())
        names = []
        for self.cursor in places:
            response = self.respond("prepareRename")
            if "error" in response:
                self.assertRegex(response["error"]["message"], "starts there|does not define")
            else:
                names.append((self.cursor, response["result"]["placeholder"]))
        texts = []
        for self.cursor, old in names:
            texts.append(self.renamed("renamedByTest"))
            self.assertIn("renamedByTest", texts[-1])
            for name in sorted({name for _, name in names} - {old}):
                if "result" in self.respond("rename", newName=name):
                    texts.append(self.renamed(name))
                    break
        for number, text in enumerate(texts):
            stem = f"{example.stem}-{example.suffix[1:]}-{number}"
            (folder / (stem + example.suffix)).write_text(text)
            for suffix in (".in", ".out", ".status"):
                if example.with_suffix(suffix).exists():
                    (folder / (stem + suffix)).symlink_to(example.with_suffix(suffix))
        return len(texts)

    def test_renaming_any_symbol_of_any_example_changes_nothing(self):
        with tempfile.TemporaryDirectory() as folder:
            count = sum(self.write_variants(example, Path(folder)) for example in EXAMPLES)
            self.assertGreater(count, 400)
            done = subprocess.run([POLYC, "test", "--backends", "vm", "--levels", "0", "--timeout",
                                   "120", folder], capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
            self.assertIn(f"{count} passed", done.stdout)
