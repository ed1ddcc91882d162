"""Brings a module up to date in place, after an edit that left the bodies of its templates as they were.

Solutions point at templates, constraints and places. Those stay, and take the new text's positions. So all
that was solved still stands, and only the read-only statements have to be run again.
"""

from __future__ import annotations

from analysis.base.shift import Shift
from analysis.declarations.binding.file_types import FileTypes
from analysis.incremental.shifting import Shifter
from analysis.ir import constraints as c
from analysis.ir.templates import Block, Module, Template, Variable
from analysis.syntax.tree import Node


def revise(old: Module, new: Module) -> None:
    """Makes `old` equal to `new`, which has the same body but for a renaming that has been applied."""
    shifter = Shifter(Shift(old.text, new.text))
    for template in old.templates:
        if new.templates[template.number] is template:
            shifter.move(template)
    old.text, old.has_faults, old.misuses = new.text, new.has_faults, new.misuses
    old.assertions, old.is_edited = new.assertions, new.is_edited
    old.defined_names, old.assignments = new.defined_names, new.assignments
    old.probed_globals, old.type_declarations, old.digest = new.probed_globals, new.type_declarations, ""
    _move_variables(old.variables, new.variables)
    _move_variables(old.exports, new.exports)
    for constraint, later in zip(old.imports, new.imports, strict=True):
        _move_constraint(constraint, later)
    if isinstance(old.types, FileTypes) and isinstance(new.types, FileTypes):
        old.types.follow(new.types)
    for template in old.templates:
        if new.templates[template.number] is not template:
            _revise_template(template, new.templates[template.number])


def _move_variables(old: dict[str, Variable], new: dict[str, Variable]) -> None:
    for name, variable in old.items():
        variable.place.move_to(new[name].place)


def _revise_template(old: Template, new: Template) -> None:
    old.start, old.end, old.parameters_end = new.start, new.end, new.parameters_end
    old.name_place.move_to(new.name_place)
    _move_node(old.doc, new.doc)
    _move_node(old.result_annotation, new.result_annotation)
    for position, annotation in old.annotations.items():
        _move_node(annotation, new.annotations[position])
    old.parameters, old.rest, old.type_parameters = new.parameters, new.rest, new.type_parameters
    old.mentions, old.tested, old.comparisons, old.cells = (
        new.mentions,
        new.tested,
        new.comparisons,
        new.cells,
    )
    if old.has_read_only or new.has_read_only:
        old.forget_indexes()
    old.registers, old.footprint = new.registers, new.footprint
    old.calls[old.body_calls :] = new.calls[old.body_calls :]
    for block in old.blocks:
        _revise_block(old, block, new.blocks[block.number])


def _revise_block(template: Template, old: Block, new: Block) -> None:
    for index in range(old.body_length):
        _move_constraint(old.constraints[index], new.constraints[index])
    if old.exit is not None and new.exit is not None:
        _move_constraint(old.exit, new.exit)
    if len(old.constraints) > old.body_length or len(new.constraints) > old.body_length:
        old.constraints[old.body_length :] = [
            _rehomed(each, template) for each in new.constraints[old.body_length :]
        ]


def _rehomed(constraint: c.Constraint, template: Template) -> c.Constraint:
    """It must point at the calls that stay, and not at their twins."""
    if isinstance(constraint, c.Havoc):
        constraint.calls = [template.calls[call.number] for call in constraint.calls]
    elif isinstance(constraint, c.NarrowByCall):
        constraint.call = template.calls[constraint.call.number]
    return constraint


def _move_constraint(old: c.Constraint, new: c.Constraint) -> None:
    old.start, old.end = new.start, new.end
    if isinstance(old, c.Access) and isinstance(new, c.Access):
        old.name_start, old.target_start, old.target_end = new.name_start, new.target_start, new.target_end
        if isinstance(old, c.Set) and isinstance(new, c.Set):
            old.place.move_to(new.place)
    elif isinstance(old, c.Call) and isinstance(new, c.Call):
        old.callee_start, old.callee_end = new.callee_start, new.callee_end
        old.argument_spans = new.argument_spans
        if old.known_key_place is not None:
            old.known_key_place.move_to(new.key_place(old.known_key_place.path))
    elif isinstance(old, c.Load) and isinstance(new, c.Load):
        old.ready_at = new.ready_at
    elif isinstance(old, c.Operation) and isinstance(new, c.Operation):
        old.left_end, old.right_start = new.left_end, new.right_start
    elif isinstance(old, c.MakeObject) and isinstance(new, c.MakeObject):
        for entry, later in zip(old.entries, new.entries, strict=True):
            entry.place.move_to(later.place)
    elif isinstance(old, c.Import) and isinstance(new, c.Import):
        old.specifier_start, old.specifier_end = new.specifier_start, new.specifier_end
    elif isinstance(old, c.Annotate) and isinstance(new, c.Annotate):
        _move_node(old.annotation, new.annotation)


def _move_node(old: Node | None, new: Node | None) -> None:
    if old is not None and new is not None:
        old.start, old.end = new.start, new.end
