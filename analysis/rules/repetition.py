"""The callbacks that run again and again, and all that each of them calls."""

from __future__ import annotations

from typing import Final

from analysis.faults.paths import always_runs
from analysis.inference.instances import LATER, REPEATEDLY, Instance, Site
from analysis.inference.intrinsics.table import is_listening
from analysis.inference.values import FALSE, Obj
from analysis.rules.sites import label_of, library_callee, sites_in

_SERVERS: Final = ("http.createServer", "https.createServer", "net.createServer")
_TIMERS: Final = ("setTimeout", "setImmediate", "requestAnimationFrame", "requestIdleCallback")
_STOPPERS: Final = ("clearInterval", "removeEventListener", "removeListener", "removeAllListeners", "off")
# Events that a source emits once, and those that a stream emits until it ends.
_ENDINGS: Final = ("end", "close", "finish", "exit", "load", "loadend", "unload", "DOMContentLoaded")
_CHUNKS: Final = ("data", "line", "readable")


class Repetition:
    def __init__(self, callback: Site) -> None:
        self.callback = callback
        self.reached: dict[Instance, Site] = {}  # each with the call that reaches it
        self.sites = [callback]
        for site in self.sites:
            for target in site.targets():
                if target not in self.reached:
                    self.reached[target] = site
                    self.sites += sites_in(target)

    def path_to(self, site: Site) -> list[Site]:
        """The calls from the site back to the one that set the callback going."""
        path = [site]
        while path[-1] is not self.callback:
            path.append(self.reached[path[-1].instance])
        return path


def repetition_of(callback: Site) -> Repetition | None:
    runner = None if callback.outer is None or callback.is_forwarded else library_callee(callback.outer)
    if runner is None or callback.outer is None:
        return None
    if is_listening(runner):
        repetition = None if _is_finite(callback.outer) else Repetition(callback)
    elif callback.timing == REPEATEDLY or runner.label in _SERVERS:
        repetition = Repetition(callback)
    elif callback.timing == LATER and runner.label in _TIMERS:
        repetition = Repetition(callback)
        repetition = repetition if _always_reschedules(repetition) else None
    else:
        return None
    if repetition is None or any(label_of(s).rpartition(".")[2] in _STOPPERS for s in repetition.sites):
        return None
    return repetition


def _always_reschedules(repetition: Repetition) -> bool:
    callback = repetition.callback
    for site in repetition.sites[1:]:
        if site.constraint is callback.constraint and site.timing == LATER:
            calls = repetition.path_to(site)[:-1]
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
