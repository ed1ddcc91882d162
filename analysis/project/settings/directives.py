"""What a file's comments ask of Weir, and of the tools that people used before it."""

from typing import Final

from analysis.base.lines import line_around
from analysis.base.patterns import lazy_pattern
from analysis.syntax.tree import Comment, Program

_DIRECTIVE: Final = lazy_pattern(
    r"[/*\s]*+(weir-ignore(?:-file)?|@ts-(?:ignore|expect-error|nocheck|check)"
    r"|\$Flow(?:FixMe|ExpectedError|Ignore|Issue)|eslint-(?:disable(?:-next-line|-line)?|enable|env)"
    r"|globals?|js[hl]int)(?![\w-])"
)
_CODES: Final = lazy_pattern(r"(?:[\s,:\[\]]*+[a-z]+(?:-[a-z]+)+)*+")  # a reason may follow them
_WORD: Final = lazy_pattern(r"[\w$@/-]+")
_ENTRY: Final = lazy_pattern(r"([\w$-]+)(?:\s*:\s*(\w+))?")
_BLANK: Final = lazy_pattern(r"\s*")

# In place of a rule's code:
_ALL: Final = "*"
_ALL_BUT_SYNTAX: Final = "types"


class Directives:
    def __init__(self, program: Program) -> None:
        self.globals: frozenset[str] = frozenset()
        self.envs: frozenset[str] = frozenset()
        self.ts_check = False
        self._text = program.text
        self._comment_ends = {comment.start: comment.end for comment in program.comments}
        self._silenced: list[tuple[int, int, list[str]]] = []  # first offset, last offset, codes
        self._disabled_from = -1  # where an `eslint-disable` that is still in force stands
        for comment in program.comments:
            match = _DIRECTIVE.match(comment.text)
            if match:
                rest = comment.text[match.end() :].removesuffix("*/").partition("--")[0]
                self._obey(comment, match.group(1), rest)
        self._enable(len(self._text))

    def silences(self, code: str, offset: int) -> bool:
        for first, last, codes in self._silenced:
            if first <= offset <= last and (
                code in codes or _ALL in codes or (_ALL_BUT_SYNTAX in codes and code != "syntax-error")
            ):
                return True
        return False

    def _obey(self, comment: Comment, directive: str, rest: str) -> None:
        if directive == "weir-ignore":
            self._silence_line(comment.start, _codes(rest))
            if self._stands_alone(comment):
                self._silence_line(self._next_code(comment), _codes(rest))
        elif directive == "weir-ignore-file":
            self._silenced.append((0, len(self._text), _codes(rest)))
        elif directive == "@ts-nocheck":
            self._silenced.append((0, len(self._text), [_ALL_BUT_SYNTAX]))
        elif directive == "@ts-check":
            self.ts_check = True
        elif directive.startswith(("@ts-", "$Flow")):
            self._silence_line(self._next_code(comment), [_ALL_BUT_SYNTAX])
        elif directive.startswith(("eslint-disable", "eslint-enable")):
            rules = _WORD.findall(rest)
            if not rules or "no-undef" in rules:
                self._obey_no_undef(comment, directive)
        elif directive == "eslint-env":
            self.envs |= frozenset(_WORD.findall(rest))
        elif directive in ("jshint", "jslint"):
            self.envs |= frozenset([name for name, value in _ENTRY.findall(rest) if value in ("", "true")])
        elif comment.text.startswith("/*") and not comment.text.startswith("/**"):
            # In any other comment, "global" starts a sentence.
            self.globals |= frozenset([name for name, value in _ENTRY.findall(rest) if value != "off"])

    def _obey_no_undef(self, comment: Comment, directive: str) -> None:
        if directive == "eslint-disable-line":
            self._silence_line(comment.start, ["undefined-name"])
        elif directive == "eslint-disable-next-line":
            self._silence_line(self._next_code(comment), ["undefined-name"])
        elif directive == "eslint-enable":
            self._enable(comment.start)
        elif self._disabled_from < 0:
            self._disabled_from = comment.start

    def _enable(self, offset: int) -> None:
        if self._disabled_from >= 0:
            self._silenced.append((self._disabled_from, offset, ["undefined-name"]))
            self._disabled_from = -1

    def _silence_line(self, offset: int, codes: list[str]) -> None:
        start, end = self._line_around(offset)
        self._silenced.append((start, end, codes))

    def _line_around(self, offset: int) -> tuple[int, int]:
        return line_around(self._text, offset)

    def _stands_alone(self, comment: Comment) -> bool:
        """In JSX a comment needs braces around it."""
        before = self._text[self._line_around(comment.start)[0] : comment.start]
        after = self._text[comment.end : self._line_around(comment.end)[1]]
        return (before + after).strip() in ("", "{}")

    def _next_code(self, comment: Comment) -> int:
        """Where code resumes on a later line, past blank lines and other comments."""
        offset = self._line_around(comment.end)[1]
        while True:
            blank = _BLANK.match(self._text, offset)
            offset = blank.end() if blank else offset
            if offset not in self._comment_ends:
                return offset
            offset = self._comment_ends[offset]


def _codes(text: str) -> list[str]:
    listed = _CODES.match(text)
    return _WORD.findall(listed.group() if listed else "") or [_ALL]
