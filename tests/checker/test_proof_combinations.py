"""Frames, products, blocks and squares."""

from fractions import Fraction
from math import inf

import pytest
from checking import accepts, refuses
from proof_format import combination
from rule_helpers import BOX, NO, TINY, UNIT, at_least, proves_just
from small_model import FREE, Model


def test_a_frame_rewrites_the_facts():
    """With x = 3 + s and y = 2 + 2t, f is s³t."""
    model = Model("min (x - 3)^3 * (y - 2) / 2", {"x": (2, 4), "y": (0, 4)})
    proves_just(model, ["L", combination([(0, 3, 1, UNIT), (1, 2, 2, UNIT)], [(0, 1)])], -1)


def test_a_conclusion_in_a_frame_is_about_the_coordinate():
    model = Model("min x", {"x": (2, 6)}, [("x", 5, inf)])
    row = combination([(0, 4, 2, UNIT)], [(0, 1)])
    proves_just(model, ["T", 1], 5, [["L", row, at_least(0, 0.5)]])
    refuses(model, [["L", row, at_least(0, Fraction(1, 2) + TINY)]], NO)


def test_a_frame_of_no_width_loses_no_point():
    model = Model("min x", {"x": (2, 2)})
    proves_just(model, ["L", combination([(0, 2, 0, (1, 1))], [(0, 1)])], 2)
    refuses(model, [["L", combination([(0, 2, 0, UNIT)], [(0, 1)]), at_least(0, 2)]], NO)


@pytest.mark.parametrize(
    ("frame", "reason"),
    [
        ([(0, 0.5, 0.5 - 2**-50, UNIT)], "the frame covers"),
        ([(0, 0, 1, (TINY, inf))], "the frame covers"),
        ([(0, 0, 0, FREE)], "the frame covers"),
        ([(0, 0, 1, (1, 0))], "the frame covers"),
        ([(0, 0, 1, (inf, inf))], "the frame covers"),
        ([(0, 0, -1, UNIT)], "negative width"),
        ([(0, 0, 1, UNIT), (0, 0, 1, UNIT)], "twice"),
    ],
)
def test_a_bad_frame(frame, reason):
    refuses(Model("min x", BOX), [["L", combination(frame), []]], reason)


@pytest.mark.parametrize(
    ("x", "integers", "c", "w", "bound"),
    [
        ((0, 1), 1, 0.5, 0.5, 0),
        ((1, 1), 1, 0.5, 0.5, 0),
        ((0, 1), 0, 0.5, 0.5, -0.25),
        ((0, 1), 1, 0, 1, -0.25),
        ((1, 1), 1, 0.75, 0.5, -0.25),
    ],
)
def test_a_coordinate_is_two_valued_between_neighbouring_integers(x, integers, c, w, bound):
    model = Model("min x*x - x", {"x": x}, integers=integers)
    proves_just(model, ["L", combination([(0, c, w, UNIT)], [(0, 1)])], Fraction(bound))


def test_a_part_of_a_two_valued_coordinate_is_an_end():
    model = Model("min x", {"x": (0, 1)}, [("x/4", 0.125, inf)], integers=1)
    row = combination([(0, 0.5, 0.5, UNIT)], [(0, 1)])
    accepts(model, [["L", row, at_least(0, 1)]])
    refuses(model, [["L", row, at_least(0, 2)]], NO)
    refuses(model, [["L", row, [(0, (-1, 0.5))]]], NO)
    refuses(model, [["L", row, [(0, (-3, -2))]]], NO)


def test_a_coordinate_of_an_integer_is_not_rounded():
    model = Model("min x", {"x": (0, 4)}, [("x", 3, inf)], integers=1)
    refuses(model, [["L", combination([(0, 2, 2, UNIT)], [(0, 1)]), at_least(0, 1)]], NO)


def with_products(*products, frame=(), objective=0):
    return ["L", combination(frame, [(objective, 1)], products)]


def test_a_product_of_bound_factors():
    model = Model("min x*y - x - y", BOX)
    proves_just(model, with_products((1, [["b", 0, 1], ["b", 1, 1]])), -1)
    frame = [(0, 0.5, 0.5, UNIT)]
    proves_just(model, with_products((0.5, [["b", 0, 1], ["b", 1, 1]]), frame=frame), -1)


def test_a_factor_that_changes_sign_counts_with_its_range():
    model = Model("min (x - 0.5)*y", BOX)
    proves_just(model, with_products((1, [["b", 0, 0.5], ["b", 1, 0]])), Fraction(-1, 2))


