"""Samples, and ways for the tests to look at a parsed program."""

from analysis.syntax import tree
from analysis.syntax.parser import parse
from analysis.syntax.walk import children

PLAIN = """\
import shelf, { stack as pile } from "./shelf.js";
/** A crate. */
export class Crate extends shelf.Box {
  static #count = 0;
  get größe() { return `${this.width}😀${Crate.#count}`; }
  async *open({ lid = true, ...rest }, [first, , last]) {
    outer: for await (const item of pile(rest)) {
      switch (item?.kind) { case /a[/]/g: continue outer; default: yield* item; }
    }
    try { do first--; while (last); } catch { throw new Error('stuck'); }
  }
}
export default (a) => <Crate size={a.size} {...a}>one & <b>two</b></Crate>;
"""
TYPED = """\
// @flow
import { type Lid, open } from "./lid";
export type Crate = {| +size: ?number, ...Lid, weigh: string => void |};
enum Side { Top }
function pack<T>(crate: Crate, extra?: T = (open: any)): Array<T> {
  class Slot { held: T = extra; }
  return [new Slot<T>().held];
}
"""


def nodes(root, kind=tree.Node):
    """Every node of a kind, outer and earlier ones first."""
    found, pending = [], [root.module if isinstance(root, tree.Program) else root]
    while pending:
        node = pending.pop()
        if isinstance(node, kind):
            found.append(node)
        pending.extend(reversed(children(node)))
    return found


def valid(text):
    program = parse(text)
    assert program.refusal is None, program.refusal.message
    assert [fault.message for fault in program.faults] == []
    return program


def first(text, kind):
    """The first node of a kind in valid code, the module aside."""
    program = valid(text)
    return next(node for node in nodes(program, kind) if node is not program.module)


def spelling(program, node):
    return program.text[node.start : node.end]


def outline(node):
    """The shape of a tree in one line: `Binary+(a Call(f))`."""
    if isinstance(node, tree.Name):
        return node.name or "_"
    if isinstance(node, tree.Literal):
        return repr(node.value) if node.kind == "string" else node.value
    label = type(node).__name__ + getattr(node, "operator", "")
    if isinstance(node, tree.Member):
        label = ("?." if node.optional else ".") + node.name
    inner = " ".join(outline(child) for child in children(node))
    return f"{label}({inner})" if inner else label


def check_offsets(program):
    for node in nodes(program):
        assert 0 <= node.start <= node.end <= len(program.text)
        for child in children(node):
            assert node.start <= child.start <= child.end <= node.end
        if isinstance(node, tree.Member):
            assert program.text[: node.end].endswith(node.name)
    for place in [*program.faults, *program.comments, *program.scopes, *filter(None, [program.refusal])]:
        assert 0 <= place.start <= place.end <= len(program.text)


def mangled(text, chance):
    for _ in range(chance.randint(1, 2)):
        start = chance.randint(0, len(text))
        origin = chance.randint(0, len(text))
        splice = text[origin : origin + chance.choice([0, 0, 3, 20])]
        text = text[:start] + splice + text[start + chance.choice([0, 1, 5, 30, len(text)]) :]
    return text


def objects_of(program):
    """Every node, scope and binding, numbered in the order in which they are reached."""
    numbers, pending = {}, [program]
    while pending:
        value = pending.pop()
        if isinstance(value, (list, dict)):
            pending.extend(value.values() if isinstance(value, dict) else value)
        elif type(value).__module__ == tree.__name__ and value not in numbers:
            numbers[value] = len(numbers)
            pending.extend(getattr(value, field) for field in _fields(value))
    return numbers


def snapshot(program):
    """All of a program as plain data that can be compared."""
    numbers = objects_of(program)

    def plain(value):
        if isinstance(value, dict):
            return [(key, plain(item)) for key, item in value.items()]
        return [plain(item) for item in value] if isinstance(value, list) else numbers.get(value, value)

    return [(type(each), [plain(getattr(each, field)) for field in _fields(each)]) for each in numbers]


def _fields(value):
    return getattr(value, "__mypyc_attrs__", None) or vars(value)
