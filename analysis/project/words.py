"""The names in a file, read off its text without parsing it.

It errs towards "defined": a name counts as soon as it stands anywhere but after a dot.
"""

from __future__ import annotations

import re
from collections import Counter
from typing import Final

from analysis.markup.code import BOUND, Code, Section
from analysis.markup.page import HTML, Page

DEFINED: Final = "defined"
READ: Final = "read"  # after a dot; it counts up to HABIT times
ASSIGNED: Final = "assigned"  # after a dot; it counts each time
GLOBAL: Final = "global"
ADDED_TO_BUILTINS: Final = "added"
HOST: Final = "host"  # a global that tells where the file runs
IMPORTED: Final = "imported"  # a package
ROLE: Final = "role"  # what the file is: any of those below
EXCHANGED: Final = "exchanged"  # in an import or an export; asked of few files, so not in KINDS
KINDS: Final = (DEFINED, READ, ASSIGNED, GLOBAL, ADDED_TO_BUILTINS, HOST, IMPORTED, ROLE)

SCRIPT: Final = "script"
EXTENDER: Final = "extender"  # a script that adds to a built-in prototype
PROVIDER: Final = "provider"  # it may give other files globals, through a call or a tool's options
LOADER: Final = "loader"  # it adds scripts to its page

HABIT: Final = 2  # a name that is read as often as this is no slip

# A search is many times quicker if its pattern starts with plain text, so alternatives are kept apart.
_ASSIGNED: Final = re.compile(r"\.([\w$]++)\s*+(?:\|\||\?\?)?=(?!=)")
_GLOBAL_OBJECTS: Final = ("window", "self", "global", "globalThis", "root", "win", "scope", "this")
_AFTER_GLOBAL_OBJECT: Final = "|".join([rf"(?<=\b{name}\.)" for name in _GLOBAL_OBJECTS])
_PUBLISHED: Final = re.compile(rf"\.(?=([\w$]++)\s*+=(?!=))(?:{_AFTER_GLOBAL_OBJECT})")
_DECLARED: Final = re.compile(r"(?:var|let|const|function\*?|class)\s+(?=([\w$]+))")
_LISTED: Final = re.compile(r"(?<![\w$.])([\w$]++)\s*+(?:=(?!=)|[,;]\s*$)", re.M)
_EXCHANGES: Final = [
    re.compile(r"\bimport\s([\w$\s,{}*]{1,2000}?)\sfrom\b"),
    re.compile(r"\b(?:var|let|const)\s++(\{[\w$\s,:]*+\})\s*+=\s*+require\("),
    re.compile(r"(?<![\w$.])([\w$]++)\s*+=\s*+require\("),
    re.compile(r"\bexport\s++(?:default\s++)?(?:async\s++)?(?:function|class|const|let|var)\W++([\w$]+)"),
]
_SIGNS_OF_PROVIDER: Final = [
    re.compile(pattern)
    for pattern in (
        r"Plugin\(", r"plugin-(?:replace|inject)", r"define[\"']?\s*:", r"globals\b", r"env[\"']?\s*:\s*\{",
        r"\((?:global|globalThis|window|self)\s*,", r"\[(?:(?<=global\[)|(?<=globalThis\[)|(?<=window\[))",
        r"expose[A-Z]", r"stubGlobal", r"auto(?:load|ProvideVariables)\(", r"vm2?[\"']",
    )
]  # fmt: skip
_SIGNS_OF_LOADER: Final = [
    re.compile(pattern)
    for pattern in (r"""createElement\(\s*["']script""", r"getScript\(", r"write\(.<script")
]
_HOST_NAMES: Final = {
    **{name: re.compile(name + r"\.[a-z]") for name in ("window", "document", "process")},
    "require": re.compile(r"require\("),
    "__dirname": re.compile("__dirname"),
}
_SPECIFIERS: Final = [
    re.compile(start + r"""["']([\w@:/-][\w@:/.-]*)["']""") for start in (r"require\(", "from ", "import ")
]
_MODULE_SYNTAX: Final = [
    re.compile(r"require\((?<!\wrequire\()"),
    re.compile(r"module\.exports\b(?<!\wmodule\.exports)"),
    re.compile(r"exports\.(?<!\wexports\.)\w+\s*="),
    re.compile(r"^[ \t]*(?:import|export)\b", re.M),
]
_PROTOTYPE_CHANGE: Final = re.compile(r"\.prototype\s*(?:\.[\w$]+\s*=(?!=)|\[[^\]\n]*\]\s*=(?!=)|,)")
_BUILTIN: Final = re.compile(
    r"\b(?:Object|Function|Array|String|Number|Boolean|Date|RegExp|Error|Promise|Map|Set|\w*Element|Node\w*)\Z"
)
_BASE64: Final = re.compile(r";base64,[A-Za-z0-9+/]{200,}+")
_LONGEST_BUILTIN: Final = 60
_FOREIGN_PUNCTUATION: Final = re.compile(r"[^\x00-\x7f\w]")
_PUNCTUATION_TO_SPACES: Final = re.sub(rb"[^\w$.\x80-\xff]", b" ", bytes(range(256)))


