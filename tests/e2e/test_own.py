"""A user's own rules and oracles, the choice among equilibria, and fair panels, against listed strategies."""

import csv
import itertools
import pickle
import signal
import threading
import traceback

import grpc
import numpy as np
import openpyxl
import pandas as pd
from harness import Case, answer, output, saddle as run, until
from package import saddle
from saddle.v1 import service_pb2
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linear_sum_assignment, linprog, minimize


def least(cost, rows, bounds):
    """Over mixtures of the listed strategies, and one free number after them."""
    count = len(cost) - 1
    return linprog(cost, rows, bounds, [[1] * count + [0]], [1], [(0, None)] * count + [(None, None)]).fun


def leximin(losses):
    """Each item's loss. An item is held once no optimum of the level lets it do better."""
    count, items = losses.shape
    levels = {}
    while len(levels) < items:
        free = np.array([j not in levels for j in range(items)])
        rows = np.c_[losses.T, -1.0 * free]
        level = least([0] * count + [1], rows, [levels.get(j, 0) + 1e-9 for j in range(items)])
        held = [levels.get(j, level) + 2e-9 for j in range(items)]
        levels.update({j: level for j in np.flatnonzero(free)
                       if least([*losses[:, j], 0], np.c_[losses.T, np.zeros(items)], held) > level - 1e-6})
    return np.array([levels[j] for j in range(items)])


def random_program(random):
    n = random.integers(3, 8)
    upper = random.integers(1, 3, n) if n < 6 else np.ones(n, int)
    known, a = random.integers(0, upper + 1), random.integers(-2, 6, (3, n))
    low, high = a @ known - [np.inf, 2, 0], a @ known + [2, 1, random.integers(2)]
    listed = np.array([x for x in itertools.product(*(range(u + 1) for u in upper))
                       if (low <= a @ x).all() and (a @ x <= high).all()])
    matrix = sparse.csr_matrix(a) if n % 2 else a
    return saddle.integer_program(constraints=LinearConstraint(matrix, low, high), bounds=Bounds(0, upper)), listed


def assignment(n, calls):
    def respond(costs):
        calls.append(threading.current_thread())
        plan = np.zeros((n, n))
        plan[linear_sum_assignment(costs.reshape(n, n))] = 1
        return plan.ravel()
    return saddle.from_best_response(n * n, respond)


