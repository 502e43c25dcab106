"""Each model against its listed game, on small seeded inputs, and the commands that planners use."""

import csv
import importlib
import itertools
import json
import math
import random
import subprocess
import sys
import tempfile

import grpc
import networkx as nx
import numpy as np
from harness import ROOT, Case, answer, output, saddle
from scipy.optimize import linprog

ISLAND = (ROOT / "examples/island_roads.csv", "--as", "interdiction", "--from", "Harbour", "--to", "Lighthouse",
          "--weight", "detection")


def value(payoffs, rows=(), bounds=()):
    """What the column player can earn with a mixture y for which rows·y <= bounds. None if there is no such y."""
    payoffs = np.array(payoffs, float)
    m, n = payoffs.shape
    limits = np.hstack([np.reshape(rows, (-1, n)), np.zeros((len(bounds), 1))])
    solved = linprog([0] * n + [-1], np.vstack([np.hstack([-payoffs, np.ones((m, 1))]), limits]),
                     [0] * m + list(bounds),
                     [[1] * n + [0]], [1], [(0, None)] * n + [(None, None)], method="highs")
    return -solved.fun if solved.status == 0 else None


def staffing(places, plans, budget):
    """The limits of the places' `least`, `most` and `cost`, as rows over the plans."""
    uses = np.array([[i in plan for plan in plans] for i in range(len(places))], float)
    least, most, cost = (np.array([place[key] for place in places]) for key in ("least", "most", "cost"))
    return np.vstack([-uses, uses, cost @ uses]), [*-least, *most, budget]


LIMITS = ("--min", "least", "--max", "most", "--cost", "cost", "--budget")


def place(chance):
    return {"p": round(chance.uniform(0.1, 1), 2), "cost": chance.randint(1, 9), "length": chance.randint(0, 5),
            "least": chance.choice([0, 0, 0, 0, 0.3]), "most": chance.choice([1, 1, 1, 0.4])}


