"""How right a server is on working code that it has never seen."""

import math
import random
import re
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from . import hovers, truth
from .corpus import Project
from .editor import Editor, position
from .planting import MISTAKES, Bug
from .report import Figures
from .servers import Server
from .source import Source

SAMPLE = 80
FIRST_SCREEN = 10
FIRST_DEFINITIONS = 3

T = TypeVar("T")
Log = Callable[[str], None]


def measure(project: Project, server: Server, log: Log) -> Counter[str]:
    parameters, bugs = truth.of(project)
    tally: Counter[str] = Counter()
    with server.editing(project.root) as editor:
        editor.settle(project.files[0])
        for path in project.files:
            findings = editor.findings(path)
            tally["lines"] += editor.texts[path].count("\n")
            tally["alarms"] += len(findings)
            for finding in findings:
                log(f"alarm {path}:{finding.line + 1} [{finding.code}] {finding.message[:160]}")
        _hover(editor, project, _sample(parameters), tally, log)
        _members(editor, project, tally, log)
        _bugs(editor, project, bugs, tally, log)
        tally["failed requests"] = editor.connection.failed_requests
    return tally


def _sample(items: list[T]) -> list[T]:
    return random.Random(0).sample(items, min(SAMPLE, len(items)))


def _where(editor: Editor, path: Path, offset: int) -> str:
    place = position(editor.texts[path], offset)
    return f"{path}:{place['line'] + 1}:{place['character'] + 1}"


def _hover(
    editor: Editor, project: Project, parameters: list[truth.Parameter], tally: Counter[str], log: Log
) -> None:
    for parameter in parameters:
        path = project.root / parameter.file
        shown = editor.hover(path, parameter.offset)
        verdict = hovers.judge(shown, parameter.kinds)
        tally.update({"hovers": 1, f"hovers {verdict}": 1, "hovers open": hovers.is_open(shown)})
        if verdict != "right":
            where = _where(editor, path, parameter.offset)
            log(f"hover-{verdict} {where} held {parameter.kinds}: {shown[:160]}")


def _members(editor: Editor, project: Project, tally: Counter[str], log: Log) -> None:
    reads = [
        (path, node.start_byte, node.end_byte)
        for path in project.files
        for node in Source(path).property_reads()
    ]
    for path, start, end in sorted(_sample(reads)):
        name = editor.texts[path][start:end]
        here = (path, position(editor.texts[path], start)["line"])
        targets = editor.definition_lines(path, start)[:FIRST_DEFINITIONS]
        word = re.compile(rf"(?<![\w$]){re.escape(name)}(?![\w$])")
        defined = any(word.search(text) and (file, line) != here for file, line, text in targets)
        offered = [label for label in editor.members_without(path, start, end) if label[:1] == name[0]]
        completed = name in offered[:FIRST_SCREEN]
        tally.update({"members": 1, "defined": defined, "completed": completed})
        for feature, worked in (("definition", defined), ("completion", completed)):
            if not worked:
                log(f"{feature} {_where(editor, path, start)} {name}")


def _bugs(editor: Editor, project: Project, bugs: list[Bug], tally: Counter[str], log: Log) -> None:
    for bug in bugs:
        path = project.root / bug.file
        original = editor.texts[path][bug.start : bug.end]
        before = len(editor.findings(path))
        editor.replace(path, bug.start, bug.end, bug.text)
        during = len(editor.findings(path))
        editor.replace(path, bug.start, bug.start + len(bug.text), original)
        caught = during > max(before, len(editor.findings(path)))  # some servers' counts drift
        group = "mistakes" if bug.kind in MISTAKES else "bugs"
        tally.update({group: 1, f"{group} caught": caught})
        if not caught:
            log(f"missed-{bug.kind} {_where(editor, path, bug.start)} {original[:60]!r} -> {bug.text[:60]!r}")


def figures(tally: Counter[str]) -> Figures:
    """A share of nothing, as in a project with no driver, is not a number."""

    def share(part: str, whole: str, scale: int = 100) -> float:
        return scale * tally[part] / tally[whole] if tally[whole] else math.nan

    return {
        "alarms_per_kloc": share("alarms", "lines", 1000),
        "bugs_caught": share("bugs caught", "bugs"),
        "mistakes_caught": share("mistakes caught", "mistakes"),
        "hover_right": share("hovers right", "hovers"),
        "hover_wrong": share("hovers wrong", "hovers"),
        "hover_open": share("hovers open", "hovers"),
        "completion": share("completed", "members"),
        "definition": share("defined", "members"),
        "failed_requests": tally["failed requests"],
    }
