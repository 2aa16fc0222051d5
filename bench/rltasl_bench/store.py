"""A folder's runs.jsonl: a header, then a line for each run, written as the run ends.

It may be kept as runs.jsonl.gz. Format 2 has added `engine_seconds` to a run.
"""

import gzip
import json
import os
import zlib
from dataclasses import asdict
from pathlib import Path
from typing import Any, Self

from rltasl_bench.errors import UserError
from rltasl_bench.runs import Run, Verdict

FORMAT = 2
FILE_NAME = "runs.jsonl"


class Store:
    """The latest run of each model and configuration, all made under one time limit."""

    def __init__(self, folder: Path, experiment: str) -> None:
        self.path = folder / FILE_NAME
        content = _content(self.path)
        if content is None:
            raise UserError(f"{folder} holds no {FILE_NAME}; name the --out folder of a run")
        # A last line that lacks its newline was cut short by a crash. Its run is made again.
        lines = content.split(b"\n")[:-1]
        number = 1
        try:
            header = json.loads(lines[0])
            if header["format"] not in range(1, FORMAT + 1):
                raise UserError(f"{self.path} has format {header['format']}; upgrade rltasl")
            if header["experiment"] != experiment:
                raise UserError(f"{folder} holds a {header['experiment']}, not a {experiment}")
            self.time_limit = float(header["time_limit"])
            self.runs: dict[tuple[str, str, str], Run] = {}
            for line in lines[1:]:
                number += 1
                fields = json.loads(line)
                run = Run(**fields | {"verdict": Verdict(fields["verdict"])})
                self.runs[run.key] = run
        except (ValueError, TypeError, LookupError):
            raise UserError(f"line {number} of {self.path} is damaged; mend or delete it") from None

    @classmethod
    def resume(cls, folder: Path, experiment: str, time_limit: float) -> Self:
        """Open the store for writing, and create it if need be."""
        path = folder / FILE_NAME
        header = {"format": FORMAT, "experiment": experiment, "time_limit": time_limit}
        content = _content(path) or b""
        if not content:
            folder.mkdir(parents=True, exist_ok=True)
            _append(path, header)
        store = cls(folder, experiment)
        if store.time_limit != time_limit:
            raise UserError(
                f"{folder} holds runs made with --seconds {store.time_limit:g}; "
                "give that limit or another --out"
            )
        # Unpacked, in today's format, and without a line that was cut short.
        lines = content.split(b"\n")[1:-1]
        draft = path.with_name(FILE_NAME + ".part")
        with draft.open("wb") as file:
            file.writelines(line + b"\n" for line in [json.dumps(header).encode(), *lines])
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
        return store

    def add(self, run: Run) -> None:
        _append(self.path, asdict(run))
        self.runs[run.key] = run


def _content(path: Path) -> bytes | None:
    if path.is_file():
        return path.read_bytes()
    packed = path.with_name(path.name + ".gz")
    try:
        return gzip.decompress(packed.read_bytes()) if packed.is_file() else None
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise UserError(f"{packed} is damaged") from None


def _append(path: Path, record: dict[str, Any]) -> None:
    with path.open("a", encoding="ascii") as file:
        file.write(json.dumps(record) + "\n")
        file.flush()
        os.fsync(file.fileno())
