"""Models with functions, whose optima are known in closed form or from a fine grid."""

import math
import operator
import random
from fractions import Fraction
from itertools import product
from math import e, inf, log, pi, sqrt

import pytest
from written import BINARY, FREE, Integer, solve

POSITIVE = (0, inf)
MANY = [f"x{k}" for k in range(30)]

OPTIMA = {
    "entropy": ("min x*log(x) + y*log(y); x + y == 1", {"x": (0, 1), "y": (0, 1)}, -log(2)),
    "a logarithm keeps to its domain": ("min x - log(x - 2)", {"x": FREE}, 3),
    "so does a root": ("min x + y; sqrt(x - 1) + y >= 0", {"x": FREE, "y": POSITIVE}, 1),
    "exponentials without bounds": ("min exp(x) + exp(1 - x)", {"x": FREE}, 2 * sqrt(e)),
    "log-sum-exp": ("min log(exp(x) + exp(-x))", {"x": FREE}, log(2)),
    "many waves": ("min sin(x) + cos(2*y) + 0*x", {"x": (-40, 40), "y": (1, 9)}, -2),
    "a tangent across its pole": (
        "min (tan(x) + 1)^2 + (x - 3*0.7853981633974483)^2",
        {"x": (0, 3)},
        0,
    ),
    "a real power": ("min x^1.852 - 1.852*x", {"x": POSITIVE}, -0.852),
    "a flow that has a sign": ("min x; x*abs(x)^0.852 >= -2", {"x": (-9, 9)}, -(2 ** (1 / 1.852))),
    "a constant base": ("min 2^x + 2^(-x)", {"x": FREE}, 2),
    "a variable base": ("min x^x", {"x": (0.1, 3)}, e ** (-1 / e)),
    "a denominator that changes sign": ("min x^2; 1/x <= -0.5; x*x >= 1", {"x": (-5, 5)}, 1),
    "a denominator kept positive by a row": (
        "min -x/(x + 2*y); x + y >= 1",
        {"x": (0, 1), "y": (0, 1)},
        -1,
    ),
    "a queue": ("min x/(1 - x) - 4*x", {"x": (0, 1)}, -1),
    "absolute values": ("min abs(x - 1) + abs(x + 2) - abs(y)", {"x": FREE, "y": (-3, 2)}, 0),
    "a maximum": ("min max(x, 2 - x, y) - min(y, 1)", {"x": FREE, "y": (0, 4)}, 0),
    "a floor": ("min x - 3*floor(x/2)", {"x": (0, 5)}, -2),
    "a ceiling": ("min 2*ceil(x) - 3*x", {"x": (0, 2.5)}, -2),
    "a fixed charge": (
        "min (5 if x > 0 else 0) + (2 if y > 0 else 0) + x + 2*y; x + y == 4",
        {"x": POSITIVE, "y": POSITIVE},
        9,
    ),
    "the open side of a comparison": ("min (x if x > 1 else 3)", {"x": (0, 4)}, 1),
    "a comparison of integers": ("min (n if n > 1 else 3)", {"n": Integer(0, 4)}, 2),
    "a floor of an integer over ten": ("min 5*floor(n/10) - n", {"n": Integer(7, 20)}, -14),
    "a ceiling of its tenths": ("min n - 20*ceil(0.1*n)", {"n": Integer(0, 10**6)}, -1000009),
    "a floor of an integer without a bound": ("min 11*floor(n/10) - n", {"n": Integer(0, inf)}, -9),
    "a floor that rounding lowers, as 0.7*90 is below 63": (
        "min 10*floor(0.7*n) - 7*n",
        {"n": Integer(0, 100)},
        -10,
    ),
    "a floor of an absolute value": ("min 3*floor(abs(n)/3) - n", {"n": Integer(-9, 9)}, -2),
    "a floor of a quotient of integers": (
        "min 8*floor(m/n) - m + n/16",
        {"m": Integer(0, 6), "n": Integer(1, 6)},
        -4.625,
    ),
    "a quotient of integers in a comparison": (
        "min m; logical m/n > 0.3 and n >= 10",
        {"m": Integer(0, 9), "n": Integer(1, 10)},
        4,
    ),
    "a quotient of integers as a divisor": (
        "min -1/(m/n)",
        {"m": Integer(-2, 2), "n": Integer(-3, 3)},
        -3,
    ),
    "tenths in a disjunction": ("min n; logical n/10 <= 0.3 or n >= 9", {"n": Integer(3, 4)}, 3),
    "halves of two integers": (
        "min m + n; logical m/2 + n/4 > 1 and m < n/2",
        {"m": Integer(0, 9), "n": Integer(0, 9)},
        4,
    ),
    "a divisor in a logical row": ("min 3*n; logical -5/n < 1", {"n": Integer(0, 4)}, 3),
    "a continuous one": ("min 3*x + 1; logical -5/x < 1", {"x": (0, 4)}, 1),
    "a divisor that cancels": ("min -(abs(x - 1) - 1)/x", {"x": (0, 1)}, 1),
    "integers on both sides of a pole": ("min 3/(n/2 - 1)", {"n": Integer(-9, 9)}, -6),
    "the logarithm of an integer": ("min log(n - 2)", {"n": Integer(0, 9)}, 0),
    "a sum that is rounded to what it is compared with": (
        "min (5 if 1 + exp(-x) > 1 else 2)",
        {"x": (40, 50)},
        2,
    ),
    "a table of thirty branches": (
        "min x/10 + "
        + "".join(f"({7 * k % 31} if x < {k} else " for k in range(1, 31))
        + "9"
        + ")" * 30,
        {"x": (0, 31)},
        1.8,
    ),
    "a conjunction of thirty": (
        f"min sum({', '.join(MANY)}); logical "
        + "".join(f"({x} >= 1 and " for x in MANY)
        + "1"
        + ")" * 30,
        dict.fromkeys(MANY, (0, 2)),
        30,
    ),
    "a product of thirty": (
        "min "
        + "*".join(f"(1 - {k}*{x}/64)" for k, x in enumerate(MANY))
        + f"; sum({', '.join(MANY)}) <= 2",
        dict.fromkeys(MANY, BINARY),
        35 / 64 * 36 / 64,
    ),
    "a condition in two parts": (
        "min (x + y if x >= 1 and not y < 2 else 9)",
        {"x": (0, 4), "y": (0, 4)},
        3,
    ),
    "a convex piecewise-linear term": ("min piecewise(-2, -1, 1, 3, 4, x) - 2*x", {"x": FREE}, -3),
    "a concave one": (
        "min piecewise(3, 2, 1, x) + 2*y; x + y >= 6",
        {"x": (0, 9), "y": (0, 9)},
        10,
    ),
    "indicators": (
        "min 3*b - x - y; logical implies(b == 0, x + y <= 1.5, 1);"
        "logical implies(b == 1, 3*x - y == 0.1, 1)",
        {"x": (0, 4), "y": (0, 4), "b": Integer(0, 1)},
        3 - 4 - 4.1 / 3,
    ),
    "a disjunction": ("min (x - 2.2)^2; logical x <= 1 or x >= 3", {"x": (-9, 9)}, 0.64),
    "a count of conditions": (
        "min x + 2*y + 3*z; logical atleast(2, count(x >= 3, y >= 1, z >= 2));"
        "logical exists(x <= 1, y >= 2); logical iff(z >= 1, forall(x <= 4, y >= 5))",
        {"x": (0, 9), "y": (0, 9), "z": (0, 9)},
        7,
    ),
    "a branch does not impose its domain": ("min (log(x) if x > 1 else x)", {"x": (-3, 3)}, -3),
    "but the branch that is taken does": (
        "min x + (sqrt(x) if y >= 1 else 9)",
        {"x": (-3, 3), "y": (0, 2)},
        0,
    ),
    "a guarded entropy": ("min (x*log(x) if x > 0 else 0)", {"x": (-1, 2)}, -1 / e),
    "a guarded quotient": ("min (1/x if x >= 0.5 else 1 + x^2)", {"x": (-1, 4)}, 0.25),
    "a guarded condition": ("min x; logical x <= -2 or sqrt(x) >= 1", {"x": (-3, 3)}, -3),
    "a variable power of a base that may be 0": (
        "min (x^2)^(y^2 + 1) + y^2",
        {"x": (-1, 1), "y": (-1, 1)},
        0,
    ),
    "an inverse function": ("min atan(x) - asin(y)", {"x": (-1, 1), "y": FREE}, -3 * pi / 4),
}


