"""Which uses of `profile.items()` cannot tell a ranking with no voters from an absent one.

A symbolic profile lists every ranking, and any count may be 0. A loop over it is faithful if a
turn with a count of 0 leaves no trace. That is so if all it does is add multiples of the count to
tallies, which this module checks on the caller's source.
"""

import ast
import linecache
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from types import FrameType

_Function = ast.FunctionDef | ast.Lambda
_Comprehension = ast.GeneratorExp | ast.ListComp | ast.SetComp | ast.DictComp
_HARMLESS_FUNCTIONS = {
    *("abs", "all", "any", "bool", "combinations", "dict", "enumerate", "Fraction", "frozenset"),
    *("int", "len", "list", "max", "min", "permutations", "range", "representative", "reversed"),
    *("set", "sorted", "sum", "tuple", "zip"),
}
_HARMLESS_METHODS = {
    *("combinations", "count", "difference", "get", "index", "intersection", "isdisjoint"),
    *("issubset", "issuperset", "permutations", "union", "is_feasible", "scores"),
}
_ONLY_SUMS = (
    "it may depend on which distinct ballots occur: "
    "a loop over items() may only add multiples of the count to tallies"
)
_GROWING = (
    "it may depend on which distinct ballots occur: the keys of the tally {} come from them; "
    "start it as dict.fromkeys(profile.parties, 0)"
)


