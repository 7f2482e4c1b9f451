"""The README's curl session works as written, and the help agrees with the program."""
import json
import re
import shlex
import unittest

from programs import SOURCE, ProgramTest


class Readme(ProgramTest):
    def test_the_curl_session_completes(self):
        blocks = re.findall(r"```sh\n(.*?)```", (SOURCE / "README.md").read_text(), re.DOTALL)
        session = next(block for block in blocks if "/v1/sessions" in block)
        self.start_daemon()
        printed = self.execute(["bash", "-e", "-o", "pipefail", "-c", session]).stdout
        answers = [json.loads(line) for line in printed.splitlines() if line.startswith("{")]
        self.assertEqual(answers[0]["action"], "scan")
        self.assertEqual(answers[-1]["status"], "complete")
        self.assertIn("<svg", next(self.folder.glob("*.svg")).read_text())

    def test_every_example_has_known_options(self):
        commands = re.findall(r"^  (\w+)  ", self.client("--help").split("Environment")[0], re.M)
        self.assertIn("simulate", commands)
        pages = [self.client("help", command) for command in commands]
        pages.append((SOURCE / "docs/cli.md").read_text())
        examples = re.findall(r"^(?:  \$ )?scansearch ([a-z].*)", "\n".join(pages), re.M)
        self.assertGreater(len(examples), len(commands))
        for example in examples:
            words = shlex.split(example.split("|")[0], comments=True)
            self.assertIn("Usage:", self.client("", *words, "--help"))

    def test_bash_completes_commands_options_and_samples(self):
        def complete(*words):
            script = (f"source '{SOURCE}/client/share/{words[0]}'; COMP_WORDS=({' '.join(words)}); "
                      f"COMP_CWORD={len(words) - 1}; "
                      f"_{words[0]} {words[0]} {words[-1]} {words[-2]}; echo ${{COMPREPLY[*]}}")
            return self.execute(["bash", "-c", script]).stdout.split()
        self.assertEqual(complete("scansearch", "sim"), ["simulate"])
        self.assertEqual(complete("scansearch", "simulate", "--scan"), ["--scan-cost"])
        self.assertEqual(complete("scansearch", "simulate", "off"), ["office"])
        self.assertEqual(complete("scansearchd", "--lis"), ["--listen"])


if __name__ == "__main__":
    unittest.main()
