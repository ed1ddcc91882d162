"""Where the call in the source has what a site passes. The library may have moved it, as `apply` does."""

from __future__ import annotations

from typing import Final

from analysis.graph.instances import Site
from analysis.graph.values import Var
from analysis.ir.constraints import Call
from analysis.tracing.sites import callee_span

# Beside those of parameters, a position may be one of these.
THIS: Final = -1
NOWHERE: Final = -2


class Argument:
    """One that is not written out has no register, and the extent of the callee."""

    def __init__(self, register: int, extent: tuple[int, int]) -> None:
        self.register = register
        self.start = extent[0]
        self.end = extent[1]


def argument_of(site: Site, position: int) -> Argument:
    variables, call, passed = site.instance.variables, site.constraint, _passed(site, position)
    if passed is not None and isinstance(call, Call):
        for index, register in enumerate(call.arguments):
            if variables[register] is passed and (index >= position or site.outer is not None):
                return Argument(register, call.argument_spans[index])
        if call.receiver >= 0 and variables[call.receiver] is passed:
            return Argument(call.receiver, callee_span(site))
    return Argument(-1, callee_span(site))


def _passed(site: Site, position: int) -> Var | None:
    if position == THIS:
        return site.receiver
    return site.arguments[position] if position < len(site.arguments) else None


def forwarded_position(site: Site, position: int) -> int:
    """Which of its own arguments the caller passes on here, with `...arguments` or `apply`."""
    instance, template = site.instance, site.instance.template
    if site.spread is not None and position >= site.spread_at:
        if template.arguments >= 0 and instance.variables[template.arguments] is site.spread:
            return position - site.spread_at
        if template.rest is not None and instance.variables[template.rest.register] is site.spread:
            return position - site.spread_at + len(template.parameters)
    return NOWHERE


def callee_register(site: Site) -> int:
    """Of the function that the site runs, or -1."""
    call = site.constraint
    if not isinstance(call, Call):
        return -1
    if site.outer is None:
        return call.callee
    registers = [call.receiver] if site.is_forwarded else call.arguments
    return next((each for each in registers if site.instance.values(each) == site.callee.values), -1)
