"""Finds where a value was put into an object's field, or into an array, a collection or a promise."""

from __future__ import annotations

from typing import Final

from analysis.base.watchdog import WATCHDOG
from analysis.declarations.model import Place
from analysis.graph.instances import DONE, Instance, Site
from analysis.graph.values import Accessor, Array, Closure, Declared, Exports, Field, Obj, Sink, Value
from analysis.inference.objects.promises import result_of
from analysis.inference.solver import Solver
from analysis.ir import constraints as c
from analysis.ir.templates import Module
from analysis.tracing.sites import all_instances, label_of
from analysis.tracing.steps import Edge, Point, Step, Wanted, callee_name, function_name, inside, step_at

# The built-in methods that put an argument into their receiver.
_FILLING: Final = ("add", "fill", "push", "set", "splice", "unshift")


class Stores:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._modules: dict[str, Module] = {module.path: module for module in solver.modules.loaded}
        self._fillers: dict[Value, list[tuple[Instance, c.Constraint]]] | None = None

    def of_member(self, holder: Value, name: str, wanted: Wanted) -> list[Edge]:
        if isinstance(holder, Exports):
            return self._exported(holder.instance.template.module, name)
        fields = self._solver.rows.find(holder, name)
        edges = [edge for field in fields for edge in self.of_field(field, holder, wanted)]
        return edges if fields or not isinstance(holder, Obj) else [Edge(None, inside(holder))]

    def _exported(self, module: Module, name: str) -> list[Edge]:
        found = self._solver.modules.exporter(module, name, [])
        loaded = self._solver.modules.loaded.get(found[0]) if isinstance(found, tuple) else None
        if loaded is None or not isinstance(found, tuple):
            return []
        place = found[1].place
        return [
            Edge(
                Step(found[0], place.start, place.end, f"exported as '{name}'"),
                Point(loaded.instance, found[1].register),
            )
        ]

    def of_field(self, field: Field, holder: Value, wanted: Wanted) -> list[Edge]:
        edges: list[Edge] = []
        for accessor in [each for each in field.values if isinstance(each, Accessor) and each.is_getter]:
            for getter in [each for each in accessor.function.values if isinstance(each, Closure)]:
                instances = self._solver.instances.get(getter.template, [])
                edges += [Edge(None, Point(each, each.template.result)) for each in instances]
        chain = self._solver.rows.chain(holder)
        writes = [write for place in field.places for write in self._writes_at(place, field.name, wanted)]
        # A copy, as by a spread, keeps the place of the write, whose target is then another object.
        own = [each for each in writes if any(value in chain for value in each[0].values(each[1]))]
        return edges + [edge for _, _, edge in own or writes]

    def _writes_at(self, place: Place, name: str, wanted: Wanted) -> list[tuple[Instance, int, Edge]]:
        """Each with the register of the object that it writes to."""
        module = self._modules.get(place.path)
        found: list[tuple[Instance, int, Edge]] = []
        for template in [] if module is None else module.templates:
            if (
                template.parent is not None
                and template.kind != "class"
                and not template.start <= place.start <= template.end
            ):
                continue
            for write in template.constraints():
                target, sources = -1, []
                if isinstance(write, c.Set) and write.place is place:
                    target, sources = write.target, [write.source]
                elif isinstance(write, c.MakeObject):
                    target, sources = (
                        max(write.result, write.target),
                        [each.source for each in write.entries if each.place is place],
                    )
                for source in sources:
                    is_export = template.module.text.startswith(("exports.", "module.exports"), write.start)
                    text = (
                        f"stored in '{name}'"
                        if not is_export
                        else "exported"
                        if name == "exports"
                        else f"exported as '{name}'"
                    )
                    step = Step(template.module, place.start, place.end, text)
                    instances = [
                        each
                        for each in self._solver.instances.get(template, [])
                        if wanted.is_in(each, source)
                    ]
                    found += [(each, target, Edge(step, Point(each, source))) for each in instances]
        return found

    def of_contents(self, holder: Obj, wanted: Wanted) -> list[Edge]:
        edges: list[Edge] = []
        owner = holder.owner
        if (
            owner is not None
            and holder.site is None
            and owner.template.is_async
            and result_of(holder) is not None
        ):
            edges += self.given(owner, owner.template.result, None, wanted)
        for instance, constraint in self._all_fillers().get(holder, []):
            if isinstance(constraint, c.MakeArray):
                step = step_at(instance, constraint, "put in an array")
                edges += [Edge(step, Point(instance, each)) for each in constraint.inputs()]
            elif isinstance(constraint, c.Set):
                edges.append(
                    Edge(
                        step_at(instance, constraint, "stored under a computed key"),
                        Point(instance, constraint.source),
                    )
                )
            elif isinstance(constraint, c.MakeObject):
                step = step_at(instance, constraint, "put in an object")
                edges += [Edge(step, Point(instance, each.source)) for each in constraint.entries]
            elif isinstance(constraint, c.Call):
                edges += self._through_call(instance, constraint, holder, wanted)
        edges += self._collected(holder, wanted)
        # `text.split(",")` makes what is in its array, but `new Map()` does not make what is put in later.
        return (
            [each for each in edges if each.source is not None] if _leads_somewhere(edges, wanted) else edges
        )

    def given(self, instance: Instance, register: int, step: Step | None, wanted: Wanted) -> list[Edge]:
        """The value is in the register, or inside something that is."""
        holders = [
            each for each in instance.values(register) if isinstance(each, Obj) and contains(each, wanted)
        ]
        return [Edge(step, Point(instance, register)), *[Edge(step, inside(each)) for each in holders]]

    def _through_call(self, instance: Instance, call: c.Call, holder: Obj, wanted: Wanted) -> list[Edge]:
        """The library fills its receiver, as in `list.push(x)`, or makes a holder, as `list.map(f)` does."""
        site = instance.sites[call.number]
        assert site is not None
        name = callee_name(instance, call)
        if holder in instance.values(call.receiver) or holder not in instance.values(call.result):
            is_resolve = any(isinstance(each, Sink) for each in site.callee.values)
            if not (is_resolve or label_of(site).rpartition(".")[2] in _FILLING):
                return []  # `list.includes(x)` only looks
            arguments = call.arguments[-1:] if call.method == "set" else call.arguments
            return [
                Edge(step_at(instance, call, f"handed to {name}"), Point(instance, each))
                for each in arguments
            ]
        edges = self.of_library_result(site, call, wanted, is_whole=False)
        return edges or [Edge(step_at(instance, call, f"given by {name}"), None)]

    def of_library_result(self, site: Site, call: c.Call, wanted: Wanted, is_whole: bool) -> list[Edge]:
        """The library hands on what its callbacks return, or else what it was given."""
        instance = site.instance
        step = step_at(instance, call, f"passed on by {callee_name(instance, call)}")
        callbacks = [target for inner in site.inner if not inner.is_forwarded for target in inner.targets()]
        edges = [edge for each in callbacks for edge in self.given(each, each.template.result, step, wanted)]
        if not _leads_somewhere(edges, wanted):
            registers = [call.receiver, call.spread, *call.arguments]
            edges = [
                edge for each in registers if each >= 0 for edge in self.given(instance, each, step, wanted)
            ]
        # Only an object, or a word, is sure to be the same one. `Math.abs(n)` makes a new number.
        is_same = not is_whole or any(each.is_obj or each.text for each in wanted.values)
        kept = [
            each
            for each in edges
            if is_same or (each.source is not None and each.source.instance is not instance)
        ]
        return kept if _leads_somewhere(kept, wanted) else []

    def _collected(self, holder: Obj, wanted: Wanted) -> list[Edge]:
        """A rest parameter, `arguments` and a generator are filled by no statement."""
        edges: list[Edge] = []
        for instance in all_instances(self._solver) if holder.site is None else []:
            template = instance.template
            rest = -1 if template.rest is None else template.rest.register
            if template.is_generator and instance.outcome is not None and holder in instance.outcome.values:
                edges.append(Edge(None, Point(instance, template.yields)))
            first = 0 if holder in instance.values(template.arguments) else len(template.parameters)
            for site in (
                instance.callers
                if (first == 0 and template.arguments >= 0) or holder in instance.values(rest)
                else []
            ):
                call = site.constraint
                if isinstance(call, c.Call) and (
                    holder in instance.values(rest) or holder in instance.values(template.arguments)
                ):
                    step = step_at(site.instance, call, f"passed to {function_name(template)}")
                    edges += [Edge(step, Point(site.instance, each)) for each in call.arguments[first:]]
        return edges

    def _all_fillers(self) -> dict[Value, list[tuple[Instance, c.Constraint]]]:
        """For each holder, the constraints that may put something in it."""
        if self._fillers is None:
            self._fillers = {}
            sinks: list[tuple[Sink, Instance, c.Constraint]] = []
            for template, instances in self._solver.instances.items():
                kinds = (c.MakeArray, c.MakeObject, c.Set, c.Call)
                constraints = [each for each in template.constraints() if isinstance(each, kinds)]
                for instance in instances:
                    WATCHDOG.step(1 + len(constraints) // 8)
                    for each in [each for each in constraints if instance.blocks[each.block] == DONE]:
                        for holder in _filled_by(instance, each):
                            self._fillers.setdefault(holder, []).append((instance, each))
                        callees = instance.values(each.callee) if isinstance(each, c.Call) else []
                        sinks += [(callee, instance, each) for callee in callees if isinstance(callee, Sink)]
            for holder, fillers in self._fillers.items():  # `new Promise((resolve) => resolve(x))`
                made = [inner for instance, each in fillers for inner in _executors(instance, each)]
                given = [value for inner in made for var in inner.arguments[:1] for value in var.values]
                fillers += [
                    (instance, call) for sink, instance, call in sinks if sink in given and result_of(holder)
                ]
        return self._fillers


def _executors(instance: Instance, constraint: c.Constraint) -> list[Site]:
    site = (
        instance.sites[constraint.number]
        if isinstance(constraint, c.Call) and constraint.kind == "new"
        else None
    )
    return [] if site is None else site.inner


def _filled_by(instance: Instance, constraint: c.Constraint) -> list[Value]:
    if isinstance(constraint, c.Set):
        return instance.values(constraint.target) if constraint.key >= 0 else []
    if not isinstance(constraint, c.Call):
        return instance.values(constraint.result)
    if instance.sites[constraint.number] is None or not any(
        isinstance(each, Declared) for each in instance.values(constraint.callee)
    ):
        return []
    receivers = instance.values(constraint.receiver)
    results = [each for each in instance.values(constraint.result) if each not in receivers]
    return [each for each in [*receivers, *results] if isinstance(each, (Array, Declared))]


def _leads_somewhere(edges: list[Edge], wanted: Wanted) -> bool:
    points = [each.source for each in edges if each.source is not None]
    return any(each.instance is None or wanted.is_in(each.instance, each.register) for each in points)


def contains(holder: Obj, wanted: Wanted) -> bool:
    if isinstance(holder, Array):
        held = holder.elements.values
    elif isinstance(holder, Declared):
        fulfilled = result_of(holder)
        held = [
            value
            for var in [*holder.arguments, *([] if fulfilled is None else [fulfilled])]
            for value in var.values
        ]
    else:
        return False
    return any(wanted.matches(value) for value in held)