class Enumerated(Case):
    def setUp(self):
        super().setUp()
        self.at = self.server().flag

    def network(self, chance, directed):
        """Connected, with a few roads that are listed in both directions if it is directed."""
        graph = nx.DiGraph() if directed else nx.Graph()
        graph.add_nodes_from((f"v{v}", place(chance)) for v in range(7))
        pairs = [(v, v + 1) for v in range(6)] + [chance.sample(range(7), 2) for _ in range(6)]
        for u, v in pairs:
            if not graph.has_edge(f"v{u}", f"v{v}"):
                road = place(chance)
                graph.add_edges_from([(f"v{u}", f"v{v}", road)] + [(f"v{v}", f"v{u}", road)] * (chance.random() < 0.4))
        nx.write_graphml(graph, self.folder / "net.graphml")
        return graph

    def test_interdiction_with_every_combination_of_options(self):
        for seed, (directed, where, starts, variant) in enumerate(itertools.product(
                (False, True), ("roads", "two-way", "junctions"), (["v0"], ["v0", "v2"]),
                ("plain", "capture", "length", "limits"))):
            chance = random.Random(seed)
            graph, ends, k = self.network(chance, directed), ["v6"] + ["v4"] * (seed % 3 == 0), chance.randint(1, 3)
            key = frozenset if where == "two-way" or not directed else tuple
            if where == "junctions":
                places = {v: data for v, data in graph.nodes(data=True) if v not in starts + ends}
            else:
                places = {key((u, v)): data for u, v, data in graph.edges(data=True)}
            names, data = list(places), list(places.values())
            plans = list(itertools.combinations(range(len(names)), k))
            payoffs = []
            for route in (route for start in starts for route in nx.all_simple_paths(graph, start, ends)):
                met = route if where == "junctions" else [key(step) for step in nx.utils.pairwise(route)]
                caught = [[data[i]["p"] for i in plan if names[i] in met] for plan in plans]
                toll = 0.05 * nx.path_weight(graph, route, "length") * (variant == "length")
                payoffs.append([1 - math.prod(1 - p for p in ps) if variant == "capture" else sum(ps) + toll
                                for ps in caught])
            flags = ["--as", "interdiction", "--weight", "p", "--checkpoints", k,
                     *(word for v in starts for word in ("--from", v)), *(word for v in ends for word in ("--to", v)),
                     *{"roads": (), "two-way": ("--two-way",), "junctions": ("--at", "junctions")}[where],
                     *{"plain": (), "capture": ("--objective", "capture"), "limits": (*LIMITS, 5 * k),
                       "length": ("--length", "length", "--length-cost", 0.05)}[variant]]
            wanted = value(payoffs, *(staffing(data, plans, 5 * k) if variant == "limits" else ()))
            with self.subTest(flags=flags, seed=seed):
                if wanted is None:
                    self.refused("staff", "solve", self.folder / "net.graphml", *flags, *self.at)
                    continue
                result = answer("solve", self.folder / "net.graphml", *flags, "--samples", 3, *self.at)
                self.assertEncloses(result, wanted)
                self.assertEqual({len(plan["elements"]) for plan in result["column"]["samples"]}, {k})
                for route in (plan["route"].split(" > ") for plan in result["row"]["samples"]):
                    self.assertTrue(route[0] in starts and route[-1] in ends and nx.is_simple_path(graph, route), route)

    def test_trees(self):
        for seed in range(3):
            graph = self.network(random.Random(seed), False)
            edges = list(graph.edges)
            trees = [set(some) for some in itertools.combinations(edges, 6) if nx.is_forest(nx.Graph(some))]
            for flags, others in ((("tree-duel",), trees),
                                  (("broadcast", "--attacks", 2), itertools.combinations(edges, 2))):
                mine, theirs = (np.array([[edge in some for edge in edges] for some in side])
                                for side in (trees, others))
                self.assertEncloses(answer("solve", self.folder / "net.graphml", "--weight", "p", "--as", *flags,
                                           *self.at),
                                    value(mine * [graph.edges[edge]["p"] for edge in edges] @ theirs.T))

    def table(self, rows):
        lines = [["target", *rows[0]]] + [[f"t{i}", *row.values()] for i, row in enumerate(rows)]
        return self.file("targets.csv", "".join(",".join(map(str, line)) + "\n" for line in lines))

    def test_patrol_with_limits(self):
        for seed in range(6):
            chance = random.Random(seed)
            targets, plans = [place(chance) for _ in range(7)], list(itertools.combinations(range(7), 3))
            saved = [[-sum(targets[i]["p"] for i in attack if i not in plan) for plan in plans]
                     for attack in itertools.combinations(range(7), 2)]
            asked = ("solve", self.table(targets), "--as", "patrol", "--weight", "p", "--guards", 3, "--attacks", 2,
                     *LIMITS, 14, *self.at)
            wanted = value(saved, *staffing(targets, plans, 14))
            self.refused("--budget", *asked) if wanted is None else self.assertEncloses(answer(*asked), -wanted)

    def test_security_against_one_lp_for_each_target(self):
        for seed in range(16):
            chance, guards = random.Random(seed), seed % 8
            rows = [{"defender_covered": chance.randint(0, 9), "defender_uncovered": -chance.randint(1, 9),
                     "attacker_covered": -chance.randint(0, 9), "attacker_uncovered": chance.randint(1, 9)}
                    for _ in range(6)]
            good, bad, caught, free = np.array([list(row.values()) for row in rows]).T
            slopes = np.diag(caught - free)
            lps = [linprog(-(good - bad) * (np.arange(6) == t), np.vstack([slopes - slopes[t], np.ones(6)]),
                           [*(free[t] - free), guards], bounds=(0, 1), method="highs") for t in range(6)]
            result = answer("solve", self.table(rows), "--as", "security", "--guards", guards, *self.at)
            report, cover = result["report"], np.array(result["row"]["marginals"][:6])
            self.assertAlmostEqual(report["defender_value"],
                                   max(bad[t] - lp.fun for t, lp in enumerate(lps) if lp.success))
            self.assertEncloses(result, report["attacker_value"])
            t = int(report["attacked_target"][1:])
            self.assertAlmostEqual(bad[t] + cover[t] * (good[t] - bad[t]), report["defender_value"], 4)
            self.assertAlmostEqual(free[t] + cover[t] * (caught[t] - free[t]), max(free + cover * (caught - free)), 4)

    def test_the_attacker_that_is_shown_is_the_one_that_is_reported(self):
        for guards in (1, 2, 3):
            game = ("solve", ROOT / "examples/gates.csv", "--as", "security", "--guards", guards)
            result = answer(*game, "--samples", 8, "--mixture", "--output", self.folder / "a.csv")
            attacked = [result["report"]["attacked_target"]]
            self.assertEqual([plan["labels"] for plan in result["column"]["samples"]], [attacked] * 8)
            self.assertEqual([plan["labels"] for plan in result["column"]["mixture"]], [attacked])
            self.assertRegex((self.folder / "a.csv").read_text(), f'column,\\d,"{attacked[0]}",1\n')

    def test_blotto_and_the_ranking_duel(self):
        splits = [[split for split in itertools.product(range(n + 1), repeat=3) if sum(split) == n] for n in (5, 4)]
        wins = [[np.sign(np.subtract(a, b)) @ [1, 2, 4] for a in splits[0]] for b in splits[1]]
        self.assertEncloses(answer("solve", "--as", "blotto", "--troops", "5,4", "--values", "1,2,4"), value(wins))
        mixture = answer("solve", "--as", "ranking-duel", "--values", "4,3,2,1", "--mixture")["row"]["mixture"]
        for places in itertools.permutations(range(4)):
            self.assertGreater(sum(plan["probability"] * (4 - e % 4) * np.sign(places[e % 4] - e // 4)
                                   for plan in mixture for e in plan["elements"]), -1e-4)


class Questions(Case):
    def test_a_sweep_shows_what_each_checkpoint_buys(self):
        sweep = ("solve", *ISLAND, "--objective", "capture", "--checkpoints", "1..4")
        values = [json.loads(line)["upper_bound"] for line in output(*sweep, "--json").splitlines()]
        gains = [float(line.split()[3]) for line in output(*sweep).splitlines()[2:5]]
        np.testing.assert_allclose(gains, np.diff(values), rtol=1e-3)
        self.refused("one table", *sweep, "--samples", 2)

    def test_evaluate_reads_what_output_writes_and_refuses_other_plans(self):
        plan, game = self.folder / "plan.csv", (*ISLAND, "--checkpoints", 2)
        result = answer("solve", *game, "--output", plan)
        for player, bound in (("column", "lower_bound"), ("row", "upper_bound")):
            self.assertAlmostEqual(answer("evaluate", *game, "--plan", plan, "--player", player)["guarantee"],
                                   result[bound])
        fixed = self.file("fixed.csv", "label,probability\nHarbour -- Old Town,1\nHarbour -- Airport,100%\n")
        self.assertRegex(output("evaluate", *game, "--plan", fixed),
                         r"at least 0.4\.\nThe best.*: Harbour > .* > Lighthouse")
        self.refused("not a strategy", "evaluate", *ISLAND, "--checkpoints", 3, "--plan", plan)
        self.refused("Give the mixture", "evaluate", *game, "--objective", "capture", "--plan", plan)
        solved = answer("solve", *game, "--objective", "capture", "--mixture")
        capture = ("evaluate", *game, "--objective", "capture", "--plan")
        for mixed in (solved, {"mixture": solved["column"]["mixture"]}):
            self.assertAlmostEqual(answer(*capture, self.file("mixed.json", mixed))["guarantee"], solved["lower_bound"])

    def test_evaluate_reads_a_rota_with_two_way_roads_either_way_round(self):
        roads = self.file("roads.csv", "from,to,p\ns,a,0.5\na,t,0.5\ns,t,0.8\n")
        game = ("evaluate", roads, "--as", "interdiction", "--from", "s", "--to", "t", "--weight", "p",
                "--checkpoints", 2, "--objective", "capture", "--plan")
        rota = "day,pick 1,pick 2\n1,s -- a,t -- a\n2,s -- t,a -- s\n3,t -- s,a -- t\n"
        self.assertAlmostEqual(answer(*game, self.file("rota.csv", rota))["guarantee"], 2 * 0.8 / 3)
        for day, words in [("s -- a,a -- s", "line 5.*picked twice"), ("s -- a,s -- u", "Did you mean"),
                           ("s -- a,", "not a")]:
            self.assertRegex(saddle(*game, self.file("rota.csv", f"{rota}4,{day}\n")).stderr, words)

    def test_the_rota_is_the_planner_s_and_geojson_has_the_junctions(self):
        graph = nx.grid_2d_graph(3, 3)
        graph = nx.Graph((f"{a}-{b}", f"{c}-{d}") for (a, b), (c, d) in graph.edges)
        for name, data in graph.nodes(data=True):
            data["x"], data["y"] = map(float, name.split("-"))
        nx.write_graphml(graph, self.folder / "grid.graphml")
        rota, places = self.folder / "week.csv", self.folder / "map.geojson"
        result = answer("solve", self.folder / "grid.graphml", "--as", "interdiction", "--from", "0-0", "--to", "2-2",
                        "--at", "junctions", "--samples", 7, "--plans", rota, "--output", places)
        self.assertEqual(list(csv.reader(rota.read_text("utf-8-sig").splitlines()))[1:],
                         [[str(day + 1), *plan["labels"]] for day, plan in enumerate(result["column"]["samples"])])
        features = [feature["properties"] for feature in json.loads(places.read_text())["features"]]
        self.assertAlmostEqual(sum(feature.get("column_probability", 0) for feature in features), 1)
        self.assertAlmostEqual(sum(feature["row_probability"] for feature in features if "0-0 --" in feature["label"]),
                               1)
        self.refused("coordinates", "solve", *ISLAND, "--output", places)

    def test_titles_and_plans_use_the_file_s_names(self):
        roads = self.file("roads.csv", "from,to,id\nAyr,Bath,A77\nCork,Derry,N8\n")
        ask = ("solve", roads, "--as", "interdiction", "--from", "Ayr", "--to")
        self.assertRegex(output(*ask, "Bath"),
                         r"(?s)from Ayr, to Bath.*The checkpoints.*A77 \(Ayr -- Bath\).*The smuggler")


class StockClient(Case):
    @classmethod
    def setUpClass(cls):
        folder = cls.enterClassContext(tempfile.TemporaryDirectory())
        subprocess.run(["protoc", "-I", ROOT / "proto", "--python_out", folder,
                        *(ROOT / "proto/saddle/v1").glob("*.proto")],
                       check=True)
        sys.path.insert(0, folder)
        cls.messages = importlib.import_module("saddle.v1.service_pb2")

    def connect(self, *flags):
        self.channel = self.enterContext(grpc.insecure_channel(self.server(*flags).address,
                                                               [("grpc.enable_http_proxy", 0)]))

    def call(self, method, **fields):
        start = self.channel.unary_stream if method == "Solve" else self.channel.unary_unary
        return start(f"/saddle.v1.SolverService/{method}", lambda request: request.SerializeToString(),
                     getattr(self.messages, method + "Response").FromString)(getattr(self.messages,
                                                                                     method + "Request")(**fields))

    def solve(self, model):
        return list(self.call("Solve", model=model))[-1].update.session

    def test_every_template_solves_its_example_and_the_session_keeps_it(self):
        self.connect()
        templates = self.call("ListTemplates").templates
        self.assertIn("security", [template.name for template in templates])
        kinds = {}
        for template in templates:
            session = self.solve(template.example)
            self.assertEqual((session.result.status, bool(session.result.report.meaning)), (1, bool(template.name)))
            kept = self.call("GetSession", id=session.id, include_model=True).model
            if template.name == "lottery":  # It keeps a table of only the columns in use.
                self.assertEqual([column.name for column in kept.table.columns], ["id", "age", "area"])
                kept.file.CopyFrom(template.example.file)
            self.assertEqual(kept, template.example)
            for option in template.options:
                self.assertEqual(kinds.setdefault(option.name, option.kind), option.kind)
                self.assertIn(f"--{option.name}", output("convert", "--help"))

    def test_networks_and_tables_can_be_given_as_messages(self):
        self.connect()
        network = {"graph": {"num_vertices": 2, "tails": [0, 0], "heads": [1, 1], "vertex_labels": ["Ayr", "Bath"]},
                   "edges": {"columns": [{"name": "p", "numbers": [0.2, 0.8]}]}}
        model = {"template_name": "interdiction", "network": network,
                 "options": [{"name": name, "value": text} for name,
                             text in (("from", "Ayr"), ("to", "Bath"), ("weight", "p"))]}
        self.assertAlmostEqual(self.solve(model).result.upper_bound, 0.16)
        self.assertEqual(list(self.call("InspectModel", model=model).columns), ["label", "p"])
        self.assertAlmostEqual(self.call("Evaluate", model=model, player=2,
                                         strategy={"marginals": [0.5, 0.5]}).guarantee, 0.1)
        table = {"columns": [{"name": "site", "texts": ["a", "b"]}, {"name": "value", "numbers": [1, 3]}]}
        self.assertAlmostEqual(self.solve({"template_name": "patrol", "table": table}).result.upper_bound, 0.75)
        network["graph"]["heads"] = [1, 7]
        with self.assertRaisesRegex(grpc.RpcError, r"network.graph.heads\[1\]"):
            self.solve(model)

    def test_readers_keep_to_the_server_s_limits(self):
        self.connect("--max-memory-mb", 40)
        blotto = [{"name": "troops", "value": "600"}, {"name": "fields", "value": "10"}]
        for model in ({"template_name": "tree-duel", "file": {"contents": b"1 2\n" * 10**6}},
                      {"template_name": "blotto", "options": blotto}):
            with self.assertRaisesRegex(grpc.RpcError, "--max-memory-mb"):
                self.call("PoseModel", model=model)

    def details(self, model):
        """The error's details, as protoc decodes them without their declarations."""
        with self.assertRaises(grpc.RpcError) as caught:
            self.call("PoseModel", model=model)
        details = dict(caught.exception.trailing_metadata())["grpc-status-details-bin"]
        self.assertLess(len(details), 2200)
        decoded = subprocess.run(["protoc", "--decode_raw"], input=details, capture_output=True, check=True)
        return " ".join(decoded.stdout.decode().split())

    def test_errors_have_standard_details(self):
        self.connect()
        model = {"template_name": "patrol", "file": {"name": "s.csv", "contents": b"site,value\na,1\nb,2\n"},
                 "options": [{"name": "min", "value": "lest"}]}
        details = self.details(model)
        self.assertRegex(details, '^1: 3 2: "s.csv: line 1: `min` is')
        # protoc takes the bytes of the key "quotation" for a nested message, so the next test checks that key.
        for words in ('google.rpc.ErrorInfo" 2 { 1: "INVALID_ARGUMENT" 2: "saddle.v1"', '1: "file" 2: "s.csv"',
                      '1: "line" 2: "1"', '2: "lest" }', '1: "option" 2: "min"',
                      'google.rpc.BadRequest" 2 { 1 { 1: "model.options[min]"'):
            self.assertIn(words, details)
        model["file"]["name"] = "\u00e9" * 2000
        self.assertIn("model.options[min]", self.details(model))

    def test_python_s_errors_have_the_details_from_either_kind_of_server(self):
        program = """
import sys
from package import saddle
try:
    saddle.solve(saddle.model("patrol", sys.argv[1], min="lest"), server=sys.argv[2] or None)
except saddle.InvalidInput as error:
    print(error.file[-5:], error.line, error.column, error.quotation, error.option, error.field)
"""
        sites = self.file("s.csv", "site,value\na,1\nb,2\n")
        for address in ("", self.server().address):
            printed = subprocess.check_output([sys.executable, "-B", "-c", program, sites, address], text=True,
                                              cwd=ROOT / "tests/e2e")
            self.assertEqual(printed, "s.csv 1 None lest min model.options[min]\n")
