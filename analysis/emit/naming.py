"""Turns a type into one that is valid in a given file: each name is one that the file can see."""

from __future__ import annotations

from dataclasses import replace
from typing import Final

from analysis.emit.results import THIS
from analysis.emit.value_types import OPEN_RECORD, joined
from analysis.types import tree

_KEYWORDS: Final = (
    "Function", "any", "bigint", "boolean", "never", "null", "number", "object", "string", "symbol",
    "undefined", "unknown", "void",
)  # fmt: skip


class Namer:
    """A subclass says how its kind of file refers to a class, a shape, a declared type or a module."""

    def name(self, type: tree.Named) -> tree.Type:
        raise NotImplementedError

    def constructor(self, type: tree.Named) -> tree.Type:
        raise NotImplementedError

    def module(self, path: str) -> tree.Type:
        raise NotImplementedError

    def valid(self, type: tree.Type, generics: frozenset[str] = frozenset()) -> tree.Type:
        """With `any` for all that has no name there."""
        if isinstance(type, tree.Function):
            generics |= {each.name for each in type.type_parameters}
        type = tree.with_children(type, lambda child: self.valid(child, generics))
        if isinstance(type, tree.Named):
            return type if type.home is None and type.name in generics else self.name(type)
        if isinstance(type, tree.TypeOf):
            return tree.ANY if type.home is None else self.constructor(tree.Named(type.name, (), type.home))
        if isinstance(type, tree.ModuleObject):
            return self.module(type.path)
        if isinstance(type, tree.Record):
            return _whole(type)
        if isinstance(type, tree.Function):
            return _callable(type)
        if isinstance(type, tree.Intersection) and tree.ANY in type.parts:
            return tree.ANY
        if isinstance(type, (tree.Elided, tree.Verbatim, tree.Recursive)) or (
            isinstance(type, tree.Keyword) and type.name not in _KEYWORDS
        ):
            return tree.ANY
        return joined(tree.alternatives(type))

    def valid_method(self, method: tree.Function) -> tree.Function:
        """Its result alone may be `this`."""
        valid = self.valid(method)
        assert isinstance(valid, tree.Function)
        generics = frozenset([each.name for each in method.type_parameters])
        return replace(valid, result=self._result(method.result, generics))

    def _result(self, type: tree.Type, generics: frozenset[str]) -> tree.Type:
        if isinstance(type, tree.Named) and type.name == "Promise" and type.arguments == (THIS,):
            return type
        return joined(
            [each if each == THIS else self.valid(each, generics) for each in tree.alternatives(type)]
        )


def _whole(record: tree.Record) -> tree.Type:
    """With an index signature for the members that were left out, or that have a symbol for a name."""
    kept = [
        each for each in record.members if each.kind != "elided" and not each.name.startswith(("#", "@@"))
    ]
    if len(kept) == len(record.members):
        return record
    named = [each for each in kept if each.kind != "index"]
    return tree.Record((*named, tree.index_of(tree.ANY))) if named else OPEN_RECORD


def _callable(function: tree.Function) -> tree.Function:
    """A rest parameter must be an array, and a guard's type must suit a parameter that may now be `any`."""
    parameters = [
        replace(each, type=tree.ArrayOf(tree.ANY))
        if each.is_rest and not isinstance(each.type, (tree.ArrayOf, tree.TupleOf))
        else each
        for each in function.parameters
    ]
    return replace(function, parameters=tuple(parameters), guard=None)
