"""The editors: Neovim without a screen, the package for VS Code, and the settings for Helix."""

import json
import os
import subprocess
import tempfile
import tomllib
import unittest
import zipfile
from pathlib import Path

from support import GENERATED, POLYC, ROOT

# The file, its type, its text, its declaration, and the colours of some of its words.
PROGRAMS = [
    ("a.gr8", "gr8", "small count (initially 7) << a << b >> c >>\n"
     'define public small function covfefe as\n  small to-do\n  post "é😀~"if"\n  return count\n',
     "small count (initially 7)",
     {"small": "Type", "post": "Statement", "7": "Number", "c": "CommentBlock", "to-do": ""}),
    ("a.mml", "mml", 'int count = 7; // note\nbegin "é😀 if ", count!! end\n', "int count = 7;",
     {"int": "Type", "begin": "Statement", "note": "Comment", "if": "String"}),
    ("a.ç", "cedilha", "int mainha() {\n  int count = 'z';\n  tome count;\n}\n", "int count = 'z'",
     {"tome": "Statement", "z": "Character"}),
    ("a.lpis", "lpis", 'VAR count;\r\nBEGINNING READ count; WRITE "😀"; WRITE count; END\r\n',
     "VAR count;", {"VAR": "Statement", "count": ""}),
    ("a.grc", "grace", 'var count = true: bool;\ndef main(): int { write "😀", count; return 0; }\n',
     "var count = true: bool;", {"true": "Constant", "bool": "Type"}),
    ("a.vm", "vm", "count: PUSHI 1 # note\njz count\n", "Label on line 1",
     {"PUSHI": "Statement", "note": "Comment"}),
]


class Editors(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(suffix=" à #")))

    def drive_neovim(self, source):
        """Neovim is set up by the line that docs/editors.md gives."""
        (self.folder / "init.lua").write_text(
            "vim.opt.runtimepath:append({vim.env.SYNTAX, vim.env.PLUGIN})\n"
            "require('polyc').setup()\n")
        homes = {f"XDG_{kind}_HOME": str(self.folder)
                 for kind in ("CACHE", "CONFIG", "DATA", "STATE")}
        environment = {**os.environ, **homes, "NAME": "count", "REPORT": "report.json",
                       "PATH": f"{Path(POLYC).parent}:{os.environ['PATH']}",
                       "SYNTAX": str(GENERATED / "vim"), "PLUGIN": str(ROOT / "editors/neovim"),
                       "DRIVER": str(Path(__file__).with_name("drive.lua"))}
        done = subprocess.run(["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua",
                               "-c", "lua dofile(vim.env.DRIVER)", source.name],
                              cwd=self.folder, env=environment, stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, timeout=300, check=True)
        self.assertNotIn("Error", done.stderr)
        return json.loads((self.folder / "report.json").read_text())

    def test_neovim_in_each_language(self):
        for name, language, text, declaration, colours in PROGRAMS:
            with self.subTest(name):
                source = self.folder / name
                source.write_bytes(text.encode())
                report = self.drive_neovim(source)
                self.assertIsNone(report.get("problem"))
                self.assertEqual(report["filetype"], language)
                self.assertEqual({word: report["colours"][word].removeprefix(language)
                                  for word in colours}, colours)
                self.assertIn("'xcount'", report["message"])
                self.assertEqual(report["underlined"], "xcount")
                self.assertIn(declaration, report["hover"])
                self.assertEqual(report["definition"], text[text.index("count"):].splitlines()[0])
                self.assertEqual(source.read_bytes().decode(), text.replace("count", "renamed"))

    def test_the_vsix_has_all_that_its_manifest_names(self):
        package = self.folder / "polyc.vsix"
        subprocess.run(["node", ROOT / "editors/vscode/pack.js", GENERATED / "vscode", package],
                       stdout=subprocess.DEVNULL, check=True)
        with zipfile.ZipFile(package) as archive:
            manifest = json.loads(archive.read("extension/package.json"))
            files = archive.namelist()
        languages, grammars = (manifest["contributes"][key] for key in ("languages", "grammars"))
        self.assertEqual([each["id"] for each in languages], [each[1] for each in PROGRAMS])
        for path in [manifest["main"], "./node_modules/vscode-languageclient/node.js",
                     "./node_modules/vscode-jsonrpc/node.js",
                     *(each["configuration"] for each in languages),
                     *(each["path"] for each in grammars)]:
            self.assertIn("extension" + path[1:], files)

    def test_helix_knows_every_language_and_extension(self):
        helix = tomllib.loads((ROOT / "editors/helix/languages.toml").read_text())
        known = json.loads((GENERATED / "vscode/contributes.json").read_text())["languages"]
        self.assertEqual(
            {each["name"]: [f".{kind}" for kind in each["file-types"]]
             for each in helix["language"]},
            {each["id"]: each["extensions"] for each in known})
