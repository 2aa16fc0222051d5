"""Small models on which a point within `feastol` can be far better than the optimum."""

from itertools import permutations
from math import cos, e, exp, hypot, inf, log, sin
from pathlib import Path

import pytest
from harness import read_sol, run
from written import BINARY, FREE, Integer, solve

UNIT = (0, 1)
POSITIVE = (0, inf)


def discs(big):
    centres = [(4, 4), (9, 8), (9, 1)]
    rows = [
        f"(x - {p})^2 + (y - {q})^2 + {big}*b{k} <= {big + 1}" for k, (p, q) in enumerate(centres)
    ]
    return (
        "; ".join(["min x^2 + y^2", *rows, "b0 + b1 + b2 == 1"]),
        {"x": FREE, "y": FREE, "b0": BINARY, "b1": BINARY, "b2": BINARY},
        (hypot(4, 4) - 1) ** 2,
    )


def one_machine(big):
    lengths = [3, 2.5, 7.1]
    pairs = list(permutations(range(3), 2))
    rows = [f"s{i} - s{j} + {big}*b{i}{j} <= {big - lengths[i]}" for i, j in pairs]
    rows += [f"b{i}{j} + b{j}{i} == 1" for i, j in pairs if i < j]
    variables = {f"s{i}": POSITIVE for i in range(3)} | {f"b{i}{j}": BINARY for i, j in pairs}
    return "; ".join(["min s0 + s1 + s2", *rows]), variables, 2.5 + 5.5


OPTIMA = {
    "slopes that cancel far out": ("max x; abs(x - 1) - x >= 0", {"x": POSITIVE}, 0.5),
    "a maximum that cancels far out": ("max x; max(x - 5, 1) - x >= -2", {"x": POSITIVE}, 3),
    "a comparison that doubles cannot make": (
        "max x; logical x - 1 >= x or x <= 2",
        {"x": (0, 1e20)},
        2,
    ),
    "the pH of an acetate solution": (
        "min -log(h)/log(10); h*oh == 1e-14; 1.8e-5*acid - h*ion == 0; ion + acid == 0.1;"
        "h - oh - ion == -0.1",
        dict.fromkeys(["h", "oh", "ion", "acid"], POSITIVE),
        8.87238665,
    ),
    "an integer above a tiny bound": ("min n", {"n": Integer(1e-9, 3)}, 1),
    "an integer below a computed bound": ("max n", {"n": Integer(0, 0.3 / 0.1)}, 3),
    "a knapsack that is over by three": (
        "max a + b + c; 4000001*a + 3000001*b + 3000001*c <= 1e7",
        dict.fromkeys("abc", BINARY),
        2,
    ),
    "a knapsack that is over by a cent": (
        "max a + b + c; 400000.01*a + 300000.01*b + 299999.99*c <= 1e6",
        dict.fromkeys("abc", BINARY),
        2,
    ),
    "a knapsack that tenths fill": (
        "max a + b; 0.1*a + 0.2*b <= 0.3",
        dict.fromkeys("ab", BINARY),
        2,
    ),
    "a tight row with a large weight": (
        "min (x - 4)^2 + (y - 3)^2 + 1 + 1e8*(x*y - 12); x*y >= 12",
        {"x": (1, 5), "y": (0, 4)},
        1,
    ),
    "a square that must vanish": ("min y - 1e3*z; z^2 <= 0", {"z": (0, 10), "y": (1, 2)}, 1),
    "discs with a big M of 1e5": discs(10**5),
    "discs with a big M of 1e9": discs(10**9),
    "jobs with a big M of 1e7": one_machine(1e7),
    "jobs with a big M of 1e9": one_machine(1e9),
    "a cosine that is 1 in double": ("min (1 - cos(x))/x^2", {"x": (1e-12, 3)}, (1 - cos(3)) / 9),
    "a sine that is its argument": ("min (x - sin(x))/x^3", {"x": UNIT}, 1 - sin(1)),
    "a logarithm that is 0 in double": ("min log(1 + x)/x", {"x": (1e-18, 1)}, log(2)),
    "a divisor that is 0 in double": ("min x/(exp(x) - 1)", {"x": UNIT}, 1 / (e - 1)),
}

