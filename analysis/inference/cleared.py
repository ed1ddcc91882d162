"""Where each search of a solution has found nothing, so that after an edit it need only look at the rest."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, TypeVar

from analysis.graph.instances import Instance
from analysis.ir.templates import Module, Template

_Found = TypeVar("_Found")
_CALLS_FOLLOWED: Final = 3  # as far as a search may look into callees


class Cleared:
    """It suits a search that rests on the solution, and on the text of one function and of its near callees.

    It must ask nothing of other files, as the answers may change.
    """

    def __init__(self, instances: dict[Template, list[Instance]]) -> None:
        self._instances = instances
        self._searches: dict[str, set[Template]] = {}

    def search(
        self, name: str, templates: list[Template], find: Callable[[Template], list[_Found]]
    ) -> list[_Found]:
        cleared = self._searches.setdefault(name, set())
        found: list[_Found] = []
        for template in templates:
            if template not in cleared:
                here = find(template)
                found += here
                if not here:
                    cleared.add(template)
        return found

    def forget(self, module: Module, start: int, end: int) -> None:
        """The stretch has been edited. A constructor takes in its class's fields, which lie outside it."""
        edited = {each for each in module.templates if each.start <= end and start <= each.end}
        latest = edited
        for _ in range(_CALLS_FOLLOWED):
            instances = [each for template in latest for each in self._instances.get(template, [])]
            latest = {site.instance.template for each in instances for site in each.callers} - edited
            edited = edited | latest
        edited.update([each for each in module.templates if each.kind == "class"])
        for cleared in self._searches.values():
            cleared.difference_update(edited)

    def clear(self) -> None:
        self._searches.clear()
