"""Each part of the solver that writes to a proof, and the runs that end without one."""

import json
import random
import signal
import subprocess
from itertools import combinations
from math import inf
from pathlib import Path

import pytest
from harness import RLTASL, hard_model, read_sol, run
from written import BINARY, FREE, Integer, solve

UNIT = (0, 1)


def checked(report):
    """The checker's verdict, which must be the report's."""
    assert report["certified"], report["hints"]
    command = [RLTASL.with_name("rltasl-check"), "model.nl", "model.proof", "--json"]
    verdict = json.loads(subprocess.run(command, capture_output=True, timeout=120).stdout)
    assert verdict["valid"], verdict["error"]
    assert verdict["bound"] == report["bound"]
    return verdict


def total(terms):
    return " + ".join(terms)


def max_cut(rng):
    edges = rng.sample(list(combinations(range(14), 2)), 40)
    cut = total(f"{rng.randint(1, 9)}*(x{i} + x{j} - 2*x{i}*x{j})" for i, j in edges)
    return f"max {cut}", {f"x{i}": BINARY for i in range(14)}


def facilities(rng):
    sites, clients = range(4), range(5)
    cost = total(f"{rng.randint(5, 20)}*b{i}" for i in sites)
    cost += " + " + total(f"{rng.randint(10, 60)}*x{i}{j}^2" for i in sites for j in clients)
    rows = [f"x{i}{j} - b{i} <= 0" for i in sites for j in clients]
    rows += [total(f"x{i}{j}" for i in sites) + " == 1" for j in clients]
    variables = {f"x{i}{j}": (0, inf) for i in sites for j in clients}
    return "; ".join([f"min {cost}", *rows]), variables | {f"b{i}": BINARY for i in sites}


def knapsacks(rng):
    def line():
        return total(f"{rng.uniform(1, 9):.2f}*x{i}" for i in range(10))

    rows = [f"{line()} - s <= {rng.uniform(20, 30):.2f}" for _ in range(3)]
    rows += [f"x{i} + x{i + 1} - 3*b <= 3" for i in range(0, 10, 2)] + ["x0 - x3 - 3*b <= 0"]
    variables = {f"x{i}": Integer(0, 3) for i in range(10)} | {"s": (0, inf), "b": BINARY}
    return "; ".join([f"max {line()} - 4*s - 2.5*b", *rows]), variables


def switched_flows(rng):
    profit = total(
        f"{rng.uniform(1, 3):.2f}*x{i} - {rng.randint(2, 5)}*b{i // 3}" for i in range(9)
    )
    rows = [f"x{3 * k} + x{3 * k + 1} + x{3 * k + 2} - 30*b{k} <= 0" for k in range(3)]
    rows += [total(f"x{i}" for i in range(k, 9, 3)) + " <= 12" for k in range(3)]
    variables = {f"x{i}": (0, 10) for i in range(9)} | {f"b{k}": BINARY for k in range(3)}
    return "; ".join([f"max {profit}", *rows]), variables


def on_simplices(rng, degree=2, count=6):
    def monomial():
        return "*".join(f"x{rng.randrange(count)}" for _ in range(degree))

    cost = total(f"{rng.uniform(-9, 9):.2f}*{monomial()}" for _ in range(60))
    rows = [total(f"{rng.randint(1, 3)}*x{i}" for i in range(count)) + " == 3"]
    rows += [f"x0 + 2*x1 - x2 <= {rng.uniform(0.2, 0.6):.2f}"]
    return "; ".join([f"min {cost}", *rows]), {f"x{i}": UNIT for i in range(count)}


def ordering(rng):
    pairs = list(combinations(range(5), 2))
    cost = total(
        f"{rng.randint(-9, 9)}*x{a}{b}*x{c}{d}" for (a, b), (c, d) in combinations(pairs, 2)
    )
    cycles = [f"x{i}{j} + x{j}{k} - x{i}{k}" for i, j, k in combinations(range(5), 3)]
    rows = [f"{cycle} <= 1; {cycle} >= 0" for cycle in cycles]
    return "; ".join([f"min {cost}", *rows]), {f"x{i}{j}": BINARY for i, j in pairs}


def free_ellipsoid(rng):
    def line():
        return total(f"{rng.uniform(-1, 1):.3f}*x{i}" for i in range(14))

    squares = total(f"({line()})^2" for _ in range(18))
    return f"min {squares} + {line()}", {f"x{i}": FREE for i in range(14)}


def fixed(text, **variables):
    return lambda _: (text, variables)


