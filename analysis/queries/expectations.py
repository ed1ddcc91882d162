"""What the code around an expression expects of it: the keys of an object, or one of some strings."""

from __future__ import annotations

from typing import Final

from analysis.graph.values import Array, Closure, Declared, Field, Obj, Value
from analysis.inference.annotations import annotated_signature
from analysis.inference.declared.expected import Expected
from analysis.inference.solver import Solver
from analysis.ir.constraints import Access, Annotate, Call, Constraint, Derivation, Get, MakeObject
from analysis.ir.templates import Template
from analysis.queries.file_values import FileValues
from analysis.queries.signatures import callees
from analysis.syntax import tree
from analysis.tracing.registers import sole_definition, source_of
from analysis.types.primitives import TYPEOF_ANSWERS

_SEARCHES: Final = ("includes", "indexOf")
_REGISTERS: Final = 200  # followed for one completion list


class Expectation:
    """Its evidence: the uses that the value will meet, the values that others give, and declared types."""

    def __init__(self, file_values: FileValues, offset: int) -> None:
        self._file_values = file_values
        self._offset = offset
        self.registers: list[tuple[Template, int]] = []
        self.values: list[tuple[Solver, Value]] = []
        self.types: list[Expected] = []
        self.literals: list[str] = []

    def keys(self) -> list[str]:
        found = [name for type in self.types for name in type.key_names()]
        inherited = self._file_values.solver.declared.prototypes("Object")[0]
        found += [
            access.name
            for _, access in self._accesses()
            if access.name and not self._file_values.solver.rows.find(inherited, access.name)
        ]
        found += [field.name for field in self._fields()]
        return [name for name in dict.fromkeys(found) if name and not name.startswith(("@@", "#"))]

    def strings(self, typed: str) -> list[str]:
        found = self.literals + [text for type in self.types for text in type.strings()]
        for template, register in self._aliases():
            for each in template.comparisons:
                if each.subject == register and not each.is_typeof:
                    found += [] if self._is_at_cursor(template, each.start, each.end) else [each.text]
            for use in template.readers(register):
                found += [text for text in self._looked_up_among(template, register, use) if text != typed]
        # What is typed so far has flowed in with the rest.
        given = [value.text or "" for _, value in self.values if value.kind == "string"]
        return [text for text in dict.fromkeys(found + [t for t in given if not typed.startswith(t)]) if text]

    def member(self, name: str) -> Expectation:
        inner = Expectation(self._file_values, self._offset)
        inner.types = [each for each in [type.member(name) for type in self.types] if each is not None]
        for template, access in self._accesses():
            if access.name == name and isinstance(access, Get):
                inner.registers.append((template, access.result))
        for solver, value in self.values:
            inner.values += [
                (solver, held) for field in solver.rows.find(value, name) for held in field.values
            ]
        return inner

    def element(self, position: int) -> Expectation:
        inner = Expectation(self._file_values, self._offset)
        inner.types = [each for each in [type.element(position) for type in self.types] if each is not None]
        return inner

    def add_register(self, template: Template, register: int) -> None:
        self.registers.append((template, register))
        self.values += self._file_values.holders(template, register)

    def add_argument(self, template: Template, call: Call, position: int) -> None:
        solver = self._file_values.solver
        evaluator = solver.declared.evaluator
        for callee in callees(self._file_values, template, call):
            if isinstance(callee, Closure) and position < len(callee.template.parameters):
                self.add_register(callee.template, callee.template.parameters[position].bound)
                documented = annotated_signature(callee.template).parameters[position]
                if documented is not None:
                    self.types.append(
                        Expected(evaluator, evaluator.context(), evaluator.evaluate(documented))
                    )
        for instance in solver.instances.get(template, []):
            site = instance.sites[call.number]
            found = [] if site is None else solver.declared.calls.expected(site, position)
            if found:
                self.types += found
                break

    def _looked_up_among(self, template: Template, register: int, use: Constraint) -> list[str]:
        """The keys of a table that the register indexes, or the words of a list searched for it."""
        if isinstance(use, Get) and use.key == register:
            tables = [value for value in self._file_values.values(template, use.target) if _is_plain(value)]
            return [name for table in tables if isinstance(table, Obj) for name in table.fields]
        if isinstance(use, Call) and use.method in _SEARCHES and use.arguments[:1] == [register]:
            lists = [
                value
                for value in self._file_values.values(template, use.receiver)
                if isinstance(value, Array)
            ]
            items = [value for each in lists for item in each.items for value in item.values]
            return [value.text for value in items if value.kind == "string" and value.text is not None]
        return []

    def _merged(self) -> list[tuple[Solver, Value]]:
        """The objects that the value is copied into, whose defaults it may override."""
        return [
            holder
            for template, register in self._aliases()
            if _is_merge(sole_definition(template, register))
            for holder in self._file_values.holders(template, register)
        ]

    def _aliases(self) -> list[tuple[Template, int]]:
        """The registers that the value goes on to, whole."""
        found = list(dict.fromkeys(self.registers))
        for template, register in found:
            onward = [(inner, load.result) for inner, load in template.captures(register)]
            for use in template.readers(register):
                if isinstance(use, (Derivation, Annotate)) and use.source == register:
                    onward.append((template, use.result))
                elif isinstance(use, MakeObject):
                    is_spread = any(e.kind == "spread" and e.source == register for e in use.entries)
                    onward += [(template, use.result)] if is_spread else []
                elif isinstance(use, Call) and register in use.arguments:
                    onward += self._parameters(template, use, use.arguments.index(register))
            if len(found) < _REGISTERS:
                found += [each for each in dict.fromkeys(onward) if each not in found]
        return found

    def _parameters(self, template: Template, call: Call, position: int) -> list[tuple[Template, int]]:
        found: list[tuple[Template, int]] = []
        for callee in callees(self._file_values, template, call):
            if isinstance(callee, Closure) and position < len(callee.template.parameters):
                found.append((callee.template, callee.template.parameters[position].register))
            elif isinstance(callee, Declared) and callee.label == "ObjectConstructor.assign":
                found.append((template, call.result))
        return found

    def _accesses(self) -> list[tuple[Template, Get]]:
        return [
            (template, use)
            for template, register in self._aliases()
            for use in template.readers(register)
            if isinstance(use, Get) and use.target == register and not self._is_typed_now(template, use)
        ]

    def _is_typed_now(self, template: Template, access: Access) -> bool:
        return self._is_at_cursor(template, access.name_start, access.name_start + len(access.name))

    def _is_at_cursor(self, template: Template, start: int, end: int) -> bool:
        return template.module is self._file_values.module and start <= self._offset <= end

    def _fields(self) -> list[Field]:
        """Of the objects that others give or that it joins, without the key that is being typed."""
        file_values, path = self._file_values, self._file_values.module.path
        return [
            field
            for solver, value in self.values + self._merged()
            if isinstance(value, Obj) and _is_plain(value)
            for field in value.fields.values()
            if not all(
                file_values.is_outdated(solver, p.path)
                or (p.path == path and p.start <= self._offset <= p.end)
                for p in field.places
            )
        ]


