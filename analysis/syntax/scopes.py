"""The table of declared names, and the resolution of each occurrence once the table is complete."""

from __future__ import annotations

from analysis.syntax.early.log import ErrorLog
from analysis.syntax.tree import Binding, Function, Labeled, Name, Program, Region, Scope


class Frame:
    """A function that is being walked."""

    def __init__(self, function: Function, parent: Frame | None, scope: Scope) -> None:
        self.function = function
        self.parent = parent
        self.parameters = scope
        self.variables = scope  # where a `var` lands
        self.region: OpenRegion | None = None
        self.hoisted: list[tuple[Name, Scope]] = []  # each `var` that is declared in a block
        self.block_functions: list[tuple[Name, Scope]] = []  # those that sloppy code may use outside
        self.repeated_parameters: list[Name] = []
        self.has_base = False  # it is in a class with `extends`
        self.labels: dict[str, Labeled] = {}
        self.loops = 0
        self.switches = 0

    def without_arrows(self) -> Frame:
        """The function whose `this`, `super` and `arguments` are seen here."""
        frame = self
        while frame.function.kind == "arrow" and frame.parent is not None:
            frame = frame.parent
        return frame


class OpenRegion:
    def __init__(self, region: Region, parent: OpenRegion | None) -> None:
        self.region = region
        self.parent = parent
        self.seen: set[Binding] = set()


class Occurrence:
    def __init__(self, name: Name, scope: Scope, frame: Frame, writes: bool, may_be_free: bool) -> None:
        self.name = name
        self.scope = scope
        self.frame = frame
        self.region = frame.region
        self.writes = writes
        self.may_be_free = may_be_free


class Names:
    def __init__(self, program: Program, log: ErrorLog) -> None:
        self.program = program
        self.log = log
        self.occurrences: list[Occurrence] = []

    def declare(self, name: Name, kind: str, scope: Scope, frame: Frame) -> None:
        if kind == "var" and scope is not frame.variables:
            frame.hoisted.append((name, scope))
            scope = frame.variables
        is_top = scope is frame.variables
        earlier = scope.bindings.get(name.name)
        if earlier is None and is_top:
            earlier = frame.parameters.bindings.get(name.name)
        if earlier is None:
            binding = scope.bindings[name.name] = Binding(name.name, kind, name, frame.function)
            frame.function.bindings.append(binding)
        elif _is_lexical(kind) or _is_lexical(earlier.kind) or kind == "catch":
            self._redeclared(name, earlier.declaration)
        elif kind == "parameter":
            frame.repeated_parameters.append(name)
        elif not is_top:  # two functions in a block, which Annex B allows in sloppy code
            self.log.if_strict(name.start, name.end, _already_declared(name))
        elif frame.parent is None and (kind == "function" or earlier.kind == "function"):
            self.log.if_module(name.start, name.end, _already_declared(name))

    def check_handler(self, caught: Scope, block: Scope) -> None:
        """`catch (e) { let e }`: the block has a scope of its own, but may not hide the parameter."""
        for binding in caught.bindings.values():
            inner = block.bindings.get(binding.name)
            if inner is not None:
                self._redeclared(inner.declaration, binding.declaration)

    def close(self, frame: Frame) -> None:
        """Hoist out of blocks, now that all that could stand in the way is known."""
        for name, scope in frame.hoisted:
            obstacle = _declared_between(name.name, scope, frame.variables)
            if obstacle is not None and obstacle.kind != "catch":
                self._redeclared(name, obstacle.declaration)
        for name, scope in frame.block_functions:
            _share_with_function(scope.bindings[name.name], scope, frame)

    def resolve(self) -> None:
        for occurrence in self.occurrences:
            name, frame = occurrence.name, occurrence.frame
            binding = _look_up(name.name, occurrence.scope)
            if name.name == "arguments" and _is_arguments_object(binding, frame):
                binding = None
            if binding is None:
                if occurrence.may_be_free:
                    self.program.free_names.append(name)
                continue
            name.binding = binding
            binding.references.append(name)
            if binding.owner is not frame.function:
                binding.captured = True
            if occurrence.writes:
                _record_write(binding, occurrence)

    def _redeclared(self, one: Name, other: Name) -> None:
        name = one if one.start > other.start else other
        self.log.error(name.start, name.end, _already_declared(name))


def _already_declared(name: Name) -> str:
    return f"`{name.name}` is already declared in this scope."


def _is_lexical(kind: str) -> bool:
    return kind == "const" or kind == "let" or kind == "class" or kind == "import"


def _look_up(name: str, scope: Scope | None) -> Binding | None:
    return _declared_between(name, scope, None)


def _declared_between(name: str, scope: Scope | None, outer: Scope | None) -> Binding | None:
    while scope is not None and scope is not outer:
        binding = scope.bindings.get(name)
        if binding is not None:
            return binding
        scope = scope.parent
    return None


def _share_with_function(binding: Binding, block: Scope, frame: Frame) -> None:
    """Annex B: outside strict code, a function declared in a block is also a variable of its function."""
    name = binding.name
    if binding.kind != "function" or _declared_between(name, block.parent, frame.variables) is not None:
        return
    outer = frame.variables.bindings.get(name) or frame.parameters.bindings.get(name)
    if outer is None:
        frame.variables.bindings[name] = binding
    elif outer is not binding and outer.kind in ("var", "function"):
        block.bindings[name] = outer
        frame.function.bindings.remove(binding)


def _is_arguments_object(declared: Binding | None, frame: Frame) -> bool:
    """Whether `arguments` here is a function's own, and if so mark the functions that use it."""
    users = [frame.function]
    while frame.function.kind == "arrow" and frame.parent is not None:
        frame = frame.parent
        users.append(frame.function)
    if declared is not None and declared.owner in users:
        return False
    for function in users:
        function.uses_arguments = True
    return True


def _record_write(binding: Binding, occurrence: Occurrence) -> None:
    if occurrence.name is not binding.declaration:
        binding.reassigned = True
    if binding.owner is not occurrence.frame.function:
        binding.assigned_by_closure = True
    region = occurrence.region
    while region is not None and binding not in region.seen:
        region.seen.add(binding)
        region.region.assigned.append(binding)
        region = region.parent
