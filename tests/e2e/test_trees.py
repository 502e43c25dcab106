"""Game trees: reading .efg files, and the answers in a player's words."""

import csv
import io
import itertools
import json
import random

import numpy as np
import trees
from harness import ROOT, Case, answer, output, saddle
from scipy.optimize import linprog

KUHN = ROOT / "examples/kuhn_poker.efg"
HEAD = 'EFG 2 R "" { "A" "B" }\n'
PENNIES = HEAD + """p "" 1 1 "coin" { "H" "T" } 0
p "" 2 1 "coin" { "h" "t" } 0
t "" 1 "" { 1, -1 }
t "" 2 "" { -1, 1 }
p "" 2 1 "coin" { "h" "t" } 0
t "" 2 "" { -1, 1 }
t "" 3 "" { 3, -3 }
"""


def grown(node):
    """The same tree, with each child made once."""
    if isinstance(node, trees.Leaf):
        return node
    return node._replace(actions={name: (lambda child=grown(make()): child) for name, make in node.actions.items()})


def sets_of(node, found):
    """Adds each player's information sets, with their actions, to found[player]."""
    if isinstance(node, trees.Turn):
        found.setdefault(node.player, {})[node.knows] = list(node.actions)
        for child in node.actions.values():
            sets_of(child(), found)
    return found


def gain(node, play):
    """Player 1's expected gain, where play[player][information set][action] is a chance."""
    if isinstance(node, trees.Leaf):
        return node.gain
    chances = node.chances or [play[node.player][node.knows].get(action, 0) for action in node.actions]
    return sum(float(chance) * gain(child(), play) for chance, child in zip(chances, node.actions.values()) if chance)


def pure_strategies(sets):
    return [{name: {action: 1} for name, action in zip(sets, choice)} for choice in itertools.product(*sets.values())]


def matrix_value(gains):
    m, n = gains.shape
    return -linprog([0] * m + [-1], np.c_[-gains.T, np.ones(n)], np.zeros(n), [[1] * m + [0]], [1],
                    [(0, None)] * m + [(None, None)]).fun


def behaviour(result, side):
    return {choice["name"]: dict(zip(choice["actions"], choice["chances"]))
            for choice in result["report"][f"{side}_behaviour"]}


