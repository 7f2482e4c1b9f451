"""The manual's examples work, and leave nothing out."""
import re
import shutil
import subprocess
import unittest

import contract
from harness import ENVIRONMENT, SOURCE, DaemonTest, run

API = (SOURCE / "docs/api.md").read_text()
# Any refusal fails the script. Status 28 is the stream that --max-time cuts off.
STRICT_CURL = 'curl() { command curl --fail-with-body "$@" || [ $? = 28 ]; }\n'


class ManualTest(DaemonTest):
    @unittest.skipUnless(shutil.which("curl") and shutil.which("jq"), "needs curl and jq")
    def test_every_route_has_an_example_that_works(self):
        daemon = self.start()
        script = STRICT_CURL + "".join(re.findall(r"```sh\n(.*?)```", API, re.DOTALL))
        done = subprocess.run(["bash", "-euo", "pipefail", "-c", script], cwd=self.folder,
                              env=ENVIRONMENT | {"URL": daemon.url}, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout[-1000:] + done.stderr)
        used = set(re.findall(r'requests_total\{method="(\w+)",route="([^"]+)",status="2',
                              daemon.get("/metrics").body.decode()))
        self.assertEqual(used, {(method.upper(), path)
                                for path, item in contract.REFERENCE["paths"].items()
                                for method in set(item) - {"parameters"}})

    def test_every_setting_code_and_flag_is_listed(self):
        schemas = contract.REFERENCE["components"]["schemas"]
        codes = schemas["Problem"]["properties"]["code"]["enum"]
        for name in *schemas["Settings"]["properties"], *codes:
            self.assertIn(f"`{name}`", API)
        flags = re.findall(r"^  (--[a-z-]+)", run("scansearchd", "--help").stdout, re.MULTILINE)
        listed = re.findall(r"^\| `--.*?\|", (SOURCE / "docs/operating.md").read_text(),
                            re.MULTILINE)
        self.assertCountEqual(flags, re.findall(r"--[a-z-]+", "".join(listed)))


if __name__ == "__main__":
    unittest.main()
