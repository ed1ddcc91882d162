"""The constraints that a function is lowered to.

A register is a type variable, numbered within its template. Each instance of the template gets
variables of its own. -1 stands for no register.
"""

from __future__ import annotations

from sys import intern
from typing import TYPE_CHECKING, Final

from mypy_extensions import mypyc_attr

from analysis.declarations.model import Place
from analysis.ir.predicates import Predicate
from analysis.syntax.tree import Annotation, Comment

if TYPE_CHECKING:
    from analysis.ir.templates import Template

# The kinds of constant that are objects, with their interfaces. A tagged template passes its `strings`.
OBJECT_CONSTANTS: Final = {"regex": "RegExp", "strings": "TemplateStringsArray"}


@mypyc_attr(acyclic=True)
class Constraint:
    def __init__(self, result: int) -> None:
        self.result = result
        self.block = 0
        self.start = 0
        self.end = 0

    def inputs(self) -> list[int]:
        return []

    def detail(self) -> str:
        """All that it says beside its inputs, its result, its position and its wording."""
        return ""

    def wording(self) -> str:
        """What only queries care about: its comments, and whether it is written in shorthand."""
        return ""


@mypyc_attr(acyclic=True)
class Constant(Constraint):
    def __init__(self, result: int, kind: str, text: str | None = None) -> None:
        super().__init__(result)
        self.kind = kind
        self.text = text  # of a literal that is worth telling apart
        self.is_placeholder = False  # the null or undefined that a variable starts with

    def detail(self) -> str:
        return f"{self.kind}:{self.text}:{self.is_placeholder}"


@mypyc_attr(acyclic=True)
class Derivation(Constraint):
    """Passes on some or all of the values of one register."""

    def __init__(self, result: int, source: int) -> None:
        super().__init__(result)
        self.source = source

    def inputs(self) -> list[int]:
        return [self.source]


@mypyc_attr(acyclic=True)
class Copy(Derivation):
    pass


@mypyc_attr(acyclic=True)
class Narrow(Derivation):
    def __init__(self, result: int, source: int, predicate: Predicate, sense: bool) -> None:
        super().__init__(result, source)
        self.predicate = predicate
        self.sense = sense

    def inputs(self) -> list[int]:
        return [self.source, self.predicate.operand()]

    def detail(self) -> str:
        return f"{self.predicate.describe()}:{self.sense}"


class NarrowByCall(Derivation):
    """Keeps the values of a call's first argument for which the callee answers `sense`."""

    def __init__(self, result: int, source: int, call: Call, sense: bool) -> None:
        super().__init__(result, source)
        self.call = call
        self.sense = sense

    def inputs(self) -> list[int]:
        return [self.source, self.call.result]

    def detail(self) -> str:
        return str(self.sense)


@mypyc_attr(acyclic=True)
class Havoc(Derivation):
    """Keeps a refinement, but adds the unrefined values if one of `calls` has the effect."""

    def __init__(self, result: int, source: int, unrefined: int, effect: str, calls: list[Call]) -> None:
        super().__init__(result, source)
        self.unrefined = unrefined
        self.effect = effect
        self.calls = calls
        self.was_assigned = False  # the refinement came from an assignment, not from a test
        self.pause: Constraint | None = None  # an `await` or `yield` since the refinement

    def inputs(self) -> list[int]:
        return [self.source, self.unrefined, *[call.result for call in self.calls]]

    def detail(self) -> str:
        return f"{self.effect}:{self.was_assigned}:{self.pause is None}"


@mypyc_attr(acyclic=True)
class Load(Constraint):
    """Reads a register of the function `hops` levels out."""

    def __init__(self, result: int, hops: int, register: int) -> None:
        super().__init__(result)
        self.hops = hops
        self.register = register
        self.ready_at = 0  # where its temporal dead zone ends

    def detail(self) -> str:
        return f"{self.hops}:{self.register}:{self.ready_at > 0}"


@mypyc_attr(acyclic=True)
class Store(Constraint):
    """Adds to a cell: the register that holds all that a captured variable is ever assigned."""

    def __init__(self, hops: int, register: int, source: int, effect: str) -> None:
        super().__init__(-1)
        self.hops = hops
        self.register = register
        self.source = source
        self.effect = effect
        self.clears = False  # writes null or undefined, and unconditionally

    def inputs(self) -> list[int]:
        return [self.source]

    def detail(self) -> str:
        return f"{self.hops}:{self.register}:{self.effect}:{self.clears}"


@mypyc_attr(acyclic=True)
class Global(Constraint):
    """Reads a name that its file does not declare, or writes `source` to it."""

    def __init__(self, result: int, name: str, source: int = -1) -> None:
        super().__init__(result)
        self.name = name
        self.source = source

    def inputs(self) -> list[int]:
        return [self.source]

    def detail(self) -> str:
        return self.name


