"""All that an editor can ask. It is not thread-safe, and needs a thread with a deep stack."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, TypeVar

from analysis.base.answers import (
    Action,
    Calls,
    Completions,
    Diagnostic,
    Edit,
    Fold,
    Hover,
    InlayHint,
    Occurrence,
    Progress,
    Rename,
    SignatureHelp,
    Span,
    Symbol,
    Token,
    Trace,
)
from analysis.base.watchdog import WATCHDOG, Interrupted
from analysis.project.cache import Cache
from analysis.project.disk.files import source_files
from analysis.queries import (
    definition,
    hover,
    inlay_hints,
    jsdoc_action,
    signatures,
    suppression,
    symbols,
    why,
)
from analysis.queries.file_values import FileValues
from analysis.queries.navigation import call_hierarchy, implementation, type_definition
from analysis.queries.references import groups, rename
from analysis.queries.references.search_scope import SearchScope, entry_points, one_file
from analysis.queries.semantic_tokens import semantic_tokens
from analysis.queries.structure import folding, selection, tags
from analysis.rules.registry import RULES
from analysis.workspace import completing, moving
from analysis.workspace.implementations import implementations
from analysis.workspace.memory import Collector
from analysis.workspace.session import Session

T = TypeVar("T")

_RETIRED_WITHOUT_A_PAUSE: Final = 2
_SOLVED_AHEAD: Final = 500_000  # characters; a larger file is a bundle, which few ask about
_MOST_SYMBOLS: Final = 200  # past these, typing more is quicker than scrolling


class Workspace:
    def __init__(self, use_cache: bool = False) -> None:
        self.session = Session(Cache() if use_cache else None)
        self._project = self.session.project
        self._project.packages.snapshot.is_kept = True
        self._collector = Collector()
        self._unsolved = ""  # the file that was opened last, if no check will solve it

    def answer(self, question: Callable[[], T], is_cancelled: Callable[[], bool]) -> T:
        """Asks within one request's budget. Raises Cancelled or OverBudget, and is usable afterwards."""
        WATCHDOG.begin(max([len(self.text(path)) for path in self._project.sources.open], default=0))
        WATCHDOG.is_cancelled = is_cancelled
        try:
            return question()
        except Interrupted:
            self.session.recover()
            raise
        finally:
            WATCHDOG.end()

    def add_folder(self, path: str) -> None:
        self._project.packages.folders.append(path)
        self.session.reload()

    def remove_folder(self, path: str) -> None:
        self._project.packages.folders = [each for each in self._project.packages.folders if each != path]
        self.session.reload()

    def set_text(self, path: str, text: str) -> None:
        """Opens or edits a file. One that was never saved has its URI as its path."""
        is_new = path not in self._project.sources.open
        self.session.set_text(path, text)
        if is_new and len(text) < _SOLVED_AHEAD and self._project.sources.get(path).is_generated():
            self._unsolved = path
        self.session.solutions.free_retired(kept=_RETIRED_WITHOUT_A_PAUSE)
        self._collector.note_edit()
        self._collector.while_typing(self.session.solutions.work())

    def close(self, path: str) -> None:
        if path == self._unsolved:
            self._unsolved = ""
        self.session.close(path)

    def files_changed(self, paths: list[str]) -> None:
        self.session.files_changed(paths)

    def poll_disk(self) -> None:
        """Takes in the changes that nobody has reported, to the files and folders that were looked at."""
        changed = self._project.packages.snapshot.update()
        if changed:
            self.session.files_changed(changed)

    def text(self, path: str) -> str:
        return self._project.sources.get(path).text

    def prepare(self, path: str, only_diagnostics: bool) -> bool:
        """Does a slice of the work that a question about the file needs. Returns whether it is all done.

        Asking at once gives the same answer. This lets the caller drop the question between slices.
        """
        return self.session.prepare(path, only_diagnostics)

    def diagnostics(self, path: str) -> list[Diagnostic]:
        return self.session.diagnostics(path)

    def settings_problems(self, path: str) -> list[Diagnostic]:
        return self._project.settings.for_file(path).problems

    def outdated(self) -> list[str]:
        """The open files whose diagnostics may differ from those that were last asked for."""
        return self.session.outdated()

    def hover(self, path: str, offset: int) -> Hover | None:
        return hover.hover(self.session.file_values(path), offset)

    def definitions(self, path: str, offset: int) -> list[Span]:
        return implementations(self._project, self.session.file_values(path), offset)

    def declarations(self, path: str, offset: int) -> list[Span]:
        """As `definitions`, but stops at a package's typings."""
        return definition.definitions(self.session.file_values(path), offset)

    def completions(self, path: str, offset: int) -> Completions:
        return completing.complete(self.session, path, offset)

    def describe_completion(self, path: str, offset: int, label: str) -> Hover | None:
        return completing.describe(self.session, path, offset, label)

    def signature_help(self, path: str, offset: int) -> SignatureHelp | None:
        return signatures.signature_help(self.session.file_values(path), offset)

    def inlay_hints(self, path: str, start: int, end: int) -> list[InlayHint]:
        return inlay_hints.inlay_hints(self.session.file_values(path), start, end)

    def highlights(self, path: str, offset: int) -> list[Occurrence]:
        return groups.occurrences(one_file(self.session.file_values(path)), path, offset)

    def references(self, path: str, offset: int) -> list[Occurrence]:
        return groups.occurrences(self._search_scope(path, offset), path, offset)

    def prepare_rename(self, path: str, offset: int) -> Span:
        """Raises CannotRun, with the reason, where nothing can be renamed."""
        return rename.prepare(self._search_scope(path, offset), path, offset)

    def rename(self, path: str, offset: int, new_name: str) -> Rename:
        """Raises CannotRun, with the reason, if the rename would change what the code means."""
        return rename.rename(self._search_scope(path, offset), path, offset, new_name)

    def type_definitions(self, path: str, offset: int) -> list[Span]:
        return type_definition.type_definitions(self.session.file_values(path), offset)

    def implementations(self, path: str, offset: int) -> list[Span]:
        found = implementation.implementations(self._search_scope(path).file_values(path), offset)
        return found or self.definitions(path, offset)

    def functions_at(self, path: str, offset: int) -> list[Symbol]:
        """Where a call hierarchy starts."""
        return call_hierarchy.functions_at(self._search_scope(path), path, offset)

    def incoming_calls(self, path: str, function: Symbol) -> list[Calls]:
        """Within the package of the file, which need not be the function's."""
        return call_hierarchy.incoming(self._search_scope(path), function)

    def outgoing_calls(self, path: str, function: Symbol) -> list[Calls]:
        return call_hierarchy.outgoing(self._search_scope(path), function)

    def semantic_tokens(self, path: str, start: int, end: int) -> list[Token]:
        solved = self.session.solved(path)
        return semantic_tokens(FileValues(solved.program, solved.module, solved.solver, None), start, end)

    def folds(self, path: str, limit: int | None = None) -> list[Fold]:
        found = folding.folds(self._project.sources.get(path).program())
        return found if limit is None else folding.outermost(found, limit)

    def selections(self, path: str, offsets: list[int]) -> list[list[Span]]:
        program = self._project.sources.get(path).program()
        return [selection.selections(path, program, offset) for offset in offsets]

    def linked_tags(self, path: str, offset: int) -> list[Span]:
        return tags.linked_tags(path, self._project.sources.get(path).program(), offset)

    def edits_for_moves(self, moves: dict[str, str]) -> list[Edit]:
        """To the files as they still are, so that imports hold once each path has moved to its new one."""
        self.poll_disk()
        return moving.edits_for_moves(self._project, moves)

    def _search_scope(self, path: str, offset: int | None = None) -> SearchScope:
        """The whole package, up to date, unless there is a name at the offset that can't leave its file."""
        sources, package = self._project.sources, self._project.packages.of(path)
        solved = self.session.solved(path)
        alone = FileValues(solved.program, solved.module, solved.solver, None)
        is_local = offset is not None and groups.is_local(alone, offset)
        if package.is_dependency or path not in package.files() or is_local:
            return one_file(alone)
        finished = self.session.passes.finish(path)
        solver = finished.solver
        if solver is None or path not in finished.modules:
            return one_file(alone)
        search_scope = SearchScope(
            solver,
            finished.modules,
            lambda each: FileValues(sources.get(each.path).program(), each, solver, None),
        )
        search_scope.entry_points = entry_points(package, self._project.resolver)
        for source in [sources.find(each) for each in package.files() if each not in finished.modules]:
            if source is not None and not source.is_generated():
                search_scope.left_out[source.path] = source.text
        return search_scope

    def why(self, path: str, offset: int) -> Trace | None:
        solved = self.session.solved(path)
        alone = FileValues(solved.program, solved.module, solved.solver, None)
        return why.why(alone, offset, lambda: self._search_scope(path).solver)

    def document_symbols(self, path: str) -> list[Symbol]:
        return symbols.document_symbols(path, self._project.sources.get(path).program())

    def workspace_symbols(self, query: str) -> list[Symbol]:
        """Those whose names contain the query. Without one, those of the open files."""
        sources, query = self._project.sources, query.lower()
        paths = sorted(sources.open)
        for folder in self._project.packages.folders if query else []:
            paths += source_files(folder)
        found: list[Symbol] = []
        for path in dict.fromkeys(paths):
            source = sources.find(path)
            if source is not None and query in source.text.lower() and not source.is_generated():
                found += symbols.matching(self.document_symbols(path), query)
                if len(found) >= _MOST_SYMBOLS:
                    break
        return found

    def quick_fixes(self, path: str, diagnostic: Diagnostic) -> list[Action]:
        fixes = list(diagnostic.fixes)
        if diagnostic.code in RULES and diagnostic.code != "syntax-error":
            fixes.append(suppression.ignore_line(self._project.sources.get(path).program(), diagnostic))
        return fixes

    def refactorings(self, path: str, offset: int) -> list[Action]:
        return jsdoc_action.write_jsdoc(self.session.file_values(path), offset)

    def has_work(self) -> bool:
        return self._unsolved != "" or self.session.passes.has_work()

    def work(self) -> Progress:
        """No check solves a compiled file, so its first hover would have to wait for that."""
        if self._unsolved and self.prepare(self._unsolved, False):
            self._unsolved = ""
        if not self.session.passes.has_work():
            return Progress(0 if self._unsolved else 1, 1)
        progress = self.answer(self.session.passes.work, lambda: False)
        if progress.done < progress.total:
            self._collector.after_background_work()
        return progress

    def rest(self) -> bool:
        """Frees a slice of what is done with. Returns whether more is left."""
        if self.session.solutions.free_slice():
            return True
        self.session.store_results()
        self._collector.while_typing(self.session.solutions.work())
        return False

    def tidy(self, is_long_pause: bool = False) -> None:
        if is_long_pause and self._project.cache is not None:
            self._project.cache.trim_if_due()
        self.session.solutions.free_retired()
        self._collector.when_idle(self.session.solutions.work(), is_long_pause)
