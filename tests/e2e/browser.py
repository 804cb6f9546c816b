"""Headless Chromium, driven over a pair of pipes with the DevTools protocol."""
import base64
import json
import os
import select
import subprocess

from support import HANG_SECONDS

FLAGS = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
         "--host-resolver-rules=MAP * ~NOTFOUND", "--remote-debugging-pipe",
         # The browser's own pages and a new compositor for each file only cost time.
         "--disable-extensions", "--disable-component-extensions-with-background-pages",
         "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,RenderDocument,"
         "PreloadTopChromeWebUI,SpareRendererForSitePerProcess", "--no-startup-window"]


class Browser:
    def __init__(self, profile):
        # Chromium reads commands from descriptor 3 and answers on 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", *FLAGS,
             f"--user-data-dir={profile}"], env=dict(os.environ, HOME=str(profile)),
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0)
        self.pending, self.serial, self.session, self.events = b"", 0, {}, []
        self.address = "about:blank"
        target = self.ask("Target.createTarget", url=self.address)
        self.session = self.ask("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Network", "Runtime", "Log"):
            self.ask(f"{domain}.enable")
        self.ask("Emulation.setFocusEmulationEnabled", enabled=True)

    def receive(self):
        while b"\0" not in self.pending:
            ready = select.select([self.process.stdout], [], [], HANG_SECONDS)[0]
            piece = self.process.stdout.read(1 << 20) if ready else b""
            if not piece:
                raise RuntimeError("Chromium does not answer")
            self.pending += piece
        text, self.pending = self.pending.split(b"\0", 1)
        self.events.append(json.loads(text))
        return self.events[-1]

    def send(self, method, **parameters):
        self.serial += 1
        message = {"id": self.serial, "method": method, "params": parameters, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")

    def ask(self, method, **parameters):
        self.send(method, **parameters)
        while self.receive().get("id") != self.serial:
            pass
        return self.events.pop()["result"]

    def seen(self, *methods):
        return [event["params"] for event in self.events if event.get("method") in methods]

    def load(self, method, **parameters):
        self.events.clear()
        self.ask(method, **parameters)
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def open(self, path, anchor=""):
        """Loads the file anew: the query keeps it from being a jump within the loaded page."""
        self.address = f"{path.as_uri()}?{self.serial}"
        self.load("Page.navigate", url=self.address + anchor)

    def jump(self, anchor):
        """As if the anchor were typed into the address bar."""
        self.ask("Page.navigate", url=self.address + anchor)
        self.settle()

    def back(self):
        self.value("new Promise(done => {addEventListener('popstate', () => done());"
                   "history.back()})")
        self.settle()

    def settle(self):
        self.value("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")

    def resize(self, width, height=800):
        self.ask("Emulation.setDeviceMetricsOverride", width=width, height=height,
                 deviceScaleFactor=1, mobile=False)

    def press(self, key, code):
        for kind in ("keyDown", "keyUp"):
            self.ask("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code,
                     text="\r" if key == "Enter" else "")

    def click(self, selector):
        self.value(f"document.querySelector({selector!r}).click()")
        self.settle()

    def boxes(self, selector):
        """Where the visible elements are in the window."""
        return self.value(f"[...document.querySelectorAll({selector!r})].filter(e => "
                          "e.checkVisibility()).map(e => e.getBoundingClientRect().toJSON())")

    def value(self, expression):
        answer = self.ask("Runtime.evaluate", expression=expression, returnByValue=True,
                          awaitPromise=True, userGesture=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["exceptionDetails"])
        return answer["result"].get("value")

    def shown(self, selector):
        """The text of the elements that a reader can see."""
        return self.value(f"[...document.querySelectorAll({json.dumps(selector)})]"
                          ".filter(e => e.checkVisibility()).map(e => e.innerText)")

    def enter(self, field, text):
        self.value(f"{{const e = document.getElementById('{field}'); e.value = {json.dumps(text)};"
                   "e.dispatchEvent(new Event('input', {bubbles: true}))}")

    def unfold(self, selector):
        self.value(f"new Promise(done => {{const e = document.querySelector({selector!r});"
                   "e.ontoggle = () => done(); e.firstElementChild.click()})")

    def pages(self):
        """The text of each page in print."""
        pdf = base64.b64decode(self.ask("Page.printToPDF", preferCSSPageSize=True)["data"])
        return subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, check=True,
                              capture_output=True).stdout.decode().split("\f")[:-1]

    def close(self):
        self.session = {}
        self.send("Browser.close")
        self.process.communicate(timeout=HANG_SECONDS)
