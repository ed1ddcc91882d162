"""Writes an evaluated type in a notation that oracle.cjs shares: sorted, with aliases spelt out."""

import json

from analysis.declarations.evaluation import types
from analysis.declarations.evaluation.types import OPTIONAL, REST, UNDEFINED, members_of

MAX_DEPTH = 4
MAX_MEMBERS = 12


class Canonical:
    def __init__(self, evaluator):
        self.evaluator = evaluator

    def show(self, type, depth=0, hides_undefined=False):
        members = members_of(self.evaluator.expand(type))
        shown = {self._member(each, depth) for each in members if not (hides_undefined and each is UNDEFINED)}
        if {"true", "false"} <= shown:
            shown = shown - {"true", "false"} | {"boolean"}
        return " | ".join(sorted(shown)) or "never"

    def _member(self, type, depth):
        if isinstance(type, types.Keyword):
            return type.name
        if isinstance(type, types.Literal):
            return _literal(type)
        if isinstance(type, types.Intrinsic):
            return f"{type.name}<{self.show(type.operand, depth)}>"
        if isinstance(type, types.Template):
            holes = ["${" + self.show(hole, depth) + "}" for hole in type.holes] + [""]
            return "`" + "".join(text + hole for text, hole in zip(type.texts, holes, strict=True)) + "`"
        if isinstance(type, types.Intersection):
            return " & ".join(sorted({self.show(part, depth) for part in type.parts}))
        if not isinstance(type, types.ObjectType):
            return "generic " + self.evaluator.show(type)
        if depth >= MAX_DEPTH:
            return "..."
        if isinstance(type, types.Tuple):
            return f"{_readonly(type)}[{self._elements(type, depth + 1)}]"
        if not isinstance(type, types.Instance):
            return self._object(type, depth + 1)
        arguments = ", ".join(self.show(each, depth + 1) for each in type.arguments)
        return type.interface.name + (f"<{arguments}>" if arguments else "")

    def _elements(self, tuple, depth):
        return ", ".join(
            self.show(each.type, depth, True) + "?"
            if each.kind == OPTIONAL
            else ("..." if each.kind >= REST else "") + self.show(each.type, depth)
            for each in tuple.elements
        )

    def _object(self, type, depth):
        evaluator = self.evaluator
        names = evaluator.property_names(type)
        calls, constructs = evaluator.signatures(type), evaluator.signatures(type, True)
        if len(names) + len(calls) + len(constructs) > MAX_MEMBERS:
            return "{ ... }"
        entries = [self._signature(each, depth) for each in calls]
        entries += ["new " + self._signature(each, depth) for each in constructs]
        entries += sorted(
            f"{_readonly(index)}[{self.show(index.key, depth)}]: {self.show(index.type, depth)}"
            for index in evaluator.indexes(type)
        )
        entries += sorted(self._property(evaluator.property(type, name), depth) for name in names)
        return f"{{ {'; '.join(entries)} }}" if entries else "{}"

    def _property(self, property, depth):
        name = property.name[:2] + property.name[2:].partition("@")[0]  # a symbol's ends in its offset
        type = self.show(property.type, depth, property.optional)
        return f"{_readonly(property)}{name}{'?' if property.optional else ''}: {type}"

    def _signature(self, signature, depth):
        if signature.variables:
            return "<generic>"
        guarded = self.evaluator.guarded_type(signature)
        result = ("is " if guarded else "") + self.show(guarded or self.evaluator.result(signature), depth)
        return f"({self._elements(self.evaluator.parameters(signature), depth)}): {result}"


def _readonly(part):
    return "readonly " if part.is_readonly else ""


def _literal(literal):
    if literal.base is types.SYMBOL:
        return "unique symbol"
    if literal.base is types.STRING:
        return literal.label or json.dumps(literal.value, ensure_ascii=False)
    return literal.label or literal.value + ("n" if literal.base is types.BIGINT else "")
