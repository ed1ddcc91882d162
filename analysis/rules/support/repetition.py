"""The callbacks that run again and again, and all that each of them calls."""

from __future__ import annotations

from typing import Final

from analysis.graph.instances import REPEATEDLY, Instance, Site
from analysis.graph.values import FALSE, Closure, Obj
from analysis.inference.intrinsics.table import is_listening
from analysis.tracing.paths import always_runs
from analysis.tracing.sites import label_of, library_callee, sites_in

_SERVERS: Final = ("http.createServer", "https.createServer", "net.createServer")
_TIMERS: Final = ("setTimeout", "setImmediate", "requestAnimationFrame", "requestIdleCallback")
_STOPPERS: Final = ("clearInterval", "removeEventListener", "removeListener", "removeAllListeners", "off")
# Events that a source emits once, and those that a stream emits until it ends.
_ENDINGS: Final = ("end", "close", "finish", "exit", "load", "loadend", "unload", "DOMContentLoaded")
_CHUNKS: Final = ("data", "line", "readable")


class Repetition:
    def __init__(self, start: Site) -> None:
        self.start = start  # the call that is given the callback
        self.reached: dict[Instance, Site] = {}  # each with the call that reaches it
        self.sites: list[Site] = []
        self._reach(_callbacks(start), start)
        for site in self.sites:
            self._reach(site.targets(), site)

    def _reach(self, targets: list[Instance], site: Site) -> None:
        for target in targets:
            if target not in self.reached:
                self.reached[target] = site
                self.sites += sites_in(target)

    def path_to(self, instance: Instance) -> list[Site]:
        """The calls that lead to the instance, from the last back to `start`."""
        path = [self.reached[instance]]
        while path[-1] is not self.start:
            path.append(self.reached[path[-1].instance])
        return path


def _callbacks(start: Site) -> list[Instance]:
    """Where the typings don't say how a listener is called, it has escaped and has a shared instance."""
    called = [start]
    for site in called:
        called += site.inner
    closures = [value for var in start.arguments for value in var.values if isinstance(value, Closure)]
    targets = [target for site in called for target in site.targets()]
    return targets or [closure.shared for closure in closures if closure.shared is not None]


def repetition_of(site: Site) -> Repetition | None:
    runner = library_callee(site)
    if runner is None:
        return None
    repeats = runner.label in _SERVERS or any(inner.timing == REPEATEDLY for inner in site.inner)
    if is_listening(runner):
        repeats = not _is_finite(site)
    if not repeats and runner.label not in _TIMERS:
        return None
    repetition = Repetition(site)
    is_stopped = any(label_of(each).rpartition(".")[2] in _STOPPERS for each in repetition.sites)
    return repetition if not is_stopped and (repeats or _always_reschedules(repetition)) else None


def _always_reschedules(repetition: Repetition) -> bool:
    for site in repetition.sites:
        if site.constraint is repetition.start.constraint:
            calls = [site, *repetition.path_to(site.instance)[:-1]]
            if all(always_runs(call.instance, call.constraint.block) for call in calls):
                return True
    return False


def _is_event(listening: Site, events: tuple[str, ...]) -> bool:
    return any(value.text in events for value in listening.argument(0).values)


def _is_finite(listening: Site) -> bool:
    for options in listening.argument(2).values:
        once = options.fields.get("once") if isinstance(options, Obj) else None
        if once is not None and once.values != [FALSE]:
            return True
    if _is_event(listening, _CHUNKS):
        return any(_is_event(other, _ENDINGS) for other in sites_in(listening.instance))
    return _is_event(listening, _ENDINGS)
