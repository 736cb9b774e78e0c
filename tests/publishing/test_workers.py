"""Workers under each start method, with real signals."""

import multiprocessing
import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from site_builder.publishing.workers import available_cores, run_jobs

JOBS = """
import os, signal, time
from site_builder.model.problems import ContentError, Location

class Odd(Exception):
    def __init__(self, a, b):
        super().__init__(a)

def job(item):
    if item == "sleep":
        os.write(1, b"asleep\\n")
        time.sleep(600)
    if item == "fault":
        raise ContentError.at(Location("a.yaml", 3), "Wrong.", "Mend it.")
    if item == "odd":
        raise Odd("strange", 2)
    if item == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    return item.upper()
"""
# Like many a user's script, it has no `if __name__ == "__main__"`.
SCRIPT = """
import multiprocessing, sys
from jobs import ContentError, job
from site_builder.publishing.workers import run_jobs

multiprocessing.set_start_method(sys.argv[1])
try:
    print(sorted(run_jobs(job, sys.argv[2:], 2)))
except (ContentError, RuntimeError, KeyboardInterrupt) as error:
    print(type(error).__name__, error)
"""


@pytest.fixture(params=["fork", "spawn", "forkserver"])
def start(request, tmp_path):
    if os.name == "nt":
        pytest.skip("needs POSIX signals and process groups")
    script = tmp_path / "script.py"
    script.write_text(SCRIPT)
    (tmp_path / "jobs.py").write_text(JOBS)
    started = []

    def start(*items):
        command = [sys.executable, script, request.param, *items]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started.append(subprocess.Popen(command, **pipes, text=True, start_new_session=True))
        return started[-1]

    yield start
    for process in started:
        if process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def finish(process):
    """Wait until every worker has exited, which closes the pipes that they share."""
    out, errors = process.communicate(timeout=60)
    assert errors == ""
    return out


def test_every_item_comes_back_with_its_result(start):
    assert finish(start("a", "b", "c")) == "[('a', 'A'), ('b', 'B'), ('c', 'C')]\n"


@pytest.mark.parametrize(
    ("item", "words"),
    [
        ("fault", "ContentError a.yaml:3: Wrong. Mend it."),
        ("die", "ContentError A worker process died (signal 9)"),
        ("odd", "Odd: strange"),
    ],
)
def test_a_failure_is_reported_and_ends_the_other_jobs(start, item, words):
    assert words in finish(start("sleep", item, "a"))


def test_ctrl_c_ends_all_workers_without_a_traceback(start):
    process = start("sleep", "sleep", "sleep")
    assert process.stdout.readline() == "asleep\n"
    os.killpg(process.pid, signal.SIGINT)
    assert "KeyboardInterrupt" in finish(process)


def test_workers_die_with_a_killed_parent(start):
    process = start("sleep", "sleep")
    assert [process.stdout.readline() for _ in range(2)] == ["asleep\n"] * 2
    process.kill()
    assert finish(process) == ""


@pytest.mark.parametrize(("items", "jobs"), [([1, 2], 1), ([1], 8), ([], 8)])
def test_one_job_or_one_item_needs_no_process(items, jobs):
    assert list(run_jobs(lambda _: os.getpid(), items, jobs)) == [(i, os.getpid()) for i in items]


def test_work_does_not_run_ahead_of_its_reader():
    items = iter(range(100))
    results = run_jobs(abs, items, 2)
    next(results)
    assert len(multiprocessing.active_children()) == 2
    results.close()
    assert next(items) == 3
    assert multiprocessing.active_children() == []


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs affinity")
def test_cores_follow_the_affinity():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert available_cores() == 1
    finally:
        os.sched_setaffinity(0, allowed)
