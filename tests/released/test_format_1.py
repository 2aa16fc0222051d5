"""The files in format-1 are as the first release wrote or read them. They must never change."""

import gzip
import json
import os
import shutil
import subprocess
from dataclasses import asdict
from pathlib import Path

import pytest

from rltasl_bench.runs import Run
from rltasl_bench.store import Store
from rltasl_bench.study.cli import main


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).with_name("format-1"), tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def solve(*options):
    command = [os.environ["RLTASL"], "pooling.nl", *options]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def read(name):
    return json.loads(Path(name).read_text())


def test_the_options_file_means_the_same_and_the_report_keeps_its_keys():
    old = read("report.json")
    solve("optionfile=all.opt", "report=report.json")
    new = read("report.json")
    assert {name: new["options"][name] for name in old["options"]} == old["options"]
    assert {key: type(new[key]) for key in old} == {key: type(old[key]) for key in old}
    for key in ("format", "status", "solve_result_num", "sense"):
        assert new[key] == old[key]
    assert new["objective"] == pytest.approx(old["objective"], rel=0.002)


def test_the_features_keep_their_names_and_values():
    old = read("features.json")["features"]
    solve("features=new.json")
    new = read("new.json")["features"]
    assert {name: new[name] for name in old} == pytest.approx(old)


def test_the_learned_model_predicts_the_same():
    assert "1.000000 for loose and 0.500000 for tight" in solve("auxmodel=auxmodel.json")


def test_the_runs_of_a_study_open_whole():
    stored = [json.loads(line) for line in Path("runs.jsonl").read_text().splitlines()[1:]]
    runs = Store(Path(), "study").runs.values()
    for fields, run in zip(stored, runs, strict=True):
        assert {name: asdict(run)[name] for name in fields} == fields
    assert main(["report", ".", "--easy", "0.001"]) == 0
    assert "pooling" in Path("runs.csv").read_text()
    assert "stored in format 1, L-Time is the whole time" in Path("report.html").read_text()


def test_a_packed_study_is_extended_without_loss():
    old = Store(Path(), "study")
    Path("runs.jsonl.gz").write_bytes(gzip.compress(old.path.read_bytes()))
    old.path.unlink()
    assert Store(Path(), "study").runs == old.runs
    added = Run("set", "new", False, "features", engine_seconds=1)
    Store.resume(Path(), "study", old.time_limit).add(added)
    assert Store(Path(), "study").runs == old.runs | {added.key: added}
