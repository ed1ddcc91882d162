"""The order of solving: top levels, then open instances, then read-only statements."""

from __future__ import annotations

from collections.abc import Iterator

from analysis.graph import budgets
from analysis.graph.instances import DEAD, Instance
from analysis.graph.values import OUTSIDE, Closure, Obj
from analysis.inference.annotations import annotated_signature
from analysis.inference.solver import Solver
from analysis.ir.templates import Module, Template


def solve(solver: Solver, checked_modules: list[Module]) -> Iterator[None]:
    """Yields between steps, so that a long solve can give way to other work."""
    solver.modules.load_extensions()
    for module in checked_modules:
        solver.modules.load(module)
        solver.settle()
        yield
    for module in checked_modules:
        solver.modules.publish(module)
    opener = _Opener(solver)
    yield from opener.open_escaped()
    templates = [template for module in checked_modules for template in module.templates[1:]]
    # Functions that nothing mentions go first, as they may call the others.
    for wanted in (_is_unmentioned, _is_uncalled, _is_partly_seen):
        for template in templates:
            closures = solver.closures.get(template)
            if closures and wanted(solver, template):
                opener.open(max(closures, key=_generality))
                yield from opener.open_escaped()
    solver.read_only.run()
    for _ in (
        opener.open_escaped()
    ):  # at one go, as an edit between two steps could replace the read-only statements
        pass


def _is_unmentioned(solver: Solver, template: Template) -> bool:
    return not template.is_referenced and _is_uncalled(solver, template)


def _is_uncalled(solver: Solver, template: Template) -> bool:
    return template not in solver.instances


def _is_partly_seen(solver: Solver, template: Template) -> bool:
    """Do its calls leave some of its code, or some of its declared arguments, untried?"""
    instances = solver.instances.get(template, [])
    if not all(instance.prunes for instance in instances):
        return False
    if template.module.is_typed and any(annotated_signature(template).parameters):
        return True
    dead = [
        block for block in template.blocks if all(each.blocks[block.number] == DEAD for each in instances)
    ]
    if not instances or any(block.body_length > 0 for block in dead):
        return True
    solver.read_only.deciding.update(dead)
    return any(block.constraints for block in dead)


def _generality(closure: Closure) -> int:
    return int(closure.parent.call_budget is None)


class _Opener:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._opened: dict[Template, int] = {}

    def open_escaped(self) -> Iterator[None]:
        solver = self._solver
        solver.settle()
        while solver.escapes.closures:
            closures, solver.escapes.closures = solver.escapes.closures, []
            for closure in closures:
                is_needed = closure.is_built or closure.parent.call_budget is None
                if is_needed or self._opened.get(closure.template, 0) < budgets.OPENED_CLOSURES:
                    self.open(closure)
                    yield
                else:
                    solver.escapes.pass_over(closure)
            solver.settle()

    def open(self, closure: Closure) -> None:
        """Calls the function as code out of view would."""
        solver, template = self._solver, closure.template
        receivers = solver.classes.receivers_of(closure) if template.this >= 0 else []
        for receiver in receivers:  # an object is built before its methods are called
            maker = receiver.maker if isinstance(receiver, Obj) else None
            if maker is not None and maker is not closure and maker.is_built and not _is_open(maker.shared):
                self.open(maker)
        instance = solver.instantiator.shared(closure)
        if instance is None:
            if closure.canonical is not None:
                solver.rows.open(closure.canonical, OUTSIDE)
            return
        for receiver in receivers:
            solver.graph.add(instance.var(template.this), receiver)
        if not instance.is_open:
            instance.is_open = True
            self._opened[template] = self._opened.get(template, 0) + 1
            for var in [*instance.arguments, *([] if instance.further is None else [instance.further])]:
                solver.graph.add(var, OUTSIDE)
            for site in solver.instantiator.take_constructions(closure):
                solver.instantiator.pass_arguments(site, instance)
            solver.graph.spread()
            solver.evaluator.run(instance)
        if closure.has_escaped and instance.outcome is not None:
            solver.escapes.escape_all(instance.outcome)
            if closure.canonical is not None:
                solver.escapes.escape(closure.canonical)


def _is_open(instance: Instance | None) -> bool:
    return instance is not None and instance.is_open
