"""Lowers a function to a template, and a file to a module."""

from __future__ import annotations

import re
from typing import Final

from analysis.ir.constraints import Call, Constant, MakeArray, MakeFunction, MakeObject
from analysis.ir.templates import Module, Parameter, Template
from analysis.lowering.amd import Amd
from analysis.lowering.assertions import Assertions
from analysis.lowering.builder import Builder
from analysis.lowering.calls import Calls
from analysis.lowering.classes import Classes, Membership
from analysis.lowering.conditions import Conditions
from analysis.lowering.expressions import Expressions
from analysis.lowering.linkage import Linkage
from analysis.lowering.literals import Literals
from analysis.lowering.members import Members
from analysis.lowering.patterns import Patterns
from analysis.lowering.read_only import ReadOnlyStatements
from analysis.lowering.regions import Regions
from analysis.lowering.reuse import Reuse
from analysis.lowering.statements import Statements, only_returns_tests
from analysis.lowering.variables import Variables
from analysis.lowering.vue import Vue
from analysis.markup.page import VUE
from analysis.refinement.environment import Environment, no_slots
from analysis.syntax import tree
from analysis.syntax.tree import Function, Name, Program
from analysis.syntax.walk import names_in

_TYPE_TAG: Final = re.compile(r"@(?:typedef|callback|import)\b")
_COMMONJS_NAMES: Final = ("require", "module", "exports")


def lower(
    path: str, program: Program, prefix: int = 0, is_edited: bool = False, reuse: Reuse | None = None
) -> Module:
    """`prefix` is the length of any text that was put before the file's own."""
    module = Module(path, program.text)
    module.prefix, module.is_edited = prefix, is_edited
    module.is_es_module, module.is_flow = program.is_es_module, program.is_flow
    module.is_commonjs = program.layout is None and any(
        name.name in _COMMONJS_NAMES for name in program.free_names
    )
    module.framework = program.framework
    module.is_typed = program.asks_for_flow or any("@ts-check" in each.text for each in program.comments[:4])
    module.has_faults = program.is_partial or program.refusal is not None
    declarations = [comment.text for comment in program.comments if _TYPE_TAG.search(comment.text)]
    module.type_declarations = "\n".join(declarations + [each.text for each in program.type_declarations])
    top_level = FunctionLowering(module, program.module, None)
    body = [statement for run in program.runs for statement in run.body]
    top_level.linkage.link(body)
    if program.framework == VUE:
        top_level.vue.begin_component(top_level, body)
    top_level.lower_body(body)
    top_level.linkage.finish(list(program.scopes[0].bindings.values()) if program.scopes else [])
    lowerings = top_level.lower_closures([top_level], reuse)
    for template in module.templates:
        if template.module is module:
            template.close_body()
    for lowering in lowerings:
        lowering.read_only.lower()
        if reuse is not None:
            reuse.replay(lowering, is_late=True)
    module.assertions = top_level.assertions.names()
    module.misuses.sort(key=lambda misuse: misuse.start)
    if reuse is not None:
        reuse.finish(module)
    for lowering in lowerings:
        lowering.dismiss()
    return module


