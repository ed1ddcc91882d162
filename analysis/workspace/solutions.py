"""The few solutions that an editor keeps, and their reuse after an edit."""

from __future__ import annotations

from typing import Final

from analysis.base.shift import Shift
from analysis.incremental.adoption import adopt
from analysis.incremental.difference import Difference
from analysis.incremental.revision import revise
from analysis.inference.disposal import dispose_module, dispose_slice
from analysis.ir.templates import Module
from analysis.workspace.facts import Facts
from analysis.workspace.passes import Passes
from analysis.workspace.project import Project
from analysis.workspace.solved import Solved
from analysis.workspace.sources import Source

# They are large. The second is another file's, or that of the same text as a completion reads it.
_KEPT: Final = 2


class Solutions:
    def __init__(self, project: Project, passes: Passes) -> None:
        self._project = project
        self._passes = passes  # which share modules with them
        self._kept: list[Solved] = []  # the latest to be used first
        self._unfinished: Solved | None = None
        self._retired: list[Solved] = []  # to be freed in a pause
        self.solved_afresh = 0

    def of(self, source: Source) -> Solved:
        while not self.prepare(source):
            pass
        return self._kept[0]

    def prepare(self, source: Source) -> bool:
        """Does a slice of the solving that is still to do. Returns whether the solution is ready."""
        solved = self._current(source)
        if solved is None:
            solved = self._resumed(source) or self._revised(source) or self._begun(source)
        if solved is self._unfinished:
            self._unfinished = None  # an internal error ends it
            if not solved.advance():
                self._unfinished = solved
                return False
        self._kept = [solved, *[each for each in self._kept if each is not solved]]
        outdated = [each for each in self._of_file(source.path) if each.source.text != source.text]
        for other in dict.fromkeys(outdated + self._kept[_KEPT:]):
            self._retire(other)
        return True

    def has(self, source: Source) -> bool:
        return any(solved.source is source for solved in self._kept)

    def of_text(self, path: str, text: str) -> Solved | None:
        """That of an earlier version of the file, if it is kept and no other file has changed it."""
        for solved in self._of_file(path):
            if solved.source.text == text and self._others_stand(solved):
                return solved
        return None

    def forget(self, path: str) -> None:
        for solved in self._of_file(path):
            self._retire(solved)

    def clear(self) -> None:
        self._retired += self._kept
        self._kept = []

    def free_retired(self, kept: int = 0) -> None:
        """Only between requests, as one may still be reading a solution that it has displaced."""
        while len(self._retired) > kept:
            self.free_slice()

    def free_slice(self) -> bool:
        """Likewise. Returns whether more is left."""
        for solved in self._kept[:1]:
            solved.source.drop_older_tree()
        if self._retired and dispose_slice(self._retired[-1].solver):
            solved = self._retired.pop()
            for module in [solved.module, *solved.loader.consulted.values()]:
                if self._is_abandoned(module):
                    solved.source.forget_module(module)
                    dispose_module(module)
        return len(self._retired) > 0

    def work(self) -> int:
        """What went into those that are not yet freed."""
        return sum([each.solver.graph.budget.work for each in self._all()])

    def _all(self) -> list[Solved]:
        return self._kept + self._retired + ([] if self._unfinished is None else [self._unfinished])

    def _is_abandoned(self, module: Module) -> bool:
        if self._project.sources.has(module) or self._passes.holds(module):
            return False
        return not any(each.holds(module) for each in self._all())

    def _of_file(self, path: str) -> list[Solved]:
        return [solved for solved in self._kept if solved.source.path == path]

    def _retire(self, solved: Solved) -> None:
        self._kept.remove(solved)
        self._retired.append(solved)

    def _begun(self, source: Source) -> Solved:
        self.solved_afresh += 1
        self._unfinished = Solved(self._project, source)
        return self._unfinished

    def _resumed(self, source: Source) -> Solved | None:
        solved = self._unfinished
        if solved is not None and not (
            solved.source is source and solved.revision == self._project.sources.revision
        ):
            self._retired.append(solved)
            self._unfinished = None
        return self._unfinished

    def _current(self, source: Source) -> Solved | None:
        for solved in self._of_file(source.path):
            if not self._others_stand(solved) or (solved.source is not source and not solved.is_revisable()):
                self._retire(solved)
            elif solved.source is source:
                return solved
        return None

    def _others_stand(self, solved: Solved) -> bool:
        """Is all that it took from other files still true?"""
        sources, own = self._project.sources, solved.source.path
        if solved.revision != sources.revision:
            if not all(
                path == own or sources.has(module) for path, module in solved.loader.consulted.items()
            ):
                return False
            if not Facts(self._project, own).holds(solved.loader.facts.answers):
                return False
            solved.revision = sources.revision
        return True

    def _revised(self, source: Source) -> Solved | None:
        """Failing that, it may leave the source with a module that was cheap to make."""
        source.keeps_tree = True
        for solved in self._of_file(source.path):
            later = source.module_to_revise(solved.module)
            difference = Difference(solved.module, later)
            if difference.has_same_bodies and difference.spares(solved.solver):
                self._revise(solved, source, later, difference)
                if solved.is_revisable():
                    return solved
                self._retire(solved)
                break
            if difference.may_adopt and not self._passes.holds(solved.module):
                self._adopt(solved, source, later)
                break
            if not (source.is_lowered and source.module() is later):
                dispose_module(later)
        return None

    def _revise(self, solved: Solved, source: Source, later: Module, difference: Difference) -> None:
        module, renaming = solved.module, difference.renaming
        if renaming is not None:
            renaming.apply()
            renaming.follow(solved.solver)
        start, end, _ = Shift(module.text, later.text).stretch()
        solved.solver.cleared.forget(module, start, end)
        revise(module, later)
        self._project.note_change(module.path)  # other files' types must not go on naming those of `later`
        source.take_module_of(solved.source)
        if self._is_abandoned(later):
            dispose_module(later)
        self._passes.note_revision(module, difference)
        self._retire_holders(module, solved)
        solved.follow(source)

    def _adopt(self, solved: Solved, source: Source, later: Module) -> None:
        self._retire_holders(solved.module, None)
        solved.source.forget_module(solved.module)
        adopt(solved.module, later)
        self._project.note_change(later.path)
        source.keep_module(later)

    def _retire_holders(self, module: Module, spared: Solved | None) -> None:
        for solved in [each for each in self._kept if each is not spared and each.holds(module)]:
            self._retire(solved)
