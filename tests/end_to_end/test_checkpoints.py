import json
import random
import resource
import shutil
import signal
import subprocess
import time
import zlib
from itertools import cycle
from pathlib import Path

import pytest
from harness import RLTASL, hard_model, read_sol, run
from lattice_models import PLAIN, lattice_model
from written import solve, write

FILES = "checkpoint=saved resume=saved"
STORED = Path(__file__).with_name("pooling.checkpoint")


def in_stages(text, variables, settings, nodes=20):
    """The reports of runs of a few nodes each, until one ends by its gap."""
    reports = []
    for options in cycle(settings):
        reports.append(solve(text, variables, f"{PLAIN} {FILES} nodelim={nodes} {options}"))
        if reports[-1]["status"] != "node_limit":
            return reports
        assert len(reports) < 200


@pytest.mark.parametrize("parts", [1, 2])
@pytest.mark.parametrize("seed", range(3))
def test_a_search_in_stages_ends_at_the_optimum(seed, parts):
    text, variables, optimum = lattice_model(seed, parts)
    reports = in_stages(text, variables, ["", "threads=2"])
    assert len(reports) > 2
    assert (reports[-1]["status"], reports[-1]["objective"]) == ("optimal", optimum)
    assert reports[-1]["plan"]["method"] == ("components" if parts > 1 else "tree")
    bounds = [report["bound"] for report in reports]
    assert bounds == sorted(bounds)
    assert [report["nodes"] for report in reports[:2]] == [20, 40]


@pytest.mark.parametrize("seed", range(4))
def test_another_presolve_loses_no_optimum(seed):
    text, variables, optimum = lattice_model(seed, symmetric=seed % 2 == 0)
    settings = ["", "presolve=off", "symmetry=off", "bounder=firstorder", "fbbt=off"]
    reports = in_stages(text, variables, settings, nodes=3)
    assert len(reports) > 2
    assert (reports[-1]["status"], reports[-1]["objective"]) == ("optimal", optimum)


def test_a_range_is_carried_over_to_another_origin():
    text, variables = "min (x - 1000000.25)^2*(x - 1000002)^2 - 0.1*x", {"x": (1e6 - 3, 1e6 + 3)}
    whole = solve(text, variables, "relgap=0 absgap=1e-4")
    solve(text, variables, "relgap=0 absgap=1e-4 cuts=off obbt=off nodelim=3 checkpoint=saved")
    text_of_file = Path("saved").read_text()
    assert "\naxis 0 0 " not in text_of_file
    lines = [line.split() for line in text_of_file.splitlines()]
    next(line for line in lines if line[0] == "search")[1] = "7"
    restamp("\n".join(map(" ".join, lines)) + "\n")
    resumed = solve(text, variables, "relgap=0 absgap=1e-4 resume=saved")
    assert "Going on from" in resumed["log"]
    assert resumed["objective"] == pytest.approx(whole["objective"], abs=2e-4)


def restamp(text):
    body = text[: text.rindex("end ")]
    Path("saved").write_text(f"{body}end {zlib.crc32(body.encode()):08x}\n")


def saved():
    return Path("saved").read_bytes() if Path("saved").exists() else b""


def test_a_run_that_is_killed_at_random_moments_gets_to_its_end():
    text, variables, optimum = lattice_model(1, count=7)
    write(text, variables, {})
    command = [RLTASL, "model", *f"{PLAIN} {FILES} checkpointevery=0 report=run.json".split()]
    rng = random.Random(1)
    for _ in range(4):
        before = saved()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and saved() == before:
                time.sleep(0.001)
            time.sleep(rng.uniform(0, 0.01))
            process.kill()
        assert process.returncode in (0, -signal.SIGKILL)  # A quick solver may be done by then.
    assert "Going on from" in subprocess.run(command, capture_output=True, text=True).stdout
    report = json.loads(Path("run.json").read_text())
    assert (report["status"], report["objective"]) == ("optimal", optimum)


