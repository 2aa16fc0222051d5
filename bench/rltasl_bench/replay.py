"""A simulation of larger clusters, from the tasks that `rltasl-cluster --trace` has recorded.

python -m rltasl_bench.replay TRACE [WORKERS ...]
"""

import argparse
import heapq
import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Task:
    task: int
    sources: list[int]  # The tasks that have left its nodes.
    submitted: float
    client_seconds: float
    seconds: float


def read_trace(path: Path) -> list[Task]:
    header, *records = map(json.loads, path.read_text().splitlines())
    if header != {"format": 1} or not records:
        raise ValueError(f"{path} is no trace of format 1 with a task in it")
    return sorted((Task(**record) for record in records), key=lambda task: task.task)


def seconds_per_task(tasks: Sequence[Task]) -> float:
    """What the client and the scheduler spend on each."""
    return (tasks[-1].client_seconds - tasks[0].client_seconds) / max(1, len(tasks) - 1)


def makespan(tasks: Sequence[Task], workers: int, client_seconds: float) -> float:
    """A task starts when its sources have ended, a worker is free, and the client has sent it."""
    start = tasks[0].submitted
    known = {task.task for task in tasks}
    awaited = {task.task: known.intersection(task.sources) for task in tasks}
    followers: dict[int, list[Task]] = {task.task: [] for task in tasks}
    for task in tasks:
        for source in awaited[task.task]:
            followers[source].append(task)
    ready = [(start, task.task, task) for task in tasks if not awaited[task.task]]
    ends: dict[int, float] = {}
    free = [start] * workers
    client = start
    while ready:
        since, number, task = heapq.heappop(ready)
        client = max(client, since) + client_seconds
        ends[number] = max(client, heapq.heappop(free)) + task.seconds
        heapq.heappush(free, ends[number])
        for follower in followers[number]:
            if awaited[follower.task] <= ends.keys():
                latest = max(ends[source] for source in awaited[follower.task])
                heapq.heappush(ready, (latest, follower.task, follower))
    return max(ends.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trace", type=Path)
    parser.add_argument("workers", type=int, nargs="*", default=[16, 128, 1024])
    flags = parser.parse_args()
    try:
        tasks = read_trace(flags.trace)
    except (OSError, ValueError, TypeError) as error:
        parser.error(str(error))
    client = seconds_per_task(tasks)
    work = sum(task.seconds for task in tasks)
    print(f"{len(tasks)} tasks, {work:.1f} s of work, {1000 * client:.1f} ms each at the client")
    print(f"Before the first task: {tasks[0].submitted:.1f} s")
    print(f"With that, the longest chain of tasks: {makespan(tasks, len(tasks), 0):.1f} s")
    for workers in flags.workers:
        print(f"{workers} workers: {makespan(tasks, max(1, workers), client):.1f} s")


if __name__ == "__main__":
    main()
