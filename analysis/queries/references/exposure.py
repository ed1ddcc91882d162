"""Finds out whether code that is not in view can reach an object.

The solver's own escapes are too many for this: there, all that a file exports has escaped, even if
only its own package imports it.
"""

from __future__ import annotations

import os
from typing import Final

from analysis.graph.instances import Instance, Site
from analysis.graph.values import (
    UNKNOWN,
    Accessor,
    Array,
    Bound,
    Closure,
    Declared,
    Obj,
    Vague,
    Value,
    Var,
)
from analysis.inference.intrinsics.table import INTRINSICS
from analysis.ir.constraints import Constraint, Set
from analysis.ir.templates import Module
from analysis.queries.layout import where
from analysis.queries.references.search_scope import SearchScope

# Library functions that keep, pass on or print their arguments, and look for no name in them.
_INCURIOUS: Final = (
    "Array", "ReadonlyArray", "Map", "WeakMap", "Set.", "SetConstructor", "WeakSet", "Promise", "Function.",
    "Console.", "console.", "Math.", "String", "Boolean", "Number", "RegExp",
    "ObjectConstructor.values", "ObjectConstructor.assign", "ObjectConstructor.freeze",
    "ObjectConstructor.seal",
)  # fmt: skip
# These look at the names of the object that they are given, but no deeper.
_SHALLOW: Final = ("Object.", "ObjectConstructor.", "Reflect.")
# The solver follows what the other intrinsics do with names.
_UNFOLLOWED: Final = ("ObjectConstructor.entries", "ProxyConstructor", "Reflect.construct", "Reflect.set")
_DESCRIPTOR_KEYS: Final = ("value", "get", "set", "enumerable", "writable", "configurable")


class Exposure:
    def __init__(self, search_scope: SearchScope, objects: set[Obj], name: str) -> None:
        self._search_scope = search_scope
        self._solver = search_scope.solver
        self._objects = objects
        self._name = name
        self._seen: set[Value] = set()

    def reason(self) -> str:
        """How one of the objects gets out, or nothing."""
        for module in self._public_modules():
            loaded = self._solver.modules.loaded[module]
            exported = [loaded.instance.var(variable.register) for variable in module.exports.values()]
            values = [loaded.namespace, *_values([*exported, loaded.exports])]
            if self._reaches(values):
                file = os.path.basename(module.path)
                return f"it is public through the exports of {file}, so code outside the package may use it"
        for template, instances in list(self._solver.instances.items()):
            stores = [each for each in template.constraints() if isinstance(each, Set)]
            for instance in instances:
                leak = self._leak(instance, stores)
                if leak is not None:
                    place = where(template.module, leak.start)
                    return f"at {place} its object reaches code that Weir can't see"
        return ""

    def _public_modules(self) -> list[Module]:
        """Those that the manifest names, and those that nothing in the package imports."""
        search_scope, loader = self._search_scope, self._solver.loader
        modules = list(search_scope.modules.values())
        imported = {
            loader.resolve(each.specifier, module, each.is_require)
            for module in modules
            for each in module.imports
        }
        public = [m for m in modules if m.path in search_scope.entry_points or m not in imported]
        for module in public:
            for specifier in module.star_exports:
                target = loader.resolve(specifier, module, False)
                if isinstance(target, Module) and target in modules and target not in public:
                    public.append(target)
        return public

    def _leak(self, instance: Instance, stores: list[Set]) -> Constraint | None:
        for site in instance.sites:
            if site is not None and any(self._hands_over(each) for each in [site, *site.inner]):
                return site.constraint
        for store in stores:
            targets = instance.values(store.target)
            fields = [
                field
                for each in targets
                if isinstance(each, Declared)
                for field in self._solver.rows.find(each, store.name)
            ]
            is_foreign = _is_unknown(targets) or any(field.member is not None for field in fields)
            if is_foreign and self._reaches(instance.values(store.source)):
                return store
        return None

    def _hands_over(self, site: Site) -> bool:
        callees = site.callee.values
        arguments = _values([*site.arguments, site.further, site.spread])
        if _is_unknown(callees):
            return self._reaches(arguments + (_values([site.receiver]) if site.is_forwarded else []))
        return any(isinstance(each, Declared) and self._is_read_by(each, arguments) for each in callees)

    def _is_read_by(self, callee: Declared, arguments: list[Value]) -> bool:
        label, is_given = callee.label, any(value in self._objects for value in arguments)
        if callee.is_bundled and label.startswith(_INCURIOUS):
            return False
        if label in INTRINSICS and label not in _UNFOLLOWED:
            return is_given and self._name in _DESCRIPTOR_KEYS
        return is_given if label.startswith(_SHALLOW) else self._reaches(arguments)

    def _reaches(self, values: list[Value]) -> bool:
        pending = list(values)
        while pending:
            value = pending.pop()
            if value in self._objects:
                return True
            if value not in self._seen:
                self._seen.add(value)
                pending += self._contents(value)
        return False

    def _contents(self, value: Value) -> list[Value]:
        """What someone who has the value can get from it, or can stand in for."""
        if isinstance(value, Accessor):
            return value.function.values
        if not isinstance(value, Obj):
            return []
        held: list[Var | None] = [field for field in value.fields.values() if field.member is None]
        held.append(value.rest)
        found = [each for each in value.prototypes if not isinstance(each, Declared)]
        if isinstance(value, Array):
            held.append(value.elements)
        elif isinstance(value, Bound):
            held.append(value.target)
        elif isinstance(value, Declared):
            held += value.arguments
        elif isinstance(value, Closure):
            found += [] if value.canonical is None else [value.canonical]
            for instance in self._solver.instances.get(value.template, []):
                held += [instance.outcome, instance.further, *instance.arguments]
                found += instance.values(value.template.throws)
        return found + _values(held)


def _is_unknown(values: list[Value]) -> bool:
    """Any exported function may get something from outside, so that counts only where it is all there is."""
    known = [value for value in values if not value.is_nothing]
    return UNKNOWN in known or (len(known) > 0 and all(v.is_unknown or isinstance(v, Vague) for v in known))


def _values(variables: list[Var | None]) -> list[Value]:
    return [value for var in variables if var is not None for value in var.values]
