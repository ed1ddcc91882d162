"""Typing in one file: how long each answer takes, and whether memory stays flat."""

import statistics
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from .corpus import Project
from .report import Figures, ms_since
from .servers import Server
from .source import Source, evenly

TIMED_EDITS = 20
PAUSE_S = 0.15  # between keystrokes, about a fast typist's
MEMORY_EDITS = 4000
MEMORY_READINGS = (400, 2000, MEMORY_EDITS)  # by the first, lazy loading is over
IDLE_S = 3  # lets a server that collects garbage when idle do so


def latency(project: Project, server: Server) -> Figures:
    """Types a faulty statement into one function after another."""
    path = project.main_file
    starts = Source(path).function_starts()
    waits: defaultdict[str, list[float]] = defaultdict(list)
    stale = 0

    @contextmanager
    def timed(what: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        waits[what].append(ms_since(start))

    with server.working_in(project.root) as site:
        with site.editing() as editor:  # lets a server build its caches on disk
            editor.settle(path)
        launched = time.perf_counter()
        with site.editing() as editor:
            editor.findings(path)
            first = ms_since(launched)
            editor.settle(path)
            for number, at in enumerate(evenly(starts, TIMED_EDITS)):
                opening = f' const probe{number} = "text"; probe{number}.'
                dot = at + len(opening)
                time.sleep(PAUSE_S)
                with timed("completion"):
                    editor.replace(path, at, at, opening + ";")
                    stale += "toUpperCase" not in editor.members(path, dot)
                time.sleep(PAUSE_S)
                with timed("diagnostics"):
                    editor.replace(path, dot, dot, f"nothing{number}()")
                    stale += not any(f"nothing{number}" in found.message for found in editor.findings(path))
                with timed("hover"):
                    editor.hover(path, at + len(" const p"))
                editor.replace(path, at, dot + len(f"nothing{number}();"), "")
            resident = editor.connection.resident_mb()
    return {
        "first_ms": first,
        **{f"{what}_ms": statistics.median(times) for what, times in waits.items()},
        "worst_ms": max(map(max, waits.values())),
        "memory_mb": resident,
        "stale": stale,
    }


def memory(project: Project, server: Server) -> Figures:
    """An edit adds a statement with new names to the next function, and removes it once it is checked."""
    path = project.main_file
    starts = Source(path).function_starts()
    readings: Figures = {}
    with server.editing(project.root) as editor:
        editor.settle(path)
        for number in range(1, MEMORY_EDITS + 1):
            at = starts[number % len(starts)]
            statement = f" const probe{number} = {{ field{number}: {number} }};"
            editor.replace(path, at, at, statement)
            editor.findings(path)
            editor.replace(path, at, at + len(statement), "")
            if number in MEMORY_READINGS:
                time.sleep(IDLE_S)
                readings[f"after_{number}_mb"] = editor.connection.resident_mb()
        failed = editor.connection.failed_requests
    first, *_, last = readings.values()
    return {**readings, "growth": last / first, "failed_requests": failed}
