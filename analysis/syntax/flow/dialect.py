"""Where Flow's syntax differs from TypeScript's, the draft is bent until the TSX grammar accepts it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax.draft import Draft, blank, overwrite, skip_trivia
from analysis.syntax.repair.mend import Mend
from analysis.syntax.repair.scene import Scene

_PRAGMA: Final = lazy_pattern(r"@flow\b")

# These are too common to find one failure at a time, and are never JavaScript. Each group is blanked.
_UNKNOWN_TO_TSX: Final = lazy_pattern(
    r"(?:[{,;|]|\bstatic|\n)[ \t]*([+-])(?=[\w$#]+\??:|\[[^\]\n]*\]:)"  # the variance of a field
    r"|\b(?:type|class|interface) [\w$]+<([+-])"  # and of a type parameter
    r"|\b(opaque)\s+type\s+[\w$]+(?:<[^=\n]*>)?(\s*:[^=\n;]*(?==))?"
    r"|\bfor \((?:const|let|var) [\w$]+(:[^=;\n]*?)(?= (?:of|in) )"
    r"|(?<=[:=] )(interface)(?= \{)"
    r"|(:\s*%checks\b)|(?<=\s)(%checks\b)(?=\s*(?:\{|=>))"
)
_TYPE_STATEMENT: Final = lazy_pattern(r"[ \t]*(?:export\s+)?(?:type|interface|declare)\s+[\w$]")
_DECLARE: Final = lazy_pattern(r"[ \t]*declare\s+[\w$]")
_STRUCTURE: Final = lazy_pattern(r"""//.*|/\*[\s\S]*?\*/|"[^"\n]*"|'[^'\n]*'|[()\[\]{};\n]""")
_OWN_STATEMENTS: Final = lazy_pattern(r"^[ \t]*(?:export (?:default )?)?(?:component|hook) [\w$]+[(<]", re.M)
_UNREADABLE: Final = "This type can't be read."


def has_pragma(draft: Draft) -> bool:
    start = draft.line_end(0) if draft.text.startswith("#!") else 0
    return _PRAGMA.search(draft.text, start, skip_trivia(draft.text, start)) is not None


def has_own_statements(draft: Draft) -> bool:
    """`component` and `hook` have no JavaScript that fits in their place."""
    return _OWN_STATEMENTS.search(draft.text) is not None


def nearer_to_tsx(draft: Draft) -> Draft:
    return draft.overwritten(
        [
            blank(match.start(group), match.end(group))
            for match in _UNKNOWN_TO_TSX.finditer(draft.text)
            for group in range(1, _UNKNOWN_TO_TSX.groups + 1)
            if match[group]
        ]
    )


def guesses(scene: Scene) -> Iterator[Mend]:
    """Types are read later from the user's text, so here it is enough to find where each one ends.

    A guess has a fault, which is dropped if it proves to be inside a type.
    """
    rejected, text = scene.next, scene.text
    bracket = outermost = scene.last.inside
    while outermost is not None and outermost.outer is not None:
        outermost = outermost.outer
    line = scene.draft.line_start((outermost.opener if outermost else scene.last).start)
    if _DECLARE.match(text, line):
        yield Mend(blank(line, _end_of(text, line, ";\n")))
    if rejected.kind == "=>":
        yield Mend(overwrite(rejected.start, "| "), rejected, "`=>` is not expected here.")
    if text.startswith("?.[", rejected.start):
        yield Mend(blank(rejected.start, rejected.start + 2), rejected, _UNREADABLE)
    if rejected.kind in ("+", "-") and scene.last.kind in ("<", ","):
        yield Mend(blank(rejected.start, rejected.end), rejected, _UNREADABLE)
    if bracket is not None and bracket.closer in (")", "}", "]", "|}"):
        start = bracket.opener.end
        end = _end_of(text, start, "") - len(bracket.closer) + 1
        is_signature = bracket.closer == ")" and text.startswith(
            "=>", skip_trivia(text, min(end + 1, len(text)))
        )
        if start < end and (is_signature or rejected.kind == "..." or _TYPE_STATEMENT.match(text, line)):
            yield Mend(blank(start, end), rejected, _UNREADABLE)


def _end_of(text: str, start: int, stops: str) -> int:
    """The first closer, or character of `stops`, that is outside all brackets opened from `start` on."""
    depth = 0
    for match in _STRUCTURE.finditer(text, start):
        mark = match[0]
        if mark in ("(", "[", "{"):
            depth += 1
        elif mark in (")", "]", "}"):
            depth -= 1
        if depth < 0 or (depth == 0 and len(mark) == 1 and mark in stops):
            return match.start()
    return len(text)
