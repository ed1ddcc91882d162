"""Reads all the declarations of one name, and merges them as TypeScript does."""

from __future__ import annotations

from analysis.declarations.basics import ANY, NUMBER, STRING, function_of, union_of
from analysis.declarations.binding.classes import complete_class
from analysis.declarations.binding.sources import Source
from analysis.declarations.model import (
    Alias,
    Entity,
    EnumMember,
    Interface,
    Keyword,
    LiteralType,
    Member,
    Namespace,
    Place,
    Shape,
    Signature,
    Type,
    TypeParameter,
)
from analysis.declarations.parsing import signature_parser
from analysis.declarations.parsing.member_parser import Body, annotation, note_unreadable
from analysis.declarations.parsing.outline import Declaration
from analysis.declarations.parsing.scanner import NUMERAL, QUOTED, Scanner, UnreadableError
from analysis.declarations.parsing.type_parser import TypeParser


class Part:
    """One declaration, with the scope that it is written in."""

    def __init__(self, declaration: Declaration, source: Source, scope: Namespace) -> None:
        self.declaration = declaration
        self.source = source
        self.scope = scope

    def place(self, name: str) -> Place:
        return self.source.origin.part(self.declaration["at"], self.name_end(name))

    def name_end(self, name: str) -> int:
        return self.declaration["at"] + (0 if name == "default" else len(name))


class Merger:
    """Fills an entity's type and value. Of two values the first wins; of overloads, the later."""

    def __init__(self, entity: Entity) -> None:
        self.entity = entity
        self.overloads: dict[Namespace, list[Signature]] = {}  # by the scope that declares them
        self.base: Type | None = None  # what a class extends
        self.class_scope: Namespace | None = None
        self.is_abstract = False

    def merge(self, parts: list[Part]) -> None:
        entity = self.entity
        for part in parts:
            try:
                self._add(part)
            except UnreadableError:
                self._add_unknown(part)
        statics, instance = entity.value, entity.type
        if self.class_scope is not None and isinstance(statics, Shape) and isinstance(instance, Interface):
            complete_class(statics, instance, self.base, self.class_scope)
            for constructor in statics.constructs:
                constructor.is_abstract = self.is_abstract
        if self.overloads and isinstance(statics, Shape):
            statics.calls = [call for calls in reversed(self.overloads.values()) for call in calls]

    def _add(self, part: Part) -> None:
        source, kind = part.source, part.declaration["kind"]
        scanner = Scanner(source.text(), part.declaration["start"])
        doc = scanner.doc()
        place = part.place(self.entity.name)
        self.is_abstract = self.is_abstract or "abstract" in scanner.text[scanner.start : place.start].split()
        scanner.seek(part.name_end(self.entity.name))
        parser = TypeParser(scanner, part.scope, source.origin, source.dialect)
        parser.owner = self.entity.name
        if kind in ("interface", "class"):
            self._interface(parser, place, doc, kind == "class")
        elif kind == "type":
            self._alias(parser, place)
        elif kind == "enum":
            self._enum(parser, place, doc)
        elif kind == "function":
            self._function(parser, place, doc)
        elif kind == "variable" and self.entity.value is None:
            self._set_value(annotation(parser), place, doc)
        self.entity.doc = self.entity.doc or doc

    def _add_unknown(self, part: Part) -> None:
        entity, kind = self.entity, part.declaration["kind"]
        place = part.place(entity.name)
        note_unreadable(place)
        if kind not in ("interface", "type"):
            self._set_value(ANY, place, "")
        if kind not in ("function", "variable") and entity.type is None:
            entity.type = Alias(entity.name, [], ANY, place)

    def _set_value(self, value: Type, place: Place, doc: str) -> None:
        entity = self.entity
        if entity.value is None:
            entity.value, entity.place, entity.doc = value, place, doc or entity.doc

    def _function(self, parser: TypeParser, place: Place, doc: str) -> None:
        signature = signature_parser.signature(parser, ":")
        signature.doc = doc
        self._set_value(function_of([]), place, doc)
        self.overloads.setdefault(parser.scope, []).append(signature)

    def _alias(self, parser: TypeParser, place: Place) -> None:
        parameters = signature_parser.type_parameters(parser)
        meaning = parser.type() if parser.scanner.accept(":") else ANY  # an opaque type's bound
        if parser.scanner.accept("="):
            meaning = parser.type()
        if self.entity.type is None:
            self.entity.type = Alias(self.entity.name, parameters, meaning, place)

    def _enum(self, parser: TypeParser, place: Place, doc: str) -> None:
        scanner, entity = parser.scanner, self.entity
        shape = entity.value if isinstance(entity.value, Shape) else Shape()
        scanner.expect("{")
        following: LiteralType | None = LiteralType("number", "0")
        while not scanner.accept("}"):
            member_place, member_doc = parser.place(), scanner.doc()
            name = scanner.quoted() if scanner.kind == QUOTED else scanner.name()
            is_written = scanner.accept("=")
            kind: Type = STRING if is_written and scanner.kind == QUOTED else NUMBER
            value = _enum_value(parser) if is_written else following
            following = None
            if value is not None:
                kind = EnumMember(f"{entity.name}.{name}", value)
                if value.kind == "number" and value.value.removeprefix("-").isdecimal():
                    following = LiteralType("number", f"{float(value.value) + 1:.0f}")
            member = shape.members[name] = Member(name, kind, member_place)
            member.doc, member.is_readonly = member_doc, True
            while scanner.token not in ("", "}") and not scanner.accept(","):
                scanner.skip()
        kinds = [member.type for member in shape.members.values()]
        if any(isinstance(each, Keyword) and each.name == "number" for each in kinds):
            shape.add_index(NUMBER, STRING, True)  # a numeric enum also maps its values to their names
        self._set_value(shape, place, doc)
        entity.type = Alias(entity.name, [], union_of(kinds) if kinds else NUMBER, place)

    def _interface(self, parser: TypeParser, place: Place, doc: str, is_class: bool) -> None:
        entity = self.entity
        earlier = entity.type
        merged = earlier if isinstance(earlier, Interface) else Interface(entity.name, [], [], Shape(), place)
        _merge_type_parameters(merged.type_parameters, signature_parser.type_parameters(parser), parser)
        bases = _heritage(parser, "extends")
        _heritage(parser, "implements")
        body = Body(parser, is_class)
        body.read()
        merged.bases += bases
        merged.doc = merged.doc or doc
        _merge_shape(merged.shape, body.shape)
        entity.type = earlier or merged
        if is_class and (entity.value is None or self.overloads):
            entity.value = None
            self._set_value(body.statics, place, doc)
            self.base = bases[0] if bases else None
            self.class_scope = parser.scope


