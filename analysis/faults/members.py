"""When a property that no value in view has is really missing."""

from __future__ import annotations

from typing import Final

from analysis.faults.certainty import Certainty
from analysis.faults.fault import Fault
from analysis.faults.needs import MEMBER
from analysis.inference.solver import Solver
from analysis.inference.values import Declared, Obj, Value
from analysis.spelling import Speller, is_slip
from analysis.tracing.paths import always_runs

_DISTINCTIVE: Final = 7  # letters; a shorter name is too often near a method's by chance


class Members:
    def __init__(self, solver: Solver, certainty: Certainty) -> None:
        self._solver = solver
        self._certainty = certainty
        self._undefined: dict[str, bool] = {}
        self._speller = Speller()
        self._near: dict[tuple[object, ...], str] = {}

    def _is_undefined(self, name: str) -> bool:
        if name not in self._undefined:
            is_declared = self._solver.world.library.declares_member(name)
            self._undefined[name] = not is_declared and not self._certainty.names.is_defined(name)
        return self._undefined[name]

    def is_hopeless(self, fault: Fault) -> bool:
        """No caller could supply it: nothing defines it, and all callers are in view."""
        if fault.need != MEMBER or not fault.is_needed or not self._is_undefined(fault.name):
            return False
        instances = self._solver.instances[fault.instance.template]
        return not any(each.closure is not None and each.closure.has_escaped for each in instances)

    def is_misspelt(self, fault: Fault) -> bool:
        """Nothing defines the name, and the value has one that is a slip away."""
        if fault.need != MEMBER or fault.is_partial or not self._is_undefined(fault.name):
            return False
        return self.meant(fault) != ""

    def meant(self, fault: Fault) -> str:
        """The name that was probably meant, or nothing."""
        if fault.meant is None:
            links = [link for value in fault.values for link in self._solver.rows.chain(value)]
            near = self._nearest(fault.name, links)
            fault.meant = self._slip(fault.name, near) if fault.is_doubtful else near
        return fault.meant

    def _slip(self, name: str, near: str) -> str:
        """With values out of view, any common name may be meant, but it takes a smaller slip."""
        if not near and self._speller.is_spent:
            return ""
        meant = near or self._certainty.names.likely_meant(name)
        if not meant and len(name) >= _DISTINCTIVE:
            declared = self._solver.declared
            meant = self._nearest(name, [*declared.prototypes("String"), *declared.prototypes("Array")])
        return meant if is_slip(name, meant) else ""

    def _nearest(self, name: str, holders: list[Value]) -> str:
        key = (name, *holders)  # each instance of a function asks again
        if key not in self._near and not self._speller.is_spent:
            rows = self._solver.rows
            names = [each for holder in holders if isinstance(holder, Obj) for each in rows.names(holder)]
            self._near[key] = self._speller.nearest(name, names)
        return self._near.get(key, "")

    def is_closed(self, fault: Fault) -> bool:
        """Could nothing out of view have given the values the property?"""
        certainty = self._certainty
        if not all(certainty.lacks(value, fault.name) for value in fault.values):
            return False
        if not certainty.is_complete(fault.instance, fault.register, fault.values):
            return False
        is_declared = any(isinstance(value, Declared) for value in fault.values)
        if fault.is_promise or (is_slip(fault.name, self.meant(fault)) if is_declared else self.meant(fault)):
            return True
        return not any(self._may_be_added(fault, value) for value in fault.values)

    def _may_be_added(self, fault: Fault, value: Value) -> bool:
        if isinstance(value, Declared):  # typings lag behind hosts, and programs add to library objects
            return not (fault.is_called and always_runs(fault.instance, fault.constraint.block))
        if fault.is_needed:
            return False
        if value.kind == "string":  # some packages add getters to all strings
            return not self._is_of_collections(fault.name)
        return isinstance(value, Obj) and self._may_be_optional(value)

    def _is_of_collections(self, name: str) -> bool:
        solver = self._solver
        is_builtin = any(
            solver.rows.find(solver.declared.prototypes(each)[0], name) for each in ("Array", "Map")
        )
        return is_builtin or self._certainty.names.assignments(name) > 0 or name in solver.rows.holders

    def _may_be_optional(self, holder: Obj) -> bool:
        """Is a name that is merely passed on likely to be one that the object's users may add?"""
        return not holder.fields or holder.kind == "function" or self._certainty.is_exposed(holder)
