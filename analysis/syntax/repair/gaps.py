"""Valid JavaScript that the grammar rejects, rewritten silently as something near that it accepts."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax.draft import LETTER, Edit, blank, insert, overwrite
from analysis.syntax.repair.scene import ELEMENT, TAG, Scene, ends_operand

_CONTEXTUAL: Final = frozenset(
    {"using", "yield", "await", "async", "of", "get", "set", "static", "undefined"}
)
_ATTRIBUTES: Final = lazy_pattern(r"(?:with|assert)\s*\{[^{}]*\}")
_JSX_TEXT: Final = lazy_pattern(r"""[^<>{}"']*""")
_SURELY_JSX_TEXT: Final = lazy_pattern(r""">[^<>{}=]*+(?=</)|\s[\w-]++="[^"\s]*+"(?=[\s/>])""")
_ATTRIBUTE_END: Final = lazy_pattern(r"[ \t]*[-=/>\r\n]")
_RESERVED_ATTRIBUTE: Final = lazy_pattern(r"""(?<=\s)(?:c(?=lass=["'{])|f(?=or=["'{]))""")
_LIST_HEAD: Final = lazy_pattern(r"\b(?:export|import(?:\s+[\w$]+\s*,)?)\s*\{$")
_ENTRY_END: Final = lazy_pattern(r"\s*(?:[,}]|as\b)")
_PARENTHESIZED_TARGET: Final = lazy_pattern(r"(?<![\w$)\]])\(([\w$.]+)\)")
_LEADING_ZERO: Final = lazy_pattern(r"0\d*[89]\d*(?:\.\d*)?(?:[eE][-+]?\d+)?")
_LEGACY_OCTAL: Final = lazy_pattern(r"0[0-7]+(?=\.)")
_DECORATOR_PATH: Final = lazy_pattern(r"@(?:[\w$]+\.)+$")


def bridges(scene: Scene) -> Iterator[Edit]:
    yield from _in_text(scene)
    yield from _in_jsx(scene)
    yield from _in_modules(scene)
    yield from _in_names(scene)
    yield from _in_statements(scene)


def _in_jsx(scene: Scene) -> Iterator[Edit]:
    """A page has these by the hundred, so each edit takes all that it safely can."""
    start, text = scene.next.start, scene.text
    if scene.is_in(ELEMENT, '"', "'") and text.startswith("&", start):
        run = _JSX_TEXT.match(text, start)
        assert run is not None
        rest = _SURELY_JSX_TEXT.sub(_without_ampersands, text[run.end() :])
        yield overwrite(start, _without_ampersands(run) + rest)
    is_statement = scene.next.starts_line and not _ATTRIBUTE_END.match(text, scene.next.end)
    if scene.is_in(TAG, ">") and scene.next.kind.isalpha() and not is_statement:  # as in `<label for=`
        yield overwrite(start, LETTER + _RESERVED_ATTRIBUTE.sub(LETTER, text[start + 1 :]))
    if scene.is_in(TAG, ">") and scene.next.kind == "-" and scene.tokens[-2].kind == ".":
        yield overwrite(start, LETTER)


def _without_ampersands(match: re.Match[str]) -> str:
    return match[0].replace("&", LETTER)


def _in_text(scene: Scene) -> Iterator[Edit]:
    offset = scene.draft.original(scene.accepted)
    if scene.is_in('"', "'") and scene.original[offset : offset + 1] in ("\u2028", "\u2029"):
        yield overwrite(scene.accepted, LETTER)
    template = scene.last.inside
    is_tagged = template is not None and (template.before == ")" or template.before.endswith("identifier"))
    if is_tagged and scene.is_in("`") and scene.next.kind == "\\":  # a tag allows any escape
        yield overwrite(scene.next.start, LETTER)
    number = _LEADING_ZERO.match(scene.text, scene.last.start)
    if number and number.end() > scene.accepted:
        yield overwrite(number.start(), "1")
    octal = _LEGACY_OCTAL.match(scene.text, scene.last.start)
    if octal:  # `01.a` has no fraction
        yield insert(octal.end(), " ")


def _in_modules(scene: Scene) -> Iterator[Edit]:
    last, rejected = scene.last, scene.next
    before = scene.tokens[-2].kind if len(scene.tokens) > 1 else ""
    attributes = _ATTRIBUTES.match(scene.text, rejected.start)
    if attributes and last.kind in ("string", '"', "'"):
        yield blank(attributes.start(), attributes.end())
    if before == "import" and scene.spelling(last) in ("defer", "source"):
        yield blank(last.start, last.end)
    if before == "import" and last.kind == "." and rejected.kind in ("defer", "source"):
        yield blank(last.start, rejected.end)
    names = last.inside
    is_listed = names is not None and _LIST_HEAD.search(
        scene.text, max(names.opener.start - 80, 0), names.opener.end
    )
    is_entry = is_listed and last.kind in ("{", ",") and _ENTRY_END.match(scene.text, rejected.end)
    if rejected.kind.isalpha() and (last.kind == "as" or is_entry):
        is_declared = names is not None and names.before == "import" and last.kind == "as"
        if not is_declared:  # a name that crosses modules may be a reserved word
            yield overwrite(rejected.start, LETTER)


def _in_names(scene: Scene) -> Iterator[Edit]:
    last = scene.last
    if scene.spelling(last) == "accessor" and last.kind == "property_identifier":
        yield blank(last.start, last.end)
    if last.kind == "@" and scene.next.kind == "(":
        yield insert(last.end, LETTER)
    start = scene.next.start
    if scene.next.kind.startswith("#") and _DECORATOR_PATH.search(scene.text, max(start - 80, 0), start):
        yield overwrite(start, LETTER)
    if scene.next.kind in ("=", "=>") and last.kind in (")", "]", "}"):  # `[yield] = a` in sloppy code
        yield from _without_yields(scene)
    if last.kind in ("get", "set") and scene.next.kind == "*" and scene.next.starts_line:
        yield insert(last.end, ";")  # a field, and then a generator
    for token in (last, scene.next):
        if token.kind in _CONTEXTUAL:
            yield overwrite(token.start, LETTER)


def _without_yields(scene: Scene) -> Iterator[Edit]:
    pattern = scene.tokens[-2].inside
    if pattern is not None:
        written = scene.text[pattern.opener.start : scene.last.end]
        if "yield" in written:
            yield overwrite(pattern.opener.start, written.replace("yield", LETTER * len("yield")))


def _in_statements(scene: Scene) -> Iterator[Edit]:
    last, rejected = scene.last, scene.next
    ends_statement = ends_operand(last) or last.kind in ("break", "continue")
    if rejected.starts_line and ends_statement and not scene.is_in(")", "]") and rejected.kind != "else":
        yield insert(last.end, ";")  # the language does so before any token that can't continue the line
    if rejected.starts_line and rejected.kind == "(" and last.kind.endswith("property_identifier"):
        yield blank(last.end, rejected.start)  # a method's name alone on its line is taken for a field
    pattern = scene.tokens[-2].inside if last.kind in ("]", "}") and rejected.kind == "=" else None
    if pattern is not None:
        written = scene.text[pattern.opener.start : last.end]
        bare = _PARENTHESIZED_TARGET.sub(r" \1 ", written)
        if bare != written:
            yield overwrite(pattern.opener.start, bare)
