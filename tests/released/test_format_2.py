"""The files in format-2 are as the second release wrote them. They must never change."""

import json
import os
import shutil
import subprocess
from dataclasses import asdict
from pathlib import Path

import pytest

from rltasl_bench.store import Store

RLTASL = Path(os.environ["RLTASL"])
OPTIMUM = -371


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).with_name("format-2"), tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def resume(*options):
    settings = "resume=lattice.checkpoint", "bounder=simplex", "report=run.json", *options
    return output_of(RLTASL, "lattice.nl", *settings), json.loads(Path("run.json").read_text())


def test_the_checkpoint_opens_whole_and_leads_to_the_optimum():
    log, report = resume("nodelim=0")
    assert "Going on from 7 open nodes" in log
    assert (report["nodes"], report["objective"], report["bound"]) == (6, -24, -2678)
    _, report = resume()
    assert (report["status"], report["objective"]) == ("optimal", OPTIMUM)


def test_the_certificate_checks():
    verdict = output_of(RLTASL.with_name("rltasl-check"), "lattice.nl", "lattice.proof")
    assert f"is valid: no feasible point has an objective below {OPTIMUM}." in verdict


def test_the_runs_of_a_study_open_whole():
    stored = [json.loads(line) for line in Path("runs.jsonl").read_text().splitlines()[1:]]
    assert [asdict(run) for run in Store(Path(), "study").runs.values()] == stored
