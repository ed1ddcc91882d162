"""Follows values backwards, across calls, fields and files, to the places where they are made."""

from __future__ import annotations

from typing import Final

from analysis.base.watchdog import WATCHDOG
from analysis.graph.instances import DONE, Instance, Site
from analysis.graph.values import ABSENT, OUTSIDE, Declared, Exports, Obj, Value
from analysis.inference.solver import Solver
from analysis.ir import constraints as c
from analysis.ir.constraints import OBJECT_CONSTANTS
from analysis.ir.templates import Module
from analysis.tracing.arguments import NOWHERE, THIS, argument_of
from analysis.tracing.origins import live_definitions, position_of
from analysis.tracing.steps import Edge, Point, Step, Wanted, callee_name, function_name, inside, step_at
from analysis.tracing.stores import Stores, contains

_POINTS: Final = 20_000  # that one search visits
_CALLS: Final = 4  # that it remembers having entered

Route = list[Step]  # from where the value is made


class _Visit:
    def __init__(self, point: Point, steps: list[Step], later: _Visit | None) -> None:
        self.point = point
        self.steps = steps  # that lead from here to `later`
        self.later = later

    def route(self) -> Route:
        steps: list[Step] = []
        visit: _Visit | None = self
        while visit is not None:
            steps += visit.steps
            visit = visit.later
        return steps


