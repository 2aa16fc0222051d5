"""A model has the same optimum whichever program writes it, in whichever format."""

import gzip
import json
import os
import subprocess
from pathlib import Path

import pyomo.environ as pyo
import pyscipopt
import pytest

SAMPLES = Path(__file__).parent / "samples"
RLTASL = Path(os.environ.get("RLTASL", Path(__file__).parents[2] / "build" / "rltasl"))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("rltasl_options", raising=False)


def run(*arguments):
    return subprocess.run([RLTASL, *arguments], capture_output=True, text=True, timeout=120)


def optimum(path):
    done = run(path, "wantsol=0", "relgap=1e-7", "report=report.json")
    assert done.returncode == 0, done.stderr
    report = json.loads(Path("report.json").read_text())
    assert report["status"] == "optimal"
    return report["objective"]


def near(value):
    return pytest.approx(value, abs=1e-4)


def linear():
    """Each bound that a default could replace is active, and names look like keywords."""
    m = pyo.ConcreteModel()
    m.below = pyo.Var(bounds=(None, -2))
    m.free = pyo.Var()
    m.gen = pyo.Var(domain=pyo.NonNegativeIntegers)
    m.end = pyo.Var(domain=pyo.Integers)
    m.bin = pyo.Var(["a", "b"], domain=pyo.Binary)
    m.band = pyo.Constraint(expr=(-9, m.free + m.below, 4))
    m.cap = pyo.Constraint(expr=2 * m.gen <= 15)
    m.floor = pyo.Constraint(expr=2 * m.end >= -7)
    m.gain = pyo.Objective(
        expr=m.below - m.free + m.gen - m.end + 3 * m.bin["a"] - m.bin["b"] + 11,
        sense=pyo.maximize,
    )
    return m


def quadratic_objective():
    """The optimum is inside the box, so it depends on every factor."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(-9, 9))
    m.y = pyo.Var(bounds=(-9, 9))
    m.row = pyo.Constraint(expr=m.x + m.y <= 20)
    m.cost = pyo.Objective(expr=2 * m.x**2 + 3 * m.x * m.y + 4 * m.y**2 - 5 * m.x + 7 * m.y - 1)
    return m


def quadratic_rows():
    """In Pyomo's MPS file, z has no column."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(-5, 5))
    m.y = pyo.Var(domain=pyo.Integers, bounds=(-5, 5))
    m.z = pyo.Var(bounds=(1, 2))
    m.ring = pyo.Constraint(expr=(3, m.x**2 + 3 * m.x * m.y + 4 * m.y**2 + m.x, 20))
    m.tie = pyo.Constraint(expr=m.x * m.z == 3)
    m.gain = pyo.Objective(expr=m.x + 2 * m.y - m.x * m.y / 4, sense=pyo.maximize)
    return m


def ordered_sets():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3), bounds=(0, 1))
    m.y = pyo.Var(range(2), bounds=(0, 1))
    m.row = pyo.Constraint(expr=m.x[0] + m.y[0] <= 5)
    m.two = pyo.SOSConstraint(var=m.x, sos=2)
    m.one = pyo.SOSConstraint(var=m.y, sos=1)
    m.cost = pyo.Objective(expr=-3 * m.x[0] - m.x[1] - 2 * m.x[2] - m.y[0] - 2 * m.y[1])
    return m


def polynomial():
    m = quadratic_rows()
    m.cubic = pyo.Constraint(expr=m.x**3 - 2 * m.x * m.y * m.z + m.y**4 <= 2)
    return m


def write(model, path):
    model.write(path, io_options={"symbolic_solver_labels": True})
    return path


def scip_reading(path):
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(path))
    return scip


@pytest.mark.parametrize("path", ["m.lp", "m.mps"])
@pytest.mark.parametrize("build", [linear, quadratic_objective, quadratic_rows, ordered_sets])
def test_pyomo(build, path):
    assert optimum(write(build(), path)) == near(optimum(write(build(), "m.nl")))


@pytest.mark.parametrize(
    ("build", "paths"),
    [
        (linear, ["m.lp", "m.mps", "m.pip"]),
        (quadratic_objective, ["m.lp", "m.mps", "m.pip"]),
        (quadratic_rows, ["m.lp", "m.mps", "m.pip"]),
        (ordered_sets, ["m.lp", "m.mps"]),
        (polynomial, ["m.pip"]),
    ],
)
def test_scip(build, paths):
    build().write("m.nl")
    wanted = optimum("m.nl")
    for path in paths:
        scip_reading("m.nl").writeProblem(path, verbose=False)
        assert optimum(path) == near(wanted), path


@pytest.mark.parametrize("path", ["m.lp", "m.mps"])
def test_scip_with_indicators_and_sets(path):
    text = (SAMPLES / "cplex.lp").read_text().replace("Semi-Continuous\n s  t\n", "")
    Path("plain.lp").write_text(text.replace("3 <= t", "0 <= t"))
    scip_reading("plain.lp").writeProblem(path, verbose=False)
    assert optimum(path) == near(-44)  # Now t is 2.