class Rules(Case):
    def test_integer_programs_and_their_leximin_agree_with_enumeration(self):
        for seed in range(25):
            with self.subTest(seed):
                random = np.random.default_rng(seed)
                rules, listed = random_program(random)
                loss = random.integers(-2, 3, (listed.shape[1], 5)) * (random.random((listed.shape[1], 5)) < 0.5)
                own = random.integers(2, size=listed.shape[1]) * (seed % 3 == 0)
                sign = -1 if seed % 2 else 1
                wanted = sign * leximin(sign * (listed @ loss + (listed @ own)[:, None]))
                for select in (None, "leximin"):
                    result = saddle.solve(rules, saddle.simplex(5), loss, row_linear=own, row_maximizes=sign < 0,
                                          select=select)
                    self.assertEqual(result.status, "converged")
                    self.assertAlmostEqual(result.value, sign * max(sign * wanted), 5)
                    for _, plan in result.mixture().row:
                        self.assertIn([plan.get(e, 0) for e in range(len(own))], listed.tolist())
                np.testing.assert_allclose(result.row.marginals @ loss + result.row.marginals @ own, wanted, atol=1e-5)
                np.testing.assert_allclose(list(result.column.ratings.values()), wanted, atol=1e-5)

    def test_max_entropy_agrees_with_a_general_optimiser(self):
        for seed in range(20):
            with self.subTest(seed):
                gains = np.random.default_rng(seed).integers(0, 3, (7, 4)).astype(float)
                result = saddle.solve(gains, select="max-entropy")
                for ours, table in ((result.row, gains), (result.column, -gains.T)):
                    value = -least([0] * len(table) + [1], np.c_[-table.T, -np.ones(table.shape[1])],
                                   np.zeros(table.shape[1]))
                    found = minimize(lambda x: x @ np.log(x), np.full(len(table), 1 / len(table)), method="SLSQP",
                                     bounds=[(1e-12, 1)] * len(table), tol=1e-13, options={"maxiter": 500},
                                     constraints=[{"type": "eq", "fun": lambda x: x.sum() - 1},
                                                  {"type": "ineq", "fun": lambda x: x @ table - value + 1e-9}])
                    np.testing.assert_allclose(ours.marginals, found.x, atol=1e-4)

    def test_a_copy_shares_its_weight_and_each_strategy_is_rated(self):
        table = self.file("league.csv", ",R,P,S,S2,W\nR,.5,0,1,1,.6\nP,1,.5,0,0,.6\nS,0,1,.5,.5,.9\nS2,0,1,.5,.5,.9\n"
                                        "W,.4,.4,.1,.1,.5\n")
        row = answer("solve", table, "--select", "max-entropy")["row"]
        np.testing.assert_allclose(row["marginals"], [1 / 3, 1 / 3, 1 / 6, 1 / 6, 0], atol=1e-7)
        np.testing.assert_allclose(row["ratings"], [0.5, 0.5, 0.5, 0.5, 0.3], atol=1e-7)
        self.refused("picks one item", "solve", "--as", "blotto", "--troops", "3,3", "--fields", 2, "--select",
                     "leximin")

    def test_few_plans_say_what_they_earn_beside_any_number(self):
        targets = self.file("targets.csv", "target,value\n" + "".join(f"t{i},1\n" for i in range(12)))
        for most, guarantee in ((2, 1), (3, 2 / 3)):  # Three plans of four guards can cover everything.
            result = answer("solve", targets, "--as", "patrol", "--guards", 4, "--max-plans", most)
            self.assertLessEqual(len(result["row"]["mixture"]), most)
            self.assertAlmostEqual(result["upper_bound"], guarantee)
            self.assertAlmostEqual(result["unrestricted_guarantee"], 2 / 3)

    def test_an_integer_program_and_a_selection_survive_a_kill(self):
        random = np.random.default_rng(0)
        weights, gains = random.integers(5, 40, (2, 50)), random.uniform(0, 30, (50, 15))
        rules = saddle.integer_program(weights, weights.sum(axis=1) // 4)
        server = self.server("--store", f"sqlite:{self.folder / 'store.db'}")
        for select in (None, "leximin"):
            game = dict(row=rules, column=saddle.simplex(15), loss=gains, row_maximizes=True, select=select)
            session = saddle.submit(**game, server=server.address)
            until(lambda: session.info().rounds > 0)
            server.stop(signal.SIGKILL)
            server.start()
            result, undisturbed = session.result(), saddle.solve(**game)
            self.assertEqual(result.status, "converged")
            self.assertAlmostEqual(result.value, undisturbed.value, delta=1e-3)
            self.assertEqual(len(result.column.ratings), len(undisturbed.column.ratings))
        self.assertIn('"recovered"', server.log())


class Oracles(Case):
    def test_an_assignment_needs_few_calls_and_keeps_its_mixture(self):
        loss = np.random.default_rng(0).random((900, 40))
        for server in (None, self.server().address):
            calls = []
            stream = saddle.rounds(assignment(30, calls), saddle.simplex(40), loss, server=server)
            numbers = [played.round for played in stream]
            result = pickle.loads(pickle.dumps(stream.result()))
            self.assertEqual((result.status, numbers), ("converged", list(range(1, result.rounds + 1))))
            self.assertLess(len(calls), 900)
            self.assertEqual(set(calls), {threading.current_thread()})
            costs = (loss @ result.column.marginals).reshape(30, 30)
            self.assertAlmostEqual(result.lower_bound, costs[linear_sum_assignment(costs)].sum())
            mean = sum(chance * np.isin(range(900), list(plan)) for chance, plan in result.mixture().row)
            self.assertAlmostEqual(result.upper_bound, max(mean @ loss))
            self.assertEqual([len(plan) for plan in result.sample(3).row], [30] * 3)

    def test_both_players_may_be_oracles_with_any_amounts(self):
        def rank(costs):
            return 100 * np.argsort(np.argsort(-costs)) - 50
        loss = np.random.default_rng(1).normal(size=(4, 4))
        ranks, built_in = saddle.from_best_response("abcd", rank), saddle.permutahedron([-50, 50, 150, 250])
        self.assertAlmostEqual(saddle.solve(ranks, ranks, loss).value, saddle.solve(built_in, built_in, loss).value, 0)

    def test_bad_replies_are_refused_with_the_cause(self):
        def solve(respond, **limits):
            saddle.solve(saddle.from_best_response(3, respond, **limits), saddle.simplex(3), [1, 2, 3])

        def broken(costs):
            return 1 / 0
        turns = itertools.cycle(np.eye(3))
        for respond, limits, cause in ((lambda c: [2, 0, 0], {"high": 1}, "out of range"),
                                       (lambda c: [np.nan, 0, 0], {}, "out of range"),
                                       (lambda c: [1, 0], {}, "amounts"),
                                       (lambda c: np.eye(3)[np.argmax(c)] * next(turns).argmax() + 1, {}, "earlier")):
            with self.assertRaisesRegex(saddle.InvalidInput, cause):
                solve(respond, **limits)
        try:
            solve(broken)
            self.fail("the exception was lost")
        except ZeroDivisionError:
            self.assertIn("in broken", traceback.format_exc())

    def test_a_slow_oracle_holds_no_core_and_its_solve_can_be_stopped(self):
        server = self.server("--workers", 1)

        def respond(costs):  # The server must solve another game before this replies.
            self.assertAlmostEqual(saddle.solve(np.eye(2), server=server.address).value, 0.5)
            return np.eye(6)[np.argmin(costs)]
        with saddle.rounds(saddle.from_best_response(6, respond), saddle.simplex(6), server=server.address) as stream:
            next(stream)
        self.assertEqual(stream.result().status, "cancelled")
        self.assertLessEqual(stream.result().lower_bound, 1 / 6 + 1e-12)


class Panels(Case):
    QUOTAS = "feature,value,min,max\nage,young,1,2\nage,old,1,2\narea,town,2,2\narea,country,1,1\n"
    PEOPLE = [["name", "person id", "e-mail", "age", "area"],
              *([f"Secret {i}", f"p{i}", f"secret{i}@example.org", age, area] for i, (age, area) in enumerate(
                  [("Young", "town"), ("old", "town"), ("old", "town"), ("old ", "country"), ("old", "country")]))]

    def question(self, people, quotas=QUOTAS):
        return people, "--as", "lottery", "--quotas", self.file("quotas.csv", quotas), "--picks", 3

    def people(self):
        return self.file("people.csv", "\ufeff" + "".join(";".join(row) + "\r\n" for row in self.PEOPLE))

    def test_the_chances_are_the_leximin_of_the_listed_panels(self):
        for seed in range(20):
            with self.subTest(seed):
                random = np.random.default_rng(seed)
                people = pd.DataFrame({"id": list("abcdefghi"), **{f: random.integers(2, size=9) for f in "uvw"},
                                       "home": random.integers(8, size=9)})
                quotas = pd.DataFrame([(f, value, low, low + random.integers(2)) for f in "uvw" for value in (0, 1)
                                       for low in [random.integers(1, 3)]], columns=["feature", "value", "min", "max"])
                panels = np.array([np.isin(range(9), chosen) for chosen in itertools.combinations(range(9), 4)
                                   if people.home[list(chosen)].is_unique and all(
                                       low <= sum(people[f].values[list(chosen)] == value) <= high
                                       for f, value, low, high in quotas.values)], float)
                model = saddle.model("lottery", people, quotas=quotas, picks=4, one_per="home")
                if not len(panels):
                    self.assertRaisesRegex(saddle.InvalidInput, "cannot be met", saddle.solve, model)
                    continue
                result = saddle.solve(model)
                np.testing.assert_allclose(result.row.marginals, -leximin(-panels), atol=1e-5)
                self.assertEqual("can never be chosen" in result.summary().replace("\n", " "),
                                 not panels.any(axis=0).all())

    def test_a_workbook_gives_numbered_panels(self):
        book = openpyxl.Workbook()
        for row in self.PEOPLE:
            book.active.append(row)
        book.save(self.folder / "people.xlsx")
        text = output("solve", *self.question(self.folder / "people.xlsx"), "--samples", 20,
                      "--plans", self.folder / "panels.csv")
        self.assertIn("Everyone has a chance of at least 50%.", text)
        header, *panels = csv.reader((self.folder / "panels.csv").read_text("utf-8-sig").splitlines())
        self.assertEqual((header[0], [panel[:2] for panel in panels]),
                         ("panel", [[str(i + 1), "p0"] for i in range(20)]))

    def test_a_conflict_names_only_the_quotas_in_it(self):
        refusal = run("solve", *self.question(self.people(), self.QUOTAS.replace("young,1", "young,2")))
        self.assertEqual(refusal.returncode, 2)
        self.assertIn('cannot be met by a panel of 3: at least 2 with age "young" (of 1).', refusal.stderr)

    def test_the_store_and_the_log_keep_only_the_columns_in_use(self):
        server = self.server("--store", f"sqlite:{self.folder / 'store.db'}")
        answer("solve", *self.question(self.people()), *server.flag)
        kept = b"".join(path.read_bytes() for path in self.folder.glob("store.db*")) + server.log().encode()
        self.assertIn(b"country", kept)
        self.assertNotIn(b"secret", kept.lower())

    def test_the_store_and_the_log_keep_group_numbers_in_place_of_addresses(self):
        server = self.server("--store", f"sqlite:{self.folder / 'store.db'}")
        people = "address,id\n9 Yew Lane,a\n2 Elm Lane,b\n9  YEW lane,c\n,d\n5 Oak Lane,e\n2 Elm Lane,f\n,g\n"
        result = answer("solve", self.file("people.csv", people), "--as", "lottery", "--picks", 5,
                        "--one-per", "address", *server.flag)
        np.testing.assert_allclose(result["row"]["marginals"], [0.5, 0.5, 0.5, 1, 1, 0.5, 1], atol=1e-6)
        kept = b"".join(path.read_bytes() for path in self.folder.glob("store.db*")) + server.log().encode()
        self.assertNotRegex(kept.lower(), b"(yew|elm|oak) lane")
        with grpc.insecure_channel(server.address) as channel:
            def call(method, request):
                reply = channel.unary_unary(f"/saddle.v1.SolverService/{method}")(request.SerializeToString())
                return getattr(service_pb2, method + "Response").FromString(reply)
            stored = call("GetSession", service_pb2.GetSessionRequest(id=result["session_id"], include_model=True))
            self.assertEqual(stored.model.table.columns[0].texts, ["1", "2", "1", "", "3", "2", ""])
            again = call("PoseModel", service_pb2.PoseModelRequest(model=stored.model))
            self.assertEqual(again.game.row.integer_program.b_ub, [1, 1])
