"""Draws a question for each template, and works out its value from the rules in docs/modelling.md."""

import math
import shlex
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, permutations, product

import trees
from saddle.v1 import model_pb2

from . import exact, families
from .games import draw_units

# The names have no digits, so every number in a report's sentence is a figure.
NAMES = ["Ayr", "Bath", "Cork", "Deal", "Ely", "Fife"]


class Question:
    """A model being written. Its value stays None if its rules leave a player with no strategy."""

    def __init__(self, rng, template):
        self.rng, self.template, self.units = rng, template, draw_units(rng)
        self.model, self.value = model_pb2.Model(template_name=template), None
        # This says how many the input has of each thing that a report may count, such as "roads".
        self.counts = {}
        # A security game keeps each target's payoffs and the number of guards, for the check of its report.
        self.targets, self.guards = {}, 0

    def __str__(self):
        """Returns shell commands that write the files and solve the model."""
        files, flags = [], ["saddle solve"]
        for flag, file in [("", self.model.file), ("--nodes ", self.model.nodes),
                           *((f"--{option.name} ", option.file) for option in self.model.options)]:
            if file.name:
                files.append(f"printf {shlex.quote(file.contents.decode())} > {file.name}; ".replace("\n", r"\n"))
                flags.append(flag + file.name)
        flags += [f"--as {self.template}"] * bool(self.template)
        flags += [shlex.quote(f"--{option.name}={option.value}") for option in self.model.options if option.value]
        return "".join(files) + " ".join(flags)

    def maybe(self, chance=0.3):
        return self.rng.random() < chance

    def amount(self, least=0, most=9):
        return self.rng.randint(least, most) * self.rng.choice(self.units)

    def give(self, name, value):
        self.model.options.add(name=name, value=str(value))
        return value

    def count(self, name, most, least=1):
        """Draws a count whose default is 1."""
        return self.give(name, self.rng.randint(least, most)) if self.maybe(0.8) else 1

    def write(self, place, rows):
        """Writes dicts as a CSV file. `place` is "file", "nodes" or an option's name."""
        file = getattr(self.model, place) if place in ("file", "nodes") else self.model.options.add(name=place).file
        lines = [rows[0].keys(), *(row.values() for row in rows)]
        file.name, file.contents = f"{place}.csv", "".join(",".join(map(str, line)) + "\n" for line in lines).encode()

    def settle(self, rows, columns, payoff, row_gains=False, limits=((), ())):
        sign = -1 if row_gains else 1
        losses = [tuple(sign * payoff(row, column) for column in columns) for row in rows]
        if losses:
            self.value = sign * exact.minimax(losses if limits[0] else sorted(set(losses)), *limits)[0]


def total(numbers):
    return sum(map(Fraction, numbers))


def limit_staffing(question, places, plans):
    """Now and then adds limits that some mixture of the plans meets. Returns them as rows over the plans."""
    if not question.maybe(0.25):
        return []
    rng, rows = question.rng, []
    mixture = rng.choices(plans, k=4)
    shares = [sum(i in plan for plan in mixture) / 4 for i in range(len(places))]
    for option, sign in [("min", -1), ("max", 1)]:
        if question.maybe(0.5):
            question.give(option, option)
            for i, place in enumerate(places):
                place[option] = min(1, max(0, shares[i] + sign * rng.choice([0, 0.125, 0.5])))
                rows.append([sign * (i in plan) for plan in plans] + [sign * place[option]])
    if question.maybe(0.5):
        question.give("cost", "cost")
        unit = 2.0 ** rng.choice([0, 0, -20, 20])
        for place in places:
            place["cost"] = rng.randint(0, 5) * unit
        budget = sum(place["cost"] * share for place, share in zip(places, shares)) + rng.randint(0, 1) * unit
        rows.append([sum(places[i]["cost"] for i in plan) for plan in plans] + [question.give("budget", budget)])
    return rows


def draw_roads(question, n, most):
    """Returns roads that connect the first n names. No two join the same pair."""
    rng = question.rng
    pairs = {(rng.randrange(v), v) for v in range(1, n)}
    pairs.update(rng.sample(list(combinations(range(n), 2)), rng.randint(0, min(most - n + 1, n - 1))))
    question.counts.update(junctions=n, roads=len(pairs))
    return [{"from": NAMES[a], "to": NAMES[b]} for a, b in sorted(pairs)]


def crossings(roads, is_directed):
    forward = [(road["from"], road["to"], e) for e, road in enumerate(roads)]
    return forward if is_directed else forward + [(b, a, e) for a, b, e in forward]


