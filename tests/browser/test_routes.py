"""The routes behind the dashboard. They need no browser."""
import json
import re
import unittest
from collections import Counter

from page import harness

U_PLAN = {"type": "Polygon", "coordinates": [harness.U_SHAPE]}
LASER = {"sensor": {"type": "ranges", "range_max": 12}, "robot_radius": 0.2, "metric": "l2"}
LAYERS = ["floor_edges", "whole_walls", "partial_walls", "open_edges"]


def bag(segments):
    return Counter(tuple(map(tuple, segment)) for segment in segments)


def layers_of(drawing):
    found = {feature["properties"]["kind"]: feature["geometry"] for feature in drawing["features"]}
    layers = {name: bag(found.get(name, {}).get("coordinates", [])) for name in LAYERS}
    layers["floor_edges"] = bag(edge for polygon in found.get("floor", {}).get("geometries", [])
                                for ring in polygon["coordinates"] for edge in zip(ring, ring[1:]))
    return layers


def ending(daemon, session):
    path = "/v1/simulations/" + session[-32:]
    return harness.until(lambda: (state := daemon.get(path).json)["state"] != "running" and state)


def begin(daemon, **order):
    return daemon.post("/v1/simulations", order).headers["Location"]


class Files(harness.DaemonTest):
    def test_every_file_is_embedded_under_a_strict_policy(self):
        daemon = self.start()
        folder = harness.SOURCE / "server/dashboard"
        files = [file for file in folder.rglob("*") if file.name != "types.js"
                 and file.suffix in (".js", ".css", ".html", ".svg")]
        self.assertGreater(len(files), 20)
        for file in files:
            reply = daemon.call("GET", f"/dashboard/{file.relative_to(folder)}", checked=False)
            self.assertEqual(reply.body, file.read_bytes(), file)
        policy = daemon.get("/").headers["Content-Security-Policy"]
        self.assertIn("default-src 'none'", policy)
        self.assertEqual(set(re.findall(r"-src ([^;]*)", policy)), {"'none'", "'self'"})
        for name in "module.am", "../main.c", "%2e%2e%2fmain.c", "a" * 200:
            self.assertRefused(daemon.call("GET", "/dashboard/" + name), 404, "not_found")

    def test_access_tells_what_a_token_may_do(self):
        self.assertEqual(self.start().get("/v1/access").json,
                         {"token_required": False, "read_only": False})
        tokens = self.folder / "tokens"
        tokens.write_text("secret-hands\nsecret-eyes read-only\n")
        daemon = self.start("--token-file", tokens)
        for token, read_only in ("secret-hands", False), ("secret-eyes", True):
            daemon.headers["Authorization"] = "Bearer " + token
            self.assertEqual(daemon.get("/v1/access").json,
                             {"token_required": True, "read_only": read_only})
        self.assertRefused(daemon.call("POST", "/v1/simulations", {"sample": "flat"}), 403,
                           "forbidden")


class Plans(harness.DaemonTest):
    def test_files_are_read_or_refused_with_a_cause(self):
        daemon = self.start("--max-body", "64K")
        wkt = "POLYGON((" + ", ".join(f"{x} {y}" for x, y in harness.U_SHAPE) + "))"
        plan = daemon.post("/v1/plans/parse", json.dumps(U_PLAN)).json
        self.assertEqual([plan[name] for name in ("edges", "holes", "floor_area", "rectilinear")],
                         [8, 0, 44, True])
        for text in wkt, wkt.lower().encode("utf-16"):
            self.assertEqual(daemon.post("/v1/plans/parse", text).json, plan)
        for text, words in ("", "empty"), (b"\x89PNG\0\1\2", "not text"):
            self.assertRefused(daemon.call("POST", "/v1/plans/parse", text), 422, "invalid_plan",
                               words)
        self.assertRefused(daemon.call("POST", "/v1/plans/parse", "1 " * 40000), 413, "too_large")

    def test_samples_read_back_as_they_are(self):
        daemon = self.start()
        samples = daemon.get("/v1/samples")["samples"]
        self.assertIn("office", [sample["name"] for sample in samples])
        for sample in samples:
            read = daemon.post("/v1/plans/parse", json.dumps(sample["plan"])).json
            self.assertEqual(sample | read, sample)


