"""What a run of declarations names, and where, without reading any type.

An outline is plain JSON data, so that the build can store those of the bundled typings.
"""

from __future__ import annotations

import re
from typing import Final, TypedDict

from analysis.base.patterns import lazy_pattern
from analysis.declarations.limits import MAX_NESTING
from analysis.declarations.parsing.scanner import NAME, QUOTED, Scanner, UnreadableError


class Link(TypedDict):
    """The target of an import or export: a dotted name, in a module or, without one, in scope.

    A module with no names is what `require` gives, and with the name `*` it is its namespace.
    """

    module: str
    names: list[str]


class Declaration(TypedDict):
    kind: str  # interface, class, type, enum, function, variable or namespace
    start: int  # before its doc comment
    at: int  # of its name
    body: Outline | None  # of a namespace


class Outline(TypedDict):
    declarations: dict[str, list[Declaration]]
    imports: dict[str, Link]
    exports: dict[str, Link]
    stars: list[str]  # the modules of `export *`
    modules: dict[str, list[Outline]]  # `declare module "name"`
    globals: list[Outline]  # `declare global`
    is_module: bool  # has an import or an export
    exports_all: bool  # as declarations do until they have an export list or assignment


_MODIFIERS: Final = frozenset(["declare", "abstract", "async", "opaque"])
_VARIABLES: Final = frozenset(["var", "let", "const"])
_BRACED: Final = frozenset(["interface", "class", "enum"])
_NAMESPACES: Final = frozenset(["namespace", "module"])
_KINDS: Final = _VARIABLES | _BRACED | _NAMESPACES | {"type", "function"}
_STARTERS: Final = _MODIFIERS | _KINDS | {"import", "export", "global"}
_OPERATORS: Final = frozenset(["=", ":", "|", "&", "?", "=>", ".", "typeof", "keyof", "extends"])
_REFERENCE: Final = lazy_pattern(r"""^\ufeff?///\s*<reference\s+(\w+)\s*=\s*["']([^"']+)""", re.MULTILINE)


def read_outline(text: str) -> Outline:
    return _Reader(Scanner(text), 0).read()


def read_statements(text: str, starts: list[int]) -> Outline:
    """The outline of a module that has only the statements at these offsets."""
    reader = _Reader(Scanner(text), 0)
    reader.outline["is_module"] = True
    for start in starts:
        reader.scanner.seek(start)
        reader.read_statement()
    return reader.outline


def references(text: str, kind: str) -> list[str]:
    """The targets of a file's `/// <reference>` comments of one kind: path, lib or types."""
    header = text[: Scanner(text).start]
    return [match.group(2) for match in _REFERENCE.finditer(header) if match.group(1) == kind]


def empty_outline() -> Outline:
    return {
        "declarations": {},
        "imports": {},
        "exports": {},
        "stars": [],
        "modules": {},
        "globals": [],
        "is_module": False,
        "exports_all": True,
    }


def unknown_module() -> Outline:
    """A module that may be anything: its `export =` leads nowhere."""
    outline = empty_outline()
    outline["exports"]["export="] = {"module": "", "names": []}
    return outline


def namespace_around(name: str, start: int, at: int, body: Outline) -> Outline:
    outline = empty_outline()
    outline["declarations"][name] = [{"kind": "namespace", "start": start, "at": at, "body": body}]
    return outline


