"""Whether a regular expression is valid, by ECMA-262's grammar of patterns and its Annex B."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax.early.characters import decoded, first_misfit
from analysis.syntax.early.regexp_atoms import AtomReader, PatternError, quoted

_PLAIN: Final = lazy_pattern(r"[^\\^$*+?()\[\]{}|]+")
_BOUNDS: Final = lazy_pattern(r"0*([0-9]+)(?:,(?:0*([0-9]+))?)?\}")
_NAME: Final = lazy_pattern(r"<([^>]+)>")
_MODIFIERS: Final = lazy_pattern(r"([ims]*)(-[ims]*)?:")
_BACKREFERENCE: Final = lazy_pattern(r"[1-9][0-9]*")
_ASTRAL: Final = lazy_pattern("[\U00010000-\U0010ffff]")


@lru_cache(maxsize=2048)  # each keystroke meets all the file's patterns again
def regexp_error(pattern: str, flags: str) -> str:
    """What is wrong with `/pattern/flags`, or the empty string."""
    try:
        _check_flags(flags)
        if "u" not in flags and "v" not in flags:
            pattern = _ASTRAL.sub(_surrogates, pattern)
        first = _Pattern(AtomReader(pattern, flags, False))
        first.read()
        if (
            first.names and not first.reader.has_names
        ):  # a named group changes what `\k` means, even before it
            _Pattern(AtomReader(pattern, flags, True)).read()
    except PatternError as error:
        return str(error)
    return ""


def _check_flags(flags: str) -> None:
    for flag in flags:
        if flag not in "dgimsuvy":
            raise PatternError(f"{quoted(flag)} is not a flag")
        if flags.count(flag) > 1:
            raise PatternError(f"the flag `{flag}` is repeated")
    if "u" in flags and "v" in flags:
        raise PatternError("the flags `u` and `v` can't be combined")


def _surrogates(character: re.Match[str]) -> str:
    code = ord(character[0]) - 0x10000
    return chr(0xD800 + (code >> 10)) + chr(0xDC00 + (code & 0x3FF))


def _exceeds(one: str, other: str) -> bool:
    """Compares digits, of which there may be more than `int` takes."""
    return len(one) > len(other) or (len(one) == len(other) and one > other)


class _Group:
    """An open group. Only separate alternatives may share a name, as in `(?<n>a)|(?<n>b)`."""

    def __init__(self, can_repeat: bool) -> None:
        self.can_repeat = can_repeat
        self.names: list[str] = []  # in the alternative that is being read
        self.earlier_names: list[str] = []


class _Pattern:
    """Reads groups, quantifiers and references."""

    def __init__(self, reader: AtomReader) -> None:
        self.reader = reader
        self.names: set[str] = set()
        self._taken: set[str] = set()  # the names that could match together with a group here
        self._open = [_Group(False)]
        self._captures = 0
        self._numbers: list[str] = []
        self._references: list[str] = []

    def read(self) -> None:
        reader = self.reader
        can_repeat = False
        while reader.position < len(reader.pattern):
            can_repeat = reader.match(_PLAIN) is not None or self._term(can_repeat)
        if len(self._open) > 1:
            raise PatternError("a `(` is never closed")
        for number in self._numbers:
            if _exceeds(number, str(self._captures)):
                raise PatternError(f"there is no group {number}")
        for name in self._references:
            if name not in self.names:
                raise PatternError(f"there is no group named `{name}`")

    def _term(self, can_repeat: bool) -> bool:
        """Read from a special character on, and tell whether a quantifier may follow."""
        reader = self.reader
        character = reader.character("")
        if character == "\\":
            return self._escape()
        if character == "[":
            reader.character_class()
            return True
        if character == ")":
            return self._close_group()
        if character == "(":
            self._open.append(_Group(self._group_head()))
        elif character == "|":
            group = self._open[-1]
            self._taken.difference_update(group.names)
            group.earlier_names.extend(group.names)
            group.names = []
        elif character in "*+?" or (character == "{" and self._bounds()):
            if not can_repeat:
                raise PatternError(f"`{character}` has nothing to repeat")
            reader.take("?")
        elif character in "{}]":
            if reader.is_unicode:
                raise PatternError(f"`{character}` must be escaped with the `u` or `v` flag")
            return True
        return False

    def _bounds(self) -> bool:
        bounds = self.reader.match(_BOUNDS)
        if bounds is not None and bounds[2] and _exceeds(bounds[1], bounds[2]):
            raise PatternError(f"the numbers in `{{{bounds[0]}` are out of order")
        return bounds is not None

    def _escape(self) -> bool:
        reader = self.reader
        if reader.take("b") or reader.take("B"):
            return False
        number = reader.match(_BACKREFERENCE) if reader.is_unicode else None
        if number is not None:
            self._numbers.append(number[0])
        elif reader.has_names and reader.take("k"):
            self._references.append(self._name("`\\k` must be followed by a group's name"))
        else:
            reader.escape(False)
        return True

    def _group_head(self) -> bool:
        """Read what follows a `(`, and tell whether the group can be repeated."""
        reader = self.reader
        if not reader.take("?"):
            self._captures += 1
            return True
        if reader.take("=") or reader.take("!"):
            return not reader.is_unicode
        if reader.take("<=") or reader.take("<!"):
            return False
        modifiers = reader.match(_MODIFIERS)
        if modifiers is None:
            self._declare(self._name("`(?` must be followed by `:`, `=`, `!`, `<name>` or flags and `:`"))
        elif modifiers[0] == "-:" or len(set(modifiers[0])) < len(modifiers[0]):
            raise PatternError("a group's modifiers must name a flag, and none twice")
        return True

    def _close_group(self) -> bool:
        if len(self._open) == 1:
            raise PatternError("a `)` has nothing to close")
        group = self._open.pop()
        self._taken.update(group.earlier_names)
        self._open[-1].names.extend(group.names + group.earlier_names)
        return group.can_repeat

    def _declare(self, name: str) -> None:
        if name in self._taken:
            raise PatternError(f"two groups are named `{name}`")
        self._captures += 1
        self.names.add(name)
        self._taken.add(name)
        self._open[-1].names.append(name)

    def _name(self, if_missing: str) -> str:
        written = self.reader.match(_NAME)
        if written is None:
            raise PatternError(if_missing)
        name = decoded(written[1]).encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
        if first_misfit(name):
            raise PatternError(f"{quoted(name)} can't be a group's name")
        return name