def matrix(question):
    rng = question.rng
    columns = NAMES[:rng.randint(2, 4)]
    rows = [{"": name, **{column: question.amount(-5, 5) for column in columns}} for name in NAMES[:rng.randint(2, 4)]]
    question.write("file", rows)
    question.counts.update(rows=len(rows), columns=len(columns))
    row_pays = question.maybe() and question.give("loss", "true")
    question.settle(rows, columns, lambda row, column: row[column], row_gains=not row_pays)


def game_tree(question):
    def grown(node):
        if isinstance(node, trees.Leaf):
            return trees.Leaf(Fraction(repr(question.amount(-9, 9))))
        children = {name: grown(make()) for name, make in node.actions.items()}
        if node.player != trees.CHANCE:
            choices[node.player][node.knows] = list(children)
        return node._replace(actions={name: lambda child=child: child for name, child in children.items()})

    def gain(node, plans):
        if isinstance(node, trees.Leaf):
            return node.gain
        if node.player == trees.CHANCE:
            return sum(chance * gain(make(), plans) for chance, make in zip(node.chances, node.actions.values()))
        return gain(node.actions[plans[node.player - 1][node.knows]](), plans)

    choices = {1: {}, 2: {}}
    root = grown(trees.random_tree(3, question.rng.getrandbits(32), most_actions=2))
    question.model.file.name = "tree.efg"
    question.model.file.contents = "".join(trees.efg_lines(root, "A tree")).encode()
    if choices[1] and question.maybe():
        locked = question.rng.choice(sorted(choices[1]))
        choices[1][locked] = choices[1][locked][-1:]
        question.give("lock", f"row:{locked}={choices[1][locked][0]}")
    plans = [[dict(zip(sets, actions)) for actions in product(*sets.values())] for sets in choices.values()]
    question.settle(*plans, lambda first, second: gain(root, (first, second)), row_gains=True)


def whole_game(question):
    question.rng.choice([matrix, game_tree])(question)


def interdiction(question):
    rng, n = question.rng, question.rng.randint(3, 5)
    roads, junctions = draw_roads(question, n, 6), [{"id": name} for name in NAMES[:n]]
    starts = NAMES[:2 if n > 3 and question.maybe(0.2) else 1]
    ends = NAMES[n - (2 if n > len(starts) + 2 and question.maybe() else 1):n]
    for option, names in [("from", starts), ("to", ends)]:
        for name in names:
            question.give(option, name)
    at_junctions = question.maybe(0.2) and question.give("at", "junctions")
    places = [junction for junction in junctions if junction["id"] not in starts + ends] if at_junctions else roads
    is_capture = question.maybe(0.4) and question.give("objective", "capture")
    is_weighted, are_chances = question.maybe(0.8) and question.give("weight", "risk"), question.maybe(0.6)
    for place in places:
        chance = rng.choice([0, 1e-9, 1e-4, 0.1, 0.3, 0.5, 0.5, 0.8, 0.999999, 1])
        place["risk"] = 1 if not is_weighted else chance if is_capture or are_chances else question.amount()
    has_stakes, rate = is_capture and question.maybe() and question.give("stakes", "stake"), 0
    if not is_capture and question.maybe():
        question.give("length", "length")
        rate = question.give("length-cost", rng.choice([0, 1e-6, 0.1, 2]))
    for road in roads:
        road["length"] = rng.randint(0, 5)
    stakes = {junction["id"]: junction.setdefault("stake", question.amount()) for junction in junctions}
    plans = list(combinations(range(len(places)), question.count("checkpoints", min(3, len(places)))))
    limits = limit_staffing(question, places, plans)
    is_directed = question.give("directed", rng.choice(["true", "false"])) == "true"
    moves, listed = crossings(roads, is_directed), roads
    if is_directed and question.maybe(0.2):
        question.give("two-way", "true")
        moves = crossings(roads, False)
        listed = roads + [{**road, "from": road["to"], "to": road["from"]} for road in roads]
    question.write("file", listed)
    question.counts.update(roads=len(listed))
    question.write("nodes", [{name: junction.get(name, 0) for name in (places[0] if at_junctions else junctions[0])}
                             for junction in junctions])

    def payoff(route, plan):
        passed, used = route
        met = [i for i in plan if (places[i]["id"] in passed if at_junctions else i in used)]
        risks = [Fraction(places[i]["risk"]) for i in met]
        if not is_capture:
            return sum(risks) + Fraction(rate) * sum(roads[e]["length"] for e in used)
        escape = math.prod(1 - risk for risk in risks)
        return Fraction(stakes[passed[-1]]) * escape if has_stakes else 1 - escape
    routes = [route for start in starts for route in families.routes(moves, (start,)) if route[0][-1] in ends]
    question.settle(routes, plans, payoff, row_gains=has_stakes, limits=((), limits))