class _Reader:
    """Reads one file, or one pair of braces."""

    def __init__(self, scanner: Scanner, depth: int) -> None:
        self.scanner = scanner
        self.depth = depth
        self.outline = empty_outline()
        self.start = 0  # of the statement being read
        self.exporting = False

    def read(self) -> Outline:
        scanner = self.scanner
        while scanner.token and not (self.depth > 0 and scanner.accept("}")):
            self.read_statement()
        return self.outline

    def read_statement(self) -> None:
        scanner = self.scanner
        self.start = scanner.previous_end
        try:
            self._statement()
        except UnreadableError:
            self._skip_to(";")
        if scanner.previous_end == self.start:
            scanner.skip()
        scanner.accept(";")

    def _statement(self) -> None:
        scanner = self.scanner
        scanner.accept("declare")
        self.exporting = scanner.accept("export")
        if self.exporting or scanner.token == "import":
            self.outline["is_module"] = True
        if scanner.accept("import"):
            self._import()
        elif not self.exporting:
            self._declaration()
        elif scanner.accept("="):
            self._export_assignment("export=")
        elif scanner.accept("default"):
            self._export_default()
        elif scanner.token in ("{", "*") or (scanner.token == "type" and scanner.peek() in ("{", "*")):
            self._export_list()
        elif scanner.accept("as"):  # `export as namespace X` only matters to scripts
            scanner.expect("namespace")
            scanner.name()
        else:
            self._declaration()

    def _declaration(self) -> str:
        """Returns the name that it declares."""
        scanner = self.scanner
        while scanner.token in _MODIFIERS or (scanner.token == "const" and scanner.peek() == "enum"):
            scanner.advance()
        if scanner.accept("global"):
            self.outline["globals"].append(self._body())
            return ""
        if scanner.token not in _KINDS:
            raise UnreadableError
        kind = scanner.advance()
        if kind in _NAMESPACES:
            return self._module() if scanner.kind == QUOTED else self._namespace()
        if kind in _VARIABLES:
            return self._variables()
        scanner.accept("*")
        name = self._declare(kind)
        self._skip_to("{" if kind in _BRACED else ";")
        if scanner.token == "{":
            scanner.skip()
        return name

    def _declare(self, kind: str) -> str:
        scanner = self.scanner
        declaration: Declaration = {"kind": kind, "start": self.start, "at": scanner.start, "body": None}
        is_named = scanner.kind == NAME and scanner.token not in ("extends", "implements")
        name = scanner.advance() if is_named else "default"
        self.outline["declarations"].setdefault(name, []).append(declaration)
        if self.exporting:
            self.outline["exports"][name] = {"module": "", "names": [name]}
        return name

    def _variables(self) -> str:
        while True:
            if self.scanner.kind != NAME:
                raise UnreadableError
            name = self._declare("variable")
            self._skip_to(",")
            if not self.scanner.accept(","):
                return name

    def _namespace(self) -> str:
        at = self.scanner.start
        names = self.scanner.dotted_name()
        if len(names) + self.depth > MAX_NESTING:
            raise UnreadableError
        body = self._body()
        for inner in reversed(names[1:]):
            body = namespace_around(inner, self.start, at, body)
        declaration: Declaration = {"kind": "namespace", "start": self.start, "at": at, "body": body}
        self.outline["declarations"].setdefault(names[0], []).append(declaration)
        if self.exporting:
            self.outline["exports"][names[0]] = {"module": "", "names": names[:1]}
        return names[0]

    def _module(self) -> str:
        name = self.scanner.quoted()
        body = self._body() if self.scanner.token == "{" else unknown_module()
        self.outline["modules"].setdefault(name, []).append(body)
        return name

    def _body(self) -> Outline:
        if self.depth >= MAX_NESTING:
            raise UnreadableError
        self.scanner.expect("{")
        return _Reader(self.scanner, self.depth + 1).read()

    def _import(self) -> None:
        scanner = self.scanner
        if scanner.token == "type" and scanner.peek() not in ("from", ",", "="):
            scanner.advance()
        if scanner.peek() == "=":
            self._import_assignment()
            return
        imported: dict[str, str] = {}
        if scanner.kind == NAME:
            imported[scanner.advance()] = "default"
            scanner.accept(",")
        if scanner.accept("*"):
            scanner.expect("as")
            imported[scanner.name()] = "*"
        elif scanner.token == "{":
            imported.update(self._specifiers())
        scanner.accept("from")
        module = scanner.quoted()
        for local, name in imported.items():
            self.outline["imports"][local] = {"module": module, "names": [name]}

    def _import_assignment(self) -> None:
        scanner = self.scanner
        name = scanner.name()
        scanner.expect("=")
        names = scanner.dotted_name()
        if scanner.accept("("):
            self.outline["imports"][name] = {"module": scanner.quoted(), "names": []}
            scanner.expect(")")
        else:
            self.outline["imports"][name] = {"module": "", "names": names}
        if self.exporting:
            self.outline["exports"][name] = {"module": "", "names": [name]}

    def _export_default(self) -> None:
        if self.scanner.token in _KINDS or self.scanner.token in _MODIFIERS:
            self.exporting = False
            self.outline["exports"]["default"] = {"module": "", "names": [self._declaration()]}
        else:
            self._export_assignment("default")

    def _export_assignment(self, name: str) -> None:
        names = self.scanner.dotted_name() if self.scanner.kind == NAME else []
        self.outline["exports"][name] = {"module": "", "names": names}
        self.outline["exports_all"] = False
        self._skip_to(";")

    def _export_list(self) -> None:
        scanner = self.scanner
        self.outline["exports_all"] = False
        scanner.accept("type")
        if not scanner.accept("*"):
            exported = self._specifiers()
        elif scanner.accept("as"):
            exported = {self._specifier_name(): "*"}
        else:
            scanner.expect("from")
            self.outline["stars"].append(scanner.quoted())
            return
        module = scanner.quoted() if scanner.accept("from") else ""
        for outer, name in exported.items():
            self.outline["exports"][outer] = {"module": module, "names": [name]}

    def _specifiers(self) -> dict[str, str]:
        """`{ a as b }` gives {"b": "a"}."""
        scanner = self.scanner
        specifiers: dict[str, str] = {}
        scanner.expect("{")
        while not scanner.accept("}"):
            if scanner.token in ("type", "typeof") and scanner.peek() not in (",", "}", "as"):
                scanner.advance()
            name = self._specifier_name()
            specifiers[self._specifier_name() if scanner.accept("as") else name] = name
            scanner.accept(",")
        return specifiers

    def _specifier_name(self) -> str:
        return self.scanner.quoted() if self.scanner.kind == QUOTED else self.scanner.name()

    def _skip_to(self, stop: str) -> None:
        """Moves to `stop` outside all brackets, or to the statement's end, which needs no semicolon."""
        scanner = self.scanner
        angles = 0
        previous = ""
        while scanner.token not in ("", ";", "}"):
            token = scanner.token
            if angles <= 0:
                if token == stop:
                    return
                if token in _STARTERS and previous not in _OPERATORS and scanner.starts_line():
                    return
            if token == "<":
                angles += 1
            elif token == ">":
                angles -= 1
            previous = token
            scanner.skip()
