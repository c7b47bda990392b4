"""Drives one headless Chromium, with no network, through the pipe of its DevTools protocol."""

import json
import os
import select
import shutil
import subprocess
from base64 import b64decode
from itertools import count

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
_FLAGS = (
    *("--headless", "--no-sandbox", "--remote-debugging-pipe", "--no-first-run", "--disable-extensions"),
    *("--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"),
    *("--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-compositing", "--window-size=1100,760"),
)
_PATIENCE = 180


class Browser:
    """One tab. `requests` and `errors` are those of the page that was opened last."""

    def __init__(self, profile):
        # Chromium reads the protocol from file 3, and answers on file 4.
        words = ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", CHROMIUM, *_FLAGS]
        self.process = subprocess.Popen(
            [*words, f"--user-data-dir={profile}", "about:blank"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.ids, self.unread, self.events, self.session = count(1), b"", [], {}
        tab = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **tab)
        for domain in ("Page", "Runtime", "Network"):
            self.call(f"{domain}.enable")
        self.call("Page.setLifecycleEventsEnabled", enabled=True)
        self.call("Network.emulateNetworkConditions", offline=True, latency=0, downloadThroughput=0, uploadThroughput=0)

    def close(self):
        self.process.stdin.close()
        try:
            self.process.wait(20)
        finally:
            self.process.kill()
            self.process.stdout.close()

    def call(self, method, **params):
        message = {"id": next(self.ids), "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        while (answer := self._next()).get("id") != message["id"]:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def _next(self):
        while b"\0" not in self.unread:
            assert select.select([self.process.stdout], [], [], _PATIENCE)[0], "Chromium does not answer"
            more = os.read(self.process.stdout.fileno(), 1 << 20)
            assert more, "Chromium has ended"
            self.unread += more
        text, _, self.unread = self.unread.partition(b"\0")
        self.events.append(json.loads(text))
        return self.events[-1]

    def _happened(self, method):
        return [event["params"] for event in self.events if event.get("method") == method]

    @property
    def requests(self):
        urls = (event["request"]["url"] for event in self._happened("Network.requestWillBeSent"))
        return [url for url in urls if not url.startswith("data:")]

    @property
    def errors(self):
        return self._happened("Runtime.exceptionThrown")

    def open(self, path):
        self.events.clear()
        self.visit(path.as_uri())

    def visit(self, address):
        loaded = {"name": "load", "loaderId": self.call("Page.navigate", url=address)["loaderId"]}
        while not any(loaded.items() <= event.items() for event in self._happened("Page.lifecycleEvent")):
            self._next()

    def run(self, script):
        """What the body of an async function returns. `frame()` waits for the page to be drawn."""
        frame = "const frame = () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));"
        expression = f"(async () => {{ {frame} {script} }})()"
        found = self.call("Runtime.evaluate", expression=expression, awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in found, found
        return found["result"].get("value")

    def until(self, condition):
        self.run(f"for (let n = 0; !({condition}); n++) {{ if (n > 500) throw 'never'; await frame(); }}")

    def mouse(self, kind, x, y, **more):
        self.call("Input.dispatchMouseEvent", type=f"mouse{kind}", x=x, y=y, **more)

    def drag(self, start, end):
        for kind, place in (("Pressed", start), ("Moved", end), ("Released", end)):
            self.mouse(kind, *place, button="left", buttons=int(kind != "Released"), clickCount=1)

    def screenshot(self, **options):
        return b64decode(self.call("Page.captureScreenshot", **options)["data"])

    def pdf(self, **options):
        return b64decode(self.call("Page.printToPDF", preferCSSPageSize=True, **options)["data"])
