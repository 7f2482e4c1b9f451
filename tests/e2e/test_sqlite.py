"""The default store."""
import contextlib
import gzip
import resource
import sqlite3
import unittest

from harness import EAST, SOURCE, WEST, DaemonTest, record, reports_of
from stores import StoreTests


class SqliteTest(StoreTests, DaemonTest):
    def setUp(self):
        super().setUp()
        self.store = self.folder / "sessions.db"

    def test_default_file_is_private_and_for_one_daemon(self):
        home = {"HOME": str(self.folder), "XDG_STATE_HOME": ""}
        daemon = self.start(store=None, environment=home)
        session = daemon.create()
        state = self.folder / ".local/state"
        file = state / "scansearch/sessions.db"
        self.assertEqual(file.stat().st_mode & 0o77, 0)
        self.assertWillNotStart("Another daemon", "--store", file, status=1)
        daemon.stop()
        self.start(store=None, environment={"XDG_STATE_HOME": str(state)}).get(session)

    def test_full_disk_loses_nothing(self):
        log = record("flat --strategy scansearch")
        daemon = self.start(store=self.store)
        session = daemon.create(**log[0]["settings"])
        for route, report, wanted in reports_of(log):
            before = daemon.get(session).body
            daemon.limit(resource.RLIMIT_FSIZE, 0)  # every write now fails, as without room
            self.assertRefused(daemon.call("POST", session + route, report), 503,
                               "store_unavailable", "Make room")
            self.assertEqual(daemon.get(session).body, before)
            daemon.limit(resource.RLIMIT_FSIZE, resource.RLIM_INFINITY)
            self.assertEqual(daemon.post(session + route, report).json, wanted)
        daemon.kill()
        self.assertEqual(reports_of(self.start(store=self.store).entries(session)), reports_of(log))

    def test_other_files_are_refused_untouched(self):
        self.start(store=self.store).stop()
        for change, words in [("PRAGMA user_version = 2", "newer release"),
                              ("PRAGMA application_id = 7", "another program")]:
            with contextlib.closing(sqlite3.connect(self.store)) as database:
                database.execute(change)
            before = self.store.read_bytes()
            self.assertWillNotStart(words, "--store", self.store, status=1)
            self.assertEqual(self.store.read_bytes(), before)
        self.store.write_text("Somebody's notes.\n" * 100)
        self.assertWillNotStart("not a database", "--store", self.store, status=1)

    def test_file_of_release_1_0_goes_on(self):
        """Never make this file again: it stands for the stores that users have."""
        fixture = SOURCE / "tests/e2e/store-1.0.db.gz"
        self.store.write_bytes(gzip.decompress(fixture.read_bytes()))
        daemon = self.start(store=self.store)
        rows = daemon.get("/v1/sessions")["sessions"]
        self.assertEqual([row["name"] for row in rows],
                         ["laser", "fleet", "frontier", "greedy", "scansearch", "auto"])
        for row in rows:
            session = "/v1/sessions/" + row["id"]
            log, state = daemon.entries(session), daemon.get(session)
            self.assertEqual((state["status"], state["cost"]), (row["status"], row["cost"]))
            for route, report, wanted in reports_of(log):
                self.assertEqual(daemon.post(session + route, report).json, wanted)
            if row["name"] != "fleet":
                self.assertEqual(state["next"], log[-1]["reply"]["next"])
            if row["name"] not in ("fleet", "laser"):
                again = daemon.post(session + "/scans", WEST | {"seq": 1})
                self.assertEqual(again["status"], "exploring")
                last = daemon.post(session + "/scans", EAST | {"seq": 2})
                self.assertEqual(last["status"], "complete")


if __name__ == "__main__":
    unittest.main()
