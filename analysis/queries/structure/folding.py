"""The stretches of lines that an editor can fold."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Fold
from analysis.base.lines import Lines
from analysis.base.patterns import lazy_pattern
from analysis.base.watchdog import WATCHDOG
from analysis.syntax import tree
from analysis.syntax.walk import descendants

_REGION: Final = lazy_pattern(r"(?://|/\*)\s*#(end)?region\b")
_CLOSERS: Final = "})]>`"
_WHOLE: Final = (
    tree.Block, tree.Switch, tree.Class, tree.ObjectLiteral, tree.ObjectPattern, tree.ArrayLiteral,
    tree.ArrayPattern, tree.JsxElement, tree.TemplateString, tree.Literal, tree.ExportList, tree.Return,
)  # fmt: skip


def folds(program: tree.Program) -> list[Fold]:
    """In order, and properly nested. An editor shows one on a line, so the one that opens last is kept."""
    lines = Lines(program.text)
    by_line: dict[int, Fold] = {}
    nodes = descendants(program.module)[1:]
    if program.layout is not None:  # the markup is for its own language server to fold
        nodes = [node for node in nodes if program.layout.script_at(node.start) is not None]
    for case in [node for node in nodes if isinstance(node, tree.Case)]:
        first = lines.position(case.start)[0]
        by_line[first] = Fold(first, lines.position(case.end)[0])
    for start, end in sorted(_extents(program.text, nodes)):
        first, last = lines.position(start)[0], lines.position(end)[0]
        last -= program.text[end - 1] in _CLOSERS  # so that `} else {` stays in sight
        if last > first:
            by_line[first] = Fold(first, last)
    for fold in _of_imports(program, lines) + _of_comments(program, lines):
        if fold.last_line > fold.first_line:
            by_line[fold.first_line] = fold
    return _nested([by_line[line] for line in sorted(by_line)])


def outermost(found: list[Fold], limit: int) -> list[Fold]:
    """For an editor that takes only so many."""
    depths: list[tuple[int, int]] = []
    ends: list[int] = []
    for position, fold in enumerate(found):
        while ends and ends[-1] < fold.first_line:
            ends.pop()
        depths.append((len(ends), position))
        ends.append(fold.last_line)
    return [found[position] for position in sorted([position for _, position in sorted(depths)[:limit]])]


def _extents(text: str, nodes: list[tree.Node]) -> list[tuple[int, int]]:
    extents: list[tuple[int, int]] = []
    for node in nodes:
        if isinstance(node, tree.Function) and not node.is_implied:
            extents += [(node.start, node.parameters_end), (node.parameters_end, node.end)]
        elif isinstance(node, tree.Call):
            extents.append((node.callee.end, node.end))
        elif isinstance(node, (tree.Import, tree.ExportList)) and node.source is not None:
            extents.append((node.start, text.rfind("}", node.start, node.source.start) + 1))
        elif isinstance(node, _WHOLE) and not _is_jsx_text(text, node):
            extents.append((node.start, node.end - text.endswith(";", 0, node.end)))
    return [(start, end) for start, end in extents if start < end]


def _is_jsx_text(text: str, node: tree.Node) -> bool:
    return isinstance(node, tree.Literal) and not text.startswith("`", node.start)


def _of_imports(program: tree.Program, lines: Lines) -> list[Fold]:
    runs: list[list[tree.Statement]] = [[]]
    for statement in program.module.body:
        if isinstance(statement, tree.Import):
            runs[-1].append(statement)
        elif runs[-1]:
            runs.append([])
    return [
        Fold(lines.position(run[0].start)[0], lines.position(run[-1].end)[0], "imports")
        for run in runs
        if len(run) > 1
    ]


def _of_comments(program: tree.Program, lines: Lines) -> list[Fold]:
    found: list[Fold] = []
    regions: list[int] = []
    run = -1  # where the last comment's fold is, if it was a `//` with a line to itself
    for comment in program.comments:
        WATCHDOG.step()
        (first, column), last = lines.position(comment.start), lines.position(comment.end)[0]
        marker = _REGION.match(comment.text)
        is_alone = (
            comment.text.startswith("//") and not program.text[comment.start - column : comment.start].strip()
        )
        if marker is not None and not marker[1]:
            regions.append(first)
        elif marker is not None:
            found += [Fold(regions.pop(), last, "region")] if regions else []
        elif is_alone and run >= 0 and found[run].last_line == first - 1:
            found[run] = Fold(found[run].first_line, last, "comment")
        else:
            found.append(Fold(first, last, "comment"))
        run = len(found) - 1 if is_alone and marker is None else -1
    return found


def _nested(ordered: list[Fold]) -> list[Fold]:
    """One that would outlast the fold around it, as a misplaced `#endregion` may, ends with that."""
    kept: list[Fold] = []
    ends: list[int] = []
    for fold in ordered:
        while ends and ends[-1] < fold.first_line:
            ends.pop()
        last = min(fold.last_line, ends[-1]) if ends else fold.last_line
        if last > fold.first_line:
            kept.append(Fold(fold.first_line, last, fold.kind))
            ends.append(last)
    return kept
