"""The service's figures, each as a ratio within one run. Linux only.

Usage: service.py [throughput] [resume] [streams] [capacity]"""
import contextlib
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import BUILD, Daemon, Reply, Stream, record, reports_of, run

CLIENTS = 64
ROUNDS = 3


def cpu_seconds(process):
    threads = Path(f"/proc/{process.pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def script(folder, words, scans=None):
    """A recorded session, or its first scans, as a file for the load generator."""
    log = record(words)
    bodies = [log[0]["settings"], *(report for _, report, _ in reports_of(log)[:scans])]
    file = folder / words
    file.write_text("".join(json.dumps(body, separators=(",", ":")) + "\n" for body in bodies))
    return file


def load(process, port, clients, sessions, scripts):
    """Returns the steps a second, and the server's CPU seconds for each."""
    began, used = time.perf_counter(), cpu_seconds(process)
    done = run("tests/bench/load", port, clients, sessions, *scripts)
    assert done.returncode == 0, done.stderr
    steps = int(done.stdout)
    return steps / (time.perf_counter() - began), (cpu_seconds(process) - used) / steps


@contextlib.contextmanager
def running(*options, store="memory"):
    daemon = Daemon(*options, store=store)
    try:
        yield daemon
    finally:
        daemon.stop()


def throughput(folder):
    for strategy, sessions in ("scansearch", 2 * CLIENTS), ("auto", CLIENTS):
        scripts = [script(folder, f"rooms --seed {seed} --edges {edges} --strategy {strategy}")
                   for seed, edges in enumerate((50, 100, 200, 350))]
        with running(store=folder / f"{strategy}.db") as daemon, subprocess.Popen(
                [BUILD / "tests/bench/bare", folder / f"bare-{strategy}.db"],
                stdin=subprocess.PIPE, stdout=subprocess.PIPE) as bare:
            servers = (daemon.process, daemon.port), (bare, int(bare.stdout.readline()))
            rounds = [[load(*server, CLIENTS, sessions, scripts) for server in servers]
                      for _ in range(ROUNDS)]
        own, floor = sorted(rounds, key=lambda each: each[0][0] / each[1][0])[ROUNDS // 2]
        print(f"{strategy}: {own[0]:.0f} steps/s at {own[1] * 1e3:.2f} ms of CPU; bare handler "
              f"{floor[0]:.0f} at {floor[1] * 1e3:.2f}; ratio {own[0] / floor[0]:.2f}")


def resume(folder):
    for strategy in "auto", "scansearch":
        file = script(folder, f"rooms --edges 1000 --strategy {strategy}", -1)
        store = folder / f"resume-{strategy}.db"
        with running(store=store) as daemon:
            load(daemon.process, daemon.port, 1, 1, [file])
            planned = cpu_seconds(daemon.process)
        with running(store=store) as daemon:
            [row] = daemon.get("/v1/sessions")["sessions"]
            idle, small = cpu_seconds(daemon.process), daemon.kilobytes("VmRSS")
            daemon.get(f"/v1/sessions/{row['id']}/next")
            resumed, grown = cpu_seconds(daemon.process) - idle, daemon.kilobytes("VmRSS") - small
        print(f"{strategy}, {row['cost']['scans']} scans: planned in {(planned - idle) * 1e3:.0f} "
              f"ms of CPU, resumed in {resumed * 1e3:.0f} ms and {grown / 1024:.1f} MiB; "
              f"ratio {resumed / (planned - idle):.2f}")


def timed_steps(daemon, log, audience):
    session, seconds = daemon.create(**log[0]["settings"]), []
    streams = [Stream(daemon.connect(), session + "/events", {}) for _ in range(audience)]
    with contextlib.closing(daemon.connect()) as link:
        for route, report, _ in reports_of(log):
            body = json.dumps(report).encode()
            time.sleep(0.01)  # so that the streams are fed many times meanwhile
            began = time.perf_counter()
            link.request("POST", session + route, body)
            assert Reply(link.getresponse()).status == 200
            seconds.append(time.perf_counter() - began)
    for stream in streams:
        assert b"id: %d\n" % (len(log) - 1) in stream.response
        stream.link.close()
    daemon.ok("DELETE", session)
    return seconds


def streams(folder):
    log, seconds = record("rooms --edges 400 --strategy scansearch"), {0: [], 100: []}
    with running() as daemon:
        for audience in [0, 100] * 2 * ROUNDS:
            seconds[audience] += timed_steps(daemon, log, audience)
    alone, watched = map(statistics.median, seconds.values())
    print(f"median step: {alone * 1e3:.2f} ms, and {watched * 1e3:.2f} ms with 100 streams of its "
          f"session; ratio {watched / alone:.2f}")


def capacity(folder):
    file = script(folder, "office --strategy scansearch", 8)
    for label, options in ("default", []), ("all in memory", ["--max-cached", 10000]):
        with running("--quiet", *options, store=folder / f"{label}.db") as daemon:
            load(daemon.process, daemon.port, CLIENTS, 10000, [file])
            print(f"10,000 sessions of 8 scans, {label}: {daemon.kilobytes('VmHWM') >> 10} MiB")


if __name__ == "__main__":
    BENCHMARKS = {each.__name__: each for each in (throughput, resume, streams, capacity)}
    for name in sys.argv[1:] or BENCHMARKS:
        # Beside the build, because /tmp is often no disk.
        with tempfile.TemporaryDirectory(dir=BUILD) as scratch:
            BENCHMARKS[name](Path(scratch))
