"""Checks a report's fields and sentences against the enumerated game and the final strategies."""

import re
import statistics
from fractions import Fraction

import numpy

from . import exact, families
from .answers import ROUNDING, SELECTION_ROUNDING, require
from .reference import COLUMN, ROW
from .sentences import NUMBER, Facts, check_numbers, is_near, numbers_in, rounding_to

# A report explains an answer whose gap is up to 2%. So a reply counts as best if it is within this share of the best.
NEARLY_BEST = 0.05
# A report takes a smaller probability than this for 0.
UNUSED = 1e-5
# An LP meets its rows to about this, so it may misplace this much of a guard.
COVER_ROUNDING = 1e-10


def claim(condition, sentence):
    require(condition, "a report's sentence is false", sentence)


def named_in(sentence, labels):
    """Returns the positions of the labels that a sentence names."""
    return [i for i, label in enumerate(labels) if re.search(rf"\b{re.escape(label)}\b", sentence)]


def count_facts(sentence, names):
    """Returns the counts that a sentence with a list may give: the list's length, and how many it leaves out."""
    more = re.search(r"and (\d+) more", sentence)
    return (len(names) + int(more[1]), int(more[1])) if more else (len(names),)


def sentences_of(report):
    return [report.headline, *report.findings]


def check_figures(answer):
    """The printed value and bounds must be true of the exact value."""
    result, value, rounding = answer.result, answer.reference.value, ROUNDING * answer.size
    if not result.HasField("figures"):
        return
    figures = result.figures
    ranges = [(figures.lower_bound, figures.upper_bound), numbers_in(figures.bounds)]
    printed = re.findall(NUMBER, figures.value)
    if len(printed) == 1:
        ranges.append(rounding_to(printed[0]))
    else:
        ranges.append(numbers_in(figures.value))
    for ends in ranges:
        require(ends[0] - rounding <= value <= ends[-1] + rounding, "a printed value is false",
                f"{figures.value}; {figures.bounds}. The value is {value}.")
    plans = (answer.options.max_plans, answer.plans_used())
    check_numbers(figures.plans, Facts(amounts=(
        *plans, answer.bound(answer.planner), result.unrestricted_guarantee)), rounding)
    if result.HasField("planner_pays"):
        require(result.planner_pays == (answer.reference.signs[answer.planner] > 0), "planner_pays is false")


def check_guarding(question, answer):
    reference, rounding = answer.reference, ROUNDING * answer.size
    places = [label.split(" from ")[0] for label in reference.game.column.labels]
    worths = reference.linear[COLUMN]
    gains = worths + answer.marginals[ROW] @ reference.loss
    # With several attacks, a target is worth attacking if it is as good as the last of them.
    level = numpy.sort(gains)[-max(1, reference.game.column.k_set.k)]
    slack = NEARLY_BEST * abs(answer.guarantees[ROW]) + rounding
    for sentence in sentences_of(answer.result.report):
        named = {places[j] for j in named_in(sentence, places)}
        check_numbers(sentence, Facts(amounts=(worths.max(), *count_facts(sentence, named)),
                                      guaranteed_amount=answer.guarantees[ROW],
                                      guaranteed_share=1 - answer.guarantees[ROW]), rounding)
        if re.search(r"Every attack.* is foiled", sentence):
            claim(answer.guarantees[ROW] <= ROUNDING * answer.size, sentence)
        for name in named:
            attacks = [j for j, place in enumerate(places) if place == name]
            if "does best" in sentence:
                claim(gains[attacks].max() >= level - slack, sentence)
            if "not worth a guard" in sentence:
                claim(worths[attacks].max() <= level + slack, sentence)


