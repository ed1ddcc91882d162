"""Callbacks that take `this` for that of the method around them."""

from __future__ import annotations

from analysis.graph.instances import NOW, Instance, Site
from analysis.graph.values import OUTSIDE, Declared, Obj
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call, Get, Load
from analysis.ir.templates import Module, Template
from analysis.tracing.registers import source_of
from analysis.tracing.sites import library_callee


def lost_this(solver: Solver, module: Module) -> list[Get]:
    """The first such read in each `function () {…}` that is not given that `this`."""
    found: list[Get] = []
    for template in module.templates:
        if template.is_callback and template.kind == "function" and template.this >= 0:
            instances = solver.instances.get(template, [])
            reads = [each for each in template.readers(template.this) if isinstance(each, Get)]
            if not (instances and all(_gets_no_own_this(each) for each in instances)):
                reads = _calls_beside_alias(solver, template, reads)
            found += [each for each in reads if _is_meant_for_outer(solver, template, each)][:1]
    return found


def _calls_beside_alias(solver: Solver, template: Template, reads: list[Get]) -> list[Get]:
    """`function () { self.save(this.path()); }`: its author knew, and slipped once.

    Code out of view calls it, and may bind it: only a call that is not told of the object can't.
    """
    outer = template.parent
    if outer is None or not all(each.is_unknown for each in solver.values_of(template, template.this)):
        return []
    loads = [each for each in template.constraints() if isinstance(each, Load)]
    aliases = [source_of(template, each.result) for each in loads]
    if not any(owner.parent is not None and register == owner.this for owner, register in aliases):
        return []
    made = outer.makings().get(template)
    for call in [] if made is None else outer.readers(made.result):
        if not isinstance(call, Call) or call.receiver < 0:
            return []
        told = [source_of(outer, each) for each in [call.receiver, *call.arguments]]
        if any(register == owner.this for owner, register in told):
            return []
    called = {call.callee for call in template.calls}
    library = solver.loader.library
    return [each for each in reads if each.refined in called and not library.declares_member(each.name)]


def _gets_no_own_this(instance: Instance) -> bool:
    if instance.is_open or not instance.callers:
        return False
    for site in instance.callers:
        if site.outer is None or site.is_forwarded or library_callee(site.outer) is None:
            return False
        given = [] if site.receiver is None else site.receiver.values
        is_host = len(given) > 0 and all(isinstance(each, Declared) and each.is_bundled for each in given)
        if not (
            is_host or (site.is_detached and given == [OUTSIDE] and len(site.outer.arguments) <= _most(site))
        ):
            return False
    return True


def _most(site: Site) -> int:
    """Arguments that are no `this`: `list.forEach(f, context)` has one, and `setTimeout(f, 5)` has none."""
    outer = site.outer
    return 1 if outer is not None and outer.method and site.timing == NOW else len(site.written().arguments)


def _is_meant_for_outer(solver: Solver, template: Template, read: Get) -> bool:
    if not read.name or read.target != template.this or read.result in template.tested:
        return False
    outer = template.parent
    while outer is not None and (outer.kind == "arrow" or (outer.is_callback and outer.this < 0)):
        outer = outer.parent
    if outer is None or outer.parent is None:
        return False
    own = [each for each in solver.values_of(template, template.this) if isinstance(each, Obj)]
    if any(solver.rows.find(each, read.name) for each in own or [solver.declared.global_object()]):
        return False
    homes: list[Obj] = [home for closure in solver.closures.get(outer, []) for home in closure.homes]
    homes += [each for each in solver.values_of(outer, outer.this) if isinstance(each, Obj)]
    classes = [home.prototype_of for home in homes if home.prototype_of is not None]
    homes += [each for each in solver.rows.holders.get(read.name, []) if each.maker in classes]
    return any(field.member is None for home in homes for field in solver.rows.find(home, read.name))