def quickest_times(names, moves, roads):
    """Returns the quickest time between each pair of junctions, by the method of Floyd and Warshall."""
    times = {(a, b): roads[e]["time"] for a, b, e in moves}
    for via, a, b in product(names, repeat=3):
        if a != b and (a, via) in times and (via, b) in times:
            times[a, b] = min(times.get((a, b), math.inf), times[a, via] + times[via, b])
    return times


def walking_patrol(question):
    rng = question.rng
    guards = question.give("guards", rng.choice([1, 1, 2]))
    names = NAMES[:rng.randint(2, 5 - guards)]
    steps = question.give("steps", rng.randint(1, 4 - guards))
    span = question.give("attack-steps", rng.randint(1, steps)) if question.maybe(0.7) else steps
    roads = [{**road, "time": rng.randint(1, 4)} for road in draw_roads(question, len(names), 4)]
    question.write("file", roads)
    moves = crossings(roads, question.give("directed", rng.choice(["true", "false", "false"])) == "true")
    worths = dict.fromkeys(names, 1)
    if question.maybe(0.7):
        worths = {name: question.amount(least=int(name == names[0])) for name in names}
        question.write("nodes", [{"id": name, "worth": worth} for name, worth in worths.items()])
        question.give("weight", "worth")
    if question.maybe(0.1):
        worths[question.give("without", names[-1])] = 0
    bases = [question.give("base", rng.choice(names))] if question.maybe(0.4) else []
    timed = [(a, b, 1) for a, b, _ in moves]
    if question.maybe():
        question.give("travel-time", "time")
        length, times = question.give("step-length", rng.randint(1, 4)), quickest_times(names, moves, roads)
        names = [name for name in names if worths[name] or name in bases]
        timed = [(a, b, math.ceil(time / length)) for (a, b), time in times.items() if a in names and b in names]
    teams = combinations_with_replacement(families.single_walks(timed, bases or names, steps, bool(bases)), guards)
    question.settle(teams, list(product(names, range(steps - span + 1))), lambda team, attack: (
        0 if any(attack[0] in walk[attack[1]:attack[1] + span] for walk in team) else worths[attack[0]]))


def draw_beats(question, n):
    """Writes a file of beats, and returns the targets that each way of taking them covers."""
    rng = question.rng
    teams = ["foot", "foot", "car", "car"][:rng.randint(2, 4)]
    beats = [rng.sample(range(n), rng.randint(1, 2)) for _ in teams]
    question.write("beats", [{"beat": "beat " + "wxyz"[b], "target": NAMES[t], "team": teams[b]}
                             for b, beat in enumerate(beats) for t in beat])
    if question.maybe(0.5):
        taken = combinations(range(len(beats)), question.count("guards", 2))
    else:
        staff = {team: rng.randint(0, teams.count(team)) for team in sorted(set(teams))}
        for team, count in staff.items():
            question.give("staff", f"{team}={count}")
        taken = [some for some in combinations(range(len(beats)), sum(staff.values()))
                 if all(sum(teams[b] == team for b in some) == count for team, count in staff.items())]
    return [{t for b in some for t in beats[b]} for some in taken]


def patrol(question):
    targets = [{"target": name, "value": question.amount()} for name in NAMES[:question.rng.randint(2, 4)]]
    n, limits = len(targets), []
    if question.maybe():
        plans = draw_beats(question, n)
    else:
        n -= n > 2 and question.maybe(0.1) and bool(question.give("without", NAMES[n - 1]))
        plans = list(combinations(range(n), question.count("guards", n, least=0)))
        limits = limit_staffing(question, targets[:n], plans)
    question.write("file", [{name: target.get(name, 0) for name in targets[0]} for target in targets])
    question.counts.update(targets=n)
    attacks = list(combinations(range(n), question.count("attacks", 2)))
    question.settle(plans, attacks, lambda plan, attack: total(targets[t]["value"] for t in attack if t not in plan),
                    limits=(limits, ()))


def security(question):
    for name in NAMES[:question.rng.randint(1, 4)]:
        question.targets[name] = {
            "defender_covered": question.amount(0, 5), "defender_uncovered": question.amount(-9, 0),
            "attacker_covered": question.amount(-5, 0), "attacker_uncovered": question.amount(1, 9)}
    question.write("file", [{"target": name, **payoffs} for name, payoffs in question.targets.items()])
    question.counts.update(targets=len(question.targets))
    question.guards = question.count("guards", 3, least=0)
    plans = [plan for count in range(question.guards + 1) for plan in combinations(question.targets, count)]
    question.settle(plans, question.targets, lambda plan, name: (
        question.targets[name]["attacker_covered" if name in plan else "attacker_uncovered"]))


