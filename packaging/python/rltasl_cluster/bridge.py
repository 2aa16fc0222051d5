"""The process that hands the solver's tasks to Dask. Its standard input is the solver's socket."""

import argparse
import logging
import math
import operator
import os
import pkgutil
import socket
import sys
import threading
import zlib
from contextlib import ExitStack
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from rltasl_cluster import task
from rltasl_cluster.channel import Channel
from rltasl_cluster.cli import make_parser
from rltasl_cluster.trace import Trace

RETRIES = 2  # Of a task whose solver fails. Dask has its own count for workers that die.
SECONDS_PER_CENSUS = 0.5
SMALL_MODEL_SECONDS = 0.2  # A solve that ends so soon is spared the start of a local cluster.


def connect(flags: argparse.Namespace, stack: ExitStack) -> Any:
    try:
        from distributed import Client, LocalCluster
    except ModuleNotFoundError as error:
        raise RuntimeError(
            f"rltasl-cluster needs {error.name}; install rltasl with the extra [cluster]"
        ) from None
    if flags.scheduler is not None:
        try:
            return stack.enter_context(Client(flags.scheduler))
        except (OSError, ValueError, TypeError) as error:
            raise RuntimeError(
                f"cannot reach a Dask scheduler at {flags.scheduler}: {error}"
            ) from None
    cluster = LocalCluster(
        n_workers=flags.jobs or len(os.sched_getaffinity(0)),
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=logging.CRITICAL,
    )
    return stack.enter_context(Client(stack.enter_context(cluster)))


def slots_of(client: Any, tasks: int | None) -> int:
    threads: int = sum(client.nthreads().values())
    return tasks if tasks and threads else threads


class Bridge:
    def __init__(self, channel: Channel, client: Any, trace: Trace) -> None:
        self._channel = channel
        self._client = client
        self._trace = trace
        self._running: dict[Any, int] = {}  # Dask cancels a task whose future is dropped.
        self._finished: SimpleQueue[Any] = SimpleQueue()

    def count_slots(self, tasks: int | None) -> None:
        try:
            while True:
                self._channel.send("slots", slots_of(self._client, tasks))
                if self._channel.ends_within(SECONDS_PER_CENSUS):
                    return
        except Exception as error:
            self._channel.send("error", 0, f"the Dask scheduler has been lost: {error}".encode())

    def serve(self, name: str, model: bytes, options: list[str]) -> None:
        # As the result of a task, the model reaches each worker once, and survives their loss.
        packed = self._client.submit(bytes, zlib.compress(model, 1))
        # The scheduler imports the function of each task, and may not have this package.
        search = self._client.submit(pkgutil.resolve_name, f"{task.__name__}:search")
        # Fetching a result never ends if the client closes meanwhile, and Python would wait at
        # exit for Dask's own thread of callbacks.
        threading.Thread(target=self._reply_to_finished, daemon=True).start()
        while True:
            sources = [int(word) for word in self._channel.receive().content.split()]
            _, number, checkpoint = self._channel.receive()
            self._trace.note_start(number, sources)
            call = search, name, packed, options, checkpoint
            future = self._client.submit(operator.call, *call, pure=False, retries=RETRIES)
            self._running[future] = number
            future.add_done_callback(self._finished.put)

    def _reply_to_finished(self) -> None:
        while True:
            future = self._finished.get()
            self._reply(self._running.pop(future), future)

    def _reply(self, number: int, future: Any) -> None:
        try:
            checkpoint, seconds = future.result()
        except BaseException as error:  # Such as KilledWorker, or CancelledError.
            self._channel.send("failed", number, (str(error) or repr(error)).encode())
        else:
            self._trace.note_end(number, seconds)
            self._channel.send("done", number, checkpoint)


def run(flags: argparse.Namespace, channel: Channel, stack: ExitStack) -> None:
    trace = stack.enter_context(Trace(flags.trace))
    # A wrong address is told at once. A local cluster starts while the solver is at the root.
    client = connect(flags, stack) if flags.scheduler is not None else None
    if client is not None:
        channel.send("slots", slots_of(client, flags.tasks))
    channel.send("ready", math.ceil(1000 * flags.task_seconds))
    options = [os.fsdecode(word) for word in channel.receive().content.split(b"\0")[:-1]]
    path = Path(os.fsdecode(channel.receive().content))
    model = path.read_bytes()
    if client is None and channel.ends_within(SMALL_MODEL_SECONDS):
        return
    bridge = Bridge(channel, client or connect(flags, stack), trace)
    threading.Thread(target=bridge.count_slots, args=[flags.tasks], daemon=True).start()
    bridge.serve(task.name_in_tasks(path), model, options)


def main() -> None:
    channel = Channel(socket.socket(fileno=os.dup(sys.stdin.fileno())))
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())  # Workers must not inherit it.
    with ExitStack() as stack:
        try:
            run(make_parser().parse_known_args()[0], channel, stack)
        except EOFError:
            pass
        except Exception as error:
            channel.send("error", 0, str(error).encode(errors="replace"))


if __name__ == "__main__":
    main()
