"""Reads the numbers out of a sentence, and checks each against a fact. It relies on as few words as it can."""

import re
from decimal import Decimal
from typing import NamedTuple

from .answers import require

NUMBER = r"(?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
# A sentence gives three digits, rounded in either direction.
THREE_DIGITS = 0.01
# A report does not round a guarantee down to allow for the solve's gap. So a figure may overstate it by this share.
GAP_ALLOWANCE = 2e-5
# A value that is printed as 0 is 0 to six decimals.
PLACE_OF_ZERO = 1e-6


class Facts(NamedTuple):
    """What a sentence may say. A share is written as a percentage, and an amount as it is."""

    amounts: tuple = ()
    shares: tuple = ()
    # These are the true figures behind "at least" and "at most". The figure in the sentence may be more cautious.
    guaranteed_amount: float = None
    guaranteed_share: float = None


def numbers_in(sentence):
    return [float(number) for number in re.findall(NUMBER, sentence)]


def is_near(figure, fact, rounding=0):
    return abs(figure - fact) <= THREE_DIGITS * abs(fact) + rounding


def rounding_to(text):
    """Returns the ends of the range that a printed value stands for. It claims three digits, or as many as it shows."""
    number = Decimal(text)
    unit = 10.0 ** min(number.as_tuple().exponent, number.adjusted() - 2) if number else PLACE_OF_ZERO
    return float(number) - unit / 2, float(number) + unit / 2


def check_numbers(sentence, facts, rounding):
    """Fails unless every number in the sentence is one of the facts. Amounts may be off by `rounding`."""
    for side, text, percent in re.findall(rf"(?:at (least|most) )?({NUMBER})(%?)", sentence, re.IGNORECASE):
        figure, slack = (float(text) / 100, 1e-9) if percent else (float(text), rounding)
        guaranteed = facts.guaranteed_share if percent else facts.guaranteed_amount
        if side and guaranteed is not None:
            excess = figure - guaranteed if side == "least" else guaranteed - figure
            require(excess <= GAP_ALLOWANCE * abs(figure) + slack, "a report's guarantee is false",
                    f"{sentence} The truth is {guaranteed}.")
        else:
            known = facts.shares if percent else facts.amounts
            require(any(is_near(figure, fact, slack) for fact in known), "a report's number is false",
                    f"{sentence} {text} is none of {[float(fact) for fact in known]}.")
