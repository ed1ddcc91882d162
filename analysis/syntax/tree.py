"""The small typed tree that the rest of the analysis reads in place of tree-sitter's.

Offsets index the source `str`. Parentheses leave no node. Plain classes, not dataclasses: compiled,
they are built eight times as fast.
"""

from __future__ import annotations

from analysis.syntax.embedded.layout import Layout


class Node:
    def __init__(self, start: int, end: int) -> None:
        self.start = start
        self.end = end


class Comment(Node):
    def __init__(self, start: int, end: int, text: str) -> None:
        super().__init__(start, end)
        self.text = text  # with its `//` or `/* */`


class Annotation(Node):
    """The text of a Flow type, without its leading colon."""

    def __init__(self, start: int, end: int, text: str) -> None:
        super().__init__(start, end)
        self.text = text


class Binding:
    """A declared variable."""

    def __init__(self, name: str, kind: str, declaration: Name, owner: Function) -> None:
        self.name = name
        self.kind = kind  # var, let, const, parameter, function, class, import, catch or reactive
        self.declaration = declaration  # the first, where there are several
        self.owner = owner
        self.references: list[Name] = []  # every occurrence, declarations included
        self.captured = False  # occurs in a function nested in its owner
        self.reassigned = False  # given a value anywhere but at its one declaration
        self.assigned_by_closure = False  # assigned in a function nested in its owner


class Scope(Node):
    def __init__(self, start: int, end: int, parent: Scope | None) -> None:
        super().__init__(start, end)
        self.parent = parent
        self.bindings: dict[str, Binding] = {}


class Expression(Node):
    """Also the base of patterns, so that a name or a member can stand on either side of `=`."""


class Statement(Node):
    pass


class Name(Expression):
    def __init__(self, start: int, end: int, name: str) -> None:
        super().__init__(start, end)
        self.name = name  # empty where it is still to be typed
        self.binding: Binding | None = None  # None: `undefined`, `arguments`, or a global


class Literal(Expression):
    def __init__(self, start: int, end: int, kind: str, value: str) -> None:
        super().__init__(start, end)
        self.kind = kind  # string, number, bigint, boolean, null or regex
        self.value = value  # a string's content with escapes decoded; else the source text


class TemplateString(Expression):
    """A template with substitutions. One without is a Literal, and a tagged one is a Call."""

    def __init__(self, start: int, end: int, parts: list[Expression]) -> None:
        super().__init__(start, end)
        self.parts = parts


class This(Expression):
    pass


class Super(Expression):
    def __init__(self, start: int, end: int, is_called: bool) -> None:
        super().__init__(start, end)
        self.is_called = is_called


class Opaque(Expression):
    """Syntax that is broken or not modelled, such as `import.meta`. Its value is unknown."""

    def __init__(self, start: int, end: int, parts: list[Expression]) -> None:
        super().__init__(start, end)
        self.parts = parts


class Implied(Expression):
    """What a framework does with a piece of a component, though nothing in the text says so.

    - `pass`: it takes the operand, as `:items="list"` does.
    - `bind`: it reads the operand and writes to it, as `v-model="name"` does.
    - `unwrap`: it takes the `value` of the operand, if that is a ref.
    - `supply`: it gives a value of its own, or else the operand's, as for `export let size = 1`.
    """

    def __init__(self, start: int, end: int, role: str, operand: Expression | None) -> None:
        super().__init__(start, end)
        self.role = role
        self.operand = operand


class Spread(Expression):
    """`...operand` in a call, an array or a pattern, or a rest parameter."""

    def __init__(self, start: int, end: int, operand: Expression) -> None:
        super().__init__(start, end)
        self.operand = operand


class ArrayLiteral(Expression):
    def __init__(self, start: int, end: int, items: list[Expression | None]) -> None:
        super().__init__(start, end)
        self.items = items  # None is a hole


class Property(Node):
    """A member of an object literal, a class or an object pattern, or a JSX attribute."""

    def __init__(
        self, start: int, end: int, kind: str, key: Expression | None, value: Expression | None
    ) -> None:
        super().__init__(start, end)
        self.kind = kind  # value, method, get, set, spread, constructor or block (static)
        # A written name (`a`, `"a"`, `1`, `#a`) is a string Literal that spans just the name, inside
        # any quotes. A computed key is its expression. A spread and a block have none.
        self.key = key
        # In a class, a field's initialiser and a static block are each wrapped in a Function of kind
        # `initializer`, which gives them their own `this`. A field without one has None.
        self.value = value
        self.is_static = False
        self.is_decorated = False
        self.is_shorthand = False
        self.doc: Comment | None = None
        self.annotation: Annotation | None = None


