"""Each rule proves what it should, and no more."""

from fractions import Fraction
from math import inf

import pytest
from checking import CLOSE, accepts, check_bytes, refuses
from proof_format import Proof, combination
from rule_helpers import BOX, NO, TINY, UNIT, at_least, proves_just
from small_model import FREE, Model


@pytest.mark.parametrize(
    ("f", "x", "bound"),
    [
        ("x*y", (-1, 2), -6),
        ("x*x*y", (-1, 2), -12),
        ("x^4", (-1, 2), 0),
        ("x^3", (-2, -1), -8),
        ("x^4", (-2, -1), 1),
        ("x*x - 2*x", (-1, 2), -1),
        ("x*x - 8*x", (-1, 2), -12),
        ("-x*x + x", (-2, 2), -6),
        ("3*x*x - 2*x", FREE, Fraction(-1, 3)),
        ("x*x/3 + x + y/7", (-inf, 0), Fraction(-3, 4) - Fraction(3, 7)),
        ("x*y*y", (0, inf), 0),
        ("x*y", (0, 0), 0),
        ("0.1*x", (1, 2), Fraction(0.1)),
        ("1e300*x + 1e-300", (1, 2), Fraction(1e300) + Fraction(1e-300)),
    ],
)
def test_a_range_is_exact_for_each_term(f, x, bound):
    proves_just(Model(f"min {f}", {"x": x, "y": (-3, 1)}), ["T", 0], bound)


def test_the_top_of_a_parabola_is_exact():
    model = Model("min 2*x - 3*x*x", {"x": FREE})
    accepts(model, [["T", 0, [(1, (-inf, Fraction(1, 3)))]]])
    refuses(model, [["T", 0, [(1, (-inf, Fraction(1, 3) - TINY))]]], NO)


def test_an_unbounded_term_proves_nothing():
    refuses(Model("min x*y", {"x": (0, inf), "y": UNIT}), [["T", 0, at_least(2, -1e300)]], NO)


def test_only_the_ends_of_a_two_valued_variable_count():
    proves_just(Model("min x*x - x", {"x": (0, 1)}, integers=1), ["T", 0], 0)
    proves_just(Model("min x*x - x", {"x": (0, 2)}, integers=1), ["T", 0], Fraction(-1, 4))
    proves_just(Model("min x*x - x", {"x": (0, 1)}), ["T", 0], Fraction(-1, 4))


def test_the_range_of_an_integer_is_rounded():
    proves_just(Model("min x", {"x": (-1.5, 9)}, integers=1), ["T", 0], -1)
    proves_just(Model("max x", {"x": (-9, 2.5)}, integers=1), ["T", 0], -2)
    proves_just(Model("max x", {"x": (-9, -2.5)}, integers=1), ["T", 0], 3)


def test_the_parts_of_an_integer_are_rounded():
    step = ["T", 0, at_least(0, 2)]
    accepts(Model("min x", {"x": (0, 9)}, [("0.5*x", 0.625, inf)], integers=1), [step])
    refuses(Model("min x", {"x": (0, 9)}, [("0.5*x", 0.625, inf)]), [step], NO)


def test_a_fact_on_a_whole_polynomial_is_rounded():
    def model(body, integers):
        return Model(f"min {body}", {"x": FREE, "y": FREE}, [(body, 0.25, inf)], integers)

    step = ["L", combination(rows=[(0, 1), (1, 1)])]
    proves_just(model("x + y", 2), step, 1)
    proves_just(model("x + y", 1), step, Fraction(1, 4))
    proves_just(model("x + y/2", 2), step, Fraction(1, 4))
    proves_just(model("x + y/3", 2), step, Fraction(1, 4))


def test_conclusions_do_not_lean_on_each_other():
    model = Model("min x", {"x": (0, 9)}, [("x*x - 2*x", 3, inf)])
    accepts(model, [["T", 0, [(0, (3, 9)), (0, (1, inf))]], ["T", 1, at_least(1, 3)]], 3)
    cubic = Model("min x", {"x": (0, 9)}, [("x^3 - x", 24, inf)])
    first, second = (0, (2.875, inf)), (0, (2.9375, inf))
    accepts(cubic, [["T", 0, [first]], ["T", 0, [second]]])
    refuses(cubic, [["T", 0, [first, second]]], NO)


@pytest.mark.parametrize("interval", [(inf, inf), (-inf, -inf), (inf, -inf), (1, 0)])
def test_an_empty_conclusion_needs_a_proof_too(interval):
    refuses(Model("min x", {"x": (0, 1)}), [["T", 0, [(0, interval)]]], NO)


