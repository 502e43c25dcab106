"""What an answer says is true of the final result, and Saddle reads back what it writes."""

import csv
import json
import math
import re
import statistics

from harness import EXAMPLE, ROOT, Case, answer, output
from package import saddle

EXAMPLES = ROOT / "examples"
ROADS = (EXAMPLES / "island_roads.csv", "--as", "interdiction", "--from", "Harbour", "--to", "Lighthouse", "--weight",
         "detection", "--checkpoints", 2)
WALKS = (EXAMPLES / "island_roads.csv", "--as", "walking-patrol", "--nodes", EXAMPLES / "island_sites.csv", "--weight",
         "worth", "--steps", 3)
LOTTERY = (EXAMPLES / "volunteers.csv", "--as", "lottery", "--quotas", EXAMPLES / "quotas.csv", "--picks", 4)
# The value of the island's game.
ISLAND = 6.4


def said(result):
    return " ".join([result["report"]["headline"], *result["report"]["findings"]])


def fact(name, text):
    return re.search(rf"^{name} +(.*)$", text, re.M)[1]


class Values(Case):
    def assertProven(self, text, value):
        """The text is a range around the value, or the value rounded to three digits or more."""
        if found := re.fullmatch(r"between (\S+) and (\S+)", text):
            self.assertTrue(float(found[1]) <= value <= float(found[2]), text)
        else:
            self.assertIn(float(text), [float(f"{value:.{digits}g}") for digits in range(3, 13)])

    def test_an_early_stop_shows_a_range_or_proven_digits(self):
        for rounds in (1, 3, 100, 20000):
            text = output("solve", EXAMPLE, "--engine", "mwu", "--max-rounds", rounds)
            result = saddle.solve(EXAMPLE, engine="mwu", max_rounds=rounds)
            self.assertProven(fact("Value", text), ISLAND)
            self.assertEqual(fact("Value", result.summary()), fact("Value", text))
            low, high = map(float, result.figures.bounds.split(" to "))
            self.assertTrue(low <= result.lower_bound + 1e-9 and result.upper_bound - 1e-9 <= high)
            self.assertTrue(rounds > 100 or result.figures.value.startswith("between"))
        self.assertEqual(fact("Value", output("solve", EXAMPLE)), "6.4")

    def test_a_comparison_of_engines_shows_ranges(self):
        text = output("solve", EXAMPLE, "--engine", "mwu,omd-entropy", "--max-rounds", 3)
        ranges = re.findall(r"between \S+ and \S+", text)
        self.assertEqual(len(ranges), 2)
        for shown in ranges:
            self.assertProven(shown, ISLAND)
        frame = saddle.compare(EXAMPLE, engines=["mwu", "auto"], max_rounds=3).to_pandas()
        self.assertTrue(math.isnan(frame["value"]["mwu"]))

    def test_few_plans_do_not_move_the_value(self):
        # One guard leaves the attacker 1 / (1/6 + 1/3) = 2 at either target. A fixed post leaves 3.
        patrol = ("solve", self.file("targets.csv", "target,value\nmint,6\nmill,3\nshed,1\n"), "--as", "patrol",
                  "--max-plans", 1)
        text = output(*patrol)
        self.assertEqual(fact("Value", text), "2")
        self.assertEqual(fact("Plans", text), "a lottery over 1 plan guarantees 3, and one over any number 2")
        self.assertIn("the value goes from 2 to 0.857143.", output(*patrol, "--without", "mill"))
        self.assertRegex(output(*patrol, "--guards", "1..2"), r"guards 1 +2 ")
        result = saddle.solve(saddle.model("patrol", patrol[1]), max_plans=1)
        self.assertAlmostEqual(result.value, 2)
        self.assertEqual(fact("Plans", result.summary()), fact("Plans", text))

    def test_a_search_for_plans_that_is_cut_short_says_so(self):
        for seconds in (1e-9, 60):
            result = answer("solve", EXAMPLE, "--max-plans", 1, "--time-limit", seconds)
            self.assertEqual("cut the search" in result["figures"]["plans"], result["plan_search_cut_short"])


