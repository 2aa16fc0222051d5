"""The options that the solver has for the study's sake."""

import json
import subprocess

import pytest


@pytest.fixture
def solve(tmp_path, solver, write_model):
    model = write_model(tmp_path / "model.nl")

    def call(*options):
        command = [solver, model, "report=report.json", *options]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    return call


@pytest.mark.parametrize("order", ["none", "variables", "constraints"])
def test_the_point_comes_back_in_the_models_order(tmp_path, solve, order):
    assert solve(f"reverse={order}").returncode == 0
    values = (tmp_path / "model.sol").read_text().partition("objno")[0].split()[-2:]
    assert list(map(float, values)) == pytest.approx([2, -1], abs=1e-3)


@pytest.mark.parametrize("option", ["features", "auxmodel"])
@pytest.mark.parametrize("path", ["absent/file.json", "model.nl"])
def test_a_bad_path_is_named(solve, option, path):
    process = solve(f"{option}={path}")
    assert process.returncode == 2
    assert option in process.stderr
    assert path in process.stderr


def test_forests_serve_only_the_method_that_they_were_trained_for(tmp_path, solve):
    selector = {"engine": "clp", "tightening": True, "integers": False, "quantile": 0.3}
    selector |= {"method": "primal", "tie": "loose", "loose": [1], "tight": [0.5]}
    (tmp_path / "m.json").write_text(json.dumps({"format": 1, "selectors": [selector]}))
    assert "auxmodel predicts" in solve("auxmodel=m.json", "lpmethod=primal").stdout
    assert "not trained" in solve("auxmodel=m.json", "lpmethod=dual").stdout


def test_a_named_setting_wins_over_the_learned_model(tmp_path, solve):
    selector = {"engine": "clp", "tightening": True, "integers": False, "quantile": 0.3}
    selector |= {"tie": "loose", "loose": [0.5], "tight": [1]}
    (tmp_path / "m.json").write_text(json.dumps({"format": 1, "selectors": [selector]}))
    for setting, taken in (("auto", "tight"), ("loose", "loose")):
        assert solve("auxmodel=m.json", f"auxbounds={setting}").returncode == 0
        options = json.loads((tmp_path / "report.json").read_text())["options"]
        assert (options["auxbounds"], options["bounder"]) == (taken, "simplex")