def lottery(question):
    rng = question.rng
    people = [{"id": name, "age": rng.choice(["young", "old"]), "area": rng.choice(["town", "farm"]),
               "home": rng.choice("uvwxyz")} for name in NAMES[:rng.randint(2, 6)]]
    question.write("file", people)
    question.counts.update(people=len(people), quotas=0, features=0)
    picks = question.give("picks", rng.randint(1, min(3, len(people))))
    panels = list(combinations(people, picks))
    if question.maybe(0.8):
        quotas = [{"feature": feature, "value": value, "min": rng.choice([0, 0, 1]), "max": rng.randint(1, picks)}
                  for feature, value in rng.sample([("age", "young"), ("age", "old"), ("area", "town")], 2)]
        question.write("quotas", quotas)
        question.counts.update(quotas=len(quotas), features=len({quota["feature"] for quota in quotas}))
        panels = [panel for panel in panels if all(
            quota["min"] <= sum(person[quota["feature"]] == quota["value"] for person in panel) <= quota["max"]
            for quota in quotas)]
    if question.maybe():
        question.give("one-per", "home")
        panels = [panel for panel in panels if len({person["home"] for person in panel}) == picks]
    question.settle(panels, people, lambda panel, person: int(person in panel), row_gains=True)


def draw_trees(question):
    """Writes a network, and returns its spanning trees and its weights."""
    n = question.rng.randint(2, 4)
    roads, is_weighted = draw_roads(question, n, 5), question.maybe(0.7) and question.give("weight", "cost")
    listed = [{**road, "cost": question.amount()} for road in roads]
    weights = [road["cost"] if is_weighted else 1 for road in listed]
    if is_weighted and question.maybe(0.2):
        question.give("directed", "true")
        merge = {"min": min, "max": max, "sum": sum}[question.give("merge", question.rng.choice(["min", "max", "sum"]))]
        listed.append({"from": roads[0]["to"], "to": roads[0]["from"], "cost": question.amount()})
        weights[0] = merge([weights[0], listed[-1]["cost"]])
    question.write("file", listed)
    question.counts.update(roads=len(listed))
    return [tree for tree in combinations(range(len(roads)), n - 1)
            if families.is_forest([tuple(roads[e].values()) for e in tree])], weights


def broadcast(question):
    spanning, weights = draw_trees(question)
    taps = list(combinations(range(len(weights)), question.count("attacks", min(3, len(weights)))))
    question.settle(spanning, taps, lambda tree, tapped: total(weights[e] for e in tree if e in tapped))


def tree_duel(question):
    spanning, weights = draw_trees(question)
    question.settle(spanning, spanning, lambda tree, other: total(weights[e] for e in tree if e in other))


def draw_values(question, count_option, default):
    count = question.rng.randint(1, 3)
    if question.maybe():
        return [default(i) for i in range(question.give(count_option, count))]
    values = [question.amount(least=1) for _ in range(count)]
    question.give("values", ",".join(map(str, values)))
    return list(map(Fraction, values))


def blotto(question):
    values, armies = draw_values(question, "fields", lambda _: 1), [question.rng.randint(0, 3) for _ in range(2)]
    question.give("troops", f"{armies[0]},{armies[1]}")
    splits = [[split for split in product(range(troops + 1), repeat=len(values)) if sum(split) == troops]
              for troops in armies]
    question.settle(*splits, lambda ours, theirs: sum(
        value * trees.compare(a, b) for value, a, b in zip(values, ours, theirs)), row_gains=True)


def ranking_duel(question):
    odds = draw_values(question, "items", lambda i: Fraction(1, i + 1))
    rankings = list(permutations(range(len(odds))))
    question.settle(rankings, rankings, lambda ours, theirs: sum(
        odd * trees.compare(b, a) for odd, a, b in zip(odds, ours, theirs)) / sum(odds), row_gains=True)


DRAWERS = {"": whole_game, "interdiction": interdiction, "walking-patrol": walking_patrol, "patrol": patrol,
           "security": security, "lottery": lottery, "broadcast": broadcast, "tree-duel": tree_duel, "blotto": blotto,
           "ranking-duel": ranking_duel}
# The templates whose reports say the most come up more often.
TEMPLATES = [*DRAWERS, "", "interdiction", "interdiction", "interdiction", "patrol", "security", "lottery"]


def draw_question(rng):
    question = Question(rng, rng.choice(TEMPLATES))
    DRAWERS[question.template](question)
    return question
