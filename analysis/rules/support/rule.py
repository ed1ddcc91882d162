"""What a rule is."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from typing import TYPE_CHECKING

from analysis.base.answers import Action, Edit, Related, Span
from analysis.base.spelling import is_sure_slip
from analysis.rules.support.respelling import respelt
from analysis.syntax.tree import Program

if TYPE_CHECKING:
    from analysis.rules.support.context import Context


class Finding:
    def __init__(self, span: Span, message: str, related: Iterable[Related] = ()) -> None:
        self.span = span
        self.message = message
        self.related = tuple(related)
        self.fixes: list[Action] = []
        self.at_most = "error"  # lowers the rule's default severity, where the evidence is weaker

    def no_more_than(self, severity: str) -> Finding:
        self.at_most = severity
        return self

    def fixed_by(self, fix: Action | None) -> Finding:
        self.fixes += [] if fix is None else [fix]
        return self

    def replaced_by(self, title: str, text: str) -> Finding:
        return self.fixed_by(Action(title, (Edit(self.span, text),)))

    def suggesting(self, meant: str | None, program: Program, candidates: Collection[str]) -> Finding:
        """Ends the sentence, with the name that was probably meant.

        Only one of the candidates can be sure.
        """
        if not meant:
            self.message += "."
            return self
        self.message += f"; did you mean '{meant}'?"
        written = program.text[self.span.start : self.span.end]
        is_sure = self.at_most == "error" and is_sure_slip(written, meant, candidates)
        edits = tuple(respelt(program, self.span, meant))
        return self.fixed_by(Action(f"Change to '{meant}'", edits, is_sure))


def one_per_place(findings: list[Finding]) -> list[Finding]:
    """The first of those that start at each offset, as several instances may find the same."""
    first: dict[int, Finding] = {}
    for finding in findings:
        first.setdefault(finding.span.start, finding)
    return list(first.values())


class Rule:
    def __init__(
        self, code: str, default: str, check: Callable[[Context], Iterable[Finding]], explanation: str
    ) -> None:
        self.code = code
        self.default = default  # a severity; `strict` for a warning under that profile alone; or `off`
        self.check = check
        # Markdown: a line that sums it up, then prose and two examples: one reported, one accepted.
        self.summary, _, body = explanation.strip().partition("\n")
        self.explanation = body.strip()
