"""Promises and timers.

In the terms of asynchronous arrows, `then` is seq, `catch` is try, `all` is all and `race` is any.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from analysis.graph.instances import LATER, Site
from analysis.graph.values import (
    OUTSIDE,
    UNDEFINED,
    UNKNOWN,
    Array,
    Declared,
    Sink,
    Value,
    Var,
)
from analysis.inference.objects.promises import result_of
from analysis.inference.objects.rows import MISSING

if TYPE_CHECKING:
    from analysis.inference.solver import Solver


def _promise(solver: Solver, site: Site, results: Var) -> Var:
    """Makes the call give a promise of the values, and returns its rejections."""
    promise = solver.promises.of(results)
    promise.owner, promise.site = site.instance, site.constraint
    solver.add(site.result, promise)
    return solver.promises.rejections(promise)


def construct(solver: Solver, site: Site) -> None:
    results = Var()
    errors = _promise(solver, site, results)
    sinks = [solver.only(Sink(var, solver.declared.prototypes("Function"))) for var in (results, errors)]
    solver.calls.derive(site, site.argument(0), sinks).throws = errors


def resolve(solver: Solver, site: Site) -> None:
    _promise(solver, site, site.arguments[0] if site.arguments else solver.only(UNDEFINED))


def reject(solver: Solver, site: Site) -> None:
    solver.flow(site.argument(0), _promise(solver, site, Var()))


def _settled(solver: Solver, site: Site) -> tuple[Var, Var]:
    """The results and the rejections of the call's receiver."""
    promises, results, errors = Var(), Var(), Var()

    def take(value: Value) -> None:
        if result_of(value) is not None:
            solver.add(promises, value)
        elif not site.method or solver.rows.presence(value, "finally") != MISSING:
            solver.add(promises, OUTSIDE)

    solver.each(site.receiver or Var(), take)
    solver.promises.wait(promises, results, errors)
    return results, errors


def _stage(solver: Solver, site: Site, handler: Var, given: Var, results: Var, errors: Var) -> bool:
    """Runs a handler later, unless there is none."""
    if all(value.is_nothing for value in handler.values):
        return False
    stage = solver.calls.derive(site, handler, [given], LATER)
    stage.result, stage.throws = results, errors
    return True


def _chain(solver: Solver, site: Site, on_result: Var, on_error: Var) -> None:
    fulfilled, rejected = _settled(solver, site)
    results = Var()
    errors = _promise(solver, site, results)
    if not _stage(solver, site, on_result, fulfilled, results, errors):
        solver.flow(fulfilled, results)
    caught = solver.only(UNKNOWN)  # anything can throw
    solver.flow(rejected, caught)
    if not _stage(solver, site, on_error, caught, results, errors):
        solver.flow(rejected, errors)


def then(solver: Solver, site: Site) -> None:
    _chain(solver, site, site.argument(0), site.argument(1))


def catch(solver: Solver, site: Site) -> None:
    _chain(solver, site, Var(), site.argument(0))


def finally_(solver: Solver, site: Site) -> None:
    fulfilled, rejected = _settled(solver, site)
    errors = _promise(solver, site, fulfilled)
    solver.flow(rejected, errors)
    cleanup = solver.calls.derive(site, site.argument(0), [], LATER)
    cleanup.throws = errors
    solver.promises.wait(cleanup.result, Var(), errors)


def _gather(solver: Solver, site: Site, outcome: Callable[[Var, Var], Var]) -> None:
    """A promise of an array that has `outcome(promises, errors)` in the place of each promise."""
    results = Var()
    errors = _promise(solver, site, results)

    def take(value: Value) -> None:
        if isinstance(value, Array) and value.tail is None:
            made = solver.sequences.new_tuple([outcome(item, errors) for item in value.items])
        else:
            elements = solver.sequences.elements(site.instance, site.constraint, solver.only(value))
            made = solver.sequences.new_array(outcome(elements, errors))
        solver.add(results, made)

    solver.each(site.argument(0), take)


def all_(solver: Solver, site: Site) -> None:
    def awaited(promises: Var, errors: Var) -> Var:
        result = Var()
        solver.promises.wait(promises, result, errors)
        return result

    _gather(solver, site, awaited)


def all_settled(solver: Solver, site: Site) -> None:
    def report(promises: Var, _: Var) -> Var:
        reports = Var()
        fields: list[Var] = []
        for status, name in (("fulfilled", "value"), ("rejected", "reason")):
            made = solver.rows.new_object()
            solver.add(solver.rows.define(made, "status"), solver.literal(status))
            fields.append(solver.rows.define(made, name))
            solver.add(reports, made)
        solver.add(fields[1], UNKNOWN)
        solver.promises.wait(promises, fields[0], fields[1])
        return reports

    _gather(solver, site, report)


def race(solver: Solver, site: Site) -> None:
    _promise(solver, site, solver.sequences.elements(site.instance, site.constraint, site.argument(0)))


def any_(solver: Solver, site: Site) -> None:
    results = Var()
    solver.promises.wait(
        solver.sequences.elements(site.instance, site.constraint, site.argument(0)), results, None
    )
    solver.add(_promise(solver, site, results), solver.declared.builtin("AggregateError", []))


def timer(timing: str, first_passed: int) -> Callable[[Solver, Site], None]:
    """A function that runs its first argument later, with the arguments from `first_passed` on."""

    def schedule(solver: Solver, site: Site) -> None:
        callback = solver.calls.derive(site, site.argument(0), site.arguments[first_passed:], timing)
        callback.further = site.further
        for callee in site.callee.values:
            if not isinstance(callee, Declared):
                continue
            for facet in callee.facets:
                for signature in facet.shape.calls:
                    solver.declared.produce(signature.result, {}, site.result)

    return schedule