class Import(Constraint):
    def __init__(self, result: int, specifier: str, name: str, is_require: bool) -> None:
        super().__init__(result)
        self.specifier = specifier
        self.name = name  # `*` for the whole module
        self.is_require = is_require
        self.specifier_start = 0
        self.specifier_end = 0
        self.is_optional = False  # tried, or loaded on a condition

    def detail(self) -> str:
        return f"{self.specifier}:{self.name}:{self.is_require}:{self.is_optional}"


class Annotate(Constraint):
    """Adds the type that a comment or an annotation gives to `source`."""

    def __init__(self, result: int, source: int, annotation: Comment | Annotation, is_cast: bool) -> None:
        super().__init__(result)
        self.source = source
        self.annotation = annotation
        self.is_cast = is_cast

    def inputs(self) -> list[int]:
        return [self.source]

    def detail(self) -> str:
        return f"{self.annotation.text}:{self.is_cast}"


@mypyc_attr(acyclic=True)
class Entry:
    """One part of an object literal or a class."""

    def __init__(self, kind: str, name: str, source: int, place: Place) -> None:
        self.kind = kind  # value, get, set, spread or computed
        self.name = intern(name)
        self.source = source
        self.place = place
        self.key = -1  # of a computed entry
        self.is_shorthand = False
        self.doc = ""


@mypyc_attr(acyclic=True)
class MakeObject(Constraint):
    """Builds an object, or adds to the one in `target`, as a class does to its prototype."""

    def __init__(self, result: int, entries: list[Entry], target: int = -1) -> None:
        super().__init__(result)
        self.entries = entries
        self.target = target

    def inputs(self) -> list[int]:
        return [self.target, *[register for entry in self.entries for register in (entry.source, entry.key)]]

    def detail(self) -> str:
        return ",".join([f"{entry.kind} {entry.name}" for entry in self.entries])

    def wording(self) -> str:
        return "\0".join([f"{entry.is_shorthand}{entry.doc}" for entry in self.entries])


@mypyc_attr(acyclic=True)
class MakeArray(Constraint):
    def __init__(self, result: int, items: list[int], others: list[int]) -> None:
        super().__init__(result)
        self.items = items  # at known positions
        self.others = others

    def inputs(self) -> list[int]:
        return self.items + self.others

    def detail(self) -> str:
        return str(len(self.items))


class MakeFunction(Constraint):
    def __init__(self, result: int, template: Template) -> None:
        super().__init__(result)
        self.template = template
        self.base = -1  # what a class extends
        self.prototype = -1  # receives a class's prototype

    def inputs(self) -> list[int]:
        return [self.base]

    def detail(self) -> str:
        return f"{self.template.number}:{self.prototype}"


@mypyc_attr(acyclic=True)
class Access(Constraint):
    """A read or write of a property: by `name`, or by the value of `key` where that is a register."""

    def __init__(self, result: int, target: int, name: str, key: int) -> None:
        super().__init__(result)
        self.target = target
        self.name = intern(name)  # rows are searched for it again and again
        self.key = key
        self.name_start = 0
        self.target_start = 0
        self.target_end = 0
        # It is a detail of a copy loop, such as the test that makes it deep. The copy speaks for it.
        self.serves_copy = False
        self.is_tried = (
            False  # `try { code = c.charCodeAt(0); } catch { code = c; }` finds out whether it works
        )
        self.is_shorthand = False

    def value(self) -> int:
        """The register of what is read or written."""
        return -1

    def inputs(self) -> list[int]:
        return [self.target, self.key]

    def detail(self) -> str:
        return f"{self.name}:{self.serves_copy}"

    def wording(self) -> str:
        return str(self.is_shorthand)


@mypyc_attr(acyclic=True)
class Get(Access):
    def __init__(self, result: int, target: int, name: str, key: int = -1) -> None:
        super().__init__(result, target, name, key)
        self.refined = result  # what the expression gives, after refinements of its path
        self.is_probed = False  # its function has asked for the name: `Object.hasOwn(theme, "font")`

    def detail(self) -> str:
        return f"{self.name}:{self.serves_copy}:{self.is_probed}:{self.is_tried}"

    def value(self) -> int:
        return self.refined


