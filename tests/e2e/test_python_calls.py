"""The Python package: every family, model and call, on the local server and on a remote one."""

import contextlib
import copy
import inspect
import io
import itertools
import json
import pickle
import re
import sys
import warnings
from unittest import mock

import networkx as nx
import numpy as np
import pandas as pd
from harness import ROOT, Case, answer, output
from matplotlib import pyplot
from package import SOURCE, saddle
from saddle.v1 import game_pb2, service_pb2

ROADS = ROOT / "examples/island_roads.csv"
KUHN = ROOT / "examples/kuhn_poker.efg"
SMUGGLING = dict(source="Harbour", target="Lighthouse", checkpoints=2, weight="detection")
RING = nx.cycle_graph("abcd")
ARCS = nx.DiGraph(["ab", "ba", "bc", "cb", "ca", "ac"])


def plans(*written):
    return {frozenset(tuple(part) if len(part) > 1 else part for part in plan.split()) for plan in written}


# For each family, a set and what its pure strategies use.
FAMILIES = {
    "simplex": (saddle.simplex("ab"), plans("a", "b")),
    "k_set": (saddle.k_set("abc", 2), plans("a b", "a c", "b c")),
    "partition_matroid": (saddle.partition_matroid({"a": "x", "b": "y", "c": "x"}, {"y": 0, "x": 1}), plans("a", "c")),
    "spanning_tree": (saddle.spanning_tree(nx.cycle_graph("abc")), plans("ab ac", "ab bc", "ac bc")),
    "linear_matroid": (saddle.linear_matroid(pd.DataFrame({"a": [1, 0], "b": [2, 0], "c": [0, 1]})),
                       plans("a c", "b c")),
    "transversal_matroid": (saddle.transversal_matroid({"x": "ab", "y": "c"}), plans("a c", "b c")),
    "matching_matroid": (saddle.matching_matroid(nx.path_graph("abc")), plans("a b", "b c")),
    "gammoid": (saddle.gammoid(nx.DiGraph(["sa", "sb"]), "s", "ba"), plans("a", "b")),
    "permutahedron": (saddle.permutahedron([0, 1], "ab"), plans("a", "b")),
    "coverage": (saddle.coverage({"a": "x", "b": "x", "c": "y"}, {"y": 2, "x": 1}), plans("a c", "b c")),
    "path": (saddle.path(RING, "a", "c"), plans("ab bc", "ad cd")),
    "cut": (saddle.cut(nx.path_graph("abc"), "a", "c"), plans("ab", "bc")),
    "perfect_matching": (saddle.perfect_matching(RING), plans("ab cd", "ad bc")),
    "cycle_cover": (saddle.cycle_cover(ARCS), plans("ab bc ca", "ac cb ba")),
    "circulation": (saddle.circulation(nx.DiGraph(["ab", "ba"])), plans("", "ab ba")),
    "degree_subgraph": (saddle.degree_subgraph(RING, dict(d=0, c=1, b=2, a=1)), plans("ab bc")),
    "polytope": (saddle.polytope(a_eq=pd.DataFrame({"a": [1], "b": [2]}), b_eq=[2]), plans("a", "b")),
    "integer_program": (saddle.integer_program([[2, 3, 4]], [5], [[1, 0, 1]], [1], labels="abc"),
                        plans("a", "a b", "c")),
    "walks": (saddle.walks(nx.path_graph("abc"), 2), plans("a", "b", "c", "a b", "b c")),
    "sequence_form": (saddle.sequence_form({"s": "ab", "t": "cd"}, after={"t": ("s", "b")}),
                      {plan | {()} for plan in plans("sa", "sb tc", "sb td")}),
}


