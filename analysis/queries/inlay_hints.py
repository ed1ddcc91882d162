"""The inferred types of parameters and results, to be shown in the text."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import InlayHint
from analysis.ir.templates import Template
from analysis.queries.file_values import FileValues

_WIDTH: Final = 32  # a longer hint pushes the code out of sight; the hover has the rest
_UNINFORMATIVE: Final = ("unknown", "undefined", "void", "Promise<unknown>")


def inlay_hints(file_values: FileValues, start: int, end: int) -> list[InlayHint]:
    hints: list[InlayHint] = []
    for template in file_values.module.templates[1:]:
        if template.start <= end and start <= template.parameters_end:
            for offset, type in _types(file_values, template):
                if start <= offset <= end and type not in _UNINFORMATIVE:
                    hints.append(InlayHint(offset, ": " + _shortened(type)))
    return sorted(hints, key=lambda hint: hint.offset)


def _types(file_values: FileValues, template: Template) -> list[tuple[int, str]]:
    """Not those that are written already, nor a callback's result, which is in plain sight."""
    printer = file_values.printer()
    parameters = template.parameters + ([] if template.rest is None else [template.rest])
    types = [
        (parameter.end, printer.register(template, parameter.bound, 1))
        for position, parameter in enumerate(parameters)
        if position not in template.annotations
    ]
    has_parentheses = file_values.module.text[template.parameters_end - 1 : template.parameters_end] == ")"
    is_shown = template.kind in ("function", "arrow", "method") and not template.is_callback
    if has_parentheses and is_shown and template.result_annotation is None:
        types.append((template.parameters_end, printer.result(template, 1)))
    return types


def _shortened(type: str) -> str:
    if len(type) > _WIDTH:
        type = _keys_only(type)
    return type if len(type) <= _WIDTH else type[: _WIDTH - 1].rstrip() + "…"


def _keys_only(type: str) -> str:
    """`{ a: number; b: string }[]` becomes `{ a, b }[]`."""
    kept: list[str] = []
    depth, is_in_member_type = 0, False
    for character in type:
        depth += (character == "{") - (character == "}")
        if depth == 1 and character == ":":
            is_in_member_type = True
        elif is_in_member_type and (depth == 0 or (depth == 1 and character == ";")):
            kept.append("," if depth else " }")
            is_in_member_type = False
        elif not is_in_member_type:
            kept.append(character)
    return "".join(kept)
