"""What the two plugins add to Pyomo. rltasl_v2 is the new one behind the old interface."""

import io
import math
import os
import re

import pyomo.environ as pyo
import pyomo.kernel as pmo
import pytest
from harness import RLTASL, hard_model
from interpreter import last_line_after_ctrl_c, output_of
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition
from pyomo.gdp import Disjunction
from pyomo.solvers.plugins.solvers.ASL import ASL

import rltasl  # noqa: F401

both = pytest.mark.parametrize("plugin", ["rltasl", "rltasl_v2"])
TOLERANT = {"raise_exception_on_nonoptimal_result": False}


def ending(plugin, model, **keywords):
    return str(pyo.SolverFactory(plugin).solve(model, **keywords).solver.termination_condition)


def cubic():
    """The least value is −26, at (2, −2)."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(-3, 3))
    m.n = pyo.Var(bounds=(-3, 3), domain=pyo.Integers)
    m.disc = pyo.Constraint(expr=m.x**2 + m.n**2 <= 8)
    m.cost = pyo.Objective(expr=m.x**3 * m.n - m.x * m.n**2 + m.n)
    return m


def gains(*values):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(len(values)), bounds=(0, 1))
    m.gain = pyo.Objective(expr=sum(v * m.x[i] for i, v in enumerate(values)), sense=pyo.maximize)
    return m


def printed(model):
    text = io.StringIO()
    model.pprint(text)
    return text.getvalue()


@both
def test_sets_that_overlap_all_hold(plugin):
    m = gains(1, 1.5, 1)
    m.left = pyo.SOSConstraint(var=m.x, index=[0, 1], sos=1)
    m.right = pyo.SOSConstraint(var=m.x, index=[1, 2], sos=1)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert ending(plugin, m) == "optimal"
    assert [x.value for x in m.x.values()] == pytest.approx([1, 0, 1])
    assert not m.dual


@both
def test_a_member_in_no_row_still_parts_its_neighbours(plugin):
    m = gains(1, 0, 2)
    m.adjacent = pyo.SOSConstraint(var=m.x, sos=2)
    assert (ending(plugin, m), m.gain()) == ("optimal", pytest.approx(2))


@both
def test_a_fixed_member_counts(plugin):
    m = gains(1, 2, 3)
    m.x[0].fix(0.5)
    m.one = pyo.SOSConstraint(var=m.x, sos=1)
    assert (ending(plugin, m), m.gain()) == ("optimal", pytest.approx(0.5))


@both
def test_weights_need_not_be_whole(plugin):
    m = gains(2, 1, 3)
    m.adjacent = pyo.SOSConstraint(var=m.x, sos=2, weights={0: 0.25, 1: 0.75, 2: 0.5})
    assert (ending(plugin, m), m.gain()) == ("optimal", pytest.approx(5))


@both
def test_the_model_is_as_it_was_even_if_writing_fails(plugin):
    m = gains(1, 1, 1)
    m.left = pyo.SOSConstraint(var=m.x, index=[1, 0], sos=1, weights={0: 7.5, 1: 2})
    m.too_many = pyo.SOSConstraint(var=m.x, sos=3)
    before = printed(m)
    with pytest.raises(ValueError, match="too_many"):
        ending(plugin, m)
    assert printed(m) == before


def state_set(block, number, members):
    block.sosno = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    block.ref = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    for weight, x in enumerate(members):
        block.sosno[x], block.ref[x] = number, weight / 4


@both
def test_a_set_in_suffixes_keeps_a_member_that_is_in_no_row(plugin):
    m = gains(3, 4, 0)
    state_set(m, -1, [m.x[0], m.x[2], m.x[1]])
    before = [list(m.component_objects(active=True)), len(m.sosno)]
    assert (ending(plugin, m), m.gain()) == ("optimal", pytest.approx(4))
    assert [list(m.component_objects(active=True)), len(m.sosno)] == before


@both
def test_a_set_in_the_suffixes_of_a_block_keeps_a_fixed_member_of_an_array(plugin):
    m = gains(1, 2, 3)
    m.x[0].fix(0.5)
    m.part = pyo.Block()
    state_set(m.part, 1, [m.x])
    m.part.sosno[m.x[1]] = 0
    assert (ending(plugin, m), m.gain()) == ("optimal", pytest.approx(2.5))


def test_kernel_sets_in_suffixes_are_kept():
    m = pmo.block()
    m.x = pmo.variable_list(pmo.variable(lb=0, ub=1) for _ in range(3))
    m.gain = pmo.objective(m.x[0] + 2 * m.x[2], sense=pmo.maximize)
    m.sosno = pmo.suffix(((x, -1) for x in m.x), direction=pmo.suffix.EXPORT)
    m.ref = pmo.suffix(((x, k) for k, x in enumerate(m.x)), direction=pmo.suffix.EXPORT)
    assert (ending("rltasl", m), m.gain()) == ("optimal", pytest.approx(2))


def test_kernel_sets_are_solved_or_refused():
    m = pmo.block()
    m.x = pmo.variable_list(pmo.variable(lb=0, ub=1) for _ in range(3))
    m.gain = pmo.objective(m.x[0] + 2 * m.x[2], sense=pmo.maximize)
    m.adjacent = pmo.sos2(m.x)
    assert (ending("rltasl", m), m.gain()) == ("optimal", pytest.approx(2))
    m.other = pmo.sos1(m.x)
    with pytest.raises(ValueError, match="in another set"):
        ending("rltasl", m)


@both
@pytest.mark.parametrize("scale", [1, 1e8])
def test_a_gap_of_zero_keeps_the_point(plugin, scale):
    m = cubic()
    m.cost.expr *= scale
    ending(plugin, m, options={"mipgap": 0, "mipgapabs": 0})
    assert (m.x.value, m.n.value) == pytest.approx((2, -2))


def test_a_warm_start_is_the_first_point():
    m = hard_model()
    for i, x in m.x.items():
        x.value = (-1) ** (i // 3)
    start = m.cost()
    solver = pyo.SolverFactory("rltasl")
    assert solver.warm_start_capable()
    results = solver.solve(m, warmstart=True, options={"objstop": start + 1e-6, "threads": 1})
    assert str(results.solver.termination_condition) == "minFunctionValue"
    assert m.cost() == pytest.approx(start)


def test_gdpopt_gets_the_bounds_that_it_prunes_by():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(0, 9))
    m.where = Disjunction(expr=[[(m.x - centre) ** 2 <= 1] for centre in (1, 7, 4)])
    m.distance = pyo.Objective(expr=(m.x - 5.7) ** 2)
    pyo.SolverFactory("gdpopt.lbb").solve(m, minlp_solver="rltasl")
    assert m.x.value == pytest.approx(6, abs=1e-3)


@both
def test_gdpopt_goes_on_after_an_infeasible_problem(plugin):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(0, 9))
    m.where = Disjunction(expr=[[m.x <= 1], [m.x >= 8], [m.x**2 >= 90]])
    m.distance = pyo.Objective(expr=(m.x - 7) ** 2)
    solvers = dict.fromkeys(["mip_solver", "nlp_solver", "minlp_solver"], plugin)
    pyo.SolverFactory("gdpopt.ric").solve(m, **solvers)
    assert m.x.value == pytest.approx(8, abs=1e-3)
    m.far = pyo.Constraint(expr=m.x >= 10)
    m.del_component(m.where)
    m.del_component(m.where_disjuncts)
    assert ending(plugin, m) == "infeasible"


@pytest.mark.parametrize(
    ("name", "keywords"),
    [("asl:rltasl", {}), ("asl", {"solver": "rltasl"}), (f"asl:{RLTASL}", {}), (RLTASL, {})],
)
def test_each_way_to_name_the_program_gives_the_plugin(name, keywords):
    m = gains(1, 0, 2)
    m.adjacent = pyo.SOSConstraint(var=m.x, sos=2)
    results = pyo.SolverFactory(name, **keywords).solve(m)
    assert (m.gain(), results.problem.upper_bound) == pytest.approx((2, 2), abs=1e-3)


def test_other_solvers_keep_pyomos_own_interface():
    class Derived(pyo.SolverFactory.get_class("asl")):
        pass

    assert type(pyo.SolverFactory("asl:ipopt")) is ASL
    assert type(Derived()) is Derived


@both
def test_reduced_costs_are_the_slopes_at_the_bounds(plugin):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3), bounds=(1, 3))
    m.cost = pyo.Objective(expr=m.x[0] ** 2 + (m.x[1] - 2) ** 2 - m.x[2] ** 2)
    m.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    assert ending(plugin, m) == "optimal"
    assert [m.rc[x] for x in m.x.values()] == pytest.approx([2, 0, -6], abs=1e-3)


@both
def test_the_suffix_iis_marks_an_infeasible_set(plugin):
    m = gains(1, 1, 1)
    m.harmless = pyo.Constraint(expr=m.x[1] + m.x[2] <= 1)
    m.far = pyo.Constraint(expr=m.x[0] >= 2)
    m.iis = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    if plugin == "rltasl":
        assert ending(plugin, m) == "infeasible"
    else:
        results = SolverFactory("rltasl").solve(m, load_solutions=False, **TOLERANT)
        results.solution_loader.load_import_suffixes()
    assert {component.name for component in m.iis} == {"far", "x[0]"}


@pytest.mark.parametrize(
    ("plugin", "send", "condition"),
    [("rltasl", os.killpg, "userInterrupt"), ("rltasl_v2", os.kill, "resourceInterrupt")],
)
def test_ctrl_c_loads_the_best_point(plugin, send, condition):
    source = f"""
