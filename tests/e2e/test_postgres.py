"""Several daemons on one PostgreSQL."""
import json
import unittest
from concurrent.futures import ThreadPoolExecutor

from cluster import INITDB, NGINX, Nginx, Postgres
from harness import EAST, WEST, DaemonTest, record, reports_of, run, until
from stores import StoreTests


@unittest.skipUnless(INITDB, "needs PostgreSQL")
class PostgresTest(StoreTests, DaemonTest):
    @classmethod
    def setUpClass(cls):
        cls.postgres = Postgres()
        cls.addClassCleanup(cls.postgres.remove)

    def setUp(self):
        super().setUp()
        self.postgres.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
        self.store = self.postgres.url()

    def start_pair(self, *options):
        """At once, so that both find the database without tables."""
        with ThreadPoolExecutor() as pool:
            return list(pool.map(lambda _: self.start(*options, store=self.store), "ab"))

    def test_any_daemon_serves_any_request(self):
        pair, log = self.start_pair(), record("flat --robots 3")
        session = pair[0].create(**log[0]["settings"])
        stream = self.follow(pair[1], session + "/events")
        for turn, (route, report, wanted) in enumerate(reports_of(log)):
            self.assertEqual(pair[turn % 2].post(session + route, report).json, wanted)
        self.assertEqual(pair[0].get(session).body, pair[1].get(session).body)
        self.assertEqual([stream.next()["data"]["type"] for _ in log],
                         [entry["type"] for entry in log])
        pair[0].ok("DELETE", session)
        self.assertEqual(stream.next()["event"], "deleted")
        self.assertRefused(pair[1].call("GET", session), 404, "not_found")

    def test_racing_daemons_agree(self):
        pair, log = self.start_pair(), record("flat")
        with ThreadPoolExecutor() as pool:
            def race(path, bodies, headers=None):
                return list(pool.map(lambda daemon, body: daemon.call("POST", path, body, headers),
                                     pair, bodies))

            created = race("/v1/sessions", [log[0]["settings"]] * 2, {"Idempotency-Key": "k"})
            self.assertEqual(created[0].body, created[1].body)
            session = created[0].headers["Location"]
            for route, report, wanted in reports_of(log):
                self.assertEqual([reply.json for reply in race(session + route, [report] * 2)],
                                 [wanted] * 2)
            self.assertEqual(reports_of(pair[0].entries(session)), reports_of(log))
            for _ in range(5):
                session = pair[0].create()
                replies = race(session + "/scans", [WEST, EAST | {"seq": 0}])
                winner, loser = sorted(replies, key=lambda reply: reply.status)
                self.assertRefused(loser, 409, "conflict")
                for daemon in pair:
                    self.assertEqual(daemon.get(session)["next"], winner["next"])

    def test_a_fleet_reports_at_once_through_both(self):
        pair, names = self.start_pair(), "abcdefgh"
        session = pair[0].create(robots=[{"id": name, "start": [1, 1]} for name in names])
        with ThreadPoolExecutor(len(names)) as pool:
            replies = list(pool.map(
                lambda daemon, name: daemon.post(session + "/scans", WEST | {"robot": name}),
                4 * pair, names))
        self.assertCountEqual([reply["cost"]["scans"] for reply in replies], range(1, 9))
        for daemon, name, reply in zip(4 * pair[::-1], names, replies):
            self.assertEqual(daemon.post(session + "/scans", WEST | {"robot": name}).body,
                             reply.body)

    def test_daemons_outlive_a_crash_of_the_database(self):
        troubled, unaware = self.start_pair()
        session = troubled.create()
        unaware.post(session + "/scans", WEST)
        self.postgres.crash()
        try:
            for request in ("POST", session + "/scans", EAST), ("GET", "/readyz"):
                self.assertRefused(troubled.call(*request), 503, "store_unavailable")
            troubled.get("/healthz")
        finally:
            self.postgres.start()
        troubled.get("/readyz")
        self.assertEqual(troubled.post(session + "/scans", EAST)["status"], "complete")
        self.assertEqual(unaware.get(session)["cost"]["scans"], 2)

    def test_refusals_keep_the_password(self):
        self.start(store=self.store).stop()
        self.postgres.execute("INSERT INTO scansearch_schema VALUES (2)")
        for database, words, status in [("postgres", "newer release", 1), ("absent", "absent", 1),
                                        ("%zz", "no valid URL", 2)]:
            url = self.postgres.url(database).replace("test@", "test:secret@")
            self.assertNotIn("secret", self.assertWillNotStart(words, "--store", url,
                                                               status=status))

    @unittest.skipUnless(NGINX, "needs nginx")
    def test_simulation_survives_a_daemon_behind_nginx(self):
        tokens = self.folder / "tokens"
        tokens.write_text("secret\n")
        pair = self.start_pair("--token-file", tokens)
        proxy = Nginx(self.folder, pair, "secret")
        self.addCleanup(proxy.stop)
        words = ["office", "--strategy", "scansearch"]

        def scans_so_far():
            return sum(row["cost"]["scans"] for row in proxy.get("/v1/sessions")["sessions"])

        with ThreadPoolExecutor() as pool:
            disturbed = pool.submit(run, "scansearch", "simulate", *words, "--json", "--pace", 0.02,
                                    "--url", proxy.url, "--token-file", tokens)
            until(lambda: scans_so_far() >= 4)
            pair[0].kill()
        done = disturbed.result()
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("/scans", (self.folder / "nginx.log").read_text())
        self.assertEqual(json.loads(done.stdout)["cost"],
                         record(" ".join(words))[-1]["reply"]["cost"])


if __name__ == "__main__":
    unittest.main()
