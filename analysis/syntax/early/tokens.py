"""Early errors inside one token: a name, a number, a string, a regular expression or a comment."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax.early.characters import decoded, first_misfit
from analysis.syntax.early.log import ErrorLog
from analysis.syntax.early.regexp import regexp_error
from analysis.syntax.parts import Part

_ESCAPE: Final = lazy_pattern(
    r"\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|u\{0*(?:[0-9a-fA-F]{1,5}|10[0-9a-fA-F]{4})\}|0(?![0-9])"
    r"|(?P<octal>[0-7]{1,3}|[89])|(?P<malformed>[xu])|\r\n|.)|(?P<line_end>\n)",
    re.DOTALL,
)
_LEADING_ZERO: Final = lazy_pattern(r"0[0-9]")
_OCTAL: Final = lazy_pattern(r"0[0-7]+")


def unusual_name(log: ErrorLog, part: Part, spelling: str) -> str:
    """Decode and check a name with escapes or outside ASCII, all of which the grammar takes for letters."""
    name = decoded(spelling)
    misfit = first_misfit(decoded(spelling.removeprefix("#").replace("-", "_")))  # JSX allows hyphens
    if not misfit:
        return name
    place = "outside a string" if name == spelling else "in a name"
    log.error(part.start, part.end, f"The character U+{ord(misfit):04X} can't be used {place}.")
    return spelling


def number(log: ErrorLog, part: Part, spelling: str) -> None:
    if log.text[part.end : part.end + 1].isalpha():  # `3in list`
        log.error(part.start, part.end, "A space is missing after this number.")
    if _LEADING_ZERO.match(spelling):
        advice = f"write `0o{spelling[1:]}` for octal" if _OCTAL.fullmatch(spelling) else "leave it out"
        log.if_strict(part.start, part.end, f"A number can't have a leading zero in strict code: {advice}.")


def escapes(log: ErrorLog, start: int, end: int, is_template: bool) -> None:
    """In a string, or between the substitutions of a template that has no tag."""
    for escape in _ESCAPE.finditer(log.text, start, end):
        if escape["malformed"]:
            digits = "two hexadecimal digits" if escape["malformed"] == "x" else "a code point in hexadecimal"
            log.error(escape.start(), escape.end(), f"`{escape[0]}` must be followed by {digits}.")
        elif escape["line_end"] and not is_template:
            log.error(
                escape.start(), escape.end(), "Only a template string can go on past the end of a line."
            )
        elif escape["octal"] and is_template:
            log.error(escape.start(), escape.end(), f"The escape `{escape[0]}` can't be used in a template.")
        elif escape["octal"]:
            message = f"The escape `{escape[0]}` can't be used in strict code."
            log.if_strict(escape.start(), escape.end(), message)


def template(log: ErrorLog, part: Part) -> None:
    start = part.start
    for inner in part.parts:
        if inner.kind == "template_substitution":
            escapes(log, start, inner.start, True)
            start = inner.end
    escapes(log, start, part.end, True)


def regular_expression(log: ErrorLog, part: Part, spelling: str) -> None:
    if spelling.startswith("/*"):  # `/*.js/`
        log.error(part.start, part.start + 2, "This comment is never closed.")
        return
    pattern, slash, flags = spelling[1:].rpartition("/")
    problem = regexp_error(pattern, flags) if slash else ""  # a repair's slash has no width
    if problem:
        log.error(part.start, part.end, f"This regular expression is not valid: {problem}.")


def html_comment(log: ErrorLog, part: Part) -> None:
    log.if_module(part.start, part.end, "An HTML comment can't be used in an ES module.")