@pytest.mark.parametrize("options", ["", "cuts=off", "presolve=off", "integers=milp"])
@pytest.mark.parametrize("name", OPTIMA)
def test_the_optimum_is_found(name, options):
    text, variables, optimum = OPTIMA[name]
    report = solve(text, variables, f"{options} nodelim=5000")
    assert report["status"] == "optimal"
    assert report["objective"] == pytest.approx(optimum, rel=2e-4, abs=1e-5)
    assert report["bound"] <= optimum + 1e-9


@pytest.mark.parametrize("text", ["min log(x - 2)", "min x; sqrt(-1 - x) >= 0", "min 1/(x - y)"])
def test_a_model_that_is_defined_nowhere_is_infeasible(text):
    assert solve(text, {"x": (1, 1), "y": (1, 1)})["status"] == "infeasible"


@pytest.mark.parametrize("text", ["min log(x)", "min -1/x", "min y/x"])
def test_a_pole_is_never_called_optimal(text):
    report = solve(text, {"x": (0, 1), "y": (-1, 1)}, "nodelim=3000")
    assert report["status"] != "optimal"
    assert report["bound"] is None


def test_a_search_ends_though_a_jump_keeps_the_gap_open():
    text = "min (0 if sum(-2, y) < 0 else (1 if sum(-2, y) > 0 else 0.5))"
    report = solve(text, {"y": (2, 2)}, "nodelim=50000")
    assert report["status"] != "node_limit"
    assert report["bound"] <= report["objective"] == 0.5


