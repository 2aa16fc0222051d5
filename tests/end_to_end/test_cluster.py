"""rltasl-cluster, with a real scheduler and worker processes on loopback."""

import gzip
import json
import logging
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psutil
import pyomo.environ as pyo
import pytest
from distributed import Client, LocalCluster
from harness import RLTASL, ROOT, hard_model, read_sol
from lattice_models import PLAIN, lattice_model
from written import write

import rltasl

PACKAGES = str(ROOT / "packaging" / "python")
COMMAND = [sys.executable, "-m", "rltasl_cluster"]


@pytest.fixture(autouse=True)
def packages(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", PACKAGES)


@pytest.fixture(scope="module")
def dask():
    path = f"{RLTASL.parent}{os.pathsep}{os.environ['PATH']}"
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
            env={"PATH": path},
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


@contextmanager
def started(dask, *options, model="model"):
    where = [] if dask is None else ["--scheduler", dask.scheduler.address]
    command = [*COMMAND, model, "threads=1", "report=run.json", *where, *options]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def report_of(process):
    assert process.wait(timeout=200) == 0
    return json.loads(Path("run.json").read_text())


def solve_on(dask, *options):
    with started(dask, *options) as process:
        return report_of(process)


def eventually(find):
    deadline = time.monotonic() + 120
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def tasks_done():
    return Path("trace").read_text().count("\n") - 1 if Path("trace").exists() else 0


def busy_worker():
    """A worker process of this one's whose solver is running."""
    for process in psutil.Process().children(recursive=True):
        try:
            if "resume=task" in process.cmdline():
                return process.parent()
        except psutil.Error:
            continue
    return None


TINY_TASKS = *PLAIN.split(), "--task-seconds=0.01", "--trace=trace"


@pytest.mark.parametrize("seed", range(3))
def test_tiny_tasks_agree_with_enumeration(dask, seed):
    text, variables, optimum = lattice_model(seed, count=5)
    write(text, variables, {})
    report = solve_on(dask, *TINY_TASKS)
    assert (report["status"], report["objective"]) == ("optimal", optimum)
    assert read_sol().code == 0
    assert tasks_done() >= 3


def test_tasks_heed_the_cutoff_and_leave_the_log_file_alone(dask):
    text, variables, optimum = lattice_model(0, count=6)
    write(text, variables, {})
    report = solve_on(dask, *TINY_TASKS, f"cutoff={optimum - 1}", f"logfile={Path.cwd()}/log")
    assert (report["status"], report["bound"]) == ("cutoff", optimum - 1)
    assert tasks_done() >= 1
    assert Path("log").read_text().count("Minimising") == 1


def test_tasks_read_a_model_in_another_format(dask):
    weights = [(7 * k * k) % 31 + 20 for k in range(14)]
    names = [f"x{k}" for k in range(len(weights))]
    room = sum(weights) // 2
    row = " + ".join(f"{weight} {name}" for weight, name in zip(weights, names, strict=True))
    value = " + ".join(f"{weight + 9} {name}" for weight, name in zip(weights, names, strict=True))
    text = f"Maximize\n {value}\nSubject To\n {row} <= {room}\nBinary\n {' '.join(names)}\nEnd\n"
    Path("sack.lp.gz").write_bytes(gzip.compress(text.encode()))
    best = {0: 0}
    for weight in weights:
        for used, worth in list(best.items()):
            if used + weight <= room:
                best[used + weight] = max(best.get(used + weight, 0), worth + weight + 9)
    with started(dask, *TINY_TASKS, model="sack.lp.gz") as process:
        report = report_of(process)
    assert (report["status"], report["objective"]) == ("optimal", max(best.values()))
    assert tasks_done() >= 1


def test_independent_parts_go_to_the_cluster_too(dask):
    text, variables, optimum = lattice_model(1, parts=2, count=7)
    write(text, variables, {})
    report = solve_on(dask, *TINY_TASKS, "--task-seconds=0.3")
    assert (report["plan"]["method"], report["objective"]) == ("components", optimum)
    assert report["status"] == "optimal"
    assert tasks_done() >= 1


def test_the_client_goes_on_with_the_moments(dask):
    """They close this gap, which the tree hardly narrows, but are not due until it is lent out."""
    terms = (
        f"(x{k}**2 - x{k + 1})**2 + (x{k}*x{min(50, k + 6)} - {1 + k % 3})**2" for k in range(50)
    )
    write("min " + " + ".join(terms), {f"x{k}": (-3, 3) for k in range(51)}, {})
    report = solve_on(
        dask, "--task-seconds=0.3", "--trace=trace", "obbt=off", "relgap=0.01", "nodelim=5000"
    )
    assert report["status"] == "optimal"
    assert tasks_done() >= 1


def test_a_worker_killed_in_a_task_costs_only_that(dask):
    text, variables, optimum = lattice_model(1, count=7)
    write(text, variables, {})
    with started(dask, *PLAIN.split()) as process:
        eventually(busy_worker).kill()
        report = report_of(process)
    assert (report["status"], report["objective"]) == ("optimal", optimum)
    dask.wait_for_workers(2)


def test_a_killed_client_is_resumed(dask):
    text, variables, optimum = lattice_model(1, count=7)
    write(text, variables, {})
    files = "checkpoint=saved", "resume=saved", "checkpointevery=0"
    with started(dask, *TINY_TASKS, *files):
        eventually(lambda: tasks_done() >= 4)
    assert "\nnode " in Path("saved").read_text()
    report = solve_on(dask, *PLAIN.split(), *files)
    assert (report["status"], report["objective"]) == ("optimal", optimum)


STALLED_FETCH = """
import socket, threading
from concurrent.futures import ThreadPoolExecutor
from rltasl_cluster.bridge import Bridge
from rltasl_cluster.channel import Channel
from rltasl_cluster.trace import Trace

class Dask:
    def submit(self, *call, **options):
        return self
    def add_done_callback(self, callback):
        ThreadPoolExecutor(1).submit(callback, self)
    def result(self):
        solver.close()
        threading.Event().wait()

solver, link = socket.socketpair()
Channel(solver).send("sources")
Channel(solver).send("task", 1)
try:
    Bridge(Channel(link), Dask(), Trace(None)).serve("model", b"", [])
except EOFError:
    pass
"""


def test_the_bridge_ends_with_a_solver_that_goes_while_a_result_is_fetched():
    assert subprocess.run([sys.executable, "-c", STALLED_FETCH], timeout=60).returncode == 0


def test_tasks_that_keep_failing_leave_their_boxes_open(dask):
    text, variables, optimum = lattice_model(0, count=6)
    write(text, variables, {})
    Path("rltasl").write_text("#!/bin/sh\necho out of order >&2\nexit 3\n")
    Path("rltasl").chmod(0o755)
    path = next(iter(dask.run(os.getenv, "PATH").values()))
    dask.run(lambda value: os.environ.update(PATH=value), str(Path.cwd()))
    try:
        report = solve_on(dask, *PLAIN.split(), "checkpoint=saved")
    finally:
        dask.run(lambda value: os.environ.update(PATH=value), path)
    assert report["status"] == "task_failure"
    assert "out of order" in report["hints"][0]
    assert report["bound"] < optimum
    assert solve_on(dask, *PLAIN.split(), "resume=saved")["objective"] == optimum


def test_local_workers_listen_on_loopback_and_end_with_ctrl_c():
    hard_model().write("model.nl")
    with started(None, "jobs=2", "--task-seconds=0.1", "--trace=trace") as process:
        eventually(tasks_done)
        family = psutil.Process(process.pid).children(recursive=True)
        pids = {member.pid for member in family}
        listeners = [c for c in psutil.net_connections() if c.pid in pids and c.status == "LISTEN"]
        process.send_signal(signal.SIGINT)
        report = report_of(process)
    assert {listener.laddr.ip for listener in listeners} == {"127.0.0.1"}
    assert (report["status"], read_sol().code) == ("interrupted", 401)
    assert report["bound"] < report["objective"]

    def have_ended():
        return not any(m.is_running() and m.status() != psutil.STATUS_ZOMBIE for m in family)

    eventually(have_ended)


def test_a_file_in_the_folder_does_not_stand_in_for_dask():
    Path("distributed.py").write_text("open('imported', 'w')")
    hard_model().write("model.nl")
    command = [*COMMAND, "model", "--jobs=1", "--task-seconds=0.1", "--trace=trace"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            eventually(lambda: tasks_done() or process.poll() is not None)
        finally:
            process.kill()
    assert not Path("imported").exists()
    assert tasks_done()


def test_the_scheduler_needs_no_package_of_ours():
    text, variables, optimum = lattice_model(0, count=5)
    write(text, variables, {})
    dask_command = [sys.executable, "-E", "-m", "dask"]  # -E hides PYTHONPATH.
    scheduler = [*dask_command, "scheduler", "--host=127.0.0.1", "--port=0", "--no-dashboard"]
    scheduler += ["--dashboard-address=127.0.0.1:0", "--scheduler-file=scheduler.json"]
    worker = [sys.executable, "-m", "dask", "worker", "--host=127.0.0.1", "--no-nanny"]
    worker += [
        "--no-dashboard",
        "--dashboard-address=127.0.0.1:0",
        "--scheduler-file=scheduler.json",
    ]
    with ExitStack() as stack:
        for command in (scheduler, worker):
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
        client = stack.enter_context(Client(scheduler_file="scheduler.json"))
        client.wait_for_workers(1, timeout=120)
        assert solve_on(client, *TINY_TASKS)["objective"] == optimum
    assert tasks_done() >= 3


def test_a_scheduler_that_cannot_be_reached():
    command = [*COMMAND, "model", "--scheduler=nonsense://"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2
    assert "cannot reach a Dask scheduler" in done.stderr


def test_pyomo_can_name_it_as_its_solver():
    Path("rltasl-cluster").write_text(f'#!/bin/sh\nexec {sys.executable} -m rltasl_cluster "$@"\n')
    Path("rltasl-cluster").chmod(0o755)
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(-2, 3))
    m.cost = pyo.Objective(expr=-(m.x**2))
    solver = pyo.SolverFactory("asl:rltasl-cluster", executable="./rltasl-cluster")
    assert isinstance(solver, rltasl.Rltasl)
    results = solver.solve(m, options={"jobs": 1, "relgap": 0.01})
    assert pyo.check_optimal_termination(results)
    assert m.x() == pytest.approx(3)
