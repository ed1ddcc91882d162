"""Tests: each becomes a guard, and refines what it mentions on either side."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.ir import predicates
from analysis.ir.constraints import Constant, Narrow
from analysis.ir.predicates import IS_NULLISH, IS_TRUTHY, UNDECIDED, Predicate
from analysis.ir.templates import Comparison
from analysis.lowering.builder import Exit
from analysis.refinement.environment import Narrowed
from analysis.syntax import tree
from analysis.syntax.tree import Binary, Expression, Literal, Member, Name, Unary

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering

EQUALITIES: Final = ("===", "!==", "==", "!=")
_COMPARISONS: Final = (*EQUALITIES, "instanceof", "in", "<", ">", "<=", ">=")
_MIRRORED: Final = str.maketrans("<>", "><")
_TAGS: Final = {"Array": "", "String": "string", "Number": "number", "Function": "function"}


class Sides:
    """The paths on which a test holds, and those on which it fails."""

    def __init__(self, true: list[Exit], false: list[Exit]) -> None:
        self.true = true
        self.false = false

    def swapped(self) -> Sides:
        return Sides(self.false, self.true)


class Subject:
    """An expression under test, already evaluated."""

    def __init__(self, node: Expression, register: int, skipped: list[Exit]) -> None:
        self.node = node
        self.register = register
        self.skipped = skipped  # the paths on which a `?.` made it undefined
        self.is_typeof = False  # the test is of `typeof node`


class Conditions:
    def __init__(self, lowering: FunctionLowering) -> None:
        self._lowering = lowering
        self._builder = lowering.builder
        self._template = lowering.template
        self._latest = UNDECIDED

    def split(self, node: Expression, if_true: int = -1, if_false: int = -1) -> Sides:
        """Branches on the expression. Its truthy and falsy values go to the registers given."""
        if isinstance(node, Binary) and node.operator in ("&&", "||"):
            return self._logical(node, if_true, if_false)
        sides = self._boolean(node)
        if sides is not None:
            self._give(sides.true, if_true, "true")
            self._give(sides.false, if_false, "false")
            return sides
        subject = self.subject(node, sees_typeof=False)
        sides = self.test(subject, IS_TRUTHY)
        if isinstance(node, tree.Call):
            self._refine_argument(node, sides)
        for sense, paths, result in ((True, sides.true, if_true), (False, sides.false, if_false)):
            if result < 0:
                continue
            for path in paths:
                if path in subject.skipped:
                    self._builder.emit_in(path.block, Constant(result, "weak undefined"))
                else:
                    self._builder.emit_in(path.block, Narrow(result, subject.register, IS_TRUTHY, sense))
        return sides

    def _logical(self, node: Binary, if_true: int, if_false: int) -> Sides:
        if node.operator == "&&":
            left = self.split(node.left, -1, if_false)
            self._builder.enter(left.true)
            right = self.split(node.right, if_true, if_false)
            left.false.extend(right.false)
            return Sides(right.true, left.false)
        left = self.split(node.left, if_true, -1)
        self._builder.enter(left.false)
        right = self.split(node.right, if_true, if_false)
        left.true.extend(right.true)
        return Sides(left.true, right.false)

    def _give(self, paths: list[Exit], result: int, answer: str) -> None:
        if result < 0:
            return
        for path in paths:
            self._builder.emit_in(path.block, Constant(result, "boolean", answer))

    def _boolean(self, node: Expression) -> Sides | None:
        """Branches on a form whose value is true or false, if it is one that refines."""
        expressions = self._lowering.expressions
        if isinstance(node, Unary) and node.operator == "!":
            return self.split(node.operand).swapped()
        if isinstance(node, Literal) and node.kind == "boolean" and node.value == "true":
            return Sides(self._builder.leave(), [])
        if isinstance(node, Member) and _is_argument_count(node):
            return self._count(node, "> 0")
        if isinstance(node, Binary):
            left, right = operands_of(node)
            if (
                isinstance(left, Member)
                and _is_argument_count(left)
                and _is_digit(right)
                and node.operator in _COMPARISONS
            ):
                operator = node.operator if left is node.left else node.operator.translate(_MIRRORED)
                return self._count(left, f"{operator[:2]} {self._template.module.text[right.start]}")
            if node.operator in EQUALITIES:
                sides = self.equality(self.subject(left), right, len(node.operator) == 3)
                return sides.swapped() if node.operator[0] == "!" else sides
            if node.operator == "instanceof":
                subject = self.subject(node.left)
                constructor = expressions.value(node.right)
                return self.test(subject, Predicate(predicates.INSTANCE_OF, "", constructor))
            if node.operator == "in" and isinstance(node.left, Literal):
                subject = self.subject(node.right)
                expressions.operate(node, "in", expressions.value(node.left), subject.register)
                self._lowering.members.note_probe(node.left.value)
                return self.test(subject, Predicate(predicates.HAS, node.left.value))
        return None

    def _count(self, length: Member, comparison: str) -> Sides:
        self._lowering.expressions.value(length)
        arguments = Subject(length.target, self._lowering.members.target_of(length), [])
        return self.test(arguments, Predicate(predicates.COUNTS, comparison))

    def subject(self, node: Expression, sees_typeof: bool = True) -> Subject:
        is_typeof = sees_typeof and isinstance(node, Unary) and node.operator == "typeof"
        if is_typeof and isinstance(node, Unary):
            node = node.operand
            self._lowering.expressions.probe_global(node)
        if isinstance(node, tree.OptionalChain):
            register, skipped = self._lowering.members.chain(node)
            subject = Subject(node.chain, register, skipped)
        else:
            subject = Subject(node, self._lowering.expressions.value(node), [])
        subject.is_typeof = is_typeof
        return subject

    def equality(self, subject: Subject, other: Expression, is_strict: bool) -> Sides:
        self.note_comparison(subject, other)
        if isinstance(other, Literal) and other.kind == "string":
            if subject.is_typeof:
                return self.test(subject, Predicate(predicates.TYPEOF, other.value))
            tagged = self._class_tag_test(subject.node, other.value)
            if tagged is not None:
                return tagged
            return self.test(subject, Predicate(predicates.IS_STRING, other.value))
        predicate = _nothing_predicate(other, is_strict)
        if predicate is None:
            register = self._lowering.expressions.value(other)
            self._template.tested.add(register)
            if isinstance(other, Literal):
                is_flag = is_strict and other.kind == "boolean"
                predicate = Predicate(predicates.IS_BOOLEAN, other.value) if is_flag else None
            predicate = predicate or Predicate(predicates.SAME_AS, "" if is_strict else "loose", register)
        return self.test(subject, UNDECIDED if subject.is_typeof else predicate)

    def note_comparison(self, subject: Subject, other: Expression) -> None:
        self._template.tested.add(subject.register)
        if isinstance(other, Literal) and other.kind == "string":
            self._template.comparisons.append(
                Comparison(subject.register, subject.is_typeof, other.value, other.start, other.end)
            )

    def _class_tag_test(self, node: Expression, text: str) -> Sides | None:
        """`toString.call(x) === "[object Array]"`, the test of programs older than `Array.isArray`."""
        answer = _TAGS.get(text[8:-1]) if text.startswith("[object ") else None
        tested = node.arguments[0] if isinstance(node, tree.Call) and len(node.arguments) == 1 else None
        if answer is None or not isinstance(tested, Name):
            return None
        predicate = Predicate(predicates.TYPEOF, answer) if answer else Predicate(predicates.IS_ARRAY)
        return self.test(self.subject(tested), predicate)

    def remainder(self, subject: Subject) -> Subject:
        """The subject of a `switch`, less the values that the last case took."""
        register = self._lowering.expressions.filter(subject.register, self._latest, False, subject.node)
        rest = Subject(subject.node, register, [])
        rest.is_typeof = subject.is_typeof
        return rest

    def test(self, subject: Subject, predicate: Predicate) -> Sides:
        builder = self._builder
        self._latest = predicate
        self._template.tested.add(subject.register)
        was_reachable = builder.is_reachable
        true, false = builder.branch(subject.register, predicate, subject.node)
        builder.is_reachable = False
        sides = Sides([true], [false]) if was_reachable else Sides([], [])
        node = subject.node
        self._refine(node, subject.register, predicate, true, false)
        if isinstance(node, Member) and not isinstance(node.target, tree.This) and _tells_apart(predicate):
            tag = Predicate(predicates.FIELD, node.name, -1, predicate)
            self._refine(node.target, self._target_of(node, false), tag, true, false)
        (sides.true if predicate.holds_for_undefined() else sides.false).extend(subject.skipped)
        return sides

    def _target_of(self, node: Member, path: Exit) -> int:
        """The register of the object whose tag is tested, less what earlier cases of a `switch` took."""
        reference = self._lowering.variables.reference_to(node.target)
        slot = None if reference is None else path.environment.slots.get(reference)
        if isinstance(slot, Narrowed) and slot.predicate.kind == predicates.FIELD:
            return self._builder.register_of(slot)
        return self._lowering.members.target_of(node)

    def _refine(self, node: Expression, register: int, predicate: Predicate, true: Exit, false: Exit) -> None:
        reference = self._lowering.variables.reference_to(node)
        if reference is None or register < 0 or predicate is UNDECIDED or isinstance(node, tree.This):
            return
        whole = false.environment.slots.get(reference)
        if whole is None or whole.register != register:
            whole = self._builder.slot(register)
        true.environment.slots.put(reference, self._builder.narrowed(whole, true, predicate, True))
        false.environment.slots.put(reference, self._builder.narrowed(whole, false, predicate, False))

    def _refine_argument(self, node: tree.Call, sides: Sides) -> None:
        """In `if (f(x))`, `f` may be a predicate function. Only the solver can tell."""
        call = self._lowering.calls.latest
        if call is None or call.start != node.start or not call.arguments or not sides.true:
            return
        first = node.arguments[0]
        for argument in node.arguments:  # as in `hasOwnProperty("name")`
            if isinstance(argument, Literal):
                self._lowering.members.note_probe(argument.value)
        self._template.tested.add(call.arguments[0])
        reference = self._lowering.variables.reference_to(first)
        if reference is None or isinstance(first, tree.This):
            return
        whole = sides.false[0].environment.slots.get(reference)
        if whole is None or whole.register != call.arguments[0]:
            whole = self._builder.slot(call.arguments[0])
        for sense, path in ((True, sides.true[0]), (False, sides.false[0])):
            narrowed = self._builder.narrowed(whole, path, UNDECIDED, sense)
            narrowed.call = call
            path.environment.slots.put(reference, narrowed)


def is_test(node: Expression, parameter: tree.Binding) -> bool:
    """Could this be the answer of a predicate function about its parameter?"""
    if isinstance(node, Binary) and node.operator in ("&&", "||"):
        # `x && x.isDirectory()`, `x !== null && check(options, x)`
        guards_call = isinstance(node.right, tree.Call) and (
            _is_name_of(node.left, parameter) or is_test(node.left, parameter)
        )
        return guards_call or is_test(node.right, parameter)
    if isinstance(node, Binary):
        return node.operator in _COMPARISONS
    if isinstance(node, Literal):
        return node.kind == "boolean"
    if isinstance(node, tree.Call):
        return not node.is_new and len(node.arguments) == 1 and _is_name_of(node.arguments[0], parameter)
    return isinstance(node, Unary) and node.operator == "!"


def _is_name_of(node: Expression, binding: tree.Binding) -> bool:
    return isinstance(node, Name) and node.binding is binding


def operands_of(node: Binary) -> tuple[Expression, Expression]:
    """The side that is tested, then the side that it is compared with."""
    is_reversed = isinstance(node.left, Literal) or _nothing_predicate(node.left, True) is not None
    return (node.right, node.left) if is_reversed else (node.left, node.right)


def _nothing_predicate(node: Expression, is_strict: bool) -> Predicate | None:
    if isinstance(node, Literal) and node.kind == "null":
        return Predicate(predicates.IS_NULL) if is_strict else IS_NULLISH
    if (isinstance(node, Name) and node.name == "undefined") or (
        isinstance(node, Unary) and node.operator == "void"
    ):
        return predicates.IS_MISSING if is_strict else IS_NULLISH
    return None


def _is_argument_count(node: Member) -> bool:
    target = node.target
    return (
        node.name == "length"
        and isinstance(target, Name)
        and target.name == "arguments"
        and not target.binding
    )


def _is_digit(node: Expression) -> bool:
    return isinstance(node, Literal) and node.kind == "number" and len(node.value) == 1


def _tells_apart(predicate: Predicate) -> bool:
    return predicate.kind not in (predicates.INSTANCE_OF, predicates.HAS, predicates.EITHER)
