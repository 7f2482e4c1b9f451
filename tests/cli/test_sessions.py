"""A command for each route."""
import json
import subprocess
import unittest
from urllib.parse import urlsplit

from programs import BUILD, SOURCE, ProgramTest

FIRST_SCAN = json.dumps({"seq": 0, "position": [1, 1], "open": [2],
                         "outline": [[0, 0], [10, 0], [10, 2.5], [7, 2], [0, 2]]})


class Sessions(ProgramTest):
    def setUp(self):
        super().setUp()
        self.start_daemon()

    def test_every_setting_arrives(self):
        (self.folder / "zone.wkt").write_text("POLYGON((5 5, 6 5, 6 6))")
        settings = self.json(
            "create --start 1,1 --start 2,1 --strategy frontier --scan-cost 7 --metric l1 "
            "--coverage stitched --no-return-home --min-edge 0.5 --min-corridor 0.25 --range 8 "
            "--fov 180 --resolution 0.1 --min-gap 0.6 --min-overlap 0.3 --robot-radius 0.25 "
            "--area -1,-1,9,9 --keep-out 3,3,4,4 --keep-out zone.wkt --budget 99 --lease 30 "
            "--name Hall")["settings"]
        self.assertEqual(settings, {
            "robots": [{"id": "r1", "start": [1, 1]}, {"id": "r2", "start": [2, 1]}],
            "strategy": "frontier", "scan_cost": 7, "metric": "l1", "coverage": "stitched",
            "return_home": False, "min_edge": 0.5, "min_corridor": 0.25,
            "sensor": {"type": "ranges", "range_max": 8, "fov": 3.141592653589793},
            "resolution": 0.1, "min_gap": 0.6, "min_overlap": 0.3, "robot_radius": 0.25,
            "area": [[-1, -1], [9, -1], [9, 9], [-1, 9]],
            "keep_out": [[[3, 3], [4, 3], [4, 4], [3, 4]], [[5, 5], [6, 5], [6, 6]]],
            "budget": 99, "lease": 30, "name": "Hall"})

    def test_a_session_from_creation_to_deletion(self):
        session = self.json("create --start 1,1")["id"]
        self.assertIn("scan at 1,1 (seq 0", self.client("next", session))
        step = self.json("scan", session, "-", text=FIRST_SCAN)["next"]
        self.assertEqual(self.json("show", session)["next"], step)
        self.client("blocked --seq 7 --position 2,1 --at 2.5,1", session, status=5)
        after = self.json("blocked --seq 1 --position 2,1 --at 2.5,1", session)["next"]
        self.assertEqual((after["seq"], after["path"][0]), (2, [2, 1]))
        self.json("join --start 1,0.5", session, "a b/c")
        self.assertEqual(self.json("next", session, "--robot", "a b/c")["next"]["point"], [1, 0.5])
        self.assertRegex(self.client("leave", session, "a b/c"), "a b/c +left")
        self.assertEqual(self.json("stop", session)["status"], "stopped")
        self.assertEqual(json.loads(self.client("map", session))["type"], "FeatureCollection")
        self.client("delete", session)
        self.client("show", session, status=5)

    def test_the_list_goes_on_to_its_last_page(self):
        self.client("create --start 0,0 --name oldest")
        url = self.environment["SCANSEARCH_URL"]
        self.execute(["curl", "-sf", "-d", '{"start": [0, 0]}', *[url + "/v1/sessions"] * 120])
        lines = self.client("list").splitlines()
        self.assertEqual(len(lines), 1 + 121)
        self.assertIn("oldest", lines[-1])

    def test_a_session_moves_to_another_daemon(self):
        session = self.json("create --start 1,1")["id"]
        step = self.json("scan", session, "-", text=FIRST_SCAN)["next"]
        self.client("export -o session.jsonl", session)
        self.start_daemon()
        moved = self.json("import session.jsonl")
        self.assertEqual((moved["id"], moved["next"]), (session, step))
        self.client("import session.jsonl", status=5)
        self.assertNotEqual(self.json("import session.jsonl --new-id")["id"], session)

    def test_events_go_on_across_a_restart(self):
        url = self.start_daemon("--store", "sessions.db")
        session = self.json("create --start 1,1")["id"]
        with subprocess.Popen([BUILD / "scansearch", "events", session, "--json"], text=True,
                              env=self.environment, stdout=subprocess.PIPE) as follower:
            try:
                events = [follower.stdout.readline() for _ in ("create", "join")]
                self.stop_daemon(self.daemon)
                self.start_daemon("--store", "sessions.db", "--listen", urlsplit(url).netloc)
                self.client("scan", session, "-", text=FIRST_SCAN)
                events.append(follower.stdout.readline())
                self.client("delete", session)
                self.assertEqual(follower.wait(60), 0)
            finally:
                follower.kill()
        self.assertEqual([json.loads(event)["type"] for event in events],
                         ["create", "join", "scan"])

    def test_the_daemon_describes_itself(self):
        self.assertIn("ok", self.client("health"))
        self.assertIn("# TYPE", self.client("metrics"))
        self.assertEqual(json.loads(self.client("openapi")),
                         json.loads((SOURCE / "proto/openapi.json").read_text()))


if __name__ == "__main__":
    unittest.main()
