"""What each module exports, and which module a value is declared in."""

from __future__ import annotations

from typing import Final

from analysis.emit.value_types import ValueTypes, uses_this
from analysis.graph.values import Closure, Field, Obj, Value
from analysis.ir.templates import Module

# The forms of a module.
NAMED: Final = "named"  # an ES module, or a `module.exports` that only holds things
CALLABLE: Final = "callable"  # `module.exports` is a function or a class
VALUE: Final = "value"  # or anything else

WHOLE: Final = "export="


class Surface:
    """One module's exports."""

    def __init__(self, module: Module) -> None:
        self.module = module
        self.form = NAMED
        self.whole: list[Value] = []  # `module.exports`
        self.named: dict[str, Field] = {}


class ExportTable:
    def __init__(self, types: ValueTypes, modules: list[Module]) -> None:
        self._types = types
        self.surfaces = {module.path: self._surface(module) for module in modules}
        # Of each function and class: the module that declares it, and the name that it is exported by.
        self.origins: dict[Value, tuple[Surface, str]] = {}
        for is_maker in (True, False):
            for surface in self.surfaces.values():
                self._claim(surface, is_maker)

    def _surface(self, module: Module) -> Surface:
        solver, surface = self._types.solver, Surface(module)
        loaded = solver.modules.loaded[module]
        if loaded.exports is None:
            for name in module.exports:
                surface.named[name] = solver.rows.read(loaded.namespace, name)
            solver.settle()
            return surface
        surface.whole = [
            each for each in loaded.exports.values if not each.is_unknown
        ] or loaded.exports.values
        first = surface.whole[0] if len(surface.whole) == 1 else None
        if isinstance(first, Closure) and not first.template.module.is_dependency:
            surface.form = CALLABLE
            if not self._types.is_class(first):
                surface.named = {name: field for name, field in first.fields.items() if name != "prototype"}
        elif isinstance(first, Obj) and _only_holds_things(first, module):
            surface.named = {name: field for name, field in first.fields.items() if name != "__esModule"}
            self._types.module_objects[first] = module.path
        else:
            surface.form = VALUE
        return surface

    def _claim(self, surface: Surface, is_maker: bool) -> None:
        """The module that makes a value comes first. A class from a factory belongs to whoever exports it."""
        exported = [(WHOLE, surface.whole)] if surface.form == CALLABLE else []
        for name, values in exported + [(name, field.values) for name, field in surface.named.items()]:
            value = values[0] if len(values) == 1 else None
            if not isinstance(value, Closure) or value.template.module.is_dependency:
                continue
            if value.template.module is surface.module if is_maker else self._types.is_class(value):
                self.origins.setdefault(value, (surface, name))


def _only_holds_things(exports: Obj, module: Module) -> bool:
    is_own = exports.owner is None or exports.owner.template.module is module
    is_plain = type(exports) is Obj and exports.maker is None and exports.prototype_of is None
    has_unnamed = exports.is_open or (
        exports.rest is not None and any(not each.is_unknown for each in exports.rest.values)
    )
    return is_own and is_plain and not has_unnamed and not uses_this(exports)
