"""Tasks for the tests of workers. They are in a module of their own so that a worker can import them."""

import multiprocessing
import os
import time
from pathlib import Path


def make_task():
    return _act


def make_task_in_parent_only():
    if multiprocessing.parent_process():
        os._exit(1)
    return _act


def _act(item):
    action, _, file = item.partition(" ")
    if action == "raise":
        raise ValueError("a bug")
    if action == "die" or (action == "die-once" and not Path(file).exists()):
        Path(file).touch()
        os._exit(1)
    if action == "meet":  # the other worker
        Path(file, str(os.getpid())).touch()
        while len(os.listdir(file)) < 2:
            time.sleep(0.01)
    if action == "hang":
        os.write(1, b"%d\n" % os.getpid())
        time.sleep(60)
    return os.getpid()
