#!/usr/bin/env python3
"""A robot's whole loop. Put your own robot in the place of ToyRobot.

    robot_loop.py [SESSION]      with a session's id, it resumes after a reboot
"""
import http.client
import json
import math
import os
import sys
import time
import urllib.error
import urllib.request
from typing import Any, Optional

Json = dict[str, Any]
Point = list[float]


class ToyRobot:
    """Stands in for the hardware: an all-round laser in an L-shaped room."""

    settings = {"sensor": {"type": "ranges", "range_max": 5}, "robot_radius": 0.2}
    corners = [0j, 10 + 0j, 10 + 3j, 3 + 3j, 3 + 8j, 8j]

    def __init__(self) -> None:
        self.position, self.heading = [1.0, 1.0], 0.0

    def drive(self, path: list[Point], heading: Optional[float]) -> Optional[Point]:
        """Follows the path and turns. Returns None, or the point that it could not pass."""
        self.position = path[-1]
        self.heading = self.heading if heading is None else heading
        return None

    def scan(self) -> Json:
        """Returns the fields of a LaserScan."""
        step = math.tau / 720
        return {"angle_min": 0, "angle_increment": step, "range_min": 0.05, "range_max": 5,
                "ranges": [self.measure(self.heading + i * step) for i in range(720)]}

    def measure(self, angle: float) -> float:
        beam = complex(math.cos(angle), math.sin(angle))
        ends = [(corner - complex(*self.position)) / beam for corner in self.corners]
        hits = [a.real + (b - a).real * a.imag / (a - b).imag
                for a, b in zip(ends, ends[1:] + ends[:1]) if (a.imag < 0) != (b.imag < 0)]
        return min((hit for hit in hits if 0 < hit < 5), default=math.inf)


def call(path: str, body: Optional[Json] = None) -> Json:
    """Tries for a minute. A report that arrives twice counts once."""
    url = os.environ.get("SCANSEARCH_URL", "http://127.0.0.1:8080").rstrip("/") + path
    request = urllib.request.Request(url, None if body is None else json.dumps(body).encode())
    request.add_header("Content-Type", "application/json")
    request.add_header("Idempotency-Key", os.urandom(16).hex())
    if "SCANSEARCH_TOKEN" in os.environ:
        request.add_header("Authorization", "Bearer " + os.environ["SCANSEARCH_TOKEN"])
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        try:
            with urllib.request.urlopen(request, timeout=30) as response:
                return dict(json.load(response))
        except urllib.error.HTTPError as refusal:
            if refusal.code not in (429, 502, 503, 504):
                sys.exit(f"{url}: {refusal.code} {refusal.read().decode(errors='replace')}")
        except (OSError, http.client.HTTPException) as fault:
            print(f"{url}: {fault}; trying again", file=sys.stderr)
        time.sleep(1)
    sys.exit(f"{url}: no answer for a minute")


def explore(robot: ToyRobot, session_id: Optional[str] = None) -> Json:
    """Returns the last reply."""
    if session_id is None:
        settings = {"start": robot.position, "scan_cost": 10, "metric": "l2", **robot.settings}
        session_id = call("/v1/sessions", settings)["id"]
        print("session", session_id, flush=True)
    session = f"/v1/sessions/{session_id}"
    reply = call(f"{session}/next")
    while True:
        step = reply["next"]
        obstacle = robot.drive(step["path"], step.get("heading"))
        report = {"seq": step["seq"], "position": robot.position}
        if obstacle is not None:
            reply = call(f"{session}/blocked", {**report, "at": obstacle})
        elif step["action"] == "finish":
            return reply
        else:
            laser = robot.scan()
            # JSON has no infinity and no NaN, so they travel as "inf", "-inf" and "nan".
            laser["ranges"] = [r if math.isfinite(r) else str(r) for r in laser["ranges"]]
            reply = call(f"{session}/scans", {**report, "heading": robot.heading, "laser": laser})


if __name__ == "__main__":
    last = explore(ToyRobot(), *sys.argv[1:2])
    print(f"{last['status']}: {last['cost']['scans']} scans, {last['cost']['travel']:.1f} m driven,"
          f" {last['progress']['floor_area']:.1f} square metres seen")
    sys.exit(last["status"] != "complete")