SIMPLEX, FIRST_ORDER = "bounder=simplex", "bounder=firstorder"
PARTS = [
    ("odd cycles", max_cut, SIMPLEX),
    ("firstorder", max_cut, FIRST_ORDER),
    ("tangents", facilities, SIMPLEX),
    ("gomory", knapsacks, ""),
    ("aggregations", knapsacks, ""),
    ("implied bounds", switched_flows, ""),
    ("row products", on_simplices, SIMPLEX),
    ("eigenvectors", on_simplices, SIMPLEX),
    ("obbt", on_simplices, SIMPLEX),
    ("row values", lambda rng: on_simplices(rng, 3, 7), FIRST_ORDER),
    ("parallel rows", ordering, FIRST_ORDER),
    ("convex forms", free_ellipsoid, ""),
    (
        "tangents",
        fixed("min x^6 - 9*x + y^5 - 2*y + n^2 - 2.6*n", x=FREE, y=(0, 3), n=Integer(-9, 9)),
        "",
    ),
    ("objective", fixed("min t; 3*t - x*y + x >= 1", t=FREE, x=UNIT, y=(-1, 2)), ""),
    ("recentring", fixed("min (x - 1000000.3)^2*y - y", x=(1e6, 1e6 + 1), y=(1, 2)), ""),
    ("monotone", fixed("min p*(x*y - 3) + x; x*y >= 3", p=(0, inf), x=(0, 3), y=(0, 3)), ""),
    ("singletons", fixed("min x*y - y^2; 3*x == 1", x=UNIT, y=UNIT), ""),
    (
        "fixing",
        fixed("min x*y*z + s; x*y - s <= 1", x=(0.3, 0.3), y=(-1, 2), z=(-2, 1), s=(0, 5)),
        "",
    ),
    ("aggregation", fixed("min x*y - y*z; 3*x - 7*z == 0", x=(-1, 2), y=(-1, 1), z=(0, 5)), ""),
    ("slacks", fixed("min x*y - x; x^2 + y^2 + 3*s == 2", x=(-2, 2), y=(-2, 2), s=(0, 0.5)), ""),
    ("vertices", fixed("min x*y - 2*y*z + x*z - x^2", x=(-1, 2), y=UNIT, z=(0.1, 0.7)), ""),
    ("binary powers", fixed("min b^3*x^2 - x*b^2 + 0.1*b", b=BINARY, x=(-1, 2)), ""),
    ("coefficients", fixed("min 2*b - x*y; x + y - 90*b <= 1", b=BINARY, x=(0, 2), y=(0, 2)), ""),
    (
        "long monomials",
        fixed("min a*b*c*d*e*f*g*h*i; a + b <= 3", **dict.fromkeys("abcdefghi", (-1, 2))),
        "",
    ),
    ("pairs", fixed("max abs(x - y)*x - x", x=(-1, 2), y=(0, 3)), ""),
]


@pytest.mark.parametrize(("part", "model", "option"), PARTS, ids=[part[0] for part in PARTS])
def test_a_part_writes_steps_that_pass(part, model, option):
    text, variables = model(random.Random(3))
    report = solve(text, variables, f"certificate=model.proof absgap=1e-4 {option}")
    assert report["status"] == "optimal"
    used = {t["name"] for t in report["statistics"] if t["successes"] and t["kind"] != "separator"}
    assert part in used
    plain = solve(text, variables, "absgap=1e-4")
    assert checked(report)["objective"] == pytest.approx(plain["objective"], rel=3e-4, abs=3e-4)


def test_a_whole_objective_is_proved_to_its_exact_optimum():
    report = solve(*max_cut(random.Random(1)), "certificate=model.proof relgap=0")
    assert checked(report)["bound"] == report["objective"]


def test_an_interrupted_run_on_two_threads_proves_its_bound():
    hard_model().write("model.nl")
    command = [RLTASL, "model", "threads=2", "timelim=100", "certificate=model.proof"]
    with subprocess.Popen([*command, "report=run.json"], stdout=subprocess.PIPE, text=True) as p:
        next(line for line in p.stdout if line.startswith(" ") and "|" in line)
        p.send_signal(signal.SIGINT)
        p.communicate(timeout=90)
    report = json.loads(Path("run.json").read_text())
    assert report["status"] == "interrupted"
    assert checked(report)["bound"] < report["objective"]


@pytest.mark.parametrize(
    ("text", "culprit"),
    [
        ("min exp(x) - 2*x", "exp"),
        ("min x^1.3 - x", "1.3"),
        ("min 2^x - x", "exponent"),
    ],
)
def test_a_model_that_cannot_be_certified_is_named_and_solved(text, culprit):
    report = solve(text, {"x": (0, 2)}, "certificate=model.proof")
    assert (report["status"], report["certified"]) == ("optimal", False)
    Path("model.proof").write_text("of an earlier run")
    warning = run("model", "certificate=model.proof", "outlev=0").stderr
    assert "cannot be certified" in warning
    assert culprit in warning
    assert not Path("model.proof").exists()


def test_a_run_without_a_bound_leaves_no_certificate():
    report = solve("min x; x^2 >= 1", {"x": FREE}, "certificate=model.proof")
    assert (report["status"], report["certified"]) == ("unbounded", False)
    assert not Path("model.proof").exists()


def test_a_full_disk_costs_only_the_certificate():
    done = run("model", "certificate=/dev/full", "report=run.json")
    assert done.returncode == 0
    assert "There is no certificate: its file cannot be written" in done.stdout
    assert json.loads(Path("run.json").read_text())["certified"] is False
    assert read_sol().code == 0


@pytest.mark.parametrize("path", ["model.nl", "run.json", "missing/model.proof"])
def test_a_path_that_will_not_do_is_refused_before_the_solve(path):
    model = Path("model.nl").read_bytes()
    done = run("model", f"certificate={path}", "report=run.json")
    assert done.returncode == 2
    assert "certificate" in done.stderr
    assert Path("model.nl").read_bytes() == model


@pytest.mark.parametrize("bounds", [UNIT, BINARY])
def test_a_product_that_is_not_multiplied_out_is_proved(bounds):
    names = [f"x{k}" for k in range(9)]
    product = "*".join(f"(1 - 0.{k + 1}*{x})" for k, x in enumerate(names))
    text = f"min {product} + ({total(names)})/10"
    checked(solve(text, dict.fromkeys(names, bounds), "certificate=model.proof"))
