"""Running the checker as a user would."""

import json
import os
import subprocess
from math import inf
from pathlib import Path

from proof_format import Proof

HERE = Path(__file__).parent
SOLVER = Path(os.environ.get("RLTASL", HERE.parents[1] / "build" / "rltasl"))
CHECKER = SOLVER.with_name("rltasl-check")
CLOSE = ["X"]


def run(*arguments):
    return subprocess.run([CHECKER, *arguments], capture_output=True, text=True, timeout=100)


def check_bytes(nl, proof):
    """The JSON object, with the exit `code`."""
    Path("model.nl").write_bytes(nl)
    Path("proof").write_bytes(proof)
    done = run("model.nl", "proof", "--json")
    assert done.stderr == ""
    result = json.loads(done.stdout)
    assert result["valid"] == (done.returncode == 0) == ("error" not in result)
    return result | {"code": done.returncode}


def proof_of(model, steps, claim=-inf, point=()):
    """Closes the last case, and ends."""
    return bytes(Proof(model.counts, [*steps, CLOSE, ["E", claim, point]]))


def check(model, steps, claim=-inf, point=()):
    return check_bytes(model.nl(), proof_of(model, steps, claim, point))


def accepts(model, steps, claim=-inf, point=()):
    result = check(model, steps, claim, point)
    assert result["valid"], result["error"]
    return result


def refuses(model, steps, reason, claim=-inf, code=1):
    result = check(model, steps, claim)
    assert result["code"] == code, result
    assert reason in result["error"]
