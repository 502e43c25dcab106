"""The Python package: games from graphs and arrays, labels, and rounds."""

import contextlib
import io
import json
import signal
import sys
import warnings
from unittest import mock

import networkx as nx
import numpy as np
import pandas as pd
from harness import EXAMPLE, Case, answer
from matplotlib import pyplot
from package import saddle
from scipy import sparse


class Python(Case):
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

    def test_both_players_matrices_must_add_up_to_a_constant(self):
        gains = np.array([[0.1, 0, 0.7], [0, 0.3, 0.7]])
        frame = pd.DataFrame(gains, ["up", "down"])
        thin = sparse.csr_matrix(gains)
        for pair in ((gains, -gains), (gains.tolist(), 1 - gains), (thin, -thin), (thin, 1 - gains),
                     (frame, -frame.iloc[::-1, ::-1])):
            self.assertAlmostEqual(saddle.solve(*pair).value, 0.075)
        for pair, words in (((gains, gains), "between 0 and 1.4"), ((thin, thin), "first matrix alone"),
                            ((gains, -gains.T), "shapes"), (([[1e12, 1]], [[-1e12, 0]]), "between 0 and 1"),
                            (([[1, 1]], [[0, np.inf]]), "and inf"),
                            ((frame, -frame.rename({"up": "top"})), "name no element"),
                            ((gains, saddle.simplex(3)), "gains alone")):
            self.assertRaisesRegex(saddle.InvalidInput, words, saddle.solve, *pair)

    def test_rock_paper_scissors_has_a_symmetric_equilibrium(self):
        gains = np.array([[0, -1, 2], [1, 0, -3], [-2, 3, 0]])
        names = ["rock", "paper", "scissors"]
        frame = pd.DataFrame(gains, names, names)
        for game in ((gains,), (sparse.coo_matrix(gains),), (saddle.simplex(names), frame),
                     (self.file("rps.csv", frame.to_csv()),)):
            found = saddle.symmetric(*game)
            self.assertEqual((found.exists, found.value), (True, 0))
            np.testing.assert_allclose(found.strategy.marginals, [3 / 6, 2 / 6, 1 / 6], atol=1e-6)
        self.assertRaisesRegex(saddle.InvalidInput, "not symmetric", saddle.symmetric, gains + np.eye(3))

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
        self.assertTrue(all(each.gap <= each.gap_bound and not each.row.approximate for each in played))
        self.assertEqual(stream.result().gap_bound, played[-1].gap_bound)
        self.assertTrue(saddle.solve(game, engine="mwu", max_rounds=3, oracle_samples=2).approximate)
        self.assertAlmostEqual(played[0].row.iterate.sum(), 11)
        self.assertEqual(stream.result().status, "round_limit")
        stream = saddle.rounds(game, engine="mwu", gap=0)
        for _ in stream:
            break
        self.assertEqual(stream.result().status, "cancelled")
        for modules in ({}, {"tqdm": None}):
            with contextlib.redirect_stderr(io.StringIO()) as bar, mock.patch.dict(sys.modules, modules):
                saddle.solve(game, progress=True)
                self.assertEqual(bool(sys.modules["tqdm"]), not modules)
            self.assertIn(f"[{'#' * 24}] round ", bar.getvalue())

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


