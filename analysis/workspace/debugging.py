"""`weir debug`: a file's constraints, its solution, and what became of each failing use."""

from __future__ import annotations

import json
import os
from typing import Final

from analysis.base.answers import CannotRun
from analysis.base.lines import Lines
from analysis.faults import needs
from analysis.faults.fault import Fault
from analysis.graph.instances import DEAD, Instance
from analysis.graph.values import ABSENT, OUTSIDE, Accessor, Array, Closure, Declared, Obj, Value
from analysis.ir import printing
from analysis.project.disk.reading import Unreadable
from analysis.rules.support.context import Context
from analysis.rules.support.triage import code_of
from analysis.workspace.batch import files_in, require_good_settings
from analysis.workspace.project import Project
from analysis.workspace.solved import Solved

_NEEDS: Final = {
    needs.OBJECT: "to be an object",
    needs.MEMBER: "a property '{}'",
    needs.CALL: "to be a function",
    needs.CONSTRUCT: "to be a constructor",
    needs.ITERATE: "to be iterable",
    needs.NUMBER: "to be a number",
    needs.TEXT: "to be text",
    needs.KEYS: "to have keys",
    needs.DECLARED: "the declared type of '{}'",
    needs.ACCEPTED: "to pass its function's check",
}
DEBUG_VIEWS: Final = ("ir", "solution", "faults")


def debug(view: str, path: str) -> str:
    if os.path.isdir(path):
        raise CannotRun(f"'{path}' is a folder; this command takes one file.")
    project, file = Project(), files_in([path])[0]
    require_good_settings(project, file)
    try:
        source = project.sources.get(file)
    except Unreadable as error:
        raise CannotRun(f"{path}: {error}") from error
    return Views(project, Solved(project, source).finish()).show(view)


class Views:
    def __init__(self, project: Project, solved: Solved) -> None:
        self._project = project
        self._solved = solved
        self._module = solved.module
        self._lines: dict[str, Lines] = {}

    def show(self, view: str) -> str:
        lines = self._ir() if view == "ir" else self._solution() if view == "solution" else self._faults()
        return "".join([line + "\n" for line in lines])

    def _at(self, instance: Instance | None, offset: int) -> str:
        module = self._module if instance is None else instance.template.module
        if module.path not in self._lines:
            self._lines[module.path] = Lines(module.text)
        line, column = self._lines[module.path].position(offset)
        return (
            f"{'' if module is self._module else os.path.basename(module.path) + ':'}{line + 1}:{column + 1}"
        )

    def _ir(self) -> list[str]:
        return [
            text if offset < 0 else f"{text:<56} ; {self._at(None, offset)}"
            for template in self._module.templates
            for text, offset in printing.lines_of(template)
        ]

    def _solution(self) -> list[str]:
        lines: list[str] = []
        for template in self._module.templates:
            for instance in self._solved.solver.instances.get(template, []):
                lines.append(f"{printing.heading(template)}, {self._context(instance)}")
                dead = [
                    f"b{each.number}"
                    for each in printing.blocks_of(template)
                    if instance.blocks[each.number] == DEAD
                ]
                lines += [f"  dead: {', '.join(dead)}"] if dead else []
                for register in range(len(instance.variables)):
                    values = instance.values(register)
                    lines += [f"  r{register}: {self._values(values)}"] if values else []
        return lines

    def _context(self, instance: Instance) -> str:
        if instance.is_shared:
            return "open to callers out of view" if instance.is_open else "shared by its remaining calls"
        site = instance.creator
        return (
            "the top level"
            if site is None
            else f"for the call at {self._at(site.instance, site.constraint.start)}"
        )

    def _faults(self) -> list[str]:
        solved = self._solved
        is_strict = self._project.settings.for_file(self._module.path).strict
        context = Context(
            solved.program, self._module, solved.solver, solved.queries(self._project), is_strict
        )
        faults = [
            each
            for each in context.blame.examined
            if each.reason is not None and context.is_here(each.instance)
        ]
        faults += [
            each
            for each in context.blame.examined
            if each.reason is not None and each.is_needed and not context.is_here(each.instance)
        ]
        faults.sort(key=lambda each: (not context.is_here(each.instance), each.start))
        return list(dict.fromkeys([self._fault(each) for each in faults]))

    def _fault(self, fault: Fault) -> str:
        assert fault.reason is not None
        need = (
            f"needs {_NEEDS[fault.need]}".format(fault.name) if fault.cause is None else "fails in the callee"
        )
        what = f"`{fault.text()}` {need}, and holds {self._values(fault.values)}"
        reason = f"{fault.reason.name.lower().replace('_', '-')}: {fault.reason.value}"
        return f"{self._at(fault.instance, fault.start)} {code_of(fault)}: {what}\n  {reason}"

    def _values(self, values: list[Value]) -> str:
        return " | ".join([self._value(value) for value in values])

    def _value(self, value: Value) -> str:
        if isinstance(value, Declared):
            return f"declared {value.label or value.kind}"
        if isinstance(value, Closure):
            return f"function {value.name}".strip() + f"@{self._at(value.parent, value.template.start)}"
        if isinstance(value, Obj):
            kind = "array" if isinstance(value, Array) else value.maker.name if value.maker else value.kind
            return kind + ("" if value.site is None else f"@{self._at(value.owner, value.site.start)}")
        if value is OUTSIDE or value is ABSENT or isinstance(value, Accessor):
            return "outside" if value is OUTSIDE else "absent" if value is ABSENT else "accessor"
        if value.text is not None:
            return json.dumps(value.text) if value.kind == "string" else value.text
        return f"weak {value.kind}" if value.is_weak else value.kind
