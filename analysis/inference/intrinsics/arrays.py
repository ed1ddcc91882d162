"""Array methods whose declared types lose positions, nesting or refinements."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.graph.instances import Site
from analysis.graph.values import NUMBER, Array, Closure, Value, Var, storage
from analysis.inference.objects.rows import PRESENT
from analysis.refinement.narrowing import Narrowing

if TYPE_CHECKING:
    from analysis.inference.solver import Solver


def _receivers(solver: Solver, site: Site) -> Var:
    """Without those that have a method of their own by this name, as strings have `slice`."""
    receivers = Var()

    def take(value: Value) -> None:
        if not site.method or isinstance(value, Array) or solver.rows.presence(value, "splice") == PRESENT:
            solver.add(receivers, value)

    solver.each(site.receiver or Var(), take)
    return receivers


def _elements(solver: Solver, site: Site) -> Var:
    return solver.sequences.elements(site.instance, site.constraint, _receivers(solver, site))


def _only_tuple(receivers: Var) -> Array | None:
    first = receivers.values[0] if len(receivers.values) == 1 else None
    return first if isinstance(first, Array) and first.tail is not first.elements else None


def slice_(solver: Solver, site: Site) -> None:
    receivers = _receivers(solver, site)
    source = _only_tuple(receivers)
    start = site.arguments[0].position if site.arguments else 0
    if source is None or start < 0 or len(site.arguments) > 1:
        solver.add(site.result, solver.sequences.new_array(_elements(solver, site)))
        return
    made = solver.sequences.new_tuple(source.items[start:], source.tail)
    if source.tail is None:
        made.tail = None
    solver.add(site.result, made)

    def take(other: Value) -> None:
        if other is not source:
            elements = solver.sequences.elements(site.instance, site.constraint, solver.only(other))
            solver.flow(elements, solver.sequences.loosen(made))

    solver.each(receivers, take)


def _flatten(solver: Solver, source: Var, result: Var) -> None:
    def take(value: Value) -> None:
        solver.flow(value.elements if isinstance(value, Array) else solver.only(value), result)

    solver.each(source, take)


def concat(solver: Solver, site: Site) -> None:
    receivers, tail = _receivers(solver, site), Var()
    first = _only_tuple(receivers)
    for var in [*site.arguments, *([] if site.further is None else [site.further])]:
        _flatten(solver, var, tail)

    def take(value: Value) -> None:
        if value is not first or (first is not None and first.tail is not None):
            solver.flow(solver.sequences.elements(site.instance, site.constraint, solver.only(value)), tail)

    solver.each(receivers, take)
    solver.add(site.result, solver.sequences.new_tuple([] if first is None else first.items, tail))


def flat(solver: Solver, site: Site) -> None:
    made = solver.sequences.new_array()
    level = _elements(solver, site)
    for _ in range(2 if site.arguments else 0):  # a depth is mostly Infinity, and real nesting shallow
        nested, level = level, Var()
        _flatten(solver, nested, level)
    _flatten(solver, level, made.elements)
    solver.add(site.result, made)


def filter_(solver: Solver, site: Site) -> None:
    elements, made = _elements(solver, site), solver.sequences.new_array()
    arguments = [elements, solver.only(NUMBER), _receivers(solver, site)]
    test = solver.calls.derive(site, site.argument(0), arguments)
    if len(site.arguments) > 1:
        test.receiver = site.arguments[1]
    solver.add(site.result, made)
    solver.catch_up()
    callees = site.argument(0).values
    callee = callees[0] if len(callees) == 1 else None
    predicate = None if callee is None else solver.library_calls.predicate_of(callee)
    instances = test.targets()
    if predicate is not None:
        Narrowing(site.instance, predicate, elements, True, made.elements).attach(solver)
    elif (
        isinstance(callee, Closure)
        and callee.template.when_true >= 0
        and instances
        and not instances[0].is_shared
    ):
        solver.flow(instances[0].var(callee.template.when_true), made.elements)
        if len(instances[0].callers) > 1:  # it will not be given the elements that are still to come
            solver.subscribe(elements, made.elements)
    else:
        solver.flow(elements, made.elements)


def reduce(solver: Solver, site: Site) -> None:
    elements, total = _elements(solver, site), storage()
    solver.flow(site.arguments[1] if len(site.arguments) > 1 else elements, total)
    arguments = [total, elements, solver.only(NUMBER), _receivers(solver, site)]
    step = solver.calls.derive(site, site.argument(0), arguments)
    solver.flow(step.result, total)
    solver.flow(total, site.result)