def test_a_failed_conclusion_is_explained():
    refuses(
        Model("min x", {"x": (1, 2)}),
        [["B", 7, 0, 1], ["T", 0, at_least(1, 1.5)]],
        "step 2 (T at byte 29, case 0): it does not follow that coordinate 1 is in [1.5, inf): "
        "with it in (-inf, 1.5), the range of r is (-inf, 0.5), which meets I = [0, 0]",
    )


def test_infeasibility():
    model = Model("min x", {"x": (0, 1), "y": (0, 1)}, [("x*y", 1.5, inf)])
    result = accepts(model, [["T", 0, []]], inf)
    assert (result["claim"], result["bound"]) == ("infeasible", None)
    model.rows = [("x*y", 1, inf)]
    refuses(model, [["T", 0, []]], "the claim is", inf)


@pytest.mark.parametrize(
    "model",
    [
        Model("min x", {"x": (1, 0)}),
        Model("min x", {"x": (0.25, 0.75)}, integers=1),
        Model("min x", {"x": FREE}, [("x", 1, 0)]),
        Model("min x", {"x": FREE}, [("2*x", 0.25, 0.75)], integers=1),
    ],
)
def test_in_an_empty_case_anything_follows(model):
    anything = combination(frame=[(0, 0, 1, (1, 0))], blocks=([([1], [(0, 1)])], 0))
    accepts(model, [["L", anything, at_least(1, 5)], ["F", anything, [], (1, 2)]], inf)


LINE = Model("min x + y", {"x": FREE, "y": FREE}, [("x + 2*y", 1, inf), ("2*x + y", 1, inf)])


def test_rows_add_up():
    third = Fraction(1, 3)
    proves_just(LINE, ["L", combination(rows=[(0, third), (1, third), (2, 1)])], 2 * third)


def test_a_negative_multiplier_proves_nothing():
    model = Model("min -x", {"x": FREE}, [("x", 1, inf)])
    refuses(model, [["L", combination(rows=[(0, -1), (1, 1)]), at_least(1, -1)]], NO)
    model.rows = [("x", -inf, 1)]
    proves_just(model, ["L", combination(rows=[(0, -1), (1, 1)])], -1)


def test_a_kept_combination_is_the_next_fact():
    kept = ["K", combination(rows=[(0, 1), (1, 1), (2, 3)])]
    proves_just(LINE, ["T", 3], Fraction(2, 3), [kept])
    refuses(LINE, [["T", 3, []]], "there is no fact 3")
    refuses(LINE, [["K", combination(frame=[(0, 0, 1, FREE)])]], "frame cannot be kept")


def test_a_derived_fact_allows_for_the_remainder():
    model = Model("min x", {"x": FREE, "y": (0, 4)}, [("x + y/4", 2, inf)])
    for frame in ([], [(1, 2, 2, UNIT), (0, 5, 3, FREE)]):
        row = combination(frame, rows=[(0, 1)])
        step = ["L", combination(rows=[(1, 1), (2, 1)])]
        proves_just(model, step, 1, [["F", row, [(1, [0])], (1, inf)]])
        refuses(model, [["F", row, [(1, [0])], (1 + TINY, inf)]], NO)
        refuses(model, [["F", row, [(1, [0])], (1, 1e9)]], NO)


def test_parallel_facts_merge():
    rows = [("x + y", 1, 9), ("y + x", -inf, 2), ("x + y + 1", 0, 2), ("x + y", 3, 4)]
    model = Model("min x", {"x": FREE, "y": FREE}, rows)

    def merged_lies_in(interval):
        return [["M", 0, 1], ["F", combination(rows=[(5, 1)]), [(1, [0]), (1, [1])], interval]]

    accepts(model, merged_lies_in((1, 2)))
    refuses(model, merged_lies_in((1 + TINY, 2)), NO)
    refuses(model, merged_lies_in((1, 2 - TINY)), NO)
    accepts(model, [["M", 1, 3]], inf)
    refuses(model, [["M", 0, 2]], "different polynomials")
    refuses(model, [["M", 0, 5]], "there is no fact 5")


def test_a_definition_is_integer_only_if_it_is_whole():
    model = Model("min x", {"x": FREE, "y": FREE}, [("x + y", 0, inf)], integers=2)

    def steps(a):
        return [
            ["D", [(a, [0]), (a, [1])]],
            ["L", combination(rows=[(0, a), (2, 1)]), at_least(3, 0)],
            ["B", 1, 3, 0.25],
            ["L", combination(), at_least(3, 1)],
            CLOSE,
            ["C", 1],
        ]

    accepts(model, steps(3))
    refuses(model, steps(0.5), NO)


