"""A game with every pure strategy listed, and what follows from that list."""

from functools import cached_property

import numpy
from saddle.v1 import game_pb2

from . import exact, families

ROW, COLUMN = 0, 1


def longs(fractions):
    return numpy.array([exact.rounded(number) for number in fractions])


def limits_on(constraints, strategies):
    """Restates limits on the marginals as rows over the pure strategies, each followed by its bound."""
    rows = [[*strategies[:, e], most] for e, most in enumerate(constraints.upper)]
    rows += [[*-strategies[:, e], -least] for e, least in enumerate(constraints.lower)]
    rows += [[*strategies @ families.vector(row[:-1]), row[-1]] for row in families.rows_of(constraints, "ub")]
    return [row for row in rows if max(row[:-1]) > row[-1]]


class Reference:
    """Payoffs have the game's own sign. `signs[p]` turns them into what player p pays.

    Each payoff comes with its size, which is the sum of the magnitudes of its terms. Tolerances are shares of that.
    """

    def __init__(self, game, strategies=None):
        self.game, self.sets = game, (game.row, game.column)
        self.strategies = strategies or [families.pure_strategies(given) for given in self.sets]
        self.signs = (-1, 1) if game.row_maximizes else (1, -1)
        self.is_capture = game.objective == game_pb2.OBJECTIVE_CAPTURE
        counts = [strategies.shape[1] for strategies in self.strategies]
        self.loss = families.entries(game.loss, counts[ROW])
        self.loss_sizes = families.entries(game.loss, counts[ROW], numpy.abs)
        self.linear = [families.vector(given or [0] * count)
                       for given, count in zip((game.row_linear, game.column_linear), counts)]
        self.limits = [limits_on(given.constraints, pure) for given, pure in zip(self.sets, self.strategies)]

    def payoffs(self, xs, ys):
        """Returns the payoff and its size for each x against each y. Under capture they must be pure strategies."""
        if self.is_capture:
            escapes = self.escapes(xs, ys)
            stakes = (xs @ self.linear[ROW])[:, None] + 0 * escapes
            return (stakes * escapes, stakes) if self.game.row_maximizes else (1 - escapes, 1 - escapes)
        return (xs @ self.loss @ ys.T + (xs @ self.linear[ROW])[:, None] + ys @ self.linear[COLUMN],
                abs(xs) @ self.loss_sizes @ abs(ys).T + (abs(xs) @ abs(self.linear[ROW]))[:, None]
                + abs(ys) @ abs(self.linear[COLUMN]))

    def escapes(self, routes, checkpoints):
        """Returns the chance that each route passes each set of checkpoints uncaught."""
        return (1 - routes[:, None, :] * (checkpoints @ abs(self.loss).T)[None, :, :]).prod(axis=2)

    def against_each(self, player, points, chances):
        """Returns the payoff and its size when a mixture of points meets each of the opponent's pure strategies."""
        if player == ROW:
            return [chances @ table for table in self.payoffs(points, self.strategies[COLUMN])]
        return [table @ chances for table in self.payoffs(self.strategies[ROW], points)]

    def guarantee(self, player, points, chances):
        """Returns the payoff of a mixture against its best reply, and the size of that payoff."""
        payoffs, sizes = self.against_each(player, points, chances)
        costs = self.signs[1 - player] * payoffs
        if self.limits[1 - player]:
            reply = longs(exact.cheapest_mixture(list(costs), self.limits[1 - player]))
            return payoffs @ reply, sizes @ reply
        # The size is the largest among the replies that tie within rounding, since Saddle may have used any of them.
        best = costs.argmin()
        return payoffs[best], sizes[costs - 1e-14 * sizes <= costs[best]].max()

    @cached_property
    def table(self):
        return self.payoffs(*self.strategies)[0]

    def losses(self, player):
        """Returns what the player pays, with a row for each of the player's own pure strategies."""
        return self.signs[player] * (self.table if player == ROW else self.table.T)

    @cached_property
    def exact_value(self):
        losses = self.losses(ROW).tolist()
        if not self.limits[ROW]:
            losses = sorted(set(map(tuple, losses)))
        return self.signs[ROW] * exact.minimax(losses, *self.limits)[0]

    @cached_property
    def value(self):
        return exact.rounded(self.exact_value)

    @cached_property
    def entries(self):
        """Returns the magnitudes of the loss's nonzero entries in ascending order, or just 0 if there are none."""
        return sorted(self.loss_sizes[self.loss_sizes > 0]) or [0]

    def picks_one_item(self, player):
        given = self.sets[player]
        return not given.HasField("constraints") and (given.HasField("simplex") or given.k_set.k == 1)
