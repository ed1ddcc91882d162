"""Ways through the solution's calls."""

from __future__ import annotations

from analysis.graph.instances import Instance, Site
from analysis.graph.values import Declared
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call


def all_instances(solver: Solver) -> list[Instance]:
    return [instance for instances in solver.instances.values() for instance in instances]


def sites_in(instance: Instance) -> list[Site]:
    """Its calls, and those that the library makes for them."""
    sites = [site for site in instance.sites if site is not None]
    for site in sites:
        sites += site.inner
    return sites


def library_callee(site: Site) -> Declared | None:
    """The function of the language or the host that the site calls."""
    for callee in site.callee.values:
        if isinstance(callee, Declared) and callee.is_bundled:
            return callee
    return None


def label_of(site: Site) -> str:
    callee = library_callee(site)
    return "" if callee is None else callee.label


def ancestry(instance: Instance) -> list[Site]:
    """The calls that first led to the instance, the nearest first."""
    sites: list[Site] = []
    while instance.creator is not None:
        sites.append(instance.creator)
        instance = instance.creator.instance
    return sites


def callee_span(site: Site) -> tuple[int, int]:
    call = site.constraint
    return (call.callee_start, call.callee_end) if isinstance(call, Call) else (call.start, call.end)
