"""The registers that hold one value: its refinements, and its captures by inner functions."""

from __future__ import annotations

from typing import Final

from analysis.ir.constraints import Annotate, Constraint, Derivation, Load
from analysis.ir.templates import Template

# Steps back from one register. With no limit, a long `switch` would take quadratic time.
_MOST_REFINEMENTS: Final = 60


def sole_definition(template: Template, register: int) -> Constraint | None:
    """None where ways meet, or for a parameter."""
    definitions = template.definitions(register)
    return definitions[0] if len(definitions) == 1 else None


def unrefined(template: Template, register: int, through: tuple[type, ...]) -> int:
    """The register that this one is made from by constraints of these kinds, and nothing else."""
    for _ in range(_MOST_REFINEMENTS):
        definition = sole_definition(template, register)
        if not isinstance(definition, (Derivation, Annotate)) or not isinstance(definition, through):
            break
        register = definition.source
    return register


def source_of(template: Template, register: int) -> tuple[Template, int]:
    """The register that this one is a refinement or a capture of."""
    for _ in range(_MOST_REFINEMENTS):
        register = unrefined(template, register, (Derivation, Annotate))
        load = sole_definition(template, register)
        if not isinstance(load, Load):
            break
        template, register = template.outer(load.hops), load.register
    return template, register


def is_captured(template: Template, register: int) -> bool:
    """Is it an outer function's variable?"""
    return source_of(template, register)[0] is not template


def refinements(template: Template, first: int, through: tuple[type, ...]) -> list[int]:
    """The register, and all to which constraints of these kinds pass its values on."""
    registers = [first]
    for register in registers:
        for reader in template.readers(register):
            is_passed_on = isinstance(reader, (Derivation, Annotate)) and reader.source == register
            if is_passed_on and isinstance(reader, through) and reader.result not in registers:
                registers.append(reader.result)
    return registers


def enclosing(template: Template) -> list[Template]:
    """Itself, then each function around it."""
    return [template] if template.parent is None else [template, *enclosing(template.parent)]
