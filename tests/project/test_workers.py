import logging
import os
import subprocess
import sys
from multiprocessing import get_all_start_methods
from pathlib import Path

import pytest

from analysis.project.workers.pool import Pool
from analysis.project.workers.running import run_in_workers
from tests.project.worker_tasks import make_task, make_task_in_parent_only

ITEMS = [f"item {number}" for number in range(40)]


def run(items, jobs, make=make_task):
    results, lost = [], []
    run_in_workers(make, items, jobs, lambda item, result: results.append((item, result)), lost.append)
    assert len(results) + len(lost) == len(items)
    return dict(results), lost


def test_one_job_runs_here_and_two_run_elsewhere():
    assert run(ITEMS, 1) == (dict.fromkeys(ITEMS, os.getpid()), [])
    results, _ = run(ITEMS, 2)
    assert set(results) == set(ITEMS)
    assert os.getpid() not in results.values()


def test_a_dead_workers_item_is_tried_once_more(tmp_path, caplog):
    once, always = f"die-once {tmp_path / 'a'}", f"die {tmp_path / 'b'}"
    results, lost = run([once, *ITEMS[:10], always, *ITEMS[10:]], 2)
    assert (set(results), lost) == ({once, *ITEMS}, [always])
    assert caplog.messages == [f"The analysis hung or crashed twice on {always}"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_internal_error_costs_one_item_and_is_logged_here(jobs, monkeypatch):
    records = []
    handler = logging.Handler()
    handler.emit = records.append
    monkeypatch.setattr(logging.getLogger("weir"), "handlers", [handler])
    monkeypatch.setattr(logging.getLogger("weir"), "propagate", False)
    assert run(["a", "raise", "b"], jobs)[1] == ["raise"]
    assert "ValueError: a bug" in handler.format(*records)


def test_the_work_is_done_here_if_no_worker_starts():
    assert run(ITEMS, 2, make_task_in_parent_only) == (dict.fromkeys(ITEMS, os.getpid()), [])


def test_busy_workers_exit_with_their_parent():
    program = (
        "from analysis.project.workers.running import run_in_workers\n"
        "from tests.project.worker_tasks import make_task\n"
        "run_in_workers(make_task, ['hang', 'hang'], 2, print, print)"
    )
    root = Path(__file__).parents[2]
    with subprocess.Popen([sys.executable, "-c", program], cwd=root, stdout=subprocess.PIPE) as parent:
        assert parent.stdout.readline() != parent.stdout.readline()
        parent.kill()
        # The pipe ends only when every process that inherited it is gone.
        assert parent.communicate(timeout=20)[0] == b""


@pytest.mark.parametrize("start_method", sorted({"spawn", "fork"} & set(get_all_start_methods())))
def test_each_worker_begins_a_stretch_of_its_own(start_method, tmp_path):
    half, pids = len(ITEMS) // 2, {}
    items = [f"meet {tmp_path}", *ITEMS[1:half], f"meet {tmp_path}/.", *ITEMS[half + 1 :]]
    pool = Pool(make_task, items, 2, pids.__setitem__)
    pool.start_method = start_method
    assert pool.run() == []
    assert pids[items[0]] == pids[items[1]] != pids[items[half]] == pids[items[half + 1]]
