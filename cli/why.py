"""`weir why`."""

import argparse
import os
import re

from analysis import CHECKED_EXTENSIONS, CannotRun, Lines, OverBudget, Trace, Unreadable, Workspace, run_deep
from cli import terminal
from cli.places import place_of
from cli.terminal import harmless, paint

_PLACE = re.compile(r"(.+):([0-9]{1,9}):([0-9]{1,9})", re.DOTALL)
_LONGEST_SOURCE = 80


def run_why(arguments: argparse.Namespace) -> int:
    match = _PLACE.fullmatch(arguments.place)
    if match is None:
        raise CannotRun(f"'{arguments.place}' is not a place; write it as FILE:LINE:COLUMN.")
    terminal.write(_text(run_deep(lambda: _trace(match[1], int(match[2]), int(match[3])))))
    return 0


def _trace(name: str, line: int, column: int) -> Trace:
    path, workspace = os.path.abspath(name), Workspace()
    if not os.path.lexists(path):
        raise CannotRun(f"There is no file '{name}'.")
    if os.path.splitext(path)[1] and not path.endswith(CHECKED_EXTENSIONS):
        raise CannotRun(f"'{name}' is not a JavaScript file.")
    if path.startswith(os.getcwd() + os.sep):  # a folder with no package.json is a package too
        workspace.add_folder(os.getcwd())
    try:
        lines = Lines(workspace.text(path))
    except Unreadable as error:
        raise CannotRun(f"{name}: {error}") from None
    count = lines.position(len(lines.text.rstrip("\r\n")))[0] + 1
    if not 1 <= line <= count:
        raise CannotRun(f"'{name}' has no line {line}; its lines count from 1 to {count}.")
    if not 1 <= column <= len(lines.line_text(line - 1)) + 1:
        raise CannotRun(f"Line {line} of '{name}' has no column {column}.")
    workspace.set_text(path, lines.text)
    try:
        trace = workspace.why(path, lines.offset(line - 1, column - 1))
    except OverBudget:
        raise CannotRun(f"Weir gave up on '{name}', which takes too long to analyse.") from None
    if trace is None:
        raise CannotRun(f"There is no variable or property at {name}:{line}:{column}.")
    return trace


def _text(trace: Trace) -> str:
    lines = [paint(harmless(f"{trace.name}: {trace.type}"), "strong")]
    for arrival in trace.arrivals:
        places = [place_of(step.span) for step in arrival.steps]
        addresses = [harmless(f"{each.path}:{each.line}") for each in places]
        messages = [harmless(step.message) for step in arrival.steps]
        widths = [max(map(len, column)) for column in (addresses, messages)]
        lines += ["", harmless(arrival.type)]
        for place, address, message in zip(places, addresses, messages, strict=True):
            source = paint(harmless(_excerpt(place.line_text, place.column - 1)), "faint")
            lines.append(f"  {address:<{widths[0]}}  {message:<{widths[1]}}  {source}")
    if not trace.arrivals:
        lines += ["", "No value in view gets here."]
    return "\n".join([*lines, *(["", "There are more ways than these."] if trace.is_cut else [])]) + "\n"


def _excerpt(line: str, column: int) -> str:
    """A long line is cut around the column."""
    start = 0 if len(line.strip()) <= _LONGEST_SOURCE else max(0, column - _LONGEST_SOURCE // 4)
    shown = line[start:].strip().replace("\t", " ")
    return (
        ("..." if line[:start].strip() else "")
        + shown[:_LONGEST_SOURCE]
        + ("..." if len(shown) > _LONGEST_SOURCE else "")
    )
