"""Headless Chromium, driven through ChromeDriver's W3C WebDriver protocol."""
import http.client
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
DRIVER = shutil.which("chromedriver")
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--no-proxy-server",
         "--disable-background-networking", "--disable-component-update", "--disable-sync",
         "--disable-dev-shm-usage", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
         *(["--no-sandbox"] if os.geteuid() == 0 else [])]
ELEMENT = "element-6066-11e4-a52e-4f735466cecf"

TAB, ENTER, ESCAPE, END, HOME, LEFT, RIGHT = "\ue004\ue007\ue00c\ue010\ue011\ue012\ue014"


class Browser:
    def __init__(self):
        self.folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.driver = subprocess.Popen(
            [DRIVER, "--port=0"], text=True, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
            env=os.environ | {"TMPDIR": self.folder.name}, start_new_session=True)
        try:
            self.port = next(int(found[1]) for line in self.driver.stdout
                             if (found := re.search(r"successfully on port (\d+)", line)))
            self.session = ""
            wanted = {"goog:chromeOptions": {"binary": CHROMIUM, "args": FLAGS},
                      "goog:loggingPrefs": {"browser": "SEVERE"}, "timeouts": {"script": 300000}}
            answer = self.send("/session", {"capabilities": {"alwaysMatch": wanted}})
            self.session = "/session/" + answer["sessionId"]
        except BaseException:
            self.close()
            raise

    def close(self):
        os.killpg(self.driver.pid, signal.SIGKILL)
        self.driver.wait()
        self.driver.stdout.close()
        self.folder.cleanup()

    def send(self, path, body):
        link = http.client.HTTPConnection("127.0.0.1", self.port, timeout=330)
        try:
            link.request("POST", self.session + path, json.dumps(body))
            response = link.getresponse()
            value = json.load(response)["value"]
        finally:
            link.close()
        assert response.status == 200, f"{path} {body}: {value['message']}"
        return value

    def devtools(self, command, **parameters):
        return self.send("/goog/cdp/execute", {"cmd": command, "params": parameters})

    def open(self, url):
        self.send("/url", {"url": url})

    def run(self, script, *arguments):
        """The body of an asynchronous function."""
        body = f"return (async function () {{ {script} }})(...arguments)"
        return self.send("/execute/sync", {"script": body, "args": arguments})

    def resize(self, width, height):
        self.devtools("Emulation.setDeviceMetricsOverride", width=width, height=height,
                      deviceScaleFactor=1, mobile=False)

    def prefer(self, scheme):
        self.devtools("Emulation.setEmulatedMedia",
                      features=[{"name": "prefers-color-scheme", "value": scheme}])

    def errors(self):
        """Those of the console since the last call."""
        return [entry["message"] for entry in self.send("/se/log", {"type": "browser"})]

    def click(self, element):
        self.send(f"/element/{element[ELEMENT]}/click", {})

    def fill(self, element, text):
        self.run("arguments[0].value = ''", element)
        self.send(f"/element/{element[ELEMENT]}/value", {"text": text})

    def press(self, keys):
        strokes = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.send("/actions", {"actions": [{"type": "key", "id": "keys", "actions": strokes}]})

    def stroke(self, element, *paths, kind="mouse"):
        """Each pointer goes down, along its path and up. Places count from the element's middle."""
        pointers = []
        for number, path in enumerate(paths):
            first, *rest = [{"type": "pointerMove", "origin": element, "x": x, "y": y}
                            for x, y in path]
            actions = [first, {"type": "pointerDown", "button": 0}, *rest,
                       {"type": "pointerUp", "button": 0}]
            pointers.append({"type": "pointer", "id": f"{kind} {number}", "actions": actions,
                             "parameters": {"pointerType": kind}})
        self.send("/actions", {"actions": pointers})

    def wheel(self, element, pixels):
        turn = {"type": "scroll", "origin": element, "x": 0, "y": 0, "deltaX": 0, "deltaY": pixels}
        self.send("/actions", {"actions": [{"type": "wheel", "id": "wheel", "actions": [turn]}]})
