"""Collects early errors, with the kind of code in which each one counts."""

from __future__ import annotations

from bisect import bisect_right

from analysis.syntax.tree import Program, SyntaxFault


class ErrorLog:
    """Strictness is settled last, as it may follow the mistake: `function f(eval) { "use strict" }`."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._always: list[SyntaxFault] = []
        self._strict: list[SyntaxFault] = []
        self._module: list[SyntaxFault] = []
        self._commonjs: list[SyntaxFault] = []
        self._proposals: list[SyntaxFault] = []
        self._strict_spans: list[tuple[int, int]] = []

    def error(self, start: int, end: int, message: str) -> None:
        self._always.append(SyntaxFault(start, end, message))

    def if_strict(self, start: int, end: int, message: str) -> None:
        self._strict.append(SyntaxFault(start, end, message))

    def if_module(self, start: int, end: int, message: str) -> None:
        self._module.append(SyntaxFault(start, end, message))

    def if_commonjs(self, start: int, end: int, message: str) -> None:
        self._commonjs.append(SyntaxFault(start, end, message))

    def if_not_compiled(self, start: int, end: int, message: str) -> None:
        self._proposals.append(SyntaxFault(start, end, message))

    def mark_strict(self, start: int, end: int) -> None:
        """Strict code that is not inside other strict code."""
        self._strict_spans.append((start, end))

    def settle(self, program: Program) -> None:
        """Sort the errors into the program's lists."""
        spans = sorted(self._strict_spans)
        starts = [span[0] for span in spans]
        for fault in self._strict:
            index = bisect_right(starts, fault.start) - 1
            is_strict = index >= 0 and fault.start < spans[index][1]
            (self._always if is_strict else self._module).append(fault)
        if program.is_es_module:
            program.faults = self._always + self._module
        else:
            program.faults, program.module_faults = self._always, self._module
        program.proposals = self._proposals
        program.commonjs_faults = sorted(self._commonjs, key=lambda fault: fault.start)[:1]  # one cause
