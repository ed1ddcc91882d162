"""Statements that control can re-enter or leave from the middle: loops, labels, `switch` and `try`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.ir.constraints import Constant, Copy
from analysis.ir.predicates import IS_ENUMERATED, UNDECIDED
from analysis.ir.templates import Block
from analysis.lowering.builder import Exit
from analysis.lowering.conditions import Sides, Subject
from analysis.refinement.environment import Environment, Reference
from analysis.syntax import tree
from analysis.syntax.tree import Binding, Node

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering


class Target:
    """Where a `break` or a `continue` leads."""

    def __init__(self, labels: list[str], kind: str) -> None:
        self.labels = labels
        self.kind = kind  # loop, switch or block
        self.breaks: list[Exit] = []
        self.continues: list[Exit] = []


class Regions:
    def __init__(self, lowering: FunctionLowering) -> None:
        self._lowering = lowering
        self._builder = lowering.builder
        self._targets: list[Target] = []

    def jump(self, node: tree.Jump) -> None:
        exits = self._builder.leave()
        for target in reversed(self._targets):
            takes_plain = target.kind == "loop" or (target.kind == "switch" and node.kind == "break")
            if node.label in target.labels if node.label else takes_plain:
                (target.breaks if node.kind == "break" else target.continues).extend(exits)
                break
        self._builder.enter([])

    def labeled(self, node: tree.Labeled) -> None:
        labels = [node.label]
        body = node.body
        while isinstance(body, tree.Labeled):
            labels.append(body.label)
            body = body.body
        if isinstance(body, tree.Loop):
            self.loop(body, labels)
        elif isinstance(body, tree.ForEach):
            self.for_each(body, labels)
        else:
            self._targets.append(Target(labels, "block"))
            self._lowering.statements.lower(body)
            self._builder.enter(self._builder.leave() + self._targets.pop().breaks)

    def loop(self, node: tree.Loop, labels: list[str]) -> None:
        lowering, builder = self._lowering, self._builder
        if node.setup is not None:
            lowering.statements.lower(node.setup)
        carried = self._begin_loop(node)
        head = builder.block
        sides = self._test(node.test if node.tests_first else None)
        skipped = self._enter_body(sides)
        target = self._body(node.body, labels)
        if node.step is not None:
            lowering.expressions.value(node.step)
        if not node.tests_first:
            sides = self._test(node.test)
            target.breaks.extend(sides.false)
            builder.enter(sides.true)
        self._end_loop(head, carried, skipped, target)

    def for_each(self, node: tree.ForEach, labels: list[str]) -> None:
        lowering, builder = self._lowering, self._builder
        source = lowering.expressions.value(node.source)
        empty: list[Exit] = []
        if node.kind == "in":  # it allows null and undefined
            sides = lowering.conditions.test(Subject(node.source, source, []), IS_ENUMERATED)
            empty = sides.true
            builder.enter(sides.false)
            item = builder.constant("string", node.target)
        else:
            item = lowering.patterns.elements(source, node.source, node.kind == "await")
        carried = self._begin_loop(node)
        head = builder.block
        skipped = self._enter_body(self._either_way(node))
        if node.kind == "await":
            item = lowering.expressions.awaited(item, node.source)
        lowering.patterns.bind(node.target, item, node.target, bool(node.declares))
        target = self._body(node.body, labels)
        target.breaks.extend(empty)
        self._end_loop(head, carried, skipped, target)

    def _test(self, test: tree.Expression | None) -> Sides:
        return Sides(self._builder.leave(), []) if test is None else self._lowering.conditions.split(test)

    def _either_way(self, node: Node) -> Sides:
        subject = Subject(tree.Opaque(node.start, node.start, []), -1, [])
        return self._lowering.conditions.test(subject, UNDECIDED)

    def _begin_loop(self, node: tree.Region) -> dict[Reference, int]:
        """Gives each variable that a round can change a register for the values of all rounds."""
        builder, variables = self._builder, self._lowering.variables
        slots = builder.environment.slots
        self._forget_volatile()
        carried: dict[Reference, int] = {}
        for reference in [variables.reference(binding) for binding in node.assigned]:
            builder.environment.forget_below(reference)
            slot = slots.get(reference)
            if slot is not None:
                carried[reference] = builder.register()
                builder.copy(builder.register_of(slot), carried[reference], node)
        builder.begin_block()
        for reference, register in carried.items():
            variables.hold(reference, register)
        return carried

    def _enter_body(self, sides: Sides) -> list[Exit]:
        builder = self._builder
        builder.enter(sides.false)
        skipped = builder.leave()
        builder.enter(sides.true)
        for path in skipped:
            path.block.skips = builder.block.number
        return skipped

    def _body(self, body: tree.Statement, labels: list[str]) -> Target:
        self._targets.append(Target(labels, "loop"))
        self._lowering.statements.lower(body)
        target = self._targets.pop()
        self._builder.enter(self._builder.leave() + target.continues)
        return target

    def _end_loop(
        self, head: Block, carried: dict[Reference, int], skipped: list[Exit], target: Target
    ) -> None:
        builder = self._builder
        for path in builder.leave():
            for reference, register in carried.items():
                slot = path.environment.slots.get(reference)
                if slot is not None and slot.register != register:
                    builder.emit_in(path.block, Copy(register, builder.register_of(slot)))
            builder.jump(path.block, head)
            for after in skipped:
                path.block.finishes = after.block.number
                after.environment.latest = path.environment.latest
        builder.enter(skipped + target.breaks)

    def switch(self, node: tree.Switch) -> None:
        lowering, builder = self._lowering, self._builder
        is_true = isinstance(node.subject, tree.Literal) and node.subject.value == "true"
        subject = lowering.conditions.subject(node.subject)
        lowering.statements.hoist([statement for case in node.cases for statement in case.body])
        matches: list[list[Exit]] = []
        for case in node.cases:
            if case.test is None:
                matches.append([])
                continue
            if is_true:
                sides = lowering.conditions.split(case.test)
            else:
                sides = lowering.conditions.equality(subject, case.test, True)
            matches.append(sides.true)
            builder.enter(sides.false)
            subject = lowering.conditions.remainder(subject)
        unmatched = builder.leave()
        self._targets.append(Target([], "switch"))
        for index, case in enumerate(node.cases):
            if case.test is None:
                matches[index], unmatched = unmatched, []
            builder.enter(builder.leave() + matches[index])
            lowering.statements.run(case.body)
        builder.enter(builder.leave() + self._targets.pop().breaks + unmatched)

    def attempt(self, node: tree.Try) -> None:
        lowering, builder = self._lowering, self._builder
        collector = self._collect(node)
        sides = self._either_way(node)
        interrupted = sides.false
        outer, caught = builder.throws, builder.register()
        if node.handler is not None:
            builder.throws = caught
        builder.enter(sides.true)
        was_trying, builder.is_trying = builder.is_trying, _finds_out(node)
        lowering.statements.lower(node.body)
        builder.throws, builder.is_trying = outer, was_trying
        finished = builder.leave()
        if node.handler is not None:
            self._enter_interrupted(interrupted, collector, finished)
            builder.emit(Constant(caught, "unknown"), node.handler)
            if node.caught is not None:
                lowering.patterns.bind(node.caught, caught, node.caught, True)
            lowering.statements.lower(node.handler)
            finished += builder.leave()
        lowering.variables.collectors.pop()
        if node.finalizer is None:
            builder.enter(finished)
        else:
            self._finally(node.finalizer, finished, interrupted if node.handler is None else [], collector)

    def _collect(self, node: tree.Try) -> dict[Binding, int]:
        """A throw can come at any point, so a handler sees all that a variable has held."""
        builder, variables = self._builder, self._lowering.variables
        collector: dict[Binding, int] = {}
        for binding in node.assigned:
            slot = builder.environment.slots.get(variables.reference(binding))
            if slot is not None:
                collector[binding] = builder.register()
                builder.copy(builder.register_of(slot), collector[binding], node)
        variables.collectors.append(collector)
        return collector

    def _enter_interrupted(self, paths: list[Exit], collector: dict[Binding, int], ends: list[Exit]) -> None:
        self._builder.enter(paths)
        self._assume_interrupted(collector)
        for path in ends:
            self._builder.environment.latest = path.environment.latest

    def _forget_volatile(self) -> None:
        """Drops assignments that a call which is not lowered yet may have overwritten."""
        slots = self._builder.environment.slots
        for reference, slot in slots.flattened().items():
            if reference.effect and slot.was_assigned:
                slots.put(reference, None)

    def _assume_interrupted(self, collector: dict[Binding, int]) -> None:
        variables = self._lowering.variables
        self._forget_volatile()
        for binding, register in collector.items():
            variables.hold(variables.reference(binding), register)

    def _finally(
        self, block: tree.Block, finished: list[Exit], interrupted: list[Exit], collector: dict[Binding, int]
    ) -> None:
        """Lowers the block once, for every way in. What follows sees only the normal way."""
        builder = self._builder
        builder.enter(finished)
        normal: Environment | None = builder.environment.copy() if finished else None
        builder.enter(builder.leave() + interrupted)
        self._assume_interrupted(collector)
        before = builder.environment.slots.copy()
        self._lowering.statements.lower(block)
        if normal is None:
            builder.leave()
            builder.enter([])
            return
        slots = builder.environment.slots
        for binding in collector:
            reference = self._lowering.variables.reference(binding)
            if slots.get(reference) is before.get(reference):
                slots.put(reference, normal.slots.get(reference) or slots.get(reference))


def _finds_out(node: tree.Try) -> bool:
    """It has one statement, and nobody looks at its error."""
    binding = node.caught.binding if isinstance(node.caught, tree.Name) else None
    is_ignored = node.handler is not None and (binding is None or len(binding.references) < 2)
    return is_ignored and len(node.body.body) == 1
