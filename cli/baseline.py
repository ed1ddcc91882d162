"""A file of known diagnostics, which a check leaves out. It has no line numbers, so code may move."""

import json
import os
from collections import Counter
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import NamedTuple

from analysis import CannotRun, Diagnostic, Lines, Report, Unreadable, read_source, run_deep, write_file

VERSION = 1
_CONTEXT = 80  # characters kept of the reported text, and on each side of it
_MOST_ALIKE = 1_000_000  # more than the largest file that Weir checks can have


class Entry(NamedTuple):
    code: str
    text: str
    """What is reported."""
    line: str
    """The source around it."""
    message: str


# The second finds an entry again after its line has been edited. Messages change with Weir's versions.
_LIKENESSES: tuple[Callable[[Entry], Hashable], ...] = (
    lambda entry: (entry.code, entry.text, entry.line),
    lambda entry: (entry.code, entry.text, entry.message),
)


class Baseline:
    """Its paths are relative to its own folder."""

    def __init__(self, path: str, may_be_new: bool) -> None:
        self._path = path
        self._folder = os.path.realpath(os.path.dirname(os.path.abspath(path)))
        self._files: dict[str, list[Entry]] = {}
        if not path:
            raise CannotRun("The baseline's name is empty.")
        if os.path.exists(path):
            self._files = _read(path, may_be_new)
        elif not may_be_new:
            raise CannotRun(f"There is no baseline '{path}'; add --update-baseline to write it.")

    def unknown(self, report: Report) -> list[Diagnostic]:
        """Each entry stands for one diagnostic, so a second copy of a faulty line is reported."""
        left: list[Diagnostic] = []
        for path, found in _by_path(report).items():
            known = self._files.get(self._name(path), [])
            pending = list(zip(found, _entries(path, found), strict=True))
            for likeness in _LIKENESSES:
                pending, known = _unmatched(pending, known, likeness)
            left += [diagnostic for diagnostic, _ in pending]
        return left

    def entries_for(self, report: Report) -> int:
        return sum(len(self._files.get(self._name(path), [])) for path in report.paths)

    def update(self, report: Report, asked: list[str]) -> int:
        """Writes the file, and returns its number of entries. Files that were not checked keep theirs."""
        folders = [os.path.realpath(path) for path in asked if os.path.isdir(path)]
        for name in list(self._files):
            path = os.path.normpath(os.path.join(self._folder, name))
            if not os.path.lexists(path) and any(Path(path).is_relative_to(each) for each in folders):
                del self._files[name]
        by_path = _by_path(report)
        for path in report.paths:
            found, name = by_path.get(path, []), self._name(path)
            entries = _entries(path, found)
            if any(each.code == "not-checked" for each in found):  # nothing says that its faults are gone
                entries += [each for each in self._files.get(name, []) if each.code != "not-checked"]
            self._files[name] = entries
        write_file(self._path, _render(self._files).encode("utf-8", "backslashreplace"))
        return sum(map(len, self._files.values()))

    def _name(self, path: str) -> str:
        real = os.path.join(os.path.realpath(os.path.dirname(path)), os.path.basename(path))
        is_on_same_drive = os.path.splitdrive(real)[0] == os.path.splitdrive(self._folder)[0]
        return (os.path.relpath(real, self._folder) if is_on_same_drive else real).replace(os.sep, "/")


def _by_path(report: Report) -> dict[str, list[Diagnostic]]:
    by_path: dict[str, list[Diagnostic]] = {}
    for each in report.diagnostics:
        by_path.setdefault(each.span.path, []).append(each)
    return by_path


def _entries(path: str, found: list[Diagnostic]) -> list[Entry]:
    try:
        lines = Lines(read_source(path) if found else "")
    except Unreadable:
        lines = Lines("")
    return [_entry(lines, each) for each in found]


def _entry(lines: Lines, found: Diagnostic) -> Entry:
    if found.span.end == 0:  # it is about the whole file
        return Entry(found.code, "", "", found.message)
    number, column = lines.position(found.span.start)
    line = lines.line_text(number)
    text = line[column : column + found.span.end - found.span.start]
    indent = len(line) - len(line.lstrip())
    around = line[max(indent, column - _CONTEXT) : column + 2 * _CONTEXT]
    return Entry(found.code, " ".join(text[:_CONTEXT].split()), " ".join(around.split()), found.message)


def _unmatched(
    pending: list[tuple[Diagnostic, Entry]], known: list[Entry], likeness: Callable[[Entry], Hashable]
) -> tuple[list[tuple[Diagnostic, Entry]], list[Entry]]:
    """What is left of each list once those that are alike have been paired off."""
    free: dict[Hashable, list[Entry]] = {}
    for entry in known:
        free.setdefault(likeness(entry), []).append(entry)
    left = []
    for diagnostic, entry in pending:
        if alike := free.get(likeness(entry)):
            alike.pop()
        else:
            left.append((diagnostic, entry))
    return left, [entry for alike in free.values() for entry in alike]


def _render(files: dict[str, list[Entry]]) -> str:
    """An entry a line, sorted by content, so that a diff shows only what has come or gone."""
    blocks = []
    for name, entries in sorted(files.items()):
        rows = [
            "      "
            + json.dumps(entry._asdict() | ({"count": count} if count > 1 else {}), ensure_ascii=False)
            for entry, count in sorted(Counter(entries).items())
        ]
        if rows:
            blocks.append(f"\n    {json.dumps(name, ensure_ascii=False)}: [\n" + ",\n".join(rows) + "\n    ]")
    return f'{{\n  "version": {VERSION},\n  "files": {{{",".join(blocks)}\n  }}\n}}\n'


def _read(path: str, may_be_empty: bool) -> dict[str, list[Entry]]:
    def refusal(reason: str) -> CannotRun:
        return CannotRun(f"'{path}' is not a baseline: {reason}.")

    try:
        text = read_source(path)
        if may_be_empty and not text.strip():
            return {}
        content = run_deep(lambda: json.loads(text))  # the parser recurses
    except Unreadable as error:
        raise CannotRun(f"The baseline '{path}' cannot be used. {error}") from None
    except json.JSONDecodeError as error:
        raise refusal(f"line {error.lineno} is not valid JSON") from None
    except (ValueError, RecursionError):
        raise refusal("it is not valid JSON") from None
    version = content.get("version") if isinstance(content, dict) else None
    if type(version) is int and version > VERSION and "files" in content:
        raise CannotRun(f"The baseline '{path}' has version {version}, which needs a newer Weir.")
    if type(version) is not int or version != VERSION or not isinstance(content.get("files"), dict):
        raise refusal(f'it lacks "version": {VERSION} or an object of "files"')
    files: dict[str, list[Entry]] = {}
    for name, rows in content["files"].items():
        if "\0" in name or not isinstance(rows, list) or not all(map(_is_entry, rows)):
            raise refusal(f"an entry for '{name}' is malformed")
        files[name] = [
            Entry(*(row[field] for field in Entry._fields))
            for row in rows
            for _ in range(row.get("count", 1))
        ]
    return files


def _is_entry(row: object) -> bool:
    if not isinstance(row, dict) or not all(isinstance(row.get(field), str) for field in Entry._fields):
        return False
    count = row.get("count", 1)
    return type(count) is int and 0 < count <= _MOST_ALIKE
