"""The part of the marker that runs inside the kernel, where it is called ``_spinbook``.

The student's code has the notebook's usual namespace. The source's cells and tests have another.
"""

import ast
import builtins
import contextlib
import functools
import gc
import inspect
import linecache
import os
import re
import sys
import traceback
from importlib.machinery import SourceFileLoader
from typing import Any

from IPython.core.error import StdinNotImplementedError, UsageError

from spinbook.course.scratch import BANS
from spinbook.course.stored import LibraryCalls

REPLY = "application/x-spinbook+json"
_ABSENT = object()
_CACHED_FUNCTION = type(functools.cache(len))
_LOGGERS = ("logging", "loguru", "structlog")
# Errors that may not come with a student's own files, magics and versions: by kind, words and line.
_LOCAL = ImportError, OSError, UsageError, StdinNotImplementedError
_LOCAL_TEXT = re.compile(r"f-string|module '.+' has no attribute")
_LOCAL_LINE = re.compile(r"get_ipython\(\)|(def|class) \w+\[|type \w+ *[=[]")


def _hint(evaluate: Any, text: str) -> Any:
    try:
        return evaluate()
    except Exception:
        return text


def _with_safe_hints(tree: Any) -> Any:
    """Python 3.14 does not evaluate a type hint, so here one that fails is kept as text."""
    for node in ast.walk(tree):
        if getattr(node, "module", "") == "__future__" and "annotations" in ast.dump(node):
            break  # then they are all text already
        for field in ("annotation", "returns"):
            if hint := getattr(node, field, None):
                call = "_spinbook_hint(lambda: [{0}][0], {0!r})".format(ast.unparse(hint))
                setattr(node, field, ast.parse(call, mode="eval").body)
    return tree


async def _execute(node: ast.stmt, file: str, names: dict[str, Any]) -> Any:
    flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    if isinstance(node, ast.Expr):
        code = compile(ast.Expression(node.value), file, "eval", flags, dont_inherit=True)
    else:
        code = compile(ast.Module([node], []), file, "exec", flags, dont_inherit=True)
    value = eval(code, names)
    return await value if code.co_flags & inspect.CO_COROUTINE else value


def _caught_imports(node: ast.stmt) -> list[str]:
    """Name the modules that a ``try`` failed to import. The student may have had them."""
    lines = node.body if isinstance(node, ast.Try | ast.With) else []
    names = [alias.name for line in lines if isinstance(line, ast.Import) for alias in line.names]
    names += [str(line.module) for line in lines if isinstance(line, ast.ImportFrom)]
    return [name for name in names if name not in sys.modules]


class SourceNames(dict[str, Any]):
    """The source's namespace, which reads only the answers from the student's.

    What it sets, the student's code sees too, as in a notebook. So a test can delete or replace
    one answer, to see whether another calls it.
    """

    def __init__(self, student: dict[str, Any]) -> None:
        super().__init__(__name__="__main__", __builtins__=dict(vars(builtins)))
        self.update(get_ipython=student.get("get_ipython"))
        self.student = student
        self.asked: set[str] = set()
        self.borrowed: set[str] = set()  # names that the source uses but never defines
        self.private: set[str] = set()  # the student's own variables, which a test leaves alone

    def __getitem__(self, name: str) -> Any:
        return self.student[name] if name in self.asked else super().__getitem__(name)

    def __setitem__(self, name: str, value: Any) -> None:
        super().__setitem__(name, value)
        self.borrowed.discard(name)
        if name not in self.private:
            self.student[name] = value

    def __delitem__(self, name: str) -> None:
        super().__delitem__(name)
        if name not in self.private:
            self.student.pop(name, None)

    def fetch(self, asked: list[str], uses: list[str]) -> None:
        """Take the answers, and the borrowed names, as they are now."""
        self.asked = set(asked)
        self.borrowed |= set(uses) - self.keys() - self["__builtins__"].keys()
        for name in self.asked | self.borrowed:
            self.pop(name, None)
            if name in self.student:
                self.update({name: self.student[name]})


