"""Guess and test: at each failure, keep the repair with which the parser gets furthest."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Final

from analysis.syntax import limits
from analysis.syntax.draft import LETTER, Draft, insert
from analysis.syntax.repair import gaps, mistakes, unfinished
from analysis.syntax.repair.attempt import Attempt
from analysis.syntax.repair.mend import Mend
from analysis.syntax.repair.scene import Scene, Token
from analysis.syntax.tree import SyntaxFault

Guesser = Callable[[Scene], Iterator[Mend]]

_NAME_FOLLOWS: Final = re.compile(r"[ \t]*[\w$#]")


def _bridges(scene: Scene) -> Iterator[Mend]:
    for edit in gaps.bridges(scene):
        yield Mend(edit)


def _small_repairs(scene: Scene) -> Iterator[Mend]:
    yield from unfinished.completions(scene)
    yield from mistakes.separators(scene)
    yield from unfinished.endings(scene)
    yield from mistakes.removals(scene)


# A later round is tried only if no guess of an earlier one helps.
JAVASCRIPT_ROUNDS: Final[list[Guesser]] = [_bridges, _small_repairs, mistakes.cuts]


class Repair:
    def __init__(self, text: str, attempt: Attempt) -> None:
        self.text = text
        self.attempt = attempt
        self.faults: list[SyntaxFault] = []
        affordable = limits.REPAIR_CHARACTERS // max(len(text), 1)
        self.attempts_left = min(max(affordable, limits.MIN_REPAIR_ATTEMPTS), limits.MAX_REPAIR_ATTEMPTS)

    def expect_name_at(self, cursor: int) -> None:
        """`user.` above `foo()` is valid, but not what someone who has just typed the dot means."""
        draft = self.attempt.draft
        if cursor < 1 or draft.text[cursor - 1 : cursor] != "." or _NAME_FOLLOWS.match(draft.text, cursor):
            return
        dot = self.attempt.tree.root_node.descendant_for_byte_range(cursor - 1, cursor)
        if dot is not None and dot.type in (".", "?.", "optional_chain"):
            self._report(draft, Token(".", dot.start_byte, cursor), unfinished.NAME_AFTER_DOT)
            self.attempt = self.attempt.edited(insert(cursor, LETTER))

    def run(self, rounds: list[Guesser]) -> None:
        """Leaves `attempt` clean, unless a failure defeats every guess or the attempts run out."""
        while not self.attempt.is_clean:
            scene = Scene(self.attempt, self.text)
            if not any(self._apply_best(scene, guesser) for guesser in rounds):
                self._report(
                    scene.draft, scene.next if scene.next.kind else scene.last, mistakes.unexpected(scene)
                )
                return

    def _apply_best(self, scene: Scene, guesser: Guesser) -> bool:
        best: tuple[Mend, Attempt] | None = None
        furthest = stuck = _reach(self.attempt)
        for mend in guesser(scene):
            if self.attempts_left <= 0:
                break
            self.attempts_left -= 1
            outcome = self.attempt.edited(mend.edit)
            if outcome.is_clean:
                best = mend, outcome
                break
            reach = _reach(outcome)
            # With two blocks left open, closing one still fails at the end of the file.
            is_step = mend.closes_bracket and reach == stuck and best is None and _fails_at_end(outcome)
            if is_step or (reach > furthest and not _only_hides(mend, outcome)):
                best, furthest = (mend, outcome), reach
        if best is None:
            return False
        mend, self.attempt = best
        if mend.place is not None:
            self._report(scene.draft, mend.place, mend.message)
        return True

    def _report(self, draft: Draft, place: Token, message: str) -> None:
        """One fault a line: a second is nearly always the same mistake."""
        line_start = draft.original(draft.line_start(place.start))
        line_end = draft.original(draft.line_end(place.start))
        if not any(line_start <= fault.start <= line_end for fault in self.faults):
            self.faults.append(SyntaxFault(draft.original(place.start), draft.original(place.end), message))


def _reach(attempt: Attempt) -> int:
    return attempt.draft.original(attempt.rejected)


def _fails_at_end(attempt: Attempt) -> bool:
    return attempt.accepted > 0 and attempt.rejected == len(attempt.draft.text)


def _only_hides(mend: Mend, outcome: Attempt) -> bool:
    """Blanking a token always moves the failure; it has helped only if the next token is accepted."""
    edit = mend.edit
    return not edit.inserts and outcome.accepted <= edit.start and mend.place is not None