def check_interdiction(question, answer):
    reference, report = answer.reference, answer.result.report
    routes, caught = reference.strategies[ROW], answer.least_chance_of_capture()
    if not reference.is_capture and not answer.options.max_plans:
        caught = max(caught, chance_as_drawn(answer))
    elif answer.column_guarantee is not None and not reference.game.row_maximizes:
        caught = reference.value
    require(report.capture_chance <= max(caught, 0) + ROUNDING or not report.HasField("capture_chance"),
            "capture_chance is false", report.capture_chance, "for", caught)
    smuggler_gains = reference.game.row_maximizes
    earned = reference.value if answer.column_guarantee is not None else answer.guarantees[COLUMN]
    facts = Facts(guaranteed_amount=earned, guaranteed_share=caught)
    costs = reference.signs[ROW] * reference.against_each(COLUMN, *answer.played(COLUMN))[0]
    for sentence in [*sentences_of(report), answer.result.figures.capture]:
        named = named_in(sentence, reference.game.column.labels)
        check_numbers(sentence, facts._replace(amounts=count_facts(sentence, named)), ROUNDING * answer.size)
        meets = (routes @ abs(reference.loss))[:, named].any(axis=1)
        is_whole_list = len(count_facts(sentence, named)) == 1
        if re.search(r"All trips are caught", sentence):
            claim(caught >= 1 - 2 * ROUNDING and not smuggler_gains, sentence)
        if "Every route" in sentence and is_whole_list:
            claim(meets.all(), sentence)
        if "Some route avoids" in sentence:
            claim(not meets.all(), sentence)
        if re.search(r"worth taking meet|best route that meets", sentence) and is_whole_list:
            # No route that avoids the named places may be better than all those that meet them.
            claim(meets.any() and costs[meets].min() <= costs.min() + NEARLY_BEST * answer.size, sentence)
        if "always staffed" in sentence:
            claim((answer.marginals[COLUMN][named] >= 1 - 2 * UNUSED).all(), sentence)


def chance_as_drawn(answer):
    """Returns the best chance of capture that any way of drawing plans with these marginals could guarantee.

    capture_chance is about the server's own draws, whose distribution the API does not list.
    """
    reference = answer.reference
    plans = reference.strategies[COLUMN]
    catches = 1 - reference.escapes(reference.strategies[ROW], plans)
    # The marginals may add up to a little less than a plan, within the rounding that Answer has checked.
    slack = 1e-12 + max(plans[0].sum() - answer.marginals[COLUMN].clip(max=1).sum(), 0)
    limits = [[*plans[:, e], share + slack] for e, share in enumerate(answer.marginals[COLUMN])]
    return -exact.rounded(exact.minimax((-catches.T).tolist(), limits)[0])


def best_commitment(question):
    """Returns the defender's payoff in the strong Stackelberg equilibrium, by one LP for each target."""
    targets, payoffs = list(question.targets.values()), []
    n = len(targets)
    drops = [Fraction(t["attacker_uncovered"]) - Fraction(t["attacker_covered"]) for t in targets]
    for i, attacked in enumerate(targets):
        rows = [[1] * n + [question.guards]] + [[int(k == j) for k in range(n)] + [1] for j in range(n)]
        rows += [[drops[i] * (k == i) - drops[j] * (k == j) for k in range(n)]
                 + [Fraction(attacked["attacker_uncovered"]) - Fraction(other["attacker_uncovered"])]
                 for j, other in enumerate(targets)]
        if cover := exact.minimise([-int(k == i) for k in range(n)], rows):
            payoffs.append(expected(attacked, "defender", exact.rounded(cover[i]))[0])
    return max(payoffs)


def expected(target, side, cover):
    """Returns a side's payoff at a target that is covered so often, and the size of its terms."""
    covered, uncovered = target[f"{side}_covered"], target[f"{side}_uncovered"]
    # A cover that should be 0 may be off by the rounding of the covers that it is summed with.
    return uncovered + cover * (covered - uncovered), abs(uncovered) + max(cover, ROUNDING) * abs(covered - uncovered)


def check_security(question, answer):
    report, labels = answer.result.report, list(answer.reference.game.row.labels)
    require(report.attacked_target in question.targets, "the attacked target is no target", report.attacked_target)
    position = labels.index(report.attacked_target)
    target, cover = question.targets[report.attacked_target], answer.marginals[ROW][position]
    (attacker, attacker_size), (defender, defender_size) = (expected(target, side, cover)
                                                            for side in ("attacker", "defender"))
    # Targets count as tied within the solve's gap. Only a solve that has finished may appeal to that.
    gap = answer.result.upper_bound - answer.result.lower_bound
    is_solved = answer.has_finished and not answer.options.max_plans
    tie = ROUNDING * max(attacker_size, answer.size) + (gap if is_solved else 0)
    # The posed game may have a made-up target for spare guards, so only the question's own are compared.
    most = max(expected(other, "attacker", answer.marginals[ROW][labels.index(name)])[0]
               for name, other in question.targets.items())
    require(attacker >= most - tie - SELECTION_ROUNDING * answer.size,
            "the attacked target is not the attacker's best", report.attacked_target, attacker, most)
    require(abs(report.attacker_value - attacker) <= tie + SELECTION_ROUNDING * attacker_size
            and abs(report.defender_value - defender) <= SELECTION_ROUNDING * defender_size,
            "a security game's payoff is false", f"{report.attacker_value} and {report.defender_value}",
            f"should be {attacker} and {defender}")
    require((answer.mixtures[COLUMN].points[:, position] == 1).all(),
            "the attacker's plans go elsewhere")
    if is_solved and gap <= 1e-14 * answer.size:
        # The gap is only rounding, so the guards must be those of the equilibrium, to the digits that are printed.
        best = best_commitment(question)
        # Even so, each cover is known only to its rounding, and to what the gap buys at the flattest target. A steep
        # payoff of the defender's magnifies that.
        flattest = min(t["attacker_uncovered"] - t["attacker_covered"] for t in question.targets.values())
        steepest = max(t["defender_covered"] - t["defender_uncovered"] for t in question.targets.values())
        require(defender >= best - 1e-3 * max(defender_size, abs(best)) - (COVER_ROUNDING + gap / flattest) * steepest,
                "the defender could do better", defender, best)
    on_duty = answer.marginals[ROW].sum()
    for sentence in [*sentences_of(report), report.meaning]:
        check_numbers(sentence, Facts(amounts=(report.attacker_value, report.defender_value, on_duty)), 0)
        if attacked := re.search(r'attack goes to "?(\w+)', sentence):
            claim(attacked[1] == report.attacked_target, sentence)