class ObjectLiteral(Expression):
    def __init__(self, start: int, end: int, properties: list[Property]) -> None:
        super().__init__(start, end)
        self.properties = properties


class ArrayPattern(Expression):
    def __init__(self, start: int, end: int, items: list[Expression | None]) -> None:
        super().__init__(start, end)
        self.items = items


class ObjectPattern(Expression):
    def __init__(self, start: int, end: int, properties: list[Property]) -> None:
        super().__init__(start, end)
        self.properties = properties  # each value is a target


class Defaulted(Expression):
    """`target = default` in a pattern or a parameter list."""

    def __init__(self, start: int, end: int, target: Expression, default: Expression) -> None:
        super().__init__(start, end)
        self.target = target
        self.default = default


class Function(Expression):
    def __init__(
        self, start: int, end: int, kind: str, parameters: list[Expression], body: list[Statement]
    ) -> None:
        super().__init__(start, end)
        self.kind = kind  # function, arrow, method (accessors too), constructor, initializer or module
        self.parameters = parameters
        self.body = body  # an expression body is one Return
        self.name: Name | None = None  # only as written after `function`
        self.parameters_end = start  # past the `)`, or past an arrow's bare parameter
        self.is_async = False
        self.is_generator = False
        self.is_strict = False
        self.is_implied = False  # it stands for a handler, a template or the like, and has no head
        self.uses_arguments = False  # itself, or through its arrows
        self.uses_this = False  # `this` or `super`: itself, or through its arrows
        self.bindings: list[Binding] = []  # all that it owns, those of its blocks included
        # The `/** */` before it, or before the statement or property whose whole value it is.
        self.doc: Comment | None = None
        self.annotations: dict[int, Annotation] = {}  # by parameter number
        self.result_annotation: Annotation | None = None
        self.type_parameters: list[str] = []


class Class(Expression):
    def __init__(
        self, start: int, end: int, name: Name | None, base: Expression | None, members: list[Property]
    ) -> None:
        super().__init__(start, end)
        self.name = name
        self.base = base
        self.members = members
        self.doc: Comment | None = None
        self.is_decorated = False  # it or any of its members


class Member(Expression):
    """`target.name`. The name ends the node; it is empty where it is still to be typed."""

    def __init__(self, start: int, end: int, target: Expression, name: str, optional: bool) -> None:
        super().__init__(start, end)
        self.target = target
        self.name = name
        self.optional = optional


class Index(Expression):
    def __init__(self, start: int, end: int, target: Expression, key: Expression, optional: bool) -> None:
        super().__init__(start, end)
        self.target = target
        self.key = key
        self.optional = optional


class Call(Expression):
    """A call or `new`. A tagged template passes an empty-string ArrayLiteral, then its parts."""

    def __init__(self, start: int, end: int, callee: Expression, arguments: list[Expression]) -> None:
        super().__init__(start, end)
        self.callee = callee
        self.arguments = arguments
        self.is_new = False
        self.optional = False


class OptionalChain(Expression):
    """The extent that a `?.` inside it skips."""

    def __init__(self, start: int, end: int, chain: Expression) -> None:
        super().__init__(start, end)
        self.chain = chain


class DynamicImport(Expression):
    def __init__(self, start: int, end: int, specifier: Expression) -> None:
        super().__init__(start, end)
        self.specifier = specifier


class Unary(Expression):
    """Also `++` and `--`, before or after their operand."""

    def __init__(self, start: int, end: int, operator: str, operand: Expression) -> None:
        super().__init__(start, end)
        self.operator = operator
        self.operand = operand


class Binary(Expression):
    """Also `&&`, `||` and `??`. In `#name in x`, the left side is a string Literal."""

    def __init__(self, start: int, end: int, operator: str, left: Expression, right: Expression) -> None:
        super().__init__(start, end)
        self.operator = operator
        self.left = left
        self.right = right


class Assignment(Expression):
    def __init__(self, start: int, end: int, operator: str, target: Expression, value: Expression) -> None:
        super().__init__(start, end)
        self.operator = operator  # `=`, `+=`, `??=`...
        self.target = target
        self.value = value
        self.doc: Comment | None = None  # of the statement, where it is the whole statement


class Conditional(Expression):
    def __init__(
        self, start: int, end: int, test: Expression, then: Expression, otherwise: Expression
    ) -> None:
        super().__init__(start, end)
        self.test = test
        self.then = then
        self.otherwise = otherwise


