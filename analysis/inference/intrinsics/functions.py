"""`call`, `apply` and `bind`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.graph.instances import Site
from analysis.graph.values import UNKNOWN, Bound, Value, Var

if TYPE_CHECKING:
    from analysis.inference.solver import Solver


def _functions(solver: Solver, site: Site) -> Var:
    """The receivers that are functions. Any other has a method of its own by this name."""
    functions = Var()

    def take(value: Value) -> None:
        if value.kind == "function":
            solver.add(functions, value)

    solver.each(site.receiver or solver.only(UNKNOWN), take)
    if not functions.values:
        solver.add(functions, UNKNOWN)
    return functions


def _this(site: Site) -> Var | None:
    return site.arguments[0] if site.arguments else site.further


def call(solver: Solver, site: Site) -> None:
    solver.calls.forward(site, _functions(solver, site), _this(site), site.arguments[1:])


def apply(solver: Solver, site: Site) -> None:
    forwarded = solver.calls.forward(site, _functions(solver, site), _this(site), [])
    if len(site.arguments) > 1:
        solver.calls.spread(forwarded, site.arguments[1])


def reflect_apply(solver: Solver, site: Site) -> None:
    solver.calls.spread(solver.calls.forward(site, site.argument(0), site.argument(1), []), site.argument(2))


def bind(solver: Solver, site: Site) -> None:
    functions = _functions(solver, site) if site.further is None else solver.only(UNKNOWN)
    bound = Bound(functions, _this(site), site.arguments[1:], solver.declared.prototypes("Function"))
    solver.add(site.result, bound)


def unfollowable(solver: Solver, site: Site) -> None:
    solver.calls.lose_sight(site, UNKNOWN)
