"""What both durable stores must do. KILLS=200 makes the long run."""
import itertools
import os
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from harness import LOST, WEST, record, reports_of, until

KILLS = int(os.environ.get("KILLS", 6))
RUNS = ["flat --strategy scansearch", "flat --strategy greedy", "flat --strategy frontier",
        "flat", "flat --robots 3", "flat --range 6 --beams-per-degree 1 --budget 25"]


class Ordeal:
    """Robots that send recorded sessions again and again to a daemon that keeps dying."""

    def __init__(self, daemon):
        self.daemon = daemon
        self.over = threading.Event()
        self.acknowledged = self.lost = 0

    def insist(self, path, body, headers=None):
        while True:
            daemon = self.daemon
            try:
                return daemon.call("POST", path, body, headers, checked=False)
            except LOST:
                self.lost += 1
                until(lambda: self.daemon is not daemon)

    def explore(self, name, log):
        """A lost scan would put the next one out of order, and one applied twice would show in
        the cost. Returns the sessions."""
        sessions = []
        for number in itertools.count():
            created = self.insist("/v1/sessions", log[0]["settings"],
                                  {"Idempotency-Key": f"{name} {number}"})
            sessions.append(created.headers["Location"])
            for route, report, wanted in reports_of(log):
                reply = self.insist(sessions[-1] + route, report)
                assert reply.json == wanted, f"{name}: {reply.body} in place of {wanted}"
                self.acknowledged += 1
            if self.over.is_set():
                return sessions


class StoreTests:
    """Needs `self.store`."""

    def test_kills_at_random_moments(self):
        logs = {words: record(words) for words in RUNS}
        ordeal, chance = Ordeal(self.start(store=self.store)), random.Random(1)
        with ThreadPoolExecutor(len(logs)) as pool:
            robots = [pool.submit(ordeal.explore, *each) for each in logs.items()]
            try:
                for _ in range(KILLS):
                    before = ordeal.acknowledged
                    until(lambda: ordeal.acknowledged > before or any(r.done() for r in robots))
                    time.sleep(chance.uniform(0, 0.1))
                    ordeal.daemon.kill()
                    ordeal.daemon = self.start(store=self.store)
            finally:
                ordeal.over.set()
        sessions = [robot.result() for robot in robots]
        for log, own in zip(logs.values(), sessions):
            for session in own:
                self.assertEqual(reports_of(ordeal.daemon.entries(session)), reports_of(log))
        listed = ordeal.daemon.get("/v1/sessions?limit=500")["sessions"]
        self.assertEqual(len(listed), min(500, sum(map(len, sessions))))
        self.assertGreater(ordeal.lost, 0)
        print(f"{KILLS} kills, {ordeal.acknowledged} reports, {ordeal.lost} requests cut off")

    def test_keys_pages_and_deletion(self):
        daemon = self.start(store=self.store)
        name = "it's \"north\"; -- \\n \u00e9\U0001f916"
        body, key = {"start": [1, 1], "name": name}, {"Idempotency-Key": "it's"}
        first = daemon.ok("POST", "/v1/sessions", body, key)
        session, second = first.headers["Location"], daemon.create()
        daemon.post(session + "/scans", WEST)
        log = daemon.get(session + "/log").body
        daemon.kill()
        daemon = self.start(store=self.store)
        self.assertEqual(daemon.ok("POST", "/v1/sessions", body, key).body, first.body)
        self.assertRefused(daemon.call("POST", "/v1/sessions", {"start": [2, 1]}, key), 409,
                           "conflict", "other settings")
        cursor = daemon.get("/v1/sessions?limit=1")["next_cursor"]
        [row] = daemon.get("/v1/sessions?cursor=" + cursor)["sessions"]
        self.assertEqual((row["name"], row["log_length"]), (name, 3))
        daemon.ok("DELETE", session)
        self.assertRefused(daemon.call("GET", session), 404, "not_found")
        self.assertEqual([row["id"] for row in daemon.get("/v1/sessions")["sessions"]],
                         [second[-32:]])
        daemon.post("/v1/sessions/import", log)
        self.assertEqual(daemon.get(session + "/log").body, log)
