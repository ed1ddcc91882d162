"""A signature for the source, where TypeScript will hold the function's own body and its callers to it.

TypeScript follows fewer tests than a reader does, and no value across calls. So a type that is true can still
cause errors, and only those that it can verify are kept. Any other becomes `any`.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Final

from analysis.emit.control import is_unavoidable
from analysis.emit.demands import Demands
from analysis.emit.results import THIS
from analysis.emit.signatures import Signatures
from analysis.emit.value_types import ANY_FUNCTION, ANY_MEMBERS
from analysis.graph.values import ABSENT, Array, Declared, Obj, Value
from analysis.ir.constraints import Call, Copy, Get, MakeFunction, Set
from analysis.ir.templates import Template
from analysis.syntax import tree as syntax
from analysis.tracing.registers import sole_definition
from analysis.types import tree
from analysis.types.printing import text_of

_LONGEST: Final = 100  # characters of a type that a comment's line has room for
_NOTHING: Final = (tree.NULL, tree.UNDEFINED)


class SourceSignatures:
    def __init__(self, signatures: Signatures) -> None:
        self._signatures = signatures
        self._solver = signatures.solver

    def of(self, template: Template, node: syntax.Function) -> tree.Function:
        """A result of `void` is one that is better left unsaid."""
        signatures, closures = self._signatures, self._solver.closures.get(template, [])
        is_method = any(home.prototype_of is not None for each in closures for home in each.homes)
        signature = signatures.of(template, allows_this=is_method and not _has_computed_name(template))
        parameters = list(signature.parameters[: len(template.parameters) + (template.rest is not None)])
        checked = [self._parameter(template, node, at, each) for at, each in enumerate(parameters)]
        is_constructor = template.kind == "class" or any(
            signatures.types.is_class(each) for each in closures[:1]
        )
        result = tree.VOID if is_constructor else self._result(template, signature.result)
        generics = signature.type_parameters
        if generics and (checked != parameters or result != signature.result):
            names = [tree.Named(each.name) for each in generics]
            checked = [
                replace(
                    each, type=tree.rewritten(each.type, lambda part: tree.ANY if part in names else part)
                )
                for each in checked
            ]
            generics, result = (), tree.VOID
        return tree.Function(tuple(checked), result, generics)

    def _parameter(
        self, template: Template, node: syntax.Function, position: int, parameter: tree.Parameter
    ) -> tree.Parameter:
        declared = template.rest if parameter.is_rest else template.parameters[position]
        assert declared is not None
        values = self._solver.values_of(template, declared.register)
        uses = self._signatures.demands.of([(template, declared.register)])
        own = self._signatures.demands.of([(template, declared.register)], follows=False)
        type = self._verified(parameter.type, values, uses, parameter.is_optional)
        may_be_nothing = (parameter.is_optional and not declared.has_default) or any(
            each in _NOTHING for each in tree.alternatives(type)
        )
        is_unsafe = may_be_nothing and (own.is_needed or own.is_passed_on_untested)
        is_unsafe = is_unsafe or (declared.has_default and tree.NULL in tree.alternatives(type))
        is_unsafe = is_unsafe or (
            not parameter.is_optional and self._is_given_a_late_field(template, position)
        )
        if is_unsafe or not self._takes_what_is_assigned(template, node, parameter, type):
            type = tree.ANY
        return replace(
            parameter, type=tree.ArrayOf(tree.ANY) if parameter.is_rest and type == tree.ANY else type
        )

    def _is_given_a_late_field(self, template: Template, position: int) -> bool:
        """To TypeScript, a field that only methods assign may be undefined, as in `parse(this.text)`."""
        for site in [site for each in self._solver.instances.get(template, []) for site in each.callers]:
            call, caller = site.constraint, site.instance.template
            is_passed = isinstance(call, Call) and site.outer is None and position < len(call.arguments)
            read = (
                sole_definition(caller, call.arguments[position])
                if isinstance(call, Call) and is_passed
                else None
            )
            if isinstance(read, Get) and any(
                self._is_late(each, read.name) for each in site.instance.values(read.target)
            ):
                return True
        return False

    def _is_late(self, holder: Value, name: str) -> bool:
        if not isinstance(holder, Obj) or holder.maker is None or name not in holder.fields:
            return False
        constructors = [each.template for each in self._signatures.types.lineage(holder.maker)]
        writes = [
            (each, use) for each in constructors for use in each.readers(each.this) if isinstance(use, Set)
        ]
        return not any(write.name == name and is_unavoidable(each, write.block) for each, write in writes)

    def _has_unsure_member(self, values: list[Value], uses: Demands) -> bool:
        """With a class for `item`, TypeScript would object to `item.key.length` if `key` is late or mixed."""
        for name, member in uses.members.items():
            holders = [
                each for each in values if isinstance(each, Obj) and each.maker and name in each.fields
            ]
            kinds = {
                value.kind for each in holders for value in each.fields[name].values if not value.is_unknown
            }
            if member.is_needed and (len(kinds) > 1 or any(self._is_late(each, name) for each in holders)):
                return True
        return False

    def _gives_a_late_field(self, template: Template) -> bool:
        registers = [template.result]
        for register in registers:
            for each in template.definitions(register):
                if isinstance(each, Copy) and each.source not in registers:
                    registers.append(each.source)
                holders = self._solver.values_of(template, each.target) if isinstance(each, Get) else []
                if isinstance(each, Get) and any(self._is_late(holder, each.name) for holder in holders):
                    return True
        return False

    def _takes_what_is_assigned(
        self, template: Template, node: syntax.Function, parameter: tree.Parameter, type: tree.Type
    ) -> bool:
        """In `text = text.split(",")`, the parameter's type must take the new value too."""
        binding = next((each for each in node.bindings if each.name == parameter.name), None)
        if binding is None or not binding.reassigned:
            return True
        registers = [
            template.mentions[each.start] for each in binding.references if each.start in template.mentions
        ]
        held = [value for each in registers for value in self._solver.values_of(template, each)]
        is_simple = all(isinstance(each, tree.Keyword) for each in tree.alternatives(type))
        return is_simple and not binding.assigned_by_closure and _covers(type, held, parameter.is_optional)

    def _result(self, template: Template, type: tree.Type) -> tree.Type:
        if type in (tree.VOID, THIS):
            return type
        if template.is_async and isinstance(type, tree.Named):
            is_plain = all(
                isinstance(each, tree.Keyword) and each != tree.ANY
                for argument in type.arguments
                for each in tree.alternatives(argument)
            )
            return type if is_plain else tree.VOID
        uses = self._signatures.uses_of_result(template)
        parts = tree.alternatives(type)
        is_unsafe = any(each in _NOTHING for each in parts) and (uses.is_needed or uses.is_passed_on_untested)
        # TypeScript gives a literal its own type, and can't see the members that are added to it later.
        if (
            is_unsafe
            or self._gives_a_late_field(template)
            or any(isinstance(each, (tree.Record, tree.Function)) for each in parts)
        ):
            return tree.VOID
        values = [] if template.is_generator else self._solver.values_of(template, template.result)
        verified = self._verified(type, values, uses, False)
        return tree.VOID if verified == tree.ANY else verified

    def _verified(self, type: tree.Type, values: list[Value], uses: Demands, is_optional: bool) -> tree.Type:
        """It must take every value in view, and allow every use."""
        parts = [each for each in tree.alternatives(type) if each not in _NOTHING]
        is_generic = any(
            isinstance(each, tree.Named) and len(each.name) == 1 and each.home is None for each in parts
        )
        if (
            type == tree.UNKNOWN
            or not parts
            or "constructor" in uses.members
            or not (is_generic or _covers(type, values, is_optional))
        ):
            return tree.ANY
        if self._has_unsure_member(values, uses):
            return tree.ANY
        is_used = bool(uses.members or uses.elements or uses.calls or uses.kinds or uses.is_kept)
        if (
            len(parts) > 1 and (is_used or not all(isinstance(each, tree.Keyword) for each in parts))
        ) or self._has_unsure_result(uses):
            return tree.ArrayOf(tree.ANY) if isinstance(type, tree.ArrayOf) else tree.ANY
        return tree.union([self._alternative(each, values, uses) for each in tree.alternatives(type)])

    def _alternative(self, type: tree.Type, values: list[Value], uses: Demands) -> tree.Type:
        if isinstance(type, tree.ArrayOf):
            elements = [value for each in values if isinstance(each, Array) for value in each.elements.values]
            element = self._verified(
                type.element, elements, (uses.as_array or uses).elements or Demands(), True
            )
            is_flat = not isinstance(element, (tree.ArrayOf, tree.Union))
            return tree.ArrayOf(element if is_flat else tree.ANY)
        if isinstance(type, tree.Record):
            if uses.is_kept and not any(each.is_obj for each in values):
                return tree.ANY  # it may be handed to a function that wants an instance of a class
            members = [self._member(each, values, uses) for each in type.members]
            record = tree.Record(tuple(members))
            return record if len(text_of(record)) <= _LONGEST else ANY_MEMBERS
        if isinstance(type, tree.Function):
            is_plain = not (uses.members or uses.is_stored) and len(text_of(type)) <= _LONGEST
            return type if is_plain else tree.ANY if uses.members else ANY_FUNCTION
        if isinstance(type, tree.Named) and type.arguments:
            plain = [
                each if isinstance(each, tree.Keyword) and each != tree.UNKNOWN else tree.ANY
                for each in type.arguments
            ]
            return replace(type, arguments=tuple(plain))
        return self._signatures.accepted.with_members(type, uses)

    def _member(self, member: tree.Member, holders: list[Value], uses: Demands) -> tree.Member:
        values = [
            value
            for each in holders
            for field in self._solver.rows.find(each, member.name)
            for value in field.values
        ]
        asked = uses.members.get(member.name) or Demands()
        type = self._verified(member.type, values, asked, member.is_optional)
        is_unsafe = member.is_optional and (asked.is_needed or asked.is_passed_on_untested)
        is_plain = (
            isinstance(type, (tree.Keyword, tree.Named, tree.ArrayOf, tree.Function))
            and member.kind == "property"
        )
        return replace(
            member,
            type=type if is_plain and not is_unsafe else tree.ANY,
            kind="property" if member.kind == "method" else member.kind,
        )

    def _has_unsure_result(self, uses: Demands) -> bool:
        """With a type for `text`, TypeScript would object to `text.match(pattern)[1]`."""
        for template, call in [each for member in uses.members.values() for each in member.calls]:
            callees = self._solver.values_of(template, call.callee)
            if any(isinstance(each, Declared) for each in callees) and any(
                each.is_nothing for each in self._solver.values_of(template, call.result)
            ):
                result = self._signatures.demands.of([(template, call.result)], follows=False)
                if result.is_needed or result.is_passed_on_untested:
                    return True
        return False


def _has_computed_name(template: Template) -> bool:
    """TypeScript 5 crashes on `@returns {this}` before `Route.prototype[verb] = function () {}`."""
    outer = template.parent
    if outer is None:
        return False
    made = [
        each.result
        for each in outer.constraints()
        if isinstance(each, MakeFunction) and each.template is template
    ]
    return any(isinstance(use, Set) and use.key >= 0 for register in made for use in outer.readers(register))


def _covers(type: tree.Type, values: list[Value], is_optional: bool) -> bool:
    kinds = {_kind_of(each) for each in tree.alternatives(type)} | ({"undefined"} if is_optional else set())
    return all(
        value.is_unknown or value is ABSENT or ("array" if isinstance(value, Array) else value.kind) in kinds
        for value in values
    )


def _kind_of(type: tree.Type) -> str:
    if isinstance(type, tree.Keyword):
        return "object" if type == THIS else type.name
    if isinstance(type, (tree.Function, tree.TypeOf)):
        return "function"
    return "array" if isinstance(type, (tree.ArrayOf, tree.TupleOf)) else "object"
