"""The typing rule of each constructor and combinator."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.inference.arrows.consistency import Clash
from analysis.inference.arrows.simplification import simplified
from analysis.inference.arrows.terms import (
    TOP,
    UNKNOWN,
    ArrowType,
    Subtyping,
    Term,
    loop,
    named,
    tuple_of,
    variable,
)


class Misfit:
    """Why a composition has no type."""

    def __init__(self, position: int, problem: str) -> None:
        self.position = position  # of the operand that does not fit
        self.problem = problem  # the end of a sentence about it


def _plain(takes: Term, gives: Term, is_async: bool = False) -> ArrowType:
    return ArrowType(takes, gives, [], [], is_async)


_A: Final[Term] = variable("a")
_B: Final[Term] = variable("b")
IDENTITY: Final[ArrowType] = _plain(_A, _A)
UNANNOTATED: Final[ArrowType] = _plain(TOP, UNKNOWN)
UNFOLLOWED: Final[ArrowType] = _plain(UNKNOWN, UNKNOWN, True)
CONSTANTS: Final[dict[str, ArrowType]] = {
    "id": IDENTITY,
    "delay": _plain(_A, _A, True),
    "elem": _plain(TOP, named(["Elem"])),
    "event": _plain(named(["Elem"]), named(["Event"]), True),
}


def ajax(conf: ArrowType, response: ArrowType) -> ArrowType:
    errors = [*conf.errors, *response.errors, named(["AjaxError"])]
    return ArrowType(conf.takes, response.gives, conf.constraints + response.constraints, errors, True)


def split(count: int) -> ArrowType:
    return _plain(_A, tuple_of([_A] * count))


def nth(count: int) -> ArrowType:
    return _plain(tuple_of([TOP] * (count - 1) + [_A]), _A)


def _apart(operands: list[ArrowType]) -> list[ArrowType]:
    return [operand.renamed(str(at)) for at, operand in enumerate(operands)]


def _linked(type: ArrowType, operands: list[ArrowType], links: list[list[Subtyping]]) -> ArrowType | Misfit:
    """Adds each operand's links to the type in turn, so that a clash is blamed on the first that has one."""
    constraints = [pair for operand in operands for pair in operand.constraints]
    result = type
    for position, added in enumerate(links):
        constraints += added
        try:
            result = simplified(ArrowType(type.takes, type.gives, constraints, type.errors, type.is_async))
        except Clash as clash:
            return Misfit(position, str(clash))
    return result


def _errors(operands: list[ArrowType]) -> list[Term]:
    return [error for operand in operands for error in operand.errors]


def _seq(operands: list[ArrowType]) -> ArrowType | Misfit:
    chain = operands[0]
    for position in range(1, len(operands)):
        pair = _apart([chain, operands[position]])
        first, second = pair[0], pair[1]
        type = ArrowType(first.takes, second.gives, [], _errors(pair), first.is_async or second.is_async)
        longer = _linked(type, pair, [[(first.gives, second.takes)]])
        if isinstance(longer, Misfit):
            return Misfit(position, longer.problem)
        chain = longer
    return chain


def _all(operands: list[ArrowType]) -> ArrowType | Misfit:
    parts = _apart(operands)
    takes, gives = tuple_of([part.takes for part in parts]), tuple_of([part.gives for part in parts])
    type = ArrowType(takes, gives, [], _errors(parts), any(part.is_async for part in parts))
    return _linked(type, parts, [[]])


def _any(operands: list[ArrowType]) -> ArrowType | Misfit:
    for position, operand in enumerate(operands):
        if not operand.is_async:
            return Misfit(position, "can finish without waiting for an event, which 'any' does not allow")
    parts = _apart(operands)
    links = [[(_A, part.takes), (part.gives, _B)] for part in parts]
    return _linked(ArrowType(_A, _B, [], _errors(parts), True), parts, links)


def _try(operands: list[ArrowType]) -> ArrowType | Misfit:
    if len(operands) != 3:
        return UNFOLLOWED
    parts = _apart(operands)
    attempt, success, failure = parts[0], parts[1], parts[2]
    type = ArrowType(attempt.takes, _B, [], _errors(parts[1:]), success.is_async and failure.is_async)
    on_success = [(attempt.gives, success.takes), (success.gives, _B)]
    on_failure = [(error, failure.takes) for error in attempt.errors] + [(failure.gives, _B)]
    return _linked(type, parts, [[], on_success, on_failure])


def _catch(operands: list[ArrowType]) -> ArrowType | Misfit:
    result = _try([operands[0], IDENTITY, *operands[1:]])
    return Misfit(1, result.problem) if isinstance(result, Misfit) else result


def _repeat(operands: list[ArrowType]) -> ArrowType | Misfit:
    body = _apart(operands)[0]
    type = ArrowType(body.takes, _B, [], body.errors, True)
    result = _linked(type, [body], [[(body.gives, loop(_A, _B))], [(_A, body.takes)]])
    if not isinstance(result, Misfit):
        return result
    if result.position == 0:
        return Misfit(0, f"gives {operands[0].gives.text}, but 'repeat' needs <loop: _, halt: _>")
    return Misfit(0, result.problem + " when it is repeated")


def _noemit(operands: list[ArrowType]) -> ArrowType | Misfit:
    inner = operands[0]
    return ArrowType(inner.takes, inner.gives, inner.constraints, inner.errors, True)


def _remember(operands: list[ArrowType]) -> ArrowType | Misfit:
    both = _all([operands[0], IDENTITY])
    return both if isinstance(both, Misfit) else _seq([split(2), both, nth(2)])


# Each takes one operand or more.
COMBINATORS: Final[dict[str, Callable[[list[ArrowType]], ArrowType | Misfit]]] = {
    "seq": _seq,
    "all": _all,
    "any": _any,
    "try": _try,
    "catch": _catch,
    "repeat": _repeat,
    "noemit": _noemit,
    "remember": _remember,
}
