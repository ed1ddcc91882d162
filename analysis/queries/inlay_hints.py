"""The inferred types of parameters and results, to be shown in the text."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import InlayHint
from analysis.ir.templates import Template
from analysis.queries.file_values import FileValues
from analysis.types import tree
from analysis.types.printing import text_of
from analysis.types.simplifying import keys_only

_WIDTH: Final = 32  # a longer hint pushes the code out of sight; the hover has the rest


def inlay_hints(file_values: FileValues, start: int, end: int) -> list[InlayHint]:
    hints: list[InlayHint] = []
    for template in file_values.module.templates[1:]:
        if template.start <= end and start <= template.parameters_end and not template.is_implied:
            for offset, type in _types(file_values, template):
                if start <= offset <= end and _is_informative(type):
                    hints.append(InlayHint(offset, ": " + _shortened(type)))
    return sorted(hints, key=lambda hint: hint.offset)


def _types(file_values: FileValues, template: Template) -> list[tuple[int, tree.Type]]:
    """Not those that are written already, nor a callback's result, which is in plain sight."""
    reader = file_values.reader()
    parameters = template.parameters + ([] if template.rest is None else [template.rest])
    types = [
        (parameter.end, reader.register(template, parameter.bound, 1))
        for position, parameter in enumerate(parameters)
        if position not in template.annotations
    ]
    has_parentheses = file_values.module.text[template.parameters_end - 1 : template.parameters_end] == ")"
    is_shown = template.kind in ("function", "arrow", "method") and not template.is_callback
    if has_parentheses and is_shown and template.result_annotation is None:
        types.append((template.parameters_end, reader.result(template, 1)))
    return types


def _is_informative(type: tree.Type) -> bool:
    if isinstance(type, tree.Named) and type.name == "Promise":
        return type.arguments != (tree.UNKNOWN,)
    return type not in (tree.UNKNOWN, tree.UNDEFINED, tree.VOID)


def _shortened(type: tree.Type) -> str:
    text = text_of(type)
    if len(text) > _WIDTH:
        text = text_of(keys_only(type))
    return text if len(text) <= _WIDTH else text[: _WIDTH - 1].rstrip() + "…"
