"""Properties that tell object types apart, as `kind` does in `{ kind: "circle" } | { kind: "square" }`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations import model
from analysis.declarations.evaluation.foreign import KnownObject
from analysis.declarations.evaluation.members import shape_of
from analysis.declarations.evaluation.references import enum_member
from analysis.declarations.evaluation.types import (
    EMPTY,
    NEVER,
    NULL,
    REQUIRED,
    UNDEFINED,
    Anonymous,
    Bindings,
    Element,
    Instance,
    Keyword,
    Literal,
    Tuple,
    Type,
    Union,
    members_of,
    primitive_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine

_MAX_CASES: Final = 25  # TypeScript's figure


class Discriminants:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._tags: dict[Type, dict[str, Type]] = {}
        self._plain: dict[model.Shape, list[str]] = {}

    def conflict(self, one: Type, other: Type) -> bool:
        """Whether no value can be both, as with `{ kind: "a" }` and `{ kind: number }`."""
        return self._contradicts(one, other) or self._contradicts(other, one)

    def _contradicts(self, one: Type, other: Type) -> bool:
        """Only shared names are evaluated: React's attributes have hundreds, and share none."""
        intersections, shape, other_shape = self._engine.intersections, shape_of(one), shape_of(other)
        if shape is None or other_shape is None or (isinstance(one, Instance) and one.builtin):
            return False
        for name in [each for each in other_shape.members if each in shape.members]:
            tag = self.tags(one).get(name)
            theirs = None if tag is None else self._plain_type(other, name)
            if tag and theirs and theirs is not NEVER and intersections.of([tag, theirs]) is NEVER:
                return True
        return False

    def tags(self, type: Type) -> dict[str, Type]:
        """Its own properties that are written as literals."""
        tags = self._tags.get(type)
        if tags is None:
            tags = {}
            shape = None if isinstance(type, Instance) and type.builtin else shape_of(type)
            for name in [] if shape is None else self._possible_tags(shape):
                tag = self._plain_type(type, name)
                if tag is not None and _is_literal(tag):
                    tags[name] = tag
            self._tags[type] = tags
        return tags

    def _possible_tags(self, shape: model.Shape) -> list[str]:
        found = self._plain.get(shape)
        if found is None:
            found = [name for name, member in shape.members.items() if _may_be_tag(member)]
            self._plain[shape] = found
        return found

    def _plain_type(self, type: Type, name: str) -> Type | None:
        """Of a property whose evaluation is sure not to lead back to an intersection with this type."""
        engine, shape = self._engine, shape_of(type)
        member = None if shape is None else shape.members.get(name)
        if member is None:
            return None
        bindings = type.bindings if isinstance(type, Anonymous) else EMPTY.bindings
        if isinstance(type, Instance):
            bindings = engine.inheritance.bindings(type, type)
        if not _is_plain(member.type, bindings):
            return None
        found = engine.nodes.evaluate(member.type, bindings)
        return engine.make.optional(found) if member.optional else found

    def cases(self, source: Type, target: Union) -> list[Type]:
        """`{ kind: "a" | "b" }` as `{ kind: "a" }` and `{ kind: "b" }`, which may fit different members."""
        engine = self._engine
        if isinstance(source, Tuple):
            positions = [at for at in range(source.fixed) if source.elements[at].kind == REQUIRED]
            names = [str(at) for at in positions]
        else:
            names = list(dict.fromkeys([name for member in target.members for name in self.tags(member)]))
        rows: list[dict[str, Type]] = [{}]
        for name in names:
            property = engine.members.find(source, name)
            type = None if property is None else engine.members.read(property)
            if isinstance(type, Union) and _is_literal(type):
                if len(rows) * len(type.members) > _MAX_CASES:
                    return []
                rows = [{**row, name: member} for row in rows for member in type.members]
        return [self._narrowed(source, row) for row in rows if row]

    def _narrowed(self, source: Type, row: dict[str, Type]) -> Type:
        if not isinstance(source, Tuple):
            return KnownObject(row, [source], [])
        elements = [
            Element(row.get(str(at), each.type), each.kind) for at, each in enumerate(source.elements)
        ]
        return self._engine.tuples.exactly(elements, source.is_readonly)


def _is_literal(type: Type) -> bool:
    members = members_of(type)
    for member in members:
        if not (isinstance(member, Literal) or member is NULL or member is UNDEFINED):
            return False
    return len(members) > 0


def _may_be_tag(member: model.Member) -> bool:
    node = member.type
    if isinstance(node, model.Keyword):
        return node.name in ("boolean", "null", "undefined")
    if isinstance(node, model.Reference):
        return not node.arguments
    return isinstance(node, model.LiteralType) or isinstance(node, model.Union)


def _is_plain(node: model.Type, bindings: Bindings) -> bool:
    if isinstance(node, model.Union):
        return all(_is_plain(part, bindings) for part in node.parts)
    if isinstance(node, model.Reference):
        if len(node.names) > 1:
            return enum_member(node) is not None
        given = bindings.get(node.head)
        return given is not None and all(
            isinstance(each, Keyword) or primitive_of(each) is not None for each in members_of(given)
        )
    return isinstance(node, model.LiteralType) or (isinstance(node, model.Keyword) and node.name != "this")
