"""The docs' commands print what the docs show. With SADDLE_REWRITE=1, this writes what they print into the docs.

A ```console block holds commands after "$ ", each followed by its output. A page's blocks run in one shell. A ```pycon
block is a Python session, for doctest.
"""

import contextlib
import doctest
import math
import os
import re
import signal
import subprocess

from harness import BIN, ROOT, Case, answer, environment, free_address, output
from package import saddle
from saddle.v1 import game_pb2

PAGES = [*sorted(ROOT.glob("*.md")), ROOT / "examples/README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?<=```console\n).*?(?=```)", re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*\n)((?:(?!\$ ).*\n)*)", re.M)
SEPARATOR = "--- next command ---\n"
NUMBER = re.compile(r"(?<![\w.])(-?\d+\.\d+(?:e[-+]?\d+)?)")


def steady(text):
    """Without what differs from run to run, or from processor to processor: times, ids and gaps of rounding's size."""
    text = re.sub(r"\d+ rounds? and [\d.e-]+ s\b|\b[0-9a-f]{20,}\b|\(gap [^)]*\)|\(to within [^)]*\)", "#", text)
    return re.sub(r"(?<!\S)-?\d(\.\d+)?e-1\d\b|(?<!\S)0(?= )", "0", text).split()


def agrees(shown, printed):
    """Numbers may differ in their seventh digit."""
    ours, theirs = (NUMBER.split(" ".join(steady(text))) for text in (shown, printed))
    return len(ours) == len(theirs) and ours[::2] == theirs[::2] and all(
        math.isclose(float(a), float(b), rel_tol=1e-6) for a, b in zip(ours[1::2], theirs[1::2]))


def rewritten(page, outputs):
    """The page, with the next of the outputs in place of each one that it shows wrongly."""
    def step(found):
        command, shown, now = *found.groups(), next(outputs)
        return f"$ {command}{shown if agrees(shown, now) else now}"
    return BLOCK.sub(lambda block: COMMAND.sub(step, block[0]), page)


class Checker(doctest.OutputChecker):
    def check_output(self, want, got, optionflags):
        return agrees(want.replace("<BLANKLINE>", ""), got)


class Docs(Case):
    def setUp(self):
        super().setUp()
        (self.folder / "examples").symlink_to(ROOT / "examples")

    def run_commands(self, commands):
        """Each one's output, with its standard error. Servers that they leave running are stopped."""
        address, http = free_address(), free_address()
        script = "".join(f"{command}echo '{SEPARATOR[:-1]}'\n" for command in commands)
        script = script.replace("127.0.0.1:50051", address).replace("127.0.0.1:8080", http)
        extra = {"PATH": f"{BIN}:/usr/bin:{os.environ['PATH']}", "SADDLE_BIN": str(BIN), "PYTHONDONTWRITEBYTECODE": "1",
                 "NODE_PATH": str(ROOT / "build/node/node_modules"), "no_proxy": "127.0.0.1"}
        with open(self.folder / "printed", "w+") as printed, subprocess.Popen(
                ["bash", "-ec", script], cwd=self.folder, env=environment(extra),
                stdout=printed, stderr=subprocess.STDOUT, start_new_session=True) as shell:
            try:
                status = shell.wait(240)
            finally:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(shell.pid, signal.SIGKILL)
            printed.seek(0)
            text = printed.read().replace(address, "127.0.0.1:50051").replace("\ufeff", "")
        self.assertEqual(status, 0, text[-2000:])
        return text.split(SEPARATOR)[:-1]

    def test_commands_print_what_is_shown(self):
        checked = 0
        for page in PAGES:
            text = page.read_text()
            steps = [step for block in BLOCK.findall(text) for step in COMMAND.findall(block)]
            printed = self.run_commands([command for command, _ in steps])
            checked += len(steps)
            if os.environ.get("SADDLE_REWRITE"):
                page.write_text(rewritten(text, iter(printed)))
                continue
            for (command, shown), now in zip(steps, printed, strict=True):
                with self.subTest(page=page.name, command=command):
                    self.assertTrue(agrees(shown, now), f"it prints:\n{now}")
        self.assertGreater(checked, 30)

    def test_python_sessions_print_what_is_shown(self):
        self.enterContext(contextlib.chdir(self.folder))
        for page in PAGES:
            source = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(), re.S))
            session = doctest.DocTestParser().get_doctest(source, {}, page.name, None, None)
            report = []
            doctest.DocTestRunner(Checker()).run(session, out=report.append)
            self.assertFalse(report, "".join(report))

    def test_links_and_named_files_exist(self):
        for page in PAGES:
            text = page.read_text()
            for target, heading in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text):
                linked = page.parent / target if target else page
                self.assertTrue(linked.exists(), f"{page.name} links to {target}")
                if heading:
                    headings = re.findall(r"^#+ (.*)", linked.read_text().lower(), re.M)
                    self.assertIn(heading, [re.sub(r"[^\w -]", "", name).replace(" ", "-") for name in headings],
                                  page.name)
            for path in re.findall(r"`((?:common|core|server|client|tests|scripts|proto|examples)/[a-z_/.-]+)`", text):
                self.assertTrue((ROOT / path).exists(), f"{page.name} names {path}")

    def test_every_family_template_and_call_has_an_example(self):
        listed = (ROOT / "examples/README.md").read_text()
        for family in game_pb2.StrategySet.DESCRIPTOR.oneofs_by_name["family"].fields:
            if family.name == "oracle":  # It needs a program, which docs/own-rules.md has.
                continue
            example = ROOT / f"examples/families/{family.name}.json"
            self.assertIn(f'"row": {{"{family.name}"', example.read_text())
            value = re.search(rf"^\| \[{family.name}\].* \| (\d+)/?(\d*) \|$", listed, re.M)
            self.assertEncloses(answer("solve", example), int(value[1]) / int(value[2] or 1))
        for template in filter(None, saddle.templates()):
            self.assertIn(f"--as {template} ", listed)
        for command in re.findall(r"^  ([a-z-]+) ", output("--help").partition("Subcommands:")[2], re.M):
            if "FILE" in output(command, "--help").partition("\n\n")[0] or command in ("symmetric", "evaluate"):
                self.assertIn(f"$ saddle {command} ", listed.replace("| saddle ", "\n$ saddle "))

    def test_the_node_example_keeps_the_games_sign_and_takes_a_large_reply(self):
        server = self.server()
        n = 600_000
        large = {"row": {"simplex": {"n": n}}, "column": {"simplex": {"n": 1}}, "row_maximizes": True,
                 "loss": {"sparse": {"rows": n, "cols": 1, "row_indices": [1], "col_indices": [0], "values": [7]}}}
        self.file("large.json", large)
        printed, = self.run_commands([f"node examples/node/solve.js {server.address} large.json\n"])
        self.assertRegex(printed, "^round 1: (?s:.*)STATUS_CONVERGED: the value is 7.00000\n")
