import json
import re
from pathlib import Path

import pyomo.environ as pyo
import pytest
from harness import read_sol, run
from pyomo.mpec import Complementarity, complements
from written import solve


def report_of(*arguments):
    assert run(*arguments, "report=run.json").returncode == 0
    return json.loads(Path("run.json").read_text())


def test_flags_describe_the_solver():
    assert re.fullmatch(r"rltasl \d+\.\d+\.\d+\n", run("-v").stdout)
    assert "also called mipgap" in run("-=").stdout
    assert "402  Stopped at the time limit" in run("-!").stdout
    assert re.match(r"clp +available", run("--engines").stdout)
    assert run("--help").stdout.startswith("Usage")
    assert run().returncode == 2


@pytest.mark.parametrize("name", ["model", "model.nl", "my modèle", "a=1.nl", "v1.2"])
def test_a_model_is_found_under_any_name(name):
    stub = name.removesuffix(".nl")
    Path("model.nl").rename(f"{stub}.nl")
    assert "Optimal: objective" in run(name).stdout
    assert read_sol(f"{stub}.sol").code == 0


def test_the_report_is_in_the_sense_of_the_model():
    report = report_of("model")
    assert (report["format"], report["status"], report["sense"]) == (1, "optimal", "maximise")
    assert report["objective"] == pytest.approx(360, rel=2e-4)
    assert report["objective"] <= report["bound"] <= report["root_bound"] + 1e-3


def test_later_sources_of_options_win(monkeypatch):
    Path("rltasl.opt").write_text("preset textbook\nseed 1\nnodelim 1001\ntimelim 101\n")
    monkeypatch.setenv("rltasl_options", "nodelim=1002 timelim=102")
    options = report_of("model", "timelim=103")["options"]
    assert [options[name] for name in ("cuts", "seed", "nodelim", "timelim")] == [
        "off",
        1,
        1002,
        103,
    ]


def test_names_stay_text():
    Path("model.col").write_bytes(b"\xef\xbb\xbfa{}\r\n\x1b[2Jb\r\ncaf\xe9\r\nd\r\ne\r\nf\r\ng\r\n")
    printed = run("model").stdout
    assert all(f"  {name} = " in printed for name in ["a{}", r"\x1B[2Jb", r"caf\xE9"])


def test_wantsol_and_outlev_choose_what_is_given():
    assert len(run("model", "wantsol=0", "outlev=0").stdout.splitlines()) == 1
    assert not Path("model.sol").exists()
    assert run("model", "-AMPL", "wantsol=0", "outlev=0").stdout == ""
    assert read_sol().code == 0


def test_objno_selects_the_objective():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(-1, 2))
    m.least = pyo.Objective(expr=m.x**3)
    m.most = pyo.Objective(expr=m.x**2, sense=pyo.maximize)
    m.write("model.nl")
    values = [report_of("model", f"objno={n}")["objective"] for n in (0, 1, 2)]
    assert values == pytest.approx([0, -1, 4], abs=1e-3)
    assert "objno 1 0" in Path("model.sol").read_text()


@pytest.mark.parametrize(
    ("target", "nearest"), [((1.5, 4), (1, 4)), ((1.5, -3), (3, -3)), ((2, 1.5), (2, 1))]
)
def test_complementarity_with_both_bounds_is_kept(target, nearest):
    """The nearest point at which 1 <= x <= 3 complements y - 1. Pyomo cannot write it."""
    header = "g3 1 1 0,2 1 1 0 0,0 1 1 0 1 1,0 0,0 2 0,0 0 0 1,0 0 0 0 0,1 0,0 0,0 0 0 0 0"
    distance = "O0 0,o0,o5,o1,v0,n{},n2,o5,o1,v1,n{},n2".format(*target)
    lines = f"{header},C0,n-1,{distance},r,5 3 1,b,0 1 3,0 -5 5,k1,0,J0 1,1 1,"
    Path("model.nl").write_text(lines.replace(",", "\n"))
    run("model")
    assert read_sol().code == 0
    assert read_sol().point == pytest.approx(nearest, abs=0.02)


