"""Mirror descent beyond polymatroids: oracles, the online learner, projections and sessions."""

import itertools
import json
import signal

import networkx as nx
import numpy as np
from harness import ROOT, Case, answer, output, until
from harness import saddle as run
from package import saddle

GRID = nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 3))
EDGES = list(GRID.edges)


def indicator(edges):
    chosen = set(map(frozenset, edges))
    return [float(frozenset(edge) in chosen) for edge in EDGES]


def listed_sets():
    """Yields each set's name, the set, its pure strategies, and the vertices of its marginals."""
    routes = [indicator(route) for route in nx.all_simple_edge_paths(GRID, 0, 8)]
    yield "path", saddle.path(GRID, 0, 8), routes, routes
    sides = ({0, *inner} for size in range(8) for inner in itertools.combinations(range(1, 8), size))
    cuts = [indicator(nx.edge_boundary(GRID, side)) for side in sides]
    yield "cut", saddle.cut(GRID, 0, 8), cuts, cuts
    loads = [load for load in itertools.product((0, 1), repeat=4) if np.dot(load, [2, 3, 4, 5]) >= 6]
    yield "integer_program", saddle.integer_program([[-2, -3, -4, -5]], [-6]), loads, loads
    halves = sorted(set(itertools.permutations([0.5, 0.5, 0, 0])))
    yield "constrained", saddle.constrain(saddle.simplex(4), upper=[0.5] * 4), np.eye(4), halves


class Online(Case):
    def test_the_learner_plays_real_plans_and_reports_its_true_regret(self):
        for (name, strategies, plans, vertices), optimistic in itertools.product(listed_sets(), (False, True)):
            for engine in ("", "omd-entropy") if name in ("path", "constrained") else ("",):
                with self.subTest(name=name, engine=engine, optimistic=optimistic), saddle.Learner(
                        strategies, engine=engine, sample=True, seed=1, optimistic=optimistic) as learner:
                    self.play(learner, np.array(plans), np.array(vertices))

    def play(self, learner, plans, vertices):
        random, size = np.random.default_rng(1), plans.shape[1]
        means, total, paid, drift = random.random(size), np.zeros(size), 0, np.zeros(size)
        rounds = 150
        for _ in range(rounds):
            plan = np.array([learner.plan.get(element, 0) for element in learner.probabilities])
            self.assertTrue((plans == plan).all(axis=1).any(), plan)
            drift += plan - learner.strategy
            loss = means * random.random(size)
            total, paid = total + loss, paid + loss @ learner.strategy
            learner.update(loss)
            self.assertAlmostEqual(learner.regret, paid - (vertices @ total).min(), 7)
            self.assertLessEqual(learner.regret, learner.regret_bound)
        # A plan's standard deviation in an element is at most 1/2, so this is four deviations of the sum.
        self.assertLess(abs(drift).max(), 2 * rounds**0.5)
        self.assertLess(learner.regret_bound, rounds**0.5 * size**0.5)

    def test_the_command_learns_on_each_set_and_refuses_a_negative_cost_where_it_must(self):
        sets = {name: json.loads((ROOT / f"examples/families/{name}.json").read_text())["row"]
                for name in ("path", "cut", "integer_program")}
        # With B to D in place of A to C, a route can cross that road in either direction.
        sets["path"]["path"]["graph"].update(tails=[0, 1, 2, 3, 1], heads=[1, 2, 3, 0, 3])
        sets["constrained"] = {"simplex": {"n": 3}, "constraints": {"upper": [0.5, 0.5, 0.5]}}
        for name, loss, best in (("path", [0, 0, 1, 1, 1], [1, 1, 0, 0, 0]), ("cut", [0, 1, 0, 1, 0], [1, 0, 1, 0, 1]),
                                 ("integer_program", [-1, -1, 0], [1, 1, 0]), ("constrained", [0, 0, 1], [.5, .5, 0])):
            start = self.file("set.json", {"set": sets[name]})
            lines = output("learn", start, "--sample", "--json", stdin=f"{loss}\n" * 50).splitlines()
            np.testing.assert_allclose(json.loads(lines[-1])["strategy"], best, atol=1e-6, err_msg=name)
            negative = run("learn", start, stdin=f"{[-1] * len(loss)}\n")
            self.assertEqual("NP-hard" in negative.stderr, name in ("path", "cut"))


