"""An index of the names in a package, read off its text without parsing it.

It errs towards "defined": a name counts as soon as it stands anywhere but after a dot.
"""

from __future__ import annotations

import re
from collections import Counter
from typing import Final

_WORD: Final = re.compile(r"\.?[\w$]+")
_ASSIGNED: Final = re.compile(r"\.([\w$]+)\s*(?:\|\||\?\?)?=(?!=)")
_BUILTINS: Final = (
    r"(?:Object|Function|Array|String|Number|Boolean|Date|RegExp|Error|Promise|Map|Set|\w*Element|Node\w*)"
)
_EXTENDS_BUILTIN: Final = re.compile(
    rf"\b{_BUILTINS}\.prototype\s*(?:\.[\w$]+\s*=(?!=)|\[[^\]\n]*\]\s*=(?!=)|,)"
)
_MODULE_SYNTAX: Final = re.compile(
    r"^[ \t]*(?:import|export)\b|\brequire\(|\bmodule\.exports\b|\bexports\.\w+\s*=", re.M
)
_GLOBAL_OBJECT: Final = r"\b(?:window|self|global|globalThis|root|win|scope|this)"
_HOST_NAME: Final = re.compile(r"(window|document|process)\.[a-z]|(require)\(|(__dirname)")
_SPECIFIER: Final = re.compile(r"""(?:require\(|from )["']([\w@:/-]+)["']""")


class Words:
    """Of one file. Each part is worked out when it is first asked for."""

    def __init__(self, text: str) -> None:
        self.text = text.replace("\r", "\n")  # patterns know no other end of a line
        self._counts: Counter[str] | None = None
        self._assigned: Counter[str] | None = None
        self._globals: dict[str, bool] = {}
        self._is_script: bool | None = None
        self._extends_builtins: bool | None = None
        self._hints: tuple[set[str], set[str]] | None = None

    def counts(self) -> Counter[str]:
        """Of each word, and of each word with a dot before it."""
        if self._counts is None:
            self._counts = Counter(_WORD.findall(self.text))
        return self._counts

    def assignments(self, name: str) -> int:
        if "." + name not in self.counts():
            return 0
        if self._assigned is None:
            self._assigned = Counter(_ASSIGNED.findall(self.text))
        return self._assigned.get(name, 0)

    def defines(self, name: str) -> bool:
        return name in self.counts() or self.assignments(name) > 0

    def may_define_global(self, name: str) -> bool:
        if name not in self._globals:
            self._globals[name] = self._declares_global(name)
        return self._globals[name]

    def _declares_global(self, name: str) -> bool:
        if name not in self.text:
            return False
        word = re.escape(name)
        assigned = rf"\.{word}\s*=(?!=)"  # quick to look for, as it starts with plain text
        if re.search(assigned, self.text) and re.search(_GLOBAL_OBJECT + assigned, self.text):
            return True
        declared = rf"(?:var|let|const|function\*?|class)\s+{word}(?![\w$])"
        listed = rf"(?<![\w$.]){word}\s*(?:=(?!=)|[,;]\s*$)"
        return self.is_script() and re.search(f"{declared}|{listed}", self.text, re.M) is not None

    def is_script(self) -> bool:
        if self._is_script is None:
            self._is_script = (
                _MODULE_SYNTAX.search(self.text) is None
                or "typeof module" in self.text
                or "typeof exports" in self.text
            )
        return self._is_script

    def extends_builtins(self) -> bool:
        if self._extends_builtins is None:
            self._extends_builtins = (
                ".prototype" in self.text and _EXTENDS_BUILTIN.search(self.text) is not None
            )
        return self._extends_builtins

    def host_hints(self) -> tuple[set[str], set[str]]:
        """The globals and the imported packages that tell where it runs."""
        if self._hints is None:
            names = {"".join(groups) for groups in _HOST_NAME.findall(self.text)}
            self._hints = names, set(_SPECIFIER.findall(self.text))
        return self._hints