class Labels(Case):
    def setUp(self):
        super().setUp()
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error", saddle.Note)
        # networkx lists these edges in another order, and one of them the other way round.
        self.roads = pd.DataFrame({"a": list("stsut"), "b": list("tuuvv"),
                                   "p": [0.9, 0.2, 0.5, 0.7, 0.3]}).iloc[[3, 0, 4, 2, 1]]
        self.graph = nx.from_pandas_edgelist(self.roads, "a", "b", "p")
        self.sets = saddle.path(self.graph, "s", "v"), saddle.k_set(self.graph.edges, 2)
        self.weights = self.roads.set_index(["a", "b"])["p"]
        self.assertNotEqual(self.weights.tolist(), [p for _, _, p in self.graph.edges(data="p")])

    def test_weights_follow_their_labels(self):
        wanted = saddle.solve(*self.sets, "p")
        diagonal = pd.DataFrame(np.diag(self.weights), self.weights.index, self.weights.index)
        for loss in (self.weights, self.weights.swaplevel(), self.weights.to_dict(), diagonal.iloc[::-1],
                     diagonal.to_dict()):
            result = saddle.solve(*self.sets, loss)
            self.assertAlmostEqual(result.value, wanted.value)
            earned = min(sum(self.graph.edges[edge]["p"] * result.column.probabilities[edge] for edge in route)
                         for route in nx.all_simple_edge_paths(self.graph, "s", "v"))
            self.assertAlmostEqual(earned, result.lower_bound)
        self.assertAlmostEqual(saddle.solve(*self.sets, "p", row_linear=self.weights).value,
                               saddle.solve(*self.sets, "p",
                                            row_linear=[p for _, _, p in self.graph.edges(data="p")]).value)
        # A set that was written as JSON has no keys, and goes by its graph.
        written = json.loads(saddle.game(*self.sets).to_json())["row"]
        self.assertAlmostEqual(saddle.solve(written, saddle.k_set(5, 2), self.weights).value, wanted.value)

    def test_labels_that_do_not_match_are_refused(self):
        weights = self.weights.to_dict()
        for loss, words in [(self.weights.iloc[1:], "no number for"), ({**weights, ("s", "x"): 1}, "name no element"),
                            ({**weights, ("t", "s"): 1}, "more than one number"), (self.roads["p"], "name no element")]:
            with self.assertRaisesRegex(saddle.InvalidInput, words):
                saddle.solve(*self.sets, loss)

    def test_a_default_index_is_positional_and_warns_on_a_graph(self):
        weights = pd.Series([p for _, _, p in self.graph.edges(data="p")])
        with self.assertWarnsRegex(saddle.Note, "order of graph.edges") as caught:
            self.assertAlmostEqual(saddle.solve(*self.sets, weights).value, saddle.solve(*self.sets, "p").value)
        self.assertEqual(caught.filename, __file__)
        self.assertAlmostEqual(saddle.solve(saddle.simplex("ab"), loss=pd.Series([1, 3])).row.probabilities["a"], 3 / 4)
        shuffled = saddle.solve(saddle.simplex(2), loss=pd.Series([3, 1], [1, 0]))
        np.testing.assert_allclose(shuffled.row.marginals, [3 / 4, 1 / 4])

    def test_whole_numbers_are_labels_unless_the_index_is_the_default(self):
        items, costs = saddle.simplex([2, 0, 1]), {0: 1, 1: 2, 2: 4}
        series = pd.Series(costs.values(), pd.Index(np.arange(3)))
        for loss in (costs, series, series.iloc[::-1], pd.DataFrame(np.diag(series), series.index, series.index)):
            self.assertAlmostEqual(saddle.solve(items, loss=loss).row.probabilities[0], 4 / 7)
        with self.assertWarnsRegex(saddle.Note, "numbers for names"):
            self.assertAlmostEqual(saddle.solve(items, loss=pd.Series([1, 2, 4])).row.probabilities[2], 4 / 7)
        # The ends of the route, 2 and 3, need no weights.
        graph = nx.Graph([(2, 1), (2, 0), (1, 3), (0, 3)])
        question = saddle.model("interdiction", graph, source=2, target=3, at="junctions", weight=series.iloc[:2] / 4)
        self.assertAlmostEqual(saddle.solve(question).value, 1 / (4 + 2))

    def test_a_named_index_is_labels(self):
        ids = pd.RangeIndex(3, name="id")  # As set_index("id") gives it in pandas 3.
        costs = pd.Series([1, 2, 4], ids)
        for loss in (costs, pd.DataFrame(np.diag(costs), ids, ids)):
            self.assertAlmostEqual(saddle.solve(saddle.simplex([2, 0, 1]), loss=loss).row.probabilities[0], 4 / 7)
        self.assertRaisesRegex(saddle.InvalidInput, "name no element", saddle.solve, saddle.simplex("abc"), loss=costs)
        question = saddle.model("interdiction", nx.path_graph([1, 0, 2]), source=1, target=2, at="junctions",
                                weight=pd.Series([0.9, 0.1, 0.1], ids))
        self.assertAlmostEqual(saddle.solve(question).value, 0.9)
        table = pd.DataFrame({"id": [0, 1, 2], "value": [3, 1, 0]})
        for targets in (table.set_index("id"), table.set_index("id", drop=False), table[["value"]].set_axis(ids)):
            guarded = saddle.solve(saddle.model("patrol", targets)).row.probabilities
            self.assertEqual({key: round(chance, 6) for key, chance in guarded.items()}, {0: 0.75, 1: 0.25, 2: 0})

    def test_an_index_that_may_be_labels_is_not_passed_over_in_silence(self):
        # In pandas 3, Series({0: 0.25, 1: 0.5}) has this index.
        weights = pd.Series([0.25, 0.5], pd.RangeIndex(2))
        graph = nx.Graph([(2, 1), (2, 0), (1, 3), (0, 3)])
        with self.assertWarnsRegex(saddle.Note, "as for the elements 0, 1"):
            question = saddle.model("interdiction", graph, source=2, target=3, at="junctions", weight=weights)
        self.assertAlmostEqual(saddle.solve(question).column.probabilities[0], 2 / 3)
        for items in ([1, 0], [1.0, 0.0]):
            with self.assertWarnsRegex(saddle.Note, "name the index"):
                saddle.game(saddle.simplex(items), loss=weights)
        for index in (None, [7, 9, 4]):
            table = pd.DataFrame({"value": [9, 1, 2], "cost": [5, 5, 5]}, index)
            with self.assertWarnsRegex(saddle.Note, "rows are called '1', '2'"):
                self.assertEqual(list(saddle.solve(saddle.model("patrol", table)).row.probabilities), ["1", "2", "3"])
        named = saddle.model("patrol", pd.DataFrame({"id": [1, 2], "value": [3, 1]}))
        self.assertEqual(list(saddle.solve(named).row.probabilities), [1, 2])
        box = saddle.polytope(pd.DataFrame(np.eye(2)), pd.Series({1: 5, 0: 3}))
        self.assertEqual(list(box.message.polytope.b_ub), [3, 5])

    def test_a_vertex_is_found_however_it_is_written(self):
        class Wordy(np.int64):
            def __repr__(self):
                return f"np.int64({int(self)})"  # As numpy 2 has it.

        self.addCleanup(pyplot.close, "all")
        plain = nx.grid_2d_graph(2, 2)
        for kind in (Wordy, np.int64, np.float32):
            def made(node):
                return tuple(map(kind, node))
            grid = nx.relabel_nodes(plain, made)
            table = pd.DataFrame(list(grid.edges), columns=["from", "to"])
            for data, source, target in ((grid, (0, 0), [(1, 1)]), (table, (0, 0), (1, 1)),
                                         (plain, made((0, 0)), made((1, 1)))):
                result = saddle.solve(saddle.model("interdiction", data, source=source, target=target))
                self.assertAlmostEqual(result.row.probabilities[(0, 0), (0, 1)], 1 / 2)
                self.assertNotIn("np.", result.summary())
        saddle.solve(nx.relabel_nodes(plain, lambda node: tuple(map(Wordy, node)))).plot(
            positions={node: node for node in plain})
        question = saddle.model("interdiction", nx.Graph(np.array([[0., 1], [1, 2]]).tolist()), source=0, target=2)
        self.assertAlmostEqual(saddle.solve(question).value, 1)

    def test_players_with_different_names_are_not_paired_in_silence(self):
        with self.assertWarnsRegex(saddle.Note, "by position: 'a' with 'b'"):
            saddle.solve(saddle.simplex("abc"), saddle.simplex("bcd"))
        shifted = saddle.k_set([*list(self.graph.edges)[1:], ("x", "y")], 2)
        with self.assertWarns(saddle.Note), self.assertRaisesRegex(saddle.InvalidInput, "name no element"):
            saddle.solve(self.sets[0], shifted, self.weights)

    def test_labels_are_never_lost_in_silence(self):
        ranks = saddle.solve(saddle.permutahedron({10: 1, 20: 3}), saddle.simplex(2))
        self.assertEqual({name: round(rank, 6) for name, rank in ranks.row.probabilities.items()}, {10: 2, 20: 2})
        with self.assertWarnsRegex(saddle.Note, "labels repeat"):
            saddle.game(pd.DataFrame(np.eye(2), ["a", "a"]))
        with self.assertWarnsRegex(saddle.Note, "read in order"):
            saddle.model("ranking-duel", values=pd.Series({"a": 2, "b": 1}))
        for call, words in [(lambda: saddle.model("blotto", troops={6, 5}), "Give a list"),
                            (lambda: saddle.partition_matroid({"a": np.nan, "b": 1}), "Map each item"),
                            (lambda: saddle.model("tree-duel", self.roads, weight=self.weights), "networkx graph"),
                            (lambda: saddle.solve(self.roads), "index_col"),
                            (lambda: saddle.solve([[1, np.nan], [0, 1]]), "row 0 and column 1")]:
            self.assertRaisesRegex(saddle.InvalidInput, words, call)
        weights = self.weights.rename_axis(["from", "to"])
        result = saddle.solve(saddle.model("interdiction", weights, source="s", target="v", weight="p"))
        self.assertTrue(("s", "t") in result.row.probabilities and ("t", "s") in result.row.probabilities)

    def test_labels_stay_in_the_answer_and_positions_still_work(self):
        gains = pd.DataFrame([[1, 0], [0, 3]], ["up", "down"], ["left", "right"])
        for game in ((gains,), (gains.to_dict("index"),), (saddle.simplex(2), saddle.simplex(2), gains)):
            result = saddle.solve(*game)
            self.assertEqual(list(result.column.probabilities), ["left", "right"])
            self.assertAlmostEqual(result.row.probabilities["up"], 3 / 4)
            self.assertAlmostEqual(result.row.probabilities[0], 3 / 4)
            self.assertAlmostEqual(result.row.to_pandas()["down"], 1 / 4)
        costs = pd.Series({"b": 1, "a": 3})
        self.assertEqual(list(saddle.solve(saddle.simplex(2), loss=costs).column.probabilities), ["b", "a"])
        with saddle.Learner(saddle.simplex("ab")) as learner:
            learner.update(costs)
            self.assertGreater(learner.probabilities["b"], 1 / 2)
