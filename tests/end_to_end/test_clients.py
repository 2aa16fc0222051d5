"""What AMPL, JuMP, CasADi and Python's own front end ask of the program."""

import json
import os
import re
import subprocess
from math import inf
from pathlib import Path

import pyomo.environ as pyo
import pytest
from harness import RLTASL, ROOT, read_sol, run
from lattice_models import PLAIN, lattice_model
from written import Integer, solve, write

# The optimum is y = 1.5 and x = 4 / y, so the objective 4 / y + y falls by 7/9 with y's bound.
BOUND_BINDS = "x + y; x*y >= 4", {"x": (0, 10), "y": (0, 1.5)}


def write_as_casadi_does(text, variables):
    """Its header asks for no result code."""
    write(text, variables, {})
    Path("model.nl").write_text(Path("model.nl").read_text().replace("0 0 0 1\n", "0 0 0 0\n", 1))


@pytest.mark.parametrize("flags", [["-oanswer"], ["-o", "answer"], ["-oanswer", "wantsol=0"]])
def test_the_flag_o_names_the_sol_file(flags):
    assert "The answer is in answer" in run(*flags, "model.nl").stdout
    assert read_sol("answer").code == 0
    assert not Path("model.sol").exists()


@pytest.mark.parametrize("flags", [["-o"], ["-omodel.nl"], ["-omodel.nl", "-AMPL"], ["-ono/where"]])
def test_a_bad_flag_o_is_refused_and_the_model_stays(flags):
    before = Path("model.nl").read_text()
    process = run("model", *flags)
    assert process.returncode == 2
    assert "-o" in process.stderr
    assert Path("model.nl").read_text() == before


def test_casadi_finds_the_duals_and_the_point_in_the_last_lines():
    write_as_casadi_does("min " + BOUND_BINDS[0], BOUND_BINDS[1])
    assert run("-oanswer", "model.nl").returncode == 0
    last_lines = Path("answer").read_text().splitlines()[-3:]
    assert list(map(float, last_lines)) == pytest.approx([2 / 3, 8 / 3, 1.5])
    run("model.nl")
    assert read_sol().code == 0


def test_casadi_gets_the_whole_answer_when_called_as_the_manual_shows():
    casadi = pytest.importorskip("casadi")
    x = casadi.SX.sym("x", 2)
    names = {"casadi": casadi, "problem": {"x": x, "f": x[0] + x[1], "g": x[0] * x[1]}}
    exec(
        re.search(r"## CasADi\s+```python(.*?)```", (ROOT / "docs/usage.md").read_text(), re.S)[1],
        names,
    )
    answer = names["solver"](lbx=0, ubx=[10, 1.5], lbg=4, ubg=inf)
    values = [v for key in ("f", "g", "lam_g", "lam_x") for v in answer[key].elements()]
    assert values == pytest.approx([25 / 6, 4, -2 / 3, 0, 7 / 9], abs=1e-5)


def test_casadi_learns_from_the_exit_code_that_there_is_no_point():
    write_as_casadi_does("min x; x*x <= -1", {"x": (0, 1)})
    assert run("-oanswer", "model.nl").returncode == 3


@pytest.mark.parametrize(("goal", "sign"), [("min {}", 1), ("max -({})", -1)])
def test_reduced_costs_are_the_slopes_in_the_bounds(goal, sign):
    text = goal.format("x + y + 2*z") + "; x*y >= 4"
    assert solve(text, BOUND_BINDS[1] | {"z": (1, 5)}, "duals=on")["has_duals"]
    sol = read_sol()
    assert sol.duals == pytest.approx([sign * 2 / 3])
    assert sol.suffixes["variable", "rc"] == pytest.approx({1: sign * -7 / 9, 2: sign * 2})
    assert sol.suffixes["variable", "ipopt_zL_out"] == pytest.approx({2: sign * 2})
    assert sol.suffixes["variable", "ipopt_zU_out"] == pytest.approx({1: sign * -7 / 9})


def test_pyomo_loads_reduced_costs_of_a_model_without_rows():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(1, 2))
    m.cost = pyo.Objective(expr=m.x**3)
    m.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    pyo.SolverFactory("asl:rltasl").solve(m, options={"duals": "on"})
    assert m.rc[m.x] == pytest.approx(3)


def test_ampl_keeps_its_own_rc(monkeypatch):
    monkeypatch.setenv("version", "AMPL Version 20240101")
    run("model", "-AMPL", "duals=on")
    assert read_sol().duals
    assert ("variable", "rc") not in read_sol().suffixes


def test_wantsol_4_prints_the_duals():
    write("min " + BOUND_BINDS[0], BOUND_BINDS[1], {})
    printed = run("model", "wantsol=4", "outlev=0").stdout
    assert re.search(r"_scon\[1\] = 0\.66666.*Reduced costs.*_svar\[2\] = -0\.77777", printed, re.S)


def test_the_problem_gets_the_suffixes_that_are_asked_for():
    run("model")
    assert all(owner == "objective" for owner, _ in read_sol().suffixes)
    run("model", "bestbound=1", "return_mipgap=5")
    sol = read_sol()
    assert {name for owner, name in sol.suffixes if owner == "problem"} == {
        "bestbound",
        "relmipgap",
    }
    assert sol.suffixes["problem", "bestbound"][0] == pytest.approx(360, rel=2e-4)
    assert "gap" not in sol.message