def random_jump(draw):
    """A jump of the integers m and n, as text and as a function that rounds only its operands."""
    c, d = draw.choice([1, 3, 7, 11, -3]), draw.choice([2, 5, 10, 20, 100])
    r, b = c / d, c * draw.randint(-4, 9) / d
    text, exact = draw.choice(
        [
            (f"{c}*n/{d}", lambda m, n: Fraction(c * n, d)),
            (f"{r}*n", lambda m, n: Fraction(r) * n),
            (f"n/{r}", lambda m, n: n / Fraction(r)),
            (f"(m + {c}*n)/{d}", lambda m, n: Fraction(m + c * n, d)),
            (f"m*n/{d} + {r}", lambda m, n: Fraction(m * n, d) + Fraction(r)),
            (f"{r}*n + m/4", lambda m, n: Fraction(r) * n + Fraction(m, 4)),
            (f"{c}*m/(2*n + 1)", lambda m, n: Fraction(c * m, 2 * n + 1)),
            (f"m/(n + 5) + n/{d}", lambda m, n: Fraction(m, n + 5) + Fraction(n, d)),
            (f"max(m, n)/{d}", lambda m, n: Fraction(max(m, n), d)),
        ]
    )
    if draw.random() < 0.5:
        name = draw.choice(["floor", "ceil"])
        return f"{name}({text})", lambda m, n: getattr(math, name)(float(exact(m, n)))
    sign, holds = draw.choice([("<", operator.lt), ("<=", operator.le), ("==", operator.eq)])
    return f"({text} {sign} {b})", lambda m, n: holds(float(exact(m, n)), b)


def test_jumps_of_integers_are_bounded_and_mostly_settled(seeds=range(200)):
    settled = 0
    for seed in seeds:
        draw = random.Random(seed)
        text, jump = random_jump(draw)
        weight, p, q = draw.choice([-9, -4, 4, 9]), draw.randint(-1, 1), draw.randint(-2, 2)
        box = {x: Integer(low := draw.randint(-4, 6), low + draw.randint(0, 12)) for x in "mn"}
        points = product(*(range(low, high + 1) for low, high in box.values()))
        least = min(weight * jump(m, n) + p * m + q * n for m, n in points)
        report = solve(f"min {weight}*{text} + {p}*m + {q}*n", box, "nodelim=300 relgap=0")
        assert report["bound"] <= least + 1e-9, seed
        settled += report["status"] == "optimal" and report["objective"] == least
    assert settled > 0.9 * len(seeds)


def test_a_bound_holds_for_the_decimals_that_were_meant():
    # In the file's doubles, 10/10 + 0.3 - 1.3 is just below 0.
    report = solve("min -floor(n/10 + 0.3 - 1.3)", {"n": Integer(1, 10)}, "nodelim=300")
    assert report["bound"] <= 0