OPTIMA_OR_LIMITS = {
    "a quotient that is cleared by a tiny divisor": (
        "min t; t*q - q*(x^2 + (y - 2)^2 + 1) == 0; q >= 1e-9",
        {"t": (0, 100), "q": (0, 10), "x": (0, 4), "y": (0, 4)},
        1,
    ),
    "a part whose exponential vanishes": (
        "min u*exp(u/2) + sin(v) + w^3",
        {"u": (-inf, 4), "v": (0, 6), "w": POSITIVE},
        -1 - 2 / e,
    ),
    "a price without a bound": (
        "min (x - 1)^2 + 1 + p*(x*x + y - 3); x*x + y == 3",
        {"x": (0, 4), "y": (0, 4), "p": POSITIVE},
        1,
    ),
}


def bests_in(log_text):
    """The column of the log."""
    rows = [line.split("|")[1].split() for line in log_text.splitlines() if line.count("|") == 2]
    return [float(row[1]) for row in rows if row[1] not in ("-", "Best")]


@pytest.mark.parametrize("options", ["", "feastol=1e-3", "reverse=variables"])
@pytest.mark.parametrize("name", OPTIMA)
def test_the_optimum_is_found(name, options):
    text, variables, optimum = OPTIMA[name]
    report = solve(text, variables, options)
    assert report["status"] == "optimal"
    assert report["objective"] == pytest.approx(optimum, rel=1e-4)
    assert not report["hints"]


@pytest.mark.parametrize("options", ["", "relgap=1e-9 absgap=0", "presolve=off"])
@pytest.mark.parametrize("name", OPTIMA | OPTIMA_OR_LIMITS)
def test_no_point_anywhere_beats_the_optimum(name, options):
    text, variables, optimum = (OPTIMA | OPTIMA_OR_LIMITS)[name]
    report = solve(text, variables, f"{options} nodelim=2000 solutions=5")
    sign = 1 if text.startswith("min") else -1
    values = [found["objective"] for found in report["solutions"]] + bests_in(report["log"])
    assert values
    assert min(sign * (value - optimum) for value in values) >= -2e-5 * abs(optimum)
    assert report["bound"] is None or sign * (report["bound"] - optimum) <= 1e-7 * abs(optimum)


@pytest.mark.parametrize("name", OPTIMA_OR_LIMITS)
def test_a_false_point_does_not_crowd_out_the_true_one(name):
    text, variables, optimum = OPTIMA_OR_LIMITS[name]
    assert solve(text, variables, "nodelim=2000")["objective"] == pytest.approx(optimum, rel=1e-4)


def test_vast_values_hide_no_infeasibility():
    report = solve("max x; abs(x + 5) - y <= 0; y - x <= 0", {"x": FREE, "y": FREE})
    assert report["status"] == "infeasible"


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        (
            "Maximize\n x + y\nSubject To\n x - 1e6 a <= 0\n y - 1e6 b <= 0\n"
            "Bounds\n x <= 1\n y <= 1\n a <= 1\n b <= 1\nSOS\n s: S1:: a:1 b:2\nEnd\n",
            1,
        ),
        *(
            (
                "Minimize\n 0 a + 100 b + 101 c + 102 d\nSubject To\n a + b + c + d = 1\n"
                f" b + 1000 c + {far} d >= 5\nSOS\n s: S2:: a:1 b:2 c:3 d:4\nEnd\n",
                100 + 4 / 999,
            )
            for far in (1e5, 1e7, 1e10)
        ),
    ],
)
def test_idle_members_of_a_set_are_exactly_zero(text, optimum):
    Path("model.lp").write_text(text)
    assert "Optimal" in run("model.lp").stdout
    lines = Path("model.sol").read_text().splitlines()
    at = {line.split()[0]: float(line.split()[1]) for line in lines if not line.startswith("#")}
    if optimum == 1:
        assert (at["x"] + at["y"], at["a"] * at["b"]) == (1, 0)
    else:
        assert (at["a"], at["d"]) == (0, 0)
        assert 100 * at["b"] + 101 * at["c"] == pytest.approx(optimum, rel=1e-9)


