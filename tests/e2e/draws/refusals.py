"""Lists the refusals that a request deserves, and the words with which each must name its cause."""

import re

from . import families, games
from .options import FINISHING_ENGINES, PLAYERS
from .reference import COLUMN, ROW

# Past these ratios between the largest and the least nonzero entry, Saddle may refuse a row or a selection.
WIDEST_ROW = 1e6
WIDEST_SELECTION = 1e12
# These are the families of docs/families.md that can lack a compact description, and those with best responses alone.
WITHOUT_DESCRIPTION = ("spanning_tree", "linear_matroid", "perfect_matching", "integer_program", "walks", "oracle")
ENGINES_OF_EVERY_SET = (*FINISHING_ENGINES, "omd-euclidean", "mirror-prox")


def span(numbers):
    sizes = [abs(number) for number in numbers if number]
    return max(sizes) / min(sizes) if sizes else 1


def has_wide_row(given):
    return any(span(row[:-1]) > WIDEST_ROW for row in families.rows_of(given, "ub"))


def causes_in_set(reference, player):
    given = reference.sets[player]
    needs_costs_above_zero = families.needs_costs_above_zero(given)
    if needs_costs_above_zero and games.least_costs(reference, player).min() < 0:
        yield "negative costs"
    if has_wide_row(given.integer_program):
        yield r"integer_program.*a_ub"
    if has_wide_row(given.polytope) or has_wide_row(given.constraints):
        yield "ill-conditioned"
    if given.HasField("constraints"):
        if given.WhichOneof("family") in WITHOUT_DESCRIPTION:
            yield "compact description"
        rows = families.rows_of(given.constraints, "ub")
        if needs_costs_above_zero and (any(given.constraints.lower) or any(min(row[:-1]) < 0 for row in rows)):
            yield "NP-hard"


def causes_in_options(reference, options, engine, planner, select):
    for field, _ in options.ListFields():
        if field.name not in engine.options and field.name in (
                "learner", "step_size", "fixed_step", "step_decay", "oracle_samples", "adversary_tolerance", "gaps"):
            yield f"{field.name} is set"
    if options.fixed_step and (options.HasField("step_size") or options.step_decay):
        yield "fixed_step"
    if options.step_decay and not options.HasField("step_size"):
        yield "step_decay"
    if options.adversary_tolerance:
        yield "adversary_tolerance is .* beyond any payoff"
    if engine.name not in ENGINES_OF_EVERY_SET or (engine.name != "auto" and reference.is_capture):
        yield f"engine is {engine.name}, which"
    planned = reference.sets[planner]
    if options.max_plans and (select or planned.HasField("constraints") or planned.sequence_form.locked_sets):
        yield "max_plans"
    if select:
        players = [COLUMN] if select == "leximin" else [ROW, COLUMN]
        numbers = [*reference.loss.flat, *reference.linear[ROW], *reference.linear[COLUMN]]
        if reference.is_capture or not all(map(reference.picks_one_item, players)) or span(numbers) > WIDEST_SELECTION:
            yield f"select is {select}"


def planner_of(options, report):
    return PLAYERS.index(options.planner or report.planner or PLAYERS[ROW])


def is_earned(message, reference, options, engine, report):
    """Says whether a refusal names a cause that the request really has."""
    causes = [*causes_in_set(reference, ROW), *causes_in_set(reference, COLUMN),
              *causes_in_options(reference, options, engine, planner_of(options, report),
                                 options.select or report.select)]
    return "empty" not in message and any(re.search(cause, message) for cause in causes)


def has_stalled(result, options):
    """Says whether a method that was asked for by name gave up, and said so. Its bounds and plans must still hold."""
    return options.engine not in FINISHING_ENGINES and f"{options.engine} can get no further" in result.error


def engines_offered(message):
    """Returns the engines that a refusal says do serve the game."""
    offer = re.search(r"For this game use one of ([^.]*)\.", message)
    return re.split(r", | or | and ", offer[1]) if offer else []
