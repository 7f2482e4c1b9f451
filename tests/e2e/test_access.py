"""Tokens, browsers and TLS."""
import http.client
import re
import shutil
import signal
import ssl
import subprocess
import unittest
import warnings

import contract
from harness import WEST, DaemonTest, until


def bearer(token):
    return {"Authorization": "Bearer " + token}


class AccessTest(DaemonTest):
    def start_with_tokens(self, *options):
        self.tokens = self.folder / "tokens"
        self.tokens.write_bytes(b"\xef\xbb\xbfsecret-full\r\n# a note\r\n\r\n"
                                b"secret-eyes\tRead-Only")
        daemon = self.start("--token-file", self.tokens, *options)
        daemon.headers = bearer("secret-full")
        return daemon

    def test_every_route_is_guarded_as_the_reference_says(self):
        daemon = self.start_with_tokens()
        session = daemon.create()
        for pattern, item in contract.REFERENCE["paths"].items():
            path = re.sub(r"\{\w+\}", "r1", pattern.replace("{id}", session[-32:]))
            for method in set(item) - {"parameters"}:
                stranger = daemon.call(method.upper(), path, headers={"Authorization": ""})
                self.assertEqual(stranger.status == 401, item[method].get("security") != [], path)
                if method != "get":
                    reader = daemon.call(method.upper(), path, headers=bearer("secret-eyes"))
                    self.assertRefused(reader, 403, "forbidden", "read-only")
        self.assertEqual(daemon.ok("GET", session, headers=bearer("secret-eyes"))["log_length"], 2)
        for token in "secret-ful", "secret-fulll", "secret", "read-only", "#", "", "x" * 600:
            reply = daemon.call("GET", session + "?token=secret-full", headers=bearer(token))
            self.assertRefused(reply, 401, "unauthorized")
            self.assertEqual(reply.headers["WWW-Authenticate"], "Bearer")
        self.assertNotIn("secret", daemon.stop())

    def test_hangup_reloads_the_tokens(self):
        daemon = self.start_with_tokens()
        session = daemon.create()
        stream = self.follow(daemon, session + "/events?from=2", bearer("secret-eyes"))
        self.tokens.write_text("secret-new secret-typo\n")
        daemon.process.send_signal(signal.SIGHUP)
        until(lambda: "old tokens stay" in daemon.log())
        daemon.get(session)
        self.tokens.write_text("secret-new\n")
        daemon.process.send_signal(signal.SIGHUP)
        until(lambda: "Tokens reloaded: 1" in daemon.log())
        self.assertEqual(daemon.call("GET", session).status, 401)
        daemon.ok("POST", session + "/scans", WEST, bearer("secret-new"))
        self.assertIsNone(stream.next())
        self.assertNotIn("secret", daemon.stop())

    def test_unsafe_starts_are_refused(self):
        self.assertWillNotStart("--token-file", "--listen", "0.0.0.0:0")
        tokens = self.folder / "tokens"
        self.assertWillNotStart("No such file", "--token-file", tokens, status=1)
        for text, words in (b"# none\n", "no token"), ("secret".encode("utf-16"), "UTF-16"):
            tokens.write_bytes(text)
            self.assertWillNotStart(words, "--token-file", tokens)

    def test_other_pages_cannot_drive_it(self):
        daemon = self.start("--allow-origin", "https://fleet.test/", "--allow-host", "robot.test")
        body = {"start": [1, 1]}
        for headers in ({"Origin": "http://other.test"}, {"Origin": "null"},
                        {"Origin": "https://fleet.test.other.test"},
                        {"Origin": "http://127.0.0.1:1"},
                        {"Host": "other.test", "Origin": "http://other.test"}):
            reply = daemon.call("POST", "/v1/sessions", body, headers)
            self.assertRefused(reply, 403, "forbidden", "--allow-")
            self.assertNotIn("Access-Control-Allow-Origin", reply.headers)
        self.assertEqual(daemon.get("/v1/sessions")["sessions"], [])
        for headers in {"Origin": daemon.url}, {"Host": "LocalHost:1"}, {"Host": "robot.test"}:
            daemon.ok("POST", "/v1/sessions", body, headers)

    def test_listed_origins_get_cors(self):
        daemon = self.start_with_tokens("--allow-origin", "https://a.test,https://fleet.test")
        page = {"Origin": "https://fleet.test", "Authorization": ""}
        preflight = daemon.ok("OPTIONS", "/v1/sessions", headers=page)
        self.assertEqual(preflight.headers["Access-Control-Allow-Methods"], "GET, POST")
        self.assertIn("Authorization", preflight.headers["Access-Control-Allow-Headers"])
        refusal = daemon.call("GET", "/v1/sessions", headers=page)
        self.assertEqual((refusal.status, refusal.headers["Access-Control-Allow-Origin"]),
                         (401, "https://fleet.test"))

    @unittest.skipUnless(shutil.which("openssl"), "needs openssl")
    def test_tls_is_1_2_or_later(self):
        certificate, key = self.folder / "cert.pem", self.folder / "key.pem"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key,
                        "-out", certificate, "-subj", "/CN=test", "-addext",
                        "subjectAltName=IP:127.0.0.1"], check=True, capture_output=True)
        self.assertWillNotStart("PEM", "--tls-cert", key, "--tls-key", key, status=1)
        daemon = self.start("--tls-cert", certificate, "--tls-key", key)

        def create_over(version):
            context = ssl.create_default_context(cafile=certificate)
            context.set_ciphers("ALL:@SECLEVEL=0")
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)
                context.minimum_version = context.maximum_version = version
            daemon.connect = lambda: http.client.HTTPSConnection("127.0.0.1", daemon.port,
                                                                 context=context)
            daemon.post(daemon.create() + "/scans", WEST)

        create_over(ssl.TLSVersion.TLSv1_3)
        create_over(ssl.TLSVersion.TLSv1_2)
        self.assertRaises(OSError, create_over, ssl.TLSVersion.TLSv1_1)


if __name__ == "__main__":
    unittest.main()
