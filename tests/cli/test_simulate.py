"""simulate, replay, tour and bench."""
import csv
import json
import math
import os
import subprocess
import unittest
from xml.etree import ElementTree

from programs import BUILD, ProgramTest

FREE, UNKNOWN, OCCUPIED = 254, 205, 0


class Simulate(ProgramTest):
    def picture_text(self, name):
        return " ".join(ElementTree.parse(self.folder / name).getroot().itertext())

    def pixels(self, name):
        return (self.folder / name).read_bytes().split(b"\n", 3)[3]

    def test_a_run_replays_step_for_step(self):
        run = self.json("simulate flat --log run.jsonl --svg run.svg")
        self.assertEqual((run["status"], run["coverage"]), ("complete", 1))
        self.assertIn("svg", ElementTree.parse(self.folder / "run.svg").getroot().tag)
        again = self.json("replay run.jsonl")
        self.assertEqual(again["same_steps"], run["cost"]["scans"])
        self.assertAlmostEqual(again["cost"]["total"], run["cost"]["total"])

    def test_a_terminal_shows_progress_and_where_to_watch(self):
        url = self.start_daemon()
        screen, terminal = os.openpty()
        with open(screen, "rb", buffering=0) as shown, open(terminal) as device:
            subprocess.run([BUILD / "scansearch", "simulate", "flat", "--pace", "0.001"],
                           env=self.environment, stdout=device, stderr=device, check=True)
            text = b""
            while b"walls whole" not in text:
                text += shown.read(4096)
        self.assertRegex(text.decode(), f"(?s)Watch it at {url}/#/sessions/.*scan 2: cost")

    def test_an_early_ending_shows_in_the_exit_status(self):
        run = self.json("simulate office --budget 40", status=6)
        self.assertEqual(run["status"], "out_of_budget")
        self.assertLessEqual(run["cost"]["total"], 40)

    def test_a_broken_premise_is_explained(self):
        self.assertIn("auto", self.client("simulate museum --strategy scansearch", status=2))

    def test_a_fleet_makes_up_for_its_losses(self):
        run = self.json("simulate rooms --edges 100 --robots 4 --leave r2:2 --drop-out r3:2 "
                        "--lease 0.5")
        self.assertEqual(run["status"], "complete")
        self.assertEqual([robot["state"] for robot in run["robots"]],
                         ["finished", "left", "silent", "finished"])
        self.assertAlmostEqual(sum(robot["share"] for robot in run["robots"]), 1)
        self.assertLess(run["makespan"], run["cost"]["total"])

    def test_an_exported_map_reloads_with_unknown_still_unknown(self):
        """The first run sees part of a room. If the unknown rest reloaded as free, the second run
        would get beyond the first one's floor."""
        (self.folder / "room.wkt").write_text("POINT(2 2) POLYGON((0 0, 12 0, 12 4, 0 4))")
        self.client("simulate room.wkt --range 3 --budget 1.5 --map first.yaml", status=6)
        first = self.pixels("first.pgm")
        self.assertEqual(set(first), {FREE, UNKNOWN, OCCUPIED})
        description = (self.folder / "first.yaml").read_text()
        (self.folder / "first.yaml").write_text(description.replace("0.196", "0.25"))
        self.client("simulate first.yaml --start 2,2 --map second.yaml")
        self.assertAlmostEqual(self.pixels("second.pgm").count(FREE) / first.count(FREE), 1,
                               delta=0.06)

    def test_a_narrow_laser_sees_the_flat(self):
        run = self.json("simulate flat --fov 120 --range 6 --scan-cost 5 --map flat.png")
        self.assertGreater(run["coverage"], 0.98)
        self.assertEqual((self.folder / "flat.png").read_bytes()[:4], b"\x89PNG")

    def test_a_carmen_log_maps_its_room(self):
        """A round room of radius 3, seen from its middle in three directions."""
        lines = [f"FLASER 181 {'3.0 ' * 181}0 0 {turn * math.pi / 4} 0 0 0 0 host 0\r\n"
                 for turn in range(3)]
        (self.folder / "room.log").write_text("".join(lines))
        outcome = self.json("replay room.log --map room.yaml")
        self.assertEqual((outcome["replayed"], outcome["skipped"]), (3, 0))
        self.assertAlmostEqual(outcome["progress"]["floor_area"], 9 * math.pi * 3 / 4, delta=1.5)

    def test_a_tour_is_no_dearer_than_exploring(self):
        self.start_daemon()
        run = self.json("simulate flat")
        tour = self.json("tour flat --svg tour.svg")
        self.assertLessEqual(tour["lower_bound"], tour["cost"]["total"])
        self.assertLessEqual(tour["cost"]["total"], run["cost"]["total"])
        self.assertIn("scans", self.picture_text("tour.svg"))
        revisit = self.json("tour --svg revisit.svg --session", run["id"])
        self.assertAlmostEqual(revisit["cost"]["total"] / tour["cost"]["total"], 1, delta=0.03)
        self.assertLess(self.json("tour flat --robots 2")["makespan"], tour["makespan"])

    def test_a_revisit_keeps_the_settings_of_its_session(self):
        self.start_daemon()
        session = self.json("simulate flat --scan-cost 10 --robots 2")["id"]
        same = self.json("tour --session", session)
        self.assertEqual(len(same["robots"]), 2)
        self.assertAlmostEqual(same["cost"]["total"] - same["cost"]["travel"],
                               10 * same["cost"]["scans"])
        self.assertEqual(len(self.json("tour --robots 1 --session", session)["robots"]), 1)

    def test_a_tour_keeps_out(self):
        tour = self.json("tour flat --keep-out 7,-1,14,9 --robot-radius 0.2", status=6)
        self.assertEqual(tour["status"], "blocked")
        self.assertLessEqual(max(step["point"][0] for step in tour["robots"][0]["steps"]), 7)

    def test_the_adversary_costs_every_strategy_a_scan_for_each_shaft(self):
        self.client("bench adversary --aspect 10,1e3,1e6 --declare-edges --csv runs.csv "
                    "--strategy auto,scansearch,greedy,frontier --svg plot.svg")
        with open(self.folder / "runs.csv") as table:
            runs = list(csv.DictReader(table))
        self.assertEqual(len(runs), 12)
        for run in runs:
            self.assertGreater(int(run["scans"]), {"10": 1, "1e3": 5, "1e6": 12}[run["aspect"]])
            if run["strategy"] in ("auto", "scansearch"):
                self.assertLess(int(run["scans"]), 4 * math.log2(float(run["aspect"])))
            if run["strategy"] == "scansearch":
                self.assertLess(float(run["cost"]) / float(run["optimum"]),
                                float(run["competitive_bound"]))
        self.assertIn("optimum", self.picture_text("plot.svg"))

    def test_bench_goes_on_after_a_refusal_and_keeps_names_as_text(self):
        name = '=<b>&"x,y".wkt'
        (self.folder / name).write_text("POLYGON((0 0, 4 0, 0 3))")
        self.client("bench --strategy scansearch,auto --csv runs.csv --svg plot.svg", name,
                    status=6)
        with open(self.folder / "runs.csv") as table:
            runs = [(run["plan"], run["status"]) for run in csv.DictReader(table)]
        self.assertEqual(runs, [("'" + name, "premise_broken"), ("'" + name, "complete")])
        self.assertIn(name, self.picture_text("plot.svg"))

    def test_bench_sweeps_the_fleet(self):
        lines = self.client("bench flat --robots 1,3 --strategy tour,frontier --json").splitlines()
        runs = [json.loads(line) for line in lines]
        self.assertEqual([len(run["shares"]) for run in runs], [1, 1, 3, 3])
        for alone, together in zip(runs, runs[2:]):
            self.assertAlmostEqual(sum(together["shares"]), 1, places=3)
            self.assertLess(together["makespan"], alone["makespan"])

    def test_greedy_falls_into_the_first_trap(self):
        lines = self.client("bench trap-extensions --edges 100 --strategy scansearch,greedy --json")
        scansearch, greedy = (json.loads(line) for line in lines.splitlines())
        self.assertGreater(greedy["cost"], 3 * scansearch["cost"])


if __name__ == "__main__":
    unittest.main()