def check_lottery(question, answer):
    everyone, report = answer.marginals[ROW].astype(float), answer.result.report
    chosen = everyone[everyone >= SELECTION_ROUNDING]
    # The report may leave out those with no chance, but only if its headline does not speak of everyone.
    chances = everyone if re.search(r"Everyone has", report.headline) else chosen
    lowest = (chances <= chances.min() + SELECTION_ROUNDING).sum()
    for sentence in sentences_of(report):
        named = named_in(sentence, answer.reference.game.row.labels)
        counts = count_facts(sentence, named) if named else (
            lowest, len(chosen), len(everyone), len(everyone) - len(chosen), len(answer.mixtures[ROW].chances))
        median = statistics.median(everyone if "all the people" in sentence else chances)
        if printed := re.search(rf"median\D*({NUMBER})%", sentence):
            require(is_near(float(printed[1]) / 100, median, ROUNDING), "a median is false", sentence, everyone)
        check_numbers(sentence, Facts(amounts=counts, guaranteed_share=chances.min(), shares=(
            chances.min(), median, chances.max(), everyone.mean())), 0)
        if "the same chance" in sentence:
            claim(lowest == len(chances), sentence)
        if "never be chosen" in sentence:
            claim(not answer.reference.strategies[ROW][:, named].any(), sentence)
        if "no chance" in sentence:
            claim((everyone[named] < SELECTION_ROUNDING).all(), sentence)
        if "Everyone who can be chosen" in sentence:
            claim(len(chosen) == answer.reference.strategies[ROW].any(axis=0).sum(), sentence)


def check_behaviour(question, answer):
    """In a game tree, each set's reach and chances must multiply out to the marginals."""
    report = answer.result.report
    for given, plan, choices in zip(answer.reference.sets, answer.marginals,
                                    (report.row_behaviour, report.column_behaviour)):
        require(len(choices) == len(given.sequence_form.sizes), "the behaviour misses an information set")
        first = 1
        for choice, parent, size in zip(choices, given.sequence_form.parents, given.sequence_form.sizes):
            chances = families.vector(choice.chances)
            require(abs(choice.reach - plan[parent]) <= ROUNDING and abs(chances.sum() - 1) <= ROUNDING
                    and (abs(choice.reach * chances - plan[first:first + size]) <= ROUNDING).all(),
                    "the behaviour is not that of the marginals", choice.name, chances, plan)
            first += size


def check_no_numbers(question, answer):
    for sentence in sentences_of(answer.result.report):
        check_numbers(sentence, Facts(), 0)


CHECKS = {"": check_behaviour, "interdiction": check_interdiction, "walking-patrol": check_guarding,
          "patrol": check_guarding, "security": check_security, "lottery": check_lottery}


def check(question, answer):
    """Checks the report of a template. One with no check of its own may give no numbers."""
    value, posed = exact.rounded(question.value), answer.reference.value
    require(abs(value - posed) <= ROUNDING * answer.size, "the posed game is not the template's",
            f"it is worth {posed}, and the rules give {value}")
    understood = answer.result.report.understood
    for count, things in re.findall(r"(\d+) (?:\w+-way )?(\w+)", understood):
        claim(int(count) == question.counts.get(things, int(count)), understood)
    for sentence in answer.result.report.findings:
        claim(not (answer.select == "leximin" and re.search(r"(Choose|Give|Use|Try).*leximin", sentence)), sentence)
    CHECKS.get(question.template, check_no_numbers)(question, answer)
