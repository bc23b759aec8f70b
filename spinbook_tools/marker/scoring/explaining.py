"""Saying why a test failed, without giving away anything of the hidden tests."""

import ast
import builtins
import re
from dataclasses import replace
from typing import Any

from ..analysis.statements import split
from ..execution.plan import HIDDEN, CodeStep, imported, needed
from ..execution.running import PlanRun

_UNANSWERED = "Not answered."
_FAILS = "The visible checks pass, but a hidden test fails. Try your answer on other inputs."
_REMEMBERS = re.compile(  # by these words, a decorator or a default value
    r"\b(global|nonlocal|class|open|\w*attr|globals|vars|exec|eval|sys|os|builtins|pathlib)\b|@|__"
    r"|\b(def|lambda) .*="
)


def may_leak(run: PlanRun, test: CodeStep) -> bool:
    """Tell whether a visible check failed after a hidden test, whose input may have been kept."""
    if HIDDEN in (own := _until_error(run, test)):  # it may be a visible line below the hidden part
        return re.findall(r"(BEGIN|END) HIDDEN TESTS", own)[-1] == "END"
    hidden = [s for s in run.steps[: run.steps.index(test)] if HIDDEN in s.statement.code]
    if not hidden or comment(run, test) == _UNANSWERED:
        return False
    steps, _ = needed(run.steps, {name for step in hidden for name in step.uses})
    modules = imported(run.steps)
    has_module = any(name.endswith(".py") for name in run.session.work.files)
    return has_module or any(_remembers(step, modules) for step in steps)


def _remembers(step: CodeStep, modules: set[str]) -> bool:
    """Tell whether a student's statement could keep a value from one call to the next."""
    statement, names = step.statement, step.statement.names
    if not step.is_own or statement.is_import or statement.node is None:
        return False
    is_constant = step.role == "answer" and names.reads <= modules | set(vars(builtins))
    attributes = [node for node in ast.walk(statement.node) if isinstance(node, ast.Attribute)]
    stores = names.changes_later - modules or any(isinstance(a.ctx, ast.Store) for a in attributes)
    is_plain = (statement.is_definition or is_constant) and not stores
    return not is_plain or bool(_REMEMBERS.search(ast.unparse(statement.node)))


def comment(run: PlanRun, test: CodeStep) -> str:
    """Give the error and its line, and the earlier errors that may have led to it."""
    error = run.replies[test]["error"]
    if error["kind"] == "NotImplementedError" and not error["text"]:
        return _UNANSWERED
    if HIDDEN in _until_error(run, test):
        return hidden_comment(run, test)
    failed = [(s, e) for s, e in _failures(run, test) if e["kind"] != "NotImplementedError"]
    causes = [f"In {step.place}: {_message(earlier)}" for step, earlier in failed]
    if error["kind"] == "NameError" and not causes and not error["own"]:
        causes = ["Its cell is unanswered or missing."]
    return "\n".join([_message(error), *list(dict.fromkeys(causes))[:3]])


def hidden_comment(run: PlanRun, test: CodeStep) -> str:
    """The message may quote a hidden input, so give only the kind of error and the line."""
    error, is_value = run.replies[test]["error"], run.replies[test]["is_value"]
    tested, text = sorted(_tested(run, test) & is_value.keys()), _FAILS
    if any(values := [is_value[name] for name in tested]):
        what = "the value of" if all(values) else "a hidden test finds that"
        text = f"The visible checks pass, but {what} `{'` or `'.join(tested)}` is wrong."
    if not error["own"] or not hasattr(builtins, error["kind"]):
        return text
    return f"{text}\nIt raised {error['kind']} at `{error['line']}`."


def _until_error(run: PlanRun, test: CodeStep) -> str:
    return "\n".join(test.statement.code.split("\n")[: run.replies[test]["error"]["end"]])


def _tested(run: PlanRun, test: CodeStep) -> set[str]:
    """Return the names that a test's failing statement uses, itself or through the source's."""
    above = [step.statement.code for step in run.steps[: run.steps.index(test)] if not step.is_own]
    statements = [s for code in [*above, _until_error(run, test)] for s in split(code)]
    parts = [replace(test, statement=statement, role="provided") for statement in statements]
    unchanged = imported(parts) | test.asked
    for part in parts:
        part.writes = (part.binds | part.statement.names.changes) - unchanged
    return needed(parts[:-1], parts[-1].uses)[1] if parts else set()


def _message(error: dict[str, Any]) -> str:
    """Put an error into words, with its line."""
    if error["kind"] == "WrongAnswer" or error["text"].startswith("Trying `"):
        return str(error["text"])
    where = f" at `{error['line']}`" if error["line"] else ""
    return f"{error['kind']}{where}{': ' if error['text'] else '.'}{error['text']}"


def local_causes(run: PlanRun, test: CodeStep) -> list[str]:
    """Name the errors behind a lost mark that might not happen on the student's computer.

    These words are for the instructor alone, since they may quote a hidden test.
    """
    causes = [(step, error) for step, error in _failures(run, test) if error["local"]]
    if not causes and (error := run.replies[test].get("error", {})).get("local"):
        causes = [(test, error)]
    doubt = f"{test.place} may have failed only here"
    return [f"{doubt}: in {step.place}, {_message(error)[:200]}" for step, error in causes[:1]]


def _failures(run: PlanRun, test: CodeStep) -> list[tuple[CodeStep, dict[str, Any]]]:
    """Return the failed statements that the test depends on."""
    steps, names = needed(run.steps, test.uses)
    error, found = run.replies[test].get("error", {}), []
    lacking = error.get("kind") == "NameError" or error.get("local")
    for step in run.steps:
        reply = run.replies.get(step, {})
        if step.role == "test" or not (step.writes & names or (lacking and step in steps)):
            continue
        if "fault" in reply:
            line = step.statement.code.split("\n")[0][:200]
            found.append((step, dict(kind="Stopped", text=reply["fault"], line=line, local=True)))
        elif "error" in reply:
            found.append((step, reply["error"]))
    return found


def summary(text: str) -> str:
    """Shorten a comment to a line that students with the same fault will share."""
    line = re.sub(r" at `.*?`(?=[:.])|^Trying `.*?` raised ", "", text.split("\n")[0])
    return re.sub(r"(?<![\w.])[-+]?\d+\.\d+(e[-+]?\d+)?", "…", line)[:120]
