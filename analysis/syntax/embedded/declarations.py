"""What a script declares at its top level, before its names are bound."""

from __future__ import annotations

from analysis.syntax import tree
from analysis.syntax.walk import names_in


def declared_in(body: list[tree.Statement]) -> dict[str, tree.Node]:
    """Each name, with the declarator, specifier or statement that declares it."""
    declared: dict[str, tree.Node] = {}
    for each in body:
        statement = each.declaration if isinstance(each, tree.Export) else each
        if isinstance(statement, tree.Import):
            declared.update({specifier.local.name: specifier for specifier in statement.specifiers})
        elif isinstance(statement, tree.Declaration):
            for declarator in statement.declarators:
                declared.update({name.name: declarator for name in names_in(declarator.target)})
        elif isinstance(statement, tree.FunctionDeclaration) and statement.function.name is not None:
            declared[statement.function.name.name] = statement
        elif isinstance(statement, tree.ClassDeclaration) and statement.definition.name is not None:
            declared[statement.definition.name.name] = statement
    return declared
