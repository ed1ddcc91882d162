"""Takes a tree's cycles apart, which is quicker than to leave them to the collector."""

from analysis.syntax.tree import Program


def dispose_tree(program: Program) -> None:
    bindings = [binding for scope in program.scopes for binding in scope.bindings.values()]
    for binding in bindings:
        binding.declaration.binding = None
        binding.references.clear()
    for owner in {binding.owner for binding in bindings}:
        owner.name = None
        owner.parameters.clear()
        owner.body.clear()
        owner.bindings.clear()
    program.runs = []
