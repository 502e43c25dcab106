"""Sessions under fire, each followed by a watcher that checks the stream's promises."""

import json
import re
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor

from harness import answer, command, environment, output

ENGINES = ("mwu", "omd-entropy", "optimistic-mwu", "mirror-prox", "auto", "exact")
# Large enough that a session spends its time solving, not streaming.
GAME = json.dumps({"row": {"k_set": {"n": 1500, "k": 200}}, "column": {"k_set": {"n": 1500, "k": 90}},
                   "loss": {"diagonal": {"values": [1 + e * 37 % 101 for e in range(1500)]}}})
# `auto` and `exact` would end that game in a round or two. On this one, they take hundreds.
TREES = {"spanning_tree": {"graph": {"num_vertices": 400, "tails": [v % 400 for v in range(1000)],
                                     "heads": [(v + 1 + v // 400 * (6 + v % 5)) % 400 for v in range(1000)]}}}
TREE_GAME = json.dumps({"row": TREES, "column": TREES,
                        "loss": {"diagonal": {"values": [1 + e * 37 % 101 for e in range(1000)]}}})


class Watched:
    def __init__(self, flag, number, rounds):
        self.flag, self.rounds = flag, rounds
        engine = ENGINES[number % len(ENGINES)]
        self.learns = engine not in ("auto", "exact")
        self.game = GAME if self.learns else TREE_GAME
        self.options = ("--engine", engine, "--gap", 0, "--max-rounds", rounds if self.learns else rounds // 20)
        self.id = output("submit", "-", *self.options, "--request-id", f"r{number}", *flag, stdin=self.game).strip()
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
            undisturbed[self.options] = answer("solve", "-", *self.options, stdin=self.game)
        # An LP or a projection that starts cold rounds differently, and may then take another path to the same value.
        case.assertLessEqual(lower, undisturbed[self.options]["upper_bound"])
        case.assertGreaterEqual(upper, undisturbed[self.options]["lower_bound"])
        for field in ("rounds", "lower_bound", "upper_bound", "row", "column") if self.learns else ("rounds",):
            case.assertEqual(result[field], undisturbed[self.options][field])


def fields_of(released, now):
    """What `now` has in the fields of `released`. A later release may add others, at any depth."""
    return {name: fields_of(was, now[name]) for name, was in released.items()} if isinstance(released, dict) else now


def check_released_sessions(case, server, expected):
    """Each session of a fixture has its answer, its history and its plans, and can be resumed."""
    def check(session, was):
        if was["status"] == "STATUS_UNSPECIFIED":  # It was running when its server was killed.
            case.assertEqual(answer("result", session, *server.flag)["status"], "STATUS_ROUND_LIMIT")
            return
        result = answer("result", session, *server.flag)
        case.assertEqual(fields_of(was, result), was)
        case.assertEqual(len(output("watch", session, "--json", *server.flag).splitlines()), int(was["rounds"]))
        case.assertEqual(len(answer("sample", session, *server.flag)["row"]["strategies"]), 1)
        case.assertEqual([int(kept["round"]) for kept in answer("history", session, *server.flag)["rounds"]],
                         list(range(1, int(was["rounds"]) + 1)))
        output("resume", session, "--max-rounds", 3, *server.flag)
        later = answer("result", session, *server.flag)
        case.assertNotEqual(later["status"], "STATUS_FAILED", later["error"])
        case.assertGreaterEqual(later["lower_bound"], was["lower_bound"])
        case.assertLessEqual(later["upper_bound"], was["upper_bound"])

    # Most of a check's time goes on waiting for the store.
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(check, expected, expected.values()))


def watch_promptly(case, server, session, stride, count):
    """Checks that `saddle watch` prints `count` multiples of the stride in a row, with iterates once it has asked."""
    arguments = command("watch", session, "--stride", stride, "--iterates", "--json", *server.flag)
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as watcher:
        try:
            lines = [watcher.stdout.readline() for _ in range(count)]
        finally:
            watcher.kill()
    rounds = list(map(json.loads, lines))
    numbers = [int(played["round"]) for played in rounds]
    steps = enumerate(zip(numbers, numbers[1:]))
    case.assertEqual([(place, before, after) for place, (before, after) in steps if after - before != stride], [])
    case.assertTrue(rounds[-1]["row"]["iterate"])
