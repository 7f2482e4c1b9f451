"""The script of docs/robot.md, against a daemon."""
import contextlib
import io
import math
import os
import re
import runpy
import sys
import unittest
from unittest import mock

from programs import SOURCE, ProgramTest

SCRIPT = SOURCE / "docs" / "robot_loop.py"
ROOM_AREA = 45


class RobotLoopTest(ProgramTest):
    def load(self):
        self.start_daemon()
        patch = mock.patch.dict(os.environ, self.environment, clear=True)
        patch.start()
        self.addCleanup(patch.stop)
        return runpy.run_path(str(SCRIPT))

    def run_script(self, *words, status=0):
        return self.execute([sys.executable, "-B", SCRIPT, *words], status)

    def test_it_maps_the_room(self):
        (self.folder / "tokens").write_text("a-token-for-the-robot\n")
        self.start_daemon("--token-file", "tokens")
        self.assertIn("401", self.run_script(status=1).stderr)
        self.environment["SCANSEARCH_TOKEN"] = "a-token-for-the-robot"
        area = re.search(r"^complete: .* ([\d.]+) square", self.run_script().stdout, re.M)[1]
        self.assertAlmostEqual(float(area), ROOM_AREA, delta=1.5)

    def test_it_resumes_after_a_reboot(self):
        script = self.load()
        robot = script["ToyRobot"]()
        robot.scan = mock.Mock(side_effect=[robot.scan(), SystemExit])
        with contextlib.redirect_stdout(io.StringIO()) as printed, self.assertRaises(SystemExit):
            script["explore"](robot)
        resumed = self.run_script(printed.getvalue().split()[1]).stdout
        self.assertEqual(resumed, self.run_script().stdout.split("\n", 1)[1])

    def test_a_small_log_reproduces_the_run(self):
        self.start_daemon()
        session = self.run_script().stdout.split()[1]
        log = self.client("export", session)
        (self.folder / "run.jsonl").write_text(log)
        again = self.json("replay run.jsonl")
        self.assertEqual(again["status"], "complete")
        self.assertEqual(again["cost"], self.json("show", session)["cost"])
        self.assertLess(len(log), 20000 * again["cost"]["scans"])

    def test_it_reports_what_it_cannot_pass_and_comes_home(self):
        script = self.load()
        bumps = []

        class Stumbler(script["ToyRobot"]):
            def drive(self, path, heading):
                if bumps or len(path) < 2:
                    return super().drive(path, heading)
                bumps.append([(a + b) / 2 for a, b in zip(*path[:2])])
                return bumps[0]

        robot = Stumbler()
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            reply = script["explore"](robot)
        self.assertEqual(reply["status"], "complete")
        self.assertEqual(math.dist(robot.position, [1, 1]), 0)
        self.assertIn('"at":', self.client("export", printed.getvalue().split()[1]))


if __name__ == "__main__":
    unittest.main()
