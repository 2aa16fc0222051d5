"""What python_adapter.cpp and its workers say to each other, in the framing of subprocess.hpp."""

import signal
import struct
import sys
from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

# The values of Outcome, BasisStatus and Method in engine.hpp.
OPTIMAL, INFEASIBLE, UNBOUNDED, CUTOFF, LIMIT, FAILED = range(6)
BASIC, AT_LOWER, AT_UPPER, FREE = range(4)
AUTO, DUAL, PRIMAL, BARRIER = range(4)


@dataclass
class Request:
    """It has all columns. If it continues the last one, its rows are only the new ones."""

    cost: list[float]
    lower: list[float]
    upper: list[float]
    row_lower: list[float]
    row_upper: list[float]
    entry_rows: list[int]  # The matrix as triplets, in order of row and then of column.
    entry_columns: list[int]
    entry_values: list[float]
    column_basis: list[int]  # Empty for a cold start.
    row_basis: list[int]
    integer_columns: list[int]
    start: list[float]
    seconds: float
    effort: float  # The limit on an LP's iterations, or on a MILP's nodes.
    method: float
    cutoff: float
    gap: float
    continues: float  # 1 or 0.


@dataclass
class Answer:
    outcome: int
    effort: int = 0
    point: Sequence[float] = ()
    multipliers: Sequence[float] = ()
    column_basis: Sequence[int] = ()
    row_basis: Sequence[int] = ()
    bound: float = float("-inf")
    seconds: float = 0.0  # In the engine's own solve.
    refusal: str = ""  # Why the licence forbids this solve.


def receive(kind: str) -> list[Any]:
    header = sys.stdin.buffer.read(8)
    if not header:
        sys.exit()
    (length,) = struct.unpack("Q", header)
    return array(kind, sys.stdin.buffer.read(length)).tolist()


def send(kind: str, values: Iterable[Any]) -> None:
    data = array(kind, values).tobytes()
    sys.stdout.buffer.write(struct.pack("Q", len(data)) + data)
    sys.stdout.buffer.flush()


def send_text(text: object) -> None:
    send("B", " ".join(str(text).split()).encode())


def serve(start: Callable[[], tuple[str, Callable[[Request], Answer]]]) -> None:
    """Greets with a version and an error, one of them empty. Ends when the input does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The solver decides what an interruption stops.
    try:
        version, solve = start()
    except Exception as error:
        send_text("")
        send_text(error)
        return
    send_text(version)
    send_text("")
    while True:
        fields: list[Any] = [receive(kind) for kind in "dddddiidBBid"]
        answer = solve(Request(*fields, *receive("d")))
        send_text(answer.refusal)
        send("i", [answer.outcome, answer.effort])
        send("d", answer.point)
        send("d", answer.multipliers)
        send("B", answer.column_basis)
        send("B", answer.row_basis)
        send("d", [answer.bound, answer.seconds])
