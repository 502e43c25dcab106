"""What a stream is given: every round of its stride, the gaps, a cancellation when it ends, and guesses."""

import json
import subprocess
from concurrent.futures import ThreadPoolExecutor

import grpc
import numpy as np
from harness import ENDLESS, EXAMPLE, ROOT, Case, answer, command, output, until
from package import saddle
from promises import watch_promptly
from saddle.v1 import service_pb2

PENALTY = ROOT / "examples/penalty_kick.csv"


class Strides(Case):
    def test_watchers_that_come_late_get_every_round_of_their_strides(self):
        server = self.server("--history-kb", 256)
        session = saddle.submit(EXAMPLE, engine="mwu", gap=0, time_limit=600, server=server.address)
        until(lambda: session.info().rounds > 0)
        with ThreadPoolExecutor() as pool:
            watchers = [pool.submit(watch_promptly, self, server, session.id, stride, 30_000 // stride)
                        for stride in (1000, 1000, 70, 7)]
        for watcher in watchers:
            watcher.result()

    def test_a_solve_streams_rounds_that_are_each_larger_than_the_history(self):
        server = self.server("--history-kb", 16)
        items = saddle.k_set(40_000, 3).message
        request = service_pb2.SolveRequest(game={"row": items, "column": items, "loss": {"identity": {}}},
                                           options={"engine": "mwu", "gap": 0, "max_rounds": 60},
                                           watch={"stride": 5, "iterates": True})
        with grpc.insecure_channel(server.address) as channel:
            responses = channel.unary_stream("/saddle.v1.SolverService/Solve", type(request).SerializeToString,
                                             service_pb2.SolveResponse.FromString)(request)
            seen = [(played.round, len(played.row.iterate)) for each in responses for played in each.update.rounds]
        self.assertEqual(seen, [(number, 40_000) for number in range(5, 61, 5)])


class Gaps(Case):
    def test_the_gaps_reach_the_trace_the_tables_and_the_history(self):
        server, trace = self.server(), self.folder / "trace.jsonl"
        payoffs = np.random.default_rng(1).normal(size=(4, 5))
        game = self.file("game.csv", "\n".join(",".join(map(repr, row)) for row in payoffs.tolist()))
        printed = output("solve", game, "--engine", "optimistic-mwu", "--gap", 0, "--max-rounds", 40, "--gaps",
                         "--watch", "--trace", trace, "--iterates", *server.flag)
        self.assertIn("ITERATE GAP  AVERAGE GAP", printed)
        rounds = list(map(json.loads, trace.read_text().splitlines()))
        xs, ys = (np.array([played[player]["iterate"] for played in rounds]) for player in ("row", "column"))
        for t, played in enumerate(rounds):
            for name, x, y in (("iterate_gap", xs[t], ys[t]), ("average_gap", xs[:t + 1].mean(0), ys[:t + 1].mean(0))):
                self.assertAlmostEqual(played[name], (payoffs @ y).max() - (x @ payoffs).min(), 10)
        frame = saddle.solve(game, engine="optimistic-mwu", gap=0, max_rounds=40, gaps=True).to_pandas("history")
        for name in ("iterate_gap", "average_gap"):
            self.assertEqual(list(frame[name]), [played[name] for played in rounds])

    def test_only_the_engines_that_learn_take_them(self):
        self.refused("gaps is set, but the engine auto", "solve", PENALTY, "--gaps")
        self.assertIn("mwu", output("solve", PENALTY, "--gaps", "--engine", "auto,mwu", "--max-rounds", 5))


class Disconnections(Case):
    def test_a_session_outlives_its_caller_unless_asked_not_to(self):
        server, sessions = self.server(), []
        for flags in ((), ("--cancel-on-disconnect",)):
            with subprocess.Popen(command("solve", EXAMPLE, *ENDLESS, *server.flag, *flags)) as caller:
                try:
                    sessions = until(lambda: (found := saddle.sessions(server.address))[len(sessions):]
                                     and found[0].rounds > 0 and found)
                finally:
                    caller.kill()
        asked, default = (saddle.Session(each.id, server.address) for each in sessions)
        self.assertEqual(asked.result().status, "cancelled")
        self.assertEqual(default.info().status, "running")

    def test_a_stream_that_reaches_the_end_cancels_nothing(self):
        server = self.server()
        self.assertEqual(saddle.solve(PENALTY, cancel_on_disconnect=True, server=server.address).status, "converged")
        self.assertEqual(answer("solve", PENALTY, "--cancel-on-disconnect", *server.flag)["status"], "STATUS_CONVERGED")
        self.assertNotIn('"cancelled"', server.log())


class Guesses(Case):
    LOSSES = np.random.default_rng(2).random((60, 4))

    def learner(self, **options):
        return self.enterContext(saddle.Learner(saddle.k_set(4, 2), **options))

    def test_true_guesses_cost_less_than_none(self):
        told, plain = self.learner(optimistic=True, step_size=2), self.learner(step_size=2)
        first = told.expect(self.LOSSES[0])
        self.assertEqual((told.rounds, first.argmax()), (0, self.LOSSES[0].argmin()))
        paid = 0
        for losses, coming in zip(self.LOSSES, self.LOSSES[1:]):
            paid += told.strategy @ losses
            told.update(losses, guess=coming)
            plain.update(losses)
        self.assertAlmostEqual(told.regret, paid - np.sort(self.LOSSES[:-1].sum(axis=0))[:2].sum())
        self.assertLess(told.regret, min(0, plain.regret, told.regret_bound))

    def test_a_bad_guess_is_refused_with_its_loss(self):
        for learner, guess, words in ((self.learner(optimistic=True), [1e200] * 4, "guess"),
                                      (self.learner(), [1] * 4, "not optimistic")):
            with self.assertRaisesRegex(saddle.InvalidInput, words):
                learner.update(self.LOSSES[0], guess)
            learner.update(self.LOSSES[0])
            self.assertEqual(learner.rounds, 1)

    def test_the_command_takes_guesses_after_a_semicolon(self):
        start = self.file("set.json", {"set": {"k_set": {"n": 4, "k": 2}}})
        lines = output("learn", start, "--optimistic", "--step-size", 1, "--json",
                       stdin="; 1 0 0 0\n0 1 0 0; [0, 0, 1, 0]\n0 0 0 1\n").splitlines()
        learner = self.learner(optimistic=True, step_size=1)
        expected = [learner.strategy, learner.expect([1, 0, 0, 0]), learner.update([0, 1, 0, 0], [0, 0, 1, 0]),
                    learner.update([0, 0, 0, 1])]
        np.testing.assert_allclose([json.loads(line)["strategy"] for line in lines], expected)
