import csv
import json
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import pyomo.environ as pyo
import pytest
from distributed import Client

import rltasl_bench
from rltasl_bench.runs import Verdict
from rltasl_bench.store import Store
from rltasl_bench.study import paper
from rltasl_bench.study.cli import main
from rltasl_bench.study.grid import Results

EXAMPLES = Path(__file__).parents[2] / "examples"
NARROW = ["--engines=clp", "--tightening=off", "--no-controls"]


def read_csv(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_a_study_of_the_examples(tmp_path, solver, write_model, capsys):
    odd = "_<b>$\\bad$"  # Markup to a browser and to Matplotlib.
    for size in range(2, 12):
        write_model(tmp_path / odd / f"chain{size}.nl", size)
    out = tmp_path / "out"
    command = ["run", str(EXAMPLES), str(tmp_path / odd), f"--out={out}", f"--solver={solver}"]
    command += ["--engines=clp", "--seconds=1", "--jobs=2"]
    assert main([*command, *NARROW]) == 0
    assert main(command) == 0
    models = 10 + len(list(EXAMPLES.rglob("*.nl")))
    assert models > 10
    assert f"{5 * models} runs to make, {3 * models} stored" in capsys.readouterr().err

    assert main(["report", str(out), "--easy=1e-9"]) == 0
    assert {row["verdict"] for row in read_csv(out / "runs.csv")} <= {"solved", "open"}
    assert len(read_csv(out / "features.csv")) == models
    rivals = {"tight", "reversed variables", "reversed constraints"}
    assert {row["rival"] for row in read_csv(out / "variations.csv")} == {*rivals, "fixed tree"}
    assert {row["rival"] for row in read_csv(out / "learning.csv")} == rivals
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "_&lt;b&gt;" in page
    assert odd not in page
    assert page.count("src=") == page.count('src="data:') > 0


def test_the_manuals_table_comes_from_the_stored_runs():
    folder = EXAMPLES.parent / "bench/study"
    runs = Store(folder, "study").runs.values()
    table = paper.markdown(paper.lines(Results(runs), easy_seconds=0.5))
    assert table.count("\n") > 40
    assert table in (EXAMPLES.parent / "docs/study.md").read_text(encoding="utf-8")
    listed = {line for path in folder.glob("*.txt") for line in path.read_text().split()}
    assert listed == {f"{run.folder}/{run.name}.nl" for run in runs}


def test_a_crash_is_recorded_and_retried_on_request(tmp_path, write_model, wrap_solver, capsys):
    mended = tmp_path / "mended"
    solver = wrap_solver(
        f"if 'auxbounds=tight' in sys.argv and not os.path.exists({str(mended)!r}):\n"
        "    os.kill(os.getpid(), 9)"
    )
    model = write_model(tmp_path / "set/m.nl")
    command = ["run", str(model), f"--out={tmp_path}", f"--solver={solver}", "--jobs=1", *NARROW]
    assert main(command) == 0
    assert main(["report", str(tmp_path)]) == 0
    assert "killed by signal 9" in (tmp_path / "report.html").read_text(encoding="utf-8")
    mended.touch()
    assert main(command) == 0
    assert capsys.readouterr().out.count("3 runs, 1 failed") == 2
    assert main([*command, "--retry-failed"]) == 0
    assert "3 runs, 0 failed" in capsys.readouterr().out


def test_the_method_is_a_factor_and_ill_conditioned_runs_are_counted(tmp_path, solver):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(0, 1))
    model.objective = pyo.Objective(expr=5 * model.x**10 - 3 * model.x**2)
    (tmp_path / "ds").mkdir()
    model.write(str(tmp_path / "ds/bowl.nl"), format="nl")
    shutil.copy(EXAMPLES / "pooling.nl", tmp_path / "ds")
    command = ["run", str(tmp_path / "ds"), f"--out={tmp_path}", f"--solver={solver}", *NARROW]
    assert main([*command, "--methods=dual,newton"]) == 2
    assert main([*command, "--methods=dual, Primal", "--jobs=1"]) == 0
    assert main(["report", str(tmp_path)]) == 0
    counted = [row for row in read_csv(tmp_path / "variations.csv") if row["metric"] == "L-Time"]
    assert [(row["method"], row["instances"]) for row in counted] == [
        ("dual", "1"),
        ("primal", "1"),
    ]
    loose = Store(tmp_path, "study").runs["ds", "pooling", "clp/off/loose/dual"]
    assert float(counted[0]["before"]) == pytest.approx(loose.engine_seconds / loose.nodes)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Ill-conditioned runs: 2" in page
    assert "format 1" not in page
    table = (tmp_path / "paper.md").read_text(encoding="utf-8").splitlines()
    assert "*Clp, paper* | −14 (177) | −61 (37)" in table[2]
    assert len(table) == 5


