"""The checker reads the model that the file states."""

import re
from fractions import Fraction
from math import inf, nan, nextafter, sqrt

import pytest
from checking import CLOSE, HERE, accepts, check_bytes, proof_of, refuses, run
from proof_format import Proof, combination
from small_model import FREE, Model

XY = {"x": FREE, "y": FREE}
ZERO = (0, 0)
POSITIVE = (0, inf)


def is_fact(number, names, polynomial, interval):
    """A step that needs the fact to be just that, as long as the variables are unbounded."""
    terms = [
        (Fraction(coefficient), [names.index(name) for name in monomial])
        for coefficient, monomial in re.findall(r"(-?[\d/]+)([a-z]*)", polynomial)
    ]
    return ["F", combination(rows=[(number, 1)]), terms, interval]


@pytest.mark.parametrize(
    ("f", "names", "facts"),
    [
        ("(x - y)^2/(1 + 2) + x^0", "xyz", [("1z -1/3xx 2/3xy -1/3yy -1", ZERO)]),
        ("sum(x, -y, 2) + sum()", "xyz", [("1z -1x 1y -2", ZERO)]),
        ("x/(y + 1)", "xytz", [("1ty 1t -1x", ZERO), ("1z -1t", ZERO)]),
        ("x/(y - y + 2)", "xytz", [("2t -1x", ZERO), ("1z -1t", ZERO)]),
        ("x/2^-1", "xytsz", [("2t", (1, 1)), ("1st -1x", ZERO), ("1z -1s", ZERO)]),
        ("sqrt(x + y)", "xytz", [("1tt -1x -1y", ZERO), ("1x 1y", POSITIVE)]),
        ("x^0.75", "xytz", [("1tttt -1xxx", ZERO), ("1x", POSITIVE)]),
        ("x^-2", "xytz", [("1txx", (1, 1)), ("1z -1t", ZERO)]),
        ("x^-1.5", "xytz", [("1ttxxx", (1, 1)), ("1x", POSITIVE)]),
        ("abs(x - 1)", "xyuvz", [("1u -1v -1x 1", ZERO), ("1z -1u -1v", ZERO)]),
        ("min(x, y)", "xyuvz", [("1u -1v 1x -1y", ZERO), ("1z -1x 1v", ZERO)]),
        (
            "max(x, y, 1/x)",
            "xytuvabz",
            [
                ("1tx -1", ZERO),
                ("1u -1v 1x -1y", ZERO),
                ("1a -1b 1x 1u -1t", ZERO),
                ("1z -1x -1u -1a", ZERO),
            ],
        ),
    ],
)
def test_an_operator_adds_its_facts(f, names, facts):
    accepts(Model(f"min {f}", XY), [is_fact(k, names, *fact) for k, fact in enumerate(facts)])


@pytest.mark.parametrize(
    ("f", "is_signed"), [("x/y", 0), ("x^-1", 0), ("x^-0.5", 1), ("sqrt(x)", 1), ("abs(x)", 1)]
)
def test_only_roots_and_parts_have_a_sign(f, is_signed):
    steps = [["L", combination(), [(2, POSITIVE)]]]
    if is_signed:
        accepts(Model(f"min {f}", XY), steps)
    else:
        refuses(Model(f"min {f}", XY), steps, "does not follow")


def test_defined_variables_come_first_and_only_if_they_are_used():
    defined = {"unused": "exp(1/x)", "d": "2/x", "e": "d + 3/y"}
    model = Model("max 5/x + e", XY, [("4/y + d", 0, 1)], defined=defined)
    facts = [
        ("1c 1a", (0, 1)),
        ("1ax -2", ZERO),
        ("1by -3", ZERO),
        ("1cy -4", ZERO),
        ("1dx -5", ZERO),
        ("1z 1d 1a 1b", ZERO),
    ]
    accepts(model, [is_fact(k, "xyabcdz", *fact) for k, fact in enumerate(facts)])


def test_complementarity():
    model = Model("min x", {"x": (1, 3), "y": FREE}, [("y", "x")])
    names = "xyuvdez"
    facts = [("1y", FREE), ("1u -1v -1y", ZERO), ("1x -1d", (1, 1)), ("1x 1e", (3, 3))]
    steps = [is_fact(k, names, *fact) for k, fact in enumerate(facts)]
    for pair in ([2], [3]), ([2], [4]), ([3], [5]):
        steps += [["Z", 1, *pair], ["C", 1], CLOSE, ["C", 0]]
    accepts(model, steps)
    refuses(model, [["Z", 1, [2], [5]]], "no ordered set")
    refuses(model, [is_fact(0, names, "1y", POSITIVE)], "does not follow")
    model.bounds["x"] = (1, inf)
    accepts(model, [["T", 1, [(1, POSITIVE)]]])
    model.bounds["x"] = (-inf, 3)
    accepts(model, [["T", 1, [(1, (-inf, 0))]]])
    refuses(model, [["T", 1, [(1, POSITIVE)]]], "does not follow")


