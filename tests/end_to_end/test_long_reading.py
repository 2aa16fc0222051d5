"""A limit that comes while the model is read or translated ends the run in order."""

import json
import os
from pathlib import Path

from harness import read_sol, run
from written import write


def write_deep_sine():
    write("min sin(x)", {"x": (0, 1)}, {})
    model = Path("model.nl")
    model.write_text(model.read_text().replace("o41\n", "o41\n" * 20_000))


def test_the_time_limit_ends_a_translation():
    write_deep_sine()
    assert run("model.nl", "-AMPL", "timelim=0", "report=report.json").returncode == 0
    report = json.loads(Path("report.json").read_text())
    assert (report["solve_result_num"], report["plan"]) == (472, None)
    assert read_sol().code == 472


def test_features_are_written_whatever_the_time_limit():
    write_deep_sine()
    run("model.nl", "timelim=0", "features=features.json")
    assert json.loads(Path("features.json").read_text())["features"]


def test_the_time_limit_ends_a_reading_that_never_would():
    os.mkfifo("model.lp")
    assert run("model.lp", "timelim=0.05", "report=report.json").returncode == 0
    assert json.loads(Path("report.json").read_text())["status"] == "time_limit"
    assert "Status = time_limit" in Path("model.sol").read_text()
