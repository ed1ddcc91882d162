"""A swap, and what the ways of finding one share."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Span
from analysis.ir.constraints import Call
from analysis.ir.templates import Template

POSITIONS: Final = 4  # later arguments are too rarely mixed up to be worth the work
SHORTEST_NAME: Final = 3  # letters; shorter names match by chance
_LONGEST_PATH: Final = 60  # a longer argument is no plain variable or property


class Swap:
    """An argument, and its neighbour that would suit its parameter."""

    def __init__(self, call: Call, name: str, declared: Span | None, wanted_at: int, found_at: int) -> None:
        self.call = call
        self.name = name  # of the parameter that gets the wrong argument
        self.declared = declared
        self.wanted_at = wanted_at  # its position
        self.found_at = found_at  # and of the argument that would suit it


def swap_in(call: Call, callee: Template, wanted_at: int, found_at: int) -> Swap:
    parameter = callee.parameters[wanted_at]
    declared = Span(callee.module.path, parameter.start, parameter.end)
    return Swap(call, parameter.name, declared, wanted_at, found_at)


def are_numbered(callee: Template, first: int, second: int) -> bool:
    """`node1` and `node2`, or `bodyA` and `bodyB`."""
    return callee.parameters[first].name[:-1] == callee.parameters[second].name[:-1] != ""


def name_of(template: Template, call: Call, position: int) -> str:
    """The argument's last name, if it is a variable or a property."""
    start, end = call.argument_spans[position]
    return template.module.text[start:end].rpartition(".")[2] if end - start < _LONGEST_PATH else ""