class FunctionLowering:
    """The state of lowering one function, shared by the parts that each handle some of the syntax."""

    __deletable__ = (
        "read_only", "calls", "classes", "conditions", "expressions", "linkage",
        "literals", "members", "patterns", "regions", "statements", "variables",
    )  # fmt: skip

    def __init__(self, module: Module, function: Function, parent: FunctionLowering | None) -> None:
        self.function = function
        self.parent = parent
        self.template: Template = _new_template(module, function, None if parent is None else parent.template)
        self.builder: Builder = Builder(self.template)
        self.captured = no_slots()  # the parent's slots where this closure was made
        self.membership: Membership | None = None  # of the class whose `super` it means
        self.defining: Membership | None = None  # of the class whose members are being made here
        self.assertions: Assertions = Assertions(function.body) if parent is None else parent.assertions
        self.amd: Amd = Amd() if parent is None else parent.amd
        self.vue: Vue = Vue(function.body) if parent is None else parent.vue
        self.receiver = self.vue.receivers.get(function, -1)  # the parent's register that `this` is bound to
        self.callbacks: set[Function] = set()
        self._closures: list[FunctionLowering] = []
        self.variables: Variables = Variables(self)
        self.conditions: Conditions = Conditions(self)
        self.members: Members = Members(self)
        self.calls: Calls = Calls(self)
        self.literals: Literals = Literals(self)
        self.patterns: Patterns = Patterns(self)
        self.expressions: Expressions = Expressions(self)
        self.classes: Classes = Classes(self)
        self.regions: Regions = Regions(self)
        self.statements: Statements = Statements(self)
        self.linkage: Linkage = Linkage(self)
        self.read_only: ReadOnlyStatements = ReadOnlyStatements(self)
        self.variables.owned.update(function.bindings)

    def dismiss(self) -> None:
        """The parts point back at it, and would otherwise wait for the collector."""
        del self.read_only, self.calls, self.classes, self.conditions, self.expressions, self.linkage
        del self.literals, self.members, self.patterns, self.regions, self.statements, self.variables

    def closure(self, node: Function, name: str, name_start: int, is_hoisted: bool = False) -> MakeFunction:
        """Makes the function's value. Its body waits until all of this function's variables are known."""
        inner = FunctionLowering(self.template.module, node, self)
        template = inner.template
        if node.name is not None and not (name[:1].isupper() and len(node.name.name) < 2):
            name, name_start = node.name.name, node.name.start
        template.name, template.name_place = name, self.builder.place(name_start, name_start + len(name))
        template.is_callback = node in self.callbacks
        inner.membership = self.defining or self.membership
        if inner.membership is not None and node.kind == "arrow":
            inner.membership = self.membership
        if not is_hoisted:
            inner.captured = self.builder.environment.slots.copy()
        self._closures.append(inner)
        made = MakeFunction(self.builder.register(), template)
        self.builder.emit(made, node)
        return made

    def lower_closures(self, done: list[FunctionLowering], reuse: Reuse | None) -> list[FunctionLowering]:
        """Adds each to `done`, outer before inner."""
        edited = [inner for inner in self._closures if reuse is not None and reuse.is_edited(inner)]
        for inner in self._closures:
            done.append(inner)
            if reuse is None or not edited or inner in edited or not reuse.take(inner):
                inner.lower_body(inner.function.body)
                inner.lower_closures(done, reuse)
        self._closures = []
        return done

    def lower_body(self, body: list[tree.Statement]) -> None:
        builder, template, function = self.builder, self.template, self.function
        template.number = len(template.module.templates)
        template.module.templates.append(template)
        template.result = builder.register()
        template.arguments = builder.register() if function.uses_arguments else -1
        template.yields = builder.register() if function.is_generator else -1
        if template.kind == "class" or (
            function.uses_this and template.kind != "arrow" and self.receiver < 0
        ):
            template.this = builder.register()
        self._declare_variables()
        self._declare_parameters()
        if self._is_predicate():
            template.when_true, template.when_false = builder.register(), builder.register()
        if template.kind == "class" and self.membership is not None and self.membership.base < 0:
            self.classes.initialise_fields()
        self.statements.block(body)
        if builder.is_reachable:
            # After alternatives that return, the end is mostly unreachable for reasons that we can't see.
            is_exhaustive = self.statements.returns_value and _ends_with_alternatives(function)
            kind = "weak undefined" if is_exhaustive else "undefined"
            builder.emit(Constant(template.result, kind), tree.Node(max(function.end - 1, 0), function.end))
        self.members.finish()
        builder.finish(self.statements.returns + builder.leave())
        template.is_stub = _is_stub(function)

    def _declare_variables(self) -> None:
        function, variables = self.function, self.variables
        unset = -1
        for binding in function.bindings:
            is_for_others = self.parent is None and len(binding.references) == 1
            if binding.kind == "var" and (binding.reassigned or is_for_others):
                unset = unset if unset >= 0 else self.builder.placeholder("undefined", binding.declaration)
                variables.declare(binding.declaration, unset, 0)
        name = function.name
        if name is not None and name.binding is not None and name.binding.owner is function:
            self.template.itself = self.builder.register()
            variables.declare(name, self.template.itself, 0)

    def _declare_parameters(self) -> None:
        template, text = self.template, self.template.module.text
        for node in self.function.parameters:
            target = node.operand if isinstance(node, tree.Spread) else node
            target = target.target if isinstance(target, tree.Defaulted) else target
            parameter = Parameter(
                text[target.start : target.end], target.start, target.end, self.builder.register()
            )
            if isinstance(node, tree.Spread):
                template.rest = parameter
            else:
                template.parameters.append(parameter)
            if isinstance(node, tree.Defaulted):
                parameter.has_default = True
                parameter.bound = self.patterns.defaulted(node, parameter.register)
            self.patterns.bind(target, parameter.bound, target, True)

    def _is_predicate(self) -> bool:
        function = self.function
        first = function.parameters[0] if function.parameters else None
        if not isinstance(first, Name) or first.binding is None or first.binding.reassigned:
            return False
        is_plain = not (function.is_async or function.is_generator)
        ends_with_return = len(function.body) > 0 and isinstance(function.body[-1], tree.Return)
        return is_plain and ends_with_return and only_returns_tests(function.body, first.binding)

    def first_parameter(self, environment: Environment) -> int:
        reference = self.variables.reference_to(self.function.parameters[0])
        slot = None if reference is None else environment.slots.get(reference)
        return self.template.parameters[0].register if slot is None else self.builder.register_of(slot)

    def is_unconditional(self) -> bool:
        """Is this statement directly in the function's body, with no return before it?"""
        return self.statements.depth == 1 and not self.statements.returns

    def allocates(self, register: int) -> bool:
        """Does the register hold something that this function makes?"""
        for block in self.template.blocks[:4] + [self.builder.block]:
            for constraint in block.constraints:
                if constraint.result == register:
                    is_new = isinstance(constraint, Call) and constraint.kind == "new"
                    return is_new or isinstance(constraint, (MakeFunction, MakeObject, MakeArray))
        return False


