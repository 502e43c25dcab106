"""Walks, beats, stakes and what-ifs, against LPs over listed plans."""

import csv
import itertools
import json
import math

import networkx as nx
import numpy as np
import pandas as pd
from harness import Case, answer, output, saddle as run
from package import saddle
from scipy.optimize import linprog


def value_of(gains):
    """Of the game in which the rows' player pays."""
    rows, columns = gains.shape
    return linprog([0] * rows + [1], np.c_[gains.T, -np.ones(columns)], np.zeros(columns), [[1] * rows + [0]], [1],
                   [(0, None)] * rows + [(None, None)]).fun


def all_walks(graph, steps, bases):
    """Each has a place for each step, or None on a long road."""
    walks, done = [(v,) for v in bases or graph], []
    while walks:
        walk = walks.pop()
        if len(walk) == steps and (not bases or walk[-1] in bases):
            done.append(walk)
        moves = [(walk[-1], 1)] + [(v, road.get("steps", 1)) for v, road in graph[walk[-1]].items()]
        walks += [walk + (None,) * (time - 1) + (v,) for v, time in moves if len(walk) + time <= steps]
    return done


def attack_gains(team, worth, length):
    return [worth[v] * all(v not in walk[start:start + length] for walk in team)
            for start in range(len(team[0]) - length + 1) for v in worth]


def connected_graph(random, n, roads):
    graph = nx.Graph((f"p{v}", f"p{random.integers(v)}") for v in range(1, n))
    while len(graph.edges) < roads:
        graph.add_edge(*map(str, random.choice(list(graph), 2, replace=False)))
    return graph