def test_a_constraint_that_scip_left_out_is_not_passed_over():
    ordered_sets().write("m.nl")
    scip_reading("m.nl").writeProblem("m.pip", verbose=False)
    done = run("m.pip")
    assert done.returncode == 2
    assert "SCIP could not write this constraint" in done.stderr


def write_with_highs(source, path):
    home = Path(pytest.importorskip("highsbox").__file__).parent / "highs_dist"
    command = [home / "bin" / "highs", "--write_model_file", path, source]
    subprocess.run(command, env={"LD_LIBRARY_PATH": home / "lib"}, capture_output=True, timeout=120)
    return path


@pytest.mark.parametrize("path", ["h.lp", "h.mps"])
@pytest.mark.parametrize("build", [linear, quadratic_objective])
def test_highs(build, path):
    build().write("m.mps")
    assert optimum(write_with_highs("m.mps", path)) == near(optimum(write(build(), "m.nl")))


@pytest.mark.parametrize("path", ["h.lp", "h.mps"])
def test_highs_with_a_semi_continuous_variable(path):
    Path("m.lp").write_text("min\n s\nst\n s >= 1\nbounds\n 2 <= s <= 8\nsemi\n s\nend\n")
    assert optimum(write_with_highs("m.lp", path)) == near(2)


@pytest.mark.parametrize("path", ["m.lp", "m.mps"])
def test_cplex(path):
    pytest.importorskip("cplex").Cplex(str(SAMPLES / "cplex.mps")).write(path)
    assert optimum(path) == near(-42)


KEYWORDS = "bin Binary bounds end free gen general inf int max MARKER nan RANGES RHS s1 semi SOS st"
KEYWORD_OPTIMUM = -sum(range(1, len(KEYWORDS.split()) + 1))


def write_keywords_with_pulp(path):
    """The k-th variable is k at the optimum, but only if it is read as a general integer."""
    pulp = pytest.importorskip("pulp")
    problem = pulp.LpProblem("keywords")
    variables = [problem.add_variable(name, 0, 99, "Integer") for name in KEYWORDS.split()]
    problem += -pulp.lpSum(variables)
    for k, x in enumerate(variables, 1):
        problem += x <= k + 0.5, x.name.lower()  # HiGHS itself misreads a row called RHS.
    problem.writeLP(path) if path.endswith(".lp") else problem.writeMPS(path)
    return path


@pytest.mark.parametrize("path", ["m.lp", "m.mps"])
def test_keywords_as_names_from_pulp_and_pyomo(path):
    assert optimum(write_keywords_with_pulp(path)) == KEYWORD_OPTIMUM
    m = pyo.ConcreteModel()
    m.rows = pyo.ConstraintList()
    for k, name in enumerate(KEYWORDS.split(), 1):
        m.add_component(name, pyo.Var(bounds=(0, 99), domain=pyo.Integers))
        m.rows.add(m.component(name) <= k + 0.5)
    m.cost = pyo.Objective(expr=-sum(m.component_data_objects(pyo.Var)))
    assert optimum(write(m, path)) == KEYWORD_OPTIMUM


@pytest.mark.parametrize("path", ["m.lp", "m.mps"])
@pytest.mark.parametrize("writer", ["cplex", "gurobipy", "highs", "scip"])
def test_keywords_as_names_from_solvers(writer, path):
    source = write_keywords_with_pulp("source.mps")
    if writer == "cplex":
        pytest.importorskip(writer).Cplex(source).write(path)
    elif writer == "gurobipy":
        pytest.importorskip(writer).read(source).write(path)
    elif writer == "highs":
        write_with_highs(source, path)
    else:
        scip_reading(source).writeProblem(path, verbose=False)
    assert optimum(path) == KEYWORD_OPTIMUM


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("cplex.lp", -42),
        ("cplex.mps", -42),
        ("gurobi.lp", 42),
        ("gurobi.mps", 42),
        ("fixed.mps", 5),
        ("cubic.pip", 13),
        ("mixed.qplib", 26),
    ],
)
def test_sample(name, value):
    Path(f"{name}.gz").write_bytes(gzip.compress((SAMPLES / name).read_bytes()))
    assert optimum(f"{name}.gz") == near(value)


def test_the_point_has_the_names_of_the_file_and_scip_reads_it():
    write(linear(), "m.mps")
    assert "  bin(a) = 1\n" in run("m.mps").stdout
    assert "\nbin(a) 1\n" in Path("m.sol").read_text()
    scip = scip_reading("m.mps")
    point = scip.readSolFile("m.sol")
    assert scip.checkSol(point, original=True)
    assert optimum("m.mps") == near(scip.getSolObjVal(point))
