"""Mapped types: `{ [K in Keys as Name]: Value }`. A property's type is evaluated when it is read."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.evaluation.instantiation import bind, bound_name
from analysis.declarations.evaluation.structure import Index, PendingProperty, Property
from analysis.declarations.evaluation.types import (
    ANY,
    NUMBER,
    OBJECT,
    OPTIONAL,
    REQUIRED,
    REST,
    STRING,
    UNKNOWN,
    UNRESOLVED,
    VARIADIC,
    Bindings,
    Element,
    Intersection,
    Literal,
    Mapped,
    Type,
    is_nullish,
    members_of,
    primitive_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class MappedProperty(PendingProperty):
    def __init__(
        self, name: str, mapped: Mapped, key: Type, renamed: Type, original: Property | None
    ) -> None:
        node = mapped.node
        was_optional = original is not None and original.optional
        was_readonly = original is not None and original.is_readonly
        super().__init__(name, _modified(node.optional, was_optional), _modified(node.readonly, was_readonly))
        self.mapped = mapped
        self.key = renamed
        self.keys = [key]  # several, where `as` gives them one name
        self._loses_undefined = was_optional
        if original is not None:
            self.declare_as(original)

    def compute(self, engine: Engine) -> Type:
        type = engine.mapped.value(self.mapped, engine.make.union(self.keys))
        return engine.make.without_undefined(type) if self._loses_undefined else type


class Table:
    """The keys of a mapped type, sorted into properties and index signatures."""

    def __init__(self) -> None:
        self.properties: dict[str, MappedProperty] = {}
        self.indexes: list[tuple[Type, Type]] = []  # the key after `as`, and before


class MappedTypes:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._tables: dict[Mapped, Table] = {}
        self._sources: dict[Mapped, Type] = {}

    def evaluate(self, node: model.Mapped, bindings: Bindings) -> Type:
        """A homomorphic one, over `keyof T` for a type parameter T, keeps the kind of each member of T."""
        name = bound_name(node.keys.target, bindings) if isinstance(node.keys, model.KeyOf) else ""
        if not name:
            return self._object(node, bindings)
        sources = members_of(self._engine.expand(bindings[name]))
        return self._engine.make.union([self._over(node, bindings, name, source) for source in sources])

    def _over(self, node: model.Mapped, bindings: Bindings, name: str, source: Type) -> Type:
        engine = self._engine
        is_primitive = is_nullish(source) or (primitive_of(source) is not None and not source.is_generic)
        if is_primitive or source is UNRESOLVED or source is OBJECT:
            return source
        inner = bind(bindings, name, source)
        if node.renamed is not None:
            return self._object(node, inner)
        if isinstance(source, Intersection) and all(engine.tuples.view(part) for part in source.parts):
            return engine.intersections.of([self._over(node, bindings, name, part) for part in source.parts])
        sequence = engine.tuples.view(source)
        if sequence is None:
            return self._object(node, inner)
        elements: list[Element] = []
        for position, element in enumerate(sequence.elements):
            if element.kind == VARIADIC:
                type = self.evaluate(node, bind(bindings, name, element.type))
            elif position < sequence.fixed:
                key = engine.make.string(str(position))
                type = engine.nodes.argument(node.value, bind(inner, node.variable, key))
            else:  # it has no fixed position, so it is mapped as an array of its own
                alone = bind(bindings, name, engine.make.array(element.type))
                type = engine.nodes.argument(node.value, bind(alone, node.variable, NUMBER))
            elements.append(self._element(node, element, type))
        return engine.tuples.of(elements, _modified(node.readonly, sequence.is_readonly))

    def _element(self, node: model.Mapped, original: Element, type: Type) -> Element:
        make, kind = self._engine.make, original.kind
        if kind == OPTIONAL or (kind == REST and node.optional == "-"):
            type = make.without_undefined(type)
        if kind == REST and node.optional == "+":
            type = make.optional(type)
        if kind < REST:
            kind = OPTIONAL if _modified(node.optional, kind == OPTIONAL) else REQUIRED
        return Element(type, kind, original.label)

    def _object(self, node: model.Mapped, bindings: Bindings) -> Type:
        engine = self._engine
        captured = engine.occurrences.captured(node, bindings)
        key = (node, *captured.values())
        found = engine.make.known(key)
        if found is not None:
            return found
        mapped = Mapped(node, captured)
        if mapped.has_variables:
            keys = node.keys.target if isinstance(node.keys, model.KeyOf) else node.keys
            mapped.is_generic = engine.nodes.evaluate(keys, captured).is_generic
        return engine.make.keep(key, mapped)

    def keys(self, mapped: Mapped) -> Type:
        """Before any `as`."""
        return self._engine.expand(self._engine.nodes.evaluate(mapped.node.keys, mapped.bindings))

    def value(self, mapped: Mapped, key: Type) -> Type:
        node = mapped.node
        return self._engine.nodes.evaluate(node.value, bind(mapped.bindings, node.variable, key))

    def source(self, mapped: Mapped) -> Type:
        """The type whose modifiers and declarations it keeps."""
        found = self._sources.get(mapped)
        if found is None:
            node, engine = mapped.node.source, self._engine
            found = UNKNOWN if node is None else engine.expand(engine.nodes.evaluate(node, mapped.bindings))
            self._sources[mapped] = found
        return found

    def property(self, mapped: Mapped, name: str) -> Property | None:
        if not _keeps_keys(mapped):
            return self._table(mapped).properties.get(name)
        original = self._engine.members.find(self.source(mapped), name)
        if original is None or not original.is_public():
            return None
        key = self._engine.keys.key_for(original)
        return MappedProperty(name, mapped, key, key, original)

    def names(self, mapped: Mapped) -> list[str]:
        if _keeps_keys(mapped):
            return [each.name for each in self._engine.members.public(self.source(mapped))]
        return list(self._table(mapped).properties)

    def indexes(self, mapped: Mapped) -> list[Index]:
        engine, node = self._engine, mapped.node
        pairs = (
            [(key, key) for key in self._index_keys(mapped)]
            if _keeps_keys(mapped)
            else self._table(mapped).indexes
        )
        found: list[Index] = []
        for key, written in pairs:
            type = self.value(mapped, written)
            original = engine.members.index_for(self.source(mapped), written)
            is_readonly = _modified(node.readonly, original is not None and original.is_readonly)
            found.append(
                Index(key, engine.make.optional(type) if node.optional == "+" else type, is_readonly)
            )
        return found

    def _index_keys(self, mapped: Mapped) -> list[Type]:
        source = self.source(mapped)
        return [STRING] if source is ANY else [index.key for index in self._engine.members.indexes(source)]

    def _table(self, mapped: Mapped) -> Table:
        table = self._tables.get(mapped)
        if table is not None:
            return table
        engine, table = self._engine, Table()
        engine.budget.enter()
        if isinstance(mapped.node.keys, model.KeyOf):  # not the union, in which `string` absorbs the names
            keys = [engine.keys.key_for(each) for each in engine.members.public(self.source(mapped))]
            keys += self._index_keys(mapped)
        else:
            keys = members_of(self.keys(mapped))
        for key in keys:
            self._enter(table, mapped, key)
        engine.budget.leave()
        self._tables[mapped] = table
        return table

    def _enter(self, table: Table, mapped: Mapped, key: Type) -> None:
        engine, node = self._engine, mapped.node
        engine.budget.spend()
        renamed = key
        if node.renamed is not None:
            renamed = engine.expand(
                engine.nodes.evaluate(node.renamed, bind(mapped.bindings, node.variable, key))
            )
        for name in members_of(renamed):
            if is_nullish(name):  # `{ [K in keyof T]: K }[keyof T]` has undefined if a property is optional
                continue
            if not isinstance(name, Literal):
                table.indexes.append((UNRESOLVED if name.is_generic else _index_key(name), key))
            elif name.value in table.properties:
                table.properties[name.value].keys.append(key)
            else:
                original = (
                    engine.members.find(self.source(mapped), key.value) if isinstance(key, Literal) else None
                )
                table.properties[name.value] = MappedProperty(name.value, mapped, key, name, original)


def _index_key(key: Type) -> Type:
    if isinstance(key, Intersection):  # `string & {}`
        return next((part for part in key.parts if primitive_of(part) is not None), UNRESOLVED)
    return STRING if key is ANY else key


def _keeps_keys(mapped: Mapped) -> bool:
    return mapped.node.renamed is None and isinstance(mapped.node.keys, model.KeyOf)


def _modified(modifier: str, before: bool) -> bool:
    return modifier == "+" or (before and modifier != "-")