class Reports(Case):
    def test_the_attack_is_a_best_reply_to_the_final_guards(self):
        payoffs = {"dam": (2, -8, -2, 7), "depot": (1, -2, -1, 6), "dock": (3, -4, 0, 4)}
        table = self.file("targets.csv", "target,defender_covered,defender_uncovered,attacker_covered,"
                          "attacker_uncovered\n" + "".join(f"{name},{','.join(map(str, row))}\n"
                                                           for name, row in payoffs.items()))
        for options in ((), ("--max-plans", 1), ("--max-plans", 2), ("--engine", "mwu", "--max-rounds", 2)):
            with self.subTest(options=options):
                result = answer("solve", table, "--as", "security", "--guards", 1, *options, "--mixture")
                attacker, defender, target = max(
                    (round(x * row[2] + (1 - x) * row[3], 7), x * row[0] + (1 - x) * row[1], name)
                    for (name, row), x in zip(payoffs.items(), result["row"]["marginals"]))
                report = result["report"]
                self.assertEqual(report["attacked_target"], target)
                self.assertAlmostEqual(report["attacker_value"], attacker, 6)
                self.assertAlmostEqual(report["defender_value"], defender, 6)
                self.assertIn(f"The attack goes to {target},", report["headline"])
                self.assertEqual([plan["labels"] for plan in result["column"]["mixture"]], [[target]])

    def test_a_huge_penalty_at_an_unguarded_target_makes_no_tie(self):
        table = self.file("targets.csv", "target,defender_covered,defender_uncovered,attacker_covered,"
                          "attacker_uncovered\ndam,0,-9,0,0.0007\ndock,0,-1,-3e9,0.0003\n")
        self.assertEqual(answer("solve", table, "--as", "security", "--guards", 0)["report"]["attacked_target"], "dam")

    def test_a_sliver_of_a_guard_rests_if_that_draws_the_attack(self):
        table = self.file("targets.csv", "target,defender_covered,defender_uncovered,attacker_covered,"
                          "attacker_uncovered\ndam,3,-1,0,9\ndock,4,-4,-3,6e9\n")
        report = answer("solve", table, "--as", "security", "--guards", 2, "--engine", "exact", "--gap", 0)["report"]
        self.assertEqual(report["attacked_target"], "dock")
        self.assertAlmostEqual(report["defender_value"], 4, 6)

    def test_a_loose_gap_makes_no_tie_of_half_the_best_payoff(self):
        payoffs = {"dam": (500, -4e7, 0, 100), "depot": (2e7, -900, -2e7, 800), "dock": (200, -2e-4, 0, 3e7)}
        table = self.file("targets.csv", "target,defender_covered,defender_uncovered,attacker_covered,"
                          "attacker_uncovered\n" + "".join(f"{name},{','.join(map(str, row))}\n"
                                                           for name, row in payoffs.items()))
        result = answer("solve", table, "--as", "security", "--relative-gap", 0.1)
        gains = {name: x * row[2] + (1 - x) * row[3]
                 for (name, row), x in zip(payoffs.items(), result["row"]["marginals"])}
        self.assertGreater(gains[result["report"]["attacked_target"]], 0.89 * max(gains.values()))

    def test_a_lottery_of_one_panel_says_who_has_no_chance(self):
        self.assertEqual(answer("solve", *LOTTERY, "--max-plans", 1)["report"]["headline"],
                         "This lottery gives 6 of 10 people no chance, and everyone else at least 100%.")

    def test_the_median_of_an_even_number_lies_between_two(self):
        people = self.file("people.csv", "id,age\na,old\nb,old\nc,old\nd,young\ne,young\nf,young\n")
        quotas = self.file("quotas.csv", "feature,value,min,max\nage,old,1,1\nage,young,2,2\n")
        result = answer("solve", people, "--as", "lottery", "--quotas", quotas, "--picks", 3)
        self.assertAlmostEqual(statistics.median(result["row"]["marginals"]), 0.5, 4)
        self.assertIn("The median is 50% and the highest 66.7%", said(result))

    def test_checkpoints_are_a_cut_only_if_every_route_meets_them(self):
        roads = ("solve", self.file("roads.csv", "from,to\nS,N\nN,T\nS,M\nM,T\n"), "--as", "interdiction", "--from",
                 "S", "--to", "T")
        self.assertIn("The checkpoints form a cut.", said(answer(*roads)))
        fixed = said(answer(*roads, "--max-plans", 1))
        self.assertIn("Some route avoids them all.", fixed)
        self.assertNotIn("form a cut", fixed)

    def test_listed_checkpoints_say_what_they_catch_when_trips_have_stakes(self):
        roads = self.file("roads.csv", "from,to,risk,max\nS,N,0.5,0.5\nN,T,0.5,0.5\nS,T,0.2,1\n")
        stakes = self.file("stakes.csv", "id,stake\nS,0\nN,0\nT,9\n")
        result = saddle.solve(saddle.model(
            "interdiction", roads, nodes=stakes, objective="capture", weight="risk", stakes="stake", checkpoints=2,
            max="max", **{"from": "S", "to": "T"}))
        # The limits leave one staffing, in which the direct road is always watched.
        with self.assertWarnsRegex(Warning, "as listed, catches at least 0.2 of trips"):
            result.mixture()

    def test_leximin_is_not_advised_once_it_is_chosen(self):
        # The vault is two roads from the base, so no walk of three steps reaches it and returns.
        walks = ("solve", self.file("roads.csv", "from,to\nbase,hall\nhall,vault\nbase,yard\n"), "--nodes",
                 self.file("sites.csv", "id,worth\nbase,1\nhall,2\nyard,2\nvault,9\n"), "--as", "walking-patrol",
                 "--weight", "worth", "--steps", 3, "--base", "base")
        self.assertIn("leximin", said(answer(*walks)))
        chosen = said(answer(*walks, "--select", "leximin"))
        self.assertIn("does best at vault", chosen)
        self.assertNotIn("leximin", chosen)


