"""Text to a bound tree. Any text gives a Program: what is wrong with it is in `faults` or `refusal`."""

from __future__ import annotations

from typing import Final

from analysis.syntax import limits
from analysis.syntax.binder import bind
from analysis.syntax.convert import statements
from analysis.syntax.convert.source import FlowTypes, Source
from analysis.syntax.draft import Draft, draft_of
from analysis.syntax.flow import dialect
from analysis.syntax.flow.erasure import Erasure
from analysis.syntax.grammar import javascript, tsx
from analysis.syntax.limits import RefusalError
from analysis.syntax.memory import ParseMemory
from analysis.syntax.repair import misreadings
from analysis.syntax.repair.attempt import Attempt
from analysis.syntax.repair.search import Repair
from analysis.syntax.size import require_room
from analysis.syntax.tree import Function, Program, Scope, SyntaxFault

_SIGNS_OF_TYPES: Final = (":", "<", "type", "interface", "declare", "enum", " as ")


def parse(text: str, cursor: int = -1, memory: ParseMemory | None = None) -> Program:
    """`cursor` is where the user is typing, if known, and `memory` is shared by the versions of one file.

    Deep files need `analysis.base.stack`'s thread.
    """
    try:
        return _parse(text, cursor, memory or ParseMemory())
    except RefusalError as error:
        program = Program(text, Function(0, len(text), "module", [], []))
        program.scopes.append(Scope(0, len(text), None))
        offset = min(error.offset, len(text))
        program.refusal = SyntaxFault(offset, min(offset + 1, len(text)), error.message)
        return program


def _parse(text: str, cursor: int, memory: ParseMemory) -> Program:
    require_room(text)
    draft = misreadings.prevented(draft_of(text))
    if dialect.has_pragma(draft):
        return _parse_flow(text, draft, cursor, memory)
    repair = Repair(text, memory.attempt(javascript(), draft), [], limits.MAX_FAULTS)
    if not repair.attempt.is_clean:
        _refuse_other_languages(text, repair.attempt, memory)
    repair.run(cursor)
    return _build(repair, None, memory)


def _refuse_other_languages(text: str, failed: Attempt, memory: ParseMemory) -> None:
    nuls = text.count("\0", failed.accepted, failed.accepted + limits.BINARY_SAMPLE)
    if "\0" in text[: limits.BINARY_SAMPLE] or nuls > limits.STRAY_NULS:
        raise RefusalError(0, "This file is not checked: it is binary, not text.")
    draft = failed.draft
    line = draft.text[draft.line_start(failed.accepted) : draft.line_end(failed.rejected)]
    if not any(sign in line for sign in _SIGNS_OF_TYPES):
        return
    typed = memory.attempt(tsx(), dialect.nearer_to_tsx(draft))
    if typed.rejected > failed.rejected and (
        typed.is_clean or typed.rejected > draft.line_end(failed.rejected)
    ):
        erasure = Erasure(text, typed.draft, memory.copy(typed).statements)
        if erasure.covers(failed.rejected):
            message = "This file is not checked: it has type annotations, but no `@flow` comment at its top."
            raise RefusalError(erasure.first_offset(), message)


def _parse_flow(text: str, draft: Draft, cursor: int, memory: ParseMemory) -> Program:
    typed = Repair(
        text, memory.attempt(tsx(), dialect.nearer_to_tsx(draft)), [dialect.guesses], limits.MAX_BENT_TYPES
    )
    typed.run(cursor)
    erasure = Erasure(text, typed.attempt.draft, memory.copy(typed.attempt).statements)
    plain = Repair(text, memory.attempt(javascript(), erasure.javascript()), [], limits.MAX_FAULTS)
    plain.faults = [fault for fault in typed.faults if not erasure.covers(fault.start)]
    if typed.attempt.is_clean:
        plain.run(-1)
    is_beyond_us = len(plain.faults) > limits.MAX_FLOW_FAULTS or (
        plain.faults and dialect.has_own_statements(draft)
    )
    if is_beyond_us or not typed.attempt.is_clean:
        offset = (plain.faults or typed.faults)[0].start
        raise RefusalError(offset, "This file is not checked: it has Flow syntax that Weir can't read.")
    return _build(plain, erasure.types, memory)


def _build(repair: Repair, flow_types: FlowTypes | None, memory: ParseMemory) -> Program:
    text, attempt = repair.text, repair.attempt
    if not attempt.is_clean or len(repair.faults) > limits.MAX_FAULTS:
        first = min(repair.faults, key=lambda fault: fault.start)
        raise RefusalError(
            first.start, f"This file is not checked, as it is too far from JavaScript. {first.message}"
        )
    concrete = memory.copy(attempt).in_original(attempt.draft)
    types = flow_types or FlowTypes()
    source = Source(text, concrete.comments, types)
    body = statements.top_level(source, concrete.statements)
    program = Program(text, Function(0, len(text), "module", [], body))
    program.comments = source.comments
    program.is_es_module = source.is_es_module
    program.type_declarations = types.declarations
    program.is_flow = flow_types is not None
    program.is_partial = len(repair.faults) > 0 or source.has_misplaced
    bind(program, source.log)
    source.log.settle(program)
    early = _apart_from(text, repair.faults, program.faults)
    program.faults = sorted([*repair.faults, *early], key=lambda fault: fault.start)
    program.module_faults = _apart_from(text, repair.faults, program.module_faults)
    program.commonjs_faults = _apart_from(text, repair.faults, program.commonjs_faults)
    return program


def _apart_from(text: str, repairs: list[SyntaxFault], early: list[SyntaxFault]) -> list[SyntaxFault]:
    """An early error on a repaired line is likely to be the repair's doing."""
    lines = {text.rfind("\n", 0, fault.start) for fault in repairs}
    kept = {
        fault.start: fault
        for fault in reversed(early)  # and of several at one place, the first is the cause
        if not lines or text.rfind("\n", 0, fault.start) not in lines
    }
    return sorted(kept.values(), key=lambda fault: fault.start)