class Sequence(Expression):
    def __init__(self, start: int, end: int, parts: list[Expression]) -> None:
        super().__init__(start, end)
        self.parts = parts


class Await(Expression):
    def __init__(self, start: int, end: int, operand: Expression) -> None:
        super().__init__(start, end)
        self.operand = operand


class Yield(Expression):
    def __init__(self, start: int, end: int, operand: Expression | None, delegates: bool) -> None:
        super().__init__(start, end)
        self.operand = operand
        self.delegates = delegates


class Cast(Expression):
    """`/** @type {T} */ (operand)`, or Flow's `(operand: T)`."""

    def __init__(self, start: int, end: int, operand: Expression, annotation: Comment | Annotation) -> None:
        super().__init__(start, end)
        self.operand = operand
        self.annotation = annotation


class JsxElement(Expression):
    def __init__(
        self,
        start: int,
        end: int,
        component: Expression | None,
        attributes: list[Property],
        children: list[Expression],
    ) -> None:
        super().__init__(start, end)
        self.component = component  # None for a fragment or a host element such as `<div>`
        self.tag = ""  # of a host element
        self.attributes = attributes  # a bare attribute has the Literal `true`
        self.children = children  # text that is not blank is a string Literal
        self.opening_end = end  # past the `>` of the opening tag
        self.closing: Expression | None = None  # the component as the closing tag repeats it


class ExpressionStatement(Statement):
    def __init__(self, start: int, end: int, expression: Expression) -> None:
        super().__init__(start, end)
        self.expression = expression


class Declarator(Node):
    def __init__(self, start: int, end: int, target: Expression, value: Expression | None) -> None:
        super().__init__(start, end)
        self.target = target
        self.value = value
        self.doc: Comment | None = None
        self.annotation: Annotation | None = None


class Declaration(Statement):
    def __init__(self, start: int, end: int, kind: str, declarators: list[Declarator]) -> None:
        super().__init__(start, end)
        self.kind = (
            kind  # var, let or const, which `using` counts as; or reactive, which Svelte declares unasked
        )
        self.declarators = declarators


class FunctionDeclaration(Statement):
    def __init__(self, start: int, end: int, function: Function) -> None:
        super().__init__(start, end)
        self.function = function


class ClassDeclaration(Statement):
    def __init__(self, start: int, end: int, definition: Class) -> None:
        super().__init__(start, end)
        self.definition = definition


class Block(Statement):
    def __init__(self, start: int, end: int, body: list[Statement]) -> None:
        super().__init__(start, end)
        self.body = body


class Section(Statement):
    """A part of a template with variables of its own. The first takes the items of any `source`."""

    def __init__(
        self,
        start: int,
        end: int,
        targets: list[Expression],
        source: Expression | None,
        body: list[Statement],
    ) -> None:
        super().__init__(start, end)
        self.targets = targets
        self.source = source
        self.body = body


class If(Statement):
    def __init__(
        self, start: int, end: int, test: Expression, then: Statement, otherwise: Statement | None
    ) -> None:
        super().__init__(start, end)
        self.test = test
        self.then = then
        self.otherwise = otherwise


class Region(Statement):
    """A statement that control can re-enter, or leave at any point."""

    def __init__(self, start: int, end: int) -> None:
        super().__init__(start, end)
        # Variables assigned or initialised inside it, nested functions apart.
        self.assigned: list[Binding] = []


class Loop(Region):
    """`for (;;)`, `while` and `do`."""

    def __init__(self, start: int, end: int, test: Expression | None, body: Statement) -> None:
        super().__init__(start, end)
        self.test = test
        self.body = body
        self.setup: Statement | None = None
        self.step: Expression | None = None
        self.tests_first = True


class ForEach(Region):
    def __init__(
        self, start: int, end: int, kind: str, target: Expression, source: Expression, body: Statement
    ) -> None:
        super().__init__(start, end)
        self.kind = kind  # in, of or await
        self.target = target
        self.source = source
        self.body = body
        self.declares = ""  # var, let or const, if the head has one


class Try(Region):
    def __init__(self, start: int, end: int, body: Block) -> None:
        super().__init__(start, end)
        self.body = body
        self.caught: Expression | None = None
        self.handler: Block | None = None
        self.finalizer: Block | None = None


class Case(Node):
    def __init__(self, start: int, end: int, test: Expression | None, body: list[Statement]) -> None:
        super().__init__(start, end)
        self.test = test
        self.body = body