def expected_of(file_values: FileValues, path: list[tree.Node], offset: int) -> Expectation:
    """Of the expression that ends the path."""
    node, parent = path[-1], path[-2]
    expectation = Expectation(file_values, offset)
    if isinstance(parent, tree.Property) and parent.value is node and isinstance(parent.key, tree.Literal):
        is_attribute = isinstance(path[-3], tree.JsxElement)
        outer = (
            props_of(file_values, path[-3], offset)
            if is_attribute
            else expected_of(file_values, path[:-2], offset)
        )
        return outer.member(parent.key.value)
    if isinstance(parent, tree.ArrayLiteral) and isinstance(node, tree.Expression) and node in parent.items:
        return expected_of(file_values, path[:-1], offset).element(parent.items.index(node))
    if isinstance(parent, tree.Call) and isinstance(node, tree.Expression) and node in parent.arguments:
        found = file_values.call(parent.start, parent.end)
        if found is not None:
            expectation.add_argument(found[0], found[1], parent.arguments.index(node))
    for template in file_values.module.templates if isinstance(node, tree.Literal) else []:
        for comparison in template.comparisons:
            if comparison.start == node.start and comparison.is_typeof:
                expectation.literals += TYPEOF_ANSWERS
            elif comparison.start == node.start:
                owner, register = source_of(template, comparison.subject)
                expectation.add_register(owner, register)
    return expectation


def props_of(file_values: FileValues, element: tree.Node, offset: int) -> Expectation:
    expectation = Expectation(file_values, offset)
    found = file_values.call(element.start, element.end)
    if found is not None:
        expectation.add_argument(found[0], found[1], 0)
    return expectation


def _is_merge(definition: Constraint | None) -> bool:
    return isinstance(definition, MakeObject) or (
        isinstance(definition, Call) and definition.method == "assign"
    )


def _is_plain(value: Value) -> bool:
    return value.kind == "object" and not isinstance(value, (Declared, Array))
