"""The members of declared objects, made as they are asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.declarations.binding.bundle import is_bundled
from analysis.declarations.model import Interface, Member, Namespace, Reference, Shape, Type
from analysis.graph import budgets
from analysis.graph.values import (
    OUTSIDE,
    UNDEFINED,
    UNKNOWN,
    Declared,
    Facet,
    Field,
    Obj,
    Value,
    Var,
)
from analysis.inference.declared.bindings import ANY

if TYPE_CHECKING:
    from analysis.inference.declared.values import DeclaredTypes

_ITERATORS: Final = ("Iterator", "AsyncIterator", "Iterable", "AsyncIterable")


class DeclaredMembers:
    def __init__(self, types: DeclaredTypes) -> None:
        self._types = types
        self._graph = types.context.graph
        self._library = self._types.library
        self._methods: dict[Member, Declared] = {}

    def instance_of(self, constructor: Declared, result: Var) -> None:
        found = _member_of(constructor, "prototype")
        if found is not None:
            self._types.produce(found[0].type, {ANY: self._graph.only(OUTSIDE)}, result)

    def expand(self, holder: Declared, name: str) -> Field | None:
        if holder.namespace is not None:
            field = self._expand_export(holder, holder.namespace, name)
            if field is not None:
                return field
        found = _member_of(holder, name)
        if found is None:
            return self._expand_undeclared(holder, name)
        member, facet = found
        field = self._define(holder, member)
        interface = _interface_named(member.type) if name == "prototype" else None
        if interface is not None:
            self._graph.add(field, self._types.prototype(interface))
        elif member.is_method and isinstance(member.type, Shape):
            self._graph.add(field, self._method(member, member.type, facet))
        else:
            self._types.produce(member.type, {**facet.bindings, "this": self._graph.only(holder)}, field)
        if member.optional:
            self._graph.add(field, UNDEFINED)
        return field

    def _define(self, holder: Declared, member: Member) -> Field:
        field = self._types.context.rows.define(holder, member.name, member.place)
        field.member, field.doc = member, member.doc
        return field

    def _expand_export(self, holder: Declared, namespace: Namespace, name: str) -> Field | None:
        graph = self._graph
        entity = names.export_of(namespace, name)
        entity = entity if entity is not None and names.is_value(entity) else None
        if self._types.is_global(holder):
            if entity is None and not self._types.names.defines_global(name):
                return None
            field = self._types.context.rows.define(holder, name, None if entity is None else entity.place)
            graph.flow(self._types.names.global_var(name), field)
            graph.flow(field, self._types.names.global_var(name))
            self._types.context.rows.escapes.escape_all(field)
            return field
        if entity is None:
            return None
        member = Member(name, entity.value or model.Keyword("any"), entity.place)
        member.doc = entity.doc
        field = self._define(holder, member)
        graph.flow(self._types.value_of(entity, holder.label), field)
        return field

    def _expand_undeclared(self, holder: Declared, name: str) -> Field | None:
        """A name that an index signature allows, or that a declared subtype has: there are no casts."""
        graph = self._graph
        if self._types.is_prototype(holder):
            return None
        if any(_has(link, name) for link in self._types.context.rows.chain(holder)[1:]):
            return None
        for facet in holder.facets:
            if facet.shape.string_index is not None:
                field = self._types.context.rows.define(holder, name)
                self._types.produce(facet.shape.string_index, facet.bindings, field)
                graph.add(field, OUTSIDE)
                return field
        if holder.interface is None or not holder.is_bundled or holder.interface.type_parameters:
            return None
        subtypes = self._library.subtypes_with(holder.interface, name)
        if not subtypes:
            return None
        declared = [shape.members[name] for shape in _shapes_of(subtypes[0]) if name in shape.members]
        field = (
            self._define(holder, declared[0]) if declared else self._types.context.rows.define(holder, name)
        )
        for subtype in subtypes[: budgets.SUBTYPES]:
            graph.flow(self._types.context.rows.read(self._types.instance(subtype, [], {}), name), field)
        graph.add(field, OUTSIDE)
        return field

    def _method(self, member: Member, shape: Shape, facet: Facet) -> Obj:
        if facet.interface is None:
            return self._types.anonymous(shape, facet.bindings)
        method = self._methods.get(member)
        if method is None:
            method = self._methods[member] = self._types.combine([Facet(shape, {}, None)])
            method.method_of, method.is_bundled = facet.interface, is_bundled(member.place)
            method.label = f"{facet.interface.name}.{member.name}"
        return method

    def names_of(self, holder: Declared) -> list[str]:
        found = [name for facet in holder.facets for name in facet.shape.members]
        if holder.namespace is not None:
            found += [name for name in holder.namespace.exported_names() if name != "export="]
        return found

    def index(self, holder: Declared, result: Var) -> None:
        """What a read with a computed key gives."""
        for facet in holder.facets:
            type = facet.shape.number_index or facet.shape.string_index
            if type is not None:
                self._types.produce(type, facet.bindings, result)
                return
        self._graph.add(result, UNKNOWN if holder.is_bundled else OUTSIDE)

    def iterate(self, holder: Declared, result: Var) -> None:
        for facet in holder.facets:
            if facet.interface is not None and facet.interface.name in _ITERATORS:
                self._graph.flow(facet.bindings["T"], result)
                return
        found = _member_of(holder, "@@iterator") or _member_of(holder, "@@asyncIterator")
        method = None if found is None else found[0].type
        calls = method.calls if isinstance(method, Shape) else []
        if found is None or not calls or self._types.depth > budgets.TYPE_DEPTH:
            self.index(holder, result)
            return
        self._types.depth += 1
        for iterator in self._types.var_of(calls[0].result, found[1].bindings).values:
            if isinstance(iterator, Declared):
                self.iterate(iterator, result)
            else:
                self._graph.add(result, UNKNOWN)
        self._types.depth -= 1


def _member_of(holder: Declared, name: str) -> tuple[Member, Facet] | None:
    for facet in holder.facets:
        member = facet.shape.members.get(name)
        if member is not None:
            return member, facet
    return None


def _has(link: Value, name: str) -> bool:
    """Without expanding anything: declared objects that inherit from each other would do so without end."""
    if isinstance(link, Declared) and _member_of(link, name) is not None:
        return True
    return isinstance(link, Obj) and name in link.fields


def _shapes_of(interface: Interface) -> list[Shape]:
    return [interface.shape, *[shape for base in interface.bases for shape in names.shapes_of(base)]]


def _interface_named(type: Type) -> Interface | None:
    entity = names.resolve(type) if isinstance(type, Reference) else None
    declared = None if entity is None else entity.type
    return declared if isinstance(declared, Interface) else None
