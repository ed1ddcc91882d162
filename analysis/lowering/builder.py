"""Writes one function's blocks of constraints, and keeps its environment as control flows."""

from __future__ import annotations

from analysis.declarations.model import Place
from analysis.graph import budgets
from analysis.ir.constraints import (
    Branch,
    Call,
    Constant,
    Constraint,
    Copy,
    Goto,
    Havoc,
    Narrow,
    NarrowByCall,
)
from analysis.ir.predicates import Predicate
from analysis.ir.templates import Block, Template
from analysis.refinement.environment import (
    Environment,
    Event,
    Joined,
    Narrowed,
    Reference,
    Slot,
    join_slots,
    no_slots,
)
from analysis.syntax.tree import Node


class Exit:
    """A path that has not been continued yet."""

    def __init__(self, block: Block, environment: Environment) -> None:
        self.block = block
        self.environment = environment


class Builder:
    def __init__(self, template: Template) -> None:
        self.template = template
        self._ranks = 0
        self.block = self._ranked(self.new_block())
        self.environment = Environment(no_slots(), Event(0, None, []))
        self.is_reachable = True
        self.is_trying = False  # in the one statement of a `try` whose error nobody looks at
        self.throws = template.throws = self.register()  # where a throw lands from here
        self.unrefined: dict[int, int] = {}  # the register that each refined one came from
        self._events = 0

    def register(self) -> int:
        self.template.registers += 1
        return self.template.registers - 1

    def new_block(self) -> Block:
        block = Block(len(self.template.blocks))
        self.template.blocks.append(block)
        return block

    def _ranked(self, block: Block) -> Block:
        block.rank = self._ranks
        self._ranks += 1
        return block

    def finish(self, returns: list[Exit]) -> None:
        final = self.new_block()
        for path in returns:
            self.jump(path.block, final)
        self.template.exit = self._ranked(final).number
        self.template.in_order = sorted(self.template.blocks, key=_rank)

    def place(self, start: int, end: int) -> Place:
        module = self.template.module
        return Place(module.path, max(0, start - module.prefix), max(0, end - module.prefix))

    def emit(self, constraint: Constraint, node: Node) -> int:
        constraint.start = node.start
        constraint.end = node.end
        return self.emit_in(self.block, constraint)

    def emit_in(self, block: Block, constraint: Constraint) -> int:
        constraint.block = block.number
        block.constraints.append(constraint)
        return constraint.result

    def constant(self, kind: str, node: Node, text: str | None = None) -> int:
        return self.emit(Constant(self.register(), kind, text), node)

    def placeholder(self, kind: str, node: Node) -> int:
        constant = Constant(self.register(), kind)
        constant.is_placeholder = True
        return self.emit(constant, node)

    def copy(self, source: int, result: int, node: Node) -> None:
        self.emit(Copy(result, source), node)

    def happen(self, cause: Constraint) -> None:
        """Notes a call or a pause, after which refinements of mutable things may not hold."""
        self._events += 1
        self.environment.latest = Event(self._events, cause, [self.environment.latest])

    def slot(self, register: int) -> Slot:
        return Slot(register, self._events)

    def narrowed(self, whole: Slot, path: Exit, predicate: Predicate, sense: bool) -> Narrowed:
        return Narrowed(whole, path.block, predicate, sense, self._events)

    # Control flow

    def leave(self) -> list[Exit]:
        """Ends the current path. What is lowered before the next `enter` is dead code."""
        exits = [Exit(self.block, self.environment)] if self.is_reachable else []
        self.is_reachable = False
        return exits

    def enter(self, exits: list[Exit]) -> None:
        self.is_reachable = len(exits) > 0
        if len(exits) == 1:
            self.block, self.environment = self._ranked(exits[0].block), exits[0].environment
            return
        self.block = self.new_block()
        for path in exits:
            self.jump(path.block, self.block)
        self._ranked(self.block)
        if not exits:
            self.environment = Environment(no_slots(), self.environment.latest)
            return
        environments = [path.environment for path in exits]
        latest = environments[0].latest
        if any(environment.latest is not latest for environment in environments):
            self._events += 1
            latest = Event(self._events, None, [environment.latest for environment in environments])
        self.environment = Environment(
            join_slots([each.slots for each in environments], [path.block for path in exits]), latest
        )

    def jump(self, source: Block, target: Block, after: Call | None = None) -> None:
        if source.rank < 0:
            self._ranked(source)
        source.exit = Goto(target.number, after)
        source.exit.block = source.number

    def begin_block(self, after: Call | None = None) -> None:
        following = self.new_block()
        following.follows_call = after is not None
        self.jump(self.block, following, after)
        self.block = self._ranked(following)

    def branch(self, subject: int, predicate: Predicate, node: Node) -> tuple[Exit, Exit]:
        then, otherwise = self.new_block(), self.new_block()
        branch = Branch(subject, predicate, then.number, otherwise.number)
        branch.block, branch.start, branch.end = self.block.number, node.start, node.end
        self.block.exit = branch
        return Exit(then, self.environment.copy()), Exit(otherwise, self.environment)

    # Slots

    def register_of(self, wanted: Slot) -> int:
        """Emits the filters and copies that the slot stands for. A loop, as chains can be long."""
        pending = [wanted]
        while wanted.register < 0:
            slot = pending[-1]
            unready = [part for part in _parts_of(slot) if part.register < 0]
            if unready:
                pending.extend(unready)
            elif pending.pop().register < 0:
                self._define(slot)
        return wanted.register

    def _define(self, slot: Slot) -> None:
        slot.register = self.register()
        if isinstance(slot, Joined):
            for index, block in enumerate(slot.blocks):
                self.emit_in(block, Copy(slot.register, slot.slots[index].register))
        elif isinstance(slot, Narrowed):
            source = slot.whole.register
            self.unrefined[slot.register] = self.unrefined.get(source, source)
            if slot.call is None:
                self.emit_in(slot.block, Narrow(slot.register, source, slot.predicate, slot.sense))
            else:
                self.emit_in(slot.block, NarrowByCall(slot.register, source, slot.call, slot.sense))

    def after_effects(self, reference: Reference, slot: Slot, unrefined: int, node: Node) -> int:
        """The register of something mutable, allowing for the calls since it was refined."""
        causes = self.environment.events_since(slot, budgets.EVENTS_PER_REFINEMENT)
        refined = self.register_of(slot)
        if causes is not None and not causes:
            return refined
        result = self.register()
        if causes is None:
            self.copy(refined, result, node)
            self.copy(unrefined, result, node)
        else:
            calls = [cause for cause in causes if isinstance(cause, Call)]
            havoc = Havoc(result, refined, unrefined, reference.effect, calls)
            havoc.was_assigned = slot.was_assigned
            havoc.pause = next((cause for cause in causes if not isinstance(cause, Call)), None)
            self.emit(havoc, node)
        self.unrefined[result] = self.unrefined.get(refined, refined)
        renewed = self.slot(result)
        renewed.was_assigned = slot.was_assigned
        self.environment.slots.put(reference, renewed)
        return result


def _rank(block: Block) -> int:
    return block.rank


def _parts_of(slot: Slot) -> list[Slot]:
    if isinstance(slot, Narrowed):
        return [slot.whole]
    return slot.slots if isinstance(slot, Joined) else []
