"""What the tests of the rules share."""

from fractions import Fraction
from math import inf

from checking import accepts, refuses

BOX = {"x": (0, 1), "y": (0, 1)}
TINY = Fraction(1, 2**300)
UNIT = (-1, 1)
NO = "does not follow"


def at_least(x, bound):
    return [(x, (bound, inf))]


def proves_just(model, last_step, bound, before=()):
    """`last_step` lacks its conclusion, which is about z in a model with no added variable."""
    z = len(model.bounds)
    accepts(model, [*before, [*last_step, at_least(z, bound)]], bound)
    refuses(model, [*before, [*last_step, at_least(z, bound + TINY)]], NO)
