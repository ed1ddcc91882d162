"""The functions of `Object` that build and inspect rows."""

from __future__ import annotations

from collections.abc import Callable

from analysis.declarations.model import Place
from analysis.graph.instances import Site
from analysis.graph.values import (
    OUTSIDE,
    STRING,
    UNDEFINED,
    UNKNOWN,
    Accessor,
    Array,
    Declared,
    Field,
    Obj,
    Vague,
    Value,
    Var,
)
from analysis.inference.intrinsics.context import IntrinsicContext
from analysis.inference.objects.concatenation import concatenate, copy_loop
from analysis.inference.objects.properties import KeyedRead, KeyedWrite
from analysis.inference.objects.reads import Read
from analysis.inference.objects.sequences import Iteration
from analysis.ir.constraints import Call


def _each_object(
    context: IntrinsicContext, var: Var, action: Callable[[Obj], None], handed: list[Var]
) -> None:
    """Acts on each object. If one is unknown, what would have been put in it escapes."""

    def take(value: Value) -> None:
        if isinstance(value, Obj) and not isinstance(value, Vague):
            action(value)
        elif value.is_unknown or isinstance(value, Vague):
            for other in handed:
                context.escapes.escape_all(other)

    context.graph.each(var, take)


def _read(context: IntrinsicContext, site: Site, holders: Var, name: str) -> Var:
    result = Var()
    context.graph.watch(holders, Read(context.rows, site.instance, site.constraint, name, result))
    return result


def _allocate(context: IntrinsicContext, site: Site) -> Obj:
    made = context.rows.new_object()
    made.owner, made.site = site.instance, site.constraint
    context.graph.add(site.result, made)
    return made


def first_argument(context: IntrinsicContext, site: Site) -> None:
    context.graph.flow(site.argument(0), site.result)


def wrap(context: IntrinsicContext, site: Site) -> None:
    if not site.arguments:
        _allocate(context, site)

    def take(value: Value) -> None:
        context.graph.add(site.result, value if isinstance(value, Obj) else OUTSIDE)

    context.graph.each(site.argument(0), take)


def assign(context: IntrinsicContext, site: Site) -> None:
    layers = [*site.arguments[1:], *([] if site.further is None else [site.further])]
    _each_object(context, site.argument(0), lambda target: concatenate(context.rows, target, layers), layers)
    first_argument(context, site)


def create(context: IntrinsicContext, site: Site) -> None:
    made = _allocate(context, site)
    context.rows.inherit_all(made, site.argument(0))
    if not site.argument(0).values:
        context.rows.inherit(made, OUTSIDE)
    if len(site.arguments) > 1:
        _define_all(context, site, made, site.arguments[1])


def define_property(context: IntrinsicContext, site: Site) -> None:
    keys, descriptors, place = site.argument(1), site.argument(2), _place_of_keys(site)

    def define(target: Obj) -> None:
        context.graph.each(keys, lambda key: _define(context, site, target, key.text, descriptors, place))

    _each_object(context, site.argument(0), define, [descriptors])
    first_argument(context, site)


def define_properties(context: IntrinsicContext, site: Site) -> None:
    targets, tables = site.argument(0), site.argument(1)
    _each_object(context, targets, lambda target: _define_all(context, site, target, tables), [tables])
    first_argument(context, site)


def _define_all(context: IntrinsicContext, site: Site, target: Obj, tables: Var) -> None:
    def take(table: Value) -> None:
        if not isinstance(table, Obj):
            context.rows.open(target, OUTSIDE)
        elif table.describes is not None:
            copy_loop(context.rows, target, table.describes, None)
        else:
            for name, field in list(table.fields.items()):
                _define(context, site, target, name, field, field.places[0] if field.places else None)
            if table.rest is not None or not table.fields:
                _define(context, site, target, None, context.rows.everything(table), None)

    context.graph.each(tables, take)


def _define(
    context: IntrinsicContext,
    site: Site,
    target: Obj,
    name: str | None,
    descriptors: Var,
    place: Place | None,
) -> None:
    rows = context.rows

    def take(descriptor: Value) -> None:
        context.graph.budget.count_flow()
        if isinstance(descriptor, Obj) and descriptor.describes is not None:
            copy_loop(context.rows, target, descriptor.describes, name)
            return
        field: Var = rows.rest(target) if name is None else rows.define(target, name, place)
        # In a polyfill's helper all descriptors meet all targets, and each pair would make new accessors.
        if not isinstance(descriptor, Obj) or context.graph.budget.is_exhausted:
            context.graph.add(field, OUTSIDE)
            return
        for part in ("value", "get", "set"):
            for found in rows.find(descriptor, part):
                source = found if part == "value" else context.graph.only(Accessor(found, part == "get"))
                if isinstance(field, Field):
                    rows.store(target, field, source)
                else:
                    context.graph.add(field, OUTSIDE)
                    context.escapes.escape_all(source)

    context.graph.each(descriptors, take)


