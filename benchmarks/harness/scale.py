"""How time and memory grow with the amount of code, on numbered copies of a project."""

import os
import shutil
import statistics
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .checking import check, uncached_ms
from .corpus import Project
from .editor import Editor
from .processes import resident_mb
from .report import Figures, ms_since
from .retyping import PAUSE_S
from .servers import Server, Site
from .source import Source, evenly, read

FEW_COPIES = 2
FACTOR = 10
HUGE_LINES = 1_000_000
TIMED_EDITS = 20
SAMPLING_S = 0.02

Layout = Callable[[Project, Path, int], None]


def measure(project: Project, server: Server) -> Figures:
    figures: Figures = {}
    for name, layout in (("file", as_one_file), ("files", _as_many_files)):
        few_ms, few_mb = _cost(project, server, layout, FEW_COPIES)
        many_ms, many_mb = _cost(project, server, layout, FEW_COPIES * FACTOR)
        figures[f"{name}_ms"] = few_ms
        figures[f"{name}_time_growth"] = many_ms / few_ms
        figures[f"{name}_memory_growth"] = many_mb / few_mb
    lines = sum(read(file).count("\n") for file in project.files)
    figures |= _editing(project, server, 1, "small")
    figures |= _editing(project, server, HUGE_LINES // lines + 1, "million")
    return figures


def as_one_file(project: Project, root: Path, copies: int) -> None:
    """The main file, each copy in a function of its own as in a bundle, beside the files that it imports."""
    _as_many_files(project, root, 1)
    path = in_copy(project, root, 0, project.main_file)
    text = read(path)
    path.write_bytes("".join(f"(function copy{n}() {{\n{text}}})();\n" for n in range(copies)).encode())


def _as_many_files(project: Project, root: Path, copies: int) -> None:
    """One package. No two files are alike, so that a cache keyed by content saves nothing."""
    for file in project.files:
        text = read(file)
        for number in range(copies):
            copy = in_copy(project, root, number, file)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(f"{text}\n// copy {number}\n".encode())


def in_copy(project: Project, root: Path, number: int, file: Path) -> Path:
    return root / f"copy{number}" / file.relative_to(project.root)


@contextmanager
def workspace(project: Project, layout: Layout, copies: int) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        shutil.copy(project.root / "package.json", root)
        if (project.root / "node_modules").exists():
            (root / "node_modules").symlink_to(project.root / "node_modules")
        layout(project, root, copies)
        yield root


def _cost(project: Project, server: Server, layout: Layout, copies: int) -> tuple[float, float]:
    with workspace(project, layout, copies) as root, server.working_in(root) as site:
        return uncached_ms(site), _peak_mb(site)


def _peak_mb(site: Site) -> float:
    """In a run of its own, as sampling takes time from the check."""
    done = threading.Event()
    samples = [0.0]

    def sample() -> None:
        while not done.wait(SAMPLING_S):
            samples.append(resident_mb(os.getpid()) - own)

    own = resident_mb(os.getpid())
    threading.Thread(target=sample).start()
    try:
        check(site, *site.server.uncached)
    finally:
        done.set()
    return max(samples)


def _editing(project: Project, server: Server, copies: int, size: str) -> Figures:
    """The first answer, then keystrokes while the server is still busy, and once it is done."""
    with workspace(project, _as_many_files, copies) as root:
        path = in_copy(project, root, 0, project.main_file)
        launched = time.perf_counter()
        with server.editing(root) as editor:
            editor.findings(path)
            first = ms_since(launched)
            early = list(_edit_waits(editor, path))
            editor.settle(path)
            late = list(_edit_waits(editor, path))
            return {
                f"first_{size}_ms": first,
                f"early_{size}_ms": statistics.median(early),
                f"late_{size}_ms": statistics.median(late),
                f"worst_{size}_ms": max(early + late),
                f"{size}_mb": editor.connection.resident_mb(),
            }


def _edit_waits(editor: Editor, path: Path) -> Iterator[float]:
    """Each statement has a name that is new, and so must be looked for in the whole package."""
    for number, at in enumerate(evenly(Source(path).function_starts(), TIMED_EDITS)):
        statement = f" unheard{number}({{}}.absent{number}.length);"
        time.sleep(PAUSE_S)
        start = time.perf_counter()
        editor.replace(path, at, at, statement)
        editor.findings(path)
        yield ms_since(start)
        editor.replace(path, at, at + len(statement), "")
