"""Parses what stands between the braces of an object type, an interface or a class."""

from __future__ import annotations

import logging
from typing import TYPE_CHECKING, Final

from analysis.declarations.basics import ANY, function_of
from analysis.declarations.model import (
    Intersection,
    KeyOf,
    Mapped,
    Member,
    Place,
    Reference,
    Shape,
    Signature,
    Type,
    TypeOf,
)
from analysis.declarations.parsing import signature_parser
from analysis.declarations.parsing.dialects import FLOW, JSDOC
from analysis.declarations.parsing.scanner import NAME, NUMERAL, QUOTED, Scanner, UnreadableError

if TYPE_CHECKING:
    from analysis.declarations.parsing.type_parser import TypeParser

_ACCESS: Final = frozenset(["public", "protected", "private", "static", "readonly", "get", "set"])
_MODIFIERS: Final = _ACCESS | {"abstract", "accessor", "async", "declare", "override"}
_AFTER_NAME: Final = frozenset(["(", "<", ":", "?", ";", ",", "}", "="])
_SIGNATURE_STARTS: Final = frozenset("(<")


def object_type(parser: TypeParser) -> Type:
    if _starts_mapped(parser.scanner):
        return _mapped(parser)
    body = Body(parser, False)
    body.read()
    parts = body.spreads + [body.shape]
    return Intersection(parts) if body.spreads else body.shape


def annotation(parser: TypeParser) -> Type:
    """What follows the name of a variable or a property: `: T`, a constant's `= 1`, or nothing."""
    scanner = parser.scanner
    if scanner.accept(":"):
        return parser.type()
    if not scanner.accept("="):
        return ANY
    return parser.reference() if scanner.kind == NAME else parser.literal()


def note_unreadable(place: Place) -> None:
    logging.getLogger("weir").debug("Unreadable declaration in %s at offset %d", place.path, place.start)


