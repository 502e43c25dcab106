"""Histories, several engines at once, starts, and the same from Python."""

import asyncio
import contextlib
import gzip
import json
import pickle
import signal
import sqlite3
import warnings

import numpy as np
from harness import ENDLESS, EXAMPLE, ROOT, Case, answer, output, until
from matplotlib import pyplot
from package import saddle

PENALTY = ROOT / "examples/penalty_kick.csv"
ROADS = ROOT / "examples/island_roads.csv"
SMUGGLING = (ROADS, "--as", "interdiction", "--from", "Harbour", "--to", "Lighthouse", "--weight", "detection",
             "--checkpoints", 2)


def smuggling(**options):
    return saddle.model("interdiction", ROADS, source="Harbour", target="Lighthouse", weight="detection", **options)


class Histories(Case):
    def assertWhole(self, numbers, last):
        self.assertEqual((numbers[0], numbers[-1]), (1, last))
        self.assertLess(len(numbers), 1000)
        for before, after in zip(numbers, numbers[1:]):
            self.assertTrue(before < after <= max(before + 1, 1.02 * before), (before, after))

    def test_a_million_rounds_and_a_kill_leave_the_whole_curve(self):
        server = self.server("--store", f"sqlite:{self.folder}/store.db", "--history-kb", 64)
        session = saddle.submit(PENALTY, engine="mwu", gap=0, max_rounds=10**6, time_limit=600, server=server.address)
        until(lambda: session.info().rounds > 0)
        server.stop(signal.SIGKILL)
        server.start()
        result = session.result()
        self.assertIn("recovered", server.log())
        self.assertWhole([played.round for played in result.history], 10**6)
        printed = answer("history", session.id, *server.flag)
        self.assertEqual([int(played["round"]) for played in printed["rounds"]],
                         [played.round for played in result.history])
        self.assertEqual((printed["missed"], printed["note"]), ([], ""))
        # The rounds are the solve's own.
        direct = list(saddle.rounds(PENALTY, engine="mwu", gap=0, max_rounds=300))
        for kept in result.history[:100]:
            self.assertEqual(kept.row.regret, direct[kept.round - 1].row.regret)
        self.assertRegex(output("history", session.id, *server.flag), r"ROUND .* PROVEN BOUND\n +1 (?s:.*)\n 1000000 ")

    def test_kept_iterates_span_the_solve_in_bounded_space(self):
        server = self.server("--history-kb", 16)
        session = saddle.submit(EXAMPLE, engine="omd-entropy", gap=0, max_rounds=2000, server=server.address)
        session.result()
        kept = session.history(iterates=True)
        self.assertLess(sum(played.row.iterate.nbytes + played.column.iterate.nbytes for played in kept), 16 << 10)
        self.assertEqual((kept[0].round, len(kept) > 3, kept[-1].round > 100), (1, True, True))
        direct = list(saddle.rounds(EXAMPLE, engine="omd-entropy", gap=0, max_rounds=2000, iterates=True))
        for played in kept:
            np.testing.assert_array_equal(played.row.iterate, direct[played.round - 1].row.iterate)

    def test_a_released_session_shows_what_it_has_and_keeps_its_rule(self):
        path = self.file("store.db", gzip.decompress((ROOT / "tests/fixtures/store-v2.db.gz").read_bytes()))
        expected = json.loads((ROOT / "tests/fixtures/store-v2.json").read_text())
        running, = (name for name, was in expected.items() if was["status"] == "STATUS_UNSPECIFIED")
        server = self.server("--store", f"sqlite:{path}")
        history = saddle.Session(running, server.address).result().history
        self.assertWhole([played.round for played in history], 20000)
        old = next(name for name in expected if answer("result", name, *server.flag)["engine"] == "mwu")
        later = saddle.Session(old, server.address).resume(gap=0, max_rounds=2995).result()
        self.assertAlmostEqual(later.history[-1].row.regret_bound, 1597, delta=5)  # The worst-case rule's.
        server.stop()
        # As an earlier release would have left it, once its first rounds had gone.
        with contextlib.closing(sqlite3.connect(path)) as database, database:
            database.execute("DELETE FROM parts WHERE part IN (9, 10)")
            database.execute("DELETE FROM history WHERE id = ? AND first_round < 1000", (old,))
        server.start()
        printed = answer("history", old, *server.flag)
        self.assertEqual((printed["missed"][0]["first"], printed["rounds"][-1]["round"]), ("1", "3000"))
        self.assertEqual(int(printed["missed"][0]["last"]) + 1, int(printed["rounds"][0]["round"]))
        with self.assertWarnsRegex(saddle.Note, "rounds 1 to .* are missing"):
            saddle.Session(old, server.address).history()


