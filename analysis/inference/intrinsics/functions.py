"""`call`, `apply` and `bind`."""

from __future__ import annotations

from analysis.graph.instances import Site
from analysis.graph.values import UNKNOWN, Bound, Value, Var
from analysis.inference.intrinsics.context import IntrinsicContext


def _functions(context: IntrinsicContext, site: Site) -> Var:
    """The receivers that are functions. Any other has a method of its own by this name."""
    functions = Var()

    def take(value: Value) -> None:
        if value.kind == "function":
            context.graph.add(functions, value)

    context.graph.each(site.receiver or context.graph.only(UNKNOWN), take)
    if not functions.values:
        context.graph.add(functions, UNKNOWN)
    return functions


def _this(site: Site) -> Var | None:
    return site.arguments[0] if site.arguments else site.further


def call(context: IntrinsicContext, site: Site) -> None:
    context.sites.forward(site, _functions(context, site), _this(site), site.arguments[1:])


def apply(context: IntrinsicContext, site: Site) -> None:
    forwarded = context.sites.forward(site, _functions(context, site), _this(site), [])
    if len(site.arguments) > 1:
        context.sites.spread(forwarded, site.arguments[1])


def reflect_apply(context: IntrinsicContext, site: Site) -> None:
    context.sites.spread(
        context.sites.forward(site, site.argument(0), site.argument(1), []), site.argument(2)
    )


def bind(context: IntrinsicContext, site: Site) -> None:
    functions = _functions(context, site) if site.further is None else context.graph.only(UNKNOWN)
    bound = Bound(functions, _this(site), site.arguments[1:], context.rows.declared.prototypes("Function"))
    context.graph.add(site.result, bound)


def unfollowable(context: IntrinsicContext, site: Site) -> None:
    context.sites.lose_sight(site, UNKNOWN)