EVERYTHING = Model(
    "max d + min(x, y, 2)",
    {"x": (-1, 2), "y": (0.5, inf), "w": (-inf, 7), "n": (1, 1)},
    [("x*y", -inf, 4), ("w", "y")],
    integers=1,
    defined={"d": "x^2"},
    suffixes={"sosno": {"x": 1, "w": 1}, "other": {"x": 3}},
)
TEXT = EVERYTHING.nl()


@pytest.mark.parametrize(
    "nl",
    [
        TEXT,
        TEXT.replace(b"\n", b"\r\n"),
        b"\xef\xbb\xbf" + re.sub(rb"(?<![a-z])\n", b"\t# a comment\n\n", TEXT),
        TEXT.replace(b"n2.0", b"s2"),
        EVERYTHING.nl("<"),
        EVERYTHING.nl(">"),
    ],
    ids=["text", "crlf", "comments", "short", "binary", "swapped"],
)
def test_the_forms_of_a_file_agree(nl):
    steps = [["Z", 1, [0], [2]], CLOSE, ["C", 1], ["T", 6, [(11, (-6, inf))]]]
    result = check_bytes(nl, proof_of(EVERYTHING, steps, point=[1.5, 3, 0, 1]))
    assert (result.get("error"), result["objective"], result["violation"]) == (None, 3.75, 0.5)


def test_linear_parts_and_the_groups_of_integers():
    """Of eight variables, the second in each group is integer."""
    nl = (
        b"g3 1 1 0\n8 1 1 0 0\n1 1\n0 0\n4 6 2\n0 0 0 1\n0 1 1 1 1\n2 1\n0 0\n1 0 0 0 0\n"
        b"V8 1 0\n7 10\nn0\nC0\nn0\nO0 0\nv8\nd1\n0 1\nr\n1 0\nb\n" + b"3\n" * 8 + b"k7\n"
    ) + (b"0\n" * 7 + b"J0 2\n0 -1\n1 -2\nG0 1\n6 100\n")
    for j in range(8):
        point = [1.25 if k == j else 1 for k in range(8)]
        result = check_bytes(nl, bytes(Proof([1, 8, 1], [CLOSE, ["E", -inf, point]])))
        assert result["violation"] == 0.25 * (j % 2)
        assert result["objective"] == 100 * point[6] + 10 * point[7]
    result = check_bytes(nl, bytes(Proof([1, 8, 1], [CLOSE, ["E", -inf, [-1] * 8]])))
    assert result["violation"] == 3


def test_nesting_needs_no_recursion():
    model = Model("min x", {"x": (1, 2)})
    nl = model.nl().replace(b"v0\n", b"o0\nv0\n" * 99_999 + b"v0\n")
    assert check_bytes(nl, proof_of(model, [["T", 0, [(1, (1e5, inf))]]], 1e5))["bound"] == 1e5


def test_the_proof_names_its_objective():
    model = Model("min x", {"x": (1, 2)})
    nl = model.nl().replace(b"\n1 0 1 0 0\n", b"\n1 0 2 0 0\n") + b"O1 1\nv0\n"
    for number, claim, bound, words in [
        (0, 0, None, "claims nothing"),
        (1, 1, 1, "below 1."),
        (2, -2, 2, "above 2, for objective 2"),
    ]:
        steps = [["T", 0, [(1, (claim, inf))]], CLOSE, ["E", claim, []]]
        result = check_bytes(nl, bytes(Proof([number, 1, 0], steps)))
        assert (result["objno"], result["bound"]) == (number, bound)
        assert words in run("model.nl", "proof").stdout


@pytest.mark.parametrize(
    ("f", "x", "claim", "bound"),
    [
        ("min x/10", 1, Fraction(1, 10), nextafter(0.1, 0)),
        ("max x/3", 1, Fraction(-1, 3), nextafter(1 / 3, 1)),
        ("min x*x", 1e300, Fraction(1e300) ** 2, nextafter(inf, 0)),
        ("max x*x", 1e300, -(Fraction(1e300) ** 2), None),
        ("max x*x", 1e-300, -(Fraction(1e-300) ** 2), 5e-324),
    ],
)
def test_the_bound_is_rounded_to_the_safe_side(f, x, claim, bound):
    result = accepts(Model(f, {"x": (x, x)}), [["T", 0, [(1, (claim, inf))]]], claim)
    assert (result["claim"], result["bound"], result["objective"]) == ("bound", bound, None)


