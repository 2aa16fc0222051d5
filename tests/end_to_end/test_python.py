"""Files and matrices from Python, and the child process behind every function."""

import json
import math
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np
import psutil
import pytest
from harness import EXAMPLES, endless_form
from interpreter import last_line_after_ctrl_c, output_of
from scipy import sparse

import rltasl

HARD = endless_form()


def solve_hard(**keywords):
    """Any point is feasible, but the search never ends."""
    return rltasl.solve_qp(HARD, np.zeros(120), lb=-1, ub=1, threads=1, timelim=100, **keywords)


def test_importing_loads_no_library():
    source = """
import sys, rltasl
rltasl.solve_file("model.nl")
print([name for name in ("numpy", "pyomo", "scipy", "sympy") if name in sys.modules])
"""
    assert output_of(source) == "[]\n"


def test_a_file_is_solved_under_its_names():
    result = rltasl.solve_file(EXAMPLES / "pooling.nl")
    assert (result.status, result.objective) == ("optimal", pytest.approx(360, rel=2e-4))
    assert result.bound >= result.objective
    assert list(result.x) == (EXAMPLES / "pooling.col").read_text().split()


def test_nothing_is_written_beside_the_file(folder):
    Path("model.nl").rename("-a b=c.nl")
    Path("-a b=c.sol").write_text("mine")
    assert rltasl.solve_file("-a b=c.nl").status == "optimal"
    assert sorted(path.name for path in folder.iterdir()) == ["-a b=c.nl", "-a b=c.sol"]
    assert Path("-a b=c.sol").read_text() == "mine"


def test_options_are_python_values(capsys):
    report = Path('"my" report.json ')
    result = rltasl.solve_file("model.nl", report=report, obbt=False, certificate=None, tee=True)
    assert json.loads(report.read_text()) == result.report
    assert result.report["options"]["obbt"] == "off"
    assert not Path("None").exists()
    assert result.message in capsys.readouterr().out == result.log


def test_mistakes_raise_with_their_cause():
    rltasl.solve_file("model.nl", report="run.json")
    with pytest.raises(ValueError, match="did you mean relgap"):
        rltasl.solve_file("model.nl", report="run.json", relgab=1)
    with pytest.raises(FileNotFoundError):
        rltasl.solve_file("other.nl")
    Path("cut.nl").write_text(Path("model.nl").read_text()[:700])
    with pytest.raises(ValueError, match=r"Bad file.*line"):
        rltasl.solve_file("cut.nl")


def test_a_missing_solver_is_named(monkeypatch):
    monkeypatch.setattr("shutil.which", lambda *_, **__: None)
    with pytest.raises(rltasl.SolverError, match="PATH"):
        rltasl.solve_file("model.nl")


def test_progress_brackets_the_optimum_from_any_thread():
    events = []
    with ThreadPoolExecutor() as pool:
        result = pool.submit(rltasl.solve_file, "model.nl", progress=events.append).result()
    assert events[-1].objective == pytest.approx(result.objective)
    assert all(event.objective is None or event.objective <= 360.001 for event in events)
    assert all(event.bound is None or event.bound >= 359.999 for event in events)


def test_progress_can_stop_the_solve():
    result = solve_hard(progress=lambda now: now.objective is not None and now.objective < 0)
    assert result.status == "interrupted"
    assert 0 > result.objective == pytest.approx(result.x @ HARD @ result.x / 2)


def test_an_error_in_the_callback_leaves_no_process():
    with pytest.raises(ZeroDivisionError):
        solve_hard(progress=lambda _: 1 / 0)
    assert psutil.Process().children() == []
    assert signal.getsignal(signal.SIGINT) in (signal.default_int_handler, signal.SIG_IGN)


def test_an_abort_of_the_solver_is_an_exception():
    def abort(_):
        for solver in psutil.Process().children():
            solver.rlimit(psutil.RLIMIT_CORE, (0, 0))
            solver.send_signal(signal.SIGABRT)

    with pytest.raises(rltasl.SolverError, match="signal 6"):
        solve_hard(progress=abort)


@pytest.mark.parametrize("send", [os.killpg, os.kill])
def test_ctrl_c_returns_the_best_point(send):
    source = """
import harness, numpy as np, rltasl
Q = harness.endless_form()
result = rltasl.solve_qp(Q, np.zeros(120), lb=-1, ub=1, threads=1, timelim=100,
                         progress=lambda now: print(now.objective, flush=True))
print(result.status, result.x @ Q @ result.x < 0)
"""
    assert last_line_after_ctrl_c(source, lambda line: line[0] == "-", send) == "interrupted True"


