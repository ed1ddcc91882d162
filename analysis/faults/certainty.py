"""Whether the values that the solver found are all that there can be, so that a failure is certain."""

from __future__ import annotations

from analysis.faults.names import Names
from analysis.faults.writers import is_mixed_into
from analysis.graph import budgets
from analysis.graph.instances import Instance, Site
from analysis.graph.values import Array, Declared, Obj, Value
from analysis.inference.declared.bindings import is_builtin
from analysis.inference.solver import Solver
from analysis.ir.constraints import (
    Await,
    Call,
    Constant,
    Constraint,
    Derivation,
    Get,
    Iterate,
    Load,
    MakeFunction,
    MakeObject,
    Set,
)
from analysis.ir.templates import Module
from analysis.tracing.origins import live_definitions, watch_of
from analysis.tracing.registers import sole_definition

# A register of an instance, and whether the question is if it can only be null or undefined.
Step = tuple[Instance, int, bool]


class Certainty:
    def __init__(self, solver: Solver, module: Module, names: Names) -> None:
        self._solver = solver
        self._module = module
        self.names = names

    def is_exposed(self, value: Obj) -> bool:
        """Can code that was not followed reach the object?"""
        if value.has_escaped or isinstance(value, Declared):
            return True
        owner = value.owner
        return owner is None or owner.template.module is not self._module

    def lacks(self, value: Value, name: str) -> bool:
        """Is the value closed for a name that it was not seen to have?"""
        if not isinstance(value, Obj) or (isinstance(value, Array) and not value.has_escaped):
            return not self.names.extends_builtins_with(name)
        if isinstance(value, Declared) and not is_builtin(value):  # `app.decorate("stock", …)`
            return not self.names.is_defined(name)
        if isinstance(value, Array) and any(is_mixed_into(each, value) for each in self.names.writers(name)):
            return False
        if isinstance(value, (Array, Declared)):
            return self.names.assignments(name) == 0 and not self.names.extends_builtins_with(name)
        if _spreads_nothing_yet(value):
            return False
        chain = [link for link in self._solver.rows.chain(value) if isinstance(link, Obj)]
        if not any(self.is_exposed(link) and not isinstance(link, Declared) for link in chain):
            return not self.names.extends_builtins_with(name)
        # `new Function("exports", code)(…)`, or a UMD factory that was too large to follow.
        exporter = self.exporting_dependency(value)
        if exporter is not None and (value.has_escaped or not value.fields or _computes_methods(exporter)):
            return False
        modules = {link.owner.template.module for link in chain if link.owner is not None}
        is_mentioned = any(module.is_dependency and name in module.text for module in modules)
        return not is_mentioned and not self.names.is_defined(name)

    def exporting_dependency(self, value: Obj) -> Module | None:
        for module, loaded in self._solver.modules.loaded.items():
            if module.is_dependency and loaded.exports is not None and value in loaded.exports.values:
                return module
        return None

    def is_complete(self, instance: Instance, register: int, values: list[Value]) -> bool:
        """Follows the register back to parameters and constants, looking for a writer that is not in view."""
        is_nothing = all(value.is_nothing for value in values)
        seen: set[Step] = set()
        pending: list[Step] = [(instance, register, is_nothing)]
        while pending:
            step = pending.pop()
            current, register, is_nothing = step
            if step in seen or register < 0:
                continue
            seen.add(step)
            if len(seen) > budgets.TRACE_STEPS:
                return False
            for definition in live_definitions(current, register):
                if not self._follow(current, definition, is_nothing, pending):
                    return False
        return True

    def _follow(
        self, instance: Instance, definition: Constraint, is_nothing: bool, pending: list[Step]
    ) -> bool:
        """Adds the registers behind the definition. False if a writer may be out of view."""
        if isinstance(definition, (Derivation, Await)):
            pending.append((instance, definition.source, is_nothing))
            watch = watch_of(instance, definition)
            if watch is not None and watch.is_undone:
                return not is_nothing and instance.template.module is self._module
        elif isinstance(definition, Load):
            return self._follow_load(instance, definition, is_nothing, pending)
        elif isinstance(definition, Get):
            pending.append((instance, definition.target, False))
            return all(
                self._is_settled(v, definition.name, is_nothing) for v in instance.values(definition.target)
            )
        elif isinstance(definition, Iterate):
            pending.append((instance, definition.source, False))
            return all(self._is_settled(v, "", is_nothing) for v in instance.values(definition.source))
        elif isinstance(definition, Call):
            site = instance.sites[definition.number]
            if site is None or not site.callee.values or self._may_be_overridden(site, definition):
                return False
            pending.append((instance, definition.callee, False))
            pending += [
                (target, target.template.result, is_nothing)
                for target in site.targets()
                if definition.kind != "new"
            ]
            return not any(target.is_shared and is_nothing for target in site.targets())
        return True

    def _may_be_overridden(self, site: Site, call: Call) -> bool:
        """`this.corner()` in an exported class, where another file may have a subclass with its own."""
        if not call.method or site.receiver is None:
            return False
        is_typical = any(
            isinstance(each, Obj)
            and each.has_escaped
            and each.maker is not None
            and each.maker.canonical is each
            for each in site.receiver.values
        )
        is_nothing = all(value.is_nothing for value in site.result.values)
        return is_typical and is_nothing and self.names.is_defined_elsewhere(call.method)

    def _follow_load(self, instance: Instance, load: Load, is_nothing: bool, pending: list[Step]) -> bool:
        outer = instance.outer(load.hops)
        module = outer.template.module
        is_global = (
            outer.parent is None and module.is_script and self._solver.loader.has_other_scripts(module)
        )
        if load.register in outer.template.cells:
            return module is self._module and not is_global and not outer.is_shared
        pending.append((outer, load.register, is_nothing))
        definitions = outer.template.definitions(load.register)
        return not (is_global and any(isinstance(definition, Constant) for definition in definitions))

    def _is_settled(self, holder: Value, name: str, is_nothing: bool) -> bool:
        """Are all the writers of the property in view? With no name, those of the elements."""
        if not isinstance(holder, Obj):
            return True
        if not name:
            is_reachable = holder.has_escaped or (holder.owner is not None and self.is_exposed(holder))
            return not is_nothing and not is_reachable
        fields = self._solver.rows.find(holder, name)
        if not fields and not is_nothing and self.is_exposed(holder):  # a mixin reads what its host has
            return False
        for field in fields:
            if field.member is not None:
                if is_nothing:
                    return False
                continue
            is_exposed = self.is_exposed(holder)
            if holder.rest is not None or not field.values or (is_nothing and holder.has_escaped):
                return False
            if (is_exposed or is_nothing) and self.names.assignments(name) > len(field.writers or []):
                return False
            if is_nothing and len(field.writers or []) > 1:
                return False
        return True


def _computes_methods(module: Module) -> bool:
    """`exports["is" + kind] = () => …`, in a function that may not have been run."""
    return any(
        isinstance(each, Set)
        and each.key >= 0
        and isinstance(sole_definition(template, each.source), MakeFunction)
        for template in module.templates
        for each in template.constraints()
    )


def _spreads_nothing_yet(value: Obj) -> bool:
    """`(rows ?? []).map((row) => ({ ...row, id }))` is run for the empty array too, with no `row` to copy."""
    literal, owner = value.site, value.owner
    if not isinstance(literal, MakeObject) or owner is None:
        return False
    return any(each.kind == "spread" and not owner.values(each.source) for each in literal.entries)
