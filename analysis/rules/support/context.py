"""All that a rule may look at: one file, its solution and its surroundings."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Span
from analysis.faults.blame import Blame
from analysis.faults.certainty import Certainty
from analysis.faults.fault import Fault, excerpt
from analysis.graph.instances import DONE, Instance
from analysis.graph.values import Value
from analysis.inference.solver import Solver
from analysis.ir.constraints import Constraint
from analysis.ir.templates import Module, Template
from analysis.rules.support.constraint_index import ConstraintIndex
from analysis.rules.support.endings import Endings
from analysis.rules.support.project_queries import ProjectQueries
from analysis.rules.support.triage import code_of
from analysis.syntax.tree import Function, Program
from analysis.types.fitting import shortened
from analysis.types.primitives import PRIMITIVE_KINDS
from analysis.types.printing import text_of
from analysis.types.reading import Reader
from analysis.types.tree import Keyword

_BRIEF: Final = 60  # a longer type is shown with fewer members


class Context:
    def __init__(
        self, program: Program, module: Module, solver: Solver, project: ProjectQueries, is_strict: bool
    ) -> None:
        self.program = program
        self.module = module
        self.solver = solver
        self.project = project
        self.is_strict = is_strict
        self.certainty = Certainty(solver, module, project)
        self.blame = Blame(solver, module, self.certainty, is_strict)
        self._shown: dict[tuple[tuple[Value, ...], bool], str] = {}
        self.index = ConstraintIndex(module)
        self._endings: dict[Function, Endings] = {}
        self._faults: dict[str, list[Fault]] = {}
        for fault in self.blame.assign():
            self._faults.setdefault(code_of(fault), []).append(fault)

    def faults(self, code: str) -> list[Fault]:
        """Those that are blamed on this file, and fall to the rule."""
        return self._faults.get(code, [])

    def instances(self, template: Template) -> list[Instance]:
        return self.solver.instances.get(template, [])

    def running(self, template: Template, constraint: Constraint) -> list[Instance]:
        """The instances that reach the constraint."""
        return [each for each in self.instances(template) if each.blocks[constraint.block] == DONE]

    def endings(self, function: Function) -> Endings:
        if function not in self._endings:
            self._endings[function] = Endings(function)
        return self._endings[function]

    def is_here(self, instance: Instance) -> bool:
        return instance.template.module is self.module

    def span(self, start: int, end: int) -> Span:
        return Span(self.module.path, start, end)

    def span_of(self, part: Fault | Constraint) -> Span:
        return self.span(part.start, part.end)

    def text(self, start: int, end: int) -> str:
        return excerpt(self.module.text, start, end)

    def show(self, values: list[Value], is_tag: bool = False) -> str:
        """A type, short enough for a message, and with an article where a sentence needs one."""
        key = (tuple(values), is_tag)
        if key not in self._shown:  # a table of thousands of names may be misread as many times
            self._shown[key] = self._show(values, is_tag)
        return self._shown[key]

    def _show(self, values: list[Value], is_tag: bool) -> str:
        reader = Reader(self.solver, self.solver.values_of)
        type = reader.values(values, 1, is_tag)
        if isinstance(type, Keyword) and type.name in PRIMITIVE_KINDS:
            return "a " + type.name
        shown = text_of(type)
        return shown if len(shown) <= _BRIEF else shortened(text_of(reader.values(values, 2, is_tag)))