class Router:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._stores = Stores(solver)

    def routes(self, starts: list[tuple[Instance, int]], values: list[Value], most: int) -> list[Route]:
        """The shortest from each place where the values start out, to any of the registers."""
        wanted = Wanted(values)
        pending = [
            _Visit(Point(each, register), [], None)
            for each, register in starts
            if wanted.is_in(each, register)
        ]
        seen: set[object] = set()
        found: dict[tuple[str, int], Route] = {}
        lost: Route = []
        for visit in pending:
            WATCHDOG.step()
            edges = [each for each in self._edges(visit.point, wanted) if _is_open(each.source, wanted)]
            for edge in edges:
                source, steps = edge.source, edge.steps
                key = (
                    None
                    if source is None
                    else source.holder or (source.instance, source.register, source.calls)
                )
                if source is None:
                    found.setdefault((steps[0].module.path, steps[0].start), steps + visit.route())
                elif source is not None and key not in seen and len(seen) < _POINTS:
                    seen.add(key)
                    pending.append(_Visit(source, steps, visit))
            if not edges and not lost:  # the best that there is, should no route reach its start
                lost = visit.route()
            if len(found) >= most:
                break
        return list(found.values())[:most] or ([lost] if lost else [])

    def _edges(self, point: Point, wanted: Wanted) -> list[Edge]:
        instance, register = point.instance, point.register
        if instance is None:
            assert point.holder is not None
            return self._stores.of_contents(point.holder, wanted)
        template, position = instance.template, position_of(instance, register)
        edges = [] if position == NOWHERE else self._arguments(instance, position, point.calls, wanted)
        if template.rest is not None and register == template.rest.register:
            edges.append(Edge(Step(template.module, template.rest.start, template.rest.end, "made"), None))
        if register in template.lazy_imports:
            edges += self._import(instance, template.lazy_imports[register], wanted)
        if register in template.cells:
            edges += self._assignments(instance, register)
        for definition in live_definitions(instance, register):
            edges += self._definition(instance, definition, point.calls, wanted)
        return edges

    def _definition(
        self, instance: Instance, definition: c.Constraint, calls: tuple[Site, ...], wanted: Wanted
    ) -> list[Edge]:
        template = instance.template
        if isinstance(definition, (c.Derivation, c.Annotate)) and not isinstance(definition, c.Rest):
            verb = (
                "returned"
                if definition.result == template.result
                else "yielded"
                if definition.result == template.yields
                else ""
            )
            step = step_at(instance, definition, f"{verb} by {function_name(template)}") if verb else None
            if isinstance(definition, c.Annotate) and not wanted.is_in(instance, definition.source):
                return [Edge(step_at(instance, definition, "declared"), None)]
            unrefined = [definition.unrefined] if isinstance(definition, c.Havoc) else []
            return [Edge(step, Point(instance, each, calls)) for each in [definition.source, *unrefined]]
        if isinstance(definition, c.Load):
            return [Edge(None, Point(instance.outer(definition.hops), definition.register))]
        if isinstance(definition, c.Call):
            return self._call(instance, definition, calls, wanted)
        if isinstance(definition, c.Get):
            return self._read(instance, definition, wanted)
        if isinstance(definition, c.Import):
            return self._import(instance, definition, wanted)
        if isinstance(definition, c.Global):
            return self._global(instance, definition, wanted)
        if isinstance(definition, (c.Iterate, c.Await)):
            is_awaited = isinstance(definition, c.Await)
            step = step_at(instance, definition, "awaited" if is_awaited else "taken as an element")
            edges = self._stores.given(instance, definition.source, step, wanted)[0 if is_awaited else 1 :]
            return edges if any(_is_open(each.source, wanted) for each in edges) else [Edge(step, None)]
        if isinstance(definition, c.Constant):
            return self._constant(instance, definition, wanted)
        return [
            Edge(
                step_at(instance, definition, "computed" if isinstance(definition, c.Operation) else "made"),
                None,
            )
        ]

    def _constant(self, instance: Instance, constant: c.Constant, wanted: Wanted) -> list[Edge]:
        kind = "object" if constant.kind in OBJECT_CONSTANTS else constant.kind.removeprefix("weak ")
        texts = [each.text for each in wanted.values if each.kind == kind]
        if not texts or (kind == "string" and None not in texts and constant.text not in texts):
            return []
        text = "the variable's first value" if constant.is_placeholder else "made"
        if constant.result == instance.template.result:
            text = f"returned by {function_name(instance.template)}"
        return [Edge(step_at(instance, constant, text), None)]

    def _arguments(
        self, instance: Instance, position: int, calls: tuple[Site, ...], wanted: Wanted
    ) -> list[Edge]:
        template = instance.template
        parameter = None if position == THIS else template.parameters[position]
        name = (
            "'this'"
            if parameter is None
            else f"'{parameter.name}'"
            if parameter.name[:1] not in "{["
            else f"argument {position + 1}"
        )
        edges: list[Edge] = []
        for site in [calls[-1]] if calls and instance in calls[-1].targets() else instance.callers:
            caller, call, argument = site.instance, site.constraint, argument_of(site, position)
            step = Step(
                caller.template.module,
                argument.start,
                argument.end,
                f"passed to {function_name(template)} as {name}",
            )
            passed = site.receiver if position == THIS else site.argument(position)
            if argument.register >= 0 and (site.outer is None or site.is_forwarded):
                edges.append(Edge(step, Point(caller, argument.register, calls[:-1])))
            elif position == THIS and site.kind == "new":
                made = [each for each in caller.values(call.result) if wanted.matches(each)]
                edges += [Edge(step_at(caller, call, "made"), None)] if made else []
            elif passed is not None and any(wanted.matches(each) for each in passed.values):
                edges += self._handed(site, step, wanted) or [Edge(step, None)]
            elif position >= len(site.arguments) and any(each.kind == "undefined" for each in wanted.values):
                edges.append(Edge(step_at(caller, call, f"left out of a call, as {name}"), None))
        if (instance.is_open and not edges) or (instance.is_open and OUTSIDE in wanted.values):
            start, end = (
                (template.name_start, template.parameters_end)
                if parameter is None
                else (parameter.start, parameter.end)
            )
            edges.append(Edge(Step(template.module, start, end, "passed by code that is not in view"), None))
        return edges

    def _handed(self, site: Site, step: Step, wanted: Wanted) -> list[Edge]:
        """By the library to a callback, by a spread, or to a setter."""
        call, caller = site.constraint, site.instance
        registers = (
            [call.receiver, call.spread, *call.arguments] if isinstance(call, c.Call) else call.inputs()
        )
        edges = [
            edge for each in registers if each >= 0 for edge in self._stores.given(caller, each, step, wanted)
        ]
        return [each for each in edges if _is_open(each.source, wanted)]

    def _assignments(self, owner: Instance, register: int) -> list[Edge]:
        """To a variable that inner functions share."""
        edges: list[Edge] = []
        outer = owner.template
        for template in [
            each
            for each in outer.module.templates
            if outer.parent is None or outer.start <= each.start <= outer.end
        ]:
            stores = [
                each
                for each in template.constraints()
                if isinstance(each, c.Store) and each.register == register
            ]
            for store in [each for each in stores if template.outer(each.hops) is outer]:
                step = None if store.hops == 0 else Step(outer.module, store.start, store.end, "assigned")
                for instance in self._solver.instances.get(template, []):
                    if instance.outer(store.hops) is owner and instance.blocks[store.block] == DONE:
                        edges.append(Edge(step, Point(instance, store.source)))
        return edges

    def _call(self, instance: Instance, call: c.Call, calls: tuple[Site, ...], wanted: Wanted) -> list[Edge]:
        site, name = instance.sites[call.number], callee_name(instance, call)
        is_made = any(isinstance(each, Obj) and each.site is call for each in wanted.values)
        if (
            site is None
            or is_made
            or (
                call.kind == "new"
                and not any(wanted.is_in(each, each.template.result) for each in site.targets())
            )
        ):
            return [Edge(step_at(instance, call, "made"), None)]
        edges: list[Edge] = []
        step = step_at(instance, call, f"received from {name}")
        sites = [site]
        for each in sites:
            sites += [inner for inner in each.inner if inner.is_forwarded]
            for target in each.targets():
                if not (target.template.is_async or target.template.is_generator):
                    edges.append(Edge(step, Point(target, target.template.result, (*calls, each)[-_CALLS:])))
        if any(isinstance(each, Declared) for each in site.callee.values) and len(sites) == 1:
            edges += self._stores.of_library_result(site, call, wanted, is_whole=True)
        is_followed = any(_is_open(each.source, wanted) for each in edges)
        return edges if is_followed else [Edge(step_at(instance, call, f"given by {name}"), None)]

    def _read(self, instance: Instance, read: c.Get, wanted: Wanted) -> list[Edge]:
        text = f"read from '{read.name}'" if read.key < 0 else "read by a computed key"
        step = step_at(instance, read, text)
        edges: list[Edge] = []
        keys = [each.text or "" for each in instance.values(read.key)] if read.key >= 0 else [read.name]
        for holder in instance.values(read.target):
            for key in keys or [""]:
                if key and not key.isdigit():
                    edges += self._stores.of_member(holder, key, wanted)
                elif isinstance(holder, Obj) and (contains(holder, wanted) or type(holder) is Obj):
                    edges.append(Edge(None, inside(holder)))
        edges = [each for each in edges if _is_open(each.source, wanted)]
        if ABSENT in wanted.values and ABSENT in instance.values(read.result) and read.key < 0:
            return [Edge(step_at(instance, read, f"read from '{read.name}', which is missing"), None)]
        return _behind(step, edges) or [Edge(step, None)]

    def _import(self, instance: Instance, source: c.Import, wanted: Wanted) -> list[Edge]:
        module = instance.template.module
        step = step_at(instance, source, f"imported from '{source.specifier}'")
        is_known = any(not each.is_unknown for each in wanted.values)
        target = (
            self._solver.loader.resolve(source.specifier, module, source.is_require) if is_known else None
        )
        loaded = self._solver.modules.loaded.get(target) if isinstance(target, Module) else None
        edges: list[Edge] = []
        if loaded is not None and loaded.exports is not None and loaded.module_object is not None:
            if source.name in ("*", "default"):
                edges += self._stores.of_field(loaded.exports, loaded.module_object, wanted)
            for whole in loaded.exports.values if source.name != "*" else []:
                edges += self._stores.of_member(whole, source.name, wanted)
        elif loaded is not None and not any(
            isinstance(each, Exports) for each in wanted.values[:1] if source.name == "*"
        ):
            edges += self._stores.of_member(loaded.namespace, source.name, wanted)
        return _behind(step, [each for each in edges if _is_open(each.source, wanted)]) or [Edge(step, None)]

    def _global(self, instance: Instance, read: c.Global, wanted: Wanted) -> list[Edge]:
        step = step_at(instance, read, f"read from the global '{read.name}'")
        edges: list[Edge] = []
        for module, loaded in self._solver.modules.loaded.items():
            variable = module.variables.get(read.name) if module.is_script else None
            edges += [] if variable is None else [Edge(step, Point(loaded.instance, variable.register))]
            for template in module.templates if read.name in module.defined_globals else []:
                writes = [
                    each
                    for each in template.constraints()
                    if isinstance(each, c.Global) and each.name == read.name
                ]
                instances = self._solver.instances.get(template, [])
                edges += [Edge(step, Point(each, write.source)) for write in writes for each in instances]
        return [each for each in edges if _is_open(each.source, wanted)] or [Edge(step, None)]


def _is_open(point: Point | None, wanted: Wanted) -> bool:
    return point is None or point.instance is None or wanted.is_in(point.instance, point.register)


def _behind(step: Step, edges: list[Edge]) -> list[Edge]:
    """Each edge, followed by the step."""
    for edge in edges:
        edge.steps.append(step)
    return edges
