"""A function's signatures. What people wrote comes first, and inference fills in the rest."""

from __future__ import annotations

from dataclasses import replace

from analysis.base.identifiers import is_identifier
from analysis.declarations.parsing import jsdoc
from analysis.emit.accepted import Accepted, with_nothing
from analysis.emit.annotated import VAGUE, Annotated
from analysis.emit.catalog import Catalog
from analysis.emit.control import blocks_with
from analysis.emit.demands import Demands
from analysis.emit.results import THIS, Result
from analysis.emit.use_walk import DemandFinder, is_left_out
from analysis.emit.value_types import ANY_ARGUMENTS, ANY_FUNCTION, INLINE_MEMBERS, ValueTypes, joined
from analysis.graph.values import OUTSIDE, Array
from analysis.inference.annotations import annotated_signature
from analysis.inference.solver import Solver
from analysis.ir.constraints import Branch, Call, Copy, Derivation, Get, Narrow, NarrowByCall
from analysis.ir.templates import Template
from analysis.tracing.registers import refinements
from analysis.types import tree
from analysis.types.simplifying import without_undefined


class Signatures:
    def __init__(self, solver: Solver, for_source: bool) -> None:
        self.solver = solver
        self.catalog = Catalog(solver)
        self.types = ValueTypes(solver, self.catalog, for_source)
        self.types.signature_of = self._as_value
        self.demands = DemandFinder(solver)
        self.accepted = Accepted(self.types, self._written)
        self._parameters: dict[Template, tuple[list[tree.Parameter], set[int]]] = {}
        self._open: list[Template] = []

    def of(self, template: Template, allows_this: bool = False, depth: int = 0) -> tree.Function:
        self._open.append(template)
        result = self._result(template, allows_this, depth)
        type, written = result.type(), self._written(template, -1)
        self._open.pop()
        generics = self._generics(template) + result.generics
        is_followed = type == THIS or len(result.generics) > 0
        if not is_followed and (written not in VAGUE or type == tree.ANY):
            is_promised = not template.is_async or (
                isinstance(written, tree.Named) and written.name == "Promise"
            )
            type = written if is_promised else tree.Named("Promise", (written,))
        doc = "" if template.doc is None else template.doc.text
        function = tree.Function(tuple(result.parameters), type, tuple(generics), doc=doc)
        return function if generics or self.types.for_source else self._as_wrapper(template, function)

    def _as_wrapper(self, template: Template, function: tree.Function) -> tree.Function:
        """`(x) => Array.isArray(x) ? x : [x]` takes a `T | T[]`, and gives a `T[]`."""
        is_untyped = [each.type in (tree.ANY, tree.UNKNOWN) for each in function.parameters] == [True]
        is_open = (
            function.result in (tree.ANY, tree.ArrayOf(tree.ANY)) and "T" not in self.types.function_names
        )
        if not (is_untyped and is_open and template.parameters):
            return function
        demands = self.demands.of([(template, template.parameters[0].register)], follows=False)
        returns = [each.source for each in template.definitions(template.result) if isinstance(each, Copy)]
        made = [
            each for register in returns for each in template.definitions(register) if isinstance(each, Call)
        ]
        if made or not (demands.is_wrapped and demands.as_array and demands.as_array.is_returned):
            return function
        element = tree.Named("T")
        parameter = replace(function.parameters[0], type=tree.union([element, tree.ArrayOf(element)]))
        return tree.Function(
            (parameter,), tree.ArrayOf(element), (tree.TypeParameter("T"),), doc=function.doc
        )

    def overloads(self, template: Template) -> list[tree.Function]:
        """Of a method. One that gets without an argument, and sets with one, has a signature for each."""
        whole = self.of(template, True)
        result = self._result(template, True, 0)
        required = len([each for each in whole.parameters if not (each.is_optional or each.is_rest)])
        if whole.type_parameters or required >= len(template.parameters) or whole.result == THIS:
            return [whole]
        self._open.append(template)
        getting, setting = [
            result.type(blocks_with(template, count)) for count in (required, len(template.parameters))
        ]
        self._open.pop()
        if setting != THIS or THIS in tree.alternatives(getting):
            return [whole]
        counts = range(required, len(template.parameters) + 1)
        first = next(count for count in counts if result.type(blocks_with(template, count)) == THIS)
        given = [replace(each, is_optional=False) for each in whole.parameters[:first]]
        return [
            replace(whole, parameters=(*given, *whole.parameters[first:]), result=THIS),
            replace(whole, parameters=whole.parameters[: first - 1], result=getting),
        ]

    def parameters(self, template: Template) -> list[tree.Parameter]:
        if template not in self._parameters:
            self._parameters[template] = ([ANY_ARGUMENTS], set())  # for a function that is its own argument
            self._parameters[template] = self._read_parameters(template)
        return self._parameters[template][0]

    def _as_value(self, template: Template, depth: int) -> tree.Type:
        if template in self._open or template.module not in self.solver.checked_modules:
            return ANY_FUNCTION
        return self.of(template, False, depth)

    def _result(self, template: Template, allows_this: bool, depth: int) -> Result:
        parameters = self.parameters(template)
        if len(parameters) < len(template.parameters):
            parameters = [
                tree.Parameter(f"arg{at + 1}", tree.ANY, True) for at in range(len(template.parameters))
            ]
        result = Result(self.types, template, parameters, allows_this, depth)
        result.free, result.taken = (
            self._parameters[template][1],
            [each.name for each in self._generics(template)],
        )
        return result

    def _generics(self, template: Template) -> list[tree.TypeParameter]:
        module, names = template.module, list(template.type_parameters)
        if template.doc is not None and module.types is not None and "@template" in template.doc.text:
            names += [
                each.name for each in jsdoc.read(template.doc, module.types, module.path).type_parameters
            ]
        return [tree.TypeParameter(name) for name in dict.fromkeys(names)]

    def _written(self, template: Template, position: int) -> tree.Type:
        """Of a parameter, or for -1 of the result. `any` if nothing is written."""
        annotated = annotated_signature(template)
        type = annotated.result if position < 0 else annotated.parameters[position]
        if type is None:
            return tree.ANY
        return Annotated(self.types, [each.name for each in self._generics(template)]).resolved(type)

    def _read_parameters(self, template: Template) -> tuple[list[tree.Parameter], set[int]]:
        """And the positions of those that can be generic."""
        solver, annotated = self.solver, annotated_signature(template)
        is_public = any(each.is_open for each in solver.instances.get(template, []))
        takes_more, counts = _use_of_arguments(template)
        parameters: list[tree.Parameter] = []
        free: set[int] = set()
        uses = [self.demands.of([(template, each.register)]) for each in template.parameters]
        required = self._required(template, uses, counts)
        for position, parameter in enumerate(template.parameters):
            demands, is_trailing = uses[position], position >= required
            values = solver.values_of(template, parameter.register)
            defaults = solver.values_of(template, parameter.bound) if parameter.has_default else []
            inferred = self.accepted.of(
                list(dict.fromkeys(values + defaults)), demands, is_public or OUTSIDE in values
            )
            type = self._completed(template, position, inferred, is_public)
            type = with_nothing(type, values, demands)
            if is_trailing:
                type = without_undefined(type)
            elif (parameter.has_default or position in annotated.optional) and type != tree.ANY:
                type = tree.union([type, tree.UNDEFINED])
            is_free = _is_free(type, demands) and not (self.types.for_source and demands.asks_for_something)
            if self._written(template, position) in VAGUE and not is_trailing and is_free:
                free.add(position)
            name = parameter.name if is_identifier(parameter.name) else _pattern_name(template, position)
            parameters.append(
                tree.Parameter(name, self._named(type, template, name, position in free), is_trailing)
            )
        if template.rest is not None:
            parameters.append(self._rest(template, is_public))
        elif takes_more:
            is_taken = any(each.name == ANY_ARGUMENTS.name for each in parameters)
            parameters.append(replace(ANY_ARGUMENTS, name="moreArgs") if is_taken else ANY_ARGUMENTS)
        return parameters, free

    def _required(self, template: Template, uses: list[Demands], counts_arguments: bool) -> int:
        """How many arguments a call must have."""
        stated, required = annotated_signature(template).optional, len(uses)
        for position in range(len(uses)):
            if is_left_out(self.solver, template, position):
                required = position
                break
        for position in range(required - 1, -1, -1):
            parameter, demands = template.parameters[position], uses[position]
            is_absent = any(
                each.kind == "undefined" for each in self.solver.values_of(template, parameter.register)
            )
            is_tolerated = (demands.may_be_absent or counts_arguments or is_absent) and not demands.is_needed
            if parameter.has_default or position in stated or is_tolerated or _takes_over(template, position):
                required = position
            elif demands.is_needed or demands.asks_for_something or demands.is_stored or demands.is_kept:
                break  # or else it does no harm to leave it out along with an earlier one
        return required

    def _completed(
        self, template: Template, position: int, inferred: tree.Type, is_public: bool
    ) -> tree.Type:
        """What is written, with whatever else the function itself tests for."""
        written = self._written(template, position)
        if written == tree.ANY:
            return inferred
        own = self.demands.of([(template, template.parameters[position].register)], follows=False)
        parts: list[tree.Type] = []
        for part in tree.alternatives(written):
            finer = [each for each in tree.alternatives(inferred) if part in VAGUE and _refines(each, part)]
            parts += finer or [part]
        return joined(parts + self.accepted.tested(own, parts, is_public, 0))

    def _named(self, type: tree.Type, template: Template, name: str, is_free: bool) -> tree.Type:
        """A large record gets a name: the `options` of `load` are `LoadOptions`."""
        if self.types.for_source or self._generics(template) or is_free:
            return type
        hint = f"{template.name} {name}"
        return tree.union(
            [
                self.catalog.of_type(part, hint, template.module)
                if isinstance(part, tree.Record) and len(part.members) > INLINE_MEMBERS
                else part
                for part in tree.alternatives(type)
            ]
        )

    def _rest(self, template: Template, is_public: bool) -> tree.Parameter:
        rest, module = template.rest, template.module
        assert rest is not None
        name = rest.name if is_identifier(rest.name) else "items"
        if template.doc is not None and module.types is not None:
            documented = jsdoc.read(template.doc, module.types, module.path).parameters.get(name)
            written = None if documented is None else Annotated(self.types, []).resolved(documented.type)
            if written is not None and written not in VAGUE:
                return tree.Parameter(
                    name,
                    written if isinstance(written, tree.ArrayOf) else tree.ArrayOf(written),
                    is_rest=True,
                )
        arrays = [each for each in self.solver.values_of(template, rest.register) if isinstance(each, Array)]
        values = [value for each in arrays for value in each.elements.values]
        demands = self.demands.of([(template, rest.register)]).elements or Demands()
        element = with_nothing(self.accepted.of(values, demands, is_public), [], demands)
        return tree.Parameter(name, tree.ArrayOf(element), is_rest=True)

    def uses_of_result(self, template: Template) -> Demands:
        sites = [site for each in self.solver.instances.get(template, []) for site in each.callers]
        calls = [site for site in sites if isinstance(site.constraint, (Call, Get)) and site.outer is None]
        return self.demands.of(
            list(dict.fromkeys([(site.instance.template, site.constraint.result) for site in calls]))
        )