class Trees(Case):
    def tree(self, root):
        return self.file("game.efg", "".join(trees.efg_lines(root, "a game")))

    def value(self, text, *flags):
        result = answer("solve", self.file("game.efg", text), *flags)
        return (result["lower_bound"] + result["upper_bound"]) / 2

    def test_random_trees_agree_with_their_strategic_form(self):
        compared = 0
        for seed in itertools.count():
            root = grown(trees.random_tree(5, seed))
            sets = sets_of(root, {1: {}, 2: {}})
            counts = [np.prod([float(len(actions)) for actions in sets[player].values()]) for player in (1, 2)]
            if min(counts) < 4 or counts[0] * counts[1] > 6000:
                continue
            rows, columns = pure_strategies(sets[1]), pure_strategies(sets[2])
            value = matrix_value(np.array([[gain(root, {1: x, 2: y}) for y in columns] for x in rows]))
            engine = ("auto", "tree-barrier", "cfr", "cfr-predictive")[compared % 4]
            result = answer("solve", self.tree(root), "--engine", engine, "--gap", 1e-5)
            self.assertEncloses(result, value)
            # The chances by name earn the bounds against every pure strategy.
            x, y = behaviour(result, "row"), behaviour(result, "column")
            self.assertAlmostEqual(min(gain(root, {1: x, 2: y}) for y in columns), result["lower_bound"], 9)
            self.assertAlmostEqual(max(gain(root, {1: x, 2: y}) for x in rows), result["upper_bound"], 9)
            compared += 1
            if compared == 24:
                break

    def test_known_values(self):
        self.assertEqual(KUHN.read_text(), "".join(trees.efg_lines(trees.kuhn(), "Kuhn poker", ("Ann", "Bob"))))
        result = answer("solve", KUHN)
        self.assertEncloses(result, -1 / 18)
        # The second player's equilibrium is unique (Kuhn).
        self.assertAlmostEqual(behaviour(result, "column")["Queen facing bet"]["call"], 1 / 3)
        self.assertAlmostEqual(behaviour(result, "column")["Jack after check"]["bet"], 1 / 3)
        leduc = answer("solve", self.tree(trees.leduc(3)), "--gap", 1e-9)
        self.assertEncloses(leduc, -0.085606424078, 1e-9)
        self.assertEqual(leduc["method"], "tree-barrier")
        self.assertEncloses(answer("solve", self.tree(trees.goofspiel(3))), 0, 1e-6)  # It is symmetric.

    def test_a_tree_may_be_of_any_depth(self):
        """The only leaf that pays is at the bottom, and the last player can always avoid it."""
        depth = 100_000
        text = HEAD + "".join(f'p "" {1 + level % 2} {level} "" {{ "stop" "go" }} 0 t "" {1 - level % 2} "" '
                              f'{{ {-(1 - level % 2)} {1 - level % 2} }}\n' for level in range(depth))
        self.assertAlmostEqual(self.value(text + 't "" 2 "" { 5 -5 }'), 0, 5)

    def test_every_dialect_is_the_same_game(self):
        for text in [
                PENNIES,
                "\ufeff" + PENNIES.replace("\n", "\r\n").replace("2 R", "2 D"),
                PENNIES.replace("\n", " ").replace("{ ", "{").replace(" }", "}"),
                PENNIES.replace('"B" }', '"B" } "a comment\np \\"with\\" { marks }\\\\"'),
                PENNIES.replace('-1, 1 }\np "" 2 1 "coin" { "h" "t" } 0\nt "" 2 "" { -1, 1 }',
                                '-1, 1 } p "" 2 1 0 t "" 2'),
                PENNIES.replace('"coin" ', "").replace('"H" "T"', '"" ""').replace('"h" "t"', '"x" "x"'),
                PENNIES.replace("{ 3, -3 }", "{ 6/2 -3e0, }").replace('" 2 1 ', '" 2 70000000000 '),
                # A fee on the way in, which the leaves make up for, and a leaf with no outcome.
                PENNIES.replace('"T" } 0', '"T" } 9 "fee" { 1 -1 }').replace('1 "" { 1, -1 }', "0")
                .replace("{ -1, 1 }", "{ -2, 2 }").replace("{ 3, -3 }", "{ 2, -2 }"),
                PENNIES.replace(HEAD, HEAD + 'c "" 1 "" { "never" 0 "always" 1 } 0 p "" 1 2 "" { "only" } 0 t "" 0\n')]:
            with self.subTest(text):
                self.assertAlmostEqual(self.value(text), 1 / 3)

    def test_what_is_adjusted_is_noted(self):
        run = saddle("solve", self.file("g.efg", HEAD + 'c "" 1 "" { "" .333333 "" .333333 "" .333333 } 0\n'
                                        't "" 1 "" { 0.7 0.30000000000000004 } t "" 2 "" { 0.2 0.8 } '
                                        't "" 3 "" { 0 1 }'))
        self.assertIn("Value   0.3\n", run.stdout)
        self.assertIn("line 2: the chances miss 1", run.stderr)
        self.assertIn("always add up to 1,", run.stderr)

    def test_a_refusal_has_the_place_and_the_cause(self):
        for old, new, words in [
                ('"B"', '"B" "C"', "line 1: the game has 3 players"),
                ('p "" 1 1', 'p "" 3 1', "line 2: player 3 moves"),
                ("{ 3, -3 }", "{ 3, -2 }", "line 8: the players' payoffs add up to 1 at this leaf, but to 0"),
                ('t "" 3', 't "" 2', "line 8: outcome 2 has other payoffs than on line 5"),
                ('3 "" { 3, -3 }', "3", "line 8: outcome 3 is used before"),
                ('3 "" {', '0 "" {', "line 8: outcome 0 stands for no outcome"),
                ('"t" } 0\nt "" 2', '"x" } 0\nt "" 2',
                 'line 6: information set 1 ("coin") of player 2 has other actions'),
                ('p "" 2 1', 'p "" 1 2',
                 "line 6: information set 2 (\"coin\") of player 1 is reached here and on line 3"),
                ('1 1 "coin" { "H" "T" }', "1 1", "line 2: information set 1 of player 1 is used before"),
                ('{ "H" "T" }', "{ }", "has no actions"),
                ('p "" 1 1 "coin" { "H" "T" }', 'c "" 1 "" { "H" 0.5 "T" 0.4 }', "line 2: information set 1 of chance"),
                ('{ "H" "T" }', '{ "H" }', 'line 6: "p" follows the end of the tree'),
                ('{ "H" "T" }', '{ "H" "T" "E" }', "cut short"),
                ("{ 3, -3 }", "{ 3, -3, 0 }", "line 8: expected } after the two players' payoffs"),
                ("{ 3, -3 }", "{ 1e290, -1e290 }", "line 8: the payoff is past the limit")]:
            with self.subTest(words):
                self.refused(words, "solve", self.file("g.efg", PENNIES.replace(old, new)))
        # A huge first leaf must not hide a small difference between later ones.
        huge = PENNIES.replace("{ 1, -1 }", "{ 1e19, -1e19 }").replace("{ 3, -3 }", "{ 3, -2 }")
        self.refused("general-sum", "solve", self.file("g.efg", huge))

    def test_sets_that_are_never_reached_are_marked(self):
        game = self.file("g.efg", HEAD + 'p "" 1 1 "door" { "leave" "enter" } 0 t "" 1 "" { 1 -1 }\n'
                                         'p "" 1 2 "inside" { "left" "right" } 0 t "" 0 t "" 0')
        self.assertRegex(output("solve", game, "--output", self.folder / "a.csv"), r"inside +\(never reached\)")
        self.assertEqual([choice["unreached"] for choice in answer("solve", game)["report"]["row_behaviour"]],
                         [False, True])
        rows = csv.DictReader(io.StringIO((self.folder / "a.csv").read_text("utf-8-sig")))
        self.assertEqual([(row["action"], float(row["probability"]), row["remark"]) for row in rows],
                         [("leave", 1, ""), ("enter", 0, ""), ("left", .5, "never reached"),
                          ("right", .5, "never reached")])

    def test_sets_that_the_opponent_never_leads_to_are_marked(self):
        # Going in loses 1 or more, so the first player stays out. The set "tie" is reached, and all its leaves pay 0.
        game = self.file("g.efg", HEAD + """p "" 1 1 "door" { "out" "in" } 0
            p "" 2 1 "tie" { "a" "b" } 0 t "" 0 t "" 0
            p "" 2 2 "inside" { "mild" "harsh" } 0 t "" 1 "" { -1 1 }
            p "" 2 3 "deeper" { "c" "d" } 0 t "" 2 "" { -5 5 } t "" 3 "" { -6 6 }""")
        printed = output("solve", game, "--output", self.folder / "a.csv")
        self.assertRegex(printed, r"inside .*\(the opponent never leads here\)")
        result = answer("solve", game)
        self.assertEqual([choice["avoided"] for choice in result["report"]["column_behaviour"]], [False, True, True])
        self.assertEqual((result["row"]["avoided_sets"], result["column"]["avoided_sets"]), ([], [1, 2]))
        self.assertIn("the opponent never leads here", (self.folder / "a.csv").read_text())

    def test_a_stored_session_answers_by_name_too(self):
        server = self.server()
        converted = self.file("kuhn.json", output("convert", KUHN))
        session = output("submit", converted, *server.flag).strip()
        self.assertIn("Bob: 6 of 6 information sets reached", output("result", session, *server.flag))
        self.assertIn("King facing bet: call", output("sample", session, *server.flag))

    def test_evaluate_gives_any_strategys_exploitability(self):
        root = grown(trees.kuhn())
        sets = sets_of(root, {})
        rng = random.Random(1)
        for player, side in ((1, "row"), (2, "column")):
            play = {name: dict(zip(actions, (chance := rng.random(), 1 - chance)))
                    for name, actions in sets[player].items()}
            gains = [gain(root, {player: play, 3 - player: reply}) for reply in pure_strategies(sets[3 - player])]
            guarantee = min(gains) if player == 1 else max(gains)
            table = "information_set,action,probability\n" + "".join(
                f"{name},{action},{chance!r}\n" for name in play for action, chance in play[name].items())
            listed = {"behaviour": [{"name": name, "chances": list(play[name].values())} for name in play]}
            for plan in (self.file("plan.csv", table), self.file("plan.json", listed)):
                found = answer("evaluate", KUHN, "--plan", plan, "--player", side)
                self.assertAlmostEqual(found["guarantee"], guarantee)
                self.assertAlmostEqual(found["exploitability"], abs(guarantee + 1 / 18))
            output("solve", KUHN, "--output", self.folder / "best.csv")
            scored = answer("evaluate", KUHN, "--plan", self.folder / "best.csv", "--player", side)
            self.assertLess(scored["exploitability"], 1e-12)
        for rows, words in [("Jack,bet,1\n", '"Queen" is left out'), ("Jack,bet,0.9\n", "add up to 0.9"),
                            ("Jak,bet,1\n", 'Did you mean "Jack"'), ("Jack,raise,1\n", 'no action "raise"')]:
            plan = self.file("plan.csv", "information_set,action,probability\n" + rows)
            self.refused(words, "evaluate", KUHN, "--plan", plan, "--player", "row")

    def test_any_name_can_be_locked_and_read_back(self):
        # The second player never moves.
        tree = self.file("names.efg", HEAD + 'p "" 1 1 "S" { "raise 1,000" "l " "l" } 0\n'
                         't "" 1 "" { 4 -4 } t "" 2 "" { 1 -1 } t "" 3 "" { 2 -2 }')
        game, plan = (tree, "--lock", "S=raise 1,000:1/3,l #2:2/3"), self.folder / "plan.csv"
        self.assertEncloses(answer("solve", *game, "--output", plan), 8 / 3)
        rounded = self.file("rounded.json", {"behaviour": [{"name": "S", "chances": [0.3333, 0, 0.6667]}]})
        for file, side in ((plan, "row"), (plan, "column"), (rounded, "row")):
            self.assertAlmostEqual(answer("evaluate", *game, "--plan", file, "--player", side)["guarantee"], 8 / 3)
        self.refused('"S" is locked', "evaluate", tree, "--lock", "S=l", "--plan", plan, "--player", "row")

    def test_locked_play_is_kept_and_the_rest_is_solved(self):
        locks = {"Queen facing bet": {"fold": 0, "call": 1}, "Jack after check": {"check": 0.1, "bet": 0.9}}
        root = grown(trees.kuhn())
        sets = sets_of(root, {})
        free = {name: actions for name, actions in sets[2].items() if name not in locks}
        value = matrix_value(np.array([[gain(root, {1: x, 2: {**y, **locks}}) for y in pure_strategies(free)]
                                       for x in pure_strategies(sets[1])]))
        flags = ("--lock", "column:Queen facing bet=call", "--lock", "Jack after check=bet: 0.9, check:1/10")
        result = answer("solve", KUHN, *flags, "--samples", 3, "--mixture")
        self.assertEncloses(result, value)
        self.assertEqual({name: behaviour(result, "column")[name] for name in locks}, locks)
        self.assertIn("call 1.0000 (locked)", output("solve", KUHN, *flags))
        self.assertEqual(len(json.loads(output("convert", KUHN, *flags))["column"]["sequence_form"]["locked_sets"]), 2)
        for lock, words in [("Queen facing bet=call", "both players have"), ("Quen=bet", 'Did you mean "Queen"'),
                            ("Queen=raise", '"check", "bet"'), ("Queen=0.5,0.6", "add up to 1.1"),
                            ("Queen", "SET=ACTION")]:
            self.refused(words, "solve", KUHN, "--lock", lock)
        self.refused("locked already", "solve", KUHN, "--lock", "Queen=bet", "--lock", "Queen=check")
        self.refused("no game tree", "solve", self.file("m.csv", "1,0\n0,1\n"), "--lock", "1=1")
