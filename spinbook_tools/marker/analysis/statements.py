"""Cutting a cell into statements, so that one that fails does not take the others with it."""

import ast
import copy
import re
import threading
import tokenize
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

from IPython.core.inputtransformer2 import TransformerManager, make_tokens_by_line

from .scopes import FUNCTIONS, Names, names_in

_INSTALL = re.compile(
    r"^([ \t]*)(?:[%!]\s*(?:\S*(?:python|executable)\S* -m )?(?:sudo )?"
    r"(?:pip3?|conda|mamba|uv|apt\S*)|pip3?(?= install)) (?:.*\\[ \t]*\n)*.*",
    re.MULTILINE,
)
_SHELL_INSTALL = re.compile(r"\s*%%(?:bash|sh|script)\b.*\b(?:pip3?|conda|apt\S*) ", re.DOTALL)
_TIMING = re.compile(r"^%%(?:time|capture|prun)\b.*|(?<![^\n])([ \t]*)%time +(?=\w)", re.MULTILINE)
# The cell of an extension's magic is taken for Python, and the magic for a line of its own.
_EXTENSION = re.compile(
    r"\A\s*%(?=%\w)(?!%(?:bash|sh|script|sx|system|cmd|python\d?|pypy|perl|ruby|html|HTML"
    r"|javascript|js|latex|markdown|svg|writefile|file|timeit)\b)"
)
_MARGIN = re.compile(r"^(?!else\b|elif\b|except\b|finally\b)(?=[\w@])", re.MULTILINE)
_MAX_PIECES = 40  # of a cell with a syntax error
_PARSING = threading.Lock()  # Python 3.11 cannot parse in two threads at once
warnings.filterwarnings("ignore", module="<cell>")


@dataclass(frozen=True)
class Statement:
    """Plain Python, with what it does to the notebook's names."""

    code: str
    node: ast.AST | None  # None if it has a syntax error
    names: Names

    @cached_property
    def normal_form(self) -> str:
        """Its text without comments or layout, so that two statements can be compared."""
        return ast.dump(self.node) if self.node else self.code.strip()

    @property
    def is_import(self) -> bool:
        return isinstance(self.node, ast.Import | ast.ImportFrom)

    @property
    def is_definition(self) -> bool:
        is_lambda = isinstance(self.node, ast.Assign) and isinstance(self.node.value, ast.Lambda)
        return is_lambda or isinstance(self.node, FUNCTIONS | ast.ClassDef)

    @property
    def is_placeholder(self) -> bool:
        """Tell whether it is ``x = ...``, or gives up before it could return anything."""
        if isinstance(self.node, ast.Assign):
            return getattr(self.node.value, "value", None) is ...
        for line in self.node.body if isinstance(self.node, FUNCTIONS) else [self.node]:
            if line is None or any(isinstance(n, ast.Return | ast.Yield) for n in ast.walk(line)):
                break
            if isinstance(line, ast.Raise) and "NotImplementedError" in ast.dump(line):
                return True
        return False


@lru_cache(maxsize=256)
def split(cell: str) -> tuple[Statement, ...]:
    """Return a cell's statements. Those that would install something are left out."""
    code = _python(cell)
    return tuple(_statements(code, tree) if (tree := _parse(code)) else _salvaged(code))


@lru_cache(maxsize=256)
def whole(cell: str) -> Statement:
    """Return a cell as one statement."""
    code = _python(cell)
    return _statement(code, _parse(code))


def without_lines(statement: Statement, numbers: set[int]) -> Statement:
    """Take out the inner statements on those lines, and those that use what they would have set."""
    lost: set[str] = set()

    def keep(node: ast.stmt) -> ast.stmt:
        blocks = [b for key in ("body", "orelse", "finalbody") if (b := getattr(node, key, None))]
        last = blocks[0][0].lineno - 1 if blocks else node.end_lineno or node.lineno
        names = names_in(node)
        if numbers & {*range(node.lineno, last + 1)} or (not blocks and names.reads & lost):
            lost.update(names.binds)
            return ast.Pass()
        for block in blocks:
            block[:] = map(keep, block)
        return node

    tree = None if statement.is_definition else _parse(statement.code)
    return whole("\n".join(ast.unparse(keep(node)) for node in tree.body) if tree else "pass")


def _python(cell: str) -> str:
    """Turn a cell into plain Python, without its installations and timing magics."""
    code = "" if _SHELL_INSTALL.match(cell) else cell
    for magic, plain in (_INSTALL, r"\1pass"), (_TIMING, r"\1"):
        for found in reversed(list(magic.finditer(code))):
            if not _continues(code, found.start()):
                code = code[: found.start()] + found.expand(plain) + code[found.end() :]
    with suppress(SyntaxError, RuntimeError, ValueError):
        code = TransformerManager().transform_cell(_EXTENSION.sub("", code))
    return code


def _continues(code: str, position: int) -> bool:
    """Tell whether a line goes on with a statement or a string, and so cannot be a magic."""
    above = code.count("\n", 0, position)
    with suppress(SyntaxError, ValueError):
        for tokens in make_tokens_by_line(re.findall(".*\n", code + "\n")):
            if tokens[0].start[0] <= above < tokens[-1].start[0]:
                return tokens[-1].type == tokenize.NEWLINE  # or else a bracket is never closed
    return False


def _parse(code: str) -> ast.Module | None:
    try:
        with _PARSING:
            return ast.parse(code, "<cell>")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _statement(code: str, node: ast.AST | None) -> Statement:
    if node:
        return Statement(code, node, names_in(node))
    meant = re.match(r"(?:@.*\n)*(?:def|class|type) (\w+)|(\w+)\s*=", code)
    return Statement(code, None, Names(binds={meant[1] or meant[2]} if meant else set()))


def _statements(code: str, tree: ast.Module) -> Iterator[Statement]:
    lines = code.encode().splitlines(keepends=True)  # columns are counted in bytes
    for node in tree.body:
        if isinstance(node, ast.Import | ast.ImportFrom):  # one missing name must not lose the rest
            for alias in node.names:
                single = copy.copy(node)
                single.names = [alias]
                yield _statement(ast.unparse(single), single)
        elif not isinstance(node, ast.Pass):
            first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
            *above, last = lines[first - 1 : node.end_lineno]
            text = b"".join([*above, last[: node.end_col_offset]])
            yield _statement(text[node.col_offset :].decode(), node)


def _salvaged(code: str) -> Iterator[Statement]:
    """Cut at the lines that start at the margin, and set aside the pieces that are not Python."""
    cuts = sorted({0, *[found.start() for found in _MARGIN.finditer(code)][:_MAX_PIECES]})
    pieces = [code[start:end] for start, end in pairwise([*cuts, len(code)])]
    while pieces:
        for count in range(1, len(pieces) + 1):
            if tree := _parse(text := "".join(pieces[:count])):
                yield from _statements(text, tree)
                break
        else:
            count = 1
            yield _statement(pieces[0], None)
        del pieces[:count]