def _takes_over(template: Template, position: int) -> bool:
    """In `if (typeof options === "function") done = options`, a call may end before `done`."""
    own = set(refinements(template, template.parameters[position].register, (Derivation,))) - {
        template.result
    }
    for earlier in template.parameters[:position]:
        for register in refinements(template, earlier.register, (Narrow, NarrowByCall)):
            joins = [
                each
                for each in template.readers(register)
                if isinstance(each, Derivation) and each.result in own
            ]
            if joins and register != earlier.register:
                return True
    return False


def _is_free(type: tree.Type, demands: Demands) -> bool:
    """Would the function do the same with any other type, or with any that has these members?"""
    if demands.has_type_tests or demands.hints or demands.is_flag:
        return False
    return isinstance(type, tree.Record) or not demands.asks_for_something


def _refines(inferred: tree.Type, vague: tree.Type) -> bool:
    if isinstance(vague, tree.Record):
        return isinstance(inferred, (tree.Record, tree.Named, tree.Intersection))
    return type(inferred) is type(vague)


def _use_of_arguments(template: Template) -> tuple[bool, bool]:
    """Whether it reads `arguments`, and whether it counts them."""
    if template.arguments < 0:
        return False, False
    registers = refinements(template, template.arguments, (Derivation,))
    uses = [
        use for register in registers for use in template.readers(register) if not isinstance(use, Derivation)
    ]
    counting = [
        use for use in uses if isinstance(use, Branch) or (isinstance(use, Get) and use.name == "length")
    ]
    return len(counting) < len(uses) or len(template.captures(template.arguments)) > 0, len(counting) > 0


def _pattern_name(template: Template, position: int) -> str:
    name = "options" if template.parameters[position].name.startswith("{") else "items"
    others = [each.name for at, each in enumerate(template.parameters) if at != position]
    is_taken = name in others or any(not is_identifier(other) for other in others)
    return f"{name}{position + 1}" if is_taken else name
