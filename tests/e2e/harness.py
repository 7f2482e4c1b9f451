"""Real daemons on loopback, and a client that holds every reply against the reference."""
import http.client
import json
import os
import resource
import signal
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import contract
from contract import SOURCE

BUILD = Path(os.environ.get("SCANSEARCH_BUILD", SOURCE / "build"))
PATIENCE = 120  # seconds; only there to end a hang
LOST = (OSError, http.client.HTTPException)
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if not name.startswith(("SCANSEARCH", "PG"))} | {"no_proxy": "127.0.0.1"}

# A building like a U, and two scans that show all of it.
U_SHAPE = [[0, 0], [10, 0], [10, 6], [7, 6], [7, 2], [3, 2], [3, 6], [0, 6]]
WEST = {"seq": 0, "position": [1, 1], "open": [2],
        "outline": [[0, 0], [10, 0], [10, 2.5], [7, 2], [3, 2], [3, 6], [0, 6]]}
EAST = {"seq": 1, "position": [7, 1], "open": [5],
        "outline": [[0, 0], [10, 0], [10, 6], [7, 6], [7, 2], [3, 2], [0, 2.75]]}
# WEST under a vault of many walls. The more walls, the longer a robot may scan on one spot.
VAULTED_WEST = WEST | {"outline": WEST["outline"][:5] + [
    [3 - i / 40, 6 + i * (120 - i) / 7200] for i in range(121)]}


def until(condition):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return value


class Reply:
    def __init__(self, response):
        self.status, self.headers, self.body = response.status, response.headers, response.read()

    @property
    def json(self):
        return json.loads(self.body)

    def __getitem__(self, name):
        return self.json[name]


class Stream:
    """Server-sent events."""

    def __init__(self, link, path, headers):
        self.link = link
        link.request("GET", path, headers=headers)
        self.response = link.getresponse()
        assert self.response.headers.get_content_type() == "text/event-stream"

    def next(self):
        """The next event's fields, or None at the stream's end."""
        fields = {}
        deadline = time.monotonic() + PATIENCE
        while line := self.response.readline().decode():
            assert time.monotonic() < deadline, "only heartbeats came"
            if line == "\n" and "data" in fields:
                if "event" not in fields:
                    contract.check_line(fields["data"])
                return fields | {"data": json.loads(fields["data"])}
            name, _, value = line.rstrip("\n").partition(": ")
            fields[name] = value
        return None


class Server:
    """The client's side of whatever listens on a port."""

    def __init__(self, port, token=None):
        self.port = port
        self.url = f"http://127.0.0.1:{port}"
        self.headers = {"Authorization": f"Bearer {token}"} if token else {}

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)

    def socket(self):
        return socket.create_connection(("127.0.0.1", self.port), PATIENCE)

    def call(self, method, path, body=None, headers=None, checked=True):
        """A dict is sent as JSON, and anything else as it is."""
        value = body if isinstance(body, dict) else None
        link = self.connect()
        try:
            link.request(method, path, body if value is None else json.dumps(value).encode(),
                         self.headers | (headers or {}))
            reply = Reply(link.getresponse())
        finally:
            link.close()
        if checked:
            contract.check_exchange(method, path, value, reply)
        return reply

    def ok(self, method, path, body=None, headers=None):
        reply = self.call(method, path, body, headers)
        assert reply.status < 300, f"{method} {path}: {reply.body}"
        return reply

    def get(self, path):
        return self.ok("GET", path)

    def post(self, path, body=None):
        return self.ok("POST", path, body)

    def create(self, **settings):
        """Returns the session's path."""
        start = {} if "robots" in settings else {"start": [1, 1]}
        return self.post("/v1/sessions", start | settings).headers["Location"]

    def create_with_waiter(self, **settings):
        """Two robots and one open edge. Returns the session, the worker and the waiter."""
        session = self.create(robots=[{"id": name, "start": [1, 1]} for name in "ab"],
                              strategy="frontier", coverage="stitched", **settings)
        for name in "ab":
            self.post(session + "/scans", WEST | {"robot": name})
        by_state = {robot["state"]: robot["id"] for robot in self.get(session)["robots"]}
        return session, by_state["working"], by_state["waiting"]

    def entries(self, session):
        log = self.call("GET", session + "/log", checked=False)
        return [json.loads(line) for line in log.body.splitlines()]

    def metric(self, name):
        lines = self.get("/metrics").body.decode().splitlines()
        return dict(line.rsplit(" ", 1) for line in lines).get("scansearch_" + name)


