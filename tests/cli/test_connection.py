"""Tokens, TLS, and a link that loses answers."""
import http.client
import http.server
import socket
import threading
import unittest
from urllib.parse import urlsplit

from programs import ProgramTest


class UnreliableProxy(http.server.BaseHTTPRequestHandler):
    """Passes every request on, but of some answers gives nothing or a 502."""

    def relay(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        daemon = http.client.HTTPConnection(self.server.daemon)
        headers = {name: value for name, value in self.headers.items() if name != "Host"}
        daemon.request(self.command, self.path, body, headers)
        answer = daemon.getresponse()
        content = answer.read()
        daemon.close()
        self.server.requests += 1
        if self.server.requests % 7 == 4:
            self.send_error(502)
        elif self.server.requests % 7 != 1:
            self.send_response(answer.status)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

    do_GET = do_POST = relay

    def log_message(self, *_):
        pass


class Connection(ProgramTest):
    def test_lost_answers_change_nothing(self):
        proxy = http.server.HTTPServer(("127.0.0.1", 0), UnreliableProxy)
        proxy.daemon, proxy.requests = urlsplit(self.start_daemon()).netloc, 0
        threading.Thread(target=proxy.serve_forever).start()
        self.addCleanup(proxy.server_close)
        self.addCleanup(proxy.shutdown)
        troubled = self.json(f"simulate flat --patience 20 --url 127.0.0.1:{proxy.server_port}")
        self.assertEqual(len(self.client("list --json").splitlines()), 1)
        self.assertEqual(troubled["cost"], self.json("simulate flat")["cost"])

    def test_no_daemon_is_said_at_once(self):
        with socket.socket() as unused:
            unused.bind(("127.0.0.1", 0))
            said = self.client(f"list --url 127.0.0.1:{unused.getsockname()[1]}", status=3)
        self.assertIn("is scansearchd running", said)
        self.assertNotIn("retrying", said)

    def test_tokens(self):
        full, reader = "f" * 32, "r" * 32
        (self.folder / "tokens").write_text(f"# ours\n{full}\n{reader} read-only\n")
        self.start_daemon("--token-file", "tokens")
        self.client("list", status=4)
        self.environment["SCANSEARCH_TOKEN"] = reader
        self.client("list")
        self.client("create --start 0,0", status=4)
        self.client("create --start 0,0 --token-file tokens")

    def test_tls_needs_a_trusted_certificate(self):
        self.execute("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes "
                     "-keyout key.pem -out cert.pem -days 2 -subj /CN=test "
                     "-addext subjectAltName=IP:127.0.0.1".split())
        url = self.start_daemon("--tls-cert", "cert.pem", "--tls-key", "key.pem")
        self.assertTrue(url.startswith("https://"))
        self.assertIn("--ca-file", self.client("list", status=3))
        self.assertIn("readable --ca-file", self.client("list --ca-file missing.pem", status=3))
        self.assertEqual(self.json("simulate flat --ca-file cert.pem")["status"], "complete")


if __name__ == "__main__":
    unittest.main()
