"""Whether memory stays flat over a long day's edits."""

import time

from .corpus import Project
from .report import Figures
from .servers import Server
from .source import Source

MEMORY_EDITS = 4000
MEMORY_READINGS = (400, 2000, MEMORY_EDITS)  # by the first, lazy loading is over
IDLE_S = 3  # lets a server that collects garbage when idle do so


def measure(project: Project, server: Server) -> Figures:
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
