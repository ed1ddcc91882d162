"""The library and its arrows as values of the solver, which carries them as it does any others.

The library is unknown to the rest of the engine, so another `Arrow` that is out of view raises no alarm.
An arrow only remembers the call that made it. Its type is worked out from the finished solution.
"""

from __future__ import annotations

from typing import Final

from analysis.graph.instances import Site
from analysis.graph.values import UNKNOWN, Array, Obj, Value, Var
from analysis.inference.arrows.combinators import COMBINATORS, CONSTANTS, Misfit
from analysis.inference.arrows.terms import ArrowType
from analysis.ir.constraints import Import
from analysis.ir.templates import Module


class Library(Value):
    """The library, one of its functions, or any method of an arrow."""

    def __init__(self, name: str) -> None:
        super().__init__("unknown")
        self.name = name

    def unknown_member(self, name: str) -> Value:
        return _FUNCTIONS[name] if self is _ROOT and name in _FUNCTIONS else UNKNOWN

    def call(self, site: Site, made: list[Arrow]) -> Value:
        is_method = self is _METHODS
        if self is _ROOT or (is_method and site.method not in COMBINATORS):
            return UNKNOWN
        made.append(Arrow(site.method if is_method else self.name, site, is_method))
        return made[-1]


_ROOT: Final[Library] = Library("Arrow")
_METHODS: Final[Library] = Library("")
_FUNCTIONS: Final[dict[str, Library]] = {
    name: Library(name) for name in ["lift", "ajax", "split", "nth", *CONSTANTS, *COMBINATORS]
}
_GLOBALS: Final[dict[str, Value]] = {"Arrow": _ROOT, "AjaxArrow": _FUNCTIONS["ajax"]}


class Arrow(Obj):
    def __init__(self, name: str, call: Site, is_method: bool) -> None:
        super().__init__("object", [_METHODS])
        self.is_open = True
        self.owner, self.site = call.instance, call.constraint
        self.name = name  # of the function that made it
        self.call = call
        self.is_method = is_method
        self.types: list[ArrowType] | None = None  # alternatives, once they are worked out
        self.misfit: Misfit | None = None

    def operands(self) -> list[Var]:
        """The arguments, or the items of the one array that holds them, after any receiver."""
        given = self.call.arguments
        only = given[0].values[0] if len(given) == 1 and len(given[0].values) == 1 else None
        if isinstance(only, Array) and only.tail is None:
            given = only.items
        receiver = self.call.receiver
        return [receiver, *given] if self.is_method and receiver is not None else given


def undefined_global(name: str) -> Value:
    """The value of a global that neither the package nor any typings define."""
    return _GLOBALS.get(name, UNKNOWN)


def unresolved_import(module: Module, constraint: Import) -> Value:
    if constraint.name not in ("*", "default"):
        return undefined_global(constraint.name)
    variable = module.variables.get(_ROOT.name)
    return _ROOT if variable is not None and variable.register == constraint.result else UNKNOWN
