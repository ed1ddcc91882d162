"""Turns declared types into values."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.declarations.binding.bundle import is_bundled
from analysis.declarations.binding.library import Library
from analysis.declarations.model import Alias, Entity, Interface, Namespace, Reference, Shape, Type
from analysis.graph import budgets
from analysis.graph.instances import Instance
from analysis.graph.values import (
    FALSE,
    OUTSIDE,
    PRIMITIVES,
    TRUE,
    UNKNOWN,
    WEAK_NULL,
    WEAK_UNDEFINED,
    Declared,
    Facet,
    Field,
    Obj,
    Vague,
    Value,
    Var,
)
from analysis.inference.declared.bindings import ANY, ARRAYS, Bindings, ProgramNames
from analysis.inference.declared.calls import LibraryCalls
from analysis.inference.declared.members import DeclaredMembers
from analysis.inference.declared.type_operators import TypeOperators
from analysis.inference.intrinsics.context import IntrinsicContext
from analysis.inference.intrinsics.table import PREDICATES
from analysis.inference.objects.lazy import DeclaredObjects
from analysis.ir.constraints import Constraint
from analysis.ir.predicates import Predicate
from analysis.refinement.havoc import Effects

_WRAPPERS: Final = {
    "string": "String",
    "number": "Number",
    "boolean": "Boolean",
    "bigint": "BigInt",
    "symbol": "Symbol",
}
_UNINFORMATIVE: Final = ("Object", "Function", "CallableFunction", "NewableFunction")
_KEYWORDS: Final = {**PRIMITIVES, "null": WEAK_NULL, "undefined": WEAK_UNDEFINED, "void": WEAK_UNDEFINED}


class DeclaredTypes(DeclaredObjects):
    __deletable__ = ("calls", "members", "_operators")

    def __init__(self, context: IntrinsicContext, effects: Effects, library: Library) -> None:
        self.context = context
        self.effects = effects
        self.library = self._library = library
        self.names = ProgramNames()
        self._graph = context.graph
        self._rows = context.rows
        self._sequences = context.sequences
        self._operators: TypeOperators = TypeOperators(self)
        self._objects: dict[tuple[object, ...], Obj] = {}
        self._prototypes: dict[str, list[Value]] = {}
        self._prototype_of: dict[Interface, Declared] = {}
        self._entities: dict[Entity | Namespace, Var] = {}
        self._interfaces: dict[str, Interface] = {}
        self._global: Declared | None = None
        self.depth = 0  # how many types are being expanded, one inside another
        self.members: DeclaredMembers = DeclaredMembers(self)
        self.calls: LibraryCalls = LibraryCalls(self)

    def disconnect(self) -> None:
        self.names = ProgramNames()
        del self.members, self.calls, self._operators

    def expand(self, holder: Declared, name: str) -> Field | None:
        return self.members.expand(holder, name)

    def names_of(self, holder: Declared) -> list[str]:
        return self.members.names_of(holder)

    def index(self, holder: Declared, result: Var) -> None:
        self.members.index(holder, result)

    def iterate(self, holder: Declared, result: Var) -> None:
        self.members.iterate(holder, result)

    def instance_of(self, constructor: Declared, result: Var) -> None:
        self.members.instance_of(constructor, result)

    def results_of(self, callee: Declared, result: Var) -> None:
        for facet in callee.facets:
            for signature in facet.shape.calls:
                self.produce(signature.result, {}, result)

    def assign(
        self, instance: Instance, constraint: Constraint, holder: Obj, field: Field, source: Var
    ) -> None:
        self.calls.assign(instance, constraint, holder, field, source)

    def predicate_of(self, callee: Value) -> Predicate | None:
        return PREDICATES.get(callee.label) if isinstance(callee, Declared) and callee.is_bundled else None

    # Built-in objects

    def _interface(self, name: str) -> Interface:
        interface = self._interfaces.get(name)
        if interface is None:
            entity = self._library.globals.exported(name)
            assert entity is not None
            assert isinstance(entity.type, Interface)
            interface = self._interfaces[name] = entity.type
        return interface

    def prototypes(self, name: str) -> list[Value]:
        """The prototype of a built-in class, as the list that its objects share."""
        found = self._prototypes.get(name)
        if found is None:
            found = self._prototypes[name] = [self.prototype(self._interface(name))]
        return found

    def prototype(self, interface: Interface) -> Declared:
        prototype = self._prototype_of.get(interface)
        if prototype is None:
            facets = self._facets(interface, [], {})
            prototype = self._prototype_of[interface] = Declared(facets, [])
            prototype.kind, prototype.is_bundled = "object", is_bundled(interface.place)
            bases = [facet.interface for facet in facets[1:2] if facet.interface is not None]
            if interface.name != "Object":
                prototype.prototypes = [self.prototype(bases[0])] if bases else self.prototypes("Object")
        return prototype

    def is_prototype(self, holder: Declared) -> bool:
        return holder.interface is not None and self._prototype_of.get(holder.interface) is holder

    def wrapper(self, primitive: Value) -> Obj | None:
        name = _WRAPPERS.get(primitive.kind)
        prototype = None if name is None else self.prototypes(name)[0]
        return prototype if isinstance(prototype, Obj) else None

    def builtin(self, name: str, arguments: list[Var]) -> Declared:
        made = self.instance(self._interface(name), arguments, {})
        assert isinstance(made, Declared)
        return made

    def array_of_unknown(self, unknown: Value) -> Obj:
        key = (unknown,)
        if key not in self._objects:
            array = self._objects[key] = self._sequences.new_array(self._graph.only(unknown))
            self._rows.escapes.escape(array)
        return self._objects[key]

    def _vague(self, name: str) -> Obj:
        """An object or a function of which nothing more is known."""
        if (name,) not in self._objects:
            made = self._objects[name,] = Vague(name, self.prototypes(name.capitalize()))
            self._rows.open(made, OUTSIDE)
            made.has_escaped = True
        return self._objects[name,]

    def global_object(self) -> Declared:
        if self._global is None:
            self._global = Declared([], self.prototypes("Window"))
            self._global.namespace, self._global.label = self._library.globals, "globalThis"
            self._rows.open(self._global, OUTSIDE)
            self._global.has_escaped = True
        return self._global

    def is_global(self, holder: Declared) -> bool:
        return holder is self._global

    # Types to values

    def var_of(self, type: Type, bindings: Bindings) -> Var:
        if isinstance(type, Reference) and type.head in bindings and not type.module:
            return bindings[type.head]
        var = Var()
        self.produce(type, bindings, var)
        return var

    def produce(self, type: Type, bindings: Bindings, result: Var) -> None:
        graph = self._graph
        if self.depth > budgets.TYPE_DEPTH:
            self.give_any(bindings, result)
            return
        self.depth += 1
        if isinstance(type, model.Keyword):
            if type.name in _KEYWORDS:
                graph.add(result, _KEYWORDS[type.name])
            elif type.name == "this" and "this" in bindings:
                graph.flow(bindings["this"], result)
            elif type.name == "object" and ANY in bindings:
                graph.add(result, self._vague("object"))
            elif type.name != "never":
                self.give_any(bindings, result)
        elif isinstance(type, Reference):
            self._produce_named(type, bindings, result)
        elif isinstance(type, model.Union):
            for part in type.parts:
                self.produce(part, bindings, result)
        elif isinstance(type, Shape):
            graph.add(result, self.anonymous(type, bindings))
        elif isinstance(type, model.LiteralType):
            graph.add(result, self._literal(type))
        else:
            self._operators.produce(type, bindings, result)
        self.depth -= 1

    def _literal(self, type: model.LiteralType) -> Value:
        if type.kind == "string":
            return self._graph.literal(type.value)
        if type.kind == "boolean":
            return TRUE if type.value == "true" else FALSE
        return PRIMITIVES["number"]

    def give_any(self, bindings: Bindings, result: Var) -> None:
        if ANY in bindings:
            self._graph.flow(bindings[ANY], result)
        else:
            self._graph.add(result, UNKNOWN)

    def _produce_named(self, type: Reference, bindings: Bindings, result: Var) -> None:
        graph, name = self._graph, type.head
        if name in bindings and not type.module:
            graph.flow(bindings[name], result)
            return
        if self.names.produce_class(type, result):
            return
        if self._operators.produce_utility(type, bindings, result):
            return
        entity = names.resolve(type)
        declared = None if entity is None else entity.type
        if declared is not None and declared.name == "Function" and is_bundled(declared.place):
            graph.add(result, self._vague("Function"))
            return
        if declared is None or (declared.name in _UNINFORMATIVE and is_bundled(declared.place)):
            self.give_any(bindings, result)
            return
        arguments = [self.var_of(argument, bindings) for argument in type.arguments]
        if isinstance(declared, Alias):
            self.produce(declared.type, self.bind(declared.type_parameters, arguments, bindings), result)
        else:
            graph.add(result, self.instance(declared, arguments, bindings))

    def bind(self, parameters: list[model.TypeParameter], arguments: list[Var], outer: Bindings) -> Bindings:
        bindings: Bindings = {ANY: outer[ANY]} if ANY in outer else {}
        for position, parameter in enumerate(parameters):
            if position < len(arguments):
                bindings[parameter.name] = arguments[position]
            else:
                bindings[parameter.name] = Var()
                self.produce(parameter.default or model.Keyword("any"), bindings, bindings[parameter.name])
        return bindings

    def instance(self, interface: Interface, arguments: list[Var], outer: Bindings) -> Obj:
        is_array = interface.name in ARRAYS and is_bundled(interface.place)
        if is_array and not arguments:
            arguments = [self.var_of(model.Keyword("any"), outer)]
        key = (interface, *arguments)
        made = self._objects.get(key)
        if made is not None:
            return made
        if is_array:
            made = self._objects[key] = self._sequences.new_array(arguments[0])
            return made
        declared = Declared(self._facets(interface, arguments, outer), [self.prototype(interface)])
        declared.is_bundled, declared.label = is_bundled(interface.place), interface.name
        if declared.kind == "function":
            declared.prototypes = self.prototypes("Function")
        self._objects[key] = declared
        return declared

    def _facets(self, interface: Interface, arguments: list[Var], outer: Bindings) -> list[Facet]:
        facets = [Facet(interface.shape, self.bind(interface.type_parameters, arguments, outer), interface)]
        for facet in facets:
            if facet.interface is None:
                continue
            for base in facet.interface.bases:
                for inherited in self._bodies(base, facet.bindings):
                    if all(known.shape is not inherited.shape for known in facets):
                        facets.append(inherited)
        return facets

    def _bodies(self, base: Type, bindings: Bindings) -> list[Facet]:
        entity = names.resolve(base) if isinstance(base, Reference) else None
        if isinstance(base, Reference) and entity is not None and isinstance(entity.type, Interface):
            arguments = [self.var_of(argument, bindings) for argument in base.arguments]
            parent = entity.type
            return [Facet(parent.shape, self.bind(parent.type_parameters, arguments, bindings), parent)]
        values = self.var_of(base, bindings).values
        facets = [facet for value in values if isinstance(value, Declared) for facet in value.facets]
        return facets if len(values) == 1 and facets else [Facet(_ANY_MEMBER, {}, None)]

    def anonymous(self, shape: Shape, bindings: Bindings) -> Obj:
        key = (shape, *bindings.values())
        made = self._objects.get(key)
        if made is None:
            made = self._objects[key] = self.combine([Facet(shape, bindings, None)])
        return made

    def combine(self, facets: list[Facet]) -> Declared:
        made = Declared(facets, [])
        made.prototypes = self.prototypes("Function" if made.kind == "function" else "Object")
        return made

    # Named values

    def value_of(self, entity: Entity, owner: str) -> Var:
        """`owner` is the module or namespace that the entity was found in, if it is not a global."""
        var = self._entities.get(entity)
        if var is None:
            var = self._entities[entity] = Var()
            values = [] if entity.value is None else self.var_of(entity.value, {}).values
            first = values[0] if len(values) == 1 else None
            takes_name = isinstance(first, Declared) and (entity.namespace is not None or not first.label)
            if entity.value is None or takes_name:
                named = self.combine(first.facets if isinstance(first, Declared) else [])
                named.namespace, named.is_bundled = entity.namespace, is_bundled(entity.place)
                named.label = _label(owner, entity.name)
                values = [named]
            for value in values:
                self._graph.add(var, value)
        return var

    def module_value(self, module: Namespace, specifier: str) -> Var:
        if module not in self._entities:
            self._entities[module] = self.value_of(names.whole_module(module, specifier), "")
            for value in self._entities[module].values:
                if isinstance(value, Declared) and value.namespace is module:
                    value.is_bundled = self._library.ambient_module("node:" + value.label) is not None
        return self._entities[module]


def _any_member() -> Shape:
    shape = Shape()
    shape.string_index = model.Keyword("any")
    return shape


_ANY_MEMBER: Final = _any_member()


def _label(owner: str, name: str) -> str:
    return f"{owner}.{name}".removeprefix(".").removeprefix("node:")
