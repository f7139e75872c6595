"""Drives headless Chromium through its DevTools protocol, over a pipe and without a network."""

import base64
import fcntl
import json
import os
import select
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

PATIENCE_SECONDS = 120
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--remote-debugging-pipe",
]
KEY_CODES = {"Backspace": 8, "Tab": 9, "Enter": 13, "Escape": 27, "End": 35, "Home": 36,
             "ArrowDown": 40}
MODIFIERS = {"Ctrl": 2, "Shift": 8}


def find_chromium() -> str:
    path = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if not path:
        raise RuntimeError("install the package 'chromium', or name a browser in $CHROMIUM")
    return path


class Browser:
    """One tab. `errors` gathers console errors, exceptions and requests but for the page."""

    def __init__(self) -> None:
        self.errors: list[str] = []
        self._profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._received = b""
        self._last_id = 0
        self._session = ""
        self._is_loaded = False
        self._address = ""
        self._start()
        target = self.send("Target.createTarget", url="about:blank")["targetId"]
        attached = self.send("Target.attachToTarget", targetId=target, flatten=True)
        self._session = attached["sessionId"]
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.send(f"{domain}.enable")
        self.send("Emulation.setFocusEmulationEnabled", enabled=True)

    def _start(self) -> None:
        its_input, commands = os.pipe()
        self._answers, its_output = os.pipe()
        self._commands = os.fdopen(commands, "wb")

        def place_pipes() -> None:
            # Chromium wants them as 3 and 4. Going by way of high numbers overwrites neither.
            moved = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 10) for end in (its_input, its_output)]
            os.dup2(moved[0], 3)
            os.dup2(moved[1], 4)

        # Chromium's sandbox cannot run as root.
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        self._process = subprocess.Popen(
            [find_chromium(), *FLAGS, *as_root, f"--user-data-dir={self._profile.name}"],
            preexec_fn=place_pipes,
            close_fds=False,
            stderr=subprocess.DEVNULL,
        )
        os.close(its_input)
        os.close(its_output)

    def close(self) -> None:
        self._commands.close()  # It ends when its pipe does.
        try:
            self._process.wait(20)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        os.close(self._answers)
        self._profile.cleanup()

    def _receive(self) -> dict[str, Any]:
        while b"\0" not in self._received:
            is_ready = select.select([self._answers], [], [], PATIENCE_SECONDS)[0]
            chunk = os.read(self._answers, 1 << 20) if is_ready else b""
            if not chunk:
                raise RuntimeError("Chromium does not answer")
            self._received += chunk
        text, self._received = self._received.split(b"\0", 1)
        message: dict[str, Any] = json.loads(text)
        self._note(message.get("method", ""), message.get("params", {}))
        return message

    def _note(self, event: str, details: dict[str, Any]) -> None:
        self._is_loaded |= event == "Page.loadEventFired"
        if event == "Network.requestWillBeSent":
            url = details["request"]["url"]
            if url != self._address and not url.startswith(("data:", "blob:")):
                self.errors.append(url)
        elif event in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"):
            self.errors.append(json.dumps(details))

    def send(self, method: str, **params: Any) -> dict[str, Any]:
        self._last_id += 1
        command = {"id": self._last_id, "method": method, "params": params}
        if self._session:
            command["sessionId"] = self._session
        self._commands.write(json.dumps(command).encode() + b"\0")
        self._commands.flush()
        while (answer := self._receive()).get("id") != self._last_id:
            pass
        if "error" in answer:
            raise RuntimeError(answer["error"])
        return dict(answer["result"])

    def open(self, page: Path | str, view: str = "", size: tuple[int, int] = (1440, 900),
             scheme: str = "light") -> None:
        """`page` is a file or an address. A narrow window is a phone's, with a touch screen."""
        is_phone = size[0] < 700
        self.send("Emulation.setDeviceMetricsOverride", width=size[0], height=size[1],
                  deviceScaleFactor=1, mobile=is_phone)
        self.send("Emulation.setTouchEmulationEnabled", enabled=is_phone)
        self.send("Emulation.setEmulatedMedia",
                  features=[{"name": "prefers-color-scheme", "value": scheme}])
        self._load("Page.navigate", url="about:blank")
        self._address = page.as_uri() if isinstance(page, Path) else page
        self._load("Page.navigate", url=self._address + view)

    def reload(self) -> None:
        self._load("Page.reload")

    def _load(self, method: str, **params: Any) -> None:
        self._is_loaded = False
        self.send(method, **params)
        while not self._is_loaded:
            self._receive()

    def evaluate(self, expression: str) -> Any:
        answer = self.send("Runtime.evaluate", expression=expression, returnByValue=True,
                           awaitPromise=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["exceptionDetails"])
        return answer["result"].get("value")

    def each(self, selector: str, member: str = "textContent") -> list[Any]:
        return list(self.evaluate(
            f"[...document.querySelectorAll({json.dumps(selector)})].map((e) => e.{member})"))

    def hover(self, selector: str) -> tuple[float, float]:
        x, y = self.evaluate(f"""{{
            const element = document.querySelector({json.dumps(selector)});
            element.scrollIntoView({{block: 'nearest', inline: 'nearest'}});
            const box = element.getBoundingClientRect();
            [box.x + Math.min(12, box.width / 2), box.y + box.height / 2];
        }}""")
        self.send("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)
        return x, y

    def click(self, selector: str) -> None:
        x, y = self.hover(selector)
        for kind in ("mousePressed", "mouseReleased"):
            self.send("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def press(self, *keys: str) -> None:
        """A key may follow modifiers, as in "Ctrl Enter"."""
        for chord in keys:
            *held, key = [word.replace("Space", " ") for word in chord.split()]
            text = "" if held else "\r" if key == "Enter" else key if len(key) == 1 else ""
            for kind in ("keyDown", "keyUp"):
                self.send("Input.dispatchKeyEvent", type=kind, key=key, text=text,
                          modifiers=sum(MODIFIERS[name] for name in held),
                          windowsVirtualKeyCode=KEY_CODES.get(key, 0))

    def type(self, text: str) -> None:
        self.send("Input.insertText", text=text)

    def screenshot(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.send("Page.captureScreenshot")["data"]))
