"""A program under test, together with the workers that it starts."""

from contextlib import suppress

import psutil  # type: ignore[import-untyped]


class ServerError(Exception):
    """The program under test failed, exited or stopped answering."""


class NoAnswer(ServerError):
    """The server took too long over a request, and has been stopped."""


def resident_mb(pid: int) -> float:
    total = 0
    for process in _family(pid):
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 2**20


def kill(pid: int) -> None:
    for process in _family(pid):
        with suppress(psutil.NoSuchProcess):
            process.kill()


def _family(pid: int) -> list[psutil.Process]:
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        return [parent, *parent.children(recursive=True)]
    return []
