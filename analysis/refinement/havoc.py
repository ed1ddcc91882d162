"""Effects: what a call may assign. A call undoes only the refinements that its effects can break.

An effect is the name of a property or of a captured variable, and a set of them is an integer's bits.
"""

from __future__ import annotations

from typing import Final

from analysis.graph.instances import LATER, REPEATEDLY, SOMETIME, Instance, Site, Watch
from analysis.graph.values import NULL, Use, Value, Var
from analysis.graph.worklist import Graph
from analysis.ir.constraints import Havoc

UNKNOWN_EFFECT: Final = 1


class Effects:
    """Records what each instance and call may assign, and applies havocs by that."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._clearings = 0  # the bits that say that a variable is sure to be set to null
        self._bits: dict[str, int] = {}

    def bit(self, effect: str) -> int:
        bit = self._bits.get(effect, 0)
        if bit == 0:
            bit = self._bits[effect] = 2 << len(self._bits)
        return bit

    def clearing(self, effect: str) -> int:
        bit = self.bit(effect + " cleared")
        self._clearings |= bit
        return bit

    def record(self, instance: Instance, now: int, later: int) -> None:
        if (
            instance.effects | now != instance.effects
            or instance.later_effects | later != instance.later_effects
        ):
            instance.effects |= now
            instance.later_effects |= later
            for site in instance.callers:
                self.record_call(site, now, later)

    def record_call(self, site: Site, now: int, later: int) -> None:
        if (
            site.constraint.result >= site.instance.template.body_registers
        ):  # a read-only statement undoes nothing
            return
        if site.timing in (LATER, REPEATEDLY):
            now, later = 0, later | now
        elif site.timing == SOMETIME:  # `stream.once("close", () => (stream = null))` need not have run yet
            now &= ~self._clearings
        if site.effects | now == site.effects and site.later_effects | later == site.later_effects:
            return
        site.effects |= now
        site.later_effects |= later
        if site.outer is not None:
            self.record_call(site.outer, now, later)
            return
        for watch in site.instance.watches or []:
            if not watch.is_undone:
                self._update(site.instance, watch)
        if now & self._clearings and not site.instance.template.is_unconditional(site.constraint.block):
            now &= ~self._clearings  # `catch { reset(); }` may assign null, but is not sure to
        self.record(site.instance, now, later)

    def havoc(self, instance: Instance, havoc: Havoc) -> None:
        watch = Watch(havoc)
        if instance.watches is None:
            instance.watches = []
        instance.watches.append(watch)
        self._graph.flow(instance.var(havoc.source), instance.var(havoc.result))
        self._update(instance, watch)

    def _update(self, instance: Instance, watch: Watch) -> None:
        graph, havoc = self._graph, watch.havoc
        now = later = 0
        for call in havoc.calls:
            site = instance.sites[call.number]
            if site is not None:
                now |= site.effects
                later |= site.later_effects
        bit = self.bit(havoc.effect)
        is_unseen = havoc.pause is not None or now & UNKNOWN_EFFECT != 0
        is_unset = all(value.is_nothing for value in instance.values(havoc.source))
        watch.is_early = is_unset and later & bit != 0 and now & bit == 0 and havoc.pause is None
        unrefined, result = instance.var(havoc.unrefined), instance.var(havoc.result)
        if now & bit != 0 or (is_unset and not watch.is_early):
            watch.is_undone = True
            graph.flow(unrefined, result)
            if now & self._bits.get(havoc.effect + " cleared", 0) != 0:
                watch.is_cleared = True
                graph.add(result, NULL)
        elif havoc.was_assigned and is_unseen and not (watch.is_loosened or watch.is_early):
            watch.is_loosened = True
            graph.watch(unrefined, _Something(result))


class _Something(Use):
    def __init__(self, result: Var) -> None:
        self._result = result

    def accept(self, graph: Graph, value: Value) -> None:
        if not value.is_nothing:
            graph.add(self._result, value)
