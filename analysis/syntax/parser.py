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
from analysis.syntax.parts import Concrete
from analysis.syntax.repair import misreadings
from analysis.syntax.repair.attempt import Attempt
from analysis.syntax.repair.search import Repair
from analysis.syntax.size import require_room
from analysis.syntax.tree import Function, Program, Scope, SyntaxFault

_UNMARKED: Final = "This file is not checked: it has type annotations, but no `@flow` comment at its top."
_SIGNS_OF_TYPES: Final = (":", "<", "type", "interface", "declare", "enum", " as ")


class Reading:
    """A text's statements as the grammar has them, with what had to be repaired to get there."""

    def __init__(self, concrete: Concrete, faults: list[SyntaxFault], types: FlowTypes | None) -> None:
        self.concrete = concrete
        self.faults = faults
        self.types = types  # those that were erased, if it was read as typed code
        self.unmarked_types: SyntaxFault | None = None


def parse(text: str, cursor: int = -1, memory: ParseMemory | None = None, is_typed: bool = False) -> Program:
    """`cursor` is where the user is typing, if known, and `memory` is shared by the versions of one file.

    With `is_typed`, annotations are erased without a `@flow` comment. Deep files need
    `analysis.base.stack`'s thread.
    """
    try:
        reading = read(text, cursor, memory or ParseMemory(), is_typed)
        program, source = convert(text, reading)
        return finish(program, source, reading.faults)
    except RefusalError as error:
        return refused(text, error)


def refused(text: str, error: RefusalError) -> Program:
    program = Program(text, Function(0, len(text), "module", [], []))
    program.scopes.append(Scope(0, len(text), None))
    offset = min(error.offset, len(text))
    program.refusal = SyntaxFault(offset, min(offset + 1, len(text)), error.message)
    return program


def read(text: str, cursor: int, memory: ParseMemory, is_typed: bool) -> Reading:
    """Raises RefusalError."""
    require_room(text)
    draft = misreadings.prevented(draft_of(text))
    if is_typed or dialect.has_pragma(draft):
        return _read_flow(text, draft, cursor, memory)
    repair = Repair(text, memory.attempt(javascript(), draft), [], limits.MAX_FAULTS)
    first_type = -1 if repair.attempt.is_clean else _first_type(text, repair.attempt, memory)
    if first_type >= 0:
        return _read_unmarked(text, draft, cursor, memory, first_type)
    repair.run(cursor)
    return _reading(repair, None, memory)


def _first_type(text: str, failed: Attempt, memory: ParseMemory) -> int:
    """The offset of the first annotation, if those are why it is not JavaScript. It refuses a binary file."""
    nuls = text.count("\0", failed.accepted, failed.accepted + limits.BINARY_SAMPLE)
    if "\0" in text[: limits.BINARY_SAMPLE] or nuls > limits.STRAY_NULS:
        raise RefusalError(0, "This file is not checked: it is binary, not text.")
    draft = failed.draft
    line = draft.text[draft.line_start(failed.accepted) : draft.line_end(failed.rejected)]
    if not any(sign in line for sign in _SIGNS_OF_TYPES):
        return -1
    typed = memory.attempt(tsx(), dialect.nearer_to_tsx(draft))
    if typed.rejected > failed.rejected and (
        typed.is_clean or typed.rejected > draft.line_end(failed.rejected)
    ):
        erasure = Erasure(text, typed.draft, memory.copy(typed).statements)
        if erasure.covers(failed.rejected):
            return erasure.first_offset()
    return -1


def _read_unmarked(text: str, draft: Draft, cursor: int, memory: ParseMemory, first_type: int) -> Reading:
    """Babel strips Flow's types from any file, so a package that uses Flow need not mark them."""
    try:
        reading = _read_flow(text, draft, cursor, memory)
    except RefusalError as error:
        raise RefusalError(first_type, _UNMARKED) from error
    reading.unmarked_types = SyntaxFault(first_type, first_type + 1, _UNMARKED)
    return reading


def _read_flow(text: str, draft: Draft, cursor: int, memory: ParseMemory) -> Reading:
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
    return _reading(plain, erasure.types, memory)


def _reading(repair: Repair, types: FlowTypes | None, memory: ParseMemory) -> Reading:
    attempt = repair.attempt
    if not attempt.is_clean or len(repair.faults) > limits.MAX_FAULTS:
        first = min(repair.faults, key=lambda fault: fault.start)
        raise RefusalError(
            first.start, f"This file is not checked, as it is too far from JavaScript. {first.message}"
        )
    return Reading(memory.copy(attempt).in_original(attempt.draft), repair.faults, types)


def convert(text: str, reading: Reading) -> tuple[Program, Source]:
    source = Source(text, reading.concrete.comments, reading.types or FlowTypes())
    body = statements.top_level(source, reading.concrete.statements)
    program = Program(text, Function(0, len(text), "module", [], body))
    program.is_es_module = source.is_es_module
    program.is_flow, program.unmarked_types = reading.types is not None, reading.unmarked_types
    return program, source


def finish(program: Program, source: Source, repairs: list[SyntaxFault]) -> Program:
    """Binds the names of a converted tree, and gathers its faults."""
    text = program.text
    program.comments = source.comments
    program.type_declarations = source.types.declarations
    program.is_partial = program.is_partial or len(repairs) > 0 or source.has_misplaced
    bind(program, source.log)
    source.log.settle(program)
    early = _apart_from(text, repairs, program.faults)
    program.faults = sorted([*repairs, *early], key=lambda fault: fault.start)
    program.module_faults = _apart_from(text, repairs, program.module_faults)
    program.commonjs_faults = _apart_from(text, repairs, program.commonjs_faults)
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
