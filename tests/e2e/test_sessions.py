"""One robot's sessions on the wire."""
import json
import math
import re
import struct
import unittest
from xml.etree import ElementTree

import contract
from harness import EAST, SOURCE, U_SHAPE, WEST, DaemonTest


class SessionTest(DaemonTest):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def test_reference_lists_exactly_the_routes(self):
        table = (SOURCE / "server/http/routes.c").read_text()
        routes = set(re.findall(r'\{"([A-Z]+)", "(/[^"]*)"', table))
        paths = self.daemon.get("/openapi.json")["paths"]
        self.assertEqual(routes, {(method.upper(), path) for path in paths
                                  for method in paths[path] if method != "parameters"})
        step = {"seq": -1, "action": "fly", "point": [1], "path": [[1, 1]], "colour": "red"}
        self.assertEqual(len(list(contract.faults(step, {"$ref": "#/components/schemas/Step"}))), 5)

    def test_exploration_from_start_to_finish(self):
        created = self.daemon.post("/v1/sessions", {"start": [1, 1], "strategy": "scansearch",
                                                    "min_edge": 1})
        session = created.headers["Location"]
        self.assertEqual((created.status, session), (201, "/v1/sessions/" + created["id"]))
        self.assertEqual(created["next"], {"seq": 0, "action": "scan", "point": [1, 1],
                                           "path": [[1, 1]], "reason": "start"})
        self.assertGreater(created["competitive_bound"], 1)
        first = self.daemon.post(session + "/scans", WEST)
        self.assertEqual(first["progress"], {"floor_area": 32.75, "walls": 6, "walls_whole": 5,
                                             "open_edges": 1})
        self.assertEqual(first["next"], self.daemon.get(session + "/next")["next"])
        last = self.daemon.post(session + "/scans", EAST)
        self.assertEqual((last["status"], last["next"]["action"], last["next"]["point"]),
                         ("complete", "finish", [1, 1]))
        self.assertEqual((last["cost"]["scans"], last["progress"]["floor_area"]), (2, 44))
        self.assertTrue(0 < first["lower_bound"] <= last["lower_bound"] <= 14)
        self.assertTrue(first["overlap"] == 0 < last["overlap"] < 1)
        self.assertEqual(self.daemon.get(session)["robots"][0]["state"], "finished")
        self.daemon.ok("DELETE", session)
        for method, route in ("GET", ""), ("DELETE", ""), ("GET", "/log"), ("GET", "/events"):
            self.assertRefused(self.daemon.call(method, session + route), 404, "not_found")

    def test_repeated_and_misplaced_reports(self):
        session = self.daemon.create()
        scans = session + "/scans"
        self.assertRefused(self.daemon.call("POST", scans, EAST), 409, "out_of_order", "seq 0")
        first = self.daemon.post(scans, WEST)
        self.daemon.post(scans, EAST)
        respelled = json.dumps(WEST | {"position": [1.0, 1e0], "robot": "r1"}, indent=2)
        for body in WEST, b"\xef\xbb\xbf" + respelled.replace("\n", "\r\n").encode():
            self.assertEqual(self.daemon.post(scans, body).body, first.body)
        self.assertRefused(self.daemon.call("POST", scans, EAST | {"seq": 0}), 409, "conflict")
        self.assertRefused(self.daemon.call("POST", scans, EAST | {"seq": 2}), 409, "out_of_order")
        self.assertEqual(self.daemon.get(session)["log_length"], 4)

    def test_bad_settings(self):
        for settings, pointer, words in [
            ({"scancost": 1}, "/scancost", "`scan_cost`"),
            ({"start": None}, "/start", "[x, y]"),
            ({"start": [1, "2"]}, "/start/1", "number"),
            ({"start": [1e12, 0]}, "/start/0", "between"),
            ({"scan_cost": math.nan}, "/scan_cost", "finite"),
            ({"strategy": "best"}, "/strategy", '"frontier"'),
            ({"strategy": "scansearch"}, "/min_edge", "min_edge"),
            ({"sensor": {"type": "ranges", "fov": 90}}, "/sensor/fov", "radians"),
            ({"name": "a\nb"}, "/name", "one line"),
            ({"area": [[5, 5], [6, 5], [6, 6]]}, "/start", "outside"),
        ]:
            reply = self.daemon.call("POST", "/v1/sessions", {"start": [1, 1]} | settings)
            self.assertRefused(reply, 422, "invalid_setting", words, pointer)
        self.assertEqual(self.daemon.get("/v1/sessions")["sessions"], [])

    def test_bad_text_and_routes(self):
        for body, words in [(b"", "no text"), (b'{"start": [1,', "line 1"),
                            (b'{"a": 1, "a": 2}', "duplicate"), (b'{"name": "\xe9"}', "UTF-8"),
                            ("{}".encode("utf-16"), "UTF-16")]:
            reply = self.daemon.call("POST", "/v1/sessions", body)
            self.assertRefused(reply, 400, "not_json", words)
        for path in "/v2", "/v1/sessions/" + "0" * 32, "/v1/sessions/x'--/next":
            self.assertRefused(self.daemon.call("GET", path), 404, "not_found")
        self.assertRefused(self.daemon.call("GET", "/healthz%00x"), 400, "bad_request")
        reply = self.daemon.call("PUT", "/v1/sessions")
        self.assertRefused(reply, 405, "method_not_allowed")
        self.assertEqual(reply.headers["Allow"], "GET, POST")

    def test_bad_scans_change_nothing(self):
        session = self.daemon.create()
        self.daemon.post(session + "/scans", WEST)
        before = self.daemon.get(session).body
        for change, code in [
            ({"outline": [[0, 0], [10, 6], [10, 0], [0, 6]], "open": []}, "invalid_scan"),
            ({"position": [50, 50]}, "invalid_scan"),
            ({"outline": [[0, 0], [10, 0]], "open": []}, "invalid_scan"),
            ({"open": [7]}, "invalid_scan"),
            ({"open": None}, "invalid_scan"),
            ({"outline": [[0, 0], [10, 0], [10, 6], [0, 6]], "open": []}, "contradictory_scan"),
            ({"outline": [[0, 0]] * 20001}, "limit_exceeded"),
        ]:
            self.assertRefused(self.daemon.call("POST", session + "/scans", EAST | change), 422,
                               code)
        self.assertEqual(self.daemon.get(session).body, before)
        self.assertEqual(self.daemon.post(session + "/scans", EAST)["status"], "complete")

    def test_scansearch_names_the_broken_premise(self):
        slanted = [[0, 0], [8, 0], [9, 4], [0, 4]]
        short = [[0, 0], [8, 0], [8, 3.5], [8.25, 3.5], [8.25, 4], [0, 4]]
        for position, outline in ([1, 1], slanted), ([1, 3.75], short):
            session = self.daemon.create(start=position, strategy="scansearch", min_edge=1)
            scan = {"seq": 0, "position": position, "outline": outline, "open": []}
            reply = self.daemon.call("POST", session + "/scans", scan)
            self.assertRefused(reply, 422, "premise_broken", "auto")
            self.assertIn("(8", reply["detail"])
            self.assertEqual(self.daemon.get(session)["cost"]["scans"], 0)

    def test_early_endings_say_what_is_unseen(self):
        poor, halted, stuck = self.daemon.create(budget=3), *(self.daemon.create() for _ in "ab")
        endings = {"out_of_budget": self.daemon.post(poor + "/scans", WEST)}
        self.assertEqual(self.daemon.post(halted + "/stop")["status"], "stopped")
        endings["stopped"] = self.daemon.post(halted + "/scans", WEST)
        reply = self.daemon.post(stuck + "/scans", WEST)
        while (step := reply["next"])["action"] == "scan":
            self.assertLess(step["seq"], 50)
            (x, y), (to_x, to_y) = step["path"][:2]
            reply = self.daemon.post(stuck + "/blocked", {
                "seq": step["seq"], "position": [1, 1], "at": [(x + to_x) / 2, (y + to_y) / 2]})
        endings["blocked"] = reply
        for status, reply in endings.items():
            self.assertEqual((reply["status"], reply["next"]["action"]), (status, "finish"))
            self.assertEqual(reply["unseen"]["open_edges"], [[[10, 2.5], [7, 2]]])

    def test_laser_with_the_habits_of_ros(self):
        session = self.daemon.create(sensor={"type": "ranges", "range_max": 4, "fov": 3})
        self.assertIn("heading", self.daemon.get(session)["next"])
        self.assertRefused(self.daemon.call("POST", session + "/scans", WEST), 422, "invalid_scan",
                           "laser")
        laser = {"header": {"frame_id": "laser"}, "angle_min": 1.5, "angle_increment": -0.01,
                 "range_max": 4, "ranges": [2] * 200 + [math.inf] * 97 + [math.nan, None, "-inf"]}
        scan = json.dumps({"seq": 0, "position": [1, 1], "heading": 0, "laser": laser}).encode()
        reply = self.daemon.post(session + "/scans", scan)
        self.assertAlmostEqual(reply["progress"]["floor_area"], 4 + 7.8, delta=1.5)
        self.assertEqual(self.daemon.post(session + "/scans", scan).body, reply.body)
        self.daemon.get(session + "/log")
        self.daemon.get(session + "/map")

    def test_list_is_paged(self):
        names = [f"floor {number} \u00e9\"" for number in range(5)]
        for name in names:
            self.daemon.create(name=name)
        page, listed = self.daemon.get("/v1/sessions?limit=2").json, []
        while "next_cursor" in page:
            listed += page["sessions"]
            page = self.daemon.get("/v1/sessions?limit=2&cursor=" + page["next_cursor"]).json
        self.assertEqual([row["name"] for row in listed + page["sessions"]], names[::-1])
        self.assertRefused(self.daemon.call("GET", "/v1/sessions?limit=0"), 422, "invalid_request")

    def test_export_and_import(self):
        session = self.daemon.create(name="moved")
        first = self.daemon.post(session + "/scans", WEST)
        log = self.daemon.get(session + "/log").body
        lines = log.splitlines(True)
        self.assertEqual(self.daemon.get(session + "/log?from=2").body, lines[2])
        other, route = self.start(), "/v1/sessions/import"
        self.assertRefused(other.call("POST", route, lines[0] + lines[2]), 422, "invalid_log",
                           "Line 2")
        self.assertRefused(other.call("POST", route, log[:-20]), 400, "not_json", "Line 3")
        self.assertRefused(other.call("POST", route, log.replace(b'"version":1', b'"version":2')),
                           422, "invalid_log", "upgrade")
        imported = other.post(route, b"\xef\xbb\xbf" + log.replace(b"\n", b"\r\n\r\n"))
        self.assertEqual(imported.body, self.daemon.get(session).body)
        self.assertEqual(other.get(session + "/log").body, log)
        self.assertEqual(other.post(session + "/scans", WEST).body, first.body)
        self.assertRefused(other.call("POST", route, log), 409, "conflict", "new_id")
        self.assertNotEqual(other.post(route + "?new_id=true", log)["id"], imported["id"])

    def test_maps(self):
        name = "<script>alert('&')</script>"
        session = self.daemon.create(name=name, robots=[{"id": name, "start": [1, 1]}])
        self.daemon.post(session + "/scans", WEST)
        earlier = self.daemon.get(session + "/map")
        self.daemon.post(session + "/scans", EAST)
        self.assertEqual(self.daemon.get(session + "/map?index=2").body, earlier.body)
        self.daemon.get(session + "/map/changes")
        self.assertEqual(self.daemon.get(session + "/map?index=0")["log_length"], 2)
        now = self.daemon.get(session + "/map")
        self.assertEqual(self.daemon.get(session + "/map?index=99").body, now.body)
        shapes = {each["properties"]["kind"]: each["geometry"] for each in now["features"]}
        self.assertCountEqual([wall[0] for wall in shapes["whole_walls"]["coordinates"]], U_SHAPE)
        self.assertEqual(shapes["scan_points"]["coordinates"], [[1, 1], [7, 1]])

        picture = ElementTree.fromstring(self.daemon.get(session + "/map?format=svg").body)
        self.assertIn(name, [element.text for element in picture.iter()])
        self.assertFalse([element for element in picture.iter() if "script" in element.tag])

        _, size, _, pixels = self.daemon.get(session + "/map?format=pgm").body.split(b"\n", 3)
        width, height = map(int, size.split())
        text = self.daemon.get(session + "/map?format=yaml&image=a%20b.png").body.decode()
        about = dict(line.split(": ") for line in text.splitlines())
        self.assertEqual((about["image"], about["free_thresh"]), ('"a b.png"', "0.196"))
        left, bottom, _ = json.loads(about["origin"])
        for x, y, grey in (1, 5, 254), (5, 4, 205), (5, 1, 254), (5, 2.02, 0):
            row, column = height - 1 - int((y - bottom) / 0.05), int((x - left) / 0.05)
            self.assertEqual(pixels[row * width + column], grey)
        png = self.daemon.get(session + "/map?format=png").body
        self.assertEqual(struct.unpack(">II", png[16:24]), (width, height))
        self.assertRefused(self.daemon.call("GET", session + "/map?format=gif"), 422,
                           "invalid_request", '"svg"')

    def test_tours(self):
        plan = {"type": "Polygon", "coordinates": [U_SHAPE[::-1]]}
        tour = self.daemon.post("/v1/tours", {"plan": plan, "start": [1, 1]})
        self.assertEqual((tour["status"], tour["cost"]["total"]), ("complete", 14))
        self.assertTrue(2 <= tour["lower_bound"] <= 14)
        apart = [{"id": "west", "start": [1, 1]}, {"id": "east", "start": [7, 1]}]
        shared = self.daemon.post("/v1/tours", {"plan": plan, "robots": apart})
        self.assertEqual(shared["makespan"], 1)

        session = self.daemon.create(scan_cost=5)
        order = {"session": session.rsplit("/", 1)[1]}
        self.daemon.post(session + "/scans", WEST)
        self.assertRefused(self.daemon.call("POST", "/v1/tours", order), 422, "invalid_plan",
                           "Finish")
        self.daemon.post(session + "/scans", EAST)
        self.assertEqual(self.daemon.post("/v1/tours", order)["cost"]["total"], 22)
        team = self.daemon.post("/v1/tours", order | {"robots": 3, "scan_cost": 1})
        self.assertEqual([robot["id"] for robot in team["robots"]], ["r1", "r2", "r3"])

        crossed = {"type": "Polygon", "coordinates": [[[0, 0], [4, 4], [4, 0], [0, 3]]]}
        for body, status, code, words in [
            ({}, 422, "invalid_setting", "`session`"),
            ({"plan": plan}, 422, "invalid_setting", "`start`"),
            ({"plan": plan, "start": [5, 5]}, 422, "invalid_plan", "(5, 5)"),
            ({"plan": crossed, "start": [1, 2]}, 422, "invalid_plan", "cross"),
            (order | {"robots": 65}, 422, "invalid_setting", "64"),
            (order | {"budget": 9}, 422, "invalid_setting", "unknown"),
            ({"session": "0" * 32}, 404, "not_found", "session"),
        ]:
            self.assertRefused(self.daemon.call("POST", "/v1/tours", body), status, code, words)


if __name__ == "__main__":
    unittest.main()
