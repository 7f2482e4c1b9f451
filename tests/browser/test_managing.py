"""The list, "try it", tokens, and a daemon that goes away."""
import signal
import unittest

from page import PageTest, harness, needs_browser
from relay import Relay
from webdriver import ENTER, ESCAPE

DROP = """
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([arguments[1]], arguments[0]));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
"""
NOTE_STEPS = """
    window.steps = new Set();
    new MutationObserver(() => window.steps.add(document.querySelector(".timeline input")?.value))
        .observe(document.body, { childList: true, subtree: true });
"""


@needs_browser
class Managing(PageTest):
    def choose(self, field, label):
        self.browser.click(self.browser.run(
            "return [...arguments[0].options].find(({ text }) => text === arguments[1])",
            self.find(f"[name={field}]"), label))

    def sign_in(self, token):
        self.browser.fill(self.find("[name=token]"), token + ENTER)

    def states(self, daemon):
        """The oldest first."""
        return [daemon.get("/v1/sessions/" + row["id"]).json
                for row in reversed(daemon.get("/v1/sessions")["sessions"])]

    def test_the_list_fills_pages_and_compares(self):
        daemon = self.start()
        self.visit(daemon)
        self.see("No sessions yet")
        daemon.post(daemon.create(name="First") + "/scans", harness.WEST)
        self.see("First Auto Exploring 32.8 m² · 5 of 6 walls whole 1", "tbody")
        for number in range(50):
            daemon.create(name=f"Later {number}.")
        self.see("Later 49.")
        self.click("Older")
        self.see("First")
        self.click("Newest")
        self.click("Compare Later 49.", "input")
        self.click("Compare Later 48.", "input")
        self.click("Compare two")
        self.see("Later 49. Later 48.", "h1")
        foreign = self.browser.run("return performance.getEntriesByType('resource')"
                                   ".filter(({ name }) => !name.startsWith(origin + '/'))")
        self.assertEqual(foreign, [])

    def test_stop_and_delete_ask_first(self):
        daemon = self.start()
        session = daemon.create()
        self.watch(daemon, session)
        self.click("Delete")
        self.browser.press(ESCAPE)
        self.click("Stop")
        self.assertEqual(daemon.get(session)["status"], "exploring")
        self.click("Stop", "dialog button")
        self.see("Stopped", ".title")
        self.click("Delete")
        self.click("Delete", "dialog button")
        self.see("No sessions yet")
        self.visit(daemon, "sessions/" + session[-32:])
        self.see("No such session")

        session = daemon.create()
        self.watch(daemon, session)
        daemon.ok("DELETE", session)
        self.see("has been deleted", ".alerts")

    def test_two_strategies_race_from_a_clicked_start(self):
        daemon = self.start()
        self.visit(daemon, "try")
        self.browser.click(self.browser.run("return arguments[0].control",
                                            self.find(".plans label", "flat")))
        self.see("Five rooms")
        scale = self.scale()
        self.browser.stroke(self.find(".surface"), [(round(6.4 * scale), round(4 * scale))])
        self.see("not on the floor")
        self.browser.stroke(self.find(".surface"), [(round(3.5 * scale), round(2.3 * scale))])
        self.choose("rival", "SCANSEARCH")
        self.browser.run(NOTE_STEPS)
        self.browser.fill(self.find("[name=scan_cost]"), "2.5" + ENTER)
        verdict = self.see("against", ".verdict")
        self.assertGreater(self.browser.run("return window.steps.size"), 5)
        self.see("The simulator checked this run", ".story")
        states = self.states(daemon)
        self.assertEqual([state["strategy"] for state in states], ["auto", "scansearch"])
        for state in states:
            self.assertIn(f"{state['cost']['total']:.3g}", verdict)
            self.assertEqual((state["status"], state["settings"]["scan_cost"]), ("complete", 2.5))
            for given, clicked in zip(state["settings"]["start"], [10, 2]):
                self.assertAlmostEqual(given, clicked, delta=0.05)

    def test_a_plan_of_ones_own_for_a_fleet(self):
        daemon = self.start()
        self.visit(daemon, "try")
        self.see("Building")
        self.browser.run(DROP, "<b>knot.wkt", "POLYGON((0 0, 4 4, 4 0, 0 3))")
        self.see("<b>knot.wkt: ", "form .alert")
        self.browser.run(DROP, "map.yaml", "image: map.pgm")
        self.see("ROS map", "form .alert")
        plan = self.folder / "hall.csv"
        plan.write_text("".join(f"{x};{y}\r\n" for x, y in harness.U_SHAPE), encoding="utf-16")
        self.browser.fill(self.find("[type=file]"), str(plan))
        self.see("Your plan · 8 walls · 44 m²")
        self.choose("strategy", "SCANSEARCH")
        self.browser.fill(self.find("[name=robots]"), "3")
        self.see("need a single robot")
        self.browser.fill(self.find("[name=x]"), "-5" + ENTER)
        self.see("not on the plan's floor", "form .alert")
        self.browser.fill(self.find("[name=x]"), "1" + ENTER)
        self.see("Auto · 3 robots")
        self.see("Seen floor 44 m²", ".figures")

    def test_a_simulation_that_fails_says_why(self):
        daemon = self.start()
        self.watch(daemon, self.simulate(daemon, "museum", strategy="scansearch"))
        self.assertIn("slanted", self.see("The simulation ended early", ".alerts"))

    def test_tokens(self):
        tokens = self.folder / "tokens"
        tokens.write_text("secret-hands\nsecret-eyes read-only\n")
        daemon = self.start("--token-file", tokens)
        daemon.headers["Authorization"] = "Bearer secret-hands"
        session = daemon.create(name="Vault")
        self.browser.resize(360, 700)
        self.visit(daemon, "sessions/" + session[-32:])
        self.sign_in("wrong €")
        self.see("does not accept that token")

        self.sign_in("secret-eyes")
        self.see("Read-only", ".bar")
        self.see("Vault")
        daemon.post(session + "/scans", harness.WEST)
        self.see("Scan 1", ".story")
        self.assertFitsTheWindow()
        self.assertEqual(len(self.download("Log", "jsonl").read_text().splitlines()), 3)
        for label in "Stop", "Delete":
            self.assertTrue(self.read("button", label, "disabled"))
        self.click("Try it")
        self.see("This needs a full token")

        self.click("Sign out")
        self.sign_in(" secret-hands ")
        self.see("Building")
        self.assertEqual(self.browser.run("return localStorage.length"), 0)
        self.click("Sessions")
        self.browser.send("/refresh", {})
        self.see("Vault")
        tokens.write_text("secret-other\n")
        daemon.process.send_signal(signal.SIGHUP)
        self.see("This daemon needs a token")
        self.assertNotIn("secret", daemon.stop())

    def test_it_reconnects_and_misses_nothing(self):
        store = self.folder / "sessions.db"
        daemon = self.start(store=store)
        relay = Relay(daemon)
        self.addCleanup(relay.close)
        session = daemon.create()
        daemon.post(session + "/scans", harness.WEST)
        self.watch(relay, session)
        relay.daemon = None
        daemon.kill()
        self.see("Reconnecting", ".alerts")
        daemon = self.start(store=store)
        daemon.post(session + "/scans", harness.EAST)
        relay.daemon = daemon
        self.see("Seen floor 44 m²", ".figures")
        self.eventually(lambda: self.text(".alerts") == "")

        relay.daemon = None
        daemon.kill()
        self.click("Sessions")
        self.see("No connection")
        relay.daemon = self.start(store=store)
        self.see("44 m²", "tbody")


if __name__ == "__main__":
    unittest.main()