class Simulations(harness.DaemonTest):
    def test_a_run_is_that_of_the_command_line_and_needs_only_one_worker(self):
        daemon = self.start("--workers", 1)
        fleet = [{"id": f"r{number}", "start": [0.8, 4.7]} for number in (1, 2, 3)]
        for words, settings in [("--strategy scansearch", {"strategy": "scansearch"}),
                                ("--robots 3 --scan-cost 5", {"robots": fleet, "scan_cost": 5}),
                                ("--range 12 --resolution 0.1", LASER | {"resolution": 0.1})]:
            session = begin(daemon, sample="flat", settings=settings)
            self.assertEqual(ending(daemon, session)["state"], "finished")
            self.assertEqual(harness.reports_of(daemon.entries(session)),
                             harness.reports_of(harness.record("flat " + words)), words)

    def test_the_planner_knows_only_what_was_scanned(self):
        daemon = self.start()
        deeper = [[x, 9 if x > 5 and y == 6 else y] for x, y in harness.U_SHAPE]
        logs = []
        for ring in harness.U_SHAPE, deeper:
            session = begin(daemon, plan=U_PLAN | {"coordinates": [ring]},
                            settings={"start": [1, 1]})
            self.assertEqual(ending(daemon, session)["coverage"], 1)
            logs.append([entry | {"time": 0, "id": 0} for entry in daemon.entries(session)])
        self.assertEqual(logs[0][:3], logs[1][:3])
        self.assertNotEqual(logs[0], logs[1])

    def test_a_refused_order_names_its_cause_and_leaves_nothing(self):
        daemon = self.start("--max-simulations", 1)
        saw = [[x, x % 2] for x in range(5001)] + [[5000, 9], [0, 9]]
        two = [{"id": name, "start": [1, 1]} for name in "ab"]
        for order, code, words, pointer in [
            ({}, "invalid_request", "`plan` or `sample`", None),
            ({"sample": "flat", "plan": U_PLAN}, "invalid_request", "`plan` or `sample`", None),
            ({"sample": "castle"}, "invalid_request", "/v1/samples", "/sample"),
            ({"sample": "flat", "pase": 1}, "invalid_request", "pace", "/pase"),
            ({"sample": "flat", "pace": 6}, "invalid_request", "", "/pace"),
            ({"sample": "flat", "settings": []}, "invalid_request", "object", "/settings"),
            ({"plan": {"type": "Point"}}, "invalid_plan", "Polygon", "/plan"),
            ({"plan": U_PLAN | {"coordinates": [saw]}}, "limit_exceeded", "5000", "/plan"),
            ({"plan": U_PLAN, "settings": {"start": [5, 5]}}, "invalid_setting", "floor", None),
            ({"plan": U_PLAN, "settings": {"scan_cost": 0}}, "invalid_setting", "",
             "/settings/scan_cost"),
            ({"plan": U_PLAN, "settings": {"robots": two, "strategy": "greedy"}},
             "invalid_setting", "one robot", "/settings/robots"),
            ({"plan": U_PLAN, "settings": LASER | {"resolution": 0.001}}, "limit_exceeded",
             "too large", "/settings/resolution"),
            ({"plan": U_PLAN, "settings": LASER | {"robot_radius": 1e6}}, "invalid_plan",
             "room for a robot", None),
        ]:
            with self.subTest(words=words, pointer=pointer):
                self.assertRefused(daemon.call("POST", "/v1/simulations", order), 422, code, words,
                                   pointer)
        self.assertEqual(daemon.get("/v1/sessions")["sessions"], [])
        self.assertEqual(ending(daemon, begin(daemon, plan=U_PLAN))["state"], "finished")

    def test_stopping_or_deleting_a_session_frees_its_place(self):
        daemon = self.start("--max-simulations", 1)
        slow = {"sample": "campus", "pace": 0.2, "settings": {"strategy": "frontier"}}
        session = begin(daemon, **slow)
        self.assertRefused(daemon.call("POST", "/v1/simulations", slow), 503, "busy",
                           "--max-simulations")
        daemon.post(session + "/stop")
        self.assertEqual(ending(daemon, session)["state"], "finished")
        self.assertEqual(daemon.get(session)["robots"][0]["state"], "finished")
        session = begin(daemon, **slow)
        daemon.ok("DELETE", session)
        self.assertEqual(daemon.call("GET", "/v1/simulations/" + session[-32:]).status, 404)
        harness.until(lambda: daemon.call("POST", "/v1/simulations", slow).status == 201)

    def test_a_run_that_cannot_go_on_stops_its_session(self):
        daemon = self.start("--max-scans", 3)
        for order, code in [({"sample": "office"}, "limit_exceeded"),
                            ({"sample": "museum", "settings": {"strategy": "greedy"}},
                             "premise_broken")]:
            session = begin(daemon, **order)
            self.assertEqual(ending(daemon, session)["error"]["code"], code)
            self.assertEqual(daemon.get(session)["status"], "stopped")

    def test_a_shutdown_stops_the_running_sessions(self):
        store = self.folder / "sessions.db"
        daemon = self.start(store=store)
        sessions = [begin(daemon, sample="campus", pace=pace) for pace in (5, 0.5)]
        daemon.stop()
        daemon = self.start(store=store)
        for session in sessions:
            self.assertEqual(daemon.get(session)["status"], "stopped")
            self.assertRefused(daemon.call("GET", "/v1/simulations/" + session[-32:]), 404,
                               "not_found", "no longer remembers")

    def test_only_the_latest_are_remembered(self):
        daemon = self.start()
        room = U_PLAN | {"coordinates": [[[0, 0], [1, 0], [1, 1]]]}
        ids = [ending(daemon, begin(daemon, plan=room))["id"] for _ in range(66)]
        self.assertEqual([daemon.call("GET", "/v1/simulations/" + id).status for id in ids[:2]],
                         [404, 200])