@pytest.mark.parametrize(
    ("model", "point", "objective", "violation"),
    [
        (Model("min (x + y) - x", XY), [1e30, 1], 1, 0),
        (Model("max x/y", XY, [("x + y", 0, 3)]), [1, 3], 1 / 3, 1),
        (Model("min x", XY, [("x + y", 0, 1)]), [1, 1e-40], 1, 1e-40),
        (Model("min abs(x)", {"x": (0, 1), "y": FREE}), [-2, 0], 2, 2),
        (Model("min max(x, y)", XY, integers=1), [0.5, -1.125], 0.5, 0.125),
        (Model("min x", XY, suffixes={"sosno": {"x": 1, "y": 1}}), [-3, 2], -3, 2),
        (Model("min x", {"x": (0, 9), "y": FREE}, [("y", "x")]), [0, 5], 0, 0),
        (Model("min x", {"x": (0, 9), "y": FREE}, [("y", "x")]), [2, 5], 2, 2),
        (Model("min x", {"x": (0, 9), "y": FREE}, [("y", "x")]), [9, -5], 9, 0),
        (Model("min x", {"x": (0, inf), "y": FREE}, [("y", "x")]), [0, -5], 0, 5),
        (Model("min sqrt(x) + y^-1.5", XY), [2, 2**200], sqrt(2), 0),
        (Model("min sqrt(x)", XY), [2e-300, 0], sqrt(2e-300), 0),
    ],
)
def test_the_point_is_evaluated_exactly(model, point, objective, violation):
    result = accepts(model, [], point=point)
    assert (result["objective"], result["violation"]) == (objective, violation)
    assert ("approximated" in run("model.nl", "proof").stdout) == ("sqrt" in model.objective)


@pytest.mark.parametrize(
    ("f", "x", "reason"), [("1/x", 0, "divides by 0"), ("x^1.5", -1, "root"), ("x", nan, "finite")]
)
def test_an_undefined_point_is_called_so(f, x, reason):
    assert accepts(Model(f"min {f}", {"x": FREE}), [], point=[x])["violation"] is None
    assert re.search(f"undefined at its point: .*{reason}", run("model.nl", "proof").stdout)


def test_a_model_from_a_modelling_system():
    """Its names and comments are read past."""
    nl = (HERE.parents[1] / "examples" / "circles.nl").read_bytes()
    variables, rows = map(int, nl.splitlines()[1].split()[:2])
    result = check_bytes(nl, bytes(Proof([1, variables, rows], [CLOSE, ["E", -inf, [0.5] * 11]])))
    assert (result["objective"], result["violation"]) == (0.5, 1)


@pytest.mark.parametrize(
    ("f", "reason"),
    [
        ("exp(x)", "the operator exp is not supported"),
        ("floor(x)", "the operator floor is not supported"),
        ("either(x, y)", "the operator or is not supported"),
        ("x^y", "an exponent must be written as a number"),
        ("x^(1 + 1)", "an exponent must be written as a number"),
        ("x^0.3333333333333333", "no multiple of 1/8"),
        ("x/(1 - 1)", "divides by 0"),
        ("x^257", "limit of 256 for the degree"),
        ("x^1e300", "limit of 256 for the degree"),
        ("(x^200)^2", "limit of 256 for the degree"),
        ("1e300^200", "limit of 65536 bits"),
    ],
)
def test_an_unsupported_model(f, reason):
    refuses(Model(f"min {f}", XY), [], reason, code=2)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        (b"g3", b"x3", "not a .nl file"),
        (b"4 2 1 0 0", b"4 2 1 0 0 1", "logical constraints"),
        (b"4 2 1 0 0", b"2000000000 2 1 0 0", "more than the file holds"),
        (b"0 0 1 0 0", b"0 0 5 0 0", "integer variables disagree"),
        (b"o5", b"f0 2", "an imported function is not supported"),
        (b"C1", b"C0", "repeated"),
        (b"C1", b"C2", "2 is out of range"),
        (b"o5\nv0", b"o5\nv5", "5 is out of range"),
        (b"o5\nv0", b"o5\nv4", "uses itself"),
        (b"o5", b"o99", "operator o99 is not supported"),
        (b"n2.0", b"nnan", "nan is not allowed"),
        (b"n2.0", b"ninf", "inf is not allowed"),
        (b"n2.0", b"n2.\x07", r'line 21: "2.\x07" is not a number'),
        (b"1 7.0", b"1 -inf", "-inf is not allowed"),
        (b"5 3 2", b"5 3 0", "counted from 1"),
        (b"2 1.0", b"0 1.0", "two values for a variable"),
        (b"sosno", b"sos", "AMPL's own use"),
    ],
)
def test_a_bad_model_file(old, new, reason):
    result = check_bytes(TEXT.replace(old, new, 1), proof_of(EVERYTHING, []))
    assert result["code"] == 2
    assert reason in result["error"]


@pytest.mark.parametrize("nl", [TEXT, EVERYTHING.nl("<")], ids=["text", "binary"])
def test_a_model_that_is_cut_short(nl):
    for size in range(0, len(nl) - 5, 17):
        assert check_bytes(nl[:size], proof_of(EVERYTHING, []))["code"] == 2