class Body:
    def __init__(self, parser: TypeParser, is_class: bool) -> None:
        self.parser = parser
        self.scanner = parser.scanner
        self.is_class = is_class
        self.shape = Shape()
        self.statics = Shape()  # its constructs are a class's constructors
        self.spreads: list[Type] = []  # Flow's `...T`

    def read(self) -> None:
        """A member that can't be read is `any`, and costs no other."""
        parser, scanner = self.parser, self.scanner
        scanner.expect("{")
        while not scanner.accept("}"):
            if not scanner.token:
                raise UnreadableError
            if scanner.token in (";", ",", "|"):  # the bars are those of Flow's `{| |}`
                scanner.advance()
                continue
            start, depth, renames = scanner.start, parser.depth, parser.renames
            try:
                self._member()
                if scanner.token not in (";", ",", "|", "}") and not scanner.starts_line():
                    raise UnreadableError
            except UnreadableError:
                parser.depth, parser.renames = depth, renames
                scanner.seek(start)
                self._skip_member()

    def _member(self) -> None:
        parser, scanner = self.parser, self.scanner
        doc = scanner.doc()
        if scanner.accept("..."):
            if scanner.token not in (",", ";", "}"):
                self.spreads.append(parser.type())
            return
        modifiers = self._modifiers()
        shape = self.statics if "static" in modifiers else self.shape
        if "private" in modifiers or scanner.token.startswith("#"):
            private = shape.private
            shape = Shape()
            shape.members = private
        constructor = "constructor" if self.is_class else "new"
        if scanner.token in _SIGNATURE_STARTS:
            shape.calls.append(self._signature(doc))
        elif scanner.token == constructor and scanner.peek() in _SIGNATURE_STARTS:
            scanner.advance()
            (self.statics if self.is_class else shape).constructs.append(self._signature(doc))
        elif scanner.token == "[" and self._starts_index():
            self._index(shape, "readonly" in modifiers)
        else:
            self._named(shape, modifiers, doc)

    def _modifiers(self) -> list[str]:
        scanner = self.scanner
        modifiers: list[str] = []
        while scanner.token in ("+", "-") or (
            scanner.token in _MODIFIERS and scanner.peek() not in _AFTER_NAME
        ):
            modifiers.append(scanner.advance())
        return modifiers

    def _signature(self, doc: str) -> Signature:
        signature = signature_parser.signature(self.parser, ":")
        signature.doc = doc
        return signature

    def _starts_index(self) -> bool:
        ahead = Scanner(self.scanner.text, self.scanner.end)
        return self.parser.dialect == FLOW or (ahead.kind == NAME and ahead.peek() == ":")

    def _index(self, shape: Shape, is_readonly: bool) -> None:
        self.scanner.advance()
        key = signature_parser.labelled(self.parser, "").type
        self.scanner.expect("]")
        shape.add_index(key, annotation(self.parser), is_readonly)

    def _named(self, shape: Shape, modifiers: list[str], doc: str) -> None:
        parser, scanner = self.parser, self.scanner
        member = Member("", ANY, parser.place())
        if "private" in modifiers or scanner.token.startswith("#"):
            member.access = "private"
        elif "protected" in modifiers:
            member.access = "protected"
        member.is_readonly = "readonly" in modifiers or "get" in modifiers
        self._name(member)
        member.doc = doc
        member.optional = scanner.accept("?")
        # Entered before its type is read, so that it exists even if that fails.
        first = _enter(shape, member)
        if scanner.token not in _SIGNATURE_STARTS:
            parser.owner = member.name
            member.type = annotation(parser)
            if parser.dialect == JSDOC and scanner.accept("="):
                member.optional = True
            return
        signature = self._signature(doc)
        signature.is_method = True
        if "get" in modifiers:
            first.type = signature.result
        elif "set" in modifiers:
            first.is_readonly = False
            member.type = signature.parameters[0].type if signature.parameters else ANY
        elif first is member:
            member.type = function_of([signature])
            member.is_method = True
        elif first.is_method and isinstance(first.type, Shape):
            first.type.calls.append(signature)

    def _name(self, member: Member) -> None:
        scanner = self.scanner
        is_computed = scanner.accept("[")
        if scanner.kind == QUOTED:
            member.name = scanner.quoted()
        elif scanner.kind == NUMERAL:
            member.name, member.is_numeric = scanner.advance(), True
        elif not is_computed:
            member.name = scanner.name()
        else:
            names = scanner.dotted_name()
            if len(names) == 2 and names[0] == "Symbol":
                member.name = "@@" + names[1]
            else:
                member.name, member.key = ".".join(names), TypeOf(names, self.parser.scope)
        if is_computed:
            scanner.expect("]")

    def _skip_member(self) -> None:
        scanner = self.scanner
        note_unreadable(self.parser.place())
        angles = 0
        while True:
            previous = scanner.token
            angles += (previous == "<") - (previous == ">")
            scanner.skip()
            if scanner.token in ("", ";", "}"):
                return
            starts_member = scanner.starts_line() and scanner.kind == NAME and previous not in (":", "|")
            if angles <= 0 and (scanner.token == "," or starts_member):
                return


def _enter(shape: Shape, member: Member) -> Member:
    """Returns the first member of that name, to which overloads and accessors add."""
    if member.key is None:
        return shape.members.setdefault(member.name, member)
    for earlier in shape.computed:
        if earlier.name == member.name:
            return earlier
    shape.computed.append(member)
    return member


def _starts_mapped(scanner: Scanner) -> bool:
    ahead = Scanner(scanner.text, scanner.end)
    while ahead.token in ("+", "-", "readonly"):
        ahead.advance()
    return ahead.accept("[") and ahead.peek() == "in"


def _mapped(parser: TypeParser) -> Type:
    scanner = parser.scanner
    scanner.expect("{")
    readonly = _mapped_modifier(scanner, "readonly")
    scanner.expect("[")
    variable = scanner.name()
    scanner.expect("in")
    keys = parser.type()
    mapped = Mapped(variable, keys, ANY)
    if isinstance(keys, KeyOf):
        mapped.source = keys.target
    elif isinstance(keys, Reference) and len(keys.names) == 1:
        mapped.source = parser.key_sources.get(keys.head)
    mapped.renamed = parser.type() if scanner.accept("as") else None
    scanner.expect("]")
    mapped.readonly, mapped.optional = readonly, _mapped_modifier(scanner, "?")
    mapped.value = annotation(parser)
    if scanner.token in (";", ","):
        scanner.advance()
    scanner.expect("}")
    return mapped


def _mapped_modifier(scanner: Scanner, word: str) -> str:
    sign = scanner.advance() if scanner.token in ("+", "-") else "+"
    return sign if scanner.accept(word) else ""
