"""A client of `polyc lsp`, for the benchmark and the tests."""

import json
import subprocess
from typing import Any, Optional

from .measure import Failure, Words

Json = dict[str, Any]


class Client:
    def __init__(self, command: Words) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.last_id = 0

    def write(self, data: bytes) -> None:
        self.input.write(data)
        self.input.flush()

    def notify(self, method: str, params: Optional[Json] = None) -> None:
        self.write(framed({"method": method, "params": params or {}}))

    def receive(self) -> Json:
        header = self.output.readline()
        if not header.startswith(b"Content-Length: ") or self.output.readline() != b"\r\n":
            raise Failure(f"the server sent {header!r}, and has status {self.process.poll()}")
        message: Json = json.loads(self.output.read(int(header.split()[1])))
        return message

    def request(self, method: str, params: Optional[Json] = None) -> Json:
        """Gives the whole response, with its result or its error."""
        self.last_id += 1
        self.write(framed({"id": self.last_id, "method": method, "params": params or {}}))
        return self.receive()

    def initialise(self, capabilities: Optional[Json] = None) -> Json:
        response = self.request("initialize", {"capabilities": capabilities or {}})
        self.notify("initialized")
        offered: Json = response["result"]["capabilities"]
        return offered

    def diagnostics(self) -> list[Json]:
        found: list[Json] = self.receive()["params"]["diagnostics"]
        return found

    def open(self, uri: str, text: str, language: str = "") -> list[Json]:
        item = {"uri": uri, "languageId": language, "version": 0, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})
        return self.diagnostics()

    def change(self, uri: str, text: str, where: Optional[Json] = None) -> list[Json]:
        """Replaces a range, or else the whole text."""
        edit = {"text": text, "range": where} if where else {"text": text}
        self.notify("textDocument/didChange",
                    {"textDocument": {"uri": uri}, "contentChanges": [edit]})
        return self.diagnostics()

    def wait(self) -> int:
        """Ends the server's input, and gives its exit status."""
        self.process.communicate()
        return self.process.returncode

    def stop(self) -> int:
        self.request("shutdown")
        self.notify("exit")
        return self.wait()


def framed(message: Json) -> bytes:
    content = json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(content), content)


def span(line: int, start: int, end: int) -> Json:
    return {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}
