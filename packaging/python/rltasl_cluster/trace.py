"""A record of the tasks, in JSON Lines, from which rltasl_bench.replay simulates other clusters."""

import json
import os
import time
from pathlib import Path
from typing import Any, Self

FORMAT = 1


class Trace:
    def __init__(self, path: Path | None) -> None:
        self._file = path.open("w", buffering=1) if path else None
        self._began = time.monotonic()
        self._starts: dict[int, dict[str, Any]] = {}
        self._write({"format": FORMAT})

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._file:
            self._file.close()

    def note_start(self, task: int, sources: list[int]) -> None:
        if self._file:
            self._starts[task] = {
                "task": task,
                "sources": sources,
                "submitted": time.monotonic() - self._began,
                "client_seconds": _processor_seconds_of_client(),
            }

    def note_end(self, task: int, seconds: float) -> None:
        if self._file:
            self._write(self._starts.pop(task) | {"seconds": seconds})

    def _write(self, record: dict[str, Any]) -> None:
        if self._file and not self._file.closed:
            self._file.write(json.dumps(record) + "\n")


def _processor_seconds_of_client() -> float:
    """So far, of the solver and of this process, which has the scheduler of a local cluster."""
    import psutil

    return time.process_time() + float(sum(psutil.Process(os.getppid()).cpu_times()[:2]))
