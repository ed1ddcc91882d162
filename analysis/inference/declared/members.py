"""The members of declared objects, made as they are asked for."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.declarations.binding.bundle import is_bundled, is_of_language
from analysis.declarations.evaluation import types as t
from analysis.declarations.evaluation.structure import Property
from analysis.declarations.model import Interface, Member, Namespace
from analysis.graph import budgets
from analysis.graph.values import OUTSIDE, UNDEFINED, UNKNOWN, Declared, Field, Obj, Value, Var
from analysis.inference.declared.program_types import ProgramProperty
from analysis.inference.declared.values import DeclaredValues

_ITERATORS: Final = ("Iterator", "AsyncIterator", "Iterable", "AsyncIterable")
_TYPED_FILES: Final = (".ts", ".mts", ".cts", ".tsx")


class DeclaredMembers:
    def __init__(self, values: DeclaredValues) -> None:
        self._values = values
        self._evaluator = values.evaluator
        self._factory = values.factory
        self._graph = values.context.graph
        self._rows = values.context.rows
        self._methods: dict[t.Type, Declared] = {}

    def instance_of(self, constructor: Declared, result: Var) -> None:
        found = self._evaluator.property(constructor.type, "prototype")
        if found is not None:
            self._values.produce(found.type, result, OUTSIDE)

    def expand(self, holder: Declared, name: str) -> Field | None:
        if holder.namespace is not None:
            field = self._expand_export(holder, holder.namespace, name)
            if field is not None or holder is self._factory.global_object:
                return field
        owner = holder.interface if holder.is_of_language else None
        member = None if owner is None else owner.shape.members.get(name)
        if owner is not None and member is not None and member.is_method:
            field = self._define(holder, member)
            self._graph.add(field, self._factory.method(member, owner))
            is_optional = member.optional
        else:
            found = self._evaluator.property(holder.type, name)
            if found is None:
                return self._expand_undeclared(holder, name)
            field, is_optional = self._expand_property(holder, found), found.optional
        if is_optional:
            self._graph.add(field, UNDEFINED)
        return field

    def _expand_property(self, holder: Declared, found: Property) -> Field:
        member, type = found.member, found.type
        field = self._rows.define(holder, found.name, None if member is None else member.place)
        source = found.origin or found
        if isinstance(source, ProgramProperty):  # `z.object({ name })` defines the `name` of what it parses
            field.add_places_of(source.field)
            field.doc = source.field.doc
        if member is not None:
            field.member, field.doc = member, member.doc
        if found.name == "prototype" and isinstance(type, t.Instance):
            self._graph.add(field, self._factory.prototype(type.interface))
        elif (
            member is not None and member.is_method and found.interface is not None and _is_as_written(found)
        ):
            self._graph.add(field, self._method(member, found.interface, type))
        else:
            is_jsdoc = member is not None and not member.place.path.endswith(_TYPED_FILES)
            self._values.produce(type, field, OUTSIDE if is_jsdoc else UNKNOWN)
            if member is None:  # it is computed from a sample of the program's values
                self._graph.add(field, OUTSIDE)
        return field

    def _method(self, member: Member, owner: Interface, type: t.Type) -> Declared:
        if is_of_language(owner.place):
            return self._factory.method(member, owner)
        method = self._methods.get(type)
        if method is None:
            method = self._methods[type] = self._factory.new(type)
            method.method_of, method.label = owner, f"{owner.name}.{member.name}"
            method.is_bundled = is_bundled(member.place)
        return method

    def _define(self, holder: Declared, member: Member) -> Field:
        field = self._rows.define(holder, member.name, member.place)
        field.member, field.doc = member, member.doc
        return field

    def _expand_export(self, holder: Declared, namespace: Namespace, name: str) -> Field | None:
        graph, program = self._graph, self._values.names
        entity = names.export_of(namespace, name)
        entity = entity if entity is not None and names.is_value(entity) else None
        if holder is self._factory.global_object:
            if entity is None and not program.defines_global(name):
                return None
            field = self._rows.define(holder, name, None if entity is None else entity.place)
            graph.flow(program.global_var(name), field)
            graph.flow(field, program.global_var(name))
            self._rows.escapes.escape_all(field)
            return field
        if entity is None:
            return None
        member = Member(name, entity.value or model.Keyword("any"), entity.place)
        member.doc = entity.doc
        field = self._define(holder, member)
        graph.flow(self._values.value_of(entity, holder.label), field)
        return field

    def _expand_undeclared(self, holder: Declared, name: str) -> Field | None:
        """A name that an index signature allows, or that a declared subtype has: there are no casts."""
        if self._factory.is_prototype(holder) and not holder.has_unknown_base:
            return None
        if any(_has(link, name) for link in self._rows.chain(holder)[1:]):
            return None
        has_indexes = len(self._evaluator.indexes(holder.type)) > 0
        indexed = self._evaluator.read(holder.type, name) if has_indexes else None
        if indexed is not None:
            field = self._rows.define(holder, name)
            self._values.produce(indexed, field)
            self._graph.add(field, OUTSIDE)
            return field
        if holder.interface is None or not holder.is_bundled or holder.interface.type_parameters:
            return None
        subtypes = self._values.library.subtypes_with(holder.interface, name)
        if not subtypes:
            return None
        field = self._rows.define(holder, name)
        for subtype in subtypes[: budgets.SUBTYPES]:
            for each in self._values.var_of(self._evaluator.instance(subtype, []), UNKNOWN).values:
                found = self._rows.read(each, name) if isinstance(each, Obj) else Field(name)
                if field.member is None and found.member is not None:
                    self._define(holder, found.member)
                self._graph.flow(found, field)
        self._graph.add(field, OUTSIDE)
        return field

    def names_of(self, holder: Declared) -> list[str]:
        if holder is self._factory.global_object and holder.namespace is not None:
            return holder.namespace.exported_names()
        return self._evaluator.property_names(holder.type)

    def member_of(self, holder: Declared, name: str) -> Member | None:
        """Its declaration, found without evaluating it."""
        return self._evaluator.declaration(holder.type, name)

    def index(self, holder: Declared, result: Var) -> None:
        indexes = [] if holder is self._factory.global_object else self._evaluator.indexes(holder.type)
        for index in [each for each in indexes if each.key is t.NUMBER] or indexes[:1]:
            self._values.produce(index.type, result)
        if not indexes:
            self._graph.add(result, UNKNOWN if holder.is_bundled else OUTSIDE)

    def iterate(self, holder: Declared, result: Var) -> None:
        for interface in holder.lineage:
            if interface.name in _ITERATORS and is_of_language(interface.place):
                self._graph.flow(self._factory.type_arguments(holder, interface)[0], result)
                return
        items = self._evaluator.iterated(holder.type) or self._evaluator.iterated(holder.type, True)
        if items is None:
            self.index(holder, result)
        else:
            self._values.produce(items, result)


def _is_as_written(method: Property) -> bool:
    """A mapped type may have turned it into anything."""
    type, member = method.type, method.member
    return isinstance(type, t.Anonymous) and member is not None and type.shape is member.type


def _has(link: Value, name: str) -> bool:
    """Without expanding anything: declared objects that inherit from each other would do so without end."""
    if isinstance(link, Declared) and any(name in each.shape.members for each in link.lineage):
        return True
    return isinstance(link, Obj) and name in link.fields
