"""Patterns in the notation of .gitignore, matched as Git does: against one file or folder at a time."""

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.project.disk.paths import below

_TOKEN: Final = lazy_pattern(r"\\.|\*+|\[[!^]?+\]?+(?:\[:\w+:\]|\\.|[^\]])*+\]|.", re.S)
_SET_MEMBER: Final = lazy_pattern(r"\[:(\w+):\]|\\?(.)(?:-\\?(.))?", re.S)
_TRAILING_SPACES: Final = lazy_pattern(r"(\\.)| ++\Z", re.S)
_CLASSES: Final = {
    "alnum": "0-9A-Za-z",
    "alpha": "A-Za-z",
    "blank": r" \t",
    "cntrl": r"\x00-\x1f\x7f",
    "digit": "0-9",
    "graph": "!-~",
    "lower": "a-z",
    "print": " -~",
    "punct": r"!-/:-@\[-`{-~",
    "space": r" \t\n\r",
    "upper": "A-Z",
    "xdigit": "0-9A-Fa-f",
}


class _Pattern:
    """Raises ValueError for one that can match nothing, such as `[a`."""

    def __init__(self, text: str) -> None:
        self.is_negated = text.startswith("!")
        text = text.removeprefix("!")
        self._is_for_folders = text.endswith("/")
        text = text.removesuffix("/")
        self._is_anchored = "/" in text  # or it is a name, at any depth
        if not text:
            raise ValueError("an empty pattern")
        self._expression = re.compile(_expression(text.removeprefix("/").split("/")), re.S)

    def matches(self, relative: str, name: str, is_folder: bool) -> bool:
        if self._is_for_folders and not is_folder:
            return False
        return self._expression.fullmatch((relative if self._is_anchored else name) + "/") is not None


class Globs:
    """Patterns that are relative to one folder."""

    def __init__(self, folder: str, patterns: list[str]) -> None:
        self.folder = folder
        self.invalid: list[str] = []
        self._patterns: list[_Pattern] = []  # the last first, as it prevails
        for pattern in patterns[::-1]:
            text = _TRAILING_SPACES.sub(r"\1", pattern)
            if text and not text.startswith("#"):
                try:
                    self._patterns.append(_Pattern(text))
                except ValueError:
                    self.invalid.insert(0, pattern)

    def verdict(self, path: str, is_folder: bool) -> bool | None:
        """True if a pattern matches, False if a `!` pattern takes that back, None if none applies.

        This is of the path itself. `lib/**` matches what is in `lib`, and `lib` only the folder.
        """
        relative = below(path, self.folder)
        name = relative.rpartition("/")[2]
        for pattern in self._patterns:
            if pattern.matches(relative, name, is_folder):
                return not pattern.is_negated
        return None

    def cover(self, path: str) -> bool:
        """Whether they match a file or a folder above it. Unlike in Git, `dist`, `!dist/a.js` spares a.js."""
        names = below(path, self.folder).split("/")
        relative = "/".join(names)
        folders = [("/".join(names[: index + 1]), names[index]) for index in range(len(names) - 1)]
        is_folder_spared = False
        for pattern in self._patterns:
            if pattern.matches(relative, names[-1], False):
                return not pattern.is_negated
            if not is_folder_spared and any(pattern.matches(each, name, True) for each, name in folders):
                if not pattern.is_negated:
                    return True
                is_folder_spared = True
        return False


def _expression(segments: list[str]) -> str:
    """For a path with a slash after each name."""
    runs = [""]
    for segment in segments:
        if len(segment) > 1 and not segment.strip("*"):
            runs.append("")
        else:
            runs[-1] += _name_expression(segment) + "/"
    runs[-1] = runs[-1] or "[^/]+/"  # `a/**` is what is inside `a`
    return _with_wildcards(runs, "(?:[^/]+/)*")


def _name_expression(segment: str) -> str:
    runs = [""]
    for token in _TOKEN.findall(segment):
        if token in ("[", "\\"):
            raise ValueError("an unclosed set or escape")
        if token[0] == "*":
            runs.append("")
        elif token[0] == "[":
            runs[-1] += _set_expression(token[1:-1])
        else:
            runs[-1] += "[^/]" if token == "?" else re.escape(token[-1])
    return _with_wildcards(runs, "[^/]*")


def _with_wildcards(runs: list[str], wildcard: str) -> str:
    """An inner run stays where it is first found, or `*a*a*a*a*b` would take exponential time."""
    inner = "".join([f"(?>{wildcard}?{run})" for run in runs[1:-1]])
    return runs[0] if len(runs) == 1 else runs[0] + inner + wildcard + runs[-1]


def _set_expression(members: str) -> str:
    is_negated = members.startswith(("!", "^"))
    listed = ""
    for name, first, last in _SET_MEMBER.findall(members[1:] if is_negated else members):
        if name and name not in _CLASSES:
            raise ValueError("an unknown class")
        listed += (
            _CLASSES[name] if name else re.escape(first) + (f"-{re.escape(last)}" if last > first else "")
        )
    return f"(?!/)[{'^' if is_negated else ''}{listed}]"
