"""The functions of `Object` that build and inspect rows."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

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
from analysis.inference.objects.concatenation import concatenate, copy_loop
from analysis.inference.objects.properties import KeyedRead, KeyedWrite, Read
from analysis.inference.objects.sequences import Iteration
from analysis.ir.constraints import Call

if TYPE_CHECKING:
    from analysis.inference.solver import Solver


def _each_object(solver: Solver, var: Var, action: Callable[[Obj], None], handed: list[Var]) -> None:
    """Acts on each object. If one is unknown, what would have been put in it escapes."""

    def take(value: Value) -> None:
        if isinstance(value, Obj) and not isinstance(value, Vague):
            action(value)
        elif value.is_unknown or isinstance(value, Vague):
            for other in handed:
                solver.escapes.escape_all(other)

    solver.each(var, take)


def _read(solver: Solver, site: Site, holders: Var, name: str) -> Var:
    result = Var()
    solver.watch(holders, Read(site.instance, site.constraint, name, result))
    return result


def _allocate(solver: Solver, site: Site) -> Obj:
    made = solver.rows.new_object()
    made.owner, made.site = site.instance, site.constraint
    solver.add(site.result, made)
    return made


def first_argument(solver: Solver, site: Site) -> None:
    solver.flow(site.argument(0), site.result)


def wrap(solver: Solver, site: Site) -> None:
    if not site.arguments:
        _allocate(solver, site)

    def take(value: Value) -> None:
        solver.add(site.result, value if isinstance(value, Obj) else OUTSIDE)

    solver.each(site.argument(0), take)


def assign(solver: Solver, site: Site) -> None:
    layers = [*site.arguments[1:], *([] if site.further is None else [site.further])]
    _each_object(solver, site.argument(0), lambda target: concatenate(solver, target, layers), layers)
    first_argument(solver, site)


def create(solver: Solver, site: Site) -> None:
    made = _allocate(solver, site)
    solver.rows.inherit_all(made, site.argument(0))
    if not site.argument(0).values:
        solver.rows.inherit(made, OUTSIDE)
    if len(site.arguments) > 1:
        _define_all(solver, site, made, site.arguments[1])


def define_property(solver: Solver, site: Site) -> None:
    keys, descriptors, place = site.argument(1), site.argument(2), _place_of_keys(site)

    def define(target: Obj) -> None:
        solver.each(keys, lambda key: _define(solver, site, target, key.text, descriptors, place))

    _each_object(solver, site.argument(0), define, [descriptors])
    first_argument(solver, site)


def define_properties(solver: Solver, site: Site) -> None:
    targets, tables = site.argument(0), site.argument(1)
    _each_object(solver, targets, lambda target: _define_all(solver, site, target, tables), [tables])
    first_argument(solver, site)


def _define_all(solver: Solver, site: Site, target: Obj, tables: Var) -> None:
    def take(table: Value) -> None:
        if not isinstance(table, Obj):
            solver.rows.open(target, OUTSIDE)
        elif table.describes is not None:
            copy_loop(solver, target, table.describes, None)
        else:
            for name, field in list(table.fields.items()):
                _define(solver, site, target, name, field, field.places[0] if field.places else None)
            if table.rest is not None or not table.fields:
                _define(solver, site, target, None, solver.rows.everything(table), None)

    solver.each(tables, take)


def _define(
    solver: Solver, site: Site, target: Obj, name: str | None, descriptors: Var, place: Place | None
) -> None:
    rows = solver.rows

    def take(descriptor: Value) -> None:
        if isinstance(descriptor, Obj) and descriptor.describes is not None:
            copy_loop(solver, target, descriptor.describes, name)
            return
        field: Var = rows.rest(target) if name is None else rows.define(target, name, place)
        if not isinstance(descriptor, Obj):
            solver.add(field, OUTSIDE)
            return
        for part in ("value", "get", "set"):
            for found in rows.find(descriptor, part):
                source = found if part == "value" else solver.only(Accessor(found, part == "get"))
                if isinstance(field, Field):
                    rows.store(target, field, source)
                else:
                    solver.add(field, OUTSIDE)
                    solver.escapes.escape_all(source)

    solver.each(descriptors, take)


def define_accessor(is_getter: bool) -> Callable[[Solver, Site], None]:
    """`settings.__defineGetter__("origin", function () {…})`."""

    def intrinsic(solver: Solver, site: Site) -> None:
        descriptor = solver.rows.new_object()
        solver.flow(site.argument(1), solver.rows.define(descriptor, "get" if is_getter else "set"))
        descriptors = solver.only(descriptor)

        def define(target: Obj) -> None:
            solver.each(
                site.argument(0), lambda key: _define(solver, site, target, key.text, descriptors, None)
            )

        _each_object(solver, site.receiver or Var(), define, [descriptors])
        solver.add(site.result, UNDEFINED)

    return intrinsic


def describe(solver: Solver, site: Site) -> None:
    descriptor = _allocate(solver, site)
    descriptor.describes = site.argument(0)
    solver.rows.open(descriptor, UNKNOWN)


def get_prototype(solver: Solver, site: Site) -> None:
    solver.flow(_read(solver, site, site.argument(0), "__proto__"), site.result)
    solver.add(site.result, OUTSIDE)


def set_prototype(solver: Solver, site: Site) -> None:
    _inherit(solver, site.argument(0), site.argument(1))
    first_argument(solver, site)


def _inherit(solver: Solver, heirs: Var, prototypes: Var) -> None:
    def link(heir: Obj) -> None:
        if heir.kind == "function" or isinstance(heir, (Array, Declared)):
            heir.has_own_prototype = True
        solver.rows.inherit_all(heir, prototypes)

    _each_object(solver, heirs, link, [prototypes])


def inherits(solver: Solver, site: Site) -> None:
    child, parent = site.argument(0), site.argument(1)
    _inherit(solver, _read(solver, site, child, "prototype"), _read(solver, site, parent, "prototype"))
    _each_object(solver, child, lambda heir: solver.flow(parent, solver.rows.define(heir, "super_")), [])
    solver.add(site.result, UNDEFINED)


def _held(solver: Solver, site: Site) -> Var:
    held, present = Var(), Var()
    KeyedRead(site.instance, site.constraint, site.argument(0), solver.only(STRING), held).attach(solver)

    def take(value: Value) -> None:
        if not (value.is_nothing and value.is_weak):
            solver.add(present, value)

    solver.each(held, take)
    return present


def values(solver: Solver, site: Site) -> None:
    solver.add(site.result, solver.sequences.new_array(_held(solver, site)))


def entries(solver: Solver, site: Site) -> None:
    pair = solver.sequences.new_tuple([solver.only(STRING), _held(solver, site)])
    pair.describes = site.argument(0)
    solver.add(site.result, solver.sequences.new_array(solver.only(pair)))


def from_entries(solver: Solver, site: Site) -> None:
    made = _allocate(solver, site)
    pairs = solver.sequences.elements(site.instance, site.constraint, site.argument(0))

    def take(pair: Value) -> None:
        if isinstance(pair, Array) and pair.describes is not None:
            concatenate(solver, made, [pair.describes])
            return
        parts = [Var(), Var()]
        for position, part in enumerate(parts):
            iteration = Iteration(site.instance, site.constraint, part)
            iteration.position = position
            iteration.accept(solver, pair)
        targets, place = solver.only(made), _place_of_keys(site)
        KeyedWrite(site.instance, site.constraint, targets, parts[0], parts[1], place).attach(solver)

    solver.each(pairs, take)
    solver.rows.rest(made)


def _place_of_keys(site: Site) -> Place | None:
    call = site.constraint
    if isinstance(call, Call) and site.outer is None:
        return call.key_place(site.instance.template.module.path)
    return None
