"""What a component's source says of its props: how it gets them, and its `propTypes`."""

from __future__ import annotations

from analysis.graph.values import Closure, Obj
from analysis.inference.solver import Solver
from analysis.ir.constraints import Entry, Get, MakeObject
from analysis.ir.templates import Template
from analysis.tracing.registers import sole_definition, source_of


class PropType:
    def __init__(self, entry: Entry, is_required: bool) -> None:
        self.entry = entry
        self.is_required = is_required


def prop_types(solver: Solver, component: Closure) -> list[PropType]:
    found: list[PropType] = []
    for field in solver.rows.find(component, "propTypes"):
        for table in field.values:
            if isinstance(table, Obj) and isinstance(table.site, MakeObject) and table.owner is not None:
                for entry in [each for each in table.site.entries if each.name]:
                    checker = sole_definition(table.owner.template, entry.source)
                    found.append(PropType(entry, isinstance(checker, Get) and checker.name == "isRequired"))
    return found


def components_with_props(solver: Solver, template: Template, register: int) -> list[Closure]:
    """Those whose props the register would hold: it is their first parameter, or their `this.props`."""
    owner, source = source_of(template, register)
    if owner.parameters and source in (owner.parameters[0].register, owner.parameters[0].bound):
        return solver.closures.get(owner, [])
    read = sole_definition(owner, source)
    if not isinstance(read, Get) or read.name != "props":
        return []
    makers = [each.maker for each in solver.values_of(owner, read.target) if isinstance(each, Obj)]
    return list(dict.fromkeys([maker for maker in makers if maker is not None]))