def test_a_finished_search_is_resumed_without_a_node_unless_the_gap_is_tighter():
    model = "min x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 2", {"x": (-2, 2), "y": (-2, 2)}
    first = solve(*model, f"{FILES} relgap=0.3")
    again = solve(*model, f"{FILES} relgap=0.3")
    assert (again["status"], again["nodes"]) == ("optimal", first["nodes"])
    assert first["gap"] > 1e-4
    tighter = solve(*model, f"{FILES} relgap=1e-4")
    assert tighter["status"] == "optimal"
    assert tighter["gap"] <= 1e-4
    assert "starts again" in tighter["log"]


def test_starting_values_are_no_part_of_the_model_and_no_time_loses_nothing():
    text, variables, _ = lattice_model(0)
    solve(text, variables, f"{PLAIN} {FILES} nodelim=9")
    before = Path("saved").read_text()
    report = solve(text, variables, f"{PLAIN} {FILES} timelim=0", start={"x0": 1})
    assert (report["status"], report["nodes"]) == ("time_limit", 9)
    assert Path("saved").read_text() == before


def test_each_stage_adds_to_the_work_of_those_before():
    text, variables, _ = lattice_model(1, count=7)
    totals = []
    for nodes in (200, 1):
        solve(text, variables, f"{PLAIN} {FILES} nodelim={nodes}")
        lines = [line.split() for line in Path("saved").read_text().splitlines()]
        spent = sum(float(words[3]) for words in lines if words[0] == "budget")
        totals.append((next(float(words[1]) for words in lines if words[0] == "work"), spent))
    assert totals[1][0] > totals[0][0]
    assert totals[1][1] >= totals[0][1] > 0


def test_a_stored_checkpoint_of_format_1():
    shutil.copy(STORED, "saved")
    done = run("model", "resume=saved", "report=run.json")
    assert "Going on from 2 open nodes" in done.stdout
    report = json.loads(Path("run.json").read_text())
    run("model", "report=run.json")
    assert report["status"] == "optimal"
    assert report["objective"] == pytest.approx(
        json.loads(Path("run.json").read_text())["objective"], rel=1e-4
    )


@pytest.mark.parametrize("options", [FILES, "checkpoint=saved"])
@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: Path("saved").write_text(text[: len(text) // 2]), "cut short"),
        (lambda text: Path("saved").write_text(text.replace("node", "nose")), "checksum"),
        (lambda _: Path("saved").write_text("notes"), "no checkpoint"),
        (lambda text: restamp(text.replace("checkpoint 1", "checkpoint 2")), "format 2"),
        (lambda text: restamp(text.replace("\nend", "\nnode 0 1 1 99 0 1\nend")), "in line"),
        (lambda text: restamp(text.replace("\nend", "\nnode 0 1 0 start 1 -1\nend")), "in line"),
        (lambda text: (restamp(text), write("min x", {"x": (0, 1)}, {})), "another model"),
    ],
)
def test_a_bad_file_is_refused_and_kept(spoil, cause, options):
    spoil(STORED.read_text())
    before = Path("saved").read_bytes()
    done = run("model", *options.split())
    assert done.returncode == 2
    assert cause in done.stderr
    assert Path("saved").read_bytes() == before


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("resume=missing", "cannot read missing"),
        ("resume=saved report=saved", "is a checkpoint"),
        ("resume=saved certificate=proof", "one process"),
        ("checkpoint=model.nl", "overwrite"),
    ],
)
def test_options_that_cannot_be_honoured(options, cause):
    shutil.copy(STORED, "saved")
    done = run("model", *options.split())
    assert (done.returncode, cause in done.stderr) == (2, True)
    assert Path("saved").read_bytes() == STORED.read_bytes()


def test_a_full_disk_keeps_the_last_checkpoint_and_the_solve():
    hard_model().write("model.nl")
    run("model", "checkpoint=saved", "nodelim=1")
    before = Path("saved").read_bytes()

    def leave_room_for_the_sol_file():
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) // 2,) * 2)

    options = *FILES.split(), "checkpointevery=0", "nodelim=4", "threads=1"
    done = run("model", *options, preexec_fn=leave_room_for_the_sol_file)
    assert done.stderr.count("the solve goes on") == 1
    assert "5 nodes" in done.stdout
    assert read_sol().code == 404
    assert Path("saved").read_bytes() == before
    assert not list(Path().glob(".rltasl*"))
