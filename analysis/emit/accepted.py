"""The type of what a function accepts: all that is passed to it, and all that it has code for."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.base.identifiers import is_identifier, is_reserved
from analysis.emit.annotated import VAGUE, instance_of
from analysis.emit.demands import Demands
from analysis.emit.plausible import OF_ANY_OBJECT, Plausible
from analysis.emit.value_types import (
    ANY_FUNCTION,
    ANY_MEMBERS,
    KINDS,
    ValueTypes,
    has_members,
    joined,
    uses_this,
)
from analysis.graph.values import OUTSIDE, Array, Closure, Declared, Obj, Value
from analysis.ir.constraints import Call, Set
from analysis.ir.templates import Template
from analysis.tracing.contents import as_read
from analysis.tracing.requirements import Requirement, builtin_owners
from analysis.types import tree
from analysis.types.primitives import PRIMITIVE_KINDS
from analysis.types.shapes import Shape, class_of

_DEPTH: Final = 3
_ALTERNATIVES: Final = 8
_OF_A_FUNCTION: Final = ("apply", "bind", "call", "length", "name")
_NOTHING_ASKED: Final[Demands] = Demands()
_PRINTABLE: Final[tree.Type] = tree.Record(
    (tree.Member("toString", tree.Function((), tree.STRING), kind="method"),)
)
_MOST_UNUSED: Final = 12  # members that callers give, and the function does not read


class Accepted:
    """`written` gives the type that is written for a parameter."""

    def __init__(self, types: ValueTypes, written: Callable[[Template, int], tree.Type]) -> None:
        self._types = types
        self._solver = types.solver
        self._written = written
        self._plausible = Plausible(types)

    def of(self, values: list[Value], demands: Demands, is_public: bool, depth: int = 0) -> tree.Type:
        """Without null and undefined. `unknown` takes anything, and `any` is not known."""
        if depth > _DEPTH:
            return tree.ANY
        values = as_read([*values, *demands.assigned], self._solver.values_of)
        known = self._plausible.likeliest(
            [value for value in values if self._plausible.suits(value, demands)], demands
        )
        known = known or self._plausible.likeliest(
            [each for each in demands.defaults if self._plausible.suits(each, demands)], demands
        )
        is_unseen = any(value.is_unknown and value is not OUTSIDE for value in values)
        if self._plausible.is_mixed(known, demands):
            known, is_unseen = [], True
        if (is_public or is_unseen) and _takes_anything(demands, known, is_unseen):
            return tree.ANY if is_unseen or demands.is_kept else tree.UNKNOWN
        parts = self._passed(known, demands, is_public, depth)
        for type in [self._written(template, position) for template, position in demands.annotated[:1]]:
            is_library = isinstance(type, tree.Named) and type not in self._types.catalog.definitions
            parts += (
                [] if parts or type in VAGUE or (is_library and demands.members) else tree.alternatives(type)
            )
        if not parts or not self._plausible.is_covered(known, demands):
            parts += self._asked(demands, is_public, depth)
        parts += self.tested(demands, parts, is_public, depth)
        if not parts or (demands.hints == ["string"] and is_public):
            parts += [ANY_FUNCTION if hint == "function" else tree.Keyword(hint) for hint in demands.hints]
        if (
            not parts
            and demands.is_flag
            and not (demands.is_kept or demands.is_returned or demands.is_stored)
        ):
            parts = [tree.BOOLEAN]
        if demands.is_stringified and not parts:
            parts = [tree.STRING, _PRINTABLE]
        if demands.is_wrapped and demands.as_array is not None:  # `if (!Array.isArray(list)) list = [list]`
            parts += [each.element for each in parts if isinstance(each, tree.ArrayOf)]
        return joined(parts) if 0 < len(parts) <= _ALTERNATIVES else tree.ANY

    def tested(
        self, demands: Demands, parts: list[tree.Type], is_public: bool, depth: int
    ) -> list[tree.Type]:
        """The alternatives that the function tests for, and that are not among `parts` yet."""
        found: list[tree.Type] = [
            tree.Keyword(kind) for kind in demands.tested_kinds if kind in PRIMITIVE_KINDS
        ]
        if "function" in demands.tested_kinds and not any(
            isinstance(each, (tree.Function, tree.TypeOf)) for each in parts
        ):
            found.append(self._callback(demands, depth))
        has_object = any(isinstance(each, (tree.Record, tree.Named, tree.Intersection)) for each in parts)
        if "object" in demands.tested_kinds and not has_object and not demands.tested_classes:
            found.append(self._record([], demands, is_public, depth))
        if demands.as_array is not None and not any(isinstance(each, tree.ArrayOf) for each in parts):
            element = self.of([], demands.as_array.elements or _NOTHING_ASKED, is_public, depth + 1)
            others = parts + found
            # `if (!Array.isArray(list)) list = [list]`
            is_wrapped = element in (tree.ANY, tree.UNKNOWN) and others == [tree.STRING]
            found.append(tree.ArrayOf(tree.STRING if is_wrapped else element))
        for constructor in dict.fromkeys(demands.tested_classes):
            if isinstance(constructor, Closure):
                found.append(self.with_members(self._types.instance(constructor), demands))
            elif isinstance(constructor, Declared):
                found.append(instance_of(self._types, constructor))
        return [each for each in found if each not in parts]

    def _passed(self, known: list[Value], demands: Demands, is_public: bool, depth: int) -> list[tree.Type]:
        kinds = {value.kind for value in known}
        parts: list[tree.Type] = [tree.Keyword(kind) for kind in PRIMITIVE_KINDS if kind in kinds]
        arrays: list[Array] = []
        records: list[Obj] = []
        others: list[Obj] = []
        has_callback = False
        for value in [each for each in known if isinstance(each, Obj)]:
            if isinstance(value, Array):
                arrays.append(value)
            elif value.kind == "function" and not self._is_more_than_a_callback(value, demands):
                has_callback = True
            elif type(value) is Obj and class_of(value) is None and not uses_this(value):
                records.append(value)
            else:
                others.append(value)
        types = self._types.objects(others, depth, "")
        parts += [
            self.with_members(each, demands)
            for each in types
            if not (records and isinstance(each, tree.Record))
        ]
        if records:
            parts.append(self._record(records, demands, is_public, depth))
        if arrays:
            asked = (demands.as_array or demands).elements or demands.elements or _NOTHING_ASKED
            elements = [value for each in arrays for value in each.elements.values]
            parts.append(tree.ArrayOf(self.of(elements, asked, is_public, depth + 1)))
        return [*parts, self._callback(demands, depth)] if has_callback else parts

    def _is_more_than_a_callback(self, function: Obj, demands: Demands) -> bool:
        if not isinstance(function, Closure):
            return False
        return self._types.is_class(function) or (has_members(function) and not demands.calls)

    def with_members(self, type: tree.Type, demands: Demands) -> tree.Type:
        """In the source, TypeScript knows only the members that a class gives itself."""
        definition = self._types.catalog.definitions.get(type) if isinstance(type, tree.Named) else None
        if not self._types.for_source or definition is None or definition.constructor is None:
            return type
        lineage = self._types.lineage(definition.constructor)
        is_plain = demands.elements is None and all(
            any(_defines(each, name) for each in lineage) for name in demands.members
        )
        return type if is_plain else tree.Intersection((type, ANY_MEMBERS))

    def _asked(self, demands: Demands, is_public: bool, depth: int) -> list[tree.Type]:
        """What would satisfy the uses, where nothing in view does."""
        parts: list[tree.Type] = [tree.Keyword(kind) for kind in demands.kinds]
        names = [name for name in demands.members if name not in OF_ANY_OBJECT]
        if demands.calls or any(name in names for name in ("apply", "call", "bind")):
            parts.append(self._callback(demands, depth))
            names = [name for name in names if name not in _OF_A_FUNCTION]
        if not names and demands.elements is None:
            return parts
        owners = self._owners(names)
        called = [name for name in names if demands.members[name].calls]
        if not owners and any(self._owners([name]) == ["String"] for name in called):
            # The other members are for the alternatives that it tests for, or else it takes all sorts.
            return [*parts, tree.STRING if "String" in self._owners(called) else tree.ANY]
        array = tree.ArrayOf(self.of([], demands.elements or _NOTHING_ASKED, is_public, depth + 1))
        if "String" in owners and ("string" in demands.kinds or "string" in demands.hints):
            return [*parts, tree.STRING]
        if names == ["length"] and not (demands.is_iterated or demands.members["length"].assigned):
            return [*parts, tree.Named("ArrayLike", (array.element,))]
        if not names and not demands.is_indexed:
            return [*parts, tree.Named("Iterable", (array.element,))]
        if (not names and demands.is_iterated) or (
            "Array" in owners and (len(owners) == 1 or demands.elements)
        ):
            return [*parts, array]
        if owners[:2] == ["String", "Array"]:
            return [*parts, tree.STRING, array]
        if owners and owners[0] != "Function" and any(demands.members[name].calls for name in names):
            return [*parts, tree.Keyword(owners[0].lower())]
        return [*parts, self._record([], demands, is_public, depth)]

    def _owners(self, names: list[str]) -> list[str]:
        """The built-in classes that have all these members."""
        requirement = Requirement()
        requirement.members = {name: Requirement() for name in names}
        return builtin_owners(self._solver, requirement)

    def _record(self, objects: list[Obj], demands: Demands, is_public: bool, depth: int) -> tree.Type:
        """It must have what the function needs, and may have whatever else its callers give it."""
        shape = Shape(objects)
        members: list[tree.Member] = []
        is_open = demands.is_kept or demands.takes_anything or demands.elements is not None or shape.has_rest
        unused = [name for name in shape.members if name not in demands.members]
        if len(unused) > (KINDS if self._types.for_source else _MOST_UNUSED) or (is_open and demands.members):
            is_open, unused = True, []
        for name in [*demands.members, *unused]:
            asked, values = demands.members.get(name, _NOTHING_ASKED), shape.members.get(name, [])
            is_always_given = len(objects) > 0 and name in shape.members and name not in shape.optional
            is_needed = asked.is_needed and (is_always_given or not (objects or asked.assigned))
            is_required = not asked.may_be_absent and (is_needed or (is_always_given and not is_public))
            if name not in OF_ANY_OBJECT:
                type = self.of(values, asked, is_public, depth + 1)
                # `if (node.name)` may only ask whether it is there, and leave its use to others.
                is_probe = (
                    type == tree.BOOLEAN
                    and not (values or asked.defaults)
                    and (demands.is_kept or demands.is_stored or demands.is_returned)
                )
                type = tree.ANY if is_probe else type
                type = with_nothing(
                    tree.ANY if type == tree.UNKNOWN else type, [*values, *asked.assigned], asked
                )
                members.append(tree.Member(name, type, not is_required))
        is_open = is_open or (is_public and self._types.for_source)
        if not members and demands.elements is not None and shape.rest:
            return tree.Record((tree.index_of(self.of(shape.rest, demands.elements, is_public, depth + 1)),))
        return tree.Record(tuple([*members, tree.index_of(tree.ANY)] if is_open or not members else members))

    def _callback(self, demands: Demands, depth: int) -> tree.Type:
        """A function that takes what it is called with."""
        calls = demands.calls
        if not calls or demands.is_kept or any(call.spread >= 0 or call.kind != "call" for _, call in calls):
            return ANY_FUNCTION
        if any(name in demands.members for name in ("apply", "call", "bind")):
            return ANY_FUNCTION
        parameters: list[tree.Parameter] = []
        for position in range(max([len(call.arguments) for _, call in calls])):
            giving = [(template, call) for template, call in calls if position < len(call.arguments)]
            values = [
                v
                for template, call in giving
                for v in self._solver.values_of(template, call.arguments[position])
            ]
            name = _argument_name(giving[0][0], giving[0][1], position)
            name = f"arg{position + 1}" if not name or any(each.name == name for each in parameters) else name
            type = self._types.of(values, depth + 1, name)
            is_vague = type in (tree.NULL, tree.UNDEFINED) or (
                self._types.for_source and not isinstance(type, tree.Keyword)
            )
            parameters.append(tree.Parameter(name, tree.ANY if is_vague else type, len(giving) < len(calls)))
        is_ignored = all(call.is_statement for _, call in calls)
        return tree.Function(tuple(parameters), tree.VOID if is_ignored else tree.ANY)


def with_nothing(type: tree.Type, values: list[Value], demands: Demands) -> tree.Type:
    """With the null and undefined that are passed or tested for, unless a use would fail on them."""
    kinds = {value.kind for value in values if value.is_nothing}
    if type in (tree.ANY, tree.UNKNOWN) or demands.is_needed:
        return type
    parts = [type, tree.NULL] if "null" in kinds or demands.may_be_null else [type]
    return tree.union([*parts, tree.UNDEFINED] if "undefined" in kinds else parts)


def _takes_anything(demands: Demands, known: list[Value], is_unseen: bool) -> bool:
    """Then what its callers happen to pass says nothing of it."""
    if demands.asks_for_something or demands.refuses_others or demands.is_stringified:
        return False
    if demands.is_sorted_unseen:
        return True
    if demands.has_type_tests:  # there is a way past all the tests, and no caller in view takes it
        if (demands.tested_kinds == ["boolean"] and not is_unseen) or demands.hints == demands.tested_kinds:
            return False
        return is_unseen or (all(value.kind in demands.tested_kinds for value in known) and not demands.hints)
    if demands.hints or any(not (each.is_unknown or each.is_nothing) for each in demands.defaults):
        return False
    is_passed_on = demands.takes_anything or demands.is_kept or demands.is_returned
    return is_unseen or (is_passed_on and not (demands.is_stored or demands.is_flag))


def _defines(constructor: Closure, name: str) -> bool:
    """Is it on the prototype, or assigned as `this.name` by the constructor or a method?"""
    field = constructor.fields.get("prototype")
    prototypes = [] if field is None else [each for each in field.values if isinstance(each, Obj)]
    if name in OF_ANY_OBJECT or any(name in each.fields for each in prototypes):
        return True
    held = [value for each in prototypes for member in each.fields.values() for value in member.values]
    for template in [constructor.template, *[each.template for each in held if isinstance(each, Closure)]]:
        writes = [each for each in template.readers(template.this) if isinstance(each, Set)]
        if any(each.name == name and each.target == template.this for each in writes):
            return True
    return False


def _argument_name(template: Template, call: Call, position: int) -> str:
    if position >= len(call.argument_spans):
        return ""
    start, end = call.argument_spans[position]
    name = template.module.text[start:end].rpartition(".")[2]
    return name if is_identifier(name) and not is_reserved(name) else ""
