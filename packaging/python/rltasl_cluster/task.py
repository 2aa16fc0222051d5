"""What runs on a worker: the solver, on one checkpoint."""

import os
import subprocess
import tempfile
import time
import zlib
from collections.abc import Sequence
from pathlib import Path

from rltasl.process import find_solver


def solver_path() -> str:
    if (found := find_solver()) is None:
        raise FileNotFoundError(f"rltasl is not installed on {os.uname().nodename}")
    return found


def name_in_tasks(model: Path) -> str:
    """Only the extensions carry over, as they tell the format."""
    return "model" + "".join(model.suffixes[-2 if model.suffix.lower() == ".gz" else -1 :])


def search(
    model: str, packed_model: bytes, options: Sequence[str], checkpoint: bytes
) -> tuple[bytes, float]:
    """The checkpoint that the solver leaves, and the seconds that it took."""
    started = time.monotonic()
    with tempfile.TemporaryDirectory(prefix="rltasl-") as name:
        folder = Path(name)
        (folder / model).write_bytes(zlib.decompress(packed_model))
        (folder / "task").write_bytes(checkpoint)
        files = ["resume=task", "checkpoint=reply", "checkpointevery=1e20", "wantsol=0", "outlev=0"]
        done = subprocess.run(
            [solver_path(), model, *options, *files],
            cwd=folder,
            env=os.environ | {"rltasl_options": ""},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
        )
        if done.returncode != 0 or not (folder / "reply").exists():
            cause = (done.stderr or done.stdout).strip() or "no message"
            raise RuntimeError(f"rltasl ended with status {done.returncode}: {cause}")
        return (folder / "reply").read_bytes(), time.monotonic() - started
