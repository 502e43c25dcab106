"""Linear programs and small matrix games, solved in exact arithmetic."""

import math
from fractions import Fraction

import numpy


def whole_numbers(row):
    """Returns the row times the least positive factor that makes every entry whole."""
    ratios = [number.as_integer_ratio() for number in row]
    factor = math.lcm(*(denominator for _, denominator in ratios))
    return [numerator * (factor // denominator) for numerator, denominator in ratios]


def fraction(number):
    return Fraction(*number.as_integer_ratio())


def rounded(number):
    """Returns a Fraction as a long double."""
    head = float(number)
    return numpy.longdouble(head) + float(number - Fraction(head))


class Tableau:
    """A simplex dictionary with Edmonds's integer pivoting. Each entry stands for itself over `divisor`.

    Row i says that basic[i] = row[-1] - row[:-1]·nonbasic. The rows after the last basic variable are objectives.
    """

    def __init__(self, rows, objectives):
        self.rows, self.divisor = rows + objectives, 1
        self.nonbasic = list(range(len(self.rows[0]) - 1))
        self.basic = list(range(len(self.nonbasic), len(self.nonbasic) + len(rows)))

    def pivot(self, i, j):
        chosen, divisor = self.rows[i], self.divisor
        sign = 1 if chosen[j] > 0 else -1
        pivot = sign * chosen[j]
        for k, row in enumerate(self.rows):
            if k != i:
                factor = sign * row[j]
                self.rows[k] = [(a * pivot - factor * b) // divisor for a, b in zip(row, chosen)]
                self.rows[k][j] = -factor
        self.rows[i] = [sign * a for a in chosen]
        self.rows[i][j], self.divisor = sign * divisor, pivot
        self.basic[i], self.nonbasic[j] = self.nonbasic[j], self.basic[i]

    def optimise(self, banned=None):
        """Minimises the last objective. Bland's rule chooses the pivots, so they cannot cycle."""
        while improving := [j for j, cost in enumerate(self.rows[-1][:-1]) if cost < 0 and self.nonbasic[j] != banned]:
            j, best = min(improving, key=self.nonbasic.__getitem__), None
            for i, variable in enumerate(self.basic):
                row = self.rows[i]
                if row[j] > 0 and (best is None or (row[-1] * self.rows[best][j], variable)
                                   < (self.rows[best][-1] * row[j], self.basic[best])):
                    best = i
            self.pivot(best, j)


def minimise(costs, rows):
    """Returns the x >= 0 that minimises costs·x with row[:-1]·x <= row[-1] for each row, or None if there is none."""
    # The first phase minimises one more variable, by which every row may be broken.
    excess = len(costs)
    rows = [[*row[:-1], -1, row[-1]] for row in map(whole_numbers, rows)]
    table = Tableau(rows, [whole_numbers(costs) + [0, 0], [0] * excess + [1, 0]])
    worst = min(range(len(rows)), key=lambda i: rows[i][-1])
    if rows[worst][-1] < 0:
        table.pivot(worst, excess)
        table.optimise()
    if table.rows.pop()[-1] != 0:
        return None
    if excess in table.basic:
        i = table.basic.index(excess)
        table.pivot(i, next(j for j, entry in enumerate(table.rows[i][:-1]) if entry))
    table.optimise(banned=excess)
    values = {variable: row[-1] for variable, row in zip(table.basic, table.rows)}
    return [Fraction(values.get(j, 0), table.divisor) for j in range(excess)]


def mixing_rows(count, limits, extra=0):
    """Returns the rows that make the first `count` of count + extra variables a mixture within the limits."""
    return [[*row[:-1], *[0] * extra, row[-1]] for row in ([1] * (count + 1), [-1] * (count + 1), *limits)]


def cheapest_mixture(costs, limits):
    return minimise(costs, mixing_rows(len(costs), limits))


def minimax(losses, limits=(), opponent_limits=()):
    """Returns the value of a matrix game whose row player pays, and that player's optimal mixture.

    Each limit is a row over its player's pure strategies, followed by its bound. The opponent's enter by duality.
    """
    count = len(losses)
    costs = [0] * count + [1, -1] + [limit[-1] for limit in opponent_limits]
    rows = [[*column, -1, 1, *(-limit[j] for limit in opponent_limits), 0] for j, column in enumerate(zip(*losses))]
    solution = minimise(costs, rows + mixing_rows(count, limits, len(costs) - count))
    return sum(fraction(cost) * x for cost, x in zip(costs[count:], solution[count:])), solution[:count]


def leximin(losses, limits=()):
    """Returns the mixture of rows whose largest loss in a column is least, then whose second largest is, and so on."""
    free, limits = [list(column) for column in zip(*losses)], list(limits)
    while free:
        level, mixture = minimax(list(zip(*free)), limits)

        def loss(column, chances):
            return sum(fraction(entry) * chance for entry, chance in zip(column, chances) if chance)
        capped = limits + [[*column, level] for column in free]
        held = [column for column in free
                if loss(column, mixture) == level and loss(column, cheapest_mixture(column, capped)) == level]
        limits += [[*column, level] for column in held]
        free = [column for column in free if column not in held]
    return mixture


def reduced(rows):
    """Returns the nonzero rows of the reduced row echelon form."""
    left, done = [list(map(Fraction, row)) for row in rows], []
    for j in range(len(left[0]) if left else 0):
        chosen = next((row for row in left if row[j]), None)
        if chosen:
            left.remove(chosen)
            chosen = [a / chosen[j] for a in chosen]
            left, done = ([[a - row[j] * b for a, b in zip(row, chosen)] if row[j] else row for row in part]
                          for part in (left, done))
            done.append(chosen)
    return done