class Calls(Case):
    def test_every_rpc_is_reached(self):
        source = "".join(path.read_text() for path in (SOURCE / "saddle").glob("*.py"))
        for method in service_pb2.DESCRIPTOR.services_by_name["SolverService"].methods:
            self.assertRegex(source, rf'(call|stream|converse|ask|_ask_session)\(\s*([\w.\[\]]+, )?"{method.name}"')
        self.assertIn(f"VERSION {saddle.__version__} ", (ROOT / "CMakeLists.txt").read_text())

    def test_every_family_has_a_function_whose_plans_are_in_its_own_names(self):
        families = game_pb2.StrategySet.DESCRIPTOR.oneofs_by_name["family"].fields
        self.assertEqual({*FAMILIES, "oracle"}, {family.name for family in families})
        rng = np.random.default_rng(1)
        for name, (strategies, wanted) in FAMILIES.items():
            with self.subTest(name):
                self.assertEqual(strategies.message.WhichOneof("family"), name)
                n = len(strategies.keys)
                costs = [rng.uniform(0 if name in ("path", "cut") else -1, 1, (n, 1)) for _ in range(30)]
                found = {frozenset(saddle.evaluate(saddle.game(strategies, saddle.simplex(1), cost), [1],
                                                   "column").best_reply)
                         for cost in costs}
                self.assertEqual(found, wanted)

    def test_constraints(self):
        capped = saddle.solve(saddle.constrain(saddle.simplex(2), upper=0.6), saddle.simplex(1), [[0], [1]])
        self.assertAlmostEqual(capped.value, 0.4)
        limited = saddle.constrain(saddle.simplex("abc"), lower={"c": 0.5},
                                   a_ub=pd.DataFrame({"b": [1], "a": [0], "c": [0]}),
                                   b_ub=[0.1])
        result = saddle.solve(limited, saddle.simplex(1), [[2], [1], [3]])
        np.testing.assert_allclose(result.row.marginals, [0.4, 0.1, 0.5])

    def test_a_model_is_the_same_from_a_file_a_table_and_a_graph(self):
        table = pd.read_csv(ROADS)
        graph = nx.from_pandas_edgelist(table, *table.columns[:2], True)
        wanted = answer("solve", ROADS, "--as", "interdiction", "--from", "Harbour", "--to", "Lighthouse",
                        "--checkpoints", 2, "--weight", "detection")["lower_bound"]
        weights = table.set_index(list(table.columns[:2]))["detection"]
        with ROADS.open() as opened:
            models = [saddle.model("interdiction", data, **SMUGGLING) for data in (ROADS, opened, table, graph)]
        for model in [*models, saddle.model("interdiction", graph, **{**SMUGGLING, "weight": weights})]:
            result = saddle.solve(model)
            self.assertAlmostEqual(result.value, wanted)
            self.assertEqual(result.report.planner, "column")
            earned = nx.shortest_path_length(graph, "Harbour", "Lighthouse",
                                             lambda u, v, road: road["detection"] * result.column.probabilities[u, v])
            self.assertAlmostEqual(earned, wanted)
            self.assertAlmostEqual(saddle.evaluate(model, result.column.probabilities).guarantee, wanted)
            self.assertIn("detection", model.inspect().columns)

    def test_junctions_and_several_ends_keep_the_graphs_own_nodes(self):
        grid = nx.grid_2d_graph(3, 3)
        result = saddle.solve(saddle.model("interdiction", grid, source=[(0, 0), (0, 2)], target=(2, 1),
                                           at="junctions"))
        self.assertAlmostEqual(result.value, 1 / 3)  # The target has three neighbours, and a separate route to each.
        self.assertEqual(set(result.column.probabilities), set(grid) - {(0, 0), (0, 2), (2, 1)})
        self.assertAlmostEqual(sum(result.row.probabilities[(2, 1), near] for near in grid[2, 1]), 1)
        self.assertTrue(all(nx.has_path(nx.Graph(list(route)), (2, 1), next(iter(route))[0])
                            for route in result.sample(5).row))

    def test_tables_and_templates(self):
        for targets in ({7: 3, 9: 1}, pd.Series({7: 3, 9: 1}), pd.DataFrame({"id": [7, 9], "value": [3, 1]})):
            self.assertAlmostEqual(saddle.solve(saddle.model("patrol", targets, guards=1)).row.probabilities[7], 3 / 4)
        for name, template in saddle.templates().items():
            self.assertEqual(saddle.solve(template.example).status, "converged", name)
        blotto = saddle.solve(saddle.model("blotto", troops=[6, 5], fields=3))
        self.assertAlmostEqual(sum(int(key[0]) * p for key, p in blotto.row.probabilities.items()), 6)
        with self.assertWarnsRegex(saddle.Note, "directed, but trees are not"):
            saddle.solve(saddle.model("tree_duel", ARCS))

    def test_a_game_tree(self):
        result = saddle.solve(KUHN)
        self.assertAlmostEqual(result.column.behaviour["Queen facing bet"]["call"], 1 / 3)
        for plan in (result.column, result.column.behaviour, result.column.to_pandas(), result.column.probabilities):
            self.assertAlmostEqual(saddle.evaluate(KUHN, plan, "column").exploitability, 0)
        # Against a player who always bets, the other folds a Jack and calls with the rest.
        found = saddle.evaluate(KUHN, dict.fromkeys(["Jack", "Queen", "King"], "bet"), "row")
        self.assertAlmostEqual(found.exploitability, 1 / 3 - 1 / 18)
        self.assertIn(("Jack facing bet", "fold"), found.best_reply)
        locked = saddle.solve(saddle.read(KUHN,
                                          lock={"King": "bet", "Jack": {"bet": 0.25, "check": 0.75}, "Queen": [1, 0]}))
        self.assertEqual((locked.row.behaviour["Jack"]["bet"], locked.row.unreached), (0.25, ["King facing bet"]))
        self.assertEqual(len(locked.to_pandas()), 24)

    def test_one_shot_calls(self):
        pairs = saddle.k_set("abc", 2)
        product = saddle.marginals(pairs, {"c": np.log(2), "a": 0, "b": 0}, samples=2)
        self.assertAlmostEqual(product.probabilities["c"], 4 / 5)
        self.assertAlmostEqual(product.log_partition, np.log(5))
        self.assertEqual([len(plan) for plan in product.samples], [2, 2])
        np.testing.assert_allclose(saddle.project(pairs, [5, 1, 1]).marginals, [1, .5, .5])
        np.testing.assert_allclose(saddle.project(pairs, [1, 2, 2], map="entropy").marginals, [.4, .8, .8])
        np.testing.assert_allclose(saddle.lex_base(pairs).marginals, [2 / 3] * 3)
        point = {"a": 1, "b": 0.25, "c": 0.75}
        self.assertEqual([(round(p, 9), set(plan)) for p, plan in saddle.decompose(pairs, point)],
                         [(0.75, {"a", "c"}), (0.25, {"a", "b"})])
        found = saddle.symmetric(saddle.symmetric_loss(pairs, {"a": 0.9, "b": 0.6, "c": 0.5}))
        self.assertAlmostEqual(found.strategy.probabilities["b"], 0.6)
        self.assertFalse(saddle.symmetric(pairs, [1, 10, 10]).exists)

    def test_sessions_here_and_on_a_server(self):
        for server in (None, self.server().address):
            session = saddle.submit(RING, loss=[1, 2, 3, 4], engine="mwu", gap=0, max_rounds=30, server=server)
            self.assertEqual([played.round for played in session.rounds(11, stride=10)], [20, 30])
            self.assertEqual(session.resume(max_rounds=10).result().rounds, 40)
            self.assertIn(session.info(), saddle.sessions(server))
            again = saddle.Session(session.id, server)
            self.assertAlmostEqual(again.result().row.probabilities["b", "a"],
                                   session.result().row.probabilities["a", "b"])
            self.assertEqual(list(again.game().message.loss.diagonal.values), [1, 2, 3, 4])
            session.resume(time_limit=600).cancel()
            self.assertEqual(session.result().status, "cancelled")
            session.delete()
            with self.assertRaises(saddle.Error) as caught:
                session.info()
            self.assertEqual(caught.exception.code, "NOT_FOUND")
            first = saddle.solve(RING, loss=[1, 2, 3, 4], engine="mwu", max_rounds=5, server=server)
            self.assertEqual([played.round for played in saddle.resume(first, max_rounds=5).history],
                             list(range(1, 11)))

    def test_a_copy_of_a_result_does_without_its_session(self):
        capture = saddle.model("interdiction", ROADS, objective="capture", **SMUGGLING)
        for game in ((RING, saddle.k_set(RING.edges, 2)), (saddle.cut(RING, "a", "c"), saddle.simplex(RING.edges)),
                     (capture,), (saddle.read(KUHN, lock={"Jack": [0.5, 0.5]}),)):
            result = saddle.solve(*game)
            drawn, listed, saved = result.sample(20, seed=3), result.mixture(), pickle.dumps(result)
            saddle.Session(result.session_id).delete()
            for kept in (pickle.loads(saved), copy.deepcopy(result)):
                self.assertEqual((kept.sample(20, seed=3), kept.mixture()), (drawn, listed))
                self.assertEqual(kept.sample(20, seed=3, player="row"), (drawn.row, []))
                self.assertEqual(kept.history[-1].round, result.rounds)
                self.assertIn(result.figures.value, kept.summary())
        result = saddle.solve(capture)
        self.assertAlmostEqual(saddle.evaluate(capture, result.mixture().column).guarantee, result.lower_bound)

    def test_tables_text_and_plots(self):
        self.addCleanup(pyplot.close, "all")
        graph = nx.relabel_nodes(RING, {"a": "<b>$"})
        result = saddle.solve(graph, saddle.simplex(graph.edges), [1, 2, 3, 4], engine="mwu", max_rounds=500)
        self.assertAlmostEqual(result.to_pandas().groupby("player")["probability"].sum()["row"], 3)
        self.assertEqual(len(result.sample(2).to_pandas()), 8)
        history = result.to_pandas("history")
        self.assertEqual((history.index[0], history.index[-1]), (1, 500))
        self.assertTrue((history["row_regret"] <= history["row_regret_bound"]).all())
        self.assertIn("round limit after 500 rounds", result.summary())
        self.assertIn("&lt;b&gt;$ - b", result._repr_html_())
        self.assertEqual([line.get_ydata()[-1] for line in result.plot("convergence").lines],
                         [result.gap, result.gap_bound])
        self.assertEqual(len(result.plot().collections), 3)
        np.testing.assert_allclose([bar.get_width() for bar in saddle.solve([[1, 0], [0, 3]]).plot().patches],
                                   [.75, .25] * 2)
        for number in pyplot.get_fignums():
            pyplot.figure(number).savefig(self.folder / "plot.png")
        with mock.patch.dict(sys.modules, {"pandas": None}), self.assertRaisesRegex(ImportError, "pip install pandas"):
            result.to_pandas()

    def test_a_result_is_shown_after_its_server_has_gone(self):
        server = self.server()
        result = saddle.solve([[1, 0], [0, 3]], server=server.address)
        shown = result.summary()
        self.assertRegex(shown, r"Value +0.75\n")
        server.stop()
        self.assertEqual(result.summary(), shown)

    def test_every_template_and_family_is_shown(self):
        self.addCleanup(pyplot.close, "all")
        questions = [template.example for template in saddle.templates().values()]
        questions += [saddle.game(of, saddle.simplex(1), np.zeros((len(of.keys), 1))) for of, _ in FAMILIES.values()]
        ax = pyplot.subplots()[1]
        for question in questions:
            result = saddle.solve(question)
            self.assertRegex(result.summary(), rf"Value +{re.escape(result.figures.value)}\n")
            drawn = len(ax.get_children())
            self.assertGreater(len(result.plot(ax=ax).get_children()), drawn, question)

    def test_exports_and_comparisons_are_the_command_lines(self):
        flags = (ROADS, "--as", "interdiction", "--from", "Harbour", "--to", "Lighthouse", "--weight", "detection")
        question = saddle.model("interdiction", ROADS, **SMUGGLING)
        saddle.solve(question).export(self.folder / "ours.csv")
        output("solve", *flags, "--checkpoints", 2, "--output", self.folder / "theirs.csv")
        self.assertEqual((self.folder / "ours.csv").read_bytes(), (self.folder / "theirs.csv").read_bytes())
        # One guard leaves the attacker 1 / (1/6 + 1/3) = 2, and without the mill 1 / (1/6 + 1) = 6/7.
        patrol = saddle.model("patrol", {"mint": 6, "mill": 3, "shed": 1})
        self.assertIn("Without mill, the value goes from 2 to 0.857143.", saddle.what_if(patrol, "mill").summary())
        self.assertRegex(saddle.sweep(patrol, over={"guards": [1, 2]}).summary(), r"guards 1 +2 .*\n.*guards 2 +0.666")
        self.assertRegex(saddle.compare(patrol, engines=["auto", "exact"]).summary(), r"auto +2 .*\n.*exact +2 ")

    def test_numbers_on_a_graph_go_to_the_edges_or_the_vertices_that_the_template_reads(self):
        # The ring has as many edges as vertices. A guard who stands still leaves the attacker 1 / (1/6 + 1/3) = 2.
        for weight in ([6, 3, 1, 1], {"b": 3, "a": 6, "c": 1, "d": 1}):
            question = saddle.model("walking-patrol", RING, steps=1, weight=weight)
            self.assertAlmostEqual(saddle.solve(question).value, 2)
        # The edges are ab, ad, bc and cd. The two routes' best checkpoints catch 6 and 3.
        question = saddle.model("interdiction", RING, source="a", target="c", weight=[6, 3, 1, 1])
        self.assertAlmostEqual(saddle.solve(question).value, 2)

    def test_an_option_that_the_package_does_not_know_is_read_as_the_server_lists_it(self):
        grid = nx.grid_2d_graph(2, 2)
        questions = (lambda: saddle.model("interdiction", grid, source=[(0, 0), (0, 1)], target=(1, 1),
                                          weight=dict.fromkeys(grid.edges, 0.5)),
                     lambda: saddle.model("lottery", ROOT / "examples/volunteers.csv", picks=4,
                                          quotas=str(ROOT / "examples/quotas.csv")))
        known = [question().message for question in questions]
        with mock.patch.dict(saddle._models._RELEASED_OPTIONS, clear=True):
            self.assertEqual([question().message for question in questions], known)

    def test_any_bad_argument_raises_invalid_input(self):
        """Each argument of each function is replaced in turn by each odd value. Some of those are accepted."""
        pairs, result = saddle.k_set("abc", 2), saddle.solve(RING, engine="mwu", max_rounds=2)
        ones, inside = [1, 1, 1], [.6, .7, .7]
        good = {
            saddle.solve: (pairs, pairs, ones), saddle.game: (pairs, pairs, ones), saddle.submit: ([[1]],),
            saddle.evaluate: ([[1]], [1], "row"), saddle.model: ("patrol", {"a": 1}), saddle.read: (KUHN,),
            saddle.marginals: (pairs, ones), saddle.project: (pairs, ones), saddle.lex_base: (pairs,),
            saddle.decompose: (pairs, inside), saddle.symmetric: (pairs,), saddle.symmetric_loss: (pairs, inside),
            saddle.Learner: (pairs,), saddle.constrain: (pairs,), saddle.strategy_set: ({"simplex": {"n": 1}},),
            saddle.simplex: (1,), saddle.k_set: (2, 1), saddle.partition_matroid: ([0, 1],),
            saddle.permutahedron: (ones,),
            saddle.linear_matroid: ([ones],), saddle.transversal_matroid: (["ab"],), saddle.coverage: (["ab"],),
            saddle.polytope: ([ones], [1]), saddle.path: (RING, "a", "c"), saddle.degree_subgraph: (RING, 1),
            saddle.matching_matroid: (RING,), saddle.gammoid: (RING, "a", "c"), saddle.sequence_form: ({"s": "ab"},),
            result.sample: (), result.mixture: (), result.plot: (), result.summary: (), result.to_pandas: ()}
        options = {saddle.solve: ["engine", "gap", "max_rounds", "time_limit", "seed", "stride", "row_linear",
                                  "row_maximizes"],
                   saddle.model: ["guards", "weight"], saddle.read: ["lock"]}
        odd = [None, "x", b"x", -1, 1.5, float("nan"), 2**70, 1j, object(), [], {}, [[1], [1, 2]], [None], [[]],
               {"x": "y"}, {"row": 1}, {"x": {"y": "z"}}, np.ones((2, 2)), np.ones((2, 2, 2)), pd.Series(["x"], ["y"]),
               pd.DataFrame(), RING]
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore")
        self.enterContext(contextlib.redirect_stderr(io.StringIO()))
        self.addCleanup(pyplot.close, "all")
        faults, refused = [], 0
        for function, arguments in good.items():
            signature = inspect.signature(function)
            names = [name for name in signature.parameters if name not in ("options", "server", "ax")]
            given = signature.bind(*arguments).arguments
            for name, value in itertools.product(names + options.get(function, []), odd):
                try:
                    made = function(**{**given, name: value})
                    if isinstance(made, (saddle.StrategySet, saddle.Game, saddle.Model)):
                        saddle.solve(made)
                except saddle.InvalidInput as error:
                    refused += 1
                    if not re.search(r"\w[^.]*[.?]\)?$", str(error)):
                        faults.append((function.__name__, name, value, error))
                except Exception as error:
                    faults.append((function.__name__, name, value, error))
        self.assertEqual(faults, [])
        self.assertGreater(refused, 1000)
        with self.assertRaisesRegex(saddle.InvalidInput, "Use time_limit"):
            saddle.solve([[1]], timelimit=1)
        self.assertEqual(json.loads(saddle.game([[1]]).to_json())["row_maximizes"], True)
