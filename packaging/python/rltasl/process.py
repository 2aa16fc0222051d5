"""The solver as a child process, so that nothing inside it can end the interpreter."""

import json
import os
import selectors
import shutil
import signal
import subprocess
import sysconfig
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields
from pathlib import Path
from typing import IO, Any, TextIO


class SolverError(RuntimeError):
    """The solver is not installed, or it ended without an answer."""


@dataclass(frozen=True)
class Progress:
    """The state of the search, in the model's own sense. What is not yet known is None."""

    seconds: float
    nodes: int
    open: int
    objective: float | None
    bound: float | None


ProgressCallback = Callable[[Progress], object]
"""Called on each better point and at intervals. A true result stops the solve, as Ctrl-C does."""


@dataclass(frozen=True)
class Ending:
    exit_code: int
    log: str

    def failure(self) -> SolverError:
        """The error to raise if the solver has left no answer."""
        code = self.exit_code
        how = f"signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exit code {code}"
        return SolverError(f"rltasl gave no answer, and ended with {how}. Its log:\n{self.log}")


def find_solver(name: str = "rltasl") -> str | None:
    """The one that pip installed, even if its environment is not active, or else PATH's."""
    # A repaired wheel keeps the program here, behind a script that would start one more Python.
    bundled = Path(__file__).parents[1] / "rltasl.scripts"
    installed = os.pathsep.join([str(bundled), sysconfig.get_path("scripts")])
    return shutil.which(name, path=installed) or shutil.which(name)


def command_line(solver: str | None, model: Path, options: Mapping[str, object]) -> list[str]:
    """An option whose value is None is left out."""
    if solver is None:
        raise SolverError("the program rltasl is neither beside this Python nor on PATH")
    settings = (setting(name, value) for name, value in options.items() if value is not None)
    return [solver, str(model.absolute()), *settings]


def setting(name: str, value: object) -> str:
    """Quoted, since the solver would take blanks and quotes off the ends of a bare value."""
    text = os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)
    for quote in "\"'":
        if quote not in text:
            return f"{name}={quote}{text}{quote}"
    raise ValueError(f"the value of {name} cannot hold both kinds of quote")


def read_report(path: str | os.PathLike[str]) -> dict[str, Any]:
    report: dict[str, Any] = json.loads(Path(path).read_text(encoding="utf-8"))
    return report


def run(
    command: Sequence[str],
    tee: Sequence[TextIO] = (),
    progress: ProgressCallback | None = None,
    environment: Mapping[str, str] | None = None,
) -> Ending:
    """Run the solver to its end, and copy its log to the streams `tee`.

    Ctrl-C asks it to stop with what it has. A second Ctrl-C, or any other exception, kills it.
    """
    log = []
    with started(command, progress is not None, environment) as (child, pipes), ctrl_c_to(child):
        for pipe, line in lines_of(pipes):
            if pipe is child.stdout:
                log.append(line)
                for stream in tee:
                    stream.write(line)
                    stream.flush()
            elif progress and line.endswith("\n") and progress(progress_in(line)):
                child.send_signal(signal.SIGINT)
        child.wait()
    if child.returncode == -signal.SIGINT:  # It came before the solver had set its handler.
        raise KeyboardInterrupt
    return Ending(child.returncode, "".join(log))


def progress_in(line: str) -> Progress:
    event = json.loads(line)
    return Progress(*(event[field.name] for field in fields(Progress)))


@contextmanager
def started(
    command: Sequence[str], with_progress: bool, environment: Mapping[str, str] | None
) -> Iterator[tuple[subprocess.Popen[bytes], list[IO[bytes]]]]:
    """The child, which does not outlive the block, and the pipes of its log and its progress."""
    reading, writing = os.pipe()
    with os.fdopen(reading, "rb") as events:
        with os.fdopen(writing, "wb"):
            child = subprocess.Popen(
                [*command, f"--progress-fd={writing}"] if with_progress else command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                pass_fds=[writing] if with_progress else [],
                env=environment,
            )
        with child:
            try:
                assert child.stdout
                yield child, [child.stdout, events]
            finally:
                child.kill()
                child.wait()


@contextmanager
def ctrl_c_to(child: subprocess.Popen[bytes]) -> Iterator[None]:
    """Pass the first Ctrl-C on. A terminal signals the child too, but not every notebook does."""

    def pass_on(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        child.send_signal(signal.SIGINT)

    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield  # Only the main thread has handlers, and a program's own handler stays.
        return
    signal.signal(signal.SIGINT, pass_on)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def lines_of(pipes: Sequence[IO[bytes]]) -> Iterator[tuple[IO[bytes], str]]:
    """Each line with its pipe, as it arrives, until all the pipes are closed."""
    unfinished = dict.fromkeys(pipes, b"")
    with selectors.DefaultSelector() as selector:
        for pipe in pipes:
            selector.register(pipe, selectors.EVENT_READ, pipe)
        while selector.get_map():
            for key, _ in selector.select():
                pipe = key.data
                chunk = os.read(key.fd, 1 << 16)
                lines = (unfinished[pipe] + chunk).splitlines(keepends=True)
                goes_on = chunk and not chunk.endswith(b"\n")
                unfinished[pipe] = lines.pop() if goes_on else b""
                if not chunk:
                    selector.unregister(pipe)
                yield from ((pipe, line.decode(errors="replace")) for line in lines)
