"""Real statements typed again a character at a time, so that most versions of the file are half-written."""

import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from tree_sitter import Node

from .corpus import Project
from .downloads import SetupError
from .editor import Editor
from .report import Figures, ms_since, spread
from .servers import Server
from .source import Source, descendants

PAUSE_S = 0.15  # between keystrokes, about a fast typist's
STATEMENTS = 6
LONGEST_STATEMENT = 60  # in characters, so that a run takes well under a minute
CLOSERS = {"(": ")", "[": "]", "{": "}", "${": "}", "'": "'", '"': '"', "`": "`"}


@dataclass(frozen=True)
class Keystroke:
    offset: int
    inserted: str
    starts_member: bool


def measure(project: Project, server: Server) -> Figures:
    path = project.main_file
    with server.working_in(project.root) as site:
        with site.editing() as editor:  # lets a server build its caches on disk
            editor.settle(path)
        launched = time.perf_counter()
        with site.editing() as editor:
            editor.findings(path)
            first = ms_since(launched)
            editor.settle(path)
            return {
                "first_ms": first,
                **_retype(project, editor),
                "memory_mb": editor.connection.resident_mb(),
            }


def _retype(project: Project, editor: Editor) -> Figures:
    path = project.main_file
    source = Source(path)
    waits: defaultdict[str, list[float]] = defaultdict(list)
    stale = 0
    original = editor.findings(path)
    for statement in _sample(project, source):
        editor.replace(path, statement.start_byte, statement.end_byte, "")
        found = editor.findings(path)
        pressed = time.perf_counter()
        for key in _keystrokes(source, statement):
            time.sleep(max(0, pressed + PAUSE_S - time.perf_counter()))
            pressed = time.perf_counter()
            editor.replace(path, key.offset, key.offset, key.inserted)
            if key.starts_member:
                editor.members(path, key.offset + 1)
                waits["completion"].append(ms_since(pressed))
            found = editor.findings(path)
            waits["diagnostics"].append(ms_since(pressed))
        assert editor.texts[path] == source.text
        stale += found != original
    return {
        "keystrokes": len(waits["diagnostics"]),
        **spread(waits["diagnostics"], "diagnostics_"),
        **spread(waits["completion"], "completion_"),
        "stale": stale,
    }


def _sample(project: Project, source: Source) -> list[Node]:
    """Evenly spread over the file."""
    fitting = [
        statement
        for statement in source.one_line_statements()
        if len(source.of(statement)) <= LONGEST_STATEMENT and any(map(_is_dot, descendants(statement)))
    ]
    if len(fitting) < STATEMENTS:
        raise SetupError(f"{project.main_file} has too few short statements to type again.")
    return [fitting[(2 * number + 1) * len(fitting) // (2 * STATEMENTS)] for number in range(STATEMENTS)]


def _keystrokes(source: Source, statement: Node) -> Iterator[Keystroke]:
    """The editor adds a closing bracket or quote with its opening one, and typing over it changes nothing."""
    tokens = {node.end_byte - 1: node for node in descendants(statement) if not node.is_named}
    awaited: list[str] = []
    for offset in range(statement.start_byte, statement.end_byte):
        token = tokens[offset].type if offset in tokens else ""
        if awaited and token == awaited[-1]:
            awaited.pop()
            continue
        closer = CLOSERS.get(token, "")
        awaited += closer
        yield Keystroke(offset, source.text[offset] + closer, token == ".")


def _is_dot(node: Node) -> bool:
    return node.type == "."
