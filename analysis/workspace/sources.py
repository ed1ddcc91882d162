"""The text of each file, as the editor or the disk has it, and what is derived from that alone."""

from __future__ import annotations

from collections.abc import Callable

from analysis.declarations.model import Namespace
from analysis.incremental.fingerprints import digest
from analysis.inference.disposal import dispose_module
from analysis.ir.templates import Module
from analysis.lowering.functions import lower
from analysis.lowering.reuse import Reuse
from analysis.markup.reading import MARKUP_EXTENSIONS, read_page
from analysis.project.disk.paths import in_node_modules
from analysis.project.disk.reading import Unreadable, is_generated, read_source
from analysis.project.words import MarkupWords, Words
from analysis.syntax.disposal import dispose_tree
from analysis.syntax.embedded.files import parse_page, parse_script_file
from analysis.syntax.memory import ParseMemory
from analysis.syntax.parser import parse
from analysis.syntax.tree import Program

# A JSON file is read as the CommonJS module that exports it.
_JSON_PREFIX = "module.exports="


class Source:
    """One version of one file."""

    def __init__(self, path: str, text: str, describe: Callable[[str, Program], Namespace]) -> None:
        self.path = path
        self.text = text
        self.is_markup = path.endswith(MARKUP_EXTENSIONS)
        self._words: Words | None = None
        self.keeps_tree = False  # only files that are open or being checked need theirs again
        self.cursor = -1
        self._memory: ParseMemory | None = None  # of an open file, handed from each version to the next
        self._previous: Source | None = None
        self._typing: Source | None = None
        self._describe = describe
        self._program: Program | None = None
        self._module: Module | None = None
        self._digest = ""
        self._is_generated: bool | None = None

    @property
    def is_lowered(self) -> bool:
        return self._module is not None

    @property
    def words(self) -> Words:
        self._words = self._words or self.new_words()
        return self._words

    def new_words(self) -> Words:
        """Not kept, for those who ask once."""
        if not self.is_markup:
            return Words(self.text)
        return MarkupWords(read_page(self.path, "" if self.is_generated() else self.text))

    def digest(self) -> str:
        self._digest = self._digest or digest(self.text)
        return self._digest

    def is_generated(self) -> bool:
        if self._is_generated is None:
            self._is_generated = is_generated(self.path, self.text)
        return self._is_generated

    def program(self) -> Program:
        program = self._program or self._parse()
        self._program = program if self.keeps_tree else None
        return program

    def _parse(self) -> Program:
        if self.is_markup:
            return parse_page(read_page(self.path, self.text), self.cursor, self._memory)
        return parse_script_file(self.path, self.text, self.cursor, self._memory)

    def open(self) -> None:
        self.keeps_tree, self._memory = True, self._memory or ParseMemory()

    def succeed(self, previous: Source) -> None:
        """The previous version keeps its tree for one more edit, as a completion may ask it."""
        previous.drop_older_tree()
        self._previous, self._memory = previous, previous._memory

    def drop_older_tree(self) -> None:
        if self._previous is not None:
            self._previous.drop_tree()
            self._previous = None

    def drop_tree(self) -> None:
        """Nothing may hold on to a part of it."""
        if self._program is not None:
            dispose_tree(self._program)
        for other in (self._typing, self._previous):
            if other is not None:
                other.drop_tree()
        self.keeps_tree = False
        self._program = self._memory = self._typing = self._previous = None

    def module(self) -> Module:
        if self._module is None:
            if self.path.endswith(".json"):
                self._module = lower(self.path, parse(_JSON_PREFIX + self.text), len(_JSON_PREFIX))
            else:
                program = self.program()
                self._module = lower(self.path, program, is_edited=self._memory is not None)
                self._module.types = self._describe(self.path, program)
                if not self.keeps_tree:
                    dispose_tree(program)
            self._module.is_dependency = in_node_modules(self.path)
        return self._module

    def module_to_revise(self, earlier: Module) -> Module:
        """Its module, or one that borrows most templates from `earlier` and serves only to revise that."""
        if self._module is not None or self.is_markup or not earlier.is_edited:
            return self.module()
        program, reuse = self.program(), Reuse(earlier, self.text)
        module = lower(self.path, program, is_edited=True, reuse=reuse)
        if reuse.has_failed:
            dispose_module(module)
            return self.module()
        module.types, module.is_dependency = self._describe(self.path, program), earlier.is_dependency
        if not reuse.has_borrowed:
            self._module = module
        return module

    def take_module_of(self, earlier: Source) -> None:
        """Once that module has been revised to suit this text."""
        self._module, earlier._module = earlier._module, None

    def keep_module(self, module: Module) -> None:
        """Once it has adopted what it borrowed."""
        self._module = module

    def forget_module(self, module: Module) -> None:
        if self._module is module:
            self._module = None

    def while_typing(self, cursor: int) -> Source:
        """A stand-in for the file, parsed in the knowledge that a name is being typed at the cursor."""
        if self._typing is None or self._typing.cursor != cursor:
            self._typing = Source(self.path, self.text, self._describe)
            self._typing.cursor, self._typing.keeps_tree = cursor, True
            self._typing._memory = self._memory
        return self._typing


class Sources:
    def __init__(self, describe: Callable[[str, Program], Namespace]) -> None:
        self._describe = describe
        self._sources: dict[str, Source] = {}
        self._unreadable: dict[str, str] = {}
        self.open: set[str] = set()
        self.revision = 0  # counts changes

    def get(self, path: str) -> Source:
        """Raises Unreadable."""
        source = self._sources.get(path)
        if source is None:
            if path in self._unreadable:
                raise Unreadable(self._unreadable[path])
            try:
                source = self._sources[path] = Source(path, read_source(path), self._describe)
            except Unreadable as error:
                self._unreadable[path] = str(error)
                raise
        return source

    def find(self, path: str) -> Source | None:
        try:
            return self.get(path)
        except Unreadable:
            return None

    def has(self, module: Module) -> bool:
        """Is this what its file's text is lowered to?"""
        source = self._sources.get(module.path)
        return source is not None and source.is_lowered and source.module() is module

    def edit(self, path: str, text: str) -> bool:
        """Returns whether the text differs from what was known."""
        known = self._sources.get(path) if path in self.open else self.find(path)
        self.open.add(path)
        is_changed = known is None or known.text != text
        if is_changed:
            self._sources[path] = Source(path, text, self._describe)
            self.revision += 1
            if known is not None:
                self._sources[path].succeed(known)
        self._sources[path].open()
        return is_changed

    def reread(self, path: str) -> bool:
        """Takes the disk's word for a file that is not open. Returns whether that changed anything."""
        known = self._sources.pop(path, None)
        if self._unreadable.pop(path, None) is None and known is None:
            return False  # nothing has read it
        fresh = self.find(path)
        if known is not None:
            known.drop_tree()
        if known is not None and fresh is not None and known.text == fresh.text:
            self._sources[path] = known
            return False
        self.revision += 1
        return True

    def forget_derived(self) -> None:
        """Modules hold on to declarations, so they go when those may have changed."""
        self._unreadable.clear()
        kept = {path: self._sources[path].text for path in self.open}
        self._sources = {path: Source(path, text, self._describe) for path, text in kept.items()}
        for source in self._sources.values():
            source.open()
        self.revision += 1
