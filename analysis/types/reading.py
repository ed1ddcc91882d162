"""Reads sets of values into a type's tree, as deep as a hover has room for."""

from __future__ import annotations

from typing import Final

from analysis.base.identifiers import is_identifier
from analysis.declarations.printing import ATOM
from analysis.graph.values import (
    ABSENT,
    OUTSIDE,
    UNKNOWN,
    Array,
    Closure,
    Declared,
    Exports,
    Obj,
    Vague,
    Value,
)
from analysis.inference.arrows import composition
from analysis.inference.arrows.library import Arrow
from analysis.inference.solver import Solver
from analysis.ir.constraints import Constraint
from analysis.ir.templates import Parameter, Template
from analysis.tracing.contents import ValuesOf, as_read, awaited, is_vacant
from analysis.tracing.requirements import Requirement, Requirements
from analysis.types import declared, tree
from analysis.types.primitives import primitive_types, widened
from analysis.types.required_types import required_type
from analysis.types.shapes import (
    Shape,
    class_of,
    grouped_by_fields,
    home_of,
    looks_like_class,
    recursive_name,
    tuple_columns,
)
from analysis.types.simplifying import distinct, first_few, with_trailing_optionals

_TAG_NAMES: Final = ("kind", "type", "tag", "op", "status")
# For each degree of brevity, how many members an object shows at each depth. Deeper ones show none.
_MEMBERS: Final[list[list[int]]] = [[12, 6, 3], [12, 4], [12], [4], []]
_ALTERNATIVES: Final = 4  # objects in one union
# Objects with different fields that are shown apart. More show as one, with optional members.
_ROWS: Final = 3
_INNER_ROWS: Final = 2
_SIGNATURE_DEPTH: Final = 2  # from here on, a function is just `Function`
_DIMENSIONS: Final = 3  # of arrays within arrays


