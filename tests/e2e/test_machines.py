"""Both programs on machines that are poorer than the one that built them."""

import json
import platform
import random
import resource
import subprocess
import unittest

from harness import Case, answer, command, environment


def limited(megabytes, which=resource.RLIMIT_AS):
    return lambda: resource.setrlimit(which, (megabytes << 20, megabytes << 20))


class Machines(Case):
    def setUp(self):
        super().setUp()
        draw = random.Random(1)
        # Large enough to be solved with BLAS.
        self.matrix = self.file("noise.csv", "".join(
            ",".join(f"{draw.uniform(0, 1):.4f}" for _ in range(120)) + "\n" for _ in range(120)))
        self.value = answer("solve", self.matrix, "--engine", "exact")["lower_bound"]

    def solve(self, *prefix, **options):
        plain = {key: value for key, value in environment().items() if not key.startswith("OPENBLAS")}
        return subprocess.run([*prefix, *command("solve", self.matrix, "--json")], capture_output=True, text=True,
                              timeout=200, env=plain, **options)

    @unittest.skipUnless(platform.machine() == "x86_64", "these are x86 processors")
    def test_processors_whose_model_number_misleads(self):
        for processor in ("qemu64", "kvm64", "qemu64,+ssse3,+sse4.1,+sse4.2,+xsave,+avx,+avx2,+fma", "Opteron_G4"):
            with self.subTest(processor):
                run = self.solve("qemu-x86_64", "-cpu", processor)
                self.assertEqual(run.returncode, 0, run.stderr)
                self.assertEncloses(json.loads(run.stdout), self.value)

    def test_a_limit_on_the_address_space_gives_an_answer_or_a_message(self):
        for which in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            for megabytes in (*range(200, 700, 50), *range(2100, 2700, 50)):
                with self.subTest(which=which, megabytes=megabytes):
                    run = self.solve(preexec_fn=limited(megabytes, which))
                    if run.returncode == 0 and json.loads(run.stdout)["status"] == "STATUS_CONVERGED":
                        self.assertEncloses(json.loads(run.stdout), self.value)
                        continue
                    self.assertLess(megabytes, 600, run.stderr)
                    self.assertGreaterEqual(run.returncode, 0, run.stderr)
                    self.assertIn("memory", run.stderr + run.stdout)

    def test_the_server_refuses_a_game_that_its_address_space_cannot_hold(self):
        server = self.server(preexec_fn=limited(1000))
        n = 5_000_000
        large = self.file("large.json", {"row": {"simplex": {"n": n}}, "column": {"simplex": {"n": n}},
                                         "loss": {"identity": {}}})
        self.refused("memory", "solve", large, *server.flag)
        self.assertEncloses(answer("solve", self.matrix, *server.flag), self.value)
