"""Plans as operands, and mistakes on the command line."""
import unittest

from programs import ProgramTest


class Plans(ProgramTest):
    def test_a_generated_plan_reads_back(self):
        recipe = "spirals --seed 9 --aspect 1e6 --shortest-edge 0.5 --rotate -90 --start-on corner"
        self.client(f"generate {recipe} -o spiral.geojson")
        plan = self.json("plan spiral.geojson")
        self.assertAlmostEqual(plan["aspect_ratio"] / 1e6, 1, places=2)
        self.assertEqual((plan["min_edge"], plan["rectilinear"]), (0.5, True))
        self.assertEqual(self.client("plan spiral.geojson -o -"), self.client(f"generate {recipe}"))

    def test_millimetres_on_a_national_grid(self):
        corners = [(0, 0), (4000, 0), (4000, 100), (3900, 100), (3900, 3000), (0, 3000)]
        table = "".join(f"{x + 612345678},0;{y + 5812345678},0\r\n" for x, y in corners)
        (self.folder / "plan.csv").write_text("East;North\r\n" + table, encoding="utf-16")
        self.assertEqual(self.json("plan plan.csv")["floor_area"], 3900 * 3000 + 100 * 100)
        self.assertEqual(self.json("simulate plan.csv --scan-cost 1000")["status"], "complete")

    def test_mistakes_are_named(self):
        for words, status, cause in [
            ("simulat flat", 2, "is no command"),
            ("simulate flat --scancost 2", 2, "--scan-cost?"),
            ("simulate flat --scan 2", 2, "is no option"),
            ("simulate flat --name --json", 2, "takes a value"),
            ("simulate flat --json=yes", 2, "takes no value"),
            ("simulate flat --rotate 20", 2, "only for a generated family"),
            ("simulate flat --noise 0.1", 2, "only for a laser"),
            ("simulate flat --scan-cost=1,5", 2, "a number"),
            ("simulate flat --scan-cost -1", 2, "scan_cost"),
            ("simulate flat --strategy fronteer", 2, "frontier"),
            ("simulate flat --start 50,50", 2, "(50, 50) lies outside"),
            ("simulate flat --robots 2 --leave r3:1", 2, "one of the --robots"),
            ("simulate flat --map flat.bmp", 2, ".png"),
            ("simulate", 2, "takes PLAN"),
            ("simulate missing.wkt", 1, "no such file"),
            ("generate room", 2, "rooms?"),
            ("generate rooms --edges 1e9", 2, "from 4 to 5000"),
            ("generate rooms -o no/such/folder", 1, "No such file"),
        ]:
            with self.subTest(words):
                self.assertIn(cause, self.client(words, status=status))

    def test_a_failure_can_be_json(self):
        failure = self.json("plan -", status=2, text="0 0\n4 4\n4 0\n0 4\n")
        self.assertEqual(failure["code"], "invalid_plan")
        self.assertIn("(2, 2)", failure["detail"])

    def test_degrees_get_a_warning(self):
        for corners, warned in [("10.52 52.27\n10.521 52.27\n10.52 52.271", True),
                                ("10 52\n11 52\n10 53", False)]:
            said = self.execute(["scansearch", "plan", "-"], text=corners).stderr
            self.assertEqual("longitude" in said, warned)

    def test_version(self):
        self.assertRegex(self.client("--version"), r"^scansearch \d+\.\d+\.\d+\n$")


if __name__ == "__main__":
    unittest.main()
