"""Lowered functions and modules. They hold nothing of any solution, so every solver shares them."""

from __future__ import annotations

from mypy_extensions import mypyc_attr

from analysis.base.watchdog import WATCHDOG
from analysis.declarations.model import Namespace, Place, Type
from analysis.ir import footprints
from analysis.ir.constraints import (
    Branch,
    Call,
    Constant,
    Constraint,
    Get,
    Goto,
    Import,
    Load,
    MakeFunction,
    MakeObject,
    Set,
)
from analysis.ir.footprints import Footprint
from analysis.syntax.tree import Annotation, Comment


class Block:
    def __init__(self, number: int) -> None:
        self.number = number
        self.rank = -1  # its place in the order of the source
        self.constraints: list[Constraint] = []
        self.body_length = 0  # how many of those come before the ones of read-only statements
        self.exit: Branch | Goto | None = None  # None: it throws, or it ends the function
        self.follows_call = False  # it is dead if that call never returns
        # Of the block where a loop's test fails: the first block of the body.
        self.skips = -1
        # Of a block that ends a loop's body: the block where the test fails.
        self.finishes = -1


@mypyc_attr(acyclic=True)
class Parameter:
    def __init__(self, name: str, start: int, end: int, register: int) -> None:
        self.name = name  # a pattern's source text
        self.start = start
        self.end = end
        self.register = register
        self.bound = register  # after its default
        self.has_default = False


class Comparison:
    """An equality test against a string, as `impossible-test` needs it."""

    def __init__(self, subject: int, is_typeof: bool, text: str, start: int, end: int) -> None:
        self.subject = subject
        self.is_typeof = is_typeof
        self.text = text
        self.start = start
        self.end = end


class AnnotatedSignature:
    """What a function's JSDoc or annotations say of it."""

    def __init__(self, parameters: list[Type | None], result: Type | None) -> None:
        self.parameters = parameters  # by position; a rest parameter's comes last
        self.result = result
        self.optional: set[int] = set()


