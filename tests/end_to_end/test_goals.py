"""The options that say which points are wanted, and branching priorities."""

import json
import subprocess
from itertools import combinations
from pathlib import Path

import pyomo.environ as pyo
import pytest
from harness import RLTASL, hard_model, read_sol, run
from lattice_models import PLAIN, lattice_model
from written import BINARY, FREE, solve, write


def lattice(sign, parts=1):
    """The lattice model, minimised, or negated and maximised."""
    text, variables, optimum = lattice_model(1, parts)
    if sign < 0:
        text = text.replace("min ", "max -(").replace(";", ");", 1)
    return text, variables, sign * float(optimum)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("parts", "options"), [(1, ""), (1, PLAIN), (2, PLAIN), (1, "relgap=0.5")])
def test_a_cutoff_keeps_the_optimum_exactly_if_that_is_as_good(sign, parts, options):
    text, variables, optimum = lattice(sign, parts)
    report = solve(text, variables, f"{options} cutoff={optimum}")
    assert (report["status"], report["objective"]) == ("optimal", optimum)

    cutoff = optimum - sign * 0.5
    report = solve(text, variables, f"{options} cutoff={cutoff}")
    assert (report["status"], report["bound"], report["objective"]) == ("cutoff", cutoff, None)
    assert (read_sol().code, read_sol().point) == (476, [])
    assert "nfeasible" not in report["log"]
    assert all(row.split("|")[1].split()[1] in ("Best", "-") for row in rows_of(report["log"]))


def rows_of(log):
    return [line for line in log.splitlines() if "|" in line]


@pytest.mark.parametrize(("cutoff", "code"), [(360, 0), (360.001, 476), (-1e18, 0), (1e18, 476)])
def test_a_cutoff_on_a_continuous_model(cutoff, code):
    run("model", f"cutoff={cutoff}")
    assert read_sol().code == code


@pytest.mark.parametrize("offset", [1e-8, 0, -1e-8])
def test_a_cutoff_within_noise_of_the_optimum_finds_it(offset):
    model = "min sqrt(x*x + x*y + y*y + 0.25)", {"x": (-1, 2), "y": (-1, 2)}
    report = solve(*model, f"cutoff={0.5 + offset}")
    assert (report["status"], report["objective"]) == ("optimal", pytest.approx(0.5))


def test_a_cutoff_one_step_below_a_large_whole_optimum_excludes_it():
    report = solve("min x*y + 5e9", {"x": BINARY, "y": BINARY}, "cutoff=4999999999")
    assert report["status"] == "cutoff"


def test_a_cutoff_ignores_a_worse_start():
    report = solve("min x*y", {"x": (1, 2), "y": (1, 2)}, "cutoff=0.5", {"x": 1, "y": 1})
    assert (report["status"], report["point"]) == ("cutoff", {})


def test_a_model_with_a_ray_is_unbounded_under_any_cutoff():
    report = solve("min x + y*y; y*y >= 1", {"x": FREE, "y": (-2, 2)}, "cutoff=-1e9 solutions=2")
    assert report["status"] == "unbounded"
    assert report["solutions"][0]["objective"] == report["objective"]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_cutoff_has_a_certificate_of_its_bound(sign):
    text, variables, optimum = lattice(sign)
    report = solve(text, variables, f"cutoff={optimum - sign * 3} certificate=proof")
    assert (report["status"], report["certified"]) == ("cutoff", True)
    command = [RLTASL.with_name("rltasl-check"), "model.nl", "proof", "--json"]
    verdict = json.loads(subprocess.run(command, capture_output=True, timeout=120).stdout)
    assert (verdict["valid"], verdict["claim"], verdict["bound"]) == (
        True,
        "bound",
        report["bound"],
    )


@pytest.mark.parametrize("parts", [1, 2])
@pytest.mark.parametrize("first", ["nodelim=10", ""])
def test_a_checkpoint_from_under_a_cutoff_loses_no_optimum(parts, first):
    text, variables, optimum = lattice(1, parts)
    solve(text, variables, f"{PLAIN} {first} cutoff={optimum - 20} checkpoint=saved")
    report = solve(text, variables, f"{PLAIN} resume=saved")
    assert (report["status"], report["objective"]) == ("optimal", optimum)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("parts", [1, 2])
