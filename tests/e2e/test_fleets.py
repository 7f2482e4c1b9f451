"""Several robots on the wire. SEEDS=100 makes the long run of the bad network."""
import json
import os
import random
import subprocess
import unittest
from concurrent.futures import ThreadPoolExecutor

from harness import BUILD, EAST, WEST, DaemonTest, run, until

SEEDS = int(os.environ.get("SEEDS", 4))


def team(names, start=(1, 1)):
    return [{"id": name, "start": list(start)} for name in names]


class FleetTest(DaemonTest):
    def test_clear_errors(self):
        daemon = self.start()
        session, _, waiter = daemon.create_with_waiter()
        alone = daemon.create(strategy="scansearch", min_edge=1)
        for path, body, status, code, words in [
            ("/v1/sessions", {"robots": team("aa")}, 422, "invalid_setting", "duplicate"),
            ("/v1/sessions", {"robots": team(map(str, range(65)))}, 422, "limit_exceeded", "64"),
            ("/v1/sessions", {"robots": team("ab"), "strategy": "scansearch", "min_edge": 1},
             422, "invalid_setting", "one robot"),
            (alone + "/robots", team("c")[0], 422, "invalid_setting", "one robot"),
            (session + "/robots", team("a")[0], 409, "duplicate_robot", "duplicate"),
            (session + "/scans", EAST, 422, "invalid_request", "Say which"),
            (session + "/scans", EAST | {"robot": "z"}, 404, "unknown_robot", '"z"'),
            (session + "/scans", EAST | {"robot": waiter}, 409, "out_of_order", "waiting"),
        ]:
            self.assertRefused(daemon.call("POST", path, body), status, code, words)

    def test_long_poll_learns_of_work_left_behind(self):
        daemon = self.start()
        session, worker, waiter = daemon.create_with_waiter()
        ask = f"{session}/next?robot={waiter}&wait="
        self.assertEqual(daemon.get(ask + "0.1")["next"]["action"], "wait")
        with ThreadPoolExecutor() as pool:
            poll = pool.submit(daemon.get, ask + "60")
            until(lambda: daemon.metric("watchers") == "1")
            left = daemon.ok("DELETE", f"{session}/robots/{worker}")
        self.assertEqual((poll.result()["next"]["action"], poll.result()["next"]["seq"]),
                         ("scan", 1))
        self.assertEqual(daemon.ok("DELETE", f"{session}/robots/{worker}").body, left.body)
        self.assertRefused(daemon.call("GET", f"{session}/next?robot={worker}"), 409, "conflict",
                           "has left")

    def test_a_robot_joins_in_mid_run(self):
        daemon = self.start()
        session = daemon.create()
        daemon.post(session + "/scans", WEST)
        joined = daemon.post(session + "/robots", {"id": "east wing", "start": [7, 1]})
        self.assertEqual((joined.status, joined["next"]["point"]), (201, [7, 1]))
        last = daemon.post(session + "/scans", EAST | {"seq": 0, "robot": "east wing"})
        self.assertEqual((last["status"], last["next"]["point"]), ("complete", [7, 1]))
        self.assertEqual(daemon.get(session + "/next?robot=east%20wing")["next"], last["next"])

    def test_expiry_is_logged_and_a_late_scan_is_taken(self):
        patient = self.start()
        session, worker, waiter = patient.create_with_waiter(lease=500)
        log = patient.get(session + "/log").body
        daemon = self.start()
        daemon.post("/v1/sessions/import", log.replace(b'"lease":500', b'"lease":0.5'))
        stream = self.follow(daemon, f"{session}/events?from={len(log.splitlines())}")
        events = [stream.next()["data"] for _ in "ab"]
        self.assertEqual([(event["type"], event["robot"]) for event in events],
                         [("expire", worker), ("assign", waiter)])
        # With a lease that has not run out, only the log can tell that it did.
        log = daemon.get(session + "/log").body.replace(b'"lease":0.5', b'"lease":500')
        copy = patient.post("/v1/sessions/import?new_id=true", log)
        self.assertEqual({each["id"]: each["state"] for each in copy["robots"]}[worker], "silent")
        late = daemon.post(session + "/scans", EAST | {"robot": worker})
        self.assertEqual(late["status"], "complete")

    def test_bad_network_dead_robot_and_restart(self):
        for seed in range(SEEDS):
            with self.subTest(seed=seed):
                plan = self.folder / "plan.geojson"
                run("scansearch", "generate", "rooms", "--edges", 90, "--seed", seed, "-o", plan,
                    *["--holes"] * (seed // 2 % 2))
                with subprocess.Popen([BUILD / "tests/e2e/scanner", plan], stdin=subprocess.PIPE,
                                      stdout=subprocess.PIPE, text=True) as scanner:
                    Expedition(self, seed, json.loads(plan.read_text()), scanner).play()


class Expedition:
    """Four robots whose requests and replies are lost, repeated and overtaken."""

    def __init__(self, test, seed, plan, scanner):
        self.test, self.plan, self.scanner = test, plan, scanner
        self.chance = random.Random(seed)
        self.store = test.folder / f"{seed}.db"
        self.daemon = test.start(store=self.store)
        self.session = self.daemon.create(robots=team("abcd", plan["properties"]["start"]),
                                          strategy=("auto", "frontier")[seed % 2], lease=0.4)
        self.steps = {name: {"seq": 0, "action": "wait"} for name in "abcd"}
        self.in_flight = []
        self.answers = {}

    def scan(self, name, step):
        print(*step["point"], file=self.scanner.stdin, flush=True)
        return json.loads(self.scanner.stdout.readline()) | {"robot": name, "seq": step["seq"]}

    def deliver(self, name, report):
        if report is None:
            reply = self.daemon.get(f"{self.session}/next?robot={name}")
        else:
            reply = self.daemon.post(self.session + "/scans", report)
            first = self.answers.setdefault((name, report["seq"]), reply.body)
            self.test.assertEqual(reply.body, first)
        step, known = reply["next"], self.steps.get(name)
        if known is None or self.chance.random() < 0.2:
            return
        if step["seq"] > known["seq"] or (step["seq"] == known["seq"]
                                          and known["action"] == "wait"):
            self.steps[name] = step
        elif step["seq"] == known["seq"] and step["action"] != "wait":
            self.test.assertEqual(step, known)

    def take_turn(self):
        name, step = self.chance.choice(list(self.steps.items()))
        if step["action"] != "finish":
            report = self.scan(name, step) if step["action"] == "scan" else None
            self.in_flight += [(name, report)] * self.chance.choice([0, 1, 1, 2])
        while len(self.in_flight) > self.chance.randrange(5):
            self.deliver(*self.in_flight.pop(self.chance.randrange(len(self.in_flight))))

    def play(self):
        restart_after, restarted = self.chance.randrange(3, 9), False
        for _ in range(20000):
            if all(step["action"] == "finish" for step in self.steps.values()):
                break
            self.take_turn()
            for name, step in self.steps.items():
                if len(self.steps) == 4 and step["action"] == "scan" and step["seq"] > 0:
                    del self.steps[name]  # it dies with work in hand
                    break
            if not restarted and len(self.answers) >= restart_after:
                self.daemon.kill()
                self.daemon, restarted = self.test.start(store=self.store), True
        state = self.daemon.get(self.session)
        self.daemon.stop()
        walls = sum(len(ring) - 1 for ring in self.plan["geometry"]["coordinates"])
        self.test.assertEqual(
            (state["status"], state["progress"]["walls_whole"], state["cost"]["scans"], restarted),
            ("complete", walls, len(self.answers), True))
        self.test.assertEqual([step["point"] for step in self.steps.values()],
                              [self.plan["properties"]["start"]] * 3)


if __name__ == "__main__":
    unittest.main()