class Template:
    def __init__(self, module: Module, parent: Template | None, kind: str, start: int, end: int) -> None:
        self.module = module
        self.parent = parent
        self.kind = kind  # function, arrow, method, class, initializer or module
        self.start = start
        self.end = end
        self.number = 0  # among its module's
        self.digest = ""  # its part of the fingerprint, once asked for
        self.name = ""
        self.name_place = Place(module.path, start, start)
        self.is_async = False
        self.is_generator = False
        self.is_strict = False
        self.is_callback = False  # written as an argument, or called on the spot
        self.is_implied = False  # it stands for a handler, a template or the like, and has no head
        self.is_referenced = True
        self.is_stub = False  # a method that does nothing but wait to be overridden
        self.is_reflective = False  # copies rows or takes keys, so that merging its calls would mix up fields
        self.is_factory = False  # returns something that it allocates
        self.doc: Comment | None = None
        self.annotations: dict[int, Annotation] = {}
        self.result_annotation: Annotation | None = None
        self.type_parameters: list[str] = []
        self.annotated: AnnotatedSignature | None = None  # read from those when first needed

        self.blocks: list[Block] = []
        self.in_order: list[Block] = []
        self.exit = -1  # the block that every return leads to
        self.registers = 0
        self.calls: list[Call] = []
        # Of the body: all but the read-only statements, whose registers and calls come last.
        self.size = 0
        self.body_registers = 0
        self.body_calls = 0
        self.parameters: list[Parameter] = []
        self.parameters_end = start
        self.rest: Parameter | None = None
        self.this = -1
        self.arguments = -1
        self.itself = -1
        self.result = -1
        self.throws = -1
        self.yields = -1
        # In a predicate function: the first parameter's values when it answers true, and false.
        self.when_true = -1
        self.when_false = -1

        self.mentions: dict[int, int] = {}  # the register of each variable and `this`, by offset
        self.tested: set[int] = set()
        self.comparisons: list[Comparison] = []
        self.cells: dict[int, bool] = {}  # by register: is it assigned by a closure?
        self.lazy_imports: dict[int, Import] = {}  # by register; run when first read
        self.footprint = Footprint() if module.is_edited else None
        self._definitions: dict[int, list[Constraint]] | None = None
        self._readers: dict[int, list[Constraint]] | None = None
        self._reads: dict[str, list[Get]] | None = None
        self._makings: dict[Template, MakeFunction] | None = None
        self._captures: dict[int, list[tuple[Template, Load]]] | None = None

    @property
    def name_start(self) -> int:
        return self.name_place.start

    @property
    def has_read_only(self) -> bool:
        return self.registers > self.body_registers

    def note(self, kind: int, name: str) -> None:
        """Adds to one of the module's lists of names."""
        self.module.note(kind, name)
        if self.footprint is not None:
            self.footprint.names.append((kind, name))

    def close_body(self) -> None:
        """All that is added from now on belongs to read-only statements."""
        self.body_registers, self.body_calls = self.registers, len(self.calls)
        for block in self.blocks:
            block.body_length = len(block.constraints)
            self.size += block.body_length + int(isinstance(block.exit, Branch))

    def forget_indexes(self) -> None:
        self.digest = ""
        self._definitions = self._readers = self._reads = self._makings = None
        self.module.forget_definers()
        outer: Template | None = self
        while outer is not None:
            outer._captures, outer = None, outer.parent

    def definitions(self, register: int) -> list[Constraint]:
        """The constraints that give the register its values."""
        WATCHDOG.step()
        if self._definitions is None:
            self._definitions = {}
            for constraint in self.constraints():
                self._definitions.setdefault(constraint.result, []).append(constraint)
        return self._definitions.get(register, [])

    def readers(self, register: int) -> list[Constraint]:
        """The constraints that use the register: its upper bounds."""
        WATCHDOG.step()
        if self._readers is None:
            self._readers = {}
            for constraint in self.constraints():
                for used in set(constraint.inputs()):
                    self._readers.setdefault(used, []).append(constraint)
        return self._readers.get(register, [])

    def reads(self, name: str) -> list[Get]:
        """Where it reads a property of this name."""
        if self._reads is None:
            self._reads = {}
            for constraint in self.constraints():
                if isinstance(constraint, Get):
                    self._reads.setdefault(constraint.name, []).append(constraint)
        return self._reads.get(name, [])

    def makings(self) -> dict[Template, MakeFunction]:
        """Where it makes each of the functions directly inside it."""
        if self._makings is None:
            self._makings = {
                each.template: each for each in self.constraints() if isinstance(each, MakeFunction)
            }
        return self._makings

    def constraints(self) -> list[Constraint]:
        found: list[Constraint] = []
        for block in self.blocks:
            found.extend(block.constraints)
            if block.exit is not None:
                found.append(block.exit)
        WATCHDOG.step(1 + len(found) // 8)
        return found

    def captures(self, register: int) -> list[tuple[Template, Load]]:
        """Where the functions inside it read the register."""
        if self._captures is None:
            self._captures = {}
            for inner in self.module.templates[self.number + 1 :]:
                if inner.start >= self.end and self.parent is not None:
                    break
                for load in inner.constraints():
                    if isinstance(load, Load) and inner.outer(load.hops) is self:
                        self._captures.setdefault(load.register, []).append((inner, load))
        return self._captures.get(register, [])

    def is_unconditional(self, number: int) -> bool:
        """Is the block reached with no test on the way?"""
        block = self.blocks[0]
        while block.number != number:
            if not isinstance(block.exit, Goto) or self.goes_back(block):
                return False
            block = self.blocks[block.exit.target]
        return True

    def goes_back(self, block: Block) -> bool:
        """Does it end with a jump to the start of a loop?"""
        leaving = block.exit
        return isinstance(leaving, Goto) and self.blocks[leaving.target].rank <= block.rank

    def outer(self, hops: int) -> Template:
        template = self
        for _ in range(hops):
            assert template.parent is not None
            template = template.parent
        return template


class Variable:
    """A top-level variable, which other files can reach."""

    def __init__(self, register: int, place: Place) -> None:
        self.register = register
        self.place = place


class Misuse:
    """A fault in the use of a variable that is plain without solving."""

    def __init__(self, code: str, name: str, start: int, declared_at: int) -> None:
        self.code = code
        self.name = name
        self.start = start
        self.declared_at = declared_at


class Module:
    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.text = text
        self.digest = ""  # its part of the fingerprint, once asked for
        self.prefix = 0  # how much of the text is not in the file
        self.templates: list[Template] = []  # the top level first, outer before inner
        self.is_es_module = False
        self.is_commonjs = False
        self.is_flow = False
        self.framework = ""  # vue or svelte, whose compiler gives meaning to some of its names
        self.is_typed = False  # it asks to be held to its annotations or its JSDoc
        self.has_faults = False  # of syntax, so that some of it may be missing
        self.is_dependency = False  # in `node_modules`
        self.is_edited = False  # it is open in an editor, so its templates keep their footprints
        self.assertions: list[str] = []  # its functions that throw unless their argument holds
        self.replaces_exports = False  # assigns `module.exports`
        self.amd_name = ""  # that `define("cart/view", …)` gives it
        self.variables: dict[str, Variable] = {}
        self.exports: dict[str, Variable] = {}
        self.star_exports: list[str] = []
        self.mocked: list[str] = []  # the specifiers that `jest.mock` or `vi.mock` replaces
        self.imports: list[Import] = []
        self.types: Namespace | None = None  # what its comments and annotations declare
        self.annotated_types: dict[Comment | Annotation, Type | None] = {}  # read when first needed
        self.type_declarations = ""  # their text

        self.misuses: list[Misuse] = []
        self.defined_names: set[str] = set()  # of properties, and strings that might become some
        self.assignments: dict[str, int] = {}  # how many places assign a property of each name
        self.defined_globals: set[str] = set()  # without declaring them
        self.probed_globals: set[str] = set()
        self._definers: dict[str, list[tuple[Template, Constraint]]] | None = None

    def note(self, kind: int, name: str) -> None:
        if kind == footprints.DEFINES:
            self.defined_names.add(name)
        elif kind == footprints.ASSIGNS:
            self.defined_names.add(name)
            self.assignments[name] = self.assignments.get(name, 0) + 1
        elif kind == footprints.DEFINES_GLOBAL:
            self.defined_globals.add(name)
        elif kind == footprints.PROBES_GLOBAL:
            self.probed_globals.add(name)
        else:
            self.replaces_exports = True

    def definers(self, name: str) -> list[tuple[Template, Constraint]]:
        """The assignments, literals and strings that may define a property of this name."""
        if self._definers is None:
            self._definers = {}
            for template in self.templates:
                for constraint in template.constraints():
                    for defined in _defined_by(constraint):
                        self._definers.setdefault(defined, []).append((template, constraint))
        return self._definers.get(name, [])

    def forget_definers(self) -> None:
        self._definers = None

    @property
    def is_transpiled(self) -> bool:
        return "__esModule" in self.defined_names

    @property
    def is_script(self) -> bool:
        return not (self.is_es_module or self.is_commonjs)


def _defined_by(constraint: Constraint) -> list[str]:
    if isinstance(constraint, Set):
        return [] if constraint.is_update else [constraint.name]
    if isinstance(constraint, MakeObject):
        return list({entry.name for entry in constraint.entries})
    if isinstance(constraint, Constant) and constraint.kind == "string" and constraint.text is not None:
        return constraint.text.split()
    return []