class Daemon(Server):
    def __init__(self, *options, store="memory", environment=None):
        self.errors = tempfile.NamedTemporaryFile("a")
        self.process = subprocess.Popen(
            [BUILD / "scansearchd", "--listen", "127.0.0.1:0",
             *(["--store", store] if store else []), *map(str, options)],
            env=ENVIRONMENT | (environment or {}), stdout=subprocess.PIPE, stderr=self.errors)
        with self.process.stdout as output:
            line = output.readline()
        assert line.startswith(b"listening on http"), self.log()
        super().__init__(int(line.rsplit(b":", 1)[1]))

    def connect(self):
        if self.errors.closed:
            raise ConnectionRefusedError("its port may be somebody else's by now")
        return super().connect()

    def log(self):
        return Path(self.errors.name).read_text()

    def limit(self, kind, amount):
        resource.prlimit(self.process.pid, kind, (amount, resource.RLIM_INFINITY))

    def kilobytes(self, figure):
        """One of the kernel's figures of its memory, such as VmHWM."""
        return int(Path(f"/proc/{self.process.pid}/status").read_text()
                   .split(figure + ":")[1].split()[0])

    def kill(self):
        with self.errors:
            self.process.kill()
            log = self.log()
        assert self.process.wait() == -signal.SIGKILL and "Sanitizer" not in log, log[-5000:]

    def stop(self):
        """Returns its log. Under a sanitizer, a finding spoils the exit status."""
        if self.errors.closed:
            return None
        with self.errors:
            self.process.terminate()
            assert self.process.wait(PATIENCE) == 0, self.log()[-5000:]
            return self.log()


def run(program, *arguments, environment=None):
    return subprocess.run([BUILD / program, *map(str, arguments)], capture_output=True, text=True,
                          env=ENVIRONMENT | (environment or {}), timeout=10 * PATIENCE)


def record(words):
    """The log of a simulated exploration, as a list of entries."""
    with tempfile.NamedTemporaryFile() as log:
        done = run("scansearch", "simulate", *words.split(), "--log", log.name)
        assert done.returncode == 0 or "out_of_budget" in done.stdout, done.stdout + done.stderr
        return [json.loads(line) for line in Path(log.name).read_text().splitlines()]


def reports_of(log):
    """What to send again: each report's route and body, and the reply that it must get."""
    routes = {"scan": "/scans", "blocked": "/blocked"}
    return [(routes[entry["type"]], entry["report"], entry["reply"])
            for entry in log if "report" in entry]


class DaemonTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def start(self, *options, **more):
        daemon = Daemon(*options, **more)
        self.addCleanup(daemon.stop)
        return daemon

    def follow(self, server, path, headers=None):
        stream = Stream(server.connect(), path, server.headers | (headers or {}))
        self.addCleanup(stream.link.close)
        return stream

    def assertRefused(self, reply, status, code, words="", pointer=None):
        self.assertEqual((reply.status, reply.json.get("code")), (status, code), reply.body)
        self.assertIn(words, reply["detail"])
        if pointer is not None:
            self.assertEqual(reply["pointer"], pointer)

    def assertWillNotStart(self, words, *options, status=2, environment=None):
        done = run("scansearchd", "--listen", "127.0.0.1:0", "--store", "memory", *options,
                   environment=environment)
        self.assertEqual((done.returncode, done.stdout), (status, ""))
        self.assertIn(words, done.stderr)
        return done.stderr
