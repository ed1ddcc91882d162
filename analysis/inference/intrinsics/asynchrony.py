"""Promises and timers.

In the terms of asynchronous arrows, `then` is seq, `catch` is try, `all` is all and `race` is any.
"""

from __future__ import annotations

from collections.abc import Callable

from analysis.graph.instances import LATER, Site
from analysis.graph.values import (
    MISSING,
    OUTSIDE,
    UNDEFINED,
    UNKNOWN,
    Array,
    Declared,
    Sink,
    Value,
    Var,
)
from analysis.inference.intrinsics.context import IntrinsicContext
from analysis.inference.objects.promises import result_of


def _promise(context: IntrinsicContext, site: Site, results: Var) -> Var:
    """Makes the call give a promise of the values, and returns its rejections."""
    promise = context.promises.of(results)
    promise.owner, promise.site = site.instance, site.constraint
    context.graph.add(site.result, promise)
    return context.promises.rejections(promise)


def construct(context: IntrinsicContext, site: Site) -> None:
    results = Var()
    errors = _promise(context, site, results)
    sinks = [
        context.graph.only(Sink(var, context.rows.declared.prototypes("Function")))
        for var in (results, errors)
    ]
    context.sites.derive(site, site.argument(0), sinks).throws = errors


def resolve(context: IntrinsicContext, site: Site) -> None:
    _promise(context, site, site.arguments[0] if site.arguments else context.graph.only(UNDEFINED))


def reject(context: IntrinsicContext, site: Site) -> None:
    context.graph.flow(site.argument(0), _promise(context, site, Var()))


def _settled(context: IntrinsicContext, site: Site) -> tuple[Var, Var]:
    """The results and the rejections of the call's receiver."""
    promises, results, errors = Var(), Var(), Var()

    def take(value: Value) -> None:
        if result_of(value) is not None:
            context.graph.add(promises, value)
        elif not site.method or context.rows.presence(value, "finally") != MISSING:
            context.graph.add(promises, OUTSIDE)

    context.graph.each(site.receiver or Var(), take)
    context.promises.wait(promises, results, errors)
    return results, errors


def _stage(
    context: IntrinsicContext, site: Site, handler: Var, given: Var, results: Var, errors: Var
) -> bool:
    """Runs a handler later, unless there is none."""
    if all(value.is_nothing for value in handler.values):
        return False
    stage = context.sites.derive(site, handler, [given], LATER)
    stage.result, stage.throws = results, errors
    return True


def _chain(context: IntrinsicContext, site: Site, on_result: Var, on_error: Var) -> None:
    fulfilled, rejected = _settled(context, site)
    results = Var()
    errors = _promise(context, site, results)
    if not _stage(context, site, on_result, fulfilled, results, errors):
        context.graph.flow(fulfilled, results)
    caught = context.graph.only(UNKNOWN)  # anything can throw
    context.graph.flow(rejected, caught)
    if not _stage(context, site, on_error, caught, results, errors):
        context.graph.flow(rejected, errors)


def then(context: IntrinsicContext, site: Site) -> None:
    _chain(context, site, site.argument(0), site.argument(1))


def catch(context: IntrinsicContext, site: Site) -> None:
    _chain(context, site, Var(), site.argument(0))


def finally_(context: IntrinsicContext, site: Site) -> None:
    fulfilled, rejected = _settled(context, site)
    errors = _promise(context, site, fulfilled)
    context.graph.flow(rejected, errors)
    cleanup = context.sites.derive(site, site.argument(0), [], LATER)
    cleanup.throws = errors
    context.promises.wait(cleanup.result, Var(), errors)


def _gather(context: IntrinsicContext, site: Site, outcome: Callable[[Var, Var], Var]) -> None:
    """A promise of an array that has `outcome(promises, errors)` in the place of each promise."""
    results = Var()
    errors = _promise(context, site, results)

    def take(value: Value) -> None:
        if isinstance(value, Array) and value.tail is None:
            made = context.sequences.new_tuple([outcome(item, errors) for item in value.items])
        else:
            elements = context.sequences.elements(site.instance, site.constraint, context.graph.only(value))
            made = context.sequences.new_array(outcome(elements, errors))
        context.graph.add(results, made)

    context.graph.each(site.argument(0), take)


def all_(context: IntrinsicContext, site: Site) -> None:
    def awaited(promises: Var, errors: Var) -> Var:
        result = Var()
        context.promises.wait(promises, result, errors)
        return result

    _gather(context, site, awaited)


def all_settled(context: IntrinsicContext, site: Site) -> None:
    def report(promises: Var, _: Var) -> Var:
        reports = Var()
        fields: list[Var] = []
        for status, name in (("fulfilled", "value"), ("rejected", "reason")):
            made = context.rows.new_object()
            context.graph.add(context.rows.define(made, "status"), context.graph.literal(status))
            fields.append(context.rows.define(made, name))
            context.graph.add(reports, made)
        context.graph.add(fields[1], UNKNOWN)
        context.promises.wait(promises, fields[0], fields[1])
        return reports

    _gather(context, site, report)


def race(context: IntrinsicContext, site: Site) -> None:
    _promise(context, site, context.sequences.elements(site.instance, site.constraint, site.argument(0)))


def any_(context: IntrinsicContext, site: Site) -> None:
    results = Var()
    context.promises.wait(
        context.sequences.elements(site.instance, site.constraint, site.argument(0)), results, None
    )
    context.graph.add(_promise(context, site, results), context.rows.declared.builtin("AggregateError", []))


def timer(timing: str, first_passed: int) -> Callable[[IntrinsicContext, Site], None]:
    """A function that runs its first argument later, with the arguments from `first_passed` on."""

    def schedule(context: IntrinsicContext, site: Site) -> None:
        callback = context.sites.derive(site, site.argument(0), site.arguments[first_passed:], timing)
        callback.further = site.further
        for callee in site.callee.values:
            if isinstance(callee, Declared):
                context.rows.declared.results_of(callee, site.result)

    return schedule
