"""Every limit refuses clearly, and leaves the daemon serving."""
import contextlib
import http.client
import resource
import select
import sqlite3
import unittest
from concurrent.futures import ThreadPoolExecutor, as_completed

from harness import EAST, WEST, DaemonTest, Reply, until

POST = b"POST /v1/sessions HTTP/1.1\r\nHost: 127.0.0.1\r\n"


def exchange(daemon, raw):
    with daemon.socket() as link:
        link.sendall(raw)
        response = http.client.HTTPResponse(link)
        response.begin()
        return Reply(response)


class LimitTest(DaemonTest):
    def test_large_and_deep_bodies_under_a_memory_cap(self):
        daemon = self.start("--workers", 1)
        daemon.create()
        if daemon.kilobytes("VmSize") < 1 << 30:  # a sanitizer reserves terabytes
            daemon.limit(resource.RLIMIT_AS, (daemon.kilobytes("VmSize") << 10) + (32 << 20))
        declared = exchange(daemon, POST + b"Content-Length: 99999999999\r\n\r\n")
        self.assertRefused(declared, 413, "too_large", "--max-body")
        for body, words in [(b" " * (5 << 20), "--max-body"),
                            (iter([b" " * (1 << 20)] * 128), "--max-body"),
                            (b"[" * (4 << 20), "nested"),
                            (b"[" + b"{}," * 1300000 + b"{}]", "values")]:
            self.assertRefused(daemon.call("POST", "/v1/sessions", body), 413, "too_large", words)
        daemon.post("/v1/sessions", iter([b'{"start": ', b"[1, 1]}"]))

    def test_ambiguous_framing(self):
        daemon = self.start()
        for header in b"Content-Length: 3", b"Transfer-Encoding: chunked":
            reply = exchange(daemon, POST + b"Content-Length: 2\r\n" + header + b"\r\n\r\n{}")
            self.assertRefused(reply, 400, "bad_request", "Content-Length")
        reply = daemon.call("POST", "/v1/sessions", b"\x1f\x8b", {"Content-Encoding": "gzip"})
        self.assertRefused(reply, 400, "bad_request", "uncompressed")

    def test_dripping_clients_are_cut_off(self):
        daemon = self.start("--request-timeout", 0.5)
        for opening in POST + b"X-Slow: ", POST + b"Content-Length: 9000\r\n\r\n":
            with daemon.socket() as link, contextlib.suppress(ConnectionError):
                link.sendall(opening)
                until(lambda: link.sendall(b" ") or select.select([link], [], [], 0.05)[0])
                self.assertEqual(link.recv(100), b"")

    def test_further_connections_wait(self):
        daemon = self.start("--max-connections", 2)
        links = [daemon.connect() for _ in range(3)]
        for link in links:
            self.addCleanup(link.close)
            link.request("GET", "/healthz")
        for link in links[:2]:
            self.assertEqual(Reply(link.getresponse()).status, 200)
        self.assertEqual(select.select([links[2].sock], [], [], 0.2)[0], [])
        links[0].close()
        self.assertEqual(Reply(links[2].getresponse()).status, 200)

    def test_sessions(self):
        daemon = self.start("--max-sessions", 1)
        body, key = {"start": [1, 1]}, {"Idempotency-Key": "k"}
        first = daemon.ok("POST", "/v1/sessions", body, key)
        self.assertRefused(daemon.call("POST", "/v1/sessions", body), 429, "too_many_sessions")
        self.assertEqual(daemon.ok("POST", "/v1/sessions", body, key).body, first.body)
        daemon.ok("DELETE", first.headers["Location"])
        daemon.create()

    def test_a_full_session_still_leads_home(self):
        for flag, limit in ("--max-scans", 1), ("--max-log", 900):
            daemon = self.start(flag, limit)
            session = daemon.create()
            daemon.post(session + "/scans", WEST)
            self.assertRefused(daemon.call("POST", session + "/scans", EAST), 422,
                               "limit_exceeded", flag)
            daemon.post(session + "/stop")
            self.assertEqual(daemon.post(session + "/scans", EAST)["next"]["point"], [1, 1])

    def test_a_stalled_session_fills_only_its_share_of_the_queue(self):
        store = self.folder / "sessions.db"
        daemon = self.start("--workers", 2, "--max-queue", 8, store=store)
        stalled, other = daemon.create(), daemon.create()
        with ThreadPoolExecutor(6) as pool:
            with contextlib.closing(sqlite3.connect(store)) as blocker:
                blocker.execute("BEGIN IMMEDIATE")
                calls = [pool.submit(daemon.call, "POST", stalled + "/scans", WEST)
                         for _ in range(6)]
                self.assertRefused(next(as_completed(calls)).result(), 503, "busy")
                self.assertEqual(daemon.get(other + "/next")["next"]["seq"], 0)
                self.assertFalse(all(call.done() for call in calls))
        self.assertEqual({call.result().status for call in calls}, {200, 503})
        self.assertEqual(daemon.get(stalled)["cost"]["scans"], 1)


if __name__ == "__main__":
    unittest.main()
