"""What the tests of the language server share."""

import os
import re
import unittest
from pathlib import Path

from harness.lsp_client import Client

POLYC = os.environ["POLYC"]
GENERATED = Path(os.environ["GENERATED"])
ROOT = Path(__file__).resolve().parents[2]
EXTENSIONS = ["gr8", "mml", "ced", "lpis", "grc"]
EXAMPLES = sorted(path for extension in EXTENSIONS
                  for path in (ROOT / "examples").glob(f"*/*.{extension}"))

CAPABILITIES = {"textDocument": {
    "hover": {"contentFormat": ["markdown"]},
    "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
    "signatureHelp": {"signatureInformation": {
        "parameterInformation": {"labelOffsetSupport": True}}},
}}


def units(text):
    return len(text.encode("utf-16-le")) // 2


def lines_of(text):
    return re.split(r"\r\n|\r|\n", text)


def end_of(text):
    lines = lines_of(text)
    return {"line": len(lines) - 1, "character": units(lines[-1])}


def offset_of(text, point):
    starts = [0] + [match.end() for match in re.finditer(r"\r\n|\r|\n", text)]
    start = starts[point["line"]]
    before = text[start:].encode("utf-16-le")[:2 * point["character"]]
    return start + len(before.decode("utf-16-le"))


def text_in(text, where):
    return text[offset_of(text, where["start"]):offset_of(text, where["end"])]


def edited(text, edits):
    for edit in sorted(edits, key=lambda edit: -offset_of(text, edit["range"]["start"])):
        start, end = (offset_of(text, edit["range"][side]) for side in ("start", "end"))
        text = text[:start] + edit["newText"] + text[end:]
    return text


class ServerTest(unittest.TestCase):
    """Each test has a server, which must end well: under the sanitizers, that means no leak."""

    def setUp(self):
        self.start(CAPABILITIES)

    def start(self, capabilities, *flags):
        self.client = Client([POLYC, "lsp", *flags])
        self.offered = self.client.initialise(capabilities)
        self.addCleanup(lambda client: self.assertEqual(client.stop(), 0), self.client)

    def open(self, extension, marked):
        """Opens a text in which `‸` marks the cursor, and gives its diagnostics."""
        self.uri = f"file:///unsaved/a.{extension}"
        self.text = marked.replace("‸", "")
        self.cursor = end_of(marked.split("‸")[0])
        return self.client.open(self.uri, self.text)

    def respond(self, method, **more):
        params = {"textDocument": {"uri": self.uri}, "position": self.cursor, **more}
        return self.client.request(f"textDocument/{method}", params)

    def ask(self, method, **more):
        response = self.respond(method, **more)
        self.assertIn("result", response)
        return response["result"]

    def renamed(self, name):
        return edited(self.text, self.ask("rename", newName=name)["changes"][self.uri])
