"""Small models on which plain double arithmetic gives a wrong answer, or none."""

import os
import sys
from itertools import combinations
from math import inf, sqrt
from pathlib import Path

import pytest
from written import BINARY, FREE, Integer, solve

UNIT = (0, 1)
PRICE = (0, inf)

OPTIMA = {
    "a big M on a general integer": (
        "min n + y*y - 3*y; y - 1e7*n <= 0",
        {"n": Integer(0, 5), "y": (0, 2)},
        -1.25,
    ),
    "a cost beside a fixed term that cancels": (
        "min 4e8*b*(x - 1e6) - b",
        {"b": BINARY, "x": (1e6, 1e6)},
        -1,
    ),
    "a far square on a box": ("min (x - 20000)^2", {"x": (0, 30000)}, 0),
    "a far square without one": ("min (x - 20000)^2", {"x": FREE}, 0),
    "a far square multiplied out": ("min x^2 - 2e6*x + 1e12 + 1", {"x": FREE}, 1),
    "a power of a difference far out": (
        "min (x - y)^4 - (x - y)",
        {"x": (999999, 1000001), "y": (999999, 1000001)},
        -0.75 * 0.25 ** (1 / 3),
    ),
    "heavy squares that vanish": (
        "min 1e6*((8*x - 9*x^2 + 104.140625)^2 + (6.75*x^2 - 101.35546875)^2)",
        {"x": (2, 7)},
        0,
    ),
    "a far cube multiplied out": (
        "min n^3 - 60000*n^2 + 1.2e9*n - 8e12 + 3",
        {"n": Integer(20000, 20002)},
        3,
    ),
    "a row of size 1e18": (
        "min -y; 1e6*x^2 + 1999995e6*x + 9.99995000006e17 >= 0;"
        "x - 0.000244140625*y <= -1000242.1401367188",
        {"x": (-999998, -999997), "y": (999997, 999998)},
        -999998,
    ),
    "a far root at a bound": (
        "min x; 1e4*(x - 1e6)^2 + 1e4*(x - 1e6) == 0",
        {"x": (1e6, 1e6 + 1)},
        1e6,
    ),
    "fixed squares that cancel": (
        "min a; a*a - b*b + c == 1",
        {"a": Integer(2e7, 2e7), "b": Integer(2e7, 2e7), "c": Integer(1, 1)},
        2e7,
    ),
    "a fixed rate times a far offset": (
        "min r; r == 5.75; 1000*r*(x - 1e6) == -17250",
        {"r": (2, 7), "x": (999996, 999997)},
        5.75,
    ),
    "an integer with a large coefficient": ("min n; 1e7*n >= 1", {"n": Integer(0, 5)}, 1),
    "a price times a slack": (
        "min p*(x*y - 3) + x + y; x*y >= 3",
        {"p": PRICE, "x": (0, 3), "y": (0, 3)},
        2 * sqrt(3),
    ),
    "a zero product beside a divisor": (
        "min -z; y*z == 0; x/49 + y >= 1",
        {"x": (0, 49), "y": UNIT, "z": (0, 5)},
        -5,
    ),
    "a zero product with a forced factor": (
        "min -z; y*z == 0; 49*x + y >= 1; 49*x <= 1; z + w >= 1; z - w >= 1",
        {"x": PRICE, "y": UNIT, "z": (0, 5), "w": (-1, 1)},
        -5,
    ),
    "a zero product beside tenths that do not add up": (
        "min -z; y*z == 0; a + b + y >= 1000000.8",
        {"a": (0, 1000000.1), "b": (0, 0.7), "y": UNIT, "z": (0, 5)},
        -5,
    ),
    "a zero product beside fixed tenths": (
        "min -z; y*z == 0; a + b + y >= 0.8",
        {"a": (0.1, 0.1), "b": (0.7, 0.7), "y": UNIT, "z": (0, 5)},
        -5,
    ),
    "a sixth power of a fixed offset": (
        "min y; (x - 30.1)^6 + y == 1",
        {"x": (30.1, 30.1), "y": (1, 1)},
        1,
    ),
    "two roots beside thirds": (
        "min -y; y*y - y == 0; 3*x + y == 10001; 3*x >= 10000",
        {"x": FREE, "y": UNIT},
        -1,
    ),
    "a root that is steep at its optimum": (
        "min sqrt(x) + y; x + y >= 0",
        {"x": UNIT, "y": UNIT},
        0,
    ),
    "a cube equation of size 1e15": (
        "min k; n^3 == 1000030000300001",
        {"n": Integer(100000, 100001), "k": Integer(100, 102)},
        100,
    ),
}

OPTIMA_OR_LIMITS = {
    "a cost nearly parallel to a row": (
        "min x - 1.0000000001*y + z*z; x - y + z >= 0",
        {"x": (0, 1e12), "y": (0, 1e12), "z": (-1, 1)},
        -100.2500082740371,
    ),
    "a stiff square less a faint one": (
        "min 1e8*(x - y)^2 - 1e-7*x*x",
        {"x": (-1e4, 1e4), "y": (-1e4, 1e4)},
        -10,
    ),
}

SETTINGS = ["", "bounder=simplex", "bounder=firstorder", "integers=milp"]
TEXTBOOK = "preset=textbook relgap=1e-4 absgap=1e-6"


def assert_is_true_of(report, optimum):
    assert report["status"] == "optimal" or 400 <= report["solve_result_num"] < 450
    assert report["bound"] is None or report["bound"] <= optimum + 1e-9 * max(1, abs(optimum))
    if report["status"] == "optimal":
        assert report["objective"] == pytest.approx(optimum, rel=1e-4, abs=2e-6)


