import csv
from pathlib import Path

import pyomo.environ as pyo
import pytest

from rltasl_bench.errors import UserError
from rltasl_bench.instances import find_instances
from rltasl_bench.runner import find_rltasl
from rltasl_bench.runs import Job, Run, Verdict, execute
from rltasl_bench.store import Store
from rltasl_bench.tables import write_csv


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_models_come_from_folders_files_and_lists(tmp_path, write_model, encoding):
    first = write_model(tmp_path / "sets/a/one.nl")
    write_model(tmp_path / "b/two words.nl", domain=pyo.Integers)
    write_model(tmp_path / "b/unlisted.nl")
    listing = tmp_path / "list.txt"
    listing.write_text("# Chosen\r\n\r\n b/two words.nl \r\n", encoding=encoding)
    found = find_instances([listing, tmp_path / "sets", first])
    assert [(each.folder, each.name, each.integers) for each in found] == [
        ("a", "one", False),
        ("b", "two words", True),
    ]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("absent", "no file or folder"),
        ("empty", "holds no .nl file"),
        ("list.txt", "gone.nl is not one"),
        ("bad.nl", "header"),
        ("twins", "would share a row"),
    ],
)
def test_bad_sources_are_refused(tmp_path, write_model, source, message):
    (tmp_path / "empty").mkdir()
    (tmp_path / "list.txt").write_text("gone.nl\n")
    (tmp_path / "bad.nl").write_text("var x;\n")
    write_model(tmp_path / "twins/old/set/m.nl", 2)
    write_model(tmp_path / "twins/new/set/m.nl", 3)
    with pytest.raises(UserError, match=message):
        find_instances([tmp_path / source])


def test_the_store_survives_a_line_cut_short(tmp_path):
    first, second = (Run("set", name, False, "c", verdict=Verdict.SOLVED) for name in "ab")
    store = Store.resume(tmp_path, "study", 1)
    store.add(first)
    with store.path.open("a") as file:
        file.write('{"folder": "se')
    Store.resume(tmp_path, "study", 1).add(second)
    runs = list(Store(tmp_path, "study").runs.values())
    assert runs == [first, second]
    assert runs[0].solved


def test_the_store_refuses_what_it_cannot_mix_or_read(tmp_path):
    path = Store.resume(tmp_path, "study", 1).path
    header = path.read_text()
    with pytest.raises(UserError, match="--seconds 1;"):
        Store.resume(tmp_path, "study", 2)
    with pytest.raises(UserError, match="holds a study"):
        Store.resume(tmp_path, "peer benchmark", 1)
    path.write_text(header + "[]\n")
    with pytest.raises(UserError, match="line 2"):
        Store(tmp_path, "study")
    path.write_text(header.replace('"format": 2', '"format": 3'))
    with pytest.raises(UserError, match="format 3"):
        Store(tmp_path, "study")


def test_a_run_ignores_the_users_options_and_leaves_no_file(
    tmp_path, solver, write_model, monkeypatch
):
    monkeypatch.setenv("rltasl_options", "nonsense=1")
    monkeypatch.chdir(tmp_path)
    Path("rltasl.opt").write_text("nonsense 1\n")
    (instance,) = find_instances([write_model(tmp_path / "set/m.nl")])
    run = execute(Job(instance, "c", find_rltasl(solver), (), 60))
    assert run.solved
    assert run.objective == pytest.approx(-4, abs=1e-3)  # At (2, -1).
    assert [path.name for path in instance.path.parent.iterdir()] == ["m.nl"]


@pytest.mark.parametrize(
    ("code", "detail"),
    [
        ("os.kill(os.getpid(), 9)", "killed by signal 9"),
        ("sys.argv.append('nonsense=1')", "nonsense"),
        ("sys.exit(0)", "unreadable report"),
        ("time.sleep(60)", "still running after 5 s"),
    ],
)
def test_a_run_that_goes_wrong_says_how(tmp_path, write_model, wrap_solver, code, detail):
    (instance,) = find_instances([write_model(tmp_path / "m.nl")])
    run = execute(Job(instance, "c", find_rltasl(wrap_solver(code)), (), 0))
    assert run.verdict is Verdict.FAILED
    assert detail in run.detail


def test_a_name_is_no_formula_but_a_number_keeps_its_sign(tmp_path):
    write_csv(tmp_path / "t.csv", [{"name": "=1+1", "bound": -2.5}])
    with (tmp_path / "t.csv").open(newline="") as file:
        assert list(csv.reader(file)) == [["name", "bound"], ["'=1+1", "-2.5"]]
