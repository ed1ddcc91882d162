from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from analysis.graph.values import Closure
from analysis.ir.constraints import Call, MakeObject
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.rules.support.props import Need, may_gain_props, needed_props
from analysis.rules.support.rule import Finding, Rule
from analysis.tracing.registers import sole_definition

EXPLANATION: Final = """
A JSX element lacks a prop that its component needs.

The component's `propTypes` require it, or the component is sure to call it or to read from it when it is
first shown. An element with a spread is not reported, nor is a prop with a default. An element that is given
to another component, which may add props to it, is held only to its `propTypes`.

Reported:

```js
class Slides {
  render() {
    return <img src={this.props.slides[0]} />;
  }
}
export const autumn = <Slides />;
```

Accepted:

```js
class Slides {
  render() {
    return <img src={this.props.slides[0]} />;
  }
}
export const autumn = <Slides slides={["leaf.png"]} />;
```
"""


def check(context: Context) -> Iterator[Finding]:
    needs: dict[Closure, list[Need]] = {}
    failing = {fault.constraint for fault in context.faults("bad-argument")}
    for template in context.module.templates:
        for call in template.calls:
            if call.kind != "jsx" or call.tag or call in failing:
                continue
            components = context.solver.values_of(template, call.callee)
            component = components[0] if len(components) == 1 else None
            # `@connect(…) class List` gets props from its decorator.
            if isinstance(component, Closure) and not component.is_open:
                if component not in needs:
                    needs[component] = needed_props(context, component)
                if needs[component] and not context.project.is_test_file():
                    yield from _check_element(context, template, call, needs[component])


def _check_element(context: Context, template: Template, call: Call, needs: list[Need]) -> Iterator[Finding]:
    attributes = sole_definition(template, call.arguments[0])
    if not isinstance(attributes, MakeObject) or any(each.kind == "spread" for each in attributes.entries):
        return
    given = {each.name for each in attributes.entries}
    missing = [each for each in needs if each.name not in given]
    missing = [each for each in missing if each.read is None or not context.blame.is_at_fault(each.read)]
    if missing and may_gain_props(context, template, call):
        missing = [each for each in missing if each.read is None]
    if missing:
        name = context.text(call.callee_start, call.callee_end)
        listed = " and ".join([f"'{each.name}'" for each in missing])
        message = (
            f"'{name}' needs the prop{'s' if len(missing) > 1 else ''} {listed}, which this element lacks."
        )
        yield Finding(
            context.span(call.callee_start, call.callee_end), message, [each.place for each in missing]
        )


RULE: Final[Rule] = Rule("missing-prop", "warning", check, EXPLANATION)