def define_accessor(is_getter: bool) -> Callable[[IntrinsicContext, Site], None]:
    """`settings.__defineGetter__("origin", function () {…})`."""

    def intrinsic(context: IntrinsicContext, site: Site) -> None:
        descriptor = context.rows.new_object()
        context.graph.flow(site.argument(1), context.rows.define(descriptor, "get" if is_getter else "set"))
        descriptors = context.graph.only(descriptor)

        def define(target: Obj) -> None:
            context.graph.each(
                site.argument(0), lambda key: _define(context, site, target, key.text, descriptors, None)
            )

        _each_object(context, site.receiver or Var(), define, [descriptors])
        context.graph.add(site.result, UNDEFINED)

    return intrinsic


def describe(context: IntrinsicContext, site: Site) -> None:
    descriptor = _allocate(context, site)
    descriptor.describes = site.argument(0)
    context.rows.open(descriptor, UNKNOWN)


def get_prototype(context: IntrinsicContext, site: Site) -> None:
    context.graph.flow(_read(context, site, site.argument(0), "__proto__"), site.result)
    context.graph.add(site.result, OUTSIDE)


def set_prototype(context: IntrinsicContext, site: Site) -> None:
    _inherit(context, site.argument(0), site.argument(1))
    first_argument(context, site)


def _inherit(context: IntrinsicContext, heirs: Var, prototypes: Var) -> None:
    def link(heir: Obj) -> None:
        if heir.kind == "function" or isinstance(heir, (Array, Declared)):
            heir.has_own_prototype = True
        context.rows.inherit_all(heir, prototypes)

    _each_object(context, heirs, link, [prototypes])


def inherits(context: IntrinsicContext, site: Site) -> None:
    child, parent = site.argument(0), site.argument(1)
    _inherit(context, _read(context, site, child, "prototype"), _read(context, site, parent, "prototype"))
    _each_object(
        context, child, lambda heir: context.graph.flow(parent, context.rows.define(heir, "super_")), []
    )
    context.graph.add(site.result, UNDEFINED)


def _held(context: IntrinsicContext, site: Site) -> Var:
    held, present = Var(), Var()
    KeyedRead(
        context.properties, site.instance, site.constraint, site.argument(0), context.graph.only(STRING), held
    ).attach(context.graph)

    def take(value: Value) -> None:
        if not (value.is_nothing and value.is_weak):
            context.graph.add(present, value)

    context.graph.each(held, take)
    return present


def values(context: IntrinsicContext, site: Site) -> None:
    context.graph.add(site.result, context.sequences.new_array(_held(context, site)))


def entries(context: IntrinsicContext, site: Site) -> None:
    pair = context.sequences.new_tuple([context.graph.only(STRING), _held(context, site)])
    pair.describes = site.argument(0)
    context.graph.add(site.result, context.sequences.new_array(context.graph.only(pair)))


def from_entries(context: IntrinsicContext, site: Site) -> None:
    made = _allocate(context, site)
    pairs = context.sequences.elements(site.instance, site.constraint, site.argument(0))

    def take(pair: Value) -> None:
        if isinstance(pair, Array) and pair.describes is not None:
            concatenate(context.rows, made, [pair.describes])
            return
        parts = [Var(), Var()]
        for position, part in enumerate(parts):
            iteration = Iteration(context.sequences, site.instance, site.constraint, part)
            iteration.position = position
            iteration.accept(context.graph, pair)
        targets, place = context.graph.only(made), _place_of_keys(site)
        KeyedWrite(
            context.properties, site.instance, site.constraint, targets, parts[0], parts[1], place
        ).attach(context.graph)

    context.graph.each(pairs, take)
    context.rows.rest(made)


def _place_of_keys(site: Site) -> Place | None:
    call = site.constraint
    if isinstance(call, Call) and site.outer is None:
        return call.key_place(site.instance.template.module.path)
    return None
