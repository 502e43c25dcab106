"""Checks a result's bounds, plans, status and selection against a Reference."""

from typing import NamedTuple

import numpy
from saddle.v1 import session_pb2

from . import exact, families, refusals
from .options import AMPLE_ROUNDS
from .reference import COLUMN, ROW, longs

# A bound may be off by this share of the terms that were summed. It is the tolerance of the solver's own audit.
ROUNDING = 1e-9
# Flows and matchings are found with integers of 96 bits, so their error is this smaller share of the largest payoff.
WHOLE_ROUNDING = 2.0 ** -92
# Plans may miss their marginals by this share of the set's largest amount. Decompose takes points to 1e-8.
PLAN_ROUNDING = 1e-7
# A selection comes from LPs, and may be off by this share of its terms. It is the default relative gap.
SELECTION_ROUNDING = 1e-6
# A gain of this much entropy moves some probability by about 0.003.
ENTROPY_ROUNDING = 1e-5
# As docs/own-rules.md says, max-entropy may take payoffs for tied if they differ by under this share of the largest.
ENTROPY_TIES = 1e-12


class Fault(Exception):
    """Its arguments are the kind of fault, in fixed words, and the details."""


def require(condition, kind, *details):
    if not condition:
        raise Fault(kind, " ".join(map(str, details)))


class Mixture(NamedTuple):
    points: numpy.ndarray
    chances: numpy.ndarray


def real_strategies(reference, player, plans):
    """Returns the pure strategy that each PureStrategy message stands for."""
    known = reference.strategies[player]
    if reference.sets[player].sequence_form.locked_sets:
        # A plan may also have made its choice at a locked information set.
        known = numpy.vstack([known, families.sequence_form(reference.sets[player].sequence_form, keep_locks=False)])
    points = numpy.zeros((len(plans), known.shape[1]), numpy.longdouble)
    for point, plan in zip(points, plans):
        point[list(plan.elements)] = list(plan.amounts) or 1
    distances = abs(points[:, None, :] - known[None, :, :]).max(axis=2, initial=0)
    # A polytope's vertices come from an LP, which meets each row only to a share of that row's terms.
    rounding = PLAN_ROUNDING if reference.sets[player].HasField("polytope") else ROUNDING
    require((distances.min(axis=1) <= rounding * abs(known).max(initial=0)).all(),
            "a plan is no pure strategy", f"player {player}:", points.astype(float).tolist())
    return known[distances.argmin(axis=1)]


