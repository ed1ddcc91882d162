"""`weir types` and `weir annotate`: from a path to the files that they write."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Final

from analysis.base.answers import CannotRun, Edit, Span
from analysis.emit.declaration_files import HEADER, declaration_files
from analysis.emit.jsdoc import Annotator
from analysis.project.disk.reading import Unreadable, decode, read_bytes
from analysis.project.disk.writing import apply_edits, edit_source, write_file
from analysis.workspace.whole_package import Selection, by_package, solve_package

_EXTENSIONS: Final = {".mjs": ".d.mts", ".cjs": ".d.cts"}
# Written types feed inference, so they can bring out more. Two or three rounds find all.
_ROUNDS: Final = 8


@dataclass(frozen=True)
class Declarations:
    written: list[str]
    notes: list[str]
    """Why files were left out."""


@dataclass(frozen=True)
class Annotations:
    """What `weir annotate` would make of one file."""

    path: str
    before: str
    edits: tuple[Edit, ...]

    @property
    def after(self) -> str:
        return apply_edits(self.before, self.edits)

    def write(self) -> None:
        edit_source(self.path, self.before, self.edits)


def write_declarations(path: str, out: str) -> Declarations:
    """Writes nothing if any of the files would replace one that Weir did not write."""
    if os.path.lexists(out) and not os.path.isdir(out):
        raise CannotRun(f"'{out}' is not a folder.")
    selection = Selection(path)
    texts: dict[str, str] = {}
    sources: dict[str, str] = {}
    for files in by_package(selection.project, selection.files):
        solver, modules = solve_package(selection.project, files)
        for source, text in declaration_files(
            solver, [each for each in modules if not each.is_script]
        ).items():
            stem, extension = os.path.splitext(os.path.relpath(source, selection.root))
            target = os.path.join(out, stem + _EXTENSIONS.get(extension, ".d.ts"))
            if target in sources:
                first, second = os.path.relpath(sources[target]), os.path.relpath(source)
                raise CannotRun(f"'{first}' and '{second}' would both be declared in '{target}'.")
            texts[target], sources[target] = text, source
    if not texts:
        raise CannotRun(f"There is no module in '{path}', only scripts, which export nothing.")
    outdated = [target for target, text in texts.items() if _own_text(target) != text]
    for target in outdated:
        write_file(target, texts[target].encode("utf-8", "backslashreplace"))
    return Declarations(list(texts), selection.notes)


def _own_text(path: str) -> str:
    if not os.path.lexists(path):
        return ""
    try:
        text = decode(read_bytes(path))
    except Unreadable as error:
        raise CannotRun(f"{path}: {error}") from None
    if not text.startswith(HEADER):
        raise CannotRun(
            f"'{path}' was not written by Weir, so nothing was written. Move it, or use another --out."
        )
    return text


def find_annotations(path: str) -> tuple[list[Annotations], list[str]]:
    """For the files that would change, and why others were left out. Another run would find nothing more."""
    selection = Selection(path)
    project = selection.project
    found = {file: Annotations(file, project.sources.get(file).text, ()) for file in selection.files}
    pending = by_package(project, selection.files)
    for _ in range(_ROUNDS):
        unsettled: list[list[str]] = []
        for files in pending:
            solver, modules = solve_package(project, files)
            annotator = Annotator(solver)
            edits = {
                each.path: annotator.file(project.sources.get(each.path).program(), each) for each in modules
            }
            for file, insertions in edits.items():
                found[file] = _with_insertions(found[file], insertions)
            unsettled += [files] if any(edits.values()) else []
        pending, project = unsettled, selection.new_project()
        for each in [each for each in found.values() if each.edits and pending]:
            project.sources.edit(each.path, each.after)
    return [each for each in found.values() if each.edits], selection.notes


def _with_insertions(earlier: Annotations, insertions: list[Edit]) -> Annotations:
    """The new ones count from the text that the earlier ones have made."""
    edits = list(earlier.edits)
    for insertion in sorted(insertions, key=lambda each: each.span.start)[::-1]:
        offset, position = insertion.span.start, 0
        while position < len(edits) and edits[position].span.start + len(edits[position].text) < offset:
            offset -= len(edits[position].text)
            position += 1
        if position < len(edits) and edits[position].span.start <= offset:
            around, inside = edits[position], offset - edits[position].span.start
            edits[position] = Edit(around.span, around.text[:inside] + insertion.text + around.text[inside:])
        else:
            edits.insert(position, Edit(Span(earlier.path, offset, offset), insertion.text))
    return Annotations(earlier.path, earlier.before, tuple(edits))
