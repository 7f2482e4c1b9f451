"""Runs the built programs in a folder and an environment of their own."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SCANSEARCH_BUILD", SOURCE / "build"))


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.environment = {name: value for name, value in os.environ.items()
                            if not name.startswith("SCANSEARCH")}
        self.environment["PATH"] = f"{BUILD}:{os.environ['PATH']}"
        self.environment["no_proxy"] = "127.0.0.1,localhost"

    def start_daemon(self, *options):
        """Later commands use this daemon. Returns its URL."""
        self.daemon = daemon = subprocess.Popen(
            [BUILD / "scansearchd", "--listen", "127.0.0.1:0", "--store", "memory", *options],
            cwd=self.folder, env=self.environment, text=True, stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL)
        self.addCleanup(self.stop_daemon, daemon)
        self.environment["SCANSEARCH_URL"] = daemon.stdout.readline().split()[-1]
        return self.environment["SCANSEARCH_URL"]

    def stop_daemon(self, daemon):
        daemon.terminate()
        daemon.wait()
        daemon.stdout.close()
        self.assertEqual(daemon.returncode, 0)

    def execute(self, command, status=0, text=None):
        done = subprocess.run(command, cwd=self.folder, env=self.environment, input=text or "",
                              capture_output=True, text=True, timeout=300)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        self.assertNotIn("Sanitizer", done.stderr)
        return done

    def client(self, words, *more, status=0, text=None):
        """Returns what it printed: to standard output if it succeeded, else to both."""
        done = self.execute([BUILD / "scansearch", *words.split(), *more], status, text)
        return done.stdout if status == 0 else done.stdout + done.stderr

    def json(self, words, *more, status=0, text=None):
        return json.loads(self.client(words, *more, "--json", status=status, text=text))
