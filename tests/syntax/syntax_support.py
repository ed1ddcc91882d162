"""Ways for the tests to look at a parsed program."""

from analysis.syntax import tree
from analysis.syntax.parser import parse
from analysis.syntax.walk import children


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
