"""Statements."""

from __future__ import annotations

from analysis.syntax import tree
from analysis.syntax.convert import expressions, functions, members, modules
from analysis.syntax.convert.source import Source, document
from analysis.syntax.early import phrases
from analysis.syntax.parts import Part


def top_level(source: Source, parts: list[Part]) -> list[tree.Statement]:
    return [
        modules.import_or_export(source, part) or statement(source, part)
        for part in parts
        if _is_statement(part)
    ]


def sequence(source: Source, parts: list[Part]) -> list[tree.Statement]:
    """The statements among `parts`, without the tokens around them."""
    return [statement(source, part) for part in parts if _is_statement(part)]


def _is_statement(part: Part) -> bool:
    return bool(part.parts) and part.kind != "empty_statement"


def block(source: Source, part: Part) -> tree.Block:
    return tree.Block(part.start, part.end, sequence(source, part.parts))


def statement(source: Source, part: Part) -> tree.Statement:
    kind, start, end, parts = part.kind, part.start, part.end, part.parts
    if kind == "expression_statement":
        return _expression_statement(source, part)
    if kind == "variable_declaration" or kind == "lexical_declaration" or kind == "using_declaration":
        return _declaration(source, part)
    if kind == "statement_block":
        return block(source, part)
    if kind == "if_statement":
        test, then = _condition(source, parts[1]), _body(source, part, parts[2])
        otherwise = _body(source, part, parts[3].parts[1]) if len(parts) > 3 else None
        return tree.If(start, end, test, then, otherwise)
    if kind == "return_statement":
        value = _optional(source, parts[1]) if len(parts) > 1 else None
        if value is not None and "\n" in source.text[parts[0].end : parts[1].start]:
            # tree-sitter reads on to a `(` or a `[` on the next line, but the line's end is a semicolon.
            dropped = tree.ExpressionStatement(parts[1].start, end, value)
            return tree.Block(start, end, [tree.Return(start, parts[0].end, None), dropped])
        return tree.Return(start, end, value)
    if kind == "function_declaration" or kind == "generator_function_declaration":
        return tree.FunctionDeclaration(start, end, functions.function(source, part))
    if kind == "for_statement":
        return _for(source, part)
    if kind == "for_in_statement":
        return _for_each(source, part)
    if kind == "while_statement":
        return tree.Loop(start, end, _condition(source, parts[1]), _body(source, part, parts[2]))
    if kind == "do_statement":
        loop = tree.Loop(start, end, _condition(source, parts[3]), _body(source, part, parts[1]))
        loop.tests_first = False
        return loop
    if kind == "break_statement" or kind == "continue_statement":
        label = part.find("statement_identifier")
        return tree.Jump(start, end, parts[0].kind, source.word(label) if label else "")
    if kind == "throw_statement":
        phrases.throw(source.log, parts[0], parts[1])
        return tree.Throw(start, end, expressions.expression(source, parts[1]))
    if kind == "try_statement":
        return _try(source, part)
    if kind == "switch_statement":
        cases = [_case(source, case) for case in parts[2].parts[1:-1]]
        return tree.Switch(start, end, _condition(source, parts[1]), cases)
    if kind == "class_declaration":
        return tree.ClassDeclaration(start, end, members.class_(source, part))
    if kind == "import_statement" or kind == "export_statement":
        return modules.misplaced(source, part)
    if kind == "labeled_statement":
        return tree.Labeled(start, end, source.word(parts[0]), _body(source, part, parts[2]))
    if kind == "with_statement":
        return tree.With(start, end, _condition(source, parts[1]), _body(source, part, parts[2]))
    return tree.Block(start, end, [])  # `;` and `debugger`


def _body(source: Source, owner: Part, part: Part) -> tree.Statement:
    phrases.body(source.log, owner, part)
    result = statement(source, part)
    if owner.kind == "if_statement" and isinstance(result, tree.FunctionDeclaration):
        return tree.Block(part.start, part.end, [result])  # Annex B gives it a block of its own
    return result


