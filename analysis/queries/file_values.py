"""What is known of a file's values: from its own solution, and from the pass over its package.

That pass may have seen an older text, so its registers are found by way of what the two texts share.
"""

from __future__ import annotations

from analysis.base.shift import Shift
from analysis.graph import budgets
from analysis.graph.instances import Instance
from analysis.graph.values import UNKNOWN, Accessor, Array, Value
from analysis.inference.annotations import annotated_signature
from analysis.inference.declared import matching
from analysis.inference.declared.matching import Matcher
from analysis.inference.solver import Solver
from analysis.ir import predicates
from analysis.ir.constraints import Access, Annotate, Call, Constraint, Derivation, Get, Load, Narrow
from analysis.ir.templates import Module, Template
from analysis.queries.sharpening import sharpened
from analysis.queries.strengthening import is_informative, is_only_sampled, likely, plausible
from analysis.refinement.narrowing import NO, YES, decide
from analysis.syntax.tree import Program
from analysis.types.reading import Reader


class FileValues:
    def __init__(self, program: Program, module: Module, solver: Solver, package: Solver | None) -> None:
        self.program = program
        self.module = module
        self.solver = solver
        self.package = package
        self._passed = {} if package is None else {each.path: each for each in package.checked_modules}
        self._shifts: dict[Module, Shift] = {}
        self._holders: dict[tuple[Template, int, int], list[tuple[Solver, Value]]] = {}
        self._mentions: dict[Module, dict[int, Template]] = {}

    def reader(self) -> Reader:
        return Reader(self.solver, self.values)

    def template_at(self, offset: int) -> Template:
        inside = [each for each in self.module.templates[1:] if each.start <= offset <= each.end]
        return inside[-1] if inside else self.module.templates[0]

    def mention(self, offset: int) -> tuple[Template, int] | None:
        """The register of the variable or `this` that starts at the offset."""
        return self._mention(self.module, offset)

    def _mention(self, module: Module, offset: int) -> tuple[Template, int] | None:
        if module not in self._mentions:
            self._mentions[module] = {at: each for each in module.templates[::-1] for at in each.mentions}
        template = self._mentions[module].get(offset)
        return None if template is None else (template, template.mentions[offset])

    def access(self, name_start: int) -> tuple[Template, Access] | None:
        """The read or write of the property whose name starts at the offset."""
        for template in reversed(self.module.templates):
            if (
                template.start <= name_start <= template.end
                or template.parent is None
                or template.kind == "class"
            ):
                for constraint in template.constraints():
                    if (
                        isinstance(constraint, Access)
                        and constraint.name_start == name_start
                        and constraint.key < 0
                    ):
                        return template, constraint
        return None

    def call(self, start: int, end: int) -> tuple[Template, Call] | None:
        for template in reversed(self.module.templates):
            for call in template.calls:
                if call.start == start and call.end == end:
                    return template, call
        return None

    def values(self, template: Template, register: int) -> list[Value]:
        local = self.solver.values_of(template, register)
        if template.module.is_typed:  # a call that contradicts the declared types is reported, not shown
            lawful = [
                each for each in self.solver.instances.get(template, []) if self._fits_annotations(each)
            ]
            local = (
                list(dict.fromkeys([value for each in lawful for value in each.values(register)])) or local
            )
        if local and not any(value.is_weak for value in local):
            return sharpened(self, template, register, local)
        remote = [value for value in self.remote(template, register) if value not in local]
        values = list(dict.fromkeys(local + plausible(self, template, register, remote)))
        values = sharpened(self, template, register, values)
        return [*values, UNKNOWN] if is_only_sampled(self, template, register, values) else values

    def _fits_annotations(self, instance: Instance) -> bool:
        matcher = Matcher(self.solver.declared.values, [], is_deep=True)
        for position, type in enumerate(annotated_signature(instance.template).parameters):
            given = instance.arguments[position].values
            if (
                type is not None
                and given
                and all(matcher.fits(value, type) == matching.NO for value in given)
            ):
                return False
        return True

    def holders(self, template: Template, register: int, depth: int = 0) -> list[tuple[Solver, Value]]:
        """Each value with the solver that it belongs to. Other files may have added to any object."""
        key = (template, register, depth)
        if key not in self._holders:
            self._holders[key] = self._find_holders(template, register, depth)
        return list(self._holders[key])

    def _find_holders(self, template: Template, register: int, depth: int) -> list[tuple[Solver, Value]]:
        found = [(self.solver, value) for value in self.solver.values_of(template, register)]
        is_plain = len(found) > 0 and not any(
            value.is_weak or value.kind in ("object", "function") for _, value in found
        )
        if self.package is not None and not is_plain:
            found += [(self.package, value) for value in self.remote(template, register)]
        if not any(is_informative(value) for _, value in found) and depth <= budgets.TYPE_DEPTH:
            found += likely(self, template, register, depth + 1)
        return found

    def is_outdated(self, solver: Solver, path: str) -> bool:
        """Does the solver know this file only in an older version?"""
        return (
            solver is self.package and path == self.module.path and self._passed.get(path) is not self.module
        )

    def remote(self, template: Template, register: int, depth: int = 0) -> list[Value]:
        """What the package pass found in the register."""
        package, old = self.package, self._passed.get(template.module.path)
        if package is None or old is None or register < 0 or depth > budgets.TYPE_DEPTH:
            return []
        if old is template.module or template in package.instances:
            return package.values_of(template, register)
        counterpart = self._counterpart(old, template, register)
        if counterpart is not None:
            return package.values_of(counterpart[0], counterpart[1])
        found = [self._replay(package, template, each, depth + 1) for each in template.definitions(register)]
        return list(dict.fromkeys([value for values in found for value in values]))

    def _counterpart(self, old: Module, template: Template, register: int) -> tuple[Template, int] | None:
        if template.module not in self._shifts:
            self._shifts[template.module] = Shift(old.text, template.module.text)
        shift = self._shifts[template.module]
        for offset, mentioned in template.mentions.items():
            if mentioned == register and (found := self._mention(old, shift.back(offset))) is not None:
                return found
        start = shift.back(template.start)
        for earlier in [each for each in old.templates if each.start == start and each.kind == template.kind]:
            if register == template.this:
                return earlier, earlier.this
            for definition in template.definitions(register):
                for call in earlier.calls if isinstance(definition, Call) else []:
                    if (call.start, call.end) == (
                        shift.back(definition.start),
                        shift.back(definition.end - 1) + 1,
                    ):
                        return earlier, call.result
        return None

    def _replay(self, package: Solver, template: Template, definition: Constraint, depth: int) -> list[Value]:
        """Works out what new code gives from what the pass knows of the code around it."""
        if isinstance(definition, Load):
            return self.remote(template.outer(definition.hops), definition.register, depth)
        if isinstance(definition, Derivation | Annotate):
            values = self.remote(template, definition.source, depth)
            if isinstance(definition, Narrow) and definition.predicate.kind <= predicates.IS_ARRAY and values:
                anywhere, wanted = (
                    self.solver.instances[self.module.templates[0]][0],
                    YES if definition.sense else NO,
                )
                return [
                    v for v in values if decide(package.classes, anywhere, definition.predicate, v) & wanted
                ]
            return values
        if not isinstance(definition, Get):
            return []
        found: list[Value] = []
        for value in self.remote(template, definition.target, depth):
            if isinstance(value, Array) and definition.key >= 0:
                found += value.elements.values
            for field in package.rows.find(value, definition.name):
                found += [held for held in field.values if not isinstance(held, Accessor)]
        return found
