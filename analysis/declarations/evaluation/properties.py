"""The ways in which a declared property gets its type."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.evaluation.structure import PendingProperty, Property
from analysis.declarations.evaluation.types import Bindings, Type

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class WrittenProperty(PendingProperty):
    def __init__(
        self, name: str, member: model.Member, bindings: Bindings, interface: model.Interface | None
    ) -> None:
        super().__init__(name, member.optional, member.is_readonly)
        self.member, self.interface = member, interface
        self._node = member.type
        self._bindings = bindings

    def compute(self, engine: Engine) -> Type:
        return engine.nodes.evaluate(self._node, self._bindings)


class ExportedProperty(PendingProperty):
    """A value that a module or a namespace exports."""

    def __init__(self, name: str, entity: model.Entity) -> None:
        super().__init__(name, False, False)
        self.entity = entity
        member = model.Member(name, entity.value or model.Keyword("any"), entity.place)
        member.doc = entity.doc
        self.member = member

    def compute(self, engine: Engine) -> Type:
        return engine.references.value(self.entity)


class CombinedProperty(PendingProperty):
    """One that several members of a union, or parts of an intersection, have."""

    def __init__(self, parts: list[Property], is_union: bool) -> None:
        optional = [part.optional for part in parts]
        readonly = [part.is_readonly for part in parts]
        if is_union:
            super().__init__(parts[0].name, any(optional), any(readonly))
        else:
            super().__init__(parts[0].name, all(optional), all(readonly))
        self.declare_as(parts[0])
        self.key = parts[0].key
        self._parts = parts
        self._is_union = is_union

    def compute(self, engine: Engine) -> Type:
        if self._is_union:
            return engine.make.union([part.evaluated(engine) for part in self._parts])
        if self.optional:
            return engine.intersections.of([part.evaluated(engine) for part in self._parts])
        return engine.intersections.of([engine.members.read(part) for part in self._parts])
