"""Events, metrics, the log, settings and shutdown."""
import json
import unittest
from concurrent.futures import ThreadPoolExecutor

from harness import EAST, VAULTED_WEST, WEST, DaemonTest, record, reports_of, until


class OperationTest(DaemonTest):
    def test_events(self):
        daemon = self.start()
        session = daemon.create()
        stream = self.follow(daemon, session + "/events")
        self.assertEqual([stream.next()["data"]["type"] for _ in "ab"], ["create", "join"])
        reply = daemon.post(session + "/scans", WEST)
        event = stream.next()
        self.assertEqual((event["id"], event["data"]["reply"]), ("2", reply.json))
        self.assertNotIn("report", event["data"])
        daemon.post(session + "/scans", EAST)
        resumed = self.follow(daemon, session + "/events?from=0", {"Last-Event-ID": "2"})
        self.assertEqual(resumed.next()["data"], stream.next()["data"])
        self.assertRefused(daemon.call("GET", session + "/events", None, {"Last-Event-ID": "x"}),
                           400, "bad_request")
        daemon.ok("DELETE", session)
        self.assertEqual((stream.next()["event"], stream.next()), ("deleted", None))

    def test_logs_longer_than_a_batch_arrive_whole(self):
        daemon = self.start()
        session = daemon.create(strategy="frontier")
        for seq in range(300):
            daemon.call("POST", session + "/scans", VAULTED_WEST | {"seq": seq}, checked=False)
        self.assertEqual([entry["index"] for entry in daemon.entries(session)], list(range(302)))
        stream = self.follow(daemon, session + "/events")
        self.assertEqual([int(stream.next()["id"]) for _ in range(302)], list(range(302)))

    def test_metrics_and_one_log_line_a_request(self):
        daemon = self.start()
        session = daemon.create()
        daemon.post(session + "/scans", WEST)
        daemon.call("POST", session + "/scans", b"{")
        daemon.call("GET", '/"}\\')
        labels = 'method="POST",route="/v1/sessions/{id}/scans"'
        self.assertEqual(daemon.metric('requests_total{%s,status="400"}' % labels), "1")
        self.assertEqual(daemon.metric("request_duration_seconds_count{%s}" % labels), "2")
        lines = [json.loads(line) for line in daemon.stop().splitlines()]
        self.assertEqual([line["status"] for line in lines], [201, 200, 400, 404, 200, 200])
        self.assertEqual((lines[2]["code"], lines[3]["path"]), ("not_json", '/"}\\'))

    def test_shutdown_ends_streams_and_long_polls(self):
        daemon = self.start()
        session, _, waiter = daemon.create_with_waiter()
        streams = [self.follow(daemon, session + "/events?from=99") for _ in range(20)]
        with ThreadPoolExecutor() as pool:
            poll = pool.submit(daemon.call, "GET", f"{session}/next?robot={waiter}&wait=60")
            until(lambda: daemon.metric("watchers") == "21")
            daemon.stop()
        self.assertRefused(poll.result(), 503, "busy", "shutting down")
        self.assertEqual([stream.next() for stream in streams], [None] * 20)

    def test_flags_come_from_the_environment_too(self):
        environment = {"SCANSEARCHD_MAX_BODY": "8", "SCANSEARCHD_QUIET": "true"}
        strict = self.start(environment=environment)
        self.assertEqual(strict.call("POST", "/v1/sessions", {"start": [1, 1]}).status, 413)
        self.assertEqual(strict.stop(), "")
        self.start("--max-body=1K", environment=environment).create()
        self.assertWillNotStart("SCANSEARCHD_WORKERS", environment={"SCANSEARCHD_WORKERS": "many"})
        self.assertWillNotStart("--max-body", "--maxbody", "1")
        self.assertWillNotStart("HOST:PORT", "--listen", "8080")
        self.assertWillNotStart("in use", "--listen", f"127.0.0.1:{self.start().port}", status=1)

    def test_idle_sessions_leave_memory_and_come_back(self):
        daemon = self.start("--cache-timeout", 0.05)
        session = daemon.create()
        daemon.post(session + "/scans", WEST)
        until(lambda: daemon.metric("cached_sessions") == "0")
        self.assertEqual(daemon.post(session + "/scans", EAST)["status"], "complete")

    def test_concurrent_sessions_with_spectators(self):
        """The load for ThreadSanitizer: the cache is too small, and everything happens at once."""
        daemon = self.start("--max-cached", 3, store=self.folder / "sessions.db")
        log = record("flat --strategy scansearch")

        def explore(_):
            session = daemon.create(**log[0]["settings"])
            stream = self.follow(daemon, session + "/events")
            for (route, report, reply), look in zip(reports_of(log), 99 * (
                    session + "/map?index=3", session + "/log", "/v1/sessions", "/metrics")):
                self.assertEqual(daemon.post(session + route, report).json, reply)
                self.assertEqual(daemon.call("GET", look, checked=False).status, 200)
            self.assertEqual([stream.next()["data"]["index"] for _ in log], list(range(len(log))))
            daemon.ok("DELETE", session)

        with ThreadPoolExecutor(6) as pool:
            list(pool.map(explore, range(6)))


if __name__ == "__main__":
    unittest.main()
