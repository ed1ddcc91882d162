from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Span
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.syntax import tree
from analysis.syntax.element_lookups import id_looked_up, is_plain_id, may_look_up
from analysis.syntax.walk import descendants, path_to

EXPLANATION: Final = """
An element is looked up by an id that its page does not have, or does not have yet.

The page is the file itself, or one whose `<script src>` names it. `getElementById` and
`querySelector("#id")` then give `null`. They also do if a script runs at once, above the element.

Nothing is reported if the result is tested, if a server completes the page, or if a script may make the
element: it mentions the id, works out ids as it runs, fetches markup or imports other files. Beside a
library, which may make any element, the id must be a slip away from one that the page has.

Reported:

```html
<!doctype html>
<output id="tip-amount"></output>
<script>
  document.getElementById("tipAmount").textContent = "2.50";
</script>
```

Accepted:

```html
<!doctype html>
<output id="tip-amount"></output>
<script>
  document.getElementById("tip-amount").textContent = "2.50";
</script>
```
"""


def check(context: Context) -> Iterator[Finding]:
    program = context.program
    for node in descendants(program.module) if may_look_up(program.text) else []:
        written = id_looked_up(node)
        if written is None or not written.value:
            continue
        path = path_to(program, written.start)
        around = path[: path.index(node)] if node in path else []
        if not around or not _is_relied_on(program, around[-1], node):
            continue
        name = written.value
        reason, meant = context.project.why_no_element(
            name, node.start if _runs_at_once(context, around) else -1
        )
        span = Span(context.module.path, written.start, written.end)
        if reason == "later":
            yield Finding(
                span, f"The element with the id '{name}' comes after this script, so it is not there yet."
            )
        elif reason and meant:
            finding = Finding(span, f"No element of the page has the id '{name}'; did you mean '{meant}'?")
            yield finding.replaced_by(f"Change to '{meant}'", meant) if is_plain_id(meant) else finding
        elif reason:
            yield Finding(span, f"No element of the page has the id '{name}'.")


def _runs_at_once(context: Context, around: list[tree.Node]) -> bool:
    layout = context.program.layout
    script = None if layout is None else layout.script_at(around[-1].start)
    if layout is not None and (script is None or script.is_deferred):
        return False
    return not any(isinstance(each, (tree.Function, tree.If, tree.Conditional)) for each in around[1:])


def _is_relied_on(program: tree.Program, parent: tree.Node, lookup: tree.Node) -> bool:
    """A member of the result is used, directly or through a variable that is used for nothing else."""
    if not isinstance(parent, tree.Declarator):
        return _uses_member(parent, lookup)
    binding = parent.target.binding if isinstance(parent.target, tree.Name) else None
    if binding is None or binding.reassigned:
        return False
    uses = [each for each in binding.references if each is not parent.target]
    return len(uses) > 0 and all(_uses_member(path_to(program, each.start)[-2], each) for each in uses)


def _uses_member(parent: tree.Node, node: tree.Node) -> bool:
    return isinstance(parent, tree.Member) and parent.target is node and not parent.optional


RULE: Final[Rule] = Rule("missing-element", "warning", check, EXPLANATION)
