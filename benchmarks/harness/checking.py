"""How long a whole project's check takes on the command line."""

import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from .corpus import Project
from .processes import ServerError
from .report import Figures, ms_since
from .servers import Server, Site
from .source import Source, evenly

RUNS = 3
PAIRS = 7


def check(site: Site, *flags: str) -> str:
    command = [*site.server.check, *flags]
    run = subprocess.run(command, cwd=site.root, env=site.environment, capture_output=True, text=True)
    # An uncaught exception exits with 1, as does a check that found errors.
    if run.returncode not in site.server.check_exit_codes or (run.returncode and not run.stdout):
        raise ServerError(f"`{' '.join(command)}` exited with {run.returncode}:\n{run.stderr[-2000:]}")
    return run.stdout


def uncached_ms(site: Site) -> float:
    return statistics.median(_timed(site, *site.server.uncached) for _ in range(RUNS))


def whole(project: Project, server: Server) -> Figures:
    with server.working_in(project.root) as site:
        return {"check_ms": uncached_ms(site)}


def again(project: Project, server: Server) -> Figures:
    """Each timed run follows an edit inside another function of the main file."""
    source = Source(project.main_file)
    times = []
    with tempfile.TemporaryDirectory() as scratch:
        root = shutil.copytree(project.root, Path(scratch, "copy"), symlinks=True)
        with server.working_in(root) as site:
            check(site)
            for run, at in enumerate(evenly(source.function_starts(), RUNS)):
                edited = f"{source.text[:at]} console.log({run});{source.text[at:]}"
                (root / project.main_file.relative_to(project.root)).write_bytes(edited.encode())
                times.append(_timed(site))
    return {"recheck_ms": statistics.median(times)}


def workers(project: Project, server: Server) -> Figures:
    """The two take turns, so that a change in the machine's speed falls on both."""
    with server.working_in(project.root) as site:
        pairs = [[_timed(site, *server.uncached, "--jobs", jobs) for jobs in "12"] for _ in range(PAIRS)]
    one, two = (statistics.median(times) for times in zip(*pairs, strict=True))
    return {"one_worker_ms": one, "two_workers_ms": two, "speedup": one / two}


def _timed(site: Site, *flags: str) -> float:
    start = time.perf_counter()
    check(site, *flags)
    return ms_since(start)