class Driver:
    """Runs what the marker sends, and replies with what happened."""

    def __init__(self, shell: Any) -> None:
        self.shell, self.student = shell, shell.user_ns
        self.student.update(exit=sys.exit, quit=sys.exit)
        vars(builtins)["_spinbook_hint"] = _hint
        self.source = SourceNames(self.student)
        self.files: dict[str, bool] = {}  # whether each is the student's
        self.stderr: list[Any] = [sys.stderr, sys.__stderr__]
        self.calls: dict[int, Any] = {}  # the library's calls, by the step that made them
        self.folder = os.getcwd()
        setattr(SourceFileLoader, "source_to_code", self._compile_module)  # noqa: B010
        gc.freeze()
        gc.set_threshold(10_000)  # importing Qiskit sets off many useless collections
        # A handed-in module is found last, so that it never hides an installed one.
        sys.path[:] = [*(path for path in sys.path if path not in ("", self.folder)), self.folder]

    async def own(self, code: str, number: int, watch: list[str] | None) -> None:
        """Run one of the student's statements."""
        with self._watching(number, watch):
            reply = await self._run(code, self.student)
        self._send(reply)

    async def provided(self, code: str, asked: list[str], uses: list[str]) -> None:
        """Run one statement of a cell that the source provides."""
        self.source.fetch(asked, uses)
        self._send(await self._run(code, self.source))

    async def test(self, code: str, number: int, watch: list[str] | None, names: Any) -> None:
        """Run a test. The names that only its hidden part sets do not stay with the student."""
        source, student = self.source, self.student
        source.fetch(names["asked"], names["uses"])
        own = {name for name, value in student.items() if source.get(name, _ABSENT) is not value}
        source.private = own - set(names["shared"])
        before = {name: student.get(name, _ABSENT) for name in names["hidden"]}
        for value in list(student.values()):  # a task may forbid what filled a cache
            if type(value) is _CACHED_FUNCTION and value.__module__ == "__main__":
                value.cache_clear()
        BANS.clear()
        earlier = dict(self.calls)
        with self._watching(number, watch):
            reply = await self._run(code, source, is_test=True)
        source.private = set()
        for name, value in before.items():
            student.pop(name, None)
            if value is not _ABSENT:
                student[name] = value
        answers = [n for n in source.asked & student.keys() if not inspect.ismodule(student[n])]
        reply["is_value"] = {name: not callable(student[name]) for name in answers}
        self._send(reply | {"stored": self._stored(earlier)})

    def _compile_module(self, data: Any, path: Any, *_: Any, **__: Any) -> Any:
        if str(path).startswith(self.folder):
            data = _with_safe_hints(ast.parse(data, path))
        return compile(data, path, "exec", dont_inherit=True)

    def _write(self, stream: Any, text: str) -> int:
        """Write to stderr, unless the text is a library's logging."""
        frames = [frame for frame, _ in traceback.walk_stack(inspect.currentframe())]
        packages = [str(frame.f_globals.get("__name__")).split(".")[0] for frame in frames]
        if logging := [depth for depth, package in enumerate(packages[:-1]) if package in _LOGGERS]:
            file = frames[logging[-1] + 1].f_code.co_filename  # of whatever called the logger
            if not (file in self.files or self.folder in file or file.endswith("warnings.py")):
                return len(text)
        return int(type(stream).write(stream, text) or 0)

    def _watching(self, number: int, names: list[str] | None) -> Any:
        if names is None:
            return contextlib.nullcontext()
        self.calls[number] = LibraryCalls(names)
        return self.calls[number]

    def _stored(self, earlier: dict[int, Any]) -> list[dict[str, Any]]:
        """List the earlier calls that the test would have refused, had it seen them."""
        found = []
        for ban in set(BANS):
            answers = [n for n in self.source.asked if self.student.get(n) is ban.function]
            for number, calls in earlier.items():
                found += [{"step": number, "answers": answers} | c for c in calls.refused_by(ban)]
        return found

    async def _run(self, code: str, names: dict[str, Any], is_test: bool = False) -> dict[str, Any]:
        """Run code, and describe its first error. A test still makes its later definitions."""
        file, own = f"<ipython-input-{len(self.files)}-marked>", names is self.student
        self.files[file] = own
        linecache.cache[file] = (len(code), None, code.splitlines(keepends=True), file)
        for stream in self.stderr:  # each time, since IPython may put its own back
            stream.write = functools.partial(self._write, stream)
        reply: dict[str, Any] = {}
        try:
            nodes = ast.parse(code, file).body
        except (SyntaxError, ValueError, RecursionError) as error:
            return {"error": self._describe(error, 0)}
        value = None
        for node in nodes:
            if reply and not isinstance(node, ast.FunctionDef | ast.Import | ast.ImportFrom):
                continue
            try:
                value = await _execute(_with_safe_hints(node), file, names)
            except BaseException as error:  # even sys.exit() ends only its own statement
                reply.setdefault("error", self._describe(error, node.end_lineno or 0))
        if own and nodes and (absent := _caught_imports(nodes[0])):
            caught = ModuleNotFoundError(f"No module named {absent[0]!r}")
            reply.setdefault("error", self._describe(caught, 0))
        if value is not None and own:
            names["_"] = value
        elif value is not None and is_test and not code.rstrip().endswith(";"):
            shown, _ = self.shell.display_formatter.format(value, include=["text/plain"])
            reply["value"] = shown.get("text/plain", "")[:1000]
        return reply

    def _describe(self, error: BaseException, end: int) -> dict[str, Any]:
        frames = traceback.extract_tb(error.__traceback__)
        own = [f.line for f in frames if self.files.get(f.filename) or self.folder in f.filename]
        given = [f.line for f in frames if self.files.get(f.filename) is False]
        kind, text = type(error).__name__, "(its message cannot be shown)"
        with contextlib.suppress(Exception):
            text = str(error)
        if isinstance(error, SyntaxError):
            own, text = [error.text], str(error.msg)
        line = ((own or given or [""])[-1] or "").strip()
        local = isinstance(error, _LOCAL) or any([_LOCAL_TEXT.match(text), _LOCAL_LINE.match(line)])
        text = text[:2000].encode(errors="replace").decode()
        return dict(kind=kind, text=text, line=line[:200], own=bool(own), local=local, end=end)

    def _send(self, reply: dict[str, Any]) -> None:
        reply["names"] = [name for name in self.student if isinstance(name, str)]
        self.shell.display_pub.publish({REPLY: reply})