class Words:
    """Each kind is worked out when it is first asked for."""

    def __init__(self, text: str) -> None:
        text = _BASE64.sub(";base64,", text) if ";base64," in text else text  # a sound may take megabytes
        self._text = text.replace("\r", "\n")  # patterns know no other end of a line
        self._kinds: dict[str, dict[str, int]] = {}
        self._tokens: dict[str, int] | None = None

    def of(self, kind: str) -> dict[str, int]:
        """The names of one kind, with how often each counts."""
        if kind not in self._kinds:
            self._kinds[kind] = self._find(kind)
        return self._kinds[kind]

    def extends_builtins(self) -> bool:
        return len(self.of(ADDED_TO_BUILTINS)) > 0

    def _find(self, kind: str) -> dict[str, int]:
        if kind == ASSIGNED:
            return dict(Counter(_ASSIGNED.findall(self._text)))
        if kind == READ:
            tokens = self._counted_tokens()
            return {token[1:]: min(times, HABIT) for token, times in tokens.items() if token.startswith(".")}
        return dict.fromkeys(self._listed(kind), 1)

    def _listed(self, kind: str) -> list[str]:
        text = self._text
        if kind == DEFINED:
            bare = [token for token in self._counted_tokens() if not token.startswith(".")]
            return bare + list(self.of(ASSIGNED))
        if kind == GLOBAL:
            return published_names(text) + (declared_names(text) if SCRIPT in self.of(ROLE) else [])
        if kind == EXCHANGED:
            lists = [found for pattern in _EXCHANGES for found in pattern.findall(text)]
            return re.findall(r"[\w$]+", " ".join(lists))
        if kind == ADDED_TO_BUILTINS:
            return list(self.of(DEFINED)) if _changes_builtin(text) else []
        if kind == HOST:
            return [name for name, pattern in _HOST_NAMES.items() if pattern.search(text)]
        if kind == IMPORTED:
            return [name for pattern in _SPECIFIERS for name in pattern.findall(text)]
        assert kind == ROLE
        roles = [PROVIDER] if any(sign.search(text) for sign in _SIGNS_OF_PROVIDER) else []
        roles += [LOADER] if loads_scripts(text) else []
        if not _is_script(text):
            return roles
        return roles + ([SCRIPT, EXTENDER] if self.extends_builtins() else [SCRIPT])

    def _counted_tokens(self) -> dict[str, int]:
        """Each word, with the dot before it if there is one. Splitting is quicker than any pattern."""
        if self._tokens is None:
            text = self._text if self._text.isascii() else _FOREIGN_PUNCTUATION.sub(" ", self._text)
            spaced = text.encode().translate(_PUNCTUATION_TO_SPACES).replace(b".", b" .").decode()
            self._tokens = dict(Counter(spaced.split()))
            self._tokens.pop(".", None)
        return self._tokens


class MarkupWords(Words):
    """Those of the code in a page or a component. Its prose defines nothing."""

    def __init__(self, page: Page) -> None:
        pieces = [page.text[each.start : each.end] for each in page.unread] + _code_in(page, page.code)
        super().__init__("\n;\n".join([each.text for each in page.scripts] + pieces))
        self._is_page = page.dialect == HTML
        self._plain_scripts = "\n".join([each.text for each in page.scripts if not each.is_module])
        self._has_code = len(pieces) > 0 or any(each.text for each in page.scripts)

    def _listed(self, kind: str) -> list[str]:
        if kind == GLOBAL:
            return published_names(self._text) + declared_names(self._plain_scripts)
        if kind == ROLE:  # the scripts that a page adds, and the globals that it provides, are its own
            is_script = self._is_page and self._has_code
            return ([SCRIPT] + ([EXTENDER] if self.extends_builtins() else [])) if is_script else []
        return [] if self._is_page and kind == HOST else super()._listed(kind)


def _code_in(page: Page, items: list[Code]) -> list[str]:
    found: list[str] = []
    for code in items:
        if isinstance(code, Section):
            found += _code_in(page, ([] if code.source is None else [code.source]) + code.items)
        else:
            found.append(page.text[code.start : code.end] + ("=0" if code.role == BOUND else ""))
    return found


def published_names(text: str) -> list[str]:
    """Those that it puts on the global object: `window.name = …`."""
    return _PUBLISHED.findall(text)


def declared_names(text: str) -> list[str]:
    """Those that would be globals if it were a script, with the locals of its functions."""
    return _DECLARED.findall(text) + _LISTED.findall(text)


def loads_scripts(text: str) -> bool:
    return any(sign.search(text) for sign in _SIGNS_OF_LOADER)


def is_universal(text: str) -> bool:
    """Does it work as a module and as a script, as a UMD wrapper does?"""
    return "typeof module" in text or "typeof exports" in text


def _is_script(text: str) -> bool:
    return is_universal(text) or not any(pattern.search(text) for pattern in _MODULE_SYNTAX)


def _changes_builtin(text: str) -> bool:
    starts = [change.start() for change in _PROTOTYPE_CHANGE.finditer(text)]
    return any(_BUILTIN.search(text, max(0, start - _LONGEST_BUILTIN), start) for start in starts)