class MapChanges(harness.DaemonTest):
    def changes(self, daemon, session, start=0):
        changes = []
        while page := daemon.call("GET", f"{session}/map/changes?from={start + len(changes)}",
                                  checked=False).body:
            changes += map(json.loads, page.splitlines())
        return changes

    def test_they_add_up_to_the_map_at_every_entry(self):
        daemon = self.start()
        for sample, settings in ("museum", {}), ("flat", LASER | {"resolution": 0.1}):
            session = begin(daemon, sample=sample, settings=settings)
            ending(daemon, session)
            layers = {name: Counter() for name in LAYERS}
            changes = self.changes(daemon, session)
            self.assertEqual(len(changes), daemon.get(session)["log_length"])
            for index, change in enumerate(changes):
                harness.contract.check(change, {"$ref": "#/components/schemas/MapChange"})
                for name in set(change) - {"index"}:
                    self.assertLessEqual(bag(change[name]["removed"]), layers[name])
                    layers[name] += bag(change[name]["added"])
                    layers[name] -= bag(change[name]["removed"])
                drawing = daemon.get(f"{session}/map?index={change['index']}").json
                self.assertEqual(layers, layers_of(drawing), index)

    def test_any_page_is_the_same_however_it_is_reached(self):
        daemon = self.start()
        session = daemon.create(strategy="frontier")
        for seq, scan in enumerate([harness.VAULTED_WEST] * 135 + [harness.EAST]):
            daemon.post(session + "/scans", scan | {"seq": seq})
        copy = daemon.post("/v1/sessions/import?new_id=true", daemon.call(
            "GET", session + "/log", checked=False).body).headers["Location"]
        changes = self.changes(daemon, session)
        self.assertEqual([change["index"] for change in changes], list(range(138)))
        self.assertEqual(self.changes(daemon, copy, 130), changes[130:])
        for _ in range(33):  # more than are kept
            self.assertEqual(len(self.changes(daemon, daemon.create())), 2)
        self.assertEqual(self.changes(daemon, session, 5), changes[5:])
        self.assertEqual(self.changes(daemon, session, 10 ** 9), [])
        self.assertRefused(daemon.call("GET", session + "/map/changes?from=-1"), 422,
                           "invalid_request")
        daemon.ok("DELETE", session)
        self.assertRefused(daemon.call("GET", session + "/map/changes"), 404, "not_found")


if __name__ == "__main__":
    unittest.main()
