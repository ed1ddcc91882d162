"""What can be done to a call whoever its callee is: making one for the library, ending one, giving one up."""

from __future__ import annotations

from analysis.graph import budgets
from analysis.graph.instances import NOW, SOMETIME, Site
from analysis.graph.values import OUTSIDE, UNKNOWN, Array, Closure, Obj, Value, Var
from analysis.graph.worklist import Graph
from analysis.inference.objects.rows import Rows
from analysis.inference.objects.sequences import Iteration, Sequences
from analysis.ir.constraints import Call
from analysis.refinement.havoc import UNKNOWN_EFFECT, Effects


class Sites:
    def __init__(self, graph: Graph, rows: Rows, sequences: Sequences, effects: Effects) -> None:
        self._graph = graph
        self._rows = rows
        self._sequences = sequences
        self._effects = effects
        self.no_receiver = graph.only(OUTSIDE)

    def spread(self, site: Site, iterables: Var) -> None:
        """Appends the elements to the arguments, each in its place where the arrays so far are tuples."""
        site.spread, site.spread_at = iterables, len(site.arguments)
        arrays = [value for value in iterables.values if isinstance(value, Array)]
        known = max([len(array.items) for array in arrays]) if arrays else 0
        is_exact = len(iterables.values) == len(arrays) == 1 and arrays[0].tail is None
        for position in range(known if is_exact else known + 1):
            var = Var()
            iteration = Iteration(self._sequences, site.instance, site.constraint, var)
            iteration.position, iteration.is_onward = position, position == known
            self._graph.watch(iterables, iteration)
            if position < known:
                site.arguments = [*site.arguments, var]
            else:
                site.further = var

    def derive(self, outer: Site, callee: Var, arguments: list[Var], timing: str = NOW) -> Site:
        """A call that the library makes for `outer`. It is followed once the caller has filled it in."""
        written = outer.written()
        written.derived += 1
        if written.derived > budgets.DERIVED_CALLS:  # as when a library function is its own callback
            self._rows.escapes.escape_all(callee)
            callee = self._graph.only(OUTSIDE)
        site = Site(outer.instance, outer.constraint, callee, Var())
        site.outer, site.arguments, site.timing = outer, arguments, timing
        site.throws = outer.throws if timing == NOW else None
        site.receiver, site.is_detached = self.no_receiver, timing != SOMETIME
        outer.inner = [*outer.inner, site]
        self._graph.begin(site)
        return site

    def forward(self, outer: Site, callee: Var, receiver: Var | None, arguments: list[Var]) -> Site:
        """A call that stands for `outer`, as `f.call(...)` stands for one of `f`."""
        site = self.derive(outer, callee, arguments)
        site.result, site.receiver, site.further, site.is_forwarded = (
            outer.result,
            receiver,
            outer.further,
            True,
        )
        return site

    def lose_sight(self, site: Site, result: Value, is_certain: bool = True) -> None:
        """The call goes to code that can't be followed."""
        graph = self._graph
        self.note_return(site)
        if not is_certain and any(value.kind == "function" for value in site.callee.values):
            return
        graph.add(site.result, result)
        self.open_class(site)
        for var in site.arguments:
            self._rows.escapes.escape_all(var)
            for value in var.values:
                if isinstance(value, Obj) and _is_likely_extended(value, result):
                    self._rows.open(value, OUTSIDE)
        for held in (site.further, site.receiver if site.is_forwarded or site.kind == "super" else None):
            if held is not None:
                self._rows.escapes.escape_all(held)
        self._effects.record_call(site, UNKNOWN_EFFECT, 0)

    def open_class(self, site: Site) -> None:
        """`inherits(Reader, Stream);` is called for its effect, which is to give the class more methods."""
        call = site.constraint
        if not (isinstance(call, Call) and call.is_statement and len(site.arguments) > 1):
            return
        for value in site.arguments[0].values:
            if isinstance(value, Closure) and value.template.this >= 0 and value.name[:1].isupper():
                for prototype in self._rows.read(value, "prototype").values:
                    if isinstance(prototype, Obj):
                        self._rows.open(prototype, OUTSIDE)

    def note_return(self, site: Site) -> None:
        if not site.returns:
            site.returns = True
            if site.continuation is not None:
                self._graph.reach(site.instance, site.continuation.target)
            if site.is_forwarded and site.outer is not None:
                self.note_return(site.outer)


def _is_likely_extended(given: Obj, result: Value) -> bool:
    """A helper that is handed a class, a prototype or an instance is likely to add to it."""
    is_instance = given.maker is not None and result is UNKNOWN
    return is_instance or given.prototype_of is not None or given.kind == "function"