def test_objstop_ends_at_a_good_point_and_the_search_can_go_on(sign, parts):
    text, variables, optimum = lattice(sign, parts)
    start = dict.fromkeys(variables, 0)
    report = solve(text, variables, f"{PLAIN} objstop=0 checkpoint=saved", start)
    assert (report["status"], report["objective"], read_sol().code) == ("objective_stop", 0, 406)
    assert sign * report["bound"] <= sign * optimum
    report = solve(text, variables, f"{PLAIN} objstop={optimum - sign} resume=saved")
    assert (report["status"], report["objective"]) == ("optimal", optimum)
    assert report["plan"]["method"] == ("components" if parts > 1 else "tree")


@pytest.mark.parametrize("parts", [1, 2])
def test_objstop_ends_a_search_that_would_take_very_long(parts):
    m = hard_model()
    if parts == 2:
        m.y = pyo.Var(bounds=(-1, 2))
        m.cost.expr += m.y**3 - m.y
    m.write("model.nl")
    run("model", "objstop=-50", "threads=1", "timelim=100", "report=run.json")
    report = json.loads(Path("run.json").read_text())
    assert report["status"] == "objective_stop"
    assert report["bound"] < report["objective"] <= -50


@pytest.mark.parametrize("options", ["", "reverse=variables", "threads=2"])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_listed_solutions_are_feasible_distinct_and_in_order(sign, options):
    text, variables, optimum = lattice(sign)
    report = solve(text, variables, f"{PLAIN} solutions=4 {options}")
    solutions = report["solutions"]
    assert len({tuple(solution["point"]) for solution in solutions}) == len(solutions) == 4
    assert (solutions[0]["objective"], solutions[0]["point"]) == (optimum, read_sol().point)
    values = [sign * solution["objective"] for solution in solutions]
    assert values == sorted(values)
    cost, row = text[4:].split(";")
    for solution in solutions:
        point = dict(zip(variables, solution["point"], strict=True))
        assert eval(row, point)
        assert eval(cost, point) == solution["objective"]
    assert len(report["variables"]) == len(variables)


def test_one_local_minimum_is_listed_once_and_nothing_past_the_cutoff():
    model = "min (x*x - 2)^2 + 0.1*x + (y - x)^2", {"x": (-3, 3), "y": (-3, 3)}
    solutions = solve(*model, "solutions=50 cutoff=5")["solutions"]
    assert len(solutions) > 1
    assert all(solution["objective"] <= 5 for solution in solutions)
    for a, b in combinations((solution["point"] for solution in solutions), 2):
        assert a != pytest.approx(b, rel=5e-4)
    assert solve(*model)["solutions"] == []


def test_a_point_is_polished():
    report = solve("min (x*x - 2.25)^2 + (x*y - 3)^2 + 1", {"x": (0, 5), "y": (-5, 5)})
    assert (report["point"], report["objective"]) == ({"x": 1.5, "y": 2}, 1)
    assert report["bound"] <= 1


def test_polish_costs_neither_feasibility_nor_the_objective():
    report = solve("max x; 1000000 * x <= 1999999.5", {"x": (0, 3)})
    assert report["point"]["x"] == pytest.approx(1.9999995, abs=1e-9)
    report = solve("min abs(x - 1.0000005)", {"x": (0, 3)}, start={"x": 1.0000005})
    assert report["point"]["x"] == 1.0000005


def first_split(variables, text, favourite, *options):
    """The variables in which the root's two children differ, as a checkpoint shows them."""
    write(text, variables, {})
    with Path("model.nl").open("a") as file:
        file.write(f"S0 1 priority\n{favourite} 5\n")
    Path("saved").unlink(missing_ok=True)
    run("model", *PLAIN.split(), "presolve=off", "nodelim=1", "checkpoint=saved", *options)
    lines = map(str.split, Path("saved").read_text().splitlines())
    a, b = (
        {tuple(words[k : k + 3]) for k in range(4, len(words), 3)}
        for words in lines
        if words[0] == "node"
    )
    return {int(variable) for variable, _, _ in a ^ b}


@pytest.mark.parametrize("kind", [BINARY, (0, 1)])
def test_the_highest_priority_is_split_first(kind):
    # The relaxation of this triangle has every variable at one half.
    model = dict.fromkeys("xyz", kind), "min 20*x*y + 20*y*z + 20*x*z - 21*x - 21*y - 21*z"
    quiet = "fbbt=off", "branching=violation"
    assert [first_split(*model, j, *quiet) for j in range(3)] == [{0}, {1}, {2}]
    assert len({min(first_split(*model, j, *quiet, "priorities=off")) for j in range(3)}) == 1
