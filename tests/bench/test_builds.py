import json
import os
import sys
from pathlib import Path

from rltasl_bench.builds import main

RLTASL = os.environ["RLTASL"]
POOLING = str(Path(__file__).parents[2] / "examples" / "pooling.nl")


def test_a_build_does_the_same_work_as_itself(capsys):
    assert main([RLTASL, RLTASL, POOLING]) == 0
    *_, old, new, verdict = capsys.readouterr().out.splitlines()
    assert old.split()[:4] == ["all", "old", "1", "1"]
    assert old.split()[2:-1] == new.split()[2:-1]
    assert verdict == "Disagreements: none"


def test_a_bound_that_cuts_off_the_other_point_is_a_disagreement(tmp_path, capsys):
    report = {"status": "optimal", "sense": "maximise", "objective": 300, "bound": 300}
    report |= {"work": 1, "nodes": 1, "seconds": 1}
    wrong = tmp_path / "wrong"
    wrong.write_text(f"#!{sys.executable}\nopen('run.json', 'w').write({json.dumps(report)!r})\n")
    wrong.chmod(0o755)
    assert main([RLTASL, str(wrong), POOLING]) == 1
    assert "Disagreements: examples/pooling" in capsys.readouterr().out


def test_a_failed_run_ends_the_comparison_with_its_message(capsys):
    assert main([RLTASL, RLTASL, POOLING, "--option", "nonsense=1"]) != 0
    assert "nonsense" in capsys.readouterr().err