def test_a_product_with_a_fact():
    model = Model("min (x + y - 1)*y", {"x": FREE, "y": (0, inf)}, [("x + y", 1, inf)])
    product = (1, [["f", 0, 1], ["b", 1, 0]])
    proves_just(model, with_products(product, objective=1), 0)
    in_a_frame = with_products(product, objective=1, frame=[(0, 7, 3, FREE)])
    proves_just(model, in_a_frame, 0)
    proves_just(model, with_products(product, objective=1), 0, [[*in_a_frame, []]])


def test_a_square():
    difference = ["q", [(1, [0]), (-1, [1])]]
    proves_just(Model("min (x - y)^2", {"x": FREE, "y": FREE}), with_products((1, [difference])), 0)
    step = [*with_products((-1, [difference])), at_least(2, -1e9)]
    refuses(Model("min -(x - y)^2", {"x": FREE, "y": FREE}), [step], NO)


def test_any_polynomial_may_multiply_an_equation_only():
    step = with_products((1, [["f", 0, 1], ["p", [(1, [1])]]]), objective=1)
    model = Model("min x*y - y", {"x": FREE, "y": FREE}, [("x", 1, 1)])
    proves_just(model, step, 0)
    model.rows = [("x", 1, inf)]
    refuses(model, [[*step, at_least(2, 0)]], NO)


def test_a_whole_number_times_the_one_before():
    model = Model("min (x + y)*(x + y - 1)", {"x": FREE, "y": FREE}, integers=2)
    product = (1, [["w", [(1, [0]), (1, [1])]]])
    proves_just(model, with_products(product), 0)
    refuses(model, [[*with_products(product, frame=[(0, 0, 2, FREE)]), []]], "of the frame")
    refuses(model, [[*with_products((1, [["w", [(0.5, [0])]]])), []]], "not whole")
    model.integers = 1
    refuses(model, [[*with_products(product), []]], "not whole")


def test_a_product_of_no_factors_is_its_number():
    proves_just(Model("min x", BOX), with_products((5, [])), 0)


def test_blocks():
    f = "3*(1 - a)*(1 + b)*(1 - c)*(1 + d) + (1 + a)*(1 + b)*(1 + c)*(1 - d) + 2*(1 - b)*(1 + b)"
    model = Model(f"min {f}", dict.fromkeys("abcd", UNIT))
    blocks = [([0, 1, 2, 3], [(5, 3 << 38), (8, 1 << 38)]), ([1, 1], [(1, 2 << 38)])]
    proves_just(model, ["L", combination(rows=[(0, 1)], blocks=(blocks, -38))], 0)


@pytest.mark.parametrize(
    ("block", "reason", "code"),
    [
        (([1], [(0, 1)]), "whose range is [0, 2]", 1),
        (([0], [(2, 1)]), "there is no mask 4", 1),
        (([], []), "0 coordinates", 1),
        (([0] * 5, []), "5 coordinates", 1),
        (([0], [(0, 2**40)]), "40 bits", 2),
    ],
)
def test_a_bad_block(block, reason, code):
    model = Model("min x", {"x": (0, 1), "y": (0, 2)})
    refuses(model, [["K", combination(blocks=([block], 0))]], reason, code=code)


def test_squares():
    model = Model("min (1 + 2*x - 3*y)^2 + (3*x + y)^2 + 4*y*y", {"x": FREE, "y": FREE})
    triangle = [entry << 29 for entry in (1, 2, -3, 3, 1, 2)]
    proves_just(model, ["L", combination(rows=[(0, 1)], squares=([0, 1], -58, triangle))], 0)
    refuses(model, [["K", combination(squares=([0], 0, [0, -(2**31), 0]))]], "31 bits", code=2)


@pytest.mark.parametrize(
    "part", [{"blocks": ([([0], [(0, 1)])], 0)}, {"squares": ([0], 0, [0, 0, 1])}]
)
def test_blocks_and_squares_are_no_equations(part):
    refuses(Model("min x", {"x": UNIT}), [["L", combination(**part), [(0, (-1, 0.5))]]], NO)


def test_the_largest_squares_do_not_overflow():
    most = 2**31 - 1
    weight = Fraction(1, most**2)
    model = Model("min (1 + 4*x)^2 + 30*x*x", {"x": FREE})
    squares = ([0] * 4, 0, [most] * 15)
    proves_just(model, ["L", combination(rows=[(0, 1 / weight)], squares=squares)], 0)