class Reader:
    """`values_of` gives what a register holds in all instances of its template."""

    def __init__(
        self,
        solver: Solver,
        values_of: ValuesOf,
        keeps_tags: bool = False,
        brevity: int = 0,
    ) -> None:
        self.brevity = brevity
        self._solver = solver
        self._values_of = values_of
        self._keeps_tags = keeps_tags  # a parameter's one literal tells overloads apart
        self._members = _MEMBERS[brevity]
        self._source = next(iter(solver.checked_modules)).text if len(solver.checked_modules) == 1 else ""
        self._open: list[Constraint | Value] = []  # being read, so that a recursive type ends
        self._open_arrays: list[list[Array]] = []  # directly within each other
        self._recursive: dict[Constraint | Value, str] = {}

    def briefer(self) -> Reader | None:
        """A reader that shows less, if there is one."""
        if self.brevity + 1 == len(_MEMBERS):
            return None
        return Reader(self._solver, self._values_of, self._keeps_tags, self.brevity + 1)

    def values(self, values: list[Value], depth: int = 0, is_tag: bool = False) -> tree.Type:
        values = as_read(values, self._values_of)
        parts = primitive_types(values, is_tag, self._source)
        objects = [value for value in values if isinstance(value, Obj)]
        parts += first_few(distinct(self._objects(objects, depth)), _ALTERNATIVES)
        is_unknown = any(value.is_unknown and (value is not OUTSIDE or not parts) for value in values)
        kinds = {value.kind for value in values if value is not ABSENT}
        parts += [tree.Keyword(kind) for kind in ("null", "undefined") if kind in kinds]
        if is_unknown or not values:
            parts.append(tree.UNKNOWN)
        return tree.union(parts) if parts else tree.UNDEFINED

    def register(self, template: Template, register: int, depth: int = 0) -> tree.Type:
        """Its lower bounds where it has some, else what its upper bounds ask for."""
        values = self._values_of(template, register)
        if OUTSIDE in values and all(is_vacant(value) or _is_empty(value) for value in values):
            # `options = {}` says less than the members that are read of it.
            requirement = Requirements(self._solver).of(template, register)
            values = [value for value in values if not (requirement.members and _is_empty(value))]
        if not all(is_vacant(value) for value in values):
            known = self.values(values, depth, self._keeps_tags)
            is_sample = OUTSIDE in values and any(each.bound == register for each in template.parameters)
            return self._with_tested(template, register, values, known, depth) if is_sample else known
        if values and not any(value.is_unknown for value in values):
            return self.values(values, depth)
        requirement = Requirements(self._solver).of(template, register)
        asked = required_type(self._solver, requirement, len(self._members) - depth)
        declared_kinds = [value.kind for value in values if isinstance(value, Vague)]
        is_called = requirement.arity >= 0 and not requirement.primitives
        if asked == tree.UNKNOWN or any((kind == "function") != is_called for kind in declared_kinds):
            return self.values(values, depth)
        if UNKNOWN in values and requirement.is_type_tested:  # its tests name only some of what it may be
            asked = tree.union([asked, tree.UNKNOWN])
        nothing = [value for value in values if value.is_nothing and value is not ABSENT]
        return tree.union([asked, self.values(nothing)]) if nothing else asked

    def _with_tested(
        self, template: Template, register: int, values: list[Value], known: tree.Type, depth: int
    ) -> tree.Type:
        """Adds what the function tests for or insists on, if the callers in view pass nothing of the kind."""
        kinds = {value.kind for value in values}
        asked = Requirements(self._solver).of(template, register)
        levels = len(self._members) - depth
        if asked.is_called and "function" not in kinds:
            return required_type(self._solver, asked, levels)
        if "object" not in kinds and (asked.classes or (asked.is_object and asked.members)):
            missing = Requirement()
            missing.classes, missing.members = asked.classes, {} if asked.classes else asked.members
            return tree.union([known, required_type(self._solver, missing, levels)])
        return known

    def function(self, template: Template, depth: int) -> tree.Function:
        return tree.Function(tuple(self.parameters(template, depth)), self.result(template, depth))

    def parameters(self, template: Template, depth: int) -> list[tree.Parameter]:
        parameters = with_trailing_optionals(
            [
                tree.Parameter(
                    parameter_name(each), self.register(template, each.bound, depth), each.has_default
                )
                for each in template.parameters
            ]
        )
        if template.rest is not None:
            rest = self.register(template, template.rest.register, depth)
            parameters.append(tree.Parameter(template.rest.name, rest, is_rest=True))
        return parameters

    def result(self, template: Template, depth: int) -> tree.Type:
        if template.is_generator:
            yields = self.values(self._values_of(template, template.yields), depth + 1)
            return tree.Named("AsyncGenerator" if template.is_async else "Generator", (yields,))
        values = self._values_of(template, template.result)
        if template.is_async:
            return tree.Named("Promise", (self._returned(template, awaited(values), depth),))
        return self._returned(template, values, depth)

    def _returned(self, template: Template, values: list[Value], depth: int) -> tree.Type:
        if values:
            is_void = all(value.kind == "undefined" for value in values)
            return tree.VOID if is_void else self.values(values, depth)
        instances = self._solver.instances.get(template, [])
        return tree.NEVER if instances and not any(each.returns for each in instances) else tree.UNKNOWN

    def _objects(self, objects: list[Obj], depth: int) -> list[tree.Type]:
        """Objects of one interface show as one, as do those with the same fields, and all arrays."""
        precise = [value for value in objects if not isinstance(value, Vague)]
        kinds = {value.kind for value in precise}
        parts: list[tree.Type] = [
            tree.Keyword(value.name)
            for value in objects
            if isinstance(value, Vague) and value.kind not in kinds
        ]
        by_interface: dict[str, list[Declared]] = {}
        arrays: list[Array] = []
        plain: list[Obj] = []
        for value in precise:
            maker = class_of(value)
            if isinstance(value, Array):
                arrays.append(value)
            elif isinstance(value, Arrow):
                parts += [tree.Verbatim(text, ATOM) for text in composition.show(value)]
            elif isinstance(value, Declared) and declared.interface_name(value):
                by_interface.setdefault(declared.interface_name(value), []).append(value)
            elif isinstance(value, (Declared, Exports)) or value.kind == "function":
                parts += [self._single(value, depth)] if len(parts) <= _ALTERNATIVES else []
            elif maker is not None and maker.name:
                parts.append(tree.Named(maker.name, (), home_of(maker.template)))
            else:
                plain.append(value)
        parts += [self._declared(alike, depth) for alike in by_interface.values()]
        groups = grouped_by_fields(plain)
        if len(groups) > (_ROWS if depth <= 0 else _INNER_ROWS):
            groups = [[value for group in groups for value in group]]
        parts += [self._row(group, depth, len(groups) > 1) for group in groups]
        return [*parts, self._array(arrays, depth)] if arrays else parts

    def _single(self, value: Obj, depth: int) -> tree.Type:
        if isinstance(value, Closure):
            return self._closure(value, depth)
        if isinstance(value, Declared):
            return self._declared([value], depth)
        if isinstance(value, Exports):
            module, most = value.instance.template.module, _MEMBERS[0][0]
            more = [tree.ELIDED.mark] if len(module.exports) > most else []
            return tree.ModuleObject(module.path, tuple(list(module.exports)[:most] + more))
        return tree.FUNCTION

    def _closure(self, closure: Closure, depth: int) -> tree.Type:
        template = closure.template
        if looks_like_class(template, closure.name):
            return tree.TypeOf(closure.name, home_of(template)) if closure.name else tree.Keyword("class")
        if depth >= min(_SIGNATURE_DEPTH, len(self._members)) or closure in self._open:
            return tree.FUNCTION
        self._open.append(closure)
        function = self.function(template, depth + 1)
        self._open.pop()
        return function

    def _declared(self, alike: list[Declared], depth: int) -> tree.Type:
        return declared.type_of(self._solver, alike, self.values, depth, depth > len(self._members))

    def _array(self, arrays: list[Array], depth: int) -> tree.Type:
        is_recursive = any(array in outer for outer in self._open_arrays for array in arrays)
        if is_recursive or depth > len(self._members) or len(self._open_arrays) >= _DIMENSIONS:
            return tree.ArrayOf(tree.UNKNOWN)
        self._open_arrays.append(arrays)
        columns = tuple_columns(arrays)
        type: tree.Type
        if columns:
            type = tree.TupleOf(tuple([self.values(column, depth + 1) for column in columns]))
        else:
            elements = [value for each in arrays for value in each.elements.values]
            type = tree.ArrayOf(self.values(widened(elements), depth))
        self._open_arrays.pop()
        return type

    def _row(self, alike: list[Obj], depth: int, has_siblings: bool) -> tree.Type:
        identity: Constraint | Value = alike[0].site or alike[0]
        if identity in self._open:
            return tree.Named(self._recursive.setdefault(identity, recursive_name(alike[0])))
        shape = Shape(alike)
        if depth >= len(self._members):
            return tree.Record((tree.MORE_MEMBERS,) if shape.members or shape.rest else ())
        self._open.append(identity)
        around, self._open_arrays = self._open_arrays, []  # a cycle through an object is named after it
        record = tree.Record(tuple(self._entries(shape, depth, has_siblings)))
        self._open_arrays = around
        self._open.pop()
        return tree.Recursive(self._recursive[identity], record) if identity in self._recursive else record

    def _entries(self, shape: Shape, depth: int, has_siblings: bool) -> list[tree.Member]:
        """Among the alternatives of a union, an object's first member is taken for its tag."""
        entries: list[tree.Member] = []
        for name, values in list(shape.members.items())[: self._members[depth]]:
            is_leading = has_siblings and not entries and not any(isinstance(each, Obj) for each in values)
            type = self.values(values, depth + 1, is_leading or name in _TAG_NAMES)
            entries.append(tree.Member(name, type, name in shape.optional))
        if len(entries) < len(shape.members):
            entries.append(tree.MORE_MEMBERS)
        if shape.rest:
            entries.append(tree.index_of(self.values(shape.rest, depth + 1)))
        return entries or ([tree.MORE_MEMBERS] if shape.has_rest else [])


def parameter_name(parameter: Parameter) -> str:
    if is_identifier(parameter.name):
        return parameter.name
    return "options" if parameter.name[0] == "{" else "items"


def _is_empty(value: Value) -> bool:
    return type(value) is Obj and isinstance(value, Obj) and not value.fields and not value.has_own_prototype
