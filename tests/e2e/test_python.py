"""The Python package, from its wheel."""

import contextlib
import io
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import networkx as nx
import numpy as np
from harness import BIN, EXAMPLE, ROOT, Case, answer
from scipy import sparse


def setUpModule():
    global saddle
    folder = Path(unittest.enterModuleContext(tempfile.TemporaryDirectory()))
    for part in ("proto", "client/python"):
        shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("build", "*.egg-info"))
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder,
                    folder / "client/python"], check=True, capture_output=True)
    sys.path.insert(0, str(next(folder.glob("saddle_games-*.whl"))))
    os.environ["SADDLE_BIN"] = str(BIN)
    os.environ.pop("SADDLE_SERVER", None)
    import saddle


class Python(Case):
    def tearDown(self):
        children = Path(f"/proc/self/task/{os.getpid()}/children")
        if children.exists() and "server" not in self.id():
            self.assertEqual(children.read_text(), "")

    def test_a_graph_gives_edge_keyed_probabilities_and_plans(self):
        graph = nx.complete_graph("abcde")
        result = saddle.solve(graph, saddle.k_set(graph.edges, 3))
        self.assertEqual(result.status, "converged")
        self.assertAlmostEqual(result.value, 3 * 2 / 5)
        self.assertAlmostEqual(result.row.probabilities["b", "a"], 2 / 5)
        plans = result.sample(5, seed=1)
        self.assertEqual(plans, result.sample(5, seed=1))
        self.assertEqual(result.sample(5, seed=1, player="column"), ([], plans.column))
        self.assertEqual([len(taps) for taps in plans.column], [3] * 5)
        self.assertTrue(all(nx.is_tree(nx.Graph(list(tree))) and len(tree) == 4 for tree in plans.row))

    def test_parallel_edges_and_attributes(self):
        graph = nx.MultiGraph([(0, 1, {"p": 1}), (0, 1, {"p": 3})])
        result = saddle.solve(saddle.path(graph, 0, 1), saddle.simplex(graph.edges), "p")
        self.assertAlmostEqual(result.row.probabilities[0, 1, 1], 1 / 4)
        self.assertIn(result.sample().row[0], ({(0, 1, 0): 1}, {(0, 1, 1): 1}))

    def test_a_matrix_holds_the_row_players_gains(self):
        gains = np.array([[3, 4, 5], [1, 2, 0]])
        for matrix in (gains, np.asfortranarray(gains), gains.tolist(), sparse.csr_matrix(gains)):
            self.assertAlmostEqual(saddle.solve(matrix).value, 3)
        self.assertAlmostEqual(saddle.solve(gains, row_maximizes=False).value, 2)

    def test_bad_input_is_named(self):
        ring = nx.cycle_graph(3)
        for words, game, options in (("loss.dense.values", ([[1, np.nan]],), {}), ("lacks", (ring, ring, "km"), {}),
                                     ("complex", ([[1j]],), {}), ("gpa", (ring,), {"gpa": 1}),
                                     ("different orders", (ring, saddle.simplex(list(ring.edges)[::-1])), {})):
            with self.assertRaisesRegex(saddle.InvalidInput, words):
                saddle.solve(*game, **options)

    def test_rounds_and_the_bar(self):
        game = json.loads(EXAMPLE.read_text())
        stream = saddle.rounds(game, engine="mwu", max_rounds=np.int64(40), stride=10, iterates=True)
        played = list(stream)
        self.assertEqual([each.round for each in played], [10, 20, 30, 40])
        self.assertTrue(all(each.row.regret <= each.row.regret_bound for each in played))
        self.assertAlmostEqual(played[0].row.iterate.sum(), 11)
        self.assertEqual(stream.result().status, "round_limit")
        stream = saddle.rounds(game, engine="mwu", gap=0)
        for _ in stream:
            break
        self.assertEqual(stream.result().status, "cancelled")
        with contextlib.redirect_stderr(io.StringIO()) as bar:
            saddle.solve(game, progress=True)
        self.assertIn("#" * 24, bar.getvalue())

    def test_the_learner(self):
        with saddle.Learner(saddle.k_set("abc", 2), sample=True, seed=1) as learner:
            for _ in range(60):
                learner.update([1, 0, 0])
            with self.assertRaises(saddle.InvalidInput):
                learner.update([1, 0])
            self.assertEqual((learner.rounds, len(learner.plan)), (60, 2))
            self.assertLess(learner.probabilities["a"], 0.05)
            self.assertLessEqual(learner.regret, learner.regret_bound)

    def test_a_stream_outlives_its_server(self):
        server = self.server("--store", f"sqlite:{self.folder}/s.db", "--token-file", self.file("t", "ann key"))
        with self.assertRaisesRegex(saddle.Error, "needs a token"):
            saddle.solve([[1]], server=server.address)
        numbers = []
        for played in saddle.rounds(json.loads(EXAMPLE.read_text()), engine="mwu", gap=0, max_rounds=20_000,
                                    server=saddle.Server(server.address, token="key")):
            numbers.append(played.round)
            if played.round == 1:
                server.stop(signal.SIGKILL)
                server.start()
        self.assertEqual(numbers, list(range(1, 20_001)))
        self.assertEqual(len(answer("list", *server.flag, env={"SADDLE_TOKEN": "key"})["sessions"]), 1)