def _condition(source: Source, part: Part) -> tree.Expression:
    return expressions.expression(source, part.parts[1])


def _optional(source: Source, part: Part) -> tree.Expression | None:
    if part.kind == ";" or part.kind == "empty_statement":
        return None
    return expressions.expression(source, part)


def _expression_statement(source: Source, part: Part) -> tree.Statement:
    phrases.statement_start(source.log, part)
    value = expressions.expression(source, part.parts[0])
    if isinstance(value, tree.Assignment):
        value.doc = source.docs.get(part.start)
        document(value, value.doc)
    return tree.ExpressionStatement(part.start, part.end, value)


def _declaration(source: Source, part: Part) -> tree.Declaration:
    kind = _declared_kind(source, part.parts[0])
    declarators: list[tree.Declarator] = []
    for item in part.parts:
        if item.kind != "variable_declarator":
            continue
        target = expressions.expression(source, item.parts[0])
        value = expressions.expression(source, item.parts[2]) if len(item.parts) > 2 else None
        declarator = tree.Declarator(item.start, item.end, target, value)
        declarator.annotation = source.types.of_target.get(item.start)
        declarator.doc = source.docs.get(item.start)
        if declarator.doc is None and not declarators:
            declarator.doc = source.docs.get(part.start)
        document(value, declarator.doc)
        declarators.append(declarator)
    return tree.Declaration(part.start, part.end, kind, declarators)


def _declared_kind(source: Source, keyword: Part) -> str:
    if keyword.kind == "var":
        return "let" if source.spelling(keyword) == "let" else "var"  # see `repair/misreadings.py`
    return "let" if keyword.kind == "let" else "const"


def _for(source: Source, part: Part) -> tree.Loop:
    head = [item for item in part.parts[2:-2] if item.kind != ";"]
    loop = tree.Loop(part.start, part.end, _optional(source, head[1]), _body(source, part, part.parts[-1]))
    setup = head[0]
    if setup.kind.endswith("_declaration"):
        loop.setup = _declaration(source, setup)
    elif setup.kind != "empty_statement":
        loop.setup = tree.ExpressionStatement(setup.start, setup.end, expressions.expression(source, setup))
    if len(head) > 2:
        loop.step = expressions.expression(source, head[2])
    return loop


def _for_each(source: Source, part: Part) -> tree.ForEach:
    parts = part.parts
    phrases.for_each(source.log, part)
    is_awaited = parts[1].kind == "await"
    position = 3 if is_awaited else 2
    declares = ""
    while parts[position].kind in ("var", "let", "const", "await", "using"):
        declares = _declared_kind(source, parts[position])
        position += 1
    loop = tree.ForEach(
        part.start,
        part.end,
        "await" if is_awaited else "in" if part.find("in") else "of",
        expressions.expression(source, parts[position]),
        expressions.expression(source, parts[-3]),
        _body(source, part, parts[-1]),
    )
    loop.declares = declares
    return loop


def _try(source: Source, part: Part) -> tree.Try:
    result = tree.Try(part.start, part.end, block(source, part.parts[1]))
    handler, finalizer = part.find("catch_clause"), part.find("finally_clause")
    if handler is not None:
        if len(handler.parts) > 2:
            result.caught = expressions.expression(source, handler.parts[2])
        result.handler = block(source, handler.parts[-1])
    if finalizer is not None:
        result.finalizer = block(source, finalizer.parts[1])
    elif handler is None:
        source.fault(part.parts[0], "This `try` needs a `catch` or a `finally`.")
    return result


def _case(source: Source, part: Part) -> tree.Case:
    if part.kind == "switch_default":
        return tree.Case(part.start, part.end, None, sequence(source, part.parts))
    test = expressions.expression(source, part.parts[1])
    return tree.Case(part.start, part.end, test, sequence(source, part.parts[2:]))