def objection(caller: FrameType) -> str | None:
    """Why the call of `items()` that this frame is making cannot be traced, if it cannot."""
    code = caller.f_code
    _, line, _, column = next(islice(code.co_positions(), caller.f_lasti // 2, None))
    return _objection("".join(linecache.getlines(code.co_filename, caller.f_globals)), line, column)


@lru_cache(maxsize=256)
def _objection(text: str, line: int | None, column: int | None) -> str | None:
    try:
        source = _Source(ast.parse(text))
    except SyntaxError:
        source = _Source(ast.parse(""))
    for node in source.parent:
        match node:
            case ast.Call(func=ast.Attribute(attr="items")) if (
                node.end_lineno == line and node.end_col_offset == column
            ):
                return next(filter(None, map(source.objection_to, source.uses_of(node))), None)
    return "its source is not at hand, so its use of items() cannot be checked"


class _Source:
    def __init__(self, module: ast.Module) -> None:
        self.parent = {
            child: node for node in ast.walk(module) for child in ast.iter_child_nodes(node)
        }

    def ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        while node in self.parent:
            yield (node := self.parent[node])

    def function_of(self, node: ast.AST) -> ast.AST:
        """The outermost function, since inner ones share its names."""
        return [node, *(each for each in self.ancestors(node) if isinstance(each, _Function))][-1]

    def uses_of(self, items: ast.AST) -> list[ast.AST]:
        """The call itself, or else each use of the name that it is assigned to."""
        match self.parent[items]:
            case ast.Call(func=ast.Name(id="list" | "tuple"), args=[_]) as copy:
                return self.uses_of(copy)
            case ast.Assign(targets=[ast.Name(id=name)]):
                return [*_names(self.function_of(items), ast.Load, name)]
        return [items]

    def objection_to(self, use: ast.AST) -> str | None:
        loop = self.parent[use]
        match loop:
            case ast.comprehension(target=ast.Tuple(elts=[_, ast.Name(id=count)])) if (
                loop.iter is use
            ):
                summed = self.parent[self.parent[loop]]
                rebound = len(_names(summed, ast.Store, count)) > 1
                if not rebound and _vanishes(summed, {count}) and self.is_harmless(summed):
                    return None
            case ast.For(target=ast.Tuple(elts=[_, ast.Name(id=count)]), orelse=[]):
                return self._objection_to_loop(loop, count)
        return _ONLY_SUMS

    def _objection_to_loop(self, loop: ast.For, count: str) -> str | None:
        tallies: set[str] = set()
        zeros = _vanishing_names(loop, count)
        if not all(self._only_tallies(each, loop, zeros, tallies) for each in loop.body):
            return _ONLY_SUMS
        function = self.function_of(loop)
        for name in {each.id for each in _names(loop, ast.Store)} - tallies:
            if any(self._may_leak(use, loop) for use in _reads(function, name)):
                return _ONLY_SUMS
        for name in sorted(tallies):
            reads = _names(function, ast.Load, name)
            if self._may_grow(name, loop) and not all(map(self._ignores_keys, reads)):
                return _GROWING.format(name)
        return None

    def _only_tallies(
        self, statement: ast.stmt, loop: ast.For, zeros: set[str], tallies: set[str]
    ) -> bool:
        target, amount = _addition(statement)
        if target and amount and _vanishes(amount, zeros):
            if isinstance(target, ast.Name) and any(
                name is not target and not _addition(self.parent[name])[0]
                for name in _names(loop, ast.Store, target.id)
            ):
                return self.is_harmless(statement)
            tallies.add(_root(target))
            return bool(_root(target)) and self.is_harmless(statement)
        match statement:
            case ast.If(test=head) | ast.For(iter=head):
                inner = [*statement.body, *statement.orelse]
                return self.is_harmless(head) and all(
                    self._only_tallies(each, loop, zeros, tallies) for each in inner
                )
            case ast.Break():
                loops = (each for each in self.ancestors(statement) if isinstance(each, ast.For))
                return next(loops) is not loop
            case ast.Assign():
                return not _stores_into_object(statement) and self.is_harmless(statement)
            case ast.AugAssign(target=ast.Name(), value=ast.Constant()):
                return True
        return isinstance(statement, ast.Pass | ast.Continue)

    def is_harmless(self, code: ast.AST, visiting: frozenset[str] = frozenset()) -> bool:
        """Whether the code calls nothing that could change anything."""
        for node in ast.walk(code):
            match node:
                case ast.NamedExpr() | ast.Yield() | ast.YieldFrom() | ast.Nonlocal() | ast.Await():
                    return False
                case ast.Call(func=ast.Name(id="next"), args=[ast.GeneratorExp(), *_]):
                    pass
                case ast.Call(func=ast.Name(id=name)):
                    if not (name in visiting or self._is_harmless_function(name, visiting)):
                        return False
                case ast.Call(func=ast.Attribute(attr="items")) if isinstance(
                    self.parent[node], ast.comprehension
                ):
                    pass
                case ast.Call(func=called):
                    if getattr(called, "attr", None) not in _HARMLESS_METHODS:
                        return False
        return True

    def _is_harmless_function(self, name: str, visiting: frozenset[str]) -> bool:
        written = [
            each for each in self.parent if isinstance(each, ast.FunctionDef) and each.name == name
        ]
        if not written:
            return name in _HARMLESS_FUNCTIONS
        return all(
            not _stores_into_object(each) and self.is_harmless(each, visiting | {name})
            for each in written
        )

    def _may_leak(self, use: ast.Name, loop: ast.For) -> bool:
        """Whether this read may see a value that the loop gave the name in an earlier turn."""
        node: ast.AST = use
        for above in self.ancestors(use):
            for earlier in _statements_before(node, above):
                if loop in ast.walk(earlier):
                    return True
                if isinstance(earlier, ast.Assign) and any(
                    _names(target, ast.Store, use.id) for target in earlier.targets
                ):
                    return False
            if _binds(above, node, use):
                return False
            if isinstance(above, ast.For | ast.While | _Function) and loop in ast.walk(above):
                return not (above is loop and node is loop.iter)
            node = above
        return True

    def _may_grow(self, tally: str, loop: ast.For) -> bool:
        """Whether the loop may give the tally new keys."""
        targets = [_addition(each)[0] for each in ast.walk(loop)]
        entries = [e for e in targets if isinstance(e, ast.Subscript) and _root(e) == tally]
        if not entries or any(isinstance(self.parent[entry], ast.Assign) for entry in entries):
            return bool(entries)
        made = [self.parent[name] for name in _names(self.function_of(loop), ast.Store, tally)]
        return not made or not all(
            isinstance(each, ast.Assign | ast.AnnAssign) and _has_fixed_keys(each.value)
            for each in made
        )

    def _ignores_keys(self, use: ast.AST) -> bool:
        above = self.parent[use]
        if isinstance(above, ast.Subscript) and above.value is use:
            return True
        match above, self.parent[above], self.parent[self.parent[above]]:
            case ast.Attribute(attr="get"), ast.Call(args=[_, ast.Constant(value=0)]), _:
                return True
            case ast.Attribute(attr="values"), ast.Call(), ast.Call(func=ast.Name(id="sum")):
                return True
        return isinstance(above, ast.Attribute) and above.attr == "__getitem__"


def _names(code: ast.AST, context: type, name: str | None = None) -> list[ast.Name]:
    return [
        node
        for node in ast.walk(code)
        if isinstance(node, ast.Name) and isinstance(node.ctx, context) and name in (None, node.id)
    ]


def _reads(function: ast.AST, name: str) -> list[ast.Name]:
    updated = [node.target for node in ast.walk(function) if isinstance(node, ast.AugAssign)]
    own = [each for each in updated if isinstance(each, ast.Name) and each.id == name]
    return [*_names(function, ast.Load, name), *own]


def _root(target: ast.AST) -> str:
    return _root(target.value) if isinstance(target, ast.Subscript) else getattr(target, "id", "")


def _stores_into_object(code: ast.AST) -> bool:
    return any(
        isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load)
        for node in ast.walk(code)
    )


def _addition(statement: ast.AST) -> tuple[ast.expr | None, ast.expr | None]:
    """The tally and the amount in `t += x`, `t = t + x` and `t[k] = t.get(k, 0) + x`."""
    match statement:
        case ast.AugAssign(op=ast.Add() | ast.Sub()):
            return statement.target, statement.value
        case ast.Assign(targets=[target], value=ast.BinOp(old, ast.Add() | ast.Sub(), amount)):
            forms = [ast.unparse(target)]
            if isinstance(target, ast.Subscript):
                forms.append(f"{ast.unparse(target.value)}.get({ast.unparse(target.slice)}, 0)")
            if ast.unparse(old) in forms:
                return target, amount
    return None, None


def _vanishes(amount: ast.AST, zeros: set[str]) -> bool:
    """Whether the amount is 0 when these names are."""
    match amount:
        case ast.Constant(value=0):
            return True
        case ast.Name(id=name):
            return name in zeros
        case ast.UnaryOp(ast.USub(), inner) | ast.BinOp(inner, ast.FloorDiv() | ast.Div()):
            return _vanishes(inner, zeros)
        case ast.BinOp(left, ast.Mult(), right):
            return _vanishes(left, zeros) or _vanishes(right, zeros)
        case ast.BinOp(left, ast.Add() | ast.Sub(), right) | ast.IfExp(_, left, right):
            return _vanishes(left, zeros) and _vanishes(right, zeros)
        case ast.Call(
            ast.Name(id="sum"), [ast.GeneratorExp(elt=term) | ast.ListComp(elt=term)], []
        ):
            return _vanishes(term, zeros)
    return False


def _vanishing_names(loop: ast.For, count: str) -> set[str]:
    if len(_names(loop, ast.Store, count)) > 1:
        return set()
    zeros = {count}
    for node in ast.walk(loop):
        match node:
            case ast.Assign(targets=[ast.Name(id=name)], value=value):
                if len(_names(loop, ast.Store, name)) == 1 and _vanishes(value, zeros):
                    zeros.add(name)
    return zeros


def _statements_before(node: ast.AST, parent: ast.AST) -> list[ast.AST]:
    for _, block in ast.iter_fields(parent):
        if isinstance(node, ast.stmt) and isinstance(block, list) and node in block:
            return block[: block.index(node)][::-1]
    return []


def _binds(scope: ast.AST, child: ast.AST, use: ast.Name) -> bool:
    """Whether the scope gives the name a value just before it runs the child."""
    if isinstance(scope, ast.For):
        return child in scope.body and bool(_names(scope.target, ast.Store, use.id))
    if isinstance(scope, _Comprehension) and use not in ast.walk(scope.generators[0].iter):
        return any(_names(each.target, ast.Store, use.id) for each in scope.generators)
    return isinstance(scope, _Function) and use.id in [each.arg for each in scope.args.args]


def _has_fixed_keys(made: ast.AST | None) -> bool:
    """Whether this makes plain dicts and lists, to which `+=` cannot add a key."""
    match made:
        case ast.DictComp(value=inner) | ast.ListComp(elt=inner):
            return _has_fixed_keys(inner)
        case ast.BinOp(ast.List(elts=values), ast.Mult()) | ast.List(values) | ast.Dict(_, values):
            return all(map(_has_fixed_keys, values))
        case ast.Call(ast.Attribute(ast.Name(id="dict"), "fromkeys"), [_, inner]):
            return _has_fixed_keys(inner)
        case ast.Call(ast.Attribute(attr="scores") | ast.Name(id="Fraction")):
            return True
    return isinstance(made, ast.Constant)
