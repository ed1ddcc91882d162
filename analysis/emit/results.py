"""A function's result, with a type parameter or `this` wherever it only hands on what it was given."""

from __future__ import annotations

from dataclasses import replace
from typing import Final

from analysis.emit.control import blocks_with
from analysis.emit.value_types import ValueTypes, joined
from analysis.graph.values import PRIMITIVES, Closure, Value
from analysis.inference.solver import Solver
from analysis.ir import constraints as c
from analysis.ir.templates import Template
from analysis.tracing.contents import awaited
from analysis.tracing.registers import sole_definition, source_of
from analysis.types import tree

THIS: Final[tree.Type] = tree.Keyword("this")

# How a result follows an argument.
ITSELF: Final = "itself"
ELEMENT: Final = "element"
CALLED: Final = "called"

_LETTERS: Final = "TUVW"
_STEPS: Final = 60
_CHAINED_CALLS: Final = 4


class Result:
    """`parameters` are the accepted types, which a type parameter takes its place in."""

    def __init__(
        self,
        types: ValueTypes,
        template: Template,
        parameters: list[tree.Parameter],
        allows_this: bool,
        depth: int,
    ) -> None:
        self.parameters = list(parameters)
        self.generics: list[tree.TypeParameter] = []
        self.free: set[int] = set()  # the positions of the parameters that may become generic
        self.taken: list[str] = []  # the names of the type parameters that are written
        self._types = types
        self._template = template
        self._allows_this = allows_this
        self._depth = depth
        self._letters: dict[tuple[int, str], tree.Type] = {}
        self._steps = 0

    def type(self, blocks: set[int] | None = None) -> tree.Type:
        """Of the returns in these blocks, or in all."""
        template, solver = self._template, self._types.solver
        if template.is_generator:
            yields = self._types.of(solver.values_of(template, template.yields), self._depth + 1, "Item")
            return tree.Named("AsyncGenerator" if template.is_async else "Generator", (yields,))
        parts: list[tree.Type] = []
        values: list[Value] = []
        returns = template.definitions(template.result)
        for each in [each for each in returns if blocks is None or each.block in blocks]:
            if isinstance(each, c.Constant) and each.kind in PRIMITIVES:
                values.append(PRIMITIVES[each.kind])
            elif isinstance(each, c.Copy):
                self._gather(each.source, parts, values)
            else:
                values += solver.values_of(template, template.result)
        values = awaited(values) if template.is_async else values
        if not parts and all(value.kind == "undefined" for value in values):
            is_lost = not values and len(returns) > 0
            type = tree.ANY if is_lost or (template.is_stub and template.kind == "method") else tree.VOID
        else:
            type = self._joined(parts, values)
        return tree.Named("Promise", (type,)) if template.is_async else type

    def _joined(self, parts: list[tree.Type], values: list[Value]) -> tree.Type:
        if parts and all(value.is_nothing for value in values):
            kinds = {value.kind for value in values}
            return joined([*parts, *[tree.Keyword(kind) for kind in ("null", "undefined") if kind in kinds]])
        return joined([*parts, self._types.of(values, self._depth, self._template.name + "Result")])

    def _part(self, registers: list[int]) -> tree.Type:
        parts: list[tree.Type] = []
        values: list[Value] = []
        self._depth += 1
        for register in registers:
            self._gather(register, parts, values)
        type = self._joined(parts, values)
        self._depth -= 1
        return type

    def _gather(self, register: int, parts: list[tree.Type], values: list[Value]) -> None:
        """Adds what follows an argument to `parts`, and all else to `values`."""
        template = self._template
        self._steps += 1
        definitions = template.definitions(register)
        followed = None if self._steps > _STEPS else self._followed(register)
        if followed is not None:
            parts.append(followed)
        elif (
            self._steps <= _STEPS
            and len(definitions) > 1
            and all(isinstance(each, c.Copy) for each in definitions)
        ):
            for each in definitions:
                self._gather(each.inputs()[0], parts, values)
        else:
            values += self._types.solver.values_of(template, register)

    def _followed(self, register: int) -> tree.Type | None:
        template = self._template
        owner, source = source_of(template, register)
        if owner is not template:
            return None
        if source == template.this:
            return THIS if self._allows_this else None
        definition = sole_definition(template, source)
        if isinstance(definition, c.Get) and definition.key >= 0:
            return self._generic(definition.target, ELEMENT)
        if isinstance(definition, c.Iterate):
            return self._generic(definition.source, ELEMENT)
        if (
            isinstance(definition, c.Call)
            and self._allows_this
            and _is_chained(self._types.solver, template, definition, 0)
        ):
            return THIS
        if isinstance(definition, c.Call) and definition.kind == "call":
            return self._generic(definition.callee, CALLED)
        if isinstance(definition, (c.MakeArray, c.MakeObject)) and len(template.readers(source)) == 1:
            return self._literal(definition)
        return self._generic(register, ITSELF)

    def _literal(self, made: c.Constraint) -> tree.Type | None:
        """`[x]` or `{ value: x }`, if a generic argument is in it."""
        if not any(self._is_free(register) for register in made.inputs() if register >= 0):
            return None
        if isinstance(made, c.MakeArray):
            return tree.ArrayOf(self._part(made.inputs()))
        assert isinstance(made, c.MakeObject)
        if any(entry.kind != "value" for entry in made.entries):
            return None
        members = {entry.name: tree.Member(entry.name, self._part([entry.source])) for entry in made.entries}
        return tree.Record(tuple(members.values()))

    def _position(self, register: int) -> int:
        template = self._template
        owner, source = source_of(template, register)
        found = [at for at, each in enumerate(template.parameters) if each.register == source]
        return found[0] if found and owner is template else -1

    def _is_free(self, register: int) -> bool:
        return self._position(register) in self.free

    def _generic(self, register: int, way: str) -> tree.Type | None:
        position = self._position(register)
        if position < 0 or (position, way) in self._letters:
            return self._letters.get((position, way))
        type = self.parameters[position].type
        used = [each.name for each in self.generics] + self.taken
        spare = [each for each in _LETTERS if each not in used and each not in self._types.function_names]
        if not spare or any(at == position for at, _ in self._letters):
            return None
        letter = tree.Named(spare[0])
        constraint: tree.Type | None = None
        if way == ITSELF and position in self.free:
            constraint, type = (type if isinstance(type, tree.Record) else None), letter
        elif way == ELEMENT and isinstance(type, tree.ArrayOf) and type.element in (tree.ANY, tree.UNKNOWN):
            type = tree.ArrayOf(letter)
        elif way == CALLED and isinstance(type, tree.Function) and type.result == tree.ANY:
            type = replace(type, result=letter)
        elif way == ITSELF and register == self._template.parameters[position].register:
            return None if self.parameters[position].is_optional or type == tree.UNKNOWN else type
        else:
            return None
        self.parameters[position] = replace(self.parameters[position], type=type)
        self.generics.append(tree.TypeParameter(letter.name, constraint))
        self._letters[(position, way)] = letter
        return letter


def _is_chained(solver: Solver, template: Template, call: c.Call, depth: int) -> bool:
    """Is it a call such as `this.set(name, true)`, of a method that gives `this` back?"""
    if (
        depth > _CHAINED_CALLS
        or call.receiver < 0
        or not _is_this(solver, template, call.receiver, depth + 1)
    ):
        return False
    callees = {each.template for each in solver.values_of(template, call.callee) if isinstance(each, Closure)}
    for callee in callees:
        blocks = blocks_with(callee, len(call.arguments))
        returns = [each for each in callee.definitions(callee.result) if each.block in blocks]
        is_plain = len(returns) > 0 and not (callee.is_async or callee.is_generator)
        if not (
            is_plain
            and all(
                isinstance(each, c.Copy) and _is_this(solver, callee, each.source, depth + 1)
                for each in returns
            )
        ):
            return False
    return len(callees) > 0


def _is_this(solver: Solver, template: Template, register: int, depth: int) -> bool:
    owner, source = source_of(template, register)
    call = sole_definition(owner, source)
    if owner is not template:
        return False
    return source == template.this or (
        isinstance(call, c.Call) and _is_chained(solver, template, call, depth)
    )
