"""Moves the positions in the templates that an edit has left alone."""

from __future__ import annotations

from analysis.base.shift import Shift
from analysis.declarations.model import Place
from analysis.ir import constraints as c
from analysis.ir.templates import Parameter, Template
from analysis.syntax.tree import Node


class Shifter:
    def __init__(self, shift: Shift) -> None:
        _, self._from, new_end = shift.stretch()
        self._distance = new_end - self._from
        self._moved: set[object] = set()  # a comment or a place may be shared

    def move(self, template: Template) -> None:
        is_affected = template.end > self._from
        for capture in [] if template.footprint is None else template.footprint.captures:
            is_affected = is_affected or capture.ready_at >= self._from
            capture.declared_at, capture.ready_at = self._at(capture.declared_at), self._at(capture.ready_at)
        if is_affected and self._distance != 0:
            self._head(template)
            for block in template.blocks:
                for constraint in block.constraints:
                    self._constraint(constraint)
                if block.exit is not None:
                    self._constraint(block.exit)

    def _at(self, offset: int) -> int:
        return offset + self._distance if offset >= self._from else offset

    def _head(self, template: Template) -> None:
        template.start, template.end = self._at(template.start), self._at(template.end)
        template.parameters_end = self._at(template.parameters_end)
        self._place(template.name_place)
        self._node(template.doc)
        self._node(template.result_annotation)
        for annotation in template.annotations.values():
            self._node(annotation)
        for parameter in template.parameters:
            self._parameter(parameter)
        self._parameter(template.rest)
        template.mentions = {self._at(offset): register for offset, register in template.mentions.items()}
        for comparison in template.comparisons:
            comparison.start, comparison.end = self._at(comparison.start), self._at(comparison.end)

    def _constraint(self, each: c.Constraint) -> None:
        each.start, each.end = self._at(each.start), self._at(each.end)
        if isinstance(each, c.Access):
            each.name_start = self._at(each.name_start)
            each.target_start, each.target_end = self._at(each.target_start), self._at(each.target_end)
            if isinstance(each, c.Set):
                self._place(each.place)
        elif isinstance(each, c.Call):
            each.callee_start, each.callee_end = self._at(each.callee_start), self._at(each.callee_end)
            each.argument_spans = [(self._at(start), self._at(end)) for start, end in each.argument_spans]
            if each.known_key_place is not None:
                self._place(each.known_key_place)
        elif isinstance(each, c.Load):
            each.ready_at = self._at(each.ready_at)
        elif isinstance(each, c.Operation):
            each.left_end, each.right_start = self._at(each.left_end), self._at(each.right_start)
        elif isinstance(each, c.MakeObject):
            for entry in each.entries:
                self._place(entry.place)
        elif isinstance(each, c.Import):
            each.specifier_start = self._at(each.specifier_start)
            each.specifier_end = self._at(each.specifier_end)
        elif isinstance(each, c.Annotate):
            self._node(each.annotation)

    def _parameter(self, parameter: Parameter | None) -> None:
        if parameter is not None:
            parameter.start, parameter.end = self._at(parameter.start), self._at(parameter.end)

    def _place(self, place: Place) -> None:
        if place not in self._moved:
            self._moved.add(place)
            place.move_to(Place(place.path, self._at(place.start), self._at(place.end)))

    def _node(self, node: Node | None) -> None:
        if node is not None and node not in self._moved:
            self._moved.add(node)
            node.start, node.end = self._at(node.start), self._at(node.end)
