"""Reads the escapes and the character classes of a regular expression."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern

SET: Final = -1  # in place of a code point: `\d`, `\p{L}` and the like, which can't end a range

_CONTROLS: Final = {"f": 12, "n": 10, "r": 13, "t": 9, "v": 11}
_SYNTAX: Final = "^$\\.*+?()[]{}|/"
_SET_PUNCTUATION: Final = "&-!#%,:;<=>@`~"
_PROPERTY: Final = lazy_pattern(r"[pP]\{(?:[A-Za-z_]+=)?[A-Za-z0-9_]+\}")
_HEX: Final = lazy_pattern(r"x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})")
_PAIR: Final = lazy_pattern(r"u([dD][89abAB][0-9a-fA-F]{2})\\u([dD][c-fC-F][0-9a-fA-F]{2})")
_CODE_POINT: Final = lazy_pattern(r"u\{0*([0-9a-fA-F]{1,5}|10[0-9a-fA-F]{4})\}")
_CONTROL: Final = lazy_pattern(r"c[A-Za-z]")
_CLASS_CONTROL: Final = lazy_pattern(r"c[0-9_]")
_NUL: Final = lazy_pattern(r"0(?![0-9])")
_OCTAL: Final = lazy_pattern(r"[0-3][0-7]{0,2}|[4-7][0-7]?")
_DOUBLED: Final = lazy_pattern(r"([&!#$%*+,.:;<=>?@^`~])\1")
_UNCLOSED: Final = "a `[` is never closed"


class PatternError(Exception):
    """Its text completes "This regular expression is not valid: "."""


class _OpenSet:
    """A class that is being read under the `v` flag, where classes nest: `[[a-z]--[aeiou]]`."""

    def __init__(self) -> None:
        self.operands = 0
        self.operator = ""  # `--`, `&&`, or none for a union
        self.has_range = False
        self.needs_operand = False


class AtomReader:
    """A position in a pattern. Without `u` or `v`, Annex B lets nearly any character be escaped."""

    def __init__(self, pattern: str, flags: str, has_names: bool) -> None:
        self.pattern = pattern
        self.position = 0
        self.has_sets = "v" in flags
        self.is_unicode = self.has_sets or "u" in flags
        self.has_names = has_names or self.is_unicode  # so `\k` must name a group

    def take(self, text: str) -> bool:
        is_next = self.pattern.startswith(text, self.position)
        if is_next:
            self.position += len(text)
        return is_next

    def match(self, form: re.Pattern[str]) -> re.Match[str] | None:
        found = form.match(self.pattern, self.position)
        if found is not None:
            self.position = found.end()
        return found

    def character(self, if_missing: str) -> str:
        if self.position == len(self.pattern):
            raise PatternError(if_missing)
        self.position += 1
        return self.pattern[self.position - 1]

    def escape(self, is_in_class: bool) -> int:
        """The code point that follows a backslash, or SET."""
        code = self._numeric_escape(is_in_class)
        if code is not None:
            return code
        if self.is_unicode and self.match(_PROPERTY):
            return SET
        letter = self.character("it ends in a backslash")
        if letter in "dDsSwW":
            return SET
        if letter in _CONTROLS:
            return _CONTROLS[letter]
        if letter == "b":
            return 8
        if self.is_unicode:
            in_class = _SET_PUNCTUATION if self.has_sets else "-"
            if letter not in _SYNTAX and not (is_in_class and letter in in_class):
                flag = "v" if self.has_sets else "u"
                raise PatternError(f"{quoted(chr(92) + letter)} is not a valid escape with the `{flag}` flag")
        elif letter == "k" and self.has_names:
            raise PatternError("`\\k` must be followed by a group's name, outside a class")
        elif letter == "c":  # the backslash stands for itself
            self.position -= 1
            return ord("\\")
        return ord(letter)

    def _numeric_escape(self, is_in_class: bool) -> int | None:
        if self.is_unicode:
            found = self.match(_PAIR)
            if found:
                return 0x10000 + ((int(found[1], 16) - 0xD800) << 10) + int(found[2], 16) - 0xDC00
            found = self.match(_CODE_POINT)
            if found:
                return int(found[1], 16)
        found = self.match(_HEX)
        if found:
            return int(found[1] or found[2], 16)
        found = self.match(_CONTROL)
        if found is None and is_in_class and not self.is_unicode:
            found = self.match(_CLASS_CONTROL)
        if found:
            return ord(found[0][1]) % 32
        found = self.match(_NUL if self.is_unicode else _OCTAL)
        return int(found[0], 8) if found else None

    def character_class(self) -> None:
        """What follows a `[`."""
        self.take("^")
        if self.has_sets:
            self._sets()
            return
        while not self.take("]"):
            start = self.position
            low = self._class_atom()
            if not self.pattern.startswith("-]", self.position) and self.take("-"):
                self._check_range(start, low, self._class_atom())

    def _class_atom(self) -> int:
        character = self.character(_UNCLOSED)
        return self.escape(True) if character == "\\" else ord(character)

    def _check_range(self, start: int, low: int, high: int) -> None:
        if low == SET or high == SET:
            if self.is_unicode:  # else `[\w-.]` has a plain hyphen
                raise PatternError(f"{self._since(start)} is not a range between two characters")
        elif low > high:
            raise PatternError(f"the range {self._since(start)} is out of order")

    def _since(self, start: int) -> str:
        return quoted(self.pattern[start : self.position])

    def _sets(self) -> None:
        open_sets = [_OpenSet()]
        while open_sets:
            current = open_sets[-1]
            if self.take("]"):
                if current.needs_operand:
                    raise PatternError(f"`{current.operator}` needs a set on each side")
                open_sets.pop()
            elif self.take("--") or self.take("&&"):
                self._set_operator(current, self.pattern[self.position - 2 : self.position])
            else:
                if current.operator and not current.needs_operand:
                    raise PatternError(f"each side of `{current.operator}` must be one set")
                current.operands += 1
                current.needs_operand = False
                if self.take("["):
                    self.take("^")
                    open_sets.append(_OpenSet())
                else:
                    self._set_operand(current)

    def _set_operator(self, current: _OpenSet, operator: str) -> None:
        is_first = not current.operator and current.operands == 1 and not current.has_range
        if current.needs_operand or not (is_first or current.operator == operator):
            raise PatternError(f"each side of `{operator}` must be one set")
        current.operator, current.needs_operand = operator, True

    def _set_operand(self, current: _OpenSet) -> None:
        if self.take("\\q{"):
            while not self.take("}"):
                if not self.take("|"):
                    self._set_character()
            return
        start = self.position
        low = self._set_character()
        if not current.operator and not self.pattern.startswith("--", self.position) and self.take("-"):
            current.has_range = True
            self._check_range(start, low, self._set_character())

    def _set_character(self) -> int:
        start = self.position
        if self.match(_DOUBLED) or self.pattern.startswith(
            ("(", ")", "[", "]", "{", "}", "/", "-", "|"), start
        ):
            raise PatternError(f"{quoted(self.pattern[start])} must be escaped in a class with the `v` flag")
        return self._class_atom()


def quoted(text: str) -> str:
    """Part of a pattern, for a message. Half a surrogate pair or a control character can't be printed."""
    shown = [each if each.isprintable() and each != "`" else f"\\u{ord(each):04X}" for each in text]
    return "`" + "".join(shown) + "`"