class Workbench(Case):
    def test_every_template_can_be_watched(self):
        for name, template in saddle.templates().items():
            for engine in ("mwu", "omd-euclidean"):
                served = []
                for learner in ("row", "column"):
                    with contextlib.suppress(saddle.InvalidInput):
                        last = saddle.solve(template.example, engine=engine, learner=learner, gap=0,
                                            max_rounds=50).history[-1]
                        played = getattr(last, learner)
                        self.assertLessEqual(played.regret, played.regret_bound)
                        served.append(learner)
                self.assertGreaterEqual(len(served), 1 if engine == "mwu" else 2, (name, engine))
        self.refused("learner to column", "solve", *SMUGGLING, "--engine", "mwu")

    def test_several_engines_share_one_command(self):
        command = ("solve", *SMUGGLING, "--engine", "auto,mwu", "--engine", "omd-entropy", "--learner", "column",
                   "--max-rounds", 200)
        results = [json.loads(line) for line in output(*command, "--json").splitlines()]
        self.assertEqual([result["engine"] for result in results], ["auto", "mwu", "omd-entropy"])
        for result in results:
            self.assertEncloses(result, 40 / 47, gap=0.2)
        table = output(*command, "--trace", self.folder / "t.jsonl")
        self.assertRegex(table, r"ENGINE .* REGRET .*\nauto (?s:.*)\nmwu")
        self.assertEqual(len((self.folder / "t.mwu.jsonl").read_text().splitlines()), 200)
        self.refused("counting oracles", "solve", *SMUGGLING, "--engine", "auto,optimistic-mwu")
        self.assertEqual(len(output("submit", *command[1:], *self.server().flag).split()), 3)

    def test_a_start_is_an_earlier_answer_for_the_same_sets(self):
        earlier = self.file("earlier.json", output("solve", *SMUGGLING, "--json"))
        warm = answer("solve", *SMUGGLING, "--start", earlier, "--engine", "mwu", "--learner", "column", "--mixture")
        self.assertEqual((warm["status"], warm["rounds"]), ("STATUS_CONVERGED", "1"))
        self.assertAlmostEqual(sum(plan["probability"] for plan in warm["row"]["mixture"]), 1)
        self.refused("start.row.marginals are not a strategy", "solve", EXAMPLE, "--start", earlier)
        self.refused("--start needs an answer", "solve", EXAMPLE, "--start", EXAMPLE)
        first = saddle.solve(EXAMPLE)
        self.assertEqual(saddle.solve(EXAMPLE, start=first, engine="omd-euclidean", relative_gap=1e-5).rounds, 1)

    def test_python_compares_and_sweeps(self):
        engines = ["auto", "mwu", "omd-euclidean"]
        runs = saddle.compare(smuggling(checkpoints=2), engines=engines, learner="column", max_rounds=100)
        self.assertEqual(list(runs.to_pandas().index), engines)
        for what, by, lines in ((None, "time", 4), ("regret", "round", 4)):
            self.assertGreaterEqual(len(runs.plot(what, by=by).lines), lines)
        swept = pickle.loads(pickle.dumps(saddle.sweep(smuggling(checkpoints=9), over={"checkpoints": range(1, 4)})))
        np.testing.assert_allclose([result.value for result in swept],
                                   [saddle.solve(smuggling(checkpoints=k)).value for k in (1, 2, 3)])
        self.assertEqual(swept.plot().get_xlabel(), "checkpoints")
        pyplot.close("all")
        steps = saddle.sweep(EXAMPLE, over={"step_decay": [0.25, 1]}, engine="mwu", step_size=2, max_rounds=16)
        np.testing.assert_allclose([result.history[-1].row.step_size for result in steps], [1, 1 / 8])
        with self.assertRaisesRegex(saddle.InvalidInput, "give a model"):
            saddle.sweep([[1, 0], [0, 1]], over={"guards": [1]})

    def test_the_runs_of_a_sweep_make_one_tidy_table(self):
        runs = saddle.compare(PENALTY, engines=["auto", "mwu"], gaps=True, max_rounds=20)
        table = runs.to_pandas("history")
        self.assertEqual(list(table.columns[:3]), ["engine", "round", "lower_bound"])
        self.assertEqual(list(zip(table.engine, table["round"], table.gap)),
                         [(run.engine, played.round, played.gap) for run in runs for played in run.history])
        self.assertEqual(list(table.dropna(subset="average_gap").engine), ["mwu"] * 20)
        self.assertEqual(list(runs.to_pandas("strategies").columns), ["engine", "player", "element", "probability"])
        swept = saddle.sweep(PENALTY, over={"gap": [0.1, 0.01]}, engine="mwu").to_pandas("history")
        last = swept.groupby("gap_option").gap.last()
        self.assertTrue(last[0.01] <= 0.01 < last[0.1] <= 0.1, last)
        with self.assertRaisesRegex(saddle.InvalidInput, "history"):
            runs.to_pandas("rounds")

    def test_labelled_sessions_are_listed_and_watched_together(self):
        for server in (None, self.server().address):
            first = saddle.solve(PENALTY, engine="mwu", gap=0, max_rounds=300, label="première", server=server)
            self.assertEqual(saddle.sessions(server)[0].label, "première")
            with contextlib.closing(saddle.watch_sessions(server, newest=1, outlines=[first.session_id])) as stream:
                news = next(stream)
                self.assertEqual([(info.label, info.rounds) for info in news.sessions], [("première", 300)])
                self.assertEqual(news.rounds, {first.session_id: first.history})
                second = saddle.submit(PENALTY, label="second", server=server)
                news = next(stream)
                self.assertEqual(([info.id for info in news.sessions], news.removed), ([second.id], [first.session_id]))
            self.assertEqual(second.info().label, "second")
        with self.assertRaisesRegex(saddle.InvalidInput, "label is 3"):
            saddle.solve(PENALTY, label=3)

    def test_cancelling_a_task_cancels_its_solve(self):
        async def watch(stream, seen):
            async for played in stream:
                seen.append(played.round)

        async def main(server):
            seen = []
            await watch(saddle.rounds(EXAMPLE, engine="mwu", gap=0, max_rounds=500, server=server), seen)
            self.assertEqual(seen, list(range(1, 501)))
            # With this stride no round arrives, so the task is cancelled in the middle of a wait.
            stream = saddle.rounds(EXAMPLE, engine="mwu", gap=0, time_limit=600, stride=10**12, server=server)
            task = asyncio.create_task(watch(stream, []))
            while not any(info.status == "running" for info in saddle.sessions(server)):
                await asyncio.sleep(0.01)
            task.cancel()
            with self.assertRaises(asyncio.CancelledError):
                await task
            self.assertEqual((saddle.sessions(server)[0].status, stream.result().status), ("cancelled",) * 2)
        for server in (None, self.server().address):
            asyncio.run(main(server))

    def test_a_wait_can_time_out(self):
        server = self.server()
        session = saddle.Session(output("submit", EXAMPLE, *ENDLESS, *server.flag).strip(), server.address)
        with self.assertRaisesRegex(TimeoutError, "still running"):
            session.result(timeout=0.1)
        self.assertEqual(session.info().status, "running")
        session.cancel()
        self.assertEqual(session.result(timeout=60).status, "cancelled")
        self.assertEqual(session.result(timeout=0).status, "cancelled")

    def test_python_shows_the_reported_attack_and_the_avoided_sets(self):
        result = saddle.solve(saddle.model("security", ROOT / "examples/gates.csv", guards=3))
        for copy in (result, pickle.loads(pickle.dumps(result))):
            self.assertEqual(copy.sample(5).column, [{"North gate": 1}] * 5)
            self.assertEqual(copy.column.probabilities["North gate"], 1)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            locked = saddle.solve(saddle.read(ROOT / "examples/kuhn_poker.efg",
                                              lock=dict.fromkeys(("Jack", "Queen", "King"), "check")))
        self.assertEqual(sorted(locked.column.avoided), [f"{card} facing bet" for card in ("Jack", "King", "Queen")])
        self.assertIn("the opponent never leads here", locked.summary())
