"""Lowers an expression to the register that holds its value."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.ir.constraints import Annotate, Await, Constant, Narrow, Operation
from analysis.ir.footprints import PROBES_GLOBAL
from analysis.ir.predicates import IS_NULLISH, IS_TRUTHY, Predicate
from analysis.lowering import components
from analysis.lowering.builder import Exit
from analysis.lowering.conditions import EQUALITIES, Subject, operands_of
from analysis.syntax import tree
from analysis.syntax.tree import Annotation, Binary, Comment, Expression, Index, Member, Name, Node, Unary

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering

_LOGICAL: Final = ("&&", "||", "??")


class Expressions:
    def __init__(self, lowering: FunctionLowering) -> None:
        self._lowering = lowering
        self._builder = lowering.builder
        self._template = lowering.template

    def value(self, node: Expression) -> int:
        lowering = self._lowering
        if isinstance(node, Name):
            return lowering.variables.read(node)
        if isinstance(node, (Member, Index)):
            return lowering.members.get(lowering.members.locate(node))
        if isinstance(node, tree.Literal):
            return lowering.literals.primitive(node)
        if isinstance(node, tree.Call):
            return lowering.calls.call(node)
        if isinstance(node, tree.This):
            register = self._template.mentions[node.start] = lowering.variables.this(node)
            return register
        if isinstance(node, Binary):
            return self._binary(node)
        if isinstance(node, tree.Assignment):
            return self._assignment(node)
        if isinstance(node, Unary):
            return self._unary(node)
        if isinstance(node, (tree.Function, tree.Class)):
            return self.named(node, "", node.start)
        if isinstance(node, tree.ObjectLiteral):
            is_component = lowering.vue.are_options(node)
            return lowering.vue.options(lowering, node) if is_component else lowering.literals.object(node)
        if isinstance(node, tree.ArrayLiteral):
            return lowering.literals.array(node.items, node)
        if isinstance(node, tree.Conditional):
            return self._conditional(node)
        return self._rare(node)

    def _rare(self, node: Expression) -> int:
        lowering, builder = self._lowering, self._builder
        if isinstance(node, tree.TemplateString):
            for part in node.parts:
                self.operate(part, "${}", self.value(part), -1)
            return builder.constant("string", node)
        if isinstance(node, tree.OptionalChain):
            return lowering.members.chain_value(node)
        if isinstance(node, tree.Await):
            return self.awaited(self.value(node.operand), node)
        if isinstance(node, tree.Yield):
            return self._yield(node)
        if isinstance(node, tree.Sequence):
            return [self.value(part) for part in node.parts][-1]
        if isinstance(node, tree.JsxElement):
            return lowering.calls.element(node)
        if isinstance(node, tree.DynamicImport):
            return lowering.calls.dynamic_import(node)
        if isinstance(node, tree.Cast):
            return builder.emit(
                Annotate(builder.register(), self.value(node.operand), node.annotation, True), node
            )
        if isinstance(node, tree.Implied):
            return components.implied(lowering, node)
        if isinstance(node, tree.Opaque):
            for part in node.parts:
                self._template.tested.add(self.value(part))
        return builder.constant("unknown", node)

    def named(self, node: Expression, name: str, name_start: int) -> int:
        """A value that takes the name that it is assigned to, should it be a function or a class."""
        if isinstance(node, tree.Function):
            return self._lowering.closure(node, name, name_start).result
        if isinstance(node, tree.Class):
            return self._lowering.classes.define(node, name, name_start)
        register = self.value(node)
        call = self._lowering.calls.latest
        if call is not None and call.result == register and name[:1].isupper():
            call.class_name = name
        return register

    def annotated(self, source: int, annotation: Comment | Annotation | None, node: Node) -> int:
        if annotation is None or (
            isinstance(annotation, Comment) and "@type " not in annotation.text.replace("{", " {")
        ):
            return source
        return self._builder.emit(Annotate(self._builder.register(), source, annotation, False), node)

    def filter(self, source: int, predicate: Predicate, sense: bool, node: Node) -> int:
        return self._builder.emit(Narrow(self._builder.register(), source, predicate, sense), node)

    def awaited(self, source: int, node: Node) -> int:
        constraint = Await(self._builder.register(), source, self._builder.throws)
        self._builder.happen(constraint)
        return self._builder.emit(constraint, node)

    def operate(self, node: Expression, operator: str, left: int, right: int) -> int:
        operation = Operation(self._builder.register(), operator, left, right)
        self._builder.emit(operation, node)
        operation.left_end = operation.right_start = node.end
        if isinstance(node, Binary):
            operation.left_end, operation.right_start = node.left.end, node.right.start
        elif isinstance(node, tree.Assignment):
            operation.left_end, operation.right_start = node.target.end, node.value.start
        elif isinstance(node, Unary) and operator != "${}":
            operation.start, operation.left_end = node.operand.start, node.operand.end
        return operation.result

    def probe_global(self, node: Expression) -> None:
        """`typeof name` shows that the program knows that the name may be missing."""
        if isinstance(node, Name) and node.binding is None:
            self._template.note(PROBES_GLOBAL, node.name)

    def _binary(self, node: Binary) -> int:
        operator = node.operator
        if operator in _LOGICAL:
            result = self._builder.register()
            decided = self._short_circuit(operator, node.left, result)
            right = self.value(node.right)
            if operator != "&&" and isinstance(node.right, Member) and _is_alternatives(node.left):
                self._template.tested.add(right)  # the last of several spellings is a probe too
            self._builder.copy(right, result, node.right)
            self._builder.enter(decided + self._builder.leave())
            return result
        if operator in EQUALITIES:
            tested, other = operands_of(node)
            is_typeof = isinstance(tested, Unary) and tested.operator == "typeof"
            subject = Subject(tested, self.value(tested), [])
            subject.is_typeof = is_typeof
            self._lowering.conditions.note_comparison(subject, other)
            self._template.tested.add(self.value(other))
            return self._builder.constant("boolean", node)
        left = self.value(node.left)
        if operator == "instanceof":
            self._template.tested.add(left)
        return self.operate(node, operator, left, self.value(node.right))

    def _short_circuit(self, operator: str, left: Expression, result: int) -> list[Exit]:
        """Returns the paths on which the left side is the result, and enters the others."""
        conditions = self._lowering.conditions
        if operator == "&&":
            sides = conditions.split(left, -1, result).swapped()
        elif operator == "||":
            sides = conditions.split(left, result, -1)
        else:
            subject = conditions.subject(left, sees_typeof=False)
            sides = conditions.test(subject, IS_NULLISH).swapped()
            for path in sides.true:
                self._builder.emit_in(path.block, Narrow(result, subject.register, IS_NULLISH, False))
        self._builder.enter(sides.false)
        return sides.true

    def _conditional(self, node: tree.Conditional) -> int:
        builder = self._builder
        result = builder.register()
        sides = self._lowering.conditions.split(node.test)
        builder.enter(sides.true)
        builder.copy(self.value(node.then), result, node.then)
        finished = builder.leave()
        builder.enter(sides.false)
        builder.copy(self.value(node.otherwise), result, node.otherwise)
        builder.enter(finished + builder.leave())
        return result

    def _unary(self, node: Unary) -> int:
        operator, operand = node.operator, node.operand
        if operator == "delete":
            target = operand.chain if isinstance(operand, tree.OptionalChain) else operand
            if isinstance(target, (Member, Index)) and target is operand:
                self._lowering.members.delete(target)
            elif not isinstance(target, Name):
                self._template.tested.add(self.value(operand))
            return self._builder.constant("boolean", node)
        if operator in ("++", "--"):
            return self._update(node, operand, operator, None)
        if operator == "typeof":
            self.probe_global(operand)
        register = self.value(operand)
        if operator == "void":
            return self._builder.constant("undefined", node)
        if operator in ("!", "typeof"):
            self._template.tested.add(register)
            return self._builder.constant("boolean" if operator == "!" else "string", node)
        return self.operate(node, operator, register, -1)

    def _assignment(self, node: tree.Assignment) -> int:
        lowering, target = self._lowering, node.target
        operator = node.operator[:-1]
        if operator in _LOGICAL:
            return self._logical_assignment(node, operator)
        if operator:
            return self._update(node, target, operator, node.value)
        if isinstance(target, (Member, Index)):
            location = lowering.members.locate(target)
            name = "" if location.name in ("exports", "prototype") else location.name
            source = self.annotated(self.named(node.value, name, location.name_start), node.doc, node.value)
            lowering.members.set(location, source, "" if node.doc is None else node.doc.text)
            return source
        source = self.named(node.value, target.name if isinstance(target, Name) else "", target.start)
        lowering.patterns.bind(target, source, node.value, False)
        return source

    def _update(self, node: Expression, target: Expression, operator: str, value: Expression | None) -> int:
        members = self._lowering.members
        location = members.locate(target) if isinstance(target, (Member, Index)) else None
        old = self.value(target) if location is None else members.get(location)
        new = self.operate(node, operator, old, -1 if value is None else self.value(value))
        if location is not None:
            members.set(location, new, is_update=True)
        elif isinstance(target, Name):
            self._lowering.variables.assign(target, new, node.end)
        return new

    def _logical_assignment(self, node: tree.Assignment, operator: str) -> int:
        builder, lowering, target = self._builder, self._lowering, node.target
        location = lowering.members.locate(target) if isinstance(target, (Member, Index)) else None
        old = self.value(target) if location is None else lowering.members.get(location)
        predicate, keeps = (IS_NULLISH, False) if operator == "??" else (IS_TRUTHY, operator == "||")
        sides = lowering.conditions.test(Subject(target, old, []), predicate)
        sides = sides if keeps else sides.swapped()
        result = builder.register()
        for path in sides.true:
            builder.emit_in(path.block, Narrow(result, old, predicate, keeps))
        builder.enter(sides.false)
        new = self.value(node.value)
        builder.copy(new, result, node.value)
        if location is not None:
            lowering.members.set(location, new)
        elif isinstance(target, Name):
            lowering.variables.assign(target, new, node.end)
        builder.enter(sides.true + builder.leave())
        return result

    def _yield(self, node: tree.Yield) -> int:
        builder, operand = self._builder, node.operand
        source = builder.constant("undefined", node) if operand is None else self.value(operand)
        if node.delegates:
            source = self._lowering.patterns.elements(source, operand or node, self._template.is_async)
        elif self._template.is_async:
            source = self.awaited(source, node)
        if self._template.yields >= 0:
            builder.copy(source, self._template.yields, node)
        sent = Constant(builder.register(), "unknown")
        builder.happen(sent)
        return builder.emit(sent, node)


def _is_alternatives(node: Expression) -> bool:
    return isinstance(
        node.right if isinstance(node, Binary) and node.operator in ("||", "??") else node, Member
    )
