"""Sessions under fire, each followed by a watcher that checks the stream's promises."""

import json
import re
import subprocess
import tempfile

from harness import answer, command, environment, output

ENGINES = ("mwu", "omd-entropy", "optimistic-mwu", "mirror-prox")
# Large enough that a session spends its time solving, not streaming.
GAME = json.dumps({"row": {"k_set": {"n": 1500, "k": 200}}, "column": {"k_set": {"n": 1500, "k": 90}},
                   "loss": {"diagonal": {"values": [1 + e * 37 % 101 for e in range(1500)]}}})


class Watched:
    def __init__(self, flag, number, rounds):
        self.flag, self.rounds = flag, rounds
        self.options = ("--engine", ENGINES[number % len(ENGINES)], "--gap", 0, "--max-rounds", rounds)
        self.id = output("submit", "-", *self.options, "--request-id", f"r{number}", *flag, stdin=GAME).strip()
        self.lines, self.notes = tempfile.TemporaryFile("w+"), tempfile.TemporaryFile("w+")
        self.watcher = subprocess.Popen(command("watch", self.id, "--json", *flag), stdout=self.lines,
                                        stderr=self.notes, env=environment())

    def close(self):
        self.watcher.kill()
        self.watcher.wait()
        self.lines.close()
        self.notes.close()

    def check(self, case, undisturbed):
        """`undisturbed` caches the results of the same solves with no crash."""
        status = self.watcher.wait(240)
        self.lines.seek(0)
        self.notes.seek(0)
        notes = self.notes.read()
        case.assertEqual(status, 0, notes)
        missed = {int(first): int(last) for first, last in re.findall(r"rounds (\d+) to (\d+)", notes)}
        expected, lower, upper = 1, -float("inf"), float("inf")
        for line in self.lines:
            played = json.loads(line)
            while expected in missed:
                expected = missed.pop(expected) + 1
            case.assertEqual(int(played["round"]), expected)
            case.assertTrue(lower <= played["lower_bound"] <= played["upper_bound"] <= upper)
            expected, lower, upper = expected + 1, played["lower_bound"], played["upper_bound"]
        result = answer("result", self.id, *self.flag)
        case.assertEqual((result["status"], int(result["rounds"]), result["lower_bound"], result["upper_bound"]),
                         ("STATUS_ROUND_LIMIT", expected - 1, lower, upper), result["error"])
        if self.options not in undisturbed:
            undisturbed[self.options] = answer("solve", "-", *self.options, stdin=GAME)
        for field in ("rounds", "lower_bound", "upper_bound", "row", "column"):
            case.assertEqual(result[field], undisturbed[self.options][field])