class Switch(Statement):
    def __init__(self, start: int, end: int, subject: Expression, cases: list[Case]) -> None:
        super().__init__(start, end)
        self.subject = subject
        self.cases = cases


class Labeled(Statement):
    def __init__(self, start: int, end: int, label: str, body: Statement) -> None:
        super().__init__(start, end)
        self.label = label
        self.body = body


class Jump(Statement):
    def __init__(self, start: int, end: int, kind: str, label: str) -> None:
        super().__init__(start, end)
        self.kind = kind  # break or continue
        self.label = label


class Return(Statement):
    def __init__(self, start: int, end: int, value: Expression | None) -> None:
        super().__init__(start, end)
        self.value = value


class Throw(Statement):
    def __init__(self, start: int, end: int, value: Expression) -> None:
        super().__init__(start, end)
        self.value = value


class With(Statement):
    def __init__(self, start: int, end: int, subject: Expression, body: Statement) -> None:
        super().__init__(start, end)
        self.subject = subject
        self.body = body


class Specifier(Node):
    """One name of an import or export list."""

    def __init__(self, start: int, end: int, outer: Literal, local: Name) -> None:
        super().__init__(start, end)
        # The name outside this module: `default`, `*` or an export's. Where it is not written, as in
        # `import a from`, or is written once for both, it has the local name's span.
        self.outer = outer
        self.local = local  # in a re-export: the source module's name or `*`, with no binding


class Import(Statement):
    def __init__(self, start: int, end: int, source: Literal, specifiers: list[Specifier]) -> None:
        super().__init__(start, end)
        self.source = source
        self.specifiers = specifiers


class ExportList(Statement):
    """`export { a as b }`, with or without `from`. In `export * from`, both names are `*`."""

    def __init__(self, start: int, end: int, source: Literal | None, specifiers: list[Specifier]) -> None:
        super().__init__(start, end)
        self.source = source
        self.specifiers = specifiers


class Export(Statement):
    """`export` before a declaration. `export default` of a value holds an ExpressionStatement.

    Like Import and ExportList, it stands only in the module's own body.
    """

    def __init__(self, start: int, end: int, declaration: Statement, is_default: bool) -> None:
        super().__init__(start, end)
        self.declaration = declaration
        self.is_default = is_default


class SyntaxFault(Node):
    def __init__(self, start: int, end: int, message: str) -> None:
        super().__init__(start, end)
        self.message = message


class Run:
    """Top-level statements that run together, as those of one `<script>` do."""

    def __init__(self, body: list[Statement], scope: Node | None = None) -> None:
        self.body = body
        self.scope = scope  # where their variables can be seen, unless that is in the whole file


class Program:
    """A parsed file, with every Name bound."""

    def __init__(self, text: str, module: Function) -> None:
        self.text = text
        self.module = module
        # In the order in which they run, with statements that a framework implies and the text lacks.
        self.runs: list[Run] = [Run(module.body)]
        self.layout: Layout | None = None  # of a page or a component
        self.framework = ""  # vue or svelte, whose compiler gives meaning to some names
        self.comments: list[Comment] = []
        self.faults: list[SyntaxFault] = []
        # Further faults, which count only if the file is known to be loaded in that way.
        self.module_faults: list[SyntaxFault] = []  # as an ES module; in `faults` if the text shows that
        self.commonjs_faults: list[SyntaxFault] = []
        self.proposals: list[SyntaxFault] = []  # with no Babel, which has plugins for them
        self.is_partial = False  # a fault may have left code out of the tree, or put it in the wrong place
        self.scopes: list[Scope] = []  # outer before inner
        self.free_names: list[Name] = []  # occurrences without a binding
        # For the rules, which would otherwise walk the whole tree at each keystroke.
        self.functions: list[Function] = []  # outer before inner, without the module
        self.binaries: list[Binary] = []
        self.is_es_module = False  # has an import or export statement, or `import.meta`
        self.is_flow = False
        self.unmarked_types: SyntaxFault | None = None  # the first of Flow's, if there is no `@flow`
        # Flow's `type`, `interface` and `import type` statements, whole, as written.
        self.type_declarations: list[Annotation] = []
        # Set where nothing of the file could be read: the tree is then empty, and this says why.
        self.refusal: SyntaxFault | None = None

    @property
    def asks_for_flow(self) -> bool:
        """Flow itself holds only a file that says `@flow` to its annotations."""
        return self.is_flow and self.unmarked_types is None