def test_variables_and_facts_belong_to_their_case():
    steps = [["B", 1, 0, 0], ["D", []], CLOSE, ["C", 1]]
    refuses(LINE, [*steps, ["T", 3, []]], "there is no fact 3")
    refuses(LINE, [*steps, ["B", 2, 3, 0]], "there is no variable 3")


def test_many_variables_and_cases_keep_apart():
    """The lists grow past 16 and 256 items while other cases share them."""
    model = Model("min x", {"x": (0, 400)})
    steps = []
    for k in range(1, 300):
        steps += [["B", k, 0, k], ["D", [(1, [0])]], ["T", k, at_least(k + 1, k)]]
    steps += [CLOSE]
    for k in range(299, 1, -1):
        steps += [["C", k], ["T", k - 1, [(k, (k - 1, k))]], CLOSE]
    accepts(model, [*steps, ["C", 1]])
    refuses(model, [*steps, ["C", 1], ["T", 0, at_least(0, 1)]], NO)


PARABOLA = Model("min x*x - x", {"x": FREE}, integers=1)
SPLIT = [["B", 1, 0, 1], ["T", 0, at_least(1, 0)], CLOSE, ["C", 1], ["T", 0, at_least(1, 0)]]


def test_an_integer_split_needs_an_integer():
    assert accepts(PARABOLA, SPLIT, 0)["bound"] == 0
    refuses(Model("min x*x - x", {"x": FREE}), SPLIT, "step 5 (T at byte 39, case 1)")


def test_a_raised_claim():
    refuses(PARABOLA, SPLIT, "the claim is", TINY)
    refuses(PARABOLA, SPLIT, "the claim is", inf)
    refuses(PARABOLA, SPLIT[:-1], "case 1 was closed", 0)


def test_a_missing_case():
    refuses(PARABOLA, SPLIT[:2], "case 1 is still open", 0)
    unclosed = Proof(PARABOLA.counts, [["E", 0, []]])
    assert "case 0 is still open" in check_bytes(PARABOLA.nl(), bytes(unclosed))["error"]


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        ([["B", 0, 0, 1]], "case 0 is open already"),
        ([["B", 1, 0, 1], ["B", 1, 0, 2]], "case 1 is open already"),
        ([["C", 1]], "case 1 is not open"),
        ([CLOSE, ["C", 0]], "case 0 is not open"),
        ([CLOSE], "the current case is closed"),
        ([["B", 1, 0, 1], ["C", 1]], "case 0 is still open"),
    ],
)
def test_cases_are_neither_lost_nor_made_up(steps, reason):
    refuses(PARABOLA, steps, reason)


def test_a_closed_case_frees_its_number():
    split = [["B", 1, 0, 1], ["C", 1], ["C", 1], CLOSE, ["C", 0]]
    accepts(PARABOLA, split + split)


def test_the_second_case_of_a_split_is_open_at_its_end():
    model = Model("min x", {"x": (0, 2)}, [("x", 1, inf)])
    for split, refutation in [
        (["B", 1, 0, 1], ["T", 0, []]),
        (["S", 1, [(1, [0])], 1], ["L", combination(rows=[(0, 1), (2, -1)]), []]),
    ]:
        first = [split, ["T", 0, at_least(0, 1)], ["T", 1, at_least(1, 1)], CLOSE]
        accepts(model, [*first, ["C", 1], refutation], 1)
    refuses(model, [["B", 1, 0, 1 + TINY], ["C", 1], ["T", 0, []], CLOSE, ["C", 0]], "case 1", 1)


def test_a_closed_zero_times_an_open_end_is_reached():
    model = Model("min x", {"x": (0, 1), "y": (-inf, 0)}, [("x*y", 0, inf)])
    steps = [["B", 1, 1, 0], ["C", 1], ["T", 0, [(0, (0, 0))]], CLOSE, ["C", 0]]
    accepts(model, steps)
    steps[2] = ["T", 0, [(0, (1, 1))]]
    refuses(model, steps, NO)


def test_a_split_on_a_whole_polynomial_is_rounded():
    def steps(last):
        add = combination(rows=[(0, -1), (1, 1)])
        return [["S", 1, [(1, [0]), (1, [1])], 1], CLOSE, ["C", 1], ["L", add, at_least(2, last)]]

    accepts(Model("max x + y", {"x": FREE, "y": FREE}, integers=2), steps(0))
    refuses(Model("max x + y", {"x": FREE, "y": FREE}, integers=1), steps(0), NO)
    accepts(Model("max x + y", {"x": FREE, "y": FREE}, integers=1), steps(-1))