def test_a_second_ctrl_c_does_not_wait():
    source = """
import rltasl, signal
def twice(_):
    signal.raise_signal(signal.SIGINT)
    signal.raise_signal(signal.SIGINT)
try:
    rltasl.solve_file("model.nl", progress=twice)
except KeyboardInterrupt:
    print("raised")
"""
    assert output_of(source) == "raised\n"


@pytest.mark.parametrize("form", [np.array, np.ndarray.tolist, sparse.csr_matrix, sparse.coo_array])
@pytest.mark.parametrize("best", [min, max])
def test_an_unsymmetric_integer_qp_agrees_with_enumeration(form, best):
    Q = np.array([[1, 7, 0], [-2, -3, 4], [5, 0, 2]])
    c, A, E, P = np.array([1, -2, 0.5]), np.array([[1, 2, 0]]), np.array([[1, 0, -1]]), np.eye(3)
    values = [
        x @ Q @ x / 2 + c @ x
        for x in map(np.array, product(range(-3, 4), repeat=3))
        if A @ x <= 3 and E @ x == 1 and x @ P @ x / 2 + x[0] <= 7
    ]
    result = rltasl.solve_qp(
        form(Q), c, A_ub=form(A), b_ub=[3], A_eq=form(E), b_eq=1,
        quadratic=[(form(P), [1, 0, 0], 7)], lb=-3, ub=3, integers=range(3), maximize=best is max,
    )  # fmt: skip
    assert result.objective == pytest.approx(best(values))
    assert result.x @ Q @ result.x / 2 + c @ result.x == pytest.approx(best(values))


@pytest.mark.parametrize("integers", [[0], [True, False, False]])
def test_values_come_back_in_the_order_given(integers):
    result = rltasl.solve_qp(None, [1, 1, 1], lb=[0.5, 1.5, 2.5], integers=integers)
    assert result.x.tolist() == [1, 1.5, 2.5]


def test_sparse_entries_at_one_place_add_up():
    Q = sparse.coo_array(([1.0, 3.0], ([0, 0], [0, 0])), shape=(1, 1))
    assert rltasl.solve_qp(Q, [-4]).objective == pytest.approx(-2, rel=2e-4)


def test_empty_rows_and_infinite_sides_mean_what_they_say():
    rows = {"A_ub": [[0], [1]], "lb": 0, "ub": 5}
    assert rltasl.solve_qp(None, [-1], b_ub=[0, math.inf], **rows).objective == -5
    result = rltasl.solve_qp(None, [0], b_ub=[-1, math.inf], iis=True, **rows)
    assert (result.status, result.x) == ("infeasible", None)
    assert result.iis == rltasl.Iis(["A_ub[0]"], [], minimal=True)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ({"Q": [[1, math.nan], [0, 1]]}, "Q holds nan"),
        ({"Q": sparse.csr_array([[math.inf, 0], [0, 1]])}, "Q holds inf"),
        ({"Q": np.eye(3)}, r"Q has the shape \(3, 3\), not \(2, 2\)"),
        ({"Q": np.eye(2) * 1j}, "Q must hold only floats"),
        ({"Q": np.ma.masked_equal(np.eye(2), 1)}, "Q must hold only floats"),
        ({"c": [[1], [1]]}, "c has the shape"),
        ({"c": [2**53 + 1, 0]}, "c holds a number that is no double"),
        ({"c": ["1", "2"]}, "c must hold only floats"),
        ({"lb": [0, math.nan]}, "lb holds nan"),
        ({"lb": math.inf}, "lb holds inf"),
        ({"ub": [1, 1, 1]}, "ub has the shape"),
        ({"A_ub": [[1, 1]]}, "A_ub and b_ub"),
        ({"A_ub": [1, 1], "b_ub": 1}, "A_ub has the shape"),
        ({"A_eq": [[1, 1]], "b_eq": [1, 2]}, "b_eq has the shape"),
        ({"A_eq": [[1, 1]], "b_eq": math.inf}, "b_eq holds inf"),
        ({"integers": [1, 1]}, "distinct indices"),
        ({"integers": [-1]}, "distinct indices"),
        ({"integers": [True]}, "2 booleans"),
    ],
)
def test_bad_matrices_are_refused(mistake, message):
    with pytest.raises((TypeError, ValueError), match=message):
        rltasl.solve_qp(**{"Q": np.eye(2), "c": [1, 1]} | mistake)
