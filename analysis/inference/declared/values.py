"""Turns declared types into values."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.declarations.binding.bundle import is_bundled, is_of_language
from analysis.declarations.binding.library import Library
from analysis.declarations.evaluation import types as t
from analysis.declarations.evaluation.evaluator import Evaluator
from analysis.declarations.model import Entity, Interface, Namespace, Reference
from analysis.graph import budgets
from analysis.graph.values import (
    BOOLEAN,
    FALSE,
    OUTSIDE,
    PRIMITIVES,
    STRING,
    TRUE,
    UNKNOWN,
    WEAK_NULL,
    WEAK_UNDEFINED,
    Declared,
    Obj,
    Value,
    Var,
)
from analysis.inference.declared.bindings import ANY, ARRAYS, Bindings, ProgramNames
from analysis.inference.declared.objects import DeclaredFactory
from analysis.inference.declared.program_types import ProgramObject, ProgramTypes, VarHandle
from analysis.inference.intrinsics.context import IntrinsicContext

_KEYWORDS: Final = {**PRIMITIVES, "null": WEAK_NULL, "undefined": WEAK_UNDEFINED, "void": WEAK_UNDEFINED}
_UNINFORMATIVE: Final = ("Object", "CallableFunction", "NewableFunction")
_FLOW_WRAPPERS: Final = ("$ReadOnly", "$Exact", "$Shape")


class DeclaredValues:
    """`anything` is the value for `any`: UNKNOWN in typings, and OUTSIDE where inference may know better."""

    __deletable__ = ("evaluator", "factory", "_view")

    def __init__(self, context: IntrinsicContext, library: Library) -> None:
        self.context = context
        self.library = library
        self.names = ProgramNames()
        self._graph = context.graph
        self.evaluator: Evaluator = Evaluator(library.globals, self._named_in_program)
        self._views: list[ProgramTypes] = []
        self._view: ProgramTypes = self.new_view()
        self.factory: DeclaredFactory = DeclaredFactory(
            context, self.evaluator, library, self._view, self.var_of
        )
        self._classes: dict[model.Type, t.Type | None] = {}
        self._entities: dict[Entity | Namespace, Var] = {}
        self._unfinished: dict[t.Type, Obj] = {}  # being filled, as `type Json = Json[] | string` has no end
        self._depth = 0

    def disconnect(self) -> None:
        self.names = ProgramNames()
        self.evaluator.clear()
        for view in self._views:
            view.clear()
        del self.evaluator, self.factory, self._view

    def new_view(self) -> ProgramTypes:
        self._views.append(ProgramTypes(self.evaluator, self.context.rows, self.context.classes))
        return self._views[-1]

    def _named_in_program(self, node: model.Type, arguments: list[t.Type]) -> t.Type | None:
        """JSDoc may name the program's own classes, and Flow has utilities that are declared nowhere."""
        if not isinstance(node, Reference):
            return None
        if arguments and node.head in _FLOW_WRAPPERS:
            return arguments[0]
        if arguments and node.head == "$ReadOnlyArray":
            return self.evaluator.array(arguments[0])
        if node not in self._classes:
            self._classes[node], var = None, Var()
            if self.names.produce_class(node, var):
                self._classes[node] = self._view.of_var(var)
        return self._classes[node]

    # Evaluated types

    def var_of(self, type: t.Type, anything: Value) -> Var:
        if isinstance(type, VarHandle):
            return type.var
        var = Var()
        self.produce(type, var, anything)
        return var

    def produce(self, type: t.Type, result: Var, anything: Value = UNKNOWN) -> None:
        graph = self._graph
        if self._depth > budgets.TYPE_DEPTH:
            graph.add(result, anything)
            return
        self._depth += 1
        members = t.members_of(self.evaluator.force(type))
        is_boolean = len(members) > 1 and t.TRUE in members and t.FALSE in members
        for member in members:
            if isinstance(member, VarHandle):
                graph.flow(member.var, result)
            elif isinstance(member, t.Intersection):
                self._produce_intersection(member, result, anything)
            elif isinstance(member, t.Lazy):
                self.produce(member, result, anything)
            elif isinstance(member, t.ObjectType):
                graph.add(result, self._object(member, anything))
            elif is_boolean and (member is t.TRUE or member is t.FALSE):
                graph.add(result, BOOLEAN)
            else:
                graph.add(result, self._primitive(member, anything))
        self._depth -= 1

    def _primitive(self, type: t.Type, anything: Value) -> Value:
        if isinstance(type, t.Keyword):
            if type is t.OBJECT and anything is OUTSIDE:
                return self.factory.vague("object")
            if type is t.UNKNOWN or type is t.UNRESOLVED:
                return anything if type is t.UNKNOWN else OUTSIDE
            return _KEYWORDS.get(type.name, anything)
        if type is t.TRUE or type is t.FALSE:
            return TRUE if type is t.TRUE else FALSE
        kind = t.primitive_of(type)
        if kind is t.STRING:
            return self._graph.literal(type.value) if isinstance(type, t.Literal) else STRING
        return _KEYWORDS[kind.name] if isinstance(kind, t.Keyword) else OUTSIDE

    def _object(self, type: t.ObjectType, anything: Value) -> Value:
        if isinstance(type, ProgramObject):
            return type.value
        if type is t.EMPTY:  # `{}` admits all but null
            return OUTSIDE
        if isinstance(type, t.Tuple) or (isinstance(type, t.Instance) and type.is_array):
            return self._unfinished.get(type) or self._array(type, anything)
        if isinstance(type, t.Instance) and type.builtin:
            if type.builtin == "Function":
                return self.factory.vague("Function")
            if type.builtin in _UNINFORMATIVE:
                return anything
            return self._unfinished.get(type) or self._container(type, anything)
        if isinstance(type, t.NamespaceObject):
            return self.value_of(type.entity, "").values[0]
        return self.factory.of_type(type)

    def _container(self, type: t.Instance, anything: Value) -> Obj:
        """React's `ReactNode` has an `Iterable<ReactNode>`, which is then the same object at every depth."""
        arguments = [each.var if isinstance(each, VarHandle) else Var() for each in type.arguments]
        container = self._unfinished[type] = self.factory.container(type.interface, arguments)
        for argument, var in zip(type.arguments, arguments, strict=True):
            if not isinstance(argument, VarHandle):
                self.produce(argument, var, anything)
        del self._unfinished[type]
        return container

    def _array(self, type: t.Type, anything: Value) -> Obj:
        """Each is a new one: what is pushed on one `string[]` is in no other."""
        elements = type.elements if isinstance(type, t.Tuple) else []
        fixed = type.fixed if isinstance(type, t.Tuple) else 0
        items, tail = [Var() for _ in range(fixed)], Var()
        array = self._unfinished[type] = self.context.sequences.new_array()
        if isinstance(type, t.Instance):
            self.produce(type.arguments[0], tail, anything)
        for position, element in enumerate(elements):
            self.produce(element.type, items[position] if position < fixed else tail, anything)
            if element.kind == t.OPTIONAL and position < fixed:
                self._graph.add(items[position], WEAK_UNDEFINED)
        del self._unfinished[type]
        if not items:
            self._graph.flow(tail, array.elements)
            return array
        return self.context.sequences.fill(array, items, tail if fixed < len(elements) else None)

    def _produce_intersection(self, type: t.Intersection, result: Var, anything: Value) -> None:
        """A branded `string & { id: true }` is a string, and `F & { cancel(): void }` is still the program's
        F.
        """
        for part in type.parts:
            if t.primitive_of(part) is not None:
                self.produce(part, result, anything)
                return
            if isinstance(part, ProgramObject) and part.value.kind == "function":
                self._graph.add(result, part.value)
                self._graph.add(result, OUTSIDE)
        self._graph.add(result, self.factory.of_type(type))

    # Types as they are written, with a variable for each type parameter

    def var_of_written(self, node: model.Type, bindings: Bindings) -> Var:
        if isinstance(node, Reference) and node.head in bindings and not node.module:
            return bindings[node.head]
        var = Var()
        self.produce_written(node, bindings, var)
        return var

    def produce_written(self, node: model.Type, bindings: Bindings, result: Var) -> None:
        """For the language's own signatures, most of whose types need no evaluation."""
        graph = self._graph
        if isinstance(node, model.Keyword):
            if node.name in _KEYWORDS:
                graph.add(result, _KEYWORDS[node.name])
            elif node.name in bindings:  # `this`, or `any`
                graph.flow(bindings[node.name], result)
            elif node.name != "never":
                graph.add(result, UNKNOWN)
        elif isinstance(node, model.Union):
            for part in node.parts:
                self.produce_written(part, bindings, result)
        elif isinstance(node, Reference) and node.head in bindings:
            graph.flow(bindings[node.head], result)
        elif not (isinstance(node, Reference) and self._produce_container(node, bindings, result)):
            handles: t.Bindings = {
                name: self.factory.handle(var) for name, var in bindings.items() if name != ANY
            }
            self.produce(self.evaluator.evaluate(node, handles), result)

    def _produce_container(self, node: Reference, bindings: Bindings, result: Var) -> bool:
        entity = names.resolve(node) if node.arguments else None
        interface = None if entity is None else entity.type
        if not isinstance(interface, Interface) or not is_of_language(interface.place):
            return False
        arguments = [self.var_of_written(argument, bindings) for argument in node.arguments]
        if interface.name in ARRAYS:
            self._graph.add(result, self.context.sequences.new_array(arguments[0]))
        else:
            self._graph.add(result, self.factory.container(interface, arguments))
        return True

    def bind(self, parameters: list[model.TypeParameter], arguments: list[Var]) -> Bindings:
        bindings: Bindings = {}
        for position, parameter in enumerate(parameters):
            if position < len(arguments):
                bindings[parameter.name] = arguments[position]
            else:
                bindings[parameter.name] = self.var_of_written(
                    parameter.default or model.Keyword("any"), bindings
                )
        return bindings

    # Named values

    def value_of(self, entity: Entity, owner: str) -> Var:
        """`owner` is the module or namespace that the entity was found in, if it is not a global."""
        var = self._entities.get(entity)
        if var is None:
            var = self._entities[entity] = Var()
            type = self.evaluator.value_of(entity)
            values = [] if isinstance(type, t.NamespaceObject) else self.var_of(type, UNKNOWN).values
            first = values[0] if len(values) == 1 else None
            if isinstance(type, t.NamespaceObject) or (isinstance(first, Declared) and not first.label):
                values = [self._named(entity, owner, type)]
            for value in values:
                self._graph.add(var, value)
        return var

    def _named(self, entity: Entity, owner: str, type: t.Type) -> Declared:
        named = self.factory.new(type)
        named.namespace = entity.namespace if isinstance(type, t.NamespaceObject) else None
        named.is_bundled, named.is_of_language = is_bundled(entity.place), is_of_language(entity.place)
        named.label = f"{owner}.{entity.name}".removeprefix(".").removeprefix("node:")
        return named

    def module_value(self, module: Namespace, specifier: str) -> Var:
        if module not in self._entities:
            self._entities[module] = self.value_of(names.whole_module(module, specifier), "")
            for value in self._entities[module].values:
                if isinstance(value, Declared) and value.namespace is module:
                    value.is_bundled = self.library.ambient_module("node:" + value.label) is not None
        return self._entities[module]
