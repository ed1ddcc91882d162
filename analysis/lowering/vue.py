"""Vue's instance, which is the `this` of a component's options and of its template, and the compiler's
macros.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.declarations.model import Place
from analysis.ir.constraints import Entry, MakeArray, MakeObject
from analysis.ir.footprints import DEFINES
from analysis.lowering.components import or_outside, unwrapped
from analysis.markup.code import camel_case
from analysis.syntax import tree
from analysis.syntax.tree import Binding, Expression, Function, Literal, Name, ObjectLiteral, Statement

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering

MACROS: Final[tuple[str, ...]] = (
    "defineProps", "defineEmits", "defineExpose", "defineOptions", "defineSlots", "defineModel",
    "withDefaults",
)  # fmt: skip
_TAKE_OPTIONS: Final = ("defineComponent", "createApp", "extend", "component")
_OF_EVERY_INSTANCE: Final = (
    "$attrs", "$data", "$el", "$emit", "$forceUpdate", "$nextTick", "$options", "$parent", "$props", "$refs",
    "$root", "$slots", "$watch",
)  # fmt: skip
_HOLD_FUNCTIONS: Final = ("methods", "computed", "watch")
_WITHOUT_INSTANCE: Final = ("setup", "asyncData", "beforeRouteEnter")
_PRIMITIVES: Final = {"String": "string", "Number": "number", "Boolean": "boolean"}


class Vue:
    """One for a file."""

    def __init__(self, body: list[Statement]) -> None:
        self.receivers: dict[Function, int] = {}  # the register of `this`, in the function around each
        self.instance = -1  # of the component that the file is
        self._exported: Expression | None = None
        self._imported: dict[Binding, str] = {}
        for statement in body:
            if isinstance(statement, tree.Export) and isinstance(
                statement.declaration, tree.ExpressionStatement
            ):
                self._exported = statement.declaration.expression
            elif isinstance(statement, tree.Import) and statement.source.value.partition("/")[0] == "vue":
                for each in statement.specifiers:
                    if each.local.binding is not None:
                        self._imported[each.local.binding] = each.outer.value
        self._options: dict[Expression, bool] = {}  # whether they are those of the file's own component

    def begin_component(self, lowering: FunctionLowering, body: list[Statement]) -> None:
        self.instance = _new_instance(lowering, tree.Node(0, 0))
        if self._exported is not None:
            self._options[self._exported] = True
        for statement in body:
            template = statement.expression if isinstance(statement, tree.ExpressionStatement) else None
            if isinstance(template, Function) and template.is_implied:
                self.receivers[template] = self.instance

    def call(self, lowering: FunctionLowering, node: tree.Call) -> int:
        """Notes the options that it takes. Returns the result's register if it is a macro, and else -1."""
        callee = node.callee
        if node.arguments and self._takes_options(node):
            self._options[node.arguments[-1]] = self.instance >= 0 and node is self._exported
        if self.instance < 0 or not isinstance(callee, Name) or callee.name not in MACROS:
            return -1
        if callee.binding is not None and callee.binding not in self._imported:
            return -1
        first = node.arguments[0] if node.arguments else None
        if callee.name == "withDefaults" and first is not None:
            return [lowering.expressions.value(each) for each in node.arguments][0]  # noqa: RUF015
        result = lowering.calls.unfollowed(node)
        if callee.name != "defineProps" or first is None or lowering.parent is not None:
            return result
        builder, entries = lowering.builder, _props(lowering, first)
        builder.emit(MakeObject(-1, entries, self.instance), node)
        return builder.emit(MakeObject(builder.register(), entries), node)

    def _takes_options(self, node: tree.Call) -> bool:
        callee = node.callee
        if isinstance(callee, tree.Member):
            return callee.name in _TAKE_OPTIONS and self._is_vue(callee.target)
        binding = callee.binding if isinstance(callee, Name) else None
        is_imported = binding is not None and self._imported.get(binding) in _TAKE_OPTIONS
        return is_imported or (node.is_new and self._is_vue(callee))

    def _is_vue(self, node: Expression) -> bool:
        if not isinstance(node, Name):
            return False
        return (
            node.name == "Vue"
            if node.binding is None
            else self._imported.get(node.binding) in ("default", "*")
        )

    def are_options(self, node: ObjectLiteral) -> bool:
        return node in self._options

    def options(self, lowering: FunctionLowering, node: ObjectLiteral) -> int:
        """Makes the object, and an instance with its props, data, methods and computed properties."""
        instance = self.instance if self._options.pop(node) else _new_instance(lowering, node)
        given = _entries(node)
        for name, value in given.items():
            if name not in _WITHOUT_INSTANCE:
                self._bind(value, instance, 2 if name in _HOLD_FUNCTIONS else 0)
        options = lowering.literals.object(node)
        members = _Members(lowering, options, instance, node)
        if "props" in given:
            members.entries += _props(lowering, given["props"])
        members.add_data(given.get("data"))
        members.add_setup(given.get("setup"))
        members.add_methods(given.get("methods"), given.get("computed"))
        lowering.builder.emit(MakeObject(-1, members.entries, instance), node)
        return options

    def _bind(self, node: Expression, instance: int, depth: int) -> None:
        """With the functions up to `depth` objects deep, as in `watch: { page: { handler() {} } }`."""
        if isinstance(node, Function) and node.kind != "arrow":
            self.receivers[node] = instance
        elif depth > 0:
            for value in _entries(node).values():
                self._bind(value, instance, depth - 1)


