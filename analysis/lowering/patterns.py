"""Gives a value to a name, a property or a destructuring pattern."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.ir.constraints import Get, Iterate, MakeArray, Rest
from analysis.ir.predicates import IS_MISSING
from analysis.lowering.conditions import Subject
from analysis.lowering.members import written_key
from analysis.syntax import tree
from analysis.syntax.tree import Expression, Literal, Name, Node

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering


class Patterns:
    def __init__(self, lowering: FunctionLowering) -> None:
        self._lowering = lowering
        self._builder = lowering.builder

    def bind(self, target: Expression, source: int, origin: Node, declares: bool) -> None:
        """`origin` is what messages call the value."""
        lowering = self._lowering
        if isinstance(target, Name):
            end = max(target.end, origin.end)
            if declares:
                lowering.variables.declare(target, source, target.end if origin is target else end)
            else:
                lowering.variables.assign(target, source, end)
        elif isinstance(target, (tree.Member, tree.Index)):
            lowering.members.set(lowering.members.locate(target), source)
        elif isinstance(target, tree.Defaulted):
            self.bind(target.target, self.defaulted(target, source), target.target, declares)
        elif isinstance(target, tree.ObjectPattern):
            self._object(target, source, origin, declares)
        elif isinstance(target, tree.ArrayPattern):
            self._array(target, source, origin, declares)
        else:
            lowering.expressions.value(target)

    def defaulted(self, node: tree.Defaulted, source: int) -> int:
        builder, expressions = self._builder, self._lowering.expressions
        result = builder.register()
        sides = self._lowering.conditions.test(Subject(node, source, []), IS_MISSING)
        builder.enter(sides.false)
        builder.copy(expressions.filter(source, IS_MISSING, False, node), result, node)
        given = builder.leave()
        builder.enter(sides.true)
        builder.copy(expressions.value(node.default), result, node.default)
        builder.enter(given + builder.leave())
        return result

    def elements(self, source: int, node: Node, is_async: bool = False) -> int:
        iterate = Iterate(self._builder.register(), source)
        iterate.is_async = is_async
        return self._builder.emit(iterate, node)

    def _object(self, pattern: tree.ObjectPattern, source: int, origin: Node, declares: bool) -> None:
        builder = self._builder
        taken: list[str] = []
        for item in pattern.properties:
            key, target = item.key, item.value
            if target is None:
                continue
            if key is None:
                target = target.operand if isinstance(target, tree.Spread) else target
                register = builder.emit(Rest(builder.register(), source, taken), item)
            else:
                name = key.value if isinstance(key, Literal) else written_key(key)
                computed = -1 if isinstance(key, Literal) or name else self._lowering.expressions.value(key)
                get = Get(builder.register(), source, name, computed)
                get.name_start, get.is_shorthand = key.start, item.is_shorthand
                get.target_start, get.target_end = origin.start, origin.end
                register = builder.emit(get, key)
                taken.append(name)
            self.bind(target, register, target if isinstance(target, Name) else key or target, declares)

    def _array(self, pattern: tree.ArrayPattern, source: int, origin: Node, declares: bool) -> None:
        builder = self._builder
        for position, item in enumerate(pattern.items):
            if item is None:
                continue
            iterate = Iterate(builder.register(), source, position)
            register = builder.emit(iterate, origin)
            if isinstance(item, tree.Spread):
                iterate.is_onward = True
                rest = builder.emit(MakeArray(builder.register(), [], [register]), item)
                self.bind(item.operand, rest, item.operand, declares)
            else:
                self.bind(item, register, item, declares)
