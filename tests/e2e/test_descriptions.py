"""What the server says about a game: its elements, its options' names, the methods chosen and the chance of capture."""

import json
import warnings

import networkx as nx
from harness import ROOT, Case, answer, output, saddle as run
from package import saddle
from saddle import _models, _remote
from saddle.v1 import model_pb2, service_pb2

ISLAND = (ROOT / "examples/island_roads.csv", "--as", "interdiction", "--from", "Harbour", "--to", "Lighthouse")
ROADS = {"path": {"graph": {"num_vertices": 3, "tails": [0, 1, 0], "heads": [1, 2, 2]}, "source": 0, "target": 2}}


class Elements(Case):
    def columns_on_edges(self, items, loss):
        game = self.file("game.json", {"row": ROADS, "column": items, "loss": loss})
        output("solve", game, "--output", self.folder / "map.graphml")
        return {name for *_, data in nx.read_graphml(self.folder / "map.graphml").edges(data=True) for name in data
                if name.endswith("probability")}

    def test_as_many_items_as_roads_need_not_be_the_roads(self):
        dense = {"dense": {"rows": 3, "cols": 3, "values": [1, 2, 3, 3, 1, 1, 4, 4, 2]}}
        weather = {"simplex": {"n": 3}, "labels": ["rain", "sun", "snow"]}
        posts = {"simplex": {"n": 3}, "labels": ["0 -- 1", "1 -- 2", "0 -- 2"]}
        both = {"row_probability", "column_probability"}
        self.assertEqual(self.columns_on_edges(weather, dense), {"row_probability"})
        self.assertEqual(self.columns_on_edges(posts, dense), both)
        self.assertEqual(self.columns_on_edges({"simplex": {"n": 3}}, {"identity": {}}), both)

    def test_a_rota_names_the_elements_of_any_family_by_number(self):
        picks = {"partition_matroid": {"blocks": [0, 0, 0, 1, 1], "picks": [1, 1]}}
        game = self.file("game.json", {"row": picks, "column": {"simplex": {"n": 5}},
                                       "loss": {"diagonal": {"values": [1, 2, 3, 4, 5]}}})
        rota = self.file("rota.csv", "day,pick 1,pick 2\n1,0,4\n")
        self.assertEqual(answer("evaluate", game, "--plan", rota, "--player", "row")["guarantee"], 5)


class Options(Case):
    def test_each_caller_is_told_an_option_in_its_own_spelling(self):
        self.refused("--length-cost needs --length", "solve", *ISLAND, "--length-cost", 2)
        model = saddle.model("interdiction", ISLAND[0], source="Harbour", target="Lighthouse", length_cost=2)
        with self.assertRaisesRegex(saddle.InvalidInput, "`length_cost` needs `length`"):
            model.game()
        with self.assertRaisesRegex(saddle.InvalidInput, '`source` is "--to"'):
            model.with_options(source="--to", length_cost=None).game()
        model.message.ClearField("spelling")
        with self.assertRaisesRegex(saddle.InvalidInput, "`length-cost` needs `length`"):
            model.game()

    def test_python_knows_which_options_name_vertices_and_columns(self):
        listed = _remote.call(None, "ListTemplates", service_pb2.ListTemplatesRequest())
        options = [option for known in listed.templates for option in known.options if not option.for_reading]
        special = (model_pb2.OPTION_KIND_VERTEX, model_pb2.OPTION_KIND_COLUMN, model_pb2.OPTION_KIND_FILE)
        for kind in special:
            known = {name for name, option in _models._RELEASED_OPTIONS.items() if option.kind == kind}
            self.assertTrue(known)
            self.assertEqual({option.name for option in options
                              if option.kind == kind and option.name in _models._RELEASED_OPTIONS}, known)


class Choices(Case):
    def test_explain_says_what_ran_and_what_did_not(self):
        self.assertEqual(answer("solve", *ISLAND)["explanation"], [])
        self.assertIn("parametric-flow: is made for games of this shape. Rounds: 1.",
                      output("solve", *ISLAND, "--explain"))
        lines = saddle.solve([[1, -1], [-1, 2]], explain=True).explanation
        self.assertIn("left out. It needs a path", lines[0])

    def test_threads_change_no_bit(self):
        runs = [answer("solve", "--as", "blotto", "--troops", "30,28", "--fields", 6, "--threads", n) for n in (1, 2)]
        for key in ("rounds", "lower_bound", "upper_bound", "row", "column"):
            self.assertEqual(runs[0][key], runs[1][key])
        self.refused("threads", "solve", *ISLAND, "--threads", -1)


class Capture(Case):
    def test_a_sweep_of_expected_catches_says_when_everyone_is_caught(self):
        town = self.file("town.csv", "from,to\na,b\nb,c\nc,d\n")
        lines = output("solve", town, "--as", "interdiction", "--from", "a", "--to", "d",
                       "--checkpoints", "1..3").splitlines()
        self.assertRegex(lines[0], "CAPTURE AT LEAST$")
        self.assertEqual([(line.split()[2], line.split()[-1]) for line in lines[1:4]],
                         [("1", "100%"), ("2", "100%"), ("3", "100%")])

    def test_within_limits_the_plans_are_drawn_and_a_listed_mixture_says_what_it_earns(self):
        roads = self.file("roads.csv", "from,to,p,most\n" + "".join(
            f"{tail},{head},0.9,0.45\n" for tail, head in ("ab", "ac", "bd", "cd", "bc")))
        question = (roads, "--as", "interdiction", "--from", "a", "--to", "d", "--weight", "p", "--checkpoints", 2,
                    "--max", "most", "--objective", "capture")
        done = run("solve", *question, "--mixture", "--samples", 3, "--json")
        result = json.loads(done.stdout)
        self.assertEqual(result["status"], "STATUS_METHOD_LIMIT")
        self.assertAlmostEqual(result["lower_bound"], 1 - (1 - 0.9 * 0.45) ** 2)
        self.assertLessEqual(max(result["column"]["marginals"]), 0.45 + 1e-9)
        self.assertEqual([len(plan["elements"]) for plan in result["column"]["samples"]], [2, 2, 2])
        self.assertIn("as listed, catches at least", done.stderr)
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            saddle.solve(saddle.model("interdiction", roads, source="a", target="d", weight="p", checkpoints=2,
                                      max="most", objective="capture")).mixture()
        self.assertIn("as listed, catches at least", str(said[-1].message))
