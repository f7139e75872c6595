"""The session, malformed messages, and places in text of any encoding."""

from harness.lsp_client import Client, framed, span
from support import POLYC, ServerTest, text_in


class Session(ServerTest):
    def test_the_order_of_a_session(self):
        client = Client([POLYC, "lsp", "--stdio"])
        self.assertEqual(client.request("shutdown")["error"]["code"], -32002)
        client.initialise()
        self.assertEqual(client.request("initialize")["error"]["code"], -32600)
        self.assertIsNone(client.request("shutdown")["result"])
        self.assertEqual(client.request("textDocument/hover")["error"]["code"], -32600)
        client.notify("exit")
        self.assertEqual(client.wait(), 0)

    def test_an_end_without_shutdown_is_status_1(self):
        for last in (b"", framed({"method": "exit"}), b"Content-Length: 9\r\n\r\n{"):
            client = Client([POLYC, "lsp"])
            client.write(last)
            self.assertEqual(client.wait(), 1)

    def test_each_malformed_message_gets_its_error(self):
        def raw(content):
            return b"Content-Length: %d\r\n\r\n%s" % (len(content), content)

        self.open("lpis", "VAR ‸n; BEGINNING READ n; WRITE n; END")
        hover = {"id": "h", "method": "textDocument/hover"}
        for message, code, identity in [
            (raw(b"{"), -32700, None),
            (raw(b""), -32700, None),
            (raw(b'"\xff"'), -32700, None),
            (b"Content-Length: many\r\n\r\n{}", -32700, None),
            (b"Content-Length: 99999999999999\r\n\r\n", -32700, None),
            (b"Content-Type: text\r\n\r\n", -32700, None),
            (raw(b"[" * 5000 + b"]" * 5000), -32600, None),
            (raw(b"7"), -32600, None),
            (framed({"id": 5}), -32600, 5),
            (framed({"id": [], "method": "shutdown"}), -32600, None),
            (framed({"id": 6, "method": "textDocument/sing"}), -32601, 6),
            (framed(hover), -32602, "h"),
            (framed({**hover, "params": {"textDocument": {"uri": self.uri}, "position": 3}}),
             -32602, "h"),
        ]:
            with self.subTest(message[:60]):
                self.client.write(message)
                response = self.client.receive()
                self.assertEqual((response["error"]["code"], response["id"]), (code, identity))
                self.assertIsNotNone(self.ask("hover"))

    def test_notifications_get_no_response(self):
        self.client.notify("$/cancelRequest", {"id": 1})
        self.client.write(framed({"id": 1, "result": None}))
        self.client.notify("textDocument/didOpen", {"textDocument": 3})
        self.assertEqual(self.client.receive()["method"], "window/logMessage")

    def test_closing_takes_the_diagnostics_away(self):
        self.assertTrue(self.open("lpis", "VAR"))
        self.client.notify("textDocument/didClose", {"textDocument": {"uri": self.uri}})
        self.assertEqual(self.client.diagnostics(), [])
        self.assertIsNone(self.ask("hover"))

    def test_how_the_language_is_chosen(self):
        program = "int mainha() { tome 0; }"
        self.assertEqual(self.client.open("file:///a%20b/ol%C3%A1.%c3%a7", program), [])
        self.assertEqual(self.client.open("untitled:Untitled-1", program, "cedilha"), [])
        self.client.notify("textDocument/didOpen",
                           {"textDocument": {"uri": "file:///a.txt", "text": program}})
        self.assertIn("--lang", self.client.receive()["params"]["message"])
        self.start({}, "--lang", "cedilha", "--strict")
        self.assertEqual(self.client.open("file:///a.txt", program), [])
        self.assertEqual(self.client.change("file:///a.txt", program + "\r\n")[0]["code"],
                         "extension")


class Places(ServerTest):
    def test_the_units_are_the_clients_first_choice(self):
        for offer, chosen, column in [([], "utf-16", 13), (["utf-8", "utf-16"], "utf-8", 16),
                                      (["ebcdic", "utf-32"], "utf-32", 12)]:
            self.start({"general": {"positionEncodings": offer}})
            self.assertEqual(self.offered["positionEncoding"], chosen)
            found = self.open("mml", 'begin "ç😀", x! end')
            self.assertEqual(found[0]["range"], span(0, column, column + 1))
            self.assertEqual(self.client.change(self.uri, "1", found[0]["range"]), [])

    def test_any_line_end_and_a_byte_order_mark(self):
        for start, end in [("", "\r\n"), ("", "\r"), ("\ufeff", "\n")]:
            source = f'{start}VAR n;{end}BEGINNING\n  READ n;{end}  WRITE "😀"; WRITE ‸n;{end}END'
            self.assertEqual(self.open("lpis", source), [])
            self.assertEqual(text_in(self.text, self.ask("definition")["range"]), "n")
            self.assertEqual(self.renamed("count"), self.text.replace("n;", "count;"))

    def test_a_place_outside_the_text_is_its_end(self):
        self.open("lpis", "VAR n;\r\nBEGINNING WRITE n\r\n")
        self.cursor = {"line": 1, "character": 999}
        self.assertEqual(self.ask("definition")["range"], span(0, 4, 5))
        self.client.change(self.uri, ";", span(1, 999, 999))
        found = self.client.change(self.uri, "END", span(50, 3, 3))
        self.assertEqual([each for each in found if each["severity"] == 1], [])

    def test_binary_text_is_one_diagnostic(self):
        self.assertEqual([each["code"] for each in self.open("mml", "\x01\x02\n" * 9)],
                         ["binary-file"])
        self.assertEqual(self.ask("semanticTokens/full")["data"], [])