def test_engines_whose_licence_forbids_benchmarks_must_be_named(
    tmp_path, write_model, wrap_solver, capsys
):
    solver = wrap_solver(
        "if '--engines' in sys.argv:\n"
        "    sys.exit(print('clp available\\ngurobi available\\nxpress available'))\n"
        "sys.argv = [word for word in sys.argv if not word.startswith('lpsolver')]"
    )
    model = write_model(tmp_path / "set/m.nl")
    command = [
        "run",
        str(model),
        f"--out={tmp_path}",
        f"--solver={solver}",
        "--jobs=1",
        *NARROW[1:],
    ]
    for named, engines in (([], {"clp"}), (["--engines=xpress"], {"clp", "xpress"})):
        assert main([*command, *named]) == 0
        assert "licence of xpress forbids publishing" in capsys.readouterr().err
        labels = {key[2].split("/")[0] for key in Store(tmp_path, "study").runs}
        assert labels == {"features", *engines}


def test_an_unknown_engine_is_refused_before_any_run(tmp_path, solver, capsys):
    out = tmp_path / "out"
    assert main(["run", str(EXAMPLES), f"--out={out}", f"--solver={solver}", "--engines=x"]) == 2
    assert "'x' is not available" in capsys.readouterr().err
    assert not out.exists()


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    """The address of a scheduler on loopback, and the processes of its two workers."""
    monkeypatch.setenv("PYTHONPATH", str(Path(rltasl_bench.__file__).parents[1]))
    contact = tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def start(*arguments):
            local = ["--host=127.0.0.1", "--dashboard-address=127.0.0.1:0", "--no-dashboard"]
            command = [sys.executable, "-m", "dask", *arguments, f"--scheduler-file={contact}"]
            process = stack.enter_context(subprocess.Popen([*command, *local]))
            stack.callback(process.kill)
            return process

        start("scheduler", "--port=0")
        workers = [start("worker", "--nthreads=1", "--no-nanny") for _ in range(2)]
        deadline = time.monotonic() + 120
        while not (contact.exists() and contact.read_text().endswith("}")):
            assert time.monotonic() < deadline, "the scheduler did not start"
            time.sleep(0.1)
        address = json.loads(contact.read_text())["address"]
        with Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, workers


def test_no_run_is_lost_with_a_worker(tmp_path, write_model, wrap_solver, cluster):
    address, workers = cluster
    struck = tmp_path / "struck"
    solver = wrap_solver(
        f"if 'auxbounds=tight' in sys.argv and os.getppid() == {workers[0].pid}:\n"
        f"    open({str(struck)!r}, 'w').close()\n"
        "    os.kill(os.getppid(), 9)\n"
        "    sys.exit()"
    )
    for size in range(2, 22):
        write_model(tmp_path / f"set/m{size}.nl", 2, upper=size)
    command = ["run", str(tmp_path / "set"), f"--out={tmp_path}", f"--solver={solver}", *NARROW]
    assert main([*command, f"--scheduler={address}"]) == 0
    assert struck.exists()
    assert workers[0].wait(timeout=60) == -9
    store = Store(tmp_path, "study")
    assert len(store.runs) == len(store.path.read_text().splitlines()) - 1 == 60
    assert all(run.verdict is not Verdict.FAILED for run in store.runs.values())