class Walks(Case):
    def write(self, name, header, rows):
        with open(self.folder / name, "w", newline="") as file:
            csv.writer(file).writerows([header.split(","), *rows])
        return self.folder / name

    def test_walking_patrols_agree_with_enumeration_and_their_rotas_are_walks(self):
        for seed in range(24):
            random = np.random.default_rng(seed)
            graph = connected_graph(random, 5, 5)
            graph = nx.DiGraph([*graph.edges, ("p4", "p0")]) if seed % 4 == 3 else graph
            worth = {v: int(random.integers(1, 9)) for v in graph}
            nx.set_node_attributes(graph, worth, "worth")
            guards, steps = 1 + seed % 3, int(random.integers(2, 6 - seed % 3))
            length, bases = int(random.integers(1, steps + 1)), list(graph)[:seed % 5 // 2]
            walks = all_walks(graph, steps, bases)
            gains = np.unique([attack_gains(team, worth, length)
                               for team in itertools.combinations_with_replacement(walks, guards)], axis=0)
            with self.subTest(seed):
                result = saddle.solve(saddle.model("walking-patrol", graph, guards=guards, steps=steps,
                                                   attack_steps=length, base=bases, weight="worth"))
                self.assertAlmostEqual(result.value, value_of(gains), 5)
                for plan in result.sample(5, seed=seed).row:
                    self.assertEqual(len(plan.walks), guards)
                    self.assertLessEqual({tuple(walk) for walk in plan.walks}, set(walks))

    def test_leximin_guards_the_rest_when_one_place_is_out_of_reach(self):
        # The nodes are not in the order of their numbers, and the table names them.
        worths = pd.DataFrame({"id": [0, 1, 2, 3], "worth": [9, 3, 0, 1]})
        question = saddle.model("walking-patrol", nx.Graph([(3, 2), (2, 1), (1, 0)]), nodes=worths, steps=3, base=2,
                                weight="worth")
        result = saddle.solve(question, select="leximin")
        self.assertEqual(result.value, 9)
        np.testing.assert_allclose([result.row.probabilities[place] for place in (1, 3)], [0.75, 0.25])

    def test_travel_times_become_whole_steps_along_the_quickest_roads(self):
        for seed in range(8):
            random = np.random.default_rng(seed)
            graph = connected_graph(random, 6, 7)
            for u, v in graph.edges:
                graph[u][v]["minutes"] = int(random.integers(2, 14))
            worth = {v: int(random.integers(0, 5)) if v != "p1" else 3 for v in graph}
            posts = [v for v in graph if worth[v] or v == "p0"]
            times = dict(nx.all_pairs_dijkstra_path_length(graph, weight="minutes"))
            legs = nx.Graph((u, v, {"steps": math.ceil(times[u][v] / 10)}) for u, v in itertools.combinations(posts, 2))
            gains = np.array([attack_gains([walk], worth, 3) for walk in all_walks(legs, 6, ["p0"])])
            found = answer("solve", self.write("roads.csv", "from,to,minutes", graph.edges(data="minutes")), "--nodes",
                           self.write("places.csv", "id,worth", worth.items()), "--as", "walking-patrol", "--steps", 6,
                           "--attack-steps", 3, "--base", "p0", "--weight", "worth", "--travel-time", "minutes",
                           "--step-length", 10)
            self.assertAlmostEqual(found["upper_bound"], value_of(gains), 5, seed)

    def test_a_rota_is_read_back_from_both_files_and_a_jump_is_refused(self):
        graph = nx.relabel_nodes(nx.grid_2d_graph(3, 3), lambda v: f"{'ABC'[v[0]]}{v[1]}")
        worth = {v: 1 + i for i, v in enumerate(graph)}
        question = [self.write("grid.csv", "from,to", graph.edges), "--as", "walking-patrol", "--guards", 2,
                    "--nodes",
                    self.write("places.csv", "id,x,y,worth", [(v, ord(v[0]), v[1], worth[v]) for v in graph]),
                    "--steps", 5, "--attack-steps", 3, "--weight", "worth"]
        for name in ("rota.csv", "rota.geojson"):
            days = answer("solve", *question, "--samples", 30, "--seed", 1, "--plans", self.folder / name)
            teams = [[walk["vertices"] for walk in day["walks"]] for day in days["row"]["samples"]]
            earned = np.mean([attack_gains(team, worth, 3) for team in teams], axis=0).max()
            self.assertAlmostEqual(answer("evaluate", *question, "--plan", self.folder / name)["guarantee"], earned)
            self.assertAlmostEqual(answer("solve", *question, "--plan", self.folder / name)["plan_guarantee"], earned)
        self.assertEqual(len(json.loads((self.folder / "rota.geojson").read_text())["features"]), 60)
        jump = self.write("jump.csv", "day,guard,place,arrive,leave",
                          [(1, 1, "A0", 0, 1), (1, 1, "C2", 2, 4), (1, 2, "B1", 0, 4)])
        refused = run("evaluate", *question, "--plan", jump)
        self.assertNotEqual(refused.returncode, 0)
        self.assertRegex(refused.stderr, "A0.*C2")

    def test_beats_and_teams_agree_with_enumeration(self):
        for seed in range(12):
            random = np.random.default_rng(seed)
            worth = {f"t{i}": int(random.integers(1, 20)) for i in range(7)}
            beats = {f"b{i}": set(map(str, random.choice(list(worth), random.integers(1, 4)))) for i in range(6)}
            rows = [(beat, target, "boat" if beat < "b3" else "foot") for beat in beats
                    for target in sorted(beats[beat])]
            names, attacks = list(beats), 1 + seed % 3 // 2
            choices = (itertools.combinations(names, 2) if seed % 2 else
                       [(*boats, foot) for boats in itertools.combinations(names[:3], 2) for foot in names[3:]])
            gains = np.array([[sum(worth[t] for t in attack if not any(t in beats[beat] for beat in taken))
                               for attack in itertools.combinations(worth, attacks)] for taken in choices])
            table = pd.DataFrame(rows, columns=["beat", "target", "team"])
            staffing = ({"guards": 2, "beats": table[["beat", "target"]]} if seed % 2 else
                        {"staff": {"boat": 2, "foot": 1}, "beats": table})
            result = saddle.solve(saddle.model("patrol", pd.DataFrame(worth.items(), columns=["target", "value"]),
                                               attacks=attacks, **staffing))
            self.assertAlmostEqual(result.value, value_of(gains), 5, seed)

    def stakes(self, roads, prizes, *more):
        return answer("solve", self.write("roads.csv", "from,to,p", roads), "--as", "interdiction", "--from", "p0",
                      *(word for end in prizes for word in ("--to", end)), "--weight", "p", "--checkpoints", 2,
                      "--objective", "capture", "--stakes", "prize", "--nodes",
                      self.write("ends.csv", "id,prize", prizes.items()), *more)

    def test_stakes_agree_with_enumeration(self):
        for seed in range(10):
            random = np.random.default_rng(seed)
            graph = connected_graph(random, 6, 9)
            chances = {frozenset(road): round(random.uniform(0.2, 1), 2) for road in graph.edges}
            prizes = {"p3": 1, "p4": 2.5, "p5": 7}
            routes = [(prizes[end], [frozenset(road) for road in route])
                      for end in prizes for route in nx.all_simple_edge_paths(graph, "p0", end)]
            gains = np.array([[prize * math.prod(1 - chances[road] for road in route if road in staffed)
                               for prize, route in routes] for staffed in itertools.combinations(chances, 2)])
            found = self.stakes([(u, v, chances[frozenset((u, v))]) for u, v in graph.edges], prizes)
            self.assertAlmostEqual(found["lower_bound"], value_of(gains), 4, seed)

    def test_a_what_if_is_the_question_with_that_place_taken_out(self):
        for seed in range(6):
            graph = nx.relabel_nodes(nx.random_regular_graph(4, 9, seed), "p{}".format)
            roads = self.write("roads.csv", "from,to", graph.edges)
            closed = next(iter(graph.edges("p0")))
            found = answer("solve", roads, "--as", "interdiction", "--from", "p0", "--to", "p8", "--without",
                           " -- ".join(closed))
            cuts = [nx.edge_connectivity(graph, "p0", "p8"),
                    nx.edge_connectivity(nx.restricted_view(graph, [], [closed]), "p0", "p8")]
            self.assertEqual([round(1 / of["upper_bound"]) for of in (found, found["what_if"])], cuts)
        sites = self.write("sites.csv", "site,value", [("bank", 9), ("shop", 3), ("kiosk", 1)])
        text = " ".join(output("solve", sites, "--as", "patrol", "--without", "bank").split())
        self.assertIn("Without bank, the value goes from 2.25 to 0.75.", text)
        self.assertRegex(text, "not worth a guard.*kiosk|kiosk is not worth a guard")