@pytest.mark.parametrize("options", SETTINGS)
@pytest.mark.parametrize("name", OPTIMA)
def test_the_optimum_is_found(name, options):
    text, variables, optimum = OPTIMA[name]
    report = solve(text, variables, options)
    assert report["status"] == "optimal"
    assert_is_true_of(report, optimum)


@pytest.mark.parametrize("options", ["", TEXTBOOK, "presolve=off"])
@pytest.mark.parametrize("name", OPTIMA | OPTIMA_OR_LIMITS)
def test_nothing_false_is_claimed(name, options):
    text, variables, optimum = (OPTIMA | OPTIMA_OR_LIMITS)[name]
    assert_is_true_of(solve(text, variables, f"{options} nodelim=300"), optimum)


@pytest.mark.parametrize("engine", ["clp", "highs"])
@pytest.mark.parametrize("other_row", ["", "; w - y <= 1"])
def test_a_tiny_coefficient_on_a_wide_column_counts(engine, other_row, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    report = solve(
        "min 3*x^2 - x*n - 3*n - 2*w; x*n + w <= 9.5; 2*n - 5e-13*y + 2*w <= 2.5" + other_row,
        {"x": UNIT, "n": Integer(0, 10), "y": (0, 1e13), "w": Integer(0, 10)},
        f"{TEXTBOOK} lpsolver={engine}",
    )
    assert report["status"] == "optimal"
    assert_is_true_of(report, -9.75)


@pytest.mark.parametrize(
    ("text", "variables"),
    [
        ("min x - 1.0000000001*y; x - y >= 0", {"x": PRICE, "y": PRICE}),
        ("min -x - y - z; 3*x - 7*y + z == 1; x/49 - z == 0.1", dict.fromkeys("xyz", PRICE)),
        ("min p*(x - 2); x*x + y*y == 2", {"p": PRICE, "x": UNIT, "y": (0, 2)}),
        ("min p*(x*y - 1); x + y <= 3", {"p": PRICE, "x": (0, 3), "y": (0, 3)}),
    ],
)
def test_a_true_ray_is_never_called_optimal(text, variables):
    report = solve(text, variables, "nodelim=3000")
    is_faint = "1.0000000001" in text
    assert report["status"] == "unbounded" or (is_faint and report["bound"] is None)


@pytest.mark.parametrize(
    "text",
    [
        "min p*(3*x - 1); 3*x >= 1",
        "min p*(x - 0.1*3); x >= 0.3",
        "min p*(x*x - 0.5) + x; x*x >= 0.5; p - x >= 0",
    ],
)
@pytest.mark.parametrize("options", ["", "presolve=off"])
def test_a_slope_that_is_rounding_is_no_ray(text, options):
    report = solve(text, {"p": PRICE, "x": UNIT}, f"{options} nodelim=3000")
    assert report["status"] in ("optimal", "missing_bounds", "node_limit", "precision_limit")


def test_a_price_does_not_profit_from_a_violation_of_one_rounding():
    report = solve(
        "min p*(7*x - 21) - 3*x; 7*x + 1e9*b >= 21; 7*x - 1e9*b >= -999999979",
        {"p": PRICE, "x": (-2, 3), "b": BINARY},
    )
    assert report["objective"] == pytest.approx(-9, rel=1e-2)


@pytest.mark.parametrize("offset", [0, 3e11, 4e15])
def test_the_step_of_an_objective_closes_the_gap_that_it_prunes_by(offset):
    report = solve(
        f"min {offset} + 3*a*b - 5*a - 4*b + 2*c*a - c; 2*a + 2*b + 2*c <= 7",
        dict.fromkeys("abc", Integer(0, 3)),
        "relgap=0 absgap=0.5",
    )
    assert report["status"] == "optimal"
    assert report["objective"] - report["bound"] <= max(0.5, 1e-12 * offset)
    assert report["bound"] <= offset - 15


@pytest.mark.parametrize("options", ["", "bounder=firstorder", "preset=textbook"])
def test_a_gap_of_zero_ends_with_the_point(options):
    report = solve(
        "min x^4 - x*y^2 + y; x*x + y*y <= 1.3",
        {"x": (-1, 1), "y": (-1, 1)},
        f"{options} mipgap=0 absgap=0",
    )
    assert report["solve_result_num"] in (0, 420)
    assert len(report["point"]) == 2
    gap = report["objective"] - report["bound"]
    assert gap <= (2e-12 if report["status"] == "optimal" else 1e-6)


def test_a_small_objective_is_solved_to_its_own_digits():
    variances = [9e-5, 6e-5, 6.2e-5, 8e-5, 6.1e-5, 7e-5, 6.3e-5]
    assets = range(len(variances))
    text = "; ".join(
        [
            "min " + " + ".join(f"{variances[k]}*x{k}^2" for k in assets),
            " + ".join(f"x{k}" for k in assets) + " == 1",
            " + ".join(f"b{k}" for k in assets) + " <= 3",
            *(f"x{k} - b{k} <= 0" for k in assets),
        ]
    )
    variables = {f"x{k}": UNIT for k in assets} | {f"b{k}": BINARY for k in assets}
    least = min(1 / sum(1 / v for v in three) for three in combinations(variances, 3))
    report = solve(text, variables)
    assert report["status"] == "optimal"
    assert least * (1 - 2e-4) <= report["bound"] <= least
    assert "absgap is scaled to" in report["log"]
    assert "absgap is scaled" not in solve(text, variables, "absgap=1e-6")["log"]