def _new_template(module: Module, function: Function, parent: Template | None) -> Template:
    template = Template(module, parent, function.kind, function.start, function.end)
    template.is_async, template.is_generator = function.is_async, function.is_generator
    template.is_strict, template.is_implied = function.is_strict, function.is_implied
    template.parameters_end = function.parameters_end
    template.doc = function.doc
    template.annotations, template.result_annotation = function.annotations, function.result_annotation
    template.type_parameters = function.type_parameters
    return template


def _ends_with_alternatives(function: Function) -> bool:
    last = function.body[-1]
    if isinstance(last, tree.If):
        return last.otherwise is not None or (
            len(function.body) > 1 and isinstance(function.body[-2], tree.If)
        )
    return not isinstance(last, (tree.Loop, tree.ForEach))


def _is_stub(function: Function) -> bool:
    """Does it ignore its parameters and `this`, and only throw or return a constant, perhaps after a log?"""
    if function.kind == "arrow" or not all(_is_message(each) for each in function.body[:-1]):
        return False
    for name in [name for parameter in function.parameters for name in names_in(parameter)]:
        if name.binding is not None and len(name.binding.references) > 1:
            return False
    only = function.body[-1] if function.body else None
    if isinstance(only, tree.Return):
        return only.value is None or isinstance(only.value, tree.Literal) or _is_undefined(only.value)
    return only is None or isinstance(only, tree.Throw)


def _is_message(statement: tree.Statement) -> bool:
    """`console.warn("Not implemented")`."""
    call = statement.expression if isinstance(statement, tree.ExpressionStatement) else None
    arguments = call.arguments if isinstance(call, tree.Call) else []
    return len(arguments) == 1 and isinstance(arguments[0], (tree.Literal, tree.TemplateString))


def _is_undefined(node: tree.Expression) -> bool:
    return isinstance(node, Name) and node.name == "undefined"
