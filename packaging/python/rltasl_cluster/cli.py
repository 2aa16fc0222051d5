"""The command. It starts a bridge to Dask, and then becomes the solver.

So the log, the files, the signals and the exit code are the solver's own.
"""

import argparse
import math
import os
import socket
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from rltasl_cluster.task import solver_path

# Long beside a task's start, which repeats presolve; short beside a run that needs a cluster.
TASK_SECONDS = 4.0
USER_MISTAKE = 2


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return float(text)


def count(text: str) -> int:
    if not positive(text).is_integer():
        raise argparse.ArgumentTypeError(f"{text} is not a whole number")
    return int(float(text))


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rltasl-cluster",
        usage="%(prog)s model[.nl] [--jobs N | --scheduler ADDRESS] [name=value ...]",
        description="Solves one model on a Dask cluster. All other arguments are rltasl's.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", type=count, metavar="N", help="local workers (default: one per core)")
    where("--scheduler", metavar="ADDRESS", help="use the workers of this Dask scheduler")
    add("--task-seconds", type=positive, default=TASK_SECONDS, metavar="S", help="(%(default)g)")
    add("--tasks", type=count, metavar="N", help="tasks at a time (default: one per thread)")
    add("--trace", type=Path, metavar="FILE", help="record the time of each task")
    return parser


def as_flags(arguments: Sequence[str]) -> list[str]:
    """A modelling system can pass only name=value."""
    own = ("jobs=", "scheduler=")
    return ["--" + word.replace('"', "") if word.startswith(own) else word for word in arguments]


def main() -> NoReturn:
    arguments = as_flags(sys.argv[1:])
    _, rest = make_parser().parse_known_args(arguments)
    try:
        solver = solver_path()
    except FileNotFoundError as error:
        print(f"rltasl-cluster: {error}", file=sys.stderr)
        sys.exit(USER_MISTAKE)
    if any(not word.startswith("-") for word in rest):
        own, other = socket.socketpair()
        # In a session of its own, Ctrl-C reaches only the solver. It ends when the socket does.
        # Without -P, a file of the working folder would be imported in place of a library.
        subprocess.Popen(
            [sys.executable, "-P", "-m", "rltasl_cluster.bridge", *arguments],
            stdin=other.fileno(),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        own.set_inheritable(True)
        rest.append(f"--channel={own.fileno()}")
    os.execv(solver, [solver, *rest])
