"""Works out an arrow's type from the values that the solver found for its operands."""

from __future__ import annotations

from typing import Final

from analysis.graph.values import Closure, Value, Var
from analysis.inference.arrows import combinators
from analysis.inference.arrows.annotations import Unreadable, annotations_in, parse_arrow, parse_value
from analysis.inference.arrows.combinators import COMBINATORS, CONSTANTS, UNANNOTATED, UNFOLLOWED, Misfit
from analysis.inference.arrows.consistency import Clash
from analysis.inference.arrows.library import Arrow
from analysis.inference.arrows.simplification import simplified
from analysis.inference.arrows.terms import ArrowType, TooLarge
from analysis.ir.templates import Template

# Ways to choose one arrow for each operand. Past it, the composition counts as unknown.
_CHOICES: Final = 16


def types_of(wanted: Arrow) -> list[ArrowType]:
    """One type for each choice of operands that fits. If none does, `misfit` is set and it is unknown."""
    pending = [wanted]
    entered: set[Arrow] = set()
    while pending:  # a loop, as chains can be long
        arrow = pending[-1]
        if arrow.types is None and arrow not in entered:
            entered.add(arrow)
            pending += [part for part in parts_of(arrow) if isinstance(part, Arrow) and part not in entered]
        elif pending.pop().types is None:
            _settle(arrow)
    return wanted.types or [UNFOLLOWED]


def parts_of(arrow: Arrow) -> list[Value]:
    return [value for operand in arrow.operands() for value in operand.values]


def show(arrow: Arrow) -> list[str]:
    return [f"Arrow<{type.show()}>" for type in types_of(arrow)]


def _settle(arrow: Arrow) -> None:
    try:
        outcomes = _outcomes(arrow)
    except TooLarge:
        outcomes = []
    arrow.types = _distinct([outcome for outcome in outcomes if isinstance(outcome, ArrowType)])
    first = outcomes[0] if outcomes and not arrow.types else None
    arrow.misfit = first if isinstance(first, Misfit) else None


def _distinct(types: list[ArrowType]) -> list[ArrowType]:
    return list({f"{type.show()} {type.is_async}": type for type in types}.values())


def _outcomes(arrow: Arrow) -> list[ArrowType | Misfit]:
    name, operands = arrow.name, arrow.operands()
    if name in CONSTANTS:
        return [CONSTANTS[name]]
    if not operands or arrow.call.further is not None:
        return []
    if name in ("lift", "ajax"):
        return [_annotated(name, function) for function in operands[0].values]
    if name in ("split", "nth"):
        count = operands[0].position
        return [] if count < 1 else [combinators.split(count) if name == "split" else combinators.nth(count)]
    choices: list[list[ArrowType]] = [[]]
    for operand in operands:
        choices = [[*choice, type] for type in _alternatives(operand) for choice in choices]
        if len(choices) > _CHOICES:
            return []
    return [COMBINATORS[name](choice) for choice in choices]


def _alternatives(operand: Var) -> list[ArrowType]:
    """An arrow that is a part of itself has no type yet, and so is unknown there."""
    types: list[ArrowType] = []
    for value in operand.values:
        if not value.is_nothing:
            types += (value.types if isinstance(value, Arrow) else None) or [UNFOLLOWED]
    return _distinct(types) or [UNFOLLOWED]


def _annotated(name: str, function: Value) -> ArrowType | Misfit:
    written = annotations_in(_own_code(function.template)) if isinstance(function, Closure) else {}
    try:
        if name == "lift":
            return simplified(parse_arrow(written["arrow"])) if "arrow" in written else UNANNOTATED
        conf = parse_value(written["conf"]) if "conf" in written else UNANNOTATED
        response = parse_value(written["resp"]) if "resp" in written else UNANNOTATED
        return simplified(combinators.ajax(conf, response))
    except Unreadable as unreadable:
        return Misfit(0, f"has an annotation that can't be read: {unreadable}")
    except Clash as clash:
        return Misfit(0, f"has an annotation that {clash}")


def _own_code(template: Template) -> str:
    """Its text, without that of the functions inside it."""
    module, start = template.module, template.start
    pieces: list[str] = []
    inner = sorted([(each.start, each.end) for each in module.templates if each.parent is template])
    for inner_start, inner_end in inner:
        pieces.append(module.text[start:inner_start])
        start = max(start, inner_end)
    return " ".join([*pieces, module.text[start : template.end]])