@pytest.mark.parametrize("sense", ["min", "max"])
@pytest.mark.parametrize(("constant", "ph"), [(4.3e-7, 9.68316199), (5.6e-10, 11.12300426)])
def test_tiny_concentrations_are_bounded_by_their_digits(sense, constant, ph):
    text, variables, _ = OPTIMA["the pH of an acetate solution"]
    report = solve(text.replace("min", sense).replace("1.8e-5", str(constant)), variables)
    assert report["status"] == "optimal"
    assert report["objective"] == pytest.approx(ph, rel=1e-8)
    assert not report["hints"]


THIRD = (0, 0.33333333)
ROUNDED = {
    "three shares": ("min x*y - z; x + y + z == 1", dict.fromkeys("xyz", THIRD), 1 / 9 - 1 / 3),
    "three small shares": (
        "min x + y + z; x + y + z == 0.01",
        dict.fromkeys("xyz", (0, 0.00333333)),
        0.01,
    ),
    "supply and demand": (
        "min x*y + u; x + y == 0.66666667; u + v == 0.66666667; x + u == 1; y + v == 0.33333333",
        dict.fromkeys("xyuv", POSITIVE),
        1 / 3,
    ),
    "a fixed root": (
        "min (y - x)^2 + y; x*x == 2",
        {"x": (1.41421356, 1.41421356), "y": (0, 3)},
        2**0.5 - 0.25,
    ),
    "curves side by side": (
        "min x + y; x*y == 0.33333333; 3*x*y + z*z == 1; z*x <= 0",
        {"x": (0.1, 3), "y": (0.1, 3), "z": UNIT},
        2 / 3**0.5,
    ),
    "binaries": (
        "min a + 2*b + 3*c + 4*d; 0.33333333*(a + b + c + d) == 1",
        dict.fromkeys("abcd", BINARY),
        6,
    ),
}


@pytest.mark.parametrize("name", ROUNDED)
def test_a_model_that_is_infeasible_by_its_rounded_data_is_solved(name):
    text, variables, optimum = ROUNDED[name]
    report = solve(text, variables)
    assert report["status"] == "optimal"
    assert report["objective"] == pytest.approx(optimum, rel=1e-4)
    assert 1e-9 < report["violation"] < 2e-8
    assert f"misses by {report['violation']:.2g}" in read_sol().message


@pytest.mark.parametrize("name", ROUNDED)
def test_feastol_is_the_most_that_it_may_miss_by(name):
    text, variables, _ = ROUNDED[name]
    assert solve(text, variables, "feastol=1e-10 nodelim=300")["objective"] is None


def test_a_near_miss_gives_way_to_a_feasible_point_that_is_worse():
    report = solve(
        "min d; 0.33333333*(a + b + c) + d == 1",
        dict.fromkeys("abcd", BINARY),
        start={"a": 1, "b": 1, "c": 1, "d": 0},
    )
    assert (report["status"], report["objective"], report["violation"]) == ("optimal", 1, 0)


def test_no_row_is_widened_to_fit_a_start():
    report = solve(
        "min y*y - y + x; 1000*x >= 1000.0005", {"x": UNIT, "y": (0, 3)}, start={"x": 1.0, "y": 3.0}
    )
    assert report["status"] == "infeasible"


def test_a_point_holds_in_one_reading_of_its_jumps():
    """At 3 the first needs the quotient rounded, and the second needs it exact."""
    report = solve(
        "min n; logical n/10 <= 0.3 or n >= 4; logical not (0.3 - n/10 == 0)",
        {"n": Integer(3, 4)},
        "nodelim=100",
    )
    assert report["objective"] == 4


def test_a_modelling_system_can_confirm_the_point():
    report = solve("min t; t - (exp(x) - 1)/x >= 0", {"x": (1e-14, 1), "t": (0, 9)}, "nodelim=500")
    x, t = report["point"]["x"], report["point"]["t"]
    assert 1 <= t < 1.01
    assert t >= (exp(x) - 1) / x - 2e-6
