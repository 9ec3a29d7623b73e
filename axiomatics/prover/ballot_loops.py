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
    *("filter", "iter", "set", "sorted", "sum", "tuple", "zip"),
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
    "make it a plain dict in this function, as dict.fromkeys(profile.parties, 0) does"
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
        zeros, function = _vanishing_names(loop, count), self.function_of(loop)
        for statement in (each for each in ast.walk(loop) if isinstance(each, ast.stmt)):
            if statement is not loop and not self._only_tallies(statement, loop, zeros):
                return f"{_ONLY_SUMS}, and line {statement.lineno} may do more"
        for name in sorted({each.id for each in _names(loop, ast.Store)}):
            stores = [self.parent[each] for each in _names(loop, ast.Store, name)]
            is_tally = all(_tally(each, zeros) for each in stores)
            if not is_tally and any(self._may_leak(use, loop) for use in _reads(function, name)):
                return f"{_ONLY_SUMS}, and {name} outlasts its turn"
        for entry in (_tally(each, zeros) for each in ast.walk(loop)):
            if isinstance(entry, ast.Subscript) and self._shows_new_keys(entry, function):
                return _GROWING.format(_root(entry))
        return None

    def _only_tallies(self, statement: ast.stmt, loop: ast.For, zeros: set[str]) -> bool:
        """Of a compound statement, only its head is judged."""
        if tally := _tally(statement, zeros):
            return bool(_root(tally)) and self.is_harmless(statement)
        match statement:
            case ast.If(test=head):
                return self.is_harmless(head)
            case ast.For(iter=head, orelse=[]):
                return self.is_harmless(head) and not _stores_into_object(statement.target)
            case ast.Break():
                loops = (each for each in self.ancestors(statement) if isinstance(each, ast.For))
                return next(loops) is not loop
            case ast.Assign() | ast.AnnAssign():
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
                case ast.Call(
                    func=ast.Name(id="next"),
                    args=[ast.GeneratorExp() | ast.Call(ast.Name(id="iter" | "filter")), *_],
                ):
                    pass
                case ast.Call(func=ast.Name(id=name) | ast.Attribute(ast.Name(id="self"), name)):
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
                if any(_names(target, ast.Store, use.id) for target in _targets(earlier)):
                    return False
            if _binds(above, node, use):
                return False
            if isinstance(above, ast.For | ast.While | _Function) and loop in ast.walk(above):
                return not (above is loop and node is loop.iter)
            node = above
        return True

    def _shows_new_keys(self, entry: ast.Subscript, function: ast.AST) -> bool:
        """Whether adding to this entry may make a key that the function can then see."""
        name, depth = _root(entry), _depth(entry)
        stores = [self.parent[each] for each in _names(function, ast.Store, name)]
        made = [
            getattr(each, "value", None) if len(_targets(each)) == 1 else None for each in stores
        ]
        is_given = any(getattr(each, "arg", None) == name for each in ast.walk(function))
        if is_given or not made or not all(_is_new(each, growing=True) for each in made):
            return True
        if isinstance(self.parent[entry], ast.AugAssign) and all(map(_is_new, made)):
            return False
        return not all(self._ignores_keys(use, depth) for use in _names(function, ast.Load, name))

    def _ignores_keys(self, use: ast.AST, depth: int) -> bool:
        above = self.parent[use]
        if isinstance(above, ast.Subscript) and above.value is use:
            return depth == 1 or self._ignores_keys(above, depth - 1)
        match depth, above, self.parent[above], self.parent.get(self.parent[above]):
            case 1, ast.Attribute(attr="get"), ast.Call(args=[_, ast.Constant(value=0)]), _:
                return True
            case 1, ast.Attribute(attr="values"), ast.Call(), ast.Call(func=ast.Name(id="sum")):
                return True
        return depth == 1 and isinstance(above, ast.Attribute) and above.attr == "__getitem__"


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


def _depth(target: ast.AST) -> int:
    return 1 + _depth(target.value) if isinstance(target, ast.Subscript) else 0


def _targets(statement: ast.AST) -> list[ast.expr]:
    if isinstance(statement, ast.AnnAssign) and statement.value:
        return [statement.target]
    return statement.targets if isinstance(statement, ast.Assign) else []


def _stores_into_object(code: ast.AST) -> bool:
    return any(
        isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load)
        for node in ast.walk(code)
    )


def _tally(statement: ast.AST, zeros: set[str]) -> ast.expr | None:
    """The `t` of `t += x`, `t = t + x` or `t[k] = t.get(k, 0) + x`, if x is 0 when these are."""
    match statement:
        case ast.AugAssign(target, ast.Add() | ast.Sub(), amount) if _vanishes(amount, zeros):
            return target
        case ast.Assign(targets=[target], value=ast.BinOp(old, ast.Add() | ast.Sub(), amount)):
            forms = [ast.unparse(target)]
            if isinstance(target, ast.Subscript):
                forms.append(f"{ast.unparse(target.value)}.get({ast.unparse(target.slice)}, 0)")
            if ast.unparse(old) in forms and _vanishes(amount, zeros):
                return target
    return None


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


def _is_new(made: ast.AST | None, *, growing: bool = False) -> bool:
    """Whether this makes plain dicts and lists, or also ones that `+=` makes grow."""
    match made:
        case ast.DictComp(value=inner) | ast.ListComp(elt=inner):
            return _is_new(inner, growing=growing)
        case ast.BinOp(ast.List(elts=values), ast.Mult()) | ast.List(values) | ast.Dict(_, values):
            return all(_is_new(each, growing=growing) for each in values)
        case ast.Call(ast.Attribute(ast.Name(id="dict"), "fromkeys"), [_, inner]):
            return _is_new(inner, growing=growing)
        case ast.Call(ast.Attribute(attr="scores") | ast.Name(id="Fraction")):
            return True
        case ast.Call(ast.Name(id=name) | ast.Attribute(attr=name)):
            return growing and name in ("Counter", "defaultdict", "dict")
    return isinstance(made, ast.Constant)
