"""Array methods whose declared types lose positions, nesting or refinements."""

from __future__ import annotations

from analysis.graph.instances import Site
from analysis.graph.values import NUMBER, PRESENT, Array, Closure, Value, Var, storage
from analysis.inference.intrinsics.context import IntrinsicContext
from analysis.refinement.narrowing import Narrowing


def _receivers(context: IntrinsicContext, site: Site) -> Var:
    """Without those that have a method of their own by this name, as strings have `slice`."""
    receivers = Var()

    def take(value: Value) -> None:
        if not site.method or isinstance(value, Array) or context.rows.presence(value, "splice") == PRESENT:
            context.graph.add(receivers, value)

    context.graph.each(site.receiver or Var(), take)
    return receivers


def _elements(context: IntrinsicContext, site: Site) -> Var:
    return context.sequences.elements(site.instance, site.constraint, _receivers(context, site))


def _only_tuple(receivers: Var) -> Array | None:
    first = receivers.values[0] if len(receivers.values) == 1 else None
    return first if isinstance(first, Array) and first.tail is not first.elements else None


def slice_(context: IntrinsicContext, site: Site) -> None:
    receivers = _receivers(context, site)
    source = _only_tuple(receivers)
    start = site.arguments[0].position if site.arguments else 0
    if source is None or start < 0 or len(site.arguments) > 1:
        context.graph.add(site.result, context.sequences.new_array(_elements(context, site)))
        return
    made = context.sequences.new_tuple(source.items[start:], source.tail)
    if source.tail is None:
        made.tail = None
    context.graph.add(site.result, made)

    def take(other: Value) -> None:
        if other is not source:
            elements = context.sequences.elements(site.instance, site.constraint, context.graph.only(other))
            context.graph.flow(elements, context.sequences.loosen(made))

    context.graph.each(receivers, take)


def _flatten(context: IntrinsicContext, source: Var, result: Var) -> None:
    def take(value: Value) -> None:
        context.graph.flow(value.elements if isinstance(value, Array) else context.graph.only(value), result)

    context.graph.each(source, take)


def concat(context: IntrinsicContext, site: Site) -> None:
    receivers, tail = _receivers(context, site), Var()
    first = _only_tuple(receivers)
    for var in [*site.arguments, *([] if site.further is None else [site.further])]:
        _flatten(context, var, tail)

    def take(value: Value) -> None:
        if value is not first or (first is not None and first.tail is not None):
            context.graph.flow(
                context.sequences.elements(site.instance, site.constraint, context.graph.only(value)), tail
            )

    context.graph.each(receivers, take)
    context.graph.add(site.result, context.sequences.new_tuple([] if first is None else first.items, tail))


def flat(context: IntrinsicContext, site: Site) -> None:
    made = context.sequences.new_array()
    level = _elements(context, site)
    for _ in range(2 if site.arguments else 0):  # a depth is mostly Infinity, and real nesting shallow
        nested, level = level, Var()
        _flatten(context, nested, level)
    _flatten(context, level, made.elements)
    context.graph.add(site.result, made)


def filter_(context: IntrinsicContext, site: Site) -> None:
    elements, made = _elements(context, site), context.sequences.new_array()
    arguments = [elements, context.graph.only(NUMBER), _receivers(context, site)]
    test = context.sites.derive(site, site.argument(0), arguments)
    if len(site.arguments) > 1:
        test.receiver = site.arguments[1]
    context.graph.add(site.result, made)
    context.graph.catch_up()
    callees = site.argument(0).values
    callee = callees[0] if len(callees) == 1 else None
    predicate = None if callee is None else context.rows.declared.predicate_of(callee)
    instances = test.targets()
    if predicate is not None:
        Narrowing(context.classes, site.instance, predicate, elements, True, made.elements).attach(
            context.graph
        )
    elif (
        isinstance(callee, Closure)
        and callee.template.when_true >= 0
        and instances
        and not instances[0].is_shared
    ):
        context.graph.flow(instances[0].var(callee.template.when_true), made.elements)
        if len(instances[0].callers) > 1:  # it will not be given the elements that are still to come
            context.graph.subscribe(elements, made.elements)
    else:
        context.graph.flow(elements, made.elements)


def reduce(context: IntrinsicContext, site: Site) -> None:
    elements, total = _elements(context, site), storage()
    context.graph.flow(site.arguments[1] if len(site.arguments) > 1 else elements, total)
    arguments = [total, elements, context.graph.only(NUMBER), _receivers(context, site)]
    step = context.sites.derive(site, site.argument(0), arguments)
    context.graph.flow(step.result, total)
    context.graph.flow(total, site.result)
