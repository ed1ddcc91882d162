"""Which type variable holds a variable or a property path at one point of a function.

Refinements and joins are recorded as slots and get a register only when something reads them, so a
test costs nothing for the names that its branches never mention.
"""

from __future__ import annotations

from typing import Final

from analysis.ir.constraints import Call, Constraint
from analysis.ir.predicates import Predicate
from analysis.ir.templates import Block

_FEW: Final = 32  # slots, which are quicker to copy than to share
_NONE: Final[dict[Reference, Slot]] = {}


class Reference:
    """A variable, `this`, or a path of properties from one."""

    def __init__(self, name: str, parent: Reference | None) -> None:
        self.name = name
        self.children: dict[str, Reference] = {}
        self.effect = "" if parent is None else name  # the effect by which a call can change it


class Slot:
    def __init__(self, register: int, since: int) -> None:
        self.register = register  # -1 until it is read
        self.since = since  # the number of the last event before it
        self.was_assigned = False


class Narrowed(Slot):
    def __init__(self, whole: Slot, block: Block, predicate: Predicate, sense: bool, since: int) -> None:
        super().__init__(-1, since)
        self.whole = whole
        self.block = block
        self.predicate = predicate
        self.sense = sense
        self.call: Call | None = None  # the call of a predicate function that decides, if one does
        self.was_assigned = whole.was_assigned


class Joined(Slot):
    def __init__(self, blocks: list[Block], slots: list[Slot]) -> None:
        super().__init__(-1, min([slot.since for slot in slots]))
        self.blocks = blocks
        self.slots = slots
        self.was_assigned = any(slot.was_assigned for slot in slots)


class Event:
    """A call, a pause, or a meeting of paths: a link in the history that may undo a refinement."""

    def __init__(self, number: int, cause: Constraint | None, earlier: list[Event]) -> None:
        self.number = number
        self.cause = cause
        self.earlier = earlier


class Slots:
    """The slot of each reference. Copies share what is older, so a branch costs what it changes."""

    def __init__(self, older: dict[Reference, Slot], recent: dict[Reference, Slot | None]) -> None:
        self.older = older  # never changed
        self.recent = recent  # None: it is forgotten

    def get(self, reference: Reference) -> Slot | None:
        return self.recent[reference] if reference in self.recent else self.older.get(reference)

    def put(self, reference: Reference, slot: Slot | None) -> None:
        if slot is not None or reference in self.older:
            self.recent[reference] = slot
        elif reference in self.recent:
            del self.recent[reference]

    def copy(self) -> Slots:
        if len(self.recent) > _FEW and len(self.recent) ** 2 > len(self.older):
            self.older, self.recent = self.flattened(), {}
        return Slots(self.older, self.recent.copy())

    def flattened(self) -> dict[Reference, Slot]:
        slots = self.older.copy()
        for reference, slot in self.recent.items():
            if slot is None:
                del slots[reference]
            else:
                slots[reference] = slot
        return slots


def no_slots() -> Slots:
    return Slots(_NONE, {})


class Environment:
    def __init__(self, slots: Slots, latest: Event) -> None:
        self.slots = slots
        self.latest = latest

    def copy(self) -> Environment:
        return Environment(self.slots.copy(), self.latest)

    def forget(self, reference: Reference) -> None:
        self.slots.put(reference, None)
        self.forget_below(reference)

    def forget_below(self, reference: Reference) -> None:
        for child in reference.children.values():
            self.forget(child)

    def events_since(self, slot: Slot, most: int) -> list[Constraint] | None:
        """The calls and pauses since the slot was made, or None if there are too many to track."""
        causes: list[Constraint] = []
        if self.latest.number <= slot.since:
            return causes
        seen: set[int] = set()
        pending = [self.latest]
        while pending:
            event = pending.pop()
            if event.number > slot.since and event.number not in seen:
                seen.add(event.number)
                if len(seen) > most:
                    return None
                if event.cause is not None:
                    causes.append(event.cause)
                pending.extend(event.earlier)
        return causes


def join_slots(paths: list[Slots], blocks: list[Block]) -> Slots:
    """What is known where several paths meet. A name that one path knows nothing of is dropped."""
    older = paths[0].older
    may_differ: list[Reference] = [reference for slots in paths for reference in slots.recent]
    if any(slots.older is not older for slots in paths):
        may_differ, older = list(paths[0].flattened()), _NONE
    joined = Slots(older, {})
    may_be_dead = any(block.follows_call and not block.constraints for block in blocks)
    for reference in dict.fromkeys(may_differ):
        joined.put(reference, _join(reference, paths, blocks, may_be_dead))
    return joined


def _join(reference: Reference, paths: list[Slots], blocks: list[Block], may_be_dead: bool) -> Slot | None:
    slots: list[Slot] = []
    for path in paths:
        slot = path.get(reference)
        if slot is None:
            return None
        slots.append(slot)
    if all(slot is slots[0] for slot in slots):
        return slots[0]
    return (None if may_be_dead else _whole_of(slots)) or Joined(blocks, slots)


def _whole_of(slots: list[Slot]) -> Slot | None:
    """The slot that these were split from, if together they cover it."""
    if len(slots) != 2:
        return None
    first, second = slots[0], slots[1]
    if isinstance(first, Narrowed) and first.whole is second:
        return second
    if isinstance(second, Narrowed):
        if second.whole is first:
            return first
        if isinstance(first, Narrowed) and first.whole is second.whole:
            is_split = first.predicate is second.predicate and first.sense != second.sense
            return first.whole if is_split and first.call is second.call else None
    return None
