"""What one parse of a file leaves for the next. It saves time, and never changes a result."""

from __future__ import annotations

from analysis.syntax.copying import copy_tree
from analysis.syntax.draft import Draft
from analysis.syntax.grammar import Grammar
from analysis.syntax.parts import Concrete
from analysis.syntax.repair.attempt import Attempt, attempt_from
from analysis.syntax.version import Version


class ParseMemory:
    """Keeps drafts as they were after repair, so no error of one text is carried into the next."""

    def __init__(self) -> None:
        self._latest: dict[Grammar, Version] = {}  # a Flow file is parsed with both
        self._scripts: dict[int, ParseMemory] = {}

    def of_script(self, number: int) -> ParseMemory:
        """Each script of a page is parsed on its own."""
        return self._scripts.setdefault(number, ParseMemory())

    def attempt(self, grammar: Grammar, draft: Draft) -> Attempt:
        return attempt_from(self._latest.get(grammar), grammar, draft)

    def copy(self, attempt: Attempt) -> Concrete:
        untouched = attempt.untouched()
        if untouched is not None and attempt.is_clean:
            untouched.is_given_up = True
            self._latest.pop(attempt.grammar, None)  # should the copy be cut short
        concrete = copy_tree(attempt.tree, attempt.grammar, untouched)
        if attempt.is_clean:
            self._latest[attempt.grammar] = Version(attempt.draft, attempt.tree, concrete)
        return concrete
