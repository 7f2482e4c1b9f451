"""The dashboard as a user meets it: served by a real daemon, in a real browser."""
import importlib
import sys
import time
import unittest
from pathlib import Path

import webdriver

sys.path.append(str(Path(__file__).resolve().parents[1] / "e2e"))
harness = importlib.import_module("harness")

FIND = """
    const [selector, words] = arguments;
    return [...document.querySelectorAll(selector)].find((element) => element.checkVisibility() &&
        (element.ariaLabel ?? element.textContent).includes(words));
"""
COUNT_PIXELS = """
    const [name, layer] = arguments;
    const { colour } = await import("./dashboard/ui/theme.js");
    await new Promise(requestAnimationFrame);
    const wanted = colour(name).match(/\\d+/g).map(Number);
    const canvas = document.querySelectorAll("canvas")[layer];
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let i = 0; i < data.length; i += 4) {
        count += data[i + 3] > 180 && wanted.every((part, j) => Math.abs(data[i + j] - part) < 5);
    }
    return count;
"""
STICKING_OUT = """
    const { clientWidth, scrollWidth } = document.documentElement;
    const controls = [...document.querySelectorAll("a, button, input, select, canvas")];
    return [scrollWidth - clientWidth, ...controls.filter((one) => {
        const { left, right } = one.getBoundingClientRect();
        return one.checkVisibility() && (left < 0 || right > clientWidth);
    }).map((one) => one.outerHTML)];
"""


def needs_browser(tests):
    found = webdriver.CHROMIUM and webdriver.DRIVER
    return unittest.skipUnless(found, "needs chromium and chromedriver")(tests)


class PageTest(harness.DaemonTest):
    """Any error in the console fails a test, apart from a request that was refused or cut off."""

    @classmethod
    def setUpClass(cls):
        cls.browser = webdriver.Browser()
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        super().setUp()
        self.browser.resize(1200, 800)
        self.browser.prefer("light")

    def tearDown(self):
        self.browser.run("try { localStorage.clear(); sessionStorage.clear(); } catch {}")
        self.browser.open("about:blank")
        self.assertEqual([error for error in self.browser.errors()
                          if "Failed to load resource" not in error], [])

    def visit(self, server, place=""):
        self.browser.open(f"{server.url}/#/{place}")

    def watch(self, server, *sessions):
        """Takes paths or ids."""
        self.visit(server, "sessions/" + "/".join(session[-32:] for session in sessions))
        self.see("Cost", ".figures")

    def simulate(self, daemon, sample, **settings):
        """Returns the id of a session that has ended."""
        session = daemon.post("/v1/simulations", {"sample": sample, "settings": settings})["id"]
        harness.until(lambda: daemon.get(f"/v1/simulations/{session}")["state"] != "running")
        return session

    def eventually(self, look, holds=bool):
        deadline = time.monotonic() + harness.PATIENCE / 2
        while not holds(seen := look()):
            if time.monotonic() > deadline:
                self.fail(f"Still {seen!r}. The page says:\n{self.text('body')}")
            time.sleep(0.02)
        return seen

    def text(self, selector):
        """What is shown, in one line."""
        return " ".join(self.browser.run(
            "return [...document.querySelectorAll(arguments[0])]"
            ".filter((one) => one.checkVisibility()).map((one) => one.innerText).join(' ')",
            selector).split())

    def see(self, words, selector="main"):
        return self.eventually(lambda: self.text(selector), lambda text: words in text)

    def find(self, selector, words=""):
        return self.eventually(lambda: self.browser.run(FIND, selector, words))

    def read(self, selector, words, name):
        return self.browser.run("return arguments[0][arguments[1]]", self.find(selector, words),
                                name)

    def click(self, words, selector="a, button, summary"):
        self.browser.click(self.find(selector, words))

    def focus(self, selector):
        self.browser.run("arguments[0].focus()", self.find(selector))

    def seek(self, step):
        self.focus(".timeline input")
        self.browser.press(webdriver.HOME + webdriver.RIGHT * step)
        self.eventually(lambda: self.text(".place"), lambda text: text.startswith(f"{step} /"))

    def pixels(self, colour, moving=False):
        """How many of the first map's pixels have that colour of the theme."""
        return self.browser.run(COUNT_PIXELS, colour, int(moving))

    def scale(self):
        """Pixels for each metre, by the scale bar."""
        self.browser.run("await new Promise(requestAnimationFrame)")
        width = self.browser.run(
            "return document.querySelector('.scale-bar').getBoundingClientRect().width")
        return width / float(self.text(".scale-bar").split()[0])

    def assertFitsTheWindow(self):
        self.assertEqual(self.browser.run(STICKING_OUT), [0])

    def download(self, label, ending):
        self.browser.devtools("Browser.setDownloadBehavior", behavior="allow",
                              downloadPath=str(self.folder))
        self.click("Download")
        self.click(label)
        return self.eventually(lambda: [file for file in self.folder.glob(f"*.{ending}")
                                        if file.stat().st_size > 0])[0]
