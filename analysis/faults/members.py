"""When a property that no value in view has is really missing."""

from __future__ import annotations

import re
from typing import Final

from analysis.faults.certainty import Certainty
from analysis.faults.fault import MEMBER, Fault
from analysis.faults.paths import always_runs
from analysis.inference.constraints import Call, Claim, Derivation, Get
from analysis.inference.solver import Solver
from analysis.inference.templates import Template
from analysis.inference.values import Declared, Obj
from analysis.spelling import is_slip, nearest

# What typings leave out: styles with a hyphen, private and vendors' names, and Internet Explorer's own.
_UNDECLARED: Final = re.compile(
    r".*-|_|(?:webkit|moz|ms|o)[A-Z]|(?:attach|detach|fire)Event$|create(?:TextRange|EventObject|StyleSheet)$|doScroll$"
)


_DISTINCTIVE: Final = 7  # letters; a shorter name is too often near a method's by chance


class Members:
    def __init__(self, solver: Solver, certainty: Certainty) -> None:
        self._solver = solver
        self._certainty = certainty
        self._probed: dict[tuple[Template, str], set[str]] = {}

    def is_probe(self, fault: Fault) -> bool:
        """Asking whether a property is there is no fault. But a promise never has what its value has."""
        if fault.is_promise:
            return False
        if _UNDECLARED.match(fault.name) and any(isinstance(value, Declared) for value in fault.values):
            return True
        template: Template | None = fault.instance.template
        if template is not None and is_tested(template, fault.constraint.result):
            return not fault.is_needed
        while template is not None:  # code that asks once knows that it may be missing
            path = template.module.text[fault.constraint.start : fault.constraint.end]
            if path in self._probed_paths(template, fault.name):
                return True
            template = template.parent
        return False

    def _probed_paths(self, template: Template, name: str) -> set[str]:
        if (template, name) not in self._probed:
            probes = [read for read in template.reads(name) if read.result in template.tested]
            self._probed[template, name] = {template.module.text[read.start : read.end] for read in probes}
        return self._probed[template, name]

    def is_undefined(self, name: str) -> bool:
        return not self._solver.world.library.declares_member(name) and not self._certainty.names.is_defined(
            name
        )

    def is_hopeless(self, fault: Fault) -> bool:
        """No caller could supply it: nothing defines it, and all callers are in view."""
        if fault.need != MEMBER or not fault.is_needed or not self.is_undefined(fault.name):
            return False
        instances = self._solver.instances[fault.instance.template]
        return not any(each.closure is not None and each.closure.has_escaped for each in instances)

    def is_misspelt(self, fault: Fault) -> bool:
        """Nothing defines the name, and the value has one that is a slip away."""
        if fault.need != MEMBER or fault.is_partial or not self.is_undefined(fault.name):
            return False
        return self.meant(fault) != ""

    def meant(self, fault: Fault) -> str:
        if fault.meant is None:
            rows = self._solver.rows
            links = [link for value in fault.values for link in rows.chain(value) if isinstance(link, Obj)]
            fault.meant = nearest(fault.name, [name for link in links for name in rows.names(link)]) or ""
            if fault.is_doubtful:  # with less evidence, it takes a smaller slip
                meant = (
                    fault.meant
                    or self._certainty.names.likely_meant(fault.name)
                    or self._builtin_meant(fault.name)
                )
                fault.meant = meant if is_slip(fault.name, meant) else ""
        return fault.meant

    def _builtin_meant(self, name: str) -> str:
        """A long name that is a slip away from a method of strings or arrays."""
        if len(name) < _DISTINCTIVE:
            return ""
        rows, declared = self._solver.rows, self._solver.declared
        prototypes = [*declared.prototypes("String"), *declared.prototypes("Array")]
        return (
            nearest(name, [n for each in prototypes if isinstance(each, Obj) for n in rows.names(each)]) or ""
        )

    def _is_of_collections(self, name: str) -> bool:
        solver = self._solver
        is_builtin = any(
            solver.rows.find(solver.declared.prototypes(each)[0], name) for each in ("Array", "Map")
        )
        return is_builtin or self._certainty.names.assignments(name) > 0 or name in solver.rows.holders

    def is_closed(self, fault: Fault) -> bool:
        certainty = self._certainty
        if not all(certainty.lacks(value, fault.name) for value in fault.values):
            return False
        if not certainty.is_complete(fault.instance, fault.register, fault.values):
            return False
        is_declared = any(isinstance(value, Declared) for value in fault.values)
        if fault.is_promise or (is_slip(fault.name, self.meant(fault)) if is_declared else self.meant(fault)):
            return True
        for value in fault.values:
            if isinstance(value, Declared):  # typings lag behind hosts, and programs add to library objects
                if not (fault.is_called and always_runs(fault.instance, fault.constraint.block)):
                    return False
            elif not fault.is_needed and value.kind == "string":
                if not self._is_of_collections(fault.name):  # some packages add getters to all strings
                    return False
            elif not fault.is_needed and isinstance(value, Obj) and self._may_be_optional(value):
                return False
        return True

    def _may_be_optional(self, holder: Obj) -> bool:
        """Is a name that is merely passed on likely to be one that the object's users may add?"""
        return not holder.fields or holder.kind == "function" or self._certainty.is_exposed(holder)


def is_tested(template: Template, register: int) -> bool:
    registers = [register]
    for current in registers:
        if current in template.tested:
            return True
        for reader in template.readers(current):
            if isinstance(reader, (Derivation, Claim)) and reader.result not in registers:
                registers.append(reader.result)
    return False


def is_inspected(template: Template, register: int) -> bool:
    """Does any test depend on the value: on itself, on a part of it, or on what a call makes of it?"""
    registers = [register]
    for current in registers:
        if current in template.tested:
            return True
        for reader in template.readers(current):
            is_method = isinstance(reader, Call) and current in (reader.callee, reader.receiver)
            is_part = isinstance(reader, Get) and current != register
            if (
                isinstance(reader, (Derivation, Claim, Call, Get))
                and not (is_method or is_part)
                and reader.result not in registers
            ):
                registers.append(reader.result)
    return False
