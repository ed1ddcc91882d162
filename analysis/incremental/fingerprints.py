"""What dependents can tell of a module: the constraints of the functions that they call.

The hash ignores positions, comments and the names of locals, so most edits leave it as it is.
"""

from __future__ import annotations

import hashlib

from analysis.ir.constraints import Constraint, MakeFunction
from analysis.ir.templates import Module, Template


def fingerprint(module: Module, called: list[int]) -> str:
    """A hash of the module's top level and of the templates with these numbers."""
    templates = module.templates
    module.digest = module.digest or digest(
        f"{interface(module)} {module.has_faults} {module.type_declarations}"
    )
    parts = [_digest(templates[number]) if number < len(templates) else "" for number in [0, *called]]
    return digest(module.digest + "\n".join(parts))


def interface(module: Module) -> tuple[object, ...]:
    """What a solver takes from a module, its templates apart."""
    return (
        (module.is_es_module, module.is_commonjs, module.replaces_exports, module.is_transpiled),
        (
            module.is_flow,
            module.is_typed,
            module.amd_name,
            module.star_exports,
            sorted(module.defined_globals),
        ),
        module.mocked,
        [(name, variable.register) for name, variable in module.variables.items()],
        [(name, variable.register) for name, variable in module.exports.items()],
    )


def traits(template: Template) -> tuple[object, ...]:
    """What a call takes from a template, its constraints apart."""
    return (
        _heading(template),
        (template.is_strict, template.is_stub, template.is_reflective, template.is_factory),
        (template.this, template.arguments, template.itself, template.when_true, template.body_registers),
        [(parameter.register, parameter.bound) for parameter in template.parameters],
    )


def digest(text: str) -> str:
    return hashlib.blake2b(text.encode("utf-8", "surrogatepass"), digest_size=12).hexdigest()


def _digest(template: Template) -> str:
    if not template.digest:
        lines = [f"{traits(template)} {sorted(template.tested)} {template.cells}"]
        lines += [_describe(constraint) for constraint in template.lazy_imports.values()]
        lines += [_describe(constraint) for constraint in template.constraints()]
        template.digest = digest("\n".join(lines))
    return template.digest


def _heading(template: Template) -> str:
    """What can be told of a function without calling it."""
    text = template.module.text
    lines = [
        f"{template.kind} {template.name} {template.is_async} {template.is_generator}",
        f"{template.this >= 0} {template.arguments >= 0} {template.rest is None} {template.is_callback}",
        " ".join([f"{p.name}:{p.has_default}:{text.startswith('?', p.end)}" for p in template.parameters]),
        "" if template.doc is None else template.doc.text.partition("@")[2],
        "" if template.result_annotation is None else template.result_annotation.text,
        " ".join([f"{position}:{each.text}" for position, each in template.annotations.items()]),
    ]
    return "\n".join(lines)


def _describe(constraint: Constraint) -> str:
    extra = _heading(constraint.template) if isinstance(constraint, MakeFunction) else ""
    kind = type(constraint).__name__
    return (
        f"{constraint.block} {kind} {constraint.result} {constraint.inputs()} {constraint.detail()} {extra}"
    )
