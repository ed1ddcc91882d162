"""A use that fails in one instance."""

from __future__ import annotations

from typing import Final

from analysis.faults.reasons import Reason
from analysis.graph.instances import Instance, Site
from analysis.graph.values import Obj, Value
from analysis.inference.objects.promises import is_promise
from analysis.ir.constraints import Constraint
from analysis.tracing.arguments import NOWHERE, argument_of

_LONGEST_EXCERPT: Final = 48
_EXCERPT_END: Final = 22  # what a longer one keeps of its start, and of its end


class NullPath:
    """How a null gets to a use."""

    def __init__(self, instance: Instance, source: Constraint, entry: Constraint) -> None:
        self.instance = instance
        self.source = source  # where it is written, in that instance
        self.entry = entry  # where it enters the function that uses it


class Fault:
    def __init__(
        self, instance: Instance, constraint: Constraint, register: int, need: str, values: list[Value]
    ) -> None:
        self.instance = instance
        self.constraint = constraint
        self.register = register  # of the failing values; -1 for an argument that is left out
        self.need = need
        self.values = values  # those that fail
        self.start = constraint.start  # of the failing expression
        self.end = constraint.end
        self.name = ""  # the member that is missing, or the parameter that is not satisfied
        self.expected = ""  # its declared type
        self.expects_function = False
        self.is_partial = False  # other values succeed
        self.is_doubtful = False  # values that are not in view may succeed
        self.is_likely = False  # it is not certain, but the code in view bears it out
        self.is_needed = True  # of a missing member: what is read gets used in a way that fails
        self.is_called = False  # of a missing member
        self.meant: str | None = None  # of a missing member: the nearest that is there, once asked for
        self.null_path: NullPath | None = None
        self.reason: Reason | None = None  # what became of it
        # Of a call that fails because its callee does:
        self.cause: Fault | None = None
        self.is_callback = False  # it is a call of a function that the caller supplied
        self.site: Site | None = None
        self.position = NOWHERE  # of the argument
        self.path = ""  # from the callee's parameter to the failing value, in the callee's names

    def chain(self) -> list[Fault]:
        """Itself, then each cause in turn."""
        return [self] if self.cause is None else [self, *self.cause.chain()]

    @property
    def root(self) -> Fault:
        return self.chain()[-1]

    @property
    def severity(self) -> str:
        """The most that its evidence supports."""
        return "warning" if any(each.is_doubtful or each.is_likely for each in self.chain()) else "error"

    @property
    def is_nothing(self) -> bool:
        return all(value.is_nothing for value in self.values)

    @property
    def is_promise(self) -> bool:
        return not self.is_nothing and all(v.is_nothing or is_promise(v) for v in self.values)

    def full_path(self) -> str:
        """From the callee's parameter down to the value that fails, through all the calls between."""
        return self.name + "".join([fault.path for fault in self.chain()])

    def objects(self) -> list[Obj]:
        return [value for value in self.values if isinstance(value, Obj)]

    def spanning(self, start: int, end: int) -> Fault:
        self.start, self.end = start, end
        return self

    def at_argument(self, site: Site, position: int) -> Fault:
        """Points it at the argument as it is written, or at the callee if it is not."""
        argument = argument_of(site, position)
        self.site, self.position, self.register = site, position, argument.register
        return self.spanning(argument.start, argument.end)

    def text(self) -> str:
        """The failing expression, short enough for a message."""
        return excerpt(self.instance.template.module.text, self.start, self.end)


def excerpt(text: str, start: int, end: int) -> str:
    words = " ".join(text[start:end].split()).replace(" .", ".")
    return words if len(words) <= _LONGEST_EXCERPT else f"{words[:_EXCERPT_END]}…{words[-_EXCERPT_END:]}"
