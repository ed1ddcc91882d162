"""Guesses that complete half-typed code: a placeholder name, and closers for what is open."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax.draft import LETTER, blank, insert
from analysis.syntax.repair.mend import Mend
from analysis.syntax.repair.scene import ELEMENT, HEADERS, TAG, Bracket, Scene, Token, tag_name

NAME_AFTER_DOT: Final = "A property name is missing after the dot."

_STATEMENT_WORDS: Final = lazy_pattern(
    r"(?:async|await|break|case|class|const|continue|default|delete|do|else|export|for|function|if|import"
    r"|let|new|return|switch|throw|try|typeof|var|void|while|yield)\b"
)
_BEFORE_NAME: Final = frozenset({"var", "let", "const", "function", "class", "as"})
_BEFORE_OPERAND: Final = lazy_pattern(
    r"[-+*/%&|^<>=!~?:]+|\.\.\.|\$\{|new|typeof|void|delete|in|of|instanceof|throw|extends"
)
_TRAILING_PUNCTUATION: Final = lazy_pattern(r"[\s)\]};,]*(?:\{\s*)?$")
_OPEN_COMMENT: Final = lazy_pattern(r"/\*.*(?:\n[ \t]*\*.*)*")

# What finishes a phrase that stops early, and how to say that it is missing.
_ENDINGS: Final = (
    (":Z", "`:` and a value are missing here."),
    ("{}", "A body in `{ }` is missing here."),
    ("(){}", "Parameters and a body are missing here."),
    ("(Z){}", "A condition in `( )` is missing here."),
    ("=>Z", "`=>` and a body are missing here."),
    (' from""', "`from` and a module's name are missing here."),
    ('""', "A module's name in quotes is missing here."),
    (":", "`:` is missing here."),
    ("):Z", "This line is unfinished."),
)
_LOOP_ENDINGS: Final = [
    (rest, "The head of this loop is unfinished.") for rest in (";){}", ";;){}", " of Z){}")
]

_RECENT: Final = 60  # tokens: the longest that a statement is likely to pass for part of the line above
_SUSPECTS: Final = 3
_CLOSED_AT_ONCE: Final = 6


def completions(scene: Scene) -> Iterator[Mend]:
    """Likeliest first."""
    yield from _unclosed_text(scene)
    if scene.is_in('"', "'", "`"):
        return
    last, rejected = scene.last, scene.next
    if rejected.kind == "=" and scene.is_in(TAG) and rejected.start > last.end:  # `<ul ="lines">`
        yield Mend(insert(rejected.start, LETTER), rejected, "An attribute's name is missing before `=`.")
    if _is_dot(last):
        yield from _finish(scene, last)
    swallowing = _before_swallowed_statement(scene)
    if swallowing is not None:
        yield from _finish(scene, swallowing)
    for bracket in scene.suspects[:_SUSPECTS]:
        yield from _by_indentation(scene, bracket)
    if not _is_dot(last):
        yield from _finish(scene, last)


def endings(scene: Scene) -> Iterator[Mend]:
    """For a phrase that stops early, such as `if` or `import { a }`."""
    swallowing = _before_swallowed_statement(scene)
    if swallowing is not None:
        yield from _endings_after(scene, swallowing, _ENDINGS)
    if scene.next.starts_line or scene.next.kind in ("", ")", "]", "}", ";", ","):
        yield from _endings_after(scene, scene.last, _ENDINGS)


def _endings_after(scene: Scene, token: Token, choices: Sequence[tuple[str, str]]) -> Iterator[Mend]:
    missing = _what_is_missing(token)
    filler = _filler(token) if missing else ""
    closers = _closers(scene, token)[:2]
    for closer in closers:
        for ending, message in choices:
            yield Mend(insert(token.end, filler + ending + closer), token, missing or message)
    if closers[-1] == "}":
        yield Mend(insert(token.end, filler + '} from""'), token, missing or "This import is unfinished.")


def _is_dot(token: Token) -> bool:
    return token.kind in (".", "?.", "optional_chain")


def _before_swallowed_statement(scene: Scene) -> Token | None:
    """The end of a line, such as `user.`, that took the next line's first word for a name."""
    tokens = scene.tokens
    for index in range(len(tokens) - 1, max(len(tokens) - _RECENT, 0), -1):
        token, previous = tokens[index], tokens[index - 1]
        if not token.starts_line:
            continue
        if previous.kind in _BEFORE_NAME and scene.draft.line_end(token.start) >= scene.last.end:
            return previous
        is_keyword = _STATEMENT_WORDS.fullmatch(scene.spelling(token)) is not None
        if is_keyword and _what_is_missing(previous) and (_is_dot(previous) or token is scene.last):
            return previous
    return None


def _what_is_missing(token: Token) -> str:
    if _is_dot(token):
        return NAME_AFTER_DOT
    if token.kind in _BEFORE_NAME:
        return f"A name is missing after `{token.kind}`."
    is_tag = token.inside is not None and token.inside.closer == ELEMENT
    if _BEFORE_OPERAND.fullmatch(token.kind) and token.kind not in ("++", "--", "/>", "</") and not is_tag:
        return f"A value is missing after `{token.kind}`."
    return ""