class OwnOutput(Case):
    def guarantee(self, question, plan, player):
        return answer("evaluate", *question, "--plan", plan, "--player", player)["guarantee"]

    def test_evaluate_reads_the_marginals_of_each_player(self):
        written = self.folder / "answer.csv"
        for question, players in ((WALKS, ("row", "column")), (ROADS, ("row", "column")), (LOTTERY, ("row",))):
            with self.subTest(template=question[2]):
                result = answer("solve", *question, "--output", written)
                for player in players:
                    self.assertAlmostEqual(self.guarantee(question, written, player), result["upper_bound"], 4)

    def test_evaluate_reads_a_rota_of_routes(self):
        rota = self.folder / "routes.csv"
        output("solve", *ROADS, "--samples", 1, "--plans", rota, "--player", "row")
        with open(rota, encoding="utf-8-sig") as lines, open(ROADS[0]) as roads:
            route = next(csv.DictReader(lines))["route"].split(" > ")
            taken = set(map(frozenset, zip(route, route[1:])))
            chances = [float(road["detection"]) for road in csv.DictReader(roads)
                       if frozenset(list(road.values())[:2]) in taken]
        self.assertAlmostEqual(self.guarantee(ROADS, rota, "row"), sum(sorted(chances)[-2:]))

    def test_a_rota_of_checkpoints_goes_on_a_map(self):
        mapped = (*ROADS, "--nodes", EXAMPLES / "island_junctions.csv")
        files = [self.folder / name for name in ("rota.geojson", "rota.csv")]
        for path in files:
            output("solve", *mapped, "--samples", 7, "--seed", 1, "--plans", path)
        features = json.loads(files[0].read_text())["features"]
        self.assertEqual([(feature["properties"]["day"], feature["geometry"]["type"]) for feature in features],
                         [(day, "LineString") for day in range(1, 8) for _ in range(2)])
        self.assertAlmostEqual(*(self.guarantee(mapped, path, "column") for path in files))
        self.refused("no coordinates", "solve", *ROADS, "--samples", 7, "--plans", files[0])

    def test_python_evaluates_its_own_plans_of_sets_with_no_labels(self):
        for rules in (saddle.integer_program([[2, 3, 4, 6]], [7]), saddle.polytope([[2, 3, 4, 6]], [7]),
                      saddle.linear_matroid([[1, 0, 1, 1], [0, 1, 1, 2]])):
            with self.subTest(rules=rules):
                game = saddle.game(rules, saddle.simplex(4), row_maximizes=True)
                result = saddle.solve(game)
                for plan in (result.mixture().row, result.row, result.row.probabilities):
                    self.assertAlmostEqual(saddle.evaluate(game, plan, "row").guarantee, result.value, 5)
                # A single plan leaves some item out.
                self.assertEqual(saddle.evaluate(game, result.sample().row[0], "row").guarantee, 0)

    def test_python_evaluates_its_own_plans_of_troops(self):
        blotto = saddle.model("blotto", troops=[4, 3], fields=3)
        result = saddle.solve(blotto)
        self.assertAlmostEqual(saddle.evaluate(blotto, result.mixture().row, "row").guarantee, result.value, 5)
