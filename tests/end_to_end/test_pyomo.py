import math

import pyomo.environ as pyo
import pytest
from harness import hard_model
from pyomo.mpec import Complementarity, complements
from pyomo.opt import TerminationCondition

import rltasl


def solved(model, solver="asl:rltasl", **keywords):
    results = pyo.SolverFactory(solver).solve(model, **keywords)
    assert results.solver.termination_condition == TerminationCondition.optimal
    return results


def square(lower, upper):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(lower, upper))
    m.y = pyo.Var(bounds=(lower, upper))
    return m


def test_options_arrive_as_python_values(folder):
    m = square(-1, 2)
    m.n = pyo.Var(domain=pyo.Integers, bounds=(-3, 3))
    m.shared = pyo.Expression(expr=m.x * m.y + m.x)
    m.cap = pyo.Constraint(expr=(-1.5, m.shared * m.n, 4))
    m.cost = pyo.Objective(expr=m.shared + (m.n - 0.8) ** 2)
    report = folder / "my run.json"
    options = {"obbt": True, "threads": 1.0, "lim:time": 60, "report": str(report)}
    solved(m, options=options, symbolic_solver_labels=True)
    assert (m.x.value, m.y.value, m.n.value) == pytest.approx((-1, 2, 0), abs=1e-3)
    assert report.exists()


@pytest.mark.parametrize(("order", "best"), [(1, 9), (2, 10)])
def test_ordered_sets_are_kept(order, best):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3), bounds=lambda _, i: (0, [2, 1, 3][i]))
    m.few = pyo.SOSConstraint(var=m.x, sos=order)
    m.size = pyo.Objective(expr=sum(x**2 for x in m.x.values()), sense=pyo.maximize)
    solved(m)
    assert m.size() == pytest.approx(best, rel=2e-4)


@pytest.mark.parametrize(
    ("condition", "target", "nearest"),
    [
        (lambda x, y: complements(x >= 0, y >= 0), (1, 2), (0, 2)),
        (lambda x, y: complements(x >= 1, y >= x), (3, 2), (2.5, 2.5)),
        (lambda x, y: complements(x <= 1, y >= 0), (0, 3), (1, 3)),
    ],
)
def test_complementarity_is_kept(condition, target, nearest):
    m = square(-5, 5)
    m.either = Complementarity(expr=condition(m.x, m.y))
    m.distance = pyo.Objective(expr=(m.x - target[0]) ** 2 + (m.y - target[1]) ** 2)
    solved(m)
    assert (m.x.value, m.y.value) == pytest.approx(nearest, abs=0.02)


@pytest.mark.parametrize(
    ("bounds", "objective", "least"),
    [
        ((0.5, 4), lambda x, y: x + y + 8 / (x * y), 6),
        ((0, 4), lambda x, y: x - 2 * pyo.sqrt(x) + y**0.6, -1),
        ((1, 9), lambda x, y: x**-0.5 - y**1.5, 1 / 3 - 27),
        ((0, 1), lambda x, y: pyo.sqrt((x - 2) ** 2 + (y + 1) ** 2), math.sqrt(2)),
        ((0, 2e6), lambda x, y: (x - 1e6) ** 4 + (y - 5e5) ** 2 + 1, 1),
    ],
)
def test_rewritten_expressions_have_their_true_optimum(bounds, objective, least):
    m = square(*bounds)
    m.cost = pyo.Objective(expr=objective(m.x, m.y))
    solved(m)
    assert m.cost() == pytest.approx(least, rel=2e-4)


def test_the_plugin_gives_both_bounds_and_duals():
    m = square(-5, 5)
    m.disc = pyo.Constraint(expr=m.x**2 + m.y**2 <= 2)
    m.gain = pyo.Objective(expr=m.x + m.y, sense=pyo.maximize)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert isinstance(pyo.SolverFactory("rltasl"), rltasl.Rltasl)
    problem = solved(m, "rltasl").problem
    assert problem.lower_bound == pytest.approx(m.gain())
    assert 2 - 1e-6 <= problem.upper_bound <= 2.001
    assert m.dual[m.disc] == pytest.approx(0.5, abs=1e-3)


def test_the_plugin_keeps_the_best_point_at_the_time_limit():
    m = hard_model()
    results = pyo.SolverFactory("rltasl").solve(m, timelimit=3, options={"threads": 1})
    assert results.solver.termination_condition == TerminationCondition.maxTimeLimit
    assert results.problem.upper_bound == pytest.approx(m.cost())


def test_the_plugin_names_other_endings():
    solver = pyo.SolverFactory("rltasl")
    m = square(0, 1)
    m.impossible = pyo.Constraint(expr=m.x * m.y >= 2)
    assert solver.solve(m).solver.termination_condition == TerminationCondition.infeasible
    with pytest.raises(ValueError, match="did you mean relgap"):
        solver.solve(m, options={"relgab": 1})

    m.wave = pyo.Objective(expr=(-2) ** m.x)
    results = solver.solve(m, load_solutions=False, symbolic_solver_labels=True)
    assert results.solver.termination_condition == TerminationCondition.invalidProblem
    assert "wave has a variable in the exponent" in results.solver.message
