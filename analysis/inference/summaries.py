"""What dependents can tell of a module: the constraints of the functions that they call.

The hash ignores positions, comments and the names of locals, so most edits leave it as it is.
"""

from __future__ import annotations

import hashlib

from analysis.inference.constraints import Constraint, Load, MakeFunction, Store
from analysis.inference.templates import Module, Template


def summary(module: Module, called: list[int]) -> str:
    """A hash of the module's top level and of the templates with these numbers."""
    templates = module.templates
    parts = [
        f"{module.is_es_module} {module.is_commonjs} {module.replaces_exports} {module.is_transpiled}",
        " ".join(module.star_exports),
        " ".join([f"{name}={variable.register}" for name, variable in module.exports.items()]),
        " ".join([f"{name}={variable.register}" for name, variable in module.variables.items()]),
        module.type_declarations,
    ]
    parts += [_digest(templates[number]) if number < len(templates) else "" for number in [0, *called]]
    return digest("\n".join(parts))


def digest(text: str) -> str:
    return hashlib.blake2b(text.encode("utf-8", "surrogatepass"), digest_size=12).hexdigest()


def _digest(template: Template) -> str:
    if not template.digest:
        lines = [
            f"{template.is_async} {template.is_generator} {template.is_strict} {template.is_stub}",
            f"{template.is_factory} {template.this} {template.arguments} {template.rest is None}",
            " ".join([f"{parameter.name}={parameter.register}" for parameter in template.parameters]),
            "" if template.doc is None else template.doc.text.partition("@")[2],
            "" if template.result_annotation is None else template.result_annotation.text,
            " ".join([f"{position}:{each.text}" for position, each in template.annotations.items()]),
        ]
        lines += [_describe(constraint) for constraint in template.lazy_imports.values()]
        lines += [_describe(constraint) for constraint in template.constraints()]
        template.digest = digest("\n".join(lines))
    return template.digest


def _describe(constraint: Constraint) -> str:
    extra = ""
    if isinstance(constraint, (Load, Store)):
        extra = str(constraint.register)
    elif isinstance(constraint, MakeFunction):
        made = constraint.template
        extra = f"{made.kind} {made.name} {made.this >= 0} {made.is_callback} {made.number}"
    kind = type(constraint).__name__
    return (
        f"{constraint.block} {kind} {constraint.result} {constraint.inputs()} {constraint.detail()} {extra}"
    )
