"""The known ways in which code that Weir does not follow replaces a value, or adds to it."""

from __future__ import annotations

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.base.spelling import is_slip
from analysis.faults.fault import Fault
from analysis.faults.members import Members
from analysis.faults.names import Names
from analysis.graph.values import Array, Declared, Obj
from analysis.inference.objects.rows import Rows
from analysis.ir.constraints import Call, Constraint, Get, Global
from analysis.tracing.registers import sole_definition

_PROMISIFIER: Final = "promisifyAll"
_PROMISIFIED: Final = "Async"
_BORROWED: Final = lazy_pattern(r"\b(?:push|splice|unshift)\.(?:call|apply)\(\s*this\b")


class Patches:
    def __init__(self, rows: Rows, names: Names, members: Members) -> None:
        self._rows = rows
        self._names = names
        self._members = members

    def explain(self, fault: Fault) -> bool:
        """Could one of them have supplied the missing member?"""
        made = sole_definition(fault.instance.template, fault.register)
        if isinstance(made, Global) and self._names.replaces_global(made.name):
            return True
        is_added = self._is_promisified(fault) or self._is_of_heir_of_array(fault) or self._is_of_node(fault)
        return is_added or self._is_of_test_double(fault, made) or _is_set_by_borrowed_method(fault)

    def _is_of_test_double(self, fault: Fault, made: Constraint | None) -> bool:
        is_spied = isinstance(made, Get) and self._is_of_spy(fault)
        is_stubbed = isinstance(made, Call) and self._is_of_stub(fault, made)
        is_rewired = fault.name.startswith("__") and self._names.is_test_file()  # `store.__get__("cache")`
        return is_spied or is_stubbed or is_rewired or self._is_of_mock(fault)

    def _is_of_node(self, fault: Fault) -> bool:
        """After `setEncoding`, a stream's chunks are strings. And Electron adds to `process`."""
        first = fault.values[0]
        label = first.label if isinstance(first, Declared) and first.is_bundled else ""
        if label == "Process":
            return "electron" in self._names.imported_packages() and not self._members.meant(fault)
        is_of_string = label == "Buffer" and self._rows.find(
            self._rows.declared.prototypes("String")[0], fault.name
        )
        return bool(is_of_string) and ".setEncoding(" in fault.instance.template.module.text

    def _is_of_heir_of_array(self, fault: Fault) -> bool:
        """After `class List extends Array`, `List.from(…)` and `list.filter(…)` give a `List`."""
        rows = self._rows
        holders = rows.holders.get(fault.name, []) if isinstance(fault.values[0], Array) else []
        arrays = rows.declared.prototypes("Array")
        return any(each.prototype_of is not None and arrays[0] in rows.chain(each) for each in holders)

    def _is_of_spy(self, fault: Fault) -> bool:
        """`spy(api, "save"); api.save.called`."""
        is_function = all(value.kind == "function" for value in fault.values)
        return (
            is_function and self._names.is_test_file() and not is_slip(fault.name, self._members.meant(fault))
        )

    def _is_of_mock(self, fault: Fault) -> bool:
        """`const cell = {}; render(cell); cell.onclick()`: a test's object is for other code to fill in."""
        module = fault.instance.template.module
        is_own = all(
            type(each) is Obj and each.maker is None and each.owner and each.owner.template.module is module
            for each in fault.objects()
        )
        is_mock = is_own and len(fault.objects()) == len(fault.values)
        return is_mock and self._names.is_test_file() and not self._members.meant(fault)

    def _is_of_stub(self, fault: Fault, call: Call) -> bool:
        """`stub(api, "load").returns(…); api.load().rows`: the test names the method in a string."""
        text = fault.instance.template.module.text
        is_named = call.method != "" and any(f"{quote}{call.method}{quote})" in text for quote in "\"'")
        return is_named and self._names.is_test_file()

    def _is_promisified(self, fault: Fault) -> bool:
        """Bluebird's `promisifyAll(fs)` adds a `readFileAsync` beside `readFile`."""
        plain = fault.name.removesuffix(_PROMISIFIED)
        if plain == fault.name or not any(self._rows.find(value, plain) for value in fault.values):
            return False
        is_here = _PROMISIFIER in fault.instance.template.module.text
        return is_here or self._names.is_mentioned_elsewhere(_PROMISIFIER)


def _is_set_by_borrowed_method(fault: Fault) -> bool:
    """`[].push.call(this, item)` gives any object a `length`."""
    template = fault.instance.template
    is_own_length = fault.name == "length" and fault.register == template.this
    return is_own_length and _BORROWED.search(template.module.text) is not None