import rltasl, pyomo.environ as pyo, harness
m = harness.hard_model()
results = pyo.SolverFactory("{plugin}").solve(m, tee=True, timelimit=100, options={{"threads": 1}})
print(results.solver.termination_condition, results.problem.upper_bound, m.cost())
"""
    row_with_a_negative_best = re.compile(r"\|\s+\S+\s+-\d\S*\s+\S+ \|").search
    shown, best, cost = last_line_after_ctrl_c(source, row_with_a_negative_best, send).split()
    assert shown == condition
    assert float(cost) == pytest.approx(float(best))
    assert float(cost) < 0


@pytest.mark.parametrize(
    "imports",
    [
        "import rltasl; import pyomo.environ",
        "import pyomo.environ; import rltasl",
        "import rltasl, importlib.util; importlib.util.find_spec('pyomo')",
        "from rltasl import *; Rltasl()",
    ],
)
def test_the_order_of_imports_does_not_matter(imports):
    source = f"""{imports}
from pyomo.opt import SolverFactory as old
from pyomo.contrib.solver.common.factory import SolverFactory as new
print(type(old("rltasl")).__name__, type(new("rltasl")).__name__)
"""
    assert output_of(source) == "Rltasl RltaslV2\n"


def test_the_new_interface_takes_its_standard_settings(folder):
    m = cubic()
    solver = SolverFactory("rltasl")
    assert solver.available()
    log = io.StringIO()
    results = solver.solve(m, rel_gap=0.001, threads=1, time_limit=99, tee=log, working_dir="kept")
    assert results.termination_condition == TerminationCondition.convergenceCriteriaSatisfied
    assert results.solver_version == solver.version()
    assert results.objective_bound <= results.incumbent_objective == pytest.approx(m.cost())
    assert m.cost() == pytest.approx(-26, rel=1e-3)
    options = results.extra_info.report["options"]
    assert (options["relgap"], options["threads"], options["timelim"]) == (0.001, 1, 99)
    assert "Optimal" in log.getvalue() == results.solver_log
    assert list(folder.glob("kept/*/model.nl"))


def test_the_new_interface_loads_on_request():
    m = gains(1, 1)
    m.disc = pyo.Constraint(expr=m.x[0] ** 2 + m.x[1] ** 2 <= 0.5)
    solver = SolverFactory("rltasl")
    with pytest.raises(util.NoDualsError, match="duals=on"):
        solver.solve(m, load_solutions=False).solution_loader.get_duals()
    loader = solver.solve(m, load_solutions=False, solver_options={"duals": True}).solution_loader
    assert m.x[0].value is None
    assert loader.get_vars([m.x[0]])[m.x[0]] == pytest.approx(0.5, abs=1e-2)
    assert loader.get_duals() == {m.disc: pytest.approx(1, abs=1e-2)}


def test_the_new_interface_names_other_endings():
    solver = SolverFactory("rltasl")
    m = cubic()
    results = solver.solve(m, load_solutions=False, solver_options={"cutoff": -30}, **TOLERANT)
    assert results.termination_condition == TerminationCondition.objectiveLimit
    with pytest.raises(ValueError, match="did you mean relgap"):
        solver.solve(m, solver_options={"relgab": 1})

    m.far = pyo.Constraint(expr=m.x * m.n >= 5)
    with pytest.raises(util.NoOptimalSolutionError, match="Infeasible"):
        solver.solve(m)
    with pytest.raises(util.NoSolutionError):
        solver.solve(m, **TOLERANT)
    results = solver.solve(m, load_solutions=False, **TOLERANT)
    assert results.termination_condition == TerminationCondition.provenInfeasible
    assert results.solution_status == SolutionStatus.noSolution
    assert (results.incumbent_objective, results.objective_bound) == (None, -math.inf)

    m.wave = pyo.Constraint(expr=(-2) ** m.x <= 1)
    with pytest.raises(util.IncompatibleModelError, match="wave"):
        solver.solve(m, symbolic_solver_labels=True)
    results = solver.solve(pyo.ConcreteModel(), load_solutions=False, **TOLERANT)
    assert results.termination_condition == TerminationCondition.emptyModel
    assert not SolverFactory("rltasl", executable="nowhere").available()
