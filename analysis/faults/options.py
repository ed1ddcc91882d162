"""Misspelt keys in the options that a declared function is given: `connect({ timeuot: 5 })`."""

from __future__ import annotations

from typing import Final

from analysis.base.spelling import is_slip, nearest
from analysis.graph.instances import Site
from analysis.graph.values import Declared
from analysis.inference.declared.expected import Expected
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call, Entry, MakeArray, MakeObject
from analysis.ir.templates import Module, Template
from analysis.tracing.registers import sole_definition

_DEPTH: Final = 4  # literals within an argument
# The way from an argument to a literal inside it: keys, and positions in arrays.
_Path = tuple[str | int, ...]


class StrayKey:
    def __init__(self, call: Call, entry: Entry, meant: str, declared: list[str]) -> None:
        self.call = call
        self.entry = entry
        self.meant = meant
        self.declared = declared  # the keys that it lacks


def stray_keys(solver: Solver, module: Module) -> list[StrayKey]:
    return solver.cleared.search("stray keys", module.templates, lambda each: _in_template(solver, each))


def _in_template(solver: Solver, template: Template) -> list[StrayKey]:
    found: list[StrayKey] = []
    for call in template.calls:
        literals = [
            (position, path, literal)
            for position, register in enumerate(call.arguments)
            for path, literal in _literals(template, register, ())
        ]
        site = _declared_site(solver, template, call) if literals else None
        for position, path, literal in [] if site is None else literals:
            assert site is not None
            found += _in_literal(solver, site, call, position, path, literal)
    return found


def _literals(template: Template, register: int, path: _Path) -> list[tuple[_Path, MakeObject]]:
    made = sole_definition(template, register) if register >= 0 and len(path) < _DEPTH else None
    if isinstance(made, MakeArray):
        return [each for at, item in enumerate(made.items) for each in _literals(template, item, (*path, at))]
    if not isinstance(made, MakeObject):
        return []
    inner = [each for e in made.entries if e.name for each in _literals(template, e.source, (*path, e.name))]
    return [(path, made), *inner]


def _declared_site(solver: Solver, template: Template, call: Call) -> Site | None:
    """One that speaks for the call, if it reaches nothing but declared functions."""
    callees = [value for value in solver.values_of(template, call.callee) if not value.is_weak]
    if not call.tag and not (callees and all(isinstance(value, Declared) for value in callees)):
        return None
    sites = [instance.sites[call.number] for instance in solver.instances.get(template, [])]
    return next((site for site in sites if site is not None and site.links), None)


def _in_literal(
    solver: Solver, site: Site, call: Call, position: int, path: _Path, literal: MakeObject
) -> list[StrayKey]:
    calls = solver.declared.calls
    chosen = _at(calls.expected(site, position, is_quick=True), path)
    # As in TypeScript, an attribute with a hyphen needs no declaration: `data-type`.
    entries = [e for e in literal.entries if e.name and not (call.kind == "jsx" and "-" in e.name)]
    strays = [e for e in entries if not any(each.has(e.name) for each in chosen)]
    overloads = _at(calls.expected(site, position), path) if chosen and strays else []
    if any(each.takes_any_key() for each in overloads):
        return []
    written = [entry.name for entry in literal.entries]
    absent = [name for each in overloads for name in each.key_names() if name not in written]
    found: list[StrayKey] = []
    for entry in strays:
        meant = nearest(entry.name, absent) or ""
        if is_slip(entry.name, meant) and not any(each.has(entry.name) for each in overloads):
            found.append(StrayKey(call, entry, meant, absent))
    return found


def _at(expected: list[Expected], path: _Path) -> list[Expected]:
    for step in path:
        inner = [each.member(step) if isinstance(step, str) else each.element(step) for each in expected]
        expected = [each for each in inner if each is not None]
    return expected
