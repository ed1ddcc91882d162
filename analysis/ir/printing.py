"""Templates as text, for `weir debug ir`."""

from __future__ import annotations

import json

from analysis.ir import constraints as c
from analysis.ir import predicates as p
from analysis.ir.templates import Block, Template

_TESTS = {
    p.TRUTHY: "truthy",
    p.NULLISH: "nullish",
    p.IS_NULL: "null",
    p.IS_UNDEFINED: "undefined",
    p.TYPEOF: "typeof",
    p.IS_STRING: "the string",
    p.IS_BOOLEAN: "the boolean",
    p.IS_ARRAY: "array",
    p.INSTANCE_OF: "instance of",
    p.SAME_AS: "same as",
    p.HAS: "has",
    p.FIELD: "field",
    p.COUNTS: "length",
    p.EITHER: "undecided",
    p.DECLARES: "declares",
}


def heading(template: Template) -> str:
    """`#1 function area(shape: r0)`."""
    parameters = [f"{each.name}: r{each.register}" for each in template.parameters]
    parameters += [] if template.this < 0 else [f"this: r{template.this}"]
    return " ".join(f"#{template.number} {template.kind} {template.name}({', '.join(parameters)})".split())


def lines_of(template: Template) -> list[tuple[str, int]]:
    """Each with the offset of its source, or -1."""
    lines = [(f"{heading(template)} -> r{template.result}", -1)]
    lines += [(f"    {show(each)}", each.start) for each in template.lazy_imports.values()]
    for block in blocks_of(template):
        lines.append((f"  b{block.number}:", -1))
        for position, constraint in enumerate(block.constraints):
            mark = "" if position < block.body_length else "  (read-only)"
            lines.append(
                (
                    f"    {show(constraint)}{mark}",
                    -1 if isinstance(constraint, c.Derivation) else constraint.start,
                )
            )
        if block.exit is not None:
            lines.append(
                (f"    {show(block.exit)}", block.exit.start if isinstance(block.exit, c.Branch) else -1)
            )
    return lines


def blocks_of(template: Template) -> list[Block]:
    """Those that a path leads to."""
    found = [0]
    for number in found:
        leaving = template.blocks[number].exit
        targets = (
            [leaving.then, leaving.otherwise]
            if isinstance(leaving, c.Branch)
            else []
            if leaving is None
            else [leaving.target]
        )
        found += [each for each in targets if each not in found]
    return sorted([template.blocks[number] for number in found], key=lambda block: block.rank)


def show(constraint: c.Constraint) -> str:
    text = _operation(constraint)
    return text if constraint.result < 0 else f"r{constraint.result} = {text}"


def _operation(constraint: c.Constraint) -> str:
    if isinstance(constraint, c.Constant):
        return constraint.kind + ("" if constraint.text is None else f" {json.dumps(constraint.text)}")
    if isinstance(constraint, c.Narrow):
        test = ("" if constraint.sense else "not ") + _test(constraint.predicate)
        return f"narrow r{constraint.source} to {test}"
    if isinstance(constraint, c.Havoc):
        return f"r{constraint.source}, or r{constraint.unrefined} if a call assigns {constraint.effect}"
    if isinstance(constraint, c.Copy):
        return f"r{constraint.source}"
    if isinstance(constraint, c.Access):
        place = f"r{constraint.target}" + (
            f".{constraint.name}" if constraint.key < 0 else f"[r{constraint.key}]"
        )
        if isinstance(constraint, c.Set):
            return f"set {place} to r{constraint.source}"
        return f"get {place}" if isinstance(constraint, c.Get) else f"delete {place}"
    if isinstance(constraint, c.Call):
        this = "" if constraint.receiver < 0 else f" on r{constraint.receiver}"
        return f"{constraint.kind} r{constraint.callee}({_registers(constraint.arguments)}){this}"
    if isinstance(constraint, c.Branch):
        sides = f"b{constraint.then}, else b{constraint.otherwise}"
        return f"if r{constraint.subject} is {_test(constraint.predicate)}: {sides}"
    if isinstance(constraint, c.Goto):
        return f"go to b{constraint.target}" + ("" if constraint.after is None else " if the call returns")
    return _other(constraint)


def _other(constraint: c.Constraint) -> str:
    if isinstance(constraint, c.MakeFunction):
        return f"function #{constraint.template.number}"
    if isinstance(constraint, c.MakeObject):
        return (
            "object {"
            + ", ".join([f"{each.name or '...'}: r{each.source}" for each in constraint.entries])
            + "}"
        )
    if isinstance(constraint, c.Load):
        return f"load r{constraint.register} from {constraint.hops} out"
    if isinstance(constraint, c.Store):
        return f"store r{constraint.source} in r{constraint.register}, {constraint.hops} out"
    if isinstance(constraint, c.Import):
        return f"import {constraint.name} from {json.dumps(constraint.specifier)}"
    if isinstance(constraint, c.Global):
        return f"global {constraint.name}" + ("" if constraint.source < 0 else f" = r{constraint.source}")
    name = constraint.operator if isinstance(constraint, c.Operation) else type(constraint).__name__
    return f"{name}({_registers(constraint.inputs())})"


def _test(predicate: p.Predicate) -> str:
    words = [
        _TESTS[predicate.kind],
        predicate.text,
        "" if predicate.register < 0 else f"r{predicate.register}",
    ]
    return " ".join(
        [word for word in [*words, "" if predicate.inner is None else _test(predicate.inner)] if word]
    )


def _registers(registers: list[int]) -> str:
    return ", ".join([f"r{each}" for each in registers if each >= 0])
