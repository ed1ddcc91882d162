"""A template's variables for one call, and the call sites that link instances."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from mypy_extensions import mypyc_attr

from analysis.declarations.model import Signature
from analysis.graph.values import NO_VALUES, Closure, Declared, Task, Value, Var
from analysis.ir.constraints import Constraint, Goto, Havoc
from analysis.ir.templates import Template

if TYPE_CHECKING:
    from analysis.graph.worklist import Graph

DEAD: Final = 0
REACHED: Final = 1
DONE: Final = 2

# When a callback runs, relative to the call that it is passed to.
NOW: Final = "now"
LATER: Final = "later"
REPEATEDLY: Final = "repeatedly"  # and later
SOMETIME: Final = "sometime"

# Shared as `NO_VALUES` is.
NO_SITES: Final[list[Site]] = []
_NO_ARGUMENTS: Final[list[Var]] = []
_NO_MISFITS: Final[list[Declared]] = []
_NO_SIGNATURES: Final[list[Signature]] = []


class CallBudget:
    """What is left of one call's budget. All the instances below the call draw on it."""

    def __init__(self, remaining: int, is_top_level: bool) -> None:
        self.remaining = remaining
        self.is_top_level = is_top_level
        self.is_suspect = False  # the call passes null, or leaves out an argument


class Interpreter:
    """Adds the constraints of an instance's open blocks to the graph."""

    def run(self, instance: Instance) -> None:
        raise NotImplementedError


class Linker:
    """Follows a call to its callees."""

    def start(self, site: Site) -> None:
        raise NotImplementedError

    def evaluate(self, site: Site) -> None:
        """Its callees or its arguments have grown."""
        raise NotImplementedError


class Watch:
    """One havoc in one instance, and what has come of it."""

    def __init__(self, havoc: Havoc) -> None:
        self.havoc = havoc
        self.is_undone = False
        self.is_loosened = False  # by a call that could not be followed
        self.is_cleared = False  # a callee is sure to have assigned null or undefined
        self.is_early = False  # the only assignment is in a callback that has not run yet


class Instance(Task):
    """A function in one calling context: a variable for each register of its template."""

    def __init__(self, template: Template, closure: Closure | None) -> None:
        super().__init__()
        self.template = template
        self.closure = closure
        self.parent: Instance | None = None if closure is None else closure.parent
        self.variables: list[Var | None] = [None] * template.registers
        self.blocks: list[int] = [DEAD] * len(template.blocks)
        self.sites: list[Site | None] = [None] * len(template.calls)
        self.arguments = _NO_ARGUMENTS
        self.further: Var | None = None  # arguments past those, of unknown number
        self.outcome: Var | None = None  # what a call gives: the result, or a promise or generator of it
        self.key: tuple[object, ...] | None = None  # while its arguments are just those that it was made for
        self.creator: Site | None = None
        self.callers: list[Site] = []
        self.depth = 0
        self.call_budget: CallBudget | None = None  # None in a root, where each call gets budget of its own
        self.is_top_level = False
        self.prunes = False  # its branches wait on their guards
        self.is_shared = False  # it stands for all calls that have no instance of their own
        self.is_open = False  # it stands for callers that are not in view, too
        self.idle: list[int] | None = None  # blocks that run, but pass no values on
        self.is_running = False
        self.returns = False
        self.effects = 0  # a set of bits
        self.later_effects = 0
        self.watches: list[Watch] | None = None

    @property
    def runs_once(self) -> bool:
        """Is it a top level, or called from one?"""
        return self.is_top_level or (self.call_budget is not None and self.call_budget.is_top_level)

    @property
    def is_for_its_callers(self) -> bool:
        """Was it made for their arguments, so that its faults may be theirs?"""
        return len(self.callers) > 0 and not self.is_shared

    def var(self, register: int) -> Var:
        var = self.variables[register]
        if var is None:
            var = self.variables[register] = Var()
        return var

    def values(self, register: int) -> list[Value]:
        var = self.variables[register] if register >= 0 else None
        return NO_VALUES if var is None else var.values

    def clear_read_only(self) -> None:
        template = self.template
        self.variables[template.body_registers :] = [None] * (template.registers - template.body_registers)
        self.sites[template.body_calls :] = [None] * (len(template.calls) - template.body_calls)
        if self.watches is not None:
            self.watches = [watch for watch in self.watches if watch.havoc.result < template.body_registers]

    def outer(self, hops: int) -> Instance:
        instance = self
        for _ in range(hops):
            assert instance.parent is not None
            instance = instance.parent
        return instance

    def run(self, graph: Graph) -> None:
        graph.interpreter.run(self)


@mypyc_attr(acyclic=True)
class Link:
    """One callee of a site, and the instance that answers for it."""

    def __init__(self, callee: Value) -> None:
        self.callee = callee
        self.instance: Instance | None = None
        self.made: Value | None = None  # by `new`
        self.is_lost = False  # the budget allowed no instance
        self.weight = -1  # how many values the site had when it was last looked at
        self.signatures = _NO_SIGNATURES  # of a declared callee: those applied so far


class Site(Task):
    """A call in one instance: written there, or made on its behalf by the library."""

    def __init__(self, instance: Instance, constraint: Constraint, callee: Var, result: Var) -> None:
        super().__init__()
        self.instance = instance
        self.constraint = constraint
        self.callee = callee
        self.result = result
        self.receiver: Var | None = None
        self.method = ""
        self.arguments = _NO_ARGUMENTS
        self.further: Var | None = None
        self.spread: Var | None = None  # the arrays that supply the arguments from `spread_at` on
        self.spread_at = 0
        self.throws: Var | None = None
        self.kind = "call"
        self.outer: Site | None = None  # the call of the library function that makes this one
        self.is_detached = False  # the library is known to give it no `this` of ours
        self.is_forwarded = False  # by `call`, `apply` or a bound function
        self.derived = 0  # how many calls the library has made for it
        self.inner = NO_SITES
        self.timing = NOW
        self.links: list[Link] = []
        self.call_budget: CallBudget | None = None
        self.returns = False
        self.continuation: Goto | None = None
        self.effects = 0
        self.later_effects = 0
        self.misfits = _NO_MISFITS  # callees of which no overload took the arguments

    def run(self, graph: Graph) -> None:
        graph.linker.evaluate(self)

    def argument(self, position: int) -> Var:
        if position < len(self.arguments):
            return self.arguments[position]
        return self.further or Var()

    def written(self) -> Site:
        """The call in the source that this one is a part of."""
        site = self
        while site.outer is not None:
            site = site.outer
        return site

    def targets(self) -> list[Instance]:
        return [link.instance for link in self.links if link.instance is not None]