@pytest.mark.parametrize(
    ("rows", "segments", "code"),
    [
        (0, "O0 0,n0,x0,b", 0),
        (0, "O0 1,n3,x0,b", 0),
        (1, "C0,o44,n0,O0 0,n0,x0,r,1 2,b,k-1,J0 0", 0),
        (1, "C0,o44,n0,O0 0,n0,x0,r,2 2,b,k-1,J0 0", 200),
    ],
)
def test_a_model_without_variables_is_answered(rows, segments, code):
    """As JuMP writes it. JuMP wants its own counts back, and a line with objno 0."""
    header = f"g3 1 1 0,0 {rows} 1 0 0 0,{rows} 1,0 0,0 0 0,0 0 0 1,0 0 0 0 0,0 0,0 0,0 0 0 0 0"
    Path("model.nl").write_text(f"{header},{segments},".replace(",", "\n"))
    assert run("model.nl", "-AMPL").returncode == 0
    assert (
        f"\nOptions\n3\n1\n1\n0\n{rows}\n0\n0\n0\nobjno 0 {code}\n" in Path("model.sol").read_text()
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_a_second_bound_is_no_part_of_a_complementarity_from_pyomo(sign):
    """At its far bound, y must not let x be negative."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(-5, 5))
    m.y = pyo.Var(bounds=(-5, 5))
    m.either = Complementarity(expr=complements(m.x >= 0, m.y >= 0 if sign > 0 else m.y <= 0))
    m.cost = pyo.Objective(expr=m.x - sign * m.y)
    pyo.TransformationFactory("mpec.nl").apply_to(m)
    m.write("model.nl")
    assert report_of("model")["objective"] == pytest.approx(-5)


def test_an_indicator_as_ampl_writes_it():
    """Beside logical rows, its header does not count the entries of G."""
    header = "g3 1 1 0,3 0 1 0 0 1,0 0,0 0,2 0 0,0 0 0 1,0 0 0 1 0,0 2,0 0,0 0 0 0 0"
    lines = "L0,o72,o24,v1,n1,o23,v0,n2,n1,O0 1,n0,b,0 0 5,0 0 1,0 0 1,k2,0,0,G0 3,0 1,1 4,2 1"
    Path("model.nl").write_text(f"{header},{lines},".replace(",", "\n"))
    assert report_of("model")["objective"] == pytest.approx(7)


def test_crossed_bounds_mean_infeasible():
    Path("model.nl").write_text(Path("model.nl").read_text().replace("0 0.8 3.2", "0 3.2 0.8"))
    assert run("model").returncode == 0
    assert (read_sol().code, read_sol().point) == (200, [])


@pytest.mark.parametrize(
    ("edit", "argument", "code", "cause"),
    [
        (str, "relgab=0.1", 501, "did you mean relgap?"),
        (str, "--fast", 501, "unknown flag --fast"),
        (str, "objno=2", 501, "objno is 2"),
        (str, "report=nowhere/run.json", 501, "cannot write nowhere/run.json"),
        (str, "report=./model.nl", 501, "would overwrite"),
        (lambda text: text[: text.index("G0")], "seed=0", 502, "cut short"),
        (lambda text: text.replace("o2", "o48", 1), "seed=0", 500, "_scon[1] applies atan2"),
    ],
)
def test_a_mistake_gets_one_line_and_a_code(edit, argument, code, cause):
    Path("model.nl").write_text(edit(Path("model.nl").read_text()))
    direct = run("model", argument)
    assert direct.returncode == 2
    assert cause in direct.stderr
    assert len(direct.stderr.splitlines()) == 1
    assert not Path("model.sol").exists()

    assert run("model", "-AMPL", argument).returncode == 0
    assert (read_sol().code, read_sol().point) == (code, [])
    assert cause in read_sol().message


@pytest.mark.parametrize("content", [None, b"", b"\x89PNG\r\n", b"g3 1 1 0\n 7"])
def test_a_file_without_a_header_leaves_no_answer(content):
    run("model")
    Path("model.nl").unlink()
    if content is not None:
        Path("model.nl").write_bytes(content)
    process = run("model", "-AMPL")
    assert process.returncode == 2
    assert re.fullmatch(r"Bad file: .*model\.nl.*\n", process.stderr)
    assert not Path("model.sol").exists()


def test_the_report_has_the_plan_and_the_statistics():
    report = solve("min x^4 - x*y^2 + y; x*x + y*y <= 1.3", {"x": (-1, 1), "y": (-1, 1)})
    assert report["plan"] == {
        "method": "tree",
        "bounder": "simplex",
        "integers": "tree",
        "auxbounds": "tight",
        "threads": 1,
    }
    assert report["options"]["bounder"] == "auto"
    assert report["engine_assertions"] == 0
    tallies = report["statistics"]
    kinds = {tally["kind"] for tally in tallies}
    assert kinds >= {"presolve", "propagator", "separator", "heuristic", "bounder", "node"}
    assert all(0 <= tally["successes"] <= tally["calls"] for tally in tallies)
    # Every node that was made has left, and each split makes two.
    nodes = {tally["name"]: tally["calls"] for tally in tallies if tally["kind"] == "node"}
    assert sum(nodes.values()) == 1 + 2 * nodes["split"] >= report["nodes"]


def test_the_statistics_are_printed_on_request():
    assert "Successes" not in run("model").stdout
    table = run("model", "stats=on").stdout.split("Successes")[1]
    assert "propagator    intervals" in table