@pytest.mark.parametrize(("goal", "bound"), [("min", -inf), ("max", inf)])
def test_an_unknown_bound_is_infinite(goal, bound):
    solve(f"{goal} x*y; x - y^3 <= 1", {"x": (-inf, inf), "y": (-inf, inf)}, "timelim=0")
    assert read_sol().suffixes["objective", "bestbound"] == {0: bound}
    assert read_sol().suffixes["objective", "relmipgap"] == {0: inf}


def test_a_gap_of_zero_leaves_a_point_that_pyomo_loads():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(-3, 3))
    m.disc = pyo.Constraint(expr=m.x**2 <= 7)
    m.cost = pyo.Objective(expr=1e6 * (m.x**3 - m.x))
    results = pyo.SolverFactory("asl:rltasl").solve(m, options={"mipgap": 0, "mipgapabs": 0})
    assert results.solver.id in (0, 420)
    assert m.x.value == pytest.approx(-(7**0.5))


@pytest.mark.parametrize(("option", "objective"), [("warmstart=0", 0.25), ("alg:start=0", None)])
def test_only_the_option_start_drops_the_starting_values(option, objective):
    report = solve(
        "min x*y; x + y == 1", {"x": (-1, 2), "y": (-1, 2)}, option, {"x": 0.5, "y": 0.5}
    )
    first = re.search(r"\(starting point\) has the objective (.*)", report["log"])
    assert (first and float(first[1])) == objective


@pytest.mark.parametrize("flag", ["-e", "-AMPLln"])
def test_the_echo_of_the_options_can_be_left_out(flag):
    assert "seed=7" in run("model", "seed=7").stdout
    assert "seed=7" not in run("model", flag, "seed=7").stdout
    assert read_sol().code == 0


def test_version_is_a_word_on_its_own(monkeypatch):
    version = run("-v").stdout.strip()
    assert run("version").stdout.strip() == version
    monkeypatch.setenv("rltasl_options", "version outlev=0")
    assert run("model", "-AMPL").stdout.startswith(version)
    assert read_sol().code == 0


def test_two_dashes_come_before_a_model_that_looks_like_a_flag():
    Path("model.nl").rename("-s.nl")
    assert run("--", "-s", "-AMPL", "cutoff", "-5").returncode == 0
    assert read_sol("-s.sol").code == 0


@pytest.mark.parametrize("name", ["model.NL", "model"])
def test_the_extension_may_be_in_capitals(name):
    Path("model.nl").rename("model.NL")
    assert run(name).returncode == 0
    assert read_sol().code == 0
    assert run(name, "report=model.NL").returncode == 2


def test_another_format_is_answered_under_its_own_names():
    Path("plan.lp").write_text("Maximize\n 2 tea\nSubject To\n pot: tea <= 1.5\nEnd\n")
    assert "  tea = 1.5\n" in run("plan.lp").stdout
    assert "\ntea 1.5\n" in Path("plan.sol").read_text()
    assert "only .nl files" in run("plan.lp", "certificate=proof").stderr
    assert "would overwrite" in run("plan.lp", "logfile=plan.lp").stderr


def test_progress_arrives_as_lines_of_json_in_the_sense_of_the_model():
    text, variables, optimum = lattice_model(0)
    write(text.replace("min ", "max -(").replace(";", ");", 1), variables, {"x0": 0})
    own, other = os.pipe()
    command = [RLTASL, "model", f"--progress-fd={other}", "outlev=0", *PLAIN.split()]
    process = subprocess.Popen(command, pass_fds=[other], stdout=subprocess.DEVNULL)
    with process, os.fdopen(own) as pipe:
        os.close(other)
        lines = list(map(json.loads, pipe))
    assert all(list(line) == ["seconds", "nodes", "open", "objective", "bound"] for line in lines)
    assert (lines[0]["objective"], lines[0]["bound"]) == (0, None)
    objectives = [line["objective"] for line in lines]
    assert objectives == sorted(objectives)
    assert all(line["bound"] >= -optimum for line in lines[1:])
    assert (lines[-1]["objective"], lines[-1]["open"]) == (-optimum, 0)


def test_a_progress_descriptor_must_be_open():
    process = run("model", "--progress-fd=3", "logfile=run.log")
    assert process.returncode == 2
    assert "descriptor 3 is not open" in process.stderr


def test_the_log_file_gets_all_whatever_outlev_is_and_loses_nothing():
    Path("run.log").write_text("My notes\n")
    assert len(run("model", "outlev=0", "logfile=run.log").stdout.splitlines()) == 1
    Path("model.nl").write_text("")
    run("model", "logfile=run.log")
    text = Path("run.log").read_text()
    assert re.fullmatch(r"My notes\nrltasl .*Found by.*Optimal.* = 90\n.*Bad file: .*", text, re.S)
    assert "is the log file" in run("model", "logfile=run.log", "report=run.log").stderr
    assert Path("run.log").read_text() == text


def test_a_log_file_on_a_full_disk_gets_a_warning():
    assert "cannot write all of the log" in run("model", "logfile=/dev/full").stderr
    assert read_sol().code == 0


def test_the_log_explains_itself():
    log = run("model", "threads=1").stdout
    assert sorted(read_sol().point) == [0, 0, 0, 0.8, 90, 90, 90]
    assert float(re.search(r"largest violation of a constraint is (.*)", log)[1]) < 1e-12
    assert log.endswith("The answer is in model.sol\n")
    convex = "min (x + y + z)^2 + (x - y)^2 + (y - 2*z)^2 - 3*x - z"
    log = solve(convex, dict.fromkeys("xyz", Integer(-900, 900)), "bounder=simplex")["log"]
    assert "Presolve added variables to write convex quadratics" in log