class Projections(Case):
    def test_a_matching_and_a_polytope_have_their_closed_forms(self):
        square = {"perfect_matching": {"graph": {"num_vertices": 4, "tails": [0, 0, 1, 1], "heads": [2, 3, 2, 3]}}}
        clique = {"perfect_matching": {"graph": {"num_vertices": 4, "tails": [0, 2, 0, 1, 0, 1],
                                                 "heads": [1, 3, 2, 3, 3, 2]}}}
        budget = {"polytope": {"a_ub": {"dense": {"rows": 1, "cols": 2, "values": [1, 2]}}, "b_ub": [6]}}
        for given, mirror, point, nearest in (
                (square, "euclidean", [1, 0, 0, 0], [0.75, 0.25, 0.25, 0.75]),
                (square, "entropy", [4, 1, 1, 1], [2 / 3, 1 / 3, 1 / 3, 2 / 3]),
                (clique, "euclidean", [1, 1, 0.5, 0.5, 0, 0], [0.75, 0.75, 0.25, 0.25, 0, 0]),
                (budget, "euclidean", [5, 3], [4, 1]), (budget, "euclidean", [1, -1], [1, 0]),
                (budget, "entropy", [8, 4], [4, 1])):
            found = answer("project", self.file("point.json", {"set": given, "point": point}), "--map", mirror)
            np.testing.assert_allclose(found["point"], nearest, atol=1e-8)

    def test_a_route_among_cycles_is_refused_with_the_cause(self):
        with self.assertRaisesRegex(saddle.InvalidInput, "NP-hard"):
            saddle.project(saddle.path(GRID, 0, 8), [1] * len(EDGES))


class Solves(Case):
    def test_an_oracle_learns_and_keeps_its_mixture(self):
        _, routes, listed, _ = next(listed_sets())
        listed, weights = np.array(listed), np.linspace(1, 2, len(EDGES))
        oracle = saddle.from_best_response(len(EDGES), lambda costs: listed[np.argmin(listed @ costs)])
        guards = saddle.k_set(len(EDGES), 2)
        value = saddle.solve(routes, guards, weights).value
        for engine in ("omd-euclidean", "mirror-prox"):
            with saddle.rounds(oracle, guards, weights, engine=engine, gap=0.05, iterates=True) as stream:
                played = list(stream)
            result = stream.result()
            self.assertEqual(result.status, "converged")
            self.assertTrue(result.lower_bound - 1e-6 <= value <= result.upper_bound + 1e-6)
            losses = np.array([each.column.iterate for each in played]) * weights
            paid = (np.array([each.row.iterate for each in played]) * losses).sum()
            self.assertAlmostEqual(played[-1].row.regret, paid - (listed @ losses.sum(axis=0)).min(), 7)
            self.assertTrue(all(each.row.regret <= each.row.regret_bound for each in played))
            for plan in result.sample(10, seed=1).row:
                self.assertIn([float(element in plan) for element in range(len(EDGES))], listed.tolist())

    def test_a_session_on_a_route_is_cancelled_restarted_resumed_and_sampled(self):
        server = self.server("--store", f"sqlite:{self.folder}/store.db")
        _, routes, listed, _ = next(listed_sets())
        game = routes, saddle.k_set(len(EDGES), 2), np.linspace(1, 2, len(EDGES))
        for engine in ("omd-euclidean", "omd-entropy", "mirror-prox"):
            session = saddle.submit(*game, engine=engine, gap=0, server=server.address)
            until(lambda: session.info().rounds > 20)
            session.cancel()
            cancelled = session.result()
            self.assertEqual(cancelled.status, "cancelled")
            server.stop(signal.SIGKILL)
            server.start()
            session.resume(max_rounds=50)
            resumed = session.result()
            unbroken = saddle.solve(*game, engine=engine, gap=0, max_rounds=cancelled.rounds + 50)
            self.assertEqual(resumed.rounds, unbroken.rounds)
            self.assertAlmostEqual(resumed.history[-1].row.regret, unbroken.history[-1].row.regret, 6)
            mean = sum(chance * np.array(indicator(plan)) for chance, plan in resumed.mixture().row)
            np.testing.assert_allclose(mean, resumed.row.marginals, atol=1e-9)
            for plan in resumed.sample(10, seed=1).row:
                self.assertIn(indicator(plan), listed)


class Memory(Case):
    def test_a_projection_that_does_not_fit_is_refused_wherever_it_is_asked_for(self):
        at = self.server("--max-memory-mb", 120).address
        # Wolfe's method may come to hold 100 MB for this set.
        loads, costs = saddle.integer_program(np.ones((1, 2000)), [5]), np.linspace(1, 2, 2000)
        game = loads, saddle.simplex(2000), costs
        self.assertEqual(saddle.solve(*game, server=at).status, "converged")
        for engine in ("omd-euclidean", "mirror-prox"):
            result = saddle.solve(*game, engine=engine, server=at)
            self.assertEqual(result.status, "failed")
            self.assertIn("--max-memory-mb", result.error)
        for call in (lambda: saddle.Learner(loads, server=at), lambda: saddle.project(loads, costs, server=at)):
            with self.assertRaisesRegex(saddle.Error, "--max-memory-mb"):
                call()
        with saddle.Learner(saddle.path(GRID, 0, 8), server=at) as learner:
            learner.update([1] * len(EDGES))