def with_sets(**suffixes):
    return Model("max a + b + c + d", dict.fromkeys("abcde", (0, 1)), suffixes=suffixes)


def test_a_split_on_a_set_gives_zeros():
    model = with_sets(sosno=dict.fromkeys("abcd", 1))
    bound = ["T", 0, at_least(5, -2)]
    steps = [["Z", 1, [0, 1], [2, 3]], bound, CLOSE, ["C", 1], bound]
    assert accepts(model, steps, -2)["bound"] == 2
    steps[0] = ["Z", 1, [0, 1], [2]]
    refuses(model, steps, NO)


SECOND_ORDER = dict.fromkeys("abcd", -1)


@pytest.mark.parametrize(
    ("suffixes", "first", "second", "is_valid"),
    [
        ({}, [0], [1], False),
        ({"sosno": dict.fromkeys("abcd", 1)}, [0, 2], [1, 3], True),
        ({"sosno": dict.fromkeys("abcd", 1)}, [0, 2], [2, 3], False),
        ({"sosno": dict.fromkeys("abcd", 1)}, [0, 4], [3], False),
        ({"sosno": dict.fromkeys("abcd", 1)}, [0], [3, 4], False),
        ({"sosno": {"a": 1, "b": 1, "c": 2, "d": 2}}, [0], [3], False),
        ({"sosno": SECOND_ORDER}, [0], [2, 3], True),
        ({"sosno": SECOND_ORDER}, [3], [0, 1], True),
        ({"sosno": SECOND_ORDER}, [0, 1], [2], False),
        ({"sosno": SECOND_ORDER}, [2], [1], False),
        ({"sosno": SECOND_ORDER, "ref": {"b": 9}}, [0], [1], True),
        ({"sosno": SECOND_ORDER, "ref": {"b": 9}}, [0], [2], False),
        ({"sos": dict.fromkeys("abc", 16)}, [0], [1], True),
        ({"sos": dict.fromkeys("abc", 17)}, [0], [1], False),
        ({"sos": dict.fromkeys("abc", 17), "sosref": {"b": 9}}, [0], [1], True),
        ({"sos": {"a": 16, "b": 18, "c": 16}}, [0], [1], False),
    ],
)
def test_a_set_must_keep_the_lists_apart(suffixes, first, second, is_valid):
    steps = [["Z", 1, first, second], CLOSE, ["C", 1]]
    if is_valid:
        accepts(with_sets(**suffixes), steps)
    else:
        refuses(with_sets(**suffixes), steps, "no ordered set")


def test_a_variable_in_the_unit_interval_becomes_integer():
    model = Model("min x - x*x + x*y", {"x": (0, 1), "y": (0, 1)})
    accepts(model, [["V", 0], ["B", 1, 0, 0.5], ["T", 0, at_least(0, 1)], CLOSE, ["C", 1]])
    refuses(model, [["V", 0], ["T", 1, []]], "there is no fact 1")


def test_the_ends_of_another_range_get_a_binary_variable():
    model = Model("min x*y", {"x": (2, 5), "y": (0, 1)})
    steps = [["B", 2, 0, 3], ["V", 0], ["T", 1, at_least(3, 1)], ["T", 1, at_least(0, 5)]]
    accepts(model, [*steps, CLOSE, ["C", 2], ["V", 0], ["T", 1, [(3, (0, 0))]]])
    refuses(model, [["V", 0], ["T", 1, at_least(0, 5)]], NO)


@pytest.mark.parametrize(
    ("model", "x", "reason"),
    [
        (Model("min x*x", BOX), 0, "may not be concave"),
        (Model("max -x*x", BOX), 0, "may not be concave"),
        (Model("min -x*x*y", BOX), 0, "may not be concave"),
        (Model("min -x^3", BOX), 0, "may not be concave"),
        (Model("min x", BOX, [("x*y", 0, 0.5)]), 0, "in a fact"),
        (Model("min abs(x - 0.5)", BOX), 0, "in a fact"),
        (Model("min x", BOX, [("y", "x")]), 0, "in a fact"),
        (Model("min x", BOX, suffixes={"sosno": {"x": 1, "y": 1}}), 0, "in an ordered set"),
        (Model("min x", {"x": (0, inf)}), 0, "no finite range"),
        (Model("min x", BOX), 2, "no finite range"),
        (Model("min x", BOX), 3, "not the model's"),
    ],
)
def test_a_variable_that_may_not_move_to_an_end(model, x, reason):
    refuses(model, [["D", []], ["V", x]], reason)
