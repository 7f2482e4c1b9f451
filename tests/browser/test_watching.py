"""The map, the timeline and the chart."""
import json
import math
import re
import unittest

from page import PageTest, harness, needs_browser
from webdriver import END, ENTER, HOME, LEFT, RIGHT, TAB

NAME = "<script>window.ran = 1</script><img src=x onerror='window.ran = 1'>"
ROBOT = "<script>window.ran = 1</script>\"'&/?"


@needs_browser
class Watching(PageTest):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def test_a_live_session_is_drawn_to_scale_and_can_be_rewound(self):
        session = self.daemon.create(name="U", strategy="frontier")
        self.watch(self.daemon, session)
        self.see("the first scan is taken at the start", ".story")
        self.assertEqual(self.pixels("floor"), 0)

        self.daemon.post(session + "/scans", harness.WEST)
        self.see("Scan 1 Taken at the start, it saw 32.8 m² of new floor", ".story")
        self.assertAlmostEqual(self.pixels("floor") / self.scale() ** 2, 32.75, delta=1)
        for colour in "wall", "partial", "open":
            self.assertGreater(self.pixels(colour), 10, colour)

        self.daemon.post(session + "/scans", harness.EAST)
        self.see("Seen floor 44 m²", ".figures")
        self.assertAlmostEqual(self.pixels("floor") / self.scale() ** 2, 44, delta=1)
        self.assertEqual(self.pixels("open"), 0)

        self.seek(1)
        self.see("Seen floor 32.8 m² 1 open edge", ".figures")
        self.assertGreater(self.pixels("open"), 10)
        self.click("Open edge", ".legend label")
        self.assertEqual(self.pixels("open"), 0)

    def test_a_paused_view_stays_put_until_it_goes_live(self):
        session = self.daemon.create()
        self.watch(self.daemon, session)
        self.click("Pause")
        self.daemon.post(session + "/scans", harness.WEST)
        self.see("0 / 1", ".place")
        self.click("Live")
        self.see("1 / 1", ".place")

    def test_coordinates_far_from_the_origin(self):
        def moved(point):
            return [point[0] / 100 + 500000, point[1] / 100 + 5000000]

        session = self.daemon.create(start=moved([1, 1]))
        room = [moved(point) for point in ([0, 0], [90, 0], [90, 60], [0, 60])]
        self.daemon.post(session + "/scans",
                         {"seq": 0, "position": moved([1, 1]), "outline": room, "open": []})
        self.watch(self.daemon, session)
        self.assertAlmostEqual(self.pixels("floor") / self.scale() ** 2, 0.54, delta=0.02)

    def test_a_laser_fleet_has_a_colour_for_each_robot(self):
        robots = [{"id": name, "start": [0.8, 4.7]} for name in ("ant", "bee")]
        session = self.simulate(self.daemon, "flat", robots=robots, robot_radius=0.2, metric="l2",
                                resolution=0.1, sensor={"type": "ranges", "range_max": 12})
        state = self.daemon.get(f"/v1/sessions/{session}").json
        self.watch(self.daemon, session)
        self.see("Ended after", ".story")
        self.assertAlmostEqual(self.pixels("floor") / self.scale() ** 2,
                               state["progress"]["floor_area"], delta=6)
        for number, robot in enumerate(state["robots"]):
            self.assertGreater(self.pixels(f"robot-{number}", moving=True), 100)
            self.see(f"{robot['id']} finished {robot['cost']['scans']} scan", ".robots")
        self.assertEqual(self.pixels("robot-2", moving=True), 0)

    def test_what_befalls_robots_is_told(self):
        session = self.daemon.create(robots=[{"id": name, "start": [1, 1]} for name in "ab"],
                                     keep_out=[[[1, 4], [2, 4], [2, 5]]])
        self.daemon.post(session + "/scans", harness.WEST | {"robot": "a"})
        self.watch(self.daemon, session)
        self.see("Area and keep-out", ".legend")
        self.daemon.post(session + "/blocked",
                         {"robot": "a", "seq": 1, "position": [2, 1], "at": [2.5, 1]})
        self.see("Blocked a The robot could not pass", ".story")
        self.assertGreater(self.pixels("danger", moving=True), 10)
        self.daemon.ok("DELETE", session + "/robots/b")
        self.see("b left", ".robots")
        self.daemon.post(session + "/robots", {"id": "c", "start": [1, 1]})
        self.see("c working", ".robots")

    def test_scansearch_shows_its_reasoning_and_the_chart_its_costs(self):
        session = self.simulate(self.daemon, "office", strategy="scansearch")
        replies = [entry["reply"] for entry in self.daemon.entries(f"/v1/sessions/{session}")[1:]]
        step = next(number for number, reply in enumerate(replies)
                    if any(math.dist(*mouth) > 1 for mouth in reply["next"].get("non_visible", [])))
        self.watch(self.daemon, session)
        self.assertEqual(self.pixels("extension", moving=True), 0)
        self.seek(step)
        self.see(replies[step]["next"]["reason"], ".story code")
        self.assertGreater(self.pixels("extension", moving=True), 5)
        self.assertGreater(self.pixels("region", moving=True), 5)

        def heights(name):
            points = self.browser.run("return document.querySelector(arguments[0])"
                                      ".getAttribute('points')", f".plot polyline.{name}")
            rows = [float(point.split(",")[1]) for point in points.split()]
            return [rows[0] - row for row in rows]

        unit = heights("cost")[-1] / replies[-1]["cost"]["total"]
        for reply, cost, bound in zip(replies, heights("cost"), heights("bound"), strict=True):
            self.assertAlmostEqual(cost, reply["cost"]["total"] * unit, delta=0.3)
            self.assertAlmostEqual(bound, reply["lower_bound"] * unit, delta=0.3)
        self.browser.stroke(self.find(".plot"), [(-145, 0)])
        self.see("Ready", ".story")

    def test_every_reason_has_plain_words(self):
        reasons = {entry["reply"]["next"]["reason"]
                   for sample, strategy, cost in [
                       ("office", "scansearch", 1), ("comb", "scansearch", 10),
                       ("comb", "scansearch", 0.5), ("flat", "greedy", 1), ("museum", "auto", 1),
                       ("office", "auto", 1), ("flat", "frontier", 1)]
                   for entry in self.daemon.entries("/v1/sessions/" + self.simulate(
                       self.daemon, sample, strategy=strategy, scan_cost=cost))[1:]}
        self.assertGreater(len(reasons), 15)
        self.visit(self.daemon)
        unexplained = self.browser.run(
            "const { explain } = await import('./dashboard/model/reasons.js');"
            "return arguments[0].filter((reason) => !explain(reason));", [*reasons, "constructor"])
        self.assertEqual(unexplained, ["constructor"])

    def test_names_stay_text_in_the_page_and_in_svg(self):
        robots = [{"id": name, "start": [0.8, 4.7]} for name in (ROBOT, ROBOT + "2")]
        session = self.simulate(self.daemon, "flat", name=NAME, robots=robots)
        self.visit(self.daemon)
        self.click(NAME)
        self.see(NAME, "h1")
        self.see(f"{ROBOT} finished", ".robots")
        self.seek(1)
        self.see(ROBOT, ".story")
        self.assertEqual(self.browser.run("return document.title"), NAME + " · scansearch")
        picture = self.download("Map as SVG", "svg")
        self.click("Delete")
        self.see(NAME, "dialog")
        nothing_ran = "return [window.ran, document.querySelectorAll(arguments[0]).length]"
        self.assertEqual(self.browser.run(nothing_ran, "body script, [onerror]"), [None, 0])

        for url in picture.as_uri(), f"{self.daemon.url}/v1/sessions/{session}/map?format=svg":
            self.browser.open(url)
            text = self.browser.run("return document.documentElement.textContent")
            self.assertIn(NAME, text)
            self.assertIn(ROBOT, text)
            self.assertEqual(self.browser.run(nothing_ran, "script, img, parsererror"), [None, 0])

    def test_downloads_are_what_the_api_gives(self):
        session = "/v1/sessions/" + self.simulate(self.daemon, "flat")
        self.watch(self.daemon, session)
        self.assertEqual(self.download("Log", "jsonl").read_bytes(),
                         self.daemon.get(session + "/log").body)
        self.assertEqual(json.loads(self.download("GeoJSON", "geojson").read_text()),
                         self.daemon.get(session + "/map").json)
        image = re.search(r"image: \W?([\w.-]+)", self.download("ROS", "yaml").read_text())[1]
        self.eventually((self.folder / image).exists)

    def test_pan_and_zoom_by_mouse_touch_and_keyboard(self):
        self.watch(self.daemon, self.simulate(self.daemon, "flat"))
        surface, scale, floor = self.find(".surface"), self.scale(), self.pixels("floor")
        self.browser.stroke(surface, [(-300, 0), (0, 0), (130, 0)])
        self.assertAlmostEqual(self.pixels("floor") / floor, 0.5, delta=0.1)
        self.browser.press("0")
        self.assertEqual(self.pixels("floor"), floor)
        self.browser.press(RIGHT * 7)
        self.assertAlmostEqual(self.pixels("floor") / floor, 0.5, delta=0.1)
        self.browser.press("+")
        self.assertAlmostEqual(self.scale() / scale, 1.5, delta=0.01)
        self.click("Zoom out")
        self.browser.wheel(surface, 200)
        self.eventually(self.scale, lambda now: now < 0.8 * scale)
        self.click("Show everything")
        self.browser.stroke(surface, [(-50, 0), (-100, 0)], [(50, 0), (100, 0)], kind="touch")
        self.assertAlmostEqual(self.scale() / scale, 2, delta=0.05)

    def test_two_maps_move_together_only_in_one_building(self):
        flat, museum = (self.simulate(self.daemon, sample) for sample in ("flat", "museum"))
        for other, together in (flat, True), (museum, False):
            self.watch(self.daemon, flat, other)
            self.see("cost", ".verdict")
            before = self.text(".pane + .pane .scale-bar")
            self.focus(".surface")
            self.browser.press("+++")
            self.scale()
            self.assertEqual(self.text(".pane + .pane .scale-bar") != before, together)
            self.browser.open("about:blank")

    def test_from_the_list_to_playing_by_keyboard_alone(self):
        def tab_to(words):
            for _ in range(20):
                self.browser.press(TAB)
                if words == self.browser.run("const { ariaLabel, textContent } = "
                                             "document.activeElement; "
                                             "return ariaLabel ?? textContent"):
                    return
            self.fail(f"Tab never reaches {words}")

        self.simulate(self.daemon, "flat", name="Flat")
        self.visit(self.daemon)
        self.see("Flat")
        tab_to("Flat")
        self.browser.press(ENTER)
        self.see("Ended after")
        last = int(self.text(".place").split()[0])
        tab_to("Timeline")
        for keys, step in (HOME, 0), (RIGHT + ".", 2), (",", 1), (END + LEFT, last - 1):
            self.browser.press(keys)
            self.eventually(lambda: self.text(".place"), f"{step} / {last}".__eq__)
        self.browser.press(" ")
        self.see(f"{last} / {last}", ".place")
        self.browser.press("  ")
        self.eventually(lambda: int(self.text(".place").split()[0]) < last)
        self.find("button", "Play")

    def test_every_view_fits_a_phone(self):
        robots = [{"id": letter * 64, "start": [0.8, 4.7]} for letter in "ab"]
        session = self.simulate(self.daemon, "flat", name="W" * 200, robots=robots)
        self.browser.resize(360, 700)
        for place, words in [("", "Sessions"), ("try", "Building"), (f"sessions/{session}", "Cost"),
                             (f"sessions/{session}/{session}", "about the same")]:
            self.visit(self.daemon, place)
            self.see(words)
            self.assertFitsTheWindow()
        self.assertGreater(self.pixels("floor"), 10000)

    def test_light_and_dark_follow_the_system_until_one_is_chosen(self):
        def is_dark():
            colour = self.browser.run("return getComputedStyle(document.body).backgroundColor")
            return int(re.search(r"\d+", colour)[0]) < 128

        self.watch(self.daemon, self.simulate(self.daemon, "flat"))
        floor = self.pixels("floor")
        self.assertFalse(is_dark())
        self.browser.prefer("dark")
        self.eventually(is_dark)
        self.eventually(lambda: self.pixels("floor"), lambda dark: abs(dark / floor - 1) < 0.05)
        self.click("light and dark")
        self.assertFalse(is_dark())
        self.browser.send("/refresh", {})
        self.see("Cost")
        self.assertFalse(is_dark())


if __name__ == "__main__":
    unittest.main()