def _enum_value(parser: TypeParser) -> LiteralType | None:
    """None for one that is computed, as `1 << 2` is."""
    scanner = parser.scanner
    is_negative = scanner.token == "-" and Scanner(scanner.text, scanner.end).kind == NUMERAL
    if scanner.kind not in (QUOTED, NUMERAL) and not is_negative:
        return None
    value = parser.literal()
    return value if isinstance(value, LiteralType) and scanner.token in (",", "}") else None


def _heritage(parser: TypeParser, keyword: str) -> list[Type]:
    bases: list[Type] = []
    while parser.scanner.accept("," if bases else keyword):
        bases.append(parser.reference())
    return bases


def _merge_type_parameters(
    merged: list[TypeParameter], more: list[TypeParameter], parser: TypeParser
) -> None:
    for first, again in zip(merged, more, strict=False):
        parser.renames[again.name] = first.name
        first.constraint = first.constraint or again.constraint
        first.default = first.default or again.default
        first.variance = first.variance or again.variance
    merged += more[len(merged) :]


def _merge_shape(merged: Shape, later: Shape) -> None:
    for name, member in later.members.items():
        first = merged.members.setdefault(name, member)
        is_overload = first is not member and first.is_method and member.is_method
        if is_overload and isinstance(first.type, Shape) and isinstance(member.type, Shape):
            first.type.calls = member.type.calls + first.type.calls
            first.doc = first.doc or member.doc
    merged.indexes += later.indexes
    merged.computed += later.computed
    merged.private.update(later.private)
    merged.calls = later.calls + merged.calls
    merged.constructs = later.constructs + merged.constructs
    merged.string_index = merged.string_index or later.string_index
    merged.number_index = merged.number_index or later.number_index
