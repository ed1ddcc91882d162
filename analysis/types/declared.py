"""All that the readers of types need to know of values that typings declare."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Final

from analysis.declarations.evaluation import types as t
from analysis.declarations.evaluation.structure import Signature
from analysis.declarations.model import Alias, Interface
from analysis.graph.values import Array, Declared, Value
from analysis.inference.declared.program_types import ProgramObject, VarHandle
from analysis.inference.objects.promises import result_of
from analysis.inference.solver import Solver
from analysis.types import tree
from analysis.types.primitives import widened
from analysis.types.written import Written

# Gives the type of the program's own values, which a type argument may stand for, at a depth.
Read = Callable[[list[Value], int], tree.Type]

_TYPE_ARGUMENTS: Final = 3
_DEPTH: Final = 3  # of the evaluated types within one another that are shown
_MEMBERS: Final = 8


def interface_name(value: Declared) -> str:
    """Objects of one interface show as one type. Anything else has no such name."""
    return value.interface.name if value.interface is not None and value.kind == "object" else ""


def is_plain_function(value: Declared) -> bool:
    """Is it shown by its signatures, not by the name of a callable interface?"""
    return value.kind == "function" and value.interface is None and not value.lineage


def type_of(solver: Solver, alike: list[Declared], read: Read, depth: int, is_deepest: bool) -> tree.Type:
    """Of one value, or of several with one `interface_name`. The deepest types show no parts."""
    value, interface = alike[0], alike[0].interface
    if interface is not None and (value.arguments or is_deepest or value.kind != "object"):
        held = [each.arguments for each in alike if len(each.arguments) == len(value.arguments)]
        shown = [] if is_deepest or value.kind != "object" else _shown_positions(interface)
        arguments = [
            read([each for vars in held for each in vars[at].values], depth + 1)
            for at in shown
            if at < len(value.arguments)
        ]
        return _named(interface, arguments)
    if value.namespace is not None and value.kind == "object":
        return tree.TypeOf(value.label)
    return _Evaluated(solver, read, depth).type(value.type, _DEPTH if is_deepest else 0)


def own_signatures(
    solver: Solver, function: Declared, receivers: list[Value], read: Read
) -> list[tree.Function]:
    """For a hover: its call signatures, or else those for `new`, as they are on the receiver."""
    return call_signatures(solver, function, receivers, read, False)


def call_signatures(
    solver: Solver, function: Declared, receivers: list[Value], read: Read, is_new: bool
) -> list[tree.Function]:
    """Those that a call chooses from."""
    evaluated, held = _Evaluated(solver, read, 0), _held(solver, function, receivers)
    return [evaluated.signature(each, held, 0) for each in function.signatures(is_new)]


def doc_of(function: Declared) -> str:
    docs = [each.declaration.doc for each in function.calls if each.declaration is not None]
    return next((doc for doc in docs if doc), "")


def rejections_of(value: Declared) -> list[Value]:
    """What it rejects with, if it is a promise."""
    return [] if value.rejections is None or result_of(value) is None else value.rejections.values


def _held(solver: Solver, method: Declared, receivers: list[Value]) -> dict[str, list[Value]]:
    """What the type parameters of a method of the language stand for on the receiver."""
    owner, receiver = method.method_of, receivers[0] if receivers else None
    if owner is None or not method.is_of_language:
        return {}
    if isinstance(receiver, Array):
        return {"T": receiver.elements.values}
    arguments = (
        solver.declared.factory.type_arguments(receiver, owner) if isinstance(receiver, Declared) else []
    )
    return {each.name: var.values for each, var in zip(owner.type_parameters, arguments, strict=False)}


def _shown_positions(interface: Interface) -> list[int]:
    """Type arguments that have a default are mostly noise: `Request`, not `Request<ParamsDictionary, any,
    …>`.
    """
    is_iterator = "Generator" in interface.name or "Iterator" in interface.name
    parameters = interface.type_parameters[: 1 if is_iterator else _TYPE_ARGUMENTS]
    return [at for at, each in enumerate(parameters) if each.default is None or each.name == "T"]


def _named(declared: Interface | Alias, arguments: list[tree.Type]) -> tree.Type:
    return tree.Named(
        declared.name, tuple(arguments), tree.Home(declared.place.path, declared.place.start, False)
    )


class _Evaluated:
    """Turns evaluated types into trees. `level` counts those within one another."""

    def __init__(self, solver: Solver, read: Read, depth: int) -> None:
        self._evaluator = solver.declared.evaluator
        self._read = read
        self._depth = depth

    def type(self, type: t.Type, level: int) -> tree.Type:
        type = self._evaluator.force(type)
        if isinstance(type, VarHandle):
            return self._read(widened(type.var.values), self._depth + level)
        if isinstance(type, ProgramObject):
            return self._read([type.value], self._depth + level)
        if isinstance(type, t.Instance):
            if type.is_array and level < _DEPTH:
                return tree.ArrayOf(self.type(type.arguments[0], level + 1))
            shown = _shown_positions(type.interface) if level < _DEPTH else []
            return _named(type.interface, [self.type(type.arguments[at], level + 1) for at in shown])
        alias = self._evaluator.alias_of(type)
        if alias is not None and not alias.arguments:
            return _named(alias.alias, [])
        if isinstance(type, t.Union):
            return self._union(type, level)
        if isinstance(type, t.ObjectType) or isinstance(type, t.Intersection):
            return self._object(type, level)
        if isinstance(type, t.Literal) and type.base is not t.SYMBOL:
            return tree.Literal(
                "boolean" if type.base is t.BOOLEAN else self._evaluator.show(type.base), type.value
            )
        return (
            tree.UNKNOWN
            if type is t.UNRESOLVED
            else tree.Keyword(self._evaluator.show(t.primitive_of(type) or type))
        )

    def _union(self, type: t.Union, level: int) -> tree.Type:
        is_boolean = t.TRUE in type.member_set and t.FALSE in type.member_set
        parts = [
            tree.BOOLEAN if is_boolean and each in (t.TRUE, t.FALSE) else self.type(each, level)
            for each in type.members[:_MEMBERS]
        ]
        return tree.union(parts if len(type.members) <= _MEMBERS else [*parts, tree.ELIDED])

    def _object(self, type: t.Type, level: int) -> tree.Type:
        evaluator = self._evaluator
        signatures = evaluator.signatures(type) or evaluator.signatures(type, True)
        if level >= _DEPTH:
            return tree.FUNCTION if signatures else tree.Record((tree.MORE_MEMBERS,))
        if isinstance(type, t.Tuple):
            items = [self.type(each.type, level + 1) for each in type.elements]
            return tree.TupleOf(
                tuple(items[: type.fixed]), tree.ArrayOf(items[type.fixed]) if type.has_rest else None
            )
        if isinstance(type, t.Intersection) and any(isinstance(part, t.Instance) for part in type.parts):
            return tree.Intersection(
                tuple([self.type(part, level + 1) for part in type.parts[:_TYPE_ARGUMENTS]])
            )
        if signatures:
            function = self.signature(signatures[0], {}, level + 1)
            return replace(function, is_constructor=not evaluator.signatures(type))
        return tree.Record(tuple(self._members(type, level)))

    def _members(self, type: t.Type, level: int) -> list[tree.Member]:
        names = [name for name in self._evaluator.property_names(type) if not name.startswith("@@")]
        members: list[tree.Member] = []
        for name in names[:_MEMBERS]:
            found = self._evaluator.property(type, name)
            if found is not None:
                members.append(tree.Member(name, self.type(found.type, level + 1), found.optional))
        for index in self._evaluator.indexes(type)[:1]:
            key = "number" if index.key is t.NUMBER else "string"
            members.append(tree.Member(key, self.type(index.type, level + 1), kind="index"))
        return members if len(names) <= _MEMBERS else [*members, tree.MORE_MEMBERS]

    def signature(self, signature: Signature, held: dict[str, list[Value]], level: int) -> tree.Function:
        """As it is written, with the type arguments of what it was read from."""

        def substitute(name: str) -> tree.Type | None:
            if name in held:
                return self._read(widened(held[name]), self._depth + level + 1)
            type = signature.bindings.get(name)
            return (
                None if type is None or type.has_variables or name == "this" else self.type(type, level + 1)
            )

        if signature.declaration is not None:
            return Written(substitute).signature(signature.declaration)
        parameters = [
            tree.Parameter(each.label or f"arg{at}", self.type(each.type, level + 1), each.kind == t.OPTIONAL)
            for at, each in enumerate(self._evaluator.parameters(signature).elements)
        ]
        return tree.Function(tuple(parameters), self.type(self._evaluator.result(signature), level + 1))
