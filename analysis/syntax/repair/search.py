"""Guess and test: at each failure, keep the repair with which the parser gets furthest."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax import limits
from analysis.syntax.draft import LETTER, Draft, insert
from analysis.syntax.repair import gaps, mistakes, proposals, unfinished
from analysis.syntax.repair.attempt import Attempt, attempt_from
from analysis.syntax.repair.mend import Mend
from analysis.syntax.repair.scene import Scene, Token
from analysis.syntax.tree import SyntaxFault

Guesser = Callable[[Scene], Iterator[Mend]]

_NAME_FOLLOWS: Final = lazy_pattern(r"[ \t]*[\w$#]")


def _javascript_bridges(scene: Scene) -> Iterator[Mend]:
    for edit in proposals.bridges(scene):
        yield Mend(edit)
    for edit in gaps.bridges(scene):
        yield Mend(edit)


def _small_repairs(scene: Scene) -> Iterator[Mend]:
    yield from unfinished.completions(scene)
    yield from mistakes.separators(scene)
    yield from mistakes.openers(scene)
    yield from unfinished.endings(scene)
    yield from mistakes.removals(scene)


def _large_repairs(scene: Scene) -> Iterator[Mend]:
    yield from mistakes.cuts(scene)
    yield from mistakes.excisions(scene)


class Repair:
    """`bridges` step over what is right but unknown to the grammar."""

    def __init__(self, text: str, attempt: Attempt, bridges: list[Guesser], max_faults: int) -> None:
        self.max_faults = max_faults
        self.text = text
        self.bridges = [*bridges, _javascript_bridges]
        self.attempt = attempt
        self.faults: list[SyntaxFault] = []
        self.mended: list[int] = []  # where each repair was needed, also those that share a fault
        self._spent = self._bridged = 0
        self.is_cut_short = False  # a guess went untried for want of work

    def run(self, cursor: int) -> None:
        """Leaves `attempt` clean, unless a failure defeats every guess or the budget runs out."""
        start, known = self.attempt, len(self.faults)
        self._advance([_small_repairs, mistakes.cuts], cursor)
        # Reuse changes what a guess costs, so only a fresh search can say what is beyond the budget.
        if start.base is not None and (self.is_cut_short or not self.attempt.is_clean):
            self._go_back(attempt_from(None, start.grammar, start.draft), known)
            self.run(cursor)
        elif not self.attempt.is_clean and len(self.faults) <= self.max_faults:  # led astray, perhaps
            self._go_back(start, known)
            self._advance([_large_repairs], cursor)

    def _go_back(self, attempt: Attempt, fault_count: int) -> None:
        self.attempt = attempt
        self.mended = []
        del self.faults[fault_count:]

    def _advance(self, rounds: list[Guesser], cursor: int) -> None:
        """A round is tried only if no guess of the one before helps. The last is the crudest."""
        self._spent = self._bridged = 0
        while len(self.faults) <= self.max_faults:
            if 0 < cursor <= self.attempt.draft.original(self.attempt.accepted):
                self._expect_name_after(self.attempt.draft.position(cursor - 1))
                cursor = -1
            if self.attempt.is_clean:
                return
            scene = Scene(self.attempt, self.text)
            self._spent += len(scene.tokens) // limits.TOKENS_PER_WORK
            worth_trying = self.bridges + (rounds[::-1] if self._is_in_garbage() else rounds)
            if not any(self._apply_best(scene, guesser) for guesser in worth_trying):
                self._report(
                    scene.draft, scene.next if scene.next.kind else scene.last, mistakes.unexpected(scene)
                )
                return

    def _is_in_garbage(self) -> bool:
        if len(self.mended) < limits.GARBAGE_REPAIRS:
            return False
        return _reach(self.attempt) - self.mended[-limits.GARBAGE_REPAIRS] < limits.GARBAGE_SPAN

    def _expect_name_after(self, offset: int) -> None:
        """`user.` above `foo()` is valid, but not what someone who has just typed the dot means."""
        draft, end = self.attempt.draft, offset + 1
        if draft.text[offset] != "." or _NAME_FOLLOWS.match(draft.text, end):
            return
        dot = self.attempt.tree.root_node.descendant_for_byte_range(offset, end)
        if dot is not None and dot.type in (".", "?.", "optional_chain"):
            self._report(draft, Token(".", dot.start_byte, end), unfinished.NAME_AFTER_DOT)
            self.attempt = self.attempt.edited(insert(end, LETTER))

    def _apply_best(self, scene: Scene, guesser: Guesser) -> bool:
        best: tuple[Mend, Attempt] | None = None
        furthest = stuck = _reach(self.attempt)
        for mend in guesser(scene):
            if self._spent >= limits.repair_work(self.attempt.accepted, len(self.text)):
                self.is_cut_short = True
                break
            outcome = self.attempt.edited(mend.edit)
            self._spent += limits.WORK_PER_GUESS + outcome.work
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
        if guesser not in self.bridges:
            self.mended.append(stuck)
        elif self._bridged < limits.MAX_BENT_TYPES:
            self._bridged += 1
            self._spent -= limits.WORK_PER_BRIDGE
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