def _filler(token: Token) -> str:
    if token.kind == "=" and token.inside is not None and token.inside.closer == TAG:
        return "{}"
    return LETTER if _is_dot(token) else " " + LETTER


def _finish(scene: Scene, token: Token) -> Iterator[Mend]:
    """Supply what `token` waits for, and close what was opened on its line."""
    missing = _what_is_missing(token)
    bracket = token.inside
    filler = _filler(token) if missing else ""
    ends_line = _ends_line(scene, token)
    for closer in _closers(scene, token):
        if not closer:
            if missing and ends_line and scene.next.kind in ("(", "[", "`"):
                yield Mend(insert(token.end, filler + ";"), token, missing)
            if missing:
                yield Mend(insert(token.end, filler), token, missing)
            continue
        assert bracket is not None
        addition = filler + closer
        for body in ("", "{}") if ends_line and closer.endswith(")") else ("",):
            if missing:
                yield Mend(insert(token.end, addition + body), token, missing)
            else:
                yield _closing(scene, bracket, token.end, addition + body)
    if token.kind in ("(", "[", ",", "case", "default"):
        for closer in _closers(scene, token):
            yield Mend(
                insert(token.end, _filler(token) + closer), token, f"A value is missing after `{token.kind}`."
            )
    if bracket is not None and bracket.before == "for":
        yield from _endings_after(scene, token, _LOOP_ENDINGS)


def _ends_line(scene: Scene, token: Token) -> bool:
    rest = scene.text[token.end : scene.draft.line_end(token.end)].strip()
    return not rest or rest.startswith("//")


def _closers(scene: Scene, token: Token) -> list[str]:
    """Ways to close none, one or more of the brackets around `token`."""
    ways = [""]
    closed = ""
    bracket = token.inside
    line = scene.draft.line_start(token.start)
    ends_line = _ends_line(scene, token)
    while bracket is not None and len(ways) <= _CLOSED_AT_ONCE:
        if closed and bracket.opener.start < line and scene.next.kind:
            break
        closed += bracket.closer
        if ends_line and bracket.closer == ")" and bracket.before in HEADERS:
            closed += "{}"  # or the next line would become its body
        ways.append(closed)
        bracket = bracket.outer
    return ways


def _closing(scene: Scene, bracket: Bracket, offset: int, addition: str) -> Mend:
    if bracket.closer == ELEMENT:
        message = f"This element is never closed: `</{tag_name(scene.text, bracket.opener)}>` is missing."
    elif bracket.closer in (TAG, ">"):
        message = "This tag is never finished: `>` is missing."
    elif bracket.closer in ('"', "'", "`"):
        message = "This string is never closed: its last quote is missing."
    else:
        message = f"This `{bracket.opener.kind}` is never closed: `{bracket.closer}` is missing."
    mend = Mend(insert(offset, addition), bracket.opener, message)
    mend.closes_bracket = True
    return mend


def _by_indentation(scene: Scene, bracket: Bracket) -> Iterator[Mend]:
    closer, end = bracket.closed_by, bracket.last_indented
    if bracket.is_closed_early and closer is not None:
        yield Mend(blank(closer.start, closer.end), closer, f"This `{closer.kind}` has nothing to close.")
    elif end is not None and end is not scene.last:
        if end.kind in (";", ",") and bracket.closer != "}":
            yield _closing(scene, bracket, end.start, bracket.closer)
        yield from _finish(scene, end)


def _unclosed_text(scene: Scene) -> Iterator[Mend]:
    last = scene.last
    for start in (last.start - 1, last.start, scene.next.start):  # the grammar takes `/*` for a regex
        comment = _OPEN_COMMENT.match(scene.text, max(start, 0))
        if comment and scene.text.find("*/", start + 2) < 0:
            place = Token("/*", comment.start(), comment.start() + 2)
            yield Mend(
                blank(place.start, comment.end()), place, "This comment is never closed: `*/` is missing."
            )
    if last.kind == "regex_pattern":
        slash = scene.tokens[-2]
        for closer in _closers(scene, slash):
            yield Mend(insert(last.end, "/" + closer), slash, "This regular expression is never closed.")
    quote = _runaway_quote(scene)
    if quote is None:
        return
    opener = quote.opener
    line = scene.text[opener.end : scene.draft.line_end(opener.end)].rstrip("\r")
    trailing = _TRAILING_PUNCTUATION.search(
        line, max(len(line) - _RECENT, line.rfind("}") + 1 if "${" in line else 0)
    )
    assert trailing is not None
    if trailing[0]:
        yield _closing(scene, quote, opener.end + trailing.start(), quote.closer)
    for closer in _closers(scene, opener)[1:]:
        yield _closing(scene, quote, opener.end + len(line), closer)
    if quote.outer is not None and quote.outer.before in HEADERS:
        yield _closing(scene, quote, opener.end + len(line), quote.closer + "){}")


def _runaway_quote(scene: Scene) -> Bracket | None:
    """An open string, or a template that ran on to the quote that should have opened the next one."""
    if scene.is_in('"', "'", "`"):
        return scene.last.inside
    line = scene.draft.line_start(scene.last.start)
    for token in reversed(scene.tokens[-_RECENT:]):
        bracket = token.inside
        if bracket is not None and bracket.closer == "`" and bracket.opener.start < line:
            return bracket
    return None
