"""A PostgreSQL and an nginx of the tests' own."""
import glob
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from harness import SOURCE, Server, until

SEARCH_PATH = os.pathsep.join([*glob.glob("/usr/lib/postgresql/*/bin"), "/usr/sbin",
                               os.environ["PATH"]])
INITDB = shutil.which("initdb", path=SEARCH_PATH)
NGINX = shutil.which("nginx", path=SEARCH_PATH)


class Postgres:
    """It listens only on a socket in its own folder."""

    def __init__(self):
        self.folder = tempfile.mkdtemp()
        self.user = "nobody" if os.geteuid() == 0 else None  # it refuses to run as root
        if self.user:
            shutil.chown(self.folder, self.user)
        self.run("initdb", "--no-sync", "-A", "trust", "-U", "test", "-E", "UTF8", "--no-locale",
                 "-D", "data")
        self.start()

    def run(self, program, *arguments):
        subprocess.run([Path(INITDB).resolve().with_name(program), *arguments], cwd=self.folder,
                       user=self.user, env={"PATH": SEARCH_PATH}, check=True,
                       stdout=subprocess.DEVNULL)

    def start(self):
        self.run("pg_ctl", "start", "-D", "data", "-l", "log", "-o", f"-h '' -k {self.folder}")

    def crash(self):
        self.run("pg_ctl", "stop", "-D", "data", "-m", "immediate")

    def url(self, database="postgres"):
        return f"postgresql://test@/{database}?host={self.folder}"

    def execute(self, sql):
        self.run("psql", "-X", "-c", "SET client_min_messages = warning; " + sql, self.url())

    def remove(self):
        self.crash()
        shutil.rmtree(self.folder)


class Nginx(Server):
    """With the configuration that Compose uses, but for its addresses."""

    def __init__(self, folder, daemons, token):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            super().__init__(probe.getsockname()[1], token)
        site = (SOURCE / "docker/nginx.conf").read_text()
        site = site.replace("listen 8080", f"listen 127.0.0.1:{self.port}")
        for number, daemon in enumerate(daemons, 1):
            site = site.replace(f"daemon{number}:8080", f"127.0.0.1:{daemon.port}")
        paths = "".join(f"{kind}_temp_path {kind};"
                        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        (folder / "nginx.conf").write_text(
            "daemon off; master_process off; pid pid; error_log nginx.log; events {}"
            f"http {{ access_log off; {paths}\n{site}}}")
        self.process = subprocess.Popen([NGINX, "-p", folder, "-c", "nginx.conf", "-e", "stderr"])
        until(lambda: (folder / "pid").exists() or self.process.poll() is not None)
        assert self.process.poll() is None

    def stop(self):
        self.process.terminate()
        self.process.wait()