@mypyc_attr(acyclic=True)
class Set(Access):
    def __init__(self, target: int, name: str, key: int, source: int, place: Place) -> None:
        super().__init__(-1, target, name, key)
        self.source = source
        self.place = place
        self.is_update = False  # as in `+=`, which needs the property to be there
        self.copied_from = -1  # in `target[key] = copied_from[key]`
        self.doc = ""

    @property
    def is_field(self) -> bool:
        """A class defines its fields, and so passes by any accessor that it inherits."""
        return self.target_start == self.target_end

    def value(self) -> int:
        return self.source

    def inputs(self) -> list[int]:
        return [self.target, self.key, self.source, self.copied_from]

    def detail(self) -> str:
        return f"{self.name}:{self.serves_copy}:{self.is_update}:{self.is_tried}"

    def wording(self) -> str:
        return self.doc


class Delete(Access):
    pass


class Rest(Derivation):
    """What a `...` in an object pattern collects."""

    def __init__(self, result: int, source: int, taken: list[str]) -> None:
        super().__init__(result, source)
        self.taken = taken

    def detail(self) -> str:
        return ",".join(self.taken)


@mypyc_attr(acyclic=True)
class Call(Constraint):
    def __init__(self, result: int, callee: int, receiver: int, arguments: list[int], throws: int) -> None:
        super().__init__(result)
        self.callee = callee
        self.receiver = receiver
        self.arguments = arguments
        self.throws = throws
        self.spread = -1  # an iterable of further arguments
        self.kind = "call"  # call, new, super or jsx
        self.method = ""
        self.tag = ""  # of JSX for one of the host's elements, such as `<div>`
        self.number = 0  # among its template's calls
        self.callee_start = 0
        self.callee_end = 0
        self.argument_spans: list[tuple[int, int]] = []
        self.is_statement = False  # its result is dropped
        self.is_deferred = False  # a loader or a framework makes it, at a time of its own
        self.class_name = ""  # the name that the result is given, should it be a class
        self.known_key_place: Place | None = None

    def key_place(self, path: str) -> Place:
        """Where a property that it defines is named: inside its second argument, or else the whole call."""
        if self.known_key_place is None:
            start, end = self.start, self.end
            if len(self.argument_spans) > 1:
                start, end = self.argument_spans[1][0] + 1, self.argument_spans[1][1] - 1
            self.known_key_place = Place(path, start, max(start, end))
        return self.known_key_place

    def inputs(self) -> list[int]:
        return [self.callee, self.receiver, self.spread, self.throws, *self.arguments]

    def detail(self) -> str:
        return f"{self.method}:{self.manner()}"

    def manner(self) -> str:
        return f"{self.kind}:{self.tag}:{self.class_name}:{self.is_statement}:{self.is_deferred}"


@mypyc_attr(acyclic=True)
class Operation(Constraint):
    def __init__(self, result: int, operator: str, left: int, right: int) -> None:
        super().__init__(result)
        self.operator = operator
        self.left = left
        self.right = right
        self.left_end = 0
        self.right_start = 0

    def inputs(self) -> list[int]:
        return [self.left, self.right]

    def detail(self) -> str:
        return self.operator


@mypyc_attr(acyclic=True)
class Iterate(Constraint):
    """The elements of `source`: all of them, or the one at `position`."""

    def __init__(self, result: int, source: int, position: int = -1) -> None:
        super().__init__(result)
        self.source = source
        self.position = position
        self.is_async = False
        self.is_onward = False  # `position` and all after it

    def inputs(self) -> list[int]:
        return [self.source]

    def detail(self) -> str:
        return f"{self.position}:{self.is_async}:{self.is_onward}"


class Await(Constraint):
    def __init__(self, result: int, source: int, throws: int) -> None:
        super().__init__(result)
        self.source = source
        self.throws = throws

    def inputs(self) -> list[int]:
        return [self.source, self.throws]


class MakePromise(Constraint):
    def __init__(self, result: int, source: int) -> None:
        super().__init__(result)
        self.source = source

    def inputs(self) -> list[int]:
        return [self.source]


@mypyc_attr(acyclic=True)
class Branch(Constraint):
    """A guard: each side's constraints wait until a value of `subject` can take that side."""

    def __init__(self, subject: int, predicate: Predicate, then: int, otherwise: int) -> None:
        super().__init__(-1)
        self.subject = subject
        self.predicate = predicate
        self.then = then
        self.otherwise = otherwise

    def inputs(self) -> list[int]:
        return [self.subject, self.predicate.operand()]

    def detail(self) -> str:
        return f"{self.predicate.describe()}:{self.then}:{self.otherwise}"


@mypyc_attr(acyclic=True)
class Goto(Constraint):
    def __init__(self, target: int, after: Call | None = None) -> None:
        super().__init__(-1)
        self.target = target
        self.after = after  # goes on only if this call can return

    def inputs(self) -> list[int]:
        return [] if self.after is None else [self.after.result]

    def detail(self) -> str:
        return str(self.target)
