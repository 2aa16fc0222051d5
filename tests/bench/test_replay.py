from rltasl_bench.replay import Task, makespan


def tasks_of(*entries):
    return [Task(k, sources, 1.0, 0.0, seconds) for k, (sources, seconds) in enumerate(entries, 1)]


def test_a_task_waits_for_its_sources_a_worker_and_the_client():
    tasks = tasks_of(([], 2), ([], 3), ([1], 4), ([1], 4), ([2, 3], 1))
    assert makespan(tasks, 1, 0) == 1 + 14
    assert makespan(tasks, 2, 0) == 1 + 7
    assert makespan(tasks, 9, 0) == 1 + 2 + 4 + 1
    assert makespan(tasks, 9, 10) == 1 + 10 + 10 + 10 + 10 + 10 + 1
