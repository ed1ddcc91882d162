"""Calls in all their forms: plain, `new`, `super`, `require`, `import()` and JSX elements."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.ir.constraints import Call, Entry, Import, MakeArray, MakeObject, MakePromise
from analysis.lowering import components
from analysis.markup.page import SVELTE
from analysis.syntax import tree
from analysis.syntax.tree import Expression, Index, Literal, Member, Name, Spread

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering


class Calls:
    def __init__(self, lowering: FunctionLowering) -> None:
        self._lowering = lowering
        self._builder = lowering.builder
        self._template = lowering.template
        self.latest: Call | None = None

    def call(self, node: tree.Call) -> int:
        specifier = required_by(node)
        if specifier is not None:
            return self._builder.emit(self.new_import(specifier, "*", True), node)
        lowering = self._lowering
        special = lowering.amd.call(lowering, node)
        if special < 0:
            is_svelte = self._template.module.framework == SVELTE
            special = components.rune(lowering, node) if is_svelte else lowering.vue.call(lowering, node)
        if special >= 0:
            return special
        callee_node = node.callee
        receiver, method, kind = -1, "", "new" if node.is_new else "call"
        if isinstance(callee_node, tree.Super):
            callee, receiver, kind = lowering.classes.base(node), lowering.variables.this(node), "super"
        elif isinstance(callee_node, (Member, Index)) and not node.is_new:
            location = self._locate_method(callee_node)
            callee, receiver, method = location
        else:
            callee = self._argument(callee_node)
        if node.optional:
            callee = lowering.members.unless_nullish(callee_node, callee)
        call = Call(-1, callee, receiver, [], self._builder.throws)
        call.kind, call.method = kind, method
        self._pass(node.arguments, call)
        call.callee_start, call.callee_end = callee_node.start, callee_node.end
        self.emit(call, node)
        if kind == "super":
            lowering.classes.initialise_fields()
        return call.result

    def _locate_method(self, node: Member | Index) -> tuple[int, int, str]:
        lowering = self._lowering
        if isinstance(node.target, tree.Function):
            lowering.callbacks.add(node.target)
        location = lowering.members.locate(node)
        callee = lowering.members.get(location)
        if isinstance(node.target, tree.Super):
            return callee, lowering.variables.this(node), ""
        return callee, location.target, location.name

    def _argument(self, node: Expression) -> int:
        if isinstance(node, tree.Function):
            self._lowering.callbacks.add(node)
        return self._lowering.expressions.value(node)

    def _pass(self, arguments: list[Expression], call: Call) -> None:
        for index, argument in enumerate(arguments):
            if isinstance(argument, Spread):
                if index == len(arguments) - 1:
                    call.spread = self._lowering.expressions.value(argument.operand)
                    self._lowering.patterns.elements(call.spread, argument.operand)
                else:
                    call.spread = self._lowering.literals.array(list(arguments[index:]), argument)
                return
            call.arguments.append(self._argument(argument))
            call.argument_spans.append((argument.start, argument.end))

    def emit(self, call: Call, node: tree.Node) -> int:
        call.result = self._builder.register()
        call.number = len(self._template.calls)
        self._template.calls.append(call)
        self._builder.emit(call, node)
        self._builder.happen(call)
        self.latest = call
        return call.result

    def later(self, callee: int, arguments: list[int], node: tree.Node) -> Call:
        """A call that a loader or a framework makes, at a time of its own."""
        call = Call(-1, callee, -1, arguments, -1)
        call.is_deferred, call.callee_start, call.callee_end = True, node.start, node.end
        call.argument_spans = [(node.start, node.end) for _ in arguments]
        self.emit(call, node)
        return call

    def hand_over(self, values: list[int], node: tree.Node) -> int:
        """Passes them to code that is out of view, which may call or change them."""
        return self.later(
            self._builder.constant("unknown", node), values, tree.Node(node.start, node.start)
        ).result

    def unfollowed(self, node: tree.Call) -> int:
        """A call of a loader's or a compiler's function, of which nothing is known."""
        call = Call(-1, self._builder.constant("unknown", node.callee), -1, [], self._builder.throws)
        call.callee_start, call.callee_end = node.callee.start, node.callee.end
        self._pass(node.arguments, call)
        return self.emit(call, node)

    def new_import(self, specifier: Literal, name: str, is_require: bool) -> Import:
        constraint = Import(self._builder.register(), specifier.value, name, is_require)
        constraint.specifier_start, constraint.specifier_end = specifier.start, specifier.end
        constraint.is_optional = self._builder.throws != self._template.throws
        self._template.module.imports.append(constraint)
        return constraint

    def dynamic_import(self, node: tree.DynamicImport) -> int:
        specifier = node.specifier
        if isinstance(specifier, Literal) and specifier.kind == "string":
            loaded = self._builder.emit(self.new_import(specifier, "*", False), node)
        else:
            self._lowering.expressions.value(specifier)
            loaded = self._builder.constant("unknown", node)
        return self._builder.emit(MakePromise(self._builder.register(), loaded), node)

    def element(self, node: tree.JsxElement) -> int:
        """An element is a call of its component with its attributes."""
        builder, expressions = self._builder, self._lowering.expressions
        component = node.component
        callee = builder.constant("unknown", node) if component is None else expressions.value(component)
        entries = self._lowering.literals.entries(node.attributes)
        if node.children:
            children = [expressions.value(child) for child in node.children]
            source = children[0]
            if len(children) > 1:
                source = builder.emit(MakeArray(builder.register(), [], children), node)
            entries.append(Entry("value", "children", source, builder.place(node.start, node.start)))
        opening = tree.Node(node.start, node.opening_end)
        call = Call(-1, callee, -1, [builder.emit(MakeObject(builder.register(), entries), opening)], -1)
        call.kind, call.tag = "jsx", node.tag
        named: tree.Node = component or opening
        call.callee_start, call.callee_end = named.start, named.end
        call.argument_spans.append((named.start, named.end))
        self.emit(call, node)
        return builder.constant("unknown", node)


def required_by(node: Expression | None) -> Literal | None:
    """The specifier, if this is `require("...")`."""
    if isinstance(node, tree.Call) and len(node.arguments) == 1 and not node.is_new:
        callee, argument = node.callee, node.arguments[0]
        if isinstance(callee, Name) and callee.name == "require" and isinstance(argument, Literal):
            is_own = callee.binding is not None and callee.binding.kind in ("parameter", "function")
            return argument if argument.kind == "string" and not is_own else None
    return None
