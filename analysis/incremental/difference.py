"""Tells whether an edit has left the bodies of a module's templates as they were."""

from __future__ import annotations

from analysis.declarations.binding.file_types import FileTypes
from analysis.incremental.fingerprints import interface, traits
from analysis.incremental.unknown_names import Renaming, renaming_of
from analysis.inference.solver import Solver
from analysis.ir.constraints import Constraint
from analysis.ir.templates import Block, Module, Template


class Difference:
    """Positions don't count. Nor does the name of one read, which is noted as `renaming`."""

    def __init__(self, old: Module, new: Module) -> None:
        self.renaming: Renaming | None = None
        self._toggled: set[Block] = set()  # that had nothing in them, or now have nothing
        self._new = new
        is_alike = _is_alike(old, new)
        # The functions around those that were not lowered again come first, as most edits leave them alone.
        outer = _around_borrowed(old, new) if is_alike else []
        self.may_adopt = len(outer) > 0 and all(self._same_outer(each) for each in outer)
        self.has_same_bodies = (
            is_alike
            and (self.may_adopt or not outer)
            and [each.size for each in old.templates] == [each.size for each in new.templates]
            and all(
                self._same_template(each, new.templates[each.number])
                for each in old.templates
                if each not in outer
            )
        )

    def changes_openings(self, solver: Solver) -> bool:
        return not self._toggled.isdisjoint(solver.read_only.deciding)

    def spares(self, solver: Solver) -> bool:
        """With the same body, would the solver have done just the same up to the read-only statements?"""
        if self.changes_openings(solver):
            return False
        return self.renaming is None or self.renaming.is_between_unknown_names(solver)

    def _same_outer(self, old: Template) -> bool:
        new = self._new.templates[old.number]
        return old.size == new.size and old.cells == new.cells and self._same_template(old, new)

    def _same_template(self, old: Template, new: Template) -> bool:
        if old is new:  # it was not lowered again
            return True
        if _traits(old) != _traits(new):
            return False
        for register, constraint in old.lazy_imports.items():
            if not self._same_constraint(old, constraint, new.lazy_imports[register]):
                return False
        return all(self._same_block(old, block, new.blocks[block.number]) for block in old.blocks)

    def _same_block(self, template: Template, old: Block, new: Block) -> bool:
        if (
            old.body_length != new.body_length
            or old.rank != new.rank
            or old.skips != new.skips
            or old.finishes != new.finishes
        ):
            return False
        if (len(old.constraints) > 0) != (len(new.constraints) > 0):
            self._toggled.add(old)
        for index in range(old.body_length):
            if not self._same_constraint(template, old.constraints[index], new.constraints[index]):
                return False
        if old.exit is None or new.exit is None:
            return old.exit is new.exit
        return self._same_constraint(template, old.exit, new.exit)

    def _same_constraint(self, template: Template, old: Constraint, new: Constraint) -> bool:
        if type(old) is not type(new) or old.result != new.result or old.inputs() != new.inputs():
            return False
        if old.detail() == new.detail():
            return old.wording() == new.wording()
        renaming = self.renaming
        if renaming is None:
            self.renaming = renaming_of(template, old, new)
            return self.renaming is not None
        return renaming.template is template and renaming.take_call(old, new)


def _is_alike(old: Module, new: Module) -> bool:
    """Their templates' contents apart."""
    if len(old.templates) != len(new.templates):
        return False
    if (
        isinstance(old.types, FileTypes)
        and isinstance(new.types, FileTypes)
        and not old.types.can_follow(new.types)
    ):
        return False
    return interface(old) == interface(new)


def _around_borrowed(old: Module, new: Module) -> list[Template]:
    """The templates of `old` that were lowered again, and hold some that were not."""
    found: list[Template] = []
    for template in [each for each in new.templates if each.module is old]:
        outer = template.parent
        while outer is not None and new.templates[outer.number] is not outer and outer not in found:
            found.append(outer)
            outer = outer.parent
    return found


def _traits(template: Template) -> tuple[object, ...]:
    """With what matters only to the solution of its own file."""
    doc = "" if template.doc is None else template.doc.text
    outline = (template.body_calls, len(template.blocks), list(template.lazy_imports))
    return traits(template), doc, template.is_referenced, outline
