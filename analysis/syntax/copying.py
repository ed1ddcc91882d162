"""Copies tree-sitter's tree into parts, in one pass of a cursor.

Each call into py-tree-sitter costs more than converting the node does, so the walk asks for no span that
it can work out, and does not enter a phrase that an earlier version of the file had.
"""

from __future__ import annotations

from tree_sitter import Tree

from analysis.base.stack import levels_that_fit
from analysis.syntax.grammar import BRANCH, CLOSER, COMMENT, ERROR, OPENER, Grammar
from analysis.syntax.limits import MAX_NESTING, MAX_TREE_DEPTH, too_deep
from analysis.syntax.parts import Concrete, Part, phrase, token
from analysis.syntax.version import Untouched


def copy_tree(tree: Tree, grammar: Grammar, untouched: Untouched | None) -> Concrete:
    deepest = min(MAX_TREE_DEPTH, levels_that_fit())
    result = Concrete([], [])
    cursor = tree.walk()
    down, across, up = cursor.goto_first_child, cursor.goto_next_sibling, cursor.goto_parent
    open_kinds: list[str] = []
    outer_siblings: list[list[Part]] = []
    siblings = result.statements
    nesting = 0
    more = down()
    while more:
        node = cursor.node
        assert node is not None
        kind = grammar.kind(node.kind_id)
        role = kind.role
        known = untouched.find(node, kind.name) if untouched is not None and role == BRANCH else None
        # A phrase that might pass a limit where it now stands is walked, to find the place.
        if untouched is not None and known is not None and len(open_kinds) + known.height < MAX_NESTING:
            distance = node.start_byte - known.start
            result.comments.extend([comment.moved(distance) for comment in untouched.comments_in(known)])
            siblings.append(untouched.taken(known, distance))
        elif role == BRANCH and down():
            open_kinds.append(kind.name)
            outer_siblings.append(siblings)
            siblings = []
            if len(open_kinds) > deepest:
                if deepest < MAX_TREE_DEPTH:  # no refusal, which the cache would keep for a larger stack too
                    raise MemoryError
                raise too_deep(node.start_byte, MAX_TREE_DEPTH)
            continue
        elif role != ERROR:
            start = node.start_byte
            leaf = token(kind.name, start, start + kind.width if kind.width else node.end_byte)
            (result.comments if role == COMMENT else siblings).append(leaf)
            if role == OPENER:
                nesting += 1
                if nesting > MAX_NESTING:
                    raise too_deep(start, MAX_NESTING)
            elif role == CLOSER:
                nesting -= 1
        more = across()
        while not more and open_kinds:
            name, parts, siblings = open_kinds.pop(), siblings, outer_siblings.pop()
            if parts:
                siblings.append(phrase(name, parts))
            up()
            more = across()
    return result
