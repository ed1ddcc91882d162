"""Evaluates names: interfaces, aliases and `typeof`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.declarations.binding.file_types import FileTypes
from analysis.declarations.evaluation.factory import is_of_language
from analysis.declarations.evaluation.instantiation import Recursive
from analysis.declarations.evaluation.types import (
    ANY,
    BOOLEAN,
    EMPTY,
    UNDEFINED,
    UNKNOWN,
    UNRESOLVED,
    Anonymous,
    Bindings,
    Conditional,
    Intersection,
    Keyword,
    Mapped,
    NamespaceObject,
    Type,
    Union,
    primitive_of,
)
from analysis.declarations.scopes import Scope

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class AliasUse:
    """The name by which a type was reached, for printing."""

    def __init__(self, alias: model.Alias, arguments: list[Type]) -> None:
        self.alias = alias
        self.arguments = arguments


class References:
    def __init__(self, engine: Engine, hook: Callable[[model.Type, list[Type]], Type | None] | None) -> None:
        self._engine = engine
        self._hook = hook
        self._aliases: dict[tuple[object, ...], Type] = {}
        self._active: dict[model.Alias, int] = {}  # with the nesting at which each was last entered
        self._values: dict[model.Entity, Type] = {}
        self._bodies: dict[model.Type, model.Alias] = {}
        self.uses: dict[Type, AliasUse] = {}

    def named(self, node: model.Reference, bindings: Bindings) -> Type:
        engine = self._engine
        if self._hook is not None and _is_in_javascript(node.scope):
            supplied = self._hook(node, engine.nodes.each(node.arguments, bindings))
            if supplied is not None:
                return supplied
        entity = names.resolve(node)
        if entity is None:
            member = enum_member(node)
            return UNRESOLVED if member is None else engine.nodes.evaluate(member, bindings)
        declared = entity.type
        if isinstance(declared, model.Interface):
            arguments = [engine.nodes.argument(argument, bindings) for argument in node.arguments]
            if node.is_readonly and len(arguments) == 1:
                return engine.make.array(arguments[0], True)
            return self.instance(declared, arguments)
        if isinstance(declared, model.Alias):
            return self.alias(declared, engine.nodes.each(node.arguments, bindings))
        if isinstance(entity.value, model.Keyword):  # `Color.Red`
            return self.value(entity)
        return self.constructed(self.value(entity), engine.nodes.each(node.arguments, bindings))

    def instance(self, interface: model.Interface, arguments: list[Type]) -> Type:
        return self._engine.make.instance(interface, self.completed(interface.type_parameters, arguments, {}))

    def constructed(self, constructor: Type, arguments: list[Type]) -> Type:
        """What `class extends constructor<arguments>` inherits from."""
        signatures = self._engine.signatures
        for signature in signatures.of(constructor, True):
            if len(arguments) <= len(signature.variables):
                return signatures.result(signatures.applied(signature, arguments))
        return UNRESOLVED

    def completed(
        self, parameters: list[model.TypeParameter], arguments: list[Type], outer: Bindings
    ) -> list[Type]:
        """With defaults for those that are left out, or `any`, as for JSDoc's bare `Promise`."""
        if len(arguments) >= len(parameters):
            return arguments if len(arguments) == len(parameters) else arguments[: len(parameters)]
        engine = self._engine
        engine.budget.enter()
        full = list(arguments)
        for parameter in parameters[len(arguments) :]:
            default = parameter.default
            full.append(
                ANY if default is None else engine.nodes.evaluate(default, bound(parameters, full, outer))
            )
        engine.budget.leave()
        return full

    def alias(self, alias: model.Alias, written: list[Type]) -> Type:
        key = (alias, *written)
        found = self._aliases.get(key)
        if found is None:
            arguments = self.completed(alias.type_parameters, written, {})
            if isinstance(alias.type, model.Intrinsic):
                is_known = is_of_language(alias.place) and len(arguments) == 1
                found = self._engine.templates.intrinsic(alias.name, arguments[0]) if is_known else UNDEFINED
            else:
                found = self._body(alias, arguments)
                self._name(found, alias, arguments)
            self._aliases[key] = found
        return found

    def _body(self, alias: model.Alias, arguments: list[Type]) -> Type:
        engine = self._engine
        nesting = engine.nodes.nesting
        outer = self._active.get(alias, -1)
        if 0 <= outer < nesting:
            raise Recursive
        engine.budget.enter()
        self._active[alias] = nesting
        try:
            result = engine.nodes.evaluate(alias.type, bound(alias.type_parameters, arguments, {}))
        finally:
            self._active[alias] = outer
        engine.budget.leave()
        return result

    def _name(self, type: Type, alias: model.Alias, arguments: list[Type]) -> None:
        """Equal types are one object, so `string | undefined` must not take the name `Maybe<string>`."""
        body = alias.type
        if (
            isinstance(body, model.Shape)
            or isinstance(body, model.Mapped)
            or isinstance(body, model.Conditional)
        ):
            self._bodies[body] = alias
        if type in arguments or type is EMPTY or type is BOOLEAN:
            return
        if isinstance(type, Union):
            is_written = isinstance(body, model.Union) and not any(
                each in type.member_set for each in arguments
            )
            own = [
                each
                for each in type.members
                if not isinstance(each, Keyword) and primitive_of(each) is not BOOLEAN
            ]
            if is_written and len(own) > 1:
                self.uses.setdefault(type, AliasUse(alias, arguments))
        elif isinstance(type, Intersection):
            if isinstance(body, model.Intersection) or not arguments:
                self.uses.setdefault(type, AliasUse(alias, arguments))
        elif isinstance(type, Mapped) and isinstance(body, model.Reference):
            known = self.uses.get(type)  # `Omit<T, K>` rather than the `Pick<…>` that it is
            if known is None or known.arguments:
                self.uses[type] = AliasUse(alias, arguments)

    def alias_of(self, type: Type) -> AliasUse | None:
        if type in self.uses:
            return self.uses[type]
        if isinstance(type, Anonymous):
            return self._use_of(type.shape, type.bindings)
        if isinstance(type, Mapped):
            return self._use_of(type.node, type.bindings)
        return self._use_of(type.node, type.bindings) if isinstance(type, Conditional) else None

    def _use_of(self, body: model.Type, bindings: Bindings) -> AliasUse | None:
        alias = self._bodies.get(body)
        if alias is None:
            return None
        return AliasUse(alias, [bindings.get(parameter.name, UNKNOWN) for parameter in alias.type_parameters])

    def type_of(self, node: model.TypeOf, bindings: Bindings) -> Type:
        engine = self._engine
        arguments = engine.nodes.each(node.arguments, bindings)
        if self._hook is not None and _is_in_javascript(node.scope):
            supplied = self._hook(node, arguments)
            if supplied is not None:
                return supplied
        if node.names[:1] == ["this"]:
            found = bindings.get("this", UNRESOLVED)
        else:
            entity = names.resolve_value(model.TypeOf(node.names[:1], node.scope, node.module))
            found = UNRESOLVED if entity is None else self.value(entity)
        for name in node.names[1:]:
            found = engine.keys.read(found, name) or UNRESOLVED
        return self._applied(found, arguments) if arguments else found

    def _applied(self, type: Type, arguments: list[Type]) -> Type:
        """`typeof make<string>`: its signatures with these type arguments."""
        signatures = self._engine.signatures
        found: list[Type] = []
        for construct in (False, True):
            for signature in signatures.of(type, construct):
                if len(signature.variables) >= len(arguments):
                    found.append(signatures.as_type(signatures.applied(signature, arguments), construct))
        return self._engine.intersections.of(found) if found else UNRESOLVED

    def value(self, entity: model.Entity) -> Type:
        found = self._values.get(entity)
        if found is None:
            make, namespace = self._engine.make, entity.namespace
            if namespace is not None and (not isinstance(namespace, Scope) or namespace.holds_values()):
                key = ("namespace", namespace, entity.value)
                found = make.known(key) or make.keep(key, NamespaceObject(entity, namespace))
            else:
                found = UNRESOLVED if entity.value is None else self._engine.nodes.evaluate(entity.value, {})
            self._values[entity] = found
        return found


def bound(parameters: list[model.TypeParameter], arguments: list[Type], outer: Bindings) -> Bindings:
    bindings = outer.copy()
    for position, argument in enumerate(arguments):
        bindings[parameters[position].name] = argument
    return bindings


def enum_member(node: model.Reference) -> model.Keyword | None:
    """What `Color.Red` means as a type."""
    if len(node.names) < 2:
        return None
    entity = names.resolve_value(model.TypeOf(node.names, node.scope, node.module))
    value = None if entity is None else entity.value
    return value if isinstance(value, model.Keyword) else None


def _is_in_javascript(scope: model.Namespace) -> bool:
    return isinstance(scope, FileTypes) or (isinstance(scope, Scope) and isinstance(scope.outer, FileTypes))
