"""Guesses for code that is wrong and not just unfinished: a lost separator, or something to take out."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax.draft import LETTER, blank, insert, overwrite
from analysis.syntax.early.statements import INVALID_TARGET
from analysis.syntax.repair.mend import Mend
from analysis.syntax.repair.scene import ELEMENT, HEADERS, Scene, Token

_ASSIGNS: Final = lazy_pattern(r"(?:[-+*/%&|^]|\*\*|<<|>>>?|&&|\|\||\?\?)?=")
_LINE: Final = lazy_pattern(r"\n([ \t\r]*)(.*)")
_OPENER_OF: Final = {")": "(", "]": "[", "}": "{"}
_RECENT: Final = 60  # tokens
_LONGEST_QUOTED: Final = 24


def separators(scene: Scene) -> Iterator[Mend]:
    last, rejected = scene.last, scene.next
    if rejected.kind in ("", ")", "]", "}", ";", ",") or _ASSIGNS.fullmatch(rejected.kind):
        return
    word = _quote(scene, rejected, "what follows")
    if last.inside is None or scene.is_in("}"):
        yield Mend(insert(last.end, ";"), rejected, f"`;` or an operator is missing before {word}.")
    yield Mend(insert(last.end, ","), last, f"A comma is missing before {word}.")


def openers(scene: Scene) -> Iterator[Mend]:
    """Tried only where a closer further on would have nothing to close."""
    last = scene.last
    rest = scene.text[last.end : scene.draft.line_end(last.end)]
    for closer, opener in _OPENER_OF.items():
        starts_block = opener == "{" and last.kind == ")" and scene.next.starts_line
        is_header = opener == "(" and last.kind in HEADERS
        is_unpaired = rest.count(closer) > rest.count(opener) and scene.next.kind != closer
        if starts_block or is_header or is_unpaired:
            yield Mend(insert(last.end, opener), last, f"`{opener}` is missing here.")


def removals(scene: Scene) -> Iterator[Mend]:
    """Small ones, which lose no more than a token."""
    last, rejected = scene.last, scene.next
    width = rejected.end - rejected.start
    if _ASSIGNS.fullmatch(rejected.kind):
        yield Mend(overwrite(rejected.start, ",".ljust(width)), rejected, INVALID_TARGET)
    if last.kind == "}":  # `{ a = 1 }` passes for a pattern until nothing is assigned to it
        for token in scene.tokens[-_RECENT:]:
            if token.kind == "=" and token.inside is scene.tokens[-2].inside:
                yield Mend(overwrite(token.start, ":"), token, "A property takes `:`, not `=`.")
    if rejected.kind in _OPENER_OF and last.inside is not None and len(last.inside.closer) == 1:
        closer = last.inside.closer
        if closer != rejected.kind:
            yield Mend(overwrite(rejected.start, closer), rejected, f"Expected `{closer}` here.")
    if rejected.kind == ";" and last.inside is not None:
        yield Mend(overwrite(rejected.start, ","), rejected, "Expected a comma here, not `;`.")
    if rejected.kind.isalpha() and not rejected.starts_line:
        yield Mend(
            overwrite(rejected.start, LETTER), rejected, f"`{rejected.kind}` is reserved: it can't be a name."
        )
    if width:
        yield Mend(blank(rejected.start, rejected.end), rejected, unexpected(scene))
    if last.kind and last.kind not in _OPENER_OF:
        yield Mend(blank(last.start, last.end), last, f"{_quote(scene, last, 'This')} is not expected here.")


def cuts(scene: Scene) -> Iterator[Mend]:
    """Do without the rest of the line, or all of it."""
    draft, last, rejected = scene.draft, scene.last, scene.next
    if rejected.starts_line:
        yield from _without_line(scene, last, "This line is unfinished.")
    yield Mend(blank(rejected.start, draft.line_end(rejected.start)), rejected, unexpected(scene))
    yield from _without_line(scene, rejected, unexpected(scene))
    for bracket in scene.suspects[:1]:
        yield from _without_line(scene, bracket.opener, "This line is unfinished.")


def excisions(scene: Scene) -> Iterator[Mend]:
    """Where no line will do, empty a whole block: better one function lost than the file."""
    bracket = scene.last.inside
    while bracket is not None:
        if bracket.closer == "}":
            start = end = scene.draft.line_end(bracket.opener.start)
            for line in _LINE.finditer(scene.text, start):
                if line[2] and len(line[1].expandtabs(4)) <= bracket.indent:
                    break
                end = line.end()
            yield Mend(blank(start, end), scene.next, unexpected(scene))
        bracket = bracket.outer


def _without_line(scene: Scene, token: Token, message: str) -> Iterator[Mend]:
    """Other lines may need its braces, so it is also tried as just the start of a block."""
    start, end = scene.draft.line_start(token.start), scene.draft.line_end(token.start)
    line = scene.text[start:end].rstrip()
    if line.endswith("{"):
        for head in ("{", "}{"):
            if len(head) <= len(line):
                yield Mend(overwrite(start, head.rjust(len(line))), token, message)
    yield Mend(blank(start, end), token, message)


def unexpected(scene: Scene) -> str:
    kind = scene.next.kind
    if not kind:
        return "The file ends in the middle of a statement."
    if scene.is_in(ELEMENT) and kind in (">", "}"):
        return f"In JSX text, write `{kind}` as `{{'{kind}'}}`."
    if kind in _OPENER_OF and not scene.is_in(kind):
        return f"This `{kind}` has nothing to close."
    return f"{_quote(scene, scene.next, 'This')} is not expected here."


def _quote(scene: Scene, token: Token, otherwise: str) -> str:
    written = scene.written(token)
    is_plain = written.isprintable() and "`" not in written and 0 < len(written) <= _LONGEST_QUOTED
    return f"`{written}`" if is_plain else otherwise