def test_a_bound_near_the_largest_double_does_no_harm():
    report = solve("min x", {"x": (1.5e308, inf)})
    assert report["bound"] == pytest.approx(1.5e308)


CONVEX = {
    "a norm": ("min sqrt((x - y)^2 + 1) + sqrt((x - y - 3)^2 + 9)", {"x": FREE, "y": FREE}, 5),
    "a square over a line": ("min (x - 3)^2/(y + 1) + x + y", {"x": FREE, "y": POSITIVE}, 2.75),
    "log-sum-exp": ("min log(exp(x) + exp(y) + exp(-x - y))", {"x": FREE, "y": FREE}, log(3)),
    "a geometric mean": (
        "min -x^0.25*y^0.25*z^0.5; x + y + z <= 4",
        {"x": POSITIVE, "y": POSITIVE, "z": POSITIVE},
        -sqrt(2),
    ),
    "a posynomial": ("min x^(-0.5)*y^(-0.5) + x/2 + y/2", {"x": (0.1, 9), "y": (0.1, 9)}, 2),
    "a perspective": (
        "min y*exp(x/y); x + y >= 5; x - 1.5*y >= 0",
        {"x": (1, 9), "y": (1, 9)},
        2 * e**1.5,
    ),
}


@pytest.mark.parametrize("name", CONVEX)
def test_a_convex_expression_needs_no_branching(name):
    text, variables, optimum = CONVEX[name]
    report = solve(text, variables, "obbt=off nodelim=1")
    assert report["status"] == "optimal"
    assert report["objective"] == pytest.approx(optimum, rel=2e-4)


def test_a_point_bounds_the_free_variables_of_a_sum_of_squares():
    report = solve(
        "min (x*y - 2)^2 + (x^2 - y)^2 + (x - 2)^4 + 1", {"x": FREE, "y": FREE}, "nodelim=5000"
    )
    assert report["status"] == "optimal"
    assert report["bound"] > 1.2


def test_a_missing_bound_is_named_at_the_start():
    log = solve("min x*sin(x)", {"x": POSITIVE}, "nodelim=5")["log"]
    assert log.index("A proof may need bounds on _svar[1]") < log.index("Found by")


def random_expression(draw, depth):
    if depth == 0:
        return (
            f"({draw.choice([-2, -1, 0.5, 3])}*{draw.choice('xy')} + {draw.choice([-1, 0, 0, 2])})"
        )
    a, b = (random_expression(draw, draw.randrange(depth)) for _ in range(2))
    return draw.choice(
        [
            *(
                f"{name}({a})"
                for name in ("exp", "log", "sin", "cos", "tanh", "sqrt", "abs", "floor")
            ),
            *(f"({a} {sign} {b})" for sign in "+-*/"),
            f"({a})^{draw.choice([2, 3, 0.67, 1.5, -1, -2])}",
            f"max({a}, {b})",
            f"({a} if x + y <= 1 else {b})",
        ]
    )


def values_on_a_grid(objective, row, box):
    names = vars(math) | {"abs": abs, "max": max}
    compiled = [compile(text.replace("^", "**"), "", "eval") for text in (objective, row)]
    for x, y in product(*([low + (high - low) * k / 24 for k in range(25)] for low, high in box)):
        try:
            value, body = (eval(code, names, {"x": x, "y": y}) for code in compiled)
            if body <= 1 - 1e-9 and abs(value) < 1e6:
                yield float(value)
        except (ArithmeticError, TypeError, ValueError):
            continue  # The point is outside a domain.


def test_no_bound_cuts_off_a_point_of_a_grid(seeds=range(150)):
    compared = 0
    for seed in seeds:
        draw = random.Random(seed)
        objective, row = random_expression(draw, 3), random_expression(draw, 2)
        box = [(low := draw.randint(-2, 1), low + draw.choice([0.75, 3])) for _ in "xy"]
        report = solve(
            f"min {objective}; {row} <= 1", dict(zip("xy", box, strict=True)), "nodelim=200"
        )
        least = min(values_on_a_grid(objective, row, box), default=None)
        assert report["solve_result_num"] != 560, seed
        if least is None or report["status"] == "unsupported_model":
            continue
        compared += 1
        assert report["status"] not in ("infeasible", "unbounded"), seed
        assert report["bound"] is None or report["bound"] <= least + 1e-7 * (1 + abs(least)), seed
    assert compared > len(seeds) / 2