class _Members:
    """Gathers an instance's entries from the object that its options have made."""

    def __init__(self, lowering: FunctionLowering, options: int, instance: int, node: tree.Node) -> None:
        self._lowering = lowering
        self._options = options
        self._instance = instance
        self._node = tree.Node(node.start, node.start)
        self.entries: list[Entry] = []

    def _option(self, name: str) -> int:
        return self._lowering.members.implied(self._options, name, self._node)

    def add_data(self, data: Expression | None) -> None:
        """Mixins, plugins and templates that are not read may set any of it, so it is never all that there
        is.
        """
        lowering = self._lowering
        if isinstance(data, Function):
            made = lowering.calls.later(self._option("data"), [self._instance], self._node).result
            self.entries.append(_spread(made))
        elif isinstance(data, ObjectLiteral):
            self.entries.append(_spread(self._option("data")))
        self.entries.append(_spread(or_outside(lowering, -1, self._node)))

    def add_setup(self, setup: Expression | None) -> None:
        last = setup.body[-1] if isinstance(setup, Function) and setup.body and not setup.is_async else None
        if not isinstance(last, tree.Return) or not isinstance(last.value, ObjectLiteral):
            return
        lowering, node = self._lowering, self._node
        outside = or_outside(lowering, -1, node)
        props = lowering.builder.emit(MakeObject(lowering.builder.register(), self.entries[:]), node)
        returned = lowering.calls.later(self._option("setup"), [props, outside], node).result
        for key in [each.key for each in last.value.properties if isinstance(each.key, Literal)]:
            value = unwrapped(lowering, lowering.members.implied(returned, key.value, node), node)
            self.entries.append(_entry(lowering, "value", key, value))

    def add_methods(self, methods: Expression | None, computed: Expression | None) -> None:
        lowering, node = self._lowering, self._node
        if isinstance(methods, ObjectLiteral):
            self._add_each(methods, "methods")
        if isinstance(computed, ObjectLiteral):
            self._add_each(computed, "computed")
        lowering.calls.hand_over([self._instance], node)

    def _add_each(self, listed: ObjectLiteral, option: str) -> None:
        lowering, node = self._lowering, self._node
        holder = self._option(option)
        for each in listed.properties:
            if isinstance(each.key, Literal):
                value = lowering.members.implied(holder, each.key.value, node)
                if option == "methods":
                    self.entries.append(_entry(lowering, "value", each.key, value))
                else:
                    self._add_computed(each.key, each.value, value)

    def _add_computed(self, key: Literal, written: Expression | None, register: int) -> None:
        lowering, node = self._lowering, self._node
        getter = written if isinstance(written, Function) else _entries(written).get("get")
        if isinstance(getter, Function) and not getter.parameters:
            register = register if getter is written else lowering.members.implied(register, "get", node)
            self.entries.append(_entry(lowering, "get", key, register))
        else:
            self.entries.append(_entry(lowering, "value", key, or_outside(lowering, -1, node)))


def _new_instance(lowering: FunctionLowering, node: tree.Node) -> int:
    builder = lowering.builder
    outside = or_outside(lowering, -1, node)
    entries = [Entry("value", name, outside, Place("", 0, 0)) for name in _OF_EVERY_INSTANCE]
    base = builder.emit(MakeObject(builder.register(), entries), node)
    inherited = Entry("value", "__proto__", base, Place("", 0, 0))
    return builder.emit(MakeObject(builder.register(), [inherited, _spread(outside)]), node)


def _props(lowering: FunctionLowering, node: Expression) -> list[Entry]:
    """Of `["label"]`, `{ label: String }` or `{ label: { type: String } }`.

    A parent may pass another type.
    """
    listed: list[tuple[tree.Node | None, Expression | None]] = [(None, None)]
    if isinstance(node, tree.ArrayLiteral):
        names = [each if isinstance(each, Literal) else None for each in node.items]
        listed = [
            (name and Literal(name.start + 1, name.end - 1, "string", name.value), None) for name in names
        ]
    elif isinstance(node, ObjectLiteral):
        listed = [(each.key, _entries(each.value).get("type", each.value)) for each in node.properties]
    entries: list[Entry] = []
    for key, type in listed:
        value = or_outside(lowering, _instance_of(lowering, type), node)
        entries.append(_entry(lowering, "value", key, value) if isinstance(key, Literal) else _spread(value))
    return entries


def _instance_of(lowering: FunctionLowering, type: Expression | None) -> int:
    """-1 where the type says too little."""
    builder = lowering.builder
    if isinstance(type, tree.ArrayLiteral):
        result = builder.register()
        for register in [_instance_of(lowering, each) for each in type.items]:
            builder.copy(register if register >= 0 else builder.constant("unknown", type), result, type)
        return result
    if not isinstance(type, Name) or type.binding is not None:
        return -1
    if type.name == "Array":
        return builder.emit(MakeArray(builder.register(), [], [or_outside(lowering, -1, type)]), type)
    return builder.constant(_PRIMITIVES[type.name], type) if type.name in _PRIMITIVES else -1


def _entries(node: Expression | None) -> dict[str, Expression]:
    properties = node.properties if isinstance(node, ObjectLiteral) else []
    return {each.key.value: each.value for each in properties if isinstance(each.key, Literal) and each.value}


def _entry(lowering: FunctionLowering, kind: str, key: Literal, source: int) -> Entry:
    name = camel_case(key.value)
    lowering.template.note(DEFINES, name)
    return Entry(kind, name, source, lowering.builder.place(key.start, key.end))


def _spread(source: int) -> Entry:
    return Entry("spread", "", source, Place("", 0, 0))