class Answer:
    """A result with each player's plans. Making one checks that the plans are real and average to the marginals."""

    def __init__(self, reference, options, result, plans, column_guarantee=None):
        self.reference, self.options, self.result = reference, options, result
        self.column_guarantee = column_guarantee
        self.marginals = [families.vector(side.marginals) for side in (result.row, result.column)]
        self.mixtures = [self.checked_mixture(player, plans[player]) for player in (ROW, COLUMN)]
        self.planner = refusals.planner_of(options, result.report)
        self.select = options.select or result.report.select
        self.has_finished = result.status in (session_pb2.STATUS_CONVERGED, session_pb2.STATUS_PRECISION_LIMIT)
        self.guarantees, sizes = zip(*(reference.guarantee(player, *self.played(player)) for player in (ROW, COLUMN)))
        self.size = max(sizes)

    def plans_are_marginals(self, player):
        """Returns whether the player's plans average to the marginals.

        In a security game the attacker's plans all go to one target, and its marginals only prove a bound.
        """
        return player == ROW or not self.result.report.HasField("attacked_target")

    def plans_used(self):
        """Returns how many plans earn the planner's bound."""
        if self.plans_are_marginals(self.planner):
            return len(self.mixtures[self.planner].chances)
        return numpy.count_nonzero(self.marginals[self.planner])

    def checked_mixture(self, player, plans):
        require(plans, "a strategy has no plans", f"player {player}")
        points = real_strategies(self.reference, player, plans)
        chances = families.vector(plan.probability for plan in plans)
        require(chances.min() >= 0 and abs(chances.sum() - 1) <= ROUNDING, "the chances are no distribution", chances)
        marginals, limits = self.marginals[player], self.reference.sets[player].constraints
        tolerance = PLAN_ROUNDING * abs(self.reference.strategies[player]).max(initial=0)
        if self.plans_are_marginals(player):
            require((abs(chances @ points - marginals) <= tolerance).all(), "the plans miss the marginals",
                    f"player {player}:", chances @ points, "against", marginals)
        require(all(x >= least - tolerance for x, least in zip(marginals, limits.lower))
                and all(x <= most + tolerance for x, most in zip(marginals, limits.upper))
                and all(marginals @ row[:-1] - row[-1] <= PLAN_ROUNDING * (abs(marginals) @ numpy.abs(row[:-1]))
                        for row in families.rows_of(limits, "ub")),
                "the marginals break a constraint", f"player {player}:", marginals)
        return Mixture(points, chances)

    def played(self, player):
        """Returns what earns the player's bound: the marginals, or under capture the plans."""
        if self.reference.is_capture:
            return self.mixtures[player]
        return Mixture(self.marginals[player][None, :], families.vector([1]))

    def bound(self, player):
        return self.result.upper_bound if self.reference.signs[player] > 0 else self.result.lower_bound

    def check(self):
        self.check_bounds()
        self.check_max_plans()
        self.check_status()
        self.check_ratings()
        # The selection is checked only if max_plans cannot bind, since fewer plans need not keep to it.
        is_free = not 0 < self.options.max_plans < len(self.reference.strategies[self.planner])
        if self.has_finished and is_free and self.select == "leximin":
            self.check_leximin()
        if self.has_finished and is_free and self.select == "max-entropy" and not self.tied_payoffs():
            self.check_entropy(ROW)
            self.check_entropy(COLUMN)

    def tied_payoffs(self):
        """Returns the size of the payoff differences that max-entropy cannot see, or 0 if the game has none."""
        payoffs = numpy.unique(self.reference.payoffs(*self.reference.strategies)[0])
        unseen = ENTROPY_TIES * abs(payoffs).max()
        return unseen if self.select == "max-entropy" and (numpy.diff(payoffs) < unseen).any() else 0

    def check_bounds(self):
        result, value, tolerance = self.result, self.reference.value, ROUNDING * self.size
        tolerance += WHOLE_ROUNDING * self.reference.entries[-1]
        require(result.lower_bound <= result.upper_bound, "the bounds cross", result.lower_bound, result.upper_bound)
        require(result.lower_bound - tolerance <= value <= result.upper_bound + tolerance, "a bound is false",
                f"the value is {value}, and the bounds are {result.lower_bound} and {result.upper_bound}")
        for player, sign in enumerate(self.reference.signs):
            claimed = self.bound(player)
            if player == COLUMN and self.column_guarantee is not None:
                # The bound is for the plans that are drawn. Those that are listed claim only a chance of capture.
                caught = self.least_chance_of_capture()
                require(self.column_guarantee <= caught + ROUNDING * max(caught, min(self.size, 1)),
                        "column_guarantee is false", f"the plans catch {caught}, not {self.column_guarantee}")
                continue
            require(sign * (self.guarantees[player] - claimed) <= tolerance, "a strategy does not earn its bound",
                    f"player {player} earns {self.guarantees[player]}, not {claimed}")

    def least_chance_of_capture(self):
        plans, chances = self.mixtures[COLUMN]
        return ((1 - self.reference.escapes(self.reference.strategies[ROW], plans)) @ chances).min()

    def check_max_plans(self):
        if not self.options.max_plans:
            return
        result, sign = self.result, self.reference.signs[self.planner]
        count = self.plans_used()
        require(count <= self.options.max_plans, "there are more plans than max_plans", count)
        require(result.HasField("unrestricted_guarantee"), "max_plans was not applied")
        require(sign * (self.reference.value - result.unrestricted_guarantee) <= ROUNDING * self.size,
                "unrestricted_guarantee is false", result.unrestricted_guarantee, "for", self.reference.value)

    def check_status(self):
        result, options = self.result, self.options
        require(result.rounds <= options.max_rounds, "the solve ran past max_rounds", result.rounds)
        if result.status == session_pb2.STATUS_ROUND_LIMIT:
            require(result.rounds == options.max_rounds, "the round limit was not reached", result.rounds)
            require(result.rounds < AMPLE_ROUNDS, "the solve never finishes", result.lower_bound, result.upper_bound)
        elif result.status == session_pb2.STATUS_METHOD_LIMIT:
            # No search in a tiny game is too large, which leaves capture within limits as the only cause.
            require(self.reference.is_capture and self.reference.sets[COLUMN].HasField("constraints"),
                    "the method limit has no cause", result.lower_bound, result.upper_bound)
        elif not refusals.has_stalled(result, options):
            require(self.has_finished, "the solve ended as " + session_pb2.Status.Name(result.status), result.error)
            bounds = [self.bound(ROW), self.bound(COLUMN)]
            if options.max_plans:
                bounds[self.planner] = result.unrestricted_guarantee
            require(abs(bounds[ROW] - bounds[COLUMN]) <= self.allowed_gap(bounds),
                    "the gap is too wide for " + session_pb2.Status.Name(result.status), *bounds)

    def allowed_gap(self, bounds):
        """Returns the largest gap that session.proto's stopping rule allows, with the median entry as typical
        payoff."""
        options, entries = self.options, self.reference.entries
        # The strategies that the solve stopped at are not known once max_plans has replaced one of them.
        size = self.reference.payoffs(*self.reference.strategies)[1].max() if options.max_plans else self.size
        if self.result.status == session_pb2.STATUS_PRECISION_LIMIT and self.select:
            return SELECTION_ROUNDING * max(size, self.least_size()) + self.tied_payoffs()
        if self.result.status == session_pb2.STATUS_PRECISION_LIMIT:
            return ROUNDING * size
        if options.HasField("gap"):
            return options.gap + ROUNDING * size
        typical = entries[len(entries) // 2]
        return (options.relative_gap or 1e-6) * max(*map(abs, bounds), typical) + ROUNDING * size

    def least_size(self):
        """Returns the least entry if the game is worth 0, since the stopping rule then scales by that. Otherwise 0."""
        return self.reference.entries[0] if abs(self.reference.value) <= ROUNDING * self.size else 0

    def check_ratings(self):
        for player, side in enumerate((self.result.row, self.result.column)):
            if side.ratings:
                payoffs, sizes = self.reference.against_each(1 - player, *self.played(1 - player))
                ratings = self.reference.strategies[player] @ families.vector(side.ratings)
                require((abs(ratings - payoffs) <= ROUNDING * sizes).all(), "a rating is false", ratings, payoffs)

    def check_leximin(self):
        """The first of the sorted losses that differs from the exact leximin's must not be the larger."""
        reference = self.reference
        best = longs(exact.leximin(reference.losses(ROW).tolist(), reference.limits[ROW]))
        found, wanted = (sorted(zip(reference.signs[ROW] * payoffs, sizes), reverse=True) for payoffs, sizes in (
            reference.against_each(ROW, *self.played(ROW)),
            reference.against_each(ROW, reference.strategies[ROW], best)))
        size = max(self.size, self.least_size())
        for (loss, found_size), (least, wanted_size) in zip(found, wanted):
            size = max(size, found_size, wanted_size)
            if abs(loss - least) > SELECTION_ROUNDING * size:
                require(loss < least, "the selection is not leximin", "the losses are",
                        [float(a) for a, _ in found], "and could be", [float(a) for a, _ in wanted])
                return

    def check_entropy(self, player):
        """Entropy is concave, so a point is best if it gains nothing toward the optimum that its gradient favours."""
        reference = self.reference
        chances = (reference.strategies[player] @ self.marginals[player]).astype(float).clip(1e-300)
        level = reference.signs[player] * reference.exact_value
        optimal = [[*column, level] for column in reference.losses(player).T]
        favoured = longs(exact.cheapest_mixture(numpy.log(chances).tolist(), optimal)).astype(float)
        points = (chances + numpy.outer([0, *0.5 ** numpy.arange(16)], favoured - chances)).clip(1e-300)
        entropies = -(points * numpy.log(points)).sum(axis=1)
        require(entropies.max() <= entropies[0] + ENTROPY_ROUNDING, "the selection is not of the greatest entropy",
                f"player {player}:", self.marginals[player], "is beaten by",
                points[entropies.argmax()] @ reference.strategies[player])
